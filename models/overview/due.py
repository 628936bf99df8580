"""The due list: what every subject has due, ranked and grouped."""

from models.calls.due import calls_due
from models.common.due import Due, grouped, in_order
from models.desk import Desk
from models.exchange.due import exchange_due, only_ours
from models.logbook.log import log_due
from models.week.on_the_wall import last_printed, sheets_printed


def due_list(desk: Desk) -> list[Due]:
    key = ("due", desk.training.hidden_days, repr((last_printed(desk), sheets_printed(desk))))
    return desk.store.cached(key, lambda: _due_list(desk))


def due_list_with(desk: Desk, warnings: list[Due]) -> list[Due]:
    """The due list, with the look-ahead's warnings in their places."""
    return in_order([*due_list(desk), *warnings], desk.clock.now())


def _due_list(desk: Desk) -> list[Due]:
    items: list[Due] = []
    for subject in desk.followed_subjects():
        items += subject.due(desk)
    if desk.follows("strike-teams"):
        from models.overview.crews import crews_due

        items += crews_due(desk)
    items += calls_due(desk)
    items += log_due(desk)
    if not desk.site.others_due:
        items = only_ours(desk, items)
    return grouped(in_order([*exchange_due(desk), *items], desk.clock.now()))
