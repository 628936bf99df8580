"""A team kept on call: its pool, rotation, mobilization and emergencies."""
