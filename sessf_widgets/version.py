"""The release, and the commit that this copy was made from."""

import json
import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

__version__ = "0.2.0"


def _commit() -> str:
    """That of a clone, or of the git address that pip installed from."""
    root = Path(__file__).parents[1]
    with suppress(OSError, subprocess.SubprocessError, ValueError, KeyError):
        if (root / ".git").exists():
            command = [
                "git",
                "-C",
                str(root),
                "describe",
                "--always",
                "--dirty= with local changes",
                "--exclude=*",
            ]
            return subprocess.run(
                command, capture_output=True, text=True, check=True, timeout=30
            ).stdout.strip()
        for origin in root.glob("sessf_widgets-*.dist-info/direct_url.json"):
            return str(json.loads(origin.read_bytes())["vcs_info"]["commit_id"])[:7]
    return ""


@cache
def provenance() -> str:
    """The version, with the commit where there is one."""
    return f"{__version__} (commit {commit})" if (commit := _commit()) else __version__
