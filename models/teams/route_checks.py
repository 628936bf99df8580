"""What is doubtful in a convoy's route: closed roads, distances, and places or time zones that are only assumed."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from models.common.clock import Clock
from models.common.words import duration, figure, listed
from models.geography.places import Town
from models.teams.timetable import Stage, Timetable

# A given distance is doubted when it is shorter than this share of the straight line, less this margin.
_LEAST_SHARE_OF_STRAIGHT_LINE = 0.9
_STRAIGHT_LINE_MARGIN_KM = 5
_LEAST_SHARE_OF_ESTIMATE = 0.65
_LEAST_SHARE_OF_TIME = 0.87
# A stop is a detour when it adds both this distance and this share of the direct way, or else the long distance.
_LEAST_DETOUR_KM = 60
_LONG_DETOUR_KM = 150
_LEAST_DETOUR_SHARE = 0.5


def closure_warnings(table: Timetable) -> Iterator[str]:
    travel = table.road.travel()
    if not travel.closures or not table.places:
        return
    for stage, start, end in zip(table.stages, table.places, table.places[1:], strict=False):
        named = [str(closure) for closure in travel.closures if closure.is_named_in(stage.leg.via)]
        usual = travel.closures_between(start.town, end.town) if start.town and end.town else []
        if named:
            yield f"{stage.name} names a closed road: {listed(named)}"
        elif usual and not stage.estimated:
            yield f"The usual way from {stage.name} is closed: {listed(usual)}"
        elif stage.drive and stage.drive.avoids:
            yield f"{stage.name} goes round a closed road: {listed(stage.drive.avoids)}"
    first, last = table.places[0].town, table.places[-1].town
    if len(table.stages) > 1 and first and last and (on_usual_way := travel.closures_between(first, last)):
        yield f"Keep off {listed(on_usual_way)}: it is closed, and it is the usual way to {last.name}"
    for closure in travel.closures:
        is_unchecked = any(stage.basis != "road" for stage in table.stages) or not travel.is_on_the_map(
            closure
        )
        if is_unchecked and table.stages:
            yield f"{closure} is closed. Check that the route does not use it"


def _is_under_straight_line(stage: Stage, km: float) -> bool:
    return km < (stage.straight_km or 0) * _LEAST_SHARE_OF_STRAIGHT_LINE - _STRAIGHT_LINE_MARGIN_KM


def impossible_distances(table: Timetable) -> Iterator[str]:
    """Name each leg that is given as shorter than the straight line between its towns."""
    for stage in table.stages:
        if stage.km and stage.basis == "given" and _is_under_straight_line(stage, stage.km):
            yield _given_distance_warning(stage, stage.km)


def _given_distance_warning(stage: Stage, km: float) -> str:
    given = f"{stage.name} is given as {figure(km)} km"
    if _is_under_straight_line(stage, km):
        return f"{given}, but towns of those names are {stage.straight_km:.0f} km apart in a straight line"
    drive = stage.drive
    if not drive or not drive.km:
        return ""
    if km < drive.km * _LEAST_SHARE_OF_ESTIMATE - _STRAIGHT_LINE_MARGIN_KM:
        return f"{given}, but by road it is about {drive.km:.0f} km"
    minutes_at_its_pace = drive.minutes * km / drive.km
    is_same_way = km < drive.km / _LEAST_SHARE_OF_ESTIMATE
    if is_same_way and (stage.minutes or 0) < minutes_at_its_pace * _LEAST_SHARE_OF_TIME - 10:
        timed = duration(stage.minutes or 0)
        return f"{stage.name} is timed at {timed}, but that road takes about {duration(minutes_at_its_pace)}"
    return ""


def distance_warnings(table: Timetable) -> Iterator[str]:
    yield from (place.remark for place in table.places if place.remark)
    for stage in table.stages:
        if stage.minutes is None:
            yield f"{stage.name} has no distance, and none can be estimated, so there is no ETA"
        elif stage.km is None:
            yield f"{stage.name} has no distance, so fuel was not checked"
        elif stage.basis == "given" and (warning := _given_distance_warning(stage, stage.km)):
            yield warning
    if rough := [
        stage.leg.to for stage in table.stages if stage.basis == "rough" and not stage.leg.on_the_way
    ]:
        yield f"The distance to {listed(rough, most=3)} is an estimate, and only a rough one. Check it on a map"


def detour_warnings(table: Timetable) -> Iterator[str]:
    """Name each town yet to be reached that is far off the way between those either side, as after a diversion."""
    travel = table.road.travel()
    reached = [number <= table.stages_driven for number in range(len(table.places))]
    towns = [
        (place.town, is_reached)
        for place, is_reached in zip(table.places, reached, strict=False)
        if place.town
    ]
    for (before, _), (stop, is_reached), (after, _) in zip(towns, towns[1:], towns[2:], strict=False):
        if is_reached or before == after:
            continue
        drives = [travel.drive(*pair) for pair in ((before, stop), (stop, after), (before, after))]
        to_stop, from_stop, direct = ((drive.km or 0) if drive else 0 for drive in drives)
        extra_km = to_stop + from_stop - direct
        if direct and extra_km > min(_LONG_DETOUR_KM, max(_LEAST_DETOUR_KM, direct * _LEAST_DETOUR_SHARE)):
            yield f"Going by {stop.name} adds about {round(extra_km, -1):.0f} km between {before.name} and {after.name}"


def _offset(zone: str, moment: datetime) -> timedelta | None:
    return Clock(zone).local(moment).utcoffset()


def _may_have_crossed_a_border(table: Timetable, last: Town, km: float, zone: str, moment: datetime) -> bool:
    """Whether a town that keeps another time is within this distance of the last known town."""
    road = table.road
    if last.name in road.zones.towns:  # a town's own time is kept only close to it
        return True
    own = _offset(zone, moment)
    zones = {*road.zones.states.values(), *road.zones.towns.values()}
    others = {each for each in zones if _offset(each, moment) != own}
    reach_degrees = km / 70
    near = (town for town in road.towns.all_towns if abs(town.lon - last.lon) < reach_degrees)
    return any(road.zone_of(town.name, town, zone) in others and last.km_to(town) <= km for town in near)


def zone_warnings(table: Timetable) -> Iterator[str]:
    """Name the unknown places that may lie over a border, whose times are in the zone before them."""
    moment = table.start.at or table.road.clock.now()
    assumed: dict[str, list[str]] = {}
    last = table.places[0].town if table.places else None
    km = 0.0
    for index, stage in enumerate(table.stages):
        km += stage.km or 0
        if town := table.places[index + 1].town:
            last, km = town, 0
            continue
        zone = stage.arrives.zone
        if not last or stage.leg.timezone or zone != table.road.zone_of(last.name, last, zone):
            continue
        later = zip(table.stages[index:], table.places[index + 1 :], strict=True)
        next_known = next(
            (each.arrives.zone for each, place in later if place.town or each.leg.timezone), None
        )
        is_same_ahead = next_known and _offset(next_known, moment) == _offset(zone, moment)
        if not is_same_ahead and (
            zone in assumed or _may_have_crossed_a_border(table, last, km, zone, moment)
        ):
            assumed.setdefault(zone, []).append(stage.leg.to)
    for zone, names in assumed.items():
        yield f"The time zone at {listed(names, most=3)} is only assumed to be {zone}, and may differ over a border"
