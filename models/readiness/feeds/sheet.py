"""The forecast sheet: a row for each day and place, with a column for each of the doctrine's inputs."""

from collections.abc import Mapping
from dataclasses import replace

from models.errors import InputError, located
from models.intake.files import UserFile
from models.intake.table import Columns, read_table
from models.intake.times import read_day, read_moment
from models.readiness.doctrine import Doctrine
from models.readiness.feeds.common import Feed
from models.readiness.figures import Origin

WHAT = "a forecast"
_OWN = {
    "day": ("date", "forecast day", "forecast date"),
    "region": ("EM region",),
    "district": ("fire district", "fire weather district", "weather district"),
    "source": (),
    "issued": ("issued at", "issue time"),
}


def columns(doctrine: Doctrine) -> Columns:
    inputs = {key: item for hazard in doctrine.hazards.values() for key, item in hazard.typed.items()}
    labels = [item.label for item in inputs.values()]
    spellings = {
        key: (*item.spellings, *([item.label] if labels.count(item.label) == 1 else ()))
        for key, item in inputs.items()
    }
    needed = (("day",), ("region", "district"))
    return Columns(WHAT, {**spellings, **_OWN}, needed, refuse_misspelt=True)


def read(file: UserFile, feed: Feed, mapped: Mapping[str, str]) -> None:
    feed.kind = "forecast sheet"
    for row in read_table(file, replace(columns(feed.doctrine), mapped=mapped)):
        cells = row.cells
        with located(place=row.place):
            if "day" not in cells:
                raise InputError("The row has no day", "Give every row its day.")
            if ("region" in cells) == ("district" in cells):
                cause = "both a region and a district" if "region" in cells else "no region or district"
                raise InputError(f"The row has {cause}", "Give one or the other.")
            with located(field="day"):
                day = read_day(cells["day"], feed.clock)
            if "region" in cells:
                place = feed.doctrine.read_region(cells["region"])
            else:
                place = feed.doctrine.read_district(cells["district"])
            with located(field="issued"):
                stated = read_moment(cells["issued"], feed.clock) if "issued" in cells else None
            issued = stated or min(file.saved, feed.clock.now())
            origin = Origin(cells.get("source", file.name), issued, estimated=not stated)
            feed.add(day, place, {key: text for key, text in cells.items() if key not in _OWN}, origin)
