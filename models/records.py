"""Every kind of record. Undo and the migrations need them all, whichever screens have been opened."""

from models.checklists import Tick
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.figures import Figure
from models.roster.people import Person
from models.roster.seats import Seating
from models.site import Site
from models.store.record import Record
from models.teams.convoy import Convoy
from models.teams.naming import Number
from models.teams.requests import Request
from models.teams.team import Team, TeamEvent
from models.teams.vehicles import Vehicle

KINDS: tuple[type[Record], ...] = (
    Site,
    Tick,
    Figure,
    ReadinessDecision,
    Imt,
    Person,
    Seating,
    Request,
    Vehicle,
    Team,
    Number,
    TeamEvent,
    Convoy,
)
