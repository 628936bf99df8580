"""One day across the state: what the forecast recommends, beside what has been decided."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TypeVar

from models.common.words import count, listed
from models.desk import Desk
from models.readiness.assessment import Assessment, assess_day
from models.readiness.baseline import baseline, state_baseline, state_mobile_imts
from models.readiness.decisions import (
    Imt,
    ReadinessDecision,
    baselines_at,
    first_shift,
    team_variation,
    variation,
)
from models.readiness.doctrine import STATE, Doctrine, TeamKind, load_doctrine
from models.readiness.figures import Figure
from models.readiness.levels import FIRST_WITH_TEAMS, Span
from models.readiness.observations import Observation
from models.readiness.reports import Report, ahead_of_records

_Disputable = TypeVar("_Disputable", bound=Imt | ReadinessDecision)


@dataclass(frozen=True)
class Outlook:
    """One day's assessments and decisions. Where a method takes a region, STATE means the state's Mobile IMTs."""

    doctrine: Doctrine
    day: date
    assessments: dict[str, Assessment]
    decisions: dict[str, ReadinessDecision]
    imts: Sequence[Imt] = ()
    figures: Sequence[Figure] = ()
    observations: Sequence[Observation] = ()
    reports: Mapping[str, Report] = field(default_factory=dict)
    """The latest report of each region whose message is ahead of its records."""

    @cached_property
    def _observed_levels(self) -> list[tuple[Observation, dict[str, Span]]]:
        in_order = sorted(self.observations, key=lambda observation: observation.at)
        return [(observation, observation.levels(self.doctrine)) for observation in in_order]

    def observed(self, region: str) -> list[tuple[Observation, Span]]:
        return [
            (observation, levels[region]) for observation, levels in self._observed_levels if region in levels
        ]

    def hazard(self, region: str, level: int) -> str:
        """Return a region's governing hazard at a level. The state takes that of its highest region."""
        if region == STATE:
            levels = self.levels()
            if not levels:
                return ""
            region = max(levels, key=lambda name: levels[name])
            if region in self.decisions:
                return self.decisions[region].hazard
        return self.assessments[region].hazards_at(level, self.doctrine)[0]

    @property
    def hidden(self) -> bool:
        return any(each.hidden for each in self.assessments.values())

    def teams(self, region: str) -> list[Imt]:
        return sorted((team for team in self.imts if team.region == region), key=lambda team: team.number)

    def levels(self, highest: bool = False) -> dict[str, int]:
        """Return each region's reported or decided level, or else the lowest (or highest) that is forecast."""
        levels = {}
        for region, assessment in self.assessments.items():
            if assessment.span:
                levels[region] = assessment.span.high if highest else assessment.span.low
        levels |= {region: decision.level for region, decision in self.decisions.items() if region != STATE}
        levels |= {region: report.level for region, report in self.reports.items() if region != STATE}
        return levels

    def level(self, region: str) -> int | None:
        """Return a region's level. The state's teams rank with the highest region that they may be sent to."""
        if region == STATE:
            return max(self.levels().values(), default=None)
        return self.levels().get(region)

    def state_mobile(self, highest: bool = False) -> int:
        return state_mobile_imts(self.doctrine, self.levels(highest).values())

    @property
    def state_mobile_range(self) -> str:
        if not self.levels():
            return "not known"
        least = self.state_mobile()
        most = self.state_mobile(highest=True)
        return str(least) if least == most else f"{least}-{most}"

    def baseline(self, region: str, level: int | None = None, hazard: str = "") -> tuple[TeamKind, ...]:
        if region == STATE:
            return state_baseline(self.doctrine, self.levels().values())
        if level is None:
            return self.assessments[region].teams
        hazard = hazard or self.assessments[region].hazards_at(level, self.doctrine)[0]
        return baseline(self.doctrine, region, hazard, level)

    def basis(self, region: str) -> str:
        lost = listed(team.name for team in self.teams(region) if team.lost)
        basis = self._recommended(region)
        if lost:
            basis += f" without {lost}"
        return basis

    def _recommended(self, region: str) -> str:
        if region == STATE:
            return count(self.state_mobile(), "Mobile IMT")
        assessment = self.assessments[region]
        if assessment.span:
            text = f"{assessment.span} {assessment.hazard}"
            forecast_level = assessment.span.low
        else:
            text = "no level"
            forecast_level = 0
        observed_level = max((span.low for _, span in self.observed(region)), default=0)
        if observed_level >= FIRST_WITH_TEAMS and observed_level > forecast_level:
            text += f" with {observed_level} observed"
        return text

    def changed(self, region: str) -> str:
        """Say how the recommendation has moved since the decision (7.5), or return "" if it has not."""
        decision = self.decisions.get(region)
        basis = self.basis(region)
        if decision and decision.basis != basis and not self.hidden:
            return f"now {basis}, was {decision.basis}"
        return ""

    def teams_lacking(self, region: str) -> bool:
        """Whether the forecast or an observation has changed, and may now call for more than was decided."""
        if not self.changed(region):
            return False
        if region == STATE:
            return self.state_mobile() > len(self.teams(STATE))
        span = self.assessments[region].span
        highest = max([span.high if span else 0, *(seen.low for _, seen in self.observed(region))])
        return highest >= FIRST_WITH_TEAMS and highest > self.decisions[region].level

    def departure_since(self, region: str) -> str:
        """Say how a region's teams have come to differ from the baseline since its decision, as by scaling down."""
        decision = self.decisions.get(region)
        if not decision or region not in (*self.assessments, STATE):
            return ""
        teams = first_shift(self.teams(region))
        if region == STATE:
            departure = self.variation(STATE, decision.level, teams)
        elif team_variation(teams, [self.baseline(region, decision.level, decision.hazard)]):
            departure = team_variation(
                teams, baselines_at(self.doctrine, self.assessments[region], decision.level)
            )
        else:
            departure = ""
        return "" if departure in decision.variation else departure

    def open_levels(self, region: str) -> dict[int, tuple[TeamKind, ...]]:
        """Each level in a region's forecast range, with its teams. It is empty unless their teams differ."""
        span = self.assessments[region].span if region != STATE else None
        choices = {level: self.baseline(region, level) for level in span.levels} if span else {}
        return choices if len(set(choices.values())) > 1 else {}

    def variation(self, region: str, level: int, teams: Sequence[TeamKind]) -> str:
        if region == STATE:  # Table 7 leaves Core or Full to the State Response Controller
            expected = self.baseline(STATE)
            composition = self.doctrine.rules.state_mobile.composition
            kinds = [team._replace(composition=composition) for team in teams]
            return team_variation(kinds, [expected])
        return variation(self.doctrine, self.assessments[region], level, teams)


def load_outlook(desk: Desk, day: date) -> Outlook:
    doctrine = load_doctrine(desk.library)
    store = desk.store
    hidden = desk.training.hides(day)

    def load() -> Outlook:
        figures = store.find(Figure, day=day)
        teams = store.find(Imt, day=day)
        observations = store.find(Observation, day=day)
        decisions = {decision.region: decision for decision in store.find(ReadinessDecision, day=day)}
        assessments = assess_day(doctrine, day, figures)
        if hidden:
            assessments = {region: assessment.figures_only() for region, assessment in assessments.items()}
        reports = ahead_of_records(store.find(Report, day=day), decisions)
        return Outlook(doctrine, day, assessments, decisions, teams, figures, observations, reports)

    return store.cached(("outlook", day, hidden), load)


def in_dispute(desk: Desk, records: Sequence[_Disputable]) -> list[_Disputable]:
    """The teams or decisions that two sites have changed differently, so that what is shown may be wrong."""
    disputed = desk.store.cached("disputed", desk.store.disputed)
    return [record for record in records if record.id in disputed]
