"""The readiness rules in use, written out from the doctrine for an officer to check."""

from collections.abc import Iterator

from models.common.words import listed
from models.desk import Desk
from models.readiness.advice import needs
from models.readiness.doctrine import Doctrine, Seats, StateMobile, load_doctrine
from models.readiness.hazards import Case, Hazard, Input


def describe_case(hazard: Hazard, item: Input, case: Case) -> str:
    if case.level:
        level = str(case.level)
    else:
        band = hazard.bands.get(case.band, {})
        level = ", ".join(f"{span} if '{choice}'" for choice, span in band.items())
    return _with_reading(f"  {_describe_tests(hazard, item, case)}: level {level}", case.reading)


def _describe_tests(hazard: Hazard, item: Input, case: Case) -> str:
    if item.kind == "column":
        return case.text
    tests = []
    if case.test != "given":
        tests.append(f"{case.test} {item.unit}".strip())
    for name, test in case.when.items():
        label = hazard.inputs[name].label
        if not label.isupper():
            label = label.lower()
        tests.append(f"with the {label} given" if test == "given" else f"{label} {test}")
    return ", ".join(tests)


def _with_reading(text: str, reading: str) -> str:
    return f"{text} (DutyDesk's interpretation: {reading})" if reading else text


def reference(desk: Desk) -> Iterator[tuple[str, list[str]]]:
    """Yield each section of the reference as its heading and its lines."""
    doctrine = load_doctrine(desk.library)
    rules = doctrine.rules
    yield f"{rules.procedure.cite} {rules.procedure.title}", _procedure_lines(desk, doctrine)
    if desk.training.hidden_days:
        yield "The tables", ["They are hidden until you have answered. Use your own copy of the procedure."]
        return
    for name, hazard in doctrine.hazards.items():
        yield f"{hazard.clause}: {name}", _hazard_lines(hazard)
    for table in rules.baselines:
        hazards = [name for name, hazard in doctrine.hazards.items() if hazard.baseline == table]
        yield f"{table}: baselines for {listed(hazards)}", _baseline_lines(doctrine, table, hazards)
    mobile = rules.state_mobile
    yield (
        f"{mobile.clause}: state Mobile IMTs (DutyDesk's interpretation: {mobile.reading})",
        _state_mobile_lines(mobile),
    )
    yield f"{rules.centres.clause}: Level 3 ICCs", _centre_lines(doctrine)
    yield f"{doctrine.seats.clause}: roles", _seat_lines(doctrine.seats)
    yield (
        "Regions and districts (derived from council outlines; not an official table)",
        _region_lines(doctrine),
    )


def _procedure_lines(desk: Desk, doctrine: Doctrine) -> list[str]:
    rules = doctrine.rules
    procedure = rules.procedure
    site_changes = "Not changed by this site."
    if doctrine.site_mark:
        site_changes = f"Changed by this site ({doctrine.site_mark})."
    return [
        procedure.describe_edition(desk.clock.today(), desk.site.state),
        f"Published by {procedure.publisher}; effective {desk.clock.date(procedure.effective)}.",
        site_changes,
        f"A region takes the level of its highest hazard ({rules.clauses.highest_hazard}).",
        f"The return is due at {rules.regional_return.at:%H:%M} the day before ({rules.regional_return.clause}).",
        f"Formed and Mobile roles are within {rules.reach.minutes} minutes ({rules.reach.clause}).",
    ]


def _hazard_lines(hazard: Hazard) -> list[str]:
    lines = []
    for item in hazard.inputs.values():
        if not item.cases:
            continue
        label = item.label
        if item.edges_rise:
            label += f" ({item.edges_rise.when} adds {item.edges_rise.by:g})"
        lines.append(label)
        lines += [describe_case(hazard, item, case) for case in item.cases]
    considered = [item.label.lower() for key, item in hazard.inputs.items() if hazard.is_consideration(key)]
    lines.append(f"Considered, but never move the level: {listed(considered)}")
    return lines


def _baseline_lines(doctrine: Doctrine, table: str, hazards: list[str]) -> list[str]:
    if not hazards:
        return []
    lines = []
    for region, levels in doctrine.rules.baselines[table].items():
        lines.append(region)
        lines += [f"  {level}: {needs(doctrine, region, hazards[0], level)}" for level in levels]
    return lines


def _state_mobile_lines(mobile: StateMobile) -> list[str]:
    lines = []
    for regions, row in mobile.teams.items():
        cells = ", ".join(f"{teams} at level {level}" for level, teams in row.items())
        lines.append(f"{regions} regions: {cells}")
    return lines


def _centre_lines(doctrine: Doctrine) -> list[str]:
    by_region = doctrine.rules.centres.regions
    return [f"{region}: {listed(sorted(centres))}" for region, centres in by_region.items()]


def _seat_lines(seats: Seats) -> list[str]:
    lines = []
    for role in seats.roles.values():
        in_core = role.core or "no"
        lines.append(_with_reading(f"{role.title}: Core {in_core}, Full {role.full}", role.reading))
    return lines


def _region_lines(doctrine: Doctrine) -> list[str]:
    lines = []
    for region, overlaps in doctrine.geography.regions.items():
        shares = ", ".join(f"{overlap.district} {overlap.percent}%" for overlap in overlaps)
        lines.append(f"{region}: {shares}")
    return lines
