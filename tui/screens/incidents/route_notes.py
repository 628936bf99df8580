"""What a form says of the escape routes that its words name."""

from collections.abc import Iterator

from models.common.words import listed
from models.desk import Desk
from models.incidents.escape_routes import routes_named_in
from models.incidents.incident import Incident
from tui import styles

_MOST_NAMED = 3


def routes_left_unmarked(desk: Desk, incident: Incident, words: str, bad_news: str) -> Iterator[styles.Words]:
    """DutyDesk can miss trouble in a sentence, so it says where it has found none."""
    marked = routes_named_in(desk, incident, bad_news)
    unmarked = (each.label for each in routes_named_in(desk, incident, words) if each not in marked)
    if names := listed(unmarked, most=_MOST_NAMED):
        yield styles.warn(
            f"It names the route for {names}, which will NOT be marked. If it is cut, say 'cut'."
        )


def routes_to_be_marked(desk: Desk, incident: Incident, bad_news: str) -> Iterator[styles.Words]:
    if names := listed((each.label for each in routes_named_in(desk, incident, bad_news)), most=_MOST_NAMED):
        yield styles.bad(f"It reports trouble on the route for {names}.")
