"""Asking another region or agency to fill a vacancy, and tracking that until someone is named (4.7, 5.1)."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Literal

from sqlalchemy import String
from sqlmodel import Field

from models.common.clock import Moment
from models.common.due import Due, Harm
from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError, located
from models.intake.phones import phone_key
from models.intake.text import Name, Short, fold
from models.people.person import Person, Qualification
from models.people.register import everyone, save_person
from models.readiness.decisions import add_note
from models.roster.picks import pick
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat
from models.store.record import Record

Status = Literal["open", "named", "refused", "cancelled"]


class StaffRequest(Record):
    """A request for one role. It has no foreign key, so that it can still be cancelled once its team has gone."""

    table_name = "staff_request"

    day: date = Field(index=True)
    region: str
    seat_id: str
    title: str
    team: str
    to: Name
    """The region or agency that was asked."""
    spoke_to: Short = ""
    at: Moment
    answer_by: Moment
    status: Status = Field(default="open", sa_type=String)
    named: Short = ""

    merge_groups = (("status", "named"),)

    def logged_under(self) -> str:
        return ""


def requests_for(desk: Desk, day: date, region: str) -> list[StaffRequest]:
    return sorted(desk.store.find(StaffRequest, day=day, region=region), key=lambda each: (each.at, each.to))


def vacancy_of(roster: Roster, request: StaffRequest) -> Seat | None:
    """The seat that a request is for, or None if it has since been filled or has gone."""
    seat = next((seat for seat in roster.seats() if seat.id == request.seat_id), None)
    return seat if seat and not roster.is_filled(seat) else None


def describe_request(desk: Desk, roster: Roster, request: StaffRequest) -> str:
    if request.status == "named":
        return f"{request.to} named {request.named}"
    if request.status == "refused":
        return f"{request.to} has nobody"
    if request.status == "cancelled":
        return f"Cancelled with {request.to}"
    if not vacancy_of(roster, request):
        return f"No longer needed: tell {request.to}"
    return f"Asked {request.to}, due {desk.clock.stamp(request.answer_by)}"


def request_staff(desk: Desk, seats: Sequence[Seat], to: str, answer_by: datetime, spoke_to: str = "") -> str:
    """Record that a region or agency was asked to fill these seats, which are all one region's on one day."""
    team = seats[0].team
    what = seats[0].name if len(seats) == 1 else f"{count(len(seats), 'role')} in {team.region}"
    with desk.store.change(f"Asked {to} for {what}, {desk.clock.day(team.day)}") as change, located():
        already = {
            each.seat_id
            for each in requests_for(desk, team.day, team.region)
            if each.status == "open" and fold(each.to) == fold(to)
        }
        wanted = [seat for seat in seats if seat.id not in already]
        if not wanted:
            raise InputError(
                f"{to} has already been asked", "Ask another, or wait for the answer.", field="to"
            )
        for seat in wanted:
            title = f"{seat.title} L{seat.least_level}" if seat.least_level else seat.title
            request = StaffRequest(
                day=team.day,
                region=team.region,
                seat_id=seat.id,
                title=title,
                team=seat.team.name,
                to=to,
                spoke_to=spoke_to,
                at=desk.clock.now(),
                answer_by=answer_by,
            )
            desk.store.save(request)
        add_note(
            desk, team.day, team.region, f"Asked {to} for {listed((seat.name for seat in wanted), most=4)}"
        )
    return change.summary


def close_request(desk: Desk, request: StaffRequest, status: Literal["refused", "cancelled"]) -> str:
    what = f"{request.title}, {request.team}"
    if status == "refused":
        summary = f"{request.to} has nobody for {what}"
    else:
        summary = f"Cancelled the request to {request.to} for {what}"
    with desk.store.change(summary):
        desk.store.save(request.replace(status=status))
    return summary


def _known_or_new(desk: Desk, name: str, phone: str, agency: str, home: str) -> Person:
    """The listed person with this name and number, or else a new one."""
    for person in everyone(desk):
        if fold(person.name) == fold(name) and phone_key(person.phone) in ("", phone_key(phone)):
            return person.replace(phone=person.phone or phone)
    return Person(name=name, phone=phone, agency=agency, home=home)


def name_someone(
    desk: Desk,
    request: StaffRequest,
    name: str,
    phone: str,
    agency: str = "",
    home: str = "",
    remote: str = "",
    reason: str = "",
) -> str:
    """Roster the person whom the other region or agency has named, adding them to the list of people if need be.

    The sender vouches for a qualification that is not on record, so it is stored as ending with the day.
    """
    summary = f"{request.to} named {name} as {request.title}, {request.team}"
    with desk.store.change(summary), located():
        roster = load_roster(desk, request.day)
        seat = vacancy_of(roster, request)
        if not seat:
            raise InputError("That role is no longer vacant", f"Tell {request.to}, and cancel the request.")
        person = _known_or_new(desk, name, phone, agency, home)
        if not roster.pool.fit(seat, person):
            vouched = Qualification(role=seat.role, level=seat.least_level or None, expires=request.day)
            person = person.replace(qualifications=(*person.qualifications, vouched))
        person = save_person(desk, person)
        roster = load_roster(desk, request.day)
        seat = next(each for each in roster.seats() if each.id == request.seat_id)
        if held := roster.commitments(seat, person):
            raise InputError(
                f"{person.name} is already {held[0].name}", "Ask for someone else.", field="name"
            )
        pick(desk, roster, seat, person, remote=remote, reason=reason)
        desk.store.save(request.replace(status="named", named=person.name))
        add_note(desk, request.day, request.region, summary)
    return summary


def requests_due(desk: Desk) -> Iterator[Due]:
    """The answers that are awaited, and the requests that should be cancelled because they are no longer needed."""
    clock = desk.clock
    for request in desk.store.find(StaffRequest, StaffRequest.table().c.day >= clock.today(), status="open"):
        roster = load_roster(desk, request.day, with_candidates=False)
        if vacancy_of(roster, request):
            group = f"Awaiting a name from {request.to} for {request.day:%a}"
            at = request.answer_by
            harm = Harm.TEAM_AT_RISK if at <= clock.now() else Harm.ORDINARY
        else:
            group = f"Tell {request.to} that {request.region} no longer needs, for {request.day:%a}"
            at = None
            harm = Harm.ORDINARY
        label = f"{request.title} ({request.team})"
        text = f"{group}: {label}"
        yield Due(
            text,
            "roster",
            request.day,
            request.region,
            at,
            then="requests",
            harm=harm,
            group=group,
            label=label,
        )
