"""The IMT roster, as the call list sees it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import product

from models.calls.call import Call, Instruction, Outcome
from models.calls.listing import Callee, callees_on, person_as_last_known
from models.calls.source import CallSource, EarlierAnswer, Posting, TimeUntold
from models.common.due import Due
from models.common.words import listed
from models.desk import Desk
from models.people.person import Person
from models.readiness.decisions import DayNote, Imt, add_note
from models.readiness.doctrine import load_doctrine
from models.roster.diary import load_diary
from models.roster.fatigue import LIMITS
from models.roster.instructions import CALLS_KEY, instruction_for
from models.roster.postings import ACTING, FIRST_PART, postings_on
from models.roster.roster import Roster, load_roster, pool_of
from models.roster.seats import Duty, Seating, seats_of
from models.roster.vacating import keep_time_acted, keep_time_worked
from models.store.past import as_it_was, last_written
from models.store.record import natural_id

_MOST_NAMED = 60
_MOST_ROLES = 8
"""More roles than one person can hold in a day, and so the most notes that one drop-out leaves."""


def _note_id(call: Call, number: int) -> str:
    return natural_id("drop-out note", call.id, number)


def _unfinished_teams(desk: Desk) -> list[Imt]:
    columns = Imt.table().c
    yesterday = desk.clock.today() - timedelta(1)
    return desk.store.find(Imt, columns.day >= yesterday, columns.finish > desk.clock.now())


def _teams_that_could_use(desk: Desk, day: date, region: str) -> dict[str, str]:
    """By the id of each person who is to be stood down, a team with an empty role that they are free to take."""
    roster = load_roster(desk, day, with_candidates=False)
    now = desk.clock.now()
    empty = [seat for seat in roster.seats(region) if seat.team.until > now and not roster.is_filled(seat)]
    callees = callees_on(desk, ROSTER_CALLS, day) if empty else []
    leaving = [each.person for each in callees if each.kind == "stand-down" and each.is_in(region)]
    if not leaving:
        return {}
    pool = pool_of(desk, leaving)
    diary = load_diary(desk, day, day, leaving)
    teams: dict[str, str] = {}
    for seat, person in product(empty, leaving):
        if person.id in teams or person.inactive:
            continue
        if not pool.objection(seat, person) and not diary.obstacles(person, seat.team):
            teams[person.id] = seat.team.name
    return teams


def _first_asked(roster: Roster, person: Person) -> datetime | None:
    """Nobody is at work before they have been asked to come."""
    return next((call.at for call in roster.knowledge_of(person).calls if call.instructions), None)


class RosterCalls(CallSource):
    key = CALLS_KEY
    takes_early_finish = True

    def open_days(self, desk: Desk) -> set[date]:
        return {team.day for team in _unfinished_teams(desk)}

    def postings(self, desk: Desk, day: date) -> list[Posting]:
        return postings_on(desk, day)

    def drop_out(self, desk: Desk, call: Call, postings: Iterable[Posting]) -> None:
        roster = load_roster(desk, call.day, with_candidates=False)
        seat_ids = {posting.key for posting in postings}
        seats = [seat for seat in roster.seats() if seat.id in seat_ids]
        first_parts = [seat for seat in roster.seats() if f"{seat.id}{FIRST_PART}" in seat_ids]
        keep_time_worked(desk, roster, [*seats, *first_parts], call.at)
        acted = [seat for seat in roster.seats() if f"{seat.id}{ACTING}" in seat_ids]
        for seat in acted:
            keep_time_acted(desk, roster, seat, call.at)
            desk.store.save(roster.stored[seat.id].without_acting())
        part_shifts = [*first_parts, *acted]
        name = person_as_last_known(desk, call.person_id).name
        for seat in seats:
            desk.store.save(roster.stored[seat.id].replace(contact="declined", arrived_at=None))
        for number, seat in enumerate([*seats, *part_shifts]):
            text = f"{name} dropped out as {seat.name}"
            if seat in seats and (start := roster.takes_over_at(seat)) and call.at < start:
                text += f", before taking over at {desk.clock.time(start)}"
            elif seat.team.on_duty_from < call.at < seat.team.until:
                text += f", at {desk.clock.time(call.at)}"
            elif seat in part_shifts:
                text += ", for their part of the shift"
            add_note(desk, call.day, seat.team.region, text, note_id=_note_id(call, number))

    def never_came(self, desk: Desk, call: Call, postings: Iterable[Posting]) -> None:
        store = desk.store
        now = desk.clock.now().replace(second=0, microsecond=0)
        for number, posting in enumerate(postings):
            shift = posting.instruction
            worked = store.find(
                Duty, Duty.table().c.start.between(shift.start, now), person_id=posting.person.id
            )
            store.remove(*worked)
            cover = store.get(Seating, posting.key.removesuffix(FIRST_PART))
            if cover and cover.relieves_id == posting.person.id:
                store.save(cover.replace(relieves_id="", takes_over_at=now))
            # It has one of the drop-out's ids, so that it goes too if that was a slip.
            text = f"{posting.person.name} never came to work as {shift.title}, {shift.team}"
            add_note(desk, call.day, shift.region, text, note_id=_note_id(call, _MOST_ROLES - 1 - number))

    def come_back(self, desk: Desk, call: Call, is_slip: bool) -> None:
        store = desk.store
        if is_slip:
            store.remove(*store.find(DayNote, id=[_note_id(call, number) for number in range(_MOST_ROLES)]))
        roster = load_roster(desk, call.day, with_candidates=False)
        for seat in roster.seats():
            seating = roster.stored.get(seat.id)
            if seating and seating.person_id == call.person_id and seating.contact == "declined":
                store.save(seating.replace(contact=""))
                if not is_slip:
                    name = person_as_last_known(desk, call.person_id).name
                    add_note(desk, call.day, seat.team.region, f"{name} is back as {seat.name}")

    def earlier_answers(self, desk: Desk) -> Iterator[EarlierAnswer]:
        store = desk.store
        teams = {team.id: team for team in _unfinished_teams(desk)}
        for seating in store.find(Seating, imt_id=set(teams), contact=["asked", "confirmed"]):
            # Settling a conflict rewrites the whole seating, its person included, and is no new answer.
            writing = last_written(store, seating.id, ("contact", "arrived_at"), unless="person_id")
            if not writing:
                continue
            doctrine = load_doctrine(desk.library)
            team = as_it_was(store, teams[seating.imt_id], writing)
            outcome: Outcome = "asked" if seating.contact == "asked" else "confirmed"
            if seating.arrived_at:
                outcome = "arrived"
            for seat in seats_of(doctrine, team):
                if seat.id == seating.id:
                    instruction = instruction_for(doctrine, seat, seating.remote)
                    at = seating.arrived_at or writing.at
                    yield EarlierAnswer(writing, team.day, seating.person_id, outcome, instruction, at)

    def stay_longer(self, desk: Desk, day: date, postings: Iterable[Posting], leaves_at: datetime) -> str:
        roster = load_roster(desk, day, with_candidates=False)
        keys = {posting.key for posting in postings}
        for seat in roster.seats():
            agreed = roster.stored[seat.id].takes_over_at if f"{seat.id}{FIRST_PART}" in keys else None
            if agreed and agreed < leaves_at < seat.team.finish:
                desk.store.save(roster.stored[seat.id].replace(takes_over_at=leaves_at))
                return "Their cover now takes over then, and is to be told"
        return ""

    def keep_time_untold(
        self, desk: Desk, day: date, person: Person, believed: Sequence[Instruction]
    ) -> TimeUntold | None:
        """Someone who is stood down, or moved to a later shift, was on duty from the start until they were told."""
        now = desk.clock.now()
        roster = load_roster(desk, day, with_candidates=False)
        teams = [seat.team for seat in roster.seats() if roster.seat_in_team(seat.team, person) == seat]
        for each in believed:
            has_no_role_yet = all(team.id != each.team_id and now < team.start for team in teams)
            start = max(each.start, _first_asked(roster, person) or each.start)
            if has_no_role_yet and start < now:
                desk.store.save(
                    Duty(person_id=person.id, start=start, end=now, what=f"{each.team} on {day:%a}")
                )
                text = (
                    f"{person.name} counts as on duty from {desk.clock.time(start)} to {desk.clock.time(now)}"
                )
                after = [load_roster(desk, day + timedelta(step), with_candidates=False) for step in (0, 1)]
                is_tired = any(
                    set(LIMITS) & roster.problems(seat).keys()
                    for roster in after
                    for seat in roster.seats()
                    if roster.person(seat) == person
                )
                return TimeUntold(text, needs_rest=is_tired)
        return None

    def team_to_fill(self, desk: Desk, day: date, region: str) -> str:
        roster = load_roster(desk, day, with_candidates=False)
        offered = {instruction.team_id for call in roster.calls for instruction in call.instructions}
        for team in roster.teams_of(region):
            seats = roster.seats_in(team)
            is_new = team.id not in offered and not any(seat.id in roster.seatings for seat in seats)
            if seats and is_new and team.until > desk.clock.now():
                return team.name
        return next(iter(self.teams_that_could_use(desk, day, region).values()), "")

    def teams_that_could_use(self, desk: Desk, day: date, region: str) -> Mapping[str, str]:
        return desk.store.cached(("could use", day, region), lambda: _teams_that_could_use(desk, day, region))

    def locate(self, item: Due, day: date, region: str, on: str = "") -> Due:
        return replace(
            item, screen="roster", day=day, subject=region, then=f"call_list({on!r})" if on else "call_list"
        )


ROSTER_CALLS = RosterCalls()


def never_stood_down(desk: Desk, day: date, region: str = "") -> list[Person]:
    """Those who were taken off a shift that has since finished, and who were never recorded as told so."""
    return [
        callee.person
        for callee in callees_on(desk, ROSTER_CALLS, day)
        if callee.was_never_stood_down and callee.is_in(region)
    ]


def _with_what_was_heard(desk: Desk, callee: Callee) -> str:
    told = next(each for call in reversed(callee.knowledge.heard) for each in call.instructions)
    hours = f"{desk.clock.time(told.start)}-{desk.clock.time(told.finish)}"
    return f"{callee.person.name} (told {told.place}, {hours})"


def describe_never_stood_down(desk: Desk, day: date, region: str = "") -> str:
    """Name those who may have worked hours that the roster does not show, as they never heard of a change."""
    names = listed((person.name for person in never_stood_down(desk, day, region)), most=_MOST_NAMED)
    kept_on = listed(
        (
            _with_what_was_heard(desk, callee)
            for callee in callees_on(desk, ROSTER_CALLS, day)
            if callee.is_in(region) and callee.expected_to_finish_later
        ),
        most=_MOST_NAMED,
    )
    sentences = [
        names and f"Never recorded as stood down, and may have worked the whole shift: {names}",
        kept_on and f"Still rostered, but never told of an earlier finish: {kept_on}",
    ]
    return ". ".join(filter(None, sentences))
