"""Playing a scenario: the app with its own clock, the line that names the next task, and the list of tasks."""

from datetime import timedelta

from textual.app import ComposeResult
from textual.binding import Binding

from models.errors import InputError
from models.training.run import Result, Run
from models.training.store import TrainingStore
from tui import styles
from tui.app import DutyDesk
from tui.framework.base import Panel
from tui.framework.dialogs import Reader
from tui.framework.document import DocumentView
from tui.screens.training.coach import Coach
from tui.screens.training.lobby import Lobby
from tui.widgets.actions import NAVIGATION
from tui.widgets.grid import Column, Grid, Line
from tui.widgets.prose import Item, Paragraph, Prose

STEP_MINUTES = 15
_COLUMNS = [Column("", 10), Column("", 8), Column("", 50, 1)]
_MOST_TASKS_SHOWN = 8


class LobbyApp(DutyDesk):
    """An app that shows only the training lobby, and closes with the trainee's choice of what to play."""

    def __init__(self, school: TrainingStore) -> None:
        super().__init__(school.desk)
        self._training_store = school

    async def open_first(self) -> None:
        await self.push_screen(Lobby(self._training_store))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("go", "log_entry", "undo")


class ExerciseApp(DutyDesk):
    BINDINGS = [
        Binding(
            "ctrl+g",
            "exercise",
            "The exercise: tasks, messages, hints and its clock",
            show=False,
            priority=True,
        )
    ]

    def __init__(self, school: TrainingStore, scenario_id: str, run: Run) -> None:
        super().__init__(run.desk)
        self.school = school
        self.scenario_id = scenario_id
        self.exercise = run
        run.desk.training = Coach(self, run)
        unpassed = [result.task for result in run.results() if not result.mark.passed]
        task = unpassed[0] if unpassed else run.scenario.tasks[0]
        self.day = run.day(task.day)

    async def open_first(self) -> None:
        await super().open_first()
        run = self.exercise
        how = "Ctrl+G shows your tasks and messages, gives hints, and pauses or moves on the clock."
        if not run.state.seconds:
            await self.push_screen(
                Reader(
                    run.scenario.title, ["", run.scenario.briefing, "", how], lambda: None, "Enter begins."
                )
            )

    async def action_exercise(self) -> None:
        if not any(isinstance(screen, ExercisePanel) for screen in self.screen_stack):
            await self.push_screen(ExercisePanel())
        while not isinstance(self.screen, ExercisePanel):
            await self.pop_screen()


def _verdict_cell(result: Result) -> styles.Words:
    verdict = result.mark.verdict
    if verdict == "not done":
        return styles.warn("to do")
    if not result.mark.passed:
        return styles.bad(verdict)
    if result.late:
        return styles.bad("late")
    if result.rests_on is not None or not result.scores:
        return styles.warn("no mark")
    return styles.good(verdict)


def _clock_status(run: Run) -> str:
    if run.state.finished:
        return "over"
    if run.state.running:
        return "the clock is running"
    return "the clock is PAUSED"


def _everything_attempted(run: Run) -> bool:
    return run.next_at is None and all(result.mark.verdict != "not done" for result in run.results())


class ExercisePanel(Panel):
    app: ExerciseApp
    HELP = "Do the tasks on the ordinary screens. The clock runs until you pause it, or leave."
    AUTO_FOCUS = "Grid"
    BINDINGS = [
        Binding("h", "hint", "hint"),
        Binding("p", "pause", "pause", tooltip="Pause the clock, or let it run"),
        Binding("a", "later", f"+{STEP_MINUTES} min", tooltip="Move the clock on"),
        Binding("n", "next_event", "next event"),
        Binding("d", "debrief", "debrief", tooltip="End the exercise, and see the debrief"),
        Binding("q", "put_away", "leave", tooltip="Leave it, to resume later"),
        Binding(
            "pagedown", "read(1)", "Scroll the messages down", show=False, priority=True, group=NAVIGATION
        ),
        Binding("pageup", "read(-1)", "Scroll the messages up", show=False, priority=True, group=NAVIGATION),
    ]

    def __init__(self) -> None:
        super().__init__("Exercise")
        self._grid = Grid()
        self._prose = Prose(id="notes", focus=False)
        self._results: dict[int, Result] = {}

    def body(self) -> ComposeResult:
        yield from (self._grid, self._prose)

    def load(self) -> None:
        run = self.app.exercise
        results = run.results()
        new = [result for result in results if result.number not in self._results]
        first_new_to_do = next((result.number for result in new if result.mark.verdict == "not done"), None)
        if not self._results and (in_hand := run.task_in_hand()):
            first_new_to_do = in_hand.number
        self._results = {result.number: result for result in results}
        self.retitle(f"{run.scenario.title}: {_clock_status(run)}")
        lines = [self._task_line(result) for result in results]
        self._grid.show(_COLUMNS, lines, on=first_new_to_do, empty="There is no task yet.")
        self._grid.styles.height = max(1, min(_MOST_TASKS_SHOWN, len(lines)))
        if run.state.read != len(run.messages):
            run.state.read = len(run.messages)
            run.save()
        self.on_grid_moved()

    def _task_line(self, result: Result) -> Line:
        deadline = f"by {self.desk.clock.time(result.deadline)}" if result.deadline else ""
        return Line(result.number, [_verdict_cell(result), deadline, result.task.text])

    def on_grid_moved(self) -> None:
        run = self.app.exercise
        text: list[Paragraph] = []
        if result := self._results.get(self._grid.key):
            text.append(styles.strong(result.task.text))
            text.append(Item(styles.quiet("So far: "), f"{result.mark.did}."))
            if result.mark.passed and result.rests_on is not None:
                text.append(styles.warn(f"It earns no mark, as it builds on task {result.rests_on + 1}."))
            text += result.mark.lesson
            hints_taken = run.state.hints.get(result.number, 0)
            for hint in run.hints(result)[:hints_taken]:
                text.append(Item(styles.warn("Hint: "), hint))
        text.append("")
        for at, message in reversed(run.messages):
            text.append(Item(styles.heading(f"{self.desk.clock.time(at)}  "), message))
        text.append(Item(styles.heading("Brief  "), run.scenario.briefing))
        self._prose.show(text)

    def next_step(self) -> styles.Words:
        return styles.quiet("Esc goes back to the screens.")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("hint", "pause", "later", "next_event") or not self.app.exercise.state.finished

    def action_read(self, direction: int) -> None:
        self._prose.scroll_relative(y=direction * max(1, self._prose.size.height - 1), animate=False)

    def action_hint(self) -> None:
        if result := self._results.get(self._grid.key):
            self.app.exercise.take_hint(result)
            self.on_grid_moved()

    def action_pause(self) -> None:
        run = self.app.exercise
        run.state.running = not run.state.running and not run.state.finished
        run.save()
        self.reload()

    def action_later(self) -> None:
        self.app.exercise.advance(STEP_MINUTES * 60)
        self.reload()

    def action_next_event(self) -> None:
        seconds = self.app.exercise.next_at
        if seconds is None:
            raise InputError(
                "Nothing more is to come", "Finish any task that is left; then d shows the debrief."
            )
        run = self.app.exercise
        then = self.desk.clock.now() + timedelta(seconds=seconds)
        deadlines = [
            each.deadline for each in run.results() if each.mark.verdict == "not done" and each.deadline
        ]
        missed = [deadline for deadline in deadlines if self.desk.clock.now() <= deadline < then]

        def go_on(agreed: bool | None) -> None:
            if agreed:
                run.advance(seconds)
                self.reload()

        if missed:
            time = self.desk.clock.time
            text = [
                f"The next event is at {time(then)}. A task that is not done is due by {time(min(missed))}."
            ]
            step = "Enter goes on, and that task is then late. Esc goes back."
            self.app.push_screen(Reader("Go past a deadline?", text, lambda: True, step), go_on)
        else:
            go_on(True)

    def action_debrief(self) -> None:
        app = self.app
        run = app.exercise

        def show(agreed: bool | None) -> None:
            if agreed:
                self.open(DocumentView(app.school.finish(app.scenario_id, run)))

        if run.state.finished or _everything_attempted(run):
            show(True)
        else:
            text = ["Some tasks are not done, or are still to come. They will earn no mark."]
            app.push_screen(
                Reader("End the exercise?", text, lambda: True, "Enter ends it. Esc goes back."), show
            )

    def action_put_away(self) -> None:
        self.app.exit("training")
