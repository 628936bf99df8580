"""Endless quick questions, made from the doctrine in use and answered by its own rules."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import product
from random import Random

from models.common.words import figure
from models.desk import Desk
from models.readiness.assessment import Assessment, assess_day
from models.readiness.baseline import baseline, name_teams
from models.readiness.doctrine import Doctrine, load_doctrine
from models.readiness.figures import Given, Origin, gather
from models.readiness.hazards import Input, edge
from models.readiness.levels import FIRST_WITH_TEAMS, LEVELS
from models.teams.doctrine import team_rules
from models.teams.naming import spell
from models.teams.team import KINDS
from models.training.teaching import explain_level, explain_teams

_MOST_WRONG_CHOICES = 3
_MOST_TRIES = 100
_NOT_IN_A_BRIEFING = {
    "Weather forecast for the route",
    "Nearest hospitals along the route",
    "Each driver's licence class",
    "Gap to keep between vehicles",
    "Water carried by each tanker",
    "Mobile phone coverage on the route",
    "Bridge load limits on the route",
}
_LEVELS_WITH_TEAMS = LEVELS[2:]
_INTERSTATE_SHARE = 0.3
_SMALL_EDGE = 20
"""A made-up figure stays within 1 of an edge smaller than this, and may stray further from a larger one."""


@dataclass(frozen=True)
class Drill:
    topic: str
    text: str
    choices: list[str]
    right: set[str]
    why: str
    clause: str = ""
    """What it tests. Mastery is kept, and a missed question comes back, by its clause."""


def _shuffled(chance: Random, right: str, wrong: set[str]) -> list[str]:
    """Offer the right answer among a few of the wrong ones, in random order."""
    others = sorted(wrong - {right})
    choices = [right, *chance.sample(others, min(_MOST_WRONG_CHOICES, len(others)))]
    return chance.sample(choices, len(choices))


def _value_near_edge(chance: Random, item: Input) -> str:
    """Make up a figure that is at the edge of one of an input's cases, or just either side of it."""
    if item.options:
        return chance.choice([case.test for case in item.cases])
    edges = []
    for case in item.cases:
        if case_edge := edge(case.test):
            edges.append(case_edge)
    chosen_edge = chance.choice(edges or [1.0])
    direction = chance.choice((-1, 0, 1))
    distance = 1 if chosen_edge < _SMALL_EDGE else chance.randint(1, 6)
    return figure(max(0, chosen_edge + direction * distance))


def _random_forecast(doctrine: Doctrine, chance: Random) -> dict[str, str]:
    """Make up a figure for one hazard, or sometimes for two."""
    values = {}
    hazard_count = chance.choice((1, 1, 2))
    for hazard in chance.sample(list(doctrine.hazards.values()), hazard_count):
        key = chance.choice([key for key, item in hazard.typed.items() if item.cases])
        values[key] = _value_near_edge(chance, hazard.inputs[key])
        if hazard.bands_by and any(case.band for case in hazard.inputs[key].cases):
            values[hazard.bands_by] = chance.choice(hazard.inputs[hazard.bands_by].options)
    return values


def _has_one_answer(doctrine: Doctrine, values: Mapping[str, str], assessment: Assessment) -> bool:
    """Whether the procedure puts each figure in just one column. It does not tell levels 1 and 2 apart."""
    for key, value in values.items():
        in_two_columns = doctrine.hazards[doctrine.hazard_of[key]].inputs[key].in_two_columns
        if value in map(figure, in_two_columns):
            return False
    spans = [reason.indicator.span for reason in assessment.reasons if reason.indicator.span]
    return bool(spans) and all(span.low == span.high or span.high < FIRST_WITH_TEAMS for span in spans)


def _level_drill(desk: Desk, chance: Random) -> Drill:
    doctrine = load_doctrine(desk.library)
    day = desk.clock.today()
    region = chance.choice(doctrine.regions)
    while True:
        values = _random_forecast(doctrine, chance)
        given = Given(day, region, values, Origin("", desk.clock.now()))
        assessment = assess_day(doctrine, day, gather([given], doctrine))[region]
        if _has_one_answer(doctrine, values, assessment):
            break
    assert assessment.span
    indicators = [reason.indicator for reason in assessment.reasons]
    forecast = sorted(f"- {each.figure.hazard.title()}: {each.says}" for each in indicators)
    text = "\n".join([f"In Victoria, what is {region}'s readiness level, on this forecast?", *forecast])
    choices = [f"Level {level}" for level in LEVELS]
    right = {f"Level {level}" for level in assessment.span.levels}
    return Drill(
        "level",
        text,
        choices,
        right,
        "\n".join(explain_level(doctrine, assessment)),
        assessment.reasons[0].source,
    )


def _near_baselines(doctrine: Doctrine, region: str, level: int, right: str) -> set[str]:
    """The answers of someone who read the wrong column, table or row."""
    own_row = product([region], doctrine.hazards, _LEVELS_WITH_TEAMS)
    own_column = product(doctrine.regions, doctrine.hazards, [level])
    any_cell = product(doctrine.regions, doctrine.hazards, _LEVELS_WITH_TEAMS)
    near: set[str] = set()
    for cells in (own_row, own_column, any_cell):
        if len(near) < _MOST_WRONG_CHOICES:
            near |= {name_teams(baseline(doctrine, *cell)) for cell in cells} - {right}
    return near


def _baseline_drill(desk: Desk, chance: Random) -> Drill:
    doctrine = load_doctrine(desk.library)
    region = chance.choice(doctrine.regions)
    hazard = chance.choice(list(doctrine.hazards))
    level = chance.choice(_LEVELS_WITH_TEAMS)
    right = name_teams(baseline(doctrine, region, hazard, level))
    text = f"In Victoria, {region} is at level {level} for {hazard}. What is its baseline?"
    why = "\n".join(explain_teams(doctrine, region, hazard, level))
    choices = _shuffled(chance, right, _near_baselines(doctrine, region, level, right))
    return Drill("teams", text, choices, {right}, why, doctrine.cite(doctrine.hazards[hazard].baseline))


def _name_drill(desk: Desk, chance: Random) -> Drill:
    rules = team_rules(desk)
    naming = rules.naming
    profile = desk.profile_of(rules.procedure.state)
    state = profile.name
    kind, other_kind = chance.sample(KINDS, 2)
    region = chance.choice(profile.country_regions)
    interstate = chance.random() < _INTERSTATE_SHARE
    last_home = chance.randint(1, 40)
    last_interstate = profile.postcode_digit * 100 + last_home
    pattern, asked, clause = chance.choice(
        [
            (naming.name, "name", rules.clauses.naming),
            (naming.call_sign, "leader's call sign", rules.clauses.call_sign),
        ]
    )

    if interstate:
        place = state
        other_place = region
        number = last_interstate + 1
        other_number = last_home + 1
        going = f"to go interstate. The last interstate team was {last_interstate}"
    else:
        place = region
        other_place = state
        number = last_home + 1
        other_number = last_interstate + 1
        going = f"to work in its own state. The last team was {last_home:03d}"
    right = spell(naming, pattern, kind, place, number, state)
    wrong = {
        spell(naming, pattern, other_kind, place, number, state),
        spell(naming, pattern, kind, place, number - 1, state),
        spell(naming, pattern, kind, other_place, number, state),
        spell(naming, pattern, kind, place, other_number, state),
    }
    made_of = "resources of one type" if kind == "strike-team" else "a mix of appliances and machinery"
    text = f"{region}, in {state}, forms a team of {made_of} {going}. What is its {asked}?"
    why = (
        f"{right} ({rules.procedure.clause(clause)}). A team of {made_of} is a {naming.kinds[kind].lower()}."
    )
    if interstate:
        why += " An interstate team takes its state's name, and a number of its own sequence."
    else:
        why += " It takes its region's name and the next number. Interstate teams are numbered apart."
    return Drill("name", text, _shuffled(chance, right, wrong), {right}, why, rules.procedure.clause(clause))


def _briefing_drill(desk: Desk, chance: Random) -> Drill:
    rules = team_rules(desk)
    items = list(rules.briefing.values())
    right = chance.choice(items)
    clause = rules.procedure.clause(rules.clauses.briefing)
    text = f"Which of these is one of the {len(items)} items that a convoy briefing must cover?"
    why = f"{clause} lists: {'; '.join(items).lower()}. A crew that is cut off from the convoy has only this to go by."
    return Drill("briefing", text, _shuffled(chance, right, _NOT_IN_A_BRIEFING), {right}, why, clause)


TOPICS: dict[str, Callable[[Desk, Random], Drill]] = {
    "level": _level_drill,
    "teams": _baseline_drill,
    "name": _name_drill,
    "briefing": _briefing_drill,
}


def _topic_of(seed: str, number: int, mistakes: Mapping[str, int]) -> str:
    """Each round of questions has every topic once, and once more for each unit of weight in `mistakes`."""
    topics = [topic for topic in TOPICS for _ in range(1 + mistakes.get(topic, 0))]
    round_number, place = divmod(number, len(topics))
    return Random(f"{seed} round {round_number}").sample(topics, len(topics))[place]


def drill(desk: Desk, seed: str, number: int, mistakes: Mapping[str, int]) -> Drill:
    """Make a question. The same seed, number and mistakes give the same one."""
    return TOPICS[_topic_of(seed, number, mistakes)](desk, Random(f"{seed} {number}"))


def drill_on(desk: Desk, seed: str, topic: str, clause: str) -> Drill:
    """Make a question on one clause of a topic, or on another if the doctrine no longer has that one."""
    chance = Random(seed)
    for _ in range(_MOST_TRIES):
        made = TOPICS[topic](desk, chance)
        if made.clause == clause:
            break
    return made
