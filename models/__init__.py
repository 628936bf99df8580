"""DutyDesk's rules, records and readers. Nothing here knows about the terminal."""
