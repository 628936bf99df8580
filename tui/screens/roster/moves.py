"""The moves that a fill would make, shown before any is stored."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from textual.binding import Binding

from models.common.words import count
from models.desk import Desk
from models.people.person import Person
from models.roster.acting import acting_now
from models.roster.candidates import candidates
from models.roster.driving import late_if_picked
from models.roster.empty_hours import part_shift_gaps
from models.roster.picks import can_stay_until
from models.roster.seats import Seat
from models.roster.staffing import Move, Refill, fill_roster, plan_fill
from models.roster.succession import hours_to_fill
from tui import styles
from tui.framework.dialogs import Reader
from tui.screens.roster.picking import travel_with_basis
from tui.widgets.prose import Item, Paragraph


def _can_finish(plan: Refill, seat: Seat, person: Person) -> bool:
    last_hour = seat.team.part(start=seat.team.finish - timedelta(hours=1))
    return plan.roster.diary.has_said_yes(person, last_hour)


_MOST_GAPS_NAMED = 2


def _leaving(plan: Refill, move: Move, person: Person) -> Item:
    why = "; ".join(plan.roster.problems(move.seat).values())
    if "declined" in plan.roster.problems(move.seat):
        why = "has dropped out"
    elif left := plan.roster.left_early_at(move.seat):
        why = f"left at {plan.roster.diary.clock.time(left)}"
    elif why and can_stay_until(plan.roster, move.seat, person):
        why += ". To keep them until then, press Esc, and then v on the call list"
    elif list(plan.roster.problems(move.seat)) == ["unavailable"] and _can_finish(plan, move.seat, person):
        why += ". To keep them from then, press Esc, and then s on the call list"
    elif not why:
        new_seats = [other.seat for other in plan.moves if other.now and other.now.id == person.id]
        why = "is stood down"
        if new_seats:
            hours = hours_to_fill(plan.roster, new_seats[0], person)
            why = f"moves to {new_seats[0].name}, {hours.hours(plan.roster.diary.clock)}"
    return Item(styles.bad("  out  "), f"{person.name}: {why}")


def _late_arrival(plan: Refill, move: Move) -> datetime | None:
    return late_if_picked(plan.roster, move.seat, move.now) if move.now else None


def _gaps_opened(plan: Refill) -> Iterator[str]:
    """Name the required roles whose person would be moved out before the new one could arrive."""
    for move in plan.moved:
        if move.seat.required and (arrives := _late_arrival(plan, move)):
            until = plan.roster.diary.clock.time(arrives)
            yield f"{move.seat.team.name} would have no {move.seat.title} until about {until}."


def _arriving(desk: Desk, plan: Refill, move: Move, person: Person) -> Item:
    team = move.seat.team
    minutes = plan.roster.pool.travel.minutes(person.home, team.icc)
    details: list[styles.Words] = [person.name, person.any_phone or styles.warn("no number to ring")]
    if source := plan.came_from(person):
        details.append(f"from {source.name}")
    drive = travel_with_basis(plan.roster.pool.travel.timed(person.home, team.icc))
    details.append(f"lives in {team.icc}" if minutes == 0 else f"travel {drive}")
    if arrives := _late_arrival(plan, move):
        details.append(styles.warn(f"not there until about {desk.clock.time(arrives)}"))
    if comment := plan.roster.diary.comment_of(person, team):
        details.append(styles.warn(f"wrote '{comment}'"))
    return Item(styles.good("  in   "), styles.joined(*details, between=", "))


def _nobody_free(plan: Refill, seat: Seat) -> str:
    """The fill moves nobody who is on shift or pinned, but the officer can."""
    moving = {move.now.id for move in plan.moves if move.now}
    movable = [
        each
        for each in candidates(plan.roster, seat)
        if each.status == "seated" and each.person.id not in moving
    ]
    if not movable:
        return "Nobody is free. Enter on the role lists others, and what it would take."
    return f"Nobody is free. Enter on the role can move {movable[0].person.name}, {movable[0].why}."


def _teams_weakened(plan: Refill) -> Iterator[str]:
    """Name each team that the moves would leave with fewer people."""
    for team in plan.roster.teams:
        moves = [move for move in plan.moves if move.seat.team.id == team.id]
        lost = sum(plan.roster.is_filled(move.seat) - bool(move.now) for move in moves)
        if lost > 0:
            filled = plan.roster.tally(plan.roster.seats_in(team)).filled
            yield f"{team.name} would go from {filled} roles filled to {filled - lost}."


def _deputies(plan: Refill, move: Move) -> Iterator[Item]:
    """Who is in a team that has started, and could lead it until its new controller comes."""
    roster = plan.roster
    team = move.seat.team
    if not move.seat.least_level or not move.now or team.on_duty_from > roster.diary.clock.now():
        return
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        if person and seat is not move.seat and roster.is_filled(seat) and roster.pool.fit(move.seat, person):
            yield Item(
                "  meanwhile  ",
                f"{person.name} is there, as {seat.title}. Enter on the role can put them in charge",
            )


def _moves(desk: Desk, plan: Refill) -> Iterator[Paragraph]:
    seats = len(plan.roster.seats(plan.region))
    moving = (
        f"moving {count(plan.people_moved, 'person', 'people')}"
        if plan.people_moved
        else "and nobody else moves"
    )
    yield styles.strong(f"{plan.filled} of {seats} roles filled afterwards, {moving}.")
    if plan.people_released:
        yield styles.warn(
            f"{count(plan.people_released, 'person', 'people')} would then have no role, and must be stood down."
        )
    yield from map(styles.bad, _teams_weakened(plan))
    if gaps := list(_gaps_opened(plan)):
        yield from map(styles.bad, gaps)
        yield "Press v to fill only the vacancies, and move nobody."
    moving_seats = {move.seat for move in plan.moves}
    left = {
        seat: hours
        for seat, hours in part_shift_gaps(plan.roster, plan.region).items()
        if seat not in moving_seats
    }
    for seat, hours in list(left.items())[:_MOST_GAPS_NAMED]:
        yield styles.bad(
            f"After this fill, {seat.team.name} has no {seat.title} {hours}. Enter on that role finds someone."
        )
    if len(left) > _MOST_GAPS_NAMED:
        yield styles.bad(f"And {count(len(left) - _MOST_GAPS_NAMED, 'more role')} with nobody for a time.")
    for move in sorted(plan.moves, key=lambda move: not move.was):
        yield from ("", styles.heading(f"{move.seat.name}{'' if move.seat.required else ' (recommended)'}"))
        if handover := plan.roster.handover(move.seat):
            yield Item("  stays  ", f"{handover[0].name}, until {desk.clock.time(handover[1])}")
        acting = acting_now(plan.roster, move.seat)
        if acting and move.now and move.now.id != acting.person.id:
            yield Item("  acts   ", f"{acting.person.name}, until {desk.clock.time(acting.hours.finish)}")
        if move.was:
            yield _leaving(plan, move, move.was)
        if move.now:
            yield _arriving(desk, plan, move, move.now)
            yield from _deputies(plan, move)
        else:
            yield Item(
                styles.bad("  VACANT  " if move.seat.required else "  vacant  "),
                _nobody_free(plan, move.seat),
            )


class MovesPreview(Reader):
    left_undone = "The roles were NOT filled, as you left before accepting the moves."
    BINDINGS = [
        Binding(
            "v",
            "vacancies_only",
            "move nobody",
            tooltip="Fill only the vacancies, and move nobody who is rostered",
        )
    ]

    def __init__(self, desk: Desk, plan: Refill) -> None:
        self._plan = plan
        step = "Nobody has been moved yet. Enter makes these moves; Esc makes none."
        drop_outs = sum("declined" in plan.roster.problems(move.seat) for move in plan.moves)
        if drop_outs and len(plan.moves) <= drop_outs + plan.people_moved:
            step = "The drop-out is recorded. Enter makes these moves; Esc leaves it vacant."
            if not any(move.now for move in plan.moves):
                step = "The drop-out is recorded. Nobody is free to take the role, so it stays vacant."
        super().__init__("Proposed changes to the roster", _moves(desk, plan), self._store, step)

    def _store(self) -> str:
        return fill_roster(self.desk, self._plan.roster.day, self._plan.region, self._plan)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return (
            bool(self._plan.moved) if action == "vacancies_only" else super().check_action(action, parameters)
        )

    async def action_vacancies_only(self) -> None:
        work_out = partial(
            plan_fill, self.desk, self._plan.roster.day, self._plan.region, vacancies_only=True
        )
        self._plan = await self.app.work("Filling", work_out)
        self.prose.show(_moves(self.desk, self._plan))
        self.refresh_bindings()
        self.say(styles.warn("Nothing is filled yet. Enter fills only these roles."))
