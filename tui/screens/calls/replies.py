"""Pasting people's replies, and seeing what each would record."""

from datetime import date

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import TextArea

from models.calls.doubts import is_asked_again
from models.calls.listing import call_list, callees_on
from models.calls.replies import REPEAT, Reply, read_replies, record_replies
from models.calls.source import CallSource
from models.desk import Desk
from tui import styles
from tui.framework.base import Dialog
from tui.widgets.actions import NAVIGATION
from tui.widgets.prose import Item, Paragraph, Prose


class _ReplyBox(TextArea):
    TAKES_LINES = True
    BINDINGS = [Binding("ctrl+j", "new_line", "new line", show=False)]

    def action_new_line(self) -> None:
        self.insert("\n")


def _preview_line(reply: Reply) -> Paragraph:
    who = reply.callee.person.name if reply.callee else ""
    if not reply.answer:
        return Item(
            styles.warn("CHECK "), styles.joined(who, reply.remark, styles.quiet(reply.line), between=": ")
        )
    lead = styles.good("YES   ") if reply.answer == "yes" else styles.bad("NO    ")
    return Item(lead, f"{who}: {reply.remark}")


class RepliesDialog(Dialog):
    HELP = (
        "Paste or type one reply on each line, with its phone number, as in '0491 570 006 YES'. Only a plain yes or "
        "no is recorded. Anything more is left for you to read, and is listed first."
    )
    AUTO_FOCUS = "TextArea"
    BINDINGS = [
        Binding("ctrl+s", "record", "record", priority=True),
        Binding("pagedown", "read(1)", "more", priority=True, group=NAVIGATION),
        Binding("pageup", "read(-1)", "Scroll the preview up", show=False, priority=True, group=NAVIGATION),
    ]

    def __init__(self, desk: Desk, source: CallSource, day: date) -> None:
        super().__init__(f"Paste the replies about {desk.clock.day(day)}, one on each line")
        self._source = source
        self._day = day
        self._recorded: str | None = None
        self._replies: list[Reply] = []
        self._box = _ReplyBox(id="replies", compact=True, placeholder="0491 570 006 YES")
        self._box.cursor_blink = False
        self._preview = Prose(id="notes", focus=False)

    def body(self) -> ComposeResult:
        yield from (self._box, self._preview)

    def on_text_area_changed(self) -> None:
        self._replies = []
        with self.reporting():
            callees = callees_on(self.desk, self._source, self._day)
            other_days = [
                each for each in call_list(self.desk) if (each.source, each.day) != (self._source, self._day)
            ]
            in_doubt = {each.person.id for each in callees if is_asked_again(self.desk, each)}
            self._replies = read_replies(self._box.text, callees, other_days, in_doubt)
        self._preview.show(map(_preview_line, sorted(self._replies, key=lambda reply: reply.answer or "")))
        self.advise()

    def next_step(self) -> styles.Words:
        if not self._replies:
            return "Paste the replies. Each line needs a phone number, and yes or no."
        answers = [reply.answer for reply in self._replies]
        tally = f"{answers.count('yes')} yes, {answers.count('no')} no, {answers.count(None)} for you to read"
        return f"{tally}. Nothing is stored until Ctrl+S."

    def action_read(self, direction: int) -> None:
        self._preview.scroll_relative(y=direction * max(1, self._preview.size.height - 1), animate=False)

    def action_record(self) -> None:
        """Record the plain answers. Any other lines stay in the box, so that none is lost unread."""
        self._recorded = record_replies(self.desk, self._replies)
        left = [reply.line for reply in self._replies if not reply.answer and reply.remark != REPEAT]
        if not left:
            self.dismiss(self._recorded)
            return
        self._box.load_text("\n".join(left))
        self.say(styles.warn(f"{self._recorded}. Read these, then press Esc and mark them by hand."))

    def action_leave(self) -> None:
        self.dismiss(self._recorded)
