"""The training folder beside a database: each trainee's runs and progress. The live database is never written to."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from models.common.catalogue import catalogue
from models.desk import Desk
from models.documents.document import Document
from models.errors import InputError, StoreError
from models.overview.history import revisions
from models.store.record import natural_id
from models.teams.vehicles import name_key
from models.training.mastery import Mastery, results_document
from models.training.run import Result, Run
from models.training.scenario import read_scenario, scenario_files, scenarios

_WRONG_ANSWER_WEIGHT = 2
_MOST_WEIGHT = 10


def _clauses_shown(results: Iterable[Result]) -> Iterator[tuple[str, bool]]:
    """Each clause that a trainee's own answer put to the test, and whether that answer was right."""
    for each in results:
        cites_clause = each.task.kind not in ("log", "calls")
        was_tried = each.mark.verdict != "not done" or each.mark.is_mistaken
        if cites_clause and was_tried:
            yield each.mark.source, each.is_right or each.mark.verdict == "right"


class TrainingStore:
    def __init__(self, live: Desk) -> None:
        self.folder = live.path.parent / f"{live.path.stem}-training"
        self.desk = Desk(self.folder / "progress.db", live.fixed_time)
        self.desk.library = live.library
        if not self.desk.site.revision:
            off = {procedure.key: False for procedure in catalogue().procedures}
            self.desk.save_site(self.desk.site.replace(name="Training", exercise=True, switches=off))
        self.officer = ""
        with suppress(StoreError):
            # Both are read before either is kept, as the live database may fail on either.
            live_clock = live.clock
            self.officer = live.who
            self.desk.training.clock = live_clock

    @property
    def trainee(self) -> str:
        return self.desk.site.officer

    def enrol(self, name: str) -> None:
        self.desk.save_site(self.desk.site.replace(officer=name))

    def _trainee_key(self, what: str, name: str = "") -> str:
        return natural_id(what, name_key(name or self.trainee))

    def trainees(self) -> list[str]:
        """Everyone who has trained here."""
        named = [
            (each.after or {}).get("officer") for each in revisions(self.desk.store, [self.desk.site.id])
        ]
        return sorted({name_key(name): name for name in named if name}.values())

    def mastery(self, name: str = "") -> Mastery:
        return Mastery.model_validate(self.desk.store.get_local(self._trainee_key("mastery", name)) or {})

    def note_answers(self, answers: Iterable[tuple[str, bool]], topic: str = "") -> None:
        """Note whether the trainee was right on each of some clauses."""
        mastery = self.mastery()
        for clause, is_right in answers:
            mastery.note(clause, is_right, topic)
        self.desk.store.set_local(self._trainee_key("mastery"), mastery.model_dump())

    def results(self, names: Sequence[str], subject: str) -> Document:
        found, _faults = scenarios(self.desk)
        trainees = [(name, self.scores(name), self.mastery(name)) for name in names]
        return results_document(subject, trainees, {key: each.title for key, each in found.items()})

    def _run_path(self, scenario_id: str) -> Path:
        name = self._trainee_key(f"run {scenario_id}")
        return self.folder / f"{name}.db"

    def has_run(self, scenario_id: str) -> bool:
        return self._run_path(scenario_id).exists()

    def open_run(self, scenario_id: str, afresh: bool = False) -> Run:
        scenario = read_scenario(self.desk, scenario_files(self.desk)[scenario_id])
        path = self._run_path(scenario_id)
        try:
            if afresh:
                path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"The last run cannot be removed ({error.strerror})", "Close it elsewhere."
            ) from None
        self.desk.store.set_local(self._trainee_key("last"), scenario_id)
        return Run(self.desk, path, scenario, self.trainee)

    def last_opened(self) -> str | None:
        return self.desk.store.get_local(self._trainee_key("last")) or None

    def scores(self, name: str = "") -> dict[str, list[tuple[str, int, int]]]:
        """For each scenario, every finished run's day, score and number of tasks."""
        return dict(self.desk.store.get_local(self._trainee_key("scores", name)) or {})

    def finish(self, scenario_id: str, run: Run) -> Document:
        """Ends the run if it has not ended, and gives its training record."""
        scores = self.scores()
        if not run.state.finished:
            run.finish()
            scores[scenario_id] = [*scores.get(scenario_id, []), (str(self.desk.clock.today()), *run.score)]
            self.desk.store.set_local(self._trainee_key("scores"), scores)
            self.note_answers(_clauses_shown(run.results()))
        if scenario_id in scores:
            last_day, _score, _tasks = scores[scenario_id][-1]
            played = date.fromisoformat(last_day)
        else:
            played = self.desk.clock.today()
        source = f"Played on {self.desk.clock.date(played)}. Other times are the exercise's."
        return replace(run.debrief(), source=source)

    def mistakes(self) -> dict[str, int]:
        """Return the weight of the trainee's mistakes in each drill topic. A right answer works one off."""
        return dict(self.desk.store.get_local(self._trainee_key("mistakes")) or {})

    def answered(self, topic: str, right: bool) -> None:
        mistakes = self.mistakes()
        weight = mistakes.get(topic, 0)
        if right:
            weight -= 1
        else:
            weight += _WRONG_ANSWER_WEIGHT
        mistakes[topic] = max(0, min(_MOST_WEIGHT, weight))
        self.desk.store.set_local(self._trainee_key("mistakes"), mistakes)
