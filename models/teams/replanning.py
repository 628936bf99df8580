"""Storing a trip's plan, and noting who has to hear of a change to it."""

from collections.abc import Iterator

from models.common.words import listed, quoted
from models.desk import Desk
from models.errors import InputError
from models.intake.text import LONGEST_TEXT
from models.teams import rechecks
from models.teams.convoy import Convoy, latest_convoy, trip_on
from models.teams.departure import crews_are_called_out, departure_checks
from models.teams.diversions import (
    note_crews_behind,
    note_places_to_tell,
    note_relief_to_tell,
    place_topic,
    tell_crews_behind,
)
from models.teams.new_eta import eta_to_pass_on_after_replanning
from models.teams.plan import Plan
from models.teams.team import Team, note
from models.teams.wording import join_present

_FOR_THE_DESTINATION = {
    "report_to": ("whom to report to", ", for {}"),
    "situation": ("situation", " (written for {})"),
    "mission": ("mission", " (written for {})"),
}
"""The parts of a plan that a diversion puts in doubt, each with its label and the mark that it then bears."""


def _check_fits_progress(convoy: Convoy, plan: Plan) -> None:
    """Refuse a new plan that changes the places already reached, or leaves a moving convoy nowhere to go."""
    legs_driven = convoy.legs_driven
    reached = [leg.to for leg in convoy.plan.legs[:legs_driven]]
    replanned = [leg.to for leg in plan.legs[:legs_driven]]
    under_way = convoy.logged and not convoy.arrived
    if replanned != reached or (under_way and len(plan.legs) <= legs_driven):
        raise InputError(
            "The convoy is on its way", "Keep the places that it has reached, and one ahead.", field="legs"
        )


def _name_stops(plan: Plan) -> str:
    return listed(leg.to for leg in plan.legs[:-1] if not leg.is_break) or "none"


def _changes_to_brief(desk: Desk, was: Plan, now: Plan, is_stored: bool) -> list[str]:
    """The changes to a plan that crews who have been briefed must hear of."""
    has_same_end = is_stored and was.destination == now.destination
    facts = {
        "destination": (was.destination, now.destination),
        "stops in towns": (_name_stops(was), _name_stops(now)) if has_same_end else ("", ""),
        "departure": tuple(desk.clock.stamp(plan.depart) if plan.depart else "" for plan in (was, now)),
        "channel": (was.channel, now.channel),
    }
    return [
        f"Its {name} changed from {old} to {new or 'none'}"
        for name, (old, new) in facts.items()
        if was.destination and old and old != new
    ]


def _left_to_check(desk: Desk, convoy: Convoy, plan: Plan) -> Iterator[str]:
    """What a new destination or departure leaves the officer to put right."""
    was = convoy.plan
    if was.destination != plan.destination:
        if outdated := plan.parts_naming([was.destination]):
            yield f"The plan still names {was.destination} under {listed(outdated)}"
        is_between_stops = convoy.logged and max(convoy.logged) % 2 == 0  # leaving a place has an even number
        if is_between_stops:
            yield "The ETA counts from the last place that it left. Add any time lost under Incident en route"
    if was.depart != plan.depart and plan.assembly and was.assembly == plan.assembly:
        yield f"Check the assembly, which is still {quoted(plan.assembly)}"
    rests = (leg.to for leg in plan.legs[:-1] if leg in was.legs and leg.is_rest(desk.site.rest_hours))
    if was.depart != plan.depart and (first_rest := next(rests, "")):
        yield f"The rest at {first_rest} keeps its length, so its end has moved too"


def _note_new_eta(desk: Desk, team: Team, was: Convoy, now: Convoy) -> None:
    if (
        not was.revision
        or was.plan.destination != now.plan.destination
        or not crews_are_called_out(desk, team)
    ):
        return
    trip = trip_on(desk, team, now)
    if reminder := eta_to_pass_on_after_replanning(desk, trip_on(desk, team, was), trip):
        note(
            desk,
            team,
            f"The new plan moves its ETA to {trip.table.when(trip.table.checkpoints[-1])}",
            follow_up=reminder,
            topic=place_topic(now.plan.destination),
        )


def _with_old_words_marked(was: Plan, plan: Plan) -> Plan:
    """Some words were given for the old destination. Naming that place is what puts them in doubt on paper."""
    if not was.destination or was.destination == plan.destination:
        return plan
    naming_a_place = plan.parts_naming([*was.former_destinations, was.destination, plan.destination])
    marked = {
        key: f"{words.rstrip('.')}{mark.format(was.destination)}"[:LONGEST_TEXT]
        for key, (label, mark) in _FOR_THE_DESTINATION.items()
        if (words := getattr(plan, key)) and words == getattr(was, key) and label not in naming_a_place
    }
    return plan.replace(**marked)


def save_plan(desk: Desk, team: Team, convoy: Convoy, plan: Plan, homeward: bool) -> str:
    _check_fits_progress(convoy, plan)
    if convoy.revision:
        plan = _with_old_words_marked(convoy.plan, plan)
    verb = "Edited the plan from" if convoy.revision else "Planned"
    with desk.store.change(f"{verb} {plan.journey} for {team.name}") as change:
        was = convoy.plan
        last_trip = latest_convoy(desk, team)
        stored = convoy.replanned(plan).replace(
            team="", call_sign="", leader="", vehicles=(), longest_on_duty=(), others_on_duty_since=None
        )
        desk.store.save(convoy.replace(plan=stored, homeward=homeward))
        if homeward != convoy.homeward and team.status in ("en route", "returning"):
            (team,) = desk.store.save(team.replace(status="returning" if homeward else "en route"))
        if not convoy.revision or was.destination != plan.destination:
            note_relief_to_tell(desk, team, plan)
        note_crews_behind(desk, team, last_trip.plan if last_trip else was, stored)
        _note_new_eta(desk, team, convoy, convoy.replace(plan=stored))
        changes = _changes_to_brief(desk, was, plan, is_stored=bool(convoy.revision))
        if not changes:
            return change.summary
        change.summary = f"{team.name}: {changes[0][0].lower()}{changes[0][1:]}"
        for text in changes:
            note(desk, team, text)
        if was.destination != plan.destination and crews_are_called_out(desk, team):
            note_places_to_tell(desk, team, was.destination, plan.destination, was.present_contact)
        checks = departure_checks(desk, team, convoy)
        briefed = checks.ticks.get(rechecks.BRIEFING)
        if briefed and not briefed.said:  # it was made before ticks kept what they passed on
            desk.store.remove(briefed)
    news = change.summary
    if briefed or rechecks.BRIEFING in checks.outdated:
        news += ". Brief the crews again, and tell whoever expects them"
    return ". ".join([news, *_left_to_check(desk, convoy, plan)])


def note_new_leader(desk: Desk, was: Team, team: Team) -> None:
    """Remind the officer to tell any crew left behind of a new leader, and the incident if the team is there."""
    if was.leader != team.leader:
        trip = latest_convoy(desk, team)
        tell_crews_behind(desk, team, trip.plan if trip else None)
        if team.status in ("at the incident", "resting"):
            leads = join_present(f"{team.leader} now leads", desk.phone(team.phone), between=", on ")
            follow_up = f"Tell the crews, and whoever the team reports to, that {leads}"
            note(
                desk, team, "The cab cards name the previous leader", follow_up=follow_up, topic="new leader"
            )
