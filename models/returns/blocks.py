"""The parts that the readiness documents share."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta

from models.calls.comparing import Knowledge
from models.common.words import listed
from models.desk import Desk
from models.documents.document import Block, Document, Section, Table, bullets
from models.logbook.checklists import Checklist
from models.people.person import Person
from models.readiness import advice
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.doctrine import STATE, edition_in_use
from models.readiness.outages import outages
from models.readiness.outlook import Outlook
from models.returns import progress
from models.roster.adjusting import describe_seats
from models.roster.calls import awaited, describe_awaited
from models.roster.candidates import describe_excused
from models.roster.doubts import drop_out_since_confirming
from models.roster.driving import likely_late_arrival
from models.roster.empty_hours import (
    hours_before_arrival,
    hours_gone_empty,
    is_waiting_to_be_told,
)
from models.roster.fatigue import Spell
from models.roster.holders import Holder
from models.roster.overtime import exceptions_in_force
from models.roster.picks import occupant
from models.roster.requests import describe_request, requests_for
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.turns import describe_turn, earlier_holders, former_holders


def readiness_document(
    desk: Desk, roster: Roster, title: str, subject: str, sections: Sequence[Section], draft: bool = False
) -> Document:
    """A document about one day's roster. Its empty sections are left out."""
    marks = []
    if draft:
        marks.append("DRAFT")
    people = (roster.person(seat) for seat in roster.seats())
    if not desk.site.sample and any(person and person.sample for person in people):
        marks.append("SAMPLE PEOPLE")
    return Document(
        title,
        f"{subject}, {desk.clock.date(roster.day)}",
        [section for section in sections if section.blocks],
        edition_in_use(desk),
        marks=marks,
    )


def _was_there(roster: Roster, seat: Seat) -> bool:
    """Whether cover knew in time when to take over. Any later gap comes of a change that they have yet to hear of."""
    heard_at, start = roster.first_heard(seat), roster.takes_over_at(seat)
    return bool(heard_at and start and heard_at <= start and is_waiting_to_be_told(roster, seat))


def _describe_start(roster: Roster, seat: Seat, start: datetime) -> str:
    """Say when someone who works only the later part of a shift begins it."""
    clock = roster.diary.clock
    if roster.joined_at(seat):
        return f"rostered from {clock.time(start)}"
    if start > clock.now():
        return f"takes over at {clock.time(start)}"
    is_awaited = hours_before_arrival(roster, seat) and not _was_there(roster, seat)
    if hours_gone_empty(roster, seat) or is_awaited:
        return f"was due to take over at {clock.time(start)}, but could not be there so soon"
    return f"took over at {clock.time(start)}"


def _since_deactivation(roster: Roster, seat: Seat, knowledge: Knowledge) -> str:
    """What someone in a deactivated team has been told of it."""
    person = occupant(roster, seat)
    held = [each for each in roster.seats() if roster.person(each) == person]
    is_misinformed = knowledge.outdated([roster.instruction(each) for each in held], seat.team.on_duty_from)
    if held and roster.confirmed(held) and not is_misinformed:
        return f"went on to {listed(each.team.name for each in held)}"
    if any(call.outcome == "told" for call in knowledge.heard):
        return "stood down"
    return "NOT STOOD DOWN: only a message was sent" if knowledge.heard_of_stand_down else "NOT STOOD DOWN"


def _answer_so_far(roster: Roster, seat: Seat) -> str:
    """Someone who has yet to confirm may still be acting on what they heard before."""
    contact = roster.seatings[seat.id].contact
    knowledge = roster.knowledge_of(occupant(roster, seat))
    instruction = roster.instruction(seat)
    if roster.is_misinformed(seat):
        is_off = knowledge.was_stood_down_from([instruction])
        return "stood down, and NOT TOLD that they are back on" if is_off else "NOT TOLD of a change"
    if contact == "asked" and knowledge.outdated([instruction], seat.team.on_duty_from):
        return "asked, but a CHANGE IS NOT CONFIRMED"
    return contact or "not asked"


def seat_state(desk: Desk, roster: Roster, seat: Seat) -> str:
    seating = roster.seatings.get(seat.id)
    if not seating:
        return "VACANT" if seat.required else "vacant (recommended)"
    if problems := roster.problems(seat):
        if left := roster.left_early_at(seat):
            return f"worked until {desk.clock.time(left)}, then VACANT"
        return f"VACANT: {'; '.join(problems.values())}"
    if seat.team.ended_at and (knowledge := roster.knowledge_of(occupant(roster, seat))).heard:
        parts = [_since_deactivation(roster, seat, knowledge)]
    elif seating.arrived_at:
        parts = [f"arrived {desk.clock.time(seating.arrived_at)}"]
        parts += ["NOT TOLD of a change"] if roster.is_misinformed(seat) else []
    elif seating.contact == "confirmed" and (late_start := roster.late_start(seat)):
        parts = [f"confirmed, from {desk.clock.time(late_start)}"]
        if arrival := likely_late_arrival(roster, seat, desk.clock.now()):
            parts.append(f"but may not reach {seat.team.icc} until {desk.clock.time(arrival)}")
    elif dropped := drop_out_since_confirming(desk, roster, seat):
        parts = [f"CHECK: confirmed, then dropped out of {dropped.day:%a}"]
    elif seating.contact == "confirmed" and (arrival := likely_late_arrival(roster, seat, desk.clock.now())):
        parts = [f"confirmed, but may not arrive until {desk.clock.time(arrival)}"]
    else:
        parts = [_answer_so_far(roster, seat)]
    if (start := roster.takes_over_at(seat)) and not roster.late_start(seat):
        parts.append(_describe_start(roster, seat, start))
    if leaves := roster.leaves_early(seat):
        parts.append(f"ONLY UNTIL {desk.clock.time(leaves)}")
    if seat.posture != seat.team.posture:
        parts.append("Formed")
    if seating.shared:
        parts.append("shared")
    if seating.remote:
        parts.append(f"at {seating.remote}")
    return ", ".join(parts)


def _answer_of(roster: Roster, holder: Holder) -> str:
    if holder.has_confirmed and holder.arrives:
        return f"confirmed, but may not arrive until {roster.diary.clock.time(holder.arrives)}"
    if holder.has_confirmed:
        return "confirmed"
    knowledge = roster.knowledge_of(holder.person)
    was_told = any(call.instructions for call in knowledge.heard)
    is_misinformed = was_told and not knowledge.was_offered(holder.instruction)
    return "NOT TOLD of a change" if is_misinformed else "not confirmed"


def _earlier_holders_state(desk: Desk, roster: Roster, seat: Seat, holder: Holder) -> str:
    hours = holder.describe_hours(desk.clock, seat.team)
    if holder.missed_turn(desk.clock.now()):
        return f"was to act {hours}, but no arrival is recorded"
    if holder.hours.finish <= desk.clock.now():
        return f"{'acted' if holder.part == 'acting' else 'worked'} {hours}"
    return f"{_answer_of(roster, holder)}, {'ACTING' if holder.part == 'acting' else 'ONLY'} {hours.upper()}"


def _former_holders_state(roster: Roster, person: Person, spell: Spell) -> str:
    """Someone who was stood down only after their start is presumed to have come, unless that is recorded."""
    start, end = map(roster.diary.clock.time, (spell.start, spell.end))
    if spell.is_presumed:
        return f"taken off, but NOT STOOD DOWN: may have worked from {start}"
    calls = roster.knowledge_of(person).calls
    was_told_late = any(
        call.outcome == "told" and abs(call.at - spell.end) < timedelta(minutes=1) for call in calls
    )
    if was_told_late and not any(call.outcome == "arrived" for call in calls):
        return f"taken off, but not told until {end}: may have worked from {start}"
    return f"on duty {start}-{end}, then left the role"


def _holders(desk: Desk, roster: Roster, seat: Seat) -> Iterator[tuple[Person | None, str]]:
    """Everyone who holds a seat during its shift, in turn, each with their status."""
    is_first_of_role = seat == next(each for each in roster.seats_in(seat.team) if each.role == seat.role)
    for person, spell in former_holders(roster, seat) if is_first_of_role else ():
        yield person, _former_holders_state(roster, person, spell)
    for holder in earlier_holders(roster, seat):
        if not holder.obstacle:
            yield holder.person, _earlier_holders_state(desk, roster, seat, holder)
    yield roster.person(seat), seat_state(desk, roster, seat)


def seats_table(desk: Desk, roster: Roster, teams: Sequence[Imt]) -> Table:
    """Everyone in these teams. It has a column for the team only where there are several."""
    headings = ["Team", "Role", "Name", "Agency", "Phone", "Status"]
    rows = []
    for team in teams:
        for seat in roster.seats_in(team):
            for person, status in _holders(desk, roster, seat):
                who = [person.name, person.agency, desk.phone(person.any_phone)] if person else ["", "", ""]
                rows.append([team.name, seat.title, *who, status])
    if len(teams) > 1:
        return Table(headings, rows)
    return Table(headings[1:], [row[1:] for row in rows])


def people_section(desk: Desk, roster: Roster, teams: Sequence[Imt]) -> Section:
    """Everyone in these teams. On paper, each team has its own heading and is kept on one page."""
    by_team = [
        Section(
            f"{team.title(desk.clock)} at {team.icc}, {team.hours_worked(desk.clock)}",
            [seats_table(desk, roster, [team])],
            keep_together=True,
        )
        for team in teams
        if roster.seats_in(team)
    ]
    return Section("People", [seats_table(desk, roster, teams)], printed_as=by_team)


def said_once(remarks: Iterable[tuple[str, str]]) -> list[str]:
    """Write each remark once, after the names of all the teams or regions that it is about."""
    subjects: dict[str, list[str]] = {}
    for subject, text in remarks:
        subjects.setdefault(text, []).append(subject)
    return [f"{listed(names)}: {text}" for text, names in subjects.items()]


def _remarks_on_hours(desk: Desk, roster: Roster, seat: Seat) -> Iterator[str]:
    """A sentence for each of a seat's holders who works only part of its shift."""
    time = desk.clock.time
    for holder in earlier_holders(roster, seat):
        yield describe_turn(roster, seat, holder)
    if late_start := roster.late_start(seat):
        role = f"the cover for {seat.title}" if roster.first_holder(seat) else seat.title
        can = "can" if late_start > desk.clock.now() else "could"
        yield f"{occupant(roster, seat).name} ({role}) {can} start only at {time(late_start)}"
    if roster.is_filled(seat) and (leaves := roster.leaves_early(seat)):
        yield f"{occupant(roster, seat).name} ({seat.title}) can stay only until {time(leaves)}"


def team_remarks(desk: Desk, roster: Roster, team: Imt) -> Iterator[str]:
    """Whatever is unusual about a team, a sentence at a time."""
    doctrine = roster.pool.doctrine
    clauses = doctrine.rules.clauses
    if team.ended_at:
        yield f"Deactivated {desk.clock.stamp(team.ended_at)} ({clauses.deactivation})"
    elif team.called_at:
        yield f"Called in {desk.clock.stamp(team.called_at)} ({clauses.call_in})"
        if awaited(roster, team):
            yield f"Since the call-in: {describe_awaited(roster, team, 'not recorded as arrived')}"
    others = roster.teams_of(team.region)
    is_handed_over = any(each.icc == team.icc and each.start < team.start for each in others)
    if team.next_shift and not team.ended_at and not is_handed_over:
        yield f"No earlier shift is at {team.icc} to hand over to it"
    if team.lost:
        yield f"In control of {team.taken_by}, so lost to readiness"
    elif team.taken_by:
        yield f"In control of {team.taken_by}"
    if team.active_at:
        yield f"The active IMT at {team.active_at} counts as this team ({clauses.active_imt})"
    if team.posture == "mobile":
        yield f"Responsible controller: {team.responsible or 'NOT NAMED'} ({clauses.responsible})"
    if varied := describe_seats(doctrine, team):
        yield f"Roles varied: {varied} ({clauses.composition})"
    if team.aircraft_waived:
        yield "Aircraft Officer waived"
    for seat in roster.seats_in(team):
        yield from _remarks_on_hours(desk, roster, seat)
    if lacks := roster.lacks(team):
        yield f"Nobody rostered is recorded as having {listed(lacks, 'or')} ({clauses.expertise})"
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        is_settled = seat.id in roster.seatings and roster.seatings[seat.id].contact == "confirmed"
        if person and not is_settled and roster.diary.comment_of(person, team):
            yield f"{person.name} has not confirmed, and wrote a comment that may limit their availability"
    yield from exceptions_made(roster, team)


def seats_filled(roster: Roster, team: Imt) -> str:
    if team.ended_at:
        return "ended"
    if team.active_at:
        return "active"
    tally = roster.tally(roster.seats_in(team))
    return f"{tally.filled} of {tally.seats}"


def teams_table(desk: Desk, roster: Roster, teams: Sequence[Imt]) -> Block:
    if not teams:
        return "No IMT."
    rows = [
        [
            team.title(desk.clock),
            str(team.kind),
            team.icc,
            team.footprint,
            team.hours_worked(desk.clock),
            seats_filled(roster, team),
        ]
        for team in teams
    ]
    return Table(["Team", "Kind", "ICC", "Footprint", "Hours", "Roles"], rows)


def describe_variation(decision: ReadinessDecision) -> str:
    return f"{decision.variation}. Risk: {decision.risk.rstrip('.')}. Consequence: {decision.consequence}"


def describe_departure(departure: str) -> str:
    changed = departure.replace("adds ", "has gained ").replace("drops ", "has lost ")
    return f"The teams no longer match the baseline. Since the decision, the region {changed}"


def variation_now(outlook: Outlook, decision: ReadinessDecision) -> str:
    """The variation that was decided, and any that has come about since. It is empty if there is neither."""
    parts = [describe_variation(decision).rstrip(".")] if decision.variation else []
    if departure := outlook.departure_since(decision.region):
        parts.append(describe_departure(departure))
    return ". ".join(parts)


def dated_notes(desk: Desk, day: date, region: str) -> list[str]:
    return [f"{desk.clock.stamp(note.at)}: {note.text}" for note in progress.notes_for(desk, day, region)]


def describe_rise(outlook: Outlook, region: str) -> str:
    """Say that a region's forecast may now call for more than was decided. It is empty otherwise."""
    if region not in outlook.assessments or not outlook.teams_lacking(region):
        return ""
    return f"The forecast has risen to {outlook.basis(region)}; level {outlook.decisions[region].level} was decided"


def forecast_doubts(outlook: Outlook, region: str) -> Iterator[str]:
    """The reasons that a region's level may be wrong, apart from weather warnings that are yet to be rated."""
    if changed := outlook.changed(region):
        yield f"The forecast has changed since the decision: {changed}"
    if region != STATE:
        yield from advice.cautions(outlook.doctrine, outlook.assessments[region])


def centres_out(desk: Desk, outlook: Outlook, region: str) -> list[str]:
    return [
        str(outage) for outage in outages(desk).values() if outlook.doctrine.region_of(outage.icc) == region
    ]


def changes_section(desk: Desk, checklist: Checklist) -> Section:
    """What has changed since a return or a summary was sent. It has no blocks if nothing has."""
    changes = progress.changes_since_sent(checklist)
    if not changes:
        return Section("", [])
    sent_at = checklist.outdated[progress.first_outdated(checklist)].at
    heading = f"Changed {progress.since_when(checklist)}, {desk.clock.stamp(sent_at)}"
    return Section(heading, bullets(changes, alert=True))


def requests_made(desk: Desk, roster: Roster, region: str) -> list[str]:
    return [
        f"{request.title}, {request.team}: {describe_request(desk, roster, request)}"
        for request in requests_for(desk, roster.day, region)
    ]


def exceptions_made(roster: Roster, team: Imt) -> Iterator[str]:
    """Name those who are rostered against a limit or their availability. Those with one reason share a sentence."""
    names: dict[tuple[str, str], list[str]] = {}
    for seat in roster.seats_in(team):
        if (person := roster.person(seat)) and (exceptions := exceptions_in_force(roster, seat)):
            reason = roster.seatings[seat.id].reason
            names.setdefault((describe_excused(exceptions), reason), []).append(person.name)
    for (despite, reason), people in names.items():
        one, many = ("was", "were") if team.until <= roster.diary.clock.now() else ("is", "are")
        yield f"{listed(people)} {one if len(people) == 1 else many} rostered {despite}. The reason: {reason}"
