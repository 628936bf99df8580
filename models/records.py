"""Every kind of record. Undo and the migrations need them all, whichever screens have been opened."""

from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.figures import Figure
from models.roster.people import Person
from models.roster.seats import Seating
from models.site import Site
from models.store.record import Record

KINDS: tuple[type[Record], ...] = (Site, Figure, ReadinessDecision, Imt, Person, Seating)
