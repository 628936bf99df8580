"""Choosing a scenario, with the trainee's progress; and the drills."""

import secrets

from textual.app import ComposeResult
from textual.binding import Binding

from models.training.scenario import scenarios
from models.training.store import TrainingStore
from tui import styles
from tui.framework.base import Dialog
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.framework.form import Form
from tui.screens.training.drills import Drills
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line
from tui.widgets.prose import Item, Paragraph, Prose

_COLUMNS = [Column("Scenario", 31, 1), Column("For", 22, 1), Column("Takes", 7), Column("Progress", 14)]
_MOST_SCENARIOS_SHOWN = 12


class Lobby(Dialog):
    HELP = "Each scenario is played on the ordinary screens, in a database of its own. Live records are untouched."
    AUTO_FOCUS = "Grid"
    BINDINGS = [
        Binding("enter", "play", "play"),
        Binding("d", "drills", "drills", tooltip="Quick questions. Those that you miss come back"),
        Binding(
            "s", "seeded", "class drill", tooltip="The same questions for everyone who gives the same seed"
        ),
        Binding("m", "mastery", "my results", tooltip="What you have mastered, by clause"),
        Binding("c", "class_results", "class", tooltip="Every trainee's results, to print"),
        Binding("n", "trainee", "trainee", tooltip="Change who is training"),
        Binding("escape", "leave", "leave"),
    ]

    def __init__(self, school: TrainingStore) -> None:
        super().__init__("Training")
        self._training_store = school
        self._grid = Grid()
        self._prose = Prose(id="notes", focus=False)
        self._scenarios, self._faults = scenarios(school.desk)
        self._start_on = school.last_opened()

    def body(self) -> ComposeResult:
        yield from (self._grid, self._prose)

    def on_mount(self) -> None:
        if not self._training_store.trainee:
            self.action_trainee()

    def on_screen_resume(self) -> None:
        scores = self._training_store.scores()
        lines = []
        for key, scenario in self._scenarios.items():
            progress = self._progress_cell(key, scores.get(key, []))
            lines.append(Line(key, [scenario.title, scenario.audience, f"{scenario.minutes} min", progress]))
        self._grid.show(_COLUMNS, lines, on=self._start_on)
        self._start_on = None
        self._grid.styles.height = min(_MOST_SCENARIOS_SHOWN, len(lines)) + 1  # and a line for the headings
        self.query("TopBar").refresh()
        self.on_grid_moved()

    def _progress_cell(self, scenario_id: str, finished_runs: list[tuple[str, int, int]]) -> styles.Words:
        if finished_runs:
            best, out_of = max((score, tasks) for _, score, tasks in finished_runs)
            return styles.good(f"best {best} of {out_of}")
        if self._training_store.has_run(scenario_id):
            return styles.warn("started")
        return ""

    def on_grid_moved(self) -> None:
        text: list[Paragraph] = [styles.bad(fault) for fault in self._faults]
        if scenario := self._scenarios.get(self._grid.key):
            facts = {"For": scenario.audience, "Real": scenario.real, "Invented": scenario.invented}
            text.append(scenario.briefing)
            for label, words in facts.items():
                if words:
                    text.append(Item(styles.quiet(f"{label:<10}"), words))
        self._prose.show(text)
        self.advise()

    def next_step(self) -> styles.Words:
        if self._training_store.trainee and self._grid.key and self._training_store.has_run(self._grid.key):
            return "Your run of this is saved. Enter goes back to it, or starts it again."
        if self._training_store.scores():
            return "Enter plays it."
        return "Enter plays it. If you are new, start with the first tour."

    def action_trainee(self) -> None:
        question = Question(
            "name", "Your name", "Your progress is kept under it. Press Enter.", required=True
        )
        self.app.push_screen(
            Form(
                "Who is training?",
                [question],
                {"name": self._training_store.officer},
                lambda answers: self._training_store.enrol(answers["name"]),
            )
        )

    def action_play(self) -> None:
        def play(how: str | None) -> None:
            if how:
                self.app.exit((how, self._grid.key))

        if not self._training_store.trainee:
            self.action_trainee()
        elif self._training_store.has_run(self._grid.key):
            self.app.push_screen(
                menu(
                    f"{self._scenarios[self._grid.key].title}: you have a saved run",
                    [("resume", "Go back to it"), ("afresh", "Start again")],
                ),
                play,
            )
        elif self._grid.key:
            play("afresh")

    def action_mastery(self) -> None:
        store = self._training_store
        self.app.push_screen(DocumentView(store.results([store.trainee], store.trainee)))

    def action_class_results(self) -> None:
        store = self._training_store
        self.app.push_screen(DocumentView(store.results(store.trainees(), "The class")))

    def action_drills(self) -> None:
        self.app.push_screen(Drills(self._training_store, secrets.token_hex(3), weighted=True))

    def action_seeded(self) -> None:
        def start(seed: str | None) -> None:
            if seed:
                self.app.push_screen(Drills(self._training_store, seed, weighted=False))

        question = Question(
            "seed",
            "Any word (the seed)",
            "The same word gives the same questions. Enter starts.",
            required=True,
        )
        self.app.push_screen(Form("Seeded drills", [question], {}, lambda answers: answers["seed"]), start)

    def action_leave(self) -> None:
        self.app.exit("live")
