"""Importing people: asking who is who, and showing who would change and how."""

from collections.abc import Iterator
from functools import partial

from textual.binding import Binding

from models.common.words import count, listed, quoted
from models.desk import Desk
from models.people.importing import Choices, describe_change, import_people, plan_people
from models.people.matching import describe
from models.people.people_sheet import PeopleSheet, people_columns, read_people
from models.people.qualifications import vocabulary_of
from models.roster.absences import lost_to_changes
from tui import styles
from tui.framework.base import Live
from tui.framework.form import Answers, Form
from tui.framework.importing import MOST_LISTED, Importer, Preview, noted
from tui.widgets.fields import Question
from tui.widgets.prose import Item, Paragraph

_MOST_ASKED_AT_ONCE = 40
_WHO = {"": "-", "another": "another person", "same": "the same person"}


class PeoplePreview(Preview):
    BINDINGS = [
        Binding(
            "r",
            "switch('retire_missing')",
            "retire",
            tooltip="Retire those who are not in this list, or keep them",
        ),
        Binding(
            "u",
            "switch('use_older')",
            "use older",
            tooltip="Take an older sheet's details, or keep those stored",
        ),
    ]

    def __init__(self, desk: Desk, sheet: PeopleSheet, choices: Choices | None = None) -> None:
        self._desk = desk
        self._sheet = sheet
        self._choices = choices or Choices()
        self._merge = plan_people(desk, sheet, self._choices)
        super().__init__(sheet.name, self._paragraphs(), self._import)

    def _import(self) -> str:
        merge = import_people(self._desk, self._sheet, self._choices)
        summary = f"Imported {self._sheet.name}: {merge.summary}"
        if merge.changed:
            summary += f". Changed: {listed((old.name for _, old in merge.changed), most=3)}. H on a person shows how"
        return summary

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "switch":
            return bool(self._merge.missing if parameters == ("retire_missing",) else self._merge.newer_here)
        return super().check_action(action, parameters)

    def action_switch(self, choice: str) -> None:
        setattr(self._choices, choice, not getattr(self._choices, choice))
        self._merge = plan_people(self._desk, self._sheet, self._choices)
        self.prose.show(self._paragraphs())

    def _paragraphs(self) -> Iterator[Paragraph]:
        merge = self._merge
        vocabulary = vocabulary_of(self._desk)
        yield from (styles.bad(warning) for warning in merge.warnings[:MOST_LISTED])
        yield styles.strong(f"{merge.summary}.")
        if loss := lost_to_changes(self._desk, (*merge.retired, *(new for new, _ in merge.changed))):
            yield styles.bad(f"{loss}. After the import, f on the roster replaces them.")
        if merge.missing and not merge.retired:
            people = count(len(merge.missing), "person", "people")
            names = listed((person.name for person in merge.missing), most=3)
            yield styles.warn(f"If this is the full list, r retires the {people} missing from it: {names}.")
        unused = [quoted(home) for home in merge.unused_homes]
        yield from (
            *noted([note for note in self._sheet.notes if not any(home in note for home in unused)]),
            "",
        )
        for person in merge.retired[:MOST_LISTED]:
            yield Item(styles.bad("retire "), f"{describe(person)}: kept on record, and never rostered")
        for person, old in merge.changed[:MOST_LISTED]:
            yield Item(styles.warn("change "), describe_change(vocabulary, person, old))
        for person in merge.new[:MOST_LISTED]:
            held = vocabulary.write(person.qualifications) or "no qualifications"
            yield Item(styles.good("add    "), f"{person.name}: {held}")
        if max(len(merge.retired), len(merge.changed), len(merge.new)) > MOST_LISTED:
            yield styles.quiet(f"Only the first {MOST_LISTED} of each kind are listed.")


def _identity_form(desk: Desk, choices: Choices, sheet: PeopleSheet) -> Form | None:
    """Ask about each row that may be a stored person, and may be someone else."""
    doubts = plan_people(desk, sheet, choices).doubts[:_MOST_ASKED_AT_ONCE]
    if not doubts:
        return None
    questions = []
    for index, doubt in enumerate(doubts):
        hint = f"In the sheet: {describe(doubt.row)}.\nStored: {describe(doubt.stored)}."
        questions.append(Question(str(index), doubt.row.name, hint, required=True, choices=_WHO))

    def save(answers: Answers) -> bool:
        choices.same_person |= {
            doubts[int(index)].row.id: answer == "same" for index, answer in answers.items()
        }
        return True

    note = "The same person takes the sheet's details. Another person is added, and the stored one is left alone."
    draft = f"identity {[describe(doubt.row) for doubt in doubts]}"
    return Form("Are these the people who are already stored?", questions, {}, save, note=note, draft=draft)


def start_import(screen: Live) -> None:
    desk = screen.desk
    choices = Choices()
    Importer(
        screen,
        "Import people: a CSV, TSV, XLSX or ODS sheet",
        people_columns(desk),
        partial(read_people, desk),
        partial(PeoplePreview, desk, choices=choices),
        vocabulary_of(desk).every(),
        partial(_identity_form, desk, choices),
    ).start()
