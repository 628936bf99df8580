"""Any document on the screen: to read, to read aloud section by section, and to save."""

from collections.abc import Callable, Iterable

from textual.app import ComposeResult
from textual.binding import Binding

from models.documents import issuing
from models.documents.document import Document
from models.documents.text import Line, as_text, document_lines, section_lines
from tui import styles
from tui.framework.base import Dialog
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question
from tui.widgets.prose import WIDEST, Prose

_TONES = {"plain": styles.plain, "heading": styles.heading, "label": styles.quiet, "alert": styles.warn}
_NARROWEST = 30
_MARGINS = 4


def _styled_line(line: Line) -> styles.Words:
    return styles.joined(*(_TONES[tone](text) for tone, text in line))


class Sheet(Dialog):
    """A dialog that shows a document's lines, and lays them out again whenever the window's width changes."""

    def __init__(self, document: Document) -> None:
        super().__init__(document.name)
        self.document = document
        self._prose = Prose()

    def body(self) -> ComposeResult:
        yield self._prose

    def lines(self, width: int) -> Iterable[Line]:
        raise NotImplementedError

    def on_screen_resume(self) -> None:
        self.on_resize()

    def on_resize(self) -> None:
        width = max(_NARROWEST, min(WIDEST, self.app.size.width - _MARGINS))
        self._prose.show(_styled_line(line) for line in self.lines(width))
        self.advise()
        self.call_after_refresh(self.advise)  # whether there is more below is known only once it is laid out


class DocumentView(Sheet):
    HELP = (
        "The revision rises when a document is saved or copied with different content from the last time. "
        "If what you copy will not paste, save it as text."
    )
    BINDINGS = [
        Binding("p", "save('pdf')", "PDF", tooltip="Save as a PDF, to print"),
        Binding("t", "save('txt')", "text", tooltip="Save as plain text, for email or radio"),
        Binding("x", "save('xlsx')", "XLSX", tooltip="Save its tables as a workbook"),
        Binding("v", "save('csv')", "CSV", tooltip="Save its tables as CSV"),
        Binding("c", "copy_text", "copy", tooltip="Copy the plain text to the clipboard"),
        Binding("r", "read_aloud", "read aloud", tooltip="Show one section at a time"),
    ]

    def __init__(self, document: Document, on_issue: Callable[[], None] | None = None) -> None:
        """`on_issue` is called each time that the document is saved or copied."""
        super().__init__(document)
        self._on_issue = on_issue
        self.was_issued = False

    def _stamped(self, issuing_now: bool = False) -> Document:
        self.was_issued |= issuing_now
        if issuing_now and self._on_issue:
            self._on_issue()
        revision = issuing.revision_of(self.desk, self.document, issuing=issuing_now)
        return issuing.stamped(self.desk, self.document, revision)

    def lines(self, width: int) -> Iterable[Line]:
        revision = issuing.revision_of(self.desk, self.document)
        return document_lines(issuing.stamped(self.desk, self.document, revision, is_preview=True), width)

    def next_step(self) -> styles.Words:
        return styles.quiet("The arrows scroll.")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        saves_tables = parameters in (("csv",), ("xlsx",))
        return not saves_tables or bool(self.document.tables)

    def action_copy_text(self) -> None:
        self.copy(as_text(self._stamped(issuing_now=True)))

    def action_read_aloud(self) -> None:
        self.app.push_screen(ReadAloud(self._stamped()))

    def action_save(self, form: str) -> None:
        desk = self.desk
        document = self.document
        questions = [
            Question("folder", "Folder", required=True),
            Question("name", "File name", required=True),
        ]
        if form == "pdf" and document.attachments:
            label = f"With each {document.attachments[0].title.lower()}"
            questions.append(Question("attachments", label, choices=YES_NO))
        name = issuing.file_name(self._stamped(), issuing.revision_of(desk, document), form)

        def save(answers: Answers) -> str:
            path = issuing.place_for(answers["folder"], answers["name"], f".{form}")
            stamped = self._stamped()
            if answers.get("attachments") == "no":
                stamped = stamped.alone
            warnings = issuing.save(stamped, path, form)
            self._stamped(issuing_now=True)  # the revision counts as issued only once the file is written
            desk.store.set_local("folder:documents", str(path.parent.resolve()))
            return ". ".join([f"Saved {path.resolve()}", *warnings])

        initial = {"folder": issuing.usual_folder(desk, "documents"), "name": name, "attachments": "yes"}
        self.app.push_screen(
            Form(
                f"Save as {form.upper()}: {document.title}",
                questions,
                initial,
                save,
                draft=name,
                note="Ctrl+S saves it.",
            ),
            self.done,
        )


class ReadAloud(Sheet):
    HELP = "One section at a time. Enter or Space goes on, scrolling first if the section is long."
    BINDINGS = [
        Binding("enter,space,right", "turn(1)", "next", priority=True),
        Binding("left,backspace", "turn(-1)", "previous", key_display="←", priority=True),
    ]
    _section_index = 0

    def lines(self, width: int) -> Iterable[Line]:
        return [[], *section_lines(self.document.sections[self._section_index], width)]

    def next_step(self) -> styles.Words:
        sections = self.document.sections
        place = f"Section {self._section_index + 1} of {len(sections)}."
        if self._prose.scroll_y < self._prose.max_scroll_y:
            return styles.joined(place, styles.warn(" There is more below."))
        if later_sections := sections[self._section_index + 1 :]:
            return f"{place} Then: {later_sections[0].heading}."
        return f"{place} The end."

    def action_turn(self, by: int) -> None:
        prose = self._prose
        if by > 0 and prose.scroll_y < prose.max_scroll_y:
            prose.scroll_relative(y=prose.size.height - 2, animate=False, immediate=True)
        elif self._section_index + by == len(self.document.sections):
            self.dismiss(None)
            return
        else:
            self._section_index = max(0, self._section_index + by)
        self.on_resize()
