"""A region's call list, and how the roster shows each answer."""

from collections.abc import Iterator
from datetime import date

from models.calls.absences import reason_given
from models.calls.doubts import recent_drop_outs
from models.calls.listing import Callee, callee_of
from models.calls.wording import describe_late_start
from models.common.words import duration, listed
from models.desk import Desk
from models.documents.document import Document
from models.returns.documents import call_list
from models.roster.call_source import ROSTER_CALLS
from models.roster.calls import describe_awaited, set_contact
from models.roster.doubts import drop_out_since_confirming
from models.roster.driving import likely_late_arrival, long_drives
from models.roster.empty_hours import part_shift_gaps
from models.roster.holders import Holder
from models.roster.instructions import centre_of
from models.roster.roster import Roster, due_in, load_roster
from models.roster.seats import Contact, Seat, Seating
from models.roster.turns import holders_of
from models.roster.whereabouts import whereabouts
from tui import styles
from tui.screens.calls.panel import CallsPanel
from tui.screens.calls.status import CHECK_AGAIN, status_of

_FATIGUE = {
    "shift": "shift too long",
    "rest": "needs rest",
    "days": "too many days",
    "nights": "too many nights",
}


def contact_of(desk: Desk, seating: Seating) -> styles.Words:
    if seating.arrived_at:
        return styles.good(f"here {desk.clock.time(seating.arrived_at)}")
    style = {"confirmed": styles.good, "declined": styles.bad}.get(seating.contact, styles.warn)
    return style(seating.contact)


def answer_of(desk: Desk, roster: Roster, seat: Seat) -> styles.Words:
    """Where the call to a seat's occupant stands. It is empty until the ringing has begun."""
    seating = roster.seatings[seat.id]
    callee = callee_of(desk, ROSTER_CALLS, roster.day, seating.person_id)
    if callee and callee.kind and (callee.attempt or callee.has_change) and seating.contact != "confirmed":
        return status_of(desk, callee)
    if drop_out_since_confirming(desk, roster, seat):
        return styles.warn(CHECK_AGAIN)
    late_start = roster.late_start(seat)
    if leaves := roster.leaves_early(seat):
        since = f"{desk.clock.time(late_start)}-" if late_start else "until "
        return styles.warn(f"only {since}{desk.clock.time(leaves)}")
    if seating.contact == "confirmed" and likely_late_arrival(roster, seat, desk.clock.now()):
        return styles.warn("may be late")
    if late_start:
        return styles.warn(describe_late_start(desk.clock, late_start))
    if roster.is_misinformed(seat):
        return styles.warn("not told of a change")
    if not seating.contact and seat.team.region in roster.regions_rung:
        return styles.warn("not asked")
    return contact_of(desk, seating)


def problem_of(roster: Roster, seat: Seat) -> str:
    kind = next(iter(roster.problems(seat)), "")
    return _FATIGUE.get(kind, kind)


class CallList(CallsPanel):
    def __init__(self, day: date, region: str, team_id: str = "", on: str = "") -> None:
        super().__init__(ROSTER_CALLS, day, region, team_id, on)

    @property
    def _roster(self) -> Roster:
        return load_roster(self.desk, self._day, with_candidates=False)

    def heading_note(self, members: list[Callee]) -> str:
        """How many of a team that has been called in have yet to arrive."""
        first = members[0]
        if not first.to_do or first.to_do[0].posture != "called in":
            return ""
        roster = self._roster
        team = next(team for team in roster.teams if team.id == first.to_do[0].team_id)
        due = due_in(roster, team)
        return ": " + describe_awaited(roster, team, f"due by {self.desk.clock.time(due)}") if due else ""

    def doubt_about(self, callee: Callee) -> str:
        if doubt := super().doubt_about(callee):
            return doubt
        if callee.kind or callee.caution or not callee.to_do:
            return ""
        return "may be late" if any(holder.arrives for holder in self._turns_of(callee)) else ""

    def _turns_of(self, callee: Callee) -> list[Holder]:
        roster = self._roster
        seats = (seat for seat in roster.seats() if callee.has_part_in(seat.id))
        return [
            each for seat in seats for each in holders_of(roster, seat) if each.person.id == callee.person.id
        ]

    def last_word(self) -> str:
        to_come = (
            seat for seat in self._roster.gaps(self._area or None) if seat.team.until > self.desk.clock.now()
        )
        if vacant := listed((seat.name for seat in to_come), most=1):
            return f"Still vacant: {vacant}."
        gaps = part_shift_gaps(self._roster, self._area or None)
        return next((f"Nobody is {seat.name} {hours}." for seat, hours in gaps.items()), super().last_word())

    def remark_on(self, callee: Callee) -> str:
        roster = self._roster
        keys = {posting.key for posting in callee.postings}
        seats = [seat for seat in roster.seats() if seat.id in keys]
        remarks = [self._remark_on_travel(callee, roster, seats)]
        for call in recent_drop_outs(self.desk):
            if callee.kind == "ask" and call.person_id == callee.person.id and call.day < callee.day:
                why = reason_given(self.desk, call)
                reason = f" ({why})" if why and not why.startswith("dropped out") else ""
                remarks.append(
                    f"They dropped out of {call.day:%A}{reason}. Check that they can work this shift."
                )
        remarks += self._remarks_on_part(callee)
        for seat in seats:
            if leaves := roster.leaves_early(seat):
                remarks.insert(0, f"They are available only until {self.desk.clock.time(leaves)}.")
                if callee.knowledge.agreed_to_part and not callee.kind:
                    remarks.insert(1, "If they can stay after all, x takes that back.")
            if comment := roster.diary.comment_of(callee.person, seat.team):
                remarks.insert(0, f"With their availability they wrote: {comment.rstrip('.')}.")
        return " ".join(dict.fromkeys(filter(None, remarks)))

    def _remarks_on_part(self, callee: Callee) -> Iterator[str]:
        """What to know about someone who holds a role for part of its shift."""
        time = self.desk.clock.time
        for holder in self._turns_of(callee):
            if holder.part == "first" and holder.hours.finish > callee.now:
                yield f"Their cover takes over at {time(holder.hours.finish)}."
                yield "To take the cover off, press Esc, and then x on the role."
            if not callee.kind and holder.late_start and holder.late_start > callee.now:
                when = "on time" if callee.now < holder.instruction.start else "now"
                yield f"They can start only at {time(holder.late_start)}. y would record that they can come {when}."

    def _remark_on_travel(self, callee: Callee, roster: Roster, seats: list[Seat]) -> str:
        for holder in self._turns_of(callee):
            if holder.arrives:
                time = self.desk.clock.time(holder.arrives)
                origin = whereabouts(roster, holder.person, holder.heard_at or callee.now).icc or "home"
                is_guess = (
                    roster.pool.travel.minutes(holder.person.home, centre_of(holder.instruction)) is None
                )
                if origin == "home" and is_guess:
                    return f"Their home is not known, so {time} is a guess. s records when they can start."
                if holder.arrives >= holder.hours.finish:
                    return f"From {origin} they would arrive at about {time}, after their shift ends."
                return f"From {origin} they would arrive at about {time}. s records when they can start."
        drives = long_drives(roster, seats)
        is_there = any(map(callee.is_at_work, callee.to_do))
        if not drives or is_there or callee.kind not in ("ask", "change"):
            return ""
        return f"They live about {duration(max(drives.values()))} away. Ask when they will travel and rest."

    def document(self) -> Document:
        return call_list(self.desk, self._roster, self._area)

    def action_mark(self, contact: Contact, arrived: bool = False) -> None:
        """Record an answer in the terms of a seating, with no further question."""
        seat_id = self._callee.postings[0].key
        roster = self._roster
        seat = next(seat for seat in roster.seats() if seat.id == seat_id)
        self.done(set_contact(self.desk, roster, seat, contact, arrived))
