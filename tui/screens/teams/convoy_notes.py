"""The notes under the form that plans a convoy: its ETA, what it lacks, and its warnings."""

import math
from collections.abc import Sequence

from textual.geometry import Size

from models.common.words import count, listed
from models.teams import review
from models.teams.breaks import with_breaks
from models.teams.doctrine import TeamRules
from models.teams.plan import Leg, Plan
from models.teams.timetable import Timetable
from tui import styles

_LINES_AROUND_LEGS = 12
"""The lines that the title, the list's headings, the hint and the keys take."""


def count_new_stops(plan: Plan, legs: Sequence[Leg]) -> str:
    """A break that is also a rest or a refuelling is one stop."""
    before = {(leg.to, leg.stop_minutes, leg.refuel) for leg in plan.legs}
    return count(sum((leg.to, leg.stop_minutes, leg.refuel) not in before for leg in legs), "stop")


def _eta_and_gaps(rules: TeamRules, plan: Plan, table: Timetable, has_warnings: bool) -> styles.Words:
    eta = ""
    if table.eta:
        eta = f"ETA {table.in_full(table.stages[-1].arrives)}. "
    if lacking := review.missing(rules, plan, table):
        without_brackets = [item.split(" (")[0].lower() for item in lacking]
        if unrouted := listed((stage.leg.to for stage in table.stages if not stage.via), most=1):
            route = rules.briefing["route"].split(" (")[0].lower()
            without_brackets = [
                f"the roads to {unrouted}" if each == route else each for each in without_brackets
            ]
        more = f"; and {len(lacking) - 2} more" if len(lacking) > 2 else ""
        gaps = styles.warn(f"Lacks {'; '.join(without_brackets[:2])}{more}.")
    elif has_warnings:
        gaps = styles.warn("Complete, with warnings.")
    else:
        gaps = styles.good("Complete.")
    return styles.joined(styles.strong(eta), gaps)


def _advice(rules: TeamRules, plan: Plan, table: Timetable) -> str:
    """How to put in the stops or the driver changes that a plan still needs. It is empty if it needs none."""
    legs, proposals = with_breaks(plan, table)
    if proposals:
        return f"Press b in the legs to put in {count_new_stops(plan, legs)}. {proposals[0]}."
    if not plan.legs or rules.briefing["driver_changes"] not in review.missing(rules, plan, table):
        return ""
    alone = [unit.callsign for unit in plan.vehicles if not unit.second_driver]
    why = f"There is no second driver for {listed(alone, most=1)}. " if alone else ""
    return f"{why}Set a change on a leg, or type none under About driver changes."


def _warnings_with_room(warnings: Sequence[str], window: Size, lines_above: int, legs: int) -> list[str]:
    """The worst warning, and as many more as leave room for the legs."""
    room = min(window.height // 3 - 1, window.height - _LINES_AROUND_LEGS - legs) - lines_above
    needed = [math.ceil((len(text) + 12) / (window.width - 2)) for text in warnings]
    return [text for index, text in enumerate(warnings) if not index or sum(needed[: index + 1]) <= room]


def notes_on(
    rules: TeamRules, plan: Plan, table: Timetable, warnings: Sequence[str], window: Size
) -> styles.Words:
    lines = [_eta_and_gaps(rules, plan, table, bool(warnings))]
    if advice := _advice(rules, plan, table):
        lines.append(styles.plain(advice))
    shown = _warnings_with_room(warnings, window, len(lines), len(plan.legs))
    lines += [styles.warn(f"! {text}.") for text in shown]
    if len(shown) < len(warnings):
        lines.append(styles.bad(f"Ctrl+O shows all {len(warnings)} warnings."))
    return styles.lines(lines)
