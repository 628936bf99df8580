"""What each check before departure covered, and so which changes call for it to be made again."""

from models.common.clock import Clock
from models.common.words import listed
from models.logbook.checklists import MEMBER, Checklist, Facts
from models.teams.plan import Plan
from models.teams.team import Team
from models.teams.vehicles import name_key

BRIEFING = "briefing"
"""The key of the step, among the checks before departure, at which the crews are briefed."""
_LEADERS_VEHICLE = "Leader's vehicle"
_FIRST_VEHICLE = "First vehicle"
_OLD_LABEL = "By way of"
"""Older ticks keep the towns on the way under this label, in other words, so it is not compared."""
_AT_THE_STOPS = ("Refuelling", "Driver changes")
_NOT_IN_OLDER_TICKS = (
    "Road conditions",
    "Assembly area",
    "Departure",
    "From",
    "Towns on the way",
    "Safety",
    "Report to",
    *_AT_THE_STOPS,
    _LEADERS_VEHICLE,
    _FIRST_VEHICLE,
)


def facts_covered(clock: Clock, team: Team, plan: Plan | None) -> dict[str, Facts]:
    """The facts that each check would cover now, by its key."""
    vehicles = {unit.callsign: MEMBER for unit in team.units}
    people = {name: MEMBER for unit in team.units for name in unit.people}
    leader = {"Leader": team.leader}
    everyone = people | {team.leader: MEMBER}
    says = {"assembly": everyone, "next-of-kin": everyone, "prestart": vehicles, "radio": vehicles}
    rides_in = next(
        (unit.callsign for unit in team.units if name_key(team.leader) in map(name_key, unit.people)), ""
    )
    leaders_vehicle = {_LEADERS_VEHICLE: rides_in or "not given"}
    says |= {"tabard": leader, "vehicle": leader | leaders_vehicle}
    if plan:
        assembly = {"Assembly area": plan.assembly or "not given"}
        departure = {"Departure": clock.stamp(plan.depart)} if plan.depart else {}
        says["assembly"] = everyone | assembly | departure
        facts = {
            "Destination": plan.destination,
            **departure,
            "Channel": plan.channel,
            "Road conditions": plan.road_conditions or "not given",
            "From": plan.origin or "not given",
            "Towns on the way": listed(leg.to for leg in plan.legs[:-1] if not leg.is_break) or "none",
            "Refuelling": listed(leg.to for leg in plan.legs if leg.refuel) or "none",
            "Driver changes": listed(leg.to for leg in plan.legs[:-1] if leg.change_drivers) or "none",
            "Safety": plan.safety or "not given",
            "Report to": plan.present_contact or ("NOT KNOWN" if plan.report_to else "not given"),
            **assembly,
            **leader,
            **leaders_vehicle,
            _FIRST_VEHICLE: team.units[0].callsign if team.units else "not given",
        }
        says[BRIEFING] = {label: fact for label, fact in facts.items() if fact} | vehicles | everyone
    return says


def _newcomers(covered: Facts, now: Facts) -> list[str]:
    """A tick that names no member, as an older one does, has no newcomers."""
    if MEMBER not in covered.values():
        return []
    return [name for name, fact in now.items() if fact == MEMBER and name not in covered]


def _changed_labels(covered: Facts, now: Facts) -> list[str]:
    labels = [label for label, fact in (covered | now).items() if fact != MEMBER and label != _OLD_LABEL]
    labels = [label for label in labels if label in covered or label not in _NOT_IN_OLDER_TICKS]
    return [label for label in labels if covered.get(label) != now.get(label)]


def still_covers(covered: Facts, now: Facts) -> bool:
    """A check holds when a vehicle or a person leaves the team, but not when one joins."""
    return not _newcomers(covered, now) and not _changed_labels(covered, now)


def describe_news(checks: Checklist) -> str:
    """Say what has changed since the briefing was ticked. It is empty while that tick holds."""
    if BRIEFING not in checks.outdated:
        return ""
    covered = checks.outdated[BRIEFING].said
    now = checks.says.get(BRIEFING, {})
    labels = _changed_labels(covered, now)
    if "Destination" in labels:  # the whole route is briefed again
        labels = [label for label in labels if label not in _AT_THE_STOPS]
    news = [change for change in checks.changes(BRIEFING) if change.partition(": ")[0] in labels]
    if newcomers := [name for name in _newcomers(covered, now) if name != now.get("Leader") or not news]:
        news.append(f"New to the team: {listed(newcomers, most=2)}")
    return "; ".join(news)
