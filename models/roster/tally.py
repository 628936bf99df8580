"""How many of some roles are filled, in numbers and in words."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tally:
    seats: int
    filled: int
    short: int
    """Required seats that are empty. An empty recommended seat is an advisory, not a shortfall."""

    @property
    def briefly(self) -> str:
        """The counts for a narrow line. With recommended roles vacant too, "1 short" would not add up."""
        if self.short and self.filled + self.short < self.seats:
            return f"{self.filled}/{self.seats} roles, {self.short} required vacant"
        return self.without_recommended

    @property
    def without_recommended(self) -> str:
        text = f"{self.filled} of {self.seats} roles filled"
        return f"{text}, {self.short} short" if self.short else text

    def __str__(self) -> str:
        recommended = self.seats - self.filled - self.short
        if self.short and recommended:
            vacant = f"{self.short} required and {recommended} recommended vacant"
            return f"{self.filled} of {self.seats} roles filled, {vacant}"
        if self.short:
            return f"{self.filled} of {self.seats} roles filled, {self.short} vacant"
        return self.without_recommended
