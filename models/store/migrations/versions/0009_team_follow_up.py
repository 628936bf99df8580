"""What an event on a team's card leaves to be done."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("team_event", sa.Column("follow_up", sa.String(), nullable=False, server_default=""))
