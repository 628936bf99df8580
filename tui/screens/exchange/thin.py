"""Thin links: a region's day as one message or as numbered parts, and typing either in."""

from datetime import date
from functools import partial

from textual.binding import Binding

from models.common.words import count
from models.desk import Desk
from models.errors import located
from models.exchange import bundle, parts
from models.exchange.messages import left_unsaid, read_message, write_message
from models.exchange.packing import Scope, gather, size_of
from models.exchange.receiving import Received, receive_text
from models.intake.times import read_day
from models.readiness.doctrine import STATE, load_doctrine
from models.readiness.reports import meaning
from tui import styles
from tui.framework.base import Live
from tui.framework.dialogs import Reader
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question
from tui.widgets.prose import Item, Paragraph

_WORDS = {
    "POS": "Positioned",
    "STEPUP": "Core with Full",
    "SEATS": "Roles filled, out of all the day's roles",
    "SHORT": "Required roles that are vacant all shift",
    "NO": "Number: of the decision, and then of this message",
    "CHECK": "Five digits that catch a slip in typing",
}


class MessageView(Reader):
    HELP = "The other site types it in under Exchange, Receive text."
    BINDINGS = [
        Binding("c", "copy_text", "copy", tooltip="Copy it to the clipboard"),
        Binding("p", "parts", "send the roster too", tooltip="The roster too, as numbered parts"),
    ]

    def __init__(self, desk: Desk, day: date, region: str) -> None:
        self._report = report = write_message(desk, day, region)
        text: list[Paragraph] = [
            "",
            styles.strong(report.text),
            "",
            styles.quiet(f"It says: {meaning(desk, report)}."),
            *map(styles.warn, left_unsaid(desk, report)),
            "",
            *(
                Item(styles.quiet(f"{word:<8}"), styles.quiet(means))
                for word, means in _WORDS.items()
                if word in report.text.split()
            ),
        ]
        step = f"Send these {len(report.text)} characters by SMS, or read them out."
        super().__init__(f"Message for {region}, {desk.clock.day(day)}", text, step=step)

    def action_copy_text(self) -> None:
        self.copy(self._report.text)

    async def action_parts(self) -> None:
        desk = self.desk
        report = self._report
        scope = Scope(day=report.day, region=report.region, without=frozenset({"people", "attachments"}))
        content = await self.app.work(
            "Packing", lambda: bundle.seal(gather(desk, scope), bundle.group_key(desk))
        )
        self.app.push_screen(PartsView(content))


class PartsView(Reader):
    HELP = "They can arrive in any order, and the other site is told which are missing."
    BINDINGS = [
        Binding("right,enter", "turn(1)", "next", key_display="←→", priority=True),
        Binding("left", "turn(-1)", "The previous part", show=False, priority=True),
        Binding("c", "copy_parts(False)", "copy", tooltip="Copy this part to the clipboard"),
        Binding("a", "copy_parts(True)", "copy all", tooltip="Copy every part to the clipboard"),
    ]

    def __init__(self, content: bytes) -> None:
        self._parts = parts.as_parts(content)
        self._at = 0
        super().__init__(
            f"The whole day: {size_of(content)}, in {count(len(self._parts), 'part')}", self._part()
        )

    def _part(self) -> list[Paragraph]:
        return ["", styles.heading(f"Part {self._at + 1} of {len(self._parts)}"), self._parts[self._at]]

    def next_step(self) -> styles.Words:
        return "Send each part as one SMS. The other site must already have your people."

    def action_turn(self, by: int) -> None:
        self._at = (self._at + by) % len(self._parts)
        self.prose.show(self._part())

    def action_copy_parts(self, every: bool) -> None:
        if every:
            self.copy("\n".join(self._parts))
        else:
            self.copy(self._parts[self._at])


def message_form(screen: Live) -> Form:
    desk = screen.desk
    regions = (*load_doctrine(desk.library).regions, STATE)
    questions = [
        Question("region", "Region", choices={name: name for name in regions}),
        Question("day", "Day", "As tomorrow, or 9 Jan.", partial(read_day, clock=desk.clock), required=True),
    ]
    initial = {"region": desk.site.region or screen.app.region, "day": desk.clock.date(screen.app.day)}
    return Form(
        "Send by SMS",
        questions,
        initial,
        lambda answers: MessageView(desk, **answers),
        note="Ctrl+S shows the message.",
    )


class ReceiveForm(Form):
    def __init__(self) -> None:
        hint = "Case and spaces make no difference. Several parts can be pasted at once."
        super().__init__(
            "Receive a message, or a bundle's parts", [Question("text", "Text", hint, required=True)], {}
        )

    def preview(self, answers: Answers) -> styles.Words:
        text = answers["text"]
        if not text or parts.has_parts(text):
            return styles.lines(map(str, parts.gatherings(self.desk)))
        report = read_message(self.desk, text)
        return styles.lines(
            [styles.good(f"{meaning(self.desk, report)}."), "Read that back to the sender. Enter stores it."]
        )

    def submit(self, answers: Answers) -> Received:
        with located(field="text"):
            return receive_text(self.desk, answers["text"])
