"""The daily forecast, typed into a grid of districts and days."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content

from models.common.words import listed
from models.errors import InputError
from models.overview.board import DAYS_SHOWN
from models.readiness import advice
from models.readiness.figures import Figure, describe
from models.readiness.forecasts import Entry, clear_figures, type_figures, typed_origin
from models.readiness.levels import LEVELS
from models.readiness.outlook import Outlook, load_outlook
from tui import styles
from tui.framework.dialogs import menu
from tui.screens.readiness.days import FORECAST_ACTIONS, DayPage
from tui.screens.readiness.hazard_form import HazardForm
from tui.widgets.actions import NAVIGATION, Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Column, Grid, Line

_SHORT_RATINGS = {"no rating": "No Rating", "catastrophic": "Catast."}
_LONGEST_TYPED = 7


class _FireDanger(NamedTuple):
    """What one cell of the grid shows of a place's fire danger."""

    fbi: str
    rating: str
    """The rating is empty if the FBI lies within it, since it then adds nothing."""
    total_fire_ban: bool
    has_other_figures: bool
    coloured_as: str
    """The rating whose colour the cell takes: the higher of the FBI's and the one that was given."""


class FigureGrid(Grid):
    """A grid that takes digits in the cell under the cursor, and stores them when the officer moves on."""

    def __init__(self, store: Callable[[str], bool]) -> None:
        super().__init__(cell_columns=range(1, DAYS_SHOWN + 1))
        self._store = store
        self.typing = ""

    def finish(self) -> bool:
        """Store whatever has been typed, and return False if it was refused."""
        typed = self.typing
        self.typing = ""
        self.refresh()
        if not typed:
            return True
        return self._store(typed)

    def on_key(self, event: events.Key) -> None:
        if event.character and event.character in "0123456789.":
            self._type_character(event.character)
        elif self.typing and event.key == "backspace":
            self.typing = self.typing[:-1]
        elif self.typing and event.key == "escape":
            self.typing = ""
        elif self.typing and event.is_printable:  # a slip such as 8o must not be stored as 8
            self._type_character(event.character or "")
        elif self.finish():
            return
        event.stop()
        self.refresh()

    def _type_character(self, character: str) -> None:
        self.typing = (self.typing + character)[:_LONGEST_TYPED]

    def on_mouse_down(self) -> None:
        self.finish()

    def cell(self, words: styles.Words, width: int, current: bool) -> Content:
        if current and self.typing:
            words = f"{self.typing}_"
        return super().cell(words, width, current)


class ForecastPage(DayPage):
    TAB = "forecast"
    HELP = (
        "Type each district's Fire Behaviour Index and press Enter, which moves down and then on to the next "
        "day; Tab moves across. Each figure is stored as you leave its cell, and the regions' levels below "
        "follow at once. TFB is a total fire ban, "
        "? an FBI outside its rating, and * marks a cell that holds other figures too.\n\n"
        "A district's figure applies to every region that it overlaps. A figure typed on a region's own row "
        "replaces its districts' (a reading).\n\n"
        "Press h for the full form of any hazard: bushfire, storm, flood or landslide (Tables 1 to 4)."
    )
    BINDINGS = [
        RowAction(
            "h", "hazard", "hazard form", tooltip="Bushfire, storm, flood or landslide form for this cell"
        ),
        RowAction(
            "x,delete,backspace", "clear", "clear", tooltip="Clear this cell's FBI, or else its other figures"
        ),
        Binding("enter", "down", "next", tooltip="Store the figure and move down", group=NAVIGATION),
        Binding("tab", "across", "Store the figure and move across", show=False, group=NAVIGATION),
    ]

    @classmethod
    def palette_actions(cls) -> list[Opener | RowAction]:
        return [*super().palette_actions(), *FORECAST_ACTIONS]

    def body(self) -> ComposeResult:
        self._outlooks: dict[date, Outlook] = {}
        self._grid = FigureGrid(self._store_fbi)
        self._detail = Note(classes="line")
        self._rolled_over: tuple[date, date] | None = None
        """The day that Enter has just left, and the one that it moved on to, until a figure is typed there."""
        yield self._grid
        yield self._detail

    def _figures(self, day: date, place: str) -> Sequence[Figure]:
        return [figure for figure in self._outlooks[day].figures if figure.place == place]

    def load(self) -> None:
        days = self.window()
        self._outlooks = {day: load_outlook(self.desk, day) for day in days}
        lines = []
        geography = self.doctrine.geography
        own = {overlap.district for overlap in geography.regions.get(self.desk.site.region, ())}
        for district in sorted(geography.districts):
            cells = [self._district_cell(day, district) for day in days]
            name = styles.joined(styles.heading("◆" if district in own else ""), district)
            lines.append(Line(district, [name, *cells]))
        heading = styles.quiet(
            "Region, and the level that the forecast gives (? incomplete, ! check)"
        ).stylize("bold")
        lines.append(Line(None, [heading]))
        for region in sorted(self.doctrine.regions, key=lambda region: region != self.desk.site.region):
            cells = [self._region_cell(day, region) for day in days]
            lines.append(Line(region, [region, *cells]))
        day_columns = [Column(self.day_title(day), 12, 1) for day in days]
        self._grid.column = days.index(self.app.day) + 1
        title = "District's FBI (◆ yours)" if own else "District, and its FBI"
        self._grid.show([Column(title, 25), *day_columns], lines)
        self._describe_cell()

    def _fire_danger(self, day: date, place: str) -> _FireDanger:
        values = self._entry_at(day, place, "bushfire").values
        fbi = values.get("fbi", "")
        rating = values.get("rating", "")
        spans = self.doctrine.hazards["bushfire"].inputs["rating"].spans
        ratings = [rating]
        if fbi and spans:
            ratings += [each for each in spans.starts if spans.holds(each, float(fbi))]
        highest = max(ratings, key=lambda each: spans.starts.get(each, -1) if spans else 0)
        if fbi and spans and rating in spans.starts and spans.holds(rating, float(fbi)):
            rating = ""
        names = {figure.name for figure in self._figures(day, place)}
        return _FireDanger(
            fbi=fbi,
            rating=_SHORT_RATINGS.get(rating, rating.title()),
            total_fire_ban=values.get("total_fire_ban") == "yes",
            has_other_figures=bool(names - {"fbi", "rating", "total_fire_ban"}),
            coloured_as=highest,
        )

    def _district_cell(self, day: date, district: str) -> Content:
        danger = self._fire_danger(day, district)
        parts: list[styles.Words] = []
        if danger.fbi:
            parts.append(styles.in_rating_colour(f"{danger.fbi:>4} ", danger.coloured_as))
            if danger.rating:
                parts.append(styles.warn("?"))
        elif danger.rating:
            parts.append(styles.in_rating_colour(danger.rating, danger.coloured_as))
        else:
            parts.append(styles.quiet("   ·"))
        marks = ""
        if danger.total_fire_ban:
            marks += " TFB"
        if danger.has_other_figures:
            marks += "*"
        return styles.joined(*parts, styles.quiet(marks))

    def _region_cell(self, day: date, region: str) -> Content:
        assessment = self._outlooks[day].assessments[region]
        danger = self._fire_danger(day, region)
        if assessment.missing:
            mark = "?"
        elif assessment.cautions:
            mark = "!"
        else:
            mark = ""
        parts: list[styles.Words] = [styles.level_badge(assessment.span, assessment.hidden), " "]
        if danger.fbi:
            parts.append(styles.strong(danger.fbi))
        elif assessment.hazard and assessment.may_need_teams:
            parts.append(self.doctrine.hazards[assessment.hazard].short)
        if danger.has_other_figures:
            parts.append("*")
        if mark:
            parts.append(styles.warn(f" {mark}"))
        return styles.joined(*parts)

    def _describe_cell(self) -> None:
        figures = self._figures(self.app.day, self._grid.key)
        figures = sorted(figures, key=lambda figure: (figure.name != "fbi", figure.name != "rating"))
        text = "; ".join(describe(figure, self.doctrine) for figure in figures)
        room = self.size.width - 2
        if len(text) > room:
            ending = "… (h shows all)"
            text = text[: room - len(ending) - 1] + ending
        self._detail.show(styles.plain(text))

    def next_step(self) -> styles.Words:
        if self.app.day not in self._outlooks:
            return ""
        assessment = self._outlooks[self.app.day].assessments.get(self._grid.key)
        if assessment and assessment.cautions:
            return styles.warn(f"{assessment.cautions[0]}.")
        if assessment and assessment.missing:
            incomplete = advice.cautions(self.doctrine, assessment)[0]
            return styles.warn(f"{incomplete}.")
        if figures := self._figures(self.app.day, self._grid.key):
            return styles.quiet(advice.provenance(figures, self.desk.clock, self.desk.site.stale_hours))
        if assessment:
            return "A figure typed here replaces the districts'. F4 goes on to the decision."
        return f"Type {self.app.day:%A}'s FBI and press Enter. F4 then goes on to the decision."

    def on_grid_moved(self) -> None:
        if self._outlooks:
            self.app.day = list(self._outlooks)[self._grid.column - 1]
            if self._grid.key in self.doctrine.regions:
                self.app.region = self._grid.key
            self._describe_cell()
            self.advise()

    def reload(self) -> None:
        # While a figure is half typed, the grid keeps what the officer saw, so a clash is noticed.
        if not self._grid.typing:
            super().reload()

    def keep_draft(self) -> None:
        self._grid.finish()

    def before_leaving(self) -> None:
        """The other screens open on the day that was typed, and not on the one that Enter went on to."""
        if self._rolled_over and self._rolled_over[1] == self.app.day and self._grid.row == 0:
            self.app.day = self._rolled_over[0]
        self._rolled_over = None

    def _entry_at(self, day: date, place: str, hazard: str) -> Entry:
        figures = [figure for figure in self._figures(day, place) if figure.hazard == hazard]
        return Entry(self.doctrine, day, place, hazard, figures)

    def _entry(self, hazard: str) -> Entry:
        """Return one hazard's figures for the cell under the cursor."""
        return self._entry_at(self.app.day, self._grid.key, hazard)

    def _store_fbi(self, typed: str) -> bool:
        self._rolled_over = None
        try:
            fbi = self.doctrine.hazards["bushfire"].inputs["fbi"].read(typed)
            if self._grid.key in self.doctrine.regions and float(fbi) <= max(LEVELS):
                raise InputError(
                    "This takes an FBI, not a level", "F4 decides a level; h takes an FBI this low."
                )
            origin = typed_origin(self.desk)
            type_figures(self.desk, self._entry("bushfire"), {"fbi": fbi}, origin, reissued=True)
        except InputError as error:
            self.say(styles.bad(f"Not stored: {error}"))
            return False
        finally:
            self.reload()
        if doubt := self._doubt(fbi):
            self.say(styles.warn(f"Stored, but check it: {doubt}. Ctrl+Z undoes it."))
        elif changed := self._decisions_to_review():
            self.say(styles.warn(f"Stored. Review {changed}'s decision for {self.app.day:%A}, with F4."))
        return True

    def _decisions_to_review(self) -> str:
        outlook = self._outlooks[self.app.day]
        regions = [self.desk.site.region] if self.desk.site.region else self.doctrine.regions
        return listed((region for region in regions if outlook.changed(region)), most=2)

    def _doubt(self, fbi: str) -> str:
        """Give a reason to check the FBI that was just stored, or "" if there is none."""
        place = self._grid.key
        assessment = self._outlooks[self.app.day].assessments.get(place)
        if assessment and assessment.cautions:
            return assessment.cautions[0]
        if self._fire_danger(self.app.day, place).rating:
            rating = self._entry("bushfire").values["rating"]
            return f"FBI {fbi} in {place} is outside its rating, {rating.title()}"
        if float(fbi) > self.doctrine.hazards["bushfire"].inputs["fbi"].unusual_over:
            return f"FBI {fbi} in {place} is unusually high"
        return ""

    def records(self) -> list[str]:
        return [figure.id for figure in self._figures(self.app.day, self._grid.key)]

    def action_down(self) -> None:
        if self._grid.row == len(self.doctrine.geography.districts) - 1:
            finished = self.app.day
            self._grid.row = 0
            self.action_day(1)
            self._rolled_over = (finished, self.app.day)
            self.say(
                styles.warn(
                    f"That was the last district. You are now entering {self.desk.clock.day(self.app.day)}."
                )
            )
        else:
            self._grid.action_move(1)

    def action_across(self) -> None:
        if self._grid.column == DAYS_SHOWN:
            self._grid.column = 1
            self._grid.action_move(1)
        else:
            self.action_day(1)

    def action_clear(self) -> None:
        figures = self._figures(self.app.day, self._grid.key)
        if not figures:
            raise InputError("There is nothing in this cell to clear")
        cleared = [figure for figure in figures if figure.name == "fbi"] or figures
        self.done(f"{clear_figures(self.desk, cleared)}. Ctrl+Z puts it back")

    def action_hazard(self) -> None:
        choices = [
            (name, f"{name.title()} ({hazard.clause})") for name, hazard in self.doctrine.hazards.items()
        ]

        def chosen(hazard: str | None) -> None:
            if hazard:
                self.open(HazardForm(self.desk, self._entry(hazard), self._outlooks[self.app.day].figures))

        caption = f"Which hazard, for {self._grid.key} on {self.desk.clock.day(self.app.day)}?"
        self.app.push_screen(menu(caption, choices), chosen)
