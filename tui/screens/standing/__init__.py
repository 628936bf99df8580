"""The screens of a team kept on call."""

from tui.screens.standing.page import StandingPage

__all__ = ["StandingPage"]
