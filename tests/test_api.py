"""`help()` is enough to use the library: signatures, docstrings, examples, frames and plots."""

import doctest
import inspect
import os
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from IPython.core.completer import provisionalcompleter
from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError, catalogue, generate, stub
from tests.examples import CATCH, CPUE, REFERENCE, YEARS, made_up, stocks_for

every_method = pytest.mark.parametrize("method", catalogue.METHODS.values(), ids=catalogue.METHODS)


@cache
def result_of(method):
    return getattr(sessf, method.identifier)(stocks_for(method)[0])


def test_the_stub_is_not_stale():
    assert generate.STUB.read_text(encoding="utf-8") == stub.text(), "Run: python -m sessf_widgets.generate"


@every_method
def test_the_signature_has_each_setting_with_its_type_and_default(method):
    parameters = inspect.signature(getattr(sessf, method.identifier)).parameters
    assert not any(one.kind is one.VAR_KEYWORD for one in parameters.values())
    for name, field in method.settings_model.model_fields.items():
        assert parameters[name].kind is inspect.Parameter.KEYWORD_ONLY
        assert parameters[name].default == field.default
        assert parameters[name].annotation is not inspect.Parameter.empty


@every_method
def test_the_docstring_explains_each_setting_and_field_and_names_its_source(method):
    text = " ".join(getattr(sessf, method.identifier).__doc__.split())
    for spec in method.settings_model.shown().values():
        assert f"{spec.name} : " in text and spec.help.split()[0] in text
    for name, output in result_of(method).outputs().items():
        assert f"{name} : {output.unit} {output.label}." in text
    assert "References ----------" in text or method.runs_others


@pytest.mark.parametrize(
    "name", ["", "explain_change", "load_stock", *(m.identifier for m in catalogue.METHODS.values())]
)
def test_the_example_in_the_docstring_runs(name):
    text = (getattr(sessf, name) if name else sessf).__doc__
    example = doctest.DocTestParser().get_doctest(text, {"sessf": sessf}, name, None, None)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_a_default_in_the_signature_does_not_override_the_stock_file():
    assert inspect.signature(sessf.tier4).parameters["discards_in_cpue"].default is False
    assert sessf.tier4("mirror-dory-east").settings.discards_in_cpue is True
    assert sessf.tier4("mirror-dory-east", discards_in_cpue=False).settings.discards_in_cpue is False


def test_a_notebook_shows_and_completes_the_settings():
    shell = InteractiveShell(user_ns={"tier4": sessf.tier4, "Tier4Explorer": sessf.Tier4Explorer})
    shell.Completer.use_jedi = False
    for name in ("tier4", "Tier4Explorer"):
        assert "recent_years" in shell.object_inspect_text(name)
        line = f"{name}('gemfish-west', recent_y"
        with provisionalcompleter():
            assert "recent_years=" in [one.text for one in shell.Completer.completions(line, len(line))]


SCRIPT = """\
import sessf_widgets as sessf
rbc: float = sessf.tier4("a.csv", recent_years=3, reference_years=(1990, 1999)).rbc
sessf.tier4("a.csv", recent_yeers=3)
sessf.tier4("a.csv", recent_years=[3])
sessf.production("a.csv", model="shaefer")
sessf.tier4("a.csv").rcb
panel = sessf.Tier4Explorer("a.csv", recent_years=3)
panel.recent_years = 2
sessf.Tier4Explorer("a.csv", recent_yeers=3)
"""


def test_mypy_rejects_a_users_mistakes_from_an_installed_wheel(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[1])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    (work := tmp_path / "work").mkdir()
    (work / "advice.py").write_text(SCRIPT)
    said = subprocess.run(
        [sys.executable, "-m", "mypy", "advice.py"],
        cwd=work,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    ).stdout
    assert [line.split(":")[1] for line in said.splitlines() if ": error:" in line] == list("34569"), said
    assert 'did you mean "recent_years"' in said


@every_method
def test_the_frame_is_tidy(method):
    frame = result_of(method).to_frame()
    assert len(frame) and all(name.isidentifier() for name in frame.columns)
    assert not any(isinstance(cell, tuple | list | dict) for row in frame.itertuples() for cell in row)


def test_the_frame_holds_the_stocks_own_figures():
    frame = sessf.tier4(made_up(), reference_years=REFERENCE).to_frame()
    assert frame["year"].tolist() == YEARS
    assert frame["cpue"].tolist() == approx(CPUE) and frame["removals"].tolist() == approx(CATCH)


@every_method
def test_the_checks_make_a_frame(method):
    result = result_of(method)
    frame = result.checks.to_frame()
    assert list(frame.columns[:4]) == ["name", "value", "threshold", "passed"]
    assert frame["name"].tolist() == [check.name for check in result.checks]


@every_method
def test_the_plot_is_a_matplotlib_figure_with_labelled_axes(method):
    figure = result_of(method).plot()
    assert isinstance(figure, Figure) and figure.axes
    assert all(axes.get_xlabel() and axes.get_ylabel() for axes in figure.axes)


def test_a_plot_draws_the_data_under_its_standing_and_can_be_chosen_by_title():
    result = sessf.gradient(made_up())
    (axes,) = result.plot("Catch per unit of effort (CPUE)").axes
    assert any(list(line.get_ydata()) == approx(CPUE) for line in axes.lines if len(line.get_ydata()) == 8)
    assert "Illustrative" in sessf.tier4(made_up()).plot().get_suptitle()
    with pytest.raises(InputError, match="Removals"):
        result.plot("Removal")
