"""The fill of a day's roster: working out its moves, and storing them."""

from dataclasses import dataclass
from datetime import date
from itertools import chain

from models.common.words import count, listed
from models.desk import Desk
from models.errors import ConflictError, InputError
from models.people.person import Person
from models.roster.fill import best_fill
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat
from models.roster.vacating import reseat, seating_after, vacate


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
            and not self.roster.knowledge_of(move.was).heard_of_stand_down
            and not self.roster.left_early_at(move.seat)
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


def vacant_after_fill(desk: Desk, day: date, region: str) -> list[Seat]:
    """The required seats that would be vacant once a region's roster had been filled afresh. Nothing is stored."""
    roster = load_roster(desk, day)
    moves = plan_fill(desk, day, region).moves if roster.pool.people else []
    vacant = {seat.id: seat for seat in roster.gaps(region)}
    for move in moves:
        if move.now:
            vacant.pop(move.seat.id, None)
        elif move.seat.required:
            vacant[move.seat.id] = move.seat
    return list(vacant.values())


def _teams_without_controller(desk: Desk, day: date, region: str | None) -> list[str]:
    gaps = load_roster(desk, day).gaps(region)
    return [seat.team.name for seat in gaps if seat.least_level and seat.team.until > desk.clock.now()]


def fill_roster(desk: Desk, day: date, region: str | None = None, shown: Refill | None = None) -> str:
    """Fill the roster and store it. With `shown`, it makes the moves that the officer was shown, or none."""
    with desk.store.change("") as change:
        plan = plan_fill(desk, day, region, bool(shown and shown.vacancies_only))
        if shown and shown.outcome != plan.outcome:
            raise ConflictError("The roster has changed since these moves were worked out", "Fill it again.")
        vacate(desk, plan.roster, (move.seat for move in plan.moves))
        seatings = [seating_after(plan.roster, move.seat, move.now, bool(move.was)) for move in plan.moves]
        reseat(desk, plan.roster, (move.seat for move in plan.moves), chain.from_iterable(seatings))
        seats = count(len(plan.roster.seats(region)), "role")
        change.summary = f"Filled {plan.filled} of {seats} for {region or 'the state'}, {desk.clock.day(day)}"
        if plan.moves and not any(move.now for move in plan.moves) and plan.filled:
            change.summary = (
                f"Nobody else is free. {plan.filled} of {seats} are filled, {desk.clock.day(day)}"
            )
        if len(plan.moves) == 1 and plan.filled > 1 and (newcomer := plan.moves[0].now):
            change.summary = f"Rostered {newcomer.name} as {plan.moves[0].seat.title}. {change.summary}"
        if plan.people_moved:
            change.summary += f", moving {count(plan.people_moved, 'person', 'people')}"
        if unled := listed(_teams_without_controller(desk, day, region), most=2):
            change.summary += f". No controller for {unled}"
        if not plan.optimal:
            change.summary += " (not proven the best)"
    return change.summary
