"""Changes that leave someone believing what is no longer so: new orders, a closed sector or a lower level.

These reminders are DutyDesk's own, so the steps cite no clause.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from models.desk import Desk
from models.incidents.acknowledging import IN_CHARGE, how_to_reach, who_was_briefed
from models.incidents.assigning import teams_at
from models.incidents.closed_ground import closed_places
from models.incidents.doctrine import escalation_rules
from models.incidents.handover_news import handover_steps
from models.incidents.incident import Assignment, Incident
from models.incidents.moved_crews import moved_crew_steps, released_crew_steps
from models.incidents.moved_places import point_steps, staging_steps
from models.incidents.notifying import notices
from models.incidents.replaced_orders import replacements
from models.incidents.resources import Deployed, resources_at
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import describe_order
from models.logbook.checklists import Checklist, Facts, Step, Tick, load_changing_checklist
from models.store.past import Revision, last_changes, last_written, revisions, without_slips
from models.store.record import natural_id

_NEWS = "News"
_FOR = "For"
_LEVEL = "level "
"""Begins the key of each step about a lower level or the incident's closure."""
_CLOSURE_IS_NEWS_FOR = timedelta(hours=24)
_History = Sequence[Revision[Incident]]


def _subject(incident: Incident) -> str:
    return f"{incident.id} changes"


def _lower_level_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """Those who hear of a rise in level hear of a fall too."""
    higher = [each for each in history if each.record and each.record.level > incident.level]
    if not higher or desk.profile.uses_ics:
        return {}
    text = f"The incident is down to Level {incident.level}"
    return {
        f"{_LEVEL}{incident.level} {key} {higher[-1].change_id}": Step(
            text=text, clause="", tell=desk.profile.say(step.tell)
        )
        for key, step in escalation_rules(desk).levels[incident.level].told.items()
    }


def _closure_steps(desk: Desk, incident: Incident) -> dict[str, Step]:
    """Those who were told of a rise in level take the incident to be going until they hear that it has closed."""
    closing = last_written(desk.store, incident.id, ["status"])
    if desk.profile.uses_ics or incident.level == 1 or incident.duplicate_of or not closing:
        return {}
    if desk.clock.now() - closing.at > _CLOSURE_IS_NEWS_FOR:
        return {}
    return {
        f"{_LEVEL}closed {key} {closing.change_id}": Step(
            text="The incident is closed", clause="", tell=desk.profile.say(step.tell)
        )
        for key, step in escalation_rules(desk).levels[incident.level].told.items()
    }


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


def _working_there(
    desk: Desk, incident: Incident, place: Tasking, last: Revision[Incident]
) -> list[Deployed]:
    """The resources that were in a sector or division at a revision, and any team that has left it since."""
    names = {each.name for each in (last.record or incident).resources if each.sector == place.key}
    for team, _ in teams_at(desk, incident):
        moves = without_slips(
            desk.store, revisions(desk.store, Assignment, [natural_id("assignment", team.id)])
        )
        for was, then in pairwise(moves):
            if was.record and was.record.sector == place.key and then.position > last.position:
                names.add(team.name)
    return [each for each in resources_at(desk, incident) if each.name in names]


def _last_replaced(history: _History, order: str) -> dict[str, Revision[Incident]]:
    """By its key, each sector or division in which an order has been replaced, with the revision that did so."""
    return {each.key: each.revision for each in replacements(history, order)}


def _was_told_otherwise(desk: Desk, incident: Incident, news: str, since: datetime) -> bool:
    """Whether anyone has been given another value for the order that this news is about."""
    subject, verb, _ = news.partition(" is now ")
    told = [(notice.at, notice.text) for notice in notices(desk, incident)]
    told += [
        (tick.at, tick.said.get(_NEWS, "")) for tick in desk.store.find(Tick, subject=_subject(incident))
    ]
    start = since.replace(second=0, microsecond=0)
    return any(at >= start and subject + verb in text and news not in text for at, text in told)


def _commanders_above(incident: Incident, place: Tasking, then: Revision[Incident]) -> list[str]:
    """Name the commander of a place's division at a revision, if they still command one. A later one has the plan."""
    present = {each.commander for each in incident.divisions}
    divisions = (then.record or incident).divisions
    return [each.commander for each in divisions if each.name == place.division and each.commander in present]


def _commanders_who_lost(
    incident: Incident, sector: Tasking, history: _History, moved: Revision[Incident]
) -> list[str]:
    """Name the commander of the division that a sector has left."""
    before = [each for each in history if each.position < moved.position][-1]
    old = [each.division for each in (before.record or incident).sectors if each.id == sector.key]
    return _commanders_above(incident, sector.model_copy(update={"division": old[0]}), before) if old else []


def _new_order_steps(desk: Desk, incident: Incident, history: _History, order: str) -> dict[str, Step]:
    """A new escape route, task, channel, division or point cannot wait for a new plan. It is news to those there.

    It stays so once they are moved or the place is closed, as they still have to drive out.
    A change that was undone at once is news only if someone had been told of it.
    """
    with_slips = _last_replaced(history, order)
    if not with_slips:
        return {}
    kept = without_slips(desk.store, history)
    lasting = _last_replaced(kept, order)
    first_slip = min((each.at for each in history if each not in kept), default=None)
    structure = structure_of(desk, incident)
    steps = {}
    for place in (*structure.ground, *(each.place for each in closed_places(desk, incident))):
        text = describe_order(place, order)
        revision = lasting.get(place.key)
        if first_slip and _was_told_otherwise(desk, incident, text, first_slip):
            revision = with_slips.get(place.key)
        if not revision:
            continue
        crews = [*_working_there(desk, incident, place, revision), *structure.deployed_in(place)]
        if order in ("division", "task"):  # the crews take those from their sector's commander
            crews = []
        names = [
            place.commander,
            *(each.name for each in crews),
            *_commanders_above(incident, place, revision),
            *(each.commander for each in structure.sectors_in(place) if order == "point"),
        ]
        if order == "division":
            names += _commanders_who_lost(incident, place, history, revision)
        briefed = who_was_briefed(desk, incident, text, revision.at)
        for name in names:
            if name and name not in briefed:
                steps[f"{order} {place.key} {revision.change_id} {name}"] = Step(
                    text=text, clause="", tell=name
                )
    return steps


def _closed_ground_steps(desk: Desk, incident: Incident) -> dict[str, Step]:
    """A closure is news to the place's commander, to their division's, and to whatever was working there."""
    steps = {}
    for place, revision in closed_places(desk, incident):
        text = f"{label_of(desk, place)} is closed"
        briefed = who_was_briefed(desk, incident, text, revision.at)
        above = _commanders_above(incident, place, revision)
        for name in [each for each in (place.commander, *above) if each and each not in briefed]:
            note = "Their orders for it have ended" if name == place.commander else "It was in their division"
            steps[f"{place.key} {revision.change_id} {name}"] = Step(
                text=text, clause="", tell=name, note=note
            )
        for each in _working_there(desk, incident, place, revision):
            if each.name in briefed:
                continue
            note = "" if each.place else "It is in no sector now. Give it one under Resources"
            step = Step(text=text, clause="", tell=each.name, note=note)
            steps[f"{place.key} {revision.change_id} {each.name}"] = step
    return steps


def _reopened_steps(desk: Desk, incident: Incident, subject: str) -> dict[str, Step]:
    """Whoever was told of a closure that has since been undone."""
    told = [tick for tick in desk.store.find(Tick, subject=subject) if tick.said]
    return {
        f"reopened {tick.step}": Step(
            text=f"{label_of(desk, place)} is open after all", clause="", tell=tick.said[_FOR]
        )
        for place in (structure_of(desk, incident).ground if told else ())
        for tick in told
        if tick.step.startswith(f"{place.key} ")
    }


def _with_how_to_reach(desk: Desk, incident: Incident, steps: dict[str, Step]) -> dict[str, Step]:
    notes = how_to_reach(desk, incident)
    structure = structure_of(desk, incident)
    officer = structure.holder("operations")
    notes[officer.name] = ", ".join(filter(None, [officer.title, desk.phone(officer.phone)]))
    for place in structure.ground:
        notes[place.commander] = notes[label_of(desk, place)].replace(
            place.commander, label_of(desk, place), 1
        )
    return {
        key: step.model_copy(update={"note": step.note or notes.get(step.tell, "")})
        for key, step in steps.items()
    }


def _with_what_they_hold(desk: Desk, subject: str, steps: dict[str, Step]) -> dict[str, Step]:
    """Note beside a new order any other that its person was last given by word of mouth."""
    ticks = sorted(desk.store.find(Tick, subject=subject), key=lambda tick: tick.at)
    noted = dict(steps)
    for key, step in steps.items():
        lead = step.text.partition(" is now ")[0] + " is now "
        told = [each.said[_NEWS] for each in ticks if each.said.get(_FOR) == step.tell]
        for last in [text for text in told if text.startswith(lead)][-1:]:
            if last != step.text:
                note = ". ".join(filter(None, [f"WAS TOLD {last.removeprefix(lead)}", step.note]))
                noted[key] = step.model_copy(update={"note": note})
    return noted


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
            **_closed_ground_steps(desk, incident),
            **handover_steps(desk, incident),
            **_new_order_steps(desk, incident, with_slips, "escape"),
            **_new_order_steps(desk, incident, with_slips, "task"),
            **_new_order_steps(desk, incident, with_slips, "channel"),
            **_new_order_steps(desk, incident, with_slips, "division"),
            **_new_order_steps(desk, incident, with_slips, "point"),
            **point_steps(desk, incident, history),
            **staging_steps(desk, incident, history),
            **moved_crew_steps(desk, incident, history),
            **released_crew_steps(desk, incident, history),
            **_lower_level_steps(desk, incident, history),
        }

    steps = desk.store.cached(("to pass on", incident.id, incident.revision), load_steps)
    subject = _subject(incident)
    says = {key: {_NEWS: step.text, _FOR: step.tell} for key, step in steps.items()}
    if incident.status != "closed":
        steps = steps | _reopened_steps(desk, incident, subject)
    if says and incident.status != "closed":
        leaders = {each.name: each.leader for each in resources_at(desk, incident) if each.leader}
        for facts in says.values():
            if leader := leaders.get(facts[_FOR]):
                facts[IN_CHARGE] = leader
        steps = _with_what_they_hold(desk, subject, _with_how_to_reach(desk, incident, steps))
    title = f"Changes at {incident.name}"
    checklist = load_changing_checklist(desk, [subject], title, steps, says, _still_told)
    return replace(checklist, about=incident.id)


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
    news = dict.fromkeys(step.text for step in ground_news_untold(desk, incident))
    said_before = " ".join(notice.text for notice in notices(desk, incident) if notice.to_everyone)
    # What only a new leader has yet to hear would read as a fresh change to everyone else.
    fresh = [text for text in news if f"{text}." not in said_before]
    wanted = fresh if after or fresh else list(news)
    return " ".join(filter(None, [after, *(f"{text}." for text in wanted if text not in after)]))
