"""A region's documents: its return, the shortfall notice, team sheets and the call list."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from models.calls.listing import callees_on
from models.calls.sheet import news_sections
from models.common.words import count, listed
from models.contacts.directory import Role, contacts_section, with_phone
from models.desk import Desk
from models.documents.document import Document, Fields, Headline, Section, Table, bullets
from models.errors import InputError
from models.readiness import advice
from models.readiness.baseline import name_teams
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.doctrine import STATE
from models.readiness.doubted_ratings import doubted_ratings
from models.readiness.outlook import Outlook, load_outlook
from models.readiness.warnings import unrated
from models.returns import blocks, progress
from models.returns.blocks import readiness_document
from models.returns.facts import staffing_is_unknown
from models.returns.shortfalls import earlier_shortfalls, shortfalls
from models.roster.call_source import ROSTER_CALLS, describe_never_stood_down
from models.roster.candidates import Candidate, candidates, closest, why_empty
from models.roster.cover import uncovered_around
from models.roster.doubts import count_confirmed, names_to_check_again
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat
from models.roster.shortfall import shortfall_of
from models.roster.staffing import vacant_after_fill
from models.roster.turns import vacant_from
from models.week.on_the_wall import team_sheet_contacts

_REASONS_SHOWN = 4
_COMMAND: tuple[Role, ...] = ("regional-controller", "state-controller", "agency-commander")


def _headline(desk: Desk, roster: Roster, decision: ReadinessDecision) -> Headline:
    region = decision.region
    teams = [team for team in roster.teams_of(region) if not team.ended_at]
    pairs = [
        ("Teams", count(len(teams), "IMT") if teams else "No IMT"),
        ("Shortfall", str(shortfall_of(roster, region))),
    ]
    if staffing_is_unknown(desk, roster, region):
        pairs[1] = ("Shortfall", "Not reported")
    elif any(earlier_shortfalls(roster, region)):
        now = shortfall_of(roster, region)
        pairs[1] = (
            "Shortfall",
            f"{now}. Roles were empty earlier too: see below"
            if now
            else "Roles were empty earlier: see below",
        )
    if region == STATE:
        return Headline(pairs)
    level = ("Readiness level", f"Level {decision.level}, {decision.hazard}")
    return Headline([level, *pairs], level=decision.level)


def _facts(
    desk: Desk, outlook: Outlook, roster: Roster, decision: ReadinessDecision
) -> Iterator[tuple[str, str]]:
    region = decision.region
    if region != STATE:
        yield "Forecast", advice.headline(outlook.assessments[region])
        if banned := advice.total_fire_bans(outlook.assessments[region]):
            yield "Total fire ban", listed(banned, most=len(banned))
    baseline = name_teams(outlook.baseline(region, decision.level, decision.hazard))
    variation = blocks.variation_now(outlook, decision)
    if blocks.describe_rise(outlook, region):
        baseline += f", for level {decision.level} as decided"
        if called_for := outlook.baseline(region):
            baseline += f". The forecast now calls for {name_teams(called_for)}"
        variation = f"{variation or 'None when decided'}. The forecast has risen since, so decide again"
    elif region != STATE and outlook.changed(region):
        baseline += f", for level {decision.level} as decided"
        baseline += f". The forecast now calls for {name_teams(outlook.baseline(region)) or 'no IMT'}"
        variation = f"{variation or 'None when decided'}. The forecast has changed since, so review it"
    yield "Baseline", baseline
    yield "Decided by", with_phone(desk, decision.controller)
    if decision.confirmed_at:
        yield (
            "Confirmed with state",
            f"With {decision.confirmed_with}, {desk.clock.stamp(decision.confirmed_at)}",
        )
    elif before := progress.earlier_confirmation(desk, decision):
        yield (
            "Confirmed with state",
            f"Not since it changed. It was last confirmed {desk.clock.stamp(before)}",
        )
    else:
        yield "Confirmed with state", "Not yet"
    yield "Variation", variation or "None"
    for priority in roster.priorities:
        if priority.region in (region, STATE):
            yield "Priority areas", str(priority)
    seats = roster.seats(region)
    is_deactivated = not seats and any(team.ended_at for team in roster.teams_of(region))
    yield "Roles", "None now, after deactivation" if is_deactivated else str(roster.tally(seats))
    if seats:
        confirmed = f"{count_confirmed(desk, roster, seats)} of the {roster.tally(seats).filled} rostered"
        if unable := sum(bool(roster.problems(seat)) for seat in seats):
            confirmed += f". {count(unable, 'more is', 'more are')} named below, but cannot fill their role"
        if doubtful := names_to_check_again(desk, roster, region):
            confirmed += f". To be rung again, after a drop-out from an earlier shift: {listed(doubtful)}"
        yield "People confirmed", confirmed


def _wrong_about_standing_down(desk: Desk, day: date, region: str) -> Iterator[str]:
    """Name, team by team, those who think that they are on and are not, and those who think the opposite."""
    names: dict[str, list[str]] = {}
    for each in callees_on(desk, ROSTER_CALLS, day):
        if each.is_in(region) and (each.kind == "stand-down" or each.is_recalled):
            told = each.concerns[0]
            news = "needed after all in" if each.is_recalled else "stood down from"
            names.setdefault(f"{news} {told.team} at {told.place}", []).append(each.person.name)
    for news, people in names.items():
        who = count(len(people), "person has", "people have")
        yield f"{who} yet to be told that they are {news}: {listed(people, most=3)}"


def _doubts(desk: Desk, outlook: Outlook, region: str) -> Iterator[str]:
    yield from blocks.forecast_doubts(outlook, region)
    if region != STATE:
        if age := advice.describe_age(outlook.assessments[region], desk.clock, desk.site.stale_hours):
            yield f"The forecast is {age}"
        yield from (f"Not yet rated: {warning.title}" for warning in unrated(desk, region))
        yield from map(str, doubted_ratings(desk, region))
    yield from blocks.centres_out(desk, outlook, region)
    yield from _wrong_about_standing_down(desk, outlook.day, region)
    if unaware := describe_never_stood_down(desk, outlook.day, region):
        yield unaware
    for gap in uncovered_around(desk, outlook.day, region, outlook.teams(region)):
        yield gap.describe(desk.clock)


def _reasons(desk: Desk, outlook: Outlook, region: str) -> Iterator[str]:
    if region != STATE:
        for reason in outlook.assessments[region].reasons[:_REASONS_SHOWN]:
            yield f"Level {reason.indicator.span}: {reason.text} ({reason.source})"
    for observation, _ in outlook.observed(region):
        yield f"Observed {observation.describe(outlook.doctrine, outlook.figures, desk.clock)}"


def regional_return(desk: Desk, day: date, region: str) -> Document:
    """It is a draft until the decision is confirmed with the State Response Controller."""
    outlook = load_outlook(desk, day)
    decision = outlook.decisions.get(region)
    if not decision:
        raise InputError(
            f"Nothing is decided for {region} on {desk.clock.day(day)}", "Record the decision first."
        )
    roster = load_roster(desk, day)
    clauses = outlook.doctrine.rules.clauses
    teams = roster.teams_of(region)
    facts = Fields(list(_facts(desk, outlook, roster, decision)))
    remarks = blocks.said_once(
        (team.name, text) for team in teams for text in blocks.team_remarks(desk, roster, team)
    )
    lacking = bullets(list(shortfalls(roster, region)), alert=True)
    lacking += bullets(blocks.requests_made(desk, roster, region))
    steps = progress.return_steps(desk, decision)
    doubts = list(_doubts(desk, outlook, region))
    if changes := progress.changes_since_sent(steps):
        since = progress.since_when(steps)
        doubts.insert(0, f"{count(len(changes), 'change')} {since}, listed after the shortfalls")
    sections = [
        Section("", [_headline(desk, roster, decision), *bullets(doubts, alert=True)]),
        Section("Decision", [facts]),
        Section("Why", bullets(list(_reasons(desk, outlook, region)))),
        Section("Teams", [blocks.teams_table(desk, roster, teams), *bullets(remarks)]),
        Section(f"Shortfalls ({clauses.shortfall})", lacking or ["None."]),
        blocks.changes_section(desk, steps),
        Section(
            f"Changes and reports ({clauses.changed_forecast})",
            bullets(blocks.dated_notes(desk, day, region)),
        ),
        Section("Recording and notifying", [steps.block(desk.clock)]),
        *contacts_section(desk, _COMMAND, region, (team.icc for team in teams)),
    ]
    if teams:
        sections.append(blocks.people_section(desk, roster, teams))
    return readiness_document(
        desk, roster, "Readiness return", region, sections, draft=not decision.confirmed_at
    )


def _role_needed(seat: Seat) -> str:
    return f"{seat.title} L{seat.least_level}" if seat.least_level else seat.title


def _obstacle(candidate: Candidate) -> str:
    """What keeps someone from a role, and how many others are in the same case."""
    case = (candidate.status, bool(candidate.leaves))
    every = candidates(candidate.roster, candidate.seat)
    alike = sum((each.status, bool(each.leaves)) == case for each in every) - 1
    if candidate.status == "free":
        free = f"Not picked yet: {count(alike + 1, 'person is', 'people are')} free"
        time = candidate.roster.diary.clock.time
        return (
            f"{free}. This one cannot be there until {time(candidate.arrives)}" if candidate.arrives else free
        )
    return f"{candidate.why} ({count(alike, 'other')} like this)" if alike > 0 else candidate.why


def _why_vacant(roster: Roster, seat: Seat) -> str:
    start = vacant_from(roster, seat)
    why = why_empty(roster, seat)
    return f"Nobody from {roster.diary.clock.time(start)}. {why}" if start else why


def shortfall_notice(desk: Desk, day: date, region: str) -> Document:
    roster = load_roster(desk, day)
    shortfall = shortfall_of(roster, region)
    gaps = shortfall.vacant
    if not shortfall:
        if any(earlier_shortfalls(roster, region)):
            raise InputError(
                f"{region} has no shortfall still to come on {desk.clock.day(day)}",
                "Its return gives the roles that were empty earlier.",
            )
        raise InputError(f"{region} has no shortfall on {desk.clock.day(day)}")
    doctrine = roster.pool.doctrine
    clause = doctrine.cite(doctrine.rules.clauses.shortfall)
    left = len(vacant_after_fill(desk, day, region)) if gaps else 0
    verb = "has yet to fill" if left < len(gaps) else "cannot fill"
    lacks = [f"{verb} {count(len(gaps), 'required role')}"] if gaps else []
    if shortfall.in_part:
        lacks.append(f"has nobody in {count(len(shortfall.in_part), 'required role')} for part of the shift")
    opening = f"To the State Response Controller: {region} {', and '.join(lacks)} ({clause})."
    if left < len(gaps):
        opening += f" A fill from its own people, which may move some, would leave {left or 'none'} vacant."
    rows = [[seat.team.name, _role_needed(seat), _why_vacant(roster, seat)] for seat in gaps]
    rows += [
        [seat.team.name, _role_needed(seat), f"Nobody {hours}"] for seat, hours in shortfall.in_part.items()
    ]
    sections = [Section("Shortfall", [opening, Table(["Team", "Role", "Why"], rows)])]
    sections.append(Section("Earlier in the shift", bullets(list(earlier_shortfalls(roster, region)))))
    others = [
        [seat.name, candidate.person.name, _obstacle(candidate), candidate.remedy]
        for seat in (*gaps, *shortfall.in_part)
        for candidate in closest(roster, seat, most=2)
    ]
    if others:
        sections.append(
            Section(
                "Others who could fill them",
                [Table(["Role", "Person", "Why not rostered", "What is needed"], others)],
            )
        )
    sections.append(Section("Already requested", bullets(blocks.requests_made(desk, roster, region))))
    sections.append(Section("Teams", [blocks.teams_table(desk, roster, roster.teams_of(region))]))
    sections += contacts_section(desk, _COMMAND, region)
    return readiness_document(desk, roster, "Shortfall notice", region, sections)


def team_sheet(desk: Desk, roster: Roster, team: Imt) -> Document:
    """One team on one page. For a Mobile team it is also the contact list for the Incident Controller (5.6)."""
    clock = desk.clock
    if team.posture == "mobile":
        title = "Mobile IMT contact list"
        where = [("Gathers at", team.icc), ("Deployment footprint", team.footprint)]
    else:
        title = "Team sheet"
        where = [("ICC", team.icc), ("Footprint", team.footprint)]
    facts = [
        ("Team", str(team.kind)),
        *where,
        ("Hours", f"{clock.stamp(team.start)} to {clock.stamp(team.finish)}"),
    ]
    if team.called_at:
        facts.append(("Called in", clock.stamp(team.called_at)))
    sections = [Section("", [Fields(facts), *bullets(list(blocks.team_remarks(desk, roster, team)))])]
    if roster.seats_in(team):
        sections.append(Section("People", [blocks.seats_table(desk, roster, [team])]))
    sections += team_sheet_contacts(desk, team)
    return replace(readiness_document(desk, roster, title, team.title(clock), sections), pages=1)


def call_list(desk: Desk, roster: Roster, region: str) -> Document:
    teams = [team for team in roster.teams_of(region) if not team.ended_at]
    callees = [each for each in callees_on(desk, ROSTER_CALLS, roster.day) if each.is_in(region)]
    sections = [
        *news_sections(desk.clock, callees),
        blocks.people_section(desk, roster, teams) if teams else Section("People", ["No team is active."]),
    ]
    return readiness_document(desk, roster, "Call list", region, sections)
