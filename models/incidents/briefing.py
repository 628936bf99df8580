"""The words with which a briefing on a plan's changes starts."""

from collections.abc import Sequence

from models.desk import Desk
from models.incidents.amendments import OUTLOOKS, missed_amendments
from models.incidents.content import LABELS, SIGNIFICANT, Content, differences
from models.incidents.drafting import own_nets
from models.incidents.handovers import handover_alerts
from models.incidents.incident import Incident
from models.incidents.moved_crews import orders_of_division
from models.incidents.notifying import COMES_INTO_FORCE, NOW_CURRENT, notices, untold_plans
from models.incidents.old_places import old_words_in_plan
from models.incidents.out_of_date import changes_since
from models.incidents.structure import structure_of
from models.incidents.structure_changes import structure_changes
from models.incidents.versions import ActionPlan, plan_before, plan_in
from models.incidents.weather import describe_weather_since, has_own_weather
from models.intake.text import one_line

_LONGEST_NOTICE = 2000
_OUTLOOK_LABELS = [LABELS[key] for key in OUTLOOKS]
_NEW_EACH_PERIOD = (LABELS["start"], LABELS["end"], LABELS["tour"])
_READ_OUT = (*SIGNIFICANT, LABELS["medical"], LABELS["facilities"])


def _changed_parts(desk: Desk, old: Content, new: Content) -> dict[str, tuple[list[str], list[str]]]:
    """The lines removed and added, by the part's label. The structure is left out, with its sectors' channels."""
    old = old.model_copy(update={"nets": own_nets(desk, old, old.structure)})
    new = new.model_copy(update={"nets": own_nets(desk, new, new.structure), "structure": old.structure})
    changes = differences(old, new, desk.clock)
    return {label: (removed, added) for label, removed, added in changes if label not in _NEW_EACH_PERIOD}


def _orders_that_stand(
    desk: Desk, incident: Incident, earlier: Sequence[Content], plan: ActionPlan
) -> list[str]:
    """What a plan changes on the ground. Where the incident has moved on since, the plan's word is never given."""
    sentences = []
    present = structure_of(desk, incident)
    for content in earlier:
        still_so = structure_changes(content.structure, present)
        planned = structure_changes(content.structure, plan.content.structure)
        sentences += [change.sentence for change in planned if change in still_so]
    if later := changes_since(desk, incident, plan):
        sentences += ["Correct your copy, which is out of date", *(change.sentence for change in later)]
    return list(dict.fromkeys(sentences))


def _announcement(desk: Desk, plan: ActionPlan) -> str:
    if plan.status == "waiting":
        return f"{plan.name} {COMES_INTO_FORCE} {desk.clock.stamp(plan.content.start)}"
    return f"{plan.name} {NOW_CURRENT}"


def describe_untold_change(desk: Desk, incident: Incident, untold: ActionPlan | None) -> str:
    """Draft a notice's text from the significant change that nobody has been told of, if there is one.

    It gives what has changed since the last plan that everyone was told of, and since the plan just replaced.
    """
    if not untold or any(missed_amendments(desk, incident, untold)):  # its words would undo the amendment's
        return ""
    first_untold = next(iter(untold_plans(desk, incident)), untold)
    last_told = (plan_before(desk, incident, first_untold) or untold).content
    replaced = (plan_before(desk, incident, untold) or untold).content
    new = untold.content
    sentences = [_announcement(desk, untold)]
    sentences += _orders_that_stand(desk, incident, [last_told, replaced], untold)
    known = {each.name for each in last_told.structure.divisions}
    divisions = structure_of(desk, incident).divisions
    sentences += [orders_of_division(desk, each) for each in divisions if each.name not in known]
    sentences += [alert.rstrip(".") for alert in handover_alerts(desk, incident, untold)]
    others = []
    changes = _changed_parts(desk, replaced, new) | _changed_parts(desk, last_told, new)
    if later := describe_weather_since(desk, incident, untold):
        doubt = "Do not rely on the plan's weather, which was written before"
        sentences.append(
            f"{doubt if has_own_weather(new) else 'The plan gives no local weather. See'} {later}"
        )
        changes = {label: lines for label, lines in changes.items() if label not in _OUTLOOK_LABELS}
    for label, (removed, added) in changes.items():
        part = desk.profile.say(label)
        if label == LABELS["kind"]:
            continue
        if label not in _READ_OUT:
            others.append(part.lower())
        elif added:
            sentences.append(f"{part}: {'; '.join(added).rstrip('.')}")
        elif label == LABELS["weather"]:
            sentences.append(f"{part}: none is given for this period")
        else:
            sentences.append(f"{part}: the plan no longer says '{'; '.join(removed).rstrip('.')}'")
    sentences += [f"CHECK: {each}" for each in old_words_in_plan(desk, incident, untold, new)]
    if others:
        sentences.append(f"See the plan for its other changes: {'; '.join(others)}")
    return " ".join(f"{sentence}." for sentence in sentences)[:_LONGEST_NOTICE]


def describe_first_plan(desk: Desk, incident: Incident) -> str:
    """Draft an incident's first briefing from the plan in force. It is empty once any notice has been issued."""
    plan = plan_in(desk, incident, "current")
    if not plan or notices(desk, incident) or plan.has_ended(desk.clock.now()):
        return ""
    if changes_since(desk, incident, plan) or any(handover_alerts(desk, incident, plan)):
        return ""  # its words would have to be corrected as they were read out
    parts = {LABELS[key]: one_line(getattr(plan.content, key)) for key in ("objective", "safety", "escape")}
    sentences = [f"{desk.profile.say(label)}: {words.rstrip('.')}" for label, words in parts.items() if words]
    text = f"{'. '.join([f'{plan.name} {NOW_CURRENT}', *sentences])}."
    return text if len(text) <= _LONGEST_NOTICE else f"{plan.name} {NOW_CURRENT}."
