"""Changing a team's place or hours, with a preview of whom that would cost."""

from contextlib import suppress
from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError, located
from models.intake.times import read_moment, read_moment_after, write_moment
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.roster import adjusting
from models.roster.cover import uncovered
from models.roster.roster import Roster
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, as_typed


class MoveForm(Form):
    def __init__(self, desk: Desk, roster: Roster, team: Imt, by: Question, controller: str) -> None:
        self._roster = roster
        self._team = team
        clock = desk.clock
        doctrine = roster.pool.doctrine
        centres = [*doctrine.centres(team.region), team.icc, *doctrine.centres(STATE)]
        questions = [
            Question("icc", "ICC", "Type its first letters.", choices={icc: icc for icc in centres}),
            Question(
                "start", "Start", "As 08:00.", lambda text: read_moment(text, clock, team.day), required=True
            ),
            Question("finish", "Finish", "A time before the start is on the next day.", required=True),
            Question("why", "Why"),
            by,
        ]
        self._following = adjusting.shifts_following(roster, team)
        if self._following:
            hint = f"{listed(each.title(clock) for each in self._following)} keeps its own hours."
            questions.insert(3, Question("with_shifts", "Next shift to this ICC", hint, choices=YES_NO))
        teams = roster.teams_of(team.region)
        first_shifts = [
            each for each in teams if each.icc == team.icc and not each.next_shift and not each.ended_at
        ]
        initial = {
            "with_shifts": as_typed(len(first_shifts) <= 1),
            "icc": team.icc,
            "start": write_moment(team.start, clock, team.day),
            "finish": write_moment(team.finish, clock, clock.local(team.finish).date()),
            "by": controller,
        }
        super().__init__(f"Place and hours: {team.name}, {clock.day(team.day)}", questions, initial)

    def _finish(self, answers: Answers) -> datetime:
        with located(field="finish"):
            return read_moment_after(answers["finish"], self.desk.clock, answers["start"])

    def _losses(self, answers: Answers) -> list[str]:
        icc = answers["icc"]
        losses = adjusting.lost_by_moving(
            self._roster, self._team, icc, answers["start"], self._finish(answers)
        )
        for shift in self._moving_too(answers):
            lost = adjusting.lost_by_moving(self._roster, shift, icc, shift.start, shift.finish)
            losses += [f"{shift.name}: {each}" for each in lost]
        return losses

    def _moving_too(self, answers: Answers) -> list[Imt]:
        return self._following if answers.get("with_shifts") == "yes" else []

    def _gaps(self, answers: Answers) -> list[str]:
        team = self._team
        icc = answers["icc"]
        changed = [team.replace(icc=icc, start=answers["start"], finish=self._finish(answers))]
        changed += [shift.replace(icc=icc) for shift in self._moving_too(answers)]
        teams = {each.id: each for each in (*self._roster.teams_of(team.region), *changed)}
        gaps = uncovered(self.desk, team.day, team.region, list(teams.values()))
        return [f"{gap.describe(self.desk.clock)}." for gap in gaps]

    def preview(self, answers: Answers) -> styles.Words:
        lines: list[styles.Words] = ["Everyone who was told goes back on the call list."]
        if isinstance(answers.get("start"), datetime):
            with suppress(InputError, KeyError):  # the finish is still being typed
                lines += map(styles.bad, self._losses(answers))
                lines += map(styles.warn, self._gaps(answers))
            now = self.desk.clock.now()
            if late := adjusting.late_after_moving(
                self._roster, self._team, answers["icc"], answers["start"], now
            ):
                lines.append(styles.warn(late))
            elif far := adjusting.long_drives_after_moving(self._roster, self._team, answers["icc"]):
                lines.append(styles.warn(far))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> styles.Words:
        losses = self._losses(answers)
        answers["finish"] = self._finish(answers)
        following = self._moving_too(answers)
        answers.pop("with_shifts", None)
        summary = adjusting.move_with_shifts(self.desk, self._team, following, **answers)
        if losses:
            return styles.joined(
                f"{summary}.", styles.bad(losses[0]), "Esc, then f, fills the roles.", between=" "
            )
        return summary
