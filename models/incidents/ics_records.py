"""The ICS forms that record an incident as it runs: 211, 214, and a worksheet for the 209."""

from datetime import datetime, timedelta

from models.desk import Desk
from models.documents.document import Blanks, Bullets, Document, Fields, Section, Signature
from models.incidents.ics_plan import NOT_OFFICIAL, prepared_by
from models.incidents.incident import Incident, grade
from models.incidents.log import read_log_about
from models.incidents.plan_parts import weather_blocks
from models.incidents.resources import resources_at, status_and_eta
from models.incidents.structure import label_of, structure_of, team_in_command
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_dangers
from models.logbook.log import LogLine, in_full

_REPORTING_PERIOD = timedelta(hours=24)
_MOST_EVENTS = 12


def _stamp(desk: Desk, at: datetime | None) -> str:
    return desk.clock.stamp(at) if at else ""


def _log_since(desk: Desk, incident: Incident, since: datetime) -> list[LogLine]:
    lines = read_log_about(desk, incident.id, since)
    return [line for line in lines if line.at >= since]


def check_in_list(desk: Desk, incident: Incident) -> Document:
    """ICS 211: the team's members and every resource, since all of them check in with Plans (IX)."""
    structure = structure_of(desk, incident)
    places = {each.key: label_of(desk, each) for each in structure.ground}
    team = team_in_command(desk, incident)
    rows = []
    for officer in team.officers if team else ():
        if officer.name:
            checked_in = _stamp(desk, officer.checked_in) or "NOT CHECKED IN"
            rows.append(
                [
                    officer.name,
                    officer.order,
                    checked_in,
                    "",
                    "1",
                    desk.phone(officer.phone),
                    officer.agency,
                    officer.title,
                ]
            )
    for each in resources_at(desk, incident, with_released=True):
        checked_in = _stamp(desk, each.checked_in) or "NOT CHECKED IN"
        assignment = places.get(each.place, "") if each.status == "assigned" else status_and_eta(desk, each)
        rows.append(
            [
                each.name,
                each.order,
                checked_in,
                each.leader,
                each.strength,
                desk.phone(each.phone),
                each.agency,
                assignment,
            ]
        )
    heading = Blanks(
        ["1. Incident Name", "2. Incident Number", "3. Check-In Location", "4. Start Date/Time"],
        [[incident.name, incident.number, incident.point, desk.clock.stamp(incident.reported)]],
    )
    columns = [
        "5. Resource",
        "6. Order Request #",
        "7. Check-In",
        "8. Leader",
        "9. Personnel",
        "10. Contact",
        "11. Home Unit",
        "14. Assignment",
    ]
    table = Blanks(
        [*columns[:7], "12-13. Departure and Travel", columns[7]],
        [[*row[:7], "", row[7]] for row in rows],
        spare=3,
    )
    sections = [Section("", [heading, table]), prepared_by(structure, "17. ", "plans", "Plans")]
    return Document("Incident Check-In List (ICS 211)", incident.name, sections, NOT_OFFICIAL, landscape=True)


def activity_log(desk: Desk, incident: Incident) -> Document:
    """ICS 214: the incident's log since the period in force began, or all of it if no plan is in force."""
    plan = plan_in(desk, incident, "current")
    start = plan.content.start if plan else incident.reported
    period = (
        f"{desk.clock.stamp(start)} to {desk.clock.stamp(plan.content.end if plan else desk.clock.now())}"
    )
    structure = structure_of(desk, incident)
    position = next(
        (each.title for each in structure.command.walk() if each.name and each.name == desk.who), ""
    )
    heading = Blanks(
        ["1. Incident Name", "2. Operational Period", "3. Name", "4. ICS Position", "5. Home Agency"],
        [[incident.name, period, desk.who, position, ""]],
    )
    assigned = [
        [each.name, each.leader, each.agency] for each in resources_at(desk, incident) if each.has_arrived
    ]
    events = [[desk.clock.stamp(line.at), in_full(desk, line)] for line in _log_since(desk, incident, start)]
    sections = [
        Section("", [heading]),
        Section("6. Resources Assigned", [Blanks(["Name", "Leader", "Home Agency"], assigned, spare=1)]),
        Section("7. Activity Log", [Blanks(["Date/Time", "Notable Activities"], events, spare=3)]),
        Section("", [Signature([("8. Prepared by", desk.who)])]),
    ]
    return Document("Activity Log (ICS 214)", incident.name, sections, NOT_OFFICIAL)


def status_worksheet(desk: Desk, incident: Incident) -> Document:
    """What DutyDesk holds towards the day's ICS 209, with lines for the rest. The report itself is filed elsewhere."""
    clock = desk.clock
    since = max(incident.reported, clock.now() - _REPORTING_PERIOD)
    plan = plan_in(desk, incident, "current")
    facts = [
        ("1. Incident name", incident.name),
        ("2. Incident number", incident.number),
        ("3. Report version", ""),
        ("4. Commander", incident.controller),
        ("6. Start", clock.stamp(incident.reported)),
        ("11. Time period", f"{clock.stamp(since)} to {clock.stamp(clock.now())}"),
        ("16. State", desk.profile.name),
        ("17. County", ""),
        ("20. Jurisdiction", ""),
        ("25. Location", incident.location or incident.area),
        ("Complexity", f"{grade(desk, incident)}, {incident.status}"),
        ("Size, % contained", ""),
        ("Situation", incident.situation),
    ]
    written = [line for line in _log_since(desk, incident, since) if line.entry]
    events = [[clock.stamp(line.at), line.text] for line in written[-_MOST_EVENTS:]]
    resources = [
        [each.name, each.agency, each.strength, status_and_eta(desk, each)]
        for each in resources_at(desk, incident)
    ]
    people = [("31. The public", ""), ("32. Responders", ""), ("34. Threats", "")]
    title = (
        "28. Significant events"
        if len(events) == len(written)
        else f"28. The last {len(events)} of {len(written)} log entries"
    )
    sections = [
        Section("", [Bullets(describe_dangers(desk, incident), alert=True), Fields(facts)]),
        Section(title, [Blanks(["Date/Time", "Event"], events, spare=1)]),
        Section("Status of people, and threats to life and safety", [Fields(people)]),
        Section(
            "Resources committed", [Blanks(["Resource", "Agency", "Personnel", "Status"], resources, spare=1)]
        ),
    ]
    if plan:
        objectives = "\n".join(each.text for each in plan.content.objectives)
        outlook = [Fields([("Objectives", objectives)]), *weather_blocks(desk, plan.content)]
        sections.append(Section("From the plan in force", outlook))
    sections.append(prepared_by(structure_of(desk, incident), "12. ", "plans", "Plans"))
    return Document("Status summary worksheet (ICS 209)", incident.name, sections, NOT_OFFICIAL, pages=2)
