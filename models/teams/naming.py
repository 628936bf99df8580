"""Regions, numbers, names and call signs (7, 8). A number once issued is never issued again in its sequence."""

from dataclasses import dataclass
from typing import Any

from sqlmodel import Field

from models.common.words import count, listed, quoted
from models.desk import Desk
from models.errors import InputError, located
from models.intake.text import clean, squash
from models.intake.values import nearest
from models.store.record import Record
from models.teams.departure import crews_are_called_out
from models.teams.doctrine import Naming as NamingRules
from models.teams.doctrine import team_rules
from models.teams.team import Kind, Team, active_teams, note

LOW = 10
"""The officer is warned when no more than this many team numbers are left."""

SPENT_NUMBERS = "spent numbers"
"""The key of a local value: the numbers that were issued, and that a restore then took out of the records."""
NUMBERS_IN_DOUBT = "numbers in doubt"
"""The key of a local value that is set after damage: how many numbers there will be once the next is issued."""
_DEFAULT_BLOCK = "1-999"
_INTERSTATE_NUMBERS = 99
_LEAST_SIMILARITY = 85
_LONGEST_ACRONYM = 4


class Number(Record):
    """A team number that was issued. It is kept apart from its team, which may be renamed and take another."""

    table_name = "number"

    team_id: str = Field(foreign_key="team.id")
    number: int
    season: int = Field(index=True)
    region: str
    interstate: bool
    by_region: bool = False
    """Whether the number was issued in its region's own sequence."""


def regions(desk: Desk) -> list[str]:
    """The profile's regions, and any others that this site has named a team for."""
    used = sorted(desk.store.distinct(Number, "region", interstate=False))
    spelt: dict[str, str] = {}
    for name in (*desk.profile.regions, *used):
        spelt.setdefault(squash(name), name)
    return list(spelt.values())


def known_region(desk: Desk, text: str) -> str | None:
    """Find the region that the text names, allowing 'Metro' for 'Metropolitan' and a final 'region'."""
    known = regions(desk)
    spellings: dict[str, str] = {}
    for name in known:
        for variant in (name, f"{name} region"):
            spellings[squash(variant.replace("Metropolitan", "Metro"))] = name
            spellings[squash(variant.replace(" Metro", " Metropolitan"))] = name
    # A region's own name wins over a variant of another's.
    for name in known:
        spellings[squash(name)] = name
    return spellings.get(squash(text))


def _capitalised(text: str) -> str:
    """Give title case to a name typed all in one case, unless it is short enough to be an acronym."""
    if text.islower() or (text.isupper() and len(text) > _LONGEST_ACRONYM):
        return text.title()
    return text


def read_region(desk: Desk, text: str, new: bool = False) -> str:
    known = regions(desk)
    text = clean(text)
    if name := known_region(desk, text):
        return name
    if not squash(text) or squash(text) in (squash(desk.profile.name), "interstate"):
        raise InputError(f"{quoted(text)} is not a region", "Name one, or make the team interstate.")
    guess = nearest(text, known, _LEAST_SIMILARITY)
    if new or not (guess or desk.profile.regions_confirmed):
        return _capitalised(text)
    remedy = f"Did you mean {guess}?" if guess else f"Use {listed(known, 'or')}."
    raise InputError(f"{quoted(text)} is not a region of {desk.profile.name}", remedy)


def season(desk: Desk) -> int:
    """Return the year in which the present sequence of team numbers began."""
    today = desk.clock.today()
    if today.month < team_rules(desk).naming.restart_month:
        return today.year - 1
    return today.year


def _site_block(desk: Desk) -> str:
    return desk.site.numbers or _DEFAULT_BLOCK


def _issuable_numbers(desk: Desk, interstate: bool) -> list[int]:
    """List the site's numbers for home or for interstate teams.

    Interstate numbers begin with the state's postcode digit. A site whose block has none may use them all.
    """
    first = desk.profile.postcode_digit * 100 + 1
    interstate_numbers = range(first, first + _INTERSTATE_NUMBERS)
    low, high = map(int, _site_block(desk).split("-"))
    block = range(low, high + 1)
    if not interstate:
        return [number for number in block if number not in interstate_numbers]
    in_block = [number for number in block if number in interstate_numbers]
    return in_block or list(interstate_numbers)


def numbers_left(desk: Desk, region: str, interstate: bool) -> list[int]:
    """List the numbers that can still be issued, lowest first.

    They are worked out from every number ever issued, so changing a setting cannot bring one back.
    """
    issuable = _issuable_numbers(desk, interstate)
    sequence: dict[str, Any] = {"interstate": interstate}
    if desk.site.numbers_restart:
        sequence["season"] = season(desk)
    if desk.site.numbers_by_region and not interstate:
        sequence["region"] = region
    issued = desk.store.distinct(Number, "number", **sequence)
    for spent in desk.store.get_local(SPENT_NUMBERS) or ():
        if all(spent.get(name) == value for name, value in sequence.items()):
            issued.add(spent["number"])
    last = max(issued & set(issuable), default=0)
    return [number for number in issuable if number > last]


def running_low(desk: Desk, region: str, interstate: bool) -> str:
    left = len(numbers_left(desk, region, interstate))
    if left > LOW:
        return ""
    if interstate:
        return f"Running low: {count(left, 'interstate number')} left"
    return f"Running low: {count(left, 'team number')} left in this site's block ({_site_block(desk)})"


@dataclass(frozen=True)
class Naming:
    kind: Kind
    region: str
    interstate: bool
    number: int
    season: int
    name: str
    call_sign: str


def spell(rules: NamingRules, pattern: str, kind: Kind, region: str, number: int, state: str) -> str:
    text = pattern.replace("{kind}", rules.kinds[kind]).replace("{number}", f"{number:0{rules.digits}d}")
    return text.replace("{state}", state).replace("{region}", region)


def _can_keep_number(desk: Desk, team: Team, region: str, interstate: bool) -> bool:
    """A renamed team can keep its number as long as it stays in the same sequence."""
    if team.interstate != interstate:
        return False
    return team.region == region or not desk.site.numbers_by_region


def _next_number(desk: Desk, region: str, interstate: bool) -> int:
    if left := numbers_left(desk, region, interstate):
        return left[0]
    which = "interstate numbers" if interstate else f"numbers for home teams in {_site_block(desk)}"
    raise InputError(f"There are no {which} left", "Give the site another block, in Settings or with init.")


def name_for(desk: Desk, kind: Kind, region: str | None, keeping: Team | None = None) -> Naming:
    """Work out the name that would be issued now. No region means an interstate team.

    `keeping` is a team that is being renamed, and keeps its number if it can.
    """
    interstate = region is None
    rules = team_rules(desk).naming
    state = desk.profile.name
    region = region or state
    if keeping and _can_keep_number(desk, keeping, region, interstate):
        number = keeping.number
        year = keeping.season
    else:
        number = _next_number(desk, region, interstate)
        year = season(desk)
    name = spell(rules, rules.name, kind, region, number, state)
    call_sign = spell(rules, rules.call_sign, kind, region, number, state)
    return Naming(kind, region, interstate, number, year, name, call_sign)


def _issue(desk: Desk, team: Team) -> Team:
    desk.store.save(
        Number(
            team_id=team.id,
            by_region=desk.site.numbers_by_region,
            **team.model_dump(include={"number", "season", "region", "interstate"}),
        )
    )
    return desk.store.save(team)[0]


def form_team(desk: Desk, kind: Kind, region: str | None, leader: str, **details: Any) -> Team:
    """Form a team and issue its name.

    This cannot be undone, as the name may already have been on the radio. The team can be cancelled.
    """
    with desk.store.change("", final=True) as change, located():
        desk.reload()
        naming = name_for(desk, kind, region)
        details = {"formed_at": desk.clock.now(), "serial": desk.store.count(Team), **details}
        team = _issue(desk, Team(**vars(naming), leader=leader, **details))
        note(desk, team, f"Formed, led by {team.leader}", team.formed_at)
        change.summary = f"Formed {team.name}"
    return team


def rename_team(desk: Desk, team: Team, kind: Kind, region: str | None, new_number: bool = False) -> Team:
    with desk.store.change("", final=True) as change, located():
        naming = name_for(desk, kind, region, None if new_number else team)
        if naming.name == team.name:
            raise InputError("That is the name that it has", "Change the kind, the region or the number.")
        names_held = dict.fromkeys((*team.former_names, team.name))
        former = tuple(name for name in names_held if name != naming.name)
        renamed = _issue(desk, team.replace(**vars(naming), former_names=former))
        follow_up = f"Tell the crews and the centre the new call sign, {renamed.call_sign}"
        is_known = crews_are_called_out(desk, team)
        note(
            desk,
            team,
            f"Renamed from {team.name}",
            follow_up=follow_up if is_known else "",
            topic="call sign",
        )
        change.summary = f"Renamed {team.name} to {renamed.name}"
    return renamed


def naming_warnings(desk: Desk, team: Team) -> list[str]:
    found = []
    if low := running_low(desk, team.region, team.interstate):
        found.append(low)
    if desk.store.count(Number) <= (desk.store.get_local(NUMBERS_IN_DOUBT) or 0):
        found.append(
            "Changes were lost when the database was damaged, so this number may have been issued before"
        )
    if any(other.name == team.name and other.id != team.id for other in active_teams(desk)):
        found.append(f"An earlier {team.name} is still active. Release it, or give this one a new number")
    return found


def adapted(desk: Desk) -> str:
    """Say that the naming is adapted, if the site is outside the state that wrote the procedure."""
    procedure = team_rules(desk).procedure
    if desk.site.state == procedure.state:
        return ""
    return f"adapted from {procedure.cite}"
