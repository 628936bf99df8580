"""The standing teams' rosters, as the call list sees them. A period's calls are kept under its first day."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from models.calls.call import Call, Outcome
from models.calls.listing import person_as_last_known
from models.calls.source import CallSource, EarlierAnswer, Posting
from models.common.due import Due
from models.desk import Desk
from models.standing.callouts import Callout, CheckIn, instruction_for
from models.standing.instructions import CALLS_KEY
from models.standing.rotation import Period, periods
from models.standing.staffing import substitute
from models.standing.team import Team, load_team
from models.store.past import as_it_was, last_written


def _callouts_out(desk: Desk) -> dict[str, Callout]:
    """The callout of each team that is out, by its period's id."""
    out = desk.store.find(Callout, ordered=True, released_at=None)
    return {callout.period_id: callout for callout in sorted(out, key=lambda callout: callout.at)}


def _teams_starting(desk: Desk, day: date) -> list[Team]:
    return [load_team(desk, period.id) for period in desk.store.find(Period, first_day=day)]


def _near_periods(desk: Desk) -> list[Period]:
    """The period on call, the next one, and any whose team is still out."""
    today = desk.clock.today()
    out = _callouts_out(desk)
    every = periods(desk)
    current = [each for each in every if each.first_day <= today <= each.last_day or each.id in out]
    return current + [each for each in every if each.first_day > today][:1]


class StandingCalls(CallSource):
    key = CALLS_KEY

    def open_days(self, desk: Desk) -> set[date]:
        return {period.first_day for period in _near_periods(desk)}

    def day_for(self, desk: Desk, day: date) -> date:
        return next((each.first_day for each in periods(desk) if each.first_day <= day <= each.last_day), day)

    def postings(self, desk: Desk, day: date) -> list[Posting]:
        postings = []
        for team in _teams_starting(desk, day):
            callout = _callouts_out(desk).get(team.period.id)
            # Once a team is ordered, the callout's own due item chases those who are not ready.
            is_chased = not callout and team.period in _near_periods(desk)
            for place, person in team.members:
                instruction = instruction_for(team, callout, place)
                caution = "" if team.posts[place.key].reason else team.objection(person, place)
                ring_by = instruction.start if is_chased else None
                postings.append(Posting(place.key, person, instruction, ring_by, caution=caution))
        return postings

    def drop_out(self, desk: Desk, call: Call, postings: Iterable[Posting]) -> None:
        for posting in postings:
            team = load_team(desk, posting.instruction.team_id)
            substitute(team, team.places[posting.key], None, declined=True)

    def come_back(self, desk: Desk, call: Call, is_slip: bool) -> None:
        for team in _teams_starting(desk, call.day):
            if call.person_id not in team.period.declined:
                continue
            declined = [key for key in team.period.declined if key != call.person_id]
            desk.store.save(team.period.replace(declined=declined))
            for post in team.posts.values():
                if not post.person_id and post.replaces == person_as_last_known(desk, call.person_id).name:
                    desk.store.save(post.replace(person_id=call.person_id, replaces=""))
                    break

    def earlier_answers(self, desk: Desk) -> Iterator[EarlierAnswer]:
        for callout in _callouts_out(desk).values():
            team = load_team(desk, callout.period_id)
            places = {person.id: place for place, person in team.members}
            for check_in in desk.store.find(CheckIn, callout_id=callout.id, person_id=set(places)):
                writing = last_written(desk.store, check_in.id, ("ready_at", "arrived_at"))
                at = check_in.arrived_at or check_in.ready_at
                if writing and at:
                    as_told = as_it_was(desk.store, callout, writing)
                    instruction = instruction_for(team, as_told, places[check_in.person_id])
                    outcome: Outcome = "arrived" if check_in.arrived_at else "confirmed"
                    day = team.period.first_day
                    yield EarlierAnswer(writing, day, check_in.person_id, outcome, instruction, at)

    def locate(self, item: Due, day: date, region: str, on: str = "") -> Due:
        return replace(item, screen="standing", then=f"call_list('{day}')")


STANDING_CALLS = StandingCalls()
