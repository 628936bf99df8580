"""What the day's teams put on the due list: lost people, call-ins, late starts and uncovered hours."""

from collections.abc import Iterator
from dataclasses import replace

from models.common.due import Due, Harm
from models.common.words import count, listed
from models.desk import Desk
from models.readiness.decisions import Imt
from models.returns.facts import staffing_is_unknown
from models.roster.calls import awaited, describe_awaited
from models.roster.cover import uncovered
from models.roster.driving import likely_late_arrival, short_turnaround
from models.roster.empty_hours import hours_before_arrival, is_waiting_to_be_told
from models.roster.fatigue import LIMITS
from models.roster.holders import rostered_holders
from models.roster.roster import Roster, due_in
from models.roster.turns import describe_loss, earlier_holders


def _losses(roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """The roles whose people can no longer fill them. A lost controller always has a line apart."""
    when = f"{team.day:%a}"
    lost = sorted(filter(roster.problems, roster.seats_in(team)), key=lambda seat: seat.tier)
    if not lost:
        return
    titles = listed((f"{seat.title} cover" if roster.handover(seat) else seat.title for seat in lost), most=1)
    person = roster.person(lost[0])
    who = f", {person.name}" if person and len(lost) == 1 else ""
    roles = "the role" if len(lost) == 1 else "those roles"
    text = f"{team.name} on {when} has lost its {titles}{who}: fill {roles} again"
    if all(kind in LIMITS for seat in lost for kind in roster.problems(seat)):
        people = count(len(lost), "person", "people")
        text = f"{team.name} on {when} has lost {people} to a fatigue limit: {titles}"
        if any(roster.seatings[seat.id].contact == "confirmed" for seat in lost):
            text += ". They still expect to work"
    harm = Harm.TEAM_WILL_FAIL if any(seat.required for seat in lost) else Harm.ORDINARY
    group = "" if any(seat.least_level for seat in lost) else f"Refill the roles lost on {when}"
    yield replace(item, text=text, harm=harm, group=group, label=f"{team.name} ({titles})")


def _cover_needed(roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """Those who hold a role, but cannot stay until its finish."""
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        if person and roster.is_filled(seat) and (leaves := roster.leaves_early(seat)):
            time = roster.diary.clock.time(leaves)
            harm = Harm.TEAM_AT_RISK if seat.required else Harm.ORDINARY
            role = f"{seat.title} in {team.name} on {team.day:%a}"
            text = f"Pick cover for {role}: {person.name} can stay only until {time}"
            yield replace(
                item,
                text=text,
                then=f"show_seat('{seat.id}')",
                harm=Harm.TEAM_WILL_FAIL if seat.least_level else harm,
            )


def _turns_lost(roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """Those who were to hold a role before its occupant, and still expect to, but no longer can."""
    for seat in roster.seats_in(team):
        for holder in earlier_holders(roster, seat):
            if holder.obstacle:
                loss = f"{describe_loss(seat, holder)} in {team.name} on {team.day:%a}"
                text = f"{loss}: take them off it, and tell them"
                yield replace(item, text=text, then=f"show_seat('{seat.id}')", harm=Harm.TEAM_AT_RISK)


def _without_controller(roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """A team that has been staffed, but with nobody to lead it. A controller who is lost is among `_losses`."""
    seats = roster.seats_in(team)
    leaderless = [
        seat for seat in seats if seat.least_level and seat.required and seat.id not in roster.seatings
    ]
    if leaderless and any(seat.id in roster.seatings for seat in seats):
        text = f"{team.name} on {team.day:%a} has no {leaderless[0].title}"
        group = f"Teams with no controller on {team.day:%a}"
        yield replace(item, text=text, harm=Harm.TEAM_WILL_FAIL, group=group, label=team.name)


def _told_too_late(desk: Desk, roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """Those who have confirmed, but who heard too late to drive from home by the start."""
    for holder in (each for seat in roster.seats_in(team) for each in rostered_holders(roster, seat)):
        if holder.has_confirmed and holder.arrives:
            person = holder.person
            time = desk.clock.time(holder.arrives)
            yield replace(
                item,
                text=f"Ask when {person.name} can start: the drive to {team.icc} takes until {time}",
                then=f"calls('{team.id}')",
                harm=Harm.TEAM_AT_RISK,
                group="Ask when they can start, after their drive",
                label=person.name,
            )


def _arrivals_in_doubt(roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """Those who were sent for late from an unknown home. The time that was guessed for their drive proves nothing."""
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        if not person or roster.pool.travel.minutes(person.home, team.icc) is not None:
            continue
        heard_at = roster.first_heard(seat) if roster.is_filled(seat) else None
        guessed = heard_at and likely_late_arrival(roster, seat, heard_at)
        if guessed and guessed <= roster.diary.clock.now():
            text = f"Check that {person.name} has reached {team.icc}: their home is not known"
            harm = Harm.TEAM_WILL_FAIL if seat.least_level else Harm.TEAM_AT_RISK
            group = "Check that they have arrived, as their homes are not known"
            yield replace(
                item, text=text, then=f"call_list('{seat.id}')", harm=harm, group=group, label=person.name
            )


def _roles_waiting(roster: Roster, team: Imt, item: Due) -> Iterator[Due]:
    """The required roles that wait for someone. An estimated drive alone is left to `_told_too_late`."""
    for seat in roster.seats_in(team):
        if not seat.required or seat.id not in roster.seatings:
            continue
        is_certain_or_senior = roster.late_start(seat) or roster.first_holder(seat) or seat.least_level
        if is_certain_or_senior and (hours := hours_before_arrival(roster, seat)):
            is_untold = is_waiting_to_be_told(roster, seat)
            yield replace(
                item,
                text=f"{team.name} on {team.day:%a} has no {seat.title} {hours}",
                then=f"call_list('{seat.id}')" if is_untold else f"show_seat('{seat.id}')",
                harm=Harm.TEAM_WILL_FAIL if seat.least_level or is_untold else Harm.TEAM_AT_RISK,
                group="" if is_untold else f"Late starts on {team.day:%a}",
                label=f"{seat.name} {hours}",
            )


def _team_due(desk: Desk, roster: Roster, team: Imt) -> Iterator[Due]:
    clock = desk.clock
    clauses = roster.pool.doctrine.rules.clauses
    item = Due("", "roster", team.day, team.region)
    if team.called_at and awaited(roster, team):
        left = describe_awaited(roster, team, "yet to arrive")
        text = f"{team.name} called in to {team.icc}: {left} ({clauses.call_in})"
        yield replace(
            item, text=text, at=due_in(roster, team), then=f"calls('{team.id}')", harm=Harm.TEAM_WILL_FAIL
        )
    yield from _without_controller(roster, team, item)
    yield from _losses(roster, team, item)
    yield from _cover_needed(roster, team, item)
    yield from _turns_lost(roster, team, item)
    vacant = [seat for seat in roster.seats_in(team) if seat.required and seat.id not in roster.seatings]
    if vacant and team.day < clock.today() and not staffing_is_unknown(desk, roster, team.region):
        text = f"{team.title(clock)} is still on, and {count(len(vacant), 'role')} short"
        if untold := sum(is_waiting_to_be_told(roster, seat) for seat in roster.seats_in(team)):
            text += f". {count(untold, 'more is', 'more are')} rostered, but not told"
        yield replace(item, text=text, harm=Harm.TEAM_AT_RISK)
    yield from _told_too_late(desk, roster, team, item)
    yield from _arrivals_in_doubt(roster, team, item)
    if team.on_duty_from > clock.now() and (turnaround := short_turnaround(desk, roster, team)):
        yield replace(item, text=turnaround, harm=Harm.TEAM_AT_RISK)
    yield from _roles_waiting(roster, team, item)
    if team.posture == "mobile" and not team.responsible:
        text = f"{team.name} on {team.day:%a} needs a responsible controller ({clauses.responsible})"
        group = f"Name a responsible controller for {team.day:%a} ({clauses.responsible})"
        yield replace(item, text=text, then=f"team('{team.id}')", group=group, label=team.name)


def teams_due(desk: Desk, roster: Roster) -> Iterator[Due]:
    now = desk.clock.now()
    for team in roster.teams:
        if team.until > now and not team.ended_at:
            yield from _team_due(desk, roster, team)
    for region in dict.fromkeys(team.region for team in roster.teams):
        for gap in uncovered(desk, roster.day, region, roster.teams_of(region)):
            if gap.end > now:
                text = gap.describe(desk.clock)
                yield Due(text, "readiness", roster.day, region, gap.start, harm=Harm.TEAM_AT_RISK)
