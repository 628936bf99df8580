"""Drafting an Incident Action Plan, and the controller's authorising it, which freezes it."""

import re
from datetime import datetime
from typing import Any

from models.common.words import listed
from models.desk import Desk
from models.errors import ConflictError, InputError, located
from models.incidents.amendments import with_amendments
from models.incidents.containment import duration_now, first_duration
from models.incidents.content import (
    LABELS,
    Content,
    Strategy,
    lacking,
)
from models.incidents.control import briefed_on, transfers
from models.incidents.doctrine import cited, planning_rules
from models.incidents.drafting import all_nets, forecast_lines, own_nets, period_end
from models.incidents.handovers import with_handover
from models.incidents.incident import Incident
from models.incidents.needs import needs_now
from models.incidents.situation import situation_of, situation_since, with_situation
from models.incidents.strategy import strategy_of, with_strategy
from models.incidents.structure import imt_of, standing_team, structure_of
from models.incidents.versions import ActionPlan, numbered, plan_before, plan_in, plans_of
from models.intake.text import fold
from models.logbook.attachments import Attachment, keep
from models.logbook.checklists import Checklist, load_checklist
from models.teams.vehicles import name_key

_TIME_OF_DAY = re.compile(r"\b(\d\d?:\d\d|[0-2]\d[0-5]\d|\d\d? ?[ap]m)\b")
_FOR_ONE_PERIOD = ("tour", "weather", "fire_behaviour")


def considerations(desk: Desk, incident: Incident, plan: ActionPlan) -> Checklist:
    return load_checklist(
        desk, plan.id, f"Considered for {plan.name}, {incident.name}", planning_rules(desk).considerations
    )


def as_it_stands(desk: Desk, incident: Incident, plan: ActionPlan) -> Content:
    """Return a plan's content as it reads now.

    A draft follows the incident's structure, its hours to contain and the forecast. An authorised plan is frozen.
    """
    if plan.status != "draft":
        return plan.content
    structure = structure_of(desk, incident)
    live = {
        "kind": "ics" if desk.profile.uses_ics else plan.content.kind,
        "structure": structure,
        "nets": all_nets(desk, plan.content, structure),
        "forecast": tuple(forecast_lines(desk, incident, plan.content)),
        "duration": duration_now(desk, incident, plan.content),
        "considered": tuple(sorted(considerations(desk, incident, plan).ticks)),
    }
    return plan.content.model_copy(update=live)


def _tour_of_duty(desk: Desk, incident: Incident) -> str:
    """Describe the tour of the incident's readiness team, or else that of its standing team."""
    if team := imt_of(desk, incident):
        return f"{team.name}: {desk.clock.stamp(team.start)} to {desk.clock.stamp(team.finish)}"
    _posts, tour = standing_team(desk, incident)
    return tour


def _first_content(desk: Desk, incident: Incident) -> Content:
    """Fill in an incident's first plan from its details and its last handover briefing."""
    now = desk.clock.now().replace(second=0)
    past_transfers = transfers(desk, incident)
    briefing = past_transfers[-1].briefing if past_transfers else {}

    # A strategy that was written for the first attack is out of date once a handover has given another mission.
    mission = briefed_on(briefing, "mission")
    if fold(mission) == fold(incident.strategy):
        mission = ""
    strategies = [Strategy(text=incident.strategy)] if incident.strategy and not mission else []
    content = Content(
        start=now,
        end=period_end(desk, now),
        situation=incident.situation or briefing.get("situation", ""),
        objective=mission,
        strategies=tuple(strategies),
        duration=first_duration(desk, incident),
    )

    briefed = {key: briefed_on(briefing, key) for key in ("execution", "administration", "command", "safety")}
    return content.model_copy(update=briefed)


def _moved_to_next_period(desk: Desk, content: Content) -> Content:
    """Move a plan to the site's next shift. Its tour and weather are cleared, as they were the last period's."""
    cleared = dict.fromkeys(_FOR_ONE_PERIOD, "")
    start = content.end
    while period_end(desk, start) <= desk.clock.now():
        start = period_end(desk, start)
    return content.model_copy(update={"start": start, "end": period_end(desk, start), **cleared})


def start_draft(
    desk: Desk, incident: Incident, next_period: bool = False, copy_of: ActionPlan | None = None
) -> ActionPlan:
    """Start a draft plan: the first from what is known of the incident, and a later one from the last plan.

    `copy_of` names another plan to start from, such as the one in force while the next shift's is waiting.
    """
    with desk.store.change("") as change:
        earlier = plans_of(desk, incident)
        if earlier and earlier[-1].status == "draft":
            raise InputError("There is already a draft", "Finish it, or discard it.")

        if not earlier:
            content = _first_content(desk, incident)
        else:
            copied = copy_of or earlier[-1]
            content = with_handover(desk, incident, copied, with_amendments(desk, incident, copied))
            content = with_strategy(desk, incident, copied, with_situation(incident, content))
            content = content.model_copy(update={"nets": own_nets(desk, content, content.structure)})
            if next_period:
                content = _moved_to_next_period(desk, content)
            content = content.model_copy(update={"duration": duration_now(desk, incident, content)})
        if desk.profile.uses_ics:
            content = content.model_copy(update={"kind": "ics"})
        elif needs_now(desk, incident).plan == "full":
            content = content.model_copy(update={"kind": "full"})
        if not content.tour and not (next_period and incident.imt_id):
            content = content.model_copy(update={"tour": _tour_of_duty(desk, incident)})

        plan = numbered(desk, incident, ActionPlan(incident_id=incident.id, version=0, content=content))
        change.summary = f"Started a draft of {plan.name}, {incident.name}"
        return desk.store.save(plan)[0]


def _check_nets_are_its_own(desk: Desk, plan: ActionPlan, content: Content) -> None:
    incident = desk.store.get(Incident, plan.incident_id)
    own = own_nets(desk, content, structure_of(desk, incident)) if incident else content.nets
    for net in content.nets:
        if net not in own and net not in plan.content.nets:
            raise InputError(
                f"{net.who} already has a channel, which the plan lists by itself",
                desk.profile.say("Change it under Sectors, on the incident's card."),
                field="nets",
            )


def _left_from_ended_period(desk: Desk, old: Content, new: Content) -> list[str]:
    """The keys of the parts that a draft would carry unchanged from a period that is over into another."""
    if old.end > desk.clock.now() or new.end <= old.end:
        return []
    return [key for key in _FOR_ONE_PERIOD if getattr(new, key) and getattr(new, key) == getattr(old, key)]


def edit_draft(desk: Desk, plan: ActionPlan, attachment: Attachment | None = None, **changes: Any) -> str:
    if plan.status != "draft":
        raise InputError("An authorised plan is frozen", "Start a new version.")
    with desk.store.change(f"Changed the draft of {plan.name}") as change, located():
        content = Content(**dict(plan.content) | changes)
        if content.end <= content.start:
            raise InputError("The period ends after it starts", field="end")
        if content.chosen and content.chosen not in (option.name for option in content.options):
            raise InputError(f"{content.chosen} is not one of the options", field="chosen")
        if content.chosen and not content.rationale:
            raise InputError(
                f"Say why it was chosen ({planning_rules(desk).clauses.options})", field="rationale"
            )
        if "nets" in changes:
            _check_nets_are_its_own(desk, plan, content)
        if attachment:
            keep(desk, attachment)
        if cleared := _left_from_ended_period(desk, plan.content, content):
            content = content.model_copy(update=dict.fromkeys(cleared, ""))
            parts = listed(LABELS[key] for key in cleared)
            change.summary += f". Cleared, as they were the last period's: {desk.profile.say(parts)}"
        plan = plan.replace(content=content)
        if incident := desk.store.get(Incident, plan.incident_id):  # another period can mean another number
            plan = numbered(desk, incident, plan)
        desk.store.save(plan)
    return change.summary


def start_draft_for_now(desk: Desk, incident: Incident, waiting: ActionPlan) -> ActionPlan:
    """Start a plan for the hours before the first authorised one comes into force, from a copy of it."""
    with desk.store.change("") as change:
        draft = start_draft(desk, incident, copy_of=waiting)
        edit_draft(desk, draft, start=desk.clock.now().replace(second=0), end=waiting.content.start)
        draft = plans_of(desk, incident)[-1]
        change.summary = f"Started a draft of {draft.name}, {incident.name}"
    return draft


def _last_periods(desk: Desk, incident: Incident, draft: ActionPlan) -> ActionPlan | None:
    """The plan that a draft follows, if the draft is for a new period."""
    earlier = plan_before(desk, incident, draft)
    return earlier if earlier and earlier.content.end <= draft.content.start else None


def _copied_words(desk: Desk, incident: Incident, draft: ActionPlan, key: str, name: str) -> str:
    earlier = _last_periods(desk, incident, draft)
    words = getattr(draft.content, key)
    if not earlier or not words:
        return ""
    if words == getattr(earlier.content, key):
        return f"Its {name} is still that of v{earlier.number}. Check it"
    if words == getattr(with_amendments(desk, incident, earlier), key):
        return f"Its {name} is still that of an earlier shift. Check it"
    return ""


def copied_safety(desk: Desk, incident: Incident, draft: ActionPlan) -> str:
    """Say that a new period's safety message is still the last period's. It is empty otherwise."""
    return _copied_words(desk, incident, draft, "safety", "safety message")


def copied_situation(desk: Desk, incident: Incident, draft: ActionPlan) -> str:
    """Say that a new period's situation is still the last period's. It is empty otherwise."""
    return _copied_words(desk, incident, draft, "situation", "situation")


def copied_objective(desk: Desk, incident: Incident, draft: ActionPlan) -> str:
    """Say that a new period's objective is still the last period's, and names a time. It is empty otherwise."""
    names_time = _TIME_OF_DAY.search(draft.content.objective)
    return (
        _copied_words(desk, incident, draft, "objective", "objective, with its time,") if names_time else ""
    )


def copied_map(desk: Desk, incident: Incident, draft: ActionPlan) -> str:
    """Say that a new period's only maps are the last period's. It is empty otherwise."""
    earlier = _last_periods(desk, incident, draft)
    maps = [each for each in draft.content.attached if each.is_map]
    if earlier and maps and all(each in earlier.content.attached for each in maps):
        first = next(each for each in plans_of(desk, incident) if maps[-1] in each.content.attached)
        return f"Its map is still that of v{first.number}. Check it"
    return ""


def cleared_weather(desk: Desk, incident: Incident, draft: ActionPlan) -> str:
    """Say that a draft has no local weather, although the plan before it had. It is empty otherwise."""
    earlier = plan_before(desk, incident, draft)
    if earlier and earlier.content.weather and not draft.content.weather:
        return f"It has no local weather, although v{earlier.number} had"
    return ""


def discard_draft(desk: Desk, incident: Incident, plan: ActionPlan) -> str:
    with desk.store.change(f"Discarded the draft of {plan.name}") as change:
        desk.store.remove(*considerations(desk, incident, plan).ticks.values())
        desk.store.remove(plan)
    return change.summary


def _check_is_controller(desk: Desk, incident: Incident, name: str) -> None:
    if incident.controller and name_key(name) == name_key(incident.controller):
        return
    title = desk.profile.say("Incident Controller")
    verb = desk.profile.say("authorise")
    clause = cited(planning_rules(desk).clauses.authorise)
    if not incident.controller:
        raise InputError(f"Only the {title} can {verb} this{clause}, and none is named", field="by")
    raise InputError(f"Only {incident.controller}, the {title}, can {verb} this{clause}", field="by")


def _check_authorising_time(desk: Desk, incident: Incident, current: ActionPlan | None, at: datetime) -> None:
    must_follow = []
    if incident.controller_since:
        must_follow.append(incident.controller_since)
    if current and current.authorised_at:
        must_follow.append(current.authorised_at)
    earliest = max(must_follow, default=at)
    if at < earliest.replace(second=0):
        raise InputError(
            f"That is before they took control or the last version, at {desk.clock.stamp(earliest)}",
            field="at",
        )


def _check_is_complete(content: Content, allow_gaps: bool) -> None:
    if not content.objective or not content.strategies:
        raise InputError("A plan needs an objective and at least one strategy")
    gaps = lacking(content)
    if gaps and not allow_gaps:
        raise InputError(
            f"It lacks: {'; '.join(gaps)}", "Add what it lacks, or say yes here.", field="despite"
        )


def _make_way_for(desk: Desk, incident: Incident, content: Content, waits: bool) -> None:
    """Supersede what a newly authorised plan replaces, and store the status that time has given the others."""
    settled = []
    for plan in plans_of(desk, incident):
        if waits:
            overlaps = plan.content.start < content.end and content.start < plan.content.end
            is_replaced = plan.status == "waiting" and overlaps
        else:
            is_replaced = plan.status == "current"
        settled.append(plan.replace(status="superseded") if is_replaced else plan)
    # The database allows one current plan, so the old one has to go first.
    desk.store.save(*(plan for plan in settled if plan.status == "superseded"))
    if not desk.store.count(ActionPlan, incident_id=incident.id, status="current"):
        desk.store.save(*[plan for plan in settled if plan.status == "current"][-1:])


def authorise(
    desk: Desk,
    incident: Incident,
    plan: ActionPlan,
    shown: Content,
    by: str,
    at: datetime,
    *,
    despite: bool = False,
    significant: bool = False,
) -> str:
    """Authorise a draft. This cannot be undone: any later change is a new version.

    It becomes the current plan at once, unless its period has yet to start. It then waits until it does.

    `shown` is the content that the controller saw, and `despite` accepts a plan that still lacks some parts.
    """
    store = desk.store
    waits = shown.start > max(at, desk.clock.now())
    with store.change("", final=True) as change:
        incident = store.get(Incident, incident.id) or incident
        _check_is_controller(desk, incident, by)
        current = plan_in(desk, incident, "current")
        _check_authorising_time(desk, incident, current, at)
        if plan.status != "draft" or as_it_stands(desk, incident, plan) != shown:
            raise ConflictError("The plan has changed since it was shown", "Read it again.")
        _check_is_complete(shown, allow_gaps=despite)

        plan = numbered(desk, incident, plan)  # another site may have taken the draft's number
        change.summary = (
            f"{incident.controller} {desk.profile.say('authorised')} {plan.name} for {incident.name}"
        )
        change.summary += desk.clock.if_not_now(at)
        if waits:
            change.summary += f". It comes into force {desk.clock.stamp(shown.start)}"

        _make_way_for(desk, incident, shown, waits)
        authorised = plan.replace(
            status="waiting" if waits else "current",
            content=shown,
            authorised_by=incident.controller,
            authorised_at=at,
            significant=significant and bool(current),
        )
        store.save(authorised)
        # The incident takes the plan's situation and strategies, so that the next situation report has them.
        if shown.situation and not situation_since(desk, incident, plan):
            incident = incident.replace(situation=situation_of(shown))
        if not waits:
            if incident.strategy and fold(incident.strategy) != fold(strategy_of(shown)):
                change.summary += ". Its strategies are now the control strategy"
            incident = incident.replace(strategy=strategy_of(shown))
        store.save(incident)
    return change.summary
