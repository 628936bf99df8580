"""Who may take a seat: qualified for it and, for a Formed or Mobile seat, near enough."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from models.common.words import duration
from models.geography.travel import Travel
from models.people.person import Person, Qualification
from models.people.qualifications import name_qualification
from models.readiness.decisions import Imt
from models.readiness.doctrine import Doctrine
from models.roster.seats import Seat

_MOST_KEPT = 2000
"""How many lists of fits a pool keeps. A pool lasts until its people change, which may be weeks."""


class Fit(NamedTuple):
    person: Person
    held: Qualification
    minutes: int | None
    """The estimated drive to the team's centre; None where the home is not known."""
    in_reach: bool


def brings(team: Imt, person: Person) -> tuple[bool, bool]:
    """Whether a person has expertise in the team's hazard, and whether they have local knowledge (4.4)."""
    return team.hazard in person.hazards, team.region in person.knows or team.icc in person.knows


class Pool:
    """The people who might be rostered, indexed by the roles that they hold."""

    def __init__(
        self,
        doctrine: Doctrine,
        people: Sequence[Person],
        travel: Travel,
        look_back: Callable[[Person, datetime], Person] | None = None,
    ) -> None:
        self._look_back = look_back
        self._earlier: dict[tuple[str, datetime], Person] = {}
        self.doctrine = doctrine
        self.travel = travel
        self.people = sorted(people, key=lambda person: person.order)
        self.by_id = {person.id: person for person in people}
        self._holders: dict[str, list[int]] = defaultdict(list)
        self.index = {person.id: at for at, person in enumerate(self.people)}
        """Each person's index in `people`, by their id."""
        self.experts: dict[str, list[int]] = defaultdict(list)
        """The indexes of those with expertise in each hazard."""
        self.locals: dict[str, list[int]] = defaultdict(list)
        """The indexes of those with local knowledge of each region or ICC."""
        for at, person in enumerate(self.people):
            for held in person.qualifications:
                self._holders[held.role].append(at)
            for hazard in person.hazards:
                self.experts[hazard].append(at)
            for area in person.knows:
                self.locals[area].append(at)
        self.has_experts = bool(self.experts)
        self.has_locals = bool(self.locals)
        self._qualified: dict[object, list[int]] = {}
        self._fits: dict[tuple[object, ...], list[Fit]] = {}

    def as_at(self, person: Person, at: datetime) -> Person:
        """A person with the status, qualifications and home that they had at a time which has passed."""
        if not self._look_back:
            return person
        if (person.id, at) not in self._earlier:
            then = self._look_back(person, at)
            standing = {name: getattr(then, name) for name in ("inactive", "qualifications", "home")}
            self._earlier[person.id, at] = person.replace(**standing)
        return self._earlier[person.id, at]

    def _roles(self, seat: Seat) -> tuple[str, ...]:
        return (seat.role, *self.doctrine.seats.roles[seat.role].also)

    def _held(self, seat: Seat, person: Person) -> Qualification | None:
        if person.inactive:
            return None
        for role in self._roles(seat):
            for held in person.qualifications:
                if (
                    held.role == role
                    and (held.level or 0) >= seat.least_level
                    and held.holds_on(seat.team.day)
                ):
                    return held
        return None

    def _trip(self, seat: Seat, home: str) -> tuple[int | None, bool]:
        """The minutes from a home town to the seat's ICC, and whether that is near enough."""
        minutes = self.travel.minutes(home, seat.team.icc)
        if minutes is None or seat.posture == "positioned":
            return minutes, True
        return minutes, minutes <= self.doctrine.rules.reach.minutes

    def fit(self, seat: Seat, person: Person) -> Fit | None:
        """How a person fits a seat. It is None unless they are qualified on the team's day."""
        held = self._held(seat, person)
        if not held:
            return None
        minutes, in_reach = self._trip(seat, person.home)
        return Fit(person, held, minutes, in_reach)

    def holders(self, seat: Seat) -> list[int]:
        """The indexes, in `people`, of everyone qualified for a seat."""
        role = (seat.role, seat.least_level, seat.team.day)
        if role not in self._qualified:
            if len(self._fits) > _MOST_KEPT or len(self._qualified) > _MOST_KEPT:
                self._qualified = {}
                self._fits = {}
            named = sorted({at for each in self._roles(seat) for at in self._holders[each]})
            self._qualified[role] = [at for at in named if self._held(seat, self.people[at])]
        return self._qualified[role]

    def qualified(self, seat: Seat) -> list[Fit]:
        """Everyone qualified, nearest first. The work is shared between seats of one role at one centre."""
        key = (seat.role, seat.least_level, seat.team.day, seat.team.icc, seat.posture == "positioned")
        if key not in self._fits:
            fits = (self.fit(seat, self.people[at]) for at in self.holders(seat))
            self._fits[key] = sorted(filter(None, fits), key=self.travel_cost)
        return self._fits[key]

    def cost_from(self, seat: Seat, home: str) -> int:
        """The cost of travel to a seat from a home town, in minutes, or -1 if the town is out of reach."""
        minutes, in_reach = self._trip(seat, home)
        return self._cost(minutes) if in_reach else -1

    def _cost(self, minutes: int | None) -> int:
        """An unknown home ranks just behind everyone known to be in reach, never as next door."""
        return self.doctrine.rules.reach.minutes + 1 if minutes is None else minutes

    def travel_cost(self, fit: Fit) -> int:
        return self._cost(fit.minutes)

    def describe(self, seat: Seat, fit: Fit) -> str:
        held = name_qualification(self.doctrine.seats, fit.held)
        if fit.held.role != seat.role:
            held += " (which DutyDesk's interpretation accepts for a deputy)"
        if fit.minutes is None:
            return f"{held}; travel to {seat.team.icc} not known"
        if not fit.minutes:
            return f"{held}; lives at {seat.team.icc}"
        return f"{held}; about {duration(fit.minutes)} from {seat.team.icc}"

    def nearly(self, seat: Seat) -> list[tuple[Person, str]]:
        """The people whose qualification for a seat has expired or is at too low a level, each with the reason."""
        found = []
        for person in (self.people[at] for at in dict.fromkeys(self._holders[seat.role])):
            if not person.inactive and not self.fit(seat, person):
                held = next(each for each in person.qualifications if each.role == seat.role)
                if (held.level or 0) >= seat.least_level:
                    found.append((person, f"expired {held.expires:%d %b %Y}"))
                else:
                    found.append((person, f"Level {held.level or 'not given'}, not {seat.least_level}"))
        return found

    def objection(self, seat: Seat, person: Person, remote: bool = False) -> str:
        """Say why a person may not take a seat. It is empty if they may."""
        if (remote or seat.posture == "positioned") and self._held(seat, person):
            return ""
        if person.inactive:
            return f"no longer active ({person.inactive})"
        fit = self.fit(seat, person)
        reach = self.doctrine.rules.reach
        if fit is None:
            level = f" at Level {seat.least_level}" if seat.least_level else ""
            return f"not qualified as {seat.title}{level} on that day ({self.doctrine.seats.clause})"
        if not fit.in_reach:
            return (
                f"about {duration(fit.minutes or 0)} from {seat.team.icc}, and a {seat.posture.title()} role "
                f"allows {reach.minutes} min ({reach.clause})"
            )
        return ""
