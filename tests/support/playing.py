"""A trainee who does each kind of task properly, through the same functions that the screens call."""

from contextlib import suppress
from datetime import timedelta

from models.calls.listing import call_list
from models.calls.recording import record_calls
from models.errors import InputError
from models.incidents import control
from models.incidents import plan as plans
from models.incidents.incident import open_incidents, update_incident
from models.logbook.checklists import tick
from models.logbook.log import add_entry
from models.readiness.baseline import baseline
from models.readiness.doubted_ratings import doubted_ratings
from models.readiness.outages import Outage, outage_steps
from models.readiness.outlook import load_outlook
from models.readiness.rating import rate, remove_figures
from models.readiness.suggestions import suggest
from models.readiness.warnings import dismiss, unrated
from models.returns import progress
from models.roster.adjusting import close_centre, move
from models.roster.deciding import confirm_decision, record_decision
from models.roster.placement import propose_teams
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.standing import callouts, emergencies, staffing
from models.standing.rotation import on_call
from models.standing.team import load_team
from models.teams import composition
from models.teams.breaks import with_breaks
from models.teams.convoy import new_convoy, trip_of, with_team
from models.teams.departure import departure_checks
from models.teams.doctrine import team_rules
from models.teams.naming import form_team
from models.teams.plan import Leg, Plan
from models.teams.progress import log_progress
from models.teams.replanning import save_plan
from models.teams.road import road_of
from models.teams.team import active_teams
from models.teams.timetable import timetable
from models.teams.tracking import log_mishap, mishap_steps
from models.teams.vehicles import register
from models.week.planning import plan_week, store_plan
from tests.support.making import forecast

ROUTES = {
    "Wodonga": [("Dandenong", 180, 20), ("Wodonga", 300, 0)],
    "Maffra": [("Maffra", 20, 0)],
    "Ceduna": [
        ("Norseman", 190, 20),
        ("Caiguna", 372, 20),
        ("Madura", 157, 600),
        ("Nullarbor", 379, 20),
        ("Ceduna", 296, 0),
    ],
}


def finish(desk, checklist):
    for key, step in checklist.steps.items():
        if key not in checklist.ticks:
            tick(desk, checklist, key, step.tell and "Someone")


class Trainee:
    def __init__(self, run, levels):
        self.run, self.desk, self.region, self.levels = run, run.desk, run.scenario.region, iter(levels)
        self.day = run.day(1)

    def play(self, skip=None):
        for number, task in enumerate(self.run.scenario.tasks):
            self.run.advance(max(0, task.at * 60 - self.run.state.seconds))
            self.day = self.run.day(task.day)
            if number != skip:
                getattr(self, f"do_{task.kind}".replace("-", "_"))(task)
            self.run.advance(60)
        self.run.finish()
        return [each.mark.verdict for each in self.run.results()]

    def say(self, task, key):
        return self.words(task.expects.get(key, "Someone"))

    def words(self, text):
        return text

    def region_of(self, task):
        return task.expects["region"]

    def destination_of(self, task):
        return task.expects["destination"]

    def do_warning(self, task):
        for warning in unrated(self.desk):
            values = suggest(warning, self.desk.clock).values
            rate(self.desk, warning, [self.day], warning.districts, values)
        if not task.figures:
            for doubt in doubted_ratings(self.desk):
                remove_figures(self.desk, doubt.warning)

    def do_move(self, task):
        team = load_outlook(self.desk, self.day).teams(self.region)[0]
        move(
            self.desk,
            team,
            task.expects["icc"],
            team.start - timedelta(minutes=30),
            team.finish - timedelta(minutes=30),
            "Robin",
        )
        fill_roster(self.desk, self.day, self.region)

    def do_calls(self, task):
        for each in call_list(self.desk, self.day):
            record_calls(self.desk, [each], "confirmed")

    def do_week(self, task):
        store_plan(self.desk, plan_week(self.desk, self.run.day(1), task.day, self.region))
        for day in map(self.run.day, range(1, task.day + 1)):
            if short := len(load_roster(self.desk, day).gaps()):
                progress.tell_shortfall(self.desk, day, self.region, short, "State", self.desk.clock.now())

    @property
    def decision(self):
        return load_outlook(self.desk, self.day).decisions[self.region]

    def do_forecast(self, task):
        for row in task.figures:
            values = {key: value for key, value in row.items() if key not in ("place", "day")}
            hazard = load_outlook(self.desk, self.day).doctrine.hazard_of[next(iter(values))]
            forecast(self.desk, row["place"], self.day, hazard, **values)

    def do_level(self, task):
        self.run.judge(self.day, next(self.levels))

    def do_decide(self, task):
        level = self.run.level_for_teams(self.day)
        doctrine = load_outlook(self.desk, self.day).doctrine
        hazard = self.run.assessment(self.day).hazards_at(level, doctrine)[0]
        self.run.choose_teams(self.day, baseline(doctrine, self.region, hazard, level))
        self.record_baseline()

    def record_baseline(self):
        outlook, pool = load_outlook(self.desk, self.day), load_roster(self.desk, self.day).pool
        level, kinds = outlook.assessments[self.region].span.low, outlook.baseline(self.region)
        teams = propose_teams(
            self.desk, pool, self.day, self.region, level, kinds, outlook.teams(self.region)
        )
        record_decision(self.desk, outlook, self.region, level, teams)

    def do_staff(self, task):
        fill_roster(self.desk, self.day)
        if short := len(load_roster(self.desk, self.day).gaps()):
            progress.tell_shortfall(self.desk, self.day, self.region, short, "State", self.desk.clock.now())

    def do_confirm(self, task):
        confirm_decision(self.desk, self.decision, self.say(task, "with"), self.desk.clock.now())

    def do_return(self, task):
        if not self.decision.confirmed_at:
            confirm_decision(self.desk, self.decision, self.words("Morgan"), self.desk.clock.now())
        finish(self.desk, progress.return_steps(self.desk, self.decision))

    def do_centre(self, task):
        outage = Outage(
            icc=task.icc, since=self.desk.clock.now(), why="No power", alternative=self.say(task, "moved_to")
        )
        close_centre(self.desk, outage, move_teams=True)
        finish(self.desk, outage_steps(self.desk, outage))

    def do_log(self, task):
        add_entry(self.desk, self.words(f"About the {task.words}"))

    def do_team(self, task):
        units = []
        named = self.say(task, "vehicle")
        for each in sorted(register(self.desk), key=lambda each: each.unit.callsign != named):
            if not composition.compare(team_rules(self.desk), task.composition, [*units, each.unit]).extra:
                units.append(each.unit)
        region = self.region_of(task)
        form_team(self.desk, "strike-team", None if region == "interstate" else region, "Leader", units=units)

    def do_briefing(self, task):
        (team,) = active_teams(self.desk)
        *stops, (destination, last_km, _) = ROUTES[self.destination_of(task)]
        legs = [Leg(to=to, via="Hwy", km=km, stop_minutes=minutes, refuel=True) for to, km, minutes in stops]
        legs.append(Leg(to=destination, via="Hwy", km=last_km))
        stated = {
            "welfare": self.words("Packs"),
            "fuel": self.words("Cards"),
            "channel": self.say(task, "channel"),
            "road_conditions": "normal road",
        }
        plan = with_team(
            Plan(
                origin=task.expects["from"],
                depart=self.desk.clock.now() + timedelta(hours=1),
                legs=legs,
                **stated,
            ),
            team,
        )
        plan = plan.replace(legs=with_breaks(plan, timetable(plan, road_of(self.desk)))[0])
        save_plan(self.desk, team, new_convoy(team, None, plan), plan, homeward=False)

    def do_depart(self, task):
        trip = trip_of(self.desk, active_teams(self.desk)[0])
        finish(self.desk, departure_checks(self.desk, trip.team, trip.convoy))
        log_progress(self.desk, trip, 0, self.desk.clock.now())

    def do_mishap(self, task):
        (team,) = active_teams(self.desk)
        event = log_mishap(
            self.desk, team, task.mishap, self.desk.clock.now(), callsign=self.say(task, "vehicle")
        )
        finish(self.desk, mishap_steps(self.desk, team, event))

    @property
    def incident(self):
        return open_incidents(self.desk)[0]

    def do_escalate(self, task):
        desk, now = self.desk, self.desk.clock.now()
        control.reclassify(desk, self.incident, 2, "Lee", "Senior Rural Operations Officer", True, now)
        update_incident(
            desk,
            self.incident,
            "places",
            centre=self.say(task, "centre"),
            centre_state="established",
            staging=self.say(task, "staging"),
        )
        briefing = dict.fromkeys(control.SMEACS, "nil")
        made = control.transfer_control(
            desk,
            self.incident,
            incoming=self.say(task, "controller"),
            at=now,
            briefing=briefing,
            at_centre=True,
        )
        finish(desk, control.telling(desk, self.incident, made))
        finish(desk, control.level_steps(desk, self.incident))

    def do_plan(self, task):
        desk, incident = self.desk, self.incident
        plans.edit_draft(
            desk,
            plans.start_draft(desk, incident),
            objective=self.say(task, "objective"),
            strategies=[{"text": "Flank"}],
        )
        draft = plans.plan_in(desk, incident, "draft")
        shown = plans.as_it_stands(desk, incident, draft)
        plans.authorise(desk, incident, draft, shown, incident.controller, desk.clock.now(), despite=True)

    @property
    def team(self):
        return load_team(self.desk, on_call(self.desk).id)

    @property
    def callout(self):
        return callouts.callouts(self.desk)[0]

    def do_on_call(self, task):
        staffing.fill(self.team)
        staffing.send_roster(self.team, self.say(task, "told"), self.desk.clock.now())

    def do_mobilize(self, task):
        team, now = self.team, self.desk.clock.now()
        made = callouts.decide(
            team,
            name="Fire",
            ordered=True,
            at=now,
            administrator=self.say(task, "administrator"),
            report_to=self.say(task, "report_to"),
            report_at=now + timedelta(hours=3),
        )
        callouts.number_orders(team, made, "O-", 1)
        for _, person in team.members:
            callouts.check_in(
                team, made, person, callouts.check_ins(team, made)[person.id].replace(arrived_at=now)
            )
        finish(self.desk, callouts.first_steps(team, made))
        callouts.take_command(team, made, now, self.desk.clock.tomorrow())

    def do_emergency(self, task):
        made = emergencies.Emergency(period_id=self.team.period.id, at=self.desk.clock.now(), night=True)
        finish(
            self.desk,
            emergencies.notifications(
                self.team,
                emergencies.save_emergency(self.desk, made, {"location": self.say(task, "location")}),
            ),
        )

    def do_close_out(self, task):
        callouts.update(self.desk, self.callout, "attendees", attendees={"dispatch": "Someone"})
        finish(self.desk, callouts.closing_steps(self.desk, self.callout))
        callouts.release(self.team, self.callout, self.desk.clock.now())


class Bluffer(Trainee):
    """Takes every default, ticks every box, and types x wherever something must be typed."""

    def words(self, text):
        return "x"

    def region_of(self, task):
        return self.desk.profile.regions[0]

    def destination_of(self, task):
        return "Maffra"

    def do_forecast(self, task):
        """A figure has no default, and x is refused."""

    def do_level(self, task):
        with suppress(InputError):  # there may be no forecast to judge
            self.run.judge(self.day, 1, "x")

    def do_decide(self, task):
        with suppress(InputError):
            self.run.choose_teams(self.day, [], "x")
            self.record_baseline()

    def do_move(self, task):
        """The form starts as the team stands."""

    def do_warning(self, task):
        """The form starts empty, and x is not a figure."""
        for warning in unrated(self.desk):
            dismiss(self.desk, warning, "x")

    def do_confirm(self, task):
        if load_outlook(self.desk, self.day).decisions:
            super().do_confirm(task)

    def do_return(self, task):
        if load_outlook(self.desk, self.day).decisions:
            super().do_return(task)

    def do_staff(self, task):
        if load_outlook(self.desk, self.day).decisions:
            super().do_staff(task)

    def do_centre(self, task):
        """x is not an ICC."""
