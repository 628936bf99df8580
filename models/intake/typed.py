"""Models that people fill in as text, in a form or a YAML file."""

import re
from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

from models.intake.text import Name, clean, fold
from models.intake.values import is_blank, read_number, read_yes_no


class Typed(BaseModel):
    """A blank value is one not given. An unknown key is a mistake, never passed over."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        aliases = (getattr(field.validation_alias, "choices", ()) for field in cls.model_fields.values())
        known = {*cls.model_fields, *(name for names in aliases for name in names)}
        tidied: dict[str, Any] = {}
        for key, value in given.items():
            if (name := fold(key).replace(" ", "_")) in tidied:
                raise ValueError(f"'{name}' is given twice. Keep one of them")
            # An unknown key is kept even with no value: in {via: A, B} it is the lost half of a list.
            if name not in known or not (value is None or (isinstance(value, str) and is_blank(value))):
                tidied[name] = value
        return tidied


def number(**limits: Any) -> BeforeValidator:
    def read(value: object) -> object:
        if isinstance(value, list | dict):
            raise ValueError("This should be one number")
        return read_number(value, **limits) if isinstance(value, str) else value

    return BeforeValidator(read)


def split_names(text: str) -> list[str]:
    """Commas part names unless something stronger does, so 'Reid, A; Tran, B' is two people."""
    parts = re.split(r"[;\n]" if re.search(r"[;\n]", text) else r",(?![^(]*\))| & | and | / ", text)
    return [name for part in parts if (name := clean(part))]


def write_names(names: Iterable[str]) -> str:
    """The text that `split_names` turns back into these."""
    given = list(names)
    text = "; ".join(given)
    return text if split_names(text) == given else f"{text};"


YesNo = Annotated[
    bool, BeforeValidator(lambda value: read_yes_no(value) if isinstance(value, str) else value)
]
Names = Annotated[
    tuple[Name, ...], BeforeValidator(lambda value: split_names(value) if isinstance(value, str) else value)
]
