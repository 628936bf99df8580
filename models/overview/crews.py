"""What the vehicle register and the people list say against a strike team. People are matched by name."""

from collections.abc import Iterator
from datetime import timedelta

from models.common.due import Due, Harm
from models.common.words import listed
from models.desk import Desk
from models.documents.document import Document
from models.people.availability import available, spans_between
from models.people.field_roles import DRIVER, TEAM_LEADER
from models.people.named import describe_expired, doubt_about_person, is_not_shown_as, owners_of_phone
from models.people.person import Person
from models.teams.convoy import Trip, trip_briefing, trip_of
from models.teams.departure import news_for_crews
from models.teams.due import TCard, t_cards
from models.teams.earlier_duty import not_rested
from models.teams.left_behind import still_behind
from models.teams.team import Team, active_teams
from models.teams.vehicles import name_key, register
from models.teams.wording import describe_off_road

_A_DEPLOYMENT = timedelta(days=7)
"""How far ahead a leader's qualification is checked. A plan gives its duration only in words."""
_YET_TO_LEAVE = ("forming", "assembled")


def _drivers(team: Team) -> list[str]:
    return list(dict.fromkeys(name for unit in team.units for name in unit.drivers))


def field_role_advice(desk: Desk, team: Team) -> Iterator[str]:
    """What the people list says against a team's leader, its drivers and its vehicles' phone numbers."""
    if doubt := doubt_about_person(desk, team.leader, TEAM_LEADER):
        yield doubt
    elif expiry := describe_expired(desk, team.leader, TEAM_LEADER, desk.clock.today() + _A_DEPLOYMENT):
        yield expiry
    for unit in team.units:
        if unshown := [name for name in unit.drivers if is_not_shown_as(desk, name, DRIVER)]:
            yield f"The people list does not show {listed(unshown, 'or')} as a Driver"
    yield from filter(
        None, (describe_expired(desk, name, DRIVER, desk.clock.today()) for name in _drivers(team))
    )
    for unit in team.units:
        owners = owners_of_phone(desk, unit.phone)
        if owners and not any(name_key(owner) in map(name_key, unit.people) for owner in owners):
            yield f"{unit.callsign}'s phone is listed as {owners[0]}'s, who is not in its crew"


def crew_doubts(desk: Desk, team: Team) -> Iterator[str]:
    """Name anyone who is in two places, any vehicle that is off the road, and before a trip anyone who cannot go."""
    for left in still_behind(desk):
        for name in left.unit.people:
            if name_key(name) in team.people:
                yield f"{name} is still listed as left behind with {left.unit.callsign}"
    off_road = {each.unit.key: each.unit.off_road for each in register(desk)} if team.units else {}
    for unit in team.units:
        if why := off_road.get(unit.key, unit.off_road):
            yield describe_off_road(unit.callsign, why)
    trip = trip_of(desk, team)
    if team.status not in _YET_TO_LEAVE and not (trip and not trip.convoy.logged):
        return
    named = desk.store.find(Person, name=list(team.people.values()))
    known = [person for person in named if sum(other.name == person.name for other in named) == 1]
    yield from (
        f"{person.name} is no longer active ({person.inactive})" for person in known if person.inactive
    )
    start = (trip.plan.depart if trip else None) or desk.clock.now()
    end = max((trip.table.eta if trip else None) or start, start + timedelta(minutes=1))
    last_day = desk.clock.local(end).date()
    yield from filter(None, (describe_expired(desk, name, DRIVER, last_day) for name in _drivers(team)))
    if team.status not in _YET_TO_LEAVE:
        return
    yield from not_rested(desk, team, start)
    spans = spans_between(desk, start, end) if known else {}
    for person in known:
        can_work, why = available(spans.get(person.id, ()), start, end, desk.clock)
        if can_work is False and not person.inactive:
            yield f"{person.name} is {why}"


def doubts_about(desk: Desk, team: Team) -> list[str]:
    return list(dict.fromkeys([*crew_doubts(desk, team), *field_role_advice(desk, team)]))


def briefing_with_doubts(desk: Desk, trip: Trip) -> Document:
    """A trip's briefing, which until it arrives warns of anyone named in it who may not be fit to go."""
    if trip.convoy.arrived:
        return trip_briefing(desk, trip, ["This trip is over. The leader and crews are those who made it"])
    return trip_briefing(desk, trip, doubts_about(desk, trip.team))


def crews_due(desk: Desk) -> Iterator[Due]:
    for team in active_teams(desk):
        for doubt in crew_doubts(desk, team):
            yield Due(
                f"{team.name}: {doubt}", "teams", subject=team.id, then="open_card", harm=Harm.TEAM_WILL_FAIL
            )


def t_cards_with_trouble(desk: Desk) -> list[TCard]:
    """The T-cards, where anything that should stop a team from leaving comes first on its card."""
    cards = []
    for card in t_cards(desk):
        trip = trip_of(desk, card.team) if card.team.active else None
        trouble = next(crew_doubts(desk, card.team), "")
        if not trouble and trip and news_for_crews(desk, trip):
            trouble = "Brief the crews again"
        cards.append(
            TCard(card.team, f"{trouble}; {card.text}", late=True) if trouble and not card.late else card
        )
    return cards
