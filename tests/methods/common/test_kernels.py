"""The compiled kernels against NumPy and SciPy, and their cache."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets
from benchmarks.baselines import final_depletion
from sessf_widgets.methods.biomass.sra.model import Draws, ReductionModel
from sessf_widgets.methods.biomass.state_space.kernel import equations
from sessf_widgets.methods.biomass.surplus import curve, fit_kernel

CATCH = np.interp(np.arange(60), [0, 25, 59], [0, 900, 300])


@given(seed=st.integers(0, 999), size=st.integers(1, 700), start=st.floats(0.3, 1), is_skewed=st.booleans())
def test_the_trajectory_kernel_agrees_with_numpy(seed, size, start, is_skewed):
    random = np.random.default_rng(seed)
    k, r = random.uniform(3000, 30_000, size), random.uniform(0.01, 0.9, size)
    shape = curve.shape_of(random.uniform(0.1, 0.9, size)) if is_skewed else np.ones(size)
    model = ReductionModel(
        CATCH, start, "pella-tomlinson" if is_skewed else "schaefer", 1, 1, True, len(CATCH)
    )
    expected = final_depletion(CATCH, k, r, shape if is_skewed else None, start)
    assert model.depletion(Draws(k, r, shape)) == approx(expected, abs=1e-8)
    assert model.paths(Draws(k, r, shape))[-1] == approx(expected, abs=1e-8)


@pytest.mark.parametrize("shape", [-0.5, curve.FOX, 0.19, 1.0, 3.0])
def test_every_kernel_has_the_same_production_curve(shape):
    """One year from 30% of K, with no catch. The fitting kernels' parts are run as plain Python."""
    r, start, catch = 0.4, 0.3, np.zeros(1)
    expected = start + curve.production(start, r, shape)
    reduction = ReductionModel(catch, start, "pella-tomlinson", 1, 1, True, 1)
    assert reduction.depletion(Draws(*np.array([[1.0], [r], [shape]]))) == approx(expected)
    path, theta = np.zeros(2), np.array([0, np.log(r / (1 + shape)), np.log(start), shape])
    with patch.object(fit_kernel, "_peak_by_shape", fit_kernel._peak_by_shape.py_func):
        fit_kernel._project.py_func(catch, theta, path, np.zeros((2, 4)))
    assert path[1] == approx(expected)
    stock = equations.Dynamics(k=1, r=r, exponent=shape, sigma=0, initial_sd=0, reference=0)
    assert start * (1 + equations.growth_rate.py_func(np.log(start), stock)) == approx(expected)


def test_strict_trajectories_stay_above_each_catch_and_within_k():
    def survives(catch, r):
        model = ReductionModel(np.array(catch, dtype=float), 1, "schaefer", 1, 1, True, len(catch))
        return [
            bool(model.depletion(model.draws(np.array([100.0]), np.array([r])), strict=s)[0])
            for s in (False, True)
        ]

    assert survives([50, 10], 1.0) == [True, True]
    assert survives([50, 60], 1.0) == [True, False]  # 60 t is taken from 50 t and its growth
    assert survives([20, 0], 1.9) == [True, False]  # 80 t grows to 110.4 t


@given(st.floats(0.05, 0.95))
def test_a_shape_puts_the_top_of_the_curve_at_its_peak(peak):
    x, shape = np.linspace(0, 1, 20_001), curve.shape_of(peak)
    production = curve.production(x, 0.3, shape)
    assert (x[production.argmax()], production.max()) == approx(
        (peak, float(curve.msy_of(0.3, 1, shape))), abs=1e-4
    )


def test_the_shapes_of_schaefer_and_fox():
    assert curve.shape_of([0.5, 1 / np.e]) == approx([1, 0], abs=1e-7)
    assert curve.production(0.3, 0.2, curve.FOX) == approx(-0.2 * 0.3 * np.log(0.3))


@pytest.mark.skipif(sys.platform != "linux", reason="Only here does a variable move the user's cache folder.")
def test_a_first_compile_says_so_and_is_cached_though_the_package_is_read_only(tmp_path):
    package = tmp_path / "sessf_widgets"
    shutil.copytree(
        Path(sessf_widgets.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__")
    )
    # A file in the place of the cache's folder stops even root from writing there.
    (package / "methods" / "biomass" / "sra" / "__pycache__").touch()
    (tmp_path / "nowhere").touch()

    def run(cache):
        environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
        command = [sys.executable, "-m", "sessf_widgets", "sra", "simulated-stock", "--method", "chase-catch"]
        environment["XDG_CACHE_HOME"] = str(tmp_path / cache)
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment)
        assert "866 t a year" in done.stdout
        return done.stderr

    assert "Compiling stock reduction analysis" in run("cache")
    assert run("cache") == ""
    assert "set NUMBA_CACHE_DIR" in run("nowhere")


KERNEL = """
from numba import float64
import parts
from sessf_widgets.methods.common.compiled import kernel
from parts import SHIFT, scaled

@kernel("a test", float64(float64))
def answer(x):
    return scaled(x) + SHIFT + parts.EXTRA

print(answer(1.0))
"""
PARTS = """
from sessf_widgets.methods.common.compiled import lean_part
from constants import EXTRA, SHIFT

@lean_part
def scaled(x):
    return 2 * x
"""


def test_a_kernel_is_compiled_again_when_anything_that_it_inlines_changes(tmp_path):
    files = {"whole.py": KERNEL, "parts.py": PARTS, "constants.py": "SHIFT, EXTRA = 10, 100"}

    def run(name="whole.py", old="", new=""):
        files[name] = files[name].replace(old, new)
        for path in (tmp_path / name for name in files):
            if not path.exists() or path.read_text() != files[path.name]:
                path.write_text(files[path.name])
        command = [sys.executable, "-B", "-c", "import whole"]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
        return float(done.stdout), "Compiling" in done.stderr

    assert (run(), run()) == ((112, True), (112, False))
    assert run("parts.py", "2 * x", "3 * x") == (113, True)
    assert run("constants.py", "10,", "20,") == (123, True)
    assert run("constants.py", "100", "200") == (223, True)
