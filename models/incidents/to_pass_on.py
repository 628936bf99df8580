"""Changes that leave someone believing what is no longer so: a lower level, or a sector that has closed.

The procedures ask for nobody to be told of these, so the steps cite no clause.
"""

from collections.abc import Iterator, Sequence

from models.desk import Desk
from models.incidents.assigning import teams_at
from models.incidents.doctrine import escalation_rules
from models.incidents.incident import Assignment, Incident
from models.incidents.resources import resources_at
from models.incidents.structure import Tasking, label_of, structure_of
from models.intake.text import fold
from models.logbook.checklists import Checklist, Step, load_checklist
from models.store.past import Revision, revisions, without_slips
from models.store.record import natural_id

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


def _left_with_no_place(desk: Desk, incident: Incident, place: Tasking, then: Incident) -> list[str]:
    """The resources that were in a closed sector or division, and have been given no other."""
    were_there = {each.name for each in then.resources if each.sector == place.key}
    teams = {team.id: team.name for team, _ in teams_at(desk, incident)}
    moves = revisions(desk.store, Assignment, [natural_id("assignment", key) for key in teams])
    were_there |= {
        teams[each.record.team_id] for each in moves if each.record and each.record.sector == place.key
    }
    return [each.name for each in resources_at(desk, incident) if each.name in were_there and not each.place]


def _closed_ground_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """A closure is news to the place's commander, to their division's, and to whatever was working there."""
    steps = {}
    for place, revision in _closed_places(desk, incident, history):
        text = f"{label_of(desk, place)} is closed"
        above = [each.commander for each in incident.divisions if each.name == place.division]
        for name in filter(None, [place.commander, *above]):
            steps[f"{place.key} {revision.change_id} {name}"] = Step(text=text, clause="", tell=name)
        for name in _left_with_no_place(desk, incident, place, revision.record or incident):
            note = "It is in no sector now. Give it one under Resources"
            steps[f"{place.key} {revision.change_id} {name}"] = Step(
                text=text, clause="", tell=name, note=note
            )
    return steps


def changes_to_pass_on(desk: Desk, incident: Incident) -> Checklist:
    def load_steps() -> dict[str, Step]:
        history = without_slips(desk.store, revisions(desk.store, Incident, [incident.id]))
        return _closed_ground_steps(desk, incident, history) | _lower_level_steps(desk, incident, history)

    steps = desk.store.cached(("to pass on", incident.id, incident.revision), load_steps)
    return load_checklist(desk, f"{incident.id} changes", f"Changes at {incident.name}", steps, incident.id)
