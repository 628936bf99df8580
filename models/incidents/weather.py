"""What has been forecast or warned of since a plan's weather was written."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.incidents.content import Content
from models.incidents.drafting import forecast_lines
from models.incidents.incident import Incident
from models.incidents.notifying import HAS_ENDED, Notice, announces_plan, is_warning, notices
from models.incidents.situation import situation_of
from models.incidents.versions import ActionPlan, plans_of
from models.intake.text import fold
from models.store.past import last_written

_SHIFT_BEFORE = timedelta(hours=12)
_WEATHER_WORDS = re.compile(
    r"\b(winds?|gust\w*|squall\w*|\w*storms?|lightning|weather|humidity|temperature"
    r"|(cold|cool|[ns][ew]) (change|front)|(north|south|east|west)\w*erly|\d*(km/?h|kph|mph|knots))\b",
    re.IGNORECASE,
)


class WeatherNews(NamedTuple):
    name: str
    at: datetime
    text: str


def _came_after(desk: Desk, notice: Notice, plan: ActionPlan) -> bool:
    """Whether a notice was issued after a plan was authorised. Within one minute, the journal's order decides."""
    assert plan.authorised_at
    issued, authorised = (at.replace(second=0, microsecond=0) for at in (notice.at, plan.authorised_at))
    if issued != authorised:
        return issued > authorised
    issuing = last_written(desk.store, notice.id, ["text"])
    authorising = last_written(desk.store, plan.id, ["authorised_at"])
    return not issuing or not authorising or issuing.position > authorising.position


def news_since_weather(desk: Desk, incident: Incident, earlier: ActionPlan, draft: Content) -> list[str]:
    """Name the news, warnings and forecast that came after an earlier plan, if a draft keeps its local weather."""
    if not draft.weather or draft.weather != earlier.content.weather or not earlier.authorised_at:
        return []
    warnings = [each for each in notices(desk, incident) if is_warning(desk, each)]
    news = [each.name for each in _news_after(desk, incident, earlier)]
    news += [each.name for each in warnings if each.name not in news and _came_after(desk, each, earlier)]
    if set(draft.forecast) - set(earlier.content.forecast):
        news.append("the latest forecast")
    return news


def forecast_news(desk: Desk, incident: Incident, plan: ActionPlan) -> list[str]:
    """The forecasts and warnings for a plan's period that have been stored since it was authorised."""
    if incident.status == "closed" or plan.has_ended(desk.clock.now()):
        return []
    stored = forecast_lines(desk, incident, plan.content, name_gaps=False)
    return [line for line in stored if line not in plan.content.forecast]


def plans_behind_forecast(desk: Desk, incident: Incident) -> list[ActionPlan]:
    """The plans in use, for this shift or a later one, whose forecast has changed."""
    in_use = [plan for plan in plans_of(desk, incident) if plan.status in ("current", "waiting")]
    return [plan for plan in in_use if forecast_news(desk, incident, plan)]


def _first_with_its_weather(desk: Desk, incident: Incident, plan: ActionPlan) -> ActionPlan:
    """A new version that keeps its weather word for word has weather as old as the plan that it was copied from."""
    own = plan.content
    same = (
        each
        for each in plans_of(desk, incident)
        if each.status != "draft" and each.content.start < own.end and own.start < each.content.end
        if (each.content.weather, each.content.fire_behaviour) == (own.weather, own.fire_behaviour)
    )
    return min(same, key=lambda each: each.version, default=plan)


def _situation_news(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[WeatherNews]:
    """The incident's situation, if it speaks of the weather and was written after a plan was authorised."""
    if not _WEATHER_WORDS.search(incident.situation) or fold(incident.situation) == fold(
        situation_of(plan.content)
    ):
        return
    written = last_written(desk.store, incident.id, ["situation"])
    authorising = last_written(desk.store, plan.id, ["authorised_at"])
    if written and authorising and written.position > authorising.position:
        yield WeatherNews("the latest situation", written.at, incident.situation)


def _notices_of_weather(desk: Desk, incident: Incident) -> list[Notice]:
    return [
        each
        for each in notices(desk, incident)
        if _WEATHER_WORDS.search(each.in_full)
        and not announces_plan(each.text)
        and HAS_ENDED not in each.text
    ]


def _as_news(notice: Notice) -> WeatherNews:
    # What a few were told to do is no order for everyone who reads of the weather.
    return WeatherNews(
        notice.name, notice.at, notice.in_full if notice.to_everyone else notice.text.rstrip(".")
    )


def has_own_weather(content: Content) -> bool:
    return bool(content.weather or content.fire_behaviour)


def recent_weather_news(desk: Desk, incident: Incident, content: Content) -> list[WeatherNews]:
    """The notices that spoke of the weather in a plan's period or in the shift before it, oldest first."""
    since = content.start - _SHIFT_BEFORE
    return [_as_news(each) for each in _notices_of_weather(desk, incident) if each.at >= since]


def _news_after(desk: Desk, incident: Incident, plan: ActionPlan) -> list[WeatherNews]:
    """Whatever has spoken of the weather since a plan's own was first authorised, oldest first."""
    written_in = _first_with_its_weather(desk, incident, plan)
    news = [
        _as_news(each) for each in _notices_of_weather(desk, incident) if _came_after(desk, each, written_in)
    ]
    return sorted([*_situation_news(desk, incident, written_in), *news], key=lambda each: each.at)


def weather_news_since(desk: Desk, incident: Incident, plan: ActionPlan) -> list[WeatherNews]:
    """The same for a plan that is in use. One with no weather of its own is doubted by any recent word of it."""
    content = plan.content
    if plan.status not in ("current", "waiting") or incident.status == "closed":
        return []
    if has_own_weather(content):
        return _news_after(desk, incident, plan)
    return recent_weather_news(desk, incident, content)


def describe_weather_since(desk: Desk, incident: Incident, plan: ActionPlan) -> str:
    """Quote the latest such news. It is empty if there is none."""
    for news in weather_news_since(desk, incident, plan)[-1:]:
        return f"{news.name}, {desk.clock.stamp(news.at)}: {news.text.rstrip('.')}"
    return ""


def weather_doubts(desk: Desk, incident: Incident) -> list[str]:
    """A sentence for each plan in use whose weather may no longer hold."""
    doubts = [
        f"The forecast has changed since plan v{plan.number}"
        for plan in plans_behind_forecast(desk, incident)
    ]
    for plan in plans_of(desk, incident):
        if not plan.has_ended(desk.clock.now()) and (since := weather_news_since(desk, incident, plan)):
            names = listed((each.name for each in since), most=2)
            doubt = "'s weather was written before"
            if not has_own_weather(plan.content):
                doubt = " gives no local weather, despite"
            doubts.append(f"Plan v{plan.number}{doubt} {names}")
    return doubts
