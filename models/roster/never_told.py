"""The roles of a finished shift whose people were never recorded as told of them."""

from collections.abc import Iterator
from datetime import datetime

from models.calls.comparing import Knowledge
from models.common.words import listed
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.calls import awaited
from models.roster.empty_hours import hours_gone_empty, is_waiting_to_be_told
from models.roster.instructions import is_called_in
from models.roster.roster import Roster
from models.roster.seats import Seat


def never_told(roster: Roster, seat: Seat) -> Person | None:
    """The occupant of a finished shift's role, if they were never recorded as told of that role and place."""
    person = roster.person(seat)
    team = seat.team
    if not person or roster.diary.clock.now() < team.until or team.region not in roster.regions_rung:
        return None
    if not roster.is_filled(seat) or roster.seatings[seat.id].contact == "confirmed":
        return None
    instruction = roster.instruction(seat)
    arrivals = (call for call in roster.knowledge_of(person).calls if call.outcome == "arrived")
    if any(
        (each.role, each.place) == (seat.role, instruction.place)
        for call in arrivals
        for each in call.instructions
    ):
        return None
    believed = roster.knowledge_of(person).before_stand_down()
    knows_to_attend = believed.knows_of_call_in or not is_called_in(seat)
    return None if knows_to_attend and believed.expects(instruction, instruction.start) else person


def _never_told_back_on(roster: Roster, seat: Seat) -> Person | None:
    """The occupant of a finished shift's role, if the last that they heard was to stand down from it."""
    person = roster.person(seat)
    if not person or seat.team.ended_at or roster.diary.clock.now() < seat.team.until:
        return None
    is_off = roster.knowledge_of(person).was_stood_down_from([roster.instruction(seat)])
    return person if is_off and roster.is_filled(seat) and not never_told(roster, seat) else None


def _with_place_believed(roster: Roster, seat: Seat, person: Person) -> str:
    """A person's name, and any other place at which they expected to work a seat's shift."""
    told = (each for call in roster.knowledge_of(person).heard for each in call.instructions)
    places = {each.place for each in told if each.team_id == seat.team.id} - {roster.instruction(seat).place}
    return f"{person.name}, who was told {listed(sorted(places), 'or')}" if places else person.name


def never_told_to_stay(roster: Roster, seat: Seat) -> datetime | None:
    """The last finish that a finished shift's occupant heard of, if they were never told of the later one."""
    person = roster.person(seat)
    if not person or roster.diary.clock.now() < seat.team.until:
        return None
    heard = (each for call in roster.knowledge_of(person).heard for each in call.instructions)
    told = max((each.finish for each in heard if each.team_id == seat.team.id), default=None)
    return told if told and told < (roster.left_early_at(seat) or seat.team.until) else None


def told_of_start_too_late(roster: Roster, seat: Seat) -> datetime | None:
    """Until when a role was empty, if its occupant still expected a later start when its shift began."""
    person = roster.person(seat)
    team = seat.team
    if not person or team.on_duty_from != team.start or roster.takes_over_at(seat):
        return None
    if is_waiting_to_be_told(roster, seat) or never_told(roster, seat):  # it was empty for longer than that
        return None
    calls = [call for call in roster.knowledge_of(person).calls if call.outcome != "no-answer"]
    before = Knowledge(call for call in calls if call.at <= team.start).heard
    starts = [each.start for call in before for each in call.instructions if each.team_id == team.id]
    if not starts or min(starts) <= team.start:
        return None
    until = min([*starts, *(call.at for call in calls if call.at > team.start)])
    return until if until <= roster.diary.clock.now() and not hours_gone_empty(roster, seat) else None


def _still_expected_to_work(roster: Roster, seat: Seat) -> Person | None:
    """The occupant of a finished shift's role, if they could not fill it, and were never told so."""
    person = roster.person(seat)
    problems = roster.problems(seat)
    if not person or not problems or problems.keys() & {"declined", "unavailable"}:
        return None
    is_over = seat.team.until <= roster.diary.clock.now()
    return person if is_over and roster.seatings[seat.id].contact == "confirmed" else None


def _never_arrived(roster: Roster, team: Imt) -> list[str]:
    """The roles and names of those whom a finished call-in still awaited. A site need not record arrivals."""
    has_arrivals = any(each.arrived_at for each in roster.seatings.values() if each.imt_id == team.id)
    if not team.called_at or roster.diary.clock.now() < team.until or not has_arrivals:
        return []
    filled = (seat for seat in awaited(roster, team) if roster.is_filled(seat))
    return [f"{seat.title} ({person.name})" for seat in filled if (person := roster.person(seat))]


def describe_never_told(roster: Roster, team: Imt) -> Iterator[str]:
    """Name the required roles that may have been empty, for the whole shift or once it was made longer."""
    required = [seat for seat in roster.seats_in(team) if seat.required]
    if absent := _never_arrived(roster, team):
        yield f"called in, but NEVER RECORDED AS ARRIVED: {'; '.join(absent)}"
    untold = [
        f"{seat.title} ({_with_place_believed(roster, seat, person)})"
        for seat in required
        if (person := never_told(roster, seat))
    ]
    if untold:
        of_what = " of the call-in" if team.called_at else ""
        yield f"required roles, rostered but never recorded as told{of_what}: {'; '.join(untold)}"
    if off := [
        f"{seat.title} ({person.name})" for seat in required if (person := _never_told_back_on(roster, seat))
    ]:
        yield f"required roles, stood down and never told that they were back on: {'; '.join(off)}"
    finishes = {
        f"{seat.title} ({person.name})": told
        for seat in required
        if (person := roster.person(seat)) and (told := never_told_to_stay(roster, seat))
    }
    if finishes:
        time = roster.diary.clock.time(min(finishes.values()))
        roles = "; ".join(finishes)
        yield f"required roles, last told that they finish at {time}, and never told to stay longer: {roles}"
    for seat in required:
        if (person := roster.person(seat)) and (until := told_of_start_too_late(roster, seat)):
            time = roster.diary.clock.time(until)
            yield f"no {seat.title} until {time}, as {person.name} was not told of the earlier start"
    if unfit := [
        person.name for seat in roster.seats_in(team) if (person := _still_expected_to_work(roster, seat))
    ]:
        yield f"could not fill their role, but had confirmed and may have worked it: {'; '.join(unfit)}"
