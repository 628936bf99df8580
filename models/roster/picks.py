"""Changing one seat by hand: a pick, a pin, and taking someone out."""

from collections.abc import Iterable
from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.errors import ConflictError, InputError
from models.people.person import Person
from models.readiness.decisions import Imt, add_note
from models.roster.candidates import Candidate, candidate
from models.roster.diary import SEATED, stays_until
from models.roster.fatigue import LIMITS
from models.roster.roster import Roster, load_roster
from models.roster.seats import LEAVES_EARLY, Duty, Seat, Seating
from models.roster.succession import hours_to_fill, to_be_relieved, would_join_at
from models.roster.vacating import keeping_who_acts, reseat, seating_after, seating_for, vacate


def as_it_stands(desk: Desk, seen: Roster, seat: Seat) -> tuple[Roster, Seat]:
    """Read the roster and a seat afresh, refusing if another desk has changed the seat since it was `seen`."""
    roster = load_roster(desk, seen.day)
    current = next((each for each in roster.seats() if each.id == seat.id), None)
    if seat.team.ended_at:
        raise InputError(f"{seat.team.name} has been deactivated")
    if current is None or roster.stored.get(seat.id) != seen.stored.get(seat.id):
        raise ConflictError("That role was changed at another desk", "Look at it again.")
    return roster, current


def _as_candidate_now(roster: Roster, seat: Seat, person: Person, shown: Candidate | None) -> Candidate:
    """The person as a candidate for the seat, refusing if that is no longer what the officer was shown."""
    fit = next((fit for fit in roster.pool.qualified(seat) if fit.person.id == person.id), None)
    if not fit or not shown:
        raise InputError(f"{person.name} is {roster.pool.objection(seat, person) or 'no longer qualified'}")
    found = candidate(roster, seat, fit)
    same_seats = [other.id for other in found.leaves] == [other.id for other in shown.leaves]
    if not same_seats or found.obstacles != shown.obstacles:
        raise ConflictError(f"Another desk has just changed {person.name}'s day: {found.why}", "Look again.")
    return found


def can_stay_until(roster: Roster, seat: Seat, person: Person) -> datetime | None:
    """Until when a person could hold a seat, if they must leave before its finish."""
    hours = hours_to_fill(roster, seat, person)
    return stays_until(roster.diary.spans.get(person.id, ()), hours, roster.diary.clock)


def _keep_on_duty(desk: Desk, person: Person, left: Iterable[Seat], team: Imt) -> None:
    """Someone who leaves a shift under way, to be cover later in it, works one shift and not two."""
    for seat in left:
        if seat.team.on_duty_from < desk.clock.now():
            what = f"{team.name} on {team.day:%a}"
            desk.store.save(
                Duty(person_id=person.id, start=seat.team.on_duty_from, end=team.finish, what=what)
            )


def _with_limits_set_aside(roster: Roster, seat: Seat, found: Candidate, seating: Seating) -> Seating:
    """Someone who changes role within a team works the same shift, so a reason for its fatigue still holds."""
    for old in (roster.seatings[each.id] for each in found.leaves if each.team.id == seat.team.id):
        if limits := [kind for kind in old.excused if kind in LIMITS and kind not in seating.excused]:
            return seating.replace(excused=(*seating.excused, *limits), reason=seating.reason or old.reason)
    return seating


def _keep_reason(desk: Desk, roster: Roster, seat: Seat) -> None:
    """The reason for rostering someone was promised to the return, and their cover's seating has no room for it."""
    seating = roster.seatings[seat.id]
    if seating.reason and not roster.handover(seat):
        who = f"{occupant(roster, seat).name} is to hand over as {seat.name}"
        text = f"{who}. A limit had been set aside for them, with this reason: {seating.reason}"
        add_note(desk, seat.team.day, seat.team.region, text)


def pick(
    desk: Desk,
    seen: Roster,
    seat: Seat,
    person: Person,
    *,
    share: bool = False,
    remote: str = "",
    reason: str = "",
) -> str:
    """Seat someone by hand and pin them. They leave the seats that the officer saw them in, unless they are shared."""
    with desk.store.change(f"Rostered {person.name} as {seat.name}") as change:
        fit = seen.pool.fit(seat, person)
        shown = candidate(seen, seat, fit) if fit else None
        roster, seat = as_it_stands(desk, seen, seat)
        found = _as_candidate_now(roster, seat, person, shown)
        if found.status == "busy" or (share and not found.may_share):
            raise InputError(f"{person.name} cannot take this role too: {found.why}")
        in_reach = found.fit and found.fit.in_reach
        if not (in_reach or remote or share):
            raise InputError(f"{person.name} is {roster.pool.objection(seat, person)}", field="remote")
        obstacles = (
            roster.diary.obstacles(found.person, hours_to_fill(roster, seat, person), {seat.id})
            if share
            else found.obstacles
        )
        excused = {kind: text for kind, text in obstacles.items() if kind != SEATED}
        if excused and not reason:
            raise InputError(f"This needs a reason: {'; '.join(excused.values())}", field="reason")
        other_seats = listed(other.name for other in found.leaves)
        if share:
            vacate(desk, roster, [seat])
            kept = (roster.stored[other.id] for other in found.leaves)
            desk.store.save(*(seating.replace(shared=True, pinned=True) for seating in kept))
            change.summary += f", shared with {other_seats}"
        else:
            vacate(desk, roster, [seat, *found.leaves])
            if found.leaves:
                change.summary += f", which empties {other_seats}"
        if excused:
            change.summary += f" ({'; '.join(excused.values())}). The reason: {reason}"
        if "unavailable" in excused and (leaves := can_stay_until(roster, seat, person)):
            excused[LEAVES_EARLY] = excused.pop("unavailable")
            change.summary += f". Pick cover from {desk.clock.time(leaves)}"
        terms = {"shared": share, "remote": remote, "excused": tuple(excused), "reason": reason}
        seating = _with_limits_set_aside(
            roster, seat, found, seating_for(seat, person).replace(pinned=True, **terms)
        )
        relieved = to_be_relieved(roster, seat)
        if not relieved:
            seating = seating.replace(takes_over_at=would_join_at(roster, seat, person))
        elif relieved[0].id != person.id:
            first, start = relieved
            seating = seating.replace(takes_over_at=start, relieves_id=first.id)
            change.summary += f". They take over from {first.name} at {desk.clock.time(start)}"
            if not found.leaves and not remote and found.arrives:
                change.summary += f", but cannot be there until about {desk.clock.time(found.arrives)}"
            _keep_reason(desk, roster, seat)
            _keep_on_duty(desk, person, found.leaves, seat.team)
        vacated = [seat] if share else [seat, *found.leaves]
        reseat(desk, roster, vacated, [keeping_who_acts(roster, seat, seating)])
    return change.summary


def occupant(roster: Roster, seat: Seat) -> Person:
    if not (person := roster.person(seat)):
        raise InputError("That role is vacant")
    return person


def toggle_pin(desk: Desk, seen: Roster, seat: Seat) -> str:
    person = occupant(seen, seat)
    pinned = not seen.seatings[seat.id].pinned
    with desk.store.change(f"{'Pinned' if pinned else 'Unpinned'} {person.name} as {seat.name}") as change:
        desk.store.save(seen.stored[seat.id].replace(pinned=pinned))
    return change.summary


def empty_seat(desk: Desk, seen: Roster, seat: Seat) -> str:
    with desk.store.change(f"Took {occupant(seen, seat).name} out of {seat.name}") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        vacate(desk, roster, [seat])
        reseat(desk, roster, [seat], seating_after(roster, seat, None))
    return change.summary


def relieve_now(desk: Desk, seen: Roster, seat: Seat) -> str:
    """Take a seat's first holder off it, so that their cover is wanted from the start, or from now."""
    with desk.store.change("") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        if not (handover := roster.handover(seat)):
            raise InputError(f"Nobody is waiting to be relieved as {seat.name}")
        first, _ = handover
        now = desk.clock.now().replace(second=0, microsecond=0)
        stored = roster.stored[seat.id]
        if now > seat.team.on_duty_from:
            desk.store.save(stored.replace(takes_over_at=now))
        else:
            desk.store.save(stored.replace(takes_over_at=None, relieves_id=""))
        change.summary = f"Took {first.name} out of {seat.name}. Tell them, and {occupant(roster, seat).name}"
    return change.summary
