"""The words in a draft plan that still name a place from which the incident is no longer run."""

from collections.abc import Iterator

from models.common.words import listed
from models.incidents.content import LABELS, Content
from models.incidents.structure import Structure
from models.intake.text import fold

_MAY_NAME_A_PLACE = ("medical", "escape", "safety", "execution", "administration", "command")


def old_places_named(planned: Structure, draft: Content) -> Iterator[str]:
    """A sentence for each staging area or point that has moved since an earlier plan, and is still named."""
    present = dict(draft.structure.places)
    words = {key: getattr(draft, key) for key in _MAY_NAME_A_PLACE}
    words["facilities"] = " ".join(each.location for each in draft.facilities)
    for label, was in planned.places:
        has_moved = (
            fold(was) and present.get(label) and not any(fold(was) in fold(each) for each in present.values())
        )
        parts = [LABELS[key] for key, text in words.items() if f" {fold(was)} " in f" {fold(text)} "]
        if has_moved and parts:
            yield f"The {label[0].lower()}{label[1:]} is no longer {was}, which is still named under {listed(parts)}"
