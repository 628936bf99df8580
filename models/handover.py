"""The note for the next duty officer: what is due, what stands, and what has lately been done."""

from collections import Counter
from datetime import timedelta

from models.board import due_list, load_days
from models.desk import Desk
from models.documents.document import Bullets, Document, Section, Table
from models.history import history
from models.readiness.doctrine import STATE
from models.readiness.outages import outages
from models.teams.watch import t_cards

LATELY = timedelta(hours=12)
MOST_CHANGES = 30


def _readiness(desk: Desk) -> list[Section]:
    rows = []
    for day in load_days(desk, desk.clock.today())[:2]:
        outlook, roster = day.outlook, day.roster
        for region in (*outlook.doctrine.regions, STATE):
            decision, found = outlook.decisions.get(region), outlook.assessments.get(region)
            if decision or outlook.baseline(region) or region == desk.site.region:
                seats = roster.seats(region)
                level = (
                    f"{decision.level} {decision.hazard}"
                    if decision
                    else f"{(found and found.span) or 'none'}, not decided"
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


def handover_note(desk: Desk, remarks: str = "") -> Document:
    clock = desk.clock
    due = [
        [clock.stamp(item.at) if item.at else "Now", item.text] for item in due_list(desk) if not item.done
    ]
    sections = [Section("From the outgoing officer", [remarks])] if remarks else []
    sections.append(Section("Due", [Table(["When", "What"], due) if due else "Nothing."]))
    sections += _readiness(desk) if desk.follows("readiness") else []
    if cards := [[c.team.name, c.team.leader, c.team.status, c.text] for c in t_cards(desk) if c.team.active]:
        sections.append(Section("Strike teams", [Table(["Team", "Leader", "Status", "Where"], cards)]))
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
