"""One team of a readiness decision: its kind, centre and hours."""

import json
from collections.abc import Mapping
from typing import Any

from models.common.words import listed
from models.desk import Desk
from models.errors import located
from models.intake.times import read_moment, read_moment_after, write_moment
from models.readiness.decisions import Imt
from models.readiness.doctrine import COMPOSITIONS, POSTURES, STATE, Doctrine
from models.roster.eligibility import Pool
from models.roster.placement import default_footprint, reach
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, Row, as_typed

_POSTURE_MEANINGS = {
    "positioned": "At the centre by the start time (3.2.1).",
    "formed": "Able to reach the centre within 60 minutes of being told (3.2.2).",
    "mobile": "Able to gather within 60 minutes, then sent wherever it is needed (3.2.3, 5.3.2).",
}


def as_row(team: Imt) -> Row:
    return {"team": team.model_dump_json(exclude={"revision"})}


def team_of(row: Row) -> Imt:
    return Imt(**json.loads(row["team"]))


def _kind_questions(doctrine: Doctrine, team: Imt) -> list[Question]:
    compositions = {str(key): name for key, name in COMPOSITIONS.items()}
    postures = {str(posture): posture.title() for posture in POSTURES}
    if team.region == STATE:
        del compositions["core-to-full"]
        postures = {"mobile": postures["mobile"]}
    seats = doctrine.seats
    sizes = {str(key): f"{len(seats.of(key))} roles ({seats.clause})." for key in COMPOSITIONS}
    sizes["core-to-full"] = (
        f"The Core roles are Positioned, and the rest of a Full team is Formed ({doctrine.rules.clauses.step_up})."
    )
    return [
        Question("composition", "Composition", choices=compositions, explain=sizes),
        Question("posture", "Posture", choices=postures, explain=_POSTURE_MEANINGS),
    ]


def icc_question(doctrine: Doctrine, team: Imt) -> Question:
    """The region's own centres come first."""
    own = doctrine.centres(team.region)
    clause = doctrine.rules.centres.clause
    hint = f"Type its first letters. {team.region}'s Level 3 ICCs ({clause}): {listed(own, most=9)}."
    return Question(
        "icc", "ICC", hint, choices={icc: icc for icc in (*own, team.icc, *doctrine.centres(STATE))}
    )


def _place_and_hours_questions(doctrine: Doctrine, team: Imt, desk: Desk) -> list[Question]:
    return [
        icc_question(doctrine, team),
        Question(
            "footprint",
            "Footprint",
            "The area that it covers: one ICC's footprint, or several (6.2).",
            required=True,
        ),
        Question(
            "start",
            "Start",
            "As 08:00 (3.3).",
            read=lambda text: read_moment(text, desk.clock, team.day),
            required=True,
        ),
        Question("finish", "Finish", "A time before the start is on the next day.", required=True),
    ]


def _option_questions(doctrine: Doctrine, team: Imt, level: int) -> list[Question]:
    questions = [
        Question(
            "aircraft_waived",
            "Waive Aircraft Officer",
            "Core only. DutyDesk's interpretation is that it is required unless waived.",
            choices=YES_NO,
        ),
        Question(
            "next_shift",
            "Takes over from a team",
            "Yes for a night shift. It is not counted against the baseline.",
            choices=YES_NO,
        ),
        Question(
            "responsible",
            "Responsible controller",
            f"For a Mobile team ({doctrine.rules.clauses.responsible}).",
            contacts="people",
        ),
    ]
    rule = doctrine.seats.controller
    if level >= rule.may_require_full_level_from or team.level_3_controller:
        hint = f"A Core team's controller is Level {rule.core_level} or above unless you require more."
        questions.append(
            Question("level_3_controller", f"Require a Level {rule.full_level} IC", hint, choices=YES_NO)
        )
    return questions


class TeamForm(Form):
    def __init__(self, desk: Desk, pool: Pool, team: Imt, level: int) -> None:
        self._team = team
        self._clock = desk.clock
        self._pool = pool
        questions = [
            *_kind_questions(pool.doctrine, team),
            *_place_and_hours_questions(pool.doctrine, team, desk),
            *_option_questions(pool.doctrine, team, level),
        ]
        initial = team.model_dump() | {key: as_typed(value) for key, value in team if isinstance(value, bool)}
        initial["start"] = write_moment(team.start, desk.clock, team.day)
        initial["finish"] = write_moment(team.finish, desk.clock, desk.clock.local(team.finish).date())
        super().__init__(f"Team {team.name}, {desk.clock.date(team.day)}", questions, initial)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key == "icc" and self.raw["footprint"] == default_footprint(self._team.region, before):
            return {"footprint": default_footprint(self._team.region, self.raw["icc"])}
        if key == "composition" and self.raw[key] == "core-to-full":
            return {"posture": "positioned"}
        return {}

    def preview(self, answers: Answers) -> styles.Words:
        team = self._team.model_copy(update={key: answers[key] for key in ("icc", "composition")})
        if answers["posture"] == "positioned" and team.composition != "core-to-full":
            return ""
        team = team.replace(posture=answers["posture"], aircraft_waived=False)
        return f"{reach(self._pool, team)}."

    def submit(self, answers: Answers) -> Row:
        with located(field="finish"):
            answers["finish"] = read_moment_after(answers["finish"], self._clock, answers["start"])
        return as_row(self._team.replace(**answers))
