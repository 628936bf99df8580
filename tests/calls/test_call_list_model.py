"""The call list against a simple model of it, over random work at two sites.

The model remembers, for each site, the conversations that it knows of. A conversation holds what the person was
told, and which conversations the officer knew of then. It reads the roster from the stored rows, and not through
`models/calls`.
"""

import os
import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import time

import pytest

from models.calls.listing import all_callees, call_list
from models.calls.recording import drop_out, record_calls
from models.errors import InputError
from models.overview.history import undo_last
from models.people.person import Person
from models.people.register import remove_people
from models.readiness.decisions import Imt
from models.readiness.doctrine import load_doctrine
from models.roster import adjusting
from models.roster.picks import empty_seat
from models.roster.roster import load_roster
from models.roster.seats import Seating, seats_of
from models.roster.staffing import fill_roster
from tests.support.making import DAY, NOW, enrol, forecast
from tests.support.ringing import redecide
from tests.support.sites import send

ROLES = ("IC3", "IC2", "operations", "planning", "logistics", "media", "safety-officer")
NOTHING = frozenset()
SEEDS = range(int(os.environ.get("DUTYDESK_RANDOM_RUNS", "6")))


@dataclass(frozen=True, eq=False)
class Talk:
    person_id: str
    told: frozenset
    is_settled: bool
    after: frozenset


@dataclass
class Site:
    desk: object
    talks: set = field(default_factory=set)
    taken_back: set = field(default_factory=set)
    undoable: list = field(default_factory=list)
    """For each of this site's changes that is still in force, the conversations that it recorded."""

    @property
    def known(self):
        return self.talks - self.taken_back

    def duties(self):
        store = self.desk.store
        duties = {}
        for team in store.find(Imt, ended_at=None):
            for seat in seats_of(load_doctrine(self.desk.library), team):
                seating = store.get(Seating, seat.id)
                if seating and seating.contact != "declined":
                    duty = (seat.role, team.icc, seat.posture, team.start, team.finish)
                    duties[seating.person_id] = duties.get(seating.person_id, NOTHING) | {duty}
        return duties

    def expected(self):
        duties = self.duties()
        expected = {}
        for person_id in duties.keys() | {talk.person_id for talk in self.known}:
            talks = {talk for talk in self.known if talk.person_id == person_id}
            live = talks.difference(*(talk.after for talk in talks if talk.is_settled))
            beliefs = {talk.told for talk in live}
            truth = duties.get(person_id, NOTHING)
            if beliefs - {truth, NOTHING}:
                expected[person_id] = "change" if truth else "stand-down"
            elif truth and not (beliefs == {truth} and any(talk.is_settled for talk in live)):
                expected[person_id] = "ask"
        return expected

    def talk(self, person_id, told, is_settled):
        talk = Talk(person_id, told, is_settled, frozenset(self.known))
        self.talks.add(talk)
        return talk


def a_team(site, chance):
    teams = sorted(
        site.desk.store.find(Imt, ended_at=None), key=lambda team: (team.number, team.icc, team.start)
    )
    if not teams:
        raise InputError("no team")
    return chance.choice(teams)


def decide(site, chance):
    redecide(site.desk, level=chance.randint(1, 5), risk="Wind", consequence="Towns")


def fill(site, chance):
    fill_roster(site.desk, DAY)


def move(site, chance):
    team = a_team(site, chance).replace(icc=chance.choice(["Benalla", "Wangaratta"]))
    adjusting.adjust(site.desk, team, "moved", "Rae", "")


def retime(site, chance):
    level = a_team(site, chance).level
    redecide(site.desk, level=level, start=time(chance.choice([6, 8])), risk="Wind", consequence="Towns")


def step_up(site, chance):
    adjusting.adjust(site.desk, adjusting.stepped_up(a_team(site, chance)), "stepped up", "Rae", "")


def scale_down(site, chance):
    team = a_team(site, chance)
    adjusting.scale_down(
        site.desk, team, chance.choice(list(adjusting.scale_downs(team, NOW))), "Rae", "", "", NOW
    )


def take_out(site, chance):
    roster = load_roster(site.desk, DAY)
    if seats := [seat for seat in roster.seats() if roster.person(seat)]:
        empty_seat(site.desk, roster, chance.choice(seats))


def remove(site, chance):
    people = sorted(site.desk.store.find(Person), key=lambda person: person.name)
    remove_people(site.desk, [chance.choice(people)])


def ring(site, chance):
    callees = chance.sample(listed := call_list(site.desk), min(len(listed), 5))
    if not callees:
        return []
    outcome = chance.choice(["confirmed", "confirmed", "confirmed", "message-left", "no-answer"])
    duties = site.duties()
    record_calls(site.desk, callees, outcome)
    if outcome == "no-answer":
        return []
    return [
        site.talk(each.person.id, duties.get(each.person.id, NOTHING), outcome == "confirmed")
        for each in callees
    ]


def decline(site, chance):
    if not (rostered := [each for each in all_callees(site.desk) if each.to_do]):
        return []
    callee = chance.choice(rostered)
    drop_out(site.desk, callee)
    return [site.talk(callee.person.id, NOTHING, True)]


def work(site, step, chance):
    before = len(site.desk.store.mine)
    talks = []
    with suppress(InputError):  # a step may not suit the roster as it stands
        talks = step(site, chance) or []
    if len(site.desk.store.mine) > before:
        site.undoable.append(talks)
        return True
    return False


def undo(site):
    with suppress(InputError):  # another site's change may build on it
        if site.undoable:
            undo_last(site.desk.store)
            site.taken_back.update(site.undoable.pop())
            return True
    return False


STEPS = [
    decide,
    fill,
    fill,
    fill,
    move,
    retime,
    step_up,
    scale_down,
    take_out,
    remove,
    decline,
    ring,
    ring,
    ring,
    ring,
]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_list_holds_everyone_whose_instructions_differ_and_nobody_else(site, seed):
    chance = random.Random(seed)
    sites = [Site(site("Benalla")), Site(site("Melbourne"))]
    first = sites[0].desk
    for number in range(18):
        enrol(first, f"Person {number:02d}", ROLES[number % len(ROLES)])
    forecast(first, "Hume", fbi=75)
    redecide(first)
    fill_roster(first, DAY)
    send(first, sites[1].desk)

    seen = Counter()
    for _ in range(70):
        here, there = chance.sample(sites, 2)
        luck = chance.random()
        if luck < 0.2:
            send(there.desk, here.desk)
            here.talks |= there.talks
            here.taken_back |= there.taken_back
            seen["exchange"] += 1
        elif luck < 0.32:
            seen["undo"] += undo(here)
        else:
            seen["work"] += work(here, chance.choice(STEPS), chance)
        found = {each.person.id: each.kind for each in call_list(here.desk)}
        assert found == here.expected()
        seen.update(set(found.values()))
    assert seen["exchange"] and seen["undo"] and seen["work"] > 15
    assert seen["ask"] and seen["change"] + seen["stand-down"]
