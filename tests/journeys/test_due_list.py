"""The due list can be read whole at 80 columns."""

from models.teams.composition import set_units
from tests.support.driver import at
from tests.teams.test_after_briefing import UNITS, team

__all__ = ["team"]


async def test_a_long_item_runs_on_to_a_second_row_that_the_cursor_skips(wa, team):
    set_units(wa, team(), "", UNITS[:1])
    async with at(wa) as officer:
        officer.sees("Tell the crew of Albany 4.4 that they are out of the team", "Southern 001)")
        due = officer.app.screen._due
        assert None in [line.key for line in due.lines]
        for _ in due.lines:
            due.action_move(1)
            assert due.key is not None
