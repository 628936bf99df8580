"""The screens for incidents and their plans."""

from tui.screens.incidents.page import IncidentsPage

__all__ = ["IncidentsPage"]
