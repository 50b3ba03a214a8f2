"""Any method's catch in one form, so that methods can be compared like with like."""

from dataclasses import dataclass
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Standing
from sessf_widgets.methods.common.tac_steps import RbcPolicy, Step, tac_for
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing

_DATA = {
    "catch": "each year's catch",
    "cpue": "one standardised catch rate (CPUE) by year",
    "index": "a yearly catch rate or survey index",
    "discards": "yearly estimates of discards",
    "ages": "the ages of fish sampled from the catch",
    "lengths": "the lengths of fish sampled from the catch",
    "logbook": "a logbook with a row for each shot",
}


@dataclass(frozen=True)
class Figure:
    title: str
    kind: str
    """RBC, TAC or MSY. Only the first two are advice."""
    tonnes: float
    interval: tuple[float, float] | None = None
    depletion: float | None = None
    """Where it finds the stock, as a share of unfished."""
    sustainable: float | None = None
    """The sustainable yield that it implies for a healthy stock."""
    rests_on: str = ""
    doubt: str = ""
    """'unreliable', 'illustrative' or nothing."""
    caution: str = ""
    standing: Standing = "sound"
    tac: float | None = None

    def beside(self, other: "Figure") -> tuple[str, float, float] | None:
        """The kind of figure that both give, this one's and the other's. A long-term yield has no like."""
        if self.kind == other.kind != "MSY":
            return self.kind, self.tonnes, other.tonnes
        return None if self.tac is None or other.tac is None else ("TAC", self.tac, other.tac)


def lacking(stock: Stock, method: catalogue.Method) -> str:
    """What a method needs and the stock has not, as a sentence."""
    if absent := stock.lacks(method.needs):
        return f"It needs {listing(_DATA[need] for need in absent)}."
    if method.gives and not is_asked_for(stock, method):
        return "It joins once one of its rules is chosen, on its page or in the stock file."
    name, words = method.needs_setting or ("", "")
    if not name or (stock.synthesis and method.gives and method.gives.tier == 1):
        return ""
    return "" if is_stated(stock, method, name) else f"It needs {words}."


def is_asked_for(stock: Stock, method: catalogue.Method) -> bool:
    return not method.on_request or method.name in (
        *stock.agreed,
        stock.agreed.get("advice", {}).get("method"),
    )


def is_stated(stock: Stock, method: catalogue.Method, name: str) -> bool:
    table = method.settings_model.sources(stock.agreed).get(name)
    return table is not None and stock.agreed[table][name] is not None


def outcome_of(stock: Stock, method: catalogue.Method, *, is_checked: bool = True) -> Any:
    """The result of a method that gives a catch, or the error that says why it has none."""
    try:
        return method.run(stock) if is_checked else method.unchecked(stock, method.agreed(stock.agreed))
    except InputError as error:
        return error


def fault_in(outcome: Any, method: catalogue.Method) -> str:
    """Why an outcome holds no catch, or nothing if it does."""
    if isinstance(outcome, InputError):
        return str(outcome)
    if method.gives and getattr(outcome, method.gives.field) is None:
        return getattr(outcome, "withheld", "") or f"It needs {_DATA['catch']}."
    return ""


def steps_of(result: Any) -> tuple[Step, ...]:
    """From its RBC to a TAC. A method that stops at the RBC is taken on by the stock's own policy."""
    if hasattr(result, "tac_steps") or gives(result).kind != "RBC":
        return getattr(result, "tac_steps", ())
    policy = RbcPolicy.agreed(result.stock.agreed)
    return tac_for(policy.limited(result.rbc), policy, result.stock).steps


def gives(result: Any) -> catalogue.CatchFigure:
    found = catalogue.METHODS[result.method].gives
    assert found
    return found


def figure_of(result: Any) -> Figure:
    caution, steps = next(iter(result.warnings), "").split(". ")[0], steps_of(result)
    caution = f"{result.alarm} {caution}".strip() if result.standing == "unusable" else caution
    if result.standing == "illustrative":
        caution = f"It assumes {listing(result.assumptions)}"
    about, (depletion, sustainable) = gives(result), result.implied_status()
    return Figure(
        getattr(result, "title", about.title),
        about.kind,
        getattr(result, about.field),
        result.interval_of(about.field),
        depletion,
        sustainable,
        rests_on=about.rests_on,
        doubt={"sound": "", "illustrative": "illustrative", "unusable": "unreliable"}[result.standing],
        caution=catalogue.labelled(caution, type(result.settings)).rstrip("."),
        standing=result.standing,
        tac=steps[-1].tonnes if steps else getattr(result, "tac", None),
    )
