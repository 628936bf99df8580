"""The first run, and the site's settings."""

from functools import partial

from textual.binding import Binding

from models.desk import Desk
from models.intake.times import read_time
from models.intake.values import read_number
from models.readiness.doctrine import load_doctrine
from models.site import STATES
from models.words import figure
from tui import look
from tui.screens.form import Answers, Form
from tui.widgets.fields import Question

PROCEDURES = {"readiness": ("Readiness", "Victoria's JSOP 02.03")}


def _identity(desk: Desk) -> list[Question]:
    regions = {"": "all regions"} | {name: name for name in load_doctrine(desk.library).regions}
    profiles = {str(state): desk.profile_of(state) for state in STATES}
    return [
        Question("name", "Site", "This centre's name, such as Benalla ICC.", required=True),
        Question(
            "officer",
            "Officer on duty",
            "Recorded with each change. It is a name, not a login.",
            required=True,
        ),
        Question(
            "state",
            "Profile",
            choices={state: state for state in profiles},
            explain={
                state: f"{each.name}: {each.timezone} time, and its procedures."
                for state, each in profiles.items()
            },
        ),
        Question(
            "region",
            "Readiness return for",
            "In Victoria, the region whose return you send.",
            choices=regions,
        ),
    ]


class FirstRun(Form):
    BINDINGS = [Binding("f2", "demo", "open the demo"), Binding("escape", "nothing", show=False)]

    def __init__(self, desk: Desk) -> None:
        super().__init__("Welcome. Name this site to begin", _identity(desk), {})

    def preview(self, answers: Answers) -> look.Words:
        return look.lines(
            [
                look.joined(
                    "To look around first, press ", look.heading("F2"), " for a demo on sample data."
                ),
                look.quiet("DutyDesk advises, and you decide. No agency has endorsed it."),
                look.quiet(f"Your records will be in {self.desk.path}"),
            ]
        )

    def submit(self, answers: Answers) -> str:
        self.desk.save_site(self.desk.site.but(**answers))
        self.app.region = self.desk.site.region
        self.app.day = self.desk.clock.tomorrow()
        return ""

    def action_demo(self) -> None:
        self.app.exit("demo")

    def action_nothing(self) -> None:
        self.say("Name the site and press Ctrl+S, or Ctrl+Q to quit.")


def settings_form(desk: Desk) -> Form:
    site = desk.site
    numbers = {
        "travel_kmh": ("Travel speed (km/h)", "For estimating who is within reach of a centre.", 10, 130),
        "road_factor": ("Road factor", "Road distance over straight-line distance. An estimate.", 1, 3),
        "stale_hours": ("Forecast stale after (h)", "An older figure is marked as stale.", 1, 240),
    }
    switch = {"": "as the profile", "on": "on", "off": "off"}
    questions = [
        *_identity(desk),
        *(
            Question(
                key,
                title,
                f"{source}. Elsewhere it is labelled as borrowed.",
                choices=switch,
                section="" if at else "Procedures",
            )
            for at, (key, (title, source)) in enumerate(PROCEDURES.items())
        ),
        Question(
            "shift_start",
            "Teams start at",
            "Suggested for a new team.",
            read_time,
            True,
            section="Site settings, which are not doctrine",
        ),
        Question("shift_finish", "Teams finish at", "Suggested for a new team.", read_time, True),
        *(
            Question(key, label, hint, partial(read_number, least=least, most=most), True)
            for key, (label, hint, least, most) in numbers.items()
        ),
    ]
    initial = dict(site) | {key: figure(getattr(site, key)) for key in numbers} | {"officer": desk.who}
    initial |= {key: f"{getattr(site, key):%H:%M}" for key in ("shift_start", "shift_finish")}
    initial |= {key: "on" if on else "off" for key, on in site.switches.items()}

    def save(answers: Answers) -> str:
        switches = {key: answer == "on" for key in PROCEDURES if (answer := answers.pop(key))}
        desk.save_site(site.but(switches=switches, **answers))
        return "Saved the settings"

    return Form("Settings", questions, initial, save)


def handover_form(desk: Desk) -> Form:
    def save(answers: Answers) -> str:
        desk.save_site(desk.site.but(**answers))
        return f"{desk.who} is on duty"

    return Form("Who is on duty now?", _identity(desk)[1:2], {"officer": desk.who}, save)
