"""A call list under its headings, for the screen and for paper."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from models.calls.listing import Callee
from models.calls.wording import describe_all, describe_change, describe_status, describe_time
from models.common.clock import Clock
from models.documents.document import Document, Section, Table

TO_STAND_DOWN = "To stand down"
LEFT_EARLY = "Left early"
OFF_THE_ROSTER = "No longer on the roster"


def _heading(clock: Clock, callee: Callee) -> str:
    if callee.kind == "stand-down":
        told = callee.concerns[0]
        return f"{TO_STAND_DOWN}: {', '.join(filter(None, (told.team, told.place)))}"
    if not callee.postings:
        return OFF_THE_ROSTER
    if callee.has_left:
        return LEFT_EARLY
    first = callee.concerns[0]
    parts = (first.team, first.place, first.posture.capitalize(), describe_time(clock, first))
    return ", ".join(part for part in parts if part)


def in_groups(clock: Clock, callees: Iterable[Callee]) -> dict[str, list[Callee]]:
    """Put people under headings: those to stand down first, then each team, and last those who have left."""
    groups: dict[str, list[Callee]] = {}
    for callee in sorted(callees, key=lambda each: each.kind != "stand-down"):
        if callee.concerns:
            groups.setdefault(_heading(clock, callee), []).append(callee)
    for last in (LEFT_EARLY, OFF_THE_ROSTER):
        groups[last] = groups.pop(last, [])
    return {heading: members for heading, members in groups.items() if members}


def _has_gone_home(callee: Callee) -> bool:
    """Whether someone who had to leave early has done so, although the roster still names them."""
    times = [call.until for call in callee.knowledge.calls if call.outcome == "confirmed" and call.until]
    return bool(callee.caution and times) and times[-1] <= callee.now


def news_sections(clock: Clock, callees: Iterable[Callee]) -> Iterator[Section]:
    """The people who were told something that is no longer true, as sections of a document."""
    stand_downs = []
    changes = []
    for callee in callees:
        who = [callee.person.name, callee.person.any_phone]
        if callee.kind == "stand-down":
            stand_downs.append([*who, describe_all(clock, callee.outdated), describe_status(clock, callee)])
        elif callee.has_change and not _has_gone_home(callee):
            first = callee.own_part(callee.concerns[0])
            status = describe_status(clock, callee)
            if callee.caution:
                status = "Fix the roster before ringing"
            changes.append(
                [*who, f"{first.team}, {describe_time(clock, first)}", describe_change(clock, callee), status]
            )
    if stand_downs:
        yield Section(TO_STAND_DOWN, [Table(["Name", "Phone", "They were told", "Status"], stand_downs)])
    if changes:
        yield Section(
            "To tell of a change", [Table(["Name", "Phone", "Shift", "The change", "Status"], changes)]
        )


def call_document(clock: Clock, day: date, callees: Sequence[Callee]) -> Document:
    sections = list(news_sections(clock, callees))
    for heading, members in in_groups(clock, callees).items():
        if not heading.startswith(TO_STAND_DOWN):
            rows = [
                [
                    each.concerns[0].title,
                    each.person.name,
                    each.person.any_phone,
                    describe_status(clock, each),
                ]
                for each in members
            ]
            sections.append(Section(heading, [Table(["Role", "Name", "Phone", "Answer"], rows)]))
    return Document("Call list", clock.date(day), sections)
