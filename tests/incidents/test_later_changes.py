"""What a change puts out of date, once plans and warnings have gone out."""

import pytest

from models.incidents import acknowledging, closing, control, distribution, notifying
from models.incidents import plan as plans
from models.incidents.incident import update_incident
from models.incidents.structure_changes import structure_changes
from models.incidents.versions import plan_in
from tests.incidents.test_plans import BRIEFING, authorise, due, opened, printed, statuses
from tests.support.driver import at
from tests.support.making import NOW, moment


@pytest.fixture
def fire(desk):
    return opened(desk, sectors=[{"name": "North", "commander": "Bob", "channel": "231"}])


def change_north(desk, fire, **changes):
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update=changes)])


def warn(desk, fire):
    details = {"text": "Trees falling", "action": "Stay off the ridge", "sender": "Kit", "at": NOW}
    return notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", recipients=["Sector North"], **details
    )


async def test_a_new_commander_does_not_inherit_an_acknowledgement_ticked_on_screen(desk, fire):
    warn(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter n enter")
        officer.sees("Bob, channel 231")
        await officer.press("enter")
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {}
    change_north(desk, fire, commander="Ben")
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {"Red Flag Warning 1": ["Sector North"]}


def test_a_warning_with_no_end_heads_the_plan_until_it_is_ended(desk, fire):
    notice = warn(desk, fire)
    desk.fixed_time = moment("9 09:00")
    authorise(desk, fire)
    assert "Red Flag Warning 1 is in force: Trees falling. Stay off the ridge." in printed(desk, fire, 1)
    notifying.end_notice(desk, fire(), notice)
    assert "Trees falling" not in printed(desk, fire, 1)


def test_tomorrows_copy_does_not_hide_an_old_one_for_tonight(desk, fire):
    tonight = authorise(desk, fire)
    tomorrow = authorise(desk, fire, next_period=True)
    for plan in (tonight, tomorrow):
        distribution.give(desk, fire(), plan, "Sector North")
    change_north(desk, fire, channel="245")
    for version in (1, 2):
        assert "OUT OF DATE. Since it was authorised: North's channel is now" in printed(desk, fire, version)
    amended = authorise(desk, fire, copy_of=tonight)
    assert [
        each.sentence for each in structure_changes(tonight.content.structure, amended.content.structure)
    ] == ["North's channel is now 245, and was 231"]
    assert "1 holding an old plan (5.1)" in due(desk)
    distribution.give(desk, fire(), amended, "Sector North")
    assert "1 holding an old plan (5.1)" not in due(desk)
    authorise(desk, fire)
    assert "1 holding an old plan (5.1)" in due(desk)


def test_a_new_controller_or_staging_area_puts_the_plan_out_of_date(desk, fire):
    update_incident(desk, fire(), "", staging="The oval")
    authorise(desk, fire)
    control.transfer_control(desk, fire(), incoming="Carl", at=NOW, briefing=BRIEFING)
    update_incident(desk, fire(), "", staging="The hall")
    assert "changed since plan v1: the Incident Controller and the staging area" in due(desk)


def test_the_hours_before_a_first_plan_starts_get_their_own(desk, fire):
    night = authorise(desk, fire, start=moment("8 20:00"), end=moment("9 08:00"))
    assert "a plan for now, as v1 starts only at 20:00" in due(desk)
    draft = plans.start_draft_for_now(desk, fire(), night)
    plans.authorise(desk, fire(), draft, plans.as_it_stands(desk, fire(), draft), "Kit", NOW, despite=True)
    assert statuses(desk, fire) == {1: "waiting", 2: "current"}
    assert plan_in(desk, fire(), "current").content.end == moment("8 20:00")
    assert not [text for text in due(desk) if "for now" in text or "lacks" in text]


async def test_the_next_period_asks_for_weather_and_a_look_at_safety(desk, fire):
    authorise(desk, fire, weather="Wind change 1900", safety="Watch the change")
    async with at(desk) as officer:
        await officer.press("f8 enter p x a")
        officer.sees("It gives no weather.", "Its safety message is still that of v1.")


@pytest.mark.parametrize("release", [False, True])
def test_a_resource_at_a_closed_incident_is_due_until_it_is_released(desk, fire, release):
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "status": "staged"}])
    closing.close(desk, fire(), NOW, release_others=release)
    assert ("Release Dozer 7: Longwood is closed" in due(desk)) is not release
