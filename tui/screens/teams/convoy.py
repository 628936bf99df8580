"""Planning a convoy: its legs, with the times worked out as they are typed, and the rest of its briefing."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from textual.binding import Binding

from models.common.clock import Clock
from models.common.words import quoted
from models.desk import Desk
from models.errors import InputError, located
from models.intake.text import fold
from models.intake.times import write_moment
from models.teams import review
from models.teams.breaks import A_REST, describe_rest, left_to_plan, with_breaks
from models.teams.briefing import at_the_stop
from models.teams.convoy import Convoy, home_of, with_team
from models.teams.doctrine import team_rules
from models.teams.earlier_duty import with_tours_elsewhere
from models.teams.leg_edits import before_old_breaks, is_stop_on_the_way, lies_between, put_right, stop_after
from models.teams.plan import Leg, Plan
from models.teams.replanning import save_plan
from models.teams.road import road_of
from models.teams.route_checks import detour_warnings
from models.teams.team import Team
from models.teams.timetable import Timetable, timetable
from tui import styles
from tui.framework.dialogs import Reader
from tui.framework.form import Answers, Form
from tui.screens.places.roads import DriveTimeForm
from tui.screens.teams.convoy_notes import count_new_stops, notes_on
from tui.screens.teams.convoy_questions import convoy_questions
from tui.screens.teams.leg import LegForm, describe_stage
from tui.widgets.fields import Row, RowList, Rows, as_typed
from tui.widgets.grid import Column
from tui.widgets.prose import Item

_COLUMNS = [
    Column("To", 20, 1),
    Column("Via", 6, 2),
    Column("km", 10),
    Column("Local ETA", 9),
    Column("Stop", 24),
]
_HOME = "This is now the trip home, so arriving releases the team."
_NOT_HOME = "Home is {}, so this is no longer the trip home. The form's last field can say that it is."


class _TimedPlan(NamedTuple):
    plan: Plan
    table: Timetable


def _abbreviated_stop(leg: Leg) -> str:
    """A stop with a driver change, and refuelling or a rest, is too long for its column in full."""
    words = at_the_stop(leg).replace("change drivers, refuel", "fuel, drivers")
    return words.replace("change drivers", "drivers") if len(words) > _COLUMNS[-1].width else words


class ConvoyForm(Form):
    HELP = (
        "Give the start, the departure time and the legs; every other time is worked out. In the list of legs, a "
        "adds one, e edits, x removes, + and - reorder, b puts in the proposed breaks and overnight rests, and t "
        "corrects a drive time for good. The order of vehicles "
        "is set under Vehicles.\n\nThe speed, and the limits on driving and duty, are site settings and not "
        f"doctrine. A plan can be saved unfinished; its briefing is then a draft.\n\n{Form.HELP}"
    )
    BINDINGS = [
        Binding(
            "b", "breaks", "breaks", tooltip="Put in the proposed breaks, overnight rests and refuelling"
        ),
        Binding(
            "t",
            "correct_time",
            "set drive time",
            tooltip="Correct this leg's drive time, for every later plan",
        ),
    ]

    def __init__(self, desk: Desk, team: Team, convoy: Convoy) -> None:
        self._team = team
        self._with_earlier_duty = with_tours_elsewhere(desk, team)
        self._convoy = convoy
        self._home = home_of(desk, team)
        self._road = road_of(desk)
        self._rules = team_rules(desk)
        plan = convoy.plan
        legs = Rows("legs", _COLUMNS, self._cells, self._leg_form, ordered=True)
        questions = convoy_questions(desk, legs)
        clock = Clock(self._road.start_zone(plan.timezone, plan.origin))
        initial = {key: as_typed(value) for key, value in plan} | {
            "depart": write_moment(plan.depart, clock) if plan.depart else "",
            "on_duty_since": write_moment(plan.on_duty_since, clock) if plan.on_duty_since else "",
            "legs": [leg.model_dump(mode="json") for leg in plan.legs],
            "homeward": as_typed(convoy.homeward),
        }
        super().__init__(f"Convoy of {team.name}", questions, initial, draft=f"{convoy.id} {plan.journey}")
        if plan.origin and not plan.depart:
            self.starting_on("depart")

    def _typed_plan(self, answers: Answers) -> Plan:
        given = {key: value for key, value in answers.items() if key != "homeward"}
        return Plan.model_validate(given, context=self._road)

    def _plan(self, answers: Answers) -> Plan:
        plan = self._convoy.replanned(self._typed_plan(answers))
        return with_team(plan, self._with_earlier_duty, self._road.site.rest_hours)

    def _before_old_breaks(self, rows: Sequence[Row]) -> list[Row]:
        legs = before_old_breaks([Leg.model_validate(row) for row in rows], self._convoy.legs_driven)
        return list(rows[: len(legs)])

    def _is_stop_on_the_way(self, new: Leg) -> bool:
        legs = [Leg.model_validate(row) for row in self.raw["legs"]]
        return is_stop_on_the_way(legs, new, self._convoy.legs_driven, self._destination(legs, new))

    def _stop_after(self, legs: Sequence[Leg], new: Leg) -> int:
        return stop_after(self._road, self.raw["origin"], legs, new, self._convoy.legs_driven)

    def _destination(self, legs: Sequence[Leg], new: Leg) -> str:
        """Where the route ends: at its last leg if a new one lies on the way there, or else as it is stored."""
        if legs and lies_between(self._road, self.raw["origin"], new.to, legs[-1].to):
            return legs[-1].to
        return self._convoy.plan.destination

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """Once the stops change, take out the breaks, roads and distances that were for the old route."""
        if key != "legs":
            return {}
        old, edited = ([Leg.model_validate(row) for row in rows] for rows in (before, self.raw["legs"]))
        route = (
            (self._destination(old, edited[-1]), self._stop_after(old, edited[-1])) if edited else ("", -1)
        )
        legs, news = put_right(self.raw["origin"], old, edited, self._convoy.legs_driven, *route)
        changes: dict[str, Any] = {}
        if legs != edited:
            changes["legs"] = [leg.model_dump(mode="json") for leg in legs]
        if self._changes_whether_homeward(old, legs):
            was_homeward = self.raw["homeward"] == "yes"
            changes["homeward"] = as_typed(not was_homeward)
            news = f"{_NOT_HOME.format(self._home) if was_homeward else _HOME} {news}".strip()
        if news:
            self.say(styles.warn(news))
        return changes

    def _changes_whether_homeward(self, old: Sequence[Leg], legs: Sequence[Leg]) -> bool:
        """Whether a new destination takes the trip home somewhere else, or brings another trip home."""
        if not self._home or not legs or (old and old[-1].to == legs[-1].to):
            return False
        ends_at_home = fold(legs[-1].to) == fold(self._home)
        is_homeward: bool = self.raw["homeward"] == "yes"
        return ends_at_home != is_homeward

    def _plan_so_far(self, **changes: Any) -> _TimedPlan:
        """Work out the plan without any answer that is not yet understood, so that the legs can always be shown."""
        typed, _ = self.so_far()
        answers = typed | changes
        while True:
            try:
                with located():
                    plan = self._plan(answers)
                return _TimedPlan(plan, timetable(plan, self._road, self._convoy.logged, self._convoy.delay))
            except InputError as error:
                question, _, _ = error.field.partition(".")
                del answers[question]

    def _cells(self, row: Row, index: int) -> list[styles.Words]:
        table = self._plan_so_far().table
        if index >= len(table.stages):
            return [row["to"]]
        stage = table.stages[index]
        km_style = styles.warn if stage.basis == "rough" or not stage.km else styles.plain
        return [
            stage.leg.to,
            stage.via or styles.warn("?"),
            km_style(stage.distance),
            table.road.when(stage.arrives.at, stage.arrives.zone, zoned=False) if stage.arrives.at else "",
            _abbreviated_stop(stage.leg),
        ]

    def _leg_form(self, row: Row | None) -> LegForm:
        earlier_legs = self.raw["legs"]
        if row:
            earlier_legs = earlier_legs[: self.query_one(RowList).row]
        later_legs = self.raw["legs"][len(earlier_legs) + 1 :]

        def describe_leg(leg: Leg) -> str:
            is_diverted = row and row["to"] != leg.to and not Leg.model_validate(row).is_break
            before = self._before_old_breaks(earlier_legs) if is_diverted else earlier_legs
            if not row and self._is_stop_on_the_way(leg):
                following = self._stop_after([Leg.model_validate(each) for each in earlier_legs], leg)
                before = self._before_old_breaks(earlier_legs[:following])
            table = self._plan_so_far(legs=[*before, leg]).table
            if not table.stages:
                return self._ask_for_distance("", leg.to)
            if row and leg.on_the_way and later_legs:
                # A break's time is a share of the drive to the next town.
                whole = self._plan_so_far(legs=[*before, leg, *later_legs]).table
                return describe_stage(whole, whole.stages[len(before)])
            stage = table.stages[-1]
            if not stage.minutes:
                remark = table.places[-1].remark
                return f"{remark}." if remark else self._ask_for_distance(stage.leaves.place, leg.to)
            if is_diverted and stage.estimated and before and before[-1].get("on_the_way"):
                doubt = f"That holds only if {stage.leaves.place} is on the way. If not, type the distance."
                return f"{describe_stage(table, stage)} {doubt}"
            return describe_stage(table, stage)

        return LegForm(self.desk, row, describe_leg)

    def _ask_for_distance(self, start: str, end: str) -> str:
        """Say which end of a leg is not a known town, so that its distance cannot be estimated."""
        unknown = start if self._road.towns.called(end) else end
        if self._road.towns.called(unknown):
            return "No open way between these is known, so type the distance."
        text = f"{quoted(unknown)} is not a known town here, so type the distance."
        if guess := self._road.towns.guess(unknown):
            text += f" Did you mean {guess}?"
        return text

    def preview(self, answers: Answers) -> styles.Words:
        self._plan(answers)  # raises the error to show, if an answer is not understood
        plan, table = self._plan_so_far()
        return notes_on(self._rules, plan, table, self._warnings(plan, table), self.app.size)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "correct_time":
            return isinstance(self.focused, RowList) and bool(self.raw["legs"])
        if action != "breaks":
            return super().check_action(action, parameters)
        if not isinstance(self.focused, RowList):
            return False
        _, proposals = with_breaks(*self._plan_so_far())
        return bool(proposals)

    def action_breaks(self) -> None:
        plan, table = self._plan_so_far()
        legs, proposals = with_breaks(plan, table)
        self.query_one(RowList).put([leg.model_dump(mode="json") for leg in legs], len(legs) - 1)
        done = f"Put in {count_new_stops(plan, legs)}. Check that each is a safe place for the convoy."
        if rests := [text for text in proposals if text.startswith(A_REST)]:
            done = f"{describe_rest(plan, table, rests[0])}. {done}"
        undone = map(styles.warn, left_to_plan(*self._plan_so_far()))
        self.say(styles.joined(done, *undone, between=" "))

    def action_correct_time(self) -> None:
        stages = self._plan_so_far().table.stages
        stage = stages[min(self.query_one(RowList).row, len(stages) - 1)]

        def corrected(summary: str | None) -> None:
            self._show_preview()
            self.query_one(RowList).refresh()
            self.done(summary)

        self.app.push_screen(DriveTimeForm(self.desk, stage.leaves.place, stage.leg.to), corrected)

    def _warnings(self, plan: Plan, table: Timetable) -> list[str]:
        dangers = list(review.dangers(plan, table, ahead_only=True))
        doubts = review.doubts(plan, table, departed=bool(self._convoy.logged))
        # A detour comes first, as it may be the cause of the others.
        return list(
            dict.fromkeys([*detour_warnings(table), *dangers, *doubts, *review.warnings(plan, table)])
        )

    def action_read_notes(self) -> None:
        """The notes under this form hold only the warnings that fit, so all are listed afresh."""
        items = [Item(styles.warn("! "), f"{text}.") for text in self._warnings(*self._plan_so_far())]
        self.app.push_screen(Reader("This plan's warnings, worst first", items or ["There are none."]))

    def submit(self, answers: Answers) -> str:
        homeward = answers["homeward"] == "yes"
        summary = save_plan(self.desk, self._team, self._convoy, self._typed_plan(answers), homeward)
        return ". ".join([*detour_warnings(self._plan_so_far().table), summary])
