"""Small uploads that expand hugely are refused within a cap on memory and processor time."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="The caps are set as Linux sets them.")
def test_each_swollen_upload_is_refused_under_the_caps():
    from tests.stocks.swollen import UPLOADS

    run = subprocess.run(
        [sys.executable, "-m", "tests.stocks.swollen"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"ARROW_DEFAULT_MEMORY_POOL": "system"},  # the others reserve addresses in advance
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    messages = dict(map(json.loads, run.stdout.splitlines()))
    for name, (_, expected) in UPLOADS.items():
        assert re.match(f"{name}.*({expected})", messages[name]), messages[name]
