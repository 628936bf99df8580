"""An incident's card."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.documents.document import Document
from models.incidents import acknowledging, distribution, notifying
from models.incidents.closing import not_yet_released
from models.incidents.documents import situation_report
from models.incidents.due import OwedPlan, find_owed_plan
from models.incidents.escape_routes import route_checks, routes_in_doubt
from models.incidents.ground import RESOURCE_STATUSES
from models.incidents.ics_records import activity_log, check_in_list
from models.incidents.incident import Incident, grade, situation_written
from models.incidents.log import read_log_about
from models.incidents.needs import needs_now
from models.incidents.out_of_date import (
    changes_since,
    plan_fault,
    plan_news,
)
from models.incidents.overtaken import corrections_to
from models.incidents.resources import Deployed, overdue_resources, resources_at
from models.incidents.stages import stages_due
from models.incidents.structure import divisions_of
from models.incidents.to_pass_on import changes_to_pass_on
from models.incidents.versions import ActionPlan, plan_in
from models.incidents.weather import weather_doubts
from tui import styles
from tui.framework.card import Card, item
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.screens.incidents import forms, ground
from tui.screens.incidents.control import ControlCard
from tui.screens.incidents.distribution import HoldersPanel
from tui.screens.incidents.glance import at_a_glance
from tui.screens.incidents.notices import NoticesPanel
from tui.screens.incidents.plan import PlanCard
from tui.screens.incidents.resources import resources_form
from tui.screens.incidents.routes import RoutesPanel
from tui.widgets.prose import Item

_LOG_LINES = 50


class _Row(NamedTuple):
    action: str
    text: str
    needs_attention: bool = False


def _owes_strategy(desk: Desk, incident: Incident) -> bool:
    """Say whether the incident's plan is a log entry whose control strategy has not been given."""
    return needs_now(desk, incident).plan == "log-entry" and not incident.strategy


def _details_row(desk: Desk, incident: Incident) -> _Row:
    if _owes_strategy(desk, incident):
        return _Row("details", desk.profile.say("Give its control strategy"), needs_attention=True)
    if desk.profile.uses_ics:
        return _Row("details", incident.location or "Its location, number and situation")
    if incident.to_reassess and incident.status != "closed":
        return _Row(
            "details", f"Assess it again, now that it is Level {incident.level}", needs_attention=True
        )
    text = f"{incident.potential.capitalize()} potential, {incident.consequence} consequence"
    if incident.major:
        text += ", major"
    return _Row("details", text)


def _control_row(desk: Desk, incident: Incident) -> _Row:
    if incident.status == "closed":
        untold = listed(step.tell for step in changes_to_pass_on(desk, incident).left)
        return _Row("control", f"Tell {untold} that it is closed" if untold else incident.controller)
    if stages := stages_due(desk, incident):
        has_transfer_to_tell = any(stage.key == "tell" for stage in stages[1:])
        text = (
            f"Pass on its level and controller. {stages[0].text}" if has_transfer_to_tell else stages[0].text
        )
        return _Row("control", text, needs_attention=True)
    measure = "type" if desk.profile.uses_ics else "level"
    return _Row("control", f"{incident.controller}. Transfer it, or change its {measure}")


def _ground_row(desk: Desk, incident: Incident) -> _Row:
    names = [each.name for each in divisions_of(desk, incident)] + [each.name for each in incident.sectors]
    return _Row("ground", listed(names, most=4) or "None")


def _escape_routes_rows(desk: Desk, incident: Incident) -> list[_Row]:
    """The row is there only once some news has put a route in doubt."""
    if doubted := listed(routes_in_doubt(desk, incident), most=2):
        return [_Row("escape_routes", f"MAY BE CUT: {doubted}", needs_attention=True)]
    return [_Row("escape_routes", "Checked as open")] if route_checks(desk, incident).steps else []


def _resources_row(desk: Desk, incident: Incident) -> _Row:
    if incident.status == "closed":
        left = listed(not_yet_released(desk, incident), most=2)
        return _Row("resources", f"Not yet released: {left}" if left else "None is left there")
    resources = resources_at(desk, incident, with_released=True)
    has_ground = bool(incident.sectors or incident.divisions)

    def status_of(resource: Deployed) -> str:
        has_no_place = has_ground and resource.lacks_a_place
        return "waiting for a sector" if resource.is_unplaced or has_no_place else resource.status_words

    tally = Counter(map(status_of, resources))
    counts = [
        f"{tally[status]} {status}"
        for status in (*RESOURCE_STATUSES, "resting", "waiting for a sector")
        if tally[status]
    ]
    if overdue := listed((each.name for each in overdue_resources(incident, desk.clock.now())), most=2):
        return _Row("resources", f"OVERDUE: {overdue}. {', '.join(counts)}", needs_attention=True)
    return _Row("resources", ", ".join(counts) or "None")


def _owed_plan_row(desk: Desk, owed: OwedPlan) -> _Row:
    text = f"Owed: {owed.text}"
    if owed.deadline:
        text += f", by {desk.clock.time_or_stamp(owed.deadline)}"
    return _Row("plan", text, needs_attention=True)


def _plan_row(desk: Desk, incident: Incident, current: ActionPlan | None) -> _Row:
    owed = find_owed_plan(desk, incident)
    if current and incident.status == "closed":
        return _Row("plan", f"{current.name}, no longer in use")
    doubts = weather_doubts(desk, incident)
    if news := plan_news(desk, incident):
        also = ". Check its weather too" if doubts else ""
        return _Row("plan", f"{news}{also}", needs_attention=True)
    if doubts:
        return _Row("plan", doubts[0], needs_attention=True)
    waiting = plan_in(desk, incident, "waiting")
    if waiting and (current or not owed):
        in_force = f"v{current.number} is in force. " if current else ""
        return _Row(
            "plan", f"{in_force}v{waiting.number} takes over {desk.clock.stamp(waiting.content.start)}"
        )
    if current:
        # The next period's plan has a deadline and can wait for it. The full plan has none, and is owed now.
        if owed and not owed.deadline:
            return _owed_plan_row(desk, owed)
        has_ended = current.has_ended(desk.clock.now())
        end = desk.clock.stamp(current.content.end)
        if has_ended and owed:
            return _Row("plan", f"A new one is overdue: v{current.number} ended {end}", needs_attention=True)
        return _Row("plan", f"{current.name}, {'ended' if has_ended else 'until'} {end}")
    if needs_now(desk, incident).plan == "log-entry":
        return _Row("plan", "A log entry will do")
    if owed:
        return _owed_plan_row(desk, owed)
    return _Row("plan", "None was written")


def _distribution_row(desk: Desk, incident: Incident, current: ActionPlan) -> _Row:
    holders = distribution.holders(desk, incident)
    old = sum(holder.old for holder in holders)
    not_given = sum(not holder.copy for holder in holders)
    up_to_date = len(holders) - old - not_given
    text = f"{up_to_date} hold v{current.number}, {old} with an old plan, {not_given} not given any"
    if incident.status == "closed":
        text = f"v{current.number} was given to {up_to_date or 'nobody'}"
    elif fault := plan_fault(desk, incident, current):
        counts = {f"hold v{current.number}": up_to_date, "with an old plan": old, "not given any": not_given}
        held = ", ".join(f"{number} {words}" for words, number in counts.items() if number)
        text = f"v{current.number} {fault}. {held}"
    elif old_for_next := sum(holder.next_is_old for holder in holders):
        text = f"For the next shift, {old_for_next} with an old plan. For this one, {up_to_date} hold v{current.number}"
    return _Row(
        "distribute",
        text,
        needs_attention=any(each.has_old_plan for each in holders) or not_given == len(holders),
    )


def _notices_row(desk: Desk, incident: Incident) -> _Row:
    if incident.status == "closed":
        return _Row("notices", f"{len(notifying.notices(desk, incident))} issued")
    missing = acknowledging.unacknowledged_warnings(desk, incident)
    live = [each.name for each in notifying.warnings_in_force(desk, incident)]
    if unanswered_live := [name for name in live if name in missing]:
        number = len({who for name in unanswered_live for who in missing[name]})
        which = (
            unanswered_live[0] if len(unanswered_live) == 1 else f"{len(unanswered_live)} warnings in force"
        )
        return _Row("notices", f"{number} yet to acknowledge {which}", needs_attention=True)
    if missing:
        number = len({who for names in missing.values() for who in names})
        ended = next(iter(missing)) if len(missing) == 1 else "warnings that have ended"
        text = f"Check they are safe: {number} never acknowledged {ended}"
        if live:
            text = f"In force: {listed(live, most=1)}. {number} never acknowledged {ended}"
        return _Row("notices", text, needs_attention=True)
    if notifying.change_untold(desk, incident):
        return _Row("notices", "Tell everyone of the change", needs_attention=True)
    for notice in reversed(notifying.notices_to_chase(desk, incident)):
        if unanswered := acknowledging.still_to_chase(desk, incident, notice).left:
            is_old = notifying.announces_old_plan(desk, incident, notice)
            text = f"{len(unanswered)} yet to acknowledge {notice.name}{', which is out of date' if is_old else ''}"
            return _Row("notices", text, needs_attention=True)
    if in_force := notifying.warnings_in_force(desk, incident):
        if stale := listed((each.name for each in in_force if corrections_to(desk, incident, each)), most=1):
            return _Row("notices", f"In force, but may be OUT OF DATE: {stale}", needs_attention=True)
        return _Row("notices", f"In force: {listed((each.name for each in in_force), most=1)}")
    return _Row("notices", desk.profile.say("Send a briefing, an update or a Red Flag Warning"))


def _situation_row(desk: Desk, incident: Incident) -> _Row:
    written = situation_written(desk, incident)
    if not written:
        return _Row("situation", "None is written. The SitRep prints it")
    return _Row("situation", f"Last written {desk.clock.stamp(written)}. Update it")


def _most_pressing(desk: Desk, incident: Incident, current: ActionPlan | None) -> str:
    """The action that comes before any other that wants doing, if there is one."""
    live = {each.name for each in notifying.warnings_in_force(desk, incident)}
    if live & acknowledging.unacknowledged_warnings(desk, incident).keys():
        return "notices"
    if not current or incident.status != "going":
        return ""
    has_wrong_orders = any(change.place for change in changes_since(desk, incident, current))
    return "plan" if has_wrong_orders or current.has_ended(desk.clock.now()) else ""


def _log_notes(desk: Desk, incident: Incident) -> list[Item]:
    latest = read_log_about(desk, incident.id)[-_LOG_LINES:]
    return [Item(styles.quiet(f"{desk.clock.stamp(line.at)}  "), line.with_zone) for line in reversed(latest)]


class IncidentCard(Card):
    HELP = f"{Card.HELP} Below are the incident's structure and resources, and then its log, latest first."
    BINDINGS = [
        item("d", "details", "Details"),
        item("c", "control", "Control"),
        item("g", "ground", "Sectors"),
        item("e", "escape_routes", "Escape routes"),
        item("r", "resources", "Resources"),
        item("p", "plan", "Plan"),
        item("w", "distribute", "Distribution"),
        item("n", "notices", "Warnings, updates"),
        item("u", "situation", "Situation"),
        item("t", "report", "SitRep"),
        item("f", "ics_forms", "ICS 211, 214"),
        item("L", "log", "Log"),
        item("s", "status", "Status"),
    ]

    def __init__(self, incident: Incident) -> None:
        super().__init__(incident.name)
        self._incident = incident
        self.about = incident.id

    def load(self) -> None:
        desk = self.desk
        incident = desk.store.get(Incident, self._incident.id) or self._incident
        self._incident = incident
        self.retitle(
            f"{incident.name}: {grade(desk, incident)}, {incident.status}, "
            f"reported {desk.clock.stamp(incident.reported)}"
        )
        current = plan_in(desk, incident, "current")
        rows = [
            _details_row(desk, incident),
            _control_row(desk, incident),
            _ground_row(desk, incident),
            *_escape_routes_rows(desk, incident),
            _resources_row(desk, incident),
            _plan_row(desk, incident, current),
        ]
        if current:
            rows.append(_distribution_row(desk, incident, current))
        rows.append(_notices_row(desk, incident))
        rows.append(_situation_row(desk, incident))
        if desk.profile.uses_ics:
            rows += [
                _Row("report", "A worksheet for the ICS 209"),
                _Row("ics_forms", "The check-in list, or the activity log"),
            ]
        else:
            rows.append(_Row("report", "Read or print the situation report"))
        rows += [
            _Row("log", "Search, correct or print it"),
            _Row("status", incident.status.capitalize()),
        ]
        if incident.status == "closed":
            rows = [row._replace(needs_attention=False) for row in rows]
        notes = [*at_a_glance(desk, incident), "", *_log_notes(desk, incident)]
        self.offer(rows, notes, _most_pressing(desk, incident, current))

    def action_details(self) -> None:
        form = forms.DetailsForm(self.desk, self._incident)
        if _owes_strategy(self.desk, self._incident):
            form.starting_on("strategy")
        self.open(form)

    def action_control(self) -> None:
        self.open(ControlCard(self._incident))

    def action_ground(self) -> None:
        self.open(ground.GroundForm(self.desk, self._incident))

    def action_escape_routes(self) -> None:
        self.open(RoutesPanel(self.desk, self._incident))

    def action_resources(self) -> None:
        self.open(resources_form(self.desk, self._incident))

    def action_plan(self) -> None:
        self.open(PlanCard(self._incident))

    def action_distribute(self) -> None:
        self.open(HoldersPanel(self._incident))

    def action_notices(self) -> None:
        self.open(NoticesPanel(self._incident))

    def action_situation(self) -> None:
        self.open(forms.situation_form(self.desk, self._incident))

    def action_report(self) -> None:
        self.open(DocumentView(situation_report(self.desk, self._incident)))

    def action_ics_forms(self) -> None:
        def chosen(make: Callable[[Desk, Incident], Document] | None) -> None:
            if make:
                self.open(DocumentView(make(self.desk, self._incident)))

        choices = [(check_in_list, "Check-in list (ICS 211)"), (activity_log, "Activity log (ICS 214)")]
        self.app.push_screen(menu("Which form?", choices), chosen)

    def action_status(self) -> None:
        self.open(forms.status_form(self.desk, self._incident))
