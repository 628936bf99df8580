"""The form that issues a briefing, an update or a warning."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from models.common.words import listed
from models.desk import Desk
from models.incidents import notifying
from models.incidents.amendments import FROM_THE_SHIFT_BEFORE
from models.incidents.briefing import describe_first_plan, describe_untold_change
from models.incidents.doctrine import planning_rules
from models.incidents.escape_routes import route_of, routes_in_doubt
from models.incidents.incident import Incident
from models.incidents.notifying import EVERYONE, Notice, announces_plan
from models.incidents.out_of_date import is_out_of_date
from models.incidents.overtaken import corrections_to, is_only_doubted
from models.incidents.road_words import bad_news_in_notice, is_named_in
from models.incidents.structure import label_of, structure_of
from models.incidents.to_pass_on import describe_news_to_pass_on, ground_news_untold
from models.incidents.versions import ActionPlan
from models.intake.text import one_line
from models.intake.times import read_moment_ahead, write_moment
from models.intake.typed import split_names, write_names
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.incidents.route_notes import routes_left_unmarked
from tui.widgets.fields import Question, when

_MOST_ROUTES_SHOWN = 5
_TELLS_OF_PLAN = {"no": "no", "yes": "yes"}


def _audience_of(audiences: Mapping[str, Sequence[str]], typed: str) -> str:
    """The audience whose names are exactly those typed, or an empty string."""
    return next((key for key, names in audiences.items() if names and write_names(names) == typed), "")


class _NoticeForm(Form):
    """Once the drafted words about a plan are deleted, the notice no longer counts as telling of that plan.

    Choosing a warning deletes them, since a warning is about a danger.
    """

    def __init__(
        self,
        incident: Incident,
        questions: Sequence[Question],
        initial: Answers,
        save: Callable[[Answers], Notice],
        note: styles.Words,
        also_known: Sequence[str] = (),
    ) -> None:
        """`also_known` are recipients that DutyDesk itself offered, such as a sector that has since closed."""
        super().__init__(f"A warning or update, {incident.name}", questions, initial, save, note=note)
        self._incident = incident
        self._also_known = also_known

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key in ("audience", "recipients"):
            return self._match_audience(key)
        if (
            key == "text"
            and "tells_of_plan" in self.raw
            and announces_plan(before)
            and not announces_plan(self.raw[key])
        ):
            return {"tells_of_plan": "no"}
        is_warning = key == "kind" and self.raw[key] == planning_rules(self.desk).notices[-1]
        if is_warning and announces_plan(self.raw["text"]) and self.raw["text"] == self._initial["text"]:
            cleared = {"text": "", "tells_of_plan": "no"}
            return {name: value for name, value in cleared.items() if name in self.raw}
        return {}

    def _match_audience(self, key: str) -> Mapping[str, Any]:
        """Keep the audience that is picked, and the names that are typed, in step."""
        audiences = notifying.audiences(self.desk, self._incident)
        if key == "recipients":
            return {"audience": _audience_of(audiences, self.raw[key])}
        names = audiences.get(self.raw[key])
        return {"recipients": write_names(names)} if names else {}

    def _about_recipients(self, typed: Sequence[str]) -> Iterator[styles.Words]:
        """Say who gets it, and name anyone whom the incident does not know."""
        recipients = notifying.as_known(self.desk, self._incident, typed)
        if self.raw["kind"] == planning_rules(self.desk).notices[-1]:
            recipients = tuple(notifying.with_all_in_their_areas(self.desk, self._incident, recipients))
        everyone = notifying.everyone_to_warn(self.desk, self._incident)
        if unknown := [name for name in recipients if name not in (*everyone, *self._also_known)]:
            yield styles.bad(f"Not at this incident: {listed(unknown)}. Check the spelling.")
        if not recipients or set(everyone) <= set(recipients):
            yield f"To: {listed(recipients)}." if recipients else ""
        else:
            yield styles.warn(f"Only to {listed(recipients, most=len(recipients))}.")
        yield from self._about_escape_routes(recipients)
        if self.raw["kind"] == planning_rules(self.desk).notices[-1]:
            is_replacement = self._initial["kind"] == self.raw["kind"]
            if self.raw["text"] and self.raw["text"] == self._initial["text"] and not is_replacement:
                yield styles.bad(
                    "Its words were filled in from earlier news. Check that they name this danger."
                )
            above = notifying.commanders_above(self.desk, self._incident, recipients)
            live = notifying.warnings_in_force(self.desk, self._incident)
            if live and not is_replacement:
                names = listed((each.name for each in live), most=2)
                yield styles.warn(f"Still in force: {names}. If this replaces it, end it afterwards, with e.")
            yield f"The commander of {listed(above)} is to acknowledge it too." if above else ""

    def _about_escape_routes(self, recipients: Sequence[str]) -> Iterator[styles.Words]:
        """Only the officer can tell whether a danger cuts a route, so each is put before them."""
        desk = self.desk
        structure = structure_of(desk, self._incident)
        is_warning = self.raw["kind"] == planning_rules(desk).notices[-1]
        news = bad_news_in_notice(self.raw["text"], self.raw["action"], is_warning)
        named = [place for place in structure.ground if is_named_in(place.escape, news)]
        reached = notifying.places_reached(desk, self._incident, recipients)
        missed = [label_of(desk, place) for place in named if place not in reached]
        if names := listed(missed, most=_MOST_ROUTES_SHOWN):
            yield styles.bad(f"It does not go to {names}, whose escape route it names. Add them under To.")
        if named:
            routes = listed((str(route_of(desk, place)) for place in named), most=_MOST_ROUTES_SHOWN)
            yield styles.bad(f"It names an escape route. {routes}. If it is cut, change it under Sectors.")
        elif is_warning and (own := [str(route_of(desk, place)) for place in reached if place.escape]):
            yield styles.warn(f"Does it cut an escape route? {listed(own, most=_MOST_ROUTES_SHOWN)}.")
        if not is_warning and not self._initial["text"]:
            yield from routes_left_unmarked(desk, self._incident, self.raw["text"], news)
        if doubted := listed(routes_in_doubt(desk, self._incident), most=_MOST_ROUTES_SHOWN):
            yield styles.bad(f"Earlier news says that the route for {doubted} MAY BE CUT.")

    def preview(self, answers: Answers) -> styles.Words:
        text: styles.Words = ""
        if FROM_THE_SHIFT_BEFORE in self.raw["text"]:
            text = styles.bad("It has two forecasts. Delete the one that no longer holds.")
        lines = [super().preview(answers), text, *self._about_recipients(answers["recipients"])]
        return styles.lines(filter(None, lines))


def notice_form(
    desk: Desk,
    incident: Incident,
    text: str = "",
    to: Sequence[str] = (),
    waiting: ActionPlan | None = None,
    replacing: Notice | None = None,
) -> Form:
    """With no `text`, it starts from any significant change to the plan that nobody has been told of.

    With no `to`, it is for everyone. With `waiting`, it announces the next shift's plan instead.
    A warning that it is `replacing` stays in force until this is issued.
    """
    kinds = planning_rules(desk).notices
    audiences = notifying.audiences(desk, incident)
    questions = [
        Question(
            "kind",
            "As a",
            f"{listed(kinds, 'or')}. Type its first letter.",
            choices={kind: kind for kind in kinds},
        ),
        Question("text", "What has changed", "The conditions, and the hazard.", required=True, is_long=True),
        Question("action", "What to do", is_long=True),
        Question(
            "until",
            "Until",
            "If it is empty, a warning is in force until you end it.",
            read=lambda typed: read_moment_ahead(typed, desk.clock),
        ),
        Question(
            "audience",
            "It is for",
            "← and → pick everyone, a division, a sector or one resource. That fills in To.",
            choices={name: name for name in audiences} | {"": "Those listed under To"},
        ),
        Question(
            "recipients",
            "To",
            "With semicolons between. A warning to a division or sector is for all in it.",
            read=split_names,
            required=True,
        ),
        Question("sender", "From", required=True),
        when(desk.clock),
    ]
    untold_names = [] if text else [step.tell for step in ground_news_untold(desk, incident)]
    untold = None if text else waiting or notifying.change_untold(desk, incident)
    if untold:
        hint = "With no, telling everyone what the new plan changes stays due."
        questions.append(
            Question("tells_of_plan", f"It announces plan v{untold.number}", hint, choices=_TELLS_OF_PLAN)
        )
    names = to or [*audiences[EVERYONE], *notifying.without_posts(desk, incident, untold_names)]
    recipients = write_names(names) if names else ""
    drafted = describe_untold_change(desk, incident, untold)
    initial = {
        "tells_of_plan": "yes" if drafted else "no",
        "text": text
        or describe_news_to_pass_on(desk, incident, after=drafted or describe_first_plan(desk, incident)),
        "audience": _audience_of(audiences, recipients),
        "recipients": recipients,
        "sender": incident.controller,
        "at": "now",
    }
    if replacing:
        until = write_moment(replacing.until, desk.clock) if replacing.until else ""
        initial |= {"kind": replacing.kind, "action": replacing.action, "until": until}

    def save(answers: Answers) -> Notice:
        details = answers | {"until": answers["until"] or None}
        details["action"] = one_line(answers["action"])
        del details["audience"]
        if details.pop("tells_of_plan", "") == "no" or text:
            details["version"] = 0
        elif waiting:
            details["version"] = waiting.version
        if replacing:
            return notifying.replace_warning(desk, incident, replacing, **details)
        return notifying.send_notice(desk, incident, **details)

    note: styles.Words = ""
    if untold and is_out_of_date(desk, incident, untold):
        remedy = (
            "This briefing gives the corrections. Also have" if drafted else "Before you brief from it, have"
        )
        note = styles.bad(f"Plan v{untold.number} is out of date. {remedy} a new version authorised.")
    if replacing and (corrections := corrections_to(desk, incident, replacing)):
        against = ". ".join(corrections)
        note = styles.bad(f"Wrong in the old warning: {against}.")
        if is_only_doubted(desk, incident, replacing):
            note = styles.warn(
                f"Check the old warning: {against}. If it still means that, issue it as it is."
            )
    return _NoticeForm(incident, questions, initial, save, note, names).add_class("many-notes")
