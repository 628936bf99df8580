"""The wall roster. It names nobody for a provisional team, so that nobody reads it as being asked to work."""

from datetime import date

from models.desk import Desk
from models.documents.document import Bullets, Document, Section, Table
from models.readiness.decisions import Imt
from models.readiness.doctrine import edition_in_use
from models.roster.doubts import count_confirmed
from models.roster.seats import Seat
from models.roster.shortfall import shortfall_of
from models.roster.turns import describe_holders
from models.week.ahead import describe_shortfall
from models.week.rows import TeamRow, person_rows, team_rows
from models.week.week import Week


def _decided(week: Week, row: TeamRow) -> dict[date, Imt]:
    return {
        day: team for day, team in row.teams.items() if not week.is_provisional(team) and not team.ended_at
    }


def _holder(desk: Desk, week: Week, seat: Seat | None) -> str:
    if not seat:
        return ""
    roster = week.on(seat.team.day)
    holders = describe_holders(roster, seat, "VACANT" if seat.required else "-")
    is_awaited = roster.is_filled(seat) and not count_confirmed(desk, roster, [seat])
    return f"{holders} *" if is_awaited else holders


def _team_section(desk: Desk, week: Week, row: TeamRow, days: list[date]) -> Section:
    clock = week.diary.clock
    teams = _decided(week, row)
    seats = {day: {seat.title: seat for seat in week.on(day).seats_in(team)} for day, team in teams.items()}
    fullest_first = sorted(seats.values(), key=len, reverse=True)
    titles = dict.fromkeys(title for own in fullest_first for title in own)
    shifts = [
        f"{teams[day].posture.title()} {teams[day].hours(clock)}" if day in teams else "No team"
        for day in days
    ]
    rows = [["Shift", *shifts]]
    rows += [
        [title, *(_holder(desk, week, seats.get(day, {}).get(title)) for day in days)] for title in titles
    ]
    return Section(f"{row.title}, {row.region}", [Table(["Role", *map(clock.day, days)], rows)])


def _shift_words(desk: Desk, week: Week, seat: Seat) -> str:
    team = seat.team
    clock = week.diary.clock
    roster = week.on(team.day)
    person = roster.person(seat)
    own = roster.hours_in(seat, person) if person else team
    hours = clock.time(team.start) if own.hours(clock) == team.hours(clock) else f"only {own.hours(clock)}"
    words = f"{seat.title}, {team.icc}, {hours}"
    if team.next_shift:
        words += ", night"
    return words if count_confirmed(desk, week.on(seat.team.day), [seat]) else f"{words} *"


def _people_section(desk: Desk, week: Week, days: list[date]) -> Section:
    clock = week.diary.clock
    rows = []
    for row in person_rows(week):
        cells = []
        for day in days:
            seats = [seat for seat in row.seats.get(day, ()) if not week.is_provisional(seat.team)]
            cells.append(
                "; ".join(_shift_words(desk, week, seat) for seat in seats if week.on(day).is_filled(seat))
            )
        if any(cells):
            next_rest = clock.day(row.next_rest) if row.next_rest else ""
            rows.append([row.person.name, *cells, str(row.hours), str(row.days_in_a_row), next_rest])
    headings = ["Name", *map(clock.day, days), "Hours", "Days in a row", "Next rest"]
    return Section("People", [Table(headings, rows)])


def _shortfalls(week: Week) -> list[str]:
    lines = [f"{warning}, so these teams may change" for warning in week.rise_warnings()]
    for roster in week.rosters:
        day = week.diary.clock.day(roster.day)
        gaps = roster.gaps(week.region)
        if decided := [seat for seat in gaps if not week.is_provisional(seat.team)]:
            lines.append(f"{day} is short of {describe_shortfall(decided)}")
        lines += [f"{day}: {text}" for text in shortfall_of(roster, week.region).empty_hours]
        if likely := [seat for seat in gaps if week.is_provisional(seat.team)]:
            lines.append(
                f"{day} is not yet decided, and is likely to be short of {describe_shortfall(likely)}"
            )
    return lines


def wall_roster(desk: Desk, week: Week) -> Document:
    clock = desk.clock
    rows = [row for row in team_rows(week) if _decided(week, row)]
    days = [day for day in week.days if any(day in _decided(week, row) for row in rows)]
    notes = [
        "A star marks someone who has not confirmed. Ring the duty officer before you act on this sheet."
    ]
    undecided = [each.day for each in week.rosters if any(map(week.is_provisional, each.teams))]
    if undecided:
        notes.append(f"Teams are likely, but not yet decided, for: {', '.join(map(clock.day, undecided))}.")
    sections = [Section("", [" ".join(notes), Bullets(_shortfalls(week), alert=True)])]
    if rows:
        sections.append(_people_section(desk, week, days))
    sections += [_team_section(desk, week, row, days) for row in rows]
    subject = f"{week.region or 'All regions'}, {clock.day(week.days[0])} to {clock.date(week.days[-1])}"
    has_samples = any(row.person.sample for row in person_rows(week)) and not desk.site.sample
    marks = ["SAMPLE PEOPLE"] if has_samples else []
    return Document("Wall roster", subject, sections, edition_in_use(desk), marks, landscape=True)
