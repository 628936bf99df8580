"""The state summary (7.4): every region's level, teams and shortfall for a day."""

from collections.abc import Iterator, Sequence
from datetime import date

from models.common.words import count, listed
from models.contacts.directory import contacts_section
from models.desk import Desk
from models.documents.document import Block, Document, Fields, Headline, Section, Table, bullets
from models.readiness.baseline import name_teams
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.doctrine import STATE, TeamKind
from models.readiness.outlook import Outlook, load_outlook
from models.readiness.state_map import map_sketch, mapped_level
from models.readiness.warnings import unrated
from models.returns import blocks, progress
from models.returns.facts import NOT_REPORTED, describe_controller, staffing_is_unknown
from models.returns.shortfalls import shortfalls
from models.roster.doubts import count_confirmed
from models.roster.empty_hours import part_shift_gaps
from models.roster.roster import Roster, load_roster
from models.roster.tally import Tally

_HEADINGS = ["Region", "Forecast", "Decided", "Teams", "Roles", "Short", "Steps done"]


def _forecast(outlook: Outlook, region: str) -> str:
    if region == STATE:
        return outlook.state_mobile_range
    found = outlook.assessments[region]
    return f"{found.level_word}?" if found.missing else found.level_word


def _level(region: str, level: int, hazard: str) -> str:
    return "Mobile" if region == STATE else f"{level} {hazard}"


def _steps_done(desk: Desk, decision: ReadinessDecision) -> str:
    checklist = progress.return_steps(desk, decision)
    done = [key.upper() if checklist.steps[key].tell else key for key in checklist.ticks]
    if decision.confirmed_at:
        done.insert(0, "confirmed")
    return ", ".join(done)


def _region_row(desk: Desk, outlook: Outlook, roster: Roster, region: str) -> list[str]:
    start = [region, _forecast(outlook, region)]
    in_part = ""
    if report := outlook.reports.get(region):
        level = _level(region, report.level, report.hazard)
        teams = len(report.teams)
        tally = Tally(report.seats, report.filled, report.short)
        done = f"{report.how}, {desk.clock.stamp(report.at)}"
    elif decision := outlook.decisions.get(region):
        level = _level(region, decision.level, decision.hazard)
        teams = sum(not team.ended_at for team in roster.teams_of(region))
        tally = roster.tally(roster.seats(region))
        done = _steps_done(desk, decision)
        if gaps := part_shift_gaps(roster, region):
            in_part = f", and {len(gaps)} in part"
        if staffing_is_unknown(desk, roster, region):
            return [*start, level, str(teams), NOT_REPORTED, "", done]
    else:
        return [*start, "not decided", "", "", "", ""]
    return [*start, level, str(teams), f"{tally.filled} of {tally.seats}", f"{tally.short}{in_part}", done]


def _doubts(desk: Desk, outlook: Outlook) -> Iterator[str]:
    yield from blocks.said_once(
        (region, text)
        for region in (*outlook.doctrine.regions, STATE)
        for text in (*blocks.forecast_doubts(outlook, region), *blocks.centres_out(desk, outlook, region))
    )
    awaiting = [each.region for each in outlook.decisions.values() if not each.confirmed_at]
    if awaiting := [region for region in awaiting if region not in outlook.reports]:
        yield f"Awaiting the State Response Controller: {listed(sorted(awaiting))}"
    for warning in unrated(desk):
        yield f"Not yet rated: {warning.heading}"
    if disputed := desk.store.disputed():
        yield f"Sites disagree about {count(len(disputed), 'record')}: see the conflicts, under Exchange"


def _total(outlook: Outlook, roster: Roster, unknown: Sequence[str]) -> Tally:
    left_out = {*outlook.reports, *unknown}
    own = roster.tally([seat for seat in roster.seats() if seat.team.region not in left_out])
    reports = outlook.reports.values()
    return Tally(
        seats=own.seats + sum(report.seats for report in reports),
        filled=own.filled + sum(report.filled for report in reports),
        short=own.short + sum(report.short for report in reports),
    )


def _variations(outlook: Outlook) -> Iterator[str]:
    for region in (*outlook.doctrine.regions, STATE):
        decision = outlook.decisions.get(region)
        if (
            decision
            and region not in outlook.reports
            and (variation := blocks.variation_now(outlook, decision))
        ):
            yield f"{region}: {variation}"


def _shortfalls(outlook: Outlook, roster: Roster, unknown: Sequence[str]) -> Iterator[str]:
    for region in (*outlook.doctrine.regions, STATE):
        if region in unknown:
            yield f"{region}: {NOT_REPORTED}"
        elif region not in outlook.reports:
            yield from shortfalls(roster, region)
    for report in outlook.reports.values():
        if report.short:
            yield f"{report.region}: {count(report.short, 'required role')}, {report.how}"


def _kind_words(kind: TeamKind) -> str:
    """A team's kind without brackets, so that it wraps between words in a narrow column."""
    return str(kind).replace("(", "").replace(")", "")


def _team_row(desk: Desk, roster: Roster, team: Imt, is_unknown: bool) -> list[str]:
    controller = describe_controller(desk, roster, team) or "VACANT"
    seats = blocks.seats_filled(roster, team)
    if team.ended_at or not roster.seats_in(team):
        controller = "-"
    elif is_unknown:
        controller = "not reported"
        seats = "-"
    return [
        team.title(desk.clock),
        _kind_words(team.kind),
        team.icc,
        controller,
        team.hours_worked(desk.clock),
        seats,
    ]


def _teams(desk: Desk, outlook: Outlook, roster: Roster, unknown: Sequence[str]) -> list[Block]:
    """Every team, with its ICC and its controller. A written message gives only a region's kinds of team."""
    rows = []
    by_message = []
    for region in (*outlook.doctrine.regions, STATE):
        report = outlook.reports.get(region)
        if not report:
            rows += [_team_row(desk, roster, team, region in unknown) for team in roster.teams_of(region)]
        elif not report.details:
            by_message.append(f"{region}, {report.how}: {name_teams(report.kinds)}")
        else:
            for number, (kind, details) in enumerate(zip(report.kinds, report.details, strict=False), 1):
                icc, controller = (text or "not reported" for text in details)
                rows.append([f"{region} {number}", _kind_words(kind), icc, controller, report.how, "-"])
    if not rows:
        return bullets(by_message) or ["No IMT."]
    return [Table(["Team", "Kind", "ICC", "Controller", "Hours", "Roles"], rows), *bullets(by_message)]


def _headline(outlook: Outlook, total: Tally, in_part: int, is_whole: bool) -> Headline:
    """The highest level and where it is. `is_whole` says that every region's staffing is counted."""
    shown = {region: mapped_level(outlook, region) for region in outlook.doctrine.regions}
    top = max(level for level, _ in shown.values())
    highest = {region: label.rstrip("!") for region, (level, label) in shown.items() if level == top}
    shortfall = count(total.short, "role") if total.short else "None"
    if in_part and total.short:
        shortfall += f", and {in_part} in part"
    elif in_part:
        shortfall = f"{count(in_part, 'role')} empty for part of the shift"
    if not is_whole:
        shortfall += " so far"
    if not top:
        return Headline([("Highest level", "No forecast"), ("Shortfall", shortfall)])
    level = top if str(top) in highest.values() else min(highest.values())
    pairs = [
        ("Highest level", f"Level {level}"),
        ("At that level", count(len(highest), "region")),
        ("Shortfall", shortfall),
    ]
    return Headline(pairs, level=top)


def state_summary(desk: Desk, day: date) -> Document:
    """It is a draft while any region that needs teams has neither decided nor reported."""
    outlook = load_outlook(desk, day)
    roster = load_roster(desk, day)
    rules = outlook.doctrine.rules
    regions = (*outlook.doctrine.regions, STATE)
    table = Table(_HEADINGS, [_region_row(desk, outlook, roster, region) for region in regions])
    unknown = [
        region
        for region in regions
        if region not in outlook.reports and staffing_is_unknown(desk, roster, region)
    ]
    tally = _total(outlook, roster, unknown)
    total = str(tally)
    if unknown:
        total += f", not counting {listed(unknown)} ({NOT_REPORTED})"
    seats = [seat for seat in roster.seats() if seat.team.region not in outlook.reports]
    steps = progress.summary_steps(desk, outlook)
    facts = [
        ("Roles", total),
        (
            "People confirmed",
            f"{count_confirmed(desk, roster, seats)} of the {roster.tally(seats).filled} whose names are here",
        ),
        (f"Mobile IMTs ({rules.state_mobile.clause})", outlook.state_mobile_range),
        *((f"Priority, {each.region}", str(each)) for each in roster.priorities),
    ]
    doubts = bullets(list(_doubts(desk, outlook)), alert=True)
    variations = bullets(list(_variations(outlook)))
    shortfalls = bullets(list(_shortfalls(outlook, roster, unknown)), alert=True)
    notes = [
        f"{region}, {text}" for region in outlook.decisions for text in blocks.dated_notes(desk, day, region)
    ]
    heard_from = {*outlook.decisions, *outlook.reports}
    is_draft = any(outlook.baseline(region) for region in regions if region not in heard_from)
    in_part = sum(seat.team.region not in outlook.reports for seat in part_shift_gaps(roster))
    sections = [
        Section("", [_headline(outlook, tally, in_part, is_whole=not unknown and not is_draft)]),
        blocks.changes_section(desk, steps),
        Section("", [Fields(facts)], sketch=map_sketch(desk, outlook)),
        Section("Regions", [table, *doubts]),
        Section(f"Variations ({rules.clauses.variation})", variations or ["None."]),
        Section(f"Shortfalls ({rules.clauses.shortfall})", shortfalls or ["None."]),
        Section("Changes and reports", bullets(notes)),
        Section("Teams", _teams(desk, outlook, roster, unknown)),
        Section("Notifying", [steps.block(desk.clock)]),
        *contacts_section(desk, ["regional-controller", "state-controller"]),
    ]
    return blocks.readiness_document(
        desk, roster, "State readiness summary", "All regions", sections, is_draft
    )
