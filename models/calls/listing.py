"""The call list. It is derived each time it is read, so no code that alters a roster has to keep it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from models.calls.call import CONCLUSIVE, Call, Instruction, unfinished
from models.calls.comparing import Kind, Knowledge, knowledge_by_person, terms_of
from models.calls.source import CallSource, Posting, call_sources
from models.desk import Desk
from models.people.person import Person
from models.store.past import last_known


@dataclass(frozen=True)
class Callee:
    """One person on one day: what the roster says, and what they have been told."""

    source: CallSource
    day: date
    person: Person
    postings: Sequence[Posting]
    knowledge: Knowledge
    now: datetime

    @cached_property
    def instructions(self) -> list[Instruction]:
        """All that the roster has the person doing on the day: the earliest first, and of those the longest."""
        held = [posting.instruction for posting in self.postings if not posting.declined]
        return sorted(held, key=lambda each: (each.start, each.start - each.finish))

    @property
    def to_do(self) -> list[Instruction]:
        return unfinished(self.instructions, self.now)

    @cached_property
    def kind(self) -> Kind | None:
        return self.knowledge.needs(self.instructions, self.now)

    @cached_property
    def is_recalled(self) -> bool:
        """Whether the person was told to stand down, and is wanted after all. They believe that they are off."""
        return self.kind == "ask" and self.knowledge.was_stood_down_from(self.to_do)

    @property
    def has_change(self) -> bool:
        """Whether the person is wanted, but was told other instructions or to stand down."""
        return self.kind == "change" or self.is_recalled

    @property
    def has_news(self) -> bool:
        """Whether the person was told something that is no longer true."""
        return self.has_change or self.kind == "stand-down"

    @property
    def was_never_stood_down(self) -> bool:
        """Whether the person was taken off a shift that has since finished, and was not told so."""
        told = [each for call in self.knowledge.heard for each in call.instructions]
        if self.kind or not told:
            return False
        last = max(told, key=lambda each: each.finish)
        held = [posting.instruction for posting in self.postings]
        has_same_role = any((each.team_id, each.role) == (last.team_id, last.role) for each in held)
        return not has_same_role and all(each.finish < last.finish for each in held)

    @property
    def expected_to_finish_later(self) -> bool:
        """Whether the person kept their role in a shift that is over, and never heard that it was cut short."""
        if self.kind or not self.was_never_told or self.was_never_stood_down:
            return False
        told = max(each.finish for call in self.knowledge.heard for each in call.instructions)
        return all(posting.instruction.finish < told for posting in self.postings)

    @cached_property
    def outdated(self) -> list[Instruction]:
        return self.knowledge.outdated(self.instructions, self.now)

    @property
    def with_own_hours(self) -> list[Instruction]:
        """What the person has to do, from any late start and until any early finish."""
        return [self.own_part(each) for each in self.to_do]

    def own_part(self, instruction: Instruction) -> Instruction:
        hours = {"start": self.knowledge.late_start(instruction) or instruction.start}
        if self.leaves_at and instruction.start < self.leaves_at < instruction.finish:
            hours["finish"] = self.leaves_at
        return instruction.model_copy(update=hours)

    def is_at_work(self, instruction: Instruction) -> bool:
        """Whether the person has arrived for a shift, or knew of it before a start that has now passed."""
        heard_at = self.knowledge.first_heard(instruction)
        start = self.knowledge.late_start(instruction) or instruction.start
        knew_in_time = heard_at is not None and heard_at <= start <= self.now
        return knew_in_time or bool(self.knowledge.arrival(instruction))

    @property
    def presumed_at_work(self) -> list[Posting]:
        """The postings that have begun, and for which the person's arrival is not recorded."""
        begun = (each for each in self.postings if not each.declined and each.instruction in self.to_do)
        return [
            each
            for each in begun
            if self.own_part(each.instruction).start < self.now
            and not self.knowledge.arrival(each.instruction)
        ]

    @property
    def differences(self) -> tuple[list[Instruction], list[Instruction]]:
        """What the person was told that no longer holds, and what they have yet to be told. The rest stands."""
        told = {each.terms for each in self.outdated}
        wanted = {each.terms for each in self.to_do}
        return (
            [each for each in self.outdated if each.terms not in wanted],
            [each for each in self.to_do if each.terms not in told],
        )

    @cached_property
    def concerns(self) -> list[Instruction]:
        """Every instruction that the person has or has had. The first is the one that they are listed under."""
        told = [each for call in reversed(self.knowledge.calls) for each in call.instructions]
        return [*self.to_do, *self.outdated, *(posting.instruction for posting in self.postings), *told]

    def is_in(self, region: str = "", team_id: str = "") -> bool:
        """Whether the person belongs on a region's or a team's list. Someone who was moved is on both."""
        current = [*(posting.instruction for posting in self.postings), *self.outdated]
        return any(
            region in ("", each.region) and team_id in ("", each.team_id)
            for each in current or self.concerns[:1]
        )

    def has_part_in(self, key: str) -> bool:
        """Whether the person has the posting with this key, or holds its role for part of the shift."""
        return any(each.key == key or each.key.startswith(f"{key} ") for each in self.postings)

    @property
    def has_declined(self) -> bool:
        if self.postings:
            return all(posting.declined for posting in self.postings)
        last = self.knowledge.last
        return bool(last and last.outcome == "declined")

    @property
    def caution(self) -> str:
        ahead = (posting for posting in self.postings if posting.instruction.finish > self.now)
        return next((posting.caution for posting in ahead if posting.caution), "")

    @property
    def is_barred(self) -> bool:
        """Whether the person has yet to be asked or recalled, and must not be until the roster is put right."""
        return bool(self.caution) and self.kind == "ask"

    @property
    def was_never_told(self) -> bool:
        """Whether the person's shift has finished with a change that they were never told of."""
        heard = {each.terms for call in self.knowledge.heard for each in call.instructions}
        own = [each.instruction for each in self.postings if not each.declined and not each.is_extra]
        return bool(heard) and not self.to_do and any(each.terms not in heard for each in own)

    @property
    def leaves_at(self) -> datetime | None:
        return next((posting.leaves_at for posting in self.postings if posting.leaves_at), None)

    @property
    def has_left(self) -> bool:
        """Whether the person has left early from all that they were to do, and needs no call."""
        times = [posting.leaves_at for posting in self.postings]
        return bool(times) and not self.kind and all(at and at <= self.now for at in times)

    @property
    def ring_by(self) -> datetime | None:
        """When the person should have confirmed. None means that the due list does not chase their answer."""
        waiting = [each for each in self.postings if not each.declined and each.instruction.finish > self.now]
        return min((posting.ring_by for posting in waiting if posting.ring_by), default=None)

    @property
    def arrive_by(self) -> datetime | None:
        """When the person is due at their place, if they have been called in and have yet to arrive."""
        awaited = (each for each in self.postings if each.instruction in self.to_do and not each.declined)
        times = (each.arrive_by for each in awaited if not self.knowledge.arrival(each.instruction))
        return next(filter(None, times), None)

    @property
    def is_due(self) -> bool:
        """Whether the person should be rung now."""
        if self.is_barred:
            return False
        if self.kind == "ask" and not self.is_recalled:
            return self.ring_by is not None and self.ring_by <= self.now
        return self.kind is not None

    @property
    def attempt(self) -> Call | None:
        """The latest try at telling the person what they now need to know, if it has had no answer yet."""
        last = self.knowledge.last
        if not self.kind or not last or last.outcome in CONCLUSIVE:
            return None
        is_current = terms_of(last.instructions, self.now) == terms_of(self.instructions, self.now)
        return last if is_current else None


def person_as_last_known(desk: Desk, person_id: str) -> Person:
    """A person, even one who has been removed from the list of people, or whose record has not reached this site."""
    return last_known(desk.store, Person, person_id) or Person(
        id=person_id, name="Someone not on this site's list"
    )


def _read_callees(desk: Desk, source: CallSource, day: date) -> Iterator[Callee]:
    now = desk.clock.now()
    known = knowledge_by_person(desk.store.find(Call, source=source.key, day=day))
    postings: dict[str, list[Posting]] = {}
    for posting in source.postings(desk, day):
        postings.setdefault(posting.person.id, []).append(posting)
    for person_id, own in postings.items():
        yield Callee(source, day, own[0].person, own, known.get(person_id, Knowledge()), now)

    off_roster = known.keys() - postings.keys()
    stored = desk.store.by_id(Person, off_roster)
    people = [stored.get(key) or person_as_last_known(desk, key) for key in off_roster]
    for person in sorted(people, key=lambda person: person.order):
        yield Callee(source, day, person, (), known[person.id], now)


def callees_on(desk: Desk, source: CallSource, day: date) -> list[Callee]:
    """Everyone on a day's roster, and then everyone who was rung about it but is no longer on it."""
    return desk.store.cached(("callees", source.key, day), lambda: list(_read_callees(desk, source, day)))


def callee_of(desk: Desk, source: CallSource, day: date, person_id: str) -> Callee | None:
    return next((each for each in callees_on(desk, source, day) if each.person.id == person_id), None)


def open_days(desk: Desk, source: CallSource) -> list[date]:
    """The days with a roster that has yet to finish, or about which someone was told something that has not."""
    columns = Call.table().c
    rows = desk.store.values(Call, ("day",), columns.ends > desk.clock.now(), columns.source == source.key)
    return sorted(source.open_days(desk) | {day for (day,) in rows})


def all_callees(desk: Desk, day: date | None = None, followed_only: bool = False) -> list[Callee]:
    """Everyone who is rostered or has been rung, for one day or for every day that is still open."""
    found: list[Callee] = []
    for source in call_sources(desk, followed_only):
        for each_day in [source.day_for(desk, day)] if day else open_days(desk, source):
            found += callees_on(desk, source, each_day)
    return found


def call_list(desk: Desk, day: date | None = None) -> list[Callee]:
    """Everyone who has yet to be told something."""
    return [callee for callee in all_callees(desk, day) if callee.kind]
