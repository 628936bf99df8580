"""A region's level, teams and shortfall in one line that can be sent by SMS, or read out and typed in."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError, located
from models.exchange.packing import mode_of
from models.exchange.parts import CHECK_DIGITS, check_code
from models.intake.text import squash
from models.readiness.decisions import first_shift
from models.readiness.doctrine import STATE, Doctrine, TeamKind, load_doctrine
from models.readiness.outlook import load_outlook
from models.readiness.reports import Report, meaning
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from models.store.record import natural_id


class _Names(NamedTuple):
    """The two ways in which a message may name a region or a kind of team."""

    plain: str
    brief: str


LONGEST = 120
_MOST_READ = 2000
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()  # noqa: SIM905
_MODES = {"live": "", "sample": "DEMO", "exercise": "EXERCISE"}
_KINDS = {
    TeamKind("full", "positioned"): _Names("FULL POS", "FP"),
    TeamKind("core-to-full", "positioned"): _Names("STEPUP", "S"),
    TeamKind("core", "positioned"): _Names("CORE POS", "CP"),
    TeamKind("full", "formed"): _Names("FULL FORMED", "FF"),
    TeamKind("core", "formed"): _Names("CORE FORMED", "CF"),
    TeamKind("full", "mobile"): _Names("FULL MOBILE", "FM"),
    TeamKind("core", "mobile"): _Names("CORE MOBILE", "CM"),
}
_NUMBERS = ("level", "filled", "seats", "short", "edition", "serial")
_MESSAGE = re.compile(
    rf"(?P<mode>DEMO|EXERCISE)?(?P<region>[A-Z]+?)(?P<day>\d\d?)(?P<month>{'|'.join(_MONTHS)})(?P<year>\d\d)"
    r"L(?:EVEL)?(?P<level>\d)(?P<hazard>[A-Z]*?)TEAMS(?P<teams>NIL|(?:\d{1,2}[A-Z]+?)+)"
    r"SEATS(?P<filled>\d{1,4})/(?P<seats>\d{1,4})SHORT(?P<short>\d{1,4})"
    r"NO(?P<edition>\d{1,4})-(?P<serial>\d{1,4})CHECK(?P<check>\d{5})"
)


def _region_names(region: str) -> _Names:
    """A region's name in capitals, and briefly: its initials, or the first five letters of a single word."""
    words = re.findall(r"[A-Z]+", region.upper())
    plain = " ".join(words)
    if len(words) > 1:
        return _Names(plain, "".join(word[0] for word in words))
    return _Names(plain, plain[:5])


def _teams_text(report: Report, brief: bool) -> str:
    numbers = Counter(report.kinds)
    words = []
    for kind, names in _KINDS.items():
        if not numbers[kind]:
            continue
        if brief:
            words.append(f"{numbers[kind]}{names.brief}")
        else:
            words.append(f"{numbers[kind]} {names.plain}")
    return " ".join(words) or "NIL"


def _spelling(
    desk: Desk, doctrine: Doctrine, report: Report, *, brief_teams: bool, brief_heading: bool
) -> str:
    region_names = _region_names(report.region)
    if brief_heading:
        region = region_names.brief
        level = f"L{report.level}"
    else:
        region = region_names.plain
        level = f"LEVEL {report.level}"
    hazard = ""
    if report.hazard:
        hazard = doctrine.hazards[report.hazard].short.upper()
    day = report.day
    month = _MONTHS[day.month - 1]
    words = (
        _MODES[mode_of(desk.site)],
        region,
        f"{day.day}{month}{day.year % 100:02d}",
        level,
        hazard,
        f"TEAMS {_teams_text(report, brief_teams)}",
        f"SEATS {report.filled}/{report.seats}",
        f"SHORT {report.short}",
        f"NO {report.edition}-{report.serial}",
        "CHECK",
    )
    body = " ".join(word for word in words if word)
    return f"{body} {check_code(body)}"


def _spellings(desk: Desk, doctrine: Doctrine, report: Report) -> Iterator[str]:
    """The ways to write a report as a message, from the plainest to the shortest."""
    yield _spelling(desk, doctrine, report, brief_teams=False, brief_heading=False)
    yield _spelling(desk, doctrine, report, brief_teams=True, brief_heading=False)
    yield _spelling(desk, doctrine, report, brief_teams=True, brief_heading=True)


def _plainest_that_fits(desk: Desk, doctrine: Doctrine, report: Report) -> str:
    for text in _spellings(desk, doctrine, report):
        if len(text) <= LONGEST:
            return text
    raise InputError("These teams do not fit in one message", "Send the day in parts.")


def write_message(desk: Desk, day: date, region: str) -> Report:
    """Store and give a region's message for a day. While nothing in it has changed, the last one is given again."""
    store = desk.store
    with store.change("", final=True) as change:
        outlook = load_outlook(desk, day)
        roster = load_roster(desk, day, with_candidates=False)
        decision = outlook.decisions.get(region)
        if not decision:
            raise InputError(
                f"Nothing is decided for {region} on {desk.clock.day(day)}", "Record the decision first."
            )
        tally = roster.tally([seat for seat in roster.seats(region) if not seat.team.lost])
        teams = first_shift(outlook.teams(region))
        contents = decision.model_dump(include={"day", "region", "level", "hazard", "edition"}) | vars(tally)
        contents["teams"] = tuple(sorted(map(tuple, teams)))

        serial = 1
        earlier = sorted(
            store.find(Report, day=day, region=region), key=lambda each: (each.serial, each.sent)
        )
        if earlier:
            last = earlier[-1]
            contents["edition"] = max(decision.edition, last.edition)  # an undo lowers the decision's
            if last.sent and last.replace(**contents) == last:
                return last
            serial = last.serial + 1
        report = Report(**contents, serial=serial, text="", sent=True, at=desk.clock.now())
        text = _plainest_that_fits(desk, outlook.doctrine, report)
        change.summary = f"Drafted a short message, which DutyDesk does not send: {text}"
        (saved,) = store.save(report.replace(id=natural_id("sent", squash(text)), text=text))
        return saved


def left_unsaid(desk: Desk, report: Report) -> list[str]:
    """What a message has no room for, and its sender should add in words."""
    outlook = load_outlook(desk, report.day)
    unsaid = []
    shortfall = shortfall_of(load_roster(desk, report.day, with_candidates=False), report.region)
    if hours := listed(shortfall.empty_hours, most=4):
        unsaid.append(f"SHORT counts only roles that are vacant all shift. Add in words: {hours}.")
    if changed := outlook.changed(report.region):
        unsaid.append(f"It gives the level that was decided. The forecast has changed since: {changed}.")
    if later := [team for team in outlook.teams(report.region) if team.next_shift and not team.ended_at]:
        titles = listed(team.title(desk.clock) for team in later)
        unsaid.append(f"It does not name {titles}, but counts those roles. Tell the other site.")
    return unsaid


def _unknown_message() -> InputError:
    return InputError(
        "Its check is right, but it is not a message that this DutyDesk knows", "Upgrade DutyDesk."
    )


def _checked_letters(text: str) -> str:
    """A typed message in capitals and without spaces, once its check code has been found right."""
    letters = "".join(text[:_MOST_READ].upper().split()).strip("\"'.")
    ending = re.search(r"CHECK(?P<check>\d{5})$", letters)
    if not ending:
        raise InputError("The message does not end in CHECK and five digits", "Type all of it.")
    if check_code(letters[:-CHECK_DIGITS]) != ending["check"]:
        raise InputError("The check code does not match, so something in it is wrong", "Have it read again.")
    return letters


def _read_teams(letters: str) -> tuple[TeamKind, ...]:
    kinds = {}
    for kind, names in _KINDS.items():
        for name in names:
            kinds[name.replace(" ", "")] = kind
    teams: list[TeamKind] = []
    for number, name in re.findall(r"(\d+)([A-Z]+)", letters):
        teams.extend(kinds[name] for _ in range(int(number)))
    return tuple(sorted(teams))


def _read_fields(doctrine: Doctrine, match: re.Match[str]) -> dict[str, Any]:
    """The fields of a report that a message gives."""
    regions = {}
    for region in (*doctrine.regions, STATE):
        for name in _region_names(region):
            regions[name.replace(" ", "")] = region
    hazards = {"": ""} | {hazard.short.upper(): name for name, hazard in doctrine.hazards.items()}
    fields: dict[str, Any] = {name: int(match[name]) for name in _NUMBERS}
    try:
        month = _MONTHS.index(match["month"]) + 1
        fields["day"] = date(2000 + int(match["year"]), month, int(match["day"]))
        fields["teams"] = _read_teams(match["teams"])
        fields["region"] = regions[match["region"]]
        fields["hazard"] = hazards[match["hazard"]]
    except (KeyError, ValueError):
        raise _unknown_message() from None
    return fields


def read_message(desk: Desk, text: str) -> Report:
    """Read a typed message as a report, without storing it. Case and spacing make no difference."""
    doctrine = load_doctrine(desk.library)
    letters = _checked_letters(text)
    match = _MESSAGE.fullmatch(letters)
    if not match:
        raise _unknown_message()
    if (match["mode"] or "") != _MODES[mode_of(desk.site)]:
        raise InputError("Live, demo and exercise messages are never mixed", "Check where it came from.")
    fields = _read_fields(doctrine, match)
    decision_here = load_outlook(desk, fields["day"]).decisions.get(fields["region"])
    with located():
        report = Report(
            id=natural_id("received", letters),
            **fields,
            text="",
            sent=False,
            at=desk.clock.now(),
            known=decision_here.edition if decision_here else 0,
        )
    # The text is kept with the sender's own spacing, where one of the spellings gives it back.
    for spelling in _spellings(desk, doctrine, report):
        if spelling.replace(" ", "") == letters:
            return report.replace(text=spelling)
    return report.replace(text=letters)


def receive_message(desk: Desk, text: str) -> str:
    with desk.store.change("") as change:
        report = read_message(desk, text)
        change.summary = f"Message from {meaning(desk, report)}"
        if desk.store.get(Report, report.id):
            return f"Already here. {meaning(desk, report)}"
        (report,) = desk.store.save(report)
        current = load_outlook(desk, report.day).reports.get(report.region)
    if current != report:
        return f"{change.summary}. Newer news is already here"
    return change.summary


def messages_in(text: str) -> tuple[list[str], int]:
    """Find the messages among other words. Gives those that pass their check, and the number that do not."""
    *chunks, _rest = re.split(r"(?i)(CHECK\s*\d{5})", text)
    good = []
    for before, ending in zip(chunks[::2], chunks[1::2], strict=True):
        words = f"{before[-_MOST_READ:]}{ending}".replace(">", " ").split()
        for start in range(len(words)):
            with suppress(InputError):
                _checked_letters(" ".join(words[start:]))
                good.append(" ".join(words[start:]))
                break
    return good, len(chunks) // 2 - len(good)
