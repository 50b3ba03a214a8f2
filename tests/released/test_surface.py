"""Every name, setting, output, flag, address and saved file of each release still gives its numbers."""

import json
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets.sources.scenarios import logbooks_in, read_meeting
from tests.released import surface

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.json"))
}
SAVED = Path(__file__).parents[1] / "stocks" / "format-1" / "2e2394d"
FIGURES = json.loads((SAVED / "figures.json").read_text(encoding="utf-8"))

CORRECTED = {
    ("10b08a9", "dynamic_tier4"): {
        *("k", "r", "msy", "b_msy", "f_msy", "initial_biomass", "biomass_now", "depletion", "nll"),
        *("harvest_rate", "rbc", "rbc_limited", "tac"),
    }
}
"""The released numbers that were wrong. These estimates could lie outside their own intervals."""
NEW_DEFAULTS = {("10b08a9", "dynamic_tier4"): {"process_error": None}}
"""Assuming none gave intervals that held the truth under half the time, so it is now estimated."""
REDEFINED = {"dynamic_tier4": {"draws": 4000}}
"""This was accepted and ignored. It now sets the 4,000 draws that were always kept."""
FORMER = {
    "state_space": {
        "process_error": 0.1,
        "msy_structural_error": 0.175,
        "status_structural_error": 0.175,
        "trend_prior": False,
        "rbc_quantile": 0.5,
        "large_increase": 1000,
    }
}
"""These defaults gave unsafe advice on real indices. Stating them gives the released numbers again."""


@cache
def method_now(name):
    return surface.method(name, **FORMER.get(name, {}))


def each(part):
    cases = [(commit, name) for commit, release in RELEASES.items() for name in release.get(part, ())]
    return pytest.mark.parametrize(("commit", "name"), cases)


@each("exports")
def test_an_export_keeps_its_parameters_and_members(commit, name):
    then, now = RELEASES[commit]["exports"][name], surface.export(name)
    assert now["parameters"][: len(then["parameters"])] == then["parameters"]
    assert set(then["members"]) <= set(now["members"])


@each("methods")
def test_a_method_keeps_its_settings_outputs_and_numbers(commit, name):
    then, now = RELEASES[commit]["methods"][name], method_now(name)
    assert set(then["attributes"]) - set(now["attributes"]) == set()
    assert set(then["keys"]) - set(now["keys"]) == set()
    defaults = then["defaults"] | NEW_DEFAULTS.get((commit, name), {}) | REDEFINED.get(name, {})
    assert {key: now["defaults"][key] for key in defaults} == defaults
    corrected = CORRECTED.get((commit, name), set())
    kept = {key: value for key, value in then["numbers"].items() if key not in corrected}
    assert {key: now["numbers"][key] for key in kept} == approx(kept, rel=1e-5)


@pytest.mark.parametrize(("commit", "name"), CORRECTED)
def test_a_corrected_number_is_held_by_a_later_release_and_its_former_value_is_still_plausible(commit, name):
    corrected, then = CORRECTED[commit, name], RELEASES[commit]["methods"][name]
    assert corrected <= RELEASES["2e2394d"]["methods"][name]["numbers"].keys()
    former = {key: then["defaults"][key] for key in NEW_DEFAULTS[commit, name]}
    result = getattr(sessf, name)(surface.METHODS[name], **former)
    for key in ("k", "r", "msy", "depletion", "rbc"):
        lower, upper = result.intervals[key]
        assert lower < then["numbers"][key] < upper, key


@each("flags")
def test_a_command_keeps_its_flags(commit, name):
    assert set(RELEASES[commit]["flags"][name]) - set(surface.flags(name)) == set()


@each("apps")
def test_every_app_keeps_its_address(commit, name):
    assert set(RELEASES[commit]["apps"][name]) <= set(surface.apps())


@each("addresses")
def test_a_workspace_address_opens_the_same_place_with_the_same_numbers(commit, name):
    former = "".join(f"&state_space.{key}={value}" for key, value in FORMER["state_space"].items())
    then, now = (
        RELEASES[commit]["addresses"][name],
        surface.workspace(name + former * ("state-space" in name)),
    )
    assert now["place"] == then["place"]
    assert {key: now["numbers"][key] for key in then["numbers"]} == approx(then["numbers"], rel=1e-5)


@pytest.mark.parametrize("name", FIGURES)
def test_a_saved_stock_file_and_its_scenario_give_the_saved_numbers(name):
    meeting = read_meeting((SAVED / "scenarios.json").read_bytes(), "scenarios.json")
    (scenario,) = (one for one in meeting.scenarios if one.name == name)
    method, numbers = getattr(sessf, FIGURES[name]["method"].replace("-", "_")), FIGURES[name]["numbers"]
    for stock in (SAVED / f"{name}.toml", scenario.stock(logbooks_in())):
        record = method(stock, **FORMER.get(method.__name__, {})).to_dict()
        assert {key: record[key] for key in numbers} == approx(numbers, rel=1e-5)
