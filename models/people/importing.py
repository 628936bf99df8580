"""Bringing a sheet of people into the stored list: who is new, who has changed and how, and who has gone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.intake.phones import phone_key
from models.intake.text import fold
from models.intake.values import nearest
from models.people.matching import Doubt, describe, match_people
from models.people.membership import GONE_FROM_LIST
from models.people.people_sheet import PeopleSheet
from models.people.person import Person, id_key
from models.people.qualifications import Vocabulary
from models.people.register import DETAILS, Listing, listing_id, with_own_ids
from models.store.past import last_changes, values_written

_MISSPELLING_LIKENESS = 80


@dataclass
class Choices:
    """What the officer has decided about one import."""

    same_person: dict[str, bool] = field(default_factory=dict)
    """For each doubtful row, by its id, whether it is the stored person. With no answer it is a new person."""
    retire_missing: bool = False
    use_older: bool = False
    """Take an older sheet's details anyway. Its qualifications and membership status are still not taken."""


@dataclass
class PeopleMerge:
    new: list[Person] = field(default_factory=list)
    changed: list[tuple[Person, Person]] = field(default_factory=list)
    """Each changed person as a pair: as they will be, and as they are stored."""
    same: int = 0
    absent: int = 0
    """How many stored people are not in the sheet, and are left as they are."""
    doubts: list[Doubt] = field(default_factory=list)
    newer_here: list[Person] = field(default_factory=list)
    """The stored people who differ from the sheet, and whose details are newer than it."""
    missing: list[Person] = field(default_factory=list)
    """The active people of the sheet's agencies who are not in it, though it is newer than their details."""
    retired: list[Person] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unused_homes: set[str] = field(default_factory=set)
    """The sheet's misspelt towns that nobody will be stored with."""

    @property
    def summary(self) -> str:
        text = f"{len(self.new)} added, {len(self.changed)} changed, {self.same} the same"
        if self.retired:
            text += f", {len(self.retired)} retired"
        if self.absent:
            text += f", {self.absent} not in this file and kept"
        return text


def _written(value: object) -> str:
    return ", ".join(value) if isinstance(value, tuple) else str(value)


def _differences(vocabulary: Vocabulary, person: Person, old: Person) -> Iterator[str]:
    for name in DETAILS:
        was, now = _written(getattr(old, name)), _written(getattr(person, name))
        if was != now:
            label = name.replace("member_", "").replace("_", " ")
            yield f"{label} {was} → {now}" if was else f"{label} {now}"
    if gained := [held for held in person.qualifications if held not in old.qualifications]:
        yield f"gains {vocabulary.write(gained)}"
    if lost := [held for held in old.qualifications if held not in person.qualifications]:
        yield f"loses {vocabulary.write(lost)}"
    if person.inactive != old.inactive:
        yield f"can no longer be rostered ({person.inactive})" if person.inactive else "active again"


def describe_change(vocabulary: Vocabulary, person: Person, old: Person) -> str:
    return f"{old.name}: {'; '.join(_differences(vocabulary, person, old))}"


def _dates_of(desk: Desk, people: Sequence[Person]) -> dict[str, datetime]:
    """How new each person's details are, by id: the date of the sheet that last changed them, or of the last edit."""
    changes = last_changes(desk.store, [person.id for person in people])
    sheets = values_written(desk.store, Listing, {change_id for change_id, _ in changes.values()})
    return {
        key: sheets[change_id].saved if change_id in sheets else at
        for key, (change_id, at) in changes.items()
    }


def _is_same_value(name: str, one: object, other: object) -> bool:
    """Whether two spellings of an id or a phone number differ only in how they are written."""
    if name == "member_id":
        return id_key(str(one)) == id_key(str(other)) and len(str(one)) < len(str(other))
    if name in ("phone", "after_hours") and one != other:
        return phone_key(str(one)) == phone_key(str(other)) != "" and "/" not in f"{one}{other}"
    return one == other


def _new_details(row: Person, old: Person) -> dict[str, object]:
    given = {name: getattr(row, name) for name in DETAILS if getattr(row, name)}
    return {
        name: value for name, value in given.items() if not _is_same_value(name, value, getattr(old, name))
    }


def _is_misspelling(desk: Desk, home: str, stored: str) -> bool:
    """Whether a sheet's home is no known town, but is much like the known one that is stored."""
    town = desk.travel().town
    return not town(home) and bool(town(stored)) and bool(nearest(home, [stored], _MISSPELLING_LIKENESS))


def _updated(desk: Desk, sheet: PeopleSheet, row: Person, old: Person) -> Person:
    changes = _new_details(row, old)
    if "home" in changes and _is_misspelling(desk, row.home, old.home):
        del changes["home"]
    if row.qualifications != old.qualifications:
        changes["qualifications"] = row.qualifications
    if row.id in sheet.with_status or old.inactive == GONE_FROM_LIST:
        changes["inactive"] = row.inactive
    return old.replace(**changes) if changes else old


def _updated_from_older(row: Person, old: Person, use_older: bool) -> Person:
    """An older sheet only fills in blanks, unless the officer wants its details. It restores no qualification."""
    details = _new_details(row, old)
    return old.replace(
        **{name: value for name, value in details.items() if use_older or not getattr(old, name)}
    )


def _without_taken_ids(
    rows: Sequence[Person], stored: Sequence[Person], matched: dict[str, Person]
) -> list[Person]:
    """Blank the id of each row whose id is another stored person's, since two people cannot share one."""
    owners = {(id_key(each.member_id), fold(each.agency)): each.id for each in stored if each.member_id}
    result = []
    for row in rows:
        own = matched.get(row.id)
        owner = owners.get((id_key(row.member_id), fold(row.agency or (own.agency if own else ""))))
        has_it_already = own and id_key(own.member_id) == id_key(row.member_id)
        result.append(row.replace(member_id="") if owner and not has_it_already else row)
    return result


def _missing(desk: Desk, sheet: PeopleSheet, absent: Sequence[Person], dated: datetime) -> list[Person]:
    agencies = {fold(row.agency) for row in sheet.people}
    theirs = [person for person in absent if not person.inactive and fold(person.agency) in agencies]
    dates = _dates_of(desk, theirs)
    return [person for person in theirs if dates.get(person.id, dated) <= dated]


def _warnings(desk: Desk, merge: PeopleMerge, dated: datetime, choices: Choices) -> Iterator[str]:
    if merge.newer_here:
        names = listed((person.name for person in merge.newer_here), most=3)
        effect = (
            "Its details are taken, but not its qualifications"
            if choices.use_older
            else "What is stored is kept"
        )
        day = desk.clock.date(desk.clock.local(dated).date())
        yield f"This sheet, of {day}, is older than what is stored for {names}. {effect}."
    for doubt in merge.doubts:
        yield f"{describe(doubt.row)} {doubt.why}, so is added as a new person."
    if inactive := [person.name for person in merge.new if person.inactive]:
        yield f"Not active, so never rostered: {listed(inactive, most=3)}."


def _homes_kept(desk: Desk, updates: Sequence[tuple[Person, Person, Person]]) -> Iterator[str]:
    """`updates` holds each matched row, with its person as stored and as updated."""
    kept = [
        f"{old.name} ({old.home})"
        for row, old, _ in updates
        if row.home and row.home != old.home and _is_misspelling(desk, row.home, old.home)
    ]
    if kept:
        yield f"The sheet's town looks misspelt, so the stored one is kept for {listed(kept, most=3)}."


def plan_people(desk: Desk, sheet: PeopleSheet, choices: Choices | None = None) -> PeopleMerge:
    choices = choices or Choices()
    dated = min(sheet.saved, desk.clock.now())
    stored = desk.store.find(Person, sample={person.sample for person in sheet.people})
    matched, doubts = match_people(sheet.people, stored, choices.same_person)
    merge = PeopleMerge(doubts=doubts)
    rows = _without_taken_ids(sheet.people, stored, matched)
    merge.new = [row for row in rows if row.id not in matched]
    updates = [
        (row, matched[row.id], _updated(desk, sheet, row, matched[row.id]))
        for row in rows
        if row.id in matched
    ]
    dates = _dates_of(desk, [old for _, old, person in updates if person != old])
    for row, old, person in updates:
        if person != old and dates.get(old.id, dated) > dated and not old.sample:
            merge.newer_here.append(old)
            person = _updated_from_older(row, old, choices.use_older)
        if person == old:
            merge.same += 1
        else:
            merge.changed.append((person, old))

    in_sheet = {person.id for person in matched.values()} | {doubt.stored.id for doubt in doubts}
    merge.missing = _missing(desk, sheet, [person for person in stored if person.id not in in_sheet], dated)
    if choices.retire_missing:
        merge.retired = [person.replace(inactive=GONE_FROM_LIST) for person in merge.missing]
    merge.absent = len(stored) - len(matched) - len(merge.retired)
    in_use = {person.home for person in (*merge.new, *(updated for _, _, updated in updates))}
    merge.unused_homes = {row.home for row in rows if row.home} - in_use
    merge.warnings = [*_warnings(desk, merge, dated, choices), *_homes_kept(desk, updates)]
    return merge


def import_people(desk: Desk, sheet: PeopleSheet, choices: Choices | None = None) -> PeopleMerge:
    with desk.store.change(f"Imported {sheet.name}"):
        merge = plan_people(desk, sheet, choices)
        desk.store.save(
            *with_own_ids(desk, merge.new), *(person for person, _ in merge.changed), *merge.retired
        )
        if not all(person.sample for person in sheet.people):
            now = desk.clock.now()
            listing = Listing(id=listing_id(desk), name=sheet.name, saved=min(sheet.saved, now), imported=now)
            desk.store.save(listing.as_revision_of(desk.store.get(Listing, listing.id)))
    return merge
