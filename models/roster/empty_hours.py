"""The hours of a shift in which none of a role's holders is there."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from models.calls.comparing import Knowledge
from models.people.availability import must_leave_at
from models.readiness.decisions import Imt
from models.roster.driving import late_arrival, likely_late_arrival
from models.roster.fatigue import Spell
from models.roster.holders import Holder
from models.roster.instructions import centre_of, is_called_in
from models.roster.roster import Roster, due_in
from models.roster.seats import Seat
from models.roster.turns import holders_of
from models.roster.whereabouts import first_arrival, whereabouts


class Gap(NamedTuple):
    start: datetime
    end: datetime
    awaited: Holder | None
    """Whose arrival ends it. With nobody, it lasts until the shift's finish."""
    is_untold: bool = False
    """Their start has passed and they have not heard of it, so the gap ends only when they are rung."""


def _is_untold(roster: Roster, seat: Seat, holder: Holder) -> bool:
    """Whether someone should be in a role by now, and has not been told so."""
    now = roster.diary.clock.now()
    if holder.has_confirmed or seat.team.ended_at or seat.team.region not in roster.regions_rung:
        return False
    due = due_in(roster, seat.team) if is_called_in(seat) else None
    if due and due < now < holder.hours.finish and holder.instruction.start <= now:
        return not roster.knowledge_of(holder.person).knows_of_call_in
    is_their_turn = holder.instruction.start <= now < holder.hours.finish
    return is_their_turn and not roster.knowledge_of(holder.person).expects(holder.instruction, now)


def _spells_of_others(roster: Roster, seat: Seat, holder: Holder | None) -> Iterator[Spell]:
    """The hours on record of anyone else who was asked to take a role, and has since left it."""
    for call in roster.calls:
        is_for_role = any(
            (each.team_id, each.role) == (seat.team.id, seat.role) for each in call.instructions
        )
        if is_for_role and not (holder and call.person_id == holder.person.id):
            yield from (each for each in roster.diary.spells.get(call.person_id, ()) if not each.seat_id)


def _was_held_by_another(roster: Roster, seat: Seat, holder: Holder) -> bool:
    start = seat.team.on_duty_from
    return any(each.start <= start < each.end for each in _spells_of_others(roster, seat, holder))


def _fell_vacant_at(roster: Roster, seat: Seat, newcomer: Holder) -> datetime:
    """When a role was last held, before someone was sent for during its shift. Only the calls can tell."""
    joined = newcomer.instruction.start
    if seat.team.region not in roster.regions_rung:
        return joined
    ends = (
        min(each.end, joined) for each in _spells_of_others(roster, seat, newcomer) if each.start < joined
    )
    return max([seat.team.on_duty_from, *ends])


def last_held_until(roster: Roster, seat: Seat) -> datetime | None:
    """When a vacant role's last holder left, if that was during its shift. A role with several seats cannot tell."""
    team = seat.team
    if sum(each.role == seat.role for each in roster.seats_in(team)) > 1:
        return None
    # Hours that are only presumed run on with the clock, and so say nothing of when the role fell empty.
    ends = (
        each.end for each in _spells_of_others(roster, seat, None) if not each.away and not each.is_presumed
    )
    return max((end for end in ends if team.on_duty_from < end < team.finish), default=None)


def _known_from(roster: Roster, seat: Seat, holders: Sequence[Holder]) -> datetime:
    """The shift's start, or when its first person was sent for, if the role was held until then."""
    leading = next((each for each in holders if each.part != "acting"), None)
    start = seat.team.on_duty_from
    if leading and roster.joined_at(seat):
        return _fell_vacant_at(roster, seat, leading)
    if holders and holders[0].part == "acting" and _was_held_by_another(roster, seat, holders[0]):
        return holders[0].instruction.start
    if (
        not leading
        or not leading.is_estimated_late
        or not leading.heard_at
        or leading.instruction.start != start
        or leading.late_start
    ):
        return start
    is_replacement = roster.seatings[seat.id].stand_in or _was_held_by_another(roster, seat, leading)
    was_at_work = whereabouts(roster, leading.person, leading.heard_at).icc
    was_at_its_icc = was_at_work and not _moved_before_start(roster, seat)
    return max(start, leading.heard_at) if is_replacement or was_at_its_icc else start


def _moved_before_start(roster: Roster, seat: Seat) -> bool:
    """Whether a team had its present place by its start. Whoever went to the old one was never with it."""
    team = seat.team
    early = (call for call in roster.calls if call.at <= team.on_duty_from)
    given = {centre_of(each) for call in early for each in call.instructions if each.team_id == team.id}
    return team.icc in given and len(given - {""}) > 1


def _began_before_move(roster: Roster, holder: Holder) -> datetime | None:
    """When someone who started after their team began work, if they were then sent on to another ICC."""
    heard_at = holder.heard_at
    if not heard_at or not holder.is_estimated_late:
        return None
    began = holder.late_start or first_arrival(roster, holder.person, holder.instruction)
    return began if began and began < heard_at else None


def _gaps(roster: Roster, seat: Seat, rostered: Sequence[Holder]) -> Iterator[Gap]:
    holders = [each for each in rostered if not each.obstacle]
    held_until = _known_from(roster, seat, holders)
    untold = [each for each in holders if _is_untold(roster, seat, each)]

    def gap_until(end: datetime, awaited: Holder | None) -> Gap:
        for holder in untold:
            if held_until < holder.hours.finish and holder.hours.on_duty_from < end:
                return Gap(held_until, end, holder, is_untold=True)
        return Gap(held_until, end, awaited)

    for holder in sorted(holders, key=lambda each: each.there_from):
        comes_too_late = holder.there_from >= holder.hours.finish and holder.part != "occupant"
        never_came = holder.missed_turn(roster.diary.clock.now())
        if holder in untold or comes_too_late or never_came:
            continue
        starts_after_team = holder.hours.on_duty_from > seat.team.on_duty_from
        if starts_after_team and holder.heard_at and (began := _began_before_move(roster, holder)):
            if held_until < began and began > holder.instruction.start:
                yield gap_until(began, replace(holder, arrives=None if holder.late_start else began))
            held_until = max(held_until, holder.heard_at)
        if held_until < (there_from := min(holder.there_from, seat.team.finish)):
            yield gap_until(there_from, holder)
        held_until = max(held_until, holder.hours.finish)
    if held_until < seat.team.finish:
        yield gap_until(seat.team.finish, None)


def gaps_to_come(roster: Roster, seat: Seat) -> list[Gap]:
    """Each spell with nobody in a role that has yet to finish, earliest first."""
    now = roster.diary.clock.now()
    return [gap for gap in _gaps(roster, seat, holders_of(roster, seat)) if now < gap.end]


def is_waiting_to_be_told(roster: Roster, seat: Seat) -> bool:
    return any(gap.is_untold for gap in gaps_to_come(roster, seat))


def _describe(roster: Roster, seat: Seat, gaps: Iterable[Gap]) -> str:
    time = roster.diary.clock.time
    spells = []
    for start, end, awaited, is_untold in gaps:
        until = f"about {time(end)}" if awaited and awaited.is_estimated_late else time(end)
        if not awaited:
            spells.append(f"from {time(start)}")
        elif is_untold:
            spells.append(f"until {awaited.person.name} is told")
        elif start == seat.team.on_duty_from:
            spells.append(f"until {until}")
        else:
            spells.append(f"from {time(start)} to {until}")
    return " and ".join(spells)


def gap_starts(hours: str) -> set[str]:
    """The time at which each gap in a description begins. It is "" for one that begins with the shift."""
    spells = (spell.split() for spell in hours.split(" and ") if spell)
    return {words[1] if words[0] == "from" else "" for words in spells}


def hours_before_arrival(roster: Roster, seat: Seat) -> str:
    """The hours in which a role waits for someone, as 'until 10:00'. It is empty if none is to come."""
    return _describe(roster, seat, (gap for gap in gaps_to_come(roster, seat) if gap.awaited))


def _with_drive_as_estimated(roster: Roster, seat: Seat, holder: Holder) -> Holder:
    """A holder with the arrival that was expected when they were rung, even though that time has passed."""
    if not holder.heard_at:
        return holder
    if holder.part == "first":
        drive = late_arrival(roster, seat, holder.person, holder.instruction, holder.heard_at)
        return replace(holder, arrives=drive) if drive and drive < holder.hours.finish else holder
    if holder.part == "acting":
        return replace(holder, arrives=holder.arrives or holder.expected)
    if roster.joined_at(seat) and (arrived_at := roster.seatings[seat.id].arrived_at):
        return replace(holder, arrives=arrived_at)
    if _was_put_on_call_late(roster, seat, holder, holder.heard_at):
        return replace(holder, arrives=holder.heard_at)
    return replace(holder, arrives=likely_late_arrival(roster, seat, holder.heard_at))


def _was_put_on_call_late(roster: Roster, seat: Seat, holder: Holder, heard_at: datetime) -> bool:
    """Whether someone with no drive to make heard only after their start that they were on call at all."""
    start = holder.instruction.start
    if seat.posture == "positioned" or seat.team.called_at or roster.joined_at(seat) or heard_at <= start:
        return False
    was_rung_in_time = any(call.at < start for call in roster.calls)  # else the calls may be written up late
    before = Knowledge(call for call in roster.knowledge_of(holder.person).calls if call.at < heard_at)
    return was_rung_in_time and not any(call.instructions for call in before.heard)


def hours_gone_empty(roster: Roster, seat: Seat) -> str:
    """The hours, now past, in which a role waited for someone who was late, by their word or after their drive."""
    now = roster.diary.clock.now()
    if min(now, seat.team.until) <= seat.team.on_duty_from:
        return ""
    holders = [_with_drive_as_estimated(roster, seat, each) for each in holders_of(roster, seat)]
    passed = (
        gap
        for gap in _gaps(roster, seat, holders)
        if gap.end <= now and gap.awaited and (gap.awaited.late_start or gap.awaited.is_estimated_late)
    )
    return _describe(roster, seat, passed)


def _hours_until_deactivated(roster: Roster, seat: Seat) -> str:
    """From when a role was empty, if its occupant left before its team was deactivated."""
    person = roster.person(seat)
    ended = seat.team.ended_at
    if not person or not ended or "unavailable" in roster.seatings[seat.id].excused:
        return ""
    clock = roster.diary.clock
    start = roster.hours_of_occupant(seat).on_duty_from
    left = must_leave_at(roster.diary.spans.get(person.id, ()), start, ended, clock)
    return f"from {clock.time(left)} to {clock.time(ended)}" if left and start < left < ended else ""


def gaps_gone(roster: Roster, team: Imt) -> dict[Seat, str]:
    """A team's required seats that waited for someone in hours that have passed, with those hours."""
    required = (seat for seat in roster.seats_in(team) if seat.required)
    spells = {
        seat: (hours_gone_empty(roster, seat), _hours_until_deactivated(roster, seat)) for seat in required
    }
    return {seat: " and ".join(filter(None, hours)) for seat, hours in spells.items() if any(hours)}


def earlier_gaps(roster: Roster, region: str) -> dict[Seat, str]:
    """The same for all of a region's teams."""
    teams = roster.teams_of(region)
    return {seat: hours for team in teams for seat, hours in gaps_gone(roster, team).items()}


def gaps_in(roster: Roster, seats: Iterable[Seat]) -> dict[Seat, str]:
    """The required seats that are filled, but have nobody for some of the hours to come, with those hours."""
    filled = (seat for seat in seats if seat.required and roster.is_filled(seat))
    return {seat: _describe(roster, seat, gaps) for seat in filled if (gaps := gaps_to_come(roster, seat))}


def part_shift_gaps(roster: Roster, region: str | None = None) -> dict[Seat, str]:
    """The same for a region, or for the state."""
    return gaps_in(roster, roster.seats(region))
