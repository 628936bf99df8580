"""Commands for the call list."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, get_args

import click

from models.calls.absences import end_of_night
from models.calls.call import Instruction, Outcome
from models.calls.doubts import describe_doubt, dropped_out_since_confirming
from models.calls.listing import Callee, all_callees, call_list
from models.calls.messages import message_for
from models.calls.recording import drop_out, record_calls
from models.calls.wording import describe_status
from models.common.words import count, listed, quoted
from models.desk import Desk
from models.errors import InputError, located
from models.intake.text import fold
from models.intake.times import has_time, read_day, read_moment, read_moment_after, read_moment_ahead
from models.people.person import id_key
from tui.cli.output import day_option, json_option, naming_options, print_json, say


@click.group()
def calls() -> None:
    """Who has yet to be told something, and recording their answers."""


def _instruction_json(desk: Desk, instruction: Instruction) -> dict[str, Any]:
    fields = instruction.model_dump(include={"team", "role", "place", "posture"})
    return fields | {"start": desk.clock.iso(instruction.start), "finish": desk.clock.iso(instruction.finish)}


def _callee_json(desk: Desk, callee: Callee) -> dict[str, Any]:
    person = callee.person
    return {
        "person": {"id": person.member_id or None, "name": person.name},
        "phone": desk.phone(person.any_phone) or None,
        "day": str(callee.day),
        "kind": callee.kind,
        "message": message_for(desk, callee),
        "now": [_instruction_json(desk, each) for each in callee.to_do],
        "told": [_instruction_json(desk, each) for each in callee.outdated],
        "last_try": callee.attempt.outcome if callee.attempt else None,
        "caution": callee.caution or None,
    }


@calls.command("list")
@click.option("--day", metavar="DAY", help="Only this day. Otherwise every day that is not over.")
@json_option
@click.pass_obj
def list_(desk: Desk, day: str | None, as_json: bool) -> None:
    """List everyone who has yet to be asked, told of a change, or stood down."""
    callees = call_list(desk, day_option(desk, day) if day else None)
    if as_json:
        print_json([_callee_json(desk, callee) for callee in callees])
        return
    for callee in callees:
        person = callee.person
        say(
            f"{person.member_id:<8} {person.name:<24} {person.any_phone:<16} {describe_status(desk.clock, callee)}"
        )
        if callee.caution:
            say(f"  Cannot fill the role as it stands: {callee.caution}.")
        else:
            say(f"  {message_for(desk, callee)}")
    say(f"{count(len(callees), 'person', 'people')} to ring.")
    for callee in all_callees(desk, day_option(desk, day) if day else None):
        if dropped := dropped_out_since_confirming(desk, callee):
            say(f"{describe_doubt(callee, dropped)}.")


def _find(callees: Sequence[Callee], text: str, day: str) -> Callee:
    """Find someone by member id. Someone who has none, or who shares theirs, is found by name."""
    found = [each for each in callees if each.person.member_id == text.strip() != ""]
    found = found or [each for each in callees if id_key(each.person.member_id) == id_key(text.strip()) != ""]
    found = found or [each for each in callees if fold(each.person.name) == fold(text)]
    if not found:
        raise InputError(
            f"Nobody with the id or name {quoted(text)} is rostered, or was rung, for {day}",
            "Nothing was recorded. Give a day on which they have a shift, as in `dutydesk calls list`.",
        )
    if len(found) > 1:
        names = listed(dict.fromkeys(each.person.name for each in found))
        raise InputError(f"{quoted(text)} fits more than one call: {names}", "Give the name, or use the app.")
    return found[0]


def _read_until(desk: Desk, callee: Callee, outcome: Outcome, text: str | None) -> datetime | None:
    clock = desk.clock
    if not text:
        return None
    with located(place="--until"):
        if outcome == "declined":
            if has_time(text):
                return read_moment(text, clock, callee.day)
            return end_of_night(desk, read_day(text, clock))
        if outcome == "ring-back":
            return read_moment_ahead(text, clock)
        if outcome == "late":
            return read_moment_after(text, clock, callee.concerns[0].start)
        raise InputError(f"The outcome {outcome} takes no time", "Use it with declined, late or ring-back.")


@calls.command()
@click.argument("ids", nargs=-1, required=True, metavar="ID...")
@click.option("--day", required=True, metavar="DAY", help="The day that the call was about.")
@click.option(
    "--outcome", required=True, type=click.Choice(get_args(Outcome)), help="told answers a stand-down."
)
@click.option(
    "--until", metavar="DAY", help="The last day that they are out; or a time, for late and ring-back."
)
@click.pass_obj
def mark(desk: Desk, ids: tuple[str, ...], day: str, outcome: Outcome, until: str | None) -> None:
    """Record a call to each of these people, by member id. All are recorded, or none."""
    roster_day = day_option(desk, day)
    summaries = []
    with desk.store.change("") as change, naming_options():
        callees = all_callees(desk, roster_day)
        chosen = [_find(callees, text, desk.clock.day(roster_day)) for text in ids]
        for callee in {each.person.id: each for each in chosen}.values():
            moment = _read_until(desk, callee, outcome, until)
            if outcome == "declined":
                summaries.append(drop_out(desk, callee, moment))
            else:
                summaries.append(record_calls(desk, [callee], outcome, moment))
        change.summary = summaries[0]
        if len(summaries) > 1:
            change.summary = f"Marked {len(summaries)} people as {outcome}, for {desk.clock.day(roster_day)}"
    say(*summaries)
