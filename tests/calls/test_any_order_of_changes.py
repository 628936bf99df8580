"""Whatever happens to a controller's role, in any order, what DutyDesk reports agrees with what people were told."""

import os
import random
from contextlib import suppress
from datetime import timedelta

import pytest

from models.calls.listing import all_callees
from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early, record_calls
from models.errors import InputError
from models.returns.facts import describe_controller
from models.roster import adjusting
from models.roster.acting_picks import acting_candidates, pick_acting, remove_acting
from models.roster.candidates import candidates
from models.roster.doubts import count_confirmed
from models.roster.empty_hours import gaps_to_come
from models.roster.picks import empty_seat, pick
from models.roster.staffing import fill_roster
from models.roster.turns import holders_of
from tests.calls.test_late_start import controllers_role
from tests.roster.test_said_everywhere import the_return
from tests.support.making import DAY, enrol, moment
from tests.support.ringing import due_texts, staff_hume, team_of

ROLE = "incident-controller"
WALKS = int(os.environ.get("DUTYDESK_RANDOM_RUNS", "12"))
HOUR = timedelta(hours=1)


class Walk:
    """An officer who makes changes at random, and a record of the hours that each person agreed to be controller."""

    def __init__(self, desk, seed):
        self.desk = desk
        self.dice = random.Random(seed)
        self.agreed = {}
        self.story = []
        staff_hume(desk)
        self.names = ["Ida", "Dee", "Ivy", "Cal", "Kit"]
        for name, home in zip(self.names[1:], ["Benalla", "Benalla", "Wodonga", "Seymour"], strict=True):
            enrol(desk, name, "IC3", home=home)
        fill_roster(desk, DAY)
        record_calls(desk, all_callees(desk, DAY), "confirmed")
        for each in self.callees():
            self.note_agreed(each.person.name)

    def callees(self):
        return [each for each in all_callees(self.desk, DAY) if each.person.name in self.names]

    def note_agreed(self, name):
        (now,) = [each for each in self.callees() if each.person.name == name]
        self.agreed[name] = [(each.start, each.finish) for each in now.with_own_hours if each.role == ROLE]

    def one_of(self, choices):
        if not choices:
            raise InputError("There is nothing to choose")
        return self.dice.choice(choices)

    def someone(self):
        return self.one_of([each for each in self.callees() if each.to_do])

    def some_hour(self):
        hours = (moment(f"9 {hour:02d}:00") for hour in range(9, 20))
        return self.one_of([hour for hour in hours if hour > self.desk.clock.now()])

    def ring_round(self):
        rung = []
        while each := next((each for each in self.callees() if each.kind and not each.caution), None):
            record_calls(self.desk, [each], "confirmed")
            self.note_agreed(each.person.name)
            rung.append(each.person.name)
            assert len(rung) < 20, "The call list never empties"
        return f"Rang {rung}"

    def start_late(self):
        callee = self.someone()
        summary = record_calls(self.desk, [callee], "late", self.some_hour())
        self.note_agreed(callee.person.name)
        return summary

    def come_after_all(self):
        callee = self.one_of([each for each in self.callees() if each.to_do and not each.caution])
        summary = record_calls(self.desk, [callee], "confirmed")
        self.note_agreed(callee.person.name)
        return summary

    def leave_early(self):
        callee = self.someone()
        summary = finish_early(self.desk, callee, self.some_hour())
        self.note_agreed(callee.person.name)
        return summary

    def drop_out(self):
        callee = self.someone()
        summary = drop_out(self.desk, callee)
        self.agreed[callee.person.name] = []
        return summary

    def pick_someone(self):
        roster, seat = controllers_role(self.desk)
        able = [each for each in candidates(roster, seat) if each.status in ("free", "seated")]
        return pick(self.desk, roster, seat, self.one_of(able).person)

    def pick_acting(self):
        roster, seat = controllers_role(self.desk)
        able = [each for each in acting_candidates(roster, seat) if not each.obstacle]
        return pick_acting(self.desk, roster, seat, self.one_of(able).person)

    def stop_acting(self):
        return remove_acting(self.desk, *controllers_role(self.desk))

    def empty(self):
        return empty_seat(self.desk, *controllers_role(self.desk))

    def fill(self):
        return fill_roster(self.desk, DAY)

    def move(self):
        team = team_of(self.desk)
        icc = self.dice.choice(["Benalla", "Wodonga"])
        start = team.start
        if self.desk.clock.now() < moment("9 07:00"):
            start = moment(self.dice.choice(["9 07:00", "9 08:00", "9 10:00"]))
        finish = start + HOUR * self.dice.choice([10, 12])
        return adjusting.move(self.desk, team, icc, start, finish, "Rae Fictional")

    def finish_later(self):
        """A later finish can close no gap that comes before it."""
        team = team_of(self.desk)
        if team.finish - team.start >= HOUR * 12:
            raise InputError("The shift is as long as it may be")
        before = {gap.start for gap in gaps_to_come(*controllers_role(self.desk))}
        summary = adjusting.move(self.desk, team, team.icc, team.start, team.finish + HOUR, "Rae Fictional")
        assert not before or gaps_to_come(*controllers_role(self.desk)), self.story
        return summary

    def wait(self):
        later = self.desk.clock.now() + timedelta(minutes=self.dice.choice([20, 70, 160]))
        self.desk.fixed_time = min(max(later, moment("9 06:10")), moment("9 16:40"))
        return f"It is {self.desk.clock.time(self.desk.fixed_time)}"

    def step(self):
        often = [
            self.ring_round,
            self.start_late,
            self.leave_early,
            self.pick_someone,
            self.pick_acting,
            self.wait,
        ]
        seldom = [
            self.come_after_all,
            self.drop_out,
            self.stop_acting,
            self.empty,
            self.fill,
            self.move,
            self.finish_later,
        ]
        for _ in range(20):
            with suppress(InputError):
                self.story.append(self.dice.choice(often * 3 + seldom)())
                return

    def check(self):
        desk = self.desk
        roster, seat = controllers_role(desk)
        callees = self.callees()
        to_ring = {each.person.name for each in callees if each.kind or each.caution}
        to_ask = [
            hours for each in callees if each.kind for hours in each.with_own_hours if hours.role == ROLE
        ]
        holders = holders_of(roster, seat)
        gaps = gaps_to_come(roster, seat)
        at = max(seat.team.start, desk.clock.now()) + timedelta(minutes=1)
        while at < seat.team.finish:
            driving = {each.person.name for each in holders if each.arrives and each.arrives > at}
            expecting = [
                name
                for name, spells in self.agreed.items()
                if name not in to_ring | driving and any(start <= at < finish for start, finish in spells)
            ]
            gap = next((each for each in gaps if each.start <= at < each.end), None)
            assert len(expecting) <= 1, f"{expecting} each expect the role at {at}, and neither is to be rung"
            if not gap:
                assert expecting or any(each.start <= at < each.finish for each in to_ask), (
                    f"Unsaid gap at {at}"
                )
            else:
                assert not expecting, f"{expecting} will be there at {at}, in a reported gap"
            at += HOUR / 2
        if count_confirmed(desk, roster, [seat]):
            assert not to_ask
        if gaps:
            assert any("Incident Controller" in text for text in due_texts(desk))
        paper = the_return(desk)
        assert "Shortfall: None" not in paper or not gaps
        on_paper = describe_controller(desk, roster, seat.team)
        for each in callees:
            if not each.caution and any(hours.role == ROLE for hours in each.with_own_hours):
                assert each.person.name in on_paper or each.with_own_hours[0].finish <= desk.clock.now()
            assert not each.kind or each.caution or 0 < len(message_for(desk, each)) <= 160


@pytest.mark.parametrize("seed", range(WALKS))
def test_each_hour_has_one_controller_or_a_call_to_make_or_a_reported_gap(desk, seed):
    walk = Walk(desk, seed)
    for _ in range(14):
        walk.step()
        try:
            walk.check()
        except AssertionError as error:
            raise AssertionError("\n".join([str(error).splitlines()[0], *walk.story])) from error
