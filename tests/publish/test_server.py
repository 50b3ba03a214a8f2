import _thread
import shutil
import signal
import subprocess
import sys
import threading
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from tornado.ioloop import IOLoop

from sessf_widgets.publish.server import run_until_interrupted
from sessf_widgets.views.common.pages import NOTEBOOKS
from tests.examples import table
from tests.own_notebooks import write_catches, write_notebook
from tests.servers import INCUBATOR, PATIENCE, WAYS_TO_LEAVE, serving, wait_until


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
def notebooks(tmp_path_factory):
    write_catches(folder := tmp_path_factory.mktemp("notebooks"))
    shutil.copy(NOTEBOOKS / "tier4.ipynb", folder)
    shutil.copy(NOTEBOOKS / "tier4.ipynb", folder / "copy.ipynb")
    (folder / "damaged.ipynb").write_text("{")
    write_notebook(folder / "lingers.ipynb", "", "import atexit, time; atexit.register(time.sleep, 0.3)")
    lesson = "import os; print(os.environ['OURS'].upper())"
    write_notebook(folder / "workshop" / "01-first.ipynb", "# 1. Rates & <rules>", lesson)
    write_notebook(folder / "workshop" / "solutions" / "01-first.ipynb", "# Solved")
    return folder


@pytest.fixture(scope="module")
def server(folder, notebooks):
    flags = ("--no-browser", "--stocks", folder, "--notebooks", notebooks)
    with serving("sessf_widgets", "serve", *flags, env={"OURS": "passed on"}) as server:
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
    "path",
    [
        "/nowhere",
        "/voila/tree",
        "/voila/files/tier4.ipynb",
        "/voila/render/other.ipynb",
        "/voila/render/units.py",
        "/voila/render/workshop/solutions/01-first.ipynb",
        "/voila/render/absent.png",
    ],
)
def test_only_the_apps_are_served(server, path):
    status, page = get(server, path)
    assert status == 404 and "There is no such page" in page


def test_it_answers_only_to_this_computers_names(server):
    assert (get(server, Host="localhost")[0], get(server, Host="elsewhere.invalid")[0]) == (200, 403)


def test_the_menu_has_each_new_notebook_and_lesson_by_its_heading(server):
    page = get(server)[1]
    assert '<a href="/voila/render/my%20catches.ipynb">Catch history</a>' in page
    assert '<a href="/voila/render/workshop/01-first.ipynb">1. Rates &amp; &lt;rules&gt;</a>' in page
    assert ">Workshop<" in page and "Tier 4 explorer (copy)" in page and "Solved" not in page


@pytest.mark.parametrize("way", WAYS_TO_LEAVE)
def test_a_closed_page_leaves_no_open_file_kernel_or_fault(server, way):
    if way == WAYS_TO_LEAVE[0]:
        server.come_and_go("socket first", "lingers")  # the first kernel opens files that all will share
    before = server.open_files()
    server.come_and_go(way, "lingers")
    wait_until(lambda: server.open_files() <= before and not server.kernels())
    assert "Traceback" not in server.log.read_text()


def test_a_kernel_that_dies_leaves_no_open_file(server):
    before = server.open_files()
    get(server, "/voila/render/lingers.ipynb")
    for kernel in server.kernels():
        kernel.kill()
    wait_until(lambda: server.open_files() <= before)


def test_our_unedited_notebook_keeps_the_light_page_and_a_lesson_sees_the_servers_environment(server):
    ours, lesson = (get(server, f"/voila/render/{name}.ipynb")[1] for name in ("tier4", "workshop/01-first"))
    assert "<div data-widget=" in ours and "static/voila.js" not in ours
    assert "PASSED ON" in lesson and "static/voila.js" in lesson


def test_an_address_picks_a_notebooks_stock_only_from_the_menu(server, folder):
    assert "Gemfish West in tonnes" in get(server, "/voila/render/my%20catches.ipynb?stock=gemfish-west")[1]
    page = get(server, f"/voila/render/my%20catches.ipynb?stock={folder / 'mine.csv'}")[1]
    assert "There is no stock" in page and "Mirror Dory East in tonnes" in page


def test_a_damaged_notebook_is_named(server):
    status, page = get(server, "/voila/render/damaged.ipynb")
    assert status == 500 and "damaged.ipynb&#39; cannot be read as a notebook" in page


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks its kernels.")
def test_the_process_that_forks_kernels_has_no_allocators_thread(server):
    (incubator,) = (
        one for one in psutil.Process(server.process.pid).children() if INCUBATOR in one.cmdline()
    )
    wait_until(lambda: any("libarrow" in one.path for one in incubator.memory_maps()))
    names = [path.read_text() for path in Path(f"/proc/{incubator.pid}/task").glob("*/comm")]
    assert names and not any("jemalloc" in name for name in names)


def test_an_idle_server_notices_an_interruption_that_does_not_wake_it(capsys):
    """On Windows, Ctrl+C only sets a flag, as `interrupt_main` does."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    loop, timed_out = IOLoop(make_current=False), []
    loop.add_callback(threading.Timer(0.05, _thread.interrupt_main).start)
    backstop = threading.Timer(PATIENCE, lambda: (timed_out.append(True), loop.add_callback(loop.stop)))
    backstop.start()
    run_until_interrupted(loop)
    backstop.cancel()
    loop.close()
    assert not timed_out and "Stopping" in capsys.readouterr().err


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
