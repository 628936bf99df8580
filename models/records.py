"""Every kind of record. Undo and the migrations need them all, whichever screens have been opened."""

from models.attachments import Attachment
from models.checklists import Tick
from models.incidents.control import Transfer
from models.incidents.distribution import Copy, Notice
from models.incidents.incident import Assignment, Incident
from models.incidents.plan import ActionPlan
from models.log import LogEntry
from models.readiness.decisions import DayNote, Imt, ReadinessDecision
from models.readiness.figures import Figure
from models.readiness.observations import Observation
from models.readiness.outages import Outage
from models.readiness.priorities import Priority
from models.readiness.reports import Report
from models.readiness.warnings import WeatherWarning
from models.returns.progress import MovedDeadline
from models.roster.availability import Availability
from models.roster.people import Person
from models.roster.register import Listing
from models.roster.seats import Duty, Seating
from models.rulings import Ruling
from models.site import Site
from models.spellings import Spelling
from models.standing.callouts import Callout, CheckIn
from models.standing.emergencies import Emergency
from models.standing.pool import Applicant
from models.standing.rotation import Period, Post
from models.store.record import Record
from models.teams.convoy import Convoy
from models.teams.naming import Number
from models.teams.requests import Request
from models.teams.team import Team, TeamEvent
from models.teams.vehicles import Vehicle

KINDS: tuple[type[Record], ...] = (
    *(Site, Spelling, Tick, LogEntry, Attachment, Ruling, Report),
    *(Figure, WeatherWarning, Observation, Priority, Outage, ReadinessDecision, Imt, DayNote, MovedDeadline),
    *(Person, Listing, Availability, Seating, Duty),
    *(Request, Vehicle, Team, Number, TeamEvent, Convoy),
    *(Incident, Assignment, Transfer, ActionPlan, Copy, Notice),
    *(Applicant, Period, Post, Callout, CheckIn, Emergency),
)
