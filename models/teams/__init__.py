"""Strike teams and task forces: naming, composing, briefing and tracking them (DFES SOP 3.2.11)."""
