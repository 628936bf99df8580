"""One trainee's run of a scenario: its own database, its clock, its events and its marks."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from models.desk import Desk
from models.documents.document import Document
from models.errors import InputError
from models.readiness.assessment import Assessment, assess_day
from models.readiness.doctrine import TeamKind, load_doctrine
from models.readiness.figures import Figure
from models.training.debrief import training_record
from models.training.marking import mark, own_deadline
from models.training.marks import Mark, Paper
from models.training.scenario import Event, Scenario, Task
from models.training.staging import deliver_event, set_up_site

_JUDGED = ("level", "decide")
_CANNOT_WAIT = ("mishap", "emergency")
_BUILDS_ON = {
    "staff": "decide",
    "confirm": "decide",
    "return": "decide",
    "centre": "decide",
    "week": "decide",
    "calls": "move",
    "briefing": "team",
    "depart": "briefing",
    "mishap": "depart",
    "close-out": "mobilize",
}
"""These kinds can be got through by pressing Enter. Each scores only if the task that it builds on was right."""


class State(BaseModel):
    """A run's progress, kept in its database so that it can be resumed. Tasks and events go by their numbers."""

    seconds: float = 0
    running: bool = True
    finished: bool = False
    delivered: list[int] = []
    read: int = 0
    """How many of the delivered events' messages the trainee has read."""
    hints: dict[int, int] = {}
    """How many hints were taken for each task."""
    judgements: dict[int, dict[str, Any]] = {}
    """Each level that was judged, and each choice of teams. It is empty where a later forecast overtook the task."""
    met: dict[int, float] = {}
    """The second of the run at which each passing task was met."""
    settled: dict[int, dict[str, Any]] = {}
    """The marks that are fixed: passes earned before a later event, and every mark once the run is finished."""


@dataclass(frozen=True)
class Result:
    number: int
    task: Task
    mark: Mark
    deadline: datetime | None
    met: datetime | None
    rests_on: int | None = None
    """The number of an earlier task that this one builds on, and that was not right."""

    @property
    def is_right(self) -> bool:
        is_allowed = self.mark.verdict == "to discuss" and self.task.allows_variation
        return (self.mark.verdict == "right" or is_allowed) and self.rests_on is None

    @property
    def first_mistake(self) -> int | None:
        """The number of the task whose own answer costs this one its mark, which may be this one."""
        if self.is_right:
            return None
        return self.rests_on if self.mark.passed and self.rests_on is not None else self.number

    @property
    def late(self) -> bool:
        if not self.deadline:
            return False
        return not self.met or self.met > self.deadline

    @property
    def scores(self) -> bool:
        return self.is_right and not self.late


class _CachedResults(NamedTuple):
    key: object
    """What the results were worked out from. They are good for as long as it stays the same."""
    results: list[Result]


class Run:
    def __init__(self, home: Desk, path: Path, scenario: Scenario, trainee: str) -> None:
        """Open the run at `path`, setting it up if it is new. `home` lends its doctrine, and nothing else."""
        self.scenario = scenario
        self.desk = Desk(path, scenario.start)
        self.desk.library = home.library
        if not self.desk.store.get_local("run"):
            self._set_up(trainee)
        self.state = State.model_validate(self.desk.store.get_local("run"))
        self._cached = _CachedResults(None, [])
        self.advance(0)

    def _set_up(self, trainee: str) -> None:
        with self.desk.store.change("Set up the exercise", final=True):
            set_up_site(self.desk, self.scenario, trainee)
            self.desk.store.set_local("run", State().model_dump(mode="json"))

    def save(self) -> None:
        self.desk.store.set_local("run", self.state.model_dump(mode="json"))

    def _time_at(self, seconds: float) -> datetime:
        return self.scenario.start + timedelta(seconds=int(seconds))

    def day(self, offset: int | str) -> date:
        return self.desk.clock.local(self.scenario.start).date() + timedelta(int(offset))

    def _set_clock(self, seconds: float) -> None:
        self.state.seconds = seconds
        self.desk.fixed_time = self._time_at(seconds)

    def advance(self, seconds: float) -> list[Event]:
        """Move the clock on, delivering each event at its own time."""
        state = self.state
        end = state.seconds
        if not state.finished:
            end += seconds
        self._set_clock(state.seconds)
        self.results()  # notes what was met before the clock moves

        arrived = []
        events = self.scenario.events
        for number in sorted(range(len(events)), key=lambda number: events[number].at):
            event = events[number]
            if number not in state.delivered and event.at * 60 <= end:
                self._deliver(number, event)
                arrived.append(event)

        new_minute = state.seconds // 60 != end // 60
        self._set_clock(end)
        self.results()
        if new_minute:
            self.save()
        return arrived

    @property
    def next_at(self) -> float | None:
        """The seconds until the next event or task."""
        times = [each.at * 60 - self.state.seconds for each in self.scenario.events]
        times += [each.at * 60 - self.state.seconds for each in self.scenario.tasks]
        return min((seconds for seconds in times if seconds > 0), default=None)

    @property
    def messages(self) -> list[tuple[datetime, str]]:
        events = self.scenario.events
        delivered = [events[number] for number in self.state.delivered if number < len(events)]
        return [(self._time_at(event.at * 60), event.text) for event in delivered]

    def _deliver(self, number: int, event: Event) -> None:
        """Deliver an event at its own time, first settling the marks earned so that it cannot undo them."""
        for result in self.results():
            was_set_earlier = result.task.at < event.at
            if result.mark.passed and was_set_earlier and result.rests_on is None:
                self.state.settled[result.number] = asdict(result.mark)
        self._set_clock(max(self.state.seconds, event.at * 60))
        with self.desk.store.change(f"Exercise event: {event.text[:80]}", final=True):
            deliver_event(self.desk, event, self.scenario.region, self.day)
            self.state.delivered.append(number)
            self.save()

    def _tasks_given(self) -> list[tuple[int, Task]]:
        """List the tasks whose time has come, with their numbers. A finished run has been given them all."""
        tasks = list(enumerate(self.scenario.tasks))
        if self.state.finished:
            return tasks
        return [(number, task) for number, task in tasks if task.at * 60 <= self.state.seconds]

    def to_judge(self, day: date | None = None) -> list[tuple[int, Task]]:
        """List the tasks that await a level or a choice of teams, for one day or for any, with their numbers."""
        if self.state.finished:
            return []
        waiting = []
        for number, task in self._tasks_given():
            unjudged = task.kind in _JUDGED and number not in self.state.judgements
            if unjudged and day in (None, self.day(task.day)):
                waiting.append((number, task))
        return waiting

    def assessment(self, day: date) -> Assessment:
        """The region's assessment, even while it is hidden from the trainee."""
        stored = self.desk.store.find(Figure, day=day)
        assessment = assess_day(load_doctrine(self.desk.library), day, stored)[self.scenario.region]
        if not assessment.span:
            raise InputError(
                "There is no forecast to judge yet", "Enter its figures, or rate its warning, on F3."
            )
        return assessment

    def _answer(self, kind: str, day: date, answer: dict[str, Any]) -> Result:
        """Record an answer with the day's figures, so that it is marked against what was seen."""
        self.assessment(day)
        waiting = self.to_judge(day)
        number, task = [(number, task) for number, task in waiting if task.kind == kind][-1]
        for earlier_number, earlier in waiting:
            if earlier.at < task.at or earlier.kind == kind:
                self.state.judgements[earlier_number] = {}
        figures = [each.model_dump(mode="json") for each in self.desk.store.find(Figure, day=day)]
        self.state.judgements[number] = answer | {"figures": figures}
        self.save()
        return next(each for each in self.results() if each.number == number)

    def judge(self, day: date, level: int, reason: str = "") -> Result:
        return self._answer("level", day, {"level": level, "reason": reason})

    def level_for_teams(self, day: date) -> int:
        """The level to choose teams for: the trainee's own if the forecast allows it, and otherwise its lowest."""
        span = self.assessment(day).span
        assert span
        judged = [
            each["level"]
            for number, each in sorted(self.state.judgements.items())
            if each and self.day(self.scenario.tasks[number].day) == day
        ]
        return int(judged[-1]) if judged and judged[-1] in span.levels else span.low

    def choose_teams(self, day: date, teams: Sequence[TeamKind], reason: str = "") -> Result:
        return self._answer(
            "decide", day, {"level": self.level_for_teams(day), "teams": list(teams), "reason": reason}
        )

    def results(self) -> list[Result]:
        """Mark the tasks given so far.

        This also notes when each task was first met, and hides the level of any day that is yet to be judged.
        """
        state = self.state
        given = self._tasks_given()
        self.desk.training.hidden_days = frozenset(self.day(task.day) for _, task in self.to_judge())
        key = (self.desk.store.version(), len(given), len(state.judgements), state.finished)
        if key == self._cached.key:
            return self._cached.results
        met_before = dict(state.met)
        results: list[Result] = []
        for number, task in given:
            basis = [each for each in results if each.task.kind == _BUILDS_ON.get(task.kind)]
            rests_on = basis[-1].first_mistake if basis else None
            results.append(replace(self._mark_task(number, task), rests_on=rests_on))
        if state.met != met_before:
            self.save()
        self._cached = _CachedResults(key, results)
        return results

    def _mark_task(self, number: int, task: Task) -> Result:
        """Mark one task, and note in the state whether it is met."""
        state = self.state
        paper = Paper(
            desk=self.desk,
            task=task,
            region=self.scenario.region,
            day=self.day(task.day),
            days=self.day,
            judgement=state.judgements.get(number),
            set_at=self._time_at(task.at * 60),
        )
        is_settled = number in state.settled and task.kind != "level"
        earned = Mark(**state.settled[number]) if is_settled else mark(paper)
        if task.at * 60 > state.seconds:
            earned = Mark(
                "not done", "The exercise ended before this was set", earned.indicated, earned.source
            )

        met = None
        if earned.passed:
            met = self._time_at(state.met.setdefault(number, state.seconds))
        else:
            state.met.pop(number, None)
        deadline = own_deadline(paper) if task.by is None else self._time_at(task.by * 60)
        return Result(number, task, earned, deadline, met)

    def task_in_hand(self) -> Result | None:
        """The task to do next. A late one gives way only to one that has a deadline of its own still to meet."""
        waiting = [
            each for each in self.results() if each.mark.verdict == "not done" and not self.overtaken(each)
        ]
        if not waiting:
            return None
        in_time = [each for each in waiting if not each.deadline or each.deadline >= self.desk.clock.now()]
        is_late = waiting[0] not in in_time
        result = next((each for each in in_time if is_late and each.deadline), waiting[0])
        return next((each for each in in_time if each.task.kind in _CANNOT_WAIT), result)

    def overtaken(self, result: Result) -> bool:
        """Say whether a task was left unanswered until the next forecast, after which it cannot be done."""
        return self.state.judgements.get(result.number) == {}

    def hints(self, result: Result) -> list[str]:
        """List a task's hints in the order given: the scenario's own nudges, and then the clause to read."""
        if result.task.kind in _JUDGED:  # the table's number would say which hazard governs
            return [*result.task.hints, "See the tables in your own copy of JSOP 02.03."]
        return [*result.task.hints, f"See {result.mark.source}. F9, then d, shows the rules in use."]

    def take_hint(self, result: Result) -> None:
        taken = self.state.hints.get(result.number, 0)
        self.state.hints[result.number] = min(len(self.hints(result)), taken + 1)
        self.save()

    def finish(self) -> None:
        """End the run and settle every mark, so that nothing done afterwards changes them."""
        self.results()
        self.state.finished = True
        self.state.running = False
        self.state.settled = {each.number: asdict(each.mark) for each in self.results()}
        self.save()

    @property
    def score(self) -> tuple[int, int]:
        return sum(each.scores for each in self.results()), len(self.scenario.tasks)

    def debrief(self) -> Document:
        return training_record(self)
