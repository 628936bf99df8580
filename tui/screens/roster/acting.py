"""What to do about someone who starts late: pick who acts until they arrive, or replace them."""

from functools import partial

from models.calls.listing import callee_of
from models.desk import Desk
from models.people.person import Person
from models.roster.acting import acting_in
from models.roster.acting_picks import ActingCandidate, acting_candidates, pick_acting, remove_acting
from models.roster.call_source import ROSTER_CALLS
from models.roster.holders import Holder, late_holder
from models.roster.picks import occupant, relieve_now
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.succession import would_join_at
from models.roster.turns import describe_loss, holders_of, yet_to_hand_over
from tui import styles
from tui.framework.base import Live
from tui.framework.dialogs import Picker, menu
from tui.screens.roster.picking import CANDIDATE_COLUMNS, SeatPicker, travel
from tui.widgets.grid import Column, Line


def _cells(each: ActingCandidate) -> list[styles.Words]:
    who = [each.person.name, each.person.home, "in team" if each.own_seat else travel(each.minutes)]
    if each.obstacle:
        return [styles.quiet(text) for text in (*who, each.obstacle)]
    status = f"already {each.own_seat.title}" if each.own_seat else "free"
    return [*who, styles.good(f"Level {each.level}, {status}" if each.level else status)]


def _other_shifts(roster: Roster, seat: Seat, person: Person) -> str:
    clock = roster.diary.clock
    own = (each for each in roster.seats() if each.team.id != seat.team.id and roster.person(each) == person)
    return "".join(f" They are also {each.name}, {each.team.hours(clock)}." for each in own)


def _explain(roster: Roster, seat: Seat, acting_already: Person | None, each: ActingCandidate) -> str:
    name = each.person.name
    if each.obstacle:
        return f"{name} cannot act in this role: {each.obstacle}. If nobody can, Esc and s tell the state."
    text = f"{name} would act only until then.{_other_shifts(roster, seat, each.person)}"
    if each.own_seat:
        text = f"{name} would hold both roles until then, and go on as {each.own_seat.title}."
    if acting_already and acting_already.id != each.person.id:
        text += f" They replace {acting_already.name} at once. One person acts in a role at a time."
    return text


def _acting_picker(screen: Live, roster: Roster, seat: Seat, time: str) -> Picker:
    acting = acting_in(roster, seat)
    found = acting_candidates(roster, seat)
    order = "Nobody can" if all(each.obstacle for each in found) else "Its team first, then nearest"
    return Picker(
        f"Who acts as {seat.title} until {time}? {order}",
        CANDIDATE_COLUMNS,
        [Line(each, partial(_cells, each)) for each in found],
        lambda each: pick_acting(screen.desk, roster, seat, each.person),
        empty="Nobody else holds this role. Esc, then s, tells the state of the gap.",
        explain=partial(_explain, roster, seat, acting.person if acting else None),
    )


def _describe_replacing(roster: Roster, seat: Seat) -> str:
    if leaves := roster.leaves_early(seat):
        return f"Pick who takes over when they leave, at {roster.diary.clock.time(leaves)}"
    hours = "for the rest of the shift" if would_join_at(roster, seat) else "for the whole shift"
    if roster.handover(seat):
        hours = "as the cover"
    return f"Replace {occupant(roster, seat).name} {hours}"


def _describe_lateness(late: Holder, time: str) -> str:
    return f"{late.person.name} {'can start only at' if late.late_start else 'may not arrive until'} {time}"


def choose_for_seat(screen: Live, roster: Roster, seat: Seat) -> None:
    """Open the list of candidates. Where one of the seat's holders is late or lost, first ask what is wanted."""
    late = late_holder(roster, seat)
    earlier = yet_to_hand_over(roster, seat)
    lost = next((each for each in earlier if each.obstacle), None)
    choices = []
    if late:
        caption = _describe_lateness(late, screen.desk.clock.time(late.there_from))
        time = screen.desk.clock.time(min(late.there_from, seat.team.finish))
        choices.append(("act", f"Pick someone to act in the role until {time}"))
    elif lost:
        caption = f"{describe_loss(seat, lost)}: {lost.obstacle}"
    else:
        screen.open(SeatPicker(roster, seat))
        return
    for holder in earlier:
        if holder.part == "acting":
            choices.append(("remove", f"Stop {holder.person.name} acting in it"))
        elif holder.obstacle:
            cover = occupant(roster, seat).name
            choices.append(
                ("relieve", f"Take {holder.person.name} off, and ask {cover} to work their hours too")
            )
    choices.append(("replace", _describe_replacing(roster, seat)))

    def chosen(choice: str | None) -> None:
        with screen.reporting():
            if choice == "act":
                screen.open(_acting_picker(screen, roster, seat, time))
            elif choice == "remove":
                screen.done(remove_acting(screen.desk, roster, seat))
            elif choice == "relieve":
                screen.done(relieve_now(screen.desk, roster, seat))
            elif choice == "replace":
                screen.open(SeatPicker(roster, seat))

    screen.app.push_screen(menu(caption, choices), chosen)


def drop_out_picker(desk: Desk, roster: Roster, seat: Seat) -> Picker | None:
    """Ask which of a role's holders has dropped out. It is None if the role has only its occupant."""
    lines = []
    for holder in holders_of(roster, seat):
        callee = callee_of(desk, ROSTER_CALLS, roster.day, holder.person.id)
        if callee and not callee.has_declined and holder.hours.finish > desk.clock.now():
            lines.append(Line(callee, [holder.person.name, holder.describe_hours(desk.clock, seat.team)]))
    if not lines or not yet_to_hand_over(roster, seat):
        return None
    return Picker(f"Who has dropped out as {seat.name}?", [Column("", 24), Column("", 20, 1)], lines)
