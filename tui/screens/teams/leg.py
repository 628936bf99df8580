"""The form for one leg of a convoy, and the sentence that gives its distance and time."""

from collections.abc import Callable, Mapping
from typing import Any

from models.common.words import duration, figure
from models.desk import Desk
from models.geography.drives import BASES
from models.teams.plan import Leg
from models.teams.timetable import Stage, Timetable
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.places.roads import place_question
from tui.widgets.fields import YES_NO, Question, Row, as_typed

_LONG_STOP_MINUTES = 120


class LegForm(Form):
    def __init__(self, desk: Desk, row: Row | None, stage_of: Callable[[Leg], str]) -> None:
        self._row = row or {}
        self._describe_leg = stage_of
        questions = [
            place_question(desk, "to", "To", required=True),
            Question("via", "Via", "The roads or towns, with commas between. Imported roads fill it in."),
            Question("km", "Distance (km)", "Leave it empty to use the estimate, between known towns."),
            Question("stop_minutes", "Stop there for", "As 20, or 10h overnight. Empty at the destination."),
            Question("change_drivers", "Change drivers there", choices=YES_NO),
            Question("refuel", "Refuel there", choices=YES_NO),
            Question("drive_minutes", "Driving time", "Only to overrule the estimate. As 95, or 1h35."),
            Question("speed_kmh", "Speed (km/h)", "Only if it differs from the convoy's."),
            Question(
                "timezone", "Time zone there", "Only for an unknown place over a border: Australia/Adelaide."
            ),
        ]
        initial = {key: as_typed(value) for key, value in self._row.items() if value}
        if (stop := self._row.get("stop_minutes", 0)) >= _LONG_STOP_MINUTES:
            initial["stop_minutes"] = f"{stop // 60}h{stop % 60:02d}"
        caption = f"Leg to {row['to']}" if row else "A new leg"
        super().__init__(caption, questions, initial)

    def _leg(self, answers: Answers) -> Leg:
        """Make the leg. An estimated distance stays marked as one until another is typed."""
        still_estimated = self._row.get("estimated", False) and answers["km"] == as_typed(
            self._row["km"] or ""
        )
        is_on_the_way = self._row.get("on_the_way", False) and not self.desk.towns.called(answers["to"])
        if (
            self._row.get("on_the_way") and not is_on_the_way and still_estimated
        ):  # the break is now at a town
            return Leg.model_validate(answers | {"km": ""})
        return Leg(**answers, estimated=still_estimated or is_on_the_way, on_the_way=is_on_the_way)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """The way to the old place is not the way to the new one."""
        if key != "to" or not self._row:
            return {}
        leg = Leg.model_validate(self._row)
        if leg.is_break and not leg.on_the_way:  # it is a share of a distance that the leader gave
            return {}
        old_way = ["km", "drive_minutes"]
        if not leg.on_the_way:  # a break that is given a name is still on the same road
            old_way.append("via")
        return {name: "" for name in old_way if self.raw[name] == as_typed(self._row.get(name) or "")}

    def preview(self, answers: Answers) -> styles.Words:
        if not answers["to"]:
            return ""
        leg = self._leg(answers)
        described = self._describe_leg(leg)
        if (
            self._row.get("on_the_way")
            and not leg.on_the_way
            and "," in leg.via
            and leg.via == self._row["via"]
        ):
            doubt = "Via has the whole drive's roads. Keep only this leg's, and check the next leg's too."
            return styles.lines([described, styles.warn(doubt)])
        return described

    def submit(self, answers: Answers) -> Row:
        return self._leg(answers).model_dump(mode="json")


def describe_stage(table: Timetable, stage: Stage) -> str:
    town = table.places[-1].town if stage is table.stages[-1] else None
    text = f"{stage.leaves.place} to {town.label('') if town else stage.leg.to}: "
    if stage.km:
        text += f"{figure(stage.km)} km, "
    text += duration(stage.minutes or 0)
    if stage.estimated and stage.basis:
        text += f" ({BASES[stage.basis]})"
    if stage.arrives.at:
        text += f", arriving {table.when(stage.arrives)}"
    if not stage.leg.via and stage.via:
        text += f". Via {stage.via}"
    return f"{text}."
