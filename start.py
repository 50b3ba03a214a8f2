#!/usr/bin/env python3
"""Set up sessf-widgets in .venv, and run it. Needs only the standard library.

python3 start.py            print each stock's advice and serve the apps
python3 start.py test       run the tests; further arguments go to pytest
python3 start.py lab        open the notebooks in JupyterLab
python3 start.py ARGUMENTS  run `sessf ARGUMENTS`; try --help
"""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
STAMP = VENV / "installed.sha256"
OLDEST_PYTHON = (3, 11)


def say(message: str) -> None:
    """Write to standard error, which leaves standard output to `sessf --json`."""
    print(message, file=sys.stderr, flush=True)


def interpreter(windows: bool = os.name == "nt") -> Path:
    return VENV / "Scripts" / "python.exe" if windows else VENV / "bin" / "python"


def fingerprint() -> str:
    """A digest of all that an installation depends on. An editable one also records where it is."""
    import tomllib  # not at the top, so that an older Python reaches the version message

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    parts = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts")]
    return hashlib.sha256(json.dumps([str(ROOT), parts]).encode()).hexdigest()


def has_pip() -> bool:
    command = [str(interpreter()), "-m", "pip", "--version"]
    return interpreter().exists() and subprocess.run(command, capture_output=True).returncode == 0


def set_up() -> None:
    wanted = fingerprint()
    if interpreter().exists() and STAMP.exists() and STAMP.read_text() == wanted:
        return
    if has_pip():
        say("The dependencies have changed, or the last installation did not finish.")
    else:
        say("Creating a Python environment in .venv ...")
        try:
            venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Could not create .venv: {error}\nOn Debian or Ubuntu, install python3-venv first.")
    say("Installing sessf-widgets and its test tools. This takes a minute or two, once ...")
    command = [str(interpreter()), "-m", "pip", "install", "--quiet", "--editable", ".[test]"]
    install = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    if install.returncode != 0:
        say(install.stdout + install.stderr)
        sys.exit("The installation failed; pip's reason is above. Check the network, and run this again.")
    STAMP.write_text(wanted)
    say("Installed.")


def command_for(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["test"]:
        module = ["pytest", *arguments[1:]]
    elif arguments[:1] == ["lab"]:
        module = ["jupyterlab", "--notebook-dir", str(ROOT / "notebooks"), *arguments[1:]]
    else:
        module = ["sessf_widgets", *(arguments or ["serve"])]
    return [str(interpreter()), "-m", *module]


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"sessf-widgets needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    set_up()
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
    command = command_for(arguments)
    if os.name != "nt":
        os.execv(command[0], command)  # signals then reach the program itself
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
