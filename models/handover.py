"""The note for the next duty officer: what is due, what stands, and what has lately been done."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from models.board import due_list, load_days
from models.desk import Desk
from models.documents.document import Bullets, Document, Section, Table
from models.history import history
from models.incidents.incident import open_incidents
from models.readiness.doctrine import STATE
from models.readiness.outages import outages
from models.teams.watch import t_cards

LATELY = timedelta(hours=12)
MOST_CHANGES = 30


def _readiness(desk: Desk) -> list[Section]:
    rows = []
    for day in load_days(desk, desk.clock.today() - timedelta(1))[:3]:
        outlook, roster = day.outlook, day.roster
        for region in [desk.site.region] if desk.site.region else (*outlook.doctrine.regions, STATE):
            if outlook.day < desk.clock.today() and all(
                team.until <= desk.clock.now() for team in roster.teams_of(region)
            ):
                continue
            decision, found = outlook.decisions.get(region), outlook.assessments.get(region)
            if decision or outlook.baseline(region) or region == desk.site.region:
                seats = roster.seats(region)
                level = (
                    f"{decision.level} {decision.hazard}"
                    if decision
                    else f"{found.level_word if found else 'none'}, not decided"
                )
                calls = Counter(
                    roster.seatings[s.id].contact or "not asked" for s in seats if roster.is_filled(s)
                )
                rung = ", ".join(f"{number} {what}" for what, number in calls.items())
                shown = level if found else "Mobile" if decision else "not decided"
                rows.append(
                    [desk.clock.day(outlook.day), region, shown, str(roster.tally(seats)) * bool(seats), rung]
                )
    table = (
        Table(["Day", "Region", "Level", "Seats", "Calls"], rows)
        if rows
        else "No IMT is decided or forecast."
    )
    return [
        Section("Readiness", [table, Bullets([str(each) for each in outages(desk).values()], alert=True)])
    ]


def remarks_of(desk: Desk) -> list[str]:
    """What the outgoing officer wrote, until the next officer's shift is over."""
    written, lines = desk.store.recall("handover remarks") or (0, [])
    return list(lines) if desk.clock.now().timestamp() - written < LATELY.total_seconds() else []


def keep_remarks(desk: Desk, lines: Sequence[str]) -> None:
    desk.store.remember("handover remarks", (desk.clock.now().timestamp(), [line for line in lines if line]))


def handover_note(desk: Desk) -> Document:
    clock, remarks = desk.clock, remarks_of(desk)
    due = [
        [clock.stamp(item.at) if item.at else "Now", item.text] for item in due_list(desk) if not item.done
    ]
    sections = [Section("From the outgoing officer", [Bullets(remarks)])] if remarks else []
    sections.append(Section("Due", [Table(["When", "What"], due) if due else "Nothing."]))
    sections += _readiness(desk) if desk.follows("readiness") else []
    if cards := [[c.team.name, c.team.leader, c.team.status, c.text] for c in t_cards(desk) if c.team.active]:
        sections.append(Section("Strike teams", [Table(["Team", "Leader", "Status", "Where"], cards)]))
    if rows := [
        [i.name, f"Level {i.level}, {i.status}", i.controller, i.situation] for i in open_incidents(desk)
    ]:
        sections.append(
            Section(
                "Incidents",
                [Table(["Incident", "Stands", desk.profile.say("Controller"), "Situation"], rows)],
            )
        )
    recent = [
        done
        for done in history(desk.store)
        if clock.now() - done.at < LATELY and not done.undone and not done.is_undo
    ]
    if rows := [[clock.time(done.at), done.who, done.summary] for done in recent[:MOST_CHANGES]]:
        more = ["History has the earlier ones."] * (len(recent) > MOST_CHANGES)
        sections.append(
            Section("Latest changes, in the last 12 hours", [Table(["When", "Who", "What"], rows), *more])
        )
    return Document("Handover note", f"{desk.site.name}, {clock.date(clock.today())}", sections)
