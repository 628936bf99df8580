"""The parts of a draft plan, each a form, and its authorisation."""

from collections.abc import Sequence
from typing import get_args

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError, located
from models.incidents import plan as plans
from models.incidents.amendments import OUTLOOKS, missed_amendments
from models.incidents.containment import duration_now
from models.incidents.content import (
    LABELS,
    SIGNIFICANT,
    Facility,
    differences,
    escape_gap,
    lacking,
    safety_only_in,
)
from models.incidents.control import doubt_about_controller
from models.incidents.doctrine import cited, planning_rules
from models.incidents.drafting import describe_stale_forecast, lacks_weather
from models.incidents.escape_routes import routes_in_doubt_for_draft
from models.incidents.handovers import left_to_settle, safety_left_out
from models.incidents.incident import Incident
from models.incidents.needs import PLAN_NAMES, needs_now
from models.incidents.old_places import old_places_in_plan
from models.incidents.out_of_date import describe_missed
from models.incidents.situation import situation_since
from models.incidents.strategy import strategy_of, strategy_since
from models.incidents.structure import Structure, structure_of
from models.incidents.versions import ActionPlan
from models.incidents.weather import has_own_weather, news_since_weather, recent_weather_news
from models.intake.text import fold, one_line
from models.intake.times import read_moment, read_moment_after, write_moment
from models.intake.values import read_choice
from tui import styles
from tui.framework.form import Answers, Form, rows_of
from tui.widgets.fields import YES_NO, Question, as_typed, when
from tui.widgets.grid import Column


def _text_question(key: str, hint: str = "") -> Question:
    return Question(key, LABELS[key], hint)


def _long_question(key: str, hint: str = "") -> Question:
    return Question(key, LABELS[key], hint, is_long=True)


def _draft_form(
    desk: Desk, plan: ActionPlan, title: str, questions: Sequence[Question], note: styles.Words = ""
) -> Form:
    """Make a form that asks for some parts of a draft plan, and saves the answers into it."""
    clock = desk.clock
    initial = plan.content.model_dump(mode="json")
    if incident := desk.store.get(Incident, plan.incident_id):
        initial["duration"] = duration_now(desk, incident, plan.content)
    initial["start"] = write_moment(plan.content.start, clock)
    initial["end"] = write_moment(plan.content.end, clock)

    def save(answers: Answers) -> str:
        # These two answers are read here, because each depends on another answer.
        if "end" in answers:
            with located(field="end"):
                answers["end"] = read_moment_after(answers["end"], clock, answers["start"])
        if answers.get("chosen"):
            option_names = [row["name"] for row in answers["options"]]
            with located(field="chosen"):
                answers["chosen"] = read_choice(answers["chosen"], option_names, "one of the options")
        return plans.edit_draft(desk, plan, **answers)

    return Form(
        f"{desk.profile.say(title)}: draft {plan.name}",
        questions,
        initial,
        save,
        draft=f"{plan.id} {title}",
        note=note,
    )


def mission_form(desk: Desk, plan: ActionPlan, note: styles.Words = "") -> Form:
    rules = planning_rules(desk)
    priorities = {"": "-"} | {priority: priority for priority in rules.priorities}
    hint = f"The state's priorities, in order ({rules.procedure.state}, {rules.clauses.priorities})."

    def priority_questions(key: str) -> list[Question]:
        return [Question(key, "The priority it serves", hint, choices=priorities)] if rules.priorities else []

    def list_question(key: str, noun: str) -> Question:
        questions = [Question("text", noun.capitalize(), required=True), *priority_questions("priority")]
        columns = {"text": Column(noun.capitalize(), 37, 3)}
        if rules.priorities:
            columns["priority"] = Column("Priority", 35)
        return rows_of(key, LABELS[key], noun, lambda: questions, columns)

    questions = [
        _long_question("situation"),
        _text_question("objective", "What is to be achieved, and by when."),
        *priority_questions("objective_priority"),
        list_question("more_objectives", "objective"),
        list_question("strategies", "strategy"),
    ]
    return _draft_form(desk, plan, "Mission", questions, note)


def _nets_question(desk: Desk) -> Question:
    questions = [
        Question("who", "Who", "Such as Command, or Air to ground.", required=True),
        Question("channel", "Channel or number", required=True),
    ]
    if desk.profile.uses_ics:
        questions += [
            Question("use", "Function", "Such as command or tactical."),
            Question("receive", "RX frequency and tone"),
            Question("transmit", "TX frequency and tone"),
            Question("remarks", "Mode and remarks"),
        ]
    columns = {"who": Column("Who", 30, 1), "channel": Column("Channel or number", 30, 1)}
    hint = desk.profile.say("a adds one. The channels under Sectors are listed by themselves.")
    return rows_of("nets", "Communications plan", "channel", lambda: questions, columns, hint)


def _routes_to_check(structure: Structure) -> str:
    routes = [f"{each.name}, {one_line(each.escape).rstrip('.')}" for each in structure.ground if each.escape]
    return f"Check any new hazard against these escape routes: {'; '.join(routes)}." if routes else ""


def briefing_form(desk: Desk, plan: ActionPlan, incident: Incident | None = None) -> Form:
    hazard_questions = [
        Question("hazard", "Hazard", required=True),
        Question(
            "where", "Where", "Name a division to keep it off the others' pages. Empty means everywhere."
        ),
        Question("mitigation", "What to do about it", required=True),
    ]
    columns = {
        "hazard": Column("Hazard", 26, 1),
        "where": Column("Where", 14),
        "mitigation": Column("What to do", 30, 1),
    }
    questions = [
        _long_question("safety", "It heads every commander's page."),
        _long_question("escape", "And safety zones, for the whole incident."),
        rows_of("hazards", "Hazards", "hazard", lambda: hazard_questions, columns),
        _long_question("community_safety"),
        _long_question("execution", desk.profile.say("Tactics. Each commander's own task is under Sectors.")),
        _long_question("air", "Aircraft, their bases and hours, and hazards to them."),
        _long_question("administration", "Food, fuel, rest and supplies."),
        _long_question("command", "Reporting lines and times. The chart is drawn for you."),
        _nets_question(desk),
    ]
    note = styles.quiet(_routes_to_check(structure_of(desk, incident))) if incident else ""
    return _draft_form(desk, plan, "Briefing", questions, note)


def weather_form(desk: Desk, incident: Incident, plan: ActionPlan) -> Form:
    questions = [
        _long_question("weather", "The spot forecast: temperature, humidity, wind, and any wind change."),
        _long_question("fire_behaviour", "What the fire is expected to do this period."),
    ]
    stored = plans.as_it_stands(desk, incident, plan).forecast
    note = styles.lines([styles.quiet("The plan also prints:"), *stored]) if stored else styles.plain("")
    if not stored and desk.follows("readiness") and not (incident.region or desk.site.region):
        note = styles.warn("Give the incident a region, under Details, and the plan prints its forecast too.")
    return _draft_form(desk, plan, "Weather", questions, note)


def medical_form(desk: Desk, plan: ActionPlan) -> Form:
    kinds = get_args(Facility.model_fields["kind"].annotation)
    facility_questions = [
        Question("name", "Name", required=True),
        Question("kind", "It is", choices={kind: kind for kind in reversed(kinds)}),
        Question("location", "Where"),
        Question("contact", "Phone or channel"),
        Question("travel", "Travel time", "Such as 40 min by road, 12 by air."),
        Question("care", "Level of care", "Such as paramedics, burns unit or helipad."),
    ]
    columns = {
        "name": Column("Name", 26, 1),
        "kind": Column("It is", 14),
        "contact": Column("Contact", 16),
        "travel": Column("Travel", 14, 1),
    }
    questions = [
        _long_question("medical", "Whom to call, on which channel, and where to meet an ambulance."),
        rows_of(
            "facilities", LABELS["facilities"], "hospital or ambulance", lambda: facility_questions, columns
        ),
    ]
    return _draft_form(desk, plan, "Medical plan", questions)


def shift_form(desk: Desk, plan: ActionPlan) -> Form:
    day = desk.clock.local(plan.content.start).date()
    questions = [
        Question(
            "start",
            LABELS["start"],
            "A time, or a day and time.",
            read=lambda text: read_moment(text, desk.clock, day),
            required=True,
        ),
        Question("end", LABELS["end"], "A time before the start is on the next day.", required=True),
        _text_question(
            "tour", "Which management team is on, and its own hours, which may outlast this plan's."
        ),
        _text_question("duration", "Of the incident, to its conclusion."),
    ]
    if not desk.profile.uses_ics:
        questions.append(
            Question("kind", LABELS["kind"], choices={key: PLAN_NAMES[key] for key in ("summary", "full")})
        )
    return _draft_form(desk, plan, "Shift plan", questions)


def options_form(desk: Desk, plan: ActionPlan) -> Form:
    parts = {
        "strategy": "Strategy and tactics",
        "resources": "Resources needed",
        "success": "Likelihood of success",
        "failure": "Consequence of failure",
        "unavoidable": "Unavoidable consequences",
    }
    option_questions = [
        Question("name", "Name", "Such as A, or Direct attack.", required=True),
        *(Question(key, label, required=True) for key, label in parts.items()),
    ]
    columns = {
        "name": Column("Option", 14),
        "strategy": Column("Strategy", 24, 2),
        "success": Column("Success", 12, 1),
        "failure": Column("If it fails", 20, 2),
    }
    questions = [
        rows_of("options", "Options", "option", lambda: option_questions, columns),
        _text_question("chosen", "By its name."),
        _long_question("rationale"),
        _text_question("other_plans", "Named here; files are attached under Map."),
    ]
    return _draft_form(desk, plan, "Options analysis", questions)


def _authorise_questions(
    desk: Desk, incident: Incident, is_unfinished: bool, replaces_plan: bool, drops_safety: bool
) -> list[Question]:
    clauses = planning_rules(desk).clauses
    title = desk.profile.say("Incident Controller")
    hint = f"Only the {title} can{cited(clauses.authorise)}. Record it once they have."
    questions = [
        Question(
            "by", "Authorised by", hint, required=True, suggest=[incident.controller], contacts="people"
        ),
        when(desk.clock),
    ]
    if is_unfinished:
        hint = "What it lacks prints as not given."
        questions.append(Question("despite", "Authorise it unfinished", hint, choices=YES_NO))
    if drops_safety:
        hint = "Yes if the safety words below no longer hold, or are reworded. Otherwise press Esc, and put them back."
        questions.append(Question("drop_safety", "I meant to drop these", hint, choices=YES_NO))
    if replaces_plan:
        hint = f"Yes makes a briefing due, which everyone must acknowledge{cited(clauses.changes)}."
        questions.append(Question("significant", "A significant change", hint, choices=YES_NO))
    return questions


def authorise_form(desk: Desk, incident: Incident, plan: ActionPlan, current: ActionPlan | None) -> Form:
    content = plans.as_it_stands(desk, incident, plan)
    gaps = lacking(content)
    notes = []
    if gaps:
        notes.append(styles.warn(f"It lacks: {'; '.join(gaps)}."))
    if content.kind == "summary" and needs_now(desk, incident).plan == "full":
        notes.append(styles.warn("It is only an IAP Summary. The incident will still need its full plan."))
    if gap := escape_gap(content):
        notes.insert(0, styles.bad(f"{gap}."))
    if doubt := doubt_about_controller(desk, incident.controller, incident.level, content.end):
        notes.append(styles.warn(f"{doubt}."))
    if not has_own_weather(content) and (news := recent_weather_news(desk, incident, content)):
        notes.append(styles.bad(f"It gives no local weather, despite {news[-1].name}."))
    elif lacks_weather(desk, incident, content):
        notes.append(styles.warn("It gives no weather."))
    elif cleared := plans.cleared_weather(desk, incident, plan):
        notes.append(styles.warn(f"{cleared}."))
    for check in (plans.copied_safety, plans.copied_situation, plans.copied_objective, plans.copied_map):
        if copied := check(desk, incident, plan):
            notes.append(styles.warn(f"{copied}."))
    notes += [styles.bad(f"{remark}.") for remark in left_to_settle(desk, incident, current, content)]
    notes += [styles.bad(f"{text}.") for text in old_places_in_plan(desk, incident, content)]
    if doubted := listed(routes_in_doubt_for_draft(desk, incident, content), most=3):
        notes.insert(0, styles.bad(f"The route for {doubted} MAY BE CUT. See Escape routes, on the card."))
    if situation := situation_since(desk, incident, plan):
        notes.insert(0, styles.bad(f"The incident's situation is newer than this draft's: {situation}."))
    newer = strategy_since(desk, incident, current) if current else ""
    if newer and fold(newer) != fold(strategy_of(content)):
        notes.append(styles.bad(f"It differs from the incident's newer control strategy: {newer}."))
    if current and (names := news_since_weather(desk, incident, current, content)):
        notes.append(styles.bad(f"Its weather was written before {listed(names)}. Check that it holds."))
    if stale := describe_stale_forecast(desk, incident, content):
        notes.append(styles.warn(f"{stale}."))
    if content.end <= desk.clock.now():
        ended = desk.clock.stamp(content.end)
        notes.insert(0, styles.bad(f"Its period ended {ended}. Change that under Shift plan first."))
    looks_significant = False
    dropped = safety_only_in(current.content, content, desk.clock) if current else []
    if current:
        changed = [label for label, _, _ in differences(current.content, content, desk.clock)]
        looks_significant = any(label in SIGNIFICANT for label in changed)
        is_new_period = current.content.end <= content.start
        verb = "follows" if is_new_period else "replaces"
        changes = desk.profile.say(listed(changed, most=5)) or "nothing"
        notes.append(styles.plain(f"It {verb} {current.name}, changing: {changes}."))
        has_new_hazard = safety_only_in(content, current.content, desk.clock)
        if has_new_hazard and (routes := _routes_to_check(content.structure)):
            notes.insert(0, styles.warn(routes))
        if dropped:
            notes.insert(0, styles.bad(f"Its safety no longer says: {'; '.join(dropped).rstrip('.')}."))
        for missed in missed_amendments(desk, incident, current, content):
            if is_new_period:  # it has weather of its own
                missed = missed._replace(
                    parts={key: part for key, part in missed.parts.items() if key not in OUTLOOKS}
                )
            if missed.parts:
                notes.append(styles.bad(f"It leaves out {describe_missed(desk, missed)}."))
    if hazard := safety_left_out(desk, incident, current, content).rstrip("."):
        notes.insert(0, styles.bad(f"It leaves out what the last handover said of safety: {hazard}."))
    if content.start > desk.clock.now():
        waits = styles.strong(f"It will wait, and come into force {desk.clock.stamp(content.start)}.")
        notes.insert(0, waits)
        if not current:
            notes.append(styles.warn("No plan covers the hours until then."))
    notes.append(styles.quiet("It is then frozen, and this cannot be undone."))

    def save(answers: Answers) -> str:
        if content.end <= answers["at"]:
            raise InputError(
                "Its period had ended by then", "Press Esc, and change it under Shift plan.", field="at"
            )
        if answers.pop("drop_safety", "yes") != "yes":
            raise InputError(
                "It drops a safety message", "Say yes here, or put it back.", field="drop_safety"
            )
        despite = answers.pop("despite", "") == "yes"
        significant = answers.pop("significant", "") == "yes"
        return plans.authorise(
            desk, incident, plan, content, **answers, despite=despite, significant=significant
        )

    caption = f"{desk.profile.say('Authorise')} {plan.name} for {incident.name}"
    questions = _authorise_questions(
        desk,
        incident,
        is_unfinished=bool(gaps),
        replaces_plan=bool(current),
        drops_safety=bool(dropped or hazard),
    )
    initial = {"by": incident.controller, "at": "now", "significant": as_typed(looks_significant)}
    return Form(caption, questions, initial, save, note=styles.lines(notes)).add_class("many-notes")
