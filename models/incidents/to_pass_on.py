"""Changes that leave someone believing what is no longer so: new orders, a closed sector or a lower level.

These reminders are DutyDesk's own, so the steps cite no clause.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from models.desk import Desk
from models.incidents.acknowledging import IN_CHARGE, how_to_reach, who_was_briefed
from models.incidents.doctrine import escalation_rules
from models.incidents.escape_routes import MAY_BE_CUT
from models.incidents.ground_news import (
    NEWS,
    ONLY_FOR_DRIVING_OUT,
    closed_ground_steps,
    new_order_steps,
    new_sector_steps,
    news_subject,
)
from models.incidents.handover_news import handover_steps
from models.incidents.incident import Incident
from models.incidents.moved_crews import (
    moved_crew_steps,
    orders_on_changing_division,
    orders_on_joining,
    released_crew_steps,
    with_warnings_to_check,
)
from models.incidents.moved_places import operations_officer_steps, point_steps, staging_steps
from models.incidents.notifying import notices
from models.incidents.overtaken import corrections_to_words
from models.incidents.resources import resources_at
from models.incidents.structure import label_of, structure_of
from models.incidents.structure_changes import IS_NOW, lead_of
from models.logbook.checklists import Checklist, Facts, Step, Tick, load_changing_checklist
from models.store.past import Revision, last_changes, last_written, revisions, undone_among, without_slips

_WAS_TOLD = "WAS TOLD"
_FOR = "For"
_PUT_RIGHT = "reopened "
"""Begins the key of each step that takes back news. Stored ticks have this spelling."""
_LEVEL = "level "
"""Begins the key of each step about a lower level or the incident's closure."""
_CLOSURE_IS_NEWS_FOR = timedelta(hours=24)
_History = Sequence[Revision[Incident]]


def _for_all_told_of_level(
    desk: Desk, incident: Incident, text: str, name: str, change_id: str
) -> dict[str, Step]:
    """A step for each of those whom the incident's level asks to be told. `name` begins each step's key."""
    return {
        f"{name} {key} {change_id}": Step(text=text, clause="", tell=desk.profile.say(step.tell))
        for key, step in escalation_rules(desk).levels[incident.level].told.items()
    }


def _lower_level_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """Those who hear of a rise in level hear of a fall too."""
    higher = [each for each in history if each.record and each.record.level > incident.level]
    if not higher or desk.profile.uses_ics:
        return {}
    text = f"The incident is down to Level {incident.level}"
    return _for_all_told_of_level(desk, incident, text, f"{_LEVEL}{incident.level}", higher[-1].change_id)


def _going_again_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """Those who hear of a rise in level hear too that a contained incident is going again."""
    held = [each for each in history if each.record and each.record.status == "contained"]
    if not held or incident.status != "going" or incident.level == 1 or desk.profile.uses_ics:
        return {}
    text = "The incident is no longer contained"
    return _for_all_told_of_level(desk, incident, text, "going", held[-1].change_id)


def _closure_steps(desk: Desk, incident: Incident) -> dict[str, Step]:
    """Those who were told of a rise in level take the incident to be going until they hear that it has closed."""
    closing = last_written(desk.store, incident.id, ["status"])
    if desk.profile.uses_ics or incident.level == 1 or incident.duplicate_of or not closing:
        return {}
    if desk.clock.now() - closing.at > _CLOSURE_IS_NEWS_FOR:
        return {}
    return _for_all_told_of_level(
        desk, incident, "The incident is closed", f"{_LEVEL}closed", closing.change_id
    )


def closures_to_pass_on(desk: Desk) -> Iterator[tuple[Incident, Sequence[Step]]]:
    """Each incident that has lately closed, with those who have yet to be told so."""
    columns = Incident.table().c
    rows = desk.store.values(Incident, ["id"], columns.status == "closed", columns.level > 1)
    since = desk.clock.now() - _CLOSURE_IS_NEWS_FOR
    recent = [
        key for key, (_, at) in last_changes(desk.store, [row.id for row in rows]).items() if at >= since
    ]
    for incident in desk.store.by_id(Incident, recent).values():
        if untold := changes_to_pass_on(desk, incident).left:
            yield incident, untold


def _put_right_steps(desk: Desk, incident: Incident, steps: dict[str, Step]) -> dict[str, Step]:
    """Whoever was told of a change that has since been undone, unless one of `steps` already puts them right."""
    ticks = [tick for tick in desk.store.find(Tick, subject=news_subject(incident)) if tick.said]
    lapsed = [tick for tick in ticks if tick.step not in steps and not tick.step.startswith(_PUT_RIGHT)]
    # A step's key holds the id of the change that it is about, and a closure's begins with its place's.
    undone = undone_among(desk.store, {word for tick in lapsed for word in tick.step.split()})
    open_again = tuple(f"{place.key} " for place in structure_of(desk, incident).ground) if lapsed else ()
    taken_back = [
        tick for tick in lapsed if undone.intersection(tick.step.split()) or tick.step.startswith(open_again)
    ]
    listed_already = {(step.text, step.tell) for step in steps.values()}
    found = {}
    for tick in taken_back:
        name = tick.said[_FOR]
        told_since = (each for each in lapsed if each.at >= tick.at and each not in taken_back)
        listed_already |= {(each.said[NEWS], name) for each in told_since if each.said.get(_FOR) == name}
        for text in corrections_to_words(desk, incident, tick.said[NEWS]):
            if (text, name) not in listed_already and name not in who_was_briefed(
                desk, incident, text, tick.at
            ):
                listed_already.add((text, name))
                was_told = f"They were told, before an undo: {tick.said[NEWS]}"
                note = ". ".join(filter(None, [orders_on_joining(desk, incident, name, text), was_told]))
                found[f"{_PUT_RIGHT}{tick.step}"] = Step(text=text, clause="", tell=name, note=note)
    return found


def _last_known_phones(desk: Desk, incident: Incident) -> dict[str, str]:
    """The number of everyone who has been a commander, since one who is replaced still has to be rung."""
    phones: dict[str, str] = {}
    for then in filter(None, (each.record for each in revisions(desk.store, Incident, [incident.id]))):
        phones |= {each.commander: each.phone for each in then.sectors}
        phones |= {each.commander: each.phone for each in then.divisions}
    return {name: desk.phone(phone) for name, phone in phones.items()}


def _with_how_to_reach(desk: Desk, incident: Incident, steps: dict[str, Step]) -> dict[str, Step]:
    notes = how_to_reach(desk, incident)
    structure = structure_of(desk, incident)
    officer = structure.holder("operations")
    notes[officer.name] = ", ".join(filter(None, [officer.title, desk.phone(officer.phone)]))
    for place in structure.ground:
        notes[place.commander] = notes[label_of(desk, place)].replace(
            place.commander, label_of(desk, place), 1
        )
    notes = _last_known_phones(desk, incident) | notes

    def note_for(step: Step) -> str:
        reach = notes.get(step.tell, "")
        division = orders_on_changing_division(desk, incident, step.text)
        return ". ".join(filter(None, [step.note, division, reach]))

    return {key: step.model_copy(update={"note": note_for(step)}) for key, step in steps.items()}


def _with_what_they_hold(desk: Desk, subject: str, steps: dict[str, Step]) -> dict[str, Step]:
    """Note beside a new order any other that its person was last given by word of mouth."""
    ticks = sorted(desk.store.find(Tick, subject=subject), key=lambda tick: tick.at)
    noted = dict(steps)
    for key, step in steps.items():
        lead = lead_of(step.text)
        told = [each.said[NEWS] for each in ticks if each.said.get(_FOR) == step.tell]
        for last in [text for text in told if text.startswith(lead)][-1:]:
            if last != step.text:
                note = ". ".join(filter(None, [f"{_WAS_TOLD} {last.removeprefix(lead)}", step.note]))
                noted[key] = step.model_copy(update={"note": note})
    return noted


def _without_notes_once_told(checklist: Checklist) -> dict[str, Step]:
    """A note gives the present orders, which may not be those that someone was told."""
    return {
        key: step.model_copy(update={"note": ""}) if key in checklist.ticks else step
        for key, step in checklist.steps.items()
    }


def _still_told(said: Facts, now: Facts) -> bool:
    """A crew that was told has to be told again once it has a new leader, but not when its first is named."""
    return all(now.get(label, value) == value for label, value in said.items())


def changes_to_pass_on(desk: Desk, incident: Incident) -> Checklist:
    def load_steps() -> dict[str, Step]:
        if incident.status == "closed":
            return _closure_steps(desk, incident)
        with_slips = revisions(desk.store, Incident, [incident.id])
        history = without_slips(desk.store, with_slips)
        return {
            **closed_ground_steps(desk, incident),
            **new_sector_steps(desk, incident, history),
            **handover_steps(desk, incident),
            **new_order_steps(desk, incident, with_slips, "escape"),
            **new_order_steps(desk, incident, with_slips, "task"),
            **new_order_steps(desk, incident, with_slips, "channel"),
            **new_order_steps(desk, incident, with_slips, "division"),
            **new_order_steps(desk, incident, with_slips, "point"),
            **new_order_steps(desk, incident, with_slips, "commander"),
            **operations_officer_steps(desk, incident, history),
            **point_steps(desk, incident, history),
            **staging_steps(desk, incident, history),
            **moved_crew_steps(desk, incident, history),
            **released_crew_steps(desk, incident, history),
            **_going_again_steps(desk, incident, history),
            **_lower_level_steps(desk, incident, history),
        }

    steps = desk.store.cached(("to pass on", incident.id, incident.revision), load_steps)
    subject = news_subject(incident)
    says = {key: {NEWS: step.text, _FOR: step.tell} for key, step in steps.items()}
    if incident.status != "closed":
        steps = steps | _put_right_steps(desk, incident, steps)
    if says and incident.status != "closed":
        leaders = {each.name: each.leader for each in resources_at(desk, incident) if each.leader}
        for facts in says.values():
            if leader := leaders.get(facts[_FOR]):
                facts[IN_CHARGE] = leader
        steps = _with_what_they_hold(desk, subject, _with_how_to_reach(desk, incident, steps))
    title = f"Changes at {incident.name}"
    checklist = load_changing_checklist(desk, [subject], title, steps, says, _still_told)
    return replace(checklist, steps=_without_notes_once_told(checklist), about=incident.id)


def is_for_driving_out(step: Step) -> bool:
    """Whether a step gives someone an order of a place that they are leaving, and not of their own."""
    return ONLY_FOR_DRIVING_OUT in step.note


def name_to_tell(step: Step) -> str:
    return f"{step.tell} (as it drives out)" if is_for_driving_out(step) else step.tell


def news_in_brief(step: Step) -> str:
    """A step's news for a line that has no room for its note. A doubt about a route is never left out."""
    return (
        f"{step.text}, which {MAY_BE_CUT}" if MAY_BE_CUT in step.note and IS_NOW in step.text else step.text
    )


def untold_by_news(desk: Desk, incident: Incident) -> dict[str, list[str]]:
    """Each change that has yet to be passed on, with who is to hear it."""
    names_by_news: dict[str, list[str]] = {}
    for step in changes_to_pass_on(desk, incident).left:
        names_by_news.setdefault(news_in_brief(step), []).append(name_to_tell(step))
    return names_by_news


def tells_of_lower_level(changes: Checklist) -> bool:
    """Whether anyone has yet to be told that the incident's level has fallen."""
    return any(key.startswith(_LEVEL) and key not in changes.ticks for key in changes.steps)


def ground_news_untold(desk: Desk, incident: Incident) -> list[Step]:
    """The steps about changes on the ground that have yet to be passed on."""
    checklist = changes_to_pass_on(desk, incident)
    return [
        step
        for key, step in checklist.steps.items()
        if key not in checklist.ticks and not key.startswith(_LEVEL)
    ]


def describe_news_to_pass_on(desk: Desk, incident: Incident, after: str = "") -> str:
    """The words for a notice of those changes. They follow `after`, and leave out what it has said."""
    untold = ground_news_untold(desk, incident)
    news = dict.fromkeys(step.text for step in untold)
    to_correct = {step.text for step in untold if step.note.startswith(_WAS_TOLD)}
    to_everyone = [notice.text for notice in notices(desk, incident) if notice.to_everyone]

    def is_fresh(text: str) -> bool:
        """What only a new leader has yet to hear would read as a fresh change to everyone else."""
        on_its_subject = [each for each in to_everyone if text.partition(IS_NOW)[0] in each]
        return text in to_correct or not on_its_subject or text not in on_its_subject[-1]

    fresh = list(filter(is_fresh, news))
    wanted = fresh if after or fresh else list(news)
    sentences = [f"{text}." for text in wanted if text not in after]
    divisions = (orders_on_changing_division(desk, incident, text) for text in wanted)
    sentences += [f"{orders}." for orders in dict.fromkeys(divisions) if orders not in after]
    for step in untold:
        if step.text in wanted and (orders := orders_on_joining(desk, incident, step.tell, step.text)):
            sentences.append(f"For {step.tell}: {with_warnings_to_check(desk, incident, orders)}.")
    return " ".join(filter(None, [after, *sentences]))
