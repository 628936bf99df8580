"""Who holds a role until someone who starts late arrives."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.add_column("seating", sa.Column("acting_id", sa.String(), nullable=False, server_default=""))
    op.add_column("seating", sa.Column("acting_from", sa.DateTime(), nullable=True))
    op.add_column("seating", sa.Column("acting_until", sa.DateTime(), nullable=True))
