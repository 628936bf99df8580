"""Recording a request, and answering it."""

from functools import partial

from models.common.words import listed
from models.desk import Desk
from models.intake.text import fold
from models.intake.values import read_number
from models.teams import naming
from models.teams.doctrine import team_rules
from models.teams.requests import WANTED, Request, reminders, save_request, teams_for
from models.teams.team import Team
from models.teams.wording import join_present
from tui import styles
from tui.framework.card import Card, item
from tui.framework.form import Answers, Form
from tui.screens.teams.forming import FormTeam
from tui.widgets.fields import Question
from tui.widgets.prose import Item, Paragraph

_LONGEST_STATE_CODE = len("NSW")
_PHASES = {"escalation": "no", "resource-management": "yes"}


class RequestForm(Form):
    def __init__(self, desk: Desk, request: Request | None = None) -> None:
        self._request = request
        regions = naming.regions(desk)
        region_choices = {"": "-"} | {name: name for name in regions}
        phases = team_rules(desk).phases
        questions = [
            Question("wanted", "Wanted", "Additional resources are not a team (3, 4).", choices=WANTED),
            Question(
                "nature", "What is needed", "Such as: rural tankers for asset protection.", required=True
            ),
            Question("duration", "For how long", "Such as: three day shifts.", required=True),
            Question("incident", "For which incident"),
            Question("requesting", "Requesting region", "Or another state.", required=True, suggest=regions),
            Question("supporting", "Supporting region", required=True, choices=region_choices),
            Question(
                "phase",
                "Is an IMT working yet?",
                choices={key: _PHASES.get(key, key.replace("-", " ")) for key in phases},
                explain=phases,
            ),
            Question(
                "teams",
                "How many teams",
                read=partial(read_number, least=1, most=50, whole=True),
                required=True,
            ),
            Question("asked_by", "Asked for by"),
        ]
        initial = {"teams": "1", "supporting": desk.site.region if desk.site.region in regions else ""}
        draft = ""
        if request:
            initial = dict(request) | {"teams": str(request.teams)}
            draft = request.id
        super().__init__("Request", questions, initial, draft=draft)

    def preview(self, answers: Answers) -> styles.Words:
        return styles.lines(reminders(self.desk, answers["wanted"], answers["supporting"], answers["phase"]))

    def submit(self, answers: Answers) -> str:
        typed = answers["requesting"]
        begun = [name for name in naming.regions(self.desk) if fold(name).startswith(fold(typed))]
        is_start_of_one = len(begun) == 1 and len(typed) > _LONGEST_STATE_CODE
        answers["requesting"] = naming.known_region(self.desk, typed) or (
            begun[0] if is_start_of_one else typed
        )
        if self._request:
            return save_request(self.desk, self._request.replace(**answers))
        return save_request(self.desk, Request(at=self.desk.clock.now(), **answers))


class RequestCard(Card):
    """A request's card. It closes with the team, if one is formed in answer to the request."""

    BINDINGS = [
        item("n", "form_team", "Form a team"),
        item("e", "edit", "Edit"),
        item("m", "close_as('met')", "Met"),
        item("w", "close_as('withdrawn')", "Withdrawn"),
    ]

    def __init__(self, request: Request) -> None:
        super().__init__(f"Request: {request.title}")
        self._request = request

    def load(self) -> None:
        request = self._request = self.desk.store.get(Request, self._request.id) or self._request
        formed = [team.name for team in teams_for(self.desk, request)]
        items: dict[str, styles.Words] = {
            "form_team": f"{len(formed)} of {request.teams} formed. {listed(formed)}",
            "edit": "",
            "close_as('met')": styles.quiet("Close it, as met some other way"),
            "close_as('withdrawn')": styles.quiet("Close it, as no longer wanted"),
        }
        if request.wanted == "additional":
            del items["form_team"]
            items["close_as('met')"] = styles.quiet("Close it, as sent")
        self.show(items, self._describe(request))

    def _describe(self, request: Request) -> list[Paragraph]:
        facts = {
            "Needed": f"{request.nature}, for {request.duration}",
            "Regions": f"{request.requesting} asks {request.supporting}",
            "IMT": "Working" if request.phase == "resource-management" else "Not working yet",
            "Asked": join_present(self.desk.clock.stamp(request.at), request.asked_by, between=", "),
        }
        notes: list[Paragraph] = [Item(styles.quiet(f"{label:<9}"), text) for label, text in facts.items()]
        return [*notes, "", *reminders(self.desk, request.wanted, request.supporting, request.phase)]

    def action_form_team(self) -> None:
        def formed(team: Team | None) -> None:
            if team:
                self.dismiss(team)

        self.app.push_screen(FormTeam(self.desk, self._request), formed)

    def action_edit(self) -> None:
        self.open(RequestForm(self.desk, self._request))

    def action_close_as(self, outcome: str) -> None:
        save_request(self.desk, self._request.replace(outcome=outcome))
        self.dismiss(None)
