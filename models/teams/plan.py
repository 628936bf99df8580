"""A convoy plan, as a leader writes it in the form or in a YAML file."""

from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, AliasChoices, Field, ValidationInfo, field_validator

from models.common.clock import Clock, Moment
from models.intake.files import open_file
from models.intake.text import Name, Short, Text, fold
from models.intake.times import read_moment, read_moment_ahead, read_moment_past, read_zone, write_moment
from models.intake.typed import ADDED_LATER, Typed, YesNo, minutes, number
from models.intake.values import read_choice
from models.intake.yaml_reader import read_model
from models.teams.road import Road
from models.teams.vehicles import Unit

ROAD_CONDITIONS = ("normal road", "fire call")
MOST_LEGS = 100
_MOST_MINUTES = 4320
Zone = Annotated[str, AfterValidator(read_zone)]
Speed = Annotated[float | None, number(least=5, most=130, unit="km/h")]


class Leg(Typed):
    to: Name
    via: Text = ""
    km: Annotated[float | None, number(least=0.1, most=5000, unit="km")] = None
    estimated: YesNo = False
    speed_kmh: Speed = None
    drive_minutes: Annotated[int, minutes(most=_MOST_MINUTES)] = 0
    """The driving time, where the plan gives it."""
    stop_minutes: Annotated[int, minutes(most=_MOST_MINUTES)] = Field(
        default=0, validation_alias=AliasChoices("stop_minutes", "stop")
    )
    change_drivers: YesNo = False
    refuel: YesNo = False
    timezone: Zone = ""
    on_the_way: YesNo = False
    """It ends at a break part of the way along an estimated drive, whose next leg takes what distance is left."""

    @property
    def ends_by_the_road(self) -> bool:
        """Whether it ends at a break that is known only by its distance past a town."""
        return " km past " in self.to

    def is_rest(self, rest_hours: float) -> bool:
        """Whether the stop at its end is a whole rest, after which a new shift starts."""
        return self.stop_minutes >= max(1, rest_hours) * 60

    @property
    def is_break(self) -> bool:
        """Whether it ends part of the way along a drive, and not at a stop that the leader planned."""
        return self.on_the_way or self.ends_by_the_road


class Plan(Typed):
    team: Short = ""
    call_sign: Text = ""
    leader: Text = ""
    revision: Annotated[int, number(least=1, most=9999, whole=True)] = 1
    timezone: Zone = ""
    origin: Short = Field(default="", validation_alias=AliasChoices("from", "origin"))
    depart: Moment | None = None
    speed_kmh: Speed = None
    legs: tuple[Leg, ...] = Field(default=(), max_length=MOST_LEGS)
    vehicles: tuple[Unit, ...] = Field(default=(), max_length=100)
    welfare: Text = ""
    fuel: Text = ""
    channel: Short = ""
    road_conditions: Short = ""
    stops: Text = ""
    driver_changes: Text = ""
    situation: Text = ""
    mission: Text = ""
    duties: Text = ""
    duration: Text = ""
    assembly: Text = ""
    demobilisation: Text = ""
    safety: Text = ""
    report_to: Text = ""
    centre_phone: Short = ""
    """The communications centre's number, where it is not the one in the site's contacts."""
    on_duty_since: Moment | None = None
    longest_on_duty: Annotated[tuple[Name, ...], ADDED_LATER] = ()
    """Those whom `on_duty_since` is true of, if the rest of the crew came on later. It is not stored."""
    others_on_duty_since: Annotated[Moment | None, ADDED_LATER] = None
    """When the duty day began for the earliest of the rest of the crew, if it has. It is not stored."""
    former_destinations: Annotated[tuple[Name, ...], ADDED_LATER] = ()
    """Where the convoy was to go or stop before. Arrangements that still name one of these places are out of date."""

    @field_validator("depart", mode="before")
    @classmethod
    def _read_in_starting_zone(cls, value: Any, info: ValidationInfo) -> Any:
        road: Road | None = info.context
        if not road or isinstance(value, datetime):
            return value
        zone = road.start_zone(info.data.get("timezone", ""), info.data.get("origin", ""))
        return read_moment_ahead(str(value), Clock(zone, road.clock.month_first, road.clock.fixed))

    @field_validator("on_duty_since", mode="before")
    @classmethod
    def _read_before_departure(cls, value: Any, info: ValidationInfo) -> Any:
        """A time with no day is the last such time before the departure."""
        road: Road | None = info.context
        if not road or isinstance(value, datetime):
            return value
        zone = road.start_zone(info.data.get("timezone", ""), info.data.get("origin", ""))
        departure = info.data.get("depart") or road.clock.fixed
        text = str(value)
        if {"today", "tomorrow", "yesterday"} & set(fold(text).split()):  # those are counted from now
            text = write_moment(
                read_moment(text, Clock(zone, road.clock.month_first, road.clock.fixed)), Clock(zone)
            )
        return read_moment_past(text, Clock(zone, road.clock.month_first, departure))

    @field_validator("road_conditions")
    @classmethod
    def _read_road_conditions(cls, text: str) -> str:
        aliases = {
            "normal": "normal road",
            "normal road conditions": "normal road",
            "fire call conditions": "fire call",
        }
        return read_choice(text, ROAD_CONDITIONS, "a road condition", aliases)

    def parts_naming(self, places: Iterable[str]) -> list[str]:
        """The labels of the arrangements whose words name any of these places."""
        parts = {
            "welfare": self.welfare,
            "fuel": self.fuel,
            "mission": self.mission,
            "whom to report to": self.report_to,
            "situation": self.situation,
            "safety": self.safety,
            "stops": self.stops,
            "driver changes": self.driver_changes,
            "duties": self.duties,
            "duration": self.duration,
            "demobilisation": self.demobilisation,
        }
        names = [f" {fold(place)} " for place in places]
        return [label for label, text in parts.items() if any(name in f" {fold(text)} " for name in names)]

    def following(self, earlier: "Plan") -> Self:
        """This plan as a revision of another, whose stops and destinations it remembers."""
        on_route = {"", self.origin, *(leg.to for leg in self.legs)}
        stops = [leg.to for leg in earlier.legs if not leg.on_the_way]
        former = dict.fromkeys((*earlier.former_destinations, *stops))
        return self.replace(former_destinations=tuple(place for place in former if place not in on_route))

    def replace(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)

    @property
    def destination(self) -> str:
        return self.legs[-1].to if self.legs else ""

    @property
    def present_contact(self) -> str:
        """Whom to report to. It is empty if those words name a place that the convoy no longer goes to."""
        return "" if "whom to report to" in self.parts_naming(self.former_destinations) else self.report_to

    @property
    def journey(self) -> str:
        return f"{self.origin or '?'} to {self.destination or '?'}"

    def copied(self) -> Self:
        """Copy the route and the lasting arrangements, leaving out what belonged to the day of this trip."""
        stale = (
            "team",
            "call_sign",
            "leader",
            "situation",
            "mission",
            "duties",
            "duration",
            "road_conditions",
            "report_to",
        )
        emptied = dict.fromkeys(stale, "")
        copy = self.replace(depart=None, on_duty_since=None, vehicles=(), **emptied)
        still_named = tuple(place for place in self.former_destinations if copy.parts_naming([place]))
        return copy.replace(former_destinations=still_named)

    def reversed(self) -> Self:
        """Make the plan for the trip home, in which each stop stays at its place."""
        outward = _without_road_breaks(self.legs)  # those breaks are proposed afresh
        starts = [Leg(to=self.origin or "Home", timezone=self.timezone), *outward[:-1]]
        legs = [_leg_back(leg, start) for start, leg in zip(starts, outward, strict=False)]
        outward_only = dict.fromkeys(("assembly", "welfare", "safety", "stops", "driver_changes"), "")
        if "fuel" in self.parts_naming(
            [self.destination, *self.former_destinations]
        ):  # it was for the way out
            outward_only["fuel"] = ""
        zone = self.legs[-1].timezone if self.legs else ""
        return self.copied().replace(
            origin=self.destination, timezone=zone, legs=tuple(legs[::-1]), **outward_only
        )


def _without_road_breaks(legs: Iterable[Leg]) -> list[Leg]:
    """Join each run of legs that breaks on the road divide. A distance given for its last part is not the whole's."""
    joined = []
    km_before = 0.0
    roads: list[str] = []
    for leg in legs:
        roads += filter(None, (road.strip() for road in leg.via.split(",")))
        if leg.on_the_way:
            km_before += leg.km or 0
            continue
        if km_before and leg.via:
            leg = leg.model_copy(update={"via": ", ".join(dict.fromkeys(roads))})
        if km_before:
            whole_km = km_before + leg.km if leg.km else None
            leg = leg.model_copy(update={"km": whole_km, "estimated": bool(whole_km), "drive_minutes": 0})
        joined.append(leg)
        km_before, roads = 0, []
    return joined


def _leg_back(leg: Leg, start: Leg) -> Leg:
    """Turn a leg round: it takes the same roads in reverse, and ends with the place and stop of `start`."""
    roads = [road.strip() for road in leg.via.split(",")]
    route = leg.model_dump(include={"km", "estimated", "speed_kmh", "drive_minutes"})
    route["via"] = ", ".join(reversed(roads))
    return start.model_copy(update=route)


def read_plan(path: Path, road: Road) -> tuple[Plan, list[str]]:
    file = open_file(path)
    return read_model(file, Plan, road), file.notes
