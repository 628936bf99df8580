"""Working out what one person believes from their calls, and whether that differs from the roster."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Literal

from models.calls.call import ACCEPTING, CONCLUSIVE, MESSAGES, Call, Instruction, Terms, unfinished

Kind = Literal["ask", "change", "stand-down"]


def terms_of(instructions: Iterable[Instruction], now: datetime) -> frozenset[Terms]:
    """The terms of those instructions that have yet to finish."""
    return frozenset(instruction.terms for instruction in unfinished(instructions, now))


def _mentions(call: Call, instruction: Instruction) -> bool:
    return any(each.terms == instruction.terms for each in call.instructions)


def _still_matter(
    told: Sequence[Instruction], wanted: Sequence[Instruction], now: datetime
) -> list[Instruction]:
    """What a person was told that has yet to finish, or that has finished only as far as they know."""
    if ahead := unfinished(told, now):
        return ahead
    untold = [each for each in unfinished(wanted, now) if each.terms not in {was.terms for was in told}]

    def was_extended(was: Instruction) -> bool:
        return any(each.team_id == was.team_id and each.start < was.finish for each in untold)

    return [was for was in told if was_extended(was)]


class Knowledge:
    """One person's calls for one day.

    A conclusive call wipes out all the calls before it. Any other call that reached the person, such as a message
    left, adds something that they may now believe. So do two sites' calls that were made without knowing of each
    other. A person needs no call only when all that they may believe is what the roster says.
    """

    def __init__(self, calls: Iterable[Call] = ()) -> None:
        self.calls = sorted(calls, key=lambda call: (len(call.follows), call.at, call.id))
        superseded = {key for call in self.calls if call.outcome in CONCLUSIVE for key in call.follows}
        self.in_force = [call for call in self.calls if call.mark not in superseded]
        self.heard = [call for call in self.in_force if call.outcome != "no-answer"]
        """The calls whose instructions the person may be acting on, oldest first."""
        self._has_agreed = any(call.outcome in ACCEPTING for call in self.heard)

    @property
    def last(self) -> Call | None:
        return self.in_force[-1] if self.in_force else None

    def before_stand_down(self) -> "Knowledge":
        """What the person believed before any stand-down that ends their calls."""
        calls = list(self.calls)
        while calls and not calls[-1].instructions and calls[-1].outcome != "declined":
            calls.pop()
        return Knowledge(calls)

    @property
    def was_never_reached(self) -> bool:
        """Whether the person has been tried, and every try to give them a role has missed them."""
        tries = [call.outcome for call in self.calls if call.instructions]
        return bool(tries) and set(tries) <= {"no-answer", "message-left"}

    @property
    def heard_of_stand_down(self) -> bool:
        """Whether the person was told to stand down, or was sent a message that says so."""
        return any(
            call.outcome == "told" or (call.outcome in MESSAGES and not call.instructions)
            for call in self.heard
        )

    def was_stood_down_from(self, instructions: Sequence[Instruction]) -> bool:
        """Whether the person believes that they are off these hours. Other hours altogether are a new request."""
        told = [each for call in self.calls for each in call.instructions]
        is_other_shift = all(
            was.finish <= now.start or now.finish <= was.start for was in told for now in instructions
        )
        return self.heard_of_stand_down and not (told and is_other_shift)

    def needs(self, instructions: Sequence[Instruction], now: datetime) -> Kind | None:
        """The kind of call that the person needs, given what the roster now says. None means that they need none."""
        wanted = terms_of(instructions, now)
        beliefs = {
            frozenset(each.terms for each in _still_matter(call.instructions, instructions, now))
            for call in self.heard
        }
        holds_wrong_belief = any(belief and belief != wanted for belief in beliefs)
        if not wanted:
            return "stand-down" if holds_wrong_belief else None
        if holds_wrong_belief:
            return "change"
        if self._has_agreed and beliefs == {wanted}:
            return None
        return "ask"

    def outdated(self, instructions: Sequence[Instruction], now: datetime) -> list[Instruction]:
        """What the person was last told that differs from the roster. It is empty if they were told nothing else."""
        for call in reversed(self.heard):
            believed = _still_matter(call.instructions, instructions, now)
            if believed and {each.terms for each in believed} != terms_of(instructions, now):
                return believed
        return []

    def has_accepted(self, instruction: Instruction) -> bool:
        """Whether the person agreed to this instruction, and has heard nothing against it since."""
        return self._has_agreed and all(_mentions(call, instruction) for call in self.heard)

    def expects(self, instruction: Instruction, now: datetime) -> bool:
        """Whether the person has heard that they are in this role and place by now, whatever else has changed.

        A message that was left may never have been picked up, so it does not count.
        """
        return any(
            (each.role, each.place) == (instruction.role, instruction.place)
            and (each.posture == "positioned" or instruction.posture != "positioned")
            and each.start <= now < each.finish
            for call in self.heard
            if call.outcome != "message-left"
            for each in call.instructions
        )

    @property
    def knows_of_call_in(self) -> bool:
        """Whether the person has heard that they are to attend, and not only to be on call."""
        postures = {each.posture for call in self.heard for each in call.instructions}
        return not postures.isdisjoint({"positioned", "called in"})

    def was_offered(self, instruction: Instruction) -> bool:
        return bool(self.heard) and _mentions(self.heard[-1], instruction)

    def late_start(self, instruction: Instruction, even_once_here: bool = False) -> datetime | None:
        """When the person can start, if they said that they could not make this instruction's start.

        Agreeing to some other change, such as a new finish or leaving early, does not take that back.
        Confirming the same terms does.
        """
        until = None
        agreed: frozenset[Terms] = frozenset()
        for call in self.calls:
            terms = frozenset(each.terms for each in call.instructions)
            confirms_whole_shift = call.outcome == "confirmed" and terms == agreed and not call.until
            if call.outcome == "late":
                until = call.until
            elif (
                call.outcome in ("declined", "told")
                or confirms_whole_shift
                or (call.outcome == "arrived" and not even_once_here)
            ):
                until = None
            if call.outcome in ACCEPTING:
                agreed = terms
        return until if until and instruction.start < until < instruction.finish else None

    def gave_late_start_for(self, place: str) -> bool:
        """Whether the person's last late start was their time for reaching this place, and not another."""
        late = next((call for call in reversed(self.calls) if call.outcome == "late"), None)
        return late is not None and any(each.place == place for each in late.instructions)

    @property
    def agreed_to_part(self) -> bool:
        """Whether the person was kept on although they must leave early. Their availability holds the time."""
        is_agreed = False
        for call in self.calls:
            if call.outcome == "confirmed" and call.until:
                is_agreed = True
            elif call.outcome in ("declined", "told"):
                is_agreed = False
        return is_agreed

    def first_heard(self, instruction: Instruction) -> datetime | None:
        """When the person first heard of this place and start, and has heard of no other since.

        A drop-out or a stand-down also makes it news again. So does taking back a late start.
        """
        journey = (instruction.place, instruction.start)
        heard_at = None
        was_late = False
        for call in self.calls:
            if (
                was_late
                and call.outcome == "confirmed"
                and not call.until
                and not self.late_start(instruction)
            ):
                heard_at = None
            if call.outcome in ACCEPTING and not (call.outcome == "confirmed" and call.until):
                was_late = call.outcome == "late"
            names_journey = any((each.place, each.start) == journey for each in call.instructions)
            if call.outcome in ("declined", "told"):
                heard_at = None
            elif call.outcome == "message-left":
                heard_at = heard_at if names_journey else None
            elif call.outcome != "no-answer":
                heard_at = (heard_at or call.at) if names_journey else None
        return heard_at

    def arrival(self, instruction: Instruction) -> datetime | None:
        """When the person arrived for an instruction. A new role or finish does not make them arrive again."""
        journey = (instruction.place, instruction.posture, instruction.start)
        arrived_at = None
        for call in self.calls:
            if call.outcome == "arrived":
                if any((each.place, each.posture, each.start) == journey for each in call.instructions):
                    arrived_at = call.until or arrived_at or call.at
            elif call.outcome in ("declined", "told"):
                arrived_at = None
        return arrived_at


def knowledge_by_person(calls: Iterable[Call]) -> dict[str, Knowledge]:
    """Sort one day's calls by the id of the person who was rung."""
    by_person: dict[str, list[Call]] = {}
    for call in calls:
        by_person.setdefault(call.person_id, []).append(call)
    return {person_id: Knowledge(own) for person_id, own in by_person.items()}
