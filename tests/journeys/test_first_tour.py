from tests.support.driver import at
from tui.screens.training.exercise import ExerciseApp, LobbyApp


async def test_the_first_tour_by_its_own_instructions(school, start):
    async with at(LobbyApp(school)) as officer:
        await officer.press("enter")
    assert officer.app.return_value == ("afresh", "1-first-tour")
    async with at(ExerciseApp(school, "1-first-tour", start("1-first-tour"))) as officer:
        await officer.press("enter f3 7 4 enter f4")
        officer.sees("EXERCISE", "Task 2 of 6", "hidden until you have answered", "FBI 74, in Central")
        officer.sees_no("Core")
        await officer.press("ctrl+g h escape enter 4 ctrl+s")
        officer.sees("Right. Level 4")
        await officer.press("enter")
        await officer.answer(
            **{
                key: "1"
                for key, field in officer.app.screen.fields.items()
                if field.question.label in ("Core (Positioned)", "Core (Formed)")
            }
        )
        await officer.press("ctrl+s")
        officer.sees("Right. Now record the decision", "Core (Positioned), Core (Formed)")
        await officer.press("f4 d ctrl+s f5 f s c")
        await officer.type("Morgan\n\nk\n\nJo\n\n\nAl\n\n")
        officer.sees("The set tasks are done")
        await officer.press("ctrl+g d")
        officer.sees("EXERCISE", "Training record: First tour", "6 of 6")
    async with at(LobbyApp(school)) as officer:
        officer.sees("best 6 of 6")
        await officer.press("d 1")
        officer.sees("of 1 right")


async def test_a_trainee_can_drill_one_topic(school):
    async with at(LobbyApp(school)) as officer:
        await officer.press("d t down down down down enter")
        for _ in range(4):
            officer.sees("that a convoy briefing must cover")
            await officer.press("1 enter")
