"""What a draft plan takes from elsewhere: its period, the forecast, and the channels of its sectors."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

from models.common.words import listed
from models.desk import Desk
from models.incidents.content import Content, Net
from models.incidents.incident import Incident
from models.incidents.structure import Structure, label_of
from models.intake.text import LONGEST_NAME, fold
from models.readiness.advice import is_stale
from models.readiness.outlook import load_outlook
from models.readiness.warnings import load_issues

_SHORTEST_PERIOD = timedelta(hours=2)
_MOST_DAYS_FORECAST = 3


def period_end(desk: Desk, start: datetime) -> datetime:
    """The site's next change of shift, leaving out one that is too near to make a period."""
    first_day = desk.clock.local(start).date()
    changes = [
        desk.clock.at(first_day + timedelta(days), time)
        for days in range(3)
        for time in (desk.site.shift_start, desk.site.shift_finish)
    ]
    return min(change for change in changes if change - start >= _SHORTEST_PERIOD)


def _days_of(desk: Desk, content: Content) -> list[date]:
    first = desk.clock.local(content.start).date()
    last = desk.clock.local(content.end - timedelta(minutes=1)).date()
    return [first + timedelta(days) for days in range(min(_MOST_DAYS_FORECAST, (last - first).days + 1))]


def forecast_lines(desk: Desk, incident: Incident, content: Content, name_gaps: bool = True) -> Iterator[str]:
    """The stored forecast and the live warnings for a plan's period, in the incident's region.

    With `name_gaps`, a day that has neither a forecast nor local weather gets a line that says so.
    """
    region = incident.region or desk.site.region
    if not region or not desk.follows("readiness"):
        return
    clock = desk.clock
    for day in _days_of(desk, content):
        assessment = load_outlook(desk, day).assessments.get(region)
        reasons = [*assessment.reasons, *assessment.considerations] if assessment else []
        places: dict[str, list[str]] = {}
        for reason in reasons:
            places.setdefault(reason.indicator.says, []).append(
                reason.overlap.district if reason.overlap else region
            )
        for says, names in places.items():
            yield f"{clock.day(day)}: {says} ({listed(dict.fromkeys(names))})"
        if name_gaps and not places and not content.weather:
            yield f"{clock.day(day)}: no forecast is stored for {region}, and no local weather is given"
    for warning in load_issues(desk).live(clock.now()):
        ends_before = warning.expires is not None and warning.expires <= content.start
        if region in warning.regions and not ends_before:
            yield f"{warning.title}, issued {clock.stamp(warning.issued)}"


def describe_stale_forecast(desk: Desk, incident: Incident, content: Content) -> str:
    """Say when the figures for a plan's period were issued, if that is longer ago than the site allows."""
    region = incident.region or desk.site.region
    if not region or not desk.follows("readiness") or not content.forecast:
        return ""
    assessments = (load_outlook(desk, day).assessments.get(region) for day in _days_of(desk, content))
    figures = (reason.indicator.figure for each in assessments if each for reason in each.reasons)
    issued = [each.issued for each in figures if is_stale(each, desk.clock, desk.site.stale_hours)]
    return f"The stored forecast is STALE: it was issued {desk.clock.stamp(min(issued))}" if issued else ""


def lacks_weather(desk: Desk, incident: Incident, content: Content) -> bool:
    """Whether a plan has no local weather, and no stored forecast or warning in its place."""
    return not content.weather and not any(forecast_lines(desk, incident, content, name_gaps=False))


def _ground_nets(desk: Desk, structure: Structure) -> list[Net]:
    return [
        Net.model_construct(who=label_of(desk, each)[:LONGEST_NAME], channel=each.channel)
        for each in structure.ground
        if each.channel
    ]


def own_nets(desk: Desk, content: Content, structure: Structure) -> tuple[Net, ...]:
    """A plan's channels, without those that belong to a sector or a division."""
    names = {fold(net.who) for net in _ground_nets(desk, structure)}
    names |= {fold(f"Sector {sector.name}") for sector in structure.sectors if sector.channel}
    return tuple(net for net in content.nets if fold(net.who) not in names)


def all_nets(desk: Desk, content: Content, structure: Structure) -> tuple[Net, ...]:
    """The whole communications plan. A sector's channel is held by the sector alone."""
    return (*own_nets(desk, content, structure), *_ground_nets(desk, structure))
