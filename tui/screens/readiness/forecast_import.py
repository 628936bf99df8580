"""Importing a forecast: pick the file, see what it would do, and accept."""

from collections.abc import Iterator, Sequence
from functools import partial

from textual.binding import Binding

from models.common.words import listed
from models.desk import Desk
from models.readiness import advice
from models.readiness.assessment import Assessment, assess_day
from models.readiness.decisions import ReadinessDecision
from models.readiness.doctrine import load_doctrine
from models.readiness.feeds import Forecast, read_forecast, sheet
from models.readiness.forecasts import import_forecast, plan_import
from tui import styles
from tui.framework.base import Page
from tui.framework.importing import Importer, Preview, noted
from tui.widgets.prose import Item, Paragraph

MOST_DAYS = 4
_REGION_WIDTH = 18
_DAY_WIDTH = 12
_BADGE_WIDTH = 5


def start_import(page: Page) -> None:
    desk = page.desk
    caption = "Import a forecast: BoM XML, CFA RSS, VicEmergency JSON or a forecast sheet"
    columns = sheet.columns(load_doctrine(desk.library))
    read, preview = partial(read_forecast, desk), partial(ForecastPreview, desk)
    other_sheets = "People and their availability are imported under F6."
    Importer(page, caption, columns, read, preview, other_sheets=other_sheets).start()


class ForecastPreview(Preview):
    HELP = (
        "The levels are those that the regions would have after the import. An older figure never replaces "
        "a newer one, and a typed figure is replaced only if you ask."
    )
    BINDINGS = [Binding("r", "replace", "replace typed", tooltip="Replace the typed figures, or keep them")]

    def __init__(self, desk: Desk, forecast: Forecast, failures: Sequence[Paragraph] = ()) -> None:
        self._desk = desk
        self._failures = failures
        self._forecast = forecast
        self._replace_typed = False
        self._merge = plan_import(desk, forecast)
        super().__init__(forecast.name, self._preview(), self._import)

    def _import(self) -> str:
        merge = import_forecast(self._desk, self._forecast, self._replace_typed, self._merge)
        return f"Imported {merge.summary(self._replace_typed)}"

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "replace":
            return bool(self._merge.typed)
        return super().check_action(action, parameters)

    def action_replace(self) -> None:
        self._replace_typed = not self._replace_typed
        self.prose.show(self._preview())

    def _preview(self) -> Iterator[Paragraph]:
        desk = self._desk
        forecast = self._forecast
        sources = advice.provenance(forecast.figures, desk.clock, desk.site.stale_hours)
        yield from self._failures
        kind = forecast.kind[:1].upper() + forecast.kind[1:]
        yield styles.joined(styles.strong(kind), styles.quiet(sources), between=": ")
        yield f"{self._merge.summary(self._replace_typed)}."
        if self._merge.typed and not self._replace_typed:
            yield styles.warn("Press r to let the file replace the typed figures, which are listed below.")
        if forecast.days and max(forecast.days) < desk.clock.today():
            yield styles.bad("Every day in this file has passed.")
        yield ""
        if forecast.days:
            yield from self._level_table()
            yield ""
        yield from noted([*self._merge.warnings.lines(), *self._merge.clashes(desk, self._replace_typed)])
        yield from (Item("- ", note) for note in forecast.notes)

    def _level_table(self) -> Iterator[Paragraph]:
        """Yield a table of the level that each region would have on each day after the import."""
        if self._desk.training.hidden_days:
            return
        doctrine = load_doctrine(self._desk.library)
        clock = self._desk.clock
        days_to_come = [day for day in self._forecast.days if day >= clock.today()]
        days = (days_to_come or self._forecast.days)[:MOST_DAYS]
        figures = self._merge.result(self._replace_typed)
        assessed_days = [assess_day(doctrine, day, figures) for day in days]
        day_headings = "".join(clock.day(day).ljust(_DAY_WIDTH) for day in days)
        yield styles.quiet("Level afterwards".ljust(_REGION_WIDTH) + day_headings)
        for region in sorted(doctrine.regions, key=lambda each: each != self._desk.site.region):
            cells = [_level_cell(assessments[region]) for assessments in assessed_days]
            yield styles.joined(region.ljust(_REGION_WIDTH), *cells)
        for day, assessments in zip(days, assessed_days, strict=True):
            own = assessments.get(self._desk.site.region)
            if own and own.span and own.missing:
                yield styles.warn(f"? {own.region} has no forecast for {listed(own.missing)} on {day:%A}.")
            for decision in self._desk.store.find(ReadinessDecision, day=day):
                span = assessments[decision.region].span if decision.region in assessments else None
                if span and not span.low <= decision.level <= span.high:
                    decided = f"{decision.region} is decided at level {decision.level} for {day:%A}"
                    yield styles.bad(f"{decided}, and this gives level {span}. Review the decision next.")


def _level_cell(assessment: Assessment) -> styles.Words:
    mark = "?" if assessment.missing else ""
    return styles.joined(
        styles.level_badge(assessment.span), styles.warn(mark.ljust(_DAY_WIDTH - _BADGE_WIDTH))
    )
