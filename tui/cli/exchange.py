"""Commands that move records between sites."""

import sys
from pathlib import Path

import click

from models.common.words import count
from models.desk import Desk
from models.errors import InputError, located
from models.exchange import bundle, folder, hub, packing, parts
from models.exchange.conflicts.model import Conflict, Side
from models.exchange.conflicts.resolving import choose as choose_side
from models.exchange.conflicts.resolving import conflicts as open_conflicts
from models.exchange.messages import left_unsaid, write_message
from models.exchange.receiving import Received, bring_in, receive_file, receive_text
from models.exchange.sites import Heard, site_called, sites_heard
from models.intake.text import squash
from models.readiness.doctrine import STATE, load_doctrine
from models.teams.naming import known_region
from tui.cli.output import FILE, day_option, json_option, print_json, say, warn

_MOST_CHARACTERS_READ = 10**6


@click.group()
def exchange() -> None:
    """Move records between sites."""


def _read_region(desk: Desk, text: str) -> str:
    with located(place="--region"):
        if squash(text) == squash(STATE):
            return STATE
        return known_region(desk, text) or load_doctrine(desk.library).read_region(text)


@exchange.command()
@click.argument("file", type=FILE)
@click.option("--for", "site", metavar="SITE", help="Leave out what this site has acknowledged.")
@click.option("--day", metavar="DAY", help="Only this day's records.")
@click.option("--region", metavar="NAME", help="Only this region's records.")
@click.option(
    "--without", multiple=True, type=click.Choice(packing.LEAVE_OUT), help="Leave these out. It repeats."
)
@click.option(
    "--parts",
    "length",
    type=click.IntRange(parts.SHORTEST),
    metavar="LENGTH",
    help="Write numbered lines of text, of 160 characters for SMS.",
)
@click.pass_obj
def export(
    desk: Desk,
    file: Path,
    site: str | None,
    day: str | None,
    region: str | None,
    without: tuple[str, ...],
    length: int | None,
) -> None:
    """Write a bundle. Unless narrowed, it holds everything."""
    scope = packing.Scope(
        site_called(desk, site).id if site else "",
        day_option(desk, day) if day else None,
        _read_region(desk, region) if region else "",
        frozenset(without),
    )
    say(packing.export(desk, file, scope, length or 0))


def _import_received(desk: Desk, received: Received, preview: bool = False) -> None:
    warn(received.warnings)
    say(*(f"{each}." for each in received.said))
    for ready in received.ready:
        arrival = bring_in(desk, ready, preview)
        warn(arrival.warnings)
        if preview:
            say(f"A preview, with nothing stored. {arrival.summary}.")
        else:
            say(f"{arrival.summary}.")
        for text in arrival.conflicts:
            say(f"Conflict: {text}")


@exchange.command("import")
@click.argument("file", type=FILE)
@click.option("--preview", is_flag=True, help="Say what a bundle would do, and store nothing.")
@click.pass_obj
def import_(desk: Desk, file: Path, preview: bool) -> None:
    """Take in a bundle, or a text file of its parts."""
    with located(file=file.name):
        received = receive_file(desk, file, preview)
        _import_received(desk, received, preview)
        if not received.ready and received.incomplete:
            raise InputError("Parts are missing, so nothing is imported yet", "Those that came are kept.")


@exchange.command()
@click.option("--day", default="tomorrow", metavar="DAY", help="Tomorrow, unless given.")
@click.option("--region", metavar="NAME", help="The site's own, unless given.")
@click.pass_obj
def message(desk: Desk, day: str, region: str | None) -> None:
    """Print a region's level, teams and shortfall as one short message."""
    region = region or desk.site.region
    if not region:
        raise InputError("This site has no region of its own", "Name one with --region.")
    report = write_message(desk, day_option(desk, day), _read_region(desk, region))
    say(report.text)
    warn(left_unsaid(desk, report))


@exchange.command()
@click.argument("text", nargs=-1)
@click.pass_obj
def receive(desk: Desk, text: tuple[str, ...]) -> None:
    """Take in a message or some parts, given here or on standard input."""
    _import_received(desk, receive_text(desk, " ".join(text) or sys.stdin.read(_MOST_CHARACTERS_READ)))


def _side_json(desk: Desk, side: Side) -> dict[str, object]:
    return {
        "site": side.site,
        "who": side.who,
        "values": side.values,
        "effect": side.effect,
        "at": desk.clock.iso(side.at),
    }


def _conflict_json(desk: Desk, conflict: Conflict) -> dict[str, object]:
    return {
        "id": conflict.id,
        "kind": conflict.kind,
        "text": conflict.in_full,
        "sides": [_side_json(desk, side) for side in conflict.sides],
        "both": conflict.both or None,
    }


def _print_conflict(desk: Desk, conflict: Conflict) -> None:
    say(f"{conflict.id}  {conflict.text}")
    for number, side in enumerate(conflict.sides, 1):
        who = side.who or "no one named"
        say(f"  {number}. {side.site}, {who}, {desk.clock.stamp(side.at)}: {side.effect}")
        for label, value in side.values.items():
            say(f"       {label}: {value or '-'}")
    if conflict.both:
        say(f"  both. {conflict.both}")


@exchange.command()
@json_option
@click.pass_obj
def conflicts(desk: Desk, as_json: bool) -> None:
    """List where sites disagree."""
    found = open_conflicts(desk)
    if as_json:
        print_json([_conflict_json(desk, conflict) for conflict in found])
    elif found:
        for conflict in found:
            _print_conflict(desk, conflict)
        say("Choose under Exchange in the app, or with `exchange choose ID SIDE`.")
    else:
        say("No conflict is open.")


@exchange.command()
@click.argument("conflict_id", metavar="ID")
@click.argument("side")
@click.pass_obj
def choose(desk: Desk, conflict_id: str, side: str) -> None:
    """Settle a conflict. SIDE is a number from the list, or 'both'."""
    matches = [conflict for conflict in open_conflicts(desk) if conflict.id == conflict_id.lower()]
    if not matches:
        raise InputError("No open conflict has that id", "List them with `exchange conflicts`.")
    conflict = matches[0]
    side_indexes: dict[str, int | None] = {str(index + 1): index for index in range(len(conflict.sides))}
    side_indexes["both"] = None
    if side not in side_indexes:
        raise InputError("That is not one of its sides", "Give its number, or 'both'.")
    summary = choose_side(desk, [conflict], side_indexes[side])
    say(f"{summary}.")


def _site_json(desk: Desk, site: Heard) -> dict[str, object]:
    return {
        "name": site.name,
        "region": site.region or None,
        "news": desk.clock.iso(site.news),
        "by": site.by,
    }


@exchange.command()
@json_option
@click.pass_obj
def sites(desk: Desk, as_json: bool) -> None:
    """List the other sites, oldest news first."""
    heard = sites_heard(desk)
    if as_json:
        print_json([_site_json(desk, site) for site in heard])
    elif heard:
        for site in heard:
            say(f"{site.age(desk):>9}  {site.name} ({site.by})")
    else:
        say("No other site's records have come yet.")


def _ask_for_key() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline()
    typed: str = click.prompt("Group key", hide_input=True)
    return typed


@exchange.command()
@click.argument("action", type=click.Choice(["show", "new", "set", "clear"]), default="show")
@click.pass_obj
def key(desk: Desk, action: str) -> None:
    """The group key. `set` asks for it, or reads it from standard input."""
    if action == "new":
        new_key = bundle.new_key()
        bundle.set_key(desk, new_key)
        say(new_key)
        warn(["Write the key down: it is not shown again. Every other site must set it."])
        return
    if action == "set":
        bundle.set_key(desk, _ask_for_key())
    elif action == "clear":
        bundle.set_key(desk, None)
    if mark := bundle.key_mark(bundle.group_key(desk)):
        say(f"The group key is set, with the mark {mark}.")
    else:
        say("No group key is set.")


@click.command()
@click.argument("url", metavar="FOLDER|URL")
@json_option
@click.pass_obj
def sync(desk: Desk, url: str, as_json: bool) -> None:
    """Exchange through a folder, or with a PostgreSQL hub as postgresql://role@host/database."""
    done = folder.sync_folder(desk, url) if folder.is_folder(url) else hub.sync(desk, url, retry=True)
    warn([*done.warnings, *done.notes])
    found = open_conflicts(desk)
    if as_json:
        print_json(vars(done) | {"conflicts": len(found)})
    elif found:
        say(f"{done.summary}. {count(len(found), 'conflict')} open.")
    else:
        say(f"{done.summary}.")
