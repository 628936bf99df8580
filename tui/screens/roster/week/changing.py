"""Changing one person's day from the week screen."""

from collections.abc import Callable
from datetime import date
from functools import partial

from models.errors import InputError
from models.people.availability import set_day
from models.people.person import Person
from models.roster.calls import callee_in
from models.roster.candidates import Candidate, candidate
from models.roster.picks import empty_seat, toggle_pin
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat
from tui import styles
from tui.framework.base import Live
from tui.framework.dialogs import Picker, menu
from tui.screens.calls.forms import drop_out_form
from tui.screens.roster.picking import SeatPicker, seat_candidate
from tui.widgets.grid import Column, Line

_COLUMNS = [Column("Role", 26, 1), Column("Team", 22, 1), Column("Now", 28, 1)]


def _role_line(roster: Roster, each: Candidate) -> Line:
    seat = each.seat
    holder = roster.person(seat)
    now = holder.name if holder and roster.is_filled(seat) else styles.good("vacant")
    return Line(each, [seat.title, f"{seat.team.title(roster.diary.clock)}, {seat.team.icc}", now])


def _choose_role(screen: Live, roster: Roster, person: Person, region: str | None) -> None:
    """Offer each of the day's roles that a person is qualified for, the vacant ones first."""
    fits = [
        (seat, roster.pool.fit(seat, person))
        for seat in roster.seats(region)
        if roster.person(seat) is not person
    ]
    choices = [candidate(roster, seat, fit) for seat, fit in fits if fit]
    choices.sort(key=lambda each: roster.is_filled(each.seat))

    def chosen(each: Candidate | None) -> None:
        if each:
            with screen.reporting():
                seat_candidate(screen, each, screen.done)

    picker = Picker(
        f"Which role for {person.name} on {screen.desk.clock.day(roster.day)}?",
        _COLUMNS,
        [_role_line(roster, each) for each in choices],
        empty="They are qualified for no other role that day.",
        explain=lambda each: each.why,
    )
    screen.app.push_screen(picker, chosen)


def _actions(
    screen: Live, roster: Roster, person: Person, seat: Seat | None, region: str | None
) -> dict[str, Callable[[], None]]:
    desk = screen.desk
    other_role = partial(_choose_role, screen, roster, person, region)
    if not seat:
        return {
            "Give them a role": other_role,
            "Mark them as not available that day": lambda: screen.done(
                set_day(desk, person, roster.day, "no")
            ),
            "Mark them as available that day": lambda: screen.done(set_day(desk, person, roster.day, "yes")),
        }
    pin = "Unpin them" if roster.seatings[seat.id].pinned else "Pin them, so that no plan moves them"
    return {
        f"Choose someone else as {seat.title}": lambda: screen.open(SeatPicker(roster, seat)),
        "Give them another role": other_role,
        "Take them off this shift": lambda: screen.done(empty_seat(desk, roster, seat)),
        "They have dropped out": lambda: screen.open(drop_out_form(desk, callee_in(desk, roster, seat))),
        pin: lambda: screen.done(toggle_pin(desk, roster, seat)),
    }


def change_day(screen: Live, person_id: str, day: date, region: str | None) -> None:
    roster = load_roster(screen.desk, day)
    person = roster.pool.by_id.get(person_id)
    if not person:
        raise InputError("That person has been removed")
    held = [seat for seat in roster.seats() if roster.person(seat) is person]
    held = [seat for seat in held if roster.seatings[seat.id].contact != "declined"]
    actions = _actions(screen, roster, person, next(iter(held), None), region)

    def chosen(label: str | None) -> None:
        if label:
            with screen.reporting():
                actions[label]()

    caption = f"{person.name}, {screen.desk.clock.day(day)}"
    screen.app.push_screen(menu(caption, [(label, label) for label in actions]), chosen)
