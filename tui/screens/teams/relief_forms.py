"""The forms that time a team's relief, and that record its changeover."""

from datetime import datetime, timedelta

from models.common.words import listed
from models.desk import Desk
from models.intake.times import read_moment, read_moment_past, write_moment
from models.teams.relief import change_over, plan_relief, relief_of
from models.teams.team import Team
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.teams.forming import LeaderForm, leader_questions
from tui.screens.teams.road import read_minutes_of_travel
from tui.screens.teams.vehicles import UnitsForm
from tui.widgets.fields import Question, when


def relief_form(desk: Desk, team: Team) -> Form:
    clock = desk.clock
    questions = [
        Question(
            "shift_start",
            "The crew's shift began",
            "As 05:30.",
            lambda text: read_moment(text, clock),
            required=True,
        ),
        Question(
            "origin",
            "Relief comes from",
            "Empty means where the team first set out.",
            suggest=desk.towns.names(desk.site.state),
        ),
        Question("minutes", "Its travel time (min)", "Empty means an estimate.", read_minutes_of_travel),
    ]
    initial = {
        "shift_start": write_moment(team.shift_start, clock) if team.shift_start else "",
        "origin": team.relief_from,
        "minutes": "" if team.relief_minutes is None else str(team.relief_minutes),
    }

    def submit(answers: Answers) -> str:
        minutes = None if answers["minutes"] == "" else int(answers["minutes"])
        return plan_relief(desk, team, answers["shift_start"], answers["origin"], minutes)

    return Form(f"Relief of {team.name}", questions, initial, submit)


class ChangeoverForm(UnitsForm, LeaderForm):
    def __init__(self, desk: Desk, team: Team) -> None:
        initial = {"leader": team.leader, "phone": team.phone, "at": "now"}
        relief = relief_of(desk, team)
        self._drive = relief.minutes if relief else None
        left_by = desk.clock.now() - timedelta(minutes=self._drive or 0)
        if relief and relief.set_out and relief.set_out <= left_by:  # a later tick was made after they left
            initial["set_out"] = write_moment(relief.set_out, desk.clock)
        set_out = Question(
            "set_out",
            "New crew on duty since",
            "When they set out, as 14:30. Their shift counts from then.",
            lambda text: read_moment_past(text, desk.clock),
        )
        questions = [when(desk.clock), *leader_questions(desk), set_out]
        super().__init__(desk, team, f"Changeover of {team.name}", questions, initial)

    def _on_duty_since(self, answers: Answers) -> datetime:
        """Unless the officer says when the new crew set out, they are taken to have just made the relief's drive."""
        at: datetime = answers["at"] or self.desk.clock.now()
        estimate = at - timedelta(minutes=self._drive or 0)
        return answers["set_out"] or max(estimate, min(at, self.team.shift_start or at))

    def preview(self, answers: Answers) -> styles.Words:
        relieved = self.team.replace(leader=answers["leader"] or self.team.leader, units=self.units)
        staying = [name for key, name in self.team.people.items() if key in relieved.people]
        if staying:
            summary = styles.warn(f"Not relieved: {listed(staying, most=3)}.")
        else:
            summary = styles.good("Everyone is relieved.")
        since = self.desk.clock.time_or_stamp(self._on_duty_since(answers))
        counted = f"The new shift counts from {since}"
        at = answers["at"] or self.desk.clock.now()
        if (
            self._drive
            and not answers["set_out"]
            and self._on_duty_since(answers) == at - timedelta(minutes=self._drive)
        ):
            counted += ", allowing for their drive"
        return styles.lines([summary, f"{counted}.", "Press e on each vehicle to name its new crew."])

    def submit(self, answers: Answers) -> str:
        done = change_over(
            self.desk,
            self.team,
            answers["at"],
            answers["leader"],
            answers["phone"],
            self.units,
            self._on_duty_since(answers),
        )
        return f"{done}. {self.rules.relief.recording}"
