"""A user's own rule or panel, from one decorated function."""

import csv
import json
import pickle
import re
import subprocess
import sys
from typing import Literal

import nbformat
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets.methods.common import real_record
from sessf_widgets.views.presenter import view_of

TABLE = "year,catch,cpue\n2019,900,1\n2020,80,1\n2021,90,1.1\n2022,100,1\n2023,110,0.9\n2024,120,1\n"
NAMED = f'data = """{TABLE}"""\n[advice]\nmethod = "recent-catch"\n[recent-catch]\nshare = 0.5\n'
RULES = '''
import sessf_widgets as sessf

@sessf.rule
def recent_catch(data, share: float = 0.8) -> float:
    """A share of the last five years' mean catch."""
    return share * data.catch[-5:].mean()
'''


@pytest.fixture
def recent_catch():
    namespace = {}
    exec(RULES, namespace)
    return namespace["recent_catch"]


def command(folder, *arguments):
    done = subprocess.run(
        [sys.executable, "-m", "sessf_widgets", *arguments], cwd=folder, capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize(
    "name", [*json.loads(real_record.PATH.read_text(encoding="utf-8")), "recent-catch", "index-ratio"]
)
def test_no_name_gives_a_rule_the_record_of_another(name):
    def function(data):
        return 100

    function.__name__ = "_".join(re.findall("[a-z]+4?", name))
    try:
        rule = sessf.rule(function)
    except sessf.InputError as error:
        assert "Give the function" in str(error)
    else:
        assert rule(TABLE).to_dict()["real_record"] is None


def test_a_rule_gives_an_rbc_that_takes_the_steps_to_a_tac(recent_catch):
    result = recent_catch(TABLE)
    assert (result.rbc, result.tac, result.standing) == (approx(80), approx(68), "sound")
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_it_leads_the_advice_the_sheet_and_the_workspace_and_joins_the_overview(recent_catch):
    assert sessf.advice(NAMED).rbc == sessf.overview(NAMED).figures["recent-catch"].tonnes == approx(50)
    workspace = sessf.StockWorkspace(NAMED)
    assert workspace.place == "recent-catch"
    (slider,) = (one.input for one in workspace.panel._controls if one.spec.name == "share")
    slider.value = 0.6
    assert "Recommended biological catch: 60.0 t" in workspace.advice_sheet().html()
    assert sessf.advice(workspace.stock_file()).rbc == approx(60)


def test_its_keywords_are_typed_and_a_shared_fact_comes_from_the_stock():
    @sessf.rule
    def varied(data, years: int = 3, natural_mortality=0.2, way: Literal["max", "min"] = "max", half=False):
        """Args:
        years: How many count.
        """
        return getattr(np, way)(data.catch[-years:]) * natural_mortality / (1 + half)

    stock = f'data = """{TABLE}"""\n[life-history]\nnatural_mortality = 0.5'
    assert varied(stock, years="2", way="min", half="yes").rbc == approx(27.5)
    assert varied.panel(stock).settings.specs()["years"].help == "How many count."
    with pytest.raises(sessf.InputError, match="`way` cannot be 'mean'"):
        varied(stock, way="mean")


@pytest.mark.parametrize(
    "answer", [None, float("nan"), -1, float("inf"), "lots", True, np.ones(3), {"x": 1}, ZeroDivisionError]
)
def test_a_rule_that_raises_or_gives_nonsense_is_unusable_and_named(answer):
    @sessf.rule
    def hopeless(data):
        return 1 / 0 if answer is ZeroDivisionError else answer

    result = sessf.advice(TABLE, method="hopeless")
    assert result.standing == "unusable" and "The rule hopeless gives no catch" in view_of(result).headline
    simulated = sessf.mse(species="flathead", strategy="hopeless", simulations=2, years=2)
    assert simulated.strategies["hopeless"].failed_runs == 2


def test_a_rule_that_needs_an_index_cannot_run_without_one():
    @sessf.rule
    def by_index(data):
        return data.cpue[-1]

    with pytest.raises(sessf.InputError, match="needs one index"):
        by_index("year,catch\n2020,1\n2021,2\n")


def test_what_cannot_be_declared_is_refused():
    def tier4(data):
        return 1

    def undecided(data, share):
        return 1

    def clashing(data, unit: float = 1):
        return 1

    def odd(data, things=object()):  # noqa: B008
        return 1

    for function, words in (
        (tier4, "taken"),
        (undecided, "no default"),
        (clashing, "taken"),
        (odd, "settings"),
        (lambda data: 1, "def"),
    ):
        with pytest.raises(sessf.InputError, match=words):
            sessf.rule(function)


def test_it_is_simulated_from_its_real_advice_and_then_by_the_same_function(recent_catch):
    free = {"simulations": 2, "years": 2, "small_change": 0, "large_change": 1}
    for how in ({"strategy": "recent-catch"}, {"strategy": (), "rules": {"recent-catch": recent_catch}}):
        paths = sessf.mse(TABLE, **how, **free).paths["recent-catch"]
        assert paths.tac[:, 0] == approx([68, 0.85 * 0.8 * (420 + paths.catch[0, 0]) / 5])


def test_it_is_tuned_and_stress_tested(recent_catch):
    result = sessf.mse(
        species="flathead", strategy="recent-catch", tune="share", robustness=True, simulations=10, years=6
    )
    assert result.tuning.strategy.startswith("recent-catch(share=")
    assert result.robustness and all("recent-catch" in case.strategies for case in result.robustness.values())


def test_it_runs_on_a_cluster_that_has_no_copy_of_it(recent_catch):
    from distributed import LocalCluster

    settings = {"species": "flathead", "strategy": "recent-catch", "simulations": 6, "years": 3}
    with LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None, host="127.0.0.1") as cluster:
        there = sessf.mse(**settings, scheduler=cluster.scheduler_address)
    assert there.strategies == sessf.mse(**settings).strategies


def test_a_file_of_rules_serves_every_command_and_nothing_else_brings_code(tmp_path):
    (tmp_path / "stocks").mkdir()
    (tmp_path / "stocks" / "mine.toml").write_text(NAMED)
    for folder in (tmp_path, tmp_path / "stocks"):
        (folder / "rules.py").write_text(RULES)
    code, said = command(tmp_path, "advice", "stocks/mine.toml")
    assert code == 2 and "--rules" in said
    own = command(
        tmp_path, "recent-catch", "stocks/mine.toml", "--share", "0.7", "--json", "--rules", "rules.py"
    )
    assert json.loads(own[1])["rbc"] == approx(70)
    for text, rbc in ((RULES, 50), (RULES.replace("return share", "return 2 * share"), 100)):
        (tmp_path / "rules.py").write_text(text)
        code, said = command(tmp_path, "run", "--stocks", "stocks", "--out", "out", "--rules", "rules.py")
        assert code == 0, said
        (row,) = csv.DictReader(
            (tmp_path / "out" / "summary.csv").read_text(encoding="utf-8-sig").splitlines()
        )
        assert float(row["rbc"]) == approx(rbc)
    assert "A share of the last five years" in (tmp_path / "out" / "assessment.html").read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [("def (", "not valid Python"), ("x = 1", "declares no rule"), ("\n1 / 0", "line 2 of rules.py")],
)
def test_a_bad_file_of_rules_is_explained(tmp_path, capsys, text, words):
    from sessf_widgets.cli import main

    (tmp_path / "rules.py").write_text(text)
    assert main(["stocks", "--rules", str(tmp_path / "rules.py")]) == 2 and words in capsys.readouterr().err


def test_a_function_of_a_stock_becomes_a_live_panel():
    @sessf.panel
    def mean_catch(stock, years: int = sessf.setting(5, "Years", "The latest.", slider=(1, 20, 1), ge=1)):
        catch = stock["catch"]
        yield f"The mean catch is <{catch.values[-years:].mean():.0f}> t."
        yield {"Mean": catch.values[-years:].mean(), "Share": 1 / (years - 2)}
        yield sessf.chart("Catch", catch.years, bars={"Landed (t)": catch.values}, levels={"Hundred": 100})
        yield pd.DataFrame({"Year": catch.years, "Note": "=1"})
        yield sessf.check(years <= len(catch), "There are too few years.", "Lower `years`.")

    panel = mean_catch(TABLE)
    assert "&lt;100&gt; t" in panel.result._repr_html_() and panel.result.plot().axes
    panel.years = 3
    assert panel.result.figures["Mean"] == approx(110)
    panel.years = 9
    assert panel.result.standing == "unusable"
    panel.change(years=2)
    assert "mean_catch failed. It raised ZeroDivisionError" in str(panel.error)
    assert sessf.open_app(mean_catch, {"stock": "gemfish-west", "years": 4}).result.figures["Share"] == 0.5


def test_a_batch_sends_its_rules_to_another_computer(tmp_path, monkeypatch):
    from sessf_widgets.publish.execution import Script, Task, attempt
    from sessf_widgets.publish.shelf import Notebook

    cell = "import sessf_widgets as sessf\nprint(sessf.advice(stock).rbc)"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell)])
    nbformat.write(notebook, tmp_path / "mine.ipynb")
    (rules := tmp_path / "rules.py").write_text(RULES)
    monkeypatch.setenv("SESSF_RULES", str(rules))
    script = Script.of(Notebook("mine", tmp_path / "mine.ipynb", "Mine", "Your notebooks"))
    rules.unlink()
    done = attempt(Task("mine", "mine", script, {"mine.toml": NAMED.encode()}, is_remote=True))
    assert float(done.cells[-1].outputs[0].text) == approx(50)
