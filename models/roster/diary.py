"""What else each person is doing around a day: other seats, strike teams, and their availability."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta

from models.calls.call import Call
from models.calls.comparing import Knowledge
from models.common.clock import Clock
from models.desk import Desk
from models.intake.text import fold
from models.people.availability import Availability, available, must_leave_at, spans_between
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.fatigue import Spell, breaches, without_overlaps
from models.roster.instructions import CALLS_KEY
from models.roster.presumed import calls_about, presumed_spells
from models.roster.seats import Duty, Seat, Seating
from models.site import Site
from models.teams.team import ACTIVE, Team
from models.teams.vehicles import name_key

LOAD_DAYS = 7
_SHORT_PAUSE = timedelta(hours=1)
SEATED = "seated"
"""The one obstacle that no reason can excuse."""


@dataclass
class Diary:
    site: Site
    clock: Clock
    spans: Mapping[str, Sequence[Availability]] = field(default_factory=dict)
    spells: dict[str, list[Spell]] = field(default_factory=lambda: defaultdict(list))
    away: dict[str, Team] = field(default_factory=dict)
    """By person id, the active strike team that they are in. Their return is not known."""
    ended_seats: set[str] = field(default_factory=set)
    """The ids of the seats in deactivated teams. Their hours count, but they keep nobody from another seat."""
    _unburdened: dict[tuple[datetime, datetime], dict[str, str]] = field(default_factory=dict)

    def is_in_seat(self, spell: Spell) -> bool:
        """Whether a spell is in a seat of a team that has not been deactivated."""
        return bool(spell.seat_id) and spell.seat_id not in self.ended_seats

    def has_said_yes(self, person: Person, team: Imt) -> bool:
        return bool(available(self.spans.get(person.id, ()), team.start, team.finish, self.clock)[0])

    def comment_of(self, person: Person, team: Imt) -> str:
        """What a person wrote beside their offer to work a team's hours. It may take back part of the offer."""
        offers = [span for span in self.spans.get(person.id, ()) if span.available and span.note]
        notes = [span.note for span in offers if span.start < team.finish and team.start < span.end]
        return "; ".join(dict.fromkeys(notes))

    def obstacles(
        self, person: Person, team: Imt, leaving: Container[str] = (), looking_back: bool = False
    ) -> dict[str, str]:
        """Why a person should not work this team's hours, by kind, once they have left the seats in `leaving`.

        With `looking_back`, later shifts are ignored: of two shifts too close together, the later one is wrong.
        """
        shift = Spell(team.on_duty_from, team.finish)
        others = [spell for spell in self.spells.get(person.id, ()) if spell.seat_id not in leaving]
        if not others and person.id not in self.spans and person.id not in self.away:
            return self.obstacles_for_anyone(team)
        found = {}
        can_work, why = available(self.spans.get(person.id, ()), shift.start, shift.end, self.clock)
        if can_work is False:
            found["unavailable"] = why
        strike_team = self.away.get(person.id)
        if strike_team and max(strike_team.formed_at, self.clock.now()) < shift.end:
            found["away"] = f"with {strike_team.name}"
        for spell in others:
            if spell.overlaps(shift) and (self.is_in_seat(spell) or spell.away):
                found.setdefault(SEATED if spell.seat_id else "away", f"with {spell.what} at that time")
        if looking_back:
            others = [spell for spell in others if spell.start < shift.end]
        others = [self._running_on_into(shift, spell) for spell in others]
        return found | breaches(self.site, self.clock, shift, others)

    def _running_on_into(self, shift: Spell, spell: Spell) -> Spell:
        """Time on duty that has only just ended is one shift with the next, if the two are within the shift limit."""
        is_just_before = timedelta() <= shift.start - spell.end <= _SHORT_PAUSE
        fits = shift.end - spell.start <= timedelta(hours=self.site.shift_hours)
        is_left_behind = not self.is_in_seat(spell) and not spell.away
        return replace(spell, end=shift.end) if is_just_before and fits and is_left_behind else spell

    def takeover(self, seating: Seating, team: Imt) -> datetime | None:
        """When cover takes over a role: as was agreed, or sooner if its holder must now leave sooner.

        If the holder drops out during the shift, that is when. If they do so before it, nobody is taken over from,
        and the cover is wanted for the whole shift.
        """
        agreed = seating.takes_over_at
        if not agreed or not team.on_duty_from < agreed < team.finish:
            return None
        leaves = must_leave_at(self.spans.get(seating.relieves_id, ()), team.on_duty_from, agreed, self.clock)
        if leaves != team.on_duty_from:
            return leaves or agreed
        own = self.spells.get(seating.relieves_id, ())
        ends = [each.end for each in own if not each.seat_id and not each.away and each.start == leaves]
        return min(max(ends).replace(second=0, microsecond=0), agreed) if ends else None

    def hours_acting(self, seating: Seating, team: Imt) -> Imt | None:
        """A team with the hours of whoever acts for a late starter. It is None if the shift no longer has them."""
        until = seating.acting_until
        if not until or not team.on_duty_from < until <= team.finish:
            return None
        takeover = self.takeover(seating, team)
        hours = team.part(start=takeover if takeover and takeover < until else None, finish=until)
        return hours.part(start=seating.acting_from)

    def until_leaving(self, person_id: str, team: Imt) -> Imt:
        """A team with its hours cut to those that a person can stay for. The fatigue limits count only those."""
        spans = self.spans.get(person_id)
        return (
            team.part(finish=must_leave_at(spans, team.on_duty_from, team.finish, self.clock))
            if spans
            else team
        )

    def people_with_entries(self) -> set[str]:
        """The ids of the people who have anything on record. Everyone else has only `obstacles_for_anyone`."""
        return {*self.spells, *self.spans, *self.away}

    def with_seatings(self, leaving: Container[str], seated: Iterable[tuple[Seat, Person]]) -> "Diary":
        """The diary as it would be once the seats in `leaving` were emptied, and these people were seated."""
        spells: dict[str, list[Spell]] = defaultdict(list)
        for person_id, own in self.spells.items():
            spells[person_id] = [spell for spell in own if spell.seat_id not in leaving]
        for seat, person in seated:
            spells[person.id].append(Spell(*_hours_of(self.until_leaving(person.id, seat.team)), seat.id))
        return replace(self, spells=spells)

    def obstacles_for_anyone(self, team: Imt) -> dict[str, str]:
        """The limits that a shift breaks by itself. Most people have nothing else on, so the answer is kept."""
        shift = Spell(team.on_duty_from, team.finish)
        hours = (shift.start, shift.end)
        if hours not in self._unburdened:
            self._unburdened[hours] = breaches(self.site, self.clock, shift, ())
        return self._unburdened[hours]

    def load(self, person: Person, team: Imt, leaving: Container[str] = ()) -> int:
        """A person's hours on duty in the week either side of this team's start."""
        own = (spell for spell in self.spells.get(person.id, ()) if spell.seat_id not in leaving)
        near = without_overlaps(
            spell for spell in own if abs(spell.start - team.start) <= timedelta(LOAD_DAYS)
        )
        return round(sum(spell.minutes for spell in near) / 60)


def stays_until(spans: Sequence[Availability], team: Imt, clock: Clock) -> datetime | None:
    """When someone must leave, if they can work the first part of what is left of a team's shift, but not all."""
    start = max(clock.now(), team.on_duty_from)
    leaves = must_leave_at(spans, start, team.finish, clock)
    return leaves if leaves and leaves > start else None


def _hours_of(team: Imt) -> tuple[datetime, datetime, str]:
    """The start, the end and the description of a spell in a team."""
    return team.on_duty_from, team.until, f"{team.name} on {team.day:%a}"


def _named(people: Sequence[Person], names: set[str]) -> dict[str, list[Person]]:
    """Who each name on a strike team may be. An id, home or agency in brackets tells namesakes apart."""
    if not names:
        return {}
    index: dict[str, list[Person]] = defaultdict(list)
    for person in people:
        index[name_key(person.name)].append(person)
    found = {}
    for name in names:
        bracketed = re.fullmatch(r"(?P<name>.+?) ?\((?P<detail>.+)\)", name)
        if name_key(name) in index or not bracketed:
            found[name] = index.get(name_key(name), [])
            continue
        found[name] = [
            person
            for person in index.get(name_key(bracketed["name"]), [])
            if fold(bracketed["detail"]) in map(fold, (person.member_id, person.home, person.agency))
        ]
    return found


def _late_starts(desk: Desk, first: date, last: date) -> dict[tuple[str, str], datetime]:
    """When each late starter began or can begin, by their id and their team's."""
    columns = Call.table().c
    late = desk.store.values(
        Call, ("day", "person_id"), columns.day.between(first, last), columns.outcome == "late"
    )
    starts = {}
    for day, person_id in set(map(tuple, late)):
        calls = desk.store.find(Call, source=CALLS_KEY, day=day, person_id=person_id)
        knowledge = Knowledge(calls).before_stand_down()
        for each in knowledge.heard[-1].instructions if knowledge.heard else ():
            if start := knowledge.late_start(each, even_once_here=True):
                starts[person_id, each.team_id] = min(start, knowledge.arrival(each) or start)
    return starts


def _never_heard(desk: Desk, person_id: str, hours: Imt) -> bool:
    """Whether hours have passed that someone was to act for, and their last call before the end did not give them."""
    days_calls = calls_about(desk, hours.day) if hours.finish <= desk.clock.now() else []
    if not days_calls:  # a site need not record its calls
        return False
    calls = [call for call in days_calls if call.person_id == person_id and call.at < hours.finish]
    if any(call.outcome == "arrived" for call in calls):
        return False
    heard = Knowledge(calls).heard
    return not any(each.team_id == hours.id for call in heard for each in call.instructions)


def _add_seats(diary: Diary, desk: Desk, first: date, last: date, people: Sequence[Person]) -> None:
    """Add the shifts that these people are rostered for, from the first day to the last."""
    teams = desk.store.find(Imt, Imt.table().c.day.between(first, last))
    working = {team.id: team for team in teams if team.on_duty_from < team.until}
    hours = {key: _hours_of(team) for key, team in working.items()}
    wanted = {person.id for person in people}
    columns = Seating.table().c
    in_teams = columns.imt_id.in_(hours)
    rows = desk.store.values(Seating, ("id", "imt_id", "person_id"), in_teams, columns.contact != "declined")
    is_unusual = columns.takes_over_at.is_not(None) | (columns.acting_id != "") | (columns.reason != "")
    unusual = {each.id: each for each in desk.store.find(Seating, in_teams, is_unusual)}
    late_starts = _late_starts(desk, first, last)
    ended = {team.id for team in teams if team.ended_at}
    diary.ended_seats = {seat_id for seat_id, imt_id, _ in rows if imt_id in ended}
    for seat_id, imt_id, person_id in rows:
        if person_id not in wanted:
            continue
        late_start = late_starts.get((person_id, imt_id))
        if late_start or seat_id in unusual or person_id in diary.spans:
            own = _own_hours(diary, working[imt_id].part(start=late_start), person_id, unusual.get(seat_id))
            diary.spells[person_id].append(Spell(*_hours_of(own), seat_id))
        else:
            diary.spells[person_id].append(Spell(*hours[imt_id], seat_id))
    for seating in unusual.values():
        team = working[seating.imt_id]
        if seating.relieves_id in wanted and (until := diary.takeover(seating, team)):
            first_part = team.part(start=late_starts.get((seating.relieves_id, team.id)), finish=until)
            diary.spells[seating.relieves_id].append(Spell(*_hours_of(first_part), seating.id))
        if seating.acting_id in wanted and (acted := diary.hours_acting(seating, team)):
            team_mates = {row.person_id for row in rows if row.imt_id == team.id}
            team_mates |= {each.relieves_id for each in unusual.values() if each.imt_id == team.id}
            if seating.acting_id not in team_mates and not _never_heard(desk, seating.acting_id, acted):
                diary.spells[seating.acting_id].append(Spell(*_hours_of(acted), seating.id))


def _add_presumed(diary: Diary, desk: Desk, first: date, last: date, people: Sequence[Person]) -> None:
    days = [first + timedelta(step) for step in range((last - first).days + 1)]
    presumed = [each for day in days for each in presumed_spells(desk, day, diary.spells)]
    wanted = {person.id for person in people} if presumed else set()
    for person_id, spell in presumed:
        if person_id in wanted:
            left = must_leave_at(diary.spans.get(person_id, ()), spell.start, spell.end, diary.clock)
            diary.spells[person_id].append(replace(spell, end=left) if left and left > spell.start else spell)


def _own_hours(diary: Diary, team: Imt, person_id: str, seating: Seating | None) -> Imt:
    """A team with the hours that one person works: from when they take over, and until they must leave."""
    own = team.part(start=diary.takeover(seating, team) if seating else None)
    stays_regardless = seating and "unavailable" in seating.excused
    return own if stays_regardless else diary.until_leaving(person_id, own)


def _spells_of(desk: Desk, team: Team) -> Iterator[tuple[Sequence[str], Spell]]:
    """Each of a strike team's tours, and its shift under way, with the names of those on it."""
    for tour in team.tours:
        yield tour.names, Spell(tour.start, tour.end, team.name, away=True)
    if team.shift_start:
        ends = max(desk.clock.now(), team.shift_start + timedelta(hours=desk.site.shift_hours))
        yield tuple(team.people.values()), Spell(team.shift_start, ends, team.name, away=True)


def _add_strike_teams(diary: Diary, desk: Desk, since: datetime, people: Sequence[Person]) -> None:
    columns = Team.table().c
    teams = desk.store.find(Team, columns.status.in_(ACTIVE) | (columns.closed_at > since))
    names: set[str] = set()
    for team in teams:
        names.update(team.people.values(), *(tour.names for tour in team.tours))
    people_named = _named(people, names)
    for team in teams:
        for crew, spell in _spells_of(desk, team):
            for name in crew:
                for person in people_named[name]:
                    diary.spells[person.id].append(spell)
        if team.active:
            diary.away |= {person.id: team for name in team.people.values() for person in people_named[name]}


def load_diary(desk: Desk, first: date, last: date, people: Sequence[Person]) -> Diary:
    """What these people are doing from the first day to the last, and as far around as fatigue limits look."""
    site = desk.site
    clock = desk.clock
    reach = timedelta(max(LOAD_DAYS, site.days_in_a_row, site.nights_in_a_row) + 1)
    start = clock.at(first - reach, time())
    end = clock.at(last + reach + timedelta(1), time())
    spans = spans_between(desk, clock.at(first - timedelta(1), time()), clock.at(last + timedelta(3), time()))
    diary = Diary(site, clock, spans)
    for duty in desk.store.find(Duty, Duty.table().c.end.between(start, end)):
        diary.spells[duty.person_id].append(Spell(duty.start, duty.end, duty.what))
    _add_seats(diary, desk, first - reach, last + reach, people)
    _add_presumed(diary, desk, first - timedelta(1), min(last, clock.today()), people)
    _add_strike_teams(diary, desk, start, people)
    return diary
