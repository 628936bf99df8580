"""The list of people: search, add, edit and import."""

from collections.abc import Callable
from functools import cache, partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input

from models.calls.listing import all_callees
from models.calls.wording import describe_time
from models.common.words import count
from models.desk import Desk
from models.errors import InputError
from models.intake.phones import read_phone
from models.people.person import Person
from models.people.qualifications import Vocabulary, vocabulary_of
from models.people.register import (
    directory,
    everyone,
    ids_in_order,
    list_age,
    remove_people,
    sample_sheet,
    save_person,
)
from models.readiness.doctrine import Doctrine, load_doctrine
from models.site import Site
from tui import styles
from tui.framework.base import Page
from tui.framework.dialogs import Reader
from tui.framework.form import Answers, Form
from tui.screens.calls.status import status_of
from tui.screens.people.availability import AvailabilityPanel
from tui.screens.people.importing import PeoplePreview, start_import
from tui.widgets.actions import NAVIGATION, Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.fields import Question, as_typed, each_of
from tui.widgets.grid import Column, Grid, Lazy

_COLUMNS = [
    Column("Name", 19, 1),
    Column("Id", 7),
    Column("Home", 14, 1),
    Column("Phone", 14, is_optional=True),
    Column("Agency", 10, 1, is_optional=True),
    Column("Qualifications", 34, 4),
]
_SHIFTS_BESIDE = 8


def _has_only_standing_teams(desk: Desk) -> bool:
    """Whether the site follows standing teams and not readiness, and so knows qualifications by their codes."""
    return desk.follows("standing-teams") and not desk.follows("readiness")


def rostering_of(desk: Desk, person: Person, most: int) -> styles.Words:
    """Where a person is rostered from now on, and whether they know. It gives at most `most` days in full."""
    clock = desk.clock
    own = [each for each in all_callees(desk, followed_only=True) if each.person.id == person.id]
    lines = []
    for callee in own:
        for instruction in callee.to_do or callee.outdated:
            where = f"{describe_time(clock, instruction)}, {instruction.title}, {instruction.team}"
            label = "Rostered" if callee.to_do else "Taken off"
            parts = (f"{label}: {where}", instruction.place, status_of(desk, callee))
            lines.append(styles.joined(*parts, between=", "))
    if not lines:
        return styles.quiet("Not on any coming roster.")
    if len(lines) > most:
        lines[most:] = [styles.quiet(f"And {count(len(lines) - most, 'more shift')}.")]
    return styles.lines(lines)


def _readiness_questions(doctrine: Doctrine) -> list[Question]:
    return [
        Question(
            "hazards",
            "Hazard expertise",
            "Any of bushfire, storm, flood, landslide (4.4).",
            each_of(doctrine.read_hazard),
        ),
        Question(
            "knows",
            "Local knowledge",
            "Regions or ICCs, with commas between (4.4).",
            each_of(doctrine.read_area),
        ),
    ]


class PersonForm(Form):
    def __init__(self, page: "PeoplePage", person: Person | None) -> None:
        desk = page.desk
        doctrine = load_doctrine(desk.library)
        self._person = person
        self._vocabulary = page.vocabulary
        by_code = _has_only_standing_teams(desk)
        if by_code:
            self._roles = ", ".join(self._vocabulary.codes.values())
            hint = "With semicolons between, as: ICT3; TFLD until 2027-06-30"
        else:
            self._roles = ", ".join(self._vocabulary.titles)
            hint = "With semicolons between, as: IC3; Planning Officer; Mapping until 30/6/2027"
        towns = desk.towns.names(desk.site.state)
        questions = [
            Question("name", "Name", required=True),
            Question("qualifications", "Qualifications", hint, self._vocabulary.read_all),
            Question("home", "Home town", "Used to estimate travel.", suggest=towns),
            Question("phone", "Phone", read=read_phone),
            Question("agency", "Agency"),
        ]
        if not by_code:
            questions += _readiness_questions(doctrine)
        questions.append(Question("after_hours", "After-hours phone", read=read_phone))
        questions.append(Question("email", "Email", "For their roster message and calendar entry."))
        questions.append(
            Question("member_id", "Id", "Their member number. An import finds them again by it.")
        )
        reason = person.inactive if person and person.inactive else "inactive"
        questions.append(
            Question(
                "inactive",
                "Membership",
                "Someone who is not active is never rostered.",
                choices={"": "active", reason: reason},
            )
        )
        if person:
            initial = {key: as_typed(value) for key, value in person}
            initial["qualifications"] = self._vocabulary.write(person.qualifications)
            super().__init__(f"Edit {person.name}", questions, initial, draft=person.id)
        else:
            super().__init__("Add a person", questions, {})

    def preview(self, answers: Answers) -> styles.Words:
        lines = []
        if held := answers["qualifications"]:
            lines.append(styles.plain(f"Qualified as: {self._vocabulary.write(held)}"))
        else:
            lines.append(styles.quiet(f"Roles: {self._roles}"))
        if self._person:
            lines.append(styles.plain(rostering_of(self.desk, self._person, most=4)))
        home = answers["home"]
        if home and not self.desk.travel().town(home):
            lines.append(styles.warn("That is not a known town, so their travel will be marked to confirm."))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> str:
        for key in ("qualifications", "hazards", "knows"):
            if key in answers and not answers[key]:
                answers[key] = ()
        person = self._person.replace(**answers) if self._person else Person(**answers)
        saved = save_person(self.desk, person)
        self.app.subject = saved.id
        return f"Saved {saved.name}"


class PeoplePage(Page):
    TAB = "people"
    FINDS = {"person": ""}
    HELP = (
        "Everyone who can be rostered. Search finds the start of any word: a name, id, agency, town, phone number "
        "or role.\n\n"
        "A sheet can be CSV, TSV, XLSX or ODS, with each person's qualifications in one cell, in a row each, or "
        "as a matrix of ticks or expiry dates. In the preview, m maps a column or role that is not understood. "
        "Importing it again updates people without duplicating them."
    )
    AUTO_FOCUS = "Grid"
    SUITS_WINDOW = True
    BINDINGS = [
        Opener("slash", "search", "search", key_display="/"),
        Opener("a", "add", "add", tooltip="Add a person"),
        RowAction("enter", "edit", "edit", tooltip="Edit this person", priority=True),
        Opener("i", "import_people", "import", tooltip="Import a sheet of people"),
        RowAction(
            "v", "availability", "availability", tooltip="The week's availability of the people listed"
        ),
        RowAction("x,delete", "remove", "remove", tooltip="Remove this person"),
        RowAction("s", "sample", "samples", tooltip="Load, or remove, the fictional sample people"),
        Binding("down", "app.focus_next", "Go to the list", show=False, group=NAVIGATION),
        Binding("escape", "back", "Clear the search, or go back to the board", show=False, group=NAVIGATION),
    ]

    def body(self) -> ComposeResult:
        self._ids: list[str] = []
        self._person: Callable[[str | None], Person | None] = lambda key: None
        self._search = Input(placeholder="Press / to search", compact=True, classes="search")
        self._search.cursor_blink = False
        self._grid = Grid()
        self._detail = Note(classes="detail")
        yield from (self._search, self._grid, self._detail)

    @property
    def vocabulary(self) -> Vocabulary:
        return self.desk.store.cached_for(Site, "vocabulary", lambda: vocabulary_of(self.desk))

    def load(self) -> None:
        self._ids = ids_in_order(self.desk)
        self._person = cache(lambda key: self.desk.store.get(Person, key or ""))
        self._show()

    def _cells(self, key: str) -> list[styles.Words]:
        person = self._person(key)
        if not person:
            return []
        return [
            person.name,
            styles.quiet(person.member_id),
            person.home,
            self.desk.phone(person.any_phone),
            person.agency,
            styles.warn(f"Not active: {person.inactive}")
            if person.inactive
            else self.vocabulary.write(person.qualifications),
        ]

    def _show(self) -> None:
        ids = self._ids
        if self._search.value.strip():
            ids = [person.id for person in directory(self.desk).search(self._search.value)]
        wanted_id = self.app.subject or None
        self.app.subject = ""
        if wanted_id and wanted_id not in ids:
            # The search would hide the person whom the cursor is to go to.
            self._search.value = ""
            ids = self._ids
        empty = "Nobody matches." if self._ids else "There is nobody yet."
        self._grid.show(_COLUMNS, Lazy(ids, self._cells), on=wanted_id, empty=empty)
        self.on_grid_moved()

    def on_input_changed(self) -> None:
        self._show()
        self.advise()

    def on_grid_moved(self) -> None:
        lines: list[styles.Words] = []
        if person := self._person(self._grid.key):
            about: list[styles.Words] = [
                person.agency,
                self.desk.phone(person.any_phone),
                *person.hazards,
                *person.knows,
            ]
            if person.sample:
                about.append(styles.warn("fictional"))
            lines = [
                styles.joined(styles.strong(person.name), *about, between=", "),
                self.vocabulary.write(person.qualifications),
                rostering_of(self.desk, person, most=1),
            ]
            if self.is_wide:
                lines = self._detail_beside(person)
        self._detail.show(styles.lines(lines))

    def _detail_beside(self, person: Person) -> list[styles.Words]:
        facts = {
            "Id": person.member_id,
            "Agency": person.agency,
            "Home": person.home,
            "Phone": self.desk.phone(person.any_phone),
            "Email": person.email,
            "Expertise": ", ".join(person.hazards),
            "Knows": ", ".join(person.knows),
        }
        return [
            styles.joined(styles.strong(person.name), styles.warn(" fictional") if person.sample else ""),
            *(styles.joined(styles.quiet(f"{label:<10}"), value) for label, value in facts.items() if value),
            "",
            styles.heading("Qualifications"),
            *(self.vocabulary.write([each]) for each in person.qualifications),
            "",
            rostering_of(self.desk, person, most=_SHIFTS_BESIDE),
        ]

    def next_step(self) -> styles.Words:
        if not self._ids:
            return "Press i to import a sheet, a to add someone, or s to try the sample people."
        total = count(len(self._ids), "person", "people")
        if self._search.value:
            return f"{len(self._grid.lines)} of {total}. Esc clears the search."
        age, stale = list_age(self.desk)
        style = styles.warn if stale else styles.quiet
        return styles.joined(f"{total}.", style(age), between=" ")

    def _chosen(self) -> Person:
        person = self._person(self._grid.key)
        if not person:
            raise InputError("Nobody is chosen", "Press a to add someone.")
        return person

    def records(self) -> list[str]:
        return [self._chosen().id]

    def action_search(self) -> None:
        self._search.focus()

    async def action_back(self) -> None:
        if self._search.value or self._search.has_focus:
            self._search.value = ""
            self._grid.focus()
        else:
            await self.app.action_go("board")

    def action_add(self) -> None:
        self.open(PersonForm(self, None))

    def action_edit(self) -> None:
        if self._search.has_focus:
            self._grid.focus()
        else:
            self.open(PersonForm(self, self._chosen()))

    def action_remove(self) -> None:
        self.done(f"{remove_people(self.desk, [self._chosen()])}. Ctrl+Z brings them back")

    def action_sample(self) -> None:
        if samples := self.desk.store.find(Person, sample=True):
            text = f"This removes {count(len(samples), 'fictional record')}, and empties their roles."
            remove = partial(remove_people, self.desk, samples)
            self.open(Reader("Remove the sample people", [text], remove, "Enter removes them."))
        elif _has_only_standing_teams(self.desk):
            from models.standing.pool import season_in_hand
            from models.standing.sample import load_sample_pool

            self.done(load_sample_pool(self.desk, season_in_hand(self.desk)))
        else:
            self.open(PeoplePreview(self.desk, sample_sheet(self.desk)))

    def action_availability(self) -> None:
        search = self._search.value
        shown = directory(self.desk).search(search) if search else everyone(self.desk)
        self.open(AvailabilityPanel(shown, self._chosen()))

    def action_import_people(self) -> None:
        start_import(self)
