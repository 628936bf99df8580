"""Finding roads and refuges in typed words, and whether the words speak of trouble there.

It goes by the words alone, so it can miss some news, and can take harmless words for trouble.
"""

import re
from itertools import product

from models.incidents.notifying import HAS_ENDED, announces_plan
from models.incidents.structure_changes import IS_NOW
from models.intake.text import fold

_NAME = r"\b(?!(?:the|a|this|that|on|any|to|not|and|then|must|will|can|crews?|or|at) )(\w+)"
_ROAD_KINDS = (
    "road|rd|track|tk|trk|trail|highway|hwy|freeway|fwy|frwy|motorway|mwy|expressway|bypass|lane|ln|street|st"
    "|avenue|ave|drive|dr|parade|pde|boulevard|blvd|crescent|cres|terrace|tce|bridge|causeway|ford"
)
_REFUGE_KINDS = "oval|reserve|showgrounds?|racecourse|raceway|airstrip|aerodrome|hall|school|quarry"
_ROAD = re.compile(rf"{_NAME} (?:{_ROAD_KINDS})\b")
_ROUTE_NUMBER = re.compile(r"\b[abcm]\d{2,3}\b")
_REFUGE = re.compile(rf"{_NAME} ({_REFUGE_KINDS})\b")
_HYPHEN = re.compile(r"(?<=\w)[-\u2013](?=\w)")
_JOINED = "0to0"
"""Stands for the hyphen of a town-to-town road, which `fold` would turn into a space."""
_TROUBLE = re.compile(
    r"\b(cut|block\w*|closed|impassable|fall\w*|cross\w*|across|jumped|unsafe|avoid|not use|flood\w*"
    r"|\w*(trees?|lines?|poles?) (is |are )?(down|over)|(bridge|culvert|washed) (is )?(out|down|gone|away)"
    r"|(not|no longer|cannot be|can t be) (safe|passable|open|clear|usable|used|trafficable|accessible)|is not$"
    r"|unusable|inaccessible|no access|dangerous|damaged|collaps\w*|compromised|landslip|crash\w*|under water"
    r"|destroyed|shut|obstruct\w*|unstable|undermined|overrun|untenable|out of action|bogg\w*|burn(t|ed) out)\b"
)
_FIRE = re.compile(
    r"\b(fires?(?! (station|break|trail|track|truck|crew|ground|shed)s?\b)|alight|burn(ing|t|ed)|flames?"
    r"|embers?|spotting|smoke|impact\w*|threat\w*)\b"
)
_FIRE_IS_HELD = re.compile(
    r"\b(held|holding|contained|blacking out|mopping|out of danger|clear of|no (fire|threat))\b"
)
_AWAY_FROM = (
    r"instead of|rather than|in place of|away from|avoid|(keep|stay) off"
    r"|not (by|on|via|along)|(do not|don.?t|never) (use|take|go|leave|drive)"
)
_KEEPS_OFF = re.compile(rf"\b({_AWAY_FROM})\b", re.IGNORECASE)
_NEW_CLAUSE = re.compile(
    rf",? (?:and |but )?(?=(?:{_AWAY_FROM.replace('(', '(?:')})\b)|(?:,| and| but|, and) (?=(?:leave|use|take|go)\b)",
    re.IGNORECASE,
)
"""Where an order turns from the road to take to the road to keep off, or back."""
_ALL_CLEAR = re.compile(r"\b((no longer|not) (cut|blocked|closed)|reopened|open again)\b")
_SENTENCE_END = re.compile(r"[.;\n]+")


def _roads_proper(text: str) -> set[str]:
    """The last word of each road's name, so that 'Mill Rd' and 'Mills Road' are the same, or else its number."""
    words = fold(_HYPHEN.sub(_JOINED, text))
    return {*(name.removesuffix("s") for name in _ROAD.findall(words)), *_ROUTE_NUMBER.findall(words)}


def roads_in(text: str) -> set[str]:
    """The roads that a text names, and the places at which a route may end. A town's oval is not its road."""
    refuges = {f"{name}_{kind.removesuffix('s')}" for name, kind in _REFUGE.findall(fold(text))}
    return _roads_proper(text) | refuges


def roads_shared(route: str, text: str) -> set[str]:
    """The route's roads that a text names. A road between two towns may be named either way round, or by one."""

    def towns(road: str) -> set[str]:
        return {name.removesuffix("s") for name in road.split(_JOINED)}

    pairs = product(roads_in(route), roads_in(text))
    same = (own for own, named in pairs if towns(own) <= towns(named) or towns(named) <= towns(own))
    return {road.rpartition(_JOINED)[2] for road in same}


def is_named_in(route: str, text: str) -> bool:
    return bool(roads_shared(route, text))


def _about_roads(text: str) -> list[str]:
    """The sentences that name a road, other than to give a route or to say that it is open."""
    sentences = (each.strip() for each in _SENTENCE_END.split(text) if roads_in(each))
    return [
        each
        for each in sentences
        if IS_NOW not in each or _TROUBLE.match(fold(each.partition(IS_NOW)[2]))
        if not each.startswith("Escape route") and not _ALL_CLEAR.search(fold(each))
    ]


def is_trouble(words: str) -> bool:
    """Fire on a road is trouble, unless the same sentence says that it is held."""
    return bool(_TROUBLE.search(words) or (_FIRE.search(words) and not _FIRE_IS_HELD.search(words)))


def trouble_in(text: str) -> list[str]:
    return [each for each in _about_roads(text) if is_trouble(fold(each))]


def trouble_in_situation(situation: str) -> str:
    return ". ".join(trouble_in(situation))


def _roads_in_orders(action: str) -> tuple[list[str], list[str]]:
    """The parts of a notice's orders that send people by a road, and those that keep them off one."""
    parts = [
        part for sentence in _about_roads(action) for part in _NEW_CLAUSE.split(sentence) if roads_in(part)
    ]
    barred = [part for part in parts if _KEEPS_OFF.search(part) or _TROUBLE.search(fold(part))]
    return [part for part in parts if part not in barred], barred


def bad_news_in_notice(text: str, action: str, warns_of_danger: bool) -> str:
    """Any road in a warning's account of the danger counts. Elsewhere its sentence must speak of trouble."""
    if HAS_ENDED in text or announces_plan(text):
        return ""
    _, barred = _roads_in_orders(action)
    trouble = trouble_in(text)
    named = [
        each for each in _about_roads(text) if each in trouble or (warns_of_danger and _roads_proper(each))
    ]
    return ". ".join([*named, *barred])


def way_given(orders: str) -> str:
    """The parts of a notice's orders that send people by a road or to a refuge."""
    to_take, _ = _roads_in_orders(orders)
    return ". ".join(to_take)


def all_clears_in(text: str) -> list[str]:
    """The sentences that say that something is open again."""
    return [each.strip() for each in _SENTENCE_END.split(text) if _ALL_CLEAR.search(fold(each))]
