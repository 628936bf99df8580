"""Picking someone for a seat by hand, and seeing a refill's moves before they are made."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial

from textual.binding import Binding

from models.common.words import count, duration, listed
from models.desk import Desk
from models.errors import InputError
from models.geography.drives import Basis
from models.people.person import Person
from models.roster.acting import acting_now
from models.roster.candidates import Candidate, candidates
from models.roster.empty_hours import part_shift_gaps
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.staffing import Move, Refill, can_stay_until, fill_roster, pick, to_be_relieved
from tui import styles
from tui.framework.base import Framed
from tui.framework.dialogs import Picker, Reader
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Line
from tui.widgets.prose import Item, Paragraph

CANDIDATE_COLUMNS = [
    Column("Name", 17, 1),
    Column("Home", 11, 1),
    Column("Travel", 8),
    Column("Status", 38, 4),
]


def travel(minutes: int | None) -> str:
    if minutes is None:
        return "unknown"
    return f"~{duration(minutes)}" if minutes else "in town"


def travel_with_basis(timed: tuple[int, Basis] | None) -> str:
    """A drive's time. A rough one is marked ~, and any other says whether it is known or by road."""
    if not timed:
        return "unknown"
    minutes, basis = timed
    if not minutes:
        return "in town"
    return f"~{duration(minutes)}" if basis == "rough" else f"{duration(minutes)} {basis}"


def _cells(each: Candidate) -> list[styles.Words]:
    who = [each.person.name, each.person.home, travel(each.fit.minutes) if each.fit else ""]
    if each.status in ("busy", "not qualified"):
        return [styles.quiet(text) for text in (*who, each.briefly)]
    style = styles.good if each.status == "free" else styles.warn
    return [*who, style(each.briefly)]


def _explain(each: Candidate) -> str:
    why = f"{each.person.name}: {each.why}."
    if each.status != "free":
        return f"{why} It would take {each.remedy}."
    if first := to_be_relieved(each.roster, each.seat):
        cover = each.roster.person(each.seat) if each.roster.handover(each.seat) else None
        time = each.roster.diary.clock.time(each.roster.hours_to_fill(each.seat).start)
        instead = f" They replace {cover.name} as the cover." if cover else ""
        return f"{why} {first.name} keeps the role until {time}.{instead}"
    return why


class SeatPicker(Picker):
    BINDINGS = [
        Binding("ctrl+r", "choose(True)", "remotely", tooltip="Roster them to work from somewhere else")
    ]

    def __init__(self, roster: Roster, seat: Seat) -> None:
        lines = [Line(each, partial(_cells, each)) for each in candidates(roster, seat, near_misses=True)]
        caption = f"Who is to be {seat.name}, at {seat.team.icc}? Best first"
        if to_be_relieved(roster, seat):
            start = roster.diary.clock.time(roster.hours_to_fill(seat).start)
            caption = f"Who takes over at {start} as {seat.name}? Best first"
        super().__init__(
            caption, CANDIDATE_COLUMNS, lines, empty="Nobody else holds this role.", explain=_explain
        )

    def action_choose(self, remotely: bool = False) -> None:
        if self.grid.key:
            seat_candidate(self, self.grid.key, self.dismiss, remotely)


def seat_candidate(
    screen: Framed, each: Candidate, done: Callable[[str], object], remotely: bool = False
) -> None:
    """Seat someone, first asking for the terms if anything is in their way. `done` is given the change's summary."""
    if each.status in ("busy", "not qualified"):
        raise InputError(f"{each.person.name} cannot take this role: {each.why}")
    if each.status == "free" and not remotely:
        done(pick(screen.desk, each.roster, each.seat, each.person))
        return

    def seated(summary: str | None) -> None:
        if summary:
            done(summary)

    screen.app.push_screen(_terms_form(screen.desk, each, remotely), seated)


def _terms_form(desk: Desk, each: Candidate, remotely: bool) -> Form:
    clauses = each.roster.pool.doctrine.rules.clauses
    questions = []
    if each.leaves:
        others = listed(other.name for other in each.leaves)
        choices = {"move": "move them"}
        if each.may_share:
            choices["share"] = "share them"
        empties = f"It empties {others}."
        if to_be_relieved(each.roster, each.seat):
            empties = f"It empties {others} at once. To avoid that, wait and pick them at the handover."
        explain = {
            "move": empties,
            "share": f"They stay as {others} too ({clauses.sharing}).",
        }
        questions.append(Question("how", "They are rostered already", choices=choices, explain=explain))
    far = each.fit and not each.fit.in_reach
    hint = f"The place that they work from ({clauses.remote}). " + (
        "Needed unless they are shared." if far else "Leave it empty if they will be at the centre."
    )
    if far or remotely:
        questions.append(Question("remote", "Working remotely at", hint))
    if each.obstacles or each.may_share:
        questions.append(
            Question("reason", "Reason", "Needed to set a limit aside. It is printed in the return.")
        )

    def submit(answers: Answers) -> str:
        return pick(
            desk, each.roster, each.seat, each.person, share=answers.pop("how", "") == "share", **answers
        )

    note = f"{each.person.name}: {each.why}."
    if leaves := can_stay_until(each.roster, each.seat, each.person):
        note += f" They would hold the role until {desk.clock.time(leaves)}, and you would pick their cover."
    return Form(
        f"Roster {each.person.name} as {each.seat.name}", questions, {}, submit, note=styles.warn(note)
    )


def _leaving(plan: Refill, move: Move, person: Person) -> Item:
    why = "; ".join(plan.roster.problems(move.seat).values())
    if "declined" in plan.roster.problems(move.seat):
        why = "has dropped out"
    elif why and can_stay_until(plan.roster, move.seat, person):
        why += ". To keep them until then, press Esc, and then v on the call list"
    elif not why:
        new_seats = [other.seat for other in plan.moves if other.now and other.now.id == person.id]
        why = "is stood down"
        if new_seats:
            why = f"moves to {new_seats[0].name}, {new_seats[0].team.hours(plan.roster.diary.clock)}"
    return Item(styles.bad("  out  "), f"{person.name}: {why}")


def _arriving(desk: Desk, plan: Refill, move: Move, person: Person) -> Item:
    team = move.seat.team
    now = desk.clock.now()
    minutes = plan.roster.pool.travel.minutes(person.home, team.icc)
    details: list[styles.Words] = [person.name, person.any_phone or styles.warn("no number to ring")]
    if source := plan.came_from(person):
        details.append(f"from {source.name}")
    drive = travel_with_basis(plan.roster.pool.travel.timed(person.home, team.icc))
    details.append("lives in town" if minutes == 0 else f"travel {drive}")
    if minutes and move.seat.posture == "positioned" and now < team.finish:
        arrives = now + timedelta(minutes=minutes)
        if arrives > plan.roster.hours_to_fill(move.seat).start:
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
            yield Item("  there  ", f"{person.name}, {seat.title}. Enter on the role can put them in charge")


def _moves(desk: Desk, plan: Refill) -> Iterator[Paragraph]:
    seats = len(plan.roster.seats(plan.region))
    moving = (
        f"moving {count(plan.people_moved, 'person', 'people')}"
        if plan.people_moved
        else "and nobody else moves"
    )
    yield styles.strong(f"{plan.filled} of {seats} roles filled afterwards, {moving}.")
    if plan.people_released:
        yield styles.warn(f"{count(plan.people_released, 'person', 'people')} must then be stood down.")
    yield from map(styles.bad, _teams_weakened(plan))
    moving_seats = {move.seat for move in plan.moves}
    for seat, hours in part_shift_gaps(plan.roster, plan.region).items():
        if seat not in moving_seats:
            yield styles.bad(
                f"{seat.team.name} still has no {seat.title} {hours}. Enter on that role finds someone."
            )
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


def moves_preview(desk: Desk, plan: Refill) -> Reader:
    accept = partial(fill_roster, desk, plan.roster.day, plan.region, plan)
    step = "Nobody has been moved yet. Enter makes these moves; Esc makes none."
    if any("declined" in plan.roster.problems(move.seat) for move in plan.moves):
        step = "The drop-out is recorded. Enter makes these moves; Esc leaves it vacant."
    return Reader("Who would fill the roles", _moves(desk, plan), accept, step)
