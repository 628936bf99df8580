"""One hazard's figures for a day and place, with the level following as they are typed."""

from collections.abc import Sequence

from models.desk import Desk
from models.errors import InputError
from models.intake.times import read_moment_past
from models.readiness.assessment import assess_day
from models.readiness.figures import Figure
from models.readiness.forecasts import Entry, open_entry, type_figures, typed_origin
from models.readiness.hazards import Input
from models.readiness.indicators import Indicator, indicate
from models.readiness.levels import Span, greatest
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question


def question_for(key: str, item: Input, section: str = "") -> Question:
    label = item.label
    if item.unit:
        label += f" ({item.unit})"
    hint = item.hint
    options = {option: option for option in item.options}
    if item.kind == "column":
        hint = hint or "Step through the table's descriptions, and stop at the one that fits."
        options |= {case.test: case.text or f"column {case.test}" for case in item.cases if case.test}
    choices = {"": "-", **options} if options else None
    explain = {case.test: _as_sentence(case.text) for case in item.cases if case.text}
    return Question(key, label, hint, item.read, choices=choices, explain=explain, section=section)


def _as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "."


def _explain_level(indicators: Sequence[Indicator], span: Span | None) -> styles.Words:
    """Say which indicator gives the level, and what would settle the level if it is a range."""
    if not span:
        return "Nothing here gives a level yet."
    highest_first = sorted(indicators, key=lambda indicator: indicator.span or (), reverse=True)
    governing = highest_first[0]
    parts: list[styles.Words] = [governing.says]
    if governing.remark:
        parts.append(styles.warn(f" ({governing.remark})"))
    widest = max(highest_first, key=lambda indicator: indicator.span.high if indicator.span else 0)
    if widest.settle and span.low < span.high:
        parts.append(f". Give {widest.settle} to settle it.")
    return styles.joined(*parts)


class HazardForm(Form):
    HELP = f"Leave empty whatever is not forecast. The level at the foot follows as you type.\n\n{Form.HELP}"

    def __init__(self, desk: Desk, entry: Entry, day_figures: Sequence[Figure]) -> None:
        hazard = entry.doctrine.hazards[entry.hazard]
        self._entry = entry
        self._day_figures = day_figures
        self._hazard = hazard
        considerations = [key for key in hazard.typed if hazard.is_consideration(key)]
        questions = [
            question_for(key, item) for key, item in hazard.typed.items() if key not in considerations
        ]
        questions += [
            Question(
                "also",
                "Also for",
                "Other districts or regions that get what you change here, with commas between; or 'all'.",
                entry.doctrine.read_places,
                section="Where it applies, and where it came from",
            ),
            Question("source", "Source", "Such as 'BoM briefing'. Kept with the figures that you change."),
            Question(
                "issued",
                "Issued",
                "As 16:00. Empty means now. A time here also dates the figures that you leave as they are.",
                lambda text: read_moment_past(text, desk.clock),
            ),
        ]
        section = "Considerations: shown beside the level, and never move it"
        for key in considerations:
            questions.append(question_for(key, hazard.typed[key], section))
            section = ""  # only the first question of a section carries its heading
        caption = f"{entry.hazard.title()}: {entry.place}, {desk.clock.date(entry.day)}"
        super().__init__(f"{caption} ({entry.doctrine.cite(hazard.clause)})", questions, entry.values)

    def _values(self, answers: Answers) -> dict[str, str]:
        return {key: answers[key] for key in self._hazard.typed}

    def preview(self, answers: Answers) -> styles.Words:
        if self.desk.training.hidden_days:
            return "The level is hidden until you judge it."
        figures = self._entry.edited(self._values(answers), typed_origin(self.desk))
        indicators = indicate(self._hazard, figures)
        span = greatest(indicator.span for indicator in indicators if indicator.span)
        explanation = _explain_level(indicators, span)
        own_level = styles.joined(styles.strong("Level "), styles.level_badge(span), " ", explanation)
        overall = styles.joined(styles.quiet("With all else forecast: "), self._region_levels(figures))
        return styles.lines([own_level, overall])

    def _region_levels(self, edited: Sequence[Figure]) -> styles.Words:
        """Give the level of each region that the place bears on, with the day's other figures counted too."""
        entry = self._entry
        others = [figure for figure in self._day_figures if figure not in entry.figures]
        levels = []
        for region, assessment in assess_day(entry.doctrine, entry.day, [*others, *edited]).items():
            districts = [overlap.district for overlap in entry.doctrine.geography.regions[region]]
            if entry.place == region or entry.place in districts:
                level = str(assessment.span or "none")
                levels.append(styles.joined(f"{region} ", styles.strong(level)))
        return styles.joined(*levels, between=", ")

    def submit(self, answers: Answers) -> str:
        desk = self.desk
        entry = self._entry
        values = self._values(answers)
        origin = typed_origin(desk, answers["source"], answers["issued"] or None)
        other_places = [place for place in answers["also"] if place != entry.place]
        places = entry.place
        changed: dict[str, str] = {}
        if other_places:
            places += f" and {len(other_places)} more"
            changed = entry.changes(values)
            if not changed:
                raise InputError("Nothing has changed, so there is nothing to copy", field="also")
        summary = f"Typed {entry.hazard} figures for {places}, {desk.clock.day(entry.day)}"
        with desk.store.change(summary) as change:
            type_figures(desk, entry, values, origin, reissued=bool(answers["issued"]))
            for place in other_places:
                type_figures(desk, open_entry(desk, entry.day, place, entry.hazard), changed, origin)
        return change.summary if change.size else "Nothing was changed"
