"""The screens for strike teams and their convoys."""

from tui.screens.teams.page import TeamsPage

__all__ = ["TeamsPage"]
