"""The screens for staffing incident management teams, and running them through the day."""

from tui.screens.roster.page import RosterPage

__all__ = ["RosterPage"]
