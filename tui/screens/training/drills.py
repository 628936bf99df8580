"""Quick questions, one at a time."""

from random import Random

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.words import listed
from models.training.drills import TOPICS, drill, drill_on
from models.training.store import TrainingStore
from tui import styles
from tui.framework.base import Dialog
from tui.framework.dialogs import menu
from tui.widgets.prose import Item, Paragraph, Prose

_TOPIC_NAMES = {
    "all": "Every topic",
    "level": "Readiness levels",
    "teams": "The IMTs that a level calls for",
    "name": "Names and call signs of strike teams",
    "briefing": "Convoy briefings",
}


class Drills(Dialog):
    HELP = (
        "Press an answer's number. The procedure does not tell levels 1 and 2 apart.\n\n"
        "A Core team has 13 roles and a Full team 22. A Positioned team is at its centre; a Formed team is on call, "
        "within an hour of it; a Mobile team can be sent to any centre. Core with Full is one team, whose nine "
        "extra roles are Formed. FBI is the Fire Behaviour Index."
    )
    BINDINGS = [
        Binding("1", "answer(0)", "answer", key_display="1 2 …"),
        *(Binding(str(index + 1), f"answer({index})", show=False) for index in range(1, 5)),
        Binding("enter,space", "onward", "next"),
        Binding("t", "topic", "topic", tooltip="Ask about only one topic"),
    ]

    def __init__(self, school: TrainingStore, seed: str, weighted: bool) -> None:
        super().__init__("Drills" if weighted else f"Drills, seed {seed}")
        self._training_store = school
        self._seed = seed
        self._weighted = weighted
        self._prose = Prose()
        self._answers: list[bool] = []
        self._new_questions = 0
        self._topic = ""
        self._ask()

    def _ask(self) -> None:
        desk = self._training_store.desk
        returning = self._training_store.mastery().due() if self._weighted else None
        if self._topic and not (returning and returning[0] == self._topic):
            self._drill = TOPICS[self._topic](desk, Random(f"{self._seed} {len(self._answers)}"))
        elif returning:
            self._drill = drill_on(desk, f"{self._seed} {len(self._answers)}", *returning)
        else:
            self._drill = drill(desk, self._seed, self._new_questions, {})
            self._new_questions += 1
        self._chosen = ""

    def body(self) -> ComposeResult:
        yield self._prose

    def on_mount(self) -> None:
        self._draw()

    def _draw(self) -> None:
        text: list[Paragraph] = ["", *map(styles.strong, self._drill.text.splitlines()), ""]
        for number, choice in enumerate(self._drill.choices, 1):
            text.append(Item(styles.heading(f" {number}  "), self._styled_choice(choice)))
        if self._chosen:
            text += ["", self._verdict(), *self._drill.why.splitlines()]
        self._prose.show(text)
        self.advise()

    def _styled_choice(self, choice: str) -> styles.Words:
        if self._chosen and choice in self._drill.right:
            return styles.good(choice)
        if choice == self._chosen:
            return styles.bad(choice)
        return styles.plain(choice)

    def _verdict(self) -> styles.Words:
        if self._chosen in self._drill.right:
            return styles.good("Right.")
        choices = self._drill.choices
        chosen = choices.index(self._chosen) + 1
        right = [str(number) for number, choice in enumerate(choices, 1) if choice in self._drill.right]
        return styles.bad(f"Incorrect. You chose {chosen}, and the answer is {listed(right, 'or')}.")

    def next_step(self) -> styles.Words:
        score = f"{sum(self._answers)} of {len(self._answers)} right."
        if self._chosen:
            return f"{score} ↓ scrolls a long answer. Enter asks another."
        return f"{score} Press a number. F1 explains the terms, and t picks a topic."

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "onward":
            return bool(self._chosen)
        if action == "answer":
            return not self._chosen
        return True

    def action_answer(self, at: int) -> None:
        if not self._chosen and at < len(self._drill.choices):
            self._chosen = self._drill.choices[at]
            right = self._chosen in self._drill.right
            self._answers.append(right)
            self._training_store.answered(self._drill.topic, right)
            self._training_store.note_answers([(self._drill.clause, right)], self._drill.topic)
            self._draw()

    def action_topic(self) -> None:
        def chosen(topic: str | None) -> None:
            if topic:
                self._topic = topic if topic in TOPICS else ""
                self._ask()
                self._draw()

        self.app.push_screen(menu("Which questions?", list(_TOPIC_NAMES.items())), chosen)

    def action_onward(self) -> None:
        if self._chosen:
            self._ask()
            self._draw()
