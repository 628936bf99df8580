"""The questions of the form that plans a convoy."""

from dataclasses import replace

from models.common.words import figure
from models.desk import Desk
from models.intake.phones import read_phone
from models.teams.briefing import SMEACS
from models.teams.plan import ROAD_CONDITIONS
from tui.screens.places.roads import place_question
from tui.widgets.fields import YES_NO, Question, Rows

_HINTS = {
    "situation": "What is happening where the team is going.",
    "mission": "What the team is to achieve.",
    "duties": "The type of work to expect (clause 6).",
    "duration": "How long to expect to be away (clause 6).",
    "assembly": "Where and when members gather (clause 6).",
    "demobilisation": "How the team will be stood down and brought home (clause 6).",
}


def _smeacs_questions() -> list[Question]:
    questions = [Question(key, label, _HINTS[key]) for key, label in SMEACS.items()]
    questions[0] = replace(questions[0], section="The rest of the SMEACS briefing")
    return questions


def convoy_questions(desk: Desk, legs: Rows) -> list[Question]:
    conditions = {"": "-"} | {name: name for name in ROAD_CONDITIONS}
    return [
        place_question(desk, "origin", "From"),
        Question("depart", "Depart", "As 06:00, or tomorrow 06:00, in the time of that place."),
        Question(
            "legs",
            "Legs",
            "Add each stop, then the destination. Tab goes on.",
            rows=legs,
        ),
        Question("road_conditions", "Road conditions", choices=conditions),
        Question("channel", "Convoy channel"),
        Question("fuel", "Fuel", "Where it comes from, and how it is paid for."),
        Question("welfare", "Welfare", "Food and accommodation."),
        Question("report_to", "Report to on arrival", "Who, where, and their number.", contacts="people"),
        Question(
            "driver_changes",
            "About driver changes",
            "Set each change on its leg. On a long trip with none, say so here.",
        ),
        *_smeacs_questions(),
        Question("safety", "Safety", "Hazards on the way and on arrival."),
        Question(
            "stops", "About stops", "On a long trip with no stops, say so here.", section="Seldom needed"
        ),
        Question(
            "on_duty_since",
            "Crew on duty since",
            "Empty takes the team's shift. If the crew rests first, give its next start.",
        ),
        Question(
            "centre_phone",
            "Comms centre's phone",
            "Empty takes the one in the contacts.",
            lambda text: desk.phone(read_phone(text)),
        ),
        Question(
            "speed_kmh", "Speed (km/h)", f"Empty means the site's setting, {figure(desk.site.convoy_kmh)}."
        ),
        Question("timezone", "Time zone at the start", "Only if it is not a known town: Australia/Perth."),
        Question("homeward", "This is the trip home", "Arriving then releases the team.", choices=YES_NO),
    ]
