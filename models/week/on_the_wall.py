"""Knowing when a wall roster or a team sheet that was last saved no longer matches the roster."""

import hashlib
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from models.common.due import Due, Harm
from models.common.words import listed
from models.contacts.directory import contacts_section
from models.desk import Desk
from models.documents.document import Section
from models.readiness.decisions import Imt
from models.roster.roster import load_roster
from models.roster.turns import describe_holders, holders_of
from models.week.week import Week

_KEY = "wall rosters"
_SHEETS_KEY = "team sheets"


class _Sheet(NamedTuple):
    """What is kept of a printed team sheet, which may outlast its team."""

    name: str
    day: str
    region: str
    finish: float
    """In seconds since the epoch."""
    digest: str


def last_printed(desk: Desk) -> dict[str, dict[str, str]]:
    """A digest of what was printed, by region (empty for the whole state) and then by day."""
    return desk.store.get_local(_KEY) or {}


def sheets_printed(desk: Desk) -> dict[str, list[Any]]:
    """The fields of a `_Sheet` for each team sheet that was printed, by the team's id."""
    return desk.store.get_local(_SHEETS_KEY) or {}


def _hashed(facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def team_sheet_contacts(desk: Desk, team: Imt) -> list[Section]:
    return contacts_section(desk, ["regional-controller", "communications"], team.region, [team.icc])


def _digest(desk: Desk, day: date, region: str, team_id: str = "") -> str:
    """Who works where and when on a day. It is empty if the day has no team. Confirmations are no part of it."""
    roster = load_roster(desk, day, with_candidates=False)
    shifts = []
    for seat in roster.seats(region or None):
        team = seat.team
        if team_id not in ("", team.id):
            continue
        holder = roster.seatings[seat.id].person_id if roster.is_filled(seat) else ""
        shifts.append(f"{seat.id} {holder} {team.icc} {team.posture} {team.hours(desk.clock)}")
        person = roster.person(seat)
        if person and (turns := describe_holders(roster, seat)) not in (person.name, "vacant"):
            shifts.append(turns)
    return _hashed(shifts) if shifts else ""


def _sheet_digest(desk: Desk, team: Imt) -> str:
    """A team sheet is also a list of whom to ring."""
    roster = load_roster(desk, team.day, with_candidates=False)
    people = (holder.person for seat in roster.seats_in(team) for holder in holders_of(roster, seat))
    numbers = [(person.name, person.any_phone) for person in people]
    contacts = team_sheet_contacts(desk, team)
    remarks = (team.responsible, team.footprint, team.taken_by, team.called_at and team.called_at.timestamp())
    return _hashed([_digest(desk, team.day, team.region, team.id), numbers, contacts, remarks])


def note_printed(desk: Desk, week: Week) -> None:
    """Remember a wall roster that has been saved or copied. For its own days, it replaces the area's last."""
    region = week.region or ""
    printed = {day.isoformat(): _digest(desk, day, region) for day in week.days}
    today = desk.clock.today().isoformat()
    still_up = {day: digest for day, digest in last_printed(desk).get(region, {}).items() if day >= today}
    desk.store.set_local(_KEY, last_printed(desk) | {region: dict(sorted((still_up | printed).items()))})


def wall_rosters_due(desk: Desk) -> Iterator[Due]:
    for region, printed in last_printed(desk).items():
        digests = {date.fromisoformat(day): digest for day, digest in printed.items()}
        to_come = [day for day in digests if day >= desk.clock.today()]
        if wrong := [day for day in to_come if digests[day] != _digest(desk, day, region)]:
            days = listed(f"{day:%a}" for day in wrong)
            text = f"Print {region or 'the state'}'s wall roster again: it is out of date for {days}"
            yield Due(text, "roster", wrong[0], region, then="week(False)", harm=Harm.PAPERWORK)


def _sheets(desk: Desk) -> dict[str, _Sheet]:
    """The sheets of the shifts that have yet to finish, by the team's id."""
    sheets = {team_id: _Sheet(*fields) for team_id, fields in sheets_printed(desk).items()}
    now = desk.clock.now()
    extended = {key for key, team in desk.store.by_id(Imt, sheets).items() if team.until > now}
    return {key: sheet for key, sheet in sheets.items() if sheet.finish > now.timestamp() or key in extended}


def note_sheet_printed(desk: Desk, team: Imt) -> None:
    """Remember a team sheet that has been saved or copied."""
    digest = _sheet_digest(desk, team)
    sheet = _Sheet(team.name, team.day.isoformat(), team.region, team.finish.timestamp(), digest)
    desk.store.set_local(_SHEETS_KEY, _sheets(desk) | {team.id: sheet})


def forget_sheet(desk: Desk, team_id: str) -> str:
    sheets = _sheets(desk)
    sheets.pop(team_id, None)
    desk.store.set_local(_SHEETS_KEY, sheets)
    return "The team sheet is withdrawn"


def is_sheet_out_of_date(desk: Desk, team: Imt) -> bool:
    sheet = _sheets(desk).get(team.id)
    return sheet is not None and sheet.digest != _sheet_digest(desk, team)


def team_sheets_due(desk: Desk) -> Iterator[Due]:
    sheets = _sheets(desk)
    teams = desk.store.by_id(Imt, sheets)
    for team_id, sheet in sheets.items():
        day = date.fromisoformat(sheet.day)
        team = teams.get(team_id)
        if not team or team.ended_at:
            text = f"Withdraw {sheet.name}'s team sheet for {day:%a}: the team is stood down"
            yield Due(text, "roster", day, sheet.region, then=f"withdraw_sheet('{team_id}')")
        elif is_sheet_out_of_date(desk, team):
            text = f"Print {team.name}'s team sheet for {day:%a} again: it is out of date"
            group = f"Print these team sheets for {day:%a} again"
            yield Due(text, "roster", day, sheet.region, group=group, label=team.name, harm=Harm.PAPERWORK)
