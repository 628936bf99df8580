"""A team's T-card: each step from naming to release, and what has happened so far."""

from functools import partial

from models.common.words import listed
from models.logbook.checklists import Checklist
from models.overview.crews import briefing_with_doubts, crew_doubts, field_role_advice
from models.teams import composition, naming, review
from models.teams.convoy import Convoy, Trip, earlier_plans, fuel_reminders, new_convoy, trip_of, ways_back
from models.teams.departure import departure_checks
from models.teams.doctrine import team_rules
from models.teams.follow_ups import describe_follow_ups, follow_ups
from models.teams.left_behind import still_behind
from models.teams.plan import Plan
from models.teams.printed import note_cards_printed
from models.teams.relief import rest_before_leaving, short_rest
from models.teams.team import Team
from models.teams.tracking import (
    coordinator_advice,
    leader_in_an_appliance,
    leader_without_a_seat,
    mishaps_of,
    story,
)
from models.teams.usual import first_plan
from tui import styles
from tui.framework.card import Card, item
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.screens.logbook.checklist import ChecklistPanel, told_form
from tui.screens.teams import road
from tui.screens.teams.card_steps import preparation_steps, road_steps
from tui.screens.teams.convoy import ConvoyForm
from tui.screens.teams.forming import RenameTeam, leader_form
from tui.screens.teams.relief import ReliefCard
from tui.screens.teams.vehicles import ComposeForm
from tui.widgets.prose import Item, Paragraph

_MOST_PLANS_OFFERED = 100


class TeamCard(Card):
    HELP = f"The cursor waits on the next step. {Card.HELP} Below is everything logged for the team, latest first."
    BINDINGS = [
        item("a", "advise_coordinator", "Coordinator"),
        item("v", "vehicles", "Vehicles"),
        item("c", "convoy", "Convoy"),
        item("b", "briefing", "Briefing"),
        item("k", "checklist", "Checklist"),
        item("g", "progress", "Progress"),
        item("m", "mishap", "Incident en route"),
        item("x", "left_behind", "Left behind"),
        item("f", "follow_up", "To follow up"),
        item("r", "relief", "Relief"),
        item("h", "next_trip", "Next trip"),
        item("s", "status", "Status"),
        item("e", "leader", "Leader"),
        item("N", "rename", "Rename"),
    ]

    def __init__(self, team: Team) -> None:
        super().__init__(team.name)
        self._team = team
        self.about = team.id
        self._trip: Trip | None = None

    def load(self) -> None:
        team = self._team = self.desk.store.get(Team, self._team.id) or self._team
        trip = self._trip = trip_of(self.desk, team)
        self.retitle(styles.joined(team.name, styles.quiet(team.status), between="   "))
        if team.active:
            self._show_active(team, trip)
        else:
            self._show_closed(team, trip)

    def _show_active(self, team: Team, trip: Trip | None) -> None:
        steps = [*preparation_steps(self.desk, team, trip), *road_steps(self.desk, team, trip)]
        items: dict[str, styles.Words] = {}
        for step in steps:
            items[step.action] = styles.warn(step.text) if step.wanted else step.text
        items["status"] = team.status.capitalize()
        items["leader"] = styles.joined(team.leader, team.phone, between=", ")
        former_names = f"Was {listed(team.former_names)}" if team.former_names else ""
        items["rename"] = styles.quiet(former_names)

        wanted = [step.action for step in steps if step.wanted]
        next_item = ""
        if wanted:
            next_item = wanted[0]
        elif "progress" in items:
            next_item = "progress"
        self.show(items, self._team_notes(team), next_item)

    def _show_closed(self, team: Team, trip: Trip | None) -> None:
        items: dict[str, styles.Words] = {}
        if trip:
            items["briefing"] = trip.plan.journey
        if any(steps.left for _, steps in mishaps_of(self.desk, team)):
            items["mishap"] = styles.warn("Some of its steps are not yet ticked")
        if behind := still_behind(self.desk, team):
            items["left_behind"] = styles.warn(listed(each.unit.callsign for each in behind))
        if to_do := follow_ups(self.desk, team).left:
            items["follow_up"] = styles.warn(describe_follow_ups(to_do))
        items["status"] = team.status.capitalize()
        self.show(items, self._team_notes(team))

    def _team_notes(self, team: Team) -> list[Paragraph]:
        desk = self.desk
        notes: list[Paragraph] = [styles.joined(styles.quiet("Call sign  "), styles.strong(team.call_sign))]
        if team.active:
            advice = composition.advice(team_rules(desk), team.kind, team.units)
            advice += filter(None, [leader_without_a_seat(desk, team), leader_in_an_appliance(desk, team)])
            advice += field_role_advice(desk, team)
            advice += naming.naming_warnings(desk, team)
            if self._trip and not self._trip.convoy.arrived:
                plan = self._trip.plan
                advice = [
                    *filter(None, [rest_before_leaving(desk, team, self._trip)]),
                    *review.urgent_warnings(plan, self._trip.table),
                    *advice,
                    *review.lesser_warnings(plan, self._trip.table),
                ]
                if team.status == "forming":
                    advice += review.assembly_reminders(plan, self._trip.table)
                if not self._trip.convoy.logged:
                    advice += fuel_reminders(self._trip)
            advice = [*crew_doubts(desk, team), *filter(None, [short_rest(desk, team)]), *advice]
            notes += [Item(styles.warn("! "), styles.warn(f"{text}.")) for text in dict.fromkeys(advice)]
        notes += [Item(styles.quiet(f"{desk.clock.stamp(at)}  "), text) for at, text in story(desk, team)]
        return notes

    @property
    def _latest_convoy(self) -> Convoy | None:
        return self._trip.convoy if self._trip else None

    def _open_checklist(self, checklist: Checklist | None) -> None:
        if checklist:
            self.open(ChecklistPanel(checklist, team_rules(self.desk).procedure.cite))

    def action_advise_coordinator(self) -> None:
        advice = coordinator_advice(self.desk, self._team)
        if advice.left:
            self.open(told_form(self.desk, advice, "advised"))
        else:
            self._open_checklist(advice)

    def action_vehicles(self) -> None:
        self.open(ComposeForm(self.desk, self._team))

    def action_convoy(self) -> None:
        if self._trip:
            self._edit_convoy(self._trip.convoy)
        else:
            self.action_next_trip()

    def _edit_convoy(self, convoy: Convoy | None) -> None:
        if convoy:
            self.open(ConvoyForm(self.desk, self._team, convoy))

    def _with_usual(self, copied: Plan | None) -> Plan:
        """A later trip starts where the last ended, and the request applies only to the first."""
        if not self._trip:
            return first_plan(self.desk, self._team, copied)
        last = self._trip.plan
        return copied or Plan().replace(origin=last.destination, channel=last.channel, fuel=last.fuel)

    def _starting_plans(self) -> list[tuple[Convoy, str]]:
        """List the convoys that the next trip could start from, each with its label."""
        team = self._team
        last = self._latest_convoy
        choices = ways_back(self.desk, team, last) if last else []
        choices.append((new_convoy(team, last, self._with_usual(None)), "A new plan"))
        for other_team, earlier in earlier_plans(self.desk)[:_MOST_PLANS_OFFERED]:
            convoy = new_convoy(team, last, self._with_usual(earlier.plan.copied()))
            choices.append((convoy, f"A copy of {earlier.plan.journey} ({other_team.name})"))
        return choices

    def action_next_trip(self) -> None:
        choices = self._starting_plans()
        if len(choices) == 1:
            only_convoy, _ = choices[0]
            self._edit_convoy(only_convoy)
        else:
            self.app.push_screen(menu("Start the convoy plan from", choices), self._edit_convoy)

    def action_briefing(self) -> None:
        if self._trip:
            self.open(
                DocumentView(
                    briefing_with_doubts(self.desk, self._trip),
                    partial(note_cards_printed, self.desk, self._trip),
                )
            )

    def action_checklist(self) -> None:
        def reload() -> Checklist:
            """An undo can change the team or its trip while the checklist is open."""
            team = self.desk.store.get(Team, self._team.id) or self._team
            trip = trip_of(self.desk, team)
            return departure_checks(self.desk, team, trip.convoy if trip else None)

        self.open(ChecklistPanel(reload(), team_rules(self.desk).procedure.cite, reload))

    def action_progress(self) -> None:
        if self._trip:
            self.open(road.progress_form(self.desk, self._trip))

    def action_mishap(self) -> None:
        earlier = [steps for _, steps in mishaps_of(self.desk, self._team)]
        choices: list[tuple[Checklist | str, str]] = [
            (each, f"{each.title}: {each.progress}") for each in earlier if each.left
        ]
        choices += [(kind, each.title) for kind, each in team_rules(self.desk).mishaps.items()]
        choices += [(each, f"{each.title}: all done") for each in earlier if not each.left]

        def chosen(choice: Checklist | str | None) -> None:
            if isinstance(choice, str):
                self.app.push_screen(road.mishap_form(self.desk, self._team, choice), self._open_checklist)
            else:
                self._open_checklist(choice)

        self.app.push_screen(menu("What has happened?", choices), chosen)

    def action_left_behind(self) -> None:
        self.open(road.recovery_form(self.desk, still_behind(self.desk, self._team)))

    def action_follow_up(self) -> None:
        reload = partial(follow_ups, self.desk, self._team)
        self.open(ChecklistPanel(reload(), reload=reload))

    def action_relief(self) -> None:
        self.open(ReliefCard(self._team))

    def action_status(self) -> None:
        self.open(road.status_form(self.desk, self._team))

    def action_leader(self) -> None:
        self.open(leader_form(self.desk, self._team))

    def action_rename(self) -> None:
        self.open(RenameTeam(self.desk, self._team))
