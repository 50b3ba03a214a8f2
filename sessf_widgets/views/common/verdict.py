"""A result's standing, checks and reading, laid over its method's own view."""

from dataclasses import replace

from sessf_widgets import catalogue
from sessf_widgets.methods.common.checks import Check, Standing, failures
from sessf_widgets.methods.common.real_record import real_record
from sessf_widgets.methods.common.result import Result
from sessf_widgets.methods.common.sharing import ignored, overridden
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.views.common.view import View
from sessf_widgets.words import listing, tonnes

UNFIT, ILLUSTRATIVE = "Not fit for advice.", "Illustrative"


def with_verdict(view: View, result: Result) -> View:
    """An unusable figure gives up the headline to the failed check. An illustrative one says why it is."""
    headline, detail = view.headline, view.detail
    if result.standing == "unusable":
        first = failures(result.checks)[0]
        headline, detail = f"{result.alarm} {UNFIT} {first.finding}".strip(), first.remedy
    elif result.standing == "illustrative":
        headline = headline if headline.startswith(ILLUSTRATIVE) else f"{ILLUSTRATIVE} only. {headline}"
        detail = f"It assumes {listing(result.assumptions)}. {detail}".strip()
    return replace(
        view,
        headline=f"{headline.removesuffix('.')} (provisional)." if result.provisional else headline,
        detail=detail,
        standing=result.standing,
        checks=result.checks,
        data_changes=result.stock.reading.changes() if result.stock and result.reads_data else (),
        warnings=(*view.warnings, *overridden(result)),
        ignored=tuple(ignored(result)),
        settings=type(result.settings),
        record=record_sentence(result),
    )


def record_sentence(result: Result) -> str:
    """How the method has done on real indices, if it has been scored."""
    if not (record := real_record(result.scored_as)) or record.too_high is None:
        return ""
    gives = catalogue.METHODS[result.method].gives
    truth = "MSY" if gives and gives.kind == "MSY" else "sustainable catch"
    return (
        f"With its defaults, on {record.stocks} assessed stocks with real indices, it answered "
        f"{record.answered:.0%}. Its figure was typically {record.typical:.2f} times the assessment's "
        f"{truth}, and over twice it in {round(record.too_high * record.scored)} of {record.scored} cases."
    )


def lead(result: Result, usual: str = "Recommended") -> str:
    """The first word of a headline."""
    return ILLUSTRATIVE if result.assumptions else usual


def standing_sentence(view: View) -> str:
    passed = sum(check.passed for check in view.checks)
    return f"Standing: {view.standing}. Checks passed: {passed} of {len(view.checks)}."


def side_rbc(rbc: float, standing: Standing | None) -> str:
    """Another method's Tier 4 advice in words, as far as it can be trusted."""
    if standing == "unusable":
        return "an RBC that is not fit for advice"
    return f"an {'illustrative ' * (standing == 'illustrative')}RBC of {tonnes(rbc)}"


def checks_table(checks: tuple[Check, ...]) -> Table:
    verdicts = ["Passed" if one.passed else "Failed" if one.matters else "Caution" for one in checks]
    columns = (
        Column("Check", [one.name for one in checks]),
        Column("Value", [float(f"{one.value:.4g}") for one in checks], ",.10g"),
        Column("Threshold", [float(f"{one.threshold:.4g}") for one in checks], ",.10g"),
        Column("Verdict", verdicts),
    )
    return Table("Checks", columns)
