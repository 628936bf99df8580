"""A sheet's offers that go against what is stored: a yes where someone has said that they cannot work."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from models.common.words import listed
from models.desk import Desk
from models.people.availability import (
    Availability,
    available,
    by_person,
    names_hours_on,
    overlaps,
    spans_between,
    with_later_word,
)
from models.store.past import last_changes

_MOST_NAMED = 20


def _is_refused(desk: Desk, spans: Sequence[Availability], offer: Availability) -> bool:
    can_work, _ = available(spans, offer.start, offer.end, desk.clock)
    return can_work is False


def _last_refused(desk: Desk, spans: Sequence[Availability], offer: Availability) -> datetime | None:
    """When the latest word against an offer was recorded."""
    day = desk.clock.local(offer.start).date()
    against = [
        span.id
        for span in spans
        if names_hours_on(span, day, desk.clock)
        or ((span.only or not span.available) and overlaps(span, offer.start, offer.end))
    ]
    return max((at for _, at in last_changes(desk.store, against).values()), default=None)


def _who_and_when(desk: Desk, offers: Sequence[Availability], names: Mapping[str, str]) -> str:
    days = (f"{names[offer.person_id]} ({desk.clock.local(offer.start):%a})" for offer in offers)
    return listed(dict.fromkeys(days), most=_MOST_NAMED)


def without_stale_offers(
    desk: Desk, spans: Sequence[Availability], saved: datetime, names: Mapping[str, str]
) -> tuple[list[Availability], list[str]]:
    """Leave out each offer that was withdrawn after its sheet was `saved`.

    The notes name those people, and also anyone whose no the sheet does turn into a yes.
    """
    if not spans:
        return [], []
    first = min(span.start for span in spans) - timedelta(1)
    stored = spans_between(desk, first, max(span.end for span in spans))
    stale: list[Availability] = []
    newer: list[Availability] = []
    for person_id, given in by_person(spans).items():
        before = stored.get(person_id, [])
        contrary = [offer for offer in given if offer.available and _is_refused(desk, before, offer)]
        after = with_later_word(desk, before, given) if contrary else []
        for offer in contrary:
            if not _is_refused(desk, after, offer):
                refused_at = _last_refused(desk, before, offer)
                (stale if refused_at and refused_at > saved else newer).append(offer)
    notes = []
    if stale:
        notes.append(
            f"The file was saved {desk.clock.stamp(saved)}. These people have since said that they cannot work "
            f"all that it offers, and that stands: {_who_and_when(desk, stale, names)}."
        )
    if newer:
        notes.append(
            "These people had said that they cannot work, and the file says that they can. "
            f"Check that it is their latest word: {_who_and_when(desk, newer, names)}."
        )
    left_out = {offer.id for offer in stale}
    return [span for span in spans if span.id not in left_out], notes
