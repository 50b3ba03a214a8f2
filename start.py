#!/usr/bin/env python3
"""Set up sessf-widgets in .venv, and run it. Needs only the standard library.

python3 start.py            print each stock's advice and serve the apps
python3 start.py test       run the tests on every core; further arguments go to pytest
python3 start.py lab        open the notebooks in JupyterLab
python3 start.py pin        bring constraints.txt up to date with pyproject.toml; add --upgrade for the newest
python3 start.py ARGUMENTS  run `sessf ARGUMENTS`; try --help
"""

from __future__ import annotations

import ast
import hashlib
import json
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
STAMP = VENV / "installed.sha256"
"""The fingerprint of the last finished installation, and then its extras."""
UNFINISHED = VENV / "installing"
"""It exists while an installation is under way, and reads "first" if that began from nothing."""
PINS = "constraints.txt"
OLDEST_PYTHON = (3, 11)
LONGEST_ROOT_ON_WINDOWS = 85
"""A path has at most 259 characters there unless long paths are on, and JupyterLab's files take the rest."""

UV_VARIABLES = {
    "index-url": "UV_DEFAULT_INDEX",
    "extra-index-url": "UV_INDEX",
    "trusted-host": "UV_INSECURE_HOST",
    "cert": "SSL_CERT_FILE",
    "client-cert": "SSL_CLIENT_CERT",
    "proxy": "ALL_PROXY",
}
"""uv reads none of pip's settings. These go by the environment, where a password in them is not on show."""


def say(message: str) -> None:
    """Write to standard error, which leaves standard output to `sessf --json`."""
    print(message, file=sys.stderr, flush=True)


def interpreter(windows: bool = os.name == "nt") -> Path:
    return VENV / "Scripts" / "python.exe" if windows else VENV / "bin" / "python"


def run(command: list[str], env: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, errors="replace")
    except OSError as error:
        return subprocess.CompletedProcess(command, 1, "", str(error))


def fingerprint() -> str:
    """A digest of all that an installation depends on. An editable one also records where it is."""
    import tomllib  # not at the top, so that an older Python reaches the version message

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    parts = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts")]
    pins = (ROOT / PINS).read_text(encoding="utf-8")
    return hashlib.sha256(json.dumps([str(ROOT), parts, pins]).encode()).hexdigest()


def extras_for(arguments: list[str]) -> set[str]:
    if arguments[:1] in (["test"], ["lab"]):
        return {arguments[0]}
    return {"cluster"} if any(word.split("=")[0] == "--scheduler" for word in arguments) else set()


def find_pip() -> tuple[list[str], dict[str, str]]:
    """A pip that installs into .venv, and its settings. Borrowing this Python's saves several seconds."""
    own = [str(interpreter()), "-m", "pip"]
    for pip in (own, [sys.executable, "-m", "pip", "--python", str(interpreter())]):
        if (listed := run([*pip, "config", "list"])).returncode == 0:
            return pip, pip_settings(listed.stdout)
    if (added := run([str(interpreter()), "-m", "ensurepip"])).returncode != 0:
        say(added.stdout + added.stderr)
        sys.exit("This Python has no pip. On Debian or Ubuntu, install python3-venv first.")
    return own, pip_settings(run([*own, "config", "list"]).stdout)


def pip_settings(listing: str) -> dict[str, str]:
    """What `pip install` would use, from the lines of `pip config list`. A later section wins."""
    pairs = [line.split("=", 1) for line in listing.splitlines() if "=" in line]
    return {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for key, value in pairs
        if key.startswith(section)
    }


def uv_pip(arguments: list[str], settings: dict[str, str]) -> subprocess.CompletedProcess[str]:
    """Run `uv pip`, on the indexes that pip would use."""
    env = {
        "UV_INDEX_STRATEGY": "unsafe-best-match",  # as pip does, look in every index
        "UV_SYSTEM_CERTS": "1",
        **os.environ,
        **{name: " ".join(settings[key].split()) for key, name in UV_VARIABLES.items() if settings.get(key)},
    }
    options = [f"--find-links={place}" for place in settings.get("find-links", "").split()]
    if settings.get("no-index", "").lower() in ("1", "true", "yes", "on"):
        options.append("--no-index")
    return run([str(interpreter()), "-m", "uv", "pip", *arguments, *options], env)


def install(extras: set[str], *, afresh: bool) -> subprocess.CompletedProcess[str]:
    """The pinned versions by uv, or else by pip, or else whatever versions pyproject.toml allows."""
    pip, settings = find_pip()
    pip = [*pip, "install", "--quiet", "--prefer-binary", *["--ignore-installed"] * afresh]
    project = ["--editable", f".[{','.join(sorted(extras))}]" if extras else ".", "pip"]
    pinned = ["--constraint", PINS]
    if run([*pip, *pinned, "--only-binary", "uv", "uv"]).returncode == 0:
        pinned_too = [f"--constraint={file}" for file in settings.get("constraint", "").split()]
        options = ["--python", str(interpreter()), *pinned, *pinned_too, *["--reinstall"] * afresh]
        if (done := uv_pip(["install", *options, *project], settings)).returncode == 0:
            return done
    say("uv could not do it, so pip will try. That takes a minute or two ...")
    if (done := run([*pip, *pinned, *project])).returncode == 0:
        return done
    say(f"The versions in {PINS} could not be had, so pip will try others, which we have not tested ...")
    return run([*pip, *project])


def check_platform() -> None:
    if (sys.platform, platform.machine()) == ("darwin", "x86_64") and sys.version_info >= (3, 14):
        sys.exit("On an Intel Mac, numba is built for no Python after 3.13. Run this with Python 3.13.")
    if platform.system() == "Windows" and len(str(ROOT)) > LONGEST_ROOT_ON_WINDOWS:
        say(
            "This folder's path may be too long for Windows. If files are then not found, move it to a "
            f"path of at most {LONGEST_ROOT_ON_WINDOWS} characters, or turn on long paths in Windows."
        )


def set_up(extras: set[str]) -> None:
    wanted, was_interrupted = fingerprint(), UNFINISHED.exists()
    stamp = STAMP.read_text().split() if STAMP.exists() else []
    if interpreter().exists() and stamp[:1] == [wanted] and extras <= set(stamp):
        return  # an extra that was cut short only added packages, so the rest still work
    check_platform()
    if was_interrupted:
        say("The last installation did not finish.")
    is_broken = run([str(interpreter()), "-c", ""]).returncode != 0
    is_new = is_broken or (was_interrupted and UNFINISHED.read_text() == "first")
    if is_new:
        say("Creating a Python environment in .venv ...")
        try:
            venv.create(VENV, clear=True, symlinks=os.name != "nt")
        except OSError as error:
            sys.exit(f"Could not create .venv: {error}\nRun this in a folder that you can write to.")
    extras = extras | set(stamp[1:])
    say(f"Installing sessf-widgets{' and its test tools' * ('test' in extras)}, once ...")
    UNFINISHED.write_text("first" if is_new else "")
    done = install(extras, afresh=was_interrupted and not is_new)
    if done.returncode != 0:
        say(done.stdout + done.stderr)
        sys.exit("The installation failed; pip's reason is above. Check the network, and run this again.")
    STAMP.write_text(" ".join([wanted, *sorted(extras)]))
    UNFINISHED.unlink()
    say("Installed.")


def pin(options: list[str]) -> int:
    """Pin what every platform needs. A pin that still fits is kept, and no index is named."""
    scope = ["--extra=test", "--group=installers", "--universal", "--python-version=3.11"]
    form = ["--only-binary=:all:", "--no-annotate", "--custom-compile-command=python3 start.py pin"]
    command = ["compile", "pyproject.toml", "--quiet", *scope, *form, "--output-file", PINS, *options]
    # Further indexes and folders of wheels often serve one platform, and would hide the others' wheels.
    done = uv_pip(command, find_pip()[1] | {"extra-index-url": "", "find-links": ""})
    say(done.stderr or f"Wrote {PINS}.")
    return done.returncode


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
    set_up(extras_for(arguments))
    if arguments[:1] == ["pin"]:
        return pin(arguments[1:])
    if arguments[:1] == ["test"]:
        os.chdir(ROOT)
        os.environ["PYTEST_ADDOPTS"] = f"-n auto --dist loadfile {os.environ.get('PYTEST_ADDOPTS', '')}"
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # every core already has a process
    if arguments[:1] == ["lab"]:  # the kernel named python3 is then ours, whatever others the user has
        folders = [str(VENV / "share" / "jupyter"), os.environ.get("JUPYTER_PATH")]
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, folders))
    command = command_for(arguments)
    if os.name != "nt":
        os.execv(command[0], command)  # signals then reach the program itself
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
