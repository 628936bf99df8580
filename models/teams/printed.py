"""Knowing when the cab cards that were last printed no longer match a trip, whatever delays it has met since."""

import hashlib
from datetime import datetime, timedelta

from models.common.words import duration
from models.desk import Desk
from models.teams.convoy import NEAR_ENOUGH, Trip
from models.teams.departure import news_for_crews


def _key(trip: Trip) -> str:
    return f"cab cards:{trip.convoy.id}"


def _digest(trip: Trip) -> str:
    """What a driver acts on: the departure, the way, who is in each cab, whom to call, hazards and any renaming."""
    plan = trip.plan
    way = [(leg.to, leg.via, leg.refuel, leg.change_drivers) for leg in plan.legs]
    cabs = [(unit.callsign, unit.drivers) for unit in plan.vehicles]
    facts = (way, cabs, plan.leader, plan.channel, plan.report_to, plan.depart, *trip.team.former_names)
    if plan.safety:
        facts += (plan.safety,)
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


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
    desk.store.set_local(_key(trip), _digest(trip))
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


def cards_are_out_of_date(desk: Desk, trip: Trip) -> bool:
    printed = desk.store.get_local(_key(trip))
    if not printed or trip.convoy.arrived:
        return False
    is_held = desk.store.get_local(_held_key(trip)) == news_for_crews(desk, trip)
    return bool(is_held or printed != _digest(trip))
