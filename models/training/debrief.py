"""A run's training record."""

from datetime import datetime
from typing import TYPE_CHECKING

from models.common.due import Harm
from models.common.words import count, duration
from models.documents.document import Bullets, Document, Fields, Section
from models.overview.due import due_list

if TYPE_CHECKING:
    from models.training.run import Result, Run


def _deadline_outcome(deadline: datetime, met: datetime | None, now: datetime) -> str:
    if not met:
        return "no right answer was given by then" if deadline < now else "not yet reached"
    if met <= deadline:
        return "met"
    minutes_late = (met - deadline).total_seconds() / 60
    return f"missed by {duration(minutes_late)}"


def _summary_section(run: "Run") -> Section:
    scored, total = run.score
    score = f"{scored} of {total}"
    to_discuss = sum(result.mark.verdict == "to discuss" for result in run.results())
    if to_discuss:
        score += f", with {count(to_discuss, 'variation')} to discuss"
    facts = [
        ("Trainee", run.desk.who),
        ("Score", score),
        ("For", run.scenario.audience),
        ("Invented", run.scenario.invented),
    ]
    if run.scenario.real:
        facts.append(("Real", run.scenario.real))
    return Section("", [Fields(facts)])


def _task_section(run: "Run", result: "Result") -> Section:
    facts = [
        ("Task", result.task.text),
        ("You did", result.mark.did),
        ("Expected", result.mark.indicated),
        ("Clause", result.mark.source),
    ]
    if result.mark.lesson:
        facts.append(("Why", "\n".join(line.strip() for line in result.mark.lesson)))
    if result.deadline:
        outcome = _deadline_outcome(result.deadline, result.met, run.desk.clock.now())
        facts.append(("Deadline", f"{run.desk.clock.stamp(result.deadline)}, {outcome}"))
    if result.mark.passed and result.rests_on is not None:
        why = (
            f"It carries on from task {result.rests_on + 1}. With that right, it would have earned its mark."
        )
        facts.append(("No mark", why))
    if hints_taken := run.state.hints.get(result.number):
        facts.append(("Hints", str(hints_taken)))
    verdict: str = result.mark.verdict
    if verdict == "not done":
        verdict = "wrong" if result.mark.is_mistaken else "not completed"
    title = f"Task {result.number + 1}: {verdict}"
    if result.mark.passed and result.rests_on is not None:
        title += f", but no mark, because it depends on task {result.rests_on + 1}, which was not right"
    elif result.mark.passed and result.late:
        title += ", but late"
    elif result.mark.passed and not result.scores:
        title += ", with no mark"
    return Section(title, [Fields(facts)])


def _left_open_section(run: "Run") -> list[Section]:
    """What a real team would still be at risk from. The tasks do not ask for all of it."""
    urgent = [item.text for item in due_list(run.desk) if not item.done and item.harm >= Harm.TEAM_AT_RISK]
    return [Section("Still due at the end, and not scored", [Bullets(urgent)])] if urgent else []


def training_record(run: "Run") -> Document:
    tasks = [_task_section(run, result) for result in run.results()]
    return Document(
        "Training record", run.scenario.title, [_summary_section(run), *tasks, *_left_open_section(run)]
    )
