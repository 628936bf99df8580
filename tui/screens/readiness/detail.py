"""The text beside the list of regions: a region's level and why, its baseline teams, and what has been decided."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from models.common.clock import Clock
from models.common.words import count, listed
from models.desk import Desk
from models.readiness import advice
from models.readiness.assessment import Assessment, Reason
from models.readiness.baseline import name_teams
from models.readiness.decisions import ReadinessDecision
from models.readiness.doctrine import STATE, Clauses, Doctrine
from models.readiness.doubted_ratings import doubted_ratings
from models.readiness.events_list import community_lines
from models.readiness.outlook import Outlook
from models.readiness.reports import meaning
from models.readiness.warnings import unrated
from tui import styles
from tui.widgets.prose import Item, Paragraph

_UNDER_BADGE = " " * 6


class _Consideration(NamedTuple):
    says: str
    remark: str
    source: str


def describe_region(desk: Desk, outlook: Outlook, region: str) -> Iterator[Paragraph]:
    if region == STATE:
        yield styles.strong(f"State Mobile IMTs: {outlook.state_mobile_range}")
        yield from _report(desk, outlook, region)
        yield from _decision(desk, outlook, region)
        yield from _state_baseline(outlook)
        return
    assessment = outlook.assessments[region]
    headline = advice.headline(assessment)
    if assessment.span:
        headline = f"forecast {headline}"
    yield styles.strong(f"{region}: {headline}")
    yield from _alerts(desk, outlook, region)
    yield from _report(desk, outlook, region)
    yield from _decision(desk, outlook, region)
    yield from _baseline(outlook.doctrine, assessment)
    yield from _reasons(assessment.reasons)
    yield from _considerations(assessment, community_lines(desk, outlook.day, region))
    yield from _sources(desk, assessment)


def _heading(text: str) -> Iterator[Paragraph]:
    yield ""
    yield styles.heading(text)


def _caution(text: str) -> Item:
    return Item(styles.warn("! "), styles.warn(text))


def _alerts(desk: Desk, outlook: Outlook, region: str) -> Iterator[Paragraph]:
    """Yield what could put the region above its forecast level: cautions, unrated warnings and observations."""
    for text in advice.cautions(outlook.doctrine, outlook.assessments[region]):
        yield _caution(f"{text}.")
    for warning in unrated(desk, region):
        yield _caution(f"Not rated (press w): {warning.title}.")
    for doubt in doubted_ratings(desk, region):
        yield _caution(f"{doubt}. Press w.")
    for observation, _ in outlook.observed(region):
        text = observation.describe(outlook.doctrine, outlook.figures, desk.clock)
        yield Item(styles.strong("Observed "), text)


def _report(desk: Desk, outlook: Outlook, region: str) -> Iterator[Paragraph]:
    report = outlook.reports.get(region)
    if not report:
        return
    yield from _heading(f"{report.how.capitalize()}, {desk.clock.stamp(report.at)}")
    yield f"{meaning(desk, report)}."
    yield styles.quiet("It counts until the region's records arrive, or you record a decision here.")


def _decision(desk: Desk, outlook: Outlook, region: str) -> Iterator[Paragraph]:
    decision = outlook.decisions.get(region)
    if not decision:
        return
    clauses = outlook.doctrine.rules.clauses
    if decision.id in desk.store.disputed():
        text = "Two sites decided this differently. Choose one from the board's due list."
        yield Item(styles.bad("≠ "), styles.bad(text))
    if changed := outlook.changed(region):
        text = f"It is {changed}. Record the decision again ({clauses.changed_forecast})."
        yield Item(styles.bad("! "), styles.bad(text))
    teams = outlook.teams(region)
    what = count(len(teams), "team") if region == STATE else f"level {decision.level}"
    yield from _heading(f"Decided{_by(decision.controller)}: {what}")
    for team in teams:
        text = f"{team.kind}, {team.icc}, {team.hours(desk.clock)}"
        if team.ended_at:
            text += ", deactivated"
        yield Item(f"{team.number}. ", text)
    yield from _variation(decision, clauses)
    yield from _recording(decision, clauses, desk.clock)


def _by(name: str) -> str:
    return f" by {name}" if name else ""


def _variation(decision: ReadinessDecision, clauses: Clauses) -> Iterator[Paragraph]:
    if decision.variation:
        yield Item(styles.warn("Variation: "), f"{decision.variation} ({clauses.variation})")
    if decision.risk:
        yield Item(styles.quiet("Risk: "), decision.risk)
    if decision.consequence:
        yield Item(styles.quiet("Consequence: "), decision.consequence)


def _recording(decision: ReadinessDecision, clauses: Clauses, clock: Clock) -> Iterator[Paragraph]:
    """Say who recorded the decision, and whether it has been confirmed with the state."""
    recorded_at = clock.stamp(decision.recorded_at)
    yield styles.quiet(
        f"The decision was recorded{_by(decision.recorded_by)}, {recorded_at}, under {decision.doctrine}."
    )
    if decision.confirmed_at:
        yield styles.good(f"Confirmed with {decision.confirmed_with}, {clock.stamp(decision.confirmed_at)}.")
    else:
        yield styles.warn(f"Not confirmed with the State Response Controller ({clauses.confirmation}).")


def _baseline(doctrine: Doctrine, assessment: Assessment) -> Iterator[Paragraph]:
    if not assessment.span:
        return
    yield from _heading("Baseline")
    for level, teams, clause in advice.baselines(doctrine, assessment):
        yield Item(styles.strong(f"{level:^5} "), styles.joined(f"{teams} ", styles.quiet(f"({clause})")))
    for text in advice.alternatives(doctrine, assessment):
        yield Item("   or ", f"{text}.")
    if assessment.settled_by:
        wanted = "; ".join(assessment.settled_by)
        yield f"To settle it, give {wanted}."


def _reasons(reasons: Sequence[Reason]) -> Iterator[Paragraph]:
    """Yield each reason under its table. A district's councils are named only under its first reason."""
    places_seen: set[str] = set()
    for source, group in groupby(reasons, key=lambda reason: reason.source):
        yield from _heading(f"Why ({source})")
        for reason in group:
            indicator = reason.indicator
            yield Item(styles.level_badge(indicator.span) + " ", reason.text)
            if indicator.remark:
                yield Item(_UNDER_BADGE, styles.warn(indicator.remark))
            if indicator.reading:
                yield Item(_UNDER_BADGE, styles.quiet(f"DutyDesk's interpretation: {indicator.reading}"))
            if reason.councils and indicator.figure.place not in places_seen:
                yield Item(_UNDER_BADGE, styles.quiet(", ".join(reason.councils)))
            places_seen.add(indicator.figure.place)


def _considerations(assessment: Assessment, community: Sequence[str]) -> Iterator[Paragraph]:
    """Yield each consideration once, with all the places that it is forecast for."""
    if not assessment.considerations and not community:
        return
    yield from _heading("The forecast" if assessment.hidden else "Also consider")
    yield from (Item("- ", styles.warn(line)) for line in community)
    places: dict[_Consideration, list[str]] = {}
    for reason in assessment.considerations:
        indicator = reason.indicator
        consideration = _Consideration(indicator.says, indicator.remark, reason.source)
        places.setdefault(consideration, []).append(indicator.figure.place)
    for consideration, names in places.items():
        text = f"{consideration.says}, in {listed(names)} "
        if consideration.remark:
            text += f"; {consideration.remark} "
        yield Item("- ", styles.joined(text, styles.quiet(f"({consideration.source})")))


def _sources(desk: Desk, assessment: Assessment) -> Iterator[Paragraph]:
    figures = [reason.indicator.figure for reason in (*assessment.reasons, *assessment.considerations)]
    if figures:
        yield from _heading("Sources")
        yield advice.provenance(figures, desk.clock, desk.site.stale_hours)


def _state_baseline(outlook: Outlook) -> Iterator[Paragraph]:
    doctrine = outlook.doctrine
    rule = doctrine.rules.state_mobile
    levels = outlook.levels()
    yield from _heading(f"Baseline ({doctrine.cite(rule.clause)})")
    yield f"{name_teams(outlook.baseline(STATE))}. The State Response Controller may make them Full."
    yield from _heading("Why")
    for level in (5, 4, 3):
        regions = [region for region, region_level in levels.items() if region_level >= level]
        text = f"or above: {count(len(regions), 'region')}. {listed(regions)}"
        yield Item(styles.level_badge(level) + " ", text)
    yield styles.quiet(
        f"DutyDesk's interpretation: {rule.reading}. A decided level counts in place of the forecast's."
    )
    without_level = [region for region in doctrine.regions if region not in levels]
    if without_level:
        yield _caution(f"No level for {listed(without_level)}, so more may be needed.")
