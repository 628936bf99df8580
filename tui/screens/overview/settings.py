"""The first run, and the site's settings."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from textual.binding import Binding

from models.common.catalogue import catalogue
from models.common.words import listed
from models.desk import Desk
from models.incidents.doctrine import escalation_rules
from models.intake.phones import read_phone
from models.intake.times import read_time
from models.intake.values import read_number
from models.overview.desks import take_over
from models.people import positions
from models.readiness.doctrine import load_doctrine
from models.site import STATES, Site
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, as_typed

_QUALIFICATION_PREFIX = "local "
_SWITCH_CHOICES = {"": "as the profile", "on": "on", "off": "off"}
_OFFICER = Question(
    "officer", "Officer on duty", "Recorded with each change. It is a name, not a login.", required=True
)


def _identity_questions(desk: Desk) -> list[Question]:
    regions = {"": "all regions"} | {name: name for name in load_doctrine(desk.library).regions}
    profiles = {str(state): desk.profile_of(state) for state in STATES}
    return [
        Question("name", "Site", "This centre's name, such as Benalla ICC.", required=True),
        _OFFICER,
        Question(
            "state",
            "State",
            choices={state: state for state in profiles},
            explain={
                state: f"{each.name}: {each.timezone} time, and its procedures."
                for state, each in profiles.items()
            },
        ),
        Question(
            "region",
            "Region (Victoria only)",
            "The region whose readiness return you send.",
            choices=regions,
        ),
        Question(
            "phone",
            "Number to ring",
            "This desk's number. It goes in every message to rostered people.",
            read=read_phone,
        ),
    ]


class FirstRun(Form):
    BINDINGS = [
        Binding("f2", "demo", "open the demo"),
        Binding("f3", "training", "training"),
        Binding("escape", "nothing", show=False),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__("Welcome. Name this site to begin", _identity_questions(desk), {})

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key != "state":
            return {}
        has_regions = self.raw["state"] == load_doctrine(self.desk.library).rules.procedure.state
        self.fields["region"].display = has_regions
        return {} if has_regions else {"region": ""}

    def preview(self, answers: Answers) -> styles.Words:
        return styles.lines(
            [
                styles.joined(
                    "To look around first, press ",
                    styles.heading("F2"),
                    " for a demo, or ",
                    styles.heading("F3"),
                    " for training.",
                ),
                "A site that makes no IMT return can turn readiness off afterwards: F9, then s.",
                styles.quiet("DutyDesk advises, and you decide. No agency has endorsed it."),
                styles.quiet(f"Your records will be in {self.desk.path}"),
            ]
        )

    def submit(self, answers: Answers) -> str:
        self.desk.save_site(self.desk.site.replace(**answers))
        self.app.region = self.desk.site.region
        self.app.day = self.desk.clock.tomorrow()
        return ""

    def action_demo(self) -> None:
        self.app.exit("demo")

    def action_training(self) -> None:
        self.app.exit("training")

    def action_nothing(self) -> None:
        self.say("Name the site and press Ctrl+S, or Ctrl+Q to quit.")


def _number(key: str, label: str, hint: str, section: str = "") -> Question:
    """Make the question for one of the site's numbers, with the limits that `Site` declares for it."""
    limits = Site.model_json_schema()["properties"][key]
    read = partial(
        read_number, least=limits["minimum"], most=limits["maximum"], whole=limits["type"] == "integer"
    )
    return Question(key, label, hint, read, required=True, section=section)


def _setting_questions() -> list[Question]:
    return [
        Question(
            "shift_start",
            "Teams start at",
            "Suggested for a new IMT. An emergency outside these hours is at night.",
            read_time,
            required=True,
            section="Readiness settings, which are not doctrine",
        ),
        Question("shift_finish", "Teams finish at", "Suggested for a new IMT.", read_time, required=True),
        _number(
            "call_lead_hours",
            "Confirm by (h before)",
            "A call with no answer is due this long before the shift.",
        ),
        Question(
            "record_system", "Returns are entered in", "Your agency's system, such as Fireweb.", required=True
        ),
        _number("travel_kmh", "Travel speed (km/h)", "For estimating who is within reach of a centre."),
        _number("road_factor", "Road factor", "Road distance over straight-line distance. An estimate."),
        _number("list_stale_days", "Stale people list (days)", "An older list is marked as old."),
        _number("stale_hours", "Stale forecast (h)", "An older figure is marked as stale."),
        _number(
            "shift_hours",
            "Longest shift (h)",
            "For IMTs and strike team crews.",
            "Fatigue settings, which are not doctrine",
        ),
        _number("rest_hours", "Shortest rest (h)", "Between shifts. The fill never breaks a fatigue limit."),
        _number("days_in_a_row", "Most days in a row", "Day and night shifts both count."),
        _number("nights_in_a_row", "Most nights in a row", "A night is any duty between midnight and 05:00."),
        Question(
            "numbers",
            "Block of team numbers",
            "As 100-199, so that sites never clash. Empty means all.",
            section="Strike team settings, which are not doctrine",
        ),
        Question(
            "numbers_by_region",
            "Number each region apart",
            "Otherwise all regions share one sequence.",
            choices=YES_NO,
        ),
        Question(
            "numbers_restart",
            "Start again each 1 July",
            "Otherwise the numbers never start again.",
            choices=YES_NO,
        ),
        _number("convoy_kmh", "Convoy speed (km/h)", "Used where a plan gives none."),
        _number(
            "stint_minutes", "Break needed after (min)", "Of driving without a break or a driver change."
        ),
        _number("break_minutes", "Shortest break (min)", "A shorter stop does not count as a break."),
        _number("wheel_hours", "Most at the wheel (h)", "For one driver, between two rests."),
        Question(
            "convoy_channel",
            "Usual convoy channel",
            "A new plan starts with it. Empty takes the last plan's.",
        ),
        Question("convoy_fuel", "Usual fuel", "Where it comes from, and how it is paid for."),
        Question("convoy_welfare", "Usual welfare", "Food and accommodation."),
        _number(
            "relief_lead_minutes", "Relief's lead time (min)", "How long a relief crew needs to prepare."
        ),
        Question(
            "others_due",
            "Others' deadlines",
            "Whether the due list has other sites' teams, incidents and regions.",
            choices=YES_NO,
            section="Other sites",
        ),
    ]


def _under_heading(heading: str, questions: list[Question]) -> list[Question]:
    """Put a heading above the questions. A form shows it as the section of the first."""
    if not questions:
        return []
    first, *rest = questions
    return [replace(first, section=heading), *rest]


def _switch_questions() -> list[Question]:
    questions = []
    for procedure in catalogue().procedures:
        hint = f"{procedure.source}. Elsewhere it is labelled as borrowed."
        questions.append(Question(procedure.key, procedure.title, hint, choices=_SWITCH_CHOICES))
    return _under_heading("Procedures", questions)


def _rank_questions(desk: Desk) -> list[Question]:
    """Ask who may reclassify an incident, unless the procedure's own ranks are this state's."""
    if desk.site.state == escalation_rules(desk).procedure.state:
        return []
    hint = "With commas between. Empty means that no rank is checked."
    questions = [Question(f"level_{level}_ranks", f"Ranks for Level {level}", hint) for level in (2, 3)]
    return _under_heading("Who may reclassify an incident", questions)


def _qualification_questions(desk: Desk) -> list[Question]:
    """Ask what qualifies for each position of a standing team that the procedure leaves to the site."""
    composition = desk.library.load(positions.FILE, positions.Composition)
    questions = []
    for key, position in composition.positions.items():
        if position.local:
            hint = f"With commas between. Empty means {listed(position.qualified_by, 'or')}, as recommended."
            questions.append(Question(_QUALIFICATION_PREFIX + key, position.title, hint))
    return _under_heading("Standing teams' locally determined qualifications", questions)


def _stored_settings(desk: Desk) -> Answers:
    """The site's settings as they would be typed, by the keys of their questions."""
    site = desk.site
    typed = {key: as_typed(value) for key, value in site}
    typed["officer"] = desk.who
    for key, is_on in site.switches.items():
        typed[key] = "on" if is_on else "off"
    for key, text in site.local_qualifications.items():
        typed[_QUALIFICATION_PREFIX + key] = text
    return typed


def settings_form(desk: Desk) -> Form:
    site = desk.site
    switch_questions = _switch_questions()
    qualification_questions = _qualification_questions(desk)

    def save(answers: Answers) -> str:
        switches = {}
        for question in switch_questions:
            if answer := answers.pop(question.key):
                switches[question.key] = answer == "on"
        qualifications = {}
        for question in qualification_questions:
            if answer := answers.pop(question.key):
                qualifications[question.key.removeprefix(_QUALIFICATION_PREFIX)] = answer
        desk.save_site(site.replace(switches=switches, local_qualifications=qualifications, **answers))
        return "Saved the settings"

    questions = [
        *_identity_questions(desk),
        *switch_questions,
        *_setting_questions(),
        *_rank_questions(desk),
        *qualification_questions,
    ]
    return Form("Settings", questions, _stored_settings(desk), save)


def officer_form(desk: Desk) -> Form:
    def save(answers: Answers) -> str:
        take_over(desk, answers["officer"])
        return f"{desk.who} is on duty"

    note = "What is done at this desk is recorded under this name."
    return Form("Who is on duty now?", [_OFFICER], {"officer": desk.who}, save, note=note)
