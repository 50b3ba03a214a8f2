import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.examples import table
from tests.servers import PATIENCE, serving, wait_until


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stocks")
    (folder / "mine.csv").write_text(table())
    (folder / "a&b.toml").write_text(
        'name = "<i>Oreo</i>"\nseries = "mine.csv"\n[tier4]\nreference_years = [2000, 2003]'
    )
    (folder / "broken.toml").write_text('series = "absent.csv"')
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with serving("sessf_widgets", "serve", "--no-browser", "--stocks", folder) as server:
        yield server


def get(server, path="/", **headers):
    connection = HTTPConnection(urlsplit(server.url).netloc)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def test_it_prints_the_advice_and_its_address(server):
    get(server)
    assert "600.0" in server.log.read_text() and server.url in server.log.read_text()


def test_the_gallery_shows_each_stock_without_a_kernel(server):
    status, page = get(server)
    assert (status, server.kernels()) == (200, [])
    assert "600.0 t" in page and "&lt;i&gt;Oreo" in page and "absent.csv cannot be read" in page
    assert 'href="/voila/render/workspace.ipynb?stock=a%26b"' in page


def test_the_gallery_follows_edits_to_the_folder(server, folder):
    (folder / "new.toml").write_text('name = "Newcomer"\nseries = "mine.csv"')
    assert "Newcomer" in get(server)[1]


@pytest.mark.parametrize(
    "path", ["/nowhere", "/voila/tree", "/voila/files/tier4.ipynb", "/voila/render/other.ipynb"]
)
def test_only_the_apps_are_served(server, path):
    status, page = get(server, path)
    assert status == 404 and "There is no such page" in page


def test_it_answers_only_to_this_computers_names(server):
    assert (get(server, Host="localhost")[0], get(server, Host="elsewhere.invalid")[0]) == (200, 403)


def test_an_app_that_is_still_compiling_says_so_and_comes_back(tmp_path):
    with serving("sessf_widgets", "serve", "--no-browser", env={"NUMBA_CACHE_DIR": str(tmp_path)}) as server:
        status, page = get(server, "/voila/render/sra.ipynb")
        assert (status, "being compiled" in page, server.kernels()) == (200, True, [])
        wait_until(lambda: "being compiled" not in get(server, "/voila/render/sra.ipynb")[1])
        assert "Compiling stock reduction analysis" in server.log.read_text()


def test_a_port_in_use_is_explained(server):
    command = [sys.executable, "-m", "sessf_widgets", "serve", "--port", str(urlsplit(server.url).port)]
    done = subprocess.run(command, capture_output=True, timeout=PATIENCE)
    assert done.returncode == 2 and b"Choose another with --port" in done.stderr
