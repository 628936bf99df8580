"""The convoy briefing: clause 11's items inside a SMEACS briefing (6), and a card for each cab."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from models.common.clock import Clock
from models.common.words import duration, figure, listed
from models.documents.document import Block, Bullets, Document, Fields, Headline, Section, Table
from models.geography.drives import BASES
from models.teams import review
from models.teams.doctrine import TeamRules
from models.teams.drivers import drivers_by_stage, duty_days
from models.teams.plan import Leg, Plan
from models.teams.route_sketch import route_sketch
from models.teams.timetable import Checkpoint, Stage, Timetable
from models.teams.vehicles import Unit
from models.teams.wording import join_present

SMEACS = {
    "situation": "Situation",
    "mission": "Mission",
    "duties": "Expected duties",
    "duration": "Expected duration",
    "assembly": "Assembly area",
    "demobilisation": "Demobilisation",
}
_MEANINGS = BASES | {"rough": "worked out from the straight line, and not from a road map"}
_ALOUD = "The leader gives this aloud."

_SHORTEST_NAMED_REST = 360
"""A stop of this many minutes is called a rest, so that its length is not read as a time of day."""


@dataclass(frozen=True)
class Numbers:
    """The numbers that a crew rings from the road."""

    emergency: str = "000"
    centre: str = ""


_USUAL_NUMBERS = Numbers()


def not_given(plan: Plan) -> list[str]:
    """List the items of clause 6's briefing that the plan leaves out.

    The leader may give these aloud, so they do not make the briefing a draft.
    """
    return [label for key, label in SMEACS.items() if not getattr(plan, key)]


def at_the_stop(leg: Leg) -> str:
    parts = []
    if leg.stop_minutes:
        length = duration(leg.stop_minutes)
        parts.append(f"rest {length}" if leg.stop_minutes >= _SHORTEST_NAMED_REST else length)
    if leg.change_drivers:
        parts.append("change drivers")
    if leg.refuel:
        parts.append("refuel")
    return ", ".join(parts)


def _stop_after(stage: Stage, table: Timetable) -> str:
    """What is done at a stage's end. A stop that is over is given as long as it really was."""
    if stage is table.stages[-1]:
        return ""
    left = table.stages[table.stages.index(stage) + 1].leaves
    if not (left.logged and stage.arrives.logged and left.at and stage.arrives.at):
        return at_the_stop(stage.leg)
    minutes = round((left.at - stage.arrives.at).total_seconds() / 60)
    return at_the_stop(stage.leg.model_copy(update={"stop_minutes": minutes}))


def _day_table(stages: Sequence[Stage], table: Timetable) -> Table:
    rows = [
        [
            table.when(stage.leaves),
            stage.leg.to,
            stage.via or "?",
            stage.distance,
            table.when(stage.arrives),
            _stop_after(stage, table),
        ]
        for stage in stages
    ]
    headings = ["Leave", "For", "Via", "km", "Arrive", "Stop"]
    if any(row[-1] for row in rows):
        return Table(headings, rows)
    return Table(headings[:-1], [row[:-1] for row in rows])


def _route(plan: Plan, table: Timetable) -> list[Block]:
    """Tabulate the legs. A trip with overnight rests has a table for each day."""
    if not table.stages:
        return [Fields([("Route", "")])]
    days = duty_days(plan, table)
    blocks: list[Block] = []
    for number, day in enumerate(days, 1):
        if len(days) > 1:
            driving = duration(sum(stage.minutes or 0 for stage in day.stages))
            blocks.append(f"Day {number}: {day.name}, {driving} of driving")
        blocks.append(_day_table(day.stages, table))
    bases = dict.fromkeys(stage.basis for stage in table.stages if stage.estimated)
    notes = [f"A distance marked '{basis}' is {_MEANINGS[basis]}." for basis in bases if basis]
    if len(table.offsets) > 1:
        notes.append("Times are local to each place, and the clock changes on the way.")
    return [*blocks, " ".join(notes)] if notes else blocks


def _date_and_zone(table: Timetable, point: Checkpoint) -> str:
    if not point.at:
        return ""
    clock = Clock(point.zone, table.road.clock.month_first)
    return f"{clock.date(clock.local(point.at).date())}, {table.in_full(point).split()[-1]}"


def _time_at(point: Checkpoint) -> str:
    return Clock(point.zone).time(point.at) if point.at else ""


def _whole_trip(table: Timetable) -> str:
    km = f"{table.total_km:,.0f} km" if table.total_km else ""
    driving = f"{duration(table.driving_minutes)} of driving" if table.driving_minutes else ""
    text = join_present(km, driving, between=", ")
    return f"About {text}" if text and table.estimated else text


def _essentials(plan: Plan, table: Timetable, numbers: Numbers) -> Headline:
    arrives = (
        table.stages[-1].arrives if table.stages else Checkpoint(1, "", table.start.zone, None, logged=False)
    )
    pairs = [
        ("Convoy channel", plan.channel),
        (
            join_present("Depart", _date_and_zone(table, table.start), between=" "),
            join_present(_time_at(table.start), plan.origin, between=" "),
        ),
        (
            join_present("ETA", _date_and_zone(table, arrives), between=" "),
            f"{_time_at(arrives) or 'Not known:'} {plan.destination}" if plan.destination else "",
        ),
    ]
    details = [
        ("Leader", plan.leader),
        ("Emergency", numbers.emergency),
        ("Report to", _report_to(plan)),
        ("Comms centre", plan.centre_phone or numbers.centre),
        ("Whole trip", _whole_trip(table)),
        ("Road conditions", plan.road_conditions.capitalize()),
    ]
    return Headline(pairs, details)


def _stops(plan: Plan, lacking: list[str], rules: TeamRules) -> list[tuple[str, str]]:
    """Say what the route's table does not of the stops and driver changes: a remark, or that there are none."""
    legs = review.on_the_way(plan)
    items = (
        ("stops", "Stops", plan.stops, any(leg.stop_minutes for leg in legs)),
        ("driver_changes", "Driver changes", plan.driver_changes, any(leg.change_drivers for leg in legs)),
    )
    pairs = []
    for key, label, remark, is_in_table in items:
        if remark or rules.briefing[key] in lacking:
            pairs.append((label, remark))
        elif not is_in_table:
            pairs.append((label, "None"))
    return pairs


def _place_in_convoy(units: tuple[Unit, ...], index: int) -> str:
    place = f"{index + 1} of {len(units)}"
    return f"{place}, behind {units[index - 1].callsign}" if index else place


def _report_to(plan: Plan) -> str:
    if plan.report_to and not plan.present_contact:
        return f"(NOT KNOWN for {plan.destination}. It was: {plan.report_to})"
    return plan.report_to


def _roads_ahead(table: Timetable) -> list[str]:
    """The roads still to be driven, in order. The parts of a leg that is cut by breaks all name its roads."""
    stages = table.stages[table.stages_driven :] or table.stages
    ways = (way for way, _ in groupby(stage.via.partition(";")[0] for stage in stages))
    named = (road.strip() for way in ways for road in way.split(","))
    return [road for road, _ in groupby(filter(None, named))]


def _next_departure(table: Timetable) -> str:
    """When a convoy that is standing at a stop goes on. Time lost there makes it later than the stop's length."""
    onward = table.stages[table.stages_driven :][:1] if table.stages_driven else []
    waiting = [stage.leaves for stage in onward if stage.leaves.at and not stage.leaves.logged]
    return f"Leave {waiting[0].place} at {table.when(waiting[0])}" if waiting else ""


def _cab_card(
    plan: Plan,
    table: Timetable,
    index: int,
    numbers: Numbers,
    reminders: Sequence[str],
    for_every_cab: Sequence[str],
) -> Document:
    """A cab's card repeats those of the briefing's `reminders` that name one of its drivers."""
    unit = plan.vehicles[index]
    eta = table.when(table.stages[-1].arrives) if table.stages else ""
    ring = [
        ("Leader", plan.leader),
        ("Centre", plan.centre_phone or numbers.centre),
        ("Emergency", numbers.emergency),
    ]
    departure = ("Left" if table.start.logged else "Depart", table.when(table.start))
    pairs = [("Channel", plan.channel), departure, ("ETA", eta)]
    drivers = drivers_by_stage(unit, table) if unit.drivers else [""] * len(table.stages)
    driven = table.stages_driven  # the crew may have changed since, so no driver is named for those legs
    drivers = ["(already driven)"] * driven + drivers[driven:]
    rows = [
        [
            table.when(stage.arrives),
            join_present(stage.leg.to, _stop_after(stage, table), between=": "),
            driver,
        ]
        for stage, driver in zip(table.stages, drivers, strict=True)
    ]
    report_to = f"Report to {_report_to(plan)}" if plan.report_to else ""
    unrouted = [stage.leg.to for stage in table.stages[table.stages_driven :] if not stage.via]
    via = "Part of the way via" if unrouted else "Via"
    roads = _roads_ahead(table)
    facts = [
        f"{plan.team} vehicle {_place_in_convoy(plan.vehicles, index)}",
        plan.road_conditions and f"Drive under {plan.road_conditions} conditions",
        f"Assemble: {plan.assembly.rstrip('.')}" if plan.assembly and not table.start.logged else "",
        _next_departure(table),
        report_to,
        f"{via} {', '.join(roads)}" if roads else "",
    ]
    alerts = [
        *filter(None, [plan.safety]),
        *review.dangers(plan.replace(vehicles=(unit,)), table, ahead_only=True),
        *review.outdated_arrangements(plan, for_drivers=True),
        *review.assembly_warnings(plan, table),
        *for_every_cab,
        *(
            text
            for text in reminders
            if any(re.search(rf"\b{re.escape(name)}(?!\w)", text) for name in unit.drivers)
        ),
    ]
    if unrouted:
        alerts.insert(0, f"No route is given to {listed(unrouted, most=2)}")
    blocks: list[Block] = [
        join_present(*facts, between=". ") + ".",
        Headline(pairs, [pair for pair in ring if pair[1]]),
        Table(["Arrive", "At", "Driven there by"], rows),
        Bullets(alerts, alert=True),
    ]
    return Document("Cab card", unit.callsign, [Section("", blocks)], is_card=True)


def _order_of_vehicles(plan: Plan) -> Block:
    if not plan.vehicles:
        return Fields([("Order of vehicles", "")])
    columns = {
        "Order": [str(position) for position, _ in enumerate(plan.vehicles, 1)],
        "Vehicle": [unit.callsign for unit in plan.vehicles],
        "Type": [unit.type for unit in plan.vehicles],
        "Drivers": [", ".join(unit.drivers) for unit in plan.vehicles],
        "Crew": [", ".join(unit.other_crew) for unit in plan.vehicles],
        "Range km": [figure(unit.range_km) if unit.range_km else "" for unit in plan.vehicles],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    return Table(list(filled), list(zip(*filled.values(), strict=True)))


def _safety(rules: TeamRules) -> list[Block]:
    rows = [[mishap.title, mishap.briefly] for mishap in rules.mishaps.values()]
    return [
        f"{rules.driving} (clause {rules.clauses.briefing})",
        Table(["On the road", f"What to do (clause {rules.clauses.travelling})"], rows),
        rules.about_centres,
    ]


def _smeacs_sections(rules: TeamRules, plan: Plan, table: Timetable, lacking: list[str]) -> list[Section]:
    def stated(*keys: str) -> list[tuple[str, str]]:
        return [(SMEACS[key], getattr(plan, key)) for key in keys if getattr(plan, key)]

    route = [*_route(plan, table), Fields([*stated("assembly"), *_stops(plan, lacking, rules)])]
    logistics = [("Welfare", plan.welfare), ("Fuel", plan.fuel), *stated("demobilisation")]
    call_sign = f"The leader's call sign is {plan.call_sign}. " if plan.call_sign else ""
    unsaid = [label.lower() for label in not_given(plan) if label not in ("Situation", "Mission")]
    questions = "Ask for questions, and check that each driver has understood."
    if unsaid:
        questions = f"Not written here, so brief it aloud: {listed(unsaid)}. {questions}"
    return [
        Section("Situation", [plan.situation or _ALOUD]),
        Section("Mission", [plan.mission or _ALOUD, Fields(stated("duties", "duration"))]),
        Section("Execution", [*route, _order_of_vehicles(plan)], route_sketch(table)),
        Section("Administration and logistics", [Fields(logistics)]),
        Section(
            "Command and communications",
            [f"{call_sign}{rules.radio} (clause {rules.clauses.communications})"],
        ),
        Section("Safety", _safety(rules), keep_together=True),
        Section("Questions", [questions]),
    ]


def briefing(
    rules: TeamRules,
    plan: Plan,
    table: Timetable,
    source: str,
    contacts: Sequence[Section] = (),
    numbers: Numbers = _USUAL_NUMBERS,
    left_behind: Sequence[str] = (),
    reminders: Sequence[str] = (),
    for_every_cab: Sequence[str] = (),
) -> Document:
    lacking = review.missing(rules, plan, table)
    alerts = [f"{warning}." for warning in (*review.warnings(plan, table), *reminders, *for_every_cab)]
    alerts += [f"Left behind, and not yet recovered: {each}." for each in left_behind]
    if plan.safety:
        alerts.insert(0, plan.safety)
    if lacking:
        alerts.insert(0, f"Still to give, under clause {rules.clauses.briefing}: {'; '.join(lacking)}.")
    sections = [Section("", [_essentials(plan, table, numbers), Bullets(alerts, alert=True)])]
    sections += _smeacs_sections(rules, plan, table, lacking)
    sections[-1:-1] = contacts  # the briefing still ends with questions
    journey = plan.journey if plan.legs else ""
    return Document(
        "Convoy briefing",
        join_present(plan.team, journey, between=", ") or "no team named",
        sections,
        source,
        marks=["DRAFT"] if lacking else [],
        pages=2,
        series=plan.team,
        attachments=[
            _cab_card(plan, table, index, numbers, reminders, for_every_cab)
            for index in range(len(plan.vehicles))
        ],
    )
