"""What a return or the state summary says, as labelled facts. A change to them makes it due again (7.5)."""

from models.common.words import listed
from models.desk import Desk
from models.logbook.checklists import ENDED, Facts
from models.readiness.advice import total_fire_bans
from models.readiness.baseline import name_teams
from models.readiness.decisions import DayNote, Imt, ReadinessDecision
from models.readiness.doctrine import STATE
from models.readiness.outlook import Outlook, load_outlook
from models.roster.doubts import has_unconfirmed_controller
from models.roster.empty_hours import hours_before_arrival
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.turns import describe_holders, in_turn, yet_to_hand_over

NOT_REPORTED = "staffing not reported"


def staffing_is_unknown(desk: Desk, roster: Roster, region: str) -> bool:
    """Whether a region has teams, but this site has heard nothing of who is in them.

    Their empty seats are then no shortfall, because the region's roster is kept elsewhere.
    """
    seats = roster.seats(region)
    if region in (desk.site.region, STATE) or not seats or any(seat.id in roster.seatings for seat in seats):
        return False
    return not any(note.short for note in desk.store.find(DayNote, day=roster.day, region=region))


def _describe_team(desk: Desk, team: Imt) -> str:
    if team.ended_at:
        return ENDED
    parts = [str(team.kind), team.icc, team.hours(desk.clock)]
    if team.lost:
        parts.append(f"at {team.taken_by}")
    if team.active_at:
        parts.append(f"the active IMT at {team.active_at}")
    return ", ".join(parts)


def arrangements(desk: Desk, roster: Roster, decision: ReadinessDecision) -> Facts:
    """A region's level and teams."""
    facts = {"Decided by": decision.controller or "nobody named"}
    if decision.region != STATE:
        facts["Level"] = f"{decision.level} {decision.hazard}"
        assessment = load_outlook(desk, decision.day).assessments.get(decision.region)
        if assessment and (banned := total_fire_bans(assessment)):
            facts["Total fire ban"] = listed(banned, most=len(banned))
    if decision.variation:
        facts["Variation"] = decision.variation
    for team in roster.teams_of(decision.region):
        facts[team.name] = _describe_team(desk, team)
        facts[f"Footprint of {team.name}"] = team.footprint
        if team.responsible:
            facts[f"Responsible controller of {team.name}"] = team.responsible
    return facts


def staffing(roster: Roster, region: str) -> Facts:
    """Who fills each of a region's roles."""
    return {seat.name: _who_fills(roster, seat) for seat in roster.seats(region)}


def _who_fills(roster: Roster, seat: Seat) -> str:
    """Someone who has left at the time that they gave reads as they did before, since nothing has changed."""
    if (person := roster.person(seat)) and (left := roster.left_early_at(seat)):
        return in_turn(
            roster, seat, f"{person.name}, until {roster.diary.clock.time(left)}", with_relieved=True
        )
    return describe_holders(roster, seat)


def controller_of(roster: Roster, team: Imt) -> str:
    """The name of a team's Incident Controller. It is empty if the role is vacant."""
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        name = person.name if person and roster.is_filled(seat) else ""
        if seat.least_level and (name or yet_to_hand_over(roster, seat)):
            return in_turn(roster, seat, name or "nobody", with_relieved=False)
    return ""


def describe_controller(desk: Desk, roster: Roster, team: Imt) -> str:
    """A team's controller as paper names them, which says if they are late or have yet to confirm."""
    name = controller_of(roster, team)
    if has_unconfirmed_controller(desk, roster, team):
        name += " (not confirmed)"
    leading = [seat for seat in roster.seats_in(team) if seat.least_level][:1]
    for seat in leading:
        if hours := hours_before_arrival(roster, seat):
            name += f". NOBODY {hours}"
    return name


def state_facts(desk: Desk, outlook: Outlook, roster: Roster) -> Facts:
    """Each region's level, teams and shortfall."""
    facts = {}
    for region in (*outlook.doctrine.regions, STATE):
        if report := outlook.reports.get(region):
            facts[region] = f"level {report.level}, {name_teams(report.kinds)}, {report.short} short"
        elif decision := outlook.decisions.get(region):
            short = f"{len(roster.gaps(region))} short"
            if staffing_is_unknown(desk, roster, region):
                short = NOT_REPORTED
            facts[region] = f"level {decision.level}, {short}"
            for team in roster.teams_of(region):
                facts[team.name] = (
                    f"{_describe_team(desk, team)}, {controller_of(roster, team) or 'no controller'}"
                )
        else:
            facts[region] = "not decided"
    return facts
