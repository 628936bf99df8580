"""The week screen's rows, and what it says about the cell under the cursor."""

from collections.abc import Iterator
from datetime import date

from models.common.words import count, listed
from models.desk import Desk
from models.people.availability import available, shifts_of
from models.readiness.decisions import Imt
from models.roster.call_source import never_stood_down
from models.roster.doubts import count_confirmed
from models.roster.fatigue import without_overlaps
from models.roster.seats import Seat
from models.week.ahead import describe_shortfall
from models.week.rows import PersonRow, TeamRow
from models.week.week import Week
from tui import styles
from tui.screens.roster.calls import answer_of
from tui.widgets.grid import Column

_LONG_ROLE_FROM = 130
"""The width of window from which a cell has room for more than a role's abbreviation."""


def _day_columns(week: Week, width: int) -> list[Column]:
    return [Column(f"{day:%a}{'↑' if day in week.risen else ' '}{day.day}", width, 2) for day in week.days]


def people_columns(week: Week) -> list[Column]:
    return [
        Column("Name", 13, 2),
        *_day_columns(week, 6),
        Column("Hrs", 3),
        Column("In row", 6),
        Column("Off", 3),
    ]


def team_columns(week: Week) -> list[Column]:
    return [Column("Team", 15, 2), *_day_columns(week, 8)]


def _seat_cell(desk: Desk, week: Week, seat: Seat, window_width: int) -> styles.Words:
    roster = week.on(seat.team.day)
    role = week.pool.doctrine.seats.roles[seat.role]
    mark = "n" if seat.team.next_shift else ""
    style = styles.good if count_confirmed(desk, roster, [seat]) else styles.plain
    if week.is_provisional(seat.team):
        mark = "?"
        style = styles.quiet
    elif not roster.is_filled(seat):
        mark = "!"
        style = styles.bad
    short = role.short or role.title[:4]
    if window_width >= _LONG_ROLE_FROM:
        return style(f"{short:<4} {seat.team.icc[:5]}{mark}")
    return style(f"{short:<4}{seat.team.number}{mark}")


def _why_unavailable(desk: Desk, week: Week, row: PersonRow, day: date) -> str:
    start, finish, _ = shifts_of(desk, day)
    _, why = available(week.diary.spans.get(row.person.id, ()), start, finish, desk.clock)
    strike_team = week.diary.away.get(row.person.id)
    return why or (f"with {strike_team.name}" if strike_team else "")


def _hours_worked(desk: Desk, week: Week, row: PersonRow, day: date) -> str:
    """The hours that someone works on a day outside its present roster, as in a team that has been stood down."""
    clock = desk.clock
    spells = without_overlaps(
        each for each in week.diary.spells.get(row.person.id, ()) if clock.local(each.start).date() == day
    )
    return listed(
        f"{clock.time(each.start)}-{clock.time(each.end)}"
        for each in spells
        if not each.away or each.end <= clock.now()
    )


def _unrostered_mark(desk: Desk, week: Week, row: PersonRow, day: date) -> str:
    if _hours_worked(desk, week, row, day):
        spells = week.diary.spells[row.person.id]
        is_over = all(
            each.end <= desk.clock.now() for each in spells if desk.clock.local(each.start).date() == day
        )
        return "worked" if is_over else "works"
    if not _why_unavailable(desk, week, row, day):
        return "·"
    start, _, night_end = shifts_of(desk, day)
    spans = week.diary.spans.get(row.person.id, ())
    offers_part = any(span.available and span.start < night_end and start < span.end for span in spans)
    return "part" if offers_part and row.person.id not in week.diary.away else "away"


def person_cells(desk: Desk, week: Week, row: PersonRow, window_width: int) -> list[styles.Words]:
    cells: list[styles.Words] = [row.person.name]
    for day in week.days:
        if seats := row.seats.get(day):
            cells.append(_seat_cell(desk, week, seats[0], window_width))
        else:
            cells.append(styles.quiet(_unrostered_mark(desk, week, row, day)))
    run_style = styles.warn if row.days_in_a_row >= desk.site.days_in_a_row else styles.plain
    next_rest = f"{row.next_rest:%a}" if row.next_rest else ""
    return [*cells, f"{row.hours:>3}", run_style(f"{row.days_in_a_row:>3}"), next_rest]


def _team_cell(week: Week, team: Imt, is_projected: bool) -> styles.Words:
    roster = week.on(team.day)
    seats = roster.seats_in(team)
    tally = roster.tally(seats)
    if team.ended_at or not tally.seats:
        return styles.quiet("ended" if team.ended_at else "active")
    is_provisional = week.is_provisional(team)
    if is_provisional and not is_projected:
        return styles.quiet("…?")
    mark = "?" if is_provisional else ""
    if (
        any(seat.least_level and seat.required and not roster.is_filled(seat) for seat in seats)
        and tally.filled
    ):
        return styles.bad(f"no IC{mark}")
    if tally.short:
        return styles.bad(f"need {tally.short}{mark}")
    style = styles.quiet if is_provisional else styles.good
    return style(f"{tally.filled}/{tally.seats}{mark}")


def team_cells(week: Week, row: TeamRow, is_projected: bool) -> list[styles.Words]:
    cells = (
        _team_cell(week, row.teams[day], is_projected) if day in row.teams else styles.quiet("·")
        for day in week.days
    )
    return [row.title, *cells]


def about_person(desk: Desk, week: Week, row: PersonRow, day: date) -> Iterator[styles.Words]:
    clock = desk.clock
    roster = week.on(day)
    lead = styles.strong(f"{row.person.name}, {clock.day(day)}: ")
    for seat in row.seats.get(day, ()):
        team = seat.team
        where = f"{seat.title}, {team.title(clock)}, {team.icc}, {team.hours(clock)}"
        if week.is_provisional(team):
            status: styles.Words = styles.warn("provisional, so nobody is asked")
        elif problems := roster.problems(seat):
            status = styles.bad("; ".join(problems.values()))
        else:
            status = answer_of(desk, roster, seat) or styles.warn("not asked")
        yield styles.joined(lead, styles.joined(where, status, between=", "))
    if day not in row.seats:
        worked = _hours_worked(desk, week, row, day)
        status = f"on duty {worked}" if worked else _why_unavailable(desk, week, row, day)
        yield styles.joined(lead, status or "not rostered")
        if any(person.id == row.person.id for person in never_stood_down(desk, day)):
            yield styles.warn("They were never recorded as stood down, and may have worked the whole shift.")
    earlier = f", and {row.hours_before} in the 7 days before these" if row.hours_before else ""
    load = f"{row.hours} hours{earlier}. At most {count(row.days_in_a_row, 'day')} in a row"
    yield styles.quiet(f"{load}. Next rest day {clock.day(row.next_rest)}." if row.next_rest else f"{load}.")


def about_team(desk: Desk, week: Week, row: TeamRow, day: date, is_projected: bool) -> Iterator[styles.Words]:
    clock = desk.clock
    team = row.teams.get(day)
    if not team:
        yield f"{row.region} has no such team on {clock.day(day)}."
        return
    roster = week.on(day)
    seats = roster.seats_in(team)
    yield styles.joined(
        styles.strong(f"{team.title(clock)}, {clock.day(day)}: "),
        f"level {team.level}, {team.kind}, {team.hours(clock)}",
    )
    if team.region in week.risen.get(day, ()):
        yield styles.bad("The forecast has risen above this decision. d decides again.")
    gaps = [seat for seat in seats if seat.required and not roster.is_filled(seat)]
    if week.is_provisional(team):
        outcome = f"It would be short of {describe_shortfall(gaps)}." if gaps else "It can be staffed."
        yield styles.warn(f"Provisional: the day is not decided. {outcome if is_projected else ''}")
    elif gaps and not team.ended_at:
        yield styles.bad(f"Vacant: {listed((seat.title for seat in gaps), most=5)}.")
    else:
        yield f"{roster.tally(seats)}. {count_confirmed(desk, roster, seats)} confirmed."
