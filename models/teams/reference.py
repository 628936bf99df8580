"""The strike team rules in use, written out from the doctrine for an officer to check."""

from collections.abc import Iterator

from models.desk import Desk
from models.teams.doctrine import Slot, edition, team_rules


def _in_words(pattern: str) -> str:
    """A name's pattern as it is read, such as '<kind> <region> <number>'."""
    return pattern.replace("{", "<").replace("}", ">")


def _describe_slots(slots: tuple[Slot, ...]) -> str:
    return ", ".join(f"{slot.count} x {'/'.join(slot.of)}" for slot in slots)


def reference(desk: Desk) -> Iterator[tuple[str, list[str]]]:
    rules = team_rules(desk)
    procedure = rules.procedure
    clauses = rules.clauses
    naming = rules.naming
    yield (
        f"{procedure.cite} {procedure.title}",
        [
            edition(desk),
            f"Published by {procedure.publisher}.",
            f"Name ({clauses.naming}): {_in_words(naming.name)} (DutyDesk's interpretation: {naming.reading})",
            f"Call sign ({clauses.call_sign}): {_in_words(naming.call_sign)}",
        ],
    )
    yield (
        f"Clause {clauses.compositions}: recommended compositions",
        [f"{name}: {_describe_slots(slots)}" for name, slots in rules.compositions.items()],
    )
    yield "Before departure", [f"{step.text} ({step.clause})" for step in rules.before_departure.values()]
    yield (
        f"Clause {clauses.travelling}: on the road",
        [f"{each.title}: {each.briefly}" for each in rules.mishaps.values()],
    )
    yield f"Clause {clauses.briefing}: the convoy briefing", list(rules.briefing.values())
    yield (
        f"Clause {clauses.relief}: relief is coordinated",
        [f"For volunteers, by {rules.relief.volunteer}", f"For career crews, by {rules.relief.career}"],
    )
