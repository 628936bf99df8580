"""Who holds which version of the plan."""

from textual.app import ComposeResult
from textual.binding import Binding

from models.desk import Desk
from models.errors import InputError
from models.incidents import distribution
from models.incidents.distribution import Copy
from models.incidents.incident import Incident
from models.incidents.out_of_date import plan_fault, plan_news
from models.incidents.versions import ActionPlan, plan_in
from tui import styles
from tui.framework.base import Panel
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question, when
from tui.widgets.grid import Column, Grid, Line


def _copy_held(
    desk: Desk, copy: Copy | None, is_old: bool, plan: ActionPlan | None, fault: str
) -> styles.Words:
    """`plan` is the one that they should hold, and `fault` says why that plan itself needs replacing."""
    if not copy:
        return styles.warn("not given")
    number = distribution.number_of(desk, copy)
    held = f"v{number}, {desk.clock.stamp(copy.at)}"
    if is_old:
        was_amendment = plan and copy.version > plan.version
        return styles.bad(
            f"v{number}, for the last shift"
            if was_amendment
            else f"OLD v{number}, {desk.clock.time_or_stamp(copy.at)}"
        )
    return styles.warn(f"v{number} {fault}") if fault else styles.good(held)


class IncidentListPanel(Panel):
    def __init__(self, caption: str, incident: Incident) -> None:
        super().__init__(f"{caption}, {incident.name}")
        self.incident = incident
        self.about = incident.id
        self.grid = Grid()

    def body(self) -> ComposeResult:
        yield self.grid

    def reread_incident(self) -> None:
        self.incident = self.desk.store.get(Incident, self.incident.id) or self.incident


class HoldersPanel(IncidentListPanel):
    HELP = "Everyone who should have the plan, and which version they were last given. Each copy is logged."
    BINDINGS = [
        Binding("enter", "give", "mark as given", tooltip="They have now been given the current version"),
        Binding("w", "give_waiting", "next shift's", tooltip="They have been given the next period's plan"),
        Binding("g", "give_all", "all", tooltip="Everyone listed has now been given the current version"),
        Binding(
            "W",
            "give_all_waiting",
            "all the next",
            show=False,
            tooltip="Everyone listed has the next period's plan",
        ),
        Binding("a", "give_another", "someone else"),
        Binding("x,delete", "withdraw", "take off list", tooltip="They have left, and hold no plan"),
    ]

    def __init__(self, incident: Incident) -> None:
        super().__init__("Distribution of the plan", incident)

    def load(self) -> None:
        self.reread_incident()
        self._current = plan_in(self.desk, self.incident, "current")
        self._waiting = plan_in(self.desk, self.incident, "waiting")
        holders = distribution.holders(self.desk, self.incident)
        fault, next_fault = (
            plan_fault(self.desk, self.incident, plan) for plan in (self._current, self._waiting)
        )
        shows_this_shift = self._current or not self._waiting
        columns = [Column("Who", 28, 2)]
        if shows_this_shift:
            columns.append(Column("For this shift", 24, 1))
        if self._waiting:
            columns.append(Column("For the next shift", 24, 1))
        lines = []
        people = distribution.people_in_charge(self.desk, self.incident)
        for holder in holders:
            cells: list[styles.Words] = [
                styles.joined(holder.name, styles.quiet(people.get(holder.name, "")), between=", ")
            ]
            if shows_this_shift:
                cells.append(_copy_held(self.desk, holder.copy, holder.old, self._current, fault))
            if self._waiting:
                cells.append(
                    _copy_held(self.desk, holder.next_copy, holder.next_is_old, self._waiting, next_fault)
                )
            lines.append(Line(holder.name, cells))
        self.grid.show(columns, lines)

    def next_step(self) -> styles.Words:
        if self.incident.status == "closed":
            return "The incident is closed, so no plan is in use. These are the copies that were given."
        if self._current and self._current.has_ended(self.desk.clock.now()):
            return styles.warn(
                f"{self._current.name} ended {self.desk.clock.stamp(self._current.content.end)}."
            )
        if news := plan_news(self.desk, self.incident):
            return styles.warn(f"{news}.")
        if self._waiting and not self._current:
            start = self.desk.clock.stamp(self._waiting.content.start)
            return f"Enter gives {self._waiting.name}. No plan is in force until {start}."
        if not self._current:
            return self.desk.profile.say("No plan is authorised yet.")
        if self._waiting:
            keys = f"Enter gives v{self._current.number}, and w gives v{self._waiting.number}, for the next period."
            return f"{keys} g and W give them to all."
        return f"The current plan is {self._current.name}."

    def _plan(self) -> ActionPlan:
        if not (plan := self._current or self._waiting):
            raise InputError("No plan is authorised yet")
        return plan

    def _plan_to_give(self) -> ActionPlan:
        if self._plan().has_ended(self.desk.clock.now()):
            raise InputError(
                f"{self._plan().name} has ended", "Write the next plan. a records an earlier copy."
            )
        return self._plan()

    def action_give_all(self) -> None:
        self.done(distribution.give_to_all(self.desk, self.incident, self._plan_to_give()))

    def action_give(self) -> None:
        summary = distribution.give(self.desk, self.incident, self._plan_to_give(), self.grid.key)
        self.grid.action_move(1)
        self.done(summary)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not action.endswith("_waiting") or bool(self.loaded and self._waiting)

    def action_give_waiting(self) -> None:
        summary = distribution.give(self.desk, self.incident, self._waiting, self.grid.key)
        self.grid.action_move(1)
        self.done(summary)

    def action_give_all_waiting(self) -> None:
        if self._waiting:
            self.done(distribution.give_to_all(self.desk, self.incident, self._waiting))

    def action_give_another(self) -> None:
        plan = self._plan()
        questions = [Question("holder", "Given to", required=True), when(self.desk.clock)]

        def save(answers: Answers) -> str:
            return distribution.give(self.desk, self.incident, plan, **answers)

        self.open(Form(f"Give out {plan.name}", questions, {"at": "now"}, save))

    def action_withdraw(self) -> None:
        self.done(distribution.give(self.desk, self.incident, None, self.grid.key))
