"""Changing the stored roster: the fill, a pick by hand, pinning, and emptying a seat."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from itertools import chain

from models.common.words import count, listed
from models.desk import Desk
from models.errors import ConflictError, InputError
from models.people.person import Person
from models.readiness.decisions import Imt, add_note
from models.roster.acting import acting_in
from models.roster.candidates import Candidate, candidate
from models.roster.diary import SEATED, stays_until
from models.roster.fill import best_fill
from models.roster.roster import Roster, load_roster
from models.roster.seats import LEAVES_EARLY, Duty, Seat, Seating


def seating_for(seat: Seat, person: Person) -> Seating:
    return Seating(id=seat.id, imt_id=seat.team.id, role=seat.role, person_id=person.id)


def _with_acting(roster: Roster, seat: Seat, seating: Seating) -> Seating:
    """Keep whoever acts in a seat when it is given to someone else, who may be no sooner to arrive."""
    acting = acting_in(roster, seat)
    if not acting or acting.hours.finish <= roster.diary.clock.now():
        return seating
    stored = roster.stored[seat.id]
    if stored.acting_id == seating.person_id:
        return seating
    return seating.with_acting(stored.acting_id, stored.acting_from, stored.acting_until)


def seating_after(roster: Roster, seat: Seat, person: Person | None, stand_in: bool = False) -> list[Seating]:
    """What to store once a seat has been vacated for a person, or for nobody.

    Someone who was waiting to be relieved keeps their part of the shift, whatever becomes of their cover.
    """
    handover = roster.handover(seat)
    if not handover:
        return (
            [_with_acting(roster, seat, seating_for(seat, person).replace(stand_in=stand_in))]
            if person
            else []
        )
    first, until = handover
    if person:
        seating = seating_for(seat, person).replace(
            stand_in=stand_in, takes_over_at=until, relieves_id=first.id
        )
    else:
        seating = seating_for(seat, first).replace(excused=(LEAVES_EARLY,))
    return [_with_acting(roster, seat, seating)]


def keep_time_acted(desk: Desk, roster: Roster, seat: Seat, at: datetime) -> None:
    """Note for the return the hours of whoever is ceasing to act in a seat, and count them towards fatigue.

    A team-mate's hours are counted already, in their own role.
    """
    acting = acting_in(roster, seat)
    if not acting or not acting.has_confirmed or at <= acting.there_from:
        return
    team = seat.team
    start = acting.hours.on_duty_from
    end = min(acting.hours.finish, at)
    text = f"{acting.person.name} acted as {seat.name} until {desk.clock.time(end)}"
    add_note(desk, team.day, team.region, text)
    if not roster.seat_in_team(team, acting.person):
        desk.store.save(
            Duty(person_id=acting.person.id, start=start, end=end, what=f"{team.name} on {team.day:%a}")
        )


def keep_time_worked(desk: Desk, roster: Roster, seats: Iterable[Seat], at: datetime) -> None:
    """Record the time worked by those who are leaving these seats.

    Whoever leaves during a shift is taken to have worked it so far, which errs towards rest.
    """
    for seat in seats:
        seating = roster.seatings.get(seat.id)
        team = seat.team
        if not seating or not team.on_duty_from < at < team.until:
            continue
        what = f"{team.name} on {team.day:%a}"
        start = roster.takes_over_at(seat) or team.on_duty_from
        if seating.contact != "declined" and start < at:
            desk.store.save(Duty(person_id=seating.person_id, start=start, end=at, what=what))
        if holder := roster.first_holder(seat):
            first, until = holder
            desk.store.save(Duty(person_id=first.id, start=team.on_duty_from, end=min(until, at), what=what))


def vacate(desk: Desk, roster: Roster, seats: Iterable[Seat]) -> None:
    taken = [seat for seat in seats if seat.id in roster.seatings]
    keep_time_worked(desk, roster, taken, desk.clock.now())
    desk.store.remove(*(roster.seatings[seat.id] for seat in taken))


def _reseat(desk: Desk, roster: Roster, vacated: Iterable[Seat], seatings: Iterable[Seating]) -> None:
    """Store the new seatings for seats that were vacated, and the hours of anyone who then no longer acts in one."""
    still_acting = {each.id for each in desk.store.save(*seatings) if each.acting_id}
    for seat in vacated:
        if seat.id not in still_acting:
            keep_time_acted(desk, roster, seat, desk.clock.now())


@dataclass(frozen=True)
class Move:
    seat: Seat
    was: Person | None
    now: Person | None


@dataclass(frozen=True)
class Refill:
    """What a fill would change."""

    roster: Roster
    region: str | None
    moves: list[Move]
    filled: int
    optimal: bool
    vacancies_only: bool = False

    @property
    def moved(self) -> list[Move]:
        """The seats whose rightful occupants would be moved."""
        return [move for move in self.moves if self.roster.is_filled(move.seat)]

    @property
    def people_moved(self) -> int:
        """How many people would lose a role that they can fill, or be given another."""
        given_a_role = {move.now.id for move in self.moves if move.now}
        moved = {move.was.id for move in self.moved if move.was}
        return len(moved | {move.was.id for move in self.moves if move.was and move.was.id in given_a_role})

    @property
    def people_released(self) -> int:
        """How many people who were asked to work would be left with no role, and so have to be stood down."""
        given_a_role = {move.now.id for move in self.moves if move.now}
        asked = {
            move.was.id
            for move in self.moves
            if move.was
            and self.roster.was_told(move.seat)
            and "declined" not in self.roster.problems(move.seat)
        }
        return len(asked - given_a_role)

    @property
    def outcome(self) -> list[tuple[str | None, ...]]:
        return [
            (move.seat.id, *(each.id if each else None for each in (move.was, move.now)))
            for move in self.moves
        ]

    def came_from(self, person: Person) -> Seat | None:
        return next((move.seat for move in self.moves if move.was and move.was.id == person.id), None)


def plan_fill(desk: Desk, day: date, region: str | None = None, vacancies_only: bool = False) -> Refill:
    """Work out a fill of one region's seats, or the state's. Pinned seats stay, as do other regions' people.

    With `vacancies_only`, so does everyone who can fill the seat that they have.
    """
    roster = load_roster(desk, day)
    scope = roster.seats(region)
    if not scope:
        raise InputError("There are no teams to fill", "Record a decision that has teams first.")
    if not roster.pool.people:
        raise InputError("There is nobody to roster", "Add or import them on the People screen.")
    now = desk.clock.now()
    worked = {seat.team.id for seat in scope if seat.team.finish <= now and seat.id in roster.seatings}

    def stays(seat: Seat) -> bool:
        """A shift that has been worked is never rewritten, and nobody who can go on leaves one that is under way.

        A shift that is too long is so for anyone, so taking its people off would only empty the team.
        """
        is_under_way = seat.team.on_duty_from <= now
        settled = roster.is_filled(seat) and (vacancies_only or roster.is_held(seat) or is_under_way)
        is_only_too_long = is_under_way and list(roster.problems(seat)) == ["shift"]
        return settled or is_only_too_long or seat.team.id in worked

    seats = [seat for seat in scope if not stays(seat)]
    fill = best_fill(roster, seats)
    moves = [
        Move(seat, roster.person(seat), fill.seated.get(seat.id))
        for seat in seats
        if roster.person(seat) is not fill.seated.get(seat.id) or roster.problems(seat)
    ]
    kept = [seat for seat in scope if stays(seat) and roster.is_filled(seat)]
    # Whoever was to be relieved keeps the role if no cover is found.
    kept += [seat for seat in seats if seat.id not in fill.seated and roster.handover(seat)]
    return Refill(roster, region, moves, len(kept) + len(fill.seated), fill.optimal, vacancies_only)


def fill_roster(desk: Desk, day: date, region: str | None = None, shown: Refill | None = None) -> str:
    """Fill the roster and store it. With `shown`, it makes the moves that the officer was shown, or none."""
    with desk.store.change("") as change:
        plan = plan_fill(desk, day, region, bool(shown and shown.vacancies_only))
        if shown and shown.outcome != plan.outcome:
            raise ConflictError("The roster has changed since these moves were worked out", "Fill it again.")
        vacate(desk, plan.roster, (move.seat for move in plan.moves))
        seatings = [seating_after(plan.roster, move.seat, move.now, bool(move.was)) for move in plan.moves]
        _reseat(desk, plan.roster, (move.seat for move in plan.moves), chain.from_iterable(seatings))
        seats = count(len(plan.roster.seats(region)), "role")
        change.summary = f"Filled {plan.filled} of {seats} for {region or 'the state'}, {desk.clock.day(day)}"
        if plan.people_moved:
            change.summary += f", moving {count(plan.people_moved, 'person', 'people')}"
        if not plan.optimal:
            change.summary += " (not proven the best)"
    return change.summary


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
    return stays_until(roster.diary.spans.get(person.id, ()), roster.hours_to_fill(seat), roster.diary.clock)


def _keep_on_duty(desk: Desk, person: Person, left: Iterable[Seat], team: Imt) -> None:
    """Someone who leaves a shift under way, to be cover later in it, works one shift and not two."""
    for seat in left:
        if seat.team.on_duty_from < desk.clock.now():
            what = f"{team.name} on {team.day:%a}"
            desk.store.save(
                Duty(person_id=person.id, start=seat.team.on_duty_from, end=team.finish, what=what)
            )


def to_be_relieved(roster: Roster, seat: Seat) -> Person | None:
    """Whom someone picked for a seat now would take over from, part-way through the shift."""
    if handover := roster.handover(seat):
        return handover[0]
    return roster.person(seat) if roster.is_filled(seat) and roster.leaves_early(seat) else None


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
            roster.diary.obstacles(found.person, roster.hours_to_fill(seat), {seat.id})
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
        seating = seating_for(seat, person).replace(pinned=True, **terms)
        if (first := to_be_relieved(roster, seat)) and first.id != person.id:
            start = roster.hours_to_fill(seat).start
            seating = seating.replace(takes_over_at=start, relieves_id=first.id)
            change.summary += f". They take over from {first.name} at {desk.clock.time(start)}"
            _keep_on_duty(desk, person, found.leaves, seat.team)
        vacated = [seat] if share else [seat, *found.leaves]
        _reseat(desk, roster, vacated, [_with_acting(roster, seat, seating)])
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
        _reseat(desk, roster, [seat], seating_after(roster, seat, None))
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
