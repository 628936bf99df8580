"""CFA's RSS of fire danger ratings and total fire bans, for the state or for one district."""

import html
import re
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from xml.etree.ElementTree import Element

from models.errors import InputError, located
from models.intake.text import clean, fold, squash
from models.intake.times import read_day, read_moment
from models.readiness.feeds.common import Feed
from models.readiness.figures import Origin

_SOURCE = "CFA"


def read(root: Element, feed: Feed) -> None:
    feed.kind = "CFA ratings and fire bans"
    districts = {squash(name): name for name in feed.doctrine.geography.districts}
    for item in root.iter("item"):
        title, description = clean(item.findtext("title", "")), item.findtext("description", "")
        if not re.search(r"\d{4}$", title) or "fire danger ratings" not in fold(description):
            continue  # a district's feed ends with the restrictions in each council
        with located(place=title):
            day = read_day(title, feed.clock)
            lines = [clean(html.unescape(line)) for line in re.split(r"</?(?:p|br)\b[^>]*>", description)]
            lines = [line for text in lines if (line := clean(re.sub(r"<[^>]*>", "", text)))]
            stamp = next((line.partition("issued at:")[2] for line in lines if "issued at:" in line), "")
            ratings: dict[str, str] = {}
            bans: dict[str, str] = {}
            for name, colon, value in (line.partition(":") for line in lines):
                if colon and (district := districts.get(squash(name))):
                    is_ban = re.match(r"\s*(YES|NO)\s*(-|$)", value, re.IGNORECASE)
                    (bans if is_ban else ratings)[district] = clean(value)
            if not bans and len(ratings) == 1:
                bans = _declared(lines[0], next(iter(ratings)), feed)
            feed.days.add(day)
            # With no issue time, a day of NO RATING is a placeholder, not a quiet forecast.
            placeholder = not stamp and all(squash(value) == "norating" for value in ratings.values())
            published = _published(root)
            issued = read_moment(stamp, feed.clock) if stamp else published
            feed.check_scale(issued)
            for district, rating in {} if placeholder else ratings.items():
                feed.add(day, district, {"rating": rating}, Origin(_SOURCE, issued, estimated=not stamp))
            for district, ban in bans.items():
                feed.add(day, district, {"total_fire_ban": ban}, Origin(_SOURCE, published))


def _declared(sentence: str, district: str, feed: Feed) -> dict[str, str]:
    """A district's feed states a ban only in its first sentence; the legend below is always printed."""
    words = fold(sentence)
    if "not currently a day of total fire ban" in words:
        return {district: "no"}
    if "declared a day of total fire ban" not in words:
        return {}
    named = feed.districts_in(sentence)
    return {district: "yes" if district in named or not named else "no"}


def _published(root: Element) -> datetime:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(clean(root.findtext("channel/pubDate", "")))
        if 1970 < moment.year < 2200:
            return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    raise InputError("The feed has no readable pubDate", "Download the file again.")
