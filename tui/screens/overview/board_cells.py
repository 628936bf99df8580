"""The cells of the board: a region's level for a day, and its rostered and confirmed counts, and its next step."""

from textual.content import Content

from models.common.words import count
from models.desk import Desk
from models.overview.board import Day
from models.readiness import advice
from models.readiness.baseline import seats_in
from models.readiness.doctrine import STATE
from models.readiness.levels import FIRST_WITH_TEAMS, Span
from models.readiness.outlook import Outlook, in_dispute
from models.readiness.reports import meaning
from models.readiness.warnings import unrated_on
from models.returns.facts import NOT_REPORTED, staffing_is_unknown
from models.roster.calls import awaited, describe_awaited
from models.roster.doubts import controller_to_ring, count_confirmed, has_unconfirmed_controller
from models.roster.shortfall import shortfall_of
from tui import styles
from tui.widgets.grid import Column

_REGION_WIDTH = 17
_FIXED_WIDTH = _REGION_WIDTH + 21
"""The regions' names, the two counts, the cursor's mark and the spaces between."""
_WIDEST_GAP = 2


def _badge(level: Span | int | None, hidden: bool = False) -> Content:
    """A level's badge, without the margins that it has on other screens."""
    badge = styles.level_badge(level, hidden)
    return badge if level is None else badge[1:-1]


def _decision_mark(desk: Desk, outlook: Outlook, region: str) -> styles.Words:
    decision = outlook.decisions.get(region)
    is_decision_disputed = bool(decision and in_dispute(desk, [decision]))
    if is_decision_disputed or in_dispute(desk, outlook.teams(region)):
        return styles.bad("≠")
    if outlook.changed(region):
        return styles.bad("!")
    return styles.good("✓") if decision else ""


def _mark(desk: Desk, outlook: Outlook, region: str) -> styles.Words:
    """What is settled or in doubt about a region's level. One doubt about the forecast is enough for a cell."""
    assessment = outlook.assessments[region]
    is_stale = advice.any_stale(assessment, desk.clock, desk.site.stale_hours)
    age = styles.warn("~") if is_stale else ""
    if unrated_on(desk, outlook.day, region) and not outlook.changed(region):
        return styles.joined(styles.bad("▲"), age)
    doubt = styles.warn("?") if assessment.missing else age
    return styles.joined(_decision_mark(desk, outlook, region), doubt)


def _state_cell(desk: Desk, outlook: Outlook) -> Content:
    """The cell for the State Mobile IMTs, which shows a number of teams in place of a level."""
    mark = _decision_mark(desk, outlook, STATE)
    if report := outlook.reports.get(STATE):
        return styles.joined(f"{len(report.teams):^3} ", styles.good("»"))
    if STATE in outlook.decisions:
        return styles.joined(f"{len(outlook.teams(STATE)):^3} ", mark)
    if outlook.levels():
        return styles.joined(f"{outlook.state_mobile_range:^3} ", mark)
    return styles.joined(styles.quiet(" - "), mark)


def level_cell(desk: Desk, outlook: Outlook, region: str) -> Content:
    """A region's level, hazard and mark. The hazard is shown if the level is decided or may call for teams."""
    if region == STATE:
        return _state_cell(desk, outlook)
    assessment = outlook.assessments[region]
    mark = _mark(desk, outlook, region)
    hazard_key = ""
    if report := outlook.reports.get(region):
        badge = _badge(report.level)
        mark = styles.good("»")
        hazard_key = report.hazard
    elif decision := outlook.decisions.get(region):
        badge = _badge(decision.level, assessment.hidden)
        hazard_key = decision.hazard
    else:
        badge = _badge(assessment.span, assessment.hidden)
        if assessment.span and assessment.span.high >= FIRST_WITH_TEAMS:
            hazard_key = assessment.hazard or ""
    hazard = outlook.doctrine.hazards.get(hazard_key)
    name = hazard.short if hazard else ""
    if name and not badge.plain.endswith(" "):
        name = f" {name}"
    return styles.joined(badge, name, styles.joined(" ", mark) if str(mark).strip() else "")


def _rostered(filled: int, seats: int, short: int) -> Content:
    style = styles.bad if short else styles.good
    return style(f"{filled}/{seats}")


def staffing_cells(day: Day, region: str, room: int = 0) -> list[Content]:
    """How many roles are rostered, and how many of those people have confirmed.

    One cell alone spans both columns, which together are `room` wide.
    """
    outlook = day.outlook
    roster = day.roster
    if report := outlook.reports.get(region):
        if not report.seats:
            return [styles.quiet("no IMT")]
        return [_rostered(report.filled, report.seats, report.short), styles.quiet("not known")]
    if staffing_is_unknown(day.desk, roster, region):
        return [styles.warn(NOT_REPORTED.removeprefix("staffing "))]
    if seats := roster.seats(region):
        tally = roster.tally(seats)
        if lost := [seat for seat in seats if seat.team.lost]:
            return [styles.bad(f"{tally.filled - roster.tally(lost).filled}, {len(lost)} lost")]
        confirmed = count_confirmed(day.desk, roster, seats)
        style = styles.good if confirmed == tally.filled > 0 else styles.warn
        return [_rostered(tally.filled, tally.seats, tally.short), style(f"{confirmed}/{tally.filled}")]
    if region in outlook.decisions:
        return [styles.quiet("no IMT")]
    if needed := seats_in(outlook.doctrine, outlook.baseline(region)):
        in_full = f"Not decided ({needed} roles)"
        return [styles.warn(in_full if len(in_full) <= room else "Not decided")]
    return [styles.quiet("-")]


def board_columns(day_titles: list[str], rows: list[list[Content]], width: int) -> list[Column]:
    """Each day is as wide as its cells, so that a mark is never cut off. The regions' names give way first."""
    days = [
        max(len(title), *(cell.cell_length for cell in cells))
        for title, cells in zip(day_titles, zip(*rows, strict=True), strict=True)
    ]
    spare = width - _FIXED_WIDTH - sum(days) - len(days)
    gap = max(0, min(_WIDEST_GAP, spare // len(days)))
    return [
        Column("Region", _REGION_WIDTH + min(0, spare)),
        *(Column(title, wide + gap) for title, wide in zip(day_titles, days, strict=True)),
        Column("Rostered", 8),
        Column("Confirmed", 9 + max(0, spare - gap * len(days))),
    ]


def region_advice(day: Day, region: str) -> str:
    """The next thing to do for a region's day."""
    outlook = day.outlook
    if outlook.hidden:
        return "The levels are hidden until you judge one. Enter shows the figures."
    if not outlook.levels():
        return "There is no forecast for this day. g gets it, i imports a file, F3 types it."
    where = f"{region}, {day.desk.clock.day(outlook.day)}"
    if report := outlook.reports.get(region):
        return f"{report.how.capitalize()}, {day.desk.clock.stamp(report.at)}. {meaning(day.desk, report)}."
    if disputed := in_dispute(day.desk, outlook.teams(region)):
        return f"{where}: sites disagree about {disputed[0].name}. Settle it from the due list."
    if changed := outlook.changed(region):
        return f"{where}: it is {changed}. Enter to review."
    if warnings := unrated_on(day.desk, outlook.day, region):
        return (
            f"{where}: Enter opens it. w rates {count(len(warnings), 'weather warning')}, not in the level."
        )
    if region not in outlook.decisions:
        return f"{where}: not decided. Enter shows why, and records the decision."
    if staffing_is_unknown(day.desk, day.roster, region):
        return f"{where}: nobody is rostered here. F5 fills it; s takes a phoned report."
    seats = day.roster.seats(region)
    tally = day.roster.tally(seats)
    if seats and all(seat.team.until <= day.desk.clock.now() for seat in seats):
        return f"{where}: its shifts have finished. s opens the return."
    if tally.short:
        return f"{where}: {tally}. F5 opens the roster."
    if empty_hours := shortfall_of(day.roster, region).empty_hours:
        return f"{empty_hours[0]}. F5 opens the roster."
    teams = (team for team in day.roster.teams_of(region) if team.until > day.desk.clock.now())
    unsure = [team for team in teams if has_unconfirmed_controller(day.desk, day.roster, team)]
    confirmed = count_confirmed(day.desk, day.roster, seats)
    if unsure and confirmed:
        name = controller_to_ring(day.roster, unsure[0])
        return f"{unsure[0].name}'s controller {name} has not confirmed. F5, then c, rings them."
    if waiting := tally.filled - confirmed:
        return f"{where}: {waiting} of {tally.filled} have not confirmed. F5, then c, rings them."
    for team in day.roster.teams_of(region):
        if team.called_at and team.until > day.desk.clock.now() and awaited(day.roster, team):
            return f"{team.name} is called in: {describe_awaited(day.roster, team, 'yet to arrive')}."
    if outlook.decisions[region].confirmed_at:
        return f"{where}: decided."
    return f"{where}: ring the State Response Controller. F4, then c, records it."
