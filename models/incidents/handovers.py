"""What a controller's handover says that the plan does not, and taking that into the next draft."""

import re
from collections.abc import Iterator, Mapping

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents.amendments import FROM_THE_SHIFT_BEFORE, OUTLOOKS, with_amendments
from models.incidents.content import LABELS, Content, Strategy, safety_with_hazards
from models.incidents.control import SMEACS, Transfer, briefed_on, check_briefing, transfers
from models.incidents.doctrine import escalation_rules
from models.incidents.incident import Incident
from models.incidents.situation import situation_of, with_situation
from models.incidents.versions import ActionPlan, plan_before, plan_in
from models.intake.text import LONGEST_TEXT, fold, one_line
from models.store.past import as_it_was, last_written, revisions

_TAKEN_IN = ("safety", "command", "execution", "administration")
_LEAD = "From the handover of"
_DATED_LEAD = re.compile(rf"{_LEAD} .+?\d:\d\d: ")


def _as_briefing(content: Content) -> dict[str, str]:
    """A plan's words for each part of a SMEACS handover, but for the situation, which the incident holds."""
    return {
        "mission": "; ".join(one_line(objective.text) for objective in content.objectives),
        "execution": "; ".join(strategy.text for strategy in content.strategies),
        "administration": one_line(content.administration),
        "command": one_line(content.command),
        "safety": safety_with_hazards(content),
    }


def _lead_of(desk: Desk, transfer: Transfer) -> str:
    """The words that a draft puts before those that it takes from a handover."""
    return f"{_LEAD} {desk.clock.stamp(transfer.at)}:"


def _was_corrected(desk: Desk, transfer: Transfer) -> bool:
    key = ("handover corrected", transfer.id)
    return desk.store.cached(key, lambda: len(revisions(desk.store, Transfer, [transfer.id])) > 1)


def _corrected_since(desk: Desk, transfer: Transfer, plan: ActionPlan) -> Transfer | None:
    if not _was_corrected(desk, transfer):
        return None
    authorised = last_written(desk.store, plan.id, ["authorised_at"])
    was = as_it_was(desk.store, transfer, authorised).briefing if authorised else transfer.briefing
    corrected = {key: text for key, text in transfer.briefing.items() if text != was.get(key)}
    return transfer.model_copy(update={"briefing": corrected}) if corrected else None


def name_handover(desk: Desk, transfer: Transfer) -> str:
    corrected = ", as CORRECTED" if _was_corrected(desk, transfer) else ""
    return f"the handover of {desk.clock.stamp(transfer.at)}{corrected}"


def handover_since(desk: Desk, incident: Incident, plan: ActionPlan | None) -> Transfer | None:
    """The latest handover. If the plan was authorised after it, it has only the parts that were corrected since."""
    last = next((each for each in reversed(transfers(desk, incident)) if each.briefing), None)
    if last and plan and plan.authorised_at:
        by_its_controller = plan.authorised_by == last.incoming
        if last.at < plan.authorised_at or (last.at == plan.authorised_at and by_its_controller):
            return _corrected_since(desk, last, plan)
    return last


def news_in(transfer: Transfer, content: Content) -> dict[str, str]:
    """The parts of a handover that say something that a plan does not."""
    news = {}
    for key, planned in _as_briefing(content).items():
        briefed = briefed_on(transfer.briefing, key)
        known = f" {fold(planned)} {fold(getattr(content, key, ''))} "
        if fold(briefed) and f" {fold(briefed)} " not in known:
            news[key] = briefed
    return news


def safety_news(desk: Desk, incident: Incident) -> str:
    """What the latest handover said of safety, if the plan in force does not say it."""
    plan = plan_in(desk, incident, "current")
    if not plan or incident.status == "closed":
        return ""
    return safety_left_out(desk, incident, plan, plan.content).rstrip(".")


def briefing_to_offer(desk: Desk, incident: Incident) -> dict[str, str]:
    """The words with which the next handover starts: the plan's, or the last handover's if that came later."""
    plan = plan_in(desk, incident, "current")
    offered = {"mission": incident.strategy}
    if plan:
        content = with_amendments(desk, incident, plan)
        offered = _as_briefing(content)
        offered["mission"] = _DATED_LEAD.sub("", offered["mission"])
        offered["execution"] = one_line(content.execution) or offered["execution"]
    if last := handover_since(desk, incident, plan):
        offered |= {key: text for key, text in last.briefing.items() if fold(text) != "nil"}
    return offered | {"situation": incident.situation}


def with_handover(desk: Desk, incident: Incident, copied: ActionPlan, content: Content) -> Content:
    """Take the latest handover into a copy of a plan. Words that may contradict the plan's go under them, dated."""
    last = handover_since(desk, incident, copied)
    if not last:
        return content
    lead = _lead_of(desk, last)  # words that already follow this have since been corrected
    changes: dict[str, object] = {}
    for key, briefed in news_in(last, content).items():
        if key == "mission" and content.objective:
            others = (each for each in content.more_objectives if not each.text.startswith(lead))
            changes["more_objectives"] = (*others, Strategy(text=f"{lead} {briefed}"[:LONGEST_TEXT]))
        if key not in _TAKEN_IN:
            continue
        own = "\n".join(line for line in getattr(content, key).splitlines() if not line.startswith(lead))
        both = f"{own}\n{lead} {briefed}"
        if fold(own) in fold(briefed):
            changes[key] = briefed
        elif len(both) <= LONGEST_TEXT:
            changes[key] = both
    return content.model_copy(update=changes)


def take_into_open_draft(desk: Desk, before: Incident) -> None:
    """Give a draft that was started before a handover the words that a new draft would take from it.

    `before` is the incident as it was. A situation that was written in the draft itself is kept.
    """
    draft = plan_in(desk, before, "draft")
    incident = desk.store.get(Incident, before.id)
    if not draft or not incident:
        return
    content = with_handover(desk, incident, draft, draft.content)
    if fold(situation_of(content)) == fold(before.situation):
        content = with_situation(incident, content)
    desk.store.save(draft.replace(content=content))


def correct_handover(desk: Desk, incident: Incident, transfer: Transfer, briefing: Mapping[str, str]) -> str:
    """Put right the recorded words of a handover, and the situation and any draft that took them in."""
    check_briefing(escalation_rules(desk).clauses, briefing)
    wrong = [key for key in SMEACS if briefing[key] != transfer.briefing.get(key)]
    if not wrong:
        raise InputError("Nothing is changed")
    parts = listed(SMEACS[key] for key in wrong)
    with desk.store.change(
        f"{incident.name}: corrected the handover to {transfer.incoming} ({parts})"
    ) as change:
        change.about = incident.id
        change.summary += "".join(f". {SMEACS[key]}: {briefing[key].rstrip('.')}" for key in wrong)
        desk.store.save(transfer.replace(briefing=dict(briefing)))
        if incident.situation == transfer.briefing.get("situation") and briefed_on(briefing, "situation"):
            desk.store.save(incident.replace(situation=briefing["situation"]))
        if draft := plan_in(desk, incident, "draft"):
            desk.store.save(draft.replace(content=_without_handover(desk, incident, transfer, draft)))
            take_into_open_draft(desk, incident)
    return change.summary


def _without_handover(desk: Desk, incident: Incident, transfer: Transfer, draft: ActionPlan) -> Content:
    """A draft's content without the words that it took from a handover, where they still stand as they were taken."""
    earlier = plan_before(desk, incident, draft)
    copied = with_amendments(desk, incident, earlier) if earlier else None
    lead = _lead_of(desk, transfer)
    mission = f"{lead} {transfer.briefing.get('mission')}"
    changes: dict[str, object] = {
        "more_objectives": tuple(each for each in draft.content.more_objectives if each.text != mission)
    }
    for key in _TAKEN_IN:
        own, briefed = getattr(draft.content, key), transfer.briefing.get(key, "")
        changes[key] = own.replace(f"\n{lead} {briefed}", "")
        if own == briefed:
            changes[key] = getattr(copied, key, "")
    return draft.content.model_copy(update=changes)


def safety_left_out(desk: Desk, incident: Incident, earlier: ActionPlan | None, draft: Content) -> str:
    """What a handover since the earlier plan said of safety, if a draft does not say it."""
    last = handover_since(desk, incident, earlier)
    return news_in(last, draft).get("safety", "") if last else ""


def other_mission(desk: Desk, incident: Incident, earlier: ActionPlan | None, draft: Content) -> str:
    """The mission of a handover since the earlier plan, if a draft still has that plan's own objectives."""
    copies = (earlier.content, with_amendments(desk, incident, earlier)) if earlier else ()
    keeps_objectives = any(draft.objectives == each.objectives for each in copies)
    last = handover_since(desk, incident, earlier) if keeps_objectives else None
    return news_in(last, draft).get("mission", "").rstrip(".") if last else ""


def _other_strategy(desk: Desk, incident: Incident, earlier: ActionPlan | None, draft: Content) -> str:
    """The words that a handover gave in place of the earlier plan's strategies, if a draft still has those."""
    if not earlier or earlier.content.execution or not draft.strategies:
        return ""  # the handover began from the plan's execution, and not from its strategies
    last = handover_since(desk, incident, earlier) if draft.strategies == earlier.content.strategies else None
    briefed = briefed_on(last.briefing, "execution") if last else ""
    return "" if all(fold(each.text) in fold(briefed) for each in draft.strategies) else briefed.rstrip(".")


def parts_worded_twice(draft: Content) -> list[str]:
    """The keys of a draft's parts that hold newer words under their own."""
    briefed = [key for key in _TAKEN_IN if f"\n{_LEAD} " in getattr(draft, key)]
    if any(each.text.startswith(_LEAD) for each in draft.more_objectives):
        briefed.insert(0, "objective")
    return briefed + [key for key in OUTLOOKS if f"\n{FROM_THE_SHIFT_BEFORE}" in getattr(draft, key)]


def left_to_settle(desk: Desk, incident: Incident, earlier: ActionPlan | None, draft: Content) -> list[str]:
    """Say where a draft has newer words beside its own, or differs from the last handover's mission."""
    remarks = []
    twice = parts_worded_twice(draft)
    if labels := [LABELS[key] for key in twice if key not in OUTLOOKS]:
        remarks.append(
            f"A handover's words may contradict the plan's, under {listed(labels)}. Delete what no longer holds"
        )
    if strategy := _other_strategy(desk, incident, earlier, draft):
        remarks.append(f"Its strategy is still the old one. The last handover said: {strategy}")
    elif "objective" in twice:
        remarks.append("Check that the strategy still suits the handover's mission")
    if set(twice) & set(OUTLOOKS):
        remarks.append(
            "Weather also has later words from the shift before. Keep only what holds for this one"
        )
    if mission := other_mission(desk, incident, earlier, draft):
        remarks.append(f"The last handover gave another mission: {mission}")
    return remarks


def handover_alerts(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[str]:
    """Quote what a handover since the plan has said about safety, the mission or communications."""
    if handover := handover_since(desk, incident, plan):
        news = news_in(handover, plan.content)
        for key in ("safety", "mission", "command"):
            if key in news:
                yield f"{SMEACS[key]}, from {name_handover(desk, handover)}: {news[key].rstrip('.')}."
