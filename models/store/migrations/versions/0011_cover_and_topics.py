"""Cover for someone who must leave early: when it takes over, and from whom. And a reminder's topic."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("seating", sa.Column("takes_over_at", sa.DateTime(), nullable=True))
    op.add_column("seating", sa.Column("relieves_id", sa.String(), nullable=False, server_default=""))
    op.add_column("team_event", sa.Column("topic", sa.String(), nullable=False, server_default=""))
