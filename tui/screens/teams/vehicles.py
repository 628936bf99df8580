"""The register of vehicles and crews, and composing a team from it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.words import count, figure, listed
from models.desk import Desk
from models.errors import InputError
from models.intake.phones import read_phone
from models.intake.typed import write_names
from models.overview.crews import crew_doubts
from models.readiness.doctrine import load_doctrine
from models.teams import composition, usual, vehicles
from models.teams.doctrine import team_rules
from models.teams.register_changes import with_teams_following
from models.teams.team import Team, active_teams, check_free
from models.teams.vehicles import Unit, Vehicle, VehicleSheet
from tui import styles
from tui.framework.base import Dialog, Panel
from tui.framework.dialogs import MultiPicker, Picker
from tui.framework.form import Answers, Form
from tui.framework.importing import MOST_LISTED, Importer, Preview, noted
from tui.widgets.fields import Question, Row, RowList, Rows, as_typed
from tui.widgets.grid import Column, Grid, Line

_COLUMNS = [Column("Call sign", 21, 1), Column("Type", 14), Column("Drivers and crew", 36, 3)]


def _cells(unit: Unit) -> list[styles.Words]:
    if unit.off_road:
        return [unit.callsign, unit.type, styles.bad(f"Off the road: {unit.off_road}")]
    crew = unit.other_crew
    drivers = ", ".join(unit.drivers) or styles.warn("no driver")
    return [unit.callsign, unit.type, styles.joined(drivers, styles.quiet(", ".join(crew)), between="; ")]


def _as_previewed(unit: Unit) -> styles.Words:
    callsign, unit_type, people = _cells(unit)
    fuel_range = f"{figure(unit.range_km)} km" if unit.range_km else ""
    return styles.joined(callsign, unit_type, unit.home, fuel_range, people, between=", ")


def as_row(unit: Unit) -> Row:
    return unit.model_dump(mode="json")


def _unit_as_typed(unit: Unit) -> dict[str, Any]:
    return dict(unit) | {
        "drivers": write_names(unit.drivers),
        "crew": write_names(unit.crew),
        "range_km": figure(unit.range_km) if unit.range_km else None,
        "career": as_typed(unit.career),
    }


def unit_form(desk: Desk, unit: Unit | None, keep: Callable[[Unit], Any] = as_row) -> Form:
    def read_type(text: str) -> str:
        if unit and text == unit.type:  # an imported vehicle's type may not be one of the doctrine's
            return text
        return vehicles.read_type(desk, text)

    names_hint = "With commas between."
    questions = [
        Question("callsign", "Call sign", "Such as Albany 4.4.", required=True),
        Question(
            "type", "Type", "Such as 4.4, Pump, LT or BWT.", read_type, suggest=list(team_rules(desk).types)
        ),
        Question("drivers", "Drivers", f"{names_hint} The first drives first."),
        Question("crew", "Other crew", names_hint),
        Question("range_km", "Fuel range (km)", "Checked against the convoy's legs."),
        Question(
            "career",
            "Volunteer or career",
            "It decides who coordinates relief.",
            choices={"no": "volunteer", "yes": "career"},
        ),
        Question("home", "Station"),
        Question("phone", "Phone", read=lambda text: desk.phone(read_phone(text))),
        Question(
            "off_road", "Off the road because", "While this is filled in, no team is given the vehicle."
        ),
    ]
    caption = "A new vehicle and crew"
    initial: dict[str, Any] = {}
    if unit:
        caption = f"Vehicle and crew: {unit.callsign}"
        initial = _unit_as_typed(unit)
    return Form(caption, questions, initial, lambda answers: keep(Unit(**answers)))


class RegisterPanel(Panel):
    HELP = (
        "Vehicles with their usual crews. A team keeps its own crews, but follows a change here to a vehicle's "
        "type, range or being off the road.\n\n"
        "A sheet needs the columns callsign and type, and may have drivers, crew, range_km, station, phone, status and "
        "staffing (volunteer or career)."
    )
    BINDINGS = [
        Binding("enter", "edit", "edit"),
        Binding("a", "add", "add"),
        Binding("i", "import_sheet", "import", tooltip="Import a sheet of vehicles"),
        Binding("x,delete", "remove_vehicle", "remove"),
    ]

    def __init__(self) -> None:
        super().__init__("Vehicles and crews")
        self._grid = Grid()
        self._vehicles: dict[str, Vehicle] = {}

    def body(self) -> ComposeResult:
        yield self._grid

    def load(self) -> None:
        self._vehicles = {vehicle.id: vehicle for vehicle in vehicles.register(self.desk)}
        busy = usual.vehicles_in_use(self.desk)

        def cells(unit: Unit) -> list[styles.Words]:
            callsign, unit_type, people = _cells(unit)
            if unit.key in busy and not unit.off_road:
                where = busy[unit.key]
                people = styles.joined(
                    styles.warn(f"{where[0].upper()}{where[1:]}."), "Usually", people, between=" "
                )
            return [callsign, unit_type, people]

        lines = [Line(key, partial(cells, vehicle.unit)) for key, vehicle in self._vehicles.items()]
        self._grid.show(_COLUMNS, lines, empty="Press a to add a vehicle, or i to import a sheet.")

    def next_step(self) -> styles.Words:
        return f"{count(len(self._vehicles), 'vehicle')}."

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("edit", "remove_vehicle") or bool(self._vehicles)

    def action_add(self) -> None:
        self.open(unit_form(self.desk, None, partial(vehicles.save_vehicle, self.desk)))

    def action_edit(self) -> None:
        old = self._vehicles[self._grid.key]

        def save(unit: Unit) -> str:
            return with_teams_following(self.desk, partial(vehicles.save_vehicle, self.desk, unit, old))

        self.open(unit_form(self.desk, old.unit, save))

    def action_remove_vehicle(self) -> None:
        summary = vehicles.remove_vehicle(self.desk, self._vehicles[self._grid.key])
        self.done(f"{summary}. Ctrl+Z puts it back")

    def action_import_sheet(self) -> None:
        def preview(sheet: VehicleSheet) -> Preview:
            changes, summary = vehicles.plan_vehicles(self.desk, sheet)
            rows = (_as_previewed(vehicle.unit) for vehicle in changes[:MOST_LISTED])
            store = partial(
                with_teams_following, self.desk, partial(vehicles.import_vehicles, self.desk, sheet)
            )
            return Preview(sheet.name, [styles.strong(f"{summary}."), *noted(sheet.notes), "", *rows], store)

        caption = "Import vehicles: a CSV, TSV, XLSX or ODS sheet"
        Importer(self, caption, vehicles.COLUMNS, partial(vehicles.read_vehicles, self.desk), preview).start()


class UnitsForm(Form):
    """A form that holds a team's vehicles, in order of travel."""

    BINDINGS = [Binding("n", "new_unit", "not listed", tooltip="Type a vehicle that is not in the register")]

    def __init__(
        self, desk: Desk, team: Team, caption: str, before: list[Question], initial: dict[str, Any]
    ) -> None:
        self.team = team
        self.rules = team_rules(desk)
        rows = Rows("vehicles", [Column("", 2), *_COLUMNS], self._row_cells, self._dialog, ordered=True)
        hint = "a picks from the register, n types another, and + and - change the order."
        questions = [*before, Question("units", "In order of travel", hint, rows=rows)]
        super().__init__(caption, questions, {**initial, "units": list(map(as_row, team.units))})

    @property
    def units(self) -> Sequence[Unit]:
        return [Unit(**row) for row in self.raw["units"]]

    def _row_cells(self, row: Row, index: int) -> list[styles.Words]:
        return [styles.quiet(str(index + 1)), *_cells(Unit(**row))]

    def _dialog(self, row: Row | None) -> Dialog:
        """Edit a row in the vehicle's form. A new row is picked from the register, or typed if none is spare."""
        taken = {unit.key for unit in self.units}
        if row:  # it is the crew that usually changes
            return unit_form(self.desk, Unit(**row)).starting_on("drivers")
        spare = [vehicle.unit for vehicle in vehicles.register(self.desk) if vehicle.unit.key not in taken]
        if spare:
            return self._picker(spare)
        return unit_form(self.desk, None)

    def _picker(self, spare: list[Unit]) -> Picker:
        busy = usual.vehicles_in_use(self.desk, self.team)
        short = composition.compare(self.rules, self.raw.get("composition", ""), self.units).short
        wanted = [name for types in short for name in types]

        def rank(unit: Unit) -> tuple[bool, int, bool]:
            """Put free vehicles first, then the types that the team is short of, and then a leader's vehicle."""
            unit_type = self.rules.type_of(unit.type)
            priority = wanted.index(unit_type) if unit_type in wanted else len(wanted)
            return unit.key in busy, priority, self.rules.group_of(unit.type) != "leader"

        def cells(unit: Unit) -> list[styles.Words]:
            if unit.key in busy:
                return [styles.quiet(text) for text in (unit.callsign, unit.type, busy[unit.key])]
            callsign, type_cell, people = _cells(unit)
            if self.rules.type_of(unit.type) in wanted:
                type_cell = styles.good(unit.type)
            return [callsign, type_cell, people]

        def choose(unit: Unit) -> Row:
            if unit.off_road:
                raise InputError(f"{unit.callsign} is off the road: {unit.off_road}")
            if unit.key in busy:
                raise InputError(f"{unit.callsign} is already {busy[unit.key]}")
            return as_row(unit)

        lines = [Line(unit, partial(cells, unit)) for unit in sorted(spare, key=rank)]
        caption = "Add vehicles"
        if wanted:
            caption += ": the types that are short come first"
        return MultiPicker(caption, _COLUMNS, lines, choose)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "new_unit":
            return isinstance(self.focused, RowList)
        return super().check_action(action, parameters)

    def action_new_unit(self) -> None:
        self.query_one(RowList).take(unit_form(self.desk, None), len(self.units))


class ComposeForm(UnitsForm):
    BINDINGS = [
        Binding(
            "f",
            "fill",
            "fill",
            tooltip="Add free vehicles: the leader's, the last team's, and then the nearest",
        )
    ]

    def __init__(self, desk: Desk, team: Team) -> None:
        rules = team_rules(desk)
        choices = {"": "none"} | {name: name for name in rules.compositions}
        hint = f"One of the recommended compositions (clause {rules.clauses.compositions}), or none."
        explain = {name: f"{composition.compare(rules, name, []).lacks}." for name in rules.compositions}
        question = Question("composition", "Composition", hint, choices=choices, explain=explain)
        self._last_team = None if team.units or team.composition else usual.last_team_like(desk, team)
        name = self._last_team.composition if self._last_team else team.composition
        super().__init__(desk, team, f"Vehicles of {team.name}", [question], {"composition": name})
        if self._last_team:
            self.starting_on("units")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "fill":
            return isinstance(self.focused, RowList)
        return super().check_action(action, parameters)

    def _base(self) -> str:
        """A town in the team's region, where DutyDesk knows of one."""
        doctrine = load_doctrine(self.desk.library)
        return doctrine.centres(self.team.region)[0] if self.team.region in doctrine.regions else ""

    def action_fill(self) -> None:
        units = usual.filled_units(self.desk, self.team, self.raw["composition"], self.units, self._base())
        added = len(units) - len(self.units)
        if not added:
            raise InputError("No free vehicle in the register is wanted", "Choose a composition, or press a.")
        self.query_one(RowList).put(list(map(as_row, units)), 0)
        around = f" from around {units[0].home}" if units[0].home else ""
        self.say(f"Added {count(added, 'vehicle')}{around}. Check that each crew is the one going.")

    def preview(self, answers: Answers) -> styles.Words:
        units = self.units
        name = answers["composition"]
        comparison = composition.compare(self.rules, name, units)
        lines = []
        if not units and not self._last_team:
            lines.append(styles.plain(f"Type a composition's name: {listed(self.rules.compositions, 'or')}."))
            lines.append(
                styles.plain("If none is like your team, leave it at none, and add the vehicles below.")
            )
        elif self._last_team and not units:
            lines.append(
                styles.plain(f"In the list, f adds those of {self._last_team.name} that are free and fit.")
            )
        elif comparison.short:
            lines.append(styles.warn(f"Short: {comparison.lacks}."))
        if comparison.extra:
            extra = listed(f"{unit.callsign} ({unit.type})" for unit in comparison.extra)
            lines.append(styles.plain(f"Extra: {extra}."))
        if comparison.short and comparison.extra:
            lines.append(styles.plain("If no composition suits these vehicles, go up and choose none."))
        if advice := composition.retyping_advice(self.rules, comparison):
            lines.append(styles.plain(advice))
        if name and not comparison.short:
            lines.append(styles.good(f"It has the whole {name} composition."))
        lines += [styles.warn(f"{text}.") for text in composition.advice(self.rules, self.team.kind, units)]
        if self.team.active and (doubts := list(crew_doubts(self.desk, self.team.replace(units=units)))):
            lines.append(styles.bad(f"{listed(doubts, most=1)}."))
        try:
            check_free(self.team.replace(units=units), active_teams(self.desk))
        except InputError as error:
            lines.insert(0, styles.bad(error.advice))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> str:
        return composition.set_units(self.desk, self.team, answers["composition"], self.units)
