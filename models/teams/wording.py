"""Putting a line of text together from parts, some of which may be empty."""


def join_present(*parts: str, between: str) -> str:
    """Join the parts that are not empty, so that a missing part leaves no stray separator."""
    return between.join(part for part in parts if part)


def describe_off_road(callsign: str, why: str) -> str:
    return f"{callsign} is off the road ({why})"
