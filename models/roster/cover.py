"""The hours that no team covers, on either side of a night shift."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from models.common.clock import Clock
from models.desk import Desk
from models.readiness.decisions import Imt
from models.readiness.outlook import load_outlook


@dataclass(frozen=True)
class Uncovered:
    icc: str
    start: datetime
    end: datetime
    clocks_go_back: bool = False
    is_assumed: bool = False
    """The morning's team is not decided, and is assumed to start when the day before's does."""

    def describe(self, clock: Clock) -> str:
        day = clock.day(clock.local(self.start).date())
        text = f"No team is on at {self.icc} from {clock.time(self.start)} to {clock.time(self.end)} on {day}"
        if self.clocks_go_back:
            text += ", as the clocks go back"
        elif self.is_assumed:
            text += f", if that day is decided with the same {clock.time(self.end)} start"
        return text


def _nearest(teams: Sequence[Imt], icc: str) -> list[Imt]:
    """The teams at an ICC, or all of them if it has none."""
    return [team for team in teams if team.icc == icc] or list(teams)


def _between(clock: Clock, day_teams: Sequence[Imt], next_day: Sequence[Imt] | None) -> Iterator[Uncovered]:
    """`next_day` is None while the next day is not decided. Its teams are then expected at the same hour."""
    teams = [team for team in day_teams if not team.ended_at]
    for shift in teams:
        if not shift.next_shift:
            continue
        others = [team for team in teams if team.id != shift.id]
        earlier = _nearest([team for team in day_teams if team.start < shift.start], shift.icc)
        # A team that was deactivated covered its hours only until then.
        handover = max((max(team.start, team.until) for team in earlier), default=shift.start)
        if handover < shift.start:
            yield Uncovered(shift.icc, handover, shift.start)

        is_followed = any(team.icc == shift.icc and team.finish > shift.finish for team in others)
        if is_followed or clock.local(shift.finish).date() == shift.day:
            continue
        if next_day is None:
            mornings = [
                clock.at(shift.day + timedelta(1), clock.local(team.start).time()) for team in earlier
            ]
        else:
            mornings = [
                team.start for team in _nearest([each for each in next_day if not each.ended_at], shift.icc)
            ]
        morning = min(mornings, default=shift.finish)
        if shift.finish < morning:
            offsets = [clock.local(moment).utcoffset() or timedelta() for moment in (shift.start, morning)]
            yield Uncovered(
                shift.icc,
                shift.finish,
                morning,
                clocks_go_back=offsets[0] > offsets[1],
                is_assumed=next_day is None,
            )


def uncovered(desk: Desk, day: date, region: str, teams: Sequence[Imt]) -> list[Uncovered]:
    """The gaps before and after the night shifts among these teams, which are a region's for a day."""
    if not any(team.next_shift for team in teams):
        return []
    next_day = load_outlook(desk, day + timedelta(1))
    following = next_day.teams(region) if region in next_day.decisions else None
    return list(dict.fromkeys(_between(desk.clock, teams, following)))


def uncovered_around(desk: Desk, day: date, region: str, teams: Sequence[Imt]) -> list[Uncovered]:
    """The same gaps, and any between the night before and these teams."""
    clock = desk.clock
    night_before = desk.store.find(Imt, day=day - timedelta(1), region=region)
    mornings = [gap for gap in _between(clock, night_before, teams) if clock.local(gap.end).date() == day]
    return [*dict.fromkeys(mornings), *uncovered(desk, day, region, teams)]
