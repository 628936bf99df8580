"""One incident management team's card: what happens to it through the day."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial

from models.common.words import count, listed
from models.intake.times import read_moment_after, write_moment
from models.readiness.decisions import Imt
from models.returns.blocks import team_remarks
from models.returns.documents import team_sheet
from models.returns.progress import notes_for
from models.roster import adjusting
from models.roster.calls import describe_awaited, on_call
from models.roster.cover import uncovered, uncovered_around
from models.roster.deciding import usual_controller
from models.roster.doubts import count_confirmed
from models.roster.placement import next_shift_for
from models.roster.roster import due_in, load_roster
from models.week.on_the_wall import is_sheet_out_of_date, note_sheet_printed
from tui import styles
from tui.framework.card import Card, item
from tui.framework.document import DocumentView
from tui.framework.form import Answers, Form
from tui.screens.roster.call_in import CallInForm
from tui.screens.roster.calls import CallList
from tui.screens.roster.moving import MoveForm
from tui.screens.roster.scaling_down import ScaleDownForm
from tui.widgets.fields import Question
from tui.widgets.prose import Item, Paragraph

_AUTHORISED_BY = Question(
    "by", "Authorised by", "The controller who decided it.", required=True, contacts="people"
)


class ImtCard(Card):
    HELP = f"{Card.HELP} A change to the team is noted in the return, and needs confirming again (7.5)."
    BINDINGS = [
        item("i", "call_in", "Call in"),
        item("c", "calls", "Call list"),
        item("e", "move", "Place, hours"),
        item("u", "step_up", "Step up"),
        item("n", "night_shift", "Night shift"),
        item("d", "scale_down", "Scale down"),
        item("m", "mobile", "Mobile"),
        item("v", "vary", "Vary roles"),
        item("a", "active", "Active IMT"),
        item("p", "sheet", "Team sheet"),
    ]

    def __init__(self, team: Imt) -> None:
        super().__init__(team.name)
        self._team = team

    def load(self) -> None:
        clock = self.desk.clock
        self._roster = load_roster(self.desk, self._team.day, with_candidates=False)
        self._doctrine = self._roster.pool.doctrine
        team = next((each for each in self._roster.teams if each.id == self._team.id), None)
        if not team:
            self.show({}, ["This team is no longer in the decision."])
            return
        self._team = team
        self.retitle(
            f"{team.title(clock)}: {team.kind}, {team.icc}, {clock.day(team.day)} {team.hours(clock)}"
        )
        items: dict[str, styles.Words] = (
            {"calls": "Stand down those who were told"} if team.ended_at else dict(self._changes_on_offer())
        )
        items["sheet"] = "To print"
        if team.posture == "mobile":
            clause = self._doctrine.rules.clauses.contact_list
            items["sheet"] = f"The contact list for the Incident Controller ({clause})"
        if is_sheet_out_of_date(self.desk, team):
            items["sheet"] = styles.warn("Changed since it was printed. Print it again")
        self.show(items, self._story(), self._next_item())

    def _changes_on_offer(self) -> Iterator[tuple[str, str]]:
        """Each action that suits the team as it is now, with its line of text."""
        team = self._team
        roster = self._roster
        rules = self._doctrine.rules
        clauses = rules.clauses
        seats = roster.seats_in(team)
        due = due_in(roster, team)
        if on_call(roster, team) and not due:
            yield "call_in", f"Start the {rules.reach.minutes}-minute clock ({clauses.call_in})"
        if seats and due:
            yield (
                "calls",
                f"Due in by {self.desk.clock.time(due)}; {describe_awaited(roster, team, 'to come')}",
            )
        elif seats:
            yield "calls", f"{roster.tally(seats)}; {count_confirmed(self.desk, roster, seats)} confirmed"
        yield "move", f"Move it from {team.icc}, or change its start or finish"
        if seats and team.composition != "full":
            yield "step_up", "To a Full team, keeping those rostered"
        if not team.next_shift and not adjusting.shifts_following(roster, team):
            yield "night_shift", f"Add a team to take over at {self.desk.clock.time(team.finish)}"
        yield "scale_down", f"In steps, or deactivate ({clauses.deactivation}, {clauses.scale_down})"
        if team.posture == "mobile":
            yield "mobile", f"Responsible controller and deployment footprint ({clauses.responsible})"
        if seats:
            yield "vary", f"Add or leave out roles ({clauses.composition})"
        yield "active", f"Count an IMT that is running an incident ({clauses.active_imt})"

    def _story(self) -> Iterator[Paragraph]:
        """The team's footprint and remarks, and then the day's notes that name it, latest first."""
        team = self._team
        yield Item(styles.quiet("Footprint  "), team.footprint)
        for remark in team_remarks(self.desk, self._roster, team):
            yield Item("- ", f"{remark}.")
        for gap in uncovered_around(self.desk, team.day, team.region, self._roster.teams_of(team.region)):
            if gap.icc == team.icc:
                yield Item("- ", styles.warn(f"{gap.describe(self.desk.clock)}."))
        for note in reversed(notes_for(self.desk, team.day, team.region)):
            if re.search(rf"{re.escape(team.name)}\b", note.text):
                yield Item(styles.quiet(f"{self.desk.clock.stamp(note.at)}  "), note.text)

    def _next_item(self) -> str:
        if self._team.posture == "mobile" and not self._team.responsible:
            return "mobile"
        return "calls" if self._team.called_at or self._team.ended_at else ""

    def _ask(
        self,
        caption: str,
        questions: list[Question],
        submit: Callable[[Answers], str],
        initial: Answers | None = None,
        note: styles.Words = "",
    ) -> None:
        known = {"by": usual_controller(self.desk, self._team.region), "at": "now", **(initial or {})}
        caption = f"{caption}: {self._team.name}, {self.desk.clock.day(self._team.day)}"
        self.open(Form(caption, [*questions, _AUTHORISED_BY], known, submit, note=note))

    def records(self) -> list[str]:
        return [self._team.id]

    def action_call_in(self) -> None:
        self.open(CallInForm(self.desk, self._roster, self._team))

    def action_move(self) -> None:
        controller = usual_controller(self.desk, self._team.region)
        self.open(MoveForm(self.desk, self._roster, self._team, _AUTHORISED_BY, controller))

    def action_night_shift(self) -> None:
        desk = self.desk
        team = self._team
        teams = self._roster.teams_of(team.region)
        following = next_shift_for(desk, team, teams)
        note: list[styles.Words] = [
            f"It adds {following.title(desk.clock)} at {team.icc}, {following.hours(desk.clock)}, yet to be filled."
        ]
        for gap in uncovered(desk, team.day, team.region, [*teams, following]):
            note.append(styles.warn(f"{gap.describe(desk.clock)}."))

        def read_finish(text: str) -> datetime:
            return read_moment_after(text, desk.clock, following.start)

        def save(answers: Answers) -> str:
            return f"{adjusting.add_next_shift(desk, team, **answers)}. Esc, then f, fills it"

        finish = write_moment(following.finish, desk.clock, desk.clock.local(following.finish).date())
        questions = [
            Question("finish", "Finish", "It starts when this team finishes.", read_finish, required=True)
        ]
        self._ask("Add a night shift", questions, save, {"finish": finish}, styles.lines(note))

    def action_calls(self) -> None:
        self.open(CallList(self._team.day, self._team.region, self._team.id))

    def action_step_up(self) -> None:
        full = adjusting.stepped_up(self._team)
        before = {seat.id for seat in self._roster.seats_in(self._team)}
        after = adjusting.as_if(self._roster, full)
        was_gap = {seat.id for seat in self._roster.gaps()}
        new = [seat for seat in after.seats_in(full) if seat.id not in before]
        gaps = [
            f"{seat.title} ({'; '.join(after.problems(seat).values()) or 'was only recommended'})"
            for seat in after.gaps(full.region)
            if seat.id in before and seat.id not in was_gap
        ]
        note = [styles.plain(f"It adds {count(len(new), 'role')}, and everyone rostered stays.")]
        if gaps:
            note.append(styles.warn(f"Now vacant too: {listed(gaps)}."))
        self._ask(
            "Step up to Full",
            [Question("why", "Why", "The risk and consequence behind it.", required=True)],
            lambda answers: (
                f"{adjusting.adjust(self.desk, full, 'stepped up to Full', **answers)}. Esc, then f, fills it"
            ),
            note=styles.lines(note),
        )

    def action_scale_down(self) -> None:
        controller = usual_controller(self.desk, self._team.region)
        self.open(ScaleDownForm(self.desk, self._roster, self._team, _AUTHORISED_BY, controller))

    def action_mobile(self) -> None:
        questions = [
            Question(
                "responsible",
                "Responsible controller",
                "A Regional or the State Response Controller.",
                required=True,
                contacts="people",
            ),
            Question("footprint", "Deployment footprint", "Where it may be sent (3.2.3).", required=True),
        ]

        def save(answers: Answers) -> str:
            what = f"answers to {answers['responsible']}, for {answers['footprint']}"
            return adjusting.adjust(self.desk, self._team.replace(**answers), what, "", "")

        self.open(
            Form(
                f"Mobile IMT {self._team.name}",
                questions,
                dict(self._team),
                save,
                draft=f"mobile {self._team.id}",
            )
        )

    def action_vary(self) -> None:
        table = self._doctrine.seats
        held = [seat.role for seat in self._roster.seats_in(self._team)]
        numbers = {str(number): str(number) for number in range(adjusting.MOST_OF_A_ROLE + 1)}
        roles = {key: role.title for key, role in table.roles.items() if key != table.controller.role}

        def save(answers: Answers) -> str:
            changed = adjusting.varied(self._doctrine, self._team, {key: answers[key] for key in roles})
            what = f"roles varied to {adjusting.describe_seats(self._doctrine, changed) or 'the usual'}"
            return adjusting.adjust(self.desk, changed, what, answers["by"], answers["why"])

        questions = [Question("why", "Why", "The hazard, risk and consequence behind it.", required=True)]
        questions += [
            Question(key, title, "How many roles.", int, choices=numbers) for key, title in roles.items()
        ]
        self._ask("Vary roles", questions, save, {key: str(held.count(key)) for key in roles})

    def action_active(self) -> None:
        def save(answers: Answers) -> str:
            incident = answers.pop("active_at")
            what = f"the active IMT at {incident} counts as this team" if incident else "is staffed again"
            return adjusting.adjust(self.desk, self._team.replace(active_at=incident), what, **answers)

        questions = [
            Question("active_at", "Its incident", "Empty, to staff this team again."),
            Question("why", "Its spare capacity", "Why it can manage new events as well.", required=True),
        ]
        note = (
            "It keeps its roles."
            if self._team.taken_by
            else "This team's roles are then emptied, and are no shortfall."
        )
        self._ask(
            "Count an active IMT",
            questions,
            save,
            {"active_at": self._team.active_at or self._team.taken_by},
            note,
        )

    def action_sheet(self) -> None:
        self.open(
            DocumentView(
                team_sheet(self.desk, self._roster, self._team),
                partial(note_sheet_printed, self.desk, self._team),
            )
        )
