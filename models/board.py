"""What the board shows: each region's days, its seats, and what is due."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from models.desk import Desk
from models.due import Due, in_order
from models.readiness.doctrine import STATE
from models.readiness.outlook import Outlook, load_outlook
from models.roster.roster import Roster, load_roster
from models.teams.watch import teams_due
from models.words import count, listed

DAYS_SHOWN = 4


@dataclass(frozen=True)
class Day:
    outlook: Outlook
    roster: Roster


def load_days(desk: Desk, first: date) -> list[Day]:
    with desk.store.transaction():
        days = (first + timedelta(step) for step in range(DAYS_SHOWN))
        return [Day(load_outlook(desk, day), load_roster(desk, day, with_candidates=False)) for day in days]


def due_list(desk: Desk) -> list[Due]:
    items: list[Due] = []
    if desk.follows("readiness"):
        # One more than the board shows: a 16:00 forecast reaches four days past today.
        for step in range(DAYS_SHOWN + 1):
            outlook = load_outlook(desk, desk.clock.today() + timedelta(step))
            items += _readiness_due(desk, outlook, step)
    if desk.follows("strike-teams"):
        items += teams_due(desk)
    return in_order(items, desk.clock.now())


def _readiness_due(desk: Desk, outlook: Outlook, days_ahead: int) -> Iterator[Due]:
    rules, day, clock = outlook.doctrine.rules, outlook.day, desk.clock
    for region in outlook.decisions:
        if region in (*outlook.assessments, STATE) and (changed := outlook.changed(region)):
            text = f"{region} {day:%a} changed ({rules.clauses.changed_forecast}): {changed}"
            yield Due(text, "readiness", day, region)
    if days_ahead > 1:
        return
    own = [desk.site.region] if desk.site.region in outlook.assessments else outlook.doctrine.regions
    found = [outlook.assessments[region] for region in own if region not in outlook.decisions]
    roster = load_roster(desk, day, with_candidates=False)
    decided = [region for region in own if region in outlook.decisions]
    if days_ahead == 0:
        # Today's return is chased only where teams are certainly needed.
        found = [each for each in found if each.teams]
    waiting = {
        "undecided": [each.region for each in found if each.span and each.may_need_teams],
        "short of people": [region for region in decided if roster.tally(roster.seats(region)).short],
        "unconfirmed": [region for region in decided if not outlook.decisions[region].confirmed_at],
        "with no forecast": [each.region for each in found if not each.span],
    }
    if not desk.site.region and STATE not in outlook.decisions and outlook.state_mobile():
        waiting["undecided"].append(STATE)
    at = clock.at(day - timedelta(1), rules.regional_return.at)
    lead = f"Return for {f'{day:%A}' if days_ahead else 'today'} ({rules.regional_return.clause})"
    for what, regions in waiting.items():
        if regions:
            names = listed(regions)
            if len(names) > 20:
                state = STATE in regions
                names = count(len(regions) - state, "region") + f" and {STATE}" * state
            screen = {"short of people": "roster", "with no forecast": "forecast"}.get(what, "readiness")
            yield Due(f"{lead}: {names} {what}", screen, day, regions[0], at)
    if days_ahead and not any(waiting.values()):
        rest = "ready to send" if decided else "no IMTs are called for"
        yield Due(f"{lead}: {rest}", "readiness", day, own[0], at, done=True)
