"""Picking someone for a seat by hand."""

from collections.abc import Callable
from functools import partial

from textual.binding import Binding

from models.common.words import duration, listed
from models.desk import Desk
from models.errors import InputError
from models.geography.drives import Basis
from models.roster.candidates import Candidate, candidates
from models.roster.picks import can_stay_until, pick
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.succession import to_be_relieved
from tui import styles
from tui.framework.base import Framed
from tui.framework.dialogs import Picker
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Line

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
    style = styles.good if each.status == "free" and not each.arrives else styles.warn
    no_number = styles.warn("no number") if each.status == "free" and not each.person.any_phone else ""
    return [*who, styles.joined(style(each.briefly), no_number, between=", ")]


def _explain(each: Candidate) -> str:
    why = f"{each.person.name}: {each.why}."
    if each.status != "free":
        return f"{why} What is needed: {each.remedy}."
    if relieved := to_be_relieved(each.roster, each.seat):
        first, until = relieved
        clock = each.roster.diary.clock
        cover = each.roster.person(each.seat) if each.roster.handover(each.seat) else None
        instead = f" They replace {cover.name} as the cover." if cover else ""
        holds = "held" if until <= clock.now() else "keeps"
        return f"{why} {first.name} {holds} the role until {clock.time(until)}.{instead}"
    return why


class SeatPicker(Picker):
    BINDINGS = [
        Binding("ctrl+r", "choose(True)", "remotely", tooltip="Roster them to work from somewhere else")
    ]

    def __init__(self, roster: Roster, seat: Seat) -> None:
        lines = [Line(each, partial(_cells, each)) for each in candidates(roster, seat, near_misses=True)]
        caption = f"Who is to be {seat.name}, at {seat.team.icc}? Best first"
        if relieved := to_be_relieved(roster, seat):
            start = roster.diary.clock.time(relieved[1])
            caption = f"Who takes over at {start} as {seat.name}? Best first"
        if seat.team.until <= roster.diary.clock.now():
            caption = f"That shift is over. Who worked it as {seat.name}?"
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
            empties = (
                f"It empties {others} at once. To avoid that, ring them now, and pick them at the handover."
            )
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
            Question("reason", "Reason", "Why they are rostered despite this. It is printed in the return.")
        )

    def submit(answers: Answers) -> str:
        return pick(
            desk, each.roster, each.seat, each.person, share=answers.pop("how", "") == "share", **answers
        )

    note = f"{each.person.name}: {each.why}."
    if leaves := can_stay_until(each.roster, each.seat, each.person):
        note += f" They would hold the role until {desk.clock.time(leaves)}, and you would pick their cover."
    has_only_a_move = each.leaves and not each.may_share and len(questions) > 1
    if has_only_a_move:
        note += f" {empties}"
    form = Form(
        f"Roster {each.person.name} as {each.seat.name}", questions, {}, submit, note=styles.warn(note)
    )
    return form.starting_on(questions[1].key) if has_only_a_move else form
