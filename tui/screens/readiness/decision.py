"""The form that records a readiness decision."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

from textual.binding import Binding

from models.common.words import count, listed
from models.desk import Desk
from models.readiness import advice
from models.readiness.baseline import name_teams, seats_in
from models.readiness.decisions import Imt, first_shift
from models.readiness.doctrine import STATE, Posture, TeamKind
from models.readiness.levels import LEVELS
from models.readiness.outages import outages
from models.readiness.outlook import Outlook
from models.roster.cover import uncovered_around
from models.roster.deciding import record_decision, usual_controller
from models.roster.placement import new_team, next_shift_for, propose_teams
from models.roster.roster import whole_pool
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.readiness.team_form import TeamForm, as_row, team_of
from tui.widgets.fields import Question, Row, RowList, Rows
from tui.widgets.grid import Column

_JUST_NOW = timedelta(minutes=15)


class DecisionForm(Form):
    HELP = (
        "The teams start as the baseline for the level, and follow it when you change the level or hazard. "
        "In the list of teams, e edits one, a adds one, x removes one and n adds its night shift. "
        "Centres and hours are only "
        "suggestions, from the site's settings and where people live (2.4, 3.3).\n\n"
        f"{Form.HELP}"
    )
    BINDINGS = [Binding("n", "next_shift", "night shift", tooltip="Add a team to follow this one")]

    def __init__(self, desk: Desk, outlook: Outlook, region: str) -> None:
        self._desk = desk
        self._outlook = outlook
        self._region = region
        self._pool = whole_pool(desk)
        level, hazard = self._starting_level_and_hazard()
        # The state's form has no level field, and a region's is empty until the forecast settles the teams.
        self._default_level = level or 1
        initial: dict[str, Any] = {}
        if old := outlook.decisions.get(region):
            initial = old.model_dump(include={"risk", "consequence"})
            teams = outlook.teams(region)
            controller = old.controller
        else:
            teams = self._propose(level, hazard or "", []) if level else []
            controller = ""
        initial["level"] = str(level or "")
        initial["hazard"] = hazard
        initial["controller"] = controller or usual_controller(desk, region)
        initial["teams"] = [as_row(team) for team in teams]
        if region == STATE:
            subject = "state Mobile IMTs"
            questions = self._team_questions("State Response Controller")
        else:
            subject = region
            questions = self._level_questions(level) + self._team_questions("Regional Controller")
        super().__init__(f"Decision: {subject}, {desk.clock.date(outlook.day)}", questions, initial)
        if level and not old and not initial["controller"]:
            self.starting_on("controller")

    def _starting_level_and_hazard(self) -> tuple[int | None, str | None]:
        outlook = self._outlook
        old = outlook.decisions.get(self._region)
        if self._region == STATE:
            hazard = old.hazard if old else ""
            return outlook.level(STATE), hazard
        if old:
            return old.level, old.hazard
        if outlook.open_levels(self._region):
            return None, outlook.assessments[self._region].hazard
        return outlook.level(self._region), outlook.assessments[self._region].hazard

    def _level_questions(self, starting_level: int | None) -> list[Question]:
        levels = {str(level): str(level) for level in LEVELS}
        if not starting_level:
            levels = {"": "-", **levels}
        hazards = self._outlook.doctrine.hazards
        tables = {name: f"Its baseline is {hazard.baseline}." for name, hazard in hazards.items()}
        return [
            Question(
                "level",
                "Readiness level",
                "Type it, or use the arrows. Ctrl+S records it.",
                read=int,
                required=True,
                choices=levels,
            ),
            Question("hazard", "Governing hazard", choices={name: name for name in hazards}, explain=tables),
        ]

    def _team_questions(self, controller_title: str) -> list[Question]:
        columns = [
            Column("Team", 27, 1),
            Column("ICC", 13, 1),
            Column("Hours", 11),
            Column("Footprint", 18, 3),
        ]
        return [
            Question("controller", controller_title, "Who decided.", required=True, contacts="people"),
            Question(
                "teams",
                "Teams",
                "Add, remove or edit teams.",
                rows=Rows("team", columns, self._cells, self._team_form),
            ),
            Question("risk", "Risk", "Needed for a variation: what might happen, and how likely it is."),
            Question("consequence", "Consequence", "Needed for a variation: the harm if it does happen."),
        ]

    @property
    def _level(self) -> int:
        return int(self.raw.get("level") or self._default_level)

    def _propose(self, level: int, hazard: str, existing: list[Imt]) -> list[Imt]:
        kinds = self._outlook.baseline(self._region, level, hazard)
        return propose_teams(self._desk, self._pool, self._outlook.day, self._region, level, kinds, existing)

    def _cells(self, row: Row, _: int) -> list[styles.Words]:
        team = team_of(row)
        kind = "Core with Full" if team.composition == "core-to-full" else str(team.kind)
        if team.next_shift:
            kind = f"{team.shift_word(self._desk.clock).title()}: {kind}"
        if team.ended_at:
            return [styles.quiet(f"{team.number}. Deactivated"), team.icc, "", "It does not count"]
        return [f"{team.number}. {kind}", team.icc, team.hours(self._desk.clock), team.footprint]

    def _team_form(self, row: Row | None) -> Form:
        team = team_of(row) if row else self._new_team()
        return TeamForm(self._desk, self._pool, team, self._level)

    def _new_team(self) -> Imt:
        others = [team_of(row) for row in self.raw["teams"]]
        posture: Posture
        if self._region == STATE:
            posture = "mobile"
        elif others:
            posture = "formed"
        else:
            posture = "positioned"
        kind = TeamKind("core", posture)
        return new_team(self._desk, self._pool, self._outlook.day, self._region, self._level, kind, others)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "next_shift":
            return isinstance(self.focused, RowList) and bool(self.raw["teams"])
        return super().check_action(action, parameters)

    def action_next_shift(self) -> None:
        rows = self.query_one(RowList)
        teams = [team_of(row) for row in self.raw["teams"]]
        following = next_shift_for(self._desk, teams[rows.row], teams)
        rows.put([*rows.value, as_row(following)], rows.row + 1)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key not in ("level", "hazard"):
            return {}
        if not self.raw["level"]:
            return {"teams": []}
        level = self._level
        hazard = self.raw["hazard"]
        assessment = self._outlook.assessments[self._region]
        if key == "level" and assessment.span and level in assessment.span.levels:
            reaching = assessment.hazards_at(level, self._outlook.doctrine)
            if hazard not in reaching:
                hazard = reaching[0]
        return {"hazard": hazard, "teams": [as_row(team) for team in self._teams_for(level, hazard)]}

    def _teams_for(self, level: int, hazard: str) -> list[Imt]:
        """Return the teams for a level. Teams already recorded come back with their level, and keep their people."""
        recorded = self._outlook.teams(self._region)
        old = self._outlook.decisions.get(self._region)
        if old and old.level == level and old.hazard == hazard:
            return recorded
        in_form = {team.id: team for team in map(team_of, self.raw["teams"])}
        numbers = {team.number for team in in_form.values()}
        returning = [team for team in recorded if team.id not in in_form and team.number not in numbers]
        return self._propose(level, hazard, [*in_form.values(), *returning])

    def preview(self, answers: Answers) -> styles.Words:
        if answers.get("level") == "":
            return self._choices()
        teams = [team_of(row) for row in answers["teams"]]
        return styles.lines(
            [
                self._recommendation(teams),
                *self._old_level(),
                self._variation(teams),
                *self._team_cautions(teams),
            ]
        )

    def _old_level(self) -> Iterator[styles.Words]:
        """Say that the form still has the level that was decided, if the forecast no longer gives it."""
        old = self._outlook.decisions.get(self._region)
        if (
            not old
            or self._region == STATE
            or old.level != self._level
            or not self._outlook.changed(self._region)
        ):
            return
        span = self._outlook.assessments[self._region].span
        if span and old.level not in span.levels:
            yield styles.warn(f"Level {old.level} is the earlier decision. The forecast now gives {span}.")

    def _choices(self) -> styles.Words:
        """What to say while no level is chosen."""
        assessment = self._outlook.assessments[self._region]
        if not assessment.span:
            return styles.warn("There is no forecast. Choose a level, and give its risk and consequence.")
        lines: list[styles.Words] = [
            styles.warn(
                f"The forecast gives {assessment.span}, and its levels call for different teams. Choose one."
            )
        ]
        for level, kinds in self._outlook.open_levels(self._region).items():
            lines.append(f"Level {level}: {name_teams(kinds)}")
        return styles.lines(lines)

    def _recommendation(self, teams: list[Imt]) -> str:
        outlook = self._outlook
        if self._region == STATE:
            advised = f"{outlook.state_mobile_range} Mobile"
        else:
            advised = advice.headline(outlook.assessments[self._region])
        teams = [team for team in teams if not team.ended_at]
        seats = seats_in(outlook.doctrine, [team.kind for team in teams])
        return f"Recommended: {advised}. This decision: {count(len(teams), 'team')}, {seats} roles."

    def _variation(self, teams: list[Imt]) -> styles.Words:
        variation = self._outlook.variation(self._region, self._level, first_shift(teams))
        if not variation:
            return styles.good("It follows the baseline.")
        clause = self._outlook.doctrine.rules.clauses.variation
        return styles.warn(f"Variation: {variation}. Give its risk and consequence ({clause}).")

    def _team_cautions(self, teams: list[Imt]) -> Iterator[styles.Words]:
        for team in teams:
            if team.lost:
                yield styles.warn(
                    f"{team.name} is at {team.taken_by}, so it does not count. Add a team, or see its card."
                )
        longest = timedelta(hours=self._desk.site.shift_hours)
        too_long = [team.name for team in teams if team.finish - team.start > longest]
        if too_long:
            yield styles.bad(
                f"{listed(too_long)}: longer than the site's longest shift, so the fill adds nobody."
            )
        closed = outages(self._desk).keys() & {team.icc for team in teams}
        if closed:
            yield styles.bad(f"{listed(sorted(closed))} ICC is unserviceable.")
        centres = [team.icc for team in teams if not team.next_shift and not team.ended_at]
        shared = [icc for icc in dict.fromkeys(centres) if centres.count(icc) > 1]
        if shared:
            yield styles.warn(f"Teams share {listed(shared)}. To move one, go to it and press e.")
        for gap in uncovered_around(self._desk, self._outlook.day, self._region, teams):
            yield styles.bad(f"{gap.describe(self._desk.clock)}.")
        yield from self._changes_from_the_record(teams)

    def _changes_from_the_record(self, teams: list[Imt]) -> Iterator[styles.Words]:
        clock = self._desk.clock
        recorded = {team.id: team for team in self._outlook.teams(self._region)}
        for team in teams:
            if team.id not in recorded and team.start < clock.now() - _JUST_NOW:
                yield styles.warn(
                    f"{team.name} starts at {clock.time(team.start)}, which has passed. e changes it."
                )
                break
        kept = {team.id for team in teams}
        if stood_down := [team for team in recorded.values() if team.id not in kept and not team.ended_at]:
            names = listed((f"{team.name} at {team.icc}" for team in stood_down), most=3)
            yield styles.warn(f"It stands down {names}. Those already told go on the call list.")
        for team in teams:
            if team.composition == "core" and recorded.get(team.id, team).composition != "core":
                yield styles.warn(
                    f"{team.name} goes down to Core, so those in its other roles are stood down."
                )
        if all(kind.composition == "core" for kind in first_shift(teams)):
            for team in teams:
                if team.next_shift and not team.ended_at and team.composition != "core":
                    yield styles.warn(
                        f"{team.title(clock)} stays Full, although no day team is. e changes it."
                    )

    def submit(self, answers: Answers) -> str:
        teams = [team_of(row) for row in answers.pop("teams")]
        answers.pop("level", None)
        return record_decision(self._desk, self._outlook, self._region, self._level, teams, **answers)
