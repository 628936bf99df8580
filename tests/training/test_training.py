import re
from collections import Counter
from pathlib import Path

import pytest

from models.documents.issuing import save, stamped
from models.documents.text import as_text
from models.readiness.outlook import load_outlook
from models.teams.composition import set_units
from models.teams.convoy import trip_of
from models.teams.departure import departure_checks
from models.teams.progress import log_progress
from models.teams.replanning import save_plan
from models.teams.team import active_teams
from models.training.drills import drill
from models.training.expectations import misses
from models.training.mastery import Mastery
from models.training.scenario import scenario_files
from tests.support.driver import at
from tests.support.making import pdf_pages
from tests.support.playing import Bluffer, Trainee, finish
from tui.screens.training.exercise import ExerciseApp

# The levels that Schedule 1 gives at each scenario's judgements.
LEVELS = {
    "1-first-tour": [4],
    "2-high-day": [3],
    "3-storm-and-fire": [4, 5],
    "4-flood": [4, 5],
    "5-landslide": [4],
    "6-short-of-controllers": [5],
    "7-long-convoy": [],
    "8-escalating-fire": [],
    "9-catastrophic-eve": [3, 5],
    "10-night-injury": [],
    "11-moved-at-dawn": [],
    "12-heatwave": [5],
    "13-warning-withdrawn": [3, 5],
    "14-interstate-convoy": [],
}
MANUAL = (Path(__file__).parents[2] / "docs" / "training.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)[1]


def test_every_scenario_is_listed_and_played_here(run, desk):
    assert (
        [each["id"] for each in run("scenario", "list", "--json").json]
        == list(scenario_files(desk))
        == list(LEVELS)
    )


@pytest.mark.parametrize("key", LEVELS)
def test_a_right_play_earns_full_marks(start, key):
    run = start(key)
    assert set(Trainee(run, LEVELS[key]).play()) == {"right"}
    assert run.score == (len(run.scenario.tasks),) * 2


@pytest.mark.parametrize("key", LEVELS)
def test_a_wrong_play_does_not(start, key):
    run = start(key)
    verdicts = Trainee(run, [2] * len(LEVELS[key])).play(skip=len(run.scenario.tasks) - 1)
    assert (verdicts.count("wrong"), verdicts[-1]) == (len(LEVELS[key]), "not done")
    assert run.score[0] == len(verdicts) - len(LEVELS[key]) - 1


@pytest.mark.parametrize("key", LEVELS)
def test_a_bluffer_scores_under_a_quarter(start, key):
    run = start(key)
    Bluffer(run, []).play()
    scored, out_of = run.score
    assert scored < out_of / 4


def test_the_right_team_on_the_wrong_trip_earns_only_its_own_mark(start):
    class Lost(Trainee):
        def destination_of(self, task):
            return "Maffra"

    run = start("7-long-convoy")
    Lost(run, []).play()
    assert run.score == (1, 4)
    assert "destination: Maffra" in run.results()[1].mark.did and "Wodonga" not in run.results()[1].mark.did


def test_a_variation_earns_a_mark_only_where_the_scenario_allows_it(desk, start):
    (folder := desk.library.site_folder / "scenarios").mkdir(parents=True)
    (folder / "plain.yaml").write_text(EXAMPLE, encoding="utf-8")
    (folder / "open.yaml").write_text(
        EXAMPLE.replace("kind: level,", "kind: level, allows_variation: yes,"), encoding="utf-8"
    )
    results = [(run := start(key)).judge(run.day(1), 5, "Fires are going") for key in ("plain", "open")]
    assert [(each.mark.verdict, each.scores) for each in results] == [
        ("to discuss", False),
        ("to discuss", True),
    ]


def test_a_wrong_answer_shows_the_row_the_figures_place_in_it_and_what_is_at_stake(start):
    run = start("2-high-day")
    lesson = "\n".join(run.judge(run.day(1), 2).mark.lesson)
    assert "from 40: level 3  <- 45 falls here" in lesson and "from 70: level 4\n" in lesson
    assert "13 fewer people ready" in lesson
    chosen = run.choose_teams(run.day(1), [])
    assert (
        chosen.mark.verdict == "wrong" and "  Level 3: Core (Positioned)  <- this level" in chosen.mark.lesson
    )


def test_a_missed_clause_returns_at_widening_intervals_until_it_is_mastered(school):
    mastery = Mastery()
    mastery.note("Table 1", False, "level")
    asked_again = []
    for _ in range(40):
        due = mastery.due()
        if due:
            asked_again.append(mastery.questions)
        mastery.note(due[1] if due else "Other", True, "level")
    assert asked_again == [3, 9, 22] and mastery.clauses["Table 1"].standing == "mastered"
    school.note_answers([("Table 5", False)], "teams")
    school.enrol("Al Fictional")
    printed = as_text(school.results(school.trainees(), "The class"))
    assert "AL FICTIONAL\nNothing yet" in printed and "missed last time" in printed


async def test_no_screen_shows_the_level_or_the_teams_before_they_are_given(school, start):
    run = start("2-high-day")
    async with at(ExerciseApp(school, "2-high-day", run)) as officer:
        await officer.press("enter f3 left 4 5 enter")
        for keys in (
            "f2",
            "f3",
            "f3 h",
            "f4",
            "f4 f1 end",
            "f4 left",
            "f5",
            "f4 s",
            "f9 d end",
            "f4 ctrl+g h h h h",
        ):
            await officer.press(keys)
            assert not re.search(r"[Ll]evel 3|Positioned|13 roles", officer.text), keys
        await officer.press("f4 enter 1 ctrl+s")
        officer.sees("Incorrect", "45 falls here")
        await officer.press("enter")
        officer.sees_no("Positioned")
        await officer.press("enter")
        officer.sees("Choose the teams", "Core (Positioned) [0]")


@pytest.mark.parametrize(
    ("level", "reason", "verdict"),
    [
        (3, "", "right"),
        (4, "", "right"),
        (5, "", "wrong"),
        (5, "x", "wrong"),
        (5, "Fires going", "to discuss"),
    ],
)
def test_the_level_is_hidden_until_judged_and_any_in_a_range_is_right(start, level, reason, verdict):
    run = start("9-catastrophic-eve")
    assert load_outlook(run.desk, run.day(1)).assessments["Hume"].span is None
    assert run.judge(run.day(1), level, reason).mark.verdict == verdict
    run.choose_teams(run.day(1), [])
    assert load_outlook(run.desk, run.day(1)).assessments["Hume"].span == (3, 4)


def test_a_change_in_doctrine_changes_the_answer(desk, start):
    own = desk.library.copy_for_site("doctrine/readiness-hazards.yaml")
    own.write_text(own.read_text(encoding="utf-8").replace("is: from 70,", "is: from 44,"), encoding="utf-8")
    run = start("2-high-day")
    assert run.judge(run.day(1), 3).mark.verdict == "wrong"


def test_a_resumed_run_a_missed_deadline_and_a_record_that_never_touches_live_work(
    desk, school, start, tmp_path
):
    live, first = desk.path.read_bytes(), start("2-high-day")
    first.judge(first.day(1), 3)
    first.advance(65 * 60)
    run = start("2-high-day", afresh=False)
    assert (run.desk.clock.time(run.desk.clock.now()), len(run.messages)) == ("17:10", 2)
    trainee = Trainee(run, [])
    for step in (trainee.do_decide, trainee.do_staff, trainee.do_return):
        step(None)
    save(stamped(run.desk, school.finish("2-high-day", run), 1), tmp_path / "record.pdf", "pdf")
    pages = pdf_pages(tmp_path / "record.pdf")
    assert all("EXERCISE" in page for page in pages)
    assert all(each in " ".join(pages) for each in ("Pat Fictional", "3 of 4", "missed by 10 min", "Table 1"))
    assert school.scores() == {"2-high-day": [["2026-01-08", 3, 4]]}
    school.enrol("Someone Else")
    assert (school.scores(), school.has_run("2-high-day"), desk.path.read_bytes()) == ({}, False, live)


def test_the_manuals_example_is_sound_and_plays(run, write, start, desk):
    assert "no mistakes" in run("scenario", "check", write(EXAMPLE, "own.yaml")).stdout
    (folder := desk.library.site_folder / "scenarios").mkdir(parents=True)
    (folder / "own.yaml").write_text(EXAMPLE, encoding="utf-8")
    assert set(Trainee(start("own"), [4]).play()) == {"right"}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("region: Gippsland", "region: Gipsland", "Did you mean Gippsland?"),
        ("fbi: 75", "fbi: high", "not a number"),
        ("fbi: 75", "fib: 75", "not a column"),
        ("kind: decide", "kind: decyde", "Input should be"),
        ("drop_out: planning", "drop_out: planer", "not a role"),
        ("start: 2026-02-03 16:00", "start: 16:00", "not a date"),
        ("{kind: level,", "{kind: level, day: 2,", "needs a forecast for its day"),
        ("kind: decide,", "kind: decide, expects: {channel: 1},", "cannot expect 'channel'"),
        ("at: 30, by: 45", "at: 30, by: 15", "later than"),
    ],
)
def test_check_names_the_line_of_a_mistake(run, write, old, new, cause):
    message = run("scenario", "check", write(EXAMPLE.replace(old, new)), code=2).stderr
    line = EXAMPLE[: EXAMPLE.index(old)].count("\n") + 1
    assert f"line {line}," in message and cause in message


def test_drills_repeat_from_a_seed_have_an_answer_and_lean_towards_mistakes(desk):
    asked = [drill(desk, "seed", number, {}) for number in range(300)]
    assert (
        asked[:20]
        == [drill(desk, "seed", n, {}) for n in range(20)]
        != [drill(desk, "other", n, {}) for n in range(20)]
    )
    assert all(each.right and each.right < set(each.choices) for each in asked)
    assert Counter(each.topic for each in asked) == dict.fromkeys(("level", "teams", "name", "briefing"), 75)
    assert not any("of 2000 tonnes" in each.text or "Flash flood" in each.text for each in asked)
    assert sum(drill(desk, "seed", number, {"name": 10}).topic == "name" for number in range(100)) > 60
    for each in asked:
        if found := re.search(r"forecast\?\n- Bushfire: FBI (\d+)$", each.text):
            fbi = int(found[1])
            level = next(level for least, level in ((100, 5), (70, 4), (40, 3), (0, 2)) if fbi >= least)
            assert f"Level {level}" in each.right


@pytest.mark.parametrize(
    ("km", "said"),
    [(368, ["a route of only 368 km. Type each leg's real distance, or add a town on the way"]), (480, [])],
)
def test_a_route_that_is_shorter_than_the_task_says_is_not_as_asked(desk, km, said):
    assert list(misses({"least_km": "430"}, {"least_km": km}, desk.clock, desk.clock.now())) == said


def test_checks_ticked_after_leaving_do_not_count(start):
    class Hasty(Trainee):
        def do_depart(self, task):
            trip = trip_of(self.desk, active_teams(self.desk)[0])
            log_progress(self.desk, trip, 0, self.desk.clock.now())
            finish(self.desk, departure_checks(self.desk, trip.team, trip_of(self.desk, trip.team).convoy))

    run = start("7-long-convoy")
    Hasty(run, []).play()
    (mark,) = [result.mark for result in run.results() if result.task.kind == "depart"]
    assert (mark.verdict, mark.did) == ("wrong", "Left, with checks 0 of 8 done")


def test_a_task_with_no_mark_names_the_task_that_was_wrong_and_not_one_between(start):
    class WrongChannel(Trainee):
        def do_briefing(self, task):
            super().do_briefing(task)
            trip = trip_of(self.desk, active_teams(self.desk)[0])
            save_plan(self.desk, trip.team, trip.convoy, trip.plan.replace(channel=""), False)

    run = start("7-long-convoy")
    WrongChannel(run, []).play()
    by_kind = {result.task.kind: result for result in run.results()}
    assert not by_kind["briefing"].mark.passed
    assert by_kind["depart"].rests_on == by_kind["mishap"].rests_on == by_kind["briefing"].number


def test_a_departure_keeps_its_mark_when_the_breakdown_reopens_a_check(start):
    run = start("7-long-convoy")
    Trainee(run, []).play()
    run.state.settled.clear()
    (team,) = active_teams(run.desk)
    set_units(run.desk, team, team.composition, team.units[1:])
    assert departure_checks(run.desk, active_teams(run.desk)[0], trip_of(run.desk, team).convoy).left
    (mark,) = [result.mark for result in run.results() if result.task.kind == "depart"]
    assert (mark.verdict, mark.did) == ("right", "Left, with checks 8 of 8 done")


async def test_going_to_the_next_event_asks_before_it_passes_a_deadline(school, start):
    run = start("7-long-convoy")
    async with at(ExerciseApp(school, "7-long-convoy", run)) as officer:
        await officer.press("enter ctrl+g n")
        officer.sees("Go past a deadline?", "is due by 15:00")
        await officer.press("escape")
        assert run.next_at
        await officer.press("n enter")
        assert run.next_at is None


def test_a_clause_is_missed_only_by_a_wrong_answer_to_its_own_task(school, start):
    run = start("2-high-day")
    run.judge(run.day(1), 5)
    school.finish("2-high-day", run)
    judged, *untried = run.results()
    assert untried and list(school.mastery().clauses) == [judged.mark.source]
    assert school.mastery().clauses[judged.mark.source].standing == "missed last time"


def test_a_briefing_that_is_finished_after_leaving_earns_no_mark(start):
    class LeavesFirst(Trainee):
        def reword(self, welfare):
            (team,) = active_teams(self.desk)
            trip = trip_of(self.desk, team)
            save_plan(self.desk, team, trip.convoy, trip.plan.replace(welfare=welfare), homeward=False)

        def do_briefing(self, task):
            super().do_briefing(task)
            self.reword("")

        def do_depart(self, task):
            super().do_depart(task)
            self.reword("Lunch packs on board, and beds at the camp")

    run = start("7-long-convoy")
    LeavesFirst(run, []).play()
    (briefing,) = [each for each in run.results() if each.task.kind == "briefing"]
    assert not briefing.is_right and "It does not give" in briefing.mark.did and briefing.mark.is_mistaken


@pytest.mark.parametrize("key", LEVELS)
def test_no_scenario_opens_by_saying_that_the_trainee_is_wrong(start, key):
    assert not any(result.mark.is_mistaken for result in start(key).results())


def test_a_complete_briefing_with_a_fault_is_not_right_yet_before_it_leaves(start):
    class Hasty(Trainee):
        def do_briefing(self, task):
            super().do_briefing(task)
            (team,) = active_teams(self.desk)
            convoy = trip_of(self.desk, team).convoy
            save_plan(self.desk, team, convoy, convoy.plan.replace(welfare="x"), homeward=False)
            marks.append(run.task_in_hand().mark)

    marks = []
    run = start("7-long-convoy")
    Hasty(run, []).play()
    assert marks[0].is_mistaken and "Its welfare says only 'x'" in marks[0].did
