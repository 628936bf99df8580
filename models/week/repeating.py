"""The same team again tomorrow."""

from dataclasses import dataclass, field
from datetime import timedelta

from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError
from models.readiness.decisions import Imt
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat, Seating
from models.roster.vacating import seating_for, vacate
from models.week.week import team_keys


def _counterpart(today: Roster, tomorrow: Roster, team: Imt) -> Imt | None:
    """Tomorrow's team at the same ICC on the same shift, or else the one with the same number."""
    key = team_keys(today.teams)[team.id]
    keys = team_keys(tomorrow.teams)
    alike = [
        each
        for each in tomorrow.teams_of(team.region)
        if each.next_shift == team.next_shift and not each.ended_at
    ]
    same_place = [each for each in alike if keys[each.id] == key]
    same_number = [each for each in alike if each.number == team.number]
    return next(iter(same_place + same_number), None)


def _obstacle(today: Roster, seat: Seat, tomorrow: Roster, target: Seat) -> str:
    """Why the person in today's seat cannot have tomorrow's, or an empty string."""
    person = today.person(seat)
    assert person
    person = tomorrow.pool.by_id[person.id]
    elsewhere = [
        each for each in tomorrow.seats() if tomorrow.person(each) is person and each.id != target.id
    ]
    if pinned := [each for each in elsewhere if tomorrow.seatings[each.id].pinned]:
        return f"pinned as {pinned[0].name}"
    holder = tomorrow.person(target)
    if holder and holder is not person and tomorrow.is_filled(target) and tomorrow.seatings[target.id].pinned:
        return f"{holder.name} is pinned in the role"
    objection = tomorrow.pool.objection(target, person, remote=bool(today.seatings[seat.id].remote))
    obstacles = tomorrow.diary.obstacles(person, target.team, {target.id, *(each.id for each in elsewhere)})
    return objection or next(iter(obstacles.values()), "")


@dataclass
class Repeat:
    """What putting a team's people in the same roles on the next day would do."""

    team: Imt
    tomorrow: Roster
    seatings: list[Seating] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """Each person who cannot work the next day, and why."""

    @property
    def emptied(self) -> list[Seat]:
        """The next day's other seats that the team's people would leave."""
        people = {seating.person_id for seating in self.seatings}
        targets = {seating.id for seating in self.seatings}
        held = self.tomorrow.seatings
        others = [seat for seat in self.tomorrow.seats() if seat.id in held and seat.id not in targets]
        return [seat for seat in others if held[seat.id].person_id in people]

    @property
    def told_otherwise(self) -> list[str]:
        """The names of those who would lose a role that they have been told of."""
        roster = self.tomorrow
        new = {seating.id: seating.person_id for seating in self.seatings}
        taken_over = [seat for seat in roster.seats() if seat.id in new]
        names = []
        for seat in (*self.emptied, *taken_over):
            person = roster.person(seat)
            if person and person.id != new.get(seat.id) and roster.is_filled(seat) and roster.was_told(seat):
                names.append(person.name)
        return list(dict.fromkeys(names))


def plan_repeat(desk: Desk, team: Imt) -> Repeat:
    next_day = team.day + timedelta(1)
    when = desk.clock.day(next_day)
    today = load_roster(desk, team.day)
    tomorrow = load_roster(desk, next_day)
    target_team = _counterpart(today, tomorrow, team) if team.id in team_keys(today.teams) else None
    if not target_team:
        raise InputError(f"No team like {team.name} is decided for {when}", "Decide that day's teams first.")
    if target_team.on_duty_from <= desk.clock.now():
        raise InputError(f"{target_team.name}'s shift on {when} has begun", "Change its roles one by one.")
    targets = {seat.title: seat for seat in tomorrow.seats_in(target_team)}
    seats = [seat for seat in today.seats_in(team) if seat.title in targets and today.is_filled(seat)]
    if not seats:
        raise InputError(f"Nobody is rostered in {team.name}")

    repeat = Repeat(team, tomorrow)
    for seat in seats:
        person = today.person(seat)
        assert person
        target = targets[seat.title]
        if obstacle := _obstacle(today, seat, tomorrow, target):
            repeat.left_out.append(f"{person.name} ({obstacle})")
        else:
            remote = today.seatings[seat.id].remote
            repeat.seatings.append(seating_for(target, person).replace(pinned=True, remote=remote))
    return repeat


def repeat_team(desk: Desk, team: Imt) -> str:
    """Put a team's people in the same roles on the next day, and pin them. Anyone who cannot work it is named."""
    with desk.store.change("") as change:
        repeat = plan_repeat(desk, team)
        tomorrow = repeat.tomorrow
        emptied = repeat.emptied
        seat_ids = {seating.id for seating in repeat.seatings} & tomorrow.seatings.keys()
        vacate(desk, tomorrow, [*emptied, *(seat for seat in tomorrow.seats() if seat.id in seat_ids)])
        desk.store.save(*repeat.seatings)
        people = count(len(repeat.seatings) + len(repeat.left_out), "person", "people")
        change.summary = (
            f"Kept {len(repeat.seatings)} of {team.name}'s {people} for {desk.clock.day(tomorrow.day)}"
        )
    sentences = [change.summary]
    if emptied:
        sentences.append(f"That empties {listed((seat.name for seat in emptied), most=1)}")
    if repeat.left_out:
        sentences.append(f"Not {listed(repeat.left_out, most=2)}")
    return ". ".join(sentences)
