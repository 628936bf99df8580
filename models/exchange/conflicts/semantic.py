"""Conflicts of meaning: records that two sites each made rightly, and that cannot both be true."""

from collections.abc import Hashable, Iterator
from functools import partial

from models.desk import Desk
from models.exchange.conflicts.model import Conflict, side
from models.exchange.conflicts.pairs import both_ways, conflict_key, pairs_sharing
from models.exchange.conflicts.people import people_clashes
from models.exchange.describing import title, values_of
from models.incidents.closing import close_as_duplicate
from models.incidents.incident import Incident, open_incidents
from models.incidents.plan import discard_draft
from models.incidents.versions import ActionPlan, plans_of
from models.intake.text import squash
from models.readiness.decisions import ReadinessDecision
from models.readiness.outlook import load_outlook
from models.readiness.reports import Report, meaning, out_of_order
from models.teams.naming import Number, rename_team, season
from models.teams.team import Team, active_teams


def _team_values(desk: Desk, team: Team) -> dict[str, str]:
    return values_of(desk, team, ["name", "leader", "status", "formed_at"])


def _may_share_a_number(one: Number, other: Number) -> bool:
    """Whether two issues of one number are in order: to the same team, or by regions that number apart."""
    if one.team_id == other.team_id:
        return True
    regions_number_apart = bool(one.by_region or other.by_region or one.interstate)
    return one.region != other.region and regions_number_apart


def _still_bears(team: Team, number: Number) -> bool:
    return team.number == number.number and team.season == number.season


def _renumber(desk: Desk, team: Team) -> str:
    region = None if team.interstate else team.region
    renamed = rename_team(desk, team, team.kind, region, new_number=True)
    return f"{team.name} ({team.leader}) is now {renamed.name}"


def _issued_twice(desk: Desk, key: str, teams: dict[str, Team], one: Number, other: Number) -> Conflict:
    effect = "This keeps its name; the other takes this site's next number"
    sides = []
    for kept, dropped in both_ways(one, other):
        values = _team_values(desk, teams[kept.team_id])
        sides.append(side(desk, kept, values, effect, partial(_renumber, desk, teams[dropped.team_id])))
    named = " and ".join(f"{team.name} ({team.leader})" for _, team in sorted(teams.items()))
    return Conflict(
        key=key,
        kind="team-number",
        text=f"Number {one.number:03d} was issued twice: {named}",
        sides=sides,
        note="No team is renamed unless you choose it. Tell its leader and the radio net if you do.",
        both="Both keep their names",
        records=list(teams),
    )


def _number_clashes(desk: Desk) -> Iterator[Conflict]:
    """The team numbers of this season or the last that two teams both bear."""
    last_season = season(desk) - 1
    numbers = desk.store.find(Number, Number.table().c.season >= last_season)
    numbers.sort(key=lambda number: number.id)
    reported = set()
    for one, other in pairs_sharing(numbers, lambda each: [(each.season, each.number, each.interstate)]):
        if _may_share_a_number(one, other):
            continue
        teams = desk.store.by_id(Team, (one.team_id, other.team_id))
        key = conflict_key(f"number {one.number}", *teams)
        if key in reported:
            continue
        if _still_bears(teams[one.team_id], one) and _still_bears(teams[other.team_id], other):
            reported.add(key)
            yield _issued_twice(desk, key, teams, one, other)


def _resources(team: Team) -> dict[Hashable, str]:
    """The names of a team's vehicles and people, each under a key that is the same in any team."""
    names: dict[Hashable, str] = {}
    for unit in team.units:
        names["unit", unit.key] = unit.callsign
    for person_key, name in team.people.items():
        names["person", person_key] = name
    return names


def _crew_clashes(desk: Desk) -> Iterator[Conflict]:
    """The pairs of active teams that have a vehicle or a person in common."""
    teams = sorted(active_teams(desk), key=lambda team: team.id)
    for one, other in pairs_sharing(teams, _resources):
        in_other = _resources(other)
        shared = ", ".join(sorted(name for key, name in _resources(one).items() if key in in_other))
        effect = "Change it on the Teams page"
        yield Conflict(
            key=conflict_key(f"crews {shared}", one.id, other.id),
            kind="two-teams",
            text=f"In both {one.name} and {other.name}: {shared}",
            sides=[side(desk, team, _team_values(desk, team), effect, None) for team in (one, other)],
            note="It clears when they are taken out of one team, or a team is released.",
            both="They are namesakes",
            records=[one.id, other.id],
        )


def _opened_twice(desk: Desk, one: Incident, other: Incident) -> Conflict:
    sides = []
    for kept, dropped in both_ways(one, other):
        values = values_of(desk, kept, ["reported", "level", "controller", "area", "situation"])
        choose = partial(close_as_duplicate, desk, dropped, kept)
        sides.append(side(desk, kept, values, "Keep this, and close the other", choose))
    return Conflict(
        key=conflict_key("incidents", one.id, other.id),
        kind="incident-twice",
        text=f"{one.name} was opened twice",
        sides=sides,
        note="The kept incident takes the other's log, teams and resources. The other keeps its plans.",
        both="They are two incidents",
        records=[one.id, other.id],
    )


def _put_aside(desk: Desk, incident: Incident, plan: ActionPlan) -> None:
    if plan.status == "draft":
        discard_draft(desk, incident, plan)
    else:
        desk.store.save(plan.replace(status="superseded"))


def _two_plans(desk: Desk, incident: Incident, earlier: ActionPlan, later: ActionPlan) -> Conflict:
    """The conflict between two drafts, or two authorised plans, of one incident. The later is the first side."""
    if earlier.status == "draft":
        text = f"{incident.name} has two draft plans"
        effect = "Use this, and discard the other"
    else:
        text = f"{incident.name} has two authorised plans"
        effect = "Use this, and supersede the other"
    names = ["version", "authorised_by", "authorised_at", "content"]
    values = {plan.id: values_of(desk, plan, names) for plan in (earlier, later)}
    for plan in (earlier, later):
        values[plan.id]["version"] = plan.number
    sides = []
    for kept, dropped in both_ways(later, earlier):
        shown = {}
        for label, value in values[kept.id].items():
            if label == "version" or value != values[dropped.id][label]:
                shown[label] = value
        sides.append(side(desk, kept, shown, effect, partial(_put_aside, desk, incident, dropped)))
    return Conflict(
        key=conflict_key("plans", earlier.id, later.id),
        kind="two-plans",
        text=text,
        sides=sides,
        note="The screens show the first until you choose.",
        records=[earlier.id, later.id],
    )


def _turn_of(plan: ActionPlan) -> list[Hashable]:
    """Two waiting plans clash only if they are for the same period."""
    return [(plan.status, plan.content.start if plan.status == "waiting" else None)]


def _incident_clashes(desk: Desk) -> Iterator[Conflict]:
    incidents = sorted(open_incidents(desk), key=lambda incident: incident.id)
    for one, other in pairs_sharing(incidents, lambda incident: [squash(incident.name)]):
        yield _opened_twice(desk, one, other)
    for incident in incidents:
        in_use = [plan for plan in plans_of(desk, incident) if plan.status != "superseded"]
        for earlier, later in pairs_sharing(in_use, _turn_of):
            yield _two_plans(desk, incident, earlier, later)


def _message_differs(desk: Desk, report: Report, decision: ReadinessDecision) -> Conflict:
    message_side = side(desk, report, {"says": meaning(desk, report)}, "It is in use", None)
    decision_side = side(
        desk,
        decision,
        {"says": f"level {decision.level} {decision.hazard}"},
        "Drop the message",
        partial(desk.store.remove, report),
    )
    return Conflict(
        key=conflict_key("message", report.id),
        kind="message",
        text=f"{title(desk, decision)} is level {decision.level} here, and {report.level} in its message",
        sides=[message_side, decision_side],
        note="The screens follow the message until you choose.",
        both="The message stands",
        records=[decision.id],
    )


def _messages_differ(desk: Desk, one: Report, other: Report) -> Conflict:
    sides = [
        side(
            desk,
            kept,
            {"says": meaning(desk, kept)},
            "Keep this, and drop the other",
            partial(desk.store.remove, dropped),
        )
        for kept, dropped in both_ways(one, other)
    ]
    return Conflict(
        key=conflict_key("messages", one.id, other.id),
        kind="message",
        text=f"{one.region}'s messages for {desk.clock.day(one.day)} say level {one.level} and level {other.level}",
        sides=sides,
        note="Their numbers do not show which is the later. The higher level stands until you choose.",
        records=[one.id, other.id],
    )


def _message_clashes(desk: Desk) -> Iterator[Conflict]:
    """The messages, for today or later, whose level differs from that of a decision here that is no older."""
    rows = desk.store.values(Report, ["day"], Report.table().c.day >= desk.clock.today())
    for day in sorted({row.day for row in rows}):
        outlook = load_outlook(desk, day)
        for earlier, later in out_of_order(desk.store.find(Report, day=day)):
            if earlier.level != later.level and earlier.region in outlook.reports:
                yield _messages_differ(desk, earlier, later)
        for region, report in outlook.reports.items():
            decision = outlook.decisions.get(region)
            if decision and decision.level != report.level and decision.edition >= report.edition:
                yield _message_differs(desk, report, decision)


def clashes(desk: Desk) -> Iterator[Conflict]:
    """Every conflict of meaning. Until a changeset has arrived, only a message can clash with what is here."""
    yield from _message_clashes(desk)
    if desk.store.get_local("arrivals"):
        yield from [
            *_incident_clashes(desk),
            *_number_clashes(desk),
            *_crew_clashes(desk),
            *people_clashes(desk),
        ]
