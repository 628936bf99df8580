"""Time on duty that no roster shows: a shift that someone agreed to, was taken off, and was not told of that."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from models.calls.call import Call
from models.calls.comparing import knowledge_by_person
from models.desk import Desk
from models.readiness.decisions import Imt
from models.roster.fatigue import Spell
from models.roster.instructions import CALLS_KEY


def calls_about(desk: Desk, day: date) -> list[Call]:
    return desk.store.cached(("roster calls", day), lambda: desk.store.find(Call, day=day, source=CALLS_KEY))


def presumed_spells(
    desk: Desk, day: date, rostered: Mapping[str, Sequence[Spell]]
) -> Iterator[tuple[str, Spell]]:
    """Each such shift of a day, as far as it has run, with its person's id. `rostered` gives their other spells.

    Someone who is rostered in some of the same hours has those counted already. A message that was only left
    may not have been heard.
    """
    now = desk.clock.now()
    reached = [call for call in calls_about(desk, day) if call.outcome != "message-left"]
    deactivated = {team.id for team in desk.store.find(Imt, day=day) if team.ended_at} if reached else set()
    for person_id, knowledge in knowledge_by_person(reached).items():
        for told in knowledge.heard[-1].instructions if knowledge.heard else ():
            believed = Spell(knowledge.late_start(told) or told.start, told.finish)
            is_counted = any(each.seat_id and each.overlaps(believed) for each in rostered.get(person_id, ()))
            if told.team_id in deactivated and not knowledge.agreed_to_part:
                is_counted = False  # the roster has their hours only until the team ended
            if believed.start < now and not is_counted and knowledge.has_accepted(told):
                what = f"{told.team} on {day:%a} (not stood down)"
                yield person_id, Spell(believed.start, min(believed.end, now), what, is_presumed=True)
