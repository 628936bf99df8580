"""Explaining a wrong answer: the table's row, where the figure fell in it, and why that matters."""

from collections.abc import Iterator

from models.readiness.assessment import Assessment, Reason
from models.readiness.baseline import baseline, name_teams, seats_in
from models.readiness.doctrine import Doctrine
from models.readiness.hazards import passes
from models.readiness.levels import FIRST_WITH_TEAMS, LEVELS
from models.readiness.reference import describe_case


def _row_lines(doctrine: Doctrine, reason: Reason) -> Iterator[str]:
    indicator = reason.indicator
    hazard = doctrine.hazards[indicator.figure.hazard]
    for row in indicator.figure.rows:
        for key, value in hazard.with_sums(row).items():
            item = hazard.inputs[key]
            fitting = [
                case
                for case in item.cases
                if passes(case.test, value) and case.level in (None, indicator.span)
            ]
            if fitting:
                yield f"{reason.source}, {item.label}:"
                is_a_level = str(value) == str(
                    indicator.span
                )  # the forecast named the case, and gave no figure
                pointer = "  <- this applies" if is_a_level else f"  <- {value} falls here"
                for case in reversed(item.cases):
                    yield describe_case(hazard, item, case) + (pointer if case is fitting[0] else "")


def _consequence(doctrine: Doctrine, assessment: Assessment, chosen: int) -> str:
    assert assessment.span
    right = assessment.span.low if chosen < assessment.span.low else assessment.span.high
    hazard = assessment.hazards_at(right, doctrine)[0]
    needed, given = (
        seats_in(doctrine, baseline(doctrine, assessment.region, hazard, each)) for each in (right, chosen)
    )
    if given < needed:
        return f"At level {chosen}, {assessment.region} would have {needed - given} fewer people ready than it needs."
    if given > needed:
        return f"Level {chosen} would hold {given - needed} more people on duty, who could be resting for a worse day."
    return "The level also sets how soon the teams must be ready, and counts towards the state's Mobile IMTs."


def explain_level(doctrine: Doctrine, assessment: Assessment, chosen: int | None = None) -> list[str]:
    """Explain a region's level. `chosen` is the trainee's own answer."""
    if not assessment.span or not assessment.reasons:
        return []
    governing = assessment.reasons[0]
    lines = [
        f"{governing.text} gives level {governing.indicator.span}.",
        *dict.fromkeys(_row_lines(doctrine, governing)),
    ]
    if len(assessment.hazards) > 1:
        lines.append(f"The highest hazard sets the level ({doctrine.rules.clauses.highest_hazard}).")
    if chosen and chosen not in assessment.span.levels:
        lines.append(_consequence(doctrine, assessment, chosen))
    return lines


def explain_teams(doctrine: Doctrine, region: str, hazard: str, level: int) -> list[str]:
    """Show a region's row of its baseline table, with one level marked."""
    lines = [f"{doctrine.cite(doctrine.hazards[hazard].baseline)}, {region}, for {hazard}:"]
    for each in LEVELS[FIRST_WITH_TEAMS - 1 :]:
        teams = name_teams(baseline(doctrine, region, hazard, each))
        lines.append(f"  Level {each}: {teams}" + ("  <- this level" if each == level else ""))
    lines.append(
        "The baseline is what the region needs ready, unless its controller records a reason to vary it."
    )
    return lines
