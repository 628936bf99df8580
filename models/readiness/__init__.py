"""From a forecast to a readiness level and a decision (JSOP 02.03)."""
