"""Changes that leave someone believing what is no longer so: a lower level, or a sector that has closed.

The procedures ask for nobody to be told of these, so the steps cite no clause.
"""

from collections.abc import Sequence

from models.desk import Desk
from models.incidents.doctrine import escalation_rules
from models.incidents.incident import Incident
from models.incidents.structure import label_of, structure_of
from models.intake.text import fold
from models.logbook.checklists import Checklist, Step, load_checklist
from models.store.past import Revision, revisions, without_slips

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


def _closed_ground_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """The last commander of each sector or division that is gone. One that only has a new name is not gone."""
    present = {(each.is_division, fold(each.name)) for each in structure_of(desk, incident).ground}
    last_seen: dict[str, tuple[Revision[Incident], bool, str, str]] = {}
    for revision in history:
        if then := revision.record:
            last_seen |= {each.id: (revision, False, each.name, each.commander) for each in then.sectors}
            last_seen |= {each.key: (revision, True, each.name, each.commander) for each in then.divisions}
    steps = {}
    for key, (revision, is_division, name, commander) in last_seen.items():
        if not commander or incident.has_place(key) or (is_division, fold(name)) in present:
            continue
        assert revision.record
        place = next(each for each in structure_of(desk, revision.record).ground if each.key == key)
        text = f"{label_of(desk, place)} is closed"
        steps[f"{key} {revision.change_id}"] = Step(text=text, clause="", tell=commander)
    return steps


def changes_to_pass_on(desk: Desk, incident: Incident) -> Checklist:
    def load_steps() -> dict[str, Step]:
        history = without_slips(desk.store, revisions(desk.store, Incident, [incident.id]))
        return _closed_ground_steps(desk, incident, history) | _lower_level_steps(desk, incident, history)

    steps = desk.store.cached(("to pass on", incident.id, incident.revision), load_steps)
    return load_checklist(desk, f"{incident.id} changes", f"Changes at {incident.name}", steps, incident.id)
