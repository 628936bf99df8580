"""When a team's relief is due, who arranges it, and the way to its changeover."""

from datetime import datetime

from models.common.words import duration, listed
from models.teams.convoy import trip_of
from models.teams.doctrine import team_rules
from models.teams.relief import (
    Relief,
    is_going_home,
    relief_after_rest,
    relief_of,
    relief_of_the_rest,
    short_rest,
    switch_resting,
)
from models.teams.team import Team
from tui import styles
from tui.framework.card import Card, item
from tui.screens.logbook.checklist import ChecklistPanel
from tui.screens.teams.relief_forms import ChangeoverForm, relief_form
from tui.widgets.prose import Item, Paragraph

_LONG_DRIVE_MINUTES = 180
_LABEL_WIDTH = 19


def _travel_time(relief: Relief) -> str:
    if relief.minutes is None:
        return "not known"
    if relief.estimated:
        return f"about {duration(relief.minutes)}"
    return duration(relief.minutes)


class ReliefCard(Card):
    BINDINGS = [
        item("t", "times", "Times"),
        item("k", "steps", "Steps"),
        item("o", "changeover", "Changeover"),
        item("n", "resting", "Rest instead"),
    ]

    def __init__(self, team: Team) -> None:
        super().__init__(f"Relief of {team.name}")
        self._team = team

    def load(self) -> None:
        self._team = self.desk.store.get(Team, self._team.id) or self._team
        relief = relief_of(self.desk, self._team)
        if not relief:
            self.show({}, ["The crew is not on shift."])
            return
        self._relief = relief
        self._is_going_home = is_going_home(self._team, trip_of(self.desk, self._team), relief)
        origin = relief.origin or "somewhere not given"
        items = {
            "times": "The start of the shift"
            if self._is_going_home
            else f"From {origin}, {_travel_time(relief)}",
            "steps": relief.steps.progress,
            "changeover": "Record the new leader and crews",
        }
        if relief.will_rest:
            items["resting"] = "The crew will rest. Enter takes that back"
        elif not relief.rests_at:
            trip = trip_of(self.desk, self._team)
            where = "where it is" if not trip or trip.convoy.arrived else "where its trip ends"
            items["resting"] = f"Say that the team will rest {where}, with no relief"
        notes = [*self._deadlines(relief), "", *self._coordinators(relief)]
        self.show(items, notes, "steps" if relief.steps.left else "changeover")

    def _deadline(self, label: str, at: datetime | None, why: str, is_done: bool = False) -> Item:
        if at:
            text = styles.joined(styles.strong(self.desk.clock.stamp(at)), styles.quiet(f" ({why})"))
            if is_done:
                text = styles.joined(styles.good("Done. "), text)
            elif at < self.desk.clock.now():
                text = styles.joined(styles.bad("PASSED "), text)
        else:
            text = styles.warn("Not known. Press t to give the travel time.")
        return Item(label.ljust(_LABEL_WIDTH), text)

    def _deadlines(self, relief: Relief) -> list[Paragraph]:
        lead_time = duration(self.desk.site.relief_lead_minutes)
        shift_length = duration(self.desk.site.shift_hours * 60)
        ticks = relief.steps.ticks
        travel = f"travel is {_travel_time(relief)}"
        if relief.estimated:
            travel += " with stops"
        notes: list[Paragraph] = [
            self._deadline(
                "Ask for relief by",
                relief.ask_by,
                f"{lead_time} to prepare, a site setting",
                "asked" in ticks,
            ),
            self._deadline("It must leave by", relief.leave_by, travel, "left" in ticks),
            self._deadline("The shift ends", relief.shift_ends, f"{shift_length}, a site setting"),
        ]
        if relief.rests_at:
            notes = [f"This shift needs no relief, since the crew rests at {relief.rests_at} before it ends."]
            if after := relief_after_rest(self.desk, trip_of(self.desk, self._team), relief):
                notes += ["For the shift after that rest:", *self._deadlines(after)[:3]]
        elif relief.will_rest:
            notes[:2] = ["No relief is needed. When the crew stops work, set the team's status to resting."]
        elif self._is_going_home:
            notes[:2] = [
                "The team is going home, so no relief is timed. If it cannot be there before its shift ends, "
                "plan a rest on the way, or a changeover on the road."
            ]
        elif relief.minutes and relief.minutes >= _LONG_DRIVE_MINUTES:
            left = duration(max(0, self.desk.site.shift_hours * 60 - relief.minutes))
            notes.append(styles.warn(f"After its drive, the relief has only {left} of its own shift left."))
        if arrival := relief.describe_arrival(self.desk.clock):
            notes.append((styles.bad if relief.minutes_late else styles.plain)(f"The {arrival}."))
        if stayed := self._team.stayed_on:
            notes.append(styles.warn(f"These times are for those on duty longest: {listed(stayed, most=6)}."))
        if too_short := short_rest(self.desk, self._team):
            notes.append(styles.warn(f"{too_short}."))
        if later := relief_of_the_rest(self.desk, self._team, relief):
            ask = f" Ask for their relief by {self.desk.clock.stamp(later.ask_by)}." if later.ask_by else ""
            if later.ask_by and later.ask_by < self.desk.clock.now():
                ask = " The time to ask for their relief has passed: ask now, or rest them."
            notes.append(
                f"The others came on later. Their shift ends {self.desk.clock.stamp(later.shift_ends)}.{ask}"
            )
        return notes

    def _coordinators(self, relief: Relief) -> list[Paragraph]:
        rules = team_rules(self.desk)
        clause = rules.procedure.clause(rules.clauses.relief)
        crews = [
            Item(label.ljust(_LABEL_WIDTH), f"Relief is arranged by {who}.")
            for label, who in relief.coordinators
        ]
        whose = "" if self.desk.site.state == rules.procedure.state else ", as DutyDesk interprets it here"
        return [styles.heading(f"Who arranges it ({clause}{whose})"), *crews]

    def action_times(self) -> None:
        self.open(relief_form(self.desk, self._team))

    def action_steps(self) -> None:
        self.open(ChecklistPanel(self._relief.steps, team_rules(self.desk).procedure.cite))

    def action_changeover(self) -> None:
        self.open(ChangeoverForm(self.desk, self._team))

    def action_resting(self) -> None:
        self.done(switch_resting(self.desk, self._team, self._relief))
