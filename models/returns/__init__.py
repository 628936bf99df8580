"""Reporting readiness: the regional return, the state summary and the shortfall notice (4.7, 7)."""
