"""The command for a standing team's on-call schedule."""

import click

from models.desk import Desk
from models.errors import InputError
from models.intake.text import clean
from models.standing.doctrine import standing_rules
from models.standing.rotation import schedule
from tui.cli.output import day_option, json_option, print_json, say, warn


@click.command()
@click.option("--start", required=True, metavar="DAY", help="The first period's first day, a Friday.")
@click.option("--end", required=True, metavar="DAY", help="The season's last day.")
@click.option(
    "--commander", "names", required=True, multiple=True, metavar="NAME", help="Repeat it, in turn."
)
@json_option
@click.pass_obj
def rotation(desk: Desk, start: str, end: str, names: tuple[str, ...], as_json: bool) -> None:
    """Print an on-call schedule. It stores nothing."""
    clock, days = desk.clock, (day_option(desk, start, "--start"), day_option(desk, end, "--end"))
    try:
        turns = schedule(standing_rules(desk), clock, *days, [clean(name) for name in names])
    except InputError as error:
        error.field = error.field if error.file else f"--{error.field}"
        raise
    warn(f"{clean(name)} has no period before the season ends" for name in names[len(turns) :])
    if as_json:
        print_json([{key: str(value) for key, value in vars(each).items()} for each in turns])
    else:
        say(
            *(
                f"{clock.date(each.first_day)} to {clock.date(each.last_day)}  {each.commander}  "
                f"(roster due {clock.day(each.roster_due)})"
                for each in turns
            )
        )
