"""The same notebook in JupyterLab, and the gallery as Binder serves it."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from sessf_widgets.views.pages import NOTEBOOKS
from tests.browser.actions import download, expect_dory_advice, expect_headline, upload
from tests.examples import table
from tests.servers import serving

BINDER = Path(__file__).parents[2] / "binder"
PREFIX = "user/guest/"


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """JupyterLab as Binder starts it: under a prefix, with a token and our server configuration."""
    home = tmp_path_factory.mktemp("home")
    shutil.copytree(NOTEBOOKS, home / "notebooks")
    shutil.copy(BINDER / "jupyter_server_config.py", home)
    env = {
        f"JUPYTER{name}_DIR": str(home) for name in ("_CONFIG", "_RUNTIME", "LAB_SETTINGS", "LAB_WORKSPACES")
    }
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--IdentityProvider.token=test"),
        f"--ServerApp.base_url=/{PREFIX}",
        f"--ServerApp.root_dir={home}",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with serving("jupyterlab", *options, env=env) as server:
        yield server.url + PREFIX


def test_the_explorer_works_in_jupyterlab(page, lab):
    page.goto(f"{lab}lab/tree/notebooks/tier4.ipynb?token=test")
    expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    expect_dory_advice(page, 1986, 1995)
    page.get_by_role("slider", name="Reference years, last").press("ArrowRight")
    expect_dory_advice(page, 1986, 1996)
    assert download(page, page.get_by_role("button", name="PNG").first)[1].startswith(b"\x89PNG")
    page.get_by_role("button", name="Use your own data").click()
    upload(page, "mine.csv", table().encode())
    expect(page.locator(".widget-readout").first).to_have_text("2000 – 2007")


def test_binder_opens_the_gallery_and_its_apps(page, lab):
    page.goto(f"{lab}?token=test")
    page.get_by_role("link", name="Gemfish West").click()
    expect_headline(page, "221.4 t")
    assert page.url.startswith(f"{lab}sessf/")
