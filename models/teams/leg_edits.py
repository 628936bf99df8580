"""Putting a convoy's other legs right once one has been edited, moved or removed."""

from collections.abc import Sequence
from itertools import dropwhile

from models.common.words import listed
from models.intake.text import LONGEST_NAME
from models.teams.plan import Leg
from models.teams.road import Road
from models.teams.wording import join_present


def before_old_breaks(legs: Sequence[Leg], reached: int) -> list[Leg]:
    """These legs without the breaks on the road at their end, which were placed on the way to some other place.

    The first `reached` legs have been driven, and stay.
    """
    kept = list(legs)
    while len(kept) > reached and kept[-1].is_break:
        kept.pop()
    return kept


def _with_breaks_renamed(origin: str, legs: Sequence[Leg], reached: int) -> list[Leg]:
    """Name each break on the road that is still ahead by its distance past the last named place."""
    renamed = []
    last_named = origin
    km = 0.0
    for index, leg in enumerate(legs):
        km += leg.km or 0
        if not (leg.on_the_way and leg.ends_by_the_road):
            last_named, km = leg.to, 0
        elif index >= reached:
            leg = leg.model_copy(update={"to": f"{round(km)} km past {last_named}"[:LONGEST_NAME]})
        renamed.append(leg)
    return renamed


def _without_break(legs: Sequence[Leg], index: int) -> list[Leg]:
    """These legs without one that ends at a break on the road. The next leg takes on its distance and time."""
    gone, *later = legs[index:]
    if later and later[0].km:
        both = {
            "km": round(later[0].km + gone.km, 1) if gone.km else None,
            "drive_minutes": later[0].drive_minutes and later[0].drive_minutes + gone.drive_minutes,
        }
        later[0] = later[0].model_copy(update=both)
    return [*legs[:index], *later]


def _stop_before(legs: Sequence[Leg], index: int) -> str:
    """The last named stop before a leg. It is empty if there is none since the start."""
    return next((leg.to for leg in reversed(legs[:index]) if not leg.is_break), "")


def _without_old_ways(before: Sequence[Leg], legs: Sequence[Leg], reached: int) -> list[Leg]:
    """Clear the roads, distance and driving time of each leg that now starts from another stop."""
    old_starts = {(leg.to, _stop_before(before, at)) for at, leg in enumerate(before)}
    old_stops = {leg.to for leg in before if not leg.is_break}
    cleared = []
    for at, leg in enumerate(legs):
        has_moved = leg.to in old_stops and (leg.to, _stop_before(legs, at)) not in old_starts
        if has_moved and leg in before and at >= reached:
            leg = leg.model_copy(update={"via": "", "km": None, "estimated": False, "drive_minutes": 0})
        cleared.append(leg)
    return cleared


def _names_a_break(before: Sequence[Leg], legs: Sequence[Leg]) -> bool:
    has_fewer_breaks = sum(leg.is_break for leg in legs) < sum(leg.is_break for leg in before)
    return has_fewer_breaks and len(legs) == len(before)


def _after_removing(
    origin: str, before: Sequence[Leg], legs: Sequence[Leg], reached: int
) -> tuple[list[Leg], str]:
    """Take out the breaks on the road either side of a stop that has been removed."""
    index = next((at for at, leg in enumerate(legs) if leg != before[at]), len(legs))
    if index < reached:
        return list(legs), ""
    if before[index].is_break:
        return _with_breaks_renamed(origin, _without_break(before, index), reached), ""
    kept = [*before_old_breaks(legs[:index], reached), *dropwhile(lambda leg: leg.is_break, legs[index:])]
    news = f"The breaks either side of {before[index].to} are taken out too. b puts in new ones."
    return kept, news if len(kept) < len(legs) else ""


def _with_roads_shared(before: Sequence[Leg], legs: Sequence[Leg], reached: int) -> list[Leg]:
    """Give the roads that were just typed for a stop to the breaks on the way to it that have none."""
    shared = list(legs)
    for index, leg in enumerate(legs):
        if leg.via and not before[index].via and not leg.is_break:
            for at in range(len(before_old_breaks(legs[:index], reached)), index):
                shared[at] = legs[at].model_copy(update={"via": legs[at].via or leg.via})
    return shared


def _after_editing(
    origin: str, before: Sequence[Leg], legs: Sequence[Leg], reached: int
) -> tuple[list[Leg], str]:
    """Take out the breaks on the way to a place, once its leg is sent somewhere else."""
    moved = [index for index, leg in enumerate(legs) if leg.to != before[index].to]
    if not moved:
        legs = _with_roads_shared(before, legs, reached)
    if all(before[index].is_break for index in moved):
        # A break has a new name, distance or place in the list, and the later ones are counted from it.
        return _with_breaks_renamed(origin, legs, reached), ""
    if len(moved) != 1:
        return list(legs), ""
    (index,) = moved
    kept = before_old_breaks(legs[:index], reached)
    if "," in before[index].via:  # a leg that was cut from this one may still name the roads to the old place
        kept[reached:] = [
            leg.model_copy(update={"via": ""}) if leg.via == before[index].via else leg
            for leg in kept[reached:]
        ]
    news = f"The breaks on the way to {before[index].to} are taken out. b puts in new ones."
    pairs = zip((*kept, legs[index]), (*before[: len(kept)], before[index]), strict=True)
    cleared = listed(leg.to for leg, old in pairs if old.via and not leg.via)
    roads = cleared and f"Give the roads to {cleared}."
    return [*kept, *legs[index:]], join_present(news if len(kept) < index else "", roads, between=" ")


def lies_between(road: Road, start: str, place: str, end: str) -> bool:
    """Whether a place is nearer to each end of a drive than they are to each other."""
    travel = road.travel()
    whole, *parts = (travel.minutes(*pair) for pair in ((start, end), (start, place), (place, end)))
    return bool(whole) and all(0 < (part or 0) < (whole or 0) for part in parts)


def is_stop_on_the_way(legs: Sequence[Leg], new: Leg, reached: int, destination: str) -> bool:
    """Whether a leg that is added to a whole route is a stop before its end.

    A route is whole if it ends at the stored `destination`, or already has stops before a last leg that has none.
    """
    if len(legs) <= reached or legs[-1].stop_minutes or legs[-1].to == new.to:
        return False
    is_whole = legs[-1].to == destination or any(leg.is_break or leg.stop_minutes for leg in legs)
    return is_whole and bool(new.stop_minutes or new.refuel or new.change_drivers)


def stop_after(road: Road, origin: str, legs: Sequence[Leg], new: Leg, reached: int) -> int:
    """The index of the first named stop ahead that a new one lies on the way to, or else of the last leg."""
    for index, leg in enumerate(legs):
        is_ahead = index >= reached and not leg.is_break
        if is_ahead and lies_between(road, _stop_before(legs, index) or origin, new.to, leg.to):
            return index
    return len(legs) - 1


def _after_adding(
    before: Sequence[Leg], new: Leg, reached: int, destination: str, goes_before: int
) -> tuple[list[Leg], str]:
    """Put a new stop before the one that follows it, in place of the breaks on the direct way there."""
    if not is_stop_on_the_way(before, new, reached, destination):
        return [*before, new], ""
    earlier, later = before[:goes_before], before[goes_before:]
    kept = before_old_breaks(earlier, reached)
    news = f"The stop at {new.to} goes before {later[0].to}."
    if len(kept) < len(earlier):
        last_kept = kept[-1].to if kept else "the start"
        news += f" The breaks and driver changes after {last_kept} are TAKEN OUT. b puts in new ones."
    return [*kept, new, *later], news


def put_right(
    origin: str,
    before: Sequence[Leg],
    legs: Sequence[Leg],
    reached: int,
    destination: str = "",
    goes_before: int = -1,
) -> tuple[list[Leg], str]:
    """Edited legs without the breaks, roads and distances of the old route, and any word on that for the leader.

    The first `reached` legs have been driven, and stay. `destination` is where the stored plan ends.
    `goes_before` is the index of the leg that a new stop on the way is to come before.
    """
    kept, news, placed = list(legs), "", ""
    if len(legs) == len(before) - 1:
        kept, news = _after_removing(origin, before, legs, reached)
    elif len(legs) == len(before):
        kept, news = _after_editing(origin, before, legs, reached)
    elif list(legs[:-1]) == list(before):
        kept, placed = _after_adding(before, legs[-1], reached, destination, goes_before)
    if not placed and _names_a_break(before, kept):
        return kept, news  # the break is still on the same road, so the leg after it is left alone
    cleared = _without_old_ways(before, kept, reached)
    if moved := listed(leg.to for leg, old in zip(cleared, kept, strict=True) if leg != old):
        news = f"The leg to {moved} has a new start, so give its roads again."
    return cleared, join_present(placed, news, between=" ")
