"""All that readiness puts on the due list."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from enum import Enum

from models.common.due import Due, Harm
from models.common.words import count, listed
from models.desk import Desk
from models.logbook.checklists import Checklist
from models.people.person import Person
from models.readiness.advice import describe_age
from models.readiness.decisions import ReadinessDecision
from models.readiness.doctrine import STATE, load_doctrine
from models.readiness.doubted_ratings import doubted_ratings
from models.readiness.outages import outage_steps, outages
from models.readiness.outlook import Outlook, load_outlook
from models.readiness.warnings import unrated
from models.returns import progress
from models.returns.facts import NOT_REPORTED, staffing_is_unknown
from models.returns.team_due import teams_due
from models.roster.adjusting import teams_at
from models.roster.requests import requests_due
from models.roster.roster import Roster, load_roster
from models.roster.shortfall import shortfall_of
from models.teams.team import Team
from models.week.on_the_wall import team_sheets_due, wall_rosters_due

DAYS_AHEAD = 4  # a 16:00 forecast reaches this far
_LONGEST_NAMES = 20


class _Lack(Enum):
    """What a region's return still lacks: its words, its harm, and the page and action that deal with it."""

    FORECAST = ("with no forecast", Harm.TEAM_AT_RISK, "forecast", "")
    DECISION = ("undecided", Harm.TEAM_AT_RISK, "readiness", "")
    PEOPLE = ("short of people: fill roles, or tell the state", Harm.TEAM_AT_RISK, "roster", "")
    HOURS = ("has a role empty for a time: tell the state", Harm.ORDINARY, "readiness", "returns")
    EARLIER = ("had no controller for a time: tell the state", Harm.ORDINARY, "readiness", "returns")
    STAFFING_REPORT = (NOT_REPORTED, Harm.TEAM_AT_RISK, "roster", "")
    CONFIRMATION = ("to confirm with the State Response Controller", Harm.ORDINARY, "readiness", "returns")
    ENTRY = ("not yet entered", Harm.ORDINARY, "readiness", "returns")
    NOTICE = ("to notify the regional teams", Harm.PAPERWORK, "readiness", "returns")

    def __init__(self, words: str, harm: Harm, screen: str, then: str) -> None:
        self.words = words
        self.harm = harm
        self.screen = screen
        self.then = then


def _names(regions: list[str]) -> str:
    if len(names := listed(regions)) <= _LONGEST_NAMES:
        return names
    if STATE in regions:
        return f"{count(len(regions) - 1, 'region')} and {STATE}"
    return count(len(regions), "region")


def _warnings_due(desk: Desk) -> Iterator[Due]:
    every_region = load_doctrine(desk.library).regions
    for warning in unrated(desk, desk.site.region):
        where = "every region" if len(warning.regions) == len(every_region) else listed(warning.regions)
        label = f"{warning.title.replace(' Warning for ', ', ')} ({where})"
        yield Due(f"Rate: {label}", "forecast", then="warnings", harm=Harm.TEAM_AT_RISK)
    for doubt in doubted_ratings(desk, desk.site.region):
        yield Due(
            f"Figures may no longer hold: {doubt.warning.title} {doubt.what_happened}",
            "forecast",
            then="warnings",
        )


def _outages_due(desk: Desk) -> Iterator[Due]:
    for outage in outages(desk).values():
        if untold := [step.tell for step in outage_steps(desk, outage).left if step.tell]:
            yield Due(f"{outage.icc} ICC is out: tell {untold[0]}", "more", then="centres")
        for team in teams_at(desk, outage.icc):
            text = f"{team.name} on {team.day:%a} is at {team.icc}, which is out"
            yield Due(text, "roster", team.day, team.region, harm=Harm.TEAM_WILL_FAIL)


def _decisions_due(outlook: Outlook) -> Iterator[Due]:
    """The decisions to review, because the forecast has changed or a team has been lost to an incident."""
    day = outlook.day
    clause = outlook.doctrine.rules.clauses.changed_forecast
    for region, decision in outlook.decisions.items():
        is_known = region in (*outlook.assessments, STATE)
        if not is_known or region in outlook.reports or not (changed := outlook.changed(region)):
            continue
        item = Due("", "readiness", day, region)
        lost = [team for team in outlook.teams(region) if team.lost and team.name not in decision.basis]
        if lost:
            text = f"Readiness has lost {lost[-1].name} to {lost[-1].taken_by}: decide again"
            yield replace(item, text=text, harm=Harm.UNPREPARED)
        elif outlook.teams_lacking(region):
            decided = (
                count(len(outlook.teams(STATE)), "team") if region == STATE else f"level {decision.level}"
            )
            text = f"{region} {day:%a} has risen to {outlook.basis(region)}; decided {decided} ({clause})"
            group = f"{day:%A} has risen above the decision ({clause})"
            yield replace(item, text=text, harm=Harm.UNPREPARED, group=group, label=region)
        else:
            text = f"{region} {day:%a} forecast changed ({clause}): {changed}"
            yield replace(item, text=text, group=f"{day:%A}'s forecast has changed ({clause})", label=region)


def _stale_forecasts_due(desk: Desk, outlook: Outlook) -> Iterator[Due]:
    """One item for a day whose level rests on old figures: in the site's region, or at the state's desk in any."""
    regions = [desk.site.region] if desk.site.region in outlook.assessments else outlook.assessments
    for region in regions:
        if age := describe_age(outlook.assessments[region], desk.clock, desk.site.stale_hours):
            text = f"{outlook.day:%A}'s forecast is {age}: get the latest"
            yield Due(text, "forecast", outlook.day, region)
            return


def _undecided_lack(outlook: Outlook, region: str, days_ahead: int) -> _Lack | None:
    """Today's return is chased only where teams are certainly needed. Tomorrow's is chased where they may be."""
    found = outlook.assessments.get(region)
    if not (outlook.baseline(region) or (days_ahead and found and found.may_need_teams)):
        return None
    if found and not (found.span or found.hidden):
        return _Lack.FORECAST
    return _Lack.DECISION


def _decided_lacks(
    desk: Desk, roster: Roster, decision: ReadinessDecision, steps: Checklist
) -> Iterator[_Lack]:
    region = decision.region
    shortfall = shortfall_of(roster, region)
    if staffing_is_unknown(desk, roster, region):
        yield _Lack.STAFFING_REPORT
    elif shortfall and not progress.state_knows_of(desk, shortfall, region):
        yield _Lack.PEOPLE if shortfall.vacant else _Lack.HOURS
    elif any(seat.least_level for seat in progress.earlier_gaps_untold(desk, roster.day, region)):
        yield _Lack.EARLIER
    if not decision.confirmed_at:
        yield _Lack.CONFIRMATION
    if "entered" in steps.ticks:
        if steps.left:
            yield _Lack.NOTICE
    elif "entered" not in steps.outdated:
        yield _Lack.ENTRY


def _sent_again(what: str, item: Due, checklist: Checklist) -> Due:
    """The item for a return or a summary that has changed since it was sent."""
    first, *others = progress.changes_since_sent(checklist) or [""]
    changes = f"{first}. And {count(len(others), 'other change')}" if others else first
    return replace(item, text=f"Changed since sent: {what}. {changes}".strip(), at=None, then="returns")


def _teams_to_notify_again(steps: Checklist, day: date, region: str, when: str) -> Iterator[Due]:
    """The news that the regional teams lack, where the return's own item speaks only of a later change."""
    untold = [key for key in steps.outdated if key != "entered"]
    entered_at = steps.outdated["entered"].at
    if untold and steps.outdated[untold[0]].at < entered_at and (changes := steps.changes(untold[0])):
        text = f"Notify {region}'s regional teams of the change for {when}. {changes[0]}"
        yield Due(text, "readiness", day, region, then="returns")


def _has_only_strike_teams(desk: Desk) -> bool:
    """Whether a site looks like a strike team leader's: it has a team, but no people to roster and no decision."""
    store = desk.store
    return not store.count(ReadinessDecision) and not store.count(Person) and bool(store.count(Team))


def _regional_returns_due(desk: Desk, outlook: Outlook, roster: Roster, own: list[str]) -> Iterator[Due]:
    day = outlook.day
    days_ahead = (day - desk.clock.today()).days
    when = f"{day:%A}" if days_ahead else "today"
    waiting: dict[tuple[_Lack, bool], list[str]] = defaultdict(list)
    for region in own:
        if region in outlook.reports:
            continue
        decision = outlook.decisions.get(region)
        if not decision:
            if lack := _undecided_lack(outlook, region, days_ahead):
                waiting[lack, False].append(region)
            continue
        steps = progress.return_steps(desk, decision)
        was_sent = "entered" in steps.ticks or "entered" in steps.outdated
        for lack in _decided_lacks(desk, roster, decision, steps):
            waiting[lack, was_sent].append(region)
        if "entered" in steps.outdated:
            item = Due("", "readiness", day, region, group=f"Returns for {when} to send again", label=region)
            yield _sent_again(f"{region} return for {when}", item, steps)
            yield from _teams_to_notify_again(steps, day, region, when)

    deadline = progress.return_due(desk, day)
    has_lapsed = not days_ahead and deadline < desk.clock.now()
    lead = f"IMT return for {when} ({outlook.doctrine.rules.regional_return.clause})"
    for (lack, was_sent), regions in sorted(waiting.items(), key=lambda pair: list(_Lack).index(pair[0][0])):
        at = None if was_sent or has_lapsed else deadline
        text = f"{lead}: {_names(regions)} {lack.words}"
        if lack is _Lack.ENTRY:
            text += f" in {desk.site.record_system}"
        elif lack is _Lack.FORECAST and _has_only_strike_teams(desk):
            text += ". If you make no return, F9 then s turns readiness off"
        yield Due(text, lack.screen, day, regions[0], at, then=lack.then, harm=lack.harm)


def _returns_due(desk: Desk, outlook: Outlook, roster: Roster) -> Iterator[Due]:
    day = outlook.day
    rules = outlook.doctrine.rules
    is_state_desk = desk.site.region not in outlook.assessments
    own = [*outlook.doctrine.regions, STATE] if is_state_desk else [desk.site.region]
    for region in own:
        report = outlook.reports.get(region)
        if report and report.short:
            text = f"{region} reports {count(report.short, 'role')} short on {day:%a}"
            label = f"{region} {report.short}"
            group = f"Shortfalls reported for {day:%a}"
            yield Due(text, "readiness", day, region, harm=Harm.TEAM_AT_RISK, group=group, label=label)
    outstanding = list(_regional_returns_due(desk, outlook, roster, own))
    yield from outstanding

    is_tomorrow = day > desk.clock.today()
    if is_tomorrow and not outstanding:
        rest = "entered" if {*outlook.decisions, *outlook.reports} & set(own) else "no IMTs are called for"
        text = f"IMT return for {day:%A} ({rules.regional_return.clause}): {rest}"
        yield Due(text, "readiness", day, own[0], progress.return_due(desk, day), done=True)
    if is_state_desk and (outlook.imts or outlook.reports):
        steps = progress.summary_steps(desk, outlook)
        text = f"State summary for {day:%A} ({rules.state_summary.clause})"
        item = Due(text, "readiness", day, STATE, progress.summary_due(desk, day), not steps.left, "returns")
        if steps.outdated:
            yield _sent_again(f"the state summary for {day:%A}", item, steps)
        elif is_tomorrow:
            yield item


def _night_shift_due(desk: Desk, outlook: Outlook, roster: Roster) -> Iterator[Due]:
    """What the state has yet to hear of yesterday's teams that are still on."""
    clauses = outlook.doctrine.rules.clauses
    for region, decision in outlook.decisions.items():
        still_on = [team for team in roster.teams_of(region) if team.until > desk.clock.now()]
        if not still_on or desk.site.region not in ("", region) or staffing_is_unknown(desk, roster, region):
            continue
        item = Due("", "readiness", outlook.day, region, then="returns")
        shortfall = shortfall_of(roster, region)
        unknown = [
            team
            for team in still_on
            if (own := shortfall.of_teams([team])) and not progress.state_knows_of(desk, own, region)
        ]
        if short := [team.name for team in unknown]:
            teams = f"{listed(short)}, whose {outlook.day:%a} shift is still on"
            text = f"Tell the state of the shortfall in {teams} ({clauses.shortfall})"
            yield replace(item, text=text, harm=Harm.TEAM_AT_RISK)
        if not decision.confirmed_at:
            yield replace(item, text=f"IMT return for {outlook.day:%A}: {region} {_Lack.CONFIRMATION.words}")


def _other_days_returns_due(desk: Desk, outlook: Outlook) -> Iterator[Due]:
    """A return for yesterday, or for beyond tomorrow, is due only if it has changed since it was sent.

    Yesterday's stays due all day in its own region, and at the state's desk while one of its teams is on.
    """
    for region, decision in outlook.decisions.items():
        is_unfinished = outlook.day > desk.clock.today() or any(
            team.until > desk.clock.now() for team in outlook.teams(region)
        )
        if desk.site.region == region or (is_unfinished and not desk.site.region):
            steps = progress.return_steps(desk, decision)
            if "entered" in steps.outdated:
                harm = Harm.ORDINARY if is_unfinished else Harm.PAPERWORK
                item = Due("", "readiness", outlook.day, region, harm=harm)
                yield _sent_again(f"{region} return for {outlook.day:%A}", item, steps)
                if is_unfinished:
                    yield from _teams_to_notify_again(steps, outlook.day, region, f"{outlook.day:%A}")
            elif steps.outdated and is_unfinished:
                text = f"IMT return for {outlook.day:%A}: {region} {_Lack.NOTICE.words} of the change"
                yield Due(text, "readiness", outlook.day, region, then="returns", harm=Harm.PAPERWORK)


def readiness_due(desk: Desk) -> Iterator[Due]:
    yield from _warnings_due(desk)
    yield from _outages_due(desk)
    yield from requests_due(desk)
    yield from wall_rosters_due(desk)
    yield from team_sheets_due(desk)
    for days_ahead in range(-1, DAYS_AHEAD + 1):  # yesterday's night shift may still be on
        outlook = load_outlook(desk, desk.clock.today() + timedelta(days_ahead))
        if days_ahead >= 0:
            yield from _decisions_due(outlook)
        has_return = days_ahead in (0, 1)
        if has_return:
            yield from _stale_forecasts_due(desk, outlook)
        # The hours after a night shift may be uncovered, although the shift itself is over.
        if has_return or any(team.next_shift or team.until > desk.clock.now() for team in outlook.imts):
            roster = load_roster(desk, outlook.day, with_candidates=False)
            yield from teams_due(desk, roster)
            if has_return:
                yield from _returns_due(desk, outlook, roster)
            elif days_ahead < 0:
                yield from _night_shift_due(desk, outlook, roster)
        if not has_return:
            yield from _other_days_returns_due(desk, outlook)
