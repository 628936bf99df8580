"""Finding a person on a day's roster, in any region."""

from datetime import date

from models.calls.listing import callees_on
from models.desk import Desk
from models.roster.call_source import ROSTER_CALLS
from models.roster.postings import FIRST_PART
from tui.framework.dialogs import Picker
from tui.screens.calls.status import status_of
from tui.widgets.grid import Column, Line

_COLUMNS = [Column("Name", 16, 1), Column("Role", 26), Column("Team", 19), Column("Answer", 12, 1)]


def person_finder(desk: Desk, day: date) -> Picker:
    """It closes with a region and a seat's id. The id is empty for someone who is no longer on the roster."""
    lines = []
    callees = callees_on(desk, ROSTER_CALLS, day)
    for callee in sorted(callees, key=lambda each: each.person.order):
        person = callee.person
        places = [(posting.key.removesuffix(FIRST_PART), posting.instruction) for posting in callee.postings]
        for seat_id, instruction in places or [("", each) for each in callee.concerns[:1]]:
            # The last cell has no column, so it is searched but not shown.
            searched = f"{person.member_id} {person.any_phone} {person.any_phone.replace(' ', '')}"
            cells = [person.name, instruction.title, instruction.team, status_of(desk, callee), searched]
            lines.append(Line((instruction.region, seat_id), cells))
    caption = f"Find a person on {desk.clock.day(day)}, by name, role, team or phone number"
    return Picker(caption, _COLUMNS, lines, empty="Nobody is rostered on this day.")
