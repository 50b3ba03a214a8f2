"""The contract that every method in the catalogue keeps."""

import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sessf_widgets
from sessf_widgets import InputError, catalogue, load_stock
from sessf_widgets.spellings import as_text
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.images import image
from sessf_widgets.views.common.pages import NOTEBOOKS
from sessf_widgets.views.common.scales import scale_for
from sessf_widgets.views.common.svg import svg
from sessf_widgets.views.presenter import view_of
from tests.examples import made_up, stocks_for

every_method = pytest.mark.parametrize("method", catalogue.METHODS.values(), ids=catalogue.METHODS)
every_app = pytest.mark.parametrize("method", catalogue.APPS, ids=lambda method: method.name)


def run(method, stock, /, **settings):
    return getattr(sessf_widgets, method.identifier)(stock, **settings)


def charts_of(method, result):
    blocks = (block for section in view_of(result).sections for block in section.blocks())
    return [block for block in blocks if isinstance(block, Chart)]


@every_method
def test_settings_have_help_and_survive_text_and_json(method):
    settings = method.agreed(load_stock("mirror-dory-east").agreed)
    for spec in settings.specs().values():
        assert spec.label and spec.help.endswith("."), spec.name
    model = method.settings_model
    assert model(**{name: as_text(value) for name, value in settings}) == settings
    assert model(**json.loads(json.dumps(settings.to_dict()))) == settings


@pytest.mark.parametrize(
    ("method", "name"),
    [
        pytest.param(m, name, id=f"{m.name}-{name}")
        for m in catalogue.METHODS.values()
        for name in stocks_for(m)
    ],
)
def test_every_output_is_defined_with_a_unit_and_is_finite(method, name):
    result = run(method, name)
    record = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    shared = {"method", "stock", "settings", "warnings", "standing", "assumptions", "checks", "read"}
    assert record.keys() - result.outputs().keys() == shared | {"real_record"}
    assert all(output.unit and output.definition.endswith(".") for output in result.outputs().values())


@every_method
def test_every_chart_has_labelled_axes_a_table_and_an_image(method):
    charts = charts_of(method, run(method, stocks_for(method)[0]))
    assert charts
    for chart in charts:
        for drawn in (image(chart, "svg"), svg(chart)):
            text = "".join(ElementTree.fromstring(drawn).itertext())
            assert chart.x.label and chart.y.label and chart.x.label in text and chart.y.label in text
        assert not re.search(r'="[^"]*(nan|inf)', svg(chart))
        assert len(chart.data.to_csv().splitlines()) == len(chart.at_x) + 1


sparse = st.lists(st.one_of(st.floats(1e-3, 1e6), st.sampled_from([0, 1, 1, None])), min_size=6, max_size=6)


def check_drawable(method, stock, settings):
    try:
        result = run(method, stock, **settings)
    except InputError as error:
        assert str(error).endswith(".")
        return
    json.dumps(result.to_dict(), allow_nan=False)
    for chart in charts_of(method, result):
        assert scale_for(chart, "x").extent > 0 < scale_for(chart, "y").extent


@pytest.mark.parametrize("name", ["catch-curve", "tier3"])
@given(
    counts=st.lists(st.sampled_from([0, 0, 1, 3, 40, 500]), min_size=12, max_size=12),
    plus=st.sampled_from(["", "+"]),
    method=st.sampled_from(["chapman-robson", "regression", "myef"]),
    regions=st.sampled_from(["pooled", "maximum"]),
)
def test_odd_ages_give_a_finite_drawable_result_or_a_clear_refusal(name, counts, plus, **settings):
    rows = "A,2020,{},{},{},{},{},{}\nB,2021,{},{},{},{},{},{}".format(*counts)
    settings |= {"current_catch": 10} if name == "tier3" else {}
    check_drawable(catalogue.find(name), f"Region,Year,1,2,3,4,5,6{plus}\n{rows}", settings)


@pytest.mark.parametrize(
    "name", ["tier4", "discards", "gradient", "tac", "dynamic-tier4", "production", "sra", "mey"]
)
@given(catch=sparse, cpue=sparse, discards=st.none() | sparse, total=st.none() | sparse)
def test_odd_data_give_a_finite_drawable_result_or_a_clear_refusal(name, **series):
    method = catalogue.find(name)
    years = {"reference_years": (2000, 2001), "recent_years": 2, "fill_years": (2001, 2003)}
    settings = {name: value for name, value in years.items() if name in method.settings_model.specs()}
    if any(value is not None for values in series.values() for value in values or ()):
        check_drawable(method, made_up(**series), settings)


@every_app
def test_an_app_has_a_thin_parameterised_notebook_without_outputs(method):
    cells = nbformat.read(NOTEBOOKS / f"{method.name}.ipynb", 4).cells
    assert cells[0].source.startswith(f"# {method.title}\n")
    assert cells[1].metadata.tags == ["parameters"]
    assert method.panel in cells[2].source
    assert not any(cell.get("outputs") for cell in cells)


def imported_by(code):
    script = f"import sys, sessf_widgets as s; {code}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_scikit_learn_is_imported_only_to_refit_a_tree():
    assert not imported_by("s.MeyLookup('gemfish-west'); s.costs(catch=300)") & {"sklearn", "numba"}
    assert "sklearn" in imported_by("s.mey(refit=True)")


def test_the_tier_4_path_imports_only_what_it_needs():
    heavy = {"numba", "sklearn", "scipy", "matplotlib", "sessf_widgets.methods.catch_rates.gradient"}
    assert imported_by("s.tier4('mirror-dory-east')") & {*heavy, "numpy", "pandas", "ipywidgets"} == {"numpy"}
    assert imported_by("s.Tier4Explorer('mirror-dory-east')") & {*heavy, "bqplot"} == {"bqplot"}
