"""Who could take a seat, what stands in their way, and so why each pick and each gap is what it is."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile
from typing import Literal, get_args

from models.common.words import count, listed
from models.people.person import Person
from models.roster.diary import SEATED
from models.roster.driving import late_if_picked, would_miss_shift
from models.roster.eligibility import Fit, brings
from models.roster.overtime import exceptions_in_force
from models.roster.roster import Roster
from models.roster.seats import TOO_FAR, Seat
from models.roster.succession import hours_to_fill

CandidateStatus = Literal["free", "seated", "too far", "needs rest", "unavailable", "busy", "not qualified"]
_ORDER: tuple[CandidateStatus, ...] = get_args(CandidateStatus)

_NOT_FREE = {
    "seated": "rostered elsewhere",
    "busy": "rostered elsewhere",
    "needs rest": "over a fatigue limit",
}
_EXCUSED = {
    "shift": "a shift over the site's limit",
    "rest": "too little rest",
    "days": "too many days in a row",
    "nights": "too many nights in a row",
    "unavailable": "being marked unavailable",
    "away": "being with another team",
    TOO_FAR: "living out of reach",
}


@dataclass(frozen=True)
class Candidate:
    roster: Roster
    seat: Seat
    person: Person
    fit: Fit | None
    leaves: Sequence[Seat] = ()
    """The seats that moving them would empty."""
    obstacles: dict[str, str] = field(default_factory=dict)

    @property
    def status(self) -> CandidateStatus:
        """The greatest thing in this person's way."""
        if not self.fit:
            return "not qualified"
        if SEATED in self.obstacles:
            return "busy"
        if self.obstacles.keys() & {"unavailable", "away"}:
            return "unavailable"
        if self.obstacles:
            return "needs rest"
        if not self.fit.in_reach:
            return "too far"
        return "seated" if self.leaves else "free"

    @property
    def arrives(self) -> datetime | None:
        return late_if_picked(self.roster, self.seat, self.person)

    @property
    def is_too_late(self) -> bool:
        """Whether they are free, but could not arrive before the shift's finish."""
        return self.status == "free" and would_miss_shift(self.roster, self.seat, self.person)

    @property
    def may_share(self) -> bool:
        """Whether this person may hold the seat as well as those that they have.

        Any role but the controller's may be shared, as 4.5 gives only examples. It must be the same role in each team.
        """
        seat = self.seat
        alike = all(other.role == seat.role and other.team.id != seat.team.id for other in self.leaves)
        return bool(self.leaves) and alike and not seat.least_level

    @property
    def why(self) -> str:
        pool = self.roster.pool
        parts = list(self.obstacles.values())
        if self.fit and not self.fit.in_reach:
            parts.append(pool.objection(self.seat, self.person))
        if self.leaves:
            parts.append(f"now {listed(other.name for other in self.leaves)}")
        if parts or not self.fit:
            return "; ".join(parts)
        return pool.describe(self.seat, self.fit)

    @property
    def briefly(self) -> str:
        if self.status == "too far":
            return "too far, and rostered" if self.leaves else "too far"
        if self.status != "free":
            return f"rostered, and {self.why}" if self.leaves and self.obstacles else self.why
        if self.is_too_late:
            return "cannot arrive before the finish"
        if self.arrives:
            return f"free, but not there until {self.roster.diary.clock.time(self.arrives)}"
        is_expert, is_local = brings(self.seat.team, self.person)
        words = ["free"]
        if is_expert:
            words.append(f"{self.seat.team.hazard} expert")
        if is_local:
            words.append("knows area")
        return ", ".join(words)

    @property
    def remedy(self) -> str:
        """What it would take to seat them."""
        doctrine = self.roster.pool.doctrine
        clauses = doctrine.rules.clauses
        parts = []
        if not self.fit:
            return f"a current qualification, or a varied team ({clauses.composition})"
        if SEATED in self.obstacles:
            return "taking them off that roster"
        if self.obstacles:
            parts.append(
                "a recorded reason" if self.status == "needs rest" else "their agreement, and a reason"
            )
        if not self.fit.in_reach:
            parts.append(
                f"working from another ICC ({clauses.remote}), or travelling to the team's ICC beforehand"
            )
        if self.leaves:
            sharing = self.may_share and doctrine.seats.roles[self.seat.role].specialist
            parts.append(
                f"sharing them ({clauses.sharing})" if sharing else "moving them, and refilling that role"
            )
        return "; ".join(parts) or "only to pick them"


def candidate(roster: Roster, seat: Seat, fit: Fit) -> Candidate:
    leaves = roster.commitments(seat, fit.person)
    hours = hours_to_fill(roster, seat, fit.person)
    obstacles = roster.diary.obstacles(fit.person, hours, {seat.id, *(other.id for other in leaves)})
    return Candidate(roster, seat, fit.person, fit, leaves, obstacles)


def candidates(roster: Roster, seat: Seat, near_misses: bool = False) -> list[Candidate]:
    """Everyone who is qualified for a seat, apart from whoever rightly fills it.

    The easiest to seat come first, and then the nearest. `near_misses` adds those whose qualification falls short.
    """
    sitting = roster.person(seat) if roster.is_filled(seat) else None
    found = [candidate(roster, seat, fit) for fit in roster.pool.qualified(seat) if fit.person is not sitting]

    def disruption(each: Candidate) -> tuple[bool, bool, bool]:
        """Moving a controller does most harm, and moving a team-mate least."""
        return (
            bool(each.leaves),
            any(other.least_level for other in each.leaves),
            any(other.team.id != seat.team.id for other in each.leaves),
        )

    def rank(each: Candidate) -> int:
        """Taking a controller for a lesser role is the last thing that the officer could do."""
        takes_controller = not seat.least_level and any(other.least_level for other in each.leaves)
        status: CandidateStatus = "too far" if each.is_too_late else each.status
        return max(_ORDER.index(status), _ORDER.index("unavailable") if takes_controller else 0)

    found.sort(key=lambda each: (rank(each), disruption(each)))
    nearly = roster.pool.nearly(seat) if near_misses else []
    return found + [Candidate(roster, seat, person, None, obstacles={"": why}) for person, why in nearly]


def closest(roster: Roster, seat: Seat, most: int = 3) -> list[Candidate]:
    """The best candidate for a seat of each status, such as the nearest who is too far."""
    best: dict[CandidateStatus, Candidate] = {}
    for each in candidates(roster, seat, near_misses=True):
        best.setdefault(each.status, each)
    return list(best.values())[:most]


def why(roster: Roster, seat: Seat) -> str:
    """Say why this person is in the seat, or why it is empty."""
    person = roster.person(seat)
    if person is None:
        return why_empty(roster, seat)
    pool = roster.pool
    fit = pool.fit(seat, person)
    if not fit or roster.problems(seat):
        return f"{person.name}: {'; '.join(roster.problems(seat).values()) or 'not qualified'}"
    terms = list(_terms(roster, seat, person))
    if roster.seatings[seat.id].pinned:
        return "; ".join([pool.describe(seat, fit), *terms, "pinned, so no fill moves them"])
    if terms:
        return "; ".join([pool.describe(seat, fit), *terms, "no fill moves them"])
    if fit.minutes is None:
        return pool.describe(seat, fit)
    return f"{pool.describe(seat, fit)}; {_why_nobody_nearer(roster, seat, fit)}"


def describe_excused(exceptions: Iterable[str]) -> str:
    return f"despite {listed(_EXCUSED.get(kind, kind) for kind in exceptions)}"


def _terms(roster: Roster, seat: Seat, person: Person) -> Iterator[str]:
    """The special terms on which the officer seated someone by hand."""
    seating = roster.seatings[seat.id]
    clauses = roster.pool.doctrine.rules.clauses
    others = roster.commitments(seat, person)
    if seating.shared and others:
        yield f"shared with {listed(other.team.name for other in others)} ({clauses.sharing})"
    if seating.remote:
        yield f"remote, at {seating.remote} ({clauses.remote})"
    if exceptions := exceptions_in_force(roster, seat):
        yield f"rostered {describe_excused(exceptions)}: {seating.reason}"


def _why_nobody_nearer(roster: Roster, seat: Seat, fit: Fit) -> str:
    pool = roster.pool
    closer = takewhile(lambda other: pool.travel_cost(other) < pool.travel_cost(fit), pool.qualified(seat))
    statuses = [candidate(roster, seat, other).status for other in closer]
    if "free" in statuses:
        return "someone nearer is free, but a fill moves as few people as it can"
    if statuses:
        reasons = listed(dict.fromkeys(_NOT_FREE.get(status, status) for status in statuses), "or")
        return f"{count(len(statuses), 'nearer person is', 'nearer people are')} {reasons}"
    return "nobody qualified lives nearer"


def is_too_long_for_anyone(roster: Roster, seat: Seat) -> bool:
    is_yet_to_start = roster.diary.clock.now() < seat.team.on_duty_from
    return is_yet_to_start and "shift" in roster.diary.obstacles_for_anyone(seat.team)


def why_briefly(roster: Roster, seat: Seat) -> str:
    """Why a seat is empty, in two or three words."""
    statuses = Counter("too far" if each.is_too_late else each.status for each in candidates(roster, seat))
    if statuses["free"]:
        return f"{statuses['free']} free"
    if not statuses:
        return "nobody qualified"
    if is_too_long_for_anyone(roster, seat):
        return "shift too long"
    return "all too far" if set(statuses) == {"too far"} else "none free"


def why_empty(roster: Roster, seat: Seat) -> str:
    words = _NOT_FREE | {
        "too far": f"over {roster.pool.doctrine.rules.reach.minutes} min from {seat.team.icc}"
    }
    parts = Counter(
        "too far to arrive before the finish" if each.is_too_late else words.get(each.status, each.status)
        for each in candidates(roster, seat)
    )
    total = parts.total()
    if not total:
        return f"nobody qualified at Level {seat.least_level}" if seat.least_level else "nobody qualified"
    if len(parts) == 1:
        [reason] = parts
        how_many = {1: "", 2: "both "}.get(total, "all ")
        return f"{total} qualified, {how_many}{reason}"
    return f"{total} qualified: " + ", ".join(f"{number} {what}" for what, number in parts.items())
