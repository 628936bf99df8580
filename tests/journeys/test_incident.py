from models.incidents.incident import open_incidents
from models.incidents.plan import plans_of
from tests.support.driver import at
from tests.support.making import pdf_pages

HANDOVER = {
    key: f"The {key}" for key in ("situation", "mission", "execution", "administration", "command", "safety")
}


async def test_one_incident_from_report_through_level_3_with_two_authorised_versions(desk, tmp_path):
    desk.save_site(desk.site.replace(state="QLD"))
    async with at(desk) as officer:
        await officer.press("f8 n")
        await officer.type("Mount [/b] Fictional\n1400\nh\n\n30\n\nKit Fictional\nThe lookout")
        officer.sees("Plan: IAP Summary", "due Thu 8 Jan 18:00")
        await officer.press("ctrl+s c u")
        await officer.type("Lee Fictional\nFirefighter\ny")
        await officer.press("ctrl+s")
        officer.sees("may not reclassify", "3.3(a)")
        await officer.press("home ctrl+k")
        await officer.type("Senior Urban Officer")
        await officer.press("ctrl+s")
        officer.sees("Level 2", "The centre is not yet established")
        await officer.type("\nRoma ICC\ne\n\n\nThe showgrounds\n\n")
        await officer.answer(incoming="Lou Fictional", **HANDOVER)
        await officer.press("ctrl+s")
        officer.sees("Situation report sent")
        await officer.type("\nFirecom\n\n\nAll sectors\n\n")
        await officer.press("escape")
        officer.sees("Operations Officer: Kit Fictional", "Operations point: The lookout")

        await officer.press("escape p enter enter")
        await officer.answer(situation="300 ha", objective="Hold the highway", strategies="aBackburn\nprim\n")
        await officer.press("ctrl+s a")
        await officer.answer(by="Kit Fictional", despite="y")
        await officer.press("ctrl+s")
        officer.sees("Only Lou Fictional, the Incident Controller")
        await officer.press("home ctrl+k")
        await officer.type("Lou Fictional")
        await officer.press("ctrl+s escape w enter escape")

        await officer.type("cuMax Fictional\nAssistant Commissioner\ny\n\n\nvaEast\nAl Fictional\nThe hall")
        await officer.press("ctrl+s ctrl+s t")
        await officer.answer(incoming="Sam Fictional", **HANDOVER)
        await officer.press("ctrl+s")
        officer.sees("control passes only to a fully", "3.4(d)")
        await officer.type("f")
        await officer.press("ctrl+s escape")
        officer.sees("Level 3", "Division point, East: The hall")

        await officer.press("escape p n m")
        await officer.answer(objective="Protect the town")
        await officer.press("ctrl+s f")
        officer.sees("Objective Hold the highway Protect the town")
        await officer.press("escape a")
        await officer.answer(by="Sam Fictional", despite="y")
        await officer.press("ctrl+s r p")
        await officer.answer(folder=tmp_path, name="plan")
        await officer.press("ctrl+s f2")
        officer.sees("IAP Summary v2", "1 holding an old plan", "tell everyone what v2 changes")
    (incident,) = open_incidents(desk)
    assert (incident.level, incident.controller) == (3, "Sam Fictional")
    assert [(plan.status, plan.authorised_by) for plan in plans_of(desk, incident)] == [
        ("superseded", "Lou Fictional"),
        ("current", "Sam Fictional"),
    ]
    text = " ".join(pdf_pages(tmp_path / "plan.pdf"))
    assert all(
        each in text
        for each in (
            "Mount [/b] Fictional, version 2",
            "Protect the town",
            "Primary residences",
            "Division East",
        )
    )


async def test_one_key_logs_from_inside_a_form_and_the_entry_is_corrected_and_found(demo):
    async with at(demo) as officer:
        await officer.press("f8 enter d")
        await officer.type("Half typed")
        await officer.press("ctrl+l")
        await officer.type("Road closed")
        officer.sees("[Sample Range fire]")
        await officer.press("ctrl+s")
        officer.sees("Half typed", "Logged for Thu 8 Jan 16:12")
        await officer.press("escape L enter")
        await officer.type("Road open")
        await officer.press("ctrl+s slash")
        await officer.type("closed")
        await officer.press("ctrl+s")
        officer.sees("1 line", "(corrected) Road open", "Road closed")
        await officer.press("H")
        officer.sees("text: Road closed → Road open")
