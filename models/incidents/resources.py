"""Everything that is working at an incident or on its way there: strike teams and other resources alike."""

from datetime import datetime
from typing import Annotated

from models.common.clock import Moment
from models.common.words import count
from models.desk import Desk
from models.doctrine.procedure import Data
from models.incidents.assigning import teams_at
from models.incidents.ground import Resource, ResourceStatus
from models.incidents.incident import Incident
from models.intake.typed import ADDED_LATER
from models.store.contacts import ContactDetail
from models.teams.convoy import trip_of
from models.teams.team import Team

_TEAM_STATUSES: dict[str, ResourceStatus] = {
    "forming": "ordered",
    "assembled": "ordered",
    "en route": "en route",
    "at the incident": "assigned",
    "resting": "staged",
    "returning": "released",
}


class Deployed(Data):
    """One resource as a plan lists it."""

    name: str
    status: ResourceStatus
    place: str = ""
    """The id of its sector or the key of its division, or empty if it is in neither."""
    leader: str = ""
    call_sign: str = ""
    phone: ContactDetail = ""
    strength: str = ""
    eta: Moment | None = None
    agency: str = ""
    order: str = ""
    checked_in: Moment | None = None
    is_unplaced: Annotated[bool, ADDED_LATER] = False
    """A team is at the incident and in no sector. It counts as staged, though nobody has said that it is."""
    is_resting: Annotated[bool, ADDED_LATER] = False
    """A team that rests counts as staged, though it is not ready to go."""
    has_new_status: Annotated[bool, ADDED_LATER] = False
    """In a printed plan, the status is the present one, and is not the one that was authorised."""

    @property
    def status_words(self) -> str:
        if self.is_resting:
            return "resting"
        return "at the incident, in no sector" if self.is_unplaced else self.status

    @property
    def lacks_a_place(self) -> bool:
        """Whether it counts as assigned, but to no sector or division. That is a fault only where there are some."""
        return self.status == "assigned" and not self.place

    @property
    def has_arrived(self) -> bool:
        return self.status in ("staged", "assigned")

    @property
    def with_strength(self) -> str:
        strength = f"strength {self.strength}" if self.strength.isdecimal() else self.strength
        return f"{self.name} ({strength})" if strength else self.name


def _status_in(place: str, status: ResourceStatus) -> ResourceStatus:
    """A resource that has arrived cannot be assigned until it has somewhere to be."""
    return "staged" if status == "assigned" and not place else status


def _team_eta(desk: Desk, team: Team) -> datetime | None:
    trip = trip_of(desk, team)
    if not trip or trip.convoy.homeward or trip.convoy.arrived:
        return None
    return trip.table.eta


def _deployed_team(desk: Desk, team: Team, place: str, has_places: bool) -> Deployed:
    """A strike team's status and ETA are read from its own card, so that they are held once."""
    status = _TEAM_STATUSES[team.status]
    strength = ""
    if team.units:
        strength = f"{count(len(team.units), 'vehicle')}, {count(len(team.people), 'person', 'people')}"
    return Deployed(
        name=team.name,
        status=_status_in(place, status) if has_places else status,
        is_unplaced=has_places and not place and status == "assigned",
        is_resting=team.status == "resting",
        place=place,
        leader=team.leader,
        call_sign=team.call_sign,
        phone=team.phone,
        strength=strength,
        eta=_team_eta(desk, team) if status in ("ordered", "en route") else None,
    )


def _deployed_resource(resource: Resource) -> Deployed:
    same = resource.model_dump(exclude={"people", "sector", "status"})
    status = resource.status or _status_in(resource.sector, "assigned")
    return Deployed(**same, status=status, place=resource.sector, strength=resource.people)


def resources_at(desk: Desk, incident: Incident, with_released: bool = False) -> list[Deployed]:
    has_places = bool(incident.sectors or incident.divisions)
    found = [_deployed_team(desk, team, place, has_places) for team, place in teams_at(desk, incident)]
    found += map(_deployed_resource, incident.resources)
    return [each for each in found if with_released or each.status != "released"]


def overdue_resources(incident: Incident, now: datetime) -> list[Resource]:
    """The resources, other than strike teams, whose ETA has passed with no word that they have arrived."""
    return [
        each
        for each in incident.resources
        if each.eta and each.eta < now and each.status in ("ordered", "en route")
    ]


def status_and_eta(desk: Desk, resource: Deployed) -> str:
    words = resource.status_words
    if not resource.has_arrived and resource.status != "released":
        words += f", ETA {desk.clock.stamp(resource.eta) if resource.eta else 'not known'}"
        if resource.eta and resource.eta < desk.clock.now():
            words += ", which has PASSED"
    return f"{words} (CHANGED)" if resource.has_new_status else words
