"""Reaching every screen that the keys lead to, on a site that has something of everything."""

import re

from models.incidents import plan as plans
from models.incidents.incident import open_incidents, update_incident
from models.standing import callouts
from models.standing.emergencies import Emergency, save_emergency
from models.standing.rotation import on_call
from models.standing.sample import sample_season
from models.standing.staffing import fill
from models.standing.team import load_team
from tests.support.playing import finish
from tui.framework.base import Page
from tui.framework.dialogs import Picker
from tui.framework.form import Form
from tui.widgets.fields import RowList

_NOT_PRESSED = re.compile(
    r"app\.|screen\.|move|page|scroll|leave|back$|day|read\(|turn|training|remove|sample|copy|withdraw|drop|empty|close$"
    r"|discard|cursor|delete|select|shift|log$|record_history|restore|undo|home|end$|cut|paste|submit|advance|step\("
)
# The keys that put the cursor on something of each kind, from each page.
_STARTS = {
    "f4": ["", "down down down"],
    "f5": [""],
    "f7": ["", "down", "down down"],
    "f12": ["home", "down", "down down"],
}


def with_a_standing_team(desk):
    desk.save_site(desk.site.replace(switches={"standing-teams": True}))
    sample_season(desk)
    fill(load_team(desk, on_call(desk).id))
    team, now = load_team(desk, on_call(desk).id), desk.clock.now()
    made = callouts.decide(
        team, name="Canyon", ordered=True, at=now, administrator="Drew", report_to="Camp", report_at=now
    )
    finish(desk, callouts.first_steps(team, made))
    callouts.take_command(team, made, now, desk.clock.today())
    return team, made


def with_everything(demo):
    team, made = with_a_standing_team(demo)
    emergency = Emergency(period_id=team.period.id, callout_id=made.id, at=made.at, kind="entrapment")
    save_emergency(demo, emergency, {"complaint": "Burns to the hands", "patients": "Zeb Specimen"})
    update_incident(
        demo,
        open_incidents(demo)[0],
        "sectors",
        sectors=[{"name": "North", "commander": "Lee", "task": "Hold"}],
    )
    fire = open_incidents(demo)[0]
    plans.edit_draft(
        demo, plans.start_draft(demo, fire), objective="Hold the road", strategies=[{"text": "Direct"}]
    )
    draft = plans.plan_in(demo, fire, "draft")
    plans.authorise(
        demo, fire, draft, plans.as_it_stands(demo, fire, draft), fire.controller, made.at, despite=True
    )
    plans.start_draft(demo, fire, next_period=True)
    return demo


def _kind(screen):
    """Screens that differ only in whom they are about count as one."""
    if isinstance(screen, Form):
        return f"Form {'/'.join(list(screen.fields)[:5])}"
    if type(screen).__name__ in ("DocumentView", "Reader", "Picker"):
        return f"{type(screen).__name__} {' '.join(re.split(r'[ :,]', screen.caption)[:2])}"
    return type(screen).__name__


async def crawl(officer, visit):
    """`visit` is awaited once on each kind of screen, and may close it. Gives the kinds."""
    app, seen = officer.app, set()

    async def explore(again=False):
        screen = app.screen
        if _kind(screen) in seen and not again:
            return
        if _kind(screen) not in seen:
            seen.add(_kind(screen))
            await officer.settle()
            await visit(_kind(screen))
        keys = [b.key for b in app.live_keys() if b not in app.BINDINGS and not _NOT_PRESSED.match(b.action)]
        keys = [key for key in keys if not re.fullmatch(r"f\d+|ctrl.*", key)]
        if isinstance(screen, Form):
            keys = [field.widget for field in screen.fields.values() if isinstance(field.widget, RowList)]
        elif isinstance(screen, Picker) or _kind(screen).startswith("Reader"):
            keys = ["enter"] * (_kind(screen).startswith("Picker"))
        for key in keys:
            if app.screen is not screen:
                break
            if isinstance(key, RowList):
                key.focus()
            await officer.hurry("a" if isinstance(key, RowList) else key)
            if app.screen is not screen and not isinstance(app.screen, Page):
                await explore()
            while screen in app.screen_stack[:-1]:
                assert app.is_running and not app._exit, f"The app stopped after {key} on {_kind(screen)}"
                await officer.hurry("escape")
            if isinstance(screen, Page) and app.screen is not screen:
                await app.action_go(screen.TAB)
            elif isinstance(screen, Page) and type(screen.focused).__name__ == "Input":
                await officer.hurry("escape")

    for tab in app.tabs.values():
        for start in _STARTS.get(tab.key, [""]):
            await officer.hurry(f"{tab.key} {start}")
            await explore(again=True)
    for keys in (
        "f1",
        "ctrl+p",
        "ctrl+l",
        "ctrl+e",
        "L",
        "f6 H",
        "f5 r down down down enter enter",
        "f5 t",
        "f5 c",
        "f5 s",
    ):
        await officer.hurry(f"f2 {keys}")
        await explore()
    return seen
