"""The stored forecast: importing a file into it, and typing over it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from models.common.words import count
from models.desk import Desk
from models.errors import ConflictError
from models.readiness.doctrine import Doctrine, load_doctrine
from models.readiness.feeds import Forecast
from models.readiness.figures import Figure, Given, Origin, describe, gather
from models.readiness.indicators import indicate
from models.readiness.levels import Span, greatest
from models.readiness.warning_news import WarningNews, warning_news
from models.store.past import written_elsewhere

TYPED = "Typed"


_CLOCK_TOLERANCE = timedelta(minutes=10)


@dataclass
class Merge:
    """What an import would do, figure by figure. Each pair is the file's figure and the stored one."""

    stored: dict[str, Figure]
    new: list[Figure] = field(default_factory=list)
    changed: list[tuple[Figure, Figure]] = field(default_factory=list)
    same: list[tuple[Figure, Figure]] = field(default_factory=list)
    older: list[tuple[Figure, Figure]] = field(default_factory=list)
    typed: list[tuple[Figure, Figure]] = field(default_factory=list)
    doubted: list[tuple[Figure, Figure]] = field(default_factory=list)
    """The stored figure is newer only by another site's clock, so both are kept and a conflict opens."""
    warnings: WarningNews = field(default_factory=WarningNews)

    @property
    def has_news(self) -> bool:
        """Whether storing it would do more than give the stored figures a later issue time."""
        return bool(self.new or self.changed or self.doubted or self.warnings.is_news)

    def to_save(self, replace_typed: bool) -> list[Figure]:
        reissued = [(new, old) for new, old in self.same if new.issued > old.issued and not old.typed]
        replacing = self.changed + reissued
        if replace_typed:
            replacing += self.typed
        revisions = [new.as_revision_of(old) for new, old in replacing]
        return self.new + revisions

    def result(self, replace_typed: bool) -> list[Figure]:
        saved = {figure.id: figure for figure in self.to_save(replace_typed)}
        saved |= {new.id: new.provisional_value([old]) for new, old in self.doubted}
        return list((self.stored | saved).values())

    def summary(self, replace_typed: bool) -> str:
        parts = (
            (self.changed, "changed"),
            (self.same, "the same"),
            (self.older, "older than those stored and left out"),
            (self.doubted, "in conflict with another site's, so the higher stands"),
            (self.typed, "typed and replaced" if replace_typed else "typed and kept"),
        )
        rest = (f"{len(figures)} {what}" for figures, what in parts if figures)
        figures = ", ".join([count(len(self.new), "new figure"), *rest])
        return "; ".join(part for part in (figures, self.warnings.summary) if part)

    def clashes(self, desk: Desk, replace_typed: bool) -> list[str]:
        """Describe each figure in the file that disagrees with a typed or a newer stored figure."""
        doctrine = load_doctrine(desk.library)

        def describe_clash(new: Figure, old: Figure, outcome: str) -> str:
            return (
                f"{old.place}, {desk.clock.day(old.day)}: {outcome} {describe(old, doctrine)}; "
                f"the file has {describe(new, doctrine)}"
            )

        typed_outcome = "replacing the typed" if replace_typed else "keeping the typed"
        lines = [describe_clash(new, old, typed_outcome) for new, old in self.typed]
        lines += [describe_clash(new, old, "keeping the newer") for new, old in self.older]
        return lines


def _is_dated_by_another_clock(desk: Desk, figure: Figure) -> bool:
    """Whether a figure's issue time came from another site's clock or file times, and not from the forecast."""
    return (figure.estimated or figure.typed) and written_elsewhere(desk.store, figure, desk.store.site_id)


def plan_import(desk: Desk, forecast: Forecast) -> Merge:
    merge = Merge({figure.id: figure for figure in desk.store.find(Figure, day=forecast.days)})
    merge.warnings = warning_news(desk, forecast)
    for figure in forecast.figures:
        old = merge.stored.get(figure.id)
        if old is None:
            merge.new.append(figure)
        elif old.rows == figure.rows:
            merge.same.append((figure, old))
        elif figure.issued < old.issued and _is_dated_by_another_clock(desk, old):
            if not all(row in old.rows for row in figure.rows):
                merge.doubted.append((figure, old))
        elif figure.issued < old.issued <= desk.clock.now() + _CLOCK_TOLERANCE:
            merge.older.append((figure, old))
        elif old.typed:
            merge.typed.append((figure, old))
        else:
            merge.changed.append((figure, old))
    return merge


def import_forecast(
    desk: Desk, forecast: Forecast, replace_typed: bool = False, previewed: Merge | None = None
) -> Merge:
    with desk.store.change(f"Imported {forecast.name}"):
        merge = plan_import(desk, forecast)
        if previewed and merge.stored != previewed.stored:
            raise ConflictError("The forecast was changed at another desk", "Open the file again.")
        desk.store.save(*merge.to_save(replace_typed))
        for figure, _ in merge.doubted:
            desk.store.contest(figure)
        for record in merge.warnings.records:
            desk.store.save(record)
    return merge


@dataclass(frozen=True)
class Entry:
    """One hazard's figures for a day and place as they were read, ready to be typed over."""

    doctrine: Doctrine
    day: date
    place: str
    hazard: str
    figures: Sequence[Figure]

    def _editable_row(self, figure: Figure) -> dict[str, str]:
        """Return the row of a figure that is shown and edited, which is the one giving the highest level."""
        if len(figure.rows) <= 1:
            return figure.rows[0]

        def severity(row: dict[str, str]) -> tuple[Span, list[float]]:
            indicators = indicate(self.doctrine.hazards[self.hazard], [figure.replace(rows=(row,))])
            span = greatest(indicator.span for indicator in indicators if indicator.span)
            numbers = [float(value) for value in row.values() if value.replace(".", "", 1).isdecimal()]
            return span or Span(0, 0), numbers

        return max(figure.rows, key=severity)

    @property
    def values(self) -> dict[str, str]:
        values: dict[str, str] = {}
        for figure in self.figures:
            values.update(self._editable_row(figure))
        return values

    def changes(self, values: Mapping[str, str]) -> dict[str, str]:
        """Return the values that differ from those stored, each with the other values of its figure."""
        figure_of = self.doctrine.hazards[self.hazard].figure_of
        stored = self.values
        changed = {figure_of(key) for key, value in values.items() if value != stored.get(key, "")}
        return {key: value for key, value in values.items() if figure_of(key) in changed}

    def edited(self, values: Mapping[str, str], origin: Origin, reissued: bool = False) -> list[Figure]:
        """Return the figures as they are once `values` are typed over them. An empty value clears its input.

        With `reissued`, a value that is typed again unchanged takes the new origin, and so the new issue time.
        """
        merged = self.values | dict(values)
        filled = {key: value for key, value in merged.items() if value and key in self.doctrine.hazard_of}
        typed = gather([Given(self.day, self.place, filled, origin)], self.doctrine)
        by_id = {figure.id: figure for figure in typed}
        for old in self.figures:
            new = by_id.pop(old.id, None)
            shown_row = self._editable_row(old)
            other_rows = tuple(row for row in old.rows if row != shown_row)
            is_restated = reissued and not values.keys().isdisjoint(shown_row)
            if new and new.rows == (shown_row,) and not is_restated:
                by_id[old.id] = old
            elif new:
                by_id[old.id] = new.replace(rows=(*new.rows, *other_rows)).as_revision_of(old)
            elif other_rows:
                by_id[old.id] = old.replace(rows=other_rows)
        return list(by_id.values())


def open_entry(desk: Desk, day: date, place: str, hazard: str) -> Entry:
    figures = desk.store.find(Figure, day=day, place=place, hazard=hazard)
    return Entry(load_doctrine(desk.library), day, place, hazard, figures)


def typed_origin(desk: Desk, source: str = "", issued: datetime | None = None) -> Origin:
    label = TYPED
    if desk.who:
        label += f" by {desk.who}"
    if source:
        label += f" from {source}"
    return Origin(label, issued or desk.clock.now(), typed=True)


def type_figures(
    desk: Desk, entry: Entry, values: Mapping[str, str], origin: Origin, reissued: bool = False
) -> None:
    figures = entry.edited(values, origin, reissued)
    kept = {figure.id for figure in figures}
    changed = [figure for figure in figures if figure not in entry.figures]
    what = "; ".join(describe(figure, entry.doctrine) for figure in changed)
    summary = f"Typed {what}" if what else f"Cleared {entry.hazard} figures"
    with desk.store.change(f"{summary} for {entry.place}, {desk.clock.day(entry.day)}"):
        desk.store.remove(*(figure for figure in entry.figures if figure.id not in kept))
        desk.store.save(*changed)


def clear_figures(desk: Desk, figures: Sequence[Figure]) -> str:
    what = "; ".join(describe(figure, load_doctrine(desk.library)) for figure in figures)
    summary = f"Cleared {what} for {figures[0].place}, {desk.clock.day(figures[0].day)}"
    with desk.store.change(summary):
        desk.store.remove(*figures)
    return summary
