"""Reclassifying an incident, and transferring its control. It has one controller at any moment."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from sqlalchemy import JSON
from sqlmodel import Field

from models.common.clock import Moment
from models.common.words import listed
from models.desk import Desk
from models.errors import InputError, located
from models.incidents.doctrine import EscalationClauses, cited, escalation_rules
from models.incidents.incident import Incident, give_back_imt, situation_written
from models.intake.text import Name, Short, Text, clean, fold, squash
from models.logbook.checklists import Checklist, Step, load_checklist
from models.logbook.log import add_entry
from models.people.named import doubt_about_person, person_called
from models.people.person import Person
from models.readiness.decisions import Imt, add_note
from models.roster.roster import load_roster
from models.roster.turns import holder_of
from models.store.record import Record
from models.teams.vehicles import name_key

SMEACS = {
    "situation": "Situation",
    "mission": "Mission",
    "execution": "Execution",
    "administration": "Admin and logistics",
    "command": "Command, communications",
    "safety": "Safety",
}
ARRIVALS = ("stays to observe", "takes another role", "leaves the scene")
_TEAM_AVAILABLE_BEFORE_SHIFT = timedelta(hours=12)


class Transfer(Record):
    table_name = "transfer"

    incident_id: str = Field(foreign_key="incident.id", index=True)
    number: int
    level: int
    at: Moment
    outgoing: Short
    incoming: Name
    place: str
    briefing: dict[str, Text] = Field(sa_type=JSON)


def briefed_on(briefing: Mapping[str, str], key: str) -> str:
    """One part of a handover. It is empty for 'nil', which the form asks for where there is nothing to say."""
    text = briefing.get(key, "")
    return "" if fold(text) == "nil" else text


def control_place(desk: Desk, incident: Incident) -> str:
    if desk.profile.uses_ics:
        return f"{incident.point} (ICP)" if incident.point else "an unnamed ICP"
    return incident.control_place


def authority(desk: Desk, level: int) -> tuple[list[str], str]:
    """Return the ranks that may reclassify an incident to a level, and whose rule that is.

    The list is empty if no ranks are set, and then anyone may.
    """
    rules = escalation_rules(desk)
    if desk.site.state == rules.procedure.state:
        level_rules = rules.levels[level]
        return list(level_rules.ranks), rules.procedure.clause(level_rules.clause)
    setting = getattr(desk.site, f"level_{level}_ranks")
    ranks = [clean(part) for part in setting.replace(";", ",").split(",")]
    return [rank for rank in ranks if rank], "a site setting"


def reclassify(
    desk: Desk,
    incident: Incident,
    level: int,
    by: str,
    rank: str,
    consulted: bool,
    at: datetime,
    why: str = "",
    point: str = "",
) -> str:
    """Move an incident up or down by one level.

    Going down needs the authority that going up did. That is our reading, as the procedure is silent.
    Where division points had replaced the operations point, `point` is the new one. The old one is not brought back.
    """
    rules = escalation_rules(desk)
    if level not in rules.levels or abs(level - incident.level) != 1:
        raise InputError(f"It is at Level {incident.level}", "Change it one level at a time.", field="level")
    ranks, source = authority(desk, max(level, incident.level))
    if ranks and squash(rank) not in map(squash, ranks):
        raise InputError(
            f"{rank} may not reclassify it to Level {level}. Only {listed(ranks, 'or')} may ({source})",
            field="rank",
        )
    if not incident.controller:
        raise InputError("It has no controller to consult", "Name one first, under Control.")
    if not consulted:
        # The procedure asks for this at Level 2 alone.
        why_consult = (
            rules.clauses.consult if max(level, incident.level) == 2 else "DutyDesk's interpretation"
        )
        raise InputError(f"{incident.controller} must be consulted first ({why_consult})", field="consulted")
    if at < incident.reported.replace(second=0):
        raise InputError("That is before it was reported", field="at")
    summary = f"{incident.name} is Level {level} from {desk.clock.time_or_stamp(at)}, by {by} ({rank})"
    summary += f", consulting {incident.controller}"
    reason = f": {why}" if why else ""
    changed = incident.replace(level=level, escalated_at=None, to_reassess=incident.to_reassess and level > 1)
    if level > incident.level:
        changed = changed.replace(escalated_at=at, to_reassess=True)
    elif incident.has_given_up_point:
        changed = changed.replace(point=point)
    with desk.store.change(summary + reason):
        desk.store.save(changed)
    return summary


def set_type(desk: Desk, incident: Incident, ics_type: int, by: str, at: datetime, why: str = "") -> str:
    """Record an incident's complexity under ICS."""
    summary = f"{incident.name} is Type {ics_type} from {desk.clock.time_or_stamp(at)}, by {by}"
    with desk.store.change(f"{summary}: {why}" if why else summary):
        desk.store.save(incident.replace(ics_type=ics_type))
    return summary


def senior_arrives(desk: Desk, incident: Incident, name: str, rank: str, doing: str, at: datetime) -> str:
    clause = escalation_rules(desk).clauses.arrival
    controller = incident.controller or desk.profile.say("the controller")
    told = f"told {controller} that they are not {desk.profile.say('taking control')}"
    text = f"{name} ({rank}) arrived, {told}, and {doing}{cited(clause)}"
    return add_entry(desk, text, at, incident_id=incident.id).text


def teams_that_could_take(desk: Desk, incident: Incident) -> Iterator[tuple[Imt, Person | None]]:
    """Yield the free readiness teams whose shift is on or starts soon.

    Each comes with its controller, or with None if that seat is empty.
    """
    now = desk.clock.now()
    for days_from_today in (-1, 0, 1):
        day = desk.clock.today() + timedelta(days=days_from_today)
        roster = load_roster(desk, day, with_candidates=False)
        for team in roster.teams:
            controller_seat = next((seat for seat in roster.seats_in(team) if seat.least_level), None)
            if not controller_seat or team.taken_by or team.ended_at:
                continue
            if team.start - _TEAM_AVAILABLE_BEFORE_SHIFT < now < team.finish:
                yield team, holder_of(roster, controller_seat)


def doubt_about_controller(desk: Desk, name: str, level: int, until: datetime | None = None) -> str:
    """Say if the people list does not show someone as a current controller for a Level 2 or 3 incident.

    `until` is the end of the period that they are to control. It is advice only.
    It is empty for a name that is not on the list, or is there twice.
    """
    person = person_called(desk, name) if level > 1 and desk.follows("readiness") else None
    if not person:
        return ""
    if person.inactive:
        return doubt_about_person(desk, name)
    held = [each for each in person.qualifications if (each.level or 0) >= level]
    today = desk.clock.today()
    last_day = max(today, desk.clock.local(until).date()) if until else today
    if any(each.holds_on(last_day) for each in held):
        return ""
    if expired := max((each.expires for each in held if each.expires), default=None):
        verb = "expired" if expired < today else "expires"
        return f"{name}'s controller qualification {verb} on {expired.day} {expired:%b %Y}"
    return f"The people list does not show {name} as a Level {level} controller"


def _check_transfer_time(desk: Desk, incident: Incident, at: datetime) -> None:
    since = incident.controller_since or incident.reported
    if at < since.replace(second=0):
        raise InputError(
            f"That is before {desk.clock.stamp(since)}, when the last controller began", field="at"
        )


def _check_centre_is_ready(
    clauses: EscalationClauses, level: int, at_centre: bool, centre_state: str
) -> None:
    if at_centre and centre_state in ("", "requested"):
        raise InputError(
            f"Control stays where it is until the centre is established ({clauses.keep_control})",
            field="centre_state",
        )
    if level == 3 and not (at_centre and centre_state == "fully operational"):
        raise InputError(
            f"At Level 3, control passes only to a fully operational centre ({clauses.operational})",
            field="centre_state" if at_centre else "at_centre",
        )


def check_briefing(clauses: EscalationClauses, briefing: Mapping[str, str]) -> None:
    for key, label in SMEACS.items():
        if not briefing.get(key):
            raise InputError(
                f"The handover needs its {label}{cited(clauses.handover)}",
                "Write 'nil' if there is none.",
                field=key,
            )


def has_newer_situation(desk: Desk, incident: Incident, at: datetime) -> bool:
    """Whether an incident's situation was written after a handover that is being recorded late."""
    if any(each.briefing.get("situation") == incident.situation for each in transfers(desk, incident)):
        return False  # it is from an earlier handover, whenever that was recorded
    written = situation_written(desk, incident)
    return bool(written and written.replace(second=0, microsecond=0) > at)


def _take_imt(desk: Desk, incident: Incident, imt: Imt, at: datetime) -> None:
    """Take a team out of readiness for an incident, and give back any team that the incident had before."""
    give_back_imt(desk, incident)
    desk.store.save(imt.replace(taken_by=incident.name))
    add_note(desk, imt.day, imt.region, f"{imt.name} took control of {incident.name}", at)


def describe_transfer(desk: Desk, incident: Incident, transfer: Transfer, imt: Imt | None) -> str:
    is_handover = name_key(transfer.outgoing) not in ("", name_key(transfer.incoming))
    with_team = f", with {imt.name}," if imt else ""
    from_outgoing = f" from {transfer.outgoing}" if is_handover else ""
    return (
        f"{incident.name}: {transfer.incoming}{with_team} {desk.profile.say('took control')}{from_outgoing} "
        f"at {desk.clock.time_or_stamp(transfer.at)}, at {transfer.place}"
    )


def transfer_control(
    desk: Desk,
    incident: Incident,
    *,
    incoming: str,
    at: datetime,
    briefing: Mapping[str, str],
    rank: str = "",
    at_centre: bool = False,
    to_operations: bool = False,
    imt: Imt | None = None,
    **places: str,
) -> Transfer:
    """Pass control to another person, or move the same controller to or from the centre."""
    store = desk.store
    clauses = escalation_rules(desk).clauses
    same_controller = name_key(incoming) == name_key(incident.controller)
    is_handover = bool(incident.controller) and not same_controller

    if same_controller and at_centre == incident.at_centre:
        raise InputError(f"{incoming} is already the controller", field="incoming")
    _check_transfer_time(desk, incident, at)
    centre_state = places.get("centre_state", incident.centre_state)
    if not desk.profile.uses_ics:
        _check_centre_is_ready(clauses, incident.level, at_centre, centre_state)
    if is_handover:
        check_briefing(clauses, briefing)

    with store.change("") as change, located():
        updated = incident.replace(
            controller=incoming, rank=rank, controller_since=at, at_centre=at_centre, **places
        )
        if to_operations and is_handover:
            updated = updated.replace(operations_officer=incident.controller)
        elif name_key(incoming) == name_key(incident.operations_officer):
            updated = updated.replace(operations_officer="")
        if fold(briefed_on(briefing, "situation")) and not has_newer_situation(desk, incident, at):
            updated = updated.replace(situation=briefing["situation"])
        if imt:
            updated = updated.replace(imt_id=imt.id)
        updated = store.save(updated)[0]
        if imt:
            _take_imt(desk, incident, imt, at)

        transfer = Transfer(
            incident_id=incident.id,
            number=store.count(Transfer, incident_id=incident.id) + 1,
            level=incident.level,
            at=at,
            outgoing=incident.controller,
            incoming=incoming,
            place=control_place(desk, updated),
            briefing=dict(briefing),
        )
        change.summary = describe_transfer(desk, incident, transfer, imt)
        return store.save(transfer)[0]


def transfers(desk: Desk, incident: Incident) -> list[Transfer]:
    """Return an incident's transfers of control, oldest first.

    Where two sites each transferred control, the transfer that is in force comes last.
    """

    def order(transfer: Transfer) -> tuple[bool, int, datetime, str]:
        in_force = transfer.incoming == incident.controller and transfer.at == incident.controller_since
        return in_force, transfer.number, transfer.at, transfer.id

    return sorted(desk.store.find(Transfer, incident_id=incident.id), key=order)


def telling(desk: Desk, incident: Incident, transfer: Transfer) -> Checklist:
    """Return the checklist of those who must be told of a transfer of control, and of any rise in level before it."""
    verb = "commands" if desk.profile.uses_ics else "controls"
    title = f"{transfer.incoming} {verb} {incident.name}"
    steps = _telling_steps(desk, transfer.level)
    earlier = [each.level for each in transfers(desk, incident) if each.number < transfer.number]
    if transfer.level == incident.level > max(earlier, default=1) and not desk.profile.uses_ics:
        title += f", at Level {transfer.level}"
        note = f"Say who controls it, and that it is Level {transfer.level}"
        steps = {key: step.model_copy(update={"note": step.note or note}) for key, step in steps.items()}
    return load_checklist(desk, transfer.id, title, steps, incident.id)


def _telling_steps(desk: Desk, level: int) -> dict[str, Step]:
    steps = escalation_rules(desk).levels[level].told
    return {key: step.model_copy(update={"tell": desk.profile.say(step.tell)}) for key, step in steps.items()}


def latest_telling(desk: Desk, incident: Incident) -> Checklist | None:
    """The checklist of those to tell of the last transfer, or of an escalation that has come since.

    A rise in level asks for a new SitRep even where the same controller stays at the same centre.
    """
    past_transfers = transfers(desk, incident)
    last = past_transfers[-1] if past_transfers else None
    rose_at = incident.escalated_at
    if rose_at and incident.at_centre and (not last or last.level < incident.level or last.at < rose_at):
        subject = f"{incident.id} level {incident.level} {rose_at.isoformat()}"
        steps = _telling_steps(desk, incident.level)
        if "personnel" in steps:
            steps["personnel"] = steps["personnel"].model_copy(
                update={"text": "New level and roles passed on"}
            )
        return load_checklist(desk, subject, f"{incident.name} is Level {incident.level}", steps, incident.id)
    return telling(desk, incident, last) if last else None


def level_steps(desk: Desk, incident: Incident) -> Checklist:
    """Return one checklist of the steps for the incident's level and for each level below it."""
    levels = escalation_rules(desk).levels
    steps: dict[str, Step] = {}
    for level in range(incident.level, 0, -1):
        steps |= {key: step for key, step in levels[level].steps.items() if key not in steps}
    return load_checklist(desk, incident.id, f"{incident.name} at Level {incident.level}", steps, incident.id)
