import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Compile every kernel before any test, so that none waits for that or depends on which ran first."""
    os.environ.pop("PYTEST_ADDOPTS", None)  # a test that runs pytest itself gives its own options
    if not hasattr(session.config, "workerinput"):
        script = "from sessf_widgets.catalogue import APPS; [app.prepare() for app in APPS]"
        subprocess.run([sys.executable, "-c", script], check=True)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """What a batch remembers stays out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SESSF_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def only_our_methods():
    """A rule that one test declares is gone by the next."""
    from sessf_widgets.catalogue import METHODS

    ours = dict(METHODS)
    yield
    for name in METHODS.keys() - ours.keys():
        del METHODS[name]
    os.environ.pop("SESSF_RULES", None)


@pytest.fixture(scope="session")
def lacking():
    """Skip a test for want of something, or under CI fail it."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def shared_data(lacking):
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        lacking("The outside test data are not in ../shared/data.")
    return folder


@pytest.fixture
def only_notebook(monkeypatch):
    """Make a batch in this process run only some notebooks. `test_batch.py` has a whole batch."""
    from sessf_widgets.publish import batch

    def only(*names, threads=batch._on_threads):
        def some(jobs, work, items):
            return threads(jobs, work, [item for item in items if getattr(item, "method", names[0]) in names])

        monkeypatch.setattr(batch, "_on_threads", some)

    return only
