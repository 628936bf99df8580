"""The next step that the roster page advises: the most pressing thing about a region's day."""

from models.calls.listing import callees_on
from models.common.words import count, listed
from models.desk import Desk
from models.readiness.outlook import in_dispute, load_outlook
from models.readiness.reports import meaning
from models.returns.blocks import describe_rise
from models.roster.call_source import ROSTER_CALLS
from models.roster.candidates import candidates, is_too_long_for_anyone
from models.roster.doubts import names_to_check_again, yet_to_answer
from models.roster.driving import describe_long_drives
from models.roster.empty_hours import hours_before_arrival
from models.roster.roster import Roster
from models.roster.seats import Seat
from tui import styles
from tui.framework.base import next_action


def _about_part_shifts(roster: Roster, region: str) -> styles.Words:
    """Name the most senior role that has nobody for some of its hours."""
    seats = [seat for seat in roster.seats(region) if roster.is_filled(seat)]
    for seat in sorted(seats, key=lambda seat: seat.tier):
        if seat.required and (hours := hours_before_arrival(roster, seat)):
            return next_action(f"Nobody is {seat.name} {hours}. Enter on the role finds someone.")
        if roster.leaves_early(seat):
            return next_action(f"{seat.name} needs cover for part of the shift. Enter on it picks one.")
    return ""


def _can_be_mended(roster: Roster, seat: Seat) -> bool:
    return bool(roster.problems(seat)) or any(each.status == "free" for each in candidates(roster, seat))


def _news_to_pass_on(desk: Desk, roster: Roster, region: str) -> styles.Words:
    """Say how many people should be rung now."""
    callees = callees_on(desk, ROSTER_CALLS, roster.day)
    kinds = [callee.kind for callee in callees if callee.is_due and callee.is_in(region)]
    tasks = []
    waiting = sum(callee.kind == "ask" and callee.is_in(region) for callee in callees)
    if waiting and kinds:
        unasked = " not yet confirmed" if "change" in kinds else ""
        tasks.append(f"ring {count(waiting, 'person', 'people')}{unasked}")
    if changed := kinds.count("change"):
        tasks.append(f"tell {count(changed, 'person', 'people')} of a change")
    if stood_down := kinds.count("stand-down"):
        tasks.append(f"stand down {count(stood_down, 'person', 'people')}")
    return next_action(f"c opens the call list, to {listed(tasks)}.") if tasks else ""


def _once_filled(desk: Desk, roster: Roster, region: str) -> styles.Words:
    """What is left to do when no required role is vacant."""
    seats = roster.seats(region)
    tally = roster.tally(seats)
    if advice := _about_part_shifts(roster, region):
        return advice
    if waiting := tally.filled - roster.confirmed(seats):
        return (
            f"Every required role is filled. c rings the {count(waiting, 'person', 'people')} yet to confirm."
        )
    for seat in seats:
        if person := yet_to_answer(roster, seat):
            return f"{person.name} has yet to confirm their part of the shift. c opens the call list."
    if doubtful := names_to_check_again(desk, roster, region):
        return styles.warn(f"Ring {listed(doubtful, most=2)} again, after a drop-out. c opens the call list.")
    if changed := load_outlook(desk, roster.day).changed(region):
        return styles.warn(f"Changed since the decision: {changed}. d reviews it.")
    if far := describe_long_drives(roster, [seat for seat in seats if seat.team.start > desk.clock.now()]):
        return styles.joined("All confirmed.", styles.warn(far), "s is the return.", between=" ")
    if not seats:
        return "No team here has roles to fill. s is the return."
    return "Every required role is filled, and everyone has confirmed. s is the return."


def next_roster_step(desk: Desk, roster: Roster, region: str) -> styles.Words:
    if disputed := in_dispute(desk, roster.teams_of(region)):
        return styles.bad(f"Sites disagree about {disputed[0].name}. Settle that first: F9, x, then c.")
    if rise := describe_rise(load_outlook(desk, roster.day), region):
        return styles.bad(f"{rise}. d decides again.")
    seats = roster.seats(region)
    tally = roster.tally(seats)
    empty = [seat for seat in seats if not roster.is_filled(seat)]
    news = _news_to_pass_on(desk, roster, region)
    can_fill = any(_can_be_mended(roster, seat) for seat in empty)
    leaderless = [seat for seat in empty if seat.least_level and seat.required]
    if news and leaderless and not can_fill:
        return styles.bad(
            f"{leaderless[0].team.name} has no controller: q requests staff. c opens the call list."
        )
    if news and not can_fill:  # a fill may want back the very people who are to be stood down
        return news
    if not roster.teams_of(region):
        if told := load_outlook(desk, roster.day).reports.get(region):
            return f"{told.how.capitalize()}: {meaning(desk, told)}. The names come with its records."
        return next_action("d records the decision and its teams, or r chooses another region.")
    if lost := next((team for team in roster.teams_of(region) if team.lost), None):
        return styles.warn(
            f"{lost.name} is at {lost.taken_by}, and lost to readiness. d adds a team; t can count it."
        )
    if seats and not roster.pool.people:
        return "There is nobody to roster. F6 adds or imports them."
    if tally.filled and all(seat.team.finish <= desk.clock.now() for seat in seats):
        return "These shifts have finished. s is the return."
    if any("shift" in roster.problems(seat) for seat in empty):
        return styles.warn("A shift is longer than the site allows. t, then e, changes its hours.")
    if not can_fill and any(is_too_long_for_anyone(roster, seat) for seat in empty):
        return styles.warn(
            "The shift is too long to fill. t, then e, shortens it; Enter picks with a reason."
        )
    if can_fill:
        return next_action("f fills the roles that it can.")
    if tally.short:
        clause = roster.pool.doctrine.rules.clauses.shortfall
        return f"Shortfall: n finds a vacancy, q requests staff, and s tells the state ({clause})."
    return _once_filled(desk, roster, region)
