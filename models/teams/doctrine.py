"""The strike team procedure, as loaded from its file."""

import re
from functools import cached_property
from typing import Literal, Self

from pydantic import model_validator

from models.desk import Desk
from models.doctrine.procedure import Data, Procedure
from models.intake.text import squash
from models.logbook.checklists import Step

FILE = "doctrine/strike-teams.yaml"
_CENTRES = re.compile("(the |ComCen/)?MOC/ROC")
_OWN_CENTRE = "the communications centre"
_OWN_RELIEF = {
    "volunteer": "the IMT, consulting your agency's regional duty officer",
    "career": "the IMT, consulting your agency's regional duty officer",
    "recording": "Enter the changeover in your agency's own system too.",
}
_BRIEFING_KEYS = (
    "depart destination eta route stops driver_changes welfare fuel order channel road_conditions"
)


class Clauses(Data):
    local: str
    kinds: str
    request: str
    additional: str
    compositions: str
    assembly: str
    naming: str
    call_sign: str
    communications: str
    travelling: str
    briefing: str
    relief: str


class Naming(Data):
    reading: str
    kinds: dict[Literal["strike-team", "task-force"], str]
    name: str
    call_sign: str
    digits: int
    restart_month: int

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if len(self.kinds) < 2 or "{number}" not in self.name or "{number}" not in self.call_sign:
            raise ValueError("Naming needs both kinds, and {number} in the name and the call sign")
        return self


class VehicleType(Data):
    group: Literal["leader", "appliances", "crews", "machinery"]
    spellings: tuple[str, ...] = ()


class Slot(Data):
    count: int
    of: tuple[str, ...]


class Mishap(Data):
    title: str
    briefly: str
    steps: dict[str, Step]
    vehicle_stays: bool = False
    new_leader: bool = False


class ReliefRules(Data):
    volunteer: str
    career: str
    steps: dict[str, Step]
    recording: str


class TeamRules(Data):
    procedure: Procedure
    clauses: Clauses
    naming: Naming
    phases: dict[str, str]
    types: dict[str, VehicleType]
    compositions: dict[str, tuple[Slot, ...]]
    before_departure: dict[str, Step]
    briefing: dict[str, str]
    driving: str
    radio: str
    mishaps: dict[str, Mishap]
    relief: ReliefRules

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        named: set[str] = set()
        for slots in self.compositions.values():
            for slot in slots:
                named.update(slot.of)
        if unknown := named - set(self.types):
            raise ValueError(f"A composition names '{min(unknown)}', which is not one of the types")
        if odd := set(_BRIEFING_KEYS.split()) ^ set(self.briefing):
            raise ValueError(f"The briefing has eleven fixed keys; check '{min(odd)}'")
        if missing := {"asked", "left"} - set(self.relief.steps):
            raise ValueError(f"Relief needs the step '{min(missing)}'")
        return self

    @cached_property
    def _types_by_spelling(self) -> dict[str, str]:
        by_spelling = {}
        for key, vehicle_type in self.types.items():
            for name in (key, *vehicle_type.spellings):
                by_spelling[squash(name)] = key
        return by_spelling

    @cached_property
    def as_borrowed(self) -> Self:
        """These rules for a site in another state, which lacks the centres, officers and systems that they name."""
        mishaps = {
            key: Mishap.model_validate_json(_CENTRES.sub(_OWN_CENTRE, mishap.model_dump_json()))
            for key, mishap in self.mishaps.items()
        }
        return self.model_copy(
            update={"mishaps": mishaps, "relief": self.relief.model_copy(update=_OWN_RELIEF)}
        )

    @property
    def about_centres(self) -> str:
        """A footnote on the centres that the steps on the road name."""
        if any(_CENTRES.search(mishap.briefly) for mishap in self.mishaps.values()):
            return "ComCen: communications centre. MOC, ROC: Metropolitan, Regional Operations Centre."
        return "The procedure names Western Australia's centres. Calling yours instead is DutyDesk's interpretation."

    def type_of(self, text: str) -> str | None:
        return self._types_by_spelling.get(squash(text))

    def group_of(self, text: str) -> str | None:
        if key := self.type_of(text):
            return self.types[key].group
        return None


def team_rules(desk: Desk) -> TeamRules:
    rules = desk.library.load(FILE, TeamRules)
    return rules if desk.site.state == rules.procedure.state else rules.as_borrowed


def edition(desk: Desk) -> str:
    return desk.describe_edition(team_rules(desk).procedure, FILE)
