"""Changes that leave someone believing what is no longer so: a lower level, or a sector that has closed.

The procedures ask for nobody to be told of these, so the steps cite no clause.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from models.desk import Desk
from models.incidents.assigning import teams_at
from models.incidents.doctrine import escalation_rules
from models.incidents.incident import Assignment, Incident
from models.incidents.resources import Deployed, resources_at
from models.incidents.structure import Tasking, label_of, structure_of
from models.intake.text import fold
from models.logbook.checklists import Checklist, Step, Tick, load_changing_checklist
from models.store.past import Revision, revisions, without_slips
from models.store.record import natural_id

_NEWS = "News"
_FOR = "For"
_History = Sequence[Revision[Incident]]


def _lower_level_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """Those who hear of a rise in level hear of a fall too."""
    higher = [each for each in history if each.record and each.record.level > incident.level]
    if not higher or desk.profile.uses_ics:
        return {}
    text = f"The incident is down to Level {incident.level}"
    return {
        f"level {incident.level} {key} {higher[-1].change_id}": Step(
            text=text, clause="", tell=desk.profile.say(step.tell)
        )
        for key, step in escalation_rules(desk).levels[incident.level].told.items()
    }


def told_of_level(desk: Desk, incident: Incident) -> list[str]:
    """Those who are told of an incident at its level, and so would take it to be going after it had closed."""
    if desk.profile.uses_ics or incident.level == 1:
        return []
    return [
        desk.profile.say(step.tell) for step in escalation_rules(desk).levels[incident.level].told.values()
    ]


def _closed_places(
    desk: Desk, incident: Incident, history: _History
) -> Iterator[tuple[Tasking, Revision[Incident]]]:
    """Each sector or division that has been removed, with the last revision that had it. A new name is no removal."""
    last_seen: dict[str, Revision[Incident]] = {}
    for revision in history:
        if then := revision.record:
            keys = [*(each.id for each in then.sectors), *(each.key for each in then.divisions)]
            last_seen |= dict.fromkeys(keys, revision)
    for key, revision in last_seen.items():
        if revision.record and not incident.has_place(key):
            present = {fold(each.label) for each in structure_of(desk, incident).ground}
            for place in structure_of(desk, revision.record).ground:
                if place.key == key and fold(place.label) not in present:
                    yield place, revision


def _working_there(
    desk: Desk, incident: Incident, place: Tasking, last: Revision[Incident]
) -> list[Deployed]:
    """The resources that were still in a sector or division at the last revision that had it."""
    names = {each.name for each in (last.record or incident).resources if each.sector == place.key}
    for team, _ in teams_at(desk, incident):
        moves = revisions(desk.store, Assignment, [natural_id("assignment", team.id)])
        for was, then in pairwise(moves):
            if was.record and was.record.sector == place.key and then.position > last.position:
                names.add(team.name)
    return [each for each in resources_at(desk, incident) if each.name in names]


def _closed_ground_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """A closure is news to the place's commander, to their division's, and to whatever was working there."""
    steps = {}
    for place, revision in _closed_places(desk, incident, history):
        text = f"{label_of(desk, place)} is closed"
        above = [each.commander for each in incident.divisions if each.name == place.division]
        for name in filter(None, [place.commander, *above]):
            note = "Any orders that they hold for it have ended"
            steps[f"{place.key} {revision.change_id} {name}"] = Step(
                text=text, clause="", tell=name, note=note
            )
        for each in _working_there(desk, incident, place, revision):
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


def changes_to_pass_on(desk: Desk, incident: Incident) -> Checklist:
    def load_steps() -> dict[str, Step]:
        history = without_slips(desk.store, revisions(desk.store, Incident, [incident.id]))
        return _closed_ground_steps(desk, incident, history) | _lower_level_steps(desk, incident, history)

    steps = desk.store.cached(("to pass on", incident.id, incident.revision), load_steps)
    subject = f"{incident.id} changes"
    says = {key: {_NEWS: step.text, _FOR: step.tell} for key, step in steps.items()}
    steps = steps | _reopened_steps(desk, incident, subject)
    checklist = load_changing_checklist(desk, [subject], f"Changes at {incident.name}", steps, says)
    return replace(checklist, about=incident.id)
