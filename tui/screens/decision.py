"""The forms that record a readiness decision, each of its teams, and its confirmation."""

import json
from collections.abc import Mapping
from typing import Any

from models.clock import Clock
from models.desk import Desk
from models.errors import located
from models.intake.times import read_moment, read_moment_after, write_moment
from models.readiness import advice
from models.readiness.baseline import name_teams, seats_in
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.doctrine import COMPOSITIONS, POSTURES, STATE, TeamKind
from models.readiness.levels import LEVELS
from models.readiness.outlook import Outlook
from models.roster.deciding import confirm_decision, last_named, record_decision
from models.roster.eligibility import Pool
from models.roster.placement import default_footprint, new_team, propose_teams, reach
from models.roster.register import everyone
from models.roster.roster import load_roster, pool_of
from models.words import count, listed
from tui import look
from tui.screens.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, Row, Rows, when
from tui.widgets.grid import Column

_POSTURES = {
    "positioned": "At the centre by the start time (3.2.1).",
    "formed": "Able to reach the centre within 60 minutes of being told (3.2.2).",
    "mobile": "Able to gather within 60 minutes, then sent wherever it is needed (3.2.3, 5.3.2).",
}


def hours(team: Imt, clock: Clock) -> str:
    return f"{clock.time(team.start)}-{clock.time(team.finish)}"


def _row(team: Imt) -> Row:
    return {"team": team.model_dump_json(exclude={"revision"})}


def _team(row: Row) -> Imt:
    return Imt(**json.loads(row["team"]))


class DecisionForm(Form):
    HELP = (
        "The teams start as the baseline for the level, and follow it when you change the level or hazard. "
        "In the list of teams, e edits one, a adds one and x removes one. Centres and hours are only "
        "suggestions, from the site's settings and where people live (2.4, 3.3).\n\n"
        f"{Form.HELP}"
    )

    def __init__(self, desk: Desk, outlook: Outlook, region: str) -> None:
        self._desk, self._outlook, self._region = desk, outlook, region
        self._pool = pool_of(desk, everyone(desk))
        doctrine, old, state = outlook.doctrine, outlook.decisions.get(region), region == STATE
        level = old.level if old and not state else outlook.level(region)
        hazard = old.hazard if old else "" if state else outlook.assessments[region].hazard
        self._state_level = level or 1
        teams = outlook.teams(region) if old else self._propose(level or 1, hazard or "", [])
        columns = [
            Column("Team", 23, 1),
            Column("ICC", 13, 1),
            Column("Hours", 11),
            Column("Footprint", 20, 3),
        ]
        levels = {**({} if level else {"": "-"}), **{str(each): str(each) for each in LEVELS}}
        tables = {name: f"Its baseline is {each.baseline}." for name, each in doctrine.hazards.items()}
        questions = [
            Question(
                "level",
                "Readiness level",
                "Type it, or use the arrows. Ctrl+S records it.",
                int,
                True,
                levels,
            ),
            Question("hazard", "Governing hazard", choices={name: name for name in tables}, explain=tables),
            Question(
                "controller", "State Response Controller" if state else "Regional Controller", "Who decided."
            ),
            Question(
                "teams",
                "Teams",
                "Add, remove or edit teams.",
                rows=Rows("team", columns, self._cells, self._team_form),
            ),
            Question("risk", "Risk", "Needed for a variation: the risk that informed it."),
            Question(
                "consequence", "Consequence", "Needed for a variation: the consequence that informed it."
            ),
        ]
        initial = {
            **(old.model_dump(include={"risk", "consequence"}) if old else {}),
            "level": str(level or ""),
            "hazard": hazard,
            "controller": old.controller if old else last_named(desk, "controller", region),
            "teams": [_row(team) for team in teams],
        }
        caption = f"Decision: {'state Mobile IMTs' if state else region}, {desk.clock.date(outlook.day)}"
        super().__init__(caption, questions[2:] if state else questions, initial)

    @property
    def _level(self) -> int:
        return int(self.raw.get("level") or self._state_level)

    def _propose(self, level: int, hazard: str, existing: list[Imt]) -> list[Imt]:
        kinds = self._outlook.baseline(self._region, level, hazard)
        return propose_teams(self._desk, self._pool, self._outlook.day, self._region, level, kinds, existing)

    def _cells(self, row: Row, _: int) -> list[look.Words]:
        team = _team(row)
        kind = "Core with Full" if team.composition == "core-to-full" else str(team.kind)
        return [f"{team.number}. {kind}", team.icc, hours(team, self._desk.clock), team.footprint]

    def _team_form(self, row: Row | None) -> Form:
        others = [_team(each) for each in self.raw["teams"]]
        kind = TeamKind("core", "mobile" if self._region == STATE else "formed" if others else "positioned")
        day, level = self._outlook.day, self._level
        team = _team(row) if row else new_team(self._desk, self._pool, day, self._region, level, kind, others)
        return TeamForm(self._desk, self._pool, team, level)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key not in ("level", "hazard"):
            return {}
        level, hazard, found = self._level, self.raw["hazard"], self._outlook.assessments[self._region]
        if key == "level" and found.span and level in found.span.levels:
            reaching = found.hazards_at(level, self._outlook.doctrine)
            hazard = hazard if hazard in reaching else reaching[0]
        old = self._outlook.decisions.get(self._region)
        if old and (old.level, old.hazard) == (level, hazard):
            return {"hazard": hazard, "teams": [_row(team) for team in self._outlook.teams(self._region)]}
        # Teams already recorded come back when the level does, with their people.
        listed = {team.id: team for team in map(_team, self.raw["teams"])}
        numbers = {team.number for team in listed.values()}
        stored = [
            t for t in self._outlook.teams(self._region) if t.id not in listed and t.number not in numbers
        ]
        teams = self._propose(level, hazard, [*listed.values(), *stored])
        return {"hazard": hazard, "teams": [_row(team) for team in teams]}

    def preview(self, answers: Answers) -> look.Words:
        outlook, region = self._outlook, self._region
        kinds = [_team(row).kind for row in answers["teams"]]
        advised = (
            f"{outlook.state_mobile_range} Mobile"
            if region == STATE
            else advice.headline(outlook.assessments[region])
        )
        size = f"{count(len(kinds), 'team')}, {seats_in(outlook.doctrine, kinds)} seats"
        found: list[look.Words] = [f"Recommended: {advised}. This decision: {size}."]
        if variation := outlook.variation(region, self._level, kinds):
            clause = outlook.doctrine.rules.clauses.variation
            found.append(look.warn(f"Variation: {variation}. Give its risk and consequence ({clause})."))
        else:
            found.append(look.good("It follows the baseline."))
        centres = [_team(row).icc for row in answers["teams"]]
        if shared := [icc for icc in dict.fromkeys(centres) if centres.count(icc) > 1]:
            found.append(look.warn(f"Teams share {listed(shared)}. To move one, go to it and press e."))
        if lost := {team.id for team in outlook.teams(region)} - {_team(row).id for row in answers["teams"]}:
            found.append(
                look.warn(f"It stands down {count(len(lost), 'recorded team')}, emptying the seats.")
            )
        return look.lines(found)

    def submit(self, answers: Answers) -> str:
        teams = [_team(row) for row in answers.pop("teams")]
        answers.pop("level", None)
        return record_decision(self._desk, self._outlook, self._region, self._level, teams, **answers)


class TeamForm(Form):
    def __init__(self, desk: Desk, pool: Pool, team: Imt, level: int) -> None:
        self._team, self._clock, self._pool, doctrine = team, desk.clock, pool, pool.doctrine
        state, rule = team.region == STATE, doctrine.seats.controller
        sizes = {
            key: f"{len(doctrine.seats.of(key))} seats ({doctrine.seats.clause})." for key in COMPOSITIONS
        }
        sizes["core-to-full"] = (
            f"The Core seats Positioned, and the rest of a Full team Formed ({doctrine.rules.clauses.step_up})."
        )
        questions = [
            Question(
                "composition",
                "Composition",
                choices={str(k): v for k, v in COMPOSITIONS.items() if not state or k != "core-to-full"},
                explain={str(k): v for k, v in sizes.items()},
            ),
            Question(
                "posture",
                "Posture",
                choices={p: p.title() for p in POSTURES if not state or p == "mobile"},
                explain=_POSTURES,
            ),
            Question(
                "icc",
                "ICC",
                f"A Level 3 ICC ({doctrine.rules.centres.clause}). Type its first letters.",
                choices={
                    icc: icc
                    for icc in dict.fromkeys(
                        [*doctrine.centres(team.region), team.icc, *doctrine.centres(STATE)]
                    )
                },
            ),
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
                lambda text: read_moment(text, desk.clock, team.day),
                True,
            ),
            Question("finish", "Finish", "A time before the start is on the next day.", required=True),
            Question(
                "aircraft_waived",
                "Waive Aircraft Officer",
                "Core only. A reading: it is required unless waived.",
                choices=YES_NO,
            ),
        ]
        if level >= rule.may_require_full_level_from or team.level_3_controller:
            hint = f"A Core team's controller is Level {rule.core_level} or above unless you require more."
            questions.append(
                Question("level_3_controller", f"Require a Level {rule.full_level} IC", hint, choices=YES_NO)
            )
        initial = team.model_dump() | {
            key: "yes" if getattr(team, key) else "no" for key in ("aircraft_waived", "level_3_controller")
        }
        initial["start"] = write_moment(team.start, desk.clock, team.day)
        initial["finish"] = write_moment(team.finish, desk.clock, desk.clock.local(team.finish).date())
        super().__init__(f"Team {team.name}, {desk.clock.date(team.day)}", questions, initial)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key == "icc" and self.raw["footprint"] == default_footprint(self._team.region, before):
            return {"footprint": default_footprint(self._team.region, self.raw["icc"])}
        return {"posture": "positioned"} if key == "composition" and self.raw[key] == "core-to-full" else {}

    def preview(self, answers: Answers) -> look.Words:
        team = self._team.model_copy(update={key: answers[key] for key in ("icc", "composition")})
        if answers["posture"] == "positioned" and team.composition != "core-to-full":
            return ""
        return f"{reach(self._pool, team.but(posture=answers['posture'], aircraft_waived=False))}."

    def submit(self, answers: Answers) -> Row:
        with located(field="finish"):
            answers["finish"] = read_moment_after(answers["finish"], self._clock, answers["start"])
        return _row(self._team.but(**answers))


def confirmation_form(desk: Desk, decision: ReadinessDecision) -> Form:
    clock, roster = desk.clock, load_roster(desk, decision.day, with_candidates=False)
    tally = roster.tally(roster.seats(decision.region))
    kinds = name_teams(team.kind for team in roster.teams if team.region == decision.region)
    telling: list[look.Words] = [
        f"Level {decision.level}: {kinds}." if decision.region != STATE else f"{kinds}.",
        look.warn(decision.variation and f"Variation: {decision.variation}."),
        (look.bad if tally.short else look.good)(f"{tally}." * bool(tally.seats)),
    ]
    return Form(
        f"Confirm {decision.region}, {clock.date(decision.day)}, with the State Response Controller",
        [
            Question("name", "Their name", required=True),
            when(clock),
        ],
        {"name": decision.confirmed_with or last_named(desk, "confirmed_with"), "at": "now"},
        lambda answers: confirm_decision(desk, decision, answers["name"], answers["at"]),
        note=look.lines(filter(None, telling)),
    )
