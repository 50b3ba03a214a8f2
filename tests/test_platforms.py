"""Platforms that the tests do not run on, simulated by what their documentation says of them."""

import json
import os
import platform
import runpy
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import loky
import nbformat
import pytest
from traitlets.config import Config

from sessf_widgets import InputError
from sessf_widgets.panels.common import address
from sessf_widgets.publish import execution
from sessf_widgets.publish.files import write_whole
from sessf_widgets.simulation import workers
from tests.servers import serving

ROOT = Path(__file__).parents[1]


def test_no_module_needs_what_windows_lacks():
    script = """
import importlib, os, pkgutil, sys
sys.modules["resource"] = None
vars(os).pop("sched_getaffinity", None)
import sessf_widgets
for module in pkgutil.walk_packages(sessf_widgets.__path__, "sessf_widgets."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
print(f"{sessf_widgets.tier4('gemfish-west').rbc:.1f}")
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == "221.4"


@pytest.fixture
def pools(monkeypatch):
    """The size of each pool that some work opens. Threads stand for the processes."""
    sizes = []

    class Pool(ThreadPoolExecutor):
        def __init__(self, size, env):
            sizes.append(size)
            super().__init__(size)

        def shutdown(self, kill_workers):
            super().shutdown()

    def pools(jobs):
        found = workers.distribute(abs, range(-9, 0), jobs, None, in_process=abs, warm_up=lambda: None)
        assert sorted(value for _, value in found) == list(range(1, 10))
        return sizes

    monkeypatch.setattr(loky, "ProcessPoolExecutor", Pool)
    monkeypatch.setattr(workers, "MIN_SECONDS_TO_SHARE", -1)
    return pools


def test_64_jobs_stay_within_windows_limit_on_a_pool(pools):
    sizes = pools(64)
    assert sum(sizes) == 63 and max(sizes) <= 61


def test_a_container_starts_no_more_processes_than_its_share_of_cores(pools, monkeypatch):
    monkeypatch.setattr(workers, "THREADS", 8)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # as a cgroup's quota would
    assert pools(None) == []


@pytest.fixture
def windows_paths(monkeypatch, tmp_path):
    """A folder whose path has 240 characters, where no file's may have over 259."""
    write = Path.write_bytes

    def limited(path, content):
        if len(str(path)) > 259:
            raise FileNotFoundError(2, "No such file or directory")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", limited)
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    return tmp_path / ("a" * (239 - len(str(tmp_path))))


def test_a_file_whose_path_just_fits_windows_is_written(windows_paths):
    write_whole(path := windows_paths / ("b" * 18), b"kept")
    assert (len(str(path)), path.read_bytes()) == (259, b"kept")


def test_a_path_too_long_for_windows_is_called_so(windows_paths):
    with pytest.raises(InputError, match="path is too long"):
        write_whole(windows_paths / "gemfish-west" / "report.html", b"")


@pytest.fixture(scope="module")
def jupyter_home(tmp_path_factory):
    """A user whose `python3` kernel is another environment's, and who has opened up their own Voila."""
    home = tmp_path_factory.mktemp("home")
    (home / "kernels" / "python3").mkdir(parents=True)
    kernel = {"argv": [str(home / "absent")], "display_name": "Another", "language": "python"}
    (home / "kernels" / "python3" / "kernel.json").write_text(json.dumps(kernel))
    voila = {
        "Voila": {"tornado_settings": {"allow_remote_access": True}},
        "VoilaConfiguration": {"kernel_spec_manager_class": "jupyter_client.kernelspec.KernelSpecManager"},
    }
    (home / "voila.json").write_text(json.dumps(voila))
    (home / "sitecustomize.py").write_text(  # as a Windows registry can
        "import mimetypes\nfor suffix in ('.js', '.css'):\n    mimetypes.add_type('text/plain', suffix)"
    )
    return home


@pytest.fixture(scope="module")
def server(jupyter_home):
    env = dict.fromkeys(("JUPYTER_PATH", "JUPYTER_CONFIG_DIR"), str(jupyter_home))
    env["PYTHONPATH"] = os.pathsep.join([str(jupyter_home), str(ROOT)])
    with serving("sessf_widgets", "serve", "--no-browser", env=env, cwd=jupyter_home) as server:
        yield server


def test_scripts_have_their_type_whatever_the_system_says(server):
    with urlopen(f"{server.url}voila/static/voila.js") as reply:
        assert reply.headers.get_content_type() == "text/javascript"


def test_a_users_voila_json_does_not_open_the_server_to_other_names(server):
    with pytest.raises(HTTPError, match="403"):
        urlopen(Request(server.url, headers={"Host": "elsewhere.invalid"}))


def test_the_apps_run_in_this_python_whatever_is_called_python3(server):
    with urlopen(f"{server.url}voila/render/tier4.ipynb") as reply:
        assert b"<div data-widget=" in reply.read() and server.kernels()


@pytest.mark.parametrize("name", ["python3", "conda-env-fish-py"])
def test_a_batch_runs_in_this_python_whatever_kernel_its_notebook_names(name, jupyter_home, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", str(jupyter_home))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("import sys; print(sys.prefix)")])
    notebook.metadata.kernelspec = {"name": name, "display_name": name, "language": "python"}
    executed = execution.execute(nbformat.writes(notebook), {})
    assert executed.cells[-1].outputs[0].text.strip() == sys.prefix


def test_a_server_is_never_sent_a_long_address():
    """Apache and nginx refuse a request line of over 8 kB. What follows a # stays in the browser."""
    assert address.written({"stock": "a"}) == "?stock=a"
    assert address.written({"stock": "a", "selectivity": "0.5," * 2100}).startswith("#stock=a&")


@pytest.mark.parametrize(("memory", "ending"), [("", "{base_url}sessf/"), (str(2 * 2**30), "6")])
def test_binders_memory_limits_the_open_apps(memory, ending, monkeypatch):
    monkeypatch.setenv("MEM_LIMIT", memory)
    config = runpy.run_path(str(ROOT / "binder" / "jupyter_server_config.py"), {"get_config": Config})["c"]
    assert config.ServerProxy.servers["sessf"]["command"][-1] == ending
