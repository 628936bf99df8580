"""Conflicts over one record: a field changed at two sites, or a record removed at one and used at another."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from sqlmodel import col, select

from models.common.words import count, listed
from models.desk import Desk
from models.exchange.conflicts.choices import (
    choose_side,
    graph_of,
    keep_record,
    members_of_side,
    remove_record,
)
from models.exchange.conflicts.model import Conflict, Side, side
from models.exchange.describing import field_name, last_known, title, values_of
from models.store.journal import Unsettled
from models.store.kinds import kinds
from models.store.merging import Dispute, Merged, merge
from models.store.record import Record
from models.store.revision_graph import RevisionGraph, change_id_of, trails
from models.store.store import fields_of

_UNREMARKABLE = {"edition", "basis", "doctrine", "recorded_at", "recorded_by", "serial", "estimated", "typed"}
"""The fields that a conflict shows only when no other field differs."""
_LONGEST_GIST = 40
_MOST_CHILDREN_NAMED = 4


class _Wording(NamedTuple):
    kind: str
    text: str
    meanwhile: str
    """What holds until the officer chooses."""


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def _versions(dispute: Dispute) -> list[Record]:
    """The record as each side has it, without the side that removed it."""
    return [version for _, version in dispute.sides if version]


def _fields_to_show(dispute: Dispute) -> list[str]:
    versions = [fields_of(version) for version in _versions(dispute)]
    differing = []
    for name in dispute.fields:
        if any(fields[name] != versions[0][name] for fields in versions):
            differing.append(name)
    remarkable = [name for name in differing if name not in _UNREMARKABLE]
    return remarkable or differing


def _labels_to_show(values_by_side: list[dict[str, str]]) -> list[str]:
    """The first side's labels whose values differ between the sides, or all its labels if none does."""
    labels = list(values_by_side[0])
    differing = []
    for label in labels:
        distinct = {values.get(label) for values in values_by_side if values}
        if len(distinct) > 1:
            differing.append(label)
    return differing or labels


def _values_by_side(desk: Desk, record_id: str, dispute: Dispute, names: list[str]) -> list[dict[str, str]]:
    values_by_side = []
    for entry_id, version in dispute.sides:
        if version:
            members = members_of_side(desk, record_id, dispute, entry_id, version)
            values_by_side.append(values_of(desk, version, names, members))
        else:
            values_by_side.append({})
    return values_by_side


def _sides(desk: Desk, record_id: str, dispute: Dispute, names: list[str]) -> list[Side]:
    """The sides of a dispute. Where any version is frozen, only a frozen one can be chosen."""
    any_is_frozen = any(version.immutable_part() for version in _versions(dispute))
    values_by_side = _values_by_side(desk, record_id, dispute, names)
    labels = _labels_to_show(values_by_side)
    sides = []
    for (entry_id, version), values in zip(dispute.sides, values_by_side, strict=True):
        if values:
            shown = {label: values.get(label, "") for label in labels}
        else:
            shown = {"it is": "kept" if version else "removed"}
        is_frozen = bool(version and version.immutable_part())
        if any_is_frozen and not is_frozen:
            sides.append(side(desk, entry_id, shown, "The authorised one must stand", None))
        else:
            effect = "Use this" if version else "Remove it"
            choose = partial(choose_side, desk, record_id, dispute, entry_id, version)
            sides.append(side(desk, entry_id, shown, effect, choose))
    return sides


def _gist(one_side: Side) -> str:
    first_value = next(iter(one_side.values.values()), "")
    if len(first_value) > _LONGEST_GIST:
        return f"{first_value[:_LONGEST_GIST].rstrip()}…"
    return first_value or "nothing"


def _wording(subject: str, record: Record, dispute: Dispute, names: list[str], sides: list[Side]) -> _Wording:
    """Word a dispute over `record`, whose title is `subject`. `names` are the fields that its sides show."""
    versions = _versions(dispute)
    if len(versions) < len(sides):
        return _Wording("removed", f"{subject} was removed at one site and changed at another", "It is kept")

    kind = "field"
    mentioned = [name for name in names if name not in record.ignored_in_conflicts] or names
    if dispute.group == "controller" and "controller" in names:
        kind = "controller"
        mentioned = mentioned[:1]
    what = listed(map(field_name, mentioned), most=2)
    verb = "differs" if len(mentioned) == 1 and what != "teams" else "differ"
    gists = " or ".join(map(_gist, sides))
    figures_are_combined = record not in versions and len(dispute.fields) > 1 and "rows" in names
    meanwhile = "Both are considered" if figures_are_combined else "The screens show the first"
    return _Wording(kind, f"{subject}: {what} {verb} ({gists})", meanwhile)


def _dispute_conflict(desk: Desk, record_id: str, record: Record, dispute: Dispute) -> Conflict:
    names = _fields_to_show(dispute)
    subject = title(desk, record)
    sides = _sides(desk, record_id, dispute, names)
    wording = _wording(subject, record, dispute, names, sides)
    entry_ids = " ".join(sorted(entry_id for entry_id, _ in dispute.sides))
    return Conflict(
        key=f"{record_id} {dispute.group} {entry_ids}",
        kind=wording.kind,
        text=_capitalised(wording.text),
        sides=sides,
        note=f"{wording.meanwhile} until you choose.",
        records=[record_id],
    )


def _stranded_conflict(desk: Desk, record_id: str, graph: RevisionGraph, child_ids: list[str]) -> Conflict:
    """The conflict over a record that one site removed, while another added records that refer to it."""
    subject = _capitalised(title(desk, last_known(desk, record_id)))
    added = [title(desk, last_known(desk, child_id)) for child_id in child_ids[:_MOST_CHILDREN_NAMED]]
    if len(child_ids) > _MOST_CHILDREN_NAMED:
        added.append("more")
    removed = side(
        desk,
        graph.heads[0],
        {"it is": "removed"},
        "Remove it, and what was added",
        partial(remove_record, desk, record_id),
    )
    in_use = side(
        desk,
        graph_of(desk, child_ids[0]).heads[0],
        {"it is": "in use", "by": "; ".join(added)},
        "Bring it back",
        partial(keep_record, desk, record_id),
    )
    return Conflict(
        key=f"{record_id} stranded {child_ids}",
        kind="removed",
        text=f"{subject} was removed at one site, and gained {count(len(child_ids), 'record')} at another",
        sides=[removed, in_use],
        note="It is left out until you choose.",
        records=[record_id],
    )


def _covered_changes(merges: dict[str, Merged], graphs: dict[str, RevisionGraph]) -> dict[str, set[str]]:
    """For each member of a disputed record, the ids of the changes that wrote that record.

    What those changes did to the member is no conflict of its own: a dispute over a decision speaks for the
    disputes that the same changes made over its teams.
    """
    covered: dict[str, set[str]] = defaultdict(set)
    for record_id, merged in merges.items():
        change_ids = {entry.change_id for entry in graphs[record_id].links.values()}
        for dispute in merged.disputes:
            for version in _versions(dispute):
                for member_id in version.members():
                    covered[member_id] |= change_ids
    return covered


def _is_stranded(record_id: str, graph: RevisionGraph, covered: set[str]) -> bool:
    """Whether a record that others wait for has been removed, by a change that no other dispute speaks for."""
    if not graph.last_known or graph.kind not in kinds():
        return False
    if all(graph.links[head].change_id in covered for head in graph.heads):
        return False
    return not merge(kinds()[graph.kind], record_id, graph).record


def disputes(desk: Desk) -> Iterator[Conflict]:
    """The conflicts that the merge left open: the disputed records, then the removed ones that are still in use."""
    with desk.store.transaction() as connection:
        rows: list[Any] = list(connection.execute(select(Unsettled).order_by(col(Unsettled.record_id))))
        disputed = trails(connection, (row.record_id for row in rows if row.spares))
        missing = trails(connection, {row.needs for row in rows if row.needs})
    merges = {
        record_id: merge(kinds()[graph.kind], record_id, graph)
        for record_id, graph in sorted(disputed.items())
    }
    covered = _covered_changes(merges, disputed)
    for record_id, merged in merges.items():
        for dispute in merged.disputes:
            is_covered = all(change_id_of(entry_id) in covered[record_id] for entry_id, _ in dispute.sides)
            if merged.record and not is_covered:
                yield _dispute_conflict(desk, record_id, merged.record, dispute)

    children = defaultdict(list)
    for row in rows:
        children[row.needs].append(row.record_id)
    for record_id, graph in sorted(missing.items()):
        if _is_stranded(record_id, graph, covered[record_id]):
            yield _stranded_conflict(desk, record_id, graph, children[record_id])
