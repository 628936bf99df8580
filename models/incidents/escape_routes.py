"""The ways out that bad news has put in doubt. Each stays so until it is changed, or is checked as open.

This is DutyDesk's own reminder, so its steps cite no clause.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.incidents.amendments import with_amendments
from models.incidents.closed_ground import closed_places, closed_since
from models.incidents.content import Content
from models.incidents.incident import Incident
from models.incidents.road_reports import Report, all_clear_since, road_reports
from models.incidents.road_words import is_named_in, roads_shared
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.versions import plan_in, plans_of
from models.intake.text import one_line
from models.logbook.checklists import Checklist, Step, load_checklist

PLAN_ROUTES = {"escape": "the whole incident", "medical": "the medical plan"}
"""The parts of a plan whose words may give a way out, each with whom or what that way is for."""

MAY_BE_CUT = "MAY BE CUT"
_STAGING = "staging"


class Route(NamedTuple):
    key: str
    """The key of its sector or division, or of its part of the plan."""
    label: str
    words: str
    is_disused: bool = False
    """Its place closed more than a shift ago. Only a reminder that still gives the route need doubt it."""

    def __str__(self) -> str:
        return f"{self.label}: {one_line(self.words).rstrip('.')}"


class Doubt(NamedTuple):
    route: Route
    report: Report

    @property
    def key(self) -> str:
        """Another road makes it another route, which has to be checked afresh."""
        roads = sorted(roads_shared(self.route.words, self.report.words))
        return " ".join([self.report.id, self.route.key, *roads])


def route_of(desk: Desk, place: Tasking) -> Route:
    return Route(place.key, label_of(desk, place), place.escape)


def _routes(desk: Desk, incident: Incident) -> Iterator[Route]:
    yield from (route_of(desk, place) for place in structure_of(desk, incident).ground)
    yield Route(_STAGING, "the staging area", incident.staging)
    for division in incident.divisions:
        yield Route(f"point {division.key}", f"{division.name}'s division point", division.point)
    # A closed place's crews still have to drive out of it.
    since = desk.clock.now() - timedelta(hours=desk.site.shift_hours)
    recent = closed_since(desk, incident, since)
    for place, _ in closed_places(desk, incident):
        yield Route(place.key, f"{label_of(desk, place)} (closed)", place.escape, place not in recent)
    current = plan_in(desk, incident, "current")
    for plan in plans_of(desk, incident):
        if plan.status in ("current", "waiting"):
            which = f" in the next shift's v{plan.number}" if plan.status == "waiting" else ""
            content = with_amendments(desk, incident, plan)
            for key, label in PLAN_ROUTES.items():
                words = getattr(content, key)
                if not (which and current and words == getattr(current.content, key)):
                    yield Route(key, label + which, words)


def routes_named_in(desk: Desk, incident: Incident, words: str) -> list[Route]:
    return [
        each for each in _routes(desk, incident) if not each.is_disused and is_named_in(each.words, words)
    ]


def _doubts(desk: Desk, incident: Incident) -> list[Doubt]:
    reports = road_reports(desk, incident) if incident.status != "closed" else []
    routes = _routes(desk, incident) if reports else ()
    return [
        Doubt(route, each) for route in routes for each in reports if is_named_in(route.words, each.words)
    ]


def _what_was_said(desk: Desk, incident: Incident, doubt: Doubt) -> str:
    text = f"In {doubt.report.name}: {doubt.report.words}"
    clear = all_clear_since(desk, incident, doubt.report, doubt.route.words)
    return f"{text}. Also reported: {clear}" if clear else text


def _checks(desk: Desk, incident: Incident, doubts: Sequence[Doubt]) -> Checklist:
    steps = {
        doubt.key: Step(
            text=f"Check that this is open, for {doubt.route}",
            clause="",
            note=_what_was_said(desk, incident, doubt),
        )
        for doubt in doubts
    }
    return load_checklist(
        desk, f"{incident.id} routes", f"Escape routes, {incident.name}", steps, incident.id
    )


def route_checks(desk: Desk, incident: Incident) -> Checklist:
    return _checks(desk, incident, [each for each in _doubts(desk, incident) if not each.route.is_disused])


def _unsettled(desk: Desk, incident: Incident) -> list[Doubt]:
    def load() -> list[Doubt]:
        doubts = _doubts(desk, incident)
        checked = _checks(desk, incident, doubts).ticks if doubts else {}
        return [doubt for doubt in doubts if doubt.key not in checked]

    return desk.store.cached(("doubted routes", incident.id, incident.revision), load)


def _to_check(desk: Desk, incident: Incident) -> list[Doubt]:
    return [doubt for doubt in _unsettled(desk, incident) if not doubt.route.is_disused]


def routes_in_doubt(desk: Desk, incident: Incident) -> list[str]:
    """Name each sector, division or part of a plan whose route may be cut."""
    return list(dict.fromkeys(doubt.route.label for doubt in _to_check(desk, incident)))


def routes_in_doubt_for_draft(desk: Desk, incident: Incident, draft: Content) -> list[str]:
    """The same, without a route of the plan that a draft has already changed."""

    def is_kept(doubt: Doubt) -> bool:
        key = doubt.route.key
        return key not in PLAN_ROUTES or is_named_in(getattr(draft, key), doubt.report.words)

    return list(dict.fromkeys(doubt.route.label for doubt in _to_check(desk, incident) if is_kept(doubt)))


def report_against(desk: Desk, incident: Incident, route: str, old_route: str) -> Report | None:
    """The latest bad news about a road that a new route takes, and that the old one did not."""
    reports = (
        each
        for each in road_reports(desk, incident)
        if roads_shared(route, each.words) - roads_shared(old_route, each.words)
    )
    return max(reports, key=lambda each: each.at, default=None)


def describe_doubted_routes(
    desk: Desk, incident: Incident, is_wanted: Callable[[str], bool] = lambda key: True
) -> list[str]:
    """Name the doubted routes, for the head of a paper. Of several reports on the same ones, the last is quoted."""
    labels: dict[Report, list[str]] = {}
    for doubt in _to_check(desk, incident):
        if is_wanted(doubt.route.key):
            labels.setdefault(doubt.report, []).append(doubt.route.label)
    reports: dict[str, list[Report]] = {}
    for report in sorted(labels, key=lambda each: each.at):
        reports.setdefault(listed(dict.fromkeys(labels[report])), []).append(report)
    sentences = []
    for names, (*earlier, last) in reports.items():
        also = f" Also reported in {listed(dict.fromkeys(each.name for each in earlier))}." if earlier else ""
        sentences.append(f"The route for {names} MAY BE CUT. In {last.name}: {last.words}.{also}")
    return sentences


def describe_doubt(desk: Desk, incident: Incident, key: str, words: str) -> str:
    """Say that a route may be cut. It is empty if nothing unsettled suggests so."""
    own = (each.report for each in _unsettled(desk, incident) if each.route.key == key)
    names = listed(dict.fromkeys(report.name for report in own if is_named_in(words, report.words)))
    return f"{MAY_BE_CUT}: part of it is named in {names}" if names else ""
