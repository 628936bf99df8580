"""A day's roster as it stands: who sits where, and whether they still may."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import chain

from models.calls.call import Call, Instruction
from models.calls.comparing import Knowledge, knowledge_by_person
from models.desk import Desk
from models.people.availability import Availability, must_leave_at
from models.people.person import Person
from models.people.register import everyone
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE, load_doctrine
from models.readiness.priorities import Priority, rank
from models.roster.diary import Diary, load_diary, stays_until
from models.roster.eligibility import Pool, brings
from models.roster.instructions import instruction_for, with_finish_as_told
from models.roster.presumed import calls_about
from models.roster.seats import LEAVES_EARLY, TOO_FAR, Seat, Seating, seats_of
from models.roster.tally import Tally
from models.store.past import as_at

QUICK_POOL = 1000
"""The most people who can be read in about the time of a repaint."""


class Roster:
    def __init__(
        self,
        pool: Pool,
        diary: Diary,
        day: date,
        teams: Iterable[Imt],
        seatings: Iterable[Seating] = (),
        priorities: Sequence[Priority] = (),
        calls: Sequence[Call] = (),
    ) -> None:
        self.pool = pool
        self.diary = diary
        self.day = day
        self.priorities = priorities
        order = {region: at for at, region in enumerate([*pool.doctrine.regions, STATE])}
        self.teams = sorted(teams, key=lambda team: (order.get(team.region, 0), team.number))
        self._seats = {team.id: seats_of(pool.doctrine, team) for team in self.teams}
        every = {seat.id: seat for seats in self._seats.values() for seat in seats}
        self.calls = calls
        self._people = pool.by_id
        self._knowledge = knowledge_by_person(calls)
        self.stored: Mapping[str, Seating] = {each.id: each for each in seatings if each.id in every}
        """The seatings as they are stored, by seat id. A change to a seating starts from one of these."""
        self.seatings: Mapping[str, Seating] = {key: self._with_answer(every[key]) for key in self.stored}
        """The seatings by seat id, each with the answer that its person has given to what the seat now is."""
        self._held: dict[str, list[Seat]] = defaultdict(list)
        self._problems: dict[str, dict[str, str]] = {}
        for seating in self.seatings.values():
            if seating.contact != "declined":
                self._held[seating.person_id].append(every[seating.id])

    def instruction(self, seat: Seat) -> Instruction:
        seating = self.stored.get(seat.id)
        instruction = instruction_for(self.pool.doctrine, seat, seating.remote if seating else "")
        if start := self.takes_over_at(seat):
            instruction = instruction.model_copy(update={"start": start})
        knowledge = self._knowledge.get(seating.person_id) if seating else None
        if seating and knowledge and knowledge.agreed_to_part and "unavailable" not in seating.excused:
            own = self.diary.until_leaving(seating.person_id, seat.team.part(start=start))
            return with_finish_as_told(instruction, knowledge, own.finish)
        return instruction

    def takes_over_at(self, seat: Seat) -> datetime | None:
        """When a seat's occupant starts, if they are someone's cover, or were rostered once the shift had begun."""
        seating = self.stored.get(seat.id)
        until = self.diary.takeover(seating, seat.team) if seating else None
        if not seating or not until or not seating.relieves_id:
            return until
        first = self._people.get(seating.relieves_id)
        if first and first.inactive and until <= self.diary.clock.now():
            first = self.pool.as_at(first, until)
        return until if first and not first.inactive else None

    def joined_at(self, seat: Seat) -> datetime | None:
        """When a seat's occupant was rostered, if that was during its shift and nobody handed over to them."""
        start = self.takes_over_at(seat)
        return start if start and not self.stored[seat.id].relieves_id else None

    def first_holder(self, seat: Seat) -> tuple[Person, datetime] | None:
        """Who works the first part of a seat's shift and until when, if its occupant is their cover."""
        until = self.takes_over_at(seat)
        first = self._people.get(self.stored[seat.id].relieves_id) if until else None
        return (first, until) if first and until else None

    def handover(self, seat: Seat) -> tuple[Person, datetime] | None:
        """Who holds a seat now and until when, if its occupant has yet to take over."""
        first = self.first_holder(seat)
        return first if first and first[1] > self.diary.clock.now() else None

    def seat_in_team(self, team: Imt, person: Person) -> Seat | None:
        """The seat that a person holds in a team, for its whole shift or until their cover takes over."""
        held = (seat for seat in self._held.get(person.id, ()) if seat.team.id == team.id)
        held_first = (seat for seat in self._seats[team.id] if self._is_held_first_by(seat, person))
        return next(chain(held, held_first), None)

    def _is_held_first_by(self, seat: Seat, person: Person) -> bool:
        holder = self.first_holder(seat)
        return holder is not None and holder[0].id == person.id

    def hours_in(self, seat: Seat, person: Person) -> Imt:
        """A seat's team, with the hours for which this person holds the seat."""
        if self._is_held_first_by(seat, person):
            start = self.knowledge_of(person).late_start(instruction_for(self.pool.doctrine, seat))
            return seat.team.part(start=start, finish=self.takes_over_at(seat))
        return self.hours_of_occupant(seat).part(finish=self.leaves_early(seat))

    @cached_property
    def regions_rung(self) -> set[str]:
        """The regions whose calls for this day are on record. A site need not record its calls."""
        return {each.region for call in self.calls for each in call.instructions}

    def knowledge_of(self, person: Person) -> Knowledge:
        return self._knowledge.get(person.id, Knowledge())

    def _with_answer(self, seat: Seat) -> Seating:
        seating = self.stored[seat.id]
        knowledge = self._knowledge.get(seating.person_id)
        if seating.contact == "declined":
            return seating
        if not knowledge:
            # Release 0.1 kept answers on the seating. Those for shifts that were over were not turned into calls.
            if not seating.contact or seat.team.until <= self.diary.clock.now():
                return seating
            knowledge = Knowledge()
        instruction = self.instruction(seat)
        contact = ""
        if knowledge.has_accepted(instruction):
            contact = "confirmed"
        elif knowledge.was_offered(instruction):
            contact = "asked"
        return seating.model_copy(update={"contact": contact, "arrived_at": knowledge.arrival(instruction)})

    def _knowledge_of(self, seat: Seat) -> Knowledge:
        """A stand-down from a team that has ended does not take back the hours that its people had agreed to."""
        knowledge = self._knowledge.get(self.seatings[seat.id].person_id, Knowledge())
        return knowledge.before_stand_down() if seat.team.ended_at else knowledge

    def late_start(self, seat: Seat) -> datetime | None:
        """When a seat's occupant can start, if they have said that they will be late."""
        seating = self.seatings.get(seat.id)
        if not seating or seating.arrived_at or seating.person_id not in self._knowledge:
            return None
        return self._knowledge_of(seat).late_start(self.instruction(seat))

    def first_heard(self, seat: Seat) -> datetime | None:
        """When a seat's occupant first heard where and when to start."""
        return self._knowledge_of(seat).first_heard(self.instruction(seat))

    def was_told(self, seat: Seat) -> bool:
        """Whether a seat's occupant has been asked to work, even if the seat has changed since."""
        return bool(self.seatings[seat.id].contact) or self.is_misinformed(seat)

    def is_misinformed(self, seat: Seat) -> bool:
        """Whether a seat's occupant was last told of something else, and nothing of this seat as it now is."""
        knowledge = self._knowledge_of(seat)
        heard_otherwise = knowledge.was_stood_down_from([self.instruction(seat)]) or any(
            call.instructions for call in knowledge.heard[-1:]
        )
        return not self.seatings[seat.id].contact and heard_otherwise

    def confirmed(self, seats: Sequence[Seat]) -> int:
        """How many of these seats are filled by someone who has agreed to the seat as it now is."""
        return sum(self.is_filled(seat) and self.seatings[seat.id].contact == "confirmed" for seat in seats)

    def teams_of(self, region: str) -> list[Imt]:
        return [team for team in self.teams if team.region == region]

    def seats(self, region: str | None = None) -> list[Seat]:
        """The seats of a region's teams, or of every team, leaving out teams that have been deactivated."""
        teams = (team for team in self.teams if region in (None, team.region) and not team.ended_at)
        return [seat for team in teams for seat in self._seats[team.id]]

    def seats_in(self, team: Imt) -> list[Seat]:
        return self._seats[team.id]

    def person(self, seat: Seat) -> Person | None:
        """A seat's occupant. A shift that was worked is not undone by a later change to their record."""
        if not (seating := self.seatings.get(seat.id)):
            return None
        person = self._people[seating.person_id]
        if seat.team.until <= self.diary.clock.now() and self.pool.objection(seat, person):
            return self.pool.as_at(person, seat.team.until)
        return person

    def priority(self, seat: Seat) -> tuple[int, ...]:
        return seat.priority(rank(self.priorities, seat.team))

    def commitments(self, seat: Seat, person: Person) -> list[Seat]:
        """A person's other seats on this roster whose hours overlap this seat's, in teams that are still active."""
        return [
            other
            for other in self._held.get(person.id, ())
            if other.id != seat.id and not other.team.ended_at and other.team.overlaps(seat.team)
        ]

    def problems(self, seat: Seat) -> dict[str, str]:
        """Why a seat's occupant may no longer fill it, by kind, after a change to them or to the team."""
        if seat.id not in self._problems:
            person = self.person(seat)
            self._problems[seat.id] = self._check(seat, person) if person and not seat.team.ended_at else {}
        return self._problems[seat.id]

    def _check(self, seat: Seat, person: Person) -> dict[str, str]:
        seating = self.seatings[seat.id]
        if seating.contact == "declined":
            return {"declined": "declined"}
        if person.inactive:
            return {"inactive": self.pool.objection(seat, person)}
        is_in_reach = bool(seating.remote or seating.shared) or TOO_FAR in seating.excused
        if objection := self.pool.objection(seat, person, remote=is_in_reach):
            return {TOO_FAR if self.pool.fit(seat, person) else "not qualified": objection}
        others = self.commitments(seat, person)
        for other in others:
            # One site never seats a person twice, but two sites can.
            if not (seating.shared and self.seatings[other.id].shared):
                return {"seated twice": f"also rostered in {other.team.name}"}
        own = {seat.id, *(other.id for other in others)}
        hours = self.hours_of_occupant(seat)
        if seating.stand_in and (calls := self.knowledge_of(person).calls):
            began_once_rung = min(calls[0].at, hours.finish - timedelta(minutes=1))
            hours = hours.part(start=began_once_rung)
        found = self.diary.obstacles(person, hours, own, looking_back=True)
        if "unavailable" in found and "unavailable" not in seating.excused:
            absence = found["unavailable"]
            found = self.diary.obstacles(
                person, self.diary.until_leaving(person.id, hours), own, looking_back=True
            )
            found.pop("unavailable", "")
            if not self.leaves_early(seat):
                found = {"unavailable": absence} | found
        return {kind: text for kind, text in found.items() if kind not in seating.excused}

    def hours_of_occupant(self, seat: Seat) -> Imt:
        """A seat's team, from the time at which its occupant starts."""
        return seat.team.part(start=self.late_start(seat) or self.takes_over_at(seat))

    def leaves_early(self, seat: Seat, spans: Sequence[Availability] | None = None) -> datetime | None:
        """When a seat's occupant must leave, if that is before its finish. Until then they hold the role.

        Before the shift starts, that is so only of someone whom the officer has kept on, by a call or by a pick.
        `spans` stand in for the occupant's stored availability.
        """
        seating = self.seatings.get(seat.id)
        team = self.hours_of_occupant(seat)
        clock = self.diary.clock
        now = clock.now()
        if not seating or seating.contact == "declined" or "unavailable" in seating.excused:
            return None
        if spans is None:
            spans = self.diary.spans.get(seating.person_id, ())
        if not spans or now >= team.until:
            return None
        if now < team.on_duty_from and not self.is_kept_on(seat):
            return None
        return stays_until(spans, team, clock)

    def left_early_at(self, seat: Seat) -> datetime | None:
        """When a seat fell vacant, if its occupant worked until they had to leave and nobody took over."""
        person = self.person(seat)
        if not person or "unavailable" not in self.problems(seat) or not self.was_told(seat):
            return None
        clock = self.diary.clock
        start = self.hours_of_occupant(seat).on_duty_from
        left = must_leave_at(self.diary.spans.get(person.id, ()), start, seat.team.finish, clock)
        return left if left and start < left <= clock.now() else None

    def is_kept_on(self, seat: Seat) -> bool:
        """Whether the officer has agreed, by a call or by a pick, that a seat's occupant leaves early."""
        return LEAVES_EARLY in self.seatings[seat.id].excused or self._knowledge_of(seat).agreed_to_part

    def is_held(self, seat: Seat) -> bool:
        """Whether the officer has chosen to keep a seat's occupant: by a pin, for part of the shift, or to act.

        Anyone on special terms is held too, because a fill could take them out but never put them back.
        """
        seating = self.seatings[seat.id]
        is_on_special_terms = seating.exceptions or seating.remote or seating.shared
        if seating.pinned or is_on_special_terms or seating.person_id in self._acting_ids:
            return True
        return bool(self.leaves_early(seat) or self.late_start(seat))

    @cached_property
    def _acting_ids(self) -> set[str]:
        """Those who are picked to act in a role, for hours that have yet to finish."""
        now = self.diary.clock.now()
        return {
            each.acting_id for each in self.stored.values() if each.acting_until and each.acting_until > now
        }

    def is_filled(self, seat: Seat) -> bool:
        return seat.id in self.seatings and not self.problems(seat)

    def gaps(self, region: str | None = None) -> list[Seat]:
        return [seat for seat in self.seats(region) if seat.required and not self.is_filled(seat)]

    def tally(self, seats: Sequence[Seat]) -> Tally:
        empty = [seat for seat in seats if not self.is_filled(seat)]
        return Tally(len(seats), len(seats) - len(empty), sum(seat.required for seat in empty))

    def to_confirm(self, seat: Seat) -> list[str]:
        """What is not known about a seat's occupant, and so should be asked when they are rung."""
        person = self.person(seat)
        if not person or self.seatings[seat.id].contact in ("confirmed", "declined"):
            return []
        hours = self.hours_in(seat, person)
        unknown = {
            "availability": not self.diary.has_said_yes(person, hours),
            "home": self.pool.travel.minutes(person.home, seat.team.icc) is None,
        }
        return [what for what, is_unknown in unknown.items() if is_unknown]

    def has(self, team: Imt, seats: Sequence[Seat]) -> tuple[bool, bool]:
        """Whether anyone in these seats brings the hazard's expertise, and local knowledge (4.4)."""
        each = [
            brings(team, person) for seat in seats if self.is_filled(seat) and (person := self.person(seat))
        ]
        return any(expert for expert, _ in each), any(local for _, local in each)

    def lacks(self, team: Imt) -> list[str]:
        """Which of hazard expertise and local knowledge nobody in a team is recorded as having (4.4)."""
        seats = self.seats_in(team)
        expert, local = self.has(team, seats)
        wanted = {
            f"{team.hazard} expertise": expert or not team.hazard,
            "local knowledge": local or team.region == STATE,
        }
        return [what for what, met in wanted.items() if not met and self.tally(seats).filled]


def pool_of(desk: Desk, people: Sequence[Person]) -> Pool:
    doctrine = load_doctrine(desk.library)
    travel = desk.travel(doctrine.rules.procedure.state)
    return Pool(doctrine, people, travel, lambda person, at: as_at(desk.store, person, at))


def whole_pool(desk: Desk) -> Pool:
    return desk.store.cached_for(Person, "pool", lambda: pool_of(desk, everyone(desk)), desk.site)


def pool_is_long(desk: Desk) -> bool:
    return desk.store.cached_for(Person, "how many people", lambda: desk.store.count(Person)) > QUICK_POOL


def pool_is_quick(desk: Desk) -> bool:
    return desk.store.is_kept(Person, "pool", desk.site) or not pool_is_long(desk)


def due_in(roster: Roster, team: Imt) -> datetime | None:
    return team.called_at and team.called_at + timedelta(minutes=roster.pool.doctrine.rules.reach.minutes)


def load_roster(desk: Desk, day: date, *, with_candidates: bool = True) -> Roster:
    """Read a day's roster. Without candidates it reads only the people who are seated, which is enough to count."""
    store = desk.store

    def load() -> Roster:
        teams = store.find(Imt, day=day)
        seatings = store.find(Seating, imt_id={team.id for team in teams})
        seated = {key for seating in seatings for key in seating.people_ids}
        if with_candidates:
            pool = whole_pool(desk)
        else:
            pool = pool_of(desk, list(store.by_id(Person, seated).values()))
        people = pool.people
        diary = load_diary(desk, day, day, people) if people else Diary(desk.site, desk.clock)
        calls = calls_about(desk, day)
        return Roster(pool, diary, day, teams, seatings, store.find(Priority, day=day), calls)

    return store.cached(("roster", day, with_candidates), load)
