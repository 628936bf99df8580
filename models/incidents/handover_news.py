"""Who is to be told what a handover said that the plan in force does not."""

from models.desk import Desk
from models.incidents.acknowledging import who_was_briefed
from models.incidents.handovers import handover_alerts, handover_since
from models.incidents.incident import Incident
from models.incidents.structure import structure_of
from models.incidents.versions import plan_in
from models.logbook.checklists import Step


def handover_steps(desk: Desk, incident: Incident) -> dict[str, Step]:
    """A hazard, a mission or a channel is news to every commander, who passes it on to their crews."""
    plan = plan_in(desk, incident, "current")
    handover = handover_since(desk, incident, plan) if plan else None
    if not plan or not handover:
        return {}
    text = " ".join(handover_alerts(desk, incident, plan)).removesuffix(".")
    if not text:
        return {}
    structure = structure_of(desk, incident)
    names = [structure.holder("operations").name, *(each.commander for each in structure.ground)]
    knows = {"", handover.incoming, handover.outgoing, *who_was_briefed(desk, incident, text, handover.at)}
    return {
        f"handover {handover.id} {name}": Step(text=text, clause="", tell=name)
        for name in names
        if name not in knows
    }
