"""Who holds which post at an incident, and what is in each division and sector, as things now stand."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import Annotated

from models.common.catalogue import COMMANDER, DIVISION_SUPERVISOR, CommandTeam, Officer
from models.contacts.directory import phone_of
from models.desk import Desk
from models.doctrine.procedure import Data
from models.documents.document import Chart
from models.incidents.chain import Holder, Position, chain_of_command, from_lists
from models.incidents.ground import ROSTER_KEY, Division, Sector
from models.incidents.incident import STAGING_AREA, Incident, grade
from models.incidents.resources import Deployed, resources_at
from models.intake.text import fold
from models.intake.typed import ADDED_LATER
from models.people.named import people_called
from models.readiness.decisions import Imt
from models.roster.roster import load_roster
from models.roster.turns import holder_of
from models.store.contacts import ContactDetail
from models.teams.vehicles import name_key

Post = tuple[str, str]
"""A post's title, and the name of the person who holds it. The name is empty if the post is vacant."""


class Tasking(Data):
    """A sector or a division, with its orders."""

    name: str
    division: str = ""
    commander: str = ""
    channel: str = ""
    task: str = ""
    resources: tuple[str, ...] = ()
    phone: ContactDetail = ""
    key: Annotated[str, ADDED_LATER] = ""
    is_division: Annotated[bool, ADDED_LATER] = False
    point: Annotated[str, ADDED_LATER] = ""
    escape: Annotated[str, ADDED_LATER] = ""
    has_new_division: Annotated[bool, ADDED_LATER] = False
    """In a printed plan, the division is the present one, and is not the one that was authorised."""

    @property
    def label(self) -> str:
        """Its name on the radio, as Sector North. A name that already says what it is stays as it is."""
        if {"division", "div", "group", "sector"} & set(fold(self.name).split()):
            return self.name
        return f"Division {self.name}" if self.is_division else f"Sector {self.name}"


class Structure(Data):
    """An incident's posts, places, ground and resources at one moment. An authorised plan keeps its own copy."""

    level: int = 1
    top: tuple[Post, ...] = ()
    branches: tuple[tuple[Post, ...], ...] = ()
    """`top` and `branches` are the tree's posts as plain lists. They are all that a plan from release 0.1 has."""
    places: tuple[Post, ...] = ()
    sectors: tuple[Tasking, ...] = ()
    unassigned: tuple[str, ...] = ()
    divisions: Annotated[tuple[Tasking, ...], ADDED_LATER] = ()
    deployed: Annotated[tuple[Deployed, ...], ADDED_LATER] = ()
    tree: Annotated[Position | None, ADDED_LATER] = None
    grade: Annotated[str, ADDED_LATER] = ""
    administrator: Annotated[str, ADDED_LATER] = ""

    @property
    def chart(self) -> Chart:
        return Chart(self.top, self.branches)

    @property
    def command(self) -> Position:
        return self.tree or from_lists(self.top, self.branches)

    @property
    def ground(self) -> list[Tasking]:
        """Each division followed by its sectors, and then the sectors that are in none."""
        in_order = []
        for division in self.divisions:
            in_order += [division, *self.sectors_in(division)]
        return in_order + [sector for sector in self.sectors if sector not in in_order]

    @property
    def assignments(self) -> set[tuple[str, ...]]:
        """The name of each sector or division, with the name of each resource in it."""
        return {(place.name, each.name) for place in self.ground for each in self.deployed_in(place)}

    def sectors_in(self, division: Tasking) -> list[Tasking]:
        return [
            sector for sector in self.sectors if division.is_division and sector.division == division.name
        ]

    def deployed_in(self, tasking: Tasking | None) -> list[Deployed]:
        """The resources in a sector or a division itself, or with None those that are in neither."""
        if tasking:
            return [each for each in self.deployed if each.place == tasking.key]
        keys = {each.key for each in self.ground}
        return [each for each in self.deployed if each.place not in keys]

    def holder(self, role: str) -> Position:
        """The post with a role. It has no name if the incident has no such post."""
        return next((each for each in self.command.walk() if each.role == role), Position(title=""))


def imt_of(desk: Desk, incident: Incident) -> Imt | None:
    return desk.store.get(Imt, incident.imt_id) if incident.imt_id else None


def team_in_command(desk: Desk, incident: Incident) -> CommandTeam | None:
    for subject in desk.followed_subjects():
        if subject.team_in_command and (team := subject.team_in_command(desk, incident.id)):
            return team
    return None


def standing_team(desk: Desk, incident: Incident) -> tuple[list[tuple[str, Post]], str]:
    """Return the posts and the tour of the standing team that commands an incident. Both are empty if none does."""
    team = team_in_command(desk, incident)
    return (team.posts, team.tour) if team else ([], "")


def _imt_officers(desk: Desk, incident: Incident) -> Iterator[Officer]:
    """The posts of the incident's readiness team, but for its controller, whom the incident's own record names."""
    team = imt_of(desk, incident)
    if not team:
        return
    roster = load_roster(desk, team.day, with_candidates=False)
    seats = [seat for seat in roster.seats_in(team) if not seat.least_level]
    staffed = {seat.section for seat in seats if roster.is_filled(seat)}
    heads = {seat.section: seat for seat in reversed(seats)}
    for seat in seats:
        person = holder_of(roster, seat)
        if person:
            yield Officer(seat.role, seat.section, seat.title, person.name, person.phone)
        elif seat.required or (
            seat.section in staffed and heads[seat.section] is seat and seat.section != "Control"
        ):
            yield Officer(seat.role, seat.section, seat.title)


def _is_supervisor(officer: Officer) -> bool:
    return officer.role == DIVISION_SUPERVISOR and not officer.is_trainee


def divisions_of(desk: Desk, incident: Incident) -> list[Division]:
    """An incident's divisions. Where a standing team commands, its roster's supervisors lead them.

    A supervisor takes a division that names no commander, or else a new one under the next free letter.
    """
    team = team_in_command(desk, incident)
    divisions = list(incident.divisions)
    named = {name_key(division.commander) for division in divisions}
    for officer in filter(_is_supervisor, team.officers if team else ()):
        if not officer.name or name_key(officer.name) in named:
            continue
        key = f"{ROSTER_KEY}{officer.place}"
        leader = {"commander": officer.name, "phone": officer.phone}
        free = [each for each in divisions if not each.commander and not each.id.startswith(ROSTER_KEY)]
        linked = [each for each in divisions if each.id == key]
        own = next(iter(linked + free), None)
        if own and not own.commander:
            divisions[divisions.index(own)] = own.model_copy(update=leader)
        elif not own:
            taken = {each.name.split()[-1].upper() for each in divisions}
            letter = next((letter for letter in ascii_uppercase if letter not in taken), officer.name)
            divisions.append(Division(id=key, name=letter, **leader))
    return divisions


def _phone_of(desk: Desk, name: str) -> str:
    """The number for a name, from the contacts or from the people list. It is empty unless there is just one."""
    if not name:
        return ""
    if listed_number := phone_of(desk, name):
        return listed_number
    numbers = {person.phone for person in people_called(desk, name)} - {""}
    return numbers.pop() if len(numbers) == 1 else ""


def _tasking(desk: Desk, place: Sector | Division, deployed: Sequence[Deployed]) -> Tasking:
    key = place.key if isinstance(place, Division) else place.id
    return Tasking(
        **place.model_dump(exclude={"id", "phone"}),
        key=key,
        is_division=isinstance(place, Division),
        phone=desk.phone(place.phone or _phone_of(desk, place.commander)),
        resources=tuple(each.with_strength for each in deployed if each.place == key),
    )


def label_of(desk: Desk, tasking: Tasking) -> str:
    """A sector's or division's name on the radio, in this site's words."""
    kind, _, name = tasking.label.partition(" ")
    return tasking.label if tasking.label == tasking.name else f"{desk.profile.say(kind)} {name}"


def _field_position(desk: Desk, tasking: Tasking, ground: Structure) -> Position:
    reports = tuple(_field_position(desk, sector, ground) for sector in ground.sectors_in(tasking))
    return Position(
        title=label_of(desk, tasking), name=tasking.commander, phone=tasking.phone, reports=reports
    )


def _tree(desk: Desk, incident: Incident, ground: Structure, team: CommandTeam | None) -> Position:
    officers = list(_imt_officers(desk, incident))
    for officer in team.officers if team else ():
        is_commander = officer.role == COMMANDER and not officer.is_trainee
        if not is_commander and not _is_supervisor(officer):
            officers.append(officer)
    holders = [
        Holder(desk.profile.say(title), name, _phone_of(desk, name))
        for title, name in (
            ("Incident Controller", incident.controller),
            ("Operations Officer", incident.operations_officer),
        )
    ]
    outermost = [each for each in ground.ground if each.is_division or not each.division]
    field = [_field_position(desk, each, ground) for each in outermost]
    is_small = desk.profile.uses_ics or (incident.level == 1 and not ground.divisions)
    return chain_of_command(holders[0], holders[1], officers, field, is_small)


def places_of(desk: Desk, incident: Incident) -> list[Post]:
    if not desk.profile.uses_ics:
        return incident.places()
    places = [("Incident command post", incident.point)]
    if incident.staging:
        places.append((STAGING_AREA, incident.staging))
    return places


def structure_of(desk: Desk, incident: Incident) -> Structure:
    team = team_in_command(desk, incident)
    deployed = resources_at(desk, incident)
    ground = Structure(
        level=incident.level,
        grade=grade(desk, incident),
        places=tuple(places_of(desk, incident)),
        sectors=tuple(_tasking(desk, sector, deployed) for sector in incident.sectors),
        divisions=tuple(_tasking(desk, division, deployed) for division in divisions_of(desk, incident)),
        deployed=tuple(deployed),
        administrator=team.administrator if team else "",
    )
    tree = _tree(desk, incident, ground, team)
    derived = {
        "tree": tree,
        "top": tuple((each.title, each.name) for each in (tree, *tree.staff)),
        "branches": tuple(
            tuple((each.title, each.name) for each in branch.walk()) for branch in tree.reports
        ),
        "unassigned": tuple(each.with_strength for each in ground.deployed_in(None)),
    }
    return ground.model_copy(update=derived)
