"""The forms for a team on the road: its progress, its status and its mishaps."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from models.common.words import count, duration
from models.desk import Desk
from models.documents.issuing import has_changed_since_issued
from models.errors import InputError
from models.intake.typed import split_names
from models.intake.values import read_minutes
from models.overview.crews import briefing_with_doubts, crew_doubts
from models.teams.accounting import account_for, pick_up
from models.teams.convoy import NEAR_ENOUGH, Trip, fuel_reminders, leaving_at
from models.teams.departure import departure_checks
from models.teams.doctrine import Mishap, team_rules
from models.teams.drive_times import times_to_learn
from models.teams.left_behind import OUTCOMES, LeftBehind, still_behind
from models.teams.new_eta import LATE_ENOUGH_TO_TELL
from models.teams.progress import describe, log_progress
from models.teams.relief import short_rest
from models.teams.review import assembly_warnings, dangers, missing, outdated_arrangements
from models.teams.route_checks import impossible_distances
from models.teams.team import STATUSES, Team
from models.teams.timetable import Checkpoint
from models.teams.tracking import ON_DUTY, carries_leader, log_mishap, mishap_steps, set_status
from models.teams.vehicles import name_key
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, as_typed, when

_ODDLY_EARLY_MINUTES = 60
read_minutes_of_travel = partial(read_minutes, most=4320)


def _left_undone(desk: Desk, trip: Trip) -> list[styles.Words]:
    """What a team that has yet to leave should have done first."""
    notes: list[styles.Words] = []
    undone = []
    if unticked := departure_checks(desk, trip.team, trip.convoy).left:
        undone.append(f"{count(len(unticked), 'check')} before departure not ticked.")
    if missing(team_rules(desk), trip.plan, trip.table):
        undone.append("The briefing is still a draft.")
    if undone:
        notes.append(styles.warn(" ".join(undone)))
    notes += [styles.warn(f"{text}.") for text in fuel_reminders(trip)]
    if has_changed_since_issued(desk, briefing_with_doubts(desk, trip)):
        has_passed = trip.plan.depart and trip.plan.depart + NEAR_ENOUGH < desk.clock.now()
        remedy = "Put its departure time right under Convoy, and print" if has_passed else "Print"
        notes.append(styles.bad(f"The briefing has changed since it was printed. {remedy} it again first."))
    return notes


def _dangers_of_leaving(desk: Desk, trip: Trip, at: datetime) -> list[styles.Words]:
    """What should stop a team from leaving at this time, which may not be the one that was planned."""
    moved = leaving_at(desk, trip, at)
    doubts = [
        *crew_doubts(desk, trip.team),
        *dangers(moved.plan, moved.table),
        *impossible_distances(moved.table),
        *outdated_arrangements(trip.plan),
    ]
    if not trip.team.shift_start and (gap := next(assembly_warnings(moved.plan, moved.table), "")):
        doubts.insert(
            0,
            f"{gap}. If the crews have waited since then, first set the status to assembled, as at that time",
        )
    return [styles.bad(f"{doubt}.") for doubt in dict.fromkeys(doubts)]


def _expectation(trip: Trip, point: Checkpoint) -> str:
    expected = trip.table.when(point) or "at no known time"
    is_home = trip.convoy.homeward and point == trip.table.checkpoints[-1]
    return f"Expected {expected}.{' This is home, so arriving releases the team.' if is_home else ''}"


def progress_form(desk: Desk, trip: Trip) -> Form:
    ahead = trip.ahead
    undone = [] if trip.convoy.logged else _left_undone(desk, trip)
    rules = team_rules(desk)
    local_now = desk.clock.local(desk.clock.now())
    questions = [
        Question(
            "number",
            "What happened",
            read=int,
            choices={str(point.number): describe(point) for point in ahead},
            explain={str(point.number): _expectation(trip, point) for point in ahead},
        ),
        when(desk.clock, hint=f" In this site's time ({local_now:%Z})."),
        Question("remark", "Remark"),
    ]

    class ProgressForm(Form):
        def preview(self, answers: Answers) -> styles.Words:
            notes = list(undone)
            if not trip.convoy.logged:
                leaves = answers["at"] if answers["number"] == 0 else trip.plan.depart
                notes += _dangers_of_leaving(desk, trip, leaves or desk.clock.now())
            else:
                notes += [styles.bad(f"{doubt}.") for doubt in crew_doubts(desk, trip.team)]
            if trip.convoy.homeward:
                notes += [styles.bad(f"Still left behind: {each}.") for each in still_behind(desk, trip.team)]
            notes.append(styles.quiet(f"{rules.radio} (clause {rules.clauses.communications})"))
            expected = next(point.at for point in ahead if point.number == answers["number"])
            if expected and answers["at"]:
                minutes_early = (expected - answers["at"]).total_seconds() / 60
                is_before_briefed = answers["number"] == 0 and expected - answers["at"] > NEAR_ENOUGH
                if minutes_early > _ODDLY_EARLY_MINUTES or is_before_briefed:
                    doubt = f"That is {duration(minutes_early)} earlier than planned. Check it."
                    return styles.lines([styles.bad(doubt), *notes])
                if answers["number"] == 0 and answers["at"] - expected > LATE_ENOUGH_TO_TELL:
                    late = f"That is {duration(-minutes_early)} later than the briefing says."
                    notes.insert(
                        0, styles.warn(f"{late} Tell the crews, and whoever expects them, the new ETA.")
                    )
            return styles.lines(notes)

    def submit(answers: Answers) -> str:
        summary = log_progress(desk, trip, **answers)
        if any(offer.id == f"{trip.convoy.id} {answers['number'] // 2}" for offer in times_to_learn(desk)):
            summary += ". To use that drive's time in later plans, open Roads and maps (F9, m)"
        return summary

    return ProgressForm(
        f"Progress of {trip.team.name}",
        questions,
        {"at": "now"},
        submit,
        draft=f"{trip.convoy.id} {ahead[0].number}",
    )


def status_form(desk: Desk, team: Team) -> Form:
    whole_rest = duration(desk.site.rest_hours * 60)
    explain = {
        "assembled": "The crew's shift starts here, if it has not already.",
        "resting": f"A rest of {whole_rest} or more ends the crew's shift. The team keeps its people.",
        "released": "Its vehicles and people become free.",
        "cancelled": "Its vehicles and people become free. Its number is not issued again.",
    }
    statuses: dict[str, str] = {status: status for status in STATUSES}

    class StatusForm(Form):
        def preview(self, answers: Answers) -> styles.Words:
            if team.shift_start or answers["status"] not in ON_DUTY or not answers["at"]:
                return ""
            too_short = short_rest(desk, team.replace(status=answers["status"], shift_start=answers["at"]))
            return styles.bad(f"{too_short}.") if too_short else ""

    return StatusForm(
        f"Status of {team.name}",
        [
            Question("status", "Status", "Type its first letters.", choices=statuses, explain=explain),
            when(desk.clock),
            Question("remark", "Remark"),
        ],
        {"status": team.status, "at": "now"},
        lambda answers: set_status(desk, team, **answers),
    )


def _numbered_steps(mishap: Mishap) -> list[str]:
    lines = []
    for number, step in enumerate(mishap.steps.values(), 1):
        line = f"{number}. {step.text}"
        if step.tell:
            line += f" ({step.tell})"
        lines.append(line)
    return lines


def _leader_needs_a_seat(desk: Desk, team: Team, answers: Answers) -> bool:
    """Whether the leader goes on while their vehicle stays behind, and no other vehicle has been chosen."""
    if answers.get("rides_in") != "" or not answers["drops_out"] or len(team.units) < 2:
        return False
    staying = [unit for unit in team.units if unit.callsign == answers["callsign"]]
    goes_on = name_key(answers["leader"] or team.leader) == name_key(team.leader)
    return goes_on and any(carries_leader(desk, team, unit) for unit in staying)


def mishap_form(desk: Desk, team: Team, kind: str) -> Form:
    """Make the form that logs a mishap. It closes with the checklist of steps to follow."""
    rules = team_rules(desk)
    mishap = rules.mishaps[kind]
    vehicles = {"": "-"} | {unit.callsign: unit.callsign for unit in team.units}
    questions = [Question("what", "What and where")]
    leader = Question(
        "leader", "Who leads now", "Leave it empty until the centre has directed.", contacts="people"
    )
    if mishap.new_leader:
        questions.append(leader)
        if any(name_key(team.leader) in map(name_key, unit.people) for unit in team.units):
            hint = f"Yes takes {team.leader} out of the crew and off the drivers' turns."
            questions.append(Question("leader_leaves", "Old leader stays behind", hint, choices=YES_NO))
    if team.units:
        questions.append(Question("callsign", "Vehicle", "Type its first letters.", choices=vehicles))
        questions.append(
            Question(
                "drops_out", "It stays behind", "It is then listed until it is recovered.", choices=YES_NO
            )
        )
        if not mishap.new_leader:
            hint = "Needed only if the leader stays behind with their vehicle."
            questions.append(replace(leader, hint=hint, suggest=list(team.people.values())))
            hint = "Needed only if the leader goes on without their vehicle."
            questions.append(Question("rides_in", "The leader moves to", hint, choices=vehicles))
    questions += [
        Question("delay", "Delay (min)", "The ETA moves by this much.", read_minutes_of_travel),
        when(desk.clock),
    ]

    def submit(answers: Answers) -> object:
        answers |= {"drops_out": answers.get("drops_out") == "yes", "delay": int(answers["delay"] or 0)}
        answers["leader_leaves"] = answers.get("leader_leaves") == "yes"
        if answers.get("rides_in") and not answers["leader"]:
            answers["leader"] = team.leader
        if _leader_needs_a_seat(desk, team, answers):
            raise InputError(
                f"Say which vehicle {team.leader} goes on in",
                "If they stay behind, say who leads now.",
                field="rides_in",
            )
        event = log_mishap(desk, team, kind, **answers)
        return mishap_steps(desk, team, event)

    clause = rules.procedure.clause(rules.clauses.travelling)
    return Form(
        f"{mishap.title}: {team.name}",
        questions,
        {"at": "now", "leader_leaves": "yes", "drops_out": as_typed(mishap.vehicle_stays)},
        submit,
        note=styles.lines(
            [styles.heading(clause), *_numbered_steps(mishap), styles.quiet(rules.about_centres)]
        ),
    )


def recovery_form(desk: Desk, behind: Sequence[LeftBehind]) -> Form:
    by_id = {each.id: each for each in behind}
    questions = [
        Question("id", "Vehicle", choices={key: each.unit.callsign for key, each in by_id.items()}),
        Question(
            "outcome",
            "What has happened to it",
            required=True,
            choices={"": "-", **OUTCOMES, "collected": "stays, but some crew are collected"},
            explain={"recovered": "The vehicle and all its crew are safe, and are no longer listed."},
        ),
        when(desk.clock),
        Question("remark", "Remark", "Such as who collected the crew."),
        Question(
            "is_fit",
            "Recovered vehicle is fit",
            "Only for a recovered vehicle. If it is not fit, the register marks it off the road.",
            choices=YES_NO,
        ),
        Question(
            "has_rested",
            "Crew has had a full rest",
            "For a crew that rejoins. Unless it has slept, its shift has run on.",
            choices=YES_NO,
        ),
        Question(
            "names",
            "Crew who were picked up",
            "Only if some were left with the vehicle. With commas between.",
            split_names,
        ),
    ]

    def save(answers: Answers) -> str:
        left = by_id[answers["id"]]
        if answers["outcome"] == "collected":
            return pick_up(desk, left, answers["names"] or (), answers["at"], answers["remark"])
        flags = {key: answers[key] == "yes" for key in ("is_fit", "has_rested")}
        return account_for(desk, left, answers["outcome"], answers["at"], answers["remark"], **flags)

    return Form(
        "Account for a vehicle and crew left behind",
        questions,
        {"at": "now", "is_fit": "no"},
        save,
        draft=" ".join(by_id),
        note=styles.lines(f"Since {desk.clock.stamp(each.at)}: {each}." for each in behind),
    ).starting_on("outcome" if len(behind) == 1 else "id")
