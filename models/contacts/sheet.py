"""Reading the contacts from a sheet, and storing them without duplicates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from models.common.words import quoted
from models.contacts.directory import ROLES, Contact, Role, all_contacts
from models.desk import Desk
from models.errors import InputError
from models.imports.spellings import remembered
from models.intake.files import open_file
from models.intake.phones import with_leading_zero
from models.intake.review import RepeatedRowError, Review
from models.intake.table import Columns
from models.intake.text import squash

COLUMNS = Columns(
    "a list of contacts",
    {
        "role": ("position", "title", "kind", "type", "function"),
        "name": ("full name", "contact name", "who", "person"),
        "region": ("area", "em region"),
        "agency": ("organisation", "organization", "org", "service"),
        "mobile": ("mobile no", "mobile number", "mobile phone", "mob", "cell"),
        "phone": ("phone number", "phone no", "ph", "telephone", "number", "contact number", "landline"),
        "email": ("email address", "e mail"),
    },
    needed=(("role",), ("name",)),
)
_OTHER_SPELLINGS: dict[Role, tuple[str, ...]] = {
    "regional-controller": ("RC", "Zone Controller"),
    "state-controller": ("SRC", "State Controller"),
    "agency-commander": ("RAC", "SAC", "Regional Agency Commander", "State Agency Commander", "Commander"),
    "icc": ("Incident Control Centre", "Incident Control Center"),
    "communications": ("Comms", "Comms centre", "Communication centre", "Dispatch", "Firecom", "ComCen"),
    "other": (),
}
_ROLE_BY_SPELLING = {
    squash(spelling): role
    for role, others in _OTHER_SPELLINGS.items()
    for spelling in (role, ROLES[role], *others)
}
_EVERY_REGION = ("all", "allregions", "state", "statewide")


@dataclass(frozen=True)
class ContactSheet:
    name: str
    contacts: list[Contact]
    notes: list[str]
    headings: dict[str, str]


def read_region(desk: Desk, text: str) -> str:
    """A contact's region, spelt as the site's profile has it. One that the profile lacks is kept as it was written."""
    if squash(text) in ("", *_EVERY_REGION):
        return ""
    spellings = (squash(text), squash(text).removesuffix("region"))
    return next((region for region in desk.profile.regions if squash(region) in spellings), text)


def _read_contact(desk: Desk, cells: Mapping[str, str]) -> Contact:
    if "name" not in cells:
        raise InputError("This row has no name", "Give every contact one.")
    phone = (cells.get("mobile") or cells.get("phone", "")).removeprefix("'")
    contact = Contact(
        role=_ROLE_BY_SPELLING.get(squash(cells.get("role", "")), "other"),
        name=cells["name"],
        region=read_region(desk, cells.get("region", "")),
        agency=cells.get("agency", ""),
        phone=desk.phone(with_leading_zero(phone, desk.clock.zone)),
        email=cells.get("email", ""),
    )
    return contact.replace(id=contact.own_id)


def read_contacts(desk: Desk, path: Path) -> ContactSheet:
    file = open_file(path)
    seen: dict[str, tuple[str, Contact]] = {}
    notes = []
    review = Review(file, replace(COLUMNS, mapped=remembered(desk, COLUMNS.what)))
    for row in review.rows():
        with review.checking(row):
            contact = _read_contact(desk, row.cells)
            first_place, first = seen.setdefault(contact.id, (row.place, contact))
            if first != contact:
                raise RepeatedRowError(
                    f"{contact.name} is also on {first_place}", "List each contact once.", first_place
                )
        if not review.is_sound(row):
            continue
        if contact.region and contact.region not in desk.profile.regions:
            notes.append(
                f"{row.place}: {quoted(contact.region)} is not one of {desk.profile.name}'s regions."
            )
        role = row.cells.get("role", "")
        if squash(role) not in _ROLE_BY_SPELLING:
            notes.append(
                f"{row.place}: the role {quoted(role)} is not known, so {contact.name} is under Other."
            )
    return ContactSheet(
        file.name, [contact for _, contact in seen.values()], [*file.notes, *notes], file.unusual
    )


def plan_contacts(desk: Desk, sheet: ContactSheet) -> tuple[list[Contact], str]:
    """The contacts that an import would store, and a summary. A blank cell keeps the stored value."""
    stored = {contact.own_id: contact for contact in all_contacts(desk)}
    taken_ids = {contact.id for contact in stored.values()}
    changes = []
    for contact in sheet.contacts:
        old = stored.get(contact.id)
        if old:
            given = {key: value for key in ("agency", "phone", "email") if (value := getattr(contact, key))}
            if old.replace(**given) != old:
                changes.append(old.replace(**given))
        elif contact.id in taken_ids:  # a contact who once had this name has been renamed
            changes.append(Contact(**contact.model_dump(exclude={"id"})))
        else:
            changes.append(contact)
    added = sum(not contact.revision for contact in changes)
    return (
        changes,
        f"{added} added, {len(changes) - added} changed, {len(sheet.contacts) - len(changes)} the same",
    )


def import_contacts(desk: Desk, sheet: ContactSheet) -> str:
    with desk.store.change(f"Imported {sheet.name}"):
        changes, summary = plan_contacts(desk, sheet)
        desk.store.save(*changes)
    return f"Imported {sheet.name}: {summary}"
