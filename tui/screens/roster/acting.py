"""What to do about someone who starts late: pick who acts until they arrive, or replace them."""

from functools import partial

from models.people.person import Person
from models.roster.acting import acting_in, awaited_until
from models.roster.acting_picks import ActingCandidate, acting_candidates, pick_acting, remove_acting
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.staffing import occupant
from tui import styles
from tui.framework.base import Live
from tui.framework.dialogs import Picker, menu
from tui.screens.roster.picking import CANDIDATE_COLUMNS, SeatPicker, travel
from tui.widgets.grid import Line


def _cells(each: ActingCandidate) -> list[styles.Words]:
    who = [each.person.name, each.person.home, travel(each.minutes)]
    if each.obstacle:
        return [styles.quiet(text) for text in (*who, each.obstacle)]
    return [*who, styles.good(f"already {each.own_seat.title}" if each.own_seat else "free")]


def _explain(acting_already: Person | None, each: ActingCandidate) -> str:
    name = each.person.name
    if each.obstacle:
        return f"{name} cannot act in this role: {each.obstacle}. If nobody can, Esc and s tell the state."
    text = f"{name} would work only until then."
    if each.own_seat:
        text = f"{name} would hold both roles until then, and go on as {each.own_seat.title}."
    if acting_already and acting_already.id != each.person.id:
        text += f" They replace {acting_already.name} at once. One person acts in a role at a time."
    return text


def _acting_picker(screen: Live, roster: Roster, seat: Seat, time: str) -> Picker:
    acting = acting_in(roster, seat)
    return Picker(
        f"Who acts as {seat.name} until {time}? Best first",
        CANDIDATE_COLUMNS,
        [Line(each, partial(_cells, each)) for each in acting_candidates(roster, seat)],
        lambda each: pick_acting(screen.desk, roster, seat, each.person),
        empty="Nobody else holds this role. Esc, then s, tells the state of the gap.",
        explain=partial(_explain, acting.person if acting else None),
    )


def choose_for_seat(screen: Live, roster: Roster, seat: Seat) -> None:
    """Open the list of candidates. Where the seat's occupant is late, first ask which hours they are wanted for."""
    if not (arrives := awaited_until(roster, seat)):
        screen.open(SeatPicker(roster, seat))
        return
    time = screen.desk.clock.time(arrives)
    late = occupant(roster, seat).name
    choices = [("act", f"Pick someone to act in the role until {time}")]
    if acting := acting_in(roster, seat):
        choices.append(("remove", f"Stop {acting.person.name} acting in it"))
    if leaves := roster.leaves_early(seat):
        choices.append(
            ("replace", f"Pick who takes over when they leave, at {screen.desk.clock.time(leaves)}")
        )
    else:
        choices.append(
            (
                "replace",
                f"Replace {late} {'as the cover' if roster.handover(seat) else 'for the whole shift'}",
            )
        )

    def chosen(choice: str | None) -> None:
        with screen.reporting():
            if choice == "act":
                screen.open(_acting_picker(screen, roster, seat, time))
            elif choice == "remove":
                screen.done(remove_acting(screen.desk, roster, seat))
            elif choice == "replace":
                screen.open(SeatPicker(roster, seat))

    caption = f"{late} can start only at {time}"
    if not roster.late_start(seat):
        caption = f"{late} may not arrive until {time}"
    screen.app.push_screen(menu(caption, choices), chosen)
