"""Keeping the site's known drive times and closed roads, and the times that logged convoys offer to teach."""

from collections.abc import Iterator

from models.common.words import duration, quoted
from models.desk import Desk
from models.errors import InputError
from models.geography.drives import Closure, DriveTime
from models.intake.text import fold
from models.store.record import natural_id
from models.teams.convoy import Convoy, earlier_plans
from models.teams.team import Team
from models.teams.tracking import mishaps_of

_LATEST_CONVOYS = 50
_LEAST_MINUTES = 5
_WORTH_LEARNING_SHARE = 0.1


def save_drive_time(desk: Desk, known: DriveTime, replacing: DriveTime | None = None) -> str:
    travel = desk.travel()
    pair = travel.pair_key(known.start, known.end)
    if len(pair) < 2:
        raise InputError("The drive starts and ends at the same place", field="end")
    stored = travel.known(known.start, known.end)
    summary = f"{known.start} to {known.end} takes {duration(known.minutes)}"
    with desk.store.change(summary):
        if replacing and (not stored or stored.id != replacing.id):
            desk.store.remove(replacing)
        desk.store.save(known.replace(id=natural_id("drive time", *sorted(pair))).as_revision_of(stored))
    return summary


def forget_drive_time(desk: Desk, known: DriveTime) -> str:
    with desk.store.change(f"Forgot the drive time from {known.start} to {known.end}") as change:
        desk.store.remove(known)
    return change.summary


def close_road(desk: Desk, closure: Closure) -> str:
    if bool(closure.start) != bool(closure.end):
        raise InputError("Give both towns, or neither", field="end")
    if not closure.road and not closure.start:
        raise InputError("Name the road, or the towns on each side", field="road")
    for key, name in (("start", closure.start), ("end", closure.end)):
        if name and not desk.travel().town(name):
            raise InputError(f"{quoted(name)} is not a known town", "Give the nearest that is.", field=key)
    with desk.store.change(f"Closed: {closure}") as change:
        desk.store.save(closure)
    if desk.travel().is_on_the_map(closure):
        return f"{change.summary}. Routes now go round it"
    return f"{change.summary}. It is on no road map here, so every convoy briefing warns of it"


def reopen_road(desk: Desk, closure: Closure) -> str:
    with desk.store.change(f"Open again: {closure}") as change:
        desk.store.remove(closure)
    return change.summary


def _logged_drives(desk: Desk, team: Team, convoy: Convoy) -> Iterator[DriveTime]:
    """The legs whose two ends were both logged, with nothing going wrong between them."""
    legs = convoy.plan.legs
    mishap_times = [event.at for event, _ in mishaps_of(desk, team)]
    for index, leg in enumerate(legs):
        before = legs[index - 1] if index else None
        left = convoy.logged.get(2 * index)
        if before and not before.stop_minutes:
            left = left or convoy.logged.get(2 * index - 1)
        arrived = convoy.logged.get(2 * index + 1)
        start = before.to if before else convoy.plan.origin
        if not left or not arrived or not start or " km past " in fold(f"{start} {leg.to}"):
            continue
        minutes = round((arrived - left).total_seconds() / 60)
        if _LEAST_MINUTES <= minutes <= desk.site.shift_hours * 60 and not any(
            left <= at <= arrived for at in mishap_times
        ):
            km = None if leg.estimated else leg.km
            source = f"{team.name}, {desk.clock.stamp(arrived)}"
            yield DriveTime(
                id=f"{convoy.id} {index}", start=start, end=leg.to, minutes=minutes, km=km, source=source
            )


def times_to_learn(desk: Desk) -> list[DriveTime]:
    """The latest logged time of each drive, where it differs much from the time that DutyDesk would now give."""
    travel = desk.travel(kmh=desk.site.convoy_kmh)
    latest: dict[frozenset[str], DriveTime] = {}
    for team, convoy in earlier_plans(desk)[:_LATEST_CONVOYS]:
        for drive in _logged_drives(desk, team, convoy):
            latest.setdefault(travel.pair_key(drive.start, drive.end), drive)
    offers = []
    for drive in latest.values():
        expected = travel.minutes(drive.start, drive.end)
        if not expected or abs(drive.minutes / expected - 1) > _WORTH_LEARNING_SHARE:
            offers.append(drive)
    return offers
