"""Knowing when the cab cards that were last printed no longer match a trip, whatever delays it has met since."""

import hashlib
import json
from datetime import datetime, timedelta

from models.common.words import duration
from models.desk import Desk
from models.teams.convoy import NEAR_ENOUGH, Trip
from models.teams.departure import news_for_crews


def _parts(trip: Trip) -> dict[str, str]:
    """A digest of each thing that a driver acts on, by its name."""
    plan = trip.plan
    parts = {
        "route": [(leg.to, leg.via) for leg in plan.legs],
        "refuelling": [leg.to for leg in plan.legs if leg.refuel],
        "driver changes": [leg.to for leg in plan.legs if leg.change_drivers],
        "vehicles and drivers": [(unit.callsign, unit.drivers) for unit in plan.vehicles],
        "leader": plan.leader,
        "channel": plan.channel,
        "contact on arrival": plan.report_to,
        "departure": plan.depart,
        "assembly": plan.assembly,
        "team's name": trip.team.former_names,
        "hazards": plan.safety,
    }
    return {name: hashlib.sha256(repr(facts).encode()).hexdigest()[:8] for name, facts in parts.items()}


def _parts_key(trip: Trip) -> str:
    return f"cab cards say:{trip.convoy.id}"


def _held_key(trip: Trip) -> str:
    return f"cab cards not handed out:{trip.convoy.id}"


def _destination_key(trip: Trip) -> str:
    return f"cab cards go to:{trip.convoy.id}"


def _departure_key(trip: Trip) -> str:
    return f"cab cards leave at:{trip.convoy.id}"


def note_cards_printed(desk: Desk, trip: Trip) -> None:
    """Cards that are printed at the desk reach no cab on the road, until the crews are briefed again."""
    is_held = trip.under_way and cards_are_out_of_date(desk, trip)
    desk.store.set_local(_held_key(trip), (news_for_crews(desk, trip) or None) if is_held else None)
    desk.store.set_local(_parts_key(trip), json.dumps(_parts(trip)))
    desk.store.set_local(_destination_key(trip), trip.plan.destination)
    leaves = trip.table.start.at
    desk.store.set_local(_departure_key(trip), leaves.isoformat() if leaves else None)


def describe_wrong_times(desk: Desk, trip: Trip) -> str:
    """Say that the convoy left well before or after the time on its cards. It is empty if it did not."""
    printed = desk.store.get_local(_departure_key(trip))
    left = trip.table.start.at
    if not printed or not left or not trip.under_way:
        return ""
    late = left - datetime.fromisoformat(printed)
    if abs(late) <= NEAR_ENOUGH:
        return ""
    side = "later" if late > timedelta() else "earlier"
    return f"The printed times are wrong: it left {duration(abs(late).total_seconds() / 60)} {side}"


def describe_wrong_destination(desk: Desk, trip: Trip) -> str:
    """Say that the cards last printed are for another place. It is empty if they are not."""
    printed = desk.store.get_local(_destination_key(trip))
    if not printed or trip.convoy.arrived or printed == trip.plan.destination:
        return ""
    return f"The last cab cards go to {printed}, but the team is going to {trip.plan.destination}"


def changed_since_cards(desk: Desk, trip: Trip) -> list[str]:
    """Name what has changed since the cards were last printed."""
    printed = json.loads(desk.store.get_local(_parts_key(trip)) or "{}")
    return [name for name, digest in _parts(trip).items() if printed.get(name, digest) != digest]


def cards_are_out_of_date(desk: Desk, trip: Trip) -> bool:
    if not desk.store.get_local(_parts_key(trip)) or trip.convoy.arrived:
        return False
    is_held = desk.store.get_local(_held_key(trip)) == news_for_crews(desk, trip)
    return is_held or bool(changed_since_cards(desk, trip))
