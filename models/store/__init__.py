"""The SQLite file: its records, and the journal of every change."""
