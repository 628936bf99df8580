"""The calls on the due list: changes and stand-downs at once, and unanswered calls as the shift nears."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from models.calls.call import Call
from models.calls.doubts import describe_doubt, dropped_out_since_confirming
from models.calls.listing import Callee, callees_on, open_days
from models.calls.source import call_sources
from models.calls.wording import what_changed
from models.common.due import Due, Harm
from models.common.words import count, listed
from models.desk import Desk

IN_COMMAND = ("incident-controller", "commander")
_NEARLY_OVER = timedelta(hours=3)
"""With less of a shift left than this, ringing people for it waits behind other work."""


class _Batch(NamedTuple):
    """The calls that share a line on the due list."""

    task: str
    region: str
    at: datetime | None


def _batch_of(callee: Callee) -> _Batch | None:
    region = callee.concerns[0].region
    attempt = callee.attempt
    if attempt and attempt.outcome == "ring-back":
        return _Batch("ring-back", region, attempt.until)
    if callee.kind == "change" and what_changed([callee]) in ("called in", "mobilized"):
        return _Batch("call-in", region, None)
    if callee.is_barred:
        return None
    if callee.is_recalled:
        return _Batch("recall", region, None)
    if callee.kind != "ask":
        return _Batch(str(callee.kind), region, None)
    if ring_by := callee.ring_by:
        return _Batch("ask", region, ring_by if ring_by > callee.now else None)
    return None


def _describe(desk: Desk, batch: _Batch, callees: Sequence[Callee]) -> Due:
    clock = desk.clock
    day = callees[0].day
    when = "today" if day == clock.today() else clock.day(day)
    who = callees[0].person.name if len(callees) == 1 else count(len(callees), "person", "people")
    teams = listed(dict.fromkeys(callee.concerns[0].team for callee in callees), most=2)
    is_pressing = batch.at is None or batch.at <= clock.now()
    harm = Harm.TEAM_WILL_FAIL if is_pressing else Harm.ORDINARY
    label = f"{len(callees)} in {teams}"
    if batch.task in ("change", "call-in"):
        text = f"Tell {who} for {when}: {what_changed(callees)} ({teams})"
        group = f"Tell people of changes for {when}"
    elif batch.task == "stand-down":
        text = f"Stand down {who} for {when} ({teams})"
        group = f"Stand people down for {when}"
        harm = Harm.TEAM_AT_RISK
    elif batch.task == "recall":
        text = f"Tell {who} for {when}: stood down, but needed after all ({teams})"
        group = f"Recall people who were stood down for {when}"
    elif batch.task == "ring-back":
        text = f"Ring back {who} for {when} ({teams})"
        group = ""
    else:
        text = f"Ring {who} for {when}, not yet confirmed ({teams})"
        group = f"Yet to confirm for {when}"
        if all(each.to_do[-1].finish - clock.now() < _NEARLY_OVER for each in callees):
            text += f". The shift ends at {clock.time(callees[0].to_do[-1].finish)}"
            return Due(text, "", harm=Harm.PAPERWORK)
        controllers = [each for each in callees if each.concerns[0].role in IN_COMMAND]
        if is_pressing and controllers and len(callees) > 1:
            text = f"Ring {who} for {when}, first the {controllers[0].concerns[0].title} ({teams})"
    return Due(text, "", at=batch.at, harm=harm, group=group, label=label)


def _check_again(callee: Callee, dropped: Call) -> Due:
    name = callee.person.name
    text = describe_doubt(callee, dropped)
    group = f"Check that those who dropped out can still work {callee.day:%a}"
    return Due(text, "", harm=Harm.TEAM_AT_RISK, group=group, label=name)


def _fill_first(desk: Desk, item: Due, callees: Sequence[Callee]) -> Due:
    """Put a fill before a stand-down, as far as the people could take the roles that are empty."""
    source, day, region = callees[0].source, callees[0].day, callees[0].concerns[0].region
    team = source.team_to_fill(desk, day, region)
    if not team:
        return item
    teams = source.teams_that_could_use(desk, day, region)
    useful = [callee.person.name for callee in callees if callee.person.id in teams]
    if not useful:
        return item
    if len(useful) * 2 < len(callees):
        return replace(item, text=f"{item.text}. {team} may need {listed(useful, most=2)}", group="")
    return replace(
        item, text=f"Fill {team} for {day:%a} first, then stand down anyone left over", then="", group=""
    )


def calls_due(desk: Desk) -> Iterator[Due]:
    for source in call_sources(desk, followed_only=True):
        for day in open_days(desk, source):
            batches = defaultdict(list)
            for callee in callees_on(desk, source, day):
                if callee.kind and (batch := _batch_of(callee)):
                    batches[batch].append(callee)
                elif dropped := dropped_out_since_confirming(desk, callee):
                    item = _check_again(callee, dropped)
                    yield source.locate(item, day, callee.concerns[0].region, callee.postings[0].key)
            for batch, callees in batches.items():
                item = source.locate(_describe(desk, batch, callees), day, batch.region)
                yield _fill_first(desk, item, callees) if batch.task == "stand-down" else item
