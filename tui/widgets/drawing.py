"""Drawing no more than has changed: most of a key's time would otherwise go on lines that stay the same."""

from textual.content import Content
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.style import Style
from textual.visual import Visual
from textual.widgets import Static

from tui import styles

_MOST_KEPT = 300


class Lines(ScrollView):
    _strips: dict[object, Strip] | None = None

    def strip(self, content: Content, width: int, style: Style) -> Strip:
        if self._strips is None or len(self._strips) > _MOST_KEPT:
            self._strips = {}
        key = (content.plain, tuple(content.spans), width, style, self.app.theme)
        if key not in self._strips:
            line = content.truncate(width, pad=True)
            strips = Visual.to_strips(self, line, width, 1, style, apply_selection=False, pad=True)
            self._strips[key] = strips[0]
        return self._strips[key]


def _is_one_line(content: Content, width: int) -> bool:
    return 0 < content.cell_length <= width and "\n" not in content.plain


class Note(Static):
    """Text that is never markup, and that lays the screen out again only if its height may have changed."""

    def __init__(self, *, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes, markup=False)
        self._shown = Content("")

    def show(self, words: styles.Words) -> None:
        new = styles.plain(words)
        old = self._shown
        if new.is_same(old):
            return
        self._shown = new
        width = self.content_size.width
        stays_one_line = _is_one_line(new, width) and _is_one_line(old, width)
        height = self.styles.height
        has_fixed_height = bool(height and height.is_cells)
        self.update(new, layout=not (stays_one_line or has_fixed_height))
        if new and self.size.height == 1 and not (has_fixed_height or _is_one_line(new, width)):
            # Textual drops a request for layout that is made while another is pending, as when a screen opens.
            self.call_after_refresh(self.refresh, layout=True)


class Preview(Note):
    """A form's notes. Its top border says so when there are more than it has room for."""

    def __init__(self) -> None:
        super().__init__(id="preview")

    @property
    def lines(self) -> list[Content]:
        return list(self._shown.split("\n"))

    @property
    def is_cut_off(self) -> bool:
        room = self.content_size
        return bool(room.width) and self.get_content_height(room, room, room.width) > room.height

    def show(self, words: styles.Words) -> None:
        super().show(words)
        self.call_after_refresh(self._mark_if_cut_off)

    def on_resize(self) -> None:
        self._mark_if_cut_off()

    def _mark_if_cut_off(self) -> None:
        self.border_title = "There is more: Ctrl+O shows it all" if self.is_cut_off else None
