"""What a printed plan warns of, and where on the paper each warning goes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from models.common.words import count, listed
from models.desk import Desk
from models.documents.document import Bullets, Section, bullets
from models.incidents.amendments import missed_amendments
from models.incidents.content import LABELS, Content, differences, lacking
from models.incidents.drafting import describe_stale_forecast
from models.incidents.handovers import handover_alerts, parts_worded_twice
from models.incidents.incident import Incident
from models.incidents.old_places import old_words_in_plan
from models.incidents.out_of_date import changes_since, describe_missed
from models.incidents.situation import situation_since
from models.incidents.structure import Tasking, structure_of
from models.incidents.structure_changes import ESCAPE_ROUTE, StructureChange
from models.incidents.versions import ActionPlan, plan_in
from models.incidents.warning_words import dangers_for
from models.incidents.weather import describe_weather_since, forecast_news, has_own_weather

_LONGEST_TASK_QUOTED = 120
_MOST_CHANGES_SAID = 6
_SAFETY_LABELS = [LABELS[key] for key in ("safety", "escape", "hazards", "weather", "fire_behaviour")]


class Alerts(NamedTuple):
    """The head keeps what a reader must act on. The rest is printed beside the part that it bears on."""

    head: Sequence[str] = ()
    weather: Sequence[str] = ()
    situation: Sequence[str] = ()
    """For a page that does not print the situation, which is corrected in its place."""
    elsewhere: Sequence[str] = ()
    """The dangers that are not in the area of the commander whose page this is."""

    @property
    def together(self) -> Bullets:
        """For a form that has no part of its own for the weather or the situation."""
        return Bullets([*self.head, *self.weather, *self.situation], alert=True)

    @property
    def elsewhere_section(self) -> Section:
        return Section("Dangers elsewhere at this incident", bullets(self.elsewhere))


def _missed_alerts(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[str]:
    """Say which amendments a plan lacks, and quote those that bear on safety."""
    for missed in missed_amendments(desk, incident, plan):
        amended = plan.content.model_copy(update=missed.parts)
        quoted = [
            f" {desk.profile.say(label)}: {'; '.join(added).rstrip('.')}."
            for label, _, added in differences(plan.content, amended, desk.clock)
            if added and label in _SAFETY_LABELS
        ]
        yield f"OUT OF DATE. It lacks {describe_missed(desk, missed)}.{''.join(quoted)}"


def _describe_changes(changes: Sequence[StructureChange], place: str, its_sectors: Sequence[str]) -> str:
    """Give the new values. The reader's own places and then the escape routes come first, and are never left out."""

    def said(change: StructureChange) -> str:
        is_too_long_to_quote = change.what.endswith("'s task") and len(change.sentence) > _LONGEST_TASK_QUOTED
        return f"{change.what} has changed" if is_too_long_to_quote else change.sentence

    routes = [change for change in changes if change.what.endswith(ESCAPE_ROUTE)]
    own = [
        change
        for change in changes
        if place and change.place in (place, *its_sectors) and change not in routes
    ]
    others = [said(change) for change in changes if change not in (*routes, *own)]
    if unsaid := others[_MOST_CHANGES_SAID:]:
        where = "which the whole plan shows" if place else "marked in the plan"
        others[_MOST_CHANGES_SAID:] = [f"And {count(len(unsaid), 'more change')}, {where}"]
    own_route = [change for change in routes if change.place == place]
    first = [*own_route, *own, *routes] if place else routes
    return ". ".join([*map(said, dict.fromkeys(first)), *others])


def _use_alerts(desk: Desk, incident: Incident, plan: ActionPlan, content: Content) -> Iterator[str]:
    """Say why a plan is not the one to work to now, if it is not."""
    stamp = desk.clock.stamp
    current = plan_in(desk, incident, "current")
    is_open = incident.status != "closed"
    if not is_open:
        yield "The incident is closed, so this plan is no longer in use. It shows no later change."
    if plan.status == "draft" and (gaps := lacking(content)):
        yield desk.profile.say(f"Missing: {'; '.join(gaps)}.")
    elif plan.status == "superseded":
        if current and is_open and not current.has_ended(desk.clock.now()):
            yield f"Do not use this. {current.name} is in force."
        else:
            yield "Do not use this. It was replaced."
    elif plan.status == "waiting" and is_open:
        until_then = f" Until then, use version {current.number}." if current else ""
        yield f"This plan comes into force {stamp(content.start)}.{until_then}"
    elif plan.status == "current" and is_open and content.end < desk.clock.now():
        yield f"Its period ended {stamp(content.end)}, and no plan has replaced it."


def _change_alerts(desk: Desk, incident: Incident, plan: ActionPlan, page: Tasking | None) -> Iterator[str]:
    if changes := changes_since(desk, incident, plan):
        now = structure_of(desk, incident)
        names_now = {each.key: each.name for each in now.ground}
        place = names_now.get(page.key, page.name) if page else ""
        its_sectors = [each.name for each in now.sectors if place and each.division == place]
        since = f"Since it was {desk.profile.say('authorised')}"
        yield f"OUT OF DATE. {since}: {_describe_changes(changes, place, its_sectors)}."


def _wording_alerts(desk: Desk, incident: Incident, plan: ActionPlan, content: Content) -> Iterator[str]:
    """Say where a plan's own words can no longer be taken as they stand."""
    yield from handover_alerts(desk, incident, plan)
    if old := old_words_in_plan(desk, incident, plan, content):
        yield f"{'. '.join(old)}."
    if twice := listed(f"'{desk.profile.say(LABELS[key])}'" for key in parts_worded_twice(plan.content)):
        yield f"Old and new wordings are both printed under {twice}. If they conflict, ask whoever you report to."


def _weather_alerts(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[str]:
    if later := describe_weather_since(desk, incident, plan):
        if has_own_weather(plan.content):
            yield f"This plan's weather was written before {later}."
        else:
            yield f"This plan gives no local weather. See {later}."
    if newer := forecast_news(desk, incident, plan):
        yield f"The forecast has changed since this plan was written. {'. '.join(newer)}."
    if stale := describe_stale_forecast(desk, incident, plan.content):
        yield f"{stale}."


def plan_alerts(
    desk: Desk, incident: Incident, plan: ActionPlan, content: Content, page: Tasking | None = None
) -> Alerts:
    """Warn of any danger, and of a plan that is unfinished, not yet in force, out of date or replaced.

    `page` is the sector or division whose page they are for.
    """
    use = list(_use_alerts(desk, incident, plan, content))
    if plan.status == "superseded":
        return Alerts(use)
    own, elsewhere = dangers_for(desk, incident, page, lasting_past=content.start)
    if plan.status == "draft":
        return Alerts([*own, *use], elsewhere=elsewhere)
    changes = list(_change_alerts(desk, incident, plan, page))
    if incident.status == "closed":
        return Alerts([*use, *changes])
    missed = _missed_alerts(desk, incident, plan)
    situation = situation_since(desk, incident, plan)
    return Alerts(
        head=[*own, *missed, *changes, *use, *_wording_alerts(desk, incident, plan, content)],
        weather=list(_weather_alerts(desk, incident, plan)),
        situation=[f"The incident's situation is newer than this plan's: {situation}."] if situation else [],
        elsewhere=elsewhere,
    )


def page_alerts(desk: Desk, incident: Incident, plan: ActionPlan, content: Content, page: Tasking) -> Alerts:
    """The alerts that a commander's page repeats, since it may be torn off. A draft is not handed out."""
    return Alerts() if plan.status == "draft" else plan_alerts(desk, incident, plan, content, page)
