"""What every doctrine file has in common."""

from datetime import date

from pydantic import BaseModel, ConfigDict


class Data(BaseModel):
    """A validated, unchanging value. An unknown key is a mistake, never passed over."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Procedure(Data):
    cite: str
    title: str
    publisher: str
    state: str
    version: str
    effective: date
    review_by: date

    @property
    def edition(self) -> str:
        return f"{self.cite} v{self.version}"

    def clause(self, clause: str) -> str:
        return f"{self.cite} {'clause ' * clause[:1].isdigit()}{clause}"

    def standing(self, today: date, state: str) -> str:
        """The version, whether it is past review, and whether it is another state's."""
        review = f"{self.review_by:%b %Y}"
        text = f"{self.edition}, review " + (
            f"date passed ({review})" if today > self.review_by else f"due {review}"
        )
        return text if state == self.state else f"{text}, borrowed from {self.state}"
