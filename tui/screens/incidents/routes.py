"""The routes that may be cut, for ticking as open."""

from functools import partial

from models.desk import Desk
from models.incidents.escape_routes import route_checks
from models.incidents.incident import Incident
from models.logbook.checklists import Checklist
from tui.framework.dialogs import menu
from tui.screens.logbook.checklist import ChecklistPanel

_ADVICE = "Tick a route once you know that it is open. If it is cut, change it under Sectors, or in the plan."


def _present_checks(desk: Desk, incident: Incident) -> Checklist:
    return route_checks(desk, desk.store.get(Incident, incident.id) or incident)


class RoutesPanel(ChecklistPanel):
    def __init__(self, desk: Desk, incident: Incident) -> None:
        reload = partial(_present_checks, desk, incident)
        super().__init__(reload(), "", reload, _ADVICE)

    def action_toggle_step(self) -> None:
        """One Enter too many must not take the mark off a route that is cut."""
        toggle = super().action_toggle_step

        def answered(is_open: bool | None) -> None:
            if is_open:
                with self.reporting():
                    toggle()

        if self._grid.key is None or self._grid.key in self._checklist.ticks:
            toggle()
        else:
            choices = [(False, "No, or it is not known"), (True, "Yes, it is open")]
            self.app.push_screen(menu("Has someone found this route open?", choices), answered)
