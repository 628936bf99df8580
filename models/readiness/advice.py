"""An assessment put into words, for the screens and the commands alike."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from models.common.clock import Clock
from models.common.words import count, listed
from models.readiness.assessment import Assessment
from models.readiness.baseline import baseline, name_teams, seats_in
from models.readiness.doctrine import Doctrine
from models.readiness.figures import Figure
from models.readiness.levels import FIRST_WITH_TEAMS

_MOST_HOURS_COUNTED = 72


def headline(assessment: Assessment) -> str:
    if assessment.hidden:
        return "hidden until you have answered"
    if not assessment.span:
        return "no forecast, so no level"
    text = f"level {assessment.span}, {assessment.hazard}"
    if assessment.missing:
        text += ", on an incomplete forecast"
    return text


def needs(doctrine: Doctrine, region: str, hazard: str, level: int) -> str:
    teams = baseline(doctrine, region, hazard, level)
    if not teams:
        arrangements = doctrine.rules.agency_levels.get(level, "agency arrangements")
        return f"no IMT; {arrangements}"
    return f"{name_teams(teams)}: {seats_in(doctrine, teams)} roles"


def baselines(doctrine: Doctrine, assessment: Assessment) -> Iterator[tuple[str, str, str]]:
    """Yield each level in the assessment's range, with what it would need and the table that says so."""
    if not assessment.span:
        return
    if assessment.span.low < FIRST_WITH_TEAMS:
        yield "1-2", "no IMT; the control agency's arrangements", doctrine.rules.clauses.agency_levels
    for level in assessment.span.levels:
        if level >= FIRST_WITH_TEAMS:
            hazard = assessment.hazards_at(level, doctrine)[0]
            yield (
                str(level),
                needs(doctrine, assessment.region, hazard, level),
                doctrine.hazards[hazard].baseline,
            )


def alternatives(doctrine: Doctrine, assessment: Assessment) -> Iterator[str]:
    """Describe the baseline of each other hazard that ties with the governing one or has more seats."""
    region = assessment.region
    described = {assessment.teams}
    for name, span in assessment.hazards.items():
        teams = baseline(doctrine, region, name, span.low)
        if teams in described:
            continue
        if assessment.span is not None and span.low == assessment.span.low:
            comparison = f"also at level {span.low}, and"
        elif seats_in(doctrine, teams) > seats_in(doctrine, assessment.teams):
            comparison = f"only at level {span.low}, but"
        else:
            continue
        described.add(teams)
        table = doctrine.hazards[name].baseline
        yield f"{name.title()} is {comparison} {table} calls for {needs(doctrine, region, name, span.low)}"


def cautions(doctrine: Doctrine, assessment: Assessment) -> list[str]:
    """List everything that could make the assessed level too low."""
    found = []
    if assessment.missing:
        found.append(f"Incomplete: no forecast for {listed(assessment.missing)}, so the level may be higher")
    found += assessment.cautions
    daily_hazard = next(iter(doctrine.hazards))  # the first hazard is the one that is forecast every day
    if assessment.span and daily_hazard not in assessment.hazards:
        found.append(f"There is no {daily_hazard} forecast")
    return found


def doubts(doctrine: Doctrine, assessment: Assessment) -> Iterator[str]:
    """Yield the reasons why a roster for the baseline may not be enough."""
    span = assessment.span
    region = assessment.region
    if not span:
        yield f"{region}: no forecast, so no level and no teams"
        return
    if assessment.missing:
        yield f"{region}: incomplete, with no forecast for {listed(assessment.missing)}"
    yield from (f"{region}: {caution}" for caution in assessment.cautions)
    for level in reversed(span.levels[1:]):
        hazard = assessment.hazards_at(level, doctrine)[0]
        if baseline(doctrine, region, hazard, level) != assessment.teams:
            needed = needs(doctrine, region, hazard, level)
            yield f"{region}: level {span} is open, and level {level} needs {needed}"
            break


def is_stale(figure: Figure, clock: Clock, hours: float) -> bool:
    return figure.day >= clock.today() and clock.now() - figure.issued > timedelta(hours=hours)


def any_stale(assessment: Assessment, clock: Clock, hours: float) -> bool:
    return any(is_stale(reason.indicator.figure, clock, hours) for reason in assessment.reasons)


def describe_age(assessment: Assessment, clock: Clock, hours: float) -> str:
    """Say how old the oldest figure behind a level is, as "39 hours old". It is empty unless that is stale.

    Where other figures are fresh, it names the places whose figures are old, and the figures if need be.
    """
    figures = [reason.indicator.figure for reason in assessment.reasons]
    stale = [figure for figure in figures if is_stale(figure, clock, hours)]
    if not stale:
        return ""
    issued = min(figure.issued for figure in stale)
    hours_old = (clock.now() - issued) // timedelta(hours=1)
    age = f"{count(hours_old, 'hour') if hours_old <= _MOST_HOURS_COUNTED else count(hours_old // 24, 'day')} old"
    places = listed(dict.fromkeys(figure.place for figure in stale), most=2)
    if len(stale) == len(figures):
        return age
    fresh_places = {figure.place for figure in figures if figure not in stale}
    if not fresh_places.issuperset(figure.place for figure in stale):
        return f"{age} in {places}"
    old = (reason.indicator.says for reason in assessment.reasons if reason.indicator.figure in stale)
    return f"{age} in part ({listed(dict.fromkeys(old), most=2)}, in {places})"


def provenance(figures: Iterable[Figure], clock: Clock, stale_hours: float) -> str:
    """Name each distinct source of the figures, with its issue time."""
    sources = [_describe_source(figure, clock, stale_hours) for figure in figures]
    return "; ".join(dict.fromkeys(sources))


def _describe_source(figure: Figure, clock: Clock, stale_hours: float) -> str:
    issued = clock.stamp(figure.issued)
    if figure.estimated:
        issued = f"about {issued}"
    if is_stale(figure, clock, stale_hours):
        issued += " (STALE)"
    return f"{figure.source}, {issued}"


def total_fire_bans(assessment: Assessment) -> list[str]:
    """The places of a region that have a total fire ban: the region itself, or else its districts."""
    banned = []
    for reason in (*assessment.reasons, *assessment.considerations):
        figure = reason.indicator.figure
        if figure.name == "total_fire_ban" and any(row.get(figure.name) == "yes" for row in figure.rows):
            banned.append(figure.place)
    return [assessment.region] if assessment.region in banned else sorted(set(banned))
