"""Schedule 2: the teams that a level calls for."""

from collections import Counter
from collections.abc import Iterable

from models.readiness.doctrine import Doctrine, TeamKind


def baseline(doctrine: Doctrine, region: str, hazard: str, level: int) -> tuple[TeamKind, ...]:
    return doctrine.rules.baselines[doctrine.hazards[hazard].baseline][region].get(level, ())


def seats_in(doctrine: Doctrine, teams: Iterable[TeamKind]) -> int:
    return sum(len(doctrine.seats.of(team.composition)) for team in teams)


def state_mobile_imts(doctrine: Doctrine, levels: Iterable[int]) -> int:
    """Table 7. Counting exact levels would let a worse forecast ask for fewer teams."""
    given = list(levels)
    return max(
        (
            teams
            for regions, row in doctrine.rules.state_mobile.teams.items()
            for level, teams in row.items()
            if sum(found >= level for found in given) >= regions
        ),
        default=0,
    )


def state_baseline(doctrine: Doctrine, levels: Iterable[int]) -> tuple[TeamKind, ...]:
    return (TeamKind(doctrine.rules.state_mobile.composition, "mobile"),) * state_mobile_imts(
        doctrine, levels
    )


def name_teams(teams: Iterable[TeamKind]) -> str:
    kinds = Counter(teams)
    return ", ".join(f"{n} x {kind}" if n > 1 else str(kind) for kind, n in kinds.items()) or "no IMT"
