"""The form that scales a team down, and says first what the chosen step would leave."""

from collections.abc import Iterator

from models.common.words import listed
from models.desk import Desk
from models.readiness.baseline import name_teams
from models.readiness.decisions import Imt, first_shift
from models.readiness.outlook import load_outlook
from models.roster import adjusting
from models.roster.cover import uncovered
from models.roster.roster import Roster
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, when

_FORMED = "Down to Formed"
_DEACTIVATED = "Deactivated"
_EXPLAINED = {
    "Down to Core": "Anyone in its nine extra roles is released.",
    _FORMED: "They go on call, and must be able to come back within the hour.",
    "Back on call": "The call-in ends, and everyone keeps their role.",
    _DEACTIVATED: "Those who were told go on the call list, to be stood down. Time worked still counts.",
}


class ScaleDownForm(Form):
    def __init__(
        self, desk: Desk, roster: Roster, team: Imt, authorised_by: Question, controller: str
    ) -> None:
        self._roster = roster
        self._team = team
        teams = adjusting.scale_downs(team, desk.clock.now())
        self._too_far = adjusting.out_of_reach(roster, teams.get(_FORMED, team))
        questions = [
            Question("step", "Step", choices={step: step for step in teams}, explain=_EXPLAINED),
            Question("why", "Why it is safe", "What the assessment of the risk found.", required=True),
            Question(
                "consulted",
                "Consulted",
                "Who was consulted. It should be the State Response Controller and the Regional Control Team.",
                contacts="people",
            ),
            when(desk.clock),
            authorised_by,
        ]
        if self._too_far:
            hint = f"For Formed. Yes if those who live too far away will wait near {team.icc}."
            questions.insert(1, Question("wait_near", "They wait nearby", hint, choices=YES_NO))
        caption = f"Scale down: {team.name}, {desk.clock.day(team.day)}"
        super().__init__(caption, questions, {"by": controller, "at": "now"})
        if len(teams) == 1:
            self.starting_on("why")

    def _lost_if_formed(self) -> styles.Words:
        roles = listed((seat.title for seat in self._too_far), most=2)
        reach = self._roster.pool.doctrine.rules.reach
        return styles.bad(
            f"As Formed, it LOSES {roles}, unless they wait nearby. "
            f"They live over {reach.minutes} min from {self._team.icc} ({reach.clause})."
        )

    def _left_if_deactivated(self) -> Iterator[styles.Words]:
        """A team that has finished its shift is not one that would be left."""
        team = self._team
        clock = self.desk.clock
        others = [each for each in self._roster.teams_of(team.region) if each.id != team.id]
        left = first_shift([each for each in others if each.finish > clock.now()])
        baseline = load_outlook(self.desk, team.day).baseline(team.region, team.level, team.hazard)
        text = f"That leaves {name_teams(left)}, not counting any night shift. The baseline is {name_teams(baseline)}."
        yield styles.plain(text) if left or not baseline else styles.bad(text)
        already = uncovered(self.desk, team.day, team.region, [team, *others])
        for gap in uncovered(self.desk, team.day, team.region, [team.replace(ended_at=clock.now()), *others]):
            if gap not in already:
                yield styles.warn(f"The night shift would still stand. {gap.describe(clock)}.")

    def preview(self, answers: Answers) -> styles.Words:
        if answers["step"] == _DEACTIVATED:
            return styles.lines(self._left_if_deactivated())
        is_losing = answers["step"] == _FORMED and self._too_far and answers["wait_near"] != "yes"
        return self._lost_if_formed() if is_losing else ""

    def submit(self, answers: Answers) -> str:
        wait_near = answers.pop("wait_near", "") == "yes"
        return adjusting.scale_down(self.desk, self._team, **answers, wait_near=wait_near)
