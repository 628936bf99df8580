"""The form that records the State Response Controller's confirmation of a decision."""

from models.common.words import listed
from models.desk import Desk
from models.readiness.baseline import name_teams
from models.readiness.decisions import ReadinessDecision
from models.readiness.doctrine import STATE
from models.roster.cover import uncovered_around
from models.roster.deciding import confirm_decision, usual_state_controller
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from tui import styles
from tui.framework.form import Form
from tui.widgets.fields import Question, when


def confirmation_form(desk: Desk, decision: ReadinessDecision) -> Form:
    clock = desk.clock
    roster = load_roster(desk, decision.day, with_candidates=False)
    tally = roster.tally(roster.seats(decision.region))
    teams = roster.teams_of(decision.region)
    standing = [team for team in teams if not team.ended_at]
    kinds = name_teams(team.kind for team in standing if not team.next_shift)
    if later := [team.kind for team in standing if team.next_shift]:
        kinds += f". For the next shift: {name_teams(later)}"
    if deactivated := listed(team.name for team in teams if team.ended_at):
        kinds += f". Deactivated: {deactivated}"
    telling: list[styles.Words] = [
        f"Level {decision.level}: {kinds}." if decision.region != STATE else f"{kinds}.",
    ]
    if decision.variation:
        telling.append(styles.warn(f"Variation: {decision.variation}."))
    if tally.seats:
        style = styles.bad if tally.short else styles.good
        telling.append(style(f"{tally}."))
    if hours := listed(shortfall_of(roster, decision.region).empty_hours, most=3):
        telling.append(styles.bad(f"{hours}."))
    for gap in uncovered_around(desk, decision.day, decision.region, teams):
        telling.append(styles.warn(f"{gap.describe(clock)}."))
    return Form(
        f"Confirm {decision.region}, {clock.date(decision.day)}, with the State Response Controller",
        [
            Question("name", "Their name", required=True, contacts="people"),
            when(clock),
        ],
        {"name": decision.confirmed_with or usual_state_controller(desk), "at": "now"},
        lambda answers: confirm_decision(desk, decision, answers["name"], answers["at"]),
        note=styles.lines(telling),
    )
