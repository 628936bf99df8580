"""Checklists: their steps are doctrine, and each tick records who and when."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import JSON
from sqlmodel import Field

from models.common.clock import Clock, Moment
from models.common.words import listed
from models.desk import Desk
from models.doctrine.procedure import Data
from models.documents.document import Ticks
from models.intake.text import Short
from models.store.record import Record, natural_id

Facts = dict[str, str]
"""Statements by their labels, such as a team's hours by its name."""
_HOURS = re.compile(r"\d\d:\d\d-\d\d:\d\d")
ENDED = "deactivated"
"""The fact of a team that has ended. The removal of its roles is then no further news."""
MEMBER = "in the team"
"""The fact that a check keeps under the name of each vehicle or person that it covered."""


class Step(Data):
    text: str
    clause: str
    tell: str = ""
    """Who must be told, if the step is to tell someone. Ticking such a step records the name of the person told."""
    note: str = ""
    phone: str = ""
    """A phone number that is shown beside the step, and kept out of the journal."""

    def __str__(self) -> str:
        text = f"{self.text}: {self.tell}" if self.tell else self.text
        return ", ".join(part for part in (text, self.phone) if part)


class Tick(Record):
    table_name = "tick"

    subject: str = Field(index=True)
    step: str
    who: str
    at: Moment
    told: Short = ""
    about: str = ""
    said: dict[str, str] = Field(default={}, sa_type=JSON)
    """The facts that the step passed on, by label. It is empty for a step that passes on nothing that can change."""

    merge_as_whole = True
    ignored_in_conflicts = frozenset({"who", "at", "said"})

    def logged_under(self) -> str | None:
        return self.about if self.told or self.about else None


def _change_of_parts(was: str, now: str) -> str:
    """A change to a fact with commas in it. Where only its hours differ, which come last, only they are given."""
    (*lead_before, last_before), (*lead, last) = was.split(", "), now.split(", ")
    if lead and lead == lead_before and _HOURS.fullmatch(last):
        return f"now {last}, was {last_before}"
    return f"now {now}. It was {was}"


def _goes_with_another(label: str, labels: Set[str]) -> bool:
    """Whether one of these facts is part of another of them, as a role is of its team."""
    return label in labels and any(label.endswith((f", {whole}", f" of {whole}")) for whole in labels)


@dataclass(frozen=True)
class Checklist:
    """A checklist's steps, with the ticks that have been made on them for one subject."""

    subject: str
    title: str
    steps: dict[str, Step]
    ticks: dict[str, Tick]
    about: str = ""
    """The incident or team in whose log its ticks appear."""
    says: Mapping[str, Facts] = field(default_factory=dict)
    """The facts that each step would pass on now, by the step's key."""
    outdated: Mapping[str, Tick] = field(default_factory=dict)
    """The ticks of the steps that have to be done again, because what they passed on has changed."""
    is_past: bool = False
    """`says` holds the facts as they were when its subject ended, which may not be those of now."""

    def changes(self, key: str) -> list[str]:
        """What has changed since an outdated step was done, a fact at a time."""
        was = self.outdated[key].said if key in self.outdated else {}
        now = self.says.get(key, {})
        changes = []
        gone = was.keys() - now.keys()
        added = now.keys() - was.keys()
        ended = {label for label, fact in now.items() if fact == ENDED}
        for label in (now | was) if was else ():
            if (label in gone and _goes_with_another(label, gone | ended)) or _goes_with_another(
                label, added
            ):
                continue
            if label in gone:
                changes.append(
                    f"{label}: removed" if was[label] == MEMBER else f"{label}: removed, was {was[label]}"
                )
            elif label not in was:
                changes.append(f"{label}: added" if now[label] == MEMBER else f"{label}: added, {now[label]}")
            elif now[label] != was[label] == "not given" and not self.is_past:
                changes.append(f"{label}: now {now[label]}")
            elif now[label] != was[label] and self.is_past:
                changes.append(f"{label}: changed from {was[label]} to {now[label]} before it ended")
            elif now[label] != was[label] and "," in now[label] + was[label]:
                changes.append(f"{label}: {_change_of_parts(was[label], now[label])}")
            elif now[label] != was[label]:
                changes.append(f"{label}: now {now[label]}, was {was[label]}")
        return changes

    @property
    def left(self) -> Sequence[Step]:
        return [step for key, step in self.steps.items() if key not in self.ticks]

    @property
    def progress(self) -> str:
        return f"{len(self.steps) - len(self.left)} of {len(self.steps)} done"

    def note(self, key: str, clock: Clock) -> str:
        """Say who was told at a step, and when and by whom it was ticked. An unticked step has no note."""
        step_tick = self.ticks.get(key)
        if key in self.outdated:
            return f"Due again, after a change. It was last ticked {clock.stamp(self.outdated[key].at)}"
        if not step_tick:
            return ""
        parts = []
        if step_tick.told:
            parts.append(f"Told {step_tick.told}")
        parts.append(clock.stamp(step_tick.at))
        if step_tick.who:
            parts.append(step_tick.who)
        return ", ".join(parts)

    def block(self, clock: Clock) -> Ticks:
        """Lay out the checklist as a block of a document."""
        items = []
        for key, step in self.steps.items():
            text = f"{step} ({step.clause}). {self.note(key, clock)}"
            items.append((key in self.ticks, text.strip()))
        return Ticks(items)


def load_checklist(
    desk: Desk, subject: str, title: str, steps: dict[str, Step], about: str = ""
) -> Checklist:
    stored = desk.store.find(Tick, subject=subject)
    ticks = {step_tick.step: step_tick for step_tick in stored if step_tick.step in steps}
    return Checklist(subject, title, steps, ticks, about)


def load_changing_checklist(
    desk: Desk,
    subjects: Sequence[str],
    title: str,
    steps: dict[str, Step],
    says: Mapping[str, Facts],
    agree: Callable[[Facts, Facts], bool] = operator.eq,
) -> Checklist:
    """Load a checklist whose ticks hold only while the facts that they passed on are still true.

    `subjects` are the editions of one subject, oldest first. A tick that kept no facts holds for its own edition.
    `agree` says whether the facts that a tick kept still cover those of now.
    """
    stored = desk.store.find(Tick, subject=list(subjects))
    stored.sort(key=lambda each: subjects.index(each.subject))
    latest = {each.step: each for each in stored if each.step in steps}
    ticks = {}
    outdated = {}
    for key, each in latest.items():
        still_holds = (
            agree(each.said, says.get(key, each.said)) if each.said else each.subject == subjects[-1]
        )
        if still_holds:
            ticks[key] = each
        else:
            outdated[key] = each
    return Checklist(subjects[-1], title, steps, ticks, says=says, outdated=outdated)


def tick(desk: Desk, checklist: Checklist, key: str, told: str = "", at: datetime | None = None) -> str:
    step = checklist.steps[key]
    step_tick = Tick(
        id=natural_id("tick", checklist.subject, key),
        subject=checklist.subject,
        step=key,
        who=desk.who,
        at=at or desk.clock.now(),
        told=told,
        about=checklist.about,
        said=checklist.says.get(key, {}),
    )
    what = f"Told {told} ({step.tell})" if told else f"Ticked '{step.text}'"
    if told and not step.clause:  # no procedure says what this step passes on
        what = f"Told {told} '{step.text}'"
    with desk.store.change(f"{what}: {checklist.title}{desk.clock.if_not_now(step_tick.at)}") as change:
        earlier = checklist.outdated.get(key)
        if earlier and earlier.id == step_tick.id:
            step_tick = step_tick.as_revision_of(earlier)
        desk.store.save(step_tick)
    return change.summary


def news_for_same_person(checklist: Checklist, key: str) -> list[str]:
    """The keys of all the untold news for a step's person. A step that cites a clause is ticked by itself."""
    whom = checklist.steps[key].tell
    return [
        other
        for other, step in checklist.steps.items()
        if whom and step.tell == whom and not step.clause and other not in checklist.ticks
    ]


def tell_all(desk: Desk, checklist: Checklist, keys: Sequence[str], told: str, at: datetime) -> str:
    """Record one call that passed on several pieces of news."""
    news = listed((f"'{checklist.steps[key].text}'" for key in keys), most=len(keys))
    with desk.store.change(f"Told {told} {news}: {checklist.title}{desk.clock.if_not_now(at)}") as change:
        for key in keys:
            tick(desk, checklist, key, told, at)
    return change.summary


def tick_the_rest(desk: Desk, checklist: Checklist) -> str:
    steps = listed((f"'{step.text}'" for step in checklist.left), most=len(checklist.left))
    with desk.store.change(f"Ticked {steps}: {checklist.title}") as change:
        for key in checklist.steps:
            if key not in checklist.ticks:
                tick(desk, checklist, key)
    return change.summary


def untick(desk: Desk, checklist: Checklist, key: str) -> str:
    with desk.store.change(f"Unticked '{checklist.steps[key].text}': {checklist.title}") as change:
        desk.store.remove(checklist.ticks[key])
    return change.summary
