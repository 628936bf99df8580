"""Scenarios played on the real screens, their marking, and drills."""
