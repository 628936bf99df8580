"""The number that a plan bears, which can differ from its place in the order of authorising."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("plan", sa.Column("printed_number", sa.String(), nullable=False, server_default=""))
