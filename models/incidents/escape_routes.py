"""The escape routes that bad news has put in doubt. Each stays so until it is changed, or is checked as open.

This is DutyDesk's own reminder, and goes by the words that were typed, so it can miss a route.
"""

import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.incidents.control import briefed_on, transfers
from models.incidents.incident import Incident
from models.incidents.notifying import HAS_ENDED, Notice, announces_plan, is_warning, notices
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import IS_NOW
from models.intake.text import fold, one_line
from models.logbook.checklists import Checklist, Step, load_checklist

_ROAD = re.compile(
    r"\b(?!(?:the|a|this|that|on|any) )(\w+) (?:road|rd|track|tk|trk|trail|highway|hwy|lane|ln|street|st|bridge)\b"
)
_TROUBLE = re.compile(
    r"\b(cut|block\w*|closed|impassable|down|fall\w*|cross(ed|ing)|across|over|unsafe|avoid|not use|flood\w*)\b"
)
_SENTENCE_END = re.compile(r"[.;\n]+")


class Report(NamedTuple):
    """Something that was said which may mean that a road is cut."""

    id: str
    name: str
    at: datetime
    words: str


class Doubt(NamedTuple):
    place: Tasking
    report: Report

    @property
    def key(self) -> str:
        """Another road makes it another route, which has to be checked afresh."""
        roads = sorted(_roads_in(self.place.escape) & _roads_in(self.report.words))
        return " ".join([self.report.id, self.place.key, *roads])


def _roads_in(text: str) -> set[str]:
    """The last word of each road's name, so that 'Mill Rd' and 'Mill Road' are the same."""
    return set(_ROAD.findall(fold(text)))


def is_named_in(route: str, text: str) -> bool:
    return not _roads_in(route).isdisjoint(_roads_in(text))


def bad_news_in(danger: str, other: str) -> str:
    """The sentences about a danger, and any others that speak of trouble. One that gives a route is no bad news."""
    sentences = _SENTENCE_END.split(danger)
    sentences += [each for each in _SENTENCE_END.split(other) if _TROUBLE.search(fold(each))]
    about_roads = (each.strip() for each in sentences if _roads_in(each))
    return ". ".join(
        each for each in about_roads if IS_NOW not in each and not each.startswith("Escape route")
    )


def bad_news_in_notice(text: str, action: str, warns_of_danger: bool) -> str:
    if HAS_ENDED in text or announces_plan(text):
        return ""
    return bad_news_in(text, action) if warns_of_danger else bad_news_in("", f"{text}. {action}")


def _reports(desk: Desk, incident: Incident) -> Iterator[Report]:
    for notice in notices(desk, incident):
        yield Report(
            notice.id,
            notice.name,
            notice.at,
            bad_news_in_notice(notice.text, notice.action, is_warning(desk, notice)),
        )
    for transfer in transfers(desk, incident):
        said = ". ".join(briefed_on(transfer.briefing, key) for key in ("situation", "safety"))
        yield Report(
            transfer.id,
            f"the handover of {desk.clock.stamp(transfer.at)}",
            transfer.at,
            bad_news_in("", said),
        )


def _doubts(desk: Desk, incident: Incident) -> list[Doubt]:
    def load() -> list[Doubt]:
        reports = [each for each in _reports(desk, incident) if each.words]
        ground = structure_of(desk, incident).ground if reports and incident.status != "closed" else ()
        return [
            Doubt(place, each)
            for place in ground
            for each in reports
            if is_named_in(place.escape, each.words)
        ]

    return desk.store.cached(("doubted routes", incident.id, incident.revision), load)


def describe_route(desk: Desk, place: Tasking) -> str:
    return f"{label_of(desk, place)}: {one_line(place.escape).rstrip('.')}"


def route_checks(desk: Desk, incident: Incident) -> Checklist:
    steps = {
        doubt.key: Step(
            text=f"This escape route is open. {describe_route(desk, doubt.place)}",
            clause="",
            note=f"In {doubt.report.name}: {doubt.report.words}",
        )
        for doubt in _doubts(desk, incident)
    }
    return load_checklist(
        desk, f"{incident.id} routes", f"Escape routes, {incident.name}", steps, incident.id
    )


def _unsettled(desk: Desk, incident: Incident) -> list[Doubt]:
    doubts = _doubts(desk, incident)
    checked = route_checks(desk, incident).ticks if doubts else {}
    return [doubt for doubt in doubts if doubt.key not in checked]


def places_in_doubt(desk: Desk, incident: Incident) -> list[str]:
    """Name the sectors and divisions whose escape route may be cut."""
    return list(dict.fromkeys(label_of(desk, doubt.place) for doubt in _unsettled(desk, incident)))


def describe_doubt(desk: Desk, incident: Incident, place: Tasking) -> str:
    """Say that a place's escape route may be cut. It is empty if nothing unsettled suggests so."""
    names = listed(each.report.name for each in _unsettled(desk, incident) if each.place.key == place.key)
    return f"MAY BE CUT: a road on it is named in {names}" if names else ""


def doubts_about_orders(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    """Any later bad news about a road by which a notice sends people."""
    orders = (each for each in _SENTENCE_END.split(notice.action) if not _TROUBLE.search(fold(each)))
    way = ". ".join(orders)
    if not _roads_in(way):
        return []
    later = (each for each in _reports(desk, incident) if each.at >= notice.at and each.id != notice.id)
    return [
        f"Its way MAY BE CUT, by {each.name}: {each.words}" for each in later if is_named_in(way, each.words)
    ]
