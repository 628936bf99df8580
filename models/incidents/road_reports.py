"""What has been said at an incident that may mean that a road is cut."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from models.desk import Desk
from models.geography.drives import Closure
from models.incidents.control import briefed_on, transfers
from models.incidents.incident import Incident
from models.incidents.notifying import Notice, is_warning, notices
from models.incidents.road_words import (
    all_clears_in,
    bad_news_in_notice,
    is_named_in,
    is_trouble,
    roads_in,
    trouble_in,
    way_given,
)
from models.incidents.versions import plans_of
from models.intake.text import fold
from models.store.past import Revision, last_written, revisions, without_slips
from models.store.record import natural_id


class Report(NamedTuple):
    id: str
    name: str
    at: datetime
    words: str


def _notice_reports(desk: Desk, incident: Incident) -> Iterator[Report]:
    for notice in notices(desk, incident):
        words = bad_news_in_notice(notice.text, notice.action, is_warning(desk, notice))
        yield Report(notice.id, notice.name, notice.at, words)


def _handover_reports(desk: Desk, incident: Incident) -> Iterator[Report]:
    """A sentence that each handover repeats from the last counts once, from the first that gave it."""
    last: list[str] = []
    for transfer in transfers(desk, incident):
        said = trouble_in(". ".join(briefed_on(transfer.briefing, key) for key in ("situation", "safety")))
        name = f"the handover of {desk.clock.stamp(transfer.at)}"
        yield Report(transfer.id, name, transfer.at, ". ".join(each for each in said if each not in last))
        last = said


def _situation_reports(desk: Desk, incident: Incident, handovers: Sequence[Report]) -> Iterator[Report]:
    """Each sentence counts once, even after the situation is written over, unless a handover has given it since.

    It counts afresh whenever the situation is rewritten with it, since its road may have been checked meanwhile.
    """
    written: dict[str, Revision[Incident]] = {}
    before = ""
    for revision in without_slips(desk.store, revisions(desk.store, Incident, [incident.id])):
        situation = revision.record.situation if revision.record else ""
        if situation != before:
            written |= dict.fromkeys(trouble_in(situation), revision)
        before = situation
    for sentence, revision in written.items():
        given = (
            last_written(desk.store, each.id, ["briefing"]) for each in handovers if sentence in each.words
        )
        if not any(
            each and (each.change_id == revision.change_id or each.position > revision.position)
            for each in given
        ):
            name = f"the situation of {desk.clock.stamp(revision.at)}"
            yield Report(natural_id("situation", sentence, revision.change_id), name, revision.at, sentence)


def _hazard_reports(desk: Desk, incident: Incident) -> Iterator[Report]:
    """A hazard that later plans carry on counts once."""
    for plan in plans_of(desk, incident):
        for each in plan.content.hazards if plan.status in ("current", "waiting") else ():
            words = ", ".join(filter(None, [each.hazard, each.where]))
            if roads_in(words) and is_trouble(fold(f"{words} {each.mitigation}")):
                at = plan.authorised_at or plan.content.start
                yield Report(natural_id("hazard", words), "the plan's hazards", at, words)


def _closure_reports(desk: Desk) -> Iterator[Report]:
    for each in desk.store.find(Closure):
        yield Report(each.id, "the site's closed roads", each.at, f"{each} is closed" if each.road else "")


def road_reports(desk: Desk, incident: Incident) -> list[Report]:
    def load() -> list[Report]:
        handovers = list(_handover_reports(desk, incident))
        # A warning that replaces another may repeat its words, and is one report with it.
        latest = {each.words: each for each in _notice_reports(desk, incident)}
        hazards = {each.id: each for each in _hazard_reports(desk, incident)}
        situations = _situation_reports(desk, incident, handovers)
        every = (*latest.values(), *handovers, *situations, *hazards.values(), *_closure_reports(desk))
        return [each for each in every if each.words]

    return desk.store.cached(("road reports", incident.id, incident.revision), load)


def all_clear_since(desk: Desk, incident: Incident, report: Report, route: str) -> str:
    """The latest words, in a later notice or in the situation, that say that a road of a route is open again."""
    texts = [*(each.text for each in notices(desk, incident) if each.at >= report.at), incident.situation]
    clear = [each for text in texts for each in all_clears_in(text) if is_named_in(route, each)]
    return clear[-1] if clear else ""


def doubts_about_orders(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    """Any later bad news about a road by which a notice sends people."""
    way = way_given(notice.action)
    later = (each for each in road_reports(desk, incident) if each.at >= notice.at and each.id != notice.id)
    return [
        f"A road that it tells crews to take MAY BE CUT. In {each.name}: {each.words}"
        for each in (later if way else ())
        if is_named_in(way, each.words)
    ]
