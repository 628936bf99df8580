"""A day's roster as it stands: who sits where, whether they still may, and why each gap is one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from models.desk import Desk
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE, load_doctrine
from models.roster.eligibility import Fit, Pool
from models.roster.people import Person
from models.roster.seats import Seat, Seating, seats_of, teams_around

Standing = Literal["free", "seated", "busy", "too far"]


@dataclass(frozen=True)
class Candidate:
    fit: Fit
    standing: Standing
    why: str
    leaves: Seat | None = None
    """The seat that picking them would empty."""

    @property
    def allowed(self) -> bool:
        return self.standing in ("free", "seated")

    @property
    def briefly(self) -> str:
        return self.why if self.leaves else self.standing


@dataclass(frozen=True)
class Tally:
    seats: int
    filled: int
    short: int
    """Required seats that are empty. An empty recommended seat is an advisory, not a shortfall."""

    def __str__(self) -> str:
        return f"{self.filled} of {self.seats} seats filled" + (f", {self.short} short" if self.short else "")


class Roster:
    def __init__(self, pool: Pool, day: date, teams: Iterable[Imt], seatings: Iterable[Seating]) -> None:
        """`teams` may include those of the days either side, whose people may be busy."""
        self.pool, self.day = pool, day
        order = {region: at for at, region in enumerate([*pool.doctrine.regions, STATE])}
        around = sorted(teams, key=lambda team: (order.get(team.region, 0), team.number))
        every = {seat.id: seat for team in around for seat in seats_of(pool.doctrine, team)}
        self.teams = [team for team in around if team.day == day]
        self._seats = [seat for seat in every.values() if seat.team.day == day]
        self.seatings: Mapping[str, Seating] = {s.id: s for s in seatings if s.id in every}
        self._people = {person.id: person for person in pool.people}
        self._held: dict[str, list[Seat]] = defaultdict(list)
        for seating in self.seatings.values():
            self._held[seating.person_id].append(every[seating.id])

    def seats(self, region: str | None = None) -> list[Seat]:
        return [seat for seat in self._seats if region in (None, seat.team.region)]

    def seats_in(self, team: Imt) -> list[Seat]:
        return [seat for seat in self._seats if seat.team.id == team.id]

    def person(self, seat: Seat) -> Person | None:
        seating = self.seatings.get(seat.id)
        return self._people[seating.person_id] if seating else None

    def problem(self, seat: Seat) -> str:
        """Why its occupant may no longer sit there, after a change to them or to the team."""
        person = self.person(seat)
        return self.pool.objection(seat, person) if person else ""

    def is_filled(self, seat: Seat) -> bool:
        return seat.id in self.seatings and not self.problem(seat)

    def tally(self, seats: Sequence[Seat]) -> Tally:
        empty = [seat for seat in seats if not self.is_filled(seat)]
        return Tally(len(seats), len(seats) - len(empty), sum(seat.required for seat in empty))

    def commitments(self, seat: Seat, person: Person) -> list[Seat]:
        """Their other seats on this day, and any on another day that overlaps it in time."""
        return [
            other
            for other in self._held.get(person.id, ())
            if other is not seat and (other.team.day == self.day or other.team.overlaps(seat.team))
        ]

    def candidates(self, seat: Seat) -> list[Candidate]:
        """Everyone qualified but its occupant: the free, then those who could be moved, then the rest."""
        found = [
            self._candidate(seat, fit)
            for fit in self.pool.qualified(seat)
            if fit.person is not self.person(seat)
        ]
        return sorted(found, key=lambda each: ("free", "seated", "busy", "too far").index(each.standing))

    def _candidate(self, seat: Seat, fit: Fit) -> Candidate:
        if not fit.in_reach:
            return Candidate(fit, "too far", self.pool.objection(seat, fit.person))
        others = self.commitments(seat, fit.person)
        if busy := [other for other in others if other.team.day != self.day]:
            return Candidate(fit, "busy", f"at that time is {busy[0].name}, on another day's roster")
        if others:
            return Candidate(fit, "seated", f"now {others[0].name}", others[0])
        return Candidate(fit, "free", self.pool.describe(seat, fit))

    def to_confirm(self, seat: Seat) -> list[str]:
        person = self.person(seat)
        if not person:
            return []
        known = self.pool.travel.minutes(person.home, seat.team.icc) is not None
        return ["availability"] if known else ["availability", "home"]

    def why(self, seat: Seat) -> str:
        person = self.person(seat)
        if person is None:
            return self._why_empty(seat)
        fit = self.pool.fit(seat, person)
        if not fit or not fit.in_reach:
            return f"{person.name} is {self.problem(seat)}"
        described = self.pool.describe(seat, fit)
        if self.seatings[seat.id].by_hand:
            return f"{described}; picked by hand"
        cost = self.pool.travel_cost
        nearer = [each for each in self.candidates(seat) if cost(each.fit) < cost(fit)]
        if any(each.standing == "free" for each in nearer):
            return f"{described}; kept from an earlier fill"
        return f"{described}; " + (f"{len(nearer)} nearer, needed elsewhere" if nearer else "nobody nearer")

    def why_briefly(self, seat: Seat) -> str:
        """Why a seat is empty, in two or three words."""
        standings = Counter(candidate.standing for candidate in self.candidates(seat))
        if standings["free"]:
            return f"{standings['free']} free"
        if standings["seated"] or standings["busy"]:
            return "none free"
        return "all too far" if standings else "nobody qualified"

    def _why_empty(self, seat: Seat) -> str:
        standings = [candidate.standing for candidate in self.candidates(seat)]
        if not standings:
            return "nobody qualified" + (f" at Level {seat.least_level}" if seat.least_level else "")
        parts = {
            "free": standings.count("free"),
            "seated elsewhere": standings.count("seated") + standings.count("busy"),
            f"over {self.pool.doctrine.rules.reach.minutes} min from {seat.team.icc}": standings.count(
                "too far"
            ),
        }
        total = len(standings)
        for what, number in parts.items():
            if number == total:
                return f"{total} qualified, {({1: '', 2: 'both '}).get(total, 'all ')}{what}"
        return f"{total} qualified: " + ", ".join(
            f"{number} {what}" for what, number in parts.items() if number
        )


def pool_of(desk: Desk, people: Sequence[Person]) -> Pool:
    doctrine = load_doctrine(desk.library)
    return Pool(doctrine, people, desk.travel(doctrine.rules.procedure.state))


def load_roster(desk: Desk, day: date, *, with_candidates: bool = True) -> Roster:
    """Without candidates it reads only the people who are seated, which is enough to count seats."""
    store = desk.store
    with store.transaction():
        teams = teams_around(store, [day])
        seatings = store.find(Seating, imt_id=set(teams))
        seated = {seating.person_id for seating in seatings}
        people = store.find(Person) if with_candidates else list(store.by_id(Person, seated).values())
    return Roster(pool_of(desk, people), day, teams.values(), seatings)
