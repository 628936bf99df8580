"""Recording a readiness decision, keeping the seats of the teams that it keeps."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from models.contacts.directory import Role, names_in
from models.desk import Desk
from models.errors import ConflictError, InputError, located
from models.intake.text import fold
from models.readiness.decisions import (
    Imt,
    ReadinessDecision,
    add_note,
    decision_id,
    first_shift,
    numbers_in_notes,
)
from models.readiness.doctrine import STATE, Doctrine
from models.readiness.outlook import Outlook, load_outlook
from models.readiness.reports import Report
from models.roster.roster import load_roster
from models.roster.seats import Seating, seats_of
from models.roster.vacating import keep_time_worked, release_needless_cover
from models.store.store import fields_of

_SET_DURING_THE_DAY = {"called_at", "ended_at", "seat_counts", "active_at", "taken_by", "edition"}

_NAME_IS_OFFERED_FOR = timedelta(days=3)
_LAST_CONFIRMED_WITH = "last confirmed with"


def _as_decided(team: Imt, stored: Imt | None, level: int, hazard: str) -> Imt:
    """The team to store. What has happened to it during the day is never put back by a form's older copy."""
    since = {}
    if stored:
        since = stored.model_dump(include=_SET_DURING_THE_DAY)
        if stored.composition != team.composition:
            since["seat_counts"] = {}
    return team.replace(level=level, hazard=hazard, revision="", **since).as_revision_of(stored)


def _check_teams(doctrine: Doctrine, level: int, teams: Sequence[Imt], old_teams: Sequence[Imt]) -> None:
    rule = doctrine.seats.controller
    if level < rule.may_require_full_level_from and any(team.level_3_controller for team in teams):
        raise InputError(
            f"A Level {rule.full_level} controller can be required of a Core team only from readiness "
            f"level {rule.may_require_full_level_from} ({doctrine.seats.clause})",
            field="teams",
        )
    kept = {team.id for team in teams}
    for team in old_teams:
        if team.taken_by and team.id not in kept:
            raise InputError(f"{team.name} controls {team.taken_by}, so it cannot be removed", field="teams")


def _are_the_same(teams: Sequence[Imt], others: Sequence[Imt]) -> bool:
    return {team.id: fields_of(team) for team in teams} == {team.id: fields_of(team) for team in others}


def _replace_teams(desk: Desk, seen: Outlook, decision: ReadinessDecision, teams: Sequence[Imt]) -> None:
    """Store a decision's teams in place of its old ones, emptying the seats that no longer exist."""
    store = desk.store
    old_teams = seen.teams(decision.region)
    kept_seats = {seat.id for team in teams for seat in seats_of(seen.doctrine, team)}
    roster = load_roster(desk, decision.day, with_candidates=False)
    lost = [seat for team in old_teams for seat in roster.seats_in(team) if seat.id not in kept_seats]
    keep_time_worked(desk, roster, lost, desk.clock.now())
    seatings = store.find(Seating, imt_id={team.id for team in old_teams})
    store.remove(*(seating for seating in seatings if seating.id not in kept_seats))
    for team in teams:
        release_needless_cover(desk, roster, team)
    removed = [team for team in old_teams if team.id not in decision.teams]
    told_of = numbers_in_notes(desk, decision.day, decision.region)
    store.remove(*removed)
    for team in removed:
        was_rung = any(roster.was_told(seat) for seat in roster.seats_in(team) if seat.id in roster.seatings)
        if (was_rung or team.number in told_of) and not team.ended_at:
            add_note(desk, team.day, team.region, f"{team.name} at {team.icc} was removed by a new decision")
    store.save(*(team.replace(edition=decision.edition) for team in teams))


def _note_changes(desk: Desk, old: ReadinessDecision, new: ReadinessDecision, added: Sequence[Imt]) -> None:
    """Note for the return how a decision differs from one that the state may have heard of."""
    if old.level != new.level and new.region != STATE:
        add_note(desk, new.day, new.region, f"The level was changed from {old.level} to {new.level}")
    for team in added:
        add_note(desk, new.day, new.region, f"{team.name} at {team.icc} was added by a new decision")


def record_decision(
    desk: Desk,
    seen: Outlook,
    region: str,
    level: int,
    teams: Sequence[Imt],
    *,
    hazard: str = "",
    controller: str = "",
    risk: str = "",
    consequence: str = "",
) -> str:
    """Store a region's level and teams for a day.

    `seen` is what the officer was looking at, so a forecast that arrived meanwhile is still flagged.
    """
    store = desk.store
    day = seen.day
    old = seen.decisions.get(region)
    old_teams = seen.teams(region)
    _check_teams(seen.doctrine, level, teams, old_teams)
    stored = {team.id: team for team in old_teams}
    hazard = hazard or seen.hazard(region, level)
    teams = [_as_decided(team, stored.get(team.id), level, hazard) for team in teams]
    with located():
        decision = ReadinessDecision(
            id=decision_id(day, region),
            day=day,
            region=region,
            level=level,
            hazard=hazard,
            controller=controller,
            variation=seen.variation(region, level, first_shift(teams)),
            risk=risk,
            consequence=consequence,
            teams=tuple(sorted(team.id for team in teams)),
            basis=seen.basis(region),
            doctrine=seen.doctrine.edition,
            recorded_by=desk.who,
            recorded_at=desk.clock.now(),
        )
    if old and old.level == level and _are_the_same(teams, old_teams):
        decision = decision.replace(
            edition=old.edition, confirmed_with=old.confirmed_with, confirmed_at=old.confirmed_at
        )
    elif old:
        # An adjustment has to be confirmed afresh (7.5).
        decision = decision.replace(edition=old.edition + 1)
    what = f"{len(teams)} Mobile for the state" if region == STATE else f"level {level} for {region}"
    summary = f"Decided {what}, {desk.clock.day(day)}"
    if old and old.level == level and region != STATE and decision.edition != old.edition:
        summary = f"Changed {region}'s teams for {desk.clock.day(day)}, still at level {level}"
    with store.change(summary) as change:
        if load_outlook(desk, day).teams(region) != old_teams:
            raise ConflictError("These teams were changed at another desk", "Open the decision again.")
        store.save(decision.as_revision_of(old))
        store.remove(*store.find(Report, day=day, region=region, sent=False))
        _replace_teams(desk, seen, decision, teams)
        if old and (old.confirmed_at or old.edition > 1):
            _note_changes(desk, old, decision, [team for team in teams if team.id not in stored])
    return change.summary


def confirm_decision(desk: Desk, decision: ReadinessDecision, name: str, at: datetime) -> str:
    summary = f"Confirmed {decision.region}, {desk.clock.day(decision.day)}, with {name}"
    with desk.store.change(summary), located():
        desk.store.save(decision.replace(confirmed_with=name, confirmed_at=at))
    # Any change to the decision clears its confirmation, and the same person is then rung again.
    note_state_controller(desk, name)
    return summary


def last_named(desk: Desk, field: str, region: str | None = None) -> str:
    """The name last given in this field of a recent decision, so that it is not typed twice."""
    columns = ReadinessDecision.table().c
    conditions = [columns.day >= desk.clock.today() - _NAME_IS_OFFERED_FOR, columns[field] != ""]
    if region:
        conditions.append(columns.region == region)
    found = desk.store.find(ReadinessDecision, *conditions)
    if not found:
        return ""
    latest = max(found, key=lambda decision: decision.confirmed_at or decision.recorded_at)
    return str(getattr(latest, field))


def _usual_name(desk: Desk, role: Role, region: str, recent: str) -> str:
    """The name to offer for a role: the one last given, unless the contacts now list somebody else.

    Where the contacts list several and none was named lately, it is empty, so that the officer chooses.
    """
    listed_names = names_in(desk, role, region)
    if not listed_names or fold(recent) in map(fold, listed_names):
        return recent
    return listed_names[0] if len(listed_names) == 1 else ""


def note_state_controller(desk: Desk, name: str) -> None:
    """Offer this name the next time that the state is rung."""
    desk.store.set_local(_LAST_CONFIRMED_WITH, [str(desk.clock.today()), name])


def usual_state_controller(desk: Desk) -> str:
    day, name = desk.store.get_local(_LAST_CONFIRMED_WITH) or ("", "")
    rung_lately = name if day >= str(desk.clock.today() - _NAME_IS_OFFERED_FOR) else ""
    return _usual_name(desk, "state-controller", "", last_named(desk, "confirmed_with") or rung_lately)


def usual_controller(desk: Desk, region: str) -> str:
    """The name to offer as a region's controller. The state's own teams are the State Response Controller's."""
    recent = last_named(desk, "controller", region)
    if region == STATE:
        return _usual_name(desk, "state-controller", "", recent)
    return _usual_name(desk, "regional-controller", region, recent)
