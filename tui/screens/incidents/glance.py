"""An incident's structure and resources, in a few lines for its card."""

from collections import Counter
from collections.abc import Sequence

from models.common.words import listed, name_channel
from models.desk import Desk
from models.incidents.control import doubt_about_controller
from models.incidents.handovers import safety_news
from models.incidents.incident import Incident
from models.incidents.resources import Deployed
from models.incidents.structure import Structure, label_of, structure_of
from models.incidents.warning_words import describe_warnings
from models.people.named import doubt_about_person
from tui import styles
from tui.widgets.prose import Item, Paragraph


def _status_words(desk: Desk, resource: Deployed) -> styles.Words:
    if resource.status == "assigned":
        return ""
    if not resource.eta or resource.has_arrived:
        return styles.warn(f" ({resource.status_words})")
    eta = desk.clock.time_or_stamp(resource.eta)
    if resource.eta < desk.clock.now():
        return styles.bad(f" ({resource.status}, was due {eta})")
    return styles.warn(f" ({resource.status}, ETA {eta})")


def _resource_words(desk: Desk, resources: Sequence[Deployed]) -> styles.Words:
    """Name the resources. Any that is not yet at work has its status beside it."""
    return styles.joined(
        *(styles.joined(each.name, _status_words(desk, each)) for each in resources), between=", "
    )


def _in_two_posts(structure: Structure) -> list[str]:
    names = [
        structure.command.name,
        structure.holder("operations").name,
        *(each.commander for each in structure.ground),
    ]
    return [name for name, posts in Counter(filter(None, names)).items() if posts > 1]


def at_a_glance(desk: Desk, incident: Incident) -> list[Paragraph]:
    structure = structure_of(desk, incident)
    leaders = [each for each in (structure.command, structure.holder("operations")) if each.title]
    heads = [
        styles.joined(styles.quiet(f"{each.title} "), each.name or styles.bad("vacant")) for each in leaders
    ]
    lines: list[Paragraph] = [styles.joined(*heads, between="   ")]
    lines += map(styles.bad, describe_warnings(desk, incident, danger_first=True))
    if hazard := safety_news(desk, incident):
        lines.append(styles.bad(f"Safety, from the last handover, and not in the plan: {hazard}."))
    if twice := _in_two_posts(structure):
        lines.append(styles.warn(f"In two posts at once: {listed(twice)}."))
    doubts = [
        doubt_about_controller(desk, incident.controller, incident.level),
        doubt_about_person(desk, incident.operations_officer),
    ]
    lines += [styles.warn(f"{doubt}.") for doubt in doubts if doubt and incident.status != "closed"]
    for each in structure.ground:
        lead = styles.joined("  " if each.division else "", styles.strong(f"{label_of(desk, each)}  "))
        facts = [
            each.commander or styles.bad("no commander"),
            styles.quiet(name_channel(each.channel)) if each.channel else "",
            _resource_words(desk, structure.deployed_in(each)),
        ]
        lines.append(Item(lead, styles.joined(*facts, between="  ")))
    if others := structure.deployed_in(None):
        label = "In no sector  " if structure.ground else "Resources  "
        lines.append(Item(styles.strong(label), _resource_words(desk, others)))
    return lines
