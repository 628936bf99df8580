"""An incident's plan: its draft's parts, the current version, and those before."""

from functools import partial

from textual.binding import Binding

from models.common.words import count, listed
from models.documents.document import Document, Section
from models.incidents import plan as plans
from models.incidents.content import Attached
from models.incidents.doctrine import edition, planning_rules
from models.incidents.handovers import other_mission, parts_worded_twice
from models.incidents.incident import Incident
from models.incidents.needs import PLAN_NAMES, needs_now
from models.incidents.out_of_date import (
    in_force_out_of_date,
    plan_out_of_date,
)
from models.incidents.plan_document import plan_document, sector_extract
from models.incidents.plan_parts import changes_table, period_of
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.versions import ActionPlan, plan_before, plans_of
from models.incidents.weather import forecast_news, weather_doubts, weather_news_since
from models.logbook.attachments import Attachment, read_attachment
from tui import styles
from tui.framework.card import Card, item
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.framework.files import FilePicker
from tui.screens.incidents import plan_forms
from tui.screens.incidents.distribution import HoldersPanel
from tui.screens.incidents.draft_progress import PARTS, draft_items, next_draft_action
from tui.screens.logbook.checklist import ChecklistPanel
from tui.widgets.prose import Paragraph


class PlanCard(Card):
    HELP = (
        "A draft follows the incident's structure and sectors until it is authorised. "
        f"It is then frozen, and a change is a new version. {Card.HELP}"
    )
    BINDINGS = [
        Binding("d", "distribute", "Distribution", show=False, id="card.distribute"),  # by its initial too
        item("n", "draft(False)", "New version"),
        item("c", "amend", "Amend this shift"),
        item("x", "draft(True)", "Next period"),
        item("m", "mission", "Mission"),
        item("b", "briefing", "Safety, briefing"),
        item("t", "weather", "Weather"),
        item("h", "medical", "Medical plan"),
        item("s", "shift", "Shift plan"),
        item("o", "options", "Options"),
        item("p", "attach", "Map and files"),
        item("k", "considered", "To consider"),
        item("r", "read_plan", "Read"),
        item("i", "read_current", "Earlier plan"),
        item("f", "changes", "Differences"),
        item("a", "authorise", "Authorise"),
        item("w", "distribute", "Distribution"),
        item("e", "extract", "Sector extract"),
        item("v", "versions", "Versions"),
        item("X", "discard_draft", "Discard"),
    ]

    def __init__(self, incident: Incident) -> None:
        super().__init__(incident.name)
        self._incident = incident
        self.about = incident.id

    def load(self) -> None:
        incident = self.desk.store.get(Incident, self._incident.id) or self._incident
        self._incident = incident
        self._plans = plans_of(self.desk, incident)
        self._current = next((plan for plan in self._plans if plan.status == "current"), None)

        items: dict[str, styles.Words]
        if not self._plans:
            self.retitle(f"{incident.name}: no plan is written")
            items = {"draft(False)": "Start it, with what is already known filled in"}
            next_item = "draft(False)"
        else:
            latest = self._plans[-1]
            self.retitle(f"{incident.name}: {self._newest.name}, {self._status_of(self._newest)}")
            if latest.status == "draft":
                content = plans.as_it_stands(self.desk, incident, latest)
                items = draft_items(self.desk, incident, latest, content)
                next_item = next_draft_action(self.desk, incident, latest, content)
            else:
                items = self._authorised_items(latest)
                next_item = self._next_authorised_action(latest)
        if self._current and self._current != self._newest and incident.status != "closed":
            ended = (
                ", whose period has ended"
                if self._current.has_ended(self.desk.clock.now())
                else ", which is in force"
            )
            items["read_current"] = f"Read v{self._current.number}{ended}"
        in_use = [plan for plan in self._plans if plan.status in ("current", "waiting")]
        self._to_extract = [plan for plan in in_use if plan.content.structure.ground]
        self._to_extract.sort(key=lambda plan: plan.in_force_from)
        if in_use and "distribute" not in items:
            items["distribute"] = f"Log who is given {listed((f'v{plan.number}' for plan in in_use), 'or')}"
        if self._to_extract:
            items["extract"] = f"From {listed((f'v{plan.number}' for plan in self._to_extract), 'or')}"
        if len(self._plans) > 1:
            items["versions"] = count(len(self._plans), "version")
        self.show(items, self._plan_notes(), next_item)

    @property
    def _newest(self) -> ActionPlan:
        """The draft, or else the plan in use that was authorised last. It may be for an earlier period than another."""
        return max(
            self._plans, key=lambda plan: (plan.status == "draft", plan.status != "superseded", plan.version)
        )

    def _next_authorised_action(self, latest: ActionPlan) -> str:
        if latest.has_ended(self.desk.clock.now()) and self._incident.status != "closed":
            return "draft(True)"
        if in_force_out_of_date(self.desk, self._incident):
            return "amend"
        return "draft(False)" if plan_out_of_date(self.desk, self._incident) else "read_plan"

    def _status_of(self, plan: ActionPlan) -> str:
        if self._incident.status == "closed" and plan.status != "draft":
            return "no longer in use"
        return "ended" if plan.has_ended(self.desk.clock.now()) else plan.status

    def _authorised_items(self, plan: ActionPlan) -> dict[str, styles.Words]:
        items: dict[str, styles.Words] = {
            "read_plan": f"v{self._newest.number}, {period_of(self.desk, self._newest.content)}",
            "draft(False)": f"Change v{plan.number}, in a copy",
        }
        if self._incident.status == "closed":
            return {"read_plan": items["read_plan"], "distribute": "Who was given it"}
        if plan.status == "waiting" and self._current:
            changeover = self.desk.clock.time(plan.content.start)
            items["draft(False)"] = f"Change v{plan.number}, the next shift's plan, in a copy"
            items["amend"] = f"Change v{self._current.number}, which is in force until {changeover}"
        elif plan.status == "waiting":
            items["amend"] = styles.warn(
                f"No plan is in force until {self.desk.clock.time(plan.content.start)}. Write one"
            )
        items |= {"draft(True)": "Start from a copy", "distribute": "Log who is given it"}
        if earlier := plan_before(self.desk, self._incident, plan):
            items["changes"] = f"How v{plan.number} differs from v{earlier.number}"
        return items

    def _has_old_weather(self, plan: ActionPlan) -> bool:
        return any(news(self.desk, self._incident, plan) for news in (weather_news_since, forecast_news))

    def _how_to_rewrite_weather(self) -> str:
        statuses = {plan.status for plan in self._plans}
        if "draft" in statuses:
            return "Rewrite the weather in that plan's next version."
        current = next((plan for plan in self._plans if plan.status == "current"), None)
        if current and "waiting" in statuses and self._has_old_weather(current):
            return "c rewrites the weather in this shift's plan. n rewrites only the next shift's."
        return "Press n to rewrite the weather in a new version."

    def _plan_notes(self) -> list[Paragraph]:
        desk = self.desk
        needs = needs_now(desk, self._incident)
        needed = f"This incident needs at least: {PLAN_NAMES[needs.plan]}, for {needs.why}."
        if needs.summary_due and not self._current:
            needed += f" A first plan is due {desk.clock.stamp(needs.summary_due)}."
            if needs.plan == "full":
                needed += " An IAP Summary meets that deadline, and the full plan then follows."
        if self._incident.status == "closed":
            needed = "The incident is closed, so no plan is needed."
        elif (
            self._current
            and not self._current.has_ended(desk.clock.now())
            and (self._current.content.kind != "summary" or needs.plan != "full")
        ):
            needed = f"The kind of plan needed, at the least: {PLAN_NAMES[needs.plan]}, for {needs.why}."
        notes: list[Paragraph] = [needed, styles.quiet(edition(desk, planning_rules(desk).procedure))]
        for doubt in weather_doubts(desk, self._incident):
            notes.insert(0, styles.warn(f"{doubt}. {self._how_to_rewrite_weather()}"))
        if news := plan_out_of_date(desk, self._incident):
            remedy = "Press n for a new version, which takes in the changes."
            if in_force_out_of_date(desk, self._incident):
                remedy = "Press c to amend this shift's plan first."
            notes.insert(0, styles.warn(f"{news}. {remedy}"))
        if self._plans and self._plans[-1].has_ended(desk.clock.now()) and self._incident.status != "closed":
            ended = desk.clock.stamp(self._plans[-1].content.end)
            notes.insert(0, styles.bad(f"Its period ended {ended}. Press x for a plan for this one."))
        return notes

    def records(self) -> list[str]:
        return [self._plans[-1].id] if self._plans else []

    def action_draft(self, next_period: bool) -> None:
        draft = plans.start_draft(self.desk, self._incident, next_period)
        self.done(f"Started a draft of {draft.name}")

    def action_amend(self) -> None:
        if self._current:
            draft = plans.start_draft(self.desk, self._incident, copy_of=self._current)
        else:
            draft = plans.start_draft_for_now(self.desk, self._incident, self._plans[-1])
        self.done(f"Started a draft of {draft.name}")

    def action_weather(self) -> None:
        self.open(plan_forms.weather_form(self.desk, self._incident, self._plans[-1]))

    def action_medical(self) -> None:
        self.open(plan_forms.medical_form(self.desk, self._plans[-1]))

    def action_mission(self) -> None:
        draft = self._plans[-1]
        earlier = plan_before(self.desk, self._incident, draft)
        mission = other_mission(self.desk, self._incident, earlier, draft.content)
        note = styles.warn(f"The last handover gave another mission: {mission}.") if mission else ""
        self.open(plan_forms.mission_form(self.desk, draft, note))

    def action_briefing(self) -> None:
        form = plan_forms.briefing_form(self.desk, self._plans[-1], self._incident)
        to_settle = [key for key in parts_worded_twice(self._plans[-1].content) if key in PARTS["briefing"]]
        self.open(form.starting_on(to_settle[0]) if to_settle else form)

    def action_shift(self) -> None:
        self.open(plan_forms.shift_form(self.desk, self._plans[-1]))

    def action_options(self) -> None:
        self.open(plan_forms.options_form(self.desk, self._plans[-1]))

    def action_considered(self) -> None:
        steps = plans.considerations(self.desk, self._incident, self._plans[-1])
        self.open(ChecklistPanel(steps, planning_rules(self.desk).procedure.cite))

    def action_attach(self) -> None:
        draft = self._plans[-1]

        def chosen(choice: Attached | str | None) -> None:
            if isinstance(choice, Attached):
                self._remove_file(draft, choice)
            elif choice:
                is_map = choice == "map"
                picker = FilePicker("Attach a PNG, JPEG or PDF", read_attachment)
                self.app.push_screen(picker, partial(self._attach_file, draft, is_map))

        choices: list[tuple[Attached | str, str]] = [("map", "Attach a map"), ("plan", "Attach another plan")]
        choices += [(attached, f"Remove {attached.name}") for attached in draft.content.attached]
        self.app.push_screen(menu("Map and files", choices), chosen)

    def _attach_file(self, draft: ActionPlan, is_map: bool, picked: tuple[str, Attachment] | None) -> None:
        if not picked:
            return
        name, attachment = picked
        with self.reporting():
            others = [attached for attached in draft.content.attached if attached.id != attachment.id]
            added = Attached(id=attachment.id, name=name, is_map=is_map)
            plans.edit_draft(self.desk, draft, attachment, attached=(*others, added))
            self.done(f"Attached {name}")

    def _remove_file(self, draft: ActionPlan, unwanted: Attached) -> None:
        others = [attached for attached in draft.content.attached if attached != unwanted]
        with self.reporting():
            self.done(plans.edit_draft(self.desk, draft, attached=others))

    def _read(self, plan: ActionPlan | None) -> None:
        if plan:
            self.open(DocumentView(plan_document(self.desk, self._incident, plan)))

    def action_read_plan(self) -> None:
        self._read(self._newest)

    def action_read_current(self) -> None:
        self._read(self._current)

    def action_versions(self) -> None:
        choices = [(plan, f"{plan.name}, {self._status_of(plan)}") for plan in reversed(self._plans)]
        self.app.push_screen(menu("Which version?", choices), self._read)

    def action_changes(self) -> None:
        new = self._plans[-1]
        old = plan_before(self.desk, self._incident, new) or new
        new_content = plans.as_it_stands(self.desk, self._incident, new)
        table = changes_table(self.desk, old.content, new_content)
        subject = f"{self._incident.name}, version {old.number} to {new.number}"
        marks = []
        if new.status == "draft":
            marks.append("DRAFT")
        self.open(DocumentView(Document("Differences", subject, [Section("", [table])], marks=marks)))

    def action_distribute(self) -> None:
        self.open(HoldersPanel(self._incident))

    def action_extract(self) -> None:
        def chosen(choice: tuple[ActionPlan, Tasking] | None) -> None:
            if choice:
                self.open(DocumentView(sector_extract(self.desk, self._incident, *choice)))

        choices = []
        for plan in self._to_extract:
            shift = "this shift" if plan.status == "current" else "the next shift"
            which = f": v{plan.number}, for {shift}" if len(self._to_extract) > 1 else ""
            for each in plan.content.structure.ground:
                closed = "" if self._incident.has_place(each.key) else " (closed)"
                choices.append(((plan, each), f"{label_of(self.desk, each)}{closed}{which}"))
        planned = {each.key for (_, each), _ in choices}
        ground = structure_of(self.desk, self._incident).ground
        new = listed((each.name for each in ground if each.key not in planned), most=1)
        caption = f"Whose extract? There is none for {new} until a new version" if new else "Whose extract?"
        self.app.push_screen(menu(caption, choices), chosen)

    def action_authorise(self) -> None:
        draft = self._plans[-1]
        earlier = plan_before(self.desk, self._incident, draft)
        self.open(plan_forms.authorise_form(self.desk, self._incident, draft, earlier))

    def action_discard_draft(self) -> None:
        summary = plans.discard_draft(self.desk, self._incident, self._plans[-1])
        self.done(f"{summary}. Ctrl+Z puts it back")
