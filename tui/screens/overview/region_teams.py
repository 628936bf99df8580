"""One region's day on the board: its level and fire ban, and each team's ICC, controller and confirmations."""

from datetime import timedelta

from models.overview.board import Day
from models.people.person import Person
from models.readiness.advice import total_fire_bans
from models.readiness.baseline import name_teams
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.readiness.outlook import in_dispute, load_outlook
from models.readiness.reports import meaning
from models.readiness.state_map import mapped_level
from models.returns.facts import staffing_is_unknown
from models.roster.acting import acting_now
from models.roster.doubts import count_confirmed, has_unconfirmed_controller
from models.roster.empty_hours import gaps_to_come
from models.roster.turns import holder_of
from tui import styles
from tui.widgets.grid import Column, Line

_CONTROLLER_WIDTH = 18
TEAM_COLUMNS = [
    Column("Team", 27, 2),
    Column("ICC", 12, 1),
    Column("Controller", _CONTROLLER_WIDTH, 1),
    Column("Rostered", 8),
    Column("Confirmed", 9),
]
_HEADLINE_WIDTH = 78


def region_headline(day: Day, region: str) -> styles.Words:
    outlook = day.outlook
    title = "State Mobile IMTs" if region == STATE else region
    parts: list[styles.Words] = [styles.strong(f"{title}, {day.desk.clock.day(outlook.day)}")]
    if region == STATE or outlook.hidden:
        return parts[0]
    level, label = mapped_level(outlook, region)
    settled = outlook.reports.get(region) or outlook.decisions.get(region)
    if level:
        hazard = settled.hazard if settled else outlook.assessments[region].hazard
        parts.append(
            styles.in_level_colour(f"LEVEL {label.rstrip('!')} {hazard or ''}".upper().strip(), level)
        )
    else:
        parts.append(styles.warn("No forecast"))
    banned = total_fire_bans(outlook.assessments[region])
    if outlook.changed(region):
        span = outlook.assessments[region].span
        has_risen = span and settled and span.high > settled.level
        briefly, in_full = (
            (f"Risen to {span}", f"Risen to {span}: review")
            if has_risen
            else ("Review", "Review the decision")
        )
        parts.append(styles.bad(briefly if banned else in_full))
    if banned:
        ban = f"Total fire ban in {banned[0] if len(banned) == 1 else f'{len(banned)} districts'}"
        room = _HEADLINE_WIDTH - len(str(styles.joined(*parts, "", between="  "))) - 2
        parts.append(
            styles.bad(next((each for each in (ban, "Total fire ban") if len(each) <= room), "Fire ban"))
        )
    return styles.joined(*parts, between="  ")


def _with_name(pattern: str, person: Person) -> str:
    """Put a person's name in a controller's cell, with an initial or the last name alone where it would be cut."""
    *given, last = person.name.split()
    names = (person.name, f"{given[0][0]} {last}" if given else last)
    fitting = (text for text in map(pattern.format, names) if len(text) <= _CONTROLLER_WIDTH)
    return next(fitting, pattern.format(last))


def _controller_cell(day: Day, team: Imt) -> styles.Words:
    roster = day.roster
    for seat in roster.seats_in(team):
        if not seat.least_level or not (person := holder_of(roster, seat)):
            continue
        for gap in gaps_to_come(roster, seat):
            if gap.start <= max(day.desk.clock.now(), team.on_duty_from):
                if gap.is_untold and gap.awaited:
                    return styles.bad(_with_name("Ring {} now", gap.awaited.person))
                return styles.bad(f"None until {day.desk.clock.time(gap.end)}")
        if acting_now(roster, seat):
            return styles.warn(_with_name("{}, acting", person))
        if until := roster.takes_over_at(seat) if roster.handover(seat) else roster.leaves_early(seat):
            return styles.warn(_with_name(f"{{}} until {day.desk.clock.time(until)}", person))
        is_in_doubt = has_unconfirmed_controller(day.desk, roster, team)
        return styles.warn(person.name) if is_in_doubt else person.name
    for seat in roster.seats_in(team):
        if seat.least_level and (barred := roster.person(seat)) and "declined" not in roster.problems(seat):
            if left := roster.left_early_at(seat):
                return styles.bad(f"None since {day.desk.clock.time(left)}")
            return styles.bad(_with_name("VACANT, was {}", barred))
    return styles.bad("VACANT")


def _team_cells(day: Day, team: Imt) -> list[styles.Words]:
    roster = day.roster
    kind = "Core+Full" if team.composition == "core-to-full" else team.composition.title()
    number = team.name.rsplit(" ", 1)[-1]
    posture, since = ("called in", team.called_at) if team.called_at else (team.posture.title(), team.start)
    if team.next_shift and team.posture == "positioned" and not team.called_at:
        posture = f"{team.shift_word(day.desk.clock)} shift"
    if not team.ended_at and team.finish <= day.desk.clock.now():
        posture, since = "finished", team.finish
    start: list[styles.Words] = [
        f"{number}. {kind}, {posture} {day.desk.clock.time(since)}",
        team.icc,
    ]
    seats = roster.seats_in(team)
    if in_dispute(day.desk, [team]):
        return [*start, styles.bad("≠ Sites disagree about this team")]
    if team.ended_at:
        return [*start, styles.quiet("Deactivated")]
    if team.lost:
        return [*start, styles.bad(f"Lost to {team.taken_by}")]
    if not seats:
        return [*start, f"The active IMT at {team.active_at}"]
    if staffing_is_unknown(day.desk, roster, team.region):
        return [*start, styles.warn("Staffing is not reported")]
    tally = roster.tally(seats)
    confirmed = count_confirmed(day.desk, roster, seats)
    return [
        *start,
        _controller_cell(day, team),
        (styles.bad if tally.short else styles.good)(f"{tally.filled}/{tally.seats}"),
        (styles.good if confirmed == tally.filled > 0 else styles.warn)(f"{confirmed}/{tally.filled}"),
    ]


def _still_on_from_last_night(day: Day, region: str) -> list[Line]:
    desk = day.desk
    if day.outlook.day != desk.clock.today():
        return []
    yesterday = day.outlook.day - timedelta(1)
    teams = desk.store.find(Imt, day=yesterday, region=region)
    if not (still_on := [team for team in teams if team.until > desk.clock.now()]):
        return []
    last_night = Day(desk, load_outlook(desk, yesterday))
    return [
        Line(
            team.id,
            [f"Last night's, until {desk.clock.time(team.until)}", *_team_cells(last_night, team)[1:]],
        )
        for team in still_on
    ]


def team_lines(day: Day, region: str) -> list[Line]:
    """A line for each team, or one that says why there is none. A night shift that is still on comes first."""
    return [*_still_on_from_last_night(day, region), *_lines_of_day(day, region)]


def _lines_of_day(day: Day, region: str) -> list[Line]:
    outlook = day.outlook
    if report := outlook.reports.get(region):
        return [Line(None, [f"{report.how.capitalize()}: {meaning(day.desk, report)}."])]
    if teams := day.roster.teams_of(region):
        return [Line(team.id, _team_cells(day, team)) for team in teams]
    if region in outlook.decisions:
        return [Line(None, [styles.quiet("The decision calls for no IMT.")])]
    if not outlook.hidden and (baseline := outlook.baseline(region)):
        return [Line(None, [styles.warn(f"Not decided. It calls for {name_teams(baseline)}.")])]
    return [Line(None, [styles.quiet("Not decided.")])]
