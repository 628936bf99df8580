"""The form that calls a team in, and shows what that does to its shift."""

from datetime import datetime

from models.common.words import count, duration
from models.desk import Desk
from models.errors import InputError, located
from models.intake.times import read_moment_after, write_moment
from models.readiness.decisions import Imt
from models.roster.calls import call_in, on_call, tired_by_call_in
from models.roster.deciding import usual_controller
from models.roster.overtime import describe_tired
from models.roster.roster import Roster
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question, when


class CallInForm(Form):
    def __init__(self, desk: Desk, roster: Roster, team: Imt) -> None:
        clock = desk.clock
        self._roster = roster
        self._team = team
        questions = [
            Question("why", "Why", "A change in risk, or an incident."),
            when(clock, label="Called in at"),
        ]
        if clock.now() < team.start:
            questions += [
                Question(
                    "finish", "Finish", "An earlier finish keeps the shift within the limit.", required=True
                ),
                Question(
                    "reason",
                    "Reason for a longer shift",
                    "It sets the fatigue limit aside, and goes in the return.",
                ),
            ]
        questions.append(
            Question(
                "by", "Authorised by", "The controller who decided it.", required=True, contacts="people"
            )
        )
        initial = {
            "by": usual_controller(desk, team.region),
            "at": "now",
            "finish": write_moment(team.finish, clock, clock.local(team.finish).date()),
        }
        super().__init__(f"Call in: {team.name}, {clock.day(team.day)}", questions, initial)

    def _finish(self, answers: Answers) -> datetime:
        if not answers.get("finish"):
            return self._team.finish
        with located(field="finish"):
            return read_moment_after(answers["finish"], self.desk.clock, self._team.start)

    def preview(self, answers: Answers) -> styles.Words:
        team = self._team
        roster = self._roster
        at = answers["at"] or self.desk.clock.now()
        finish = self._finish(answers)
        seats = roster.seats_in(team) if at < team.start else on_call(roster, team)
        coming = count(roster.tally(seats).filled, "person", "people")
        minutes = roster.pool.doctrine.rules.reach.minutes
        lines: list[styles.Words] = [
            f"{coming} are then due at {team.icc} within {minutes} minutes, and go on the call list."
        ]
        if at < team.start:
            length = duration((finish - at).total_seconds() / 60)
            lines.append(
                f"That is before the {self.desk.clock.time(team.start)} start, so the shift is {length}."
            )
        if tired := tired_by_call_in(roster, team, at, finish):
            lines.append(styles.warn(describe_tired(tired, has_reason=bool(answers.get("reason")))))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> str:
        answers["finish"] = self._finish(answers)
        tired = tired_by_call_in(self._roster, self._team, answers["at"], answers["finish"])
        if tired and "reason" in answers and not answers["reason"]:
            raise InputError(
                "This breaks a fatigue limit", "Give an earlier finish, or a reason.", field="reason"
            )
        return call_in(self.desk, self._roster, self._team, **answers)
