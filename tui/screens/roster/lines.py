"""The lines of the roster: a team's heading, its roles, and the detail of one role."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from textual.content import Content

from models.common.words import listed
from models.desk import Desk
from models.readiness.decisions import Imt
from models.roster.candidates import why_briefly
from models.roster.doubts import count_confirmed
from models.roster.driving import long_drives
from models.roster.empty_hours import hours_before_arrival
from models.roster.fatigue import LIMITS
from models.roster.holders import Holder
from models.roster.overtime import exceptions_in_force
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.turns import describe_loss, yet_to_hand_over
from tui import styles
from tui.screens.roster.calls import answer_of, problem_of
from tui.screens.roster.picking import travel_with_basis
from tui.widgets.grid import Line

_ANSWER_BESIDE_DRIVE = len("confirmed")
"""A longer answer leaves no room for an ordinary drive, which the foot of the screen gives."""


def _is_night_before_on(desk: Desk, roster: Roster, region: str) -> bool:
    """Whether a team that is at work now is on the day before's roster."""
    if roster.day != desk.clock.today():
        return False
    now = desk.clock.now()
    teams = desk.store.find(Imt, day=roster.day - timedelta(1), region=region)
    return any(team.on_duty_from <= now < team.until for team in teams)


def roster_heading(desk: Desk, roster: Roster, region: str, briefly: bool = False) -> Content:
    """The region, the day and the counts. `briefly` leaves out the year and the recommended roles."""
    day = desk.clock.day(roster.day) if briefly else desk.clock.date(roster.day)
    parts = [styles.strong(f"{region}, {day}")]
    seats = roster.seats(region)
    tally = roster.tally(seats)
    if tally.seats:
        style = styles.bad if tally.short else styles.good
        parts.append(style(tally.briefly if briefly else str(tally)))
        confirmed = count_confirmed(desk, roster, seats)
        style = styles.good if confirmed == tally.filled > 0 else styles.warn
        parts.append(style(f"{confirmed} confirmed"))
    if _is_night_before_on(desk, roster, region):
        parts.append(styles.warn("Night team: press ←"))
    return styles.joined(*parts, between="  " if briefly else "   ")


def team_lines(desk: Desk, roster: Roster, team: Imt, with_reasons: bool) -> Iterator[Line]:
    """A team's heading, and then a line for each seat. `with_reasons` says why each vacant one is so."""
    seats = [] if team.ended_at else roster.seats_in(team)
    kind = "Core with Full" if team.composition == "core-to-full" else team.kind
    heading = styles.heading(f"{team.title(desk.clock)}: {kind}, {team.icc}, {team.hours_worked(desk.clock)}")
    if not seats:
        yield Line(None, [heading])
        yield Line(team.id, ["", "Deactivated" if team.ended_at else "An active IMT", team.active_at])
        return
    state = f"  {roster.tally(seats).filled}/{len(seats)}"
    if team.taken_by:
        state += ", at an incident"
    elif team.called_at:
        state += ", called in"
    yield Line(None, [styles.joined(heading, state)])
    for at, seat in enumerate(seats):
        starts_section = not at or seats[at - 1].section != seat.section
        earlier = yet_to_hand_over(roster, seat)
        if (earlier or seat.least_level) and (hours := hours_before_arrival(roster, seat)):
            yield Line(None, [styles.bad(f"Nobody is {seat.title} {hours}.")], is_remark=True)
        for holder in earlier:
            yield Line(None, [_remark_on_turn(desk, seat, holder)], is_remark=True)
        yield Line(seat.id, partial(_cells, desk, roster, seat, starts_section, with_reasons))


def _remark_on_turn(desk: Desk, seat: Seat, holder: Holder) -> styles.Words:
    if holder.obstacle:
        return styles.bad(f"{describe_loss(seat, holder)}.")
    if holder.is_too_far:
        return styles.bad(f"{holder.person.name} is too far away to act in time.")
    doubt = "" if holder.has_confirmed else " (not confirmed)"
    if holder.arrives:
        doubt = f" (there by about {desk.clock.time(holder.arrives)})"
    does = "acts" if holder.part == "acting" else f"is {seat.title}"
    return styles.warn(
        f"{holder.person.name}{doubt} {does} {holder.describe_hours(desk.clock, seat.team)}. Then:"
    )


def _cells(desk: Desk, roster: Roster, seat: Seat, first: bool, with_reasons: bool) -> list[styles.Words]:
    section = styles.quiet(seat.section.replace("Information", "Info") if first else "")
    title = styles.joined(seat.title, styles.quiet(" (Formed)" if seat.posture != seat.team.posture else ""))
    if not (person := roster.person(seat)):
        gap = styles.bad("VACANT") if seat.required else styles.quiet("(recommended)")
        return [section, title, gap, styles.quiet(why_briefly(roster, seat) if with_reasons else "")]
    if problem := problem_of(roster, seat):
        return [section, title, styles.bad(f"! {person.name}"), styles.bad(problem)]
    seating = roster.seatings[seat.id]
    timed = roster.pool.travel.timed(person.home, seat.team.icc)
    status = [answer_of(desk, roster, seat)]
    if exceptions := exceptions_in_force(roster, seat):
        status.append(styles.warn("over limit" if set(exceptions) & set(LIMITS) else "by agreement"))
    elif seating.pinned:
        status.append(styles.quiet("pinned"))
    if seating.shared:
        status.append(styles.quiet("shared"))
    elif seating.remote:
        status.append(styles.quiet("remote"))
    elif timed is None:
        status.append(styles.warn("home unknown"))
    elif long_drives(roster, [seat]):
        status.append(styles.warn(travel_with_basis(timed)))
    elif len(str(status[0])) <= _ANSWER_BESIDE_DRIVE and not exceptions:
        status.append(styles.quiet(travel_with_basis(timed)))
    return [section, title, person.name, styles.joined(*status, between=", ")]


def seat_headline(roster: Roster, seat: Seat) -> styles.Words:
    """The first line of the detail: who fills the seat, or what an empty seat needs."""
    person = roster.person(seat)
    if not person:
        need = "required" if seat.required else "recommended"
        clause = styles.quiet(f"({roster.pool.doctrine.seats.clause})")
        return styles.joined(styles.strong(seat.name), f": {need}, {seat.posture.title()} ", clause)
    details: list[styles.Words] = [
        styles.strong(person.name),
        person.agency,
        person.any_phone,
        person.home,
    ]
    if comment := roster.diary.comment_of(person, seat.team):
        details.append(styles.warn(f"wrote '{comment}'"))
    if unknown := roster.to_confirm(seat):
        details.append(styles.warn(f"{listed(unknown)} not known"))
    if long_drives(roster, [seat]):
        details.append(styles.warn("a long drive"))
    return styles.joined(*details, between=", ")
