"""What someone in a seat has to be told."""

from datetime import datetime

from models.calls.call import Instruction, Posture
from models.calls.comparing import Knowledge
from models.readiness.doctrine import Doctrine
from models.roster.seats import Seat

CALLS_KEY = "readiness"
"""The key under which calls about IMTs are stored."""


def is_called_in(seat: Seat) -> bool:
    """Whether a call-in brings this seat. One that is before the team's start brings its Positioned seats too."""
    team = seat.team
    return bool(team.called_at) and (seat.posture != "positioned" or team.on_duty_from < team.start)


def centre_of(instruction: Instruction) -> str:
    """The ICC that someone is to attend. It is empty if they are only on call, or work from somewhere else."""
    attends = instruction.posture in ("positioned", "called in") and instruction.place.endswith(" ICC")
    return instruction.place.removesuffix(" ICC") if attends else ""


def instruction_for(doctrine: Doctrine, seat: Seat, remote: str = "") -> Instruction:
    """`remote` is where the seat's occupant works from, if that is not with the team."""
    team = seat.team
    posture: Posture = seat.posture
    start = team.start
    if team.called_at and is_called_in(seat):
        posture = "called in"
        start = team.called_at
    return Instruction(
        team_id=team.id,
        team=team.name,
        region=team.region,
        role=seat.role,
        title=doctrine.seats.roles[seat.role].title,
        place=remote or f"{team.icc} ICC",
        posture=posture,
        start=start,
        finish=team.finish,
    )


def with_finish_as_told(instruction: Instruction, knowledge: Knowledge, leaves_at: datetime) -> Instruction:
    """An instruction for someone who leaves early. A new finish that is after they have gone is no news to them."""
    for told in knowledge.heard[-1].instructions if knowledge.heard else ():
        as_told = instruction.model_copy(update={"finish": told.finish})
        if as_told.terms == told.terms and leaves_at < min(told.finish, instruction.finish):
            return as_told
    return instruction
