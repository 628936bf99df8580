"""The site's known drive times and closed roads, and importing its own roads and places."""

import re
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.words import count, duration, figure, quoted
from models.desk import LOCALITIES_FILE, Desk
from models.errors import InputError
from models.geography.drives import BASES, Closure, DriveTime
from models.geography.travel import ROADS_FILE
from models.imports import places
from models.intake.values import read_minutes, read_number
from models.teams import drive_times
from tui import styles
from tui.framework.base import Panel
from tui.framework.form import Answers, Form
from tui.framework.importing import Importer, Preview, noted
from tui.widgets.drawing import Note
from tui.widgets.fields import Question, as_typed
from tui.widgets.grid import Column, Grid, Line

_A_TIME = re.compile(r"(today |tomorrow )?\d{1,2}:\d\d( ?[ap]m)?", re.IGNORECASE)
_MOST_MINUTES = 10_000


def place_question(
    desk: Desk, key: str, label: str, hint: str = "A town, or any place.", required: bool = False
) -> Question:
    def read(text: str) -> str:
        if _A_TIME.fullmatch(text):
            raise InputError(f"{quoted(text)} is a time", "Give a place here.")
        return desk.towns.spelt(text)

    return Question(key, label, hint, read, required, suggest=desk.towns.names(desk.site.state))


class DriveTimeForm(Form):
    HELP = f"A known time replaces any estimate, in both directions, for convoys and rosters.\n\n{Form.HELP}"

    def __init__(self, desk: Desk, start: str = "", end: str = "", known: DriveTime | None = None) -> None:
        self._known = known or desk.travel().known(start, end)
        questions = [
            place_question(desk, "start", "From", required=True),
            place_question(desk, "end", "To", required=True),
            Question(
                "minutes",
                "It takes",
                "As 95, or 1h35.",
                partial(read_minutes, most=_MOST_MINUTES),
                required=True,
            ),
            Question(
                "km",
                "Distance (km)",
                "Empty keeps the estimate.",
                partial(read_number, least=0.1, most=_MOST_MINUTES),
            ),
            Question("source", "How it is known"),
        ]
        initial = (
            {key: as_typed(value) for key, value in self._known}
            if self._known
            else {"start": start, "end": end}
        )
        super().__init__("A known drive time", questions, initial, draft=f"drive time {initial}")
        if initial["start"] and initial["end"]:
            self.starting_on("minutes")

    def preview(self, answers: Answers) -> styles.Words:
        if not answers["start"] or not answers["end"]:
            return ""
        drive = self.desk.travel().drive(answers["start"], answers["end"])
        if not drive:
            return "DutyDesk has no estimate for this drive."
        km = f" for {drive.km:.0f} km" if drive.km else ""
        return f"DutyDesk now gives {duration(drive.minutes)}{km}: {BASES[drive.basis]}."

    def submit(self, answers: Answers) -> str:
        replacing = self._known if self._known and self._known.revision else None
        return drive_times.save_drive_time(
            self.desk, DriveTime.model_validate(answers | {"km": answers["km"] or None}), replacing
        )


def closure_form(desk: Desk) -> Form:
    hint = "The towns on each side of the closure. Empty closes the whole of a named road."
    questions = [
        Question("road", "Road", "Its name, such as Great Alpine Road."),
        place_question(desk, "start", "Between", hint),
        place_question(desk, "end", "And", hint),
        Question("why", "Why"),
    ]
    return Form(
        "Mark a road closed",
        questions,
        {},
        lambda answers: drive_times.close_road(desk, Closure(at=desk.clock.now(), **answers)),
    )


class RoadsPanel(Panel):
    HELP = (
        "A drive is timed on the best basis to hand: the site's known time, then its road map, then a rough "
        "estimate. Closed roads and known times reach other sites with the rest of your records.\n\n"
        "i imports a layer of roads or of region outlines (GeoJSON, gzipped or not), or a sheet of localities with "
        "the columns name, state, lat and lon. They are kept in the site's folder."
    )
    BINDINGS = [
        Binding("enter", "edit", "edit"),
        Binding("a", "add", "add time"),
        Binding("c", "close_road", "close road"),
        Binding("x,delete", "remove", "remove"),
        Binding("i", "import_places", "import", tooltip="Import roads, region outlines or localities"),
    ]

    def __init__(self) -> None:
        super().__init__("Roads and drive times")
        self._grid = Grid()
        self._loaded_line = Note(classes="line")

    def body(self) -> ComposeResult:
        yield from (self._loaded_line, self._grid)

    def _time_line(self, known: DriveTime) -> Line:
        km = f", {figure(known.km)} km" if known.km else ""
        return Line(
            known,
            [f"{known.start} to {known.end}", f"{duration(known.minutes)}{km}", styles.quiet(known.source)],
        )

    def load(self) -> None:
        desk = self.desk
        closed = [
            Line(each, [styles.bad(str(each)), desk.clock.stamp(each.at), each.why])
            for each in desk.store.find(Closure)
        ]
        known = sorted(desk.store.find(DriveTime), key=lambda each: (each.start, each.end))
        groups = {
            "Closed": closed,
            "Logged by convoys, to learn": list(map(self._time_line, drive_times.times_to_learn(desk))),
            "Known drive times": list(map(self._time_line, known)),
        }
        lines = []
        for heading, group in groups.items():
            if group:
                lines += [Line(None, [styles.heading(heading)]), *group]
        columns = [Column("", 34, 2), Column("", 17), Column("", 22, 2)]
        self._grid.show(columns, lines, empty="No road is closed, and no drive time is known.")
        if desk.library.path(ROADS_FILE).is_file():
            loaded = styles.good("The site's road map is loaded.")
        else:
            loaded = styles.warn("No road map is loaded, so estimates are rough.")
        localities = count(len(desk.towns.imported()), "locality", "localities")
        self._loaded_line.show(styles.joined(loaded, f" Imported: {localities}."))

    def on_grid_moved(self) -> None:
        self.advise()

    def next_step(self) -> styles.Words:
        row = self._grid.key
        if isinstance(row, Closure):
            return "x opens this road again."
        if row and not row.revision:
            return "Enter, then Ctrl+S, keeps this as a known drive time."
        return ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        row = self._grid.key
        if action == "edit":
            return isinstance(row, DriveTime)
        return action != "remove" or bool(row and row.revision)

    def action_add(self) -> None:
        self.open(DriveTimeForm(self.desk))

    def action_edit(self) -> None:
        self.open(DriveTimeForm(self.desk, known=self._grid.key))

    def action_close_road(self) -> None:
        self.open(closure_form(self.desk))

    def action_remove(self) -> None:
        row = self._grid.key
        if isinstance(row, Closure):
            self.done(drive_times.reopen_road(self.desk, row))
        else:
            self.done(drive_times.forget_drive_time(self.desk, row))

    def action_import_places(self) -> None:
        def preview(found: places.PlacesImport) -> Preview:
            text = [styles.strong(f"{found.summary}."), *noted(found.notes)]
            if found.target != LOCALITIES_FILE and self.desk.library.path(found.target).is_file():
                text.append(styles.warn("It replaces the one that the site has now."))
            return Preview(found.name, text, partial(places.store_places, self.desk, found))

        caption = "Import roads or region outlines (GeoJSON), or a sheet of localities"
        Importer(self, caption, places.COLUMNS, partial(places.read_places, self.desk), preview).start()
