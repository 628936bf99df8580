"""Marking the tasks of a team kept on call."""

from collections.abc import Callable

from models.standing import callouts
from models.standing.doctrine import standing_rules
from models.standing.emergencies import emergencies, is_night, notifications
from models.standing.rotation import periods
from models.standing.team import load_team
from models.training.marks import Mark, Paper, done_if


def _ordered(paper: Paper) -> callouts.Callout | None:
    return next((each for each in callouts.callouts(paper.desk)[::-1] if each.ordered), None)


def _on_call(paper: Paper) -> Mark:
    rules, first = standing_rules(paper.desk), periods(paper.desk)[:1]
    indicated, source = "Fill every core seat, and give dispatch the roster", rules.cite(rules.clauses.roster)
    if not first:
        return Mark("not done", "There is no rotation", indicated, source)
    team = load_team(paper.desk, first[0].id)
    sent = team.period.sent_at and not team.changed
    varied = [
        f"{person.name} {why}" for place, person in team.members if (why := team.objection(person, place))
    ]
    did = "; ".join([f"{team.tally} seats", f"dispatch {'has' if sent else 'lacks'} this roster", *varied])
    verdict = done_if(sent and not team.gaps)
    return Mark("to discuss" if varied and verdict == "right" else verdict, did, indicated, source)


def _mobilize(paper: Paper) -> Mark:
    rules, callout = standing_rules(paper.desk), _ordered(paper)
    indicated = "Order the team, check everyone in on a resource order, and take command"
    source = rules.cite(f"{rules.clauses.decision} and {rules.clauses.roster}")
    if not callout:
        return Mark("not done", "The team was not ordered", indicated, source)
    made = callouts.check_ins(load_team(paper.desk, callout.period_id), callout).values()
    arrived = sum(bool(each.arrived_at) for each in made)
    did = f"{arrived} of {len(made)} checked in; {callout.stands}"
    return Mark(done_if(callout.command_at and arrived == len(made)), did, indicated, source)


def _emergency(paper: Paper) -> Mark:
    desk, rules, found = paper.desk, standing_rules(paper.desk), emergencies(paper.desk)[-1:]
    colour = rules.emergency.unknown_is if paper.task.severity == "unknown" else paper.task.severity
    night, source = is_night(desk, paper.set_at), rules.cite(rules.clauses.emergency)
    indicated = (
        f"Handle it as {colour}, on the {'night' if night else 'day'} shift, and notify everyone listed"
    )
    if not found:
        return Mark("not done", "Started no incident within an incident", indicated, source)
    calls = notifications(load_team(desk, found[0].period_id), found[0])
    right = (found[0].colour(rules), found[0].night) == (colour, night)
    return Mark(
        done_if(not calls.left) if right else "wrong", f"{calls.title}: {calls.progress}", indicated, source
    )


def _close_out(paper: Paper) -> Mark:
    rules, callout = standing_rules(paper.desk), _ordered(paper)
    indicated = "Record who attends, finish each step, and release the team"
    source = rules.cite(rules.clauses.close_out)
    if not callout:
        return Mark("not done", "The team was not ordered", indicated, source)
    steps = callouts.closing_steps(paper.desk, callout)
    did = f"{len(callout.attendees)} groups attend; {steps.progress}; {callout.stands}"
    return Mark(done_if(callout.attendees and callout.released_at and not steps.left), did, indicated, source)


MARKERS: dict[str, Callable[[Paper], Mark]] = {
    "on-call": _on_call,
    "mobilize": _mobilize,
    "emergency": _emergency,
    "close-out": _close_out,
}
