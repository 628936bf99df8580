"""How far a day's return has got: its deadline, its steps, and whether the state knows of a shortfall."""

from datetime import date, datetime, timedelta

from models.common.clock import Moment
from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError
from models.intake.text import Name
from models.logbook.checklists import Checklist, Facts, Tick, load_changing_checklist
from models.readiness.decisions import DayNote, ReadinessDecision, add_note
from models.readiness.doctrine import STATE, load_doctrine
from models.readiness.outlook import Outlook
from models.returns import facts
from models.roster.empty_hours import earlier_gaps, gap_starts
from models.roster.roster import load_roster
from models.roster.seats import Seat
from models.roster.shortfall import Shortfall, shortfall_of
from models.store.past import revisions
from models.store.record import Record, natural_id

_WHOLE_SHIFT = "vacant"


class MovedDeadline(Record):
    """The State Response Controller's other time for a day's returns (7.2)."""

    table_name = "deadline"

    day: date
    at: Moment
    moved_by: Name

    merge_as_whole = True

    def logged_under(self) -> str:
        return ""


def moved_deadline(desk: Desk, day: date) -> MovedDeadline | None:
    return desk.store.get(MovedDeadline, natural_id("deadline", day))


def return_due(desk: Desk, day: date) -> datetime:
    moved = moved_deadline(desk, day)
    if moved:
        return moved.at
    return desk.clock.at(day - timedelta(1), load_doctrine(desk.library).rules.regional_return.at)


def summary_due(desk: Desk, day: date) -> datetime:
    return desk.clock.at(day - timedelta(1), load_doctrine(desk.library).rules.state_summary.at)


def move_deadline(desk: Desk, day: date, old: MovedDeadline | None, at: datetime, moved_by: str) -> str:
    if desk.clock.local(at).date() > day:
        raise InputError("That is after the day that the return is for", field="at")
    with desk.store.change(f"Moved the return for {desk.clock.day(day)} to {desk.clock.stamp(at)}") as change:
        desk.store.save(
            MovedDeadline(id=natural_id("deadline", day), day=day, at=at, moved_by=moved_by).as_revision_of(
                old
            )
        )
    return change.summary


def _last_edition(desk: Desk, decision: ReadinessDecision) -> int:
    """A decision's edition, or a later one that was undone after it had been sent."""
    subject = Tick.table().c.subject
    ticked = desk.store.values(Tick, ("subject",), subject.between(f"{decision.id} 0", f"{decision.id} :"))
    numbers = [text.rpartition(" ")[2] for (text,) in ticked]
    return max([decision.edition, *(int(number) for number in numbers if number.isdecimal())])


def return_steps(desk: Desk, decision: ReadinessDecision) -> Checklist:
    """The steps that follow a decision. Each is due again once what it passed on has changed.

    The record system holds the people too. Those who are told of the arrangements hear only of the level and teams.
    """
    steps = load_doctrine(desk.library).rules.return_steps
    if decision.region == STATE:  # the state's own teams have only to be entered
        steps = {"entered": steps["entered"]}
    entered = steps["entered"]
    worded = entered.text.replace("{system}", desk.site.record_system)
    steps = steps | {"entered": entered.model_copy(update={"text": worded})}
    roster = load_roster(desk, decision.day, with_candidates=False)
    says = dict.fromkeys(steps, facts.arrangements(desk, roster, decision))
    says["entered"] = says["entered"] | facts.staffing(roster, decision.region)
    title = f"IMT return for {decision.region}, {desk.clock.day(decision.day)}"
    editions = [f"{decision.id} {edition}" for edition in range(1, _last_edition(desk, decision) + 1)]
    return load_changing_checklist(desk, editions, title, steps, says)


def was_entered_before(desk: Desk, decision: ReadinessDecision) -> bool:
    """Whether the return was entered, and has changed since."""
    return "entered" in return_steps(desk, decision).outdated


def earlier_confirmation(desk: Desk, decision: ReadinessDecision) -> datetime | None:
    """When the state last confirmed a decision that has changed since."""
    history = (each.record for each in reversed(revisions(desk.store, ReadinessDecision, [decision.id])))
    earlier = (each for each in history if each and each.edition < decision.edition)
    return next((each.confirmed_at for each in earlier if each.confirmed_at), None)


def summary_steps(desk: Desk, outlook: Outlook) -> Checklist:
    title = f"State summary for {desk.clock.day(outlook.day)}"
    steps = outlook.doctrine.rules.summary_steps
    roster = load_roster(desk, outlook.day, with_candidates=False)
    says = dict.fromkeys(steps, facts.state_facts(desk, outlook, roster))
    return load_changing_checklist(desk, [f"summary {outlook.day}"], title, steps, says)


def changes_since_sent(checklist: Checklist) -> list[str]:
    """What has changed since the first outdated step of a return or a summary was done."""
    key = first_outdated(checklist)
    return checklist.changes(key) if key else []


def since_when(checklist: Checklist) -> str:
    """Once a changed return's first step is done again, its changes are news only to those who have yet to hear."""
    is_sent_again = next(iter(checklist.steps)) in checklist.ticks
    return "since the regional teams were told" if is_sent_again else "since it was sent"


def first_outdated(checklist: Checklist) -> str:
    """The key of the first step that has to be done again. It is empty if none has."""
    return next((key for key in checklist.steps if key in checklist.outdated), "")


def notes_for(desk: Desk, day: date, region: str) -> list[DayNote]:
    return sorted(desk.store.find(DayNote, day=day, region=region), key=lambda note: (note.at, note.serial))


def state_knows(desk: Desk, day: date, region: str, short: int) -> bool:
    """Whether the state was last told of a shortfall at least this large."""
    told = [note.short for note in notes_for(desk, day, region) if note.short]
    return bool(told) and told[-1] >= short


def _was_told_of(hours: str, told: str) -> bool:
    """Whether the state heard of the start of each of a role's gaps. An end may differ, as it was an estimate."""
    if told == _WHOLE_SHIFT or told.endswith(" is told"):
        return True
    return gap_starts(hours) <= gap_starts(told)


def earlier_gaps_untold(desk: Desk, day: date, region: str) -> list[Seat]:
    """The required roles that were empty in hours that have passed, and that the state was never told of."""
    passed = earlier_gaps(load_roster(desk, day, with_candidates=False), region)
    told = roles_told_of(desk, day, region) if passed else {}
    return [seat for seat, hours in passed.items() if not _was_told_of(hours, told.get(seat.name, ""))]


def last_telling(desk: Desk, day: date, region: str) -> str:
    """Say when the state was last told of a region's shortfall."""
    told = desk.store.get(Tick, _telling_id(day, region))
    if not told:
        return "Told"
    if untold := listed((seat.title for seat in earlier_gaps_untold(desk, day, region)), most=1):
        return f"Told {desk.clock.stamp(told.at)}, but NOT of the earlier gap in {untold}"
    return f"Told, {desk.clock.stamp(told.at)}"


def roles_told_of(desk: Desk, day: date, region: str) -> Facts:
    """The roles that the state was last told were empty, by their names."""
    told = desk.store.get(Tick, _telling_id(day, region))
    return told.said if told else {}


def _roles_lacking(shortfall: Shortfall) -> Facts:
    vacant = {seat.name: _WHOLE_SHIFT for seat in shortfall.vacant}
    return vacant | {seat.name: hours for seat, hours in shortfall.in_part.items()}


def _telling_id(day: date, region: str) -> str:
    return natural_id("tick", f"shortfall {day}", region)


def state_knows_of(desk: Desk, shortfall: Shortfall, region: str) -> bool:
    """Whether the state has been told of each role in a shortfall. Release 0.1 kept only how many there were."""
    told = desk.store.get(Tick, _telling_id(shortfall.day, region))
    if not told:
        return not shortfall.in_part and state_knows(desk, shortfall.day, region, len(shortfall.vacant))
    lacking = _roles_lacking(shortfall)
    roster = load_roster(desk, shortfall.day, with_candidates=False)
    for seat in shortfall.vacant:
        if left := roster.left_early_at(seat):
            lacking[seat.name] = f"from {desk.clock.time(left)}"
    return all(
        told.said.get(role) == _WHOLE_SHIFT or hours in told.said.get(role, "")
        for role, hours in lacking.items()
    )


def tell_shortfall(desk: Desk, day: date, region: str, short: int, told: str, at: datetime) -> str:
    """Record that the state was told of `short` vacant roles, and of any that have nobody for some hours."""
    with desk.store.change("") as change:
        roster = load_roster(desk, day, with_candidates=False)
        shortfall = shortfall_of(roster, region)
        passed = {seat.name: hours for seat, hours in earlier_gaps(roster, region).items()}
        size = str(shortfall) if shortfall.in_part else count(short, "role")
        is_over = passed and not shortfall and not short
        what = f"{count(len(passed), 'role')} empty earlier" if is_over else f"a shortfall of {size}"
        add_note(desk, day, region, f"Told {told}, for the state, of {what}", at, short)
        earlier = desk.store.get(Tick, _telling_id(day, region))
        if short == len(shortfall.vacant):  # otherwise the roster has changed since the officer read it
            telling = Tick(
                id=_telling_id(day, region),
                subject=f"shortfall {day}",
                step=region,
                who=desk.who,
                at=at,
                said=passed | _roles_lacking(shortfall),
            )
            desk.store.save(telling.as_revision_of(earlier))
        state = f"short ({size})" if shortfall.in_part else f"{size} short"
        change.summary = f"Told {told} that {region} is {state}, {desk.clock.day(day)}"
        if is_over:
            change.summary = f"Told {told} that {region} had {what}, {desk.clock.day(day)}"
    return change.summary
