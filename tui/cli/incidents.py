"""Commands for incidents and the duty log."""

from datetime import datetime
from typing import Any

import click

from models.common.clock import Clock
from models.desk import Desk
from models.errors import InputError, located
from models.incidents.incident import GRADES, Incident, grade, open_incident, open_incidents
from models.incidents.log import read_log_about
from models.incidents.needs import PLAN_NAMES, needs_at, needs_now
from models.intake.text import fold
from models.intake.times import read_moment, read_moment_ahead, read_moment_past
from models.intake.values import read_number
from models.logbook.log import LogLine, add_entry, in_full, logged
from tui.cli.output import json_option, print_json, say, warn

_GRADE = click.Choice(GRADES, case_sensitive=False)
_LONGEST_TIME_WITHOUT_DAY = 8
_DAYS_IN_MONTH = 30


def _incident_json(desk: Desk, found: Incident) -> dict[str, Any]:
    needs = needs_at(desk, found, None)
    return found.model_dump(include={"name", "level", "status"}) | {
        "type": found.ics_type,
        "reported": desk.clock.iso(found.reported),
        "controller": found.controller or None,
        "plan": needs.plan,
        "summary_due": needs.summary_due and desk.clock.iso(needs.summary_due),
        "why": needs.why,
        "plan_now": needs_now(desk, found).plan,
    }


def _read_reported(desk: Desk, text: str) -> datetime:
    """Read the time of a report. A time with no day is in the past, and one with a day is taken as it is."""
    if len(text.strip()) > _LONGEST_TIME_WITHOUT_DAY:
        return read_moment(text, desk.clock)
    return read_moment_past(text, desk.clock)


@click.group()
def incident() -> None:
    """Incidents."""


@incident.command("open")
@click.argument("name")
@click.option("--reported", required=True, metavar="TIME", help="As 14:20, or 2026-01-09 14:20.")
@click.option("--potential", required=True, type=_GRADE)
@click.option("--contain-hours", required=True, metavar="N", help="Expected, counted from the report.")
@click.option("--consequence", type=_GRADE, help="Otherwise the same as the potential.")
@click.option("--major", is_flag=True, help="It is a major emergency.")
@click.option("--controller", default="", metavar="NAME")
@json_option
@click.pass_obj
def open_(
    desk: Desk, /, reported: str, contain_hours: str, consequence: str | None, as_json: bool, **given: Any
) -> None:
    """Open an incident, and say which plan it needs."""
    clock = desk.clock
    with located(place="--reported"):
        reported_at = _read_reported(desk, reported)
    with located(place="--contain-hours"):
        hours = read_number(contain_hours, most=10_000, unit="h")
    name_is_taken = any(fold(each.name) == fold(given["name"]) for each in open_incidents(desk))
    opened = open_incident(
        desk,
        reported=reported_at,
        contain_hours=hours,
        consequence=consequence or given["potential"],
        **given,
    )
    needs = needs_at(desk, opened, None)
    current_needs = needs_now(desk, opened)
    if name_is_taken:
        warn(["Another open incident has this name"])
    if reported_at > clock.now():
        warn(["Its report is later than the clock"])
    if (clock.now() - reported_at).days > _DAYS_IN_MONTH:
        warn([f"It was reported over a month ago, {clock.stamp(reported_at)}"])
    if current_needs.plan != needs.plan:
        warn([f"It now needs an {PLAN_NAMES[current_needs.plan]}: {current_needs.why}"])
    if as_json:
        print_json(_incident_json(desk, opened))
        return
    say(f"Opened {opened.name}. Plan: {desk.profile.say(PLAN_NAMES[needs.plan])}, for {needs.why}.")
    if needs.summary_due:
        say(f"The Summary, with a shift plan, is due {clock.stamp(needs.summary_due)}.")


@incident.command("list")
@json_option
@click.pass_obj
def list_incidents(desk: Desk, as_json: bool) -> None:
    """List the open incidents."""
    found = open_incidents(desk)
    if as_json:
        print_json([_incident_json(desk, each) for each in found])
    else:
        say(*(f"{each.name:<30} {grade(desk, each)}, {each.status:<10} {each.controller}" for each in found))


@click.group()
def log() -> None:
    """The duty log."""


def _incident_id(desk: Desk, name: str | None) -> str:
    """Find the one incident that a name means. A whole name beats the start of one, and open beats closed."""
    if not name:
        return ""
    every = desk.store.find(Incident)
    with located(place="--incident"):
        named = [each for each in every if fold(each.name) == fold(name)]
        found = named or [each for each in every if fold(each.name).startswith(fold(name))]
        found = [each for each in found if each.status != "closed"] or found
        if len(found) > 1:
            raise InputError(f"More than one incident fits '{name}'", "Give its whole name, or rename one.")
        if not found:
            raise InputError(
                f"No incident is called '{name}'", "`dutydesk incident list` shows the open ones."
            )
        return found[0].id


@log.command()
@click.argument("text")
@click.option("--at", metavar="TIME", help="When it happened. Otherwise now.")
@click.option("--incident", "name", metavar="NAME")
@click.option("--follow-up", metavar="TIME", help="Put it on the due list for then.")
@click.pass_obj
def add(desk: Desk, text: str, at: str | None, name: str | None, follow_up: str | None) -> None:
    """Add an entry."""
    with located(place="--at"):
        happened = read_moment_past(at, desk.clock) if at else None
    with located(place="--follow-up"):
        later = read_moment_ahead(follow_up, desk.clock) if follow_up else None
    entry = add_entry(desk, text, happened, incident_id=_incident_id(desk, name), follow_up=later)
    say(logged(desk, entry))


def _log_line_json(clock: Clock, line: LogLine) -> dict[str, Any]:
    if line.entry:
        kind = "entry"
        earlier_texts = [wording.text for wording in line.entry.earlier]
    else:
        kind = "decision"
        earlier_texts = []
    return {
        "text": line.text,
        "at": clock.iso(line.at),
        "site": line.site,
        "who": line.who,
        "entered_at": clock.iso(line.entered_at),
        "kind": kind,
        "earlier": earlier_texts,
    }


@log.command("list")
@click.option("--search", default="", metavar="TEXT")
@click.option("--incident", "name", metavar="NAME")
@json_option
@click.pass_obj
def list_log(desk: Desk, search: str, name: str | None, as_json: bool) -> None:
    """List entries and decisions, oldest first."""
    incident_id = _incident_id(desk, name)
    lines = [line for line in read_log_about(desk, incident_id) if line.matches(search)]
    clock = desk.clock
    if as_json:
        print_json([_log_line_json(clock, line) for line in lines])
    else:
        say(*(f"{clock.stamp(line.at)}  {line.who}: {in_full(desk, line)}" for line in lines))
