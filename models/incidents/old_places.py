"""The words in a plan or a notice that still name a place, a commander or a channel that has been replaced."""

import re
from collections.abc import Iterator, Sequence

from models.common.words import listed, name_channel
from models.desk import Desk
from models.incidents.content import LABELS, Content
from models.incidents.control import briefed_on
from models.incidents.drafting import own_nets
from models.incidents.handovers import handover_since
from models.incidents.incident import Incident
from models.incidents.notifying import Notice
from models.incidents.road_words import roads_shared, way_given
from models.incidents.structure import Structure, places_of, structure_of
from models.incidents.structure_changes import IS_NOW, describe_order
from models.incidents.versions import ActionPlan, plans_of
from models.intake.text import fold
from models.store.past import as_it_was, last_written, revisions, without_slips

_MAY_NAME_A_PLACE = ("medical", "escape", "safety", "execution", "administration", "command")
_MAY_NAME_A_PERSON = ("medical", "escape", "safety")
_CHANNEL = re.compile(r"\bch(?:annel)? ?(\d+)\b")
_Places = Sequence[tuple[str, str]]
"""Each place, as what it is and where it is."""


def _moved(before: _Places, now: _Places) -> Iterator[tuple[str, str]]:
    """What each place that has moved or closed is, in small letters, with where it was."""
    present = dict(now)
    for label, was in before:
        is_yet_to_be_named = label in present and not present[label]
        is_in_use = any(fold(was) in fold(each) for each in present.values())
        if fold(was) and not is_yet_to_be_named and not is_in_use:
            kind, _, division = label.partition(", ")
            yield f"{kind.lower()} of {division}" if division else kind.lower(), was


def _names(text: str, place: str) -> bool:
    return f" {fold(place)} " in f" {fold(text)} "


def _headings(labels: Sequence[str]) -> str:
    """Several are quoted, as one may have a comma or an 'and' of its own."""
    return listed(f"'{label}'" for label in labels) if len(labels) > 1 else labels[0]


def _still_named(before: _Places, now: _Places, content: Content) -> Iterator[str]:
    words = {key: getattr(content, key) for key in _MAY_NAME_A_PLACE}
    words["facilities"] = " ".join(each.location for each in content.facilities)
    for what, was in _moved(before, now):
        parts = [LABELS[key] for key, text in words.items() if _names(text, was)]
        parts += [
            f"{each.name}'s escape route" for each in content.structure.ground if _names(each.escape, was)
        ]
        if parts:
            yield f"The {what} is no longer {was}, which is still named under {_headings(parts)}"


def _people_still_named(before: Structure, now: Structure, content: Content) -> Iterator[str]:
    """A sentence for each person who has left the chain of command, and whom the plan still says to call."""
    if not before.tree:  # a plan from release 0.1 kept too little to compare
        return
    present = {each.name for each in now.command.walk()}
    for post in before.command.walk():
        parts = [LABELS[key] for key in _MAY_NAME_A_PERSON if _names(getattr(content, key), post.name)]
        if fold(post.name) and post.name not in present and parts:
            yield f"{post.name} is no longer in their post ({post.title}), but is still named under {_headings(parts)}"


def _channels_still_named(desk: Desk, before: Structure, now: Structure, content: Content) -> Iterator[str]:
    """A sentence for each channel that nobody works on now, and that the plan still says to call on."""
    present = {place.key: place for place in now.ground}
    in_use = {fold(each.channel) for each in now.ground} | {
        fold(net.channel) for net in own_nets(desk, content, before)
    }
    for was in before.ground:
        if was.key not in present or not fold(was.channel) or fold(was.channel) in in_use:
            continue
        # A bare number is a channel only where the words call it one.
        spellings = (
            [f"ch {was.channel}", f"channel {was.channel}"] if was.channel.isdigit() else [was.channel]
        )
        parts = [
            LABELS[key]
            for key in _MAY_NAME_A_PLACE
            if any(_names(getattr(content, key), each) for each in spellings)
        ]
        if parts:
            change = describe_order(present[was.key], "channel")
            yield f"{change}, but {name_channel(was.channel)} is still named under {_headings(parts)}"


def _command_channels(content: Content) -> set[str]:
    """The channels that a plan gives by number under Command, or in its communications plan."""
    in_words = _CHANNEL.findall(fold(content.command))
    return {*in_words, *(net.channel for net in content.nets if net.channel.isdigit())}


def _command_channels_still_named(earlier: Content, now: Structure, content: Content) -> Iterator[str]:
    """A sentence for each channel that the plan has replaced, and that it still says to call on in an emergency."""
    in_use = _command_channels(content)
    of_ground = {place.channel for place in (*earlier.structure.ground, *now.ground)}
    replaced = _command_channels(earlier) - in_use - of_ground if in_use - of_ground else set()
    for channel in sorted(replaced):
        parts = [
            LABELS[key]
            for key in _MAY_NAME_A_PERSON
            if channel in _CHANNEL.findall(fold(getattr(content, key)))
        ]
        if parts:
            yield f"Command is no longer on {name_channel(channel)}, which is still named under {_headings(parts)}"


def old_places_in_plan(desk: Desk, incident: Incident, printed: Content) -> list[str]:
    """A sentence for each place, person or channel that a plan names, and that was replaced since an authorised one."""
    now = structure_of(desk, incident)
    sentences: list[str] = []
    for earlier in (plan.content for plan in plans_of(desk, incident) if plan.status != "draft"):
        planned = earlier.structure
        sentences += _still_named(planned.places, now.places, printed)
        sentences += _people_still_named(planned, now, printed)
        sentences += _channels_still_named(desk, planned, now, printed)
        if earlier.start <= printed.start:
            sentences += _command_channels_still_named(earlier, now, printed)
    # The control point becomes the operations point, so one place is not named under both.
    as_later = {each: each.replace("The control point ", "The operations point ", 1) for each in sentences}
    return [each for each, later in as_later.items() if later == each or later not in as_later]


def _channels_replaced_at_handover(
    desk: Desk, incident: Incident, plan: ActionPlan, printed: Content
) -> list[str]:
    """The same for a command channel that only a handover since the plan has replaced."""
    if not (handover := handover_since(desk, incident, plan)):
        return []
    as_briefed = printed.model_copy(update={"command": briefed_on(handover.briefing, "command"), "nets": ()})
    return list(_command_channels_still_named(printed, structure_of(desk, incident), as_briefed))


def old_words_in_plan(desk: Desk, incident: Incident, plan: ActionPlan, printed: Content) -> list[str]:
    """All that a plan still names and that has been replaced, whether by a later plan, an order or a handover."""
    sentences = [
        *old_places_in_plan(desk, incident, printed),
        *_channels_replaced_at_handover(desk, incident, plan, printed),
    ]
    return list(dict.fromkeys(sentences))


def old_places_in_words(desk: Desk, incident: Incident, words: str) -> list[str]:
    """A sentence for each place that some words name, and that has moved at any time in the incident."""

    def load() -> list[tuple[str, str]]:
        now = places_of(desk, incident)
        history = without_slips(desk.store, revisions(desk.store, Incident, [incident.id]))
        earlier = (places_of(desk, each.record) for each in history if each.record)
        return list(dict.fromkeys(move for before in earlier for move in _moved(before, now)))

    moves = desk.store.cached(("moved places ever", incident.id, incident.revision), load)
    return [f"{was} is no longer the {what}" for what, was in moves if _names(words, was)]


def old_places_in_notice(desk: Desk, incident: Incident, notice: Notice) -> Iterator[str]:
    """The same for a notice, which may still mean the old place. One that gave it as news is corrected elsewhere."""
    issuing = last_written(desk.store, notice.id, ["text"])
    if not issuing or incident.status == "closed":
        return
    then = as_it_was(desk.store, incident, issuing)
    for what, was in _moved(places_of(desk, then), places_of(desk, incident)):
        if _names(notice.in_full, was) and f"{IS_NOW}{was}" not in notice.text:
            yield f"It names {was}, which is no longer the {what}"
    if notice.action:
        yield from _old_contacts(structure_of(desk, then), structure_of(desk, incident), notice.action)


def _old_contacts(then: Structure, now: Structure, orders: str) -> Iterator[str]:
    """The commanders, channels and escape routes that some orders name, and that have since been replaced."""
    present = {place.key: place for place in now.ground}
    way = way_given(orders)
    for before in then.ground:
        place = present.get(before.key, before)
        if roads_shared(before.escape, way) - roads_shared(place.escape, way):
            yield f"It names part of an old route, but {describe_order(place, 'escape')}"
        for order in ("commander", "channel"):
            was = getattr(before, order)
            if fold(was) and was != getattr(place, order) and _names(orders, was):
                yield f"It names {name_channel(was) if order == 'channel' else was}, but {describe_order(place, order)}"
