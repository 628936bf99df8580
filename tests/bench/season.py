"""A generated season: fictional people, and days of decisions, rosters, teams, incidents and log entries."""

import csv
import random
from contextlib import closing
from datetime import timedelta

from models.desk import Desk
from models.incidents.incident import open_incident, set_status
from models.logbook.log import add_entry
from models.people.availability import for_day
from models.people.importing import import_people
from models.people.people_sheet import read_people
from models.people.register import SAMPLE_PEOPLE, everyone
from models.readiness.decisions import decision_id
from models.readiness.doctrine import STATE, load_doctrine
from models.readiness.figures import Given, Origin, gather
from models.readiness.outlook import load_outlook
from models.roster.deciding import record_decision
from models.roster.placement import propose_teams
from models.roster.roster import whole_pool
from models.roster.seats import seats_of
from models.roster.staffing import fill_roster
from models.roster.vacating import seating_for
from models.store.record import new_id
from models.teams import tracking
from models.teams.naming import form_team
from tests.support.making import DAY, NOW, decide

PEOPLE, DAYS, ENTRIES = 5000, 180, 100_000
_LOG_A_DAY = 30


def write_people(path, number):
    """The sample's homes, qualifications and expertise, dealt out again."""
    chance = random.Random(1)
    with SAMPLE_PEOPLE.open(encoding="utf-8", newline="") as stream:
        sample = list(csv.DictReader(line for line in stream if not line.startswith("#")))
    with path.open("w", encoding="utf-8", newline="") as stream:
        sheet = csv.DictWriter(stream, list(sample[0]))
        sheet.writeheader()
        for at in range(number):
            name = f"{chance.choice(sample)['name'].split()[0]} {chance.choice(sample)['name'].split()[-1]}"
            own = {"id": f"{at:06d}", "name": name, "qualifications": chance.choice(sample)["qualifications"]}
            sheet.writerow(chance.choice(sample) | own)
    return path


def level_5_everywhere(desk, day):
    regions = load_doctrine(desk.library).regions
    for region in regions:
        decide(desk, region, fbi=105, day=day)
    outlook = load_outlook(desk, day)
    teams = propose_teams(desk, whole_pool(desk), day, STATE, 5, outlook.baseline(STATE))
    record_decision(desk, outlook, STATE, 5, teams)


def _a_past_day(desk, day, pattern, people, budget, chance):
    store, doctrine, shift = desk.store, load_doctrine(desk.library), day - pattern.day
    desk.fixed_time = now = NOW + (day - DAY)
    given = [Given(day, region, {"fbi": "45"}, Origin("Generated", now)) for region in doctrine.regions]
    with store.change("Imported a forecast"):
        budget -= len(store.save(*gather(given, doctrine)))
    for region, decision in pattern.decisions.items():
        key = decision_id(day, region)
        moved = {"day": day, "decision_id": key, "revision": ""}
        teams = [
            team.replace(id=new_id(), start=team.start + shift, finish=team.finish + shift, **moved)
            for team in pattern.teams(region)
        ]
        with store.change(f"Decided level 3 for {region}"):
            store.save(decision.replace(id=key, day=day, revision="", teams=[team.id for team in teams]))
            store.save(*teams)
        seats = [seat for team in teams for seat in seats_of(doctrine, team)]
        with store.change(f"Filled {region}"):
            seatings = store.save(*(seating_for(seat, next(people)) for seat in seats))
        for contact in ("asked", "confirmed"):
            with store.change(f"{region}'s people are {contact}"):
                seatings = store.save(*(each.model_copy(update={"contact": contact}) for each in seatings))
        budget -= 1 + len(teams) + 3 * len(seats)
    for number in range(_LOG_A_DAY):
        add_entry(
            desk,
            f"Rang the duty officer about report {chance.randrange(9999)}",
            now + timedelta(minutes=number),
        )
    grades = {"potential": "low", "consequence": "low", "contain_hours": 1}
    set_status(desk, open_incident(desk, name=f"Fire of {day}", reported=now, **grades), "closed", now)
    if day.toordinal() % 2:
        tracking.set_status(
            desk, form_team(desk, "strike-team", "Hume", f"Leader of {day}"), "cancelled", now
        )
    with store.change("Imported availability"):
        store.save(
            *(
                span
                for _ in range((budget - _LOG_A_DAY) // 2)
                for span in for_day(desk, next(people), day, "yes")
            )
        )


def build(path, scale):
    """It ends at NOW, with tomorrow at level 5 and filled across the state, and the day after it decided."""
    chance, days = random.Random(2), DAYS * scale
    path.parent.mkdir(exist_ok=True)
    with closing(Desk(path, NOW)) as desk:
        desk.save_site(desk.site.replace(name="Bench ICC", officer="Kim Fictional"))
        import_people(desk, read_people(desk, write_people(path.with_suffix(".csv"), PEOPLE * scale)))
        path.with_suffix(".csv").unlink()
        today, listed = DAY - timedelta(1), everyone(desk)
        for region in load_doctrine(desk.library).regions:
            decide(desk, region, day=today)
        pattern, people = load_outlook(desk, today), iter(chance.sample(listed, len(listed)) * days)
        for back in range(days, 0, -1):
            with desk.store.transaction(write=True):
                _a_past_day(
                    desk, today - timedelta(back), pattern, people, (ENTRIES - PEOPLE) // DAYS, chance
                )
        desk.fixed_time = NOW
        for day in (DAY, DAY + timedelta(1)):
            level_5_everywhere(desk, day)
        for day in (today, DAY):
            fill_roster(desk, day)
