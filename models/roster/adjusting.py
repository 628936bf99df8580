"""Changing one decided team as the day goes on. Each change is noted, and needs confirming again (7.5)."""

from collections.abc import Container, Mapping, Sequence
from datetime import datetime

from models.common.words import count, duration, listed
from models.desk import Desk
from models.errors import InputError, located
from models.readiness.decisions import Imt, ReadinessDecision, add_note
from models.readiness.doctrine import Doctrine
from models.readiness.outages import Outage, outages
from models.roster.driving import describe_long_drives
from models.roster.overtime import Tired, newly_tired, set_limits_aside
from models.roster.placement import moved_to, next_shift_for
from models.roster.roster import Roster, load_roster
from models.roster.seats import TOO_FAR, Seat, Seating, seats_of
from models.roster.vacating import keep_time_worked, release_needless_cover

MOST_OF_A_ROLE = 4


def _forget_who_waits_near(desk: Desk, team: Imt) -> None:
    """To wait near one ICC is not to wait near the next."""
    for seating in desk.store.find(Seating, imt_id=team.id):
        if TOO_FAR in seating.excused:
            desk.store.save(
                seating.replace(excused=tuple(kind for kind in seating.excused if kind != TOO_FAR))
            )


def adjust(desk: Desk, changed: Imt, what: str, by: str, why: str, at: datetime | None = None) -> str:
    """Store `changed`, which is a stored team with some fields changed. Seats that it no longer has are emptied."""
    store = desk.store
    at = at or desk.clock.now()
    with store.change(f"{changed.name}: {what}") as change, located():
        roster = load_roster(desk, changed.day, with_candidates=False)
        old = next((team for team in roster.teams if team.id == changed.id), None)
        store.save(changed)
        assert old
        kept = {seat.id for seat in seats_of(roster.pool.doctrine, changed)}
        lost = [seat for seat in roster.seats_in(old) if seat.id not in kept and seat.id in roster.seatings]
        keep_time_worked(desk, roster, lost, at)
        store.remove(*(roster.seatings[seat.id] for seat in lost))
        release_needless_cover(desk, roster, changed)
        if changed.icc != old.icc:
            _forget_who_waits_near(desk, changed)
        for decision in store.find(ReadinessDecision, id=changed.decision_id):
            store.save(decision.replace(edition=decision.edition + 1, confirmed_with="", confirmed_at=None))
        sentences = [change.summary]
        if by:
            sentences.append(f"Authorised by {by}")
        if why:
            sentences.append(why)
        add_note(desk, changed.day, changed.region, ". ".join(sentences), at)
        if changed.day != desk.clock.today():
            change.summary += f", for {desk.clock.day(changed.day)}"
    return change.summary


def _with_place_and_hours(team: Imt, icc: str, start: datetime, finish: datetime) -> Imt:
    with located():
        return moved_to(team, icc).replace(start=start, finish=finish)


def move(desk: Desk, team: Imt, icc: str, start: datetime, finish: datetime, by: str, why: str = "") -> str:
    """Change a team's ICC, its hours, or both."""
    moved = _with_place_and_hours(team, icc, start, finish)
    changes = []
    if icc != team.icc:
        changes.append(f"moved from {team.icc} to {icc}")
    if (start, finish) != (team.start, team.finish):
        changes.append(f"hours changed from {team.hours(desk.clock)} to {moved.hours(desk.clock)}")
    if not changes:
        raise InputError("Nothing here has been changed", "Change the ICC or the hours, or press Esc.")
    return adjust(desk, moved, listed(changes), by, why)


def shifts_following(roster: Roster, team: Imt) -> list[Imt]:
    """The later shifts that are to take over from a team at its ICC."""
    return [
        each
        for each in roster.teams_of(team.region)
        if each.next_shift and not each.ended_at and each.icc == team.icc and each.start > team.start
    ]


def move_with_shifts(
    desk: Desk,
    team: Imt,
    following: Sequence[Imt],
    icc: str,
    start: datetime,
    finish: datetime,
    by: str,
    why: str = "",
    reason: str = "",
) -> str:
    """Move a team, and take the shifts that follow it to its new ICC. They keep their own hours.

    A `reason` sets aside the fatigue limits that the team's new hours break.
    """
    with desk.store.change("") as change:
        roster = load_roster(desk, team.day, with_candidates=False)
        tired = tired_by_moving(roster, team, icc, start, finish)
        summary = move(desk, team, icc, start, finish, by, why)
        if tired and reason:
            set_aside = set_limits_aside(desk, roster, tired, reason)
            add_note(desk, team.day, team.region, f"{team.name}: {set_aside}")
        for shift in following if icc != team.icc else ():
            move(desk, shift, icc, shift.start, shift.finish, by, why)
            summary += f". {shift.title(desk.clock)} moves with it"
        change.summary = summary
    return summary


def stepped_up(team: Imt) -> Imt:
    """The team as a Full team. Its rules apply to all 22 seats, so nothing stays waived or left out."""
    if team.composition == "full":
        raise InputError(f"{team.name} is already Full")
    more = {role: number for role, number in team.seat_counts.items() if number > 1}
    return team.replace(composition="full", aircraft_waived=False, seat_counts=more)


def add_next_shift(desk: Desk, team: Imt, by: str, finish: datetime | None = None) -> str:
    """Add a team to follow this one at its ICC, with empty seats. The decision then needs confirming again."""
    store = desk.store
    clock = desk.clock
    with store.change("") as change, located():
        following = next_shift_for(desk, team, store.find(Imt, day=team.day, region=team.region))
        (decision,) = store.find(ReadinessDecision, id=team.decision_id)
        edition = decision.edition + 1
        following = following.replace(finish=finish or following.finish, edition=edition)
        teams = tuple(sorted((*decision.teams, following.id)))
        store.save(decision.replace(teams=teams, edition=edition, confirmed_with="", confirmed_at=None))
        store.save(following)
        change.summary = f"Added {following.title(clock)} to follow {team.name}, {following.hours(clock)}"
        add_note(desk, team.day, team.region, f"{change.summary}. Authorised by {by}")
    return change.summary


def as_if(roster: Roster, changed: Imt) -> Roster:
    """The roster as it would be with one team changed, for a preview."""
    teams = [changed if team.id == changed.id else team for team in roster.teams]
    seatings = roster.stored.values()
    return Roster(roster.pool, roster.diary, roster.day, teams, seatings, roster.priorities, roster.calls)


def tired_by_moving(roster: Roster, team: Imt, icc: str, start: datetime, finish: datetime) -> Tired:
    return newly_tired(roster, _with_place_and_hours(team, icc, start, finish))


def lost_by_moving(
    roster: Roster, team: Imt, icc: str, start: datetime, finish: datetime, ignoring: Container[str] = ()
) -> list[str]:
    """Say who could no longer fill their role at another ICC or in other hours. Like causes share a sentence.

    `ignoring` names the kinds of cause that are to be set aside.
    """
    moved = _with_place_and_hours(team, icc, start, finish)
    after = as_if(roster, moved)
    filled = {seat.id for seat in roster.seats_in(team) if roster.is_filled(seat)}
    titles: dict[str, list[str]] = {}
    causes: dict[str, list[str]] = {}
    for seat in after.seats_in(moved):
        problems = {kind: cause for kind, cause in after.problems(seat).items() if kind not in ignoring}
        if seat.id in filled and problems:
            kind, cause = next(iter(problems.items()))
            person = after.person(seat)
            titles.setdefault(kind, []).append(f"{seat.title} ({person.name})" if person else seat.title)
            causes.setdefault(kind, []).append(cause)
    sentences = []
    for kind, lost in titles.items():
        whose = f". {lost[0]}" if len(set(causes[kind])) > 1 else ""
        sentences.append(f"It loses {listed(lost, most=2)}{whose}: {causes[kind][0]}.")
    for seat in after.seats_in(moved):
        if (leaves := after.leaves_early(seat)) and (person := after.person(seat)):
            sentences.append(
                f"{person.name} ({seat.title}) can stay only until {roster.diary.clock.time(leaves)}."
            )
    return sentences


def long_drives_after_moving(roster: Roster, team: Imt, icc: str) -> str:
    moved = _with_place_and_hours(team, icc, team.start, team.finish)
    after = as_if(roster, moved)
    return describe_long_drives(after, after.seats_in(moved))


def late_after_moving(roster: Roster, team: Imt, icc: str, start: datetime, now: datetime) -> str:
    """Say who could not drive from home to the ICC by the start, or how long a team at work is on the road."""
    if (icc, start) == (team.icc, team.start):
        return ""
    is_at_work = team.posture == "positioned" and max(start, team.on_duty_from) <= now < team.until
    if is_at_work and (drive := roster.pool.travel.minutes(team.icc, icc)):
        return f"The drive from {team.icc} is about {duration(drive)}, and its roles are empty meanwhile."
    minutes_left = max(0.0, (start - now).total_seconds() / 60)
    drives = {}
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        is_due_at_start = roster.is_filled(seat) and not roster.late_start(seat)
        if person and is_due_at_start and not roster.seatings[seat.id].remote:
            drives[person.name] = roster.pool.travel.minutes(person.home, icc) or 0
    late = sorted((name for name in drives if drives[name] > minutes_left), key=lambda name: -drives[name])
    if not late or start < now:
        return ""
    return f"{listed(late, most=2)} cannot reach {icc} by the start: it is up to {duration(drives[late[0]])} from home."


def scale_downs(team: Imt, at: datetime) -> dict[str, Imt]:
    """The steps open to a team, gentlest first (8.2)."""
    steps = {}
    if team.composition != "core" and not team.active_at:
        steps["Down to Core"] = team.replace(composition="core", seat_counts={})
    if team.composition != "core-to-full" and team.posture == "positioned" and not team.active_at:
        steps["Down to Formed"] = team.replace(posture="formed", called_at=None)
    elif team.called_at:
        steps["Back on call"] = team.replace(called_at=None)
    return steps | {"Deactivated": team.replace(ended_at=at)}


def out_of_reach(roster: Roster, changed: Imt) -> list[Seat]:
    """The filled seats whose people live too far away to be on call, if a team were changed so."""
    after = as_if(roster, changed)
    filled = {seat.id for seat in roster.seats_in(changed) if roster.is_filled(seat)}
    return [seat for seat in after.seats_in(changed) if seat.id in filled and TOO_FAR in after.problems(seat)]


def _note_who_waits_near(desk: Desk, changed: Imt) -> None:
    roster = load_roster(desk, changed.day, with_candidates=False)
    reason = f"They wait within {roster.pool.doctrine.rules.reach.minutes} min of {changed.icc}"
    set_limits_aside(desk, roster, {seat: {TOO_FAR: ""} for seat in out_of_reach(roster, changed)}, reason)


def scale_down(
    desk: Desk, team: Imt, step: str, by: str, why: str, consulted: str, at: datetime, wait_near: bool = False
) -> str:
    """With `wait_near`, those who live too far away to be on call keep their roles, as they stay near the ICC."""
    with desk.store.change("") as change:
        if wait_near:
            _note_who_waits_near(desk, scale_downs(team, at)[step])
        reasons = f"Consulted: {consulted or 'nobody recorded'}"
        if why.rstrip("."):
            reasons = f"{why.rstrip('.')}. {reasons}"
        what = step[0].lower() + step[1:]
        if step == "Back on call" and team.on_duty_from < team.start:  # the early hours still count
            roster = load_roster(desk, team.day, with_candidates=False)
            keep_time_worked(desk, roster, roster.seats_in(team), min(at, team.start))
        change.summary = adjust(desk, scale_downs(team, at)[step], what, by, reasons, at)
        if step in ("Down to Formed", "Back on call"):
            seatings = desk.store.find(Seating, imt_id=team.id)
            desk.store.save(*(seating.replace(arrived_at=None) for seating in seatings))
    return change.summary


def varied(doctrine: Doctrine, team: Imt, counts: Mapping[str, int]) -> Imt:
    usual = doctrine.seats.of(team.composition)
    if counts.get(doctrine.seats.controller.role, 1) != 1:
        raise InputError("A team has exactly one Incident Controller")
    return team.replace(
        seat_counts={role: number for role, number in counts.items() if number != int(role in usual)}
    )


def describe_seats(doctrine: Doctrine, team: Imt) -> str:
    """Say how a team's seats differ from its composition's. It is empty where they do not."""
    titles = {
        role: doctrine.seats.roles[role].title for role in team.seat_counts if role in doctrine.seats.roles
    }
    return listed(f"{team.seat_counts[role] or 'no'} {title}" for role, title in titles.items())


def teams_at(desk: Desk, icc: str) -> list[Imt]:
    """The teams at an ICC that have yet to finish."""
    return desk.store.find(Imt, Imt.table().c.finish > desk.clock.now(), icc=icc, ended_at=None, active_at="")


def close_centre(desk: Desk, outage: Outage, move_teams: bool) -> str:
    """Mark an ICC unserviceable. A team that is moved keeps its footprint, and covers it from the other ICC."""
    with desk.store.change(f"Marked {outage.icc} ICC unserviceable") as change:
        closed = outages(desk)
        if outage.icc in closed:
            raise InputError("It is already marked", field="icc")
        if outage.alternative in (outage.icc, *closed):
            raise InputError(f"{outage.alternative} is unserviceable", "Choose another.", field="alternative")
        desk.store.save(outage)
        moved = teams_at(desk, outage.icc) if move_teams else []
        for team in moved:
            what = f"moved from {outage.icc} to {outage.alternative}"
            adjust(
                desk,
                team.replace(icc=outage.alternative),
                what,
                "",
                f"Unserviceable: {outage.why}",
                outage.since,
            )
        if moved:
            change.summary += f", and moved {count(len(moved), 'team')} to {outage.alternative}"
    return change.summary
