"""The list of people: search, add, edit and import."""

from collections.abc import Iterator
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input, Static

from models.errors import InputError
from models.readiness.doctrine import load_doctrine
from models.roster.people import Person
from models.roster.people_sheet import PeopleSheet, read_people
from models.roster.qualifications import Vocabulary
from models.roster.register import (
    Directory,
    PeopleMerge,
    everyone,
    import_people,
    plan_people,
    remove_people,
    sample_sheet,
    save_person,
)
from models.words import count
from tui import look
from tui.screens.base import Page
from tui.screens.dialogs import Reader
from tui.screens.files import FilePicker
from tui.screens.form import Answers, Form
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line
from tui.widgets.prose import Item, Paragraph

_COLUMNS = [Column("Name", 19, 1), Column("Id", 7), Column("Home", 14, 1), Column("Qualifications", 34, 4)]
_MOST_PREVIEWED = 300


class PersonForm(Form):
    def __init__(self, page: "PeoplePage", person: Person | None) -> None:
        desk, self._person = page.desk, person
        self._vocabulary = page.vocabulary
        self._roles = ", ".join(role.title for role in load_doctrine(desk.library).seats.roles.values())
        hint = "With semicolons between, as: IC3; Planning Officer; Mapping until 30/6/2027"
        questions = [
            Question("name", "Name", required=True),
            Question("qualifications", "Qualifications", hint, self._vocabulary.read_all),
            Question(
                "home", "Home town", "Used to estimate travel.", suggest=desk.towns.names(desk.site.state)
            ),
            Question("phone", "Phone"),
            Question("agency", "Agency"),
            Question("member_id", "Id", "Their member number. An import finds them again by it."),
        ]
        initial = (
            dict(person) | {"qualifications": self._vocabulary.write(person.qualifications)} if person else {}
        )
        super().__init__(
            f"Edit {person.name}" if person else "Add a person",
            questions,
            initial,
            draft=person.id if person else "",
        )

    def preview(self, answers: Answers) -> look.Words:
        held, home = answers["qualifications"], answers["home"]
        found = [
            look.plain(f"Qualified as: {self._vocabulary.write(held)}")
            if held
            else look.quiet(f"Roles: {self._roles}")
        ]
        if home and not self.desk.travel().town(home):
            found.append(look.warn("That is not a known town, so their travel will be marked to confirm."))
        return look.lines(found)

    def submit(self, answers: Answers) -> str:
        answers["qualifications"] = answers["qualifications"] or ()
        person = save_person(self.desk, self._person.but(**answers) if self._person else Person(**answers))
        self.app.subject = person.id
        return f"Saved {person.name}"


class PeoplePage(Page):
    TAB = "people"
    HELP = (
        "Everyone who can be seated. Search finds the start of any word: a name, id, agency, town, phone number "
        "or role.\n\n"
        "A sheet needs the columns name and qualifications, and may have id, agency, home and phone. It can be "
        "CSV, TSV, XLSX or ODS. Importing it again updates people without duplicating them."
    )
    AUTO_FOCUS = "Grid"
    BINDINGS = [
        Binding("slash", "search", "search", key_display="/"),
        Binding("a", "add", "add", tooltip="Add a person"),
        Binding("enter", "edit", "edit", tooltip="Edit this person", priority=True),
        Binding("i", "import_people", "import", tooltip="Import a sheet of people"),
        Binding("x,delete", "remove", "remove", tooltip="Remove this person"),
        Binding("s", "sample", "samples", tooltip="Load, or remove, the fictional sample people"),
        Binding("down", "app.focus_next", "Go to the list", show=False),
        Binding("escape", "back", "Clear the search, or go back to the board", show=False),
    ]

    def body(self) -> ComposeResult:
        self._people: dict[str, Person] = {}
        self._directory: Directory | None = None
        self._search = Input(placeholder="Press / to search", compact=True, classes="search")
        self._search.cursor_blink = False
        self._grid, self._detail = Grid(), Static(classes="detail", markup=False)
        yield from (self._search, self._grid, self._detail)

    @property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(load_doctrine(self.desk.library).seats, self.desk.clock)

    def load(self) -> None:
        self._people, self._directory = {person.id: person for person in everyone(self.desk)}, None
        self._show()

    def _show(self) -> None:
        found, vocabulary = list(self._people.values()), self.vocabulary
        if self._search.value.strip():
            self._directory = self._directory or Directory(found, vocabulary)
            found = self._directory.search(self._search.value)

        def cells(person: Person) -> list[look.Words]:
            return [
                person.name,
                look.quiet(person.member_id),
                person.home,
                vocabulary.write(person.qualifications),
            ]

        lines = [Line(person.id, partial(cells, person)) for person in found]
        on, self.app.subject = self.app.subject or None, ""
        self._grid.show(
            _COLUMNS, lines, on=on, empty="Nobody matches." if self._people else "There is nobody yet."
        )
        self.on_grid_moved()

    def on_input_changed(self) -> None:
        self._show()
        self.advise()

    def on_grid_moved(self) -> None:
        lines: list[look.Words] = []
        if person := self._people.get(self._grid.key):
            about = (person.agency, person.phone, look.warn("fictional" * person.sample))
            lines = [
                look.joined(look.strong(person.name), *about, between=", "),
                self.vocabulary.write(person.qualifications),
            ]
        self._detail.update(look.lines(lines))

    def next_step(self) -> look.Words:
        if not self._people:
            return "Press i to import a sheet, a to add someone, or s to try the sample people."
        total = count(len(self._people), "person", "people")
        return (
            f"{len(self._grid.lines)} of {total}. Esc clears the search."
            if self._search.value
            else f"{total}."
        )

    def _chosen(self) -> Person:
        if not (person := self._people.get(self._grid.key)):
            raise InputError("Nobody is chosen", "Press a to add someone.")
        return person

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
        if samples := [person for person in self._people.values() if person.sample]:
            text = f"This removes {count(len(samples), 'fictional record')}, and empties their seats."
            self.open(
                Reader(
                    "Remove the sample people",
                    [text],
                    lambda: remove_people(self.desk, samples),
                    "Enter removes them.",
                )
            )
        else:
            sheet = sample_sheet(self.desk)
            self._preview((sheet, plan_people(self.desk, sheet)))

    def action_import_people(self) -> None:
        picker = FilePicker(
            "Import people: a CSV, TSV, XLSX or ODS sheet",
            lambda path: (sheet := read_people(self.desk, path), plan_people(self.desk, sheet)),
        )
        self.app.push_screen(picker, self._preview)

    def _preview(self, planned: tuple[PeopleSheet, PeopleMerge] | None) -> None:
        if planned:
            sheet, merge = planned
            self.open(
                Reader(
                    f"Import {sheet.name}",
                    self._changes(sheet, merge),
                    lambda: f"Imported {sheet.name}: {import_people(self.desk, sheet).summary}",
                    "Nothing is stored yet. Enter imports them.",
                )
            )

    def _changes(self, sheet: PeopleSheet, merge: PeopleMerge) -> Iterator[Paragraph]:
        write = self.vocabulary.write
        yield look.strong(f"{merge.summary}.")
        yield from (Item("! ", look.warn(note)) for note in sheet.notes[:_MOST_PREVIEWED])
        yield ""
        for person, old in merge.changed[:_MOST_PREVIEWED]:
            pairs = [
                (getattr(old, key), getattr(person, key))
                for key in ("name", "member_id", "agency", "home", "phone")
            ]
            pairs.append((write(old.qualifications), write(person.qualifications)))
            changes = ", ".join(
                f"{was or 'nothing'} → {now or 'nothing'}" for was, now in pairs if was != now
            )
            yield Item(look.warn("change "), f"{old.name}: {changes}")
        for person in merge.new[:_MOST_PREVIEWED]:
            yield Item(
                look.good("add    "), f"{person.name}: {write(person.qualifications) or 'no qualifications'}"
            )
        if max(len(sheet.notes), len(merge.changed), len(merge.new)) > _MOST_PREVIEWED:
            yield look.quiet(f"Only the first {_MOST_PREVIEWED} of each kind are listed.")
