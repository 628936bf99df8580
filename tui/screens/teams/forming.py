"""Naming a team, renaming it, and changing its leader."""

from collections.abc import Mapping
from typing import Any

from models.desk import Desk
from models.errors import InputError, located
from models.intake.phones import read_phone
from models.people.named import person_called
from models.people.person import Person
from models.teams import naming
from models.teams.doctrine import team_rules
from models.teams.requests import Request
from models.teams.team import Team
from models.teams.tracking import set_leader
from models.teams.vehicles import name_key
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, as_typed

_INTERSTATE = "(interstate)"


def leader_questions(desk: Desk) -> list[Question]:
    return [
        Question(
            "leader",
            "Leader",
            "Their name.",
            required=True,
            suggest=sorted(desk.store.distinct(Person, "name")),
            contacts="people",
        ),
        Question("phone", "Leader's phone", read=read_phone),
    ]


_LOCAL = Question(
    "local",
    "Raised by a WA council",
    "Such a team is reported to the duty coordinator. Otherwise leave this as no.",
    choices=YES_NO,
)


def _local_question(desk: Desk, team: Team | None = None) -> list[Question]:
    """It is asked only where the procedure is the site's own, or to let an earlier yes be taken back."""
    return [_LOCAL] if not naming.adapted(desk) or (team and team.local) else []


class _NameForm(Form):
    """A form that asks for a team's kind and region, and shows the name that they would give."""

    def __init__(self, desk: Desk, caption: str, more: list[Question], initial: Mapping[str, Any]) -> None:
        self._rules = team_rules(desk)
        regions = naming.regions(desk)
        kinds = {
            "strike-team": "Resources of one type, with a leader",
            "task-force": "A mix of types, for one purpose",
        }
        questions = [
            Question(
                "kind",
                "Kind",
                choices={str(key): name for key, name in self._rules.naming.kinds.items()},
                explain={key: f"{text} (clause {self._rules.clauses.kinds})." for key, text in kinds.items()},
            ),
            Question(
                "region",
                "Region",
                "The region that sends it. Type its first letters, or 'inter' for interstate.",
                choices={"": "-", **{name: name for name in regions}, _INTERSTATE: "Interstate"},
            ),
            *more,
            Question(
                "new_region",
                "Another region",
                "Only if its region is not in the list above. It is then added.",
            ),
        ]
        super().__init__(caption, questions, initial)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """A region is either chosen or typed, so giving one clears the other."""
        if key == "new_region" and self.raw[key]:
            return {"region": ""}
        if key == "region" and self.raw[key]:
            return {"new_region": ""}
        return {}

    def chosen_region(self, answers: Answers) -> str | None:
        """Return the region that was chosen or typed, or None for an interstate team."""
        if answers["new_region"]:
            with located(field="new_region"):
                return naming.read_region(self.desk, answers["new_region"], new=True)
        if not answers["region"]:
            raise InputError("Choose the region", field="region")
        if answers["region"] == _INTERSTATE:
            return None
        return str(answers["region"])

    def shown(self, found: naming.Naming) -> styles.Words:
        clauses = self._rules.clauses
        source = f"Clauses {clauses.naming} and {clauses.call_sign}"
        if adapted := naming.adapted(self.desk):
            source += f", {adapted}"
        lines = [
            styles.joined(styles.quiet("Name       "), styles.strong(found.name)),
            styles.joined(styles.quiet("Call sign  "), styles.strong(found.call_sign)),
            styles.quiet(f"{source}. Once saved, its number is never reused."),
        ]
        if low := naming.running_low(self.desk, found.region, found.interstate):
            lines.append(styles.warn(low))
        return styles.lines(lines)


class FormTeam(_NameForm):
    def __init__(self, desk: Desk, request: Request | None = None) -> None:
        self._request = request
        if request:
            caption = f"Form a team: {request.title}"
            initial = {"kind": request.wanted, "region": request.supporting}
        else:
            caption = "Form a team"
            last_region = desk.store.get_local("team region")
            initial = {"kind": "", "region": last_region or desk.site.region}
        super().__init__(desk, caption, [*leader_questions(desk), *_local_question(desk)], initial)

    def preview(self, answers: Answers) -> styles.Words:
        return self.shown(naming.name_for(self.desk, answers["kind"], self.chosen_region(answers)))

    def submit(self, answers: Answers) -> Team:
        region = self.chosen_region(answers)
        request_id = self._request.id if self._request else None
        details = {"phone": answers["phone"], "local": answers.get("local", "no"), "request_id": request_id}
        team = naming.form_team(self.desk, answers["kind"], region, answers["leader"], **details)
        with self.reporting():
            self.desk.store.set_local("team region", region)
        return team


class RenameTeam(_NameForm):
    def __init__(self, desk: Desk, team: Team) -> None:
        self._team = team
        number = Question(
            "new_number", "Take a new number", "The old one is never issued again.", choices=YES_NO
        )
        region = _INTERSTATE if team.interstate else team.region
        initial = {"kind": team.kind, "region": region}
        super().__init__(desk, f"Rename {team.name}", [number], initial)

    def preview(self, answers: Answers) -> styles.Words:
        keeping = None if answers["new_number"] == "yes" else self._team
        return self.shown(naming.name_for(self.desk, answers["kind"], self.chosen_region(answers), keeping))

    def submit(self, answers: Answers) -> str:
        new_number = answers["new_number"] == "yes"
        team = naming.rename_team(
            self.desk, self._team, answers["kind"], self.chosen_region(answers), new_number
        )
        return f"It is now {team.name}. Tell everyone who has the old name"


class LeaderForm(Form):
    """A form that names a team's leader. Another leader's listed number takes the place of the last one's."""

    team: Team

    def _listed_phone(self, name: str) -> str:
        person = person_called(self.desk, name)
        return person.any_phone if person else ""

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key == "leader" and self.raw["phone"] in ("", self.team.phone, self._listed_phone(before)):
            return {"phone": self._listed_phone(self.raw["leader"])}
        return {}


def _stays_in_crew(team: Team) -> str:
    for unit in team.units:
        if name_key(team.leader) in map(name_key, unit.people):
            stays = f"If replaced, {team.leader} stays in the crew of {unit.callsign}"
            return f"{stays}. Take them off it if they have left."
    return ""


def leader_form(desk: Desk, team: Team) -> Form:
    form = LeaderForm(
        f"Leader of {team.name}",
        [*leader_questions(desk), *_local_question(desk, team)],
        {"leader": team.leader, "phone": team.phone, "local": as_typed(team.local)},
        lambda answers: set_leader(
            desk, team, answers["leader"], answers["phone"], answers.get("local") == "yes"
        ),
        note=_stays_in_crew(team),
    )
    form.team = team
    return form
