"""Changing a team's place or hours, with a preview of whom that would cost."""

from contextlib import suppress
from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError, located
from models.intake.times import read_moment, read_moment_after, write_moment
from models.readiness.decisions import Imt
from models.roster import adjusting
from models.roster.cover import uncovered_around
from models.roster.fatigue import LIMITS
from models.roster.overtime import Tired, describe_tired, lost_next_day
from models.roster.placement import moved_to
from models.roster.roster import Roster
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.readiness.team_form import icc_question
from tui.widgets.fields import YES_NO, Question, as_typed


class MoveForm(Form):
    def __init__(self, desk: Desk, roster: Roster, team: Imt, by: Question, controller: str) -> None:
        self._roster = roster
        self._team = team
        clock = desk.clock
        questions = [
            icc_question(roster.pool.doctrine, team),
            Question(
                "start",
                "Start",
                "A time, such as 08:00.",
                lambda text: read_moment(text, clock, team.day),
                required=True,
            ),
            Question("finish", "Finish", "A time before the start is on the next day.", required=True),
            Question("why", "Why it changes", "It goes in the return."),
            Question(
                "reason",
                "Fatigue override reason",
                "Only if the hours break a fatigue limit. It goes in the return.",
            ),
            by,
        ]
        self._following = adjusting.shifts_following(roster, team)
        if self._following:
            names = listed(each.title(clock) for each in self._following)
            hint = f"With yes, {names} goes to any new ICC too. It keeps its own hours."
            questions.insert(3, Question("with_shifts", "Next shift to same ICC", hint, choices=YES_NO))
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

    def _tired(self, answers: Answers) -> Tired:
        return adjusting.tired_by_moving(
            self._roster, self._team, answers["icc"], answers["start"], self._finish(answers)
        )

    def _needs_reason(self, answers: Answers) -> bool:
        """Whether no fill could replace those whom the new hours tire: the shift is too long, or is under way."""
        tired = self._tired(answers)
        is_under_way = self._team.on_duty_from <= self.desk.clock.now()
        return bool(tired) and (is_under_way or any("shift" in limits for limits in tired.values()))

    def _fatigue(self, answers: Answers) -> list[str]:
        if not (tired := self._tired(answers)):
            return []
        if answers.get("reason") or self._needs_reason(answers):
            return [describe_tired(tired, has_reason=bool(answers.get("reason")))]
        return ["To keep those who are over a fatigue limit, say why in the form."]

    def _losses(self, answers: Answers) -> list[str]:
        icc = answers["icc"]
        set_aside = LIMITS if answers.get("reason") or self._needs_reason(answers) else ()
        losses = adjusting.lost_by_moving(
            self._roster, self._team, icc, answers["start"], self._finish(answers), set_aside
        )
        for shift in self._moving_too(answers):
            lost = adjusting.lost_by_moving(self._roster, shift, icc, shift.start, shift.finish)
            losses += [f"{shift.name}: {each}" for each in lost]
        changed = self._team.replace(start=answers["start"], finish=self._finish(answers))
        return [*losses, *filter(None, [lost_next_day(self.desk, self._roster, changed)])]

    def _moving_too(self, answers: Answers) -> list[Imt]:
        return self._following if answers.get("with_shifts") == "yes" else []

    def _gaps(self, answers: Answers) -> list[str]:
        team = self._team
        icc = answers["icc"]
        changed = [team.replace(icc=icc, start=answers["start"], finish=self._finish(answers))]
        changed += [shift.replace(icc=icc) for shift in self._moving_too(answers)]
        teams = {each.id: each for each in (*self._roster.teams_of(team.region), *changed)}
        gaps = uncovered_around(self.desk, team.day, team.region, list(teams.values()))
        clock = self.desk.clock
        overlaps = [
            f"{shift.name} still starts at {clock.time(shift.start)}, before this team's finish."
            for shift in self._following
            if team.finish <= shift.start < changed[0].finish
        ]
        return [*(f"{gap.describe(clock)}." for gap in gaps), *overlaps]

    def preview(self, answers: Answers) -> styles.Words:
        lines: list[styles.Words] = ["Everyone who was told goes back on the call list."]
        footprint = moved_to(self._team, answers["icc"]).footprint
        if footprint != self._team.footprint:
            lines.append(f"Its footprint becomes {footprint}, in place of {self._team.footprint}.")
        if isinstance(answers.get("start"), datetime):
            with suppress(InputError, KeyError):  # the finish is still being typed
                lines += map(styles.bad, self._losses(answers))
                lines += map(styles.warn, [*self._fatigue(answers), *self._gaps(answers)])
            now = self.desk.clock.now()
            if late := adjusting.late_after_moving(
                self._roster, self._team, answers["icc"], answers["start"], now
            ):
                lines.append(styles.warn(late))
            elif far := adjusting.long_drives_after_moving(self._roster, self._team, answers["icc"]):
                lines.append(styles.warn(far))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> styles.Words:
        if self._needs_reason(answers) and not answers["reason"]:
            raise InputError(
                "This breaks a fatigue limit", "Shorten the shift, or give a reason.", field="reason"
            )
        losses = self._losses(answers)
        now = self.desk.clock.now()
        late = adjusting.late_after_moving(self._roster, self._team, answers["icc"], answers["start"], now)
        answers["finish"] = self._finish(answers)
        following = self._moving_too(answers)
        answers.pop("with_shifts", None)
        summary = adjusting.move_with_shifts(self.desk, self._team, following, **answers)
        if losses:
            return styles.joined(
                f"{summary}.", styles.bad(losses[0]), "Esc goes back to the roster.", between=" "
            )
        return styles.joined(f"{summary}.", styles.warn(late), between=" ") if late else summary
