"""A team's stored trips: their plans, their timetables and their briefings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import JSON
from sqlmodel import Field

from models.common.clock import Moment
from models.contacts.directory import all_contacts
from models.desk import Desk
from models.documents.document import Document
from models.store.past import as_it_was, last_written, revisions
from models.store.record import Record, natural_id
from models.teams.briefing import Numbers, briefing
from models.teams.doctrine import edition, team_rules
from models.teams.earlier_duty import with_tours_elsewhere
from models.teams.follow_ups import people_not_yet_home
from models.teams.left_behind import still_behind
from models.teams.plan import Leg, Plan
from models.teams.road import road_of
from models.teams.team import Team
from models.teams.timetable import Checkpoint, Timetable, timetable
from models.teams.vehicles import name_key
from models.teams.wording import join_present

NEAR_ENOUGH = timedelta(minutes=15)
"""A convoy that leaves within this of its planned time keeps its printed times."""


class Convoy(Record):
    table_name = "convoy"

    team_id: str = Field(foreign_key="team.id", index=True)
    number: int
    homeward: bool = False
    plan: Plan = Field(sa_type=JSON)
    """The plan is stored without the team's name, leader and vehicles, which the team's own record holds."""
    logged: dict[int, Moment] = Field(default={}, sa_type=JSON)
    """The times that have been logged, by checkpoint number."""
    delay: int = 0
    """Minutes lost since the last logged time."""

    merge_groups = (("logged", "delay"),)

    def replanned(self, plan: Plan) -> Plan:
        """A new plan for this trip. If the trip is stored, the plan remembers where it was to go before."""
        return plan.following(self.plan if self.revision else Plan())

    @property
    def legs_driven(self) -> int:
        last_checkpoint = max(self.logged, default=-1)
        return (last_checkpoint + 1) // 2

    @property
    def arrived(self) -> bool:
        last_checkpoint = 2 * len(self.plan.legs) - 1
        return last_checkpoint in self.logged


def new_convoy(team: Team, after: Convoy | None, plan: Plan, homeward: bool = False) -> Convoy:
    number = after.number + 1 if after else 1
    return Convoy(
        id=natural_id("convoy", team.id, number), team_id=team.id, number=number, plan=plan, homeward=homeward
    )


def on_duty_since(team: Team, depart: datetime | None, rest: timedelta) -> datetime | None:
    """When the crew's duty day began. A shift that ended less than a rest before the departure still counts."""
    since = team.on_since
    for tour in sorted(team.tours, key=lambda tour: tour.end, reverse=True):
        resumes = since or depart
        is_same_crew = any(name_key(name) in team.people for name in tour.names)
        if resumes and is_same_crew and tour.start < resumes and resumes - tour.end < rest:
            since = tour.start
    return since


def duty_began_by_name(team: Team, depart: datetime | None, rest: timedelta) -> dict[str, datetime | None]:
    """When each person's own duty day began, by their name. It is None for someone who is rested."""
    began = {}
    for key, name in team.people.items():
        since = team.unrelieved.get(key, team.shift_start)
        for tour in sorted(team.tours, key=lambda tour: tour.end, reverse=True):
            resumes = since or depart
            if resumes and key in map(name_key, tour.names) and tour.start < resumes < tour.end + rest:
                since = tour.start
        began[name] = since
    return began


def _with_duty_so_far(plan: Plan, team: Team, rest: timedelta) -> Plan:
    """A plan with the start of its crew's duty day. Where some of the crew began before the rest, it names them.

    A start that the plan gives is set aside if a shift began too shortly before it for the crew to rest in between.
    """
    given = plan.on_duty_since
    was_called_early = given and team.shift_start and team.shift_start < given < team.shift_start + rest
    if (given and not was_called_early) or not (first := on_duty_since(team, plan.depart, rest)):
        return plan
    began = duty_began_by_name(team, plan.depart, rest)
    longest = [name for name, since in began.items() if since == first]
    if len(longest) in (0, len(began)):
        return plan.replace(on_duty_since=first)
    others = min((since for since in began.values() if since and since != first), default=None)
    return plan.replace(on_duty_since=first, longest_on_duty=longest, others_on_duty_since=others)


def with_team(plan: Plan, team: Team, rest_hours: float = 0) -> Plan:
    with_crews = plan.replace(
        team=team.name,
        call_sign=team.call_sign,
        leader=join_present(team.leader, team.phone, between=", "),
        vehicles=team.units,
    )
    return _with_duty_so_far(with_crews, team, timedelta(hours=rest_hours))


@dataclass(frozen=True)
class Trip:
    team: Team
    convoy: Convoy
    plan: Plan
    table: Timetable
    """The timetable as it is now, with the logged times in place of the planned ones."""

    @property
    def under_way(self) -> bool:
        return bool(self.convoy.logged) and not self.convoy.arrived

    @property
    def ahead(self) -> list[Checkpoint]:
        """The checkpoints that are still to be logged."""
        last = max(self.convoy.logged, default=-1)
        remaining = [point for point in self.table.checkpoints if point.number > last]
        return [point for point in remaining if self._needs_logging(point)]

    def _needs_logging(self, point: Checkpoint) -> bool:
        """Leaving a place is logged only at the start, and where the convoy stops instead of passing through."""
        if point.arriving or point.number == 0:
            return True
        leg_just_driven = self.plan.legs[point.number // 2 - 1]
        return bool(leg_just_driven.stop_minutes)


def latest_convoy(desk: Desk, team: Team) -> Convoy | None:
    return max(desk.store.find(Convoy, team_id=team.id), key=lambda each: each.number, default=None)


def trip_of(desk: Desk, team: Team) -> Trip | None:
    convoy = latest_convoy(desk, team)
    if not convoy:
        return None
    return trip_on(desk, team, convoy)


def outward_trip_of(desk: Desk, team: Team) -> Trip | None:
    """The team's latest trip that is not its way home."""
    outward = [convoy for convoy in desk.store.find(Convoy, team_id=team.id) if not convoy.homeward]
    return trip_on(desk, team, max(outward, key=lambda each: each.number)) if outward else None


def home_of(desk: Desk, team: Team) -> str:
    """Where the team's first trip began. It is empty if it has none, or if that trip was its way home."""
    first = desk.store.find(Convoy, team_id=team.id, number=1, homeward=False)
    return first[0].plan.origin if first else ""


def was_diverted(desk: Desk, convoy: Convoy) -> bool:
    """Whether a trip was sent somewhere else after it had set out, so that its route may be a detour."""
    if not convoy.logged or not convoy.plan.former_destinations:
        return False
    history = (each.record for each in revisions(desk.store, Convoy, [convoy.id]))
    as_it_left = next((each for each in history if each and each.logged), convoy)
    return as_it_left.plan.destination != convoy.plan.destination


def ways_back(desk: Desk, team: Team, last: Convoy) -> list[tuple[Convoy, str]]:
    """The trips that lead back from the last, each with its label. Only one that ends at home releases the team."""
    retraced = last.plan.reversed()
    home = home_of(desk, team)
    is_back_home = retraced.destination == home
    if last.homeward or not home or (is_back_home and not was_diverted(desk, last)):
        return [
            (
                new_convoy(team, last, retraced, homeward=not last.homeward),
                f"The way back: {retraced.journey}",
            )
        ]
    back = "Back by the same stops" if is_back_home else "Back, but not home"
    direct = retraced.replace(legs=(Leg(to=home),))
    stops_left_out = [leg.to for leg in last.plan.legs] + list(last.plan.former_destinations)
    if "fuel" in direct.parts_naming(stops_left_out):
        direct = direct.replace(fuel="")
    return [
        (new_convoy(team, last, direct, homeward=True), f"The way home: {direct.journey}"),
        (new_convoy(team, last, retraced, homeward=is_back_home), f"{back}: {retraced.journey}"),
    ]


def trip_on(desk: Desk, team: Team, convoy: Convoy) -> Trip:
    plan = with_team(convoy.plan, with_tours_elsewhere(desk, team), desk.site.rest_hours)
    return Trip(team, convoy, plan, timetable(plan, road_of(desk), convoy.logged, convoy.delay))


def leaving_at(desk: Desk, trip: Trip, at: datetime) -> Trip:
    """A trip that has yet to start, as it would be if it left at another time."""
    return trip_on(desk, trip.team, trip.convoy.replace(plan=trip.convoy.plan.replace(depart=at)))


def numbers_to_ring(desk: Desk) -> Numbers:
    contacts = all_contacts(desk) if desk.path.exists() else []
    centres = [each for each in contacts if each.role == "communications" and each.phone]
    own_first = sorted(centres, key=lambda each: not each.serves(desk.site.region))
    centre = f"{own_first[0].name}, {desk.phone(own_first[0].phone)}" if centres else ""
    if not centre and desk.path.exists() and desk.site.phone:
        centre = f"{desk.site.name} duty desk, {desk.phone(desk.site.phone)}"
    return Numbers(desk.profile.emergency_number, centre)


def _first_name(desk: Desk, team: Team) -> str:
    history = revisions(desk.store, Team, [team.id]) if team.former_names else []
    return next((each.record.name for each in history if each.record), team.name)


def _as_it_arrived(desk: Desk, trip: Trip) -> Trip:
    """A finished trip with the crews that made it, whoever has relieved them since."""
    arrival = last_written(desk.store, trip.convoy.id, ["logged"]) if trip.convoy.arrived else None
    return trip_on(desk, as_it_was(desk.store, trip.team, arrival), trip.convoy) if arrival else trip


def fuel_reminders(trip: Trip) -> list[str]:
    """A later trip starts with whatever fuel the last one left, until it reaches a stop for fuel."""
    has_refuelled = any(leg.refuel for leg in trip.plan.legs[: trip.convoy.legs_driven])
    if trip.convoy.number == 1 or has_refuelled:
        return []
    return ["The fuel ranges are checked as if the tanks start full. Refuel before this trip"]


def passed_departure(desk: Desk, trip: Trip) -> list[str]:
    """Say that a convoy which has yet to leave can no longer keep to its planned times."""
    depart = trip.plan.depart
    if trip.convoy.logged or not trip.team.active or not depart or desk.clock.now() - depart <= NEAR_ENOUGH:
        return []
    passed = f"The departure, {trip.table.when(trip.table.start)}, has passed and is not logged"
    return [f"{passed}. If the convoy has yet to leave, every time here is too early."]


def trip_briefing(desk: Desk, trip: Trip, doubts: Sequence[str] = ()) -> Document:
    trip = _as_it_arrived(desk, trip)
    gone = people_not_yet_home(desk, trip.team)
    document = briefing(
        team_rules(desk),
        trip.plan,
        trip.table,
        edition(desk),
        numbers=numbers_to_ring(desk),
        left_behind=[str(each) for each in still_behind(desk, trip.team)],
        reminders=[*doubts, *(f"{name} has left the team, and is not yet recorded as home" for name in gone)],
        for_every_cab=fuel_reminders(trip),
    )
    series = _first_name(desk, trip.team)  # a new name does not start the revisions again
    if trip.convoy.number > 1:  # each trip's briefing has its own
        series += f", trip {trip.convoy.number}"
    cautions = passed_departure(desk, trip)
    cards = [replace(card, cautions=cautions) for card in document.attachments]
    return replace(document, series=series, cautions=cautions, attachments=cards)


def earlier_plans(desk: Desk) -> list[tuple[Team, Convoy]]:
    convoys = [convoy for convoy in desk.store.find(Convoy) if convoy.plan.legs]
    teams = desk.store.by_id(Team, {convoy.team_id for convoy in convoys})
    convoys.sort(key=lambda convoy: teams[convoy.team_id].formed_at, reverse=True)
    return [(teams[convoy.team_id], convoy) for convoy in convoys]
