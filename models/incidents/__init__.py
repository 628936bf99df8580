"""Incidents: their control and escalation (QFRS IMS 2.3), and their action plans (JSOP 03.03)."""
