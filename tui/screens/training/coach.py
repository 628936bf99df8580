"""What an exercise adds to the ordinary screens: its guidance, its clock, and the form for judging a level."""

import time
from datetime import date
from itertools import product

from models.common.training import Training
from models.errors import InputError
from models.readiness.baseline import baseline
from models.readiness.doctrine import TeamKind, load_doctrine
from models.readiness.levels import LEVELS
from models.training.marks import Mark
from models.training.run import Run
from tui import styles
from tui.framework.base import Dialog
from tui.framework.dialogs import Reader
from tui.framework.form import Answers, Form
from tui.framework.shell import Shell
from tui.widgets.fields import Question

_LONGEST_TICK_SECONDS = 10
"""One tick moves the exercise on by no more than this, however long the computer was busy or asleep."""


_MOST_OF_A_KIND = 6


def _label(kind: TeamKind) -> str:
    return "Core, stepping up to Full" if kind.composition == "core-to-full" else str(kind)


class Coach(Training):
    def __init__(self, app: Shell, run: Run) -> None:
        super().__init__(run.desk.training.hidden_days, run.desk.training.clock)
        self._app = app
        self._run = run
        self._last_tick = time.monotonic()

    def guidance(self) -> str:
        run = self._run
        if run.state.finished:
            return "The exercise is over. ^g, then q, goes back to the scenarios."
        unread = run.messages[run.state.read :]
        if unread:
            _, latest = unread[-1]
            return f"NEW: {latest} {self._next_task()}"
        return self._next_task()

    def _next_task(self) -> str:
        run = self._run
        if result := run.task_in_hand():
            help_hint = "Not right yet: ^g says why" if result.mark.is_mistaken else "^g help"
            return f"Task {result.number + 1} of {len(run.scenario.tasks)}: {result.task.text} ({help_hint})"
        if run.next_at:
            return "Nothing is waiting. ^g, then n, goes on to the next event."
        return "The set tasks are done. Check what is due (F2). ^g, then d, ends the exercise."

    def keep_time(self) -> None:
        now = time.monotonic()
        elapsed = min(now - self._last_tick, _LONGEST_TICK_SECONDS)
        self._last_tick = now
        reading_briefing = isinstance(self._app.screen, Reader) and not self._run.state.seconds
        if reading_briefing or not self._run.state.running:
            elapsed = 0
        events = self._run.advance(elapsed)
        if events:
            self._app.bell()
        self._app.frame.advise()

    def judge_form(self, day: date) -> Dialog:
        """Ask for the level, and then for its teams. Any day that is hidden leads to the one that is to be judged."""
        waiting = self._run.to_judge(day) or self._run.to_judge()
        if not waiting:
            raise InputError("There is nothing left to judge")
        day = self._run.day(waiting[0][1].day)
        if any(task.kind == "level" for _, task in self._run.to_judge(day)):
            return self._level_form(day)
        return self._teams_form(day)

    def _feedback(self, mark: Mark, right: str) -> styles.Words:
        if not mark.lesson:
            return right
        title = "A variation, kept for discussion" if mark.verdict == "to discuss" else "Incorrect"
        lesson = Reader(title, [f"{mark.did}.", "", *mark.lesson], lambda: None, "Enter goes on.")
        self._app.call_later(self._app.push_screen, lesson)
        return styles.bad(f"{title}. {mark.indicated}.")

    def _level_form(self, day: date) -> Form:
        run = self._run
        levels = {"": "-"} | {str(level): str(level) for level in LEVELS}
        questions = [
            Question(
                "level", "The level", "Type it, then press Ctrl+S.", read=int, required=True, choices=levels
            ),
            Question("reason", "Reason (optional)", "Only if you mean to vary from the procedure."),
        ]

        def commit(answers: Answers) -> styles.Words:
            if not any(task.kind == "level" for _, task in run.to_judge(day)):
                raise InputError("There is nothing left to judge", "Press Esc.")
            mark = run.judge(day, **answers).mark
            return self._feedback(mark, f"Right. {mark.indicated} ({mark.source}).")

        caption = f"Your judgement: {run.scenario.region}, {run.desk.clock.date(day)}"
        return Form(caption, questions, {}, commit, note="You have one try.")

    def _teams_form(self, day: date) -> Form:
        run = self._run
        doctrine = load_doctrine(run.desk.library)
        level = run.level_for_teams(day)
        hazard = run.assessment(day).hazards_at(level, doctrine)[0]
        cells = product(doctrine.regions, doctrine.hazards, LEVELS)
        kinds = sorted({kind for cell in cells for kind in baseline(doctrine, *cell)})
        numbers = {str(number): str(number) for number in range(_MOST_OF_A_KIND + 1)}
        hint = "Type how many. Ctrl+S gives your answer."
        questions = [
            Question(str(index), _label(kind), hint, int, choices=numbers) for index, kind in enumerate(kinds)
        ]
        questions.append(
            Question("reason", "Reason (optional)", "Only if you mean to vary from the baseline.")
        )

        def commit(answers: Answers) -> styles.Words:
            if not run.to_judge(day):
                raise InputError("There is nothing left to choose", "Press Esc.")
            teams = [kind for index, kind in enumerate(kinds) for _ in range(answers[str(index)])]
            mark = run.choose_teams(day, teams, answers["reason"]).mark
            return self._feedback(mark, "Right. Now record the decision: F4, then d")

        note = f"{run.scenario.region} is at level {level} for {hazard}. Which teams does that need? One try."
        return Form(f"Choose the teams for {run.desk.clock.date(day)}", questions, {}, commit, note=note)
