"""The parts with which a user adds a rule or a panel of their own."""

import sys
from collections.abc import Callable, Iterable
from functools import update_wrapper
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Check

if TYPE_CHECKING:
    from sessf_widgets.panels.common.panel import Panel

_loaded: set[Path] = set()


class Rule:
    """A declared rule. Call it with a stock for its result, or from another rule with that one's `data`."""

    def __init__(self, function: Callable[..., Any], strategy: str) -> None:
        update_wrapper(self, function)
        self._function, self.strategy = function, strategy

    def __call__(self, stock: Any, /, *values: Any, **settings: Any) -> Any:
        from sessf_widgets.methods.own.data import RuleData
        from sessf_widgets.methods.own.keywords import defaults_of
        from sessf_widgets.sources.loading import load_stock

        defaults = defaults_of(self._function)
        settings = dict(zip(defaults, values, strict=False)) | settings
        if isinstance(stock, RuleData) or (hasattr(stock, "catch") and not hasattr(stock, "columns")):
            return self._function(stock, **defaults | settings)
        return catalogue.METHODS[self.strategy].run(load_stock(stock), **settings)

    def panel(self, stock: Any = None, **settings: Any) -> "Panel":
        """Its live panel."""
        return panel(self)(stock, **settings)

    def __repr__(self) -> str:
        return f"<Rule {self.strategy!r}>"


def rule(function: Callable[..., Any]) -> Rule:
    """Declare a harvest control rule of your own, from a function of the data that returns an RBC in tonnes.

    Its keywords become settings, with sliders. Under its name, with hyphens, it can lead a stock's `advice`,
    joins the `overview`, and is a strategy of `mse`. If it fails, its result is unusable.

    Parameters
    ----------
    function : function
        Its first parameter has `years`, and by year `catch`, `discards`, `removals` and `cpue`, with `index`,
        `lengths`, `tac` and `previous_rbc`. It can return a dict of figures, one of which is `rbc`.

    Returns
    -------
    Rule
        Call it with a stock for its result. Its `panel(stock)` is live.

    Examples
    --------
    >>> @sessf.rule
    ... def recent_catch(data, share: float = 0.8) -> float:
    ...     return share * data.catch[-5:].mean()
    >>> recent_catch("Year,Catch\\n2020,90\\n2021,110", share=0.5).rbc
    50.0
    """
    from sessf_widgets.methods.own.declaring import declare_rule

    return Rule(function, declare_rule(function).name)


def panel(function: Callable[..., Any]) -> "type[Panel]":
    """Make a live panel from a function of a stock, whose keywords become its controls.

    Parameters
    ----------
    function : function
        It yields, or returns a list of, any of these: text, the first of which is the headline; a dict of
        figures; a data frame; a `chart`; and a `check`. It can raise `InputError`, which is shown in place.

    Returns
    -------
    type
        A panel's class, like `Tier4Explorer`. Call it with a stock, or give it to `open_app`.

    Examples
    --------
    >>> @sessf.panel
    ... def mean_catch(stock, years: int = 5):
    ...     catch = stock["catch"]
    ...     yield f"The mean catch is {catch.values[-years:].mean():.0f} t."
    ...     yield sessf.chart("Catch", catch.years, bars={"Landed (t)": catch.values})
    ...     yield sessf.check(len(catch) >= years, "There are too few years of catch.")
    >>> mean_catch("gemfish-west", years=3).result.standing
    'sound'
    """
    from sessf_widgets.methods.own.page import declare_page
    from sessf_widgets.panels.common.chained import panel_class

    return panel_class(function.strategy if isinstance(function, Rule) else declare_page(function).name)


def check(passed: object, finding: str, remedy: str = "", *, matters: bool = True) -> Check:
    """A check for a `panel` of your own.

    Parameters
    ----------
    passed : bool
        Whether all is well.
    finding, remedy : str
        If it is not, what is wrong and what to do, each as a sentence.
    matters : bool
        Whether failing makes the result unusable. Otherwise it is a caution.

    Examples
    --------
    >>> sessf.check(2 >= 5, "There are too few years.", "Add more.").message
    'There are too few years. Add more.'
    """
    return Check(
        f"Not so: {finding.rstrip('.')}", float(not passed), 0, bool(passed), finding, remedy, matters
    )


def load_rules(files: Iterable[str | Path]) -> None:
    """Run each file once. Only a person's own command names one: no upload, link or stock file can."""
    for path in (Path(file).expanduser().absolute() for file in files if file):
        if path not in _loaded:
            _loaded.add(path)
            try:
                _run(path)
            except InputError:
                _loaded.discard(path)
                raise


def _run(path: Path) -> None:
    import cloudpickle

    from sessf_widgets.methods.own.advice import fault_in

    try:
        code = compile(path.read_bytes(), str(path), "exec")
    except OSError as error:
        raise InputError(f"{path.name}: {error.strerror}. Give a Python file of rules.") from None
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{path.name} is not valid Python: {error}. Correct it.") from None
    spec, before = spec_from_loader(f"sessf_rules_{len(_loaded)}", None), dict(catalogue.METHODS)
    assert spec
    module = sys.modules[spec.name] = module_from_spec(spec)
    module.__file__ = str(path)
    sys.path.append(str(path.parent))
    cloudpickle.register_pickle_by_value(module)  # so that a cluster's workers need no copy of it
    try:
        exec(code, vars(module))
    except InputError as error:
        raise error.within(path.name) from None
    except Exception as error:
        raise InputError(f"{path.name} could not be run. {fault_in(str(path), error)}") from None
    if before == catalogue.METHODS:
        raise InputError(f"{path.name} declares no rule. Write @sessf.rule above each rule's function.")
