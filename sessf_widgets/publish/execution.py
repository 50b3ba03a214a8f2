"""One notebook for one stock under papermill, on this computer or on another."""

import logging
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
import papermill
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME

from sessf_widgets.catalogue import rule_files
from sessf_widgets.errors import InputError
from sessf_widgets.publish.folder import stock_files
from sessf_widgets.publish.kernels import OwnKernelManager, importing_from
from sessf_widgets.publish.memory import digest
from sessf_widgets.publish.notebook import RECORD
from sessf_widgets.publish.shelf import Contents, Notebook
from sessf_widgets.sources.loading import files_of
from sessf_widgets.sources.members import Member

LONGEST_CELL = 600
"""Seconds, after which a notebook has failed."""


@dataclass(frozen=True)
class Script:
    """A notebook as it was when the batch began, with all that another computer needs to run it."""

    title: str
    contents: Contents
    folder: Path
    is_ours: bool
    is_new: bool
    """Whether it is the notebook of no method."""
    import_folders: list[Path]
    modules: dict[str, bytes]
    """The Python files beside it."""
    rules: tuple[tuple[str, bytes], ...]
    """The name and content of each file that the command was given with --rules."""

    @classmethod
    def of(cls, notebook: Notebook) -> "Script":
        folders, modules = notebook.import_folders, {}
        for path in (path for folder in reversed(folders) for path in sorted(folder.glob("*.py"))):
            with suppress(OSError):
                modules[path.name] = path.read_bytes()
        rules = tuple((path.name, path.read_bytes()) for path in rule_files())
        kind = notebook.is_ours, bool(notebook.menu)
        return cls(notebook.title, notebook.contents, notebook.path.parent, *kind, folders, modules, rules)

    @cached_property
    def checksum(self) -> str:
        return digest(self.contents.text, self.modules)


class Task(NamedTuple):
    key: str
    method: str
    """The notebook's name."""
    script: Script
    stock: Path | Member | dict[str, bytes]
    """For another computer, its files by name."""
    is_remote: bool


class Failure(NamedTuple):
    reason: str
    is_of_input: bool = False


def attempt(task: Task) -> Any:
    """The executed notebook, or a `Failure`."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    script = task.script
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            data, code = Path(scratch, "stock"), Path(scratch, "code")
            parameters = _parameters(task, data)
            rules: list[Path] = []
            if task.is_remote:
                _write(code, script.modules)
                for number, (name, content) in enumerate(script.rules):
                    _write(Path(scratch, f"rules-{number}"), {name: content})
                    rules.append(Path(scratch, f"rules-{number}", name))
            if script.is_new:  # as in JupyterLab and when served
                folder = code if task.is_remote else script.folder
            else:
                folder = Path.cwd() if isinstance(task.stock, Path) else data
            return execute(
                script.contents.text,
                parameters,
                resources={"metadata": {"path": str(folder)}},
                extra_arguments=importing_from([code] if task.is_remote else script.import_folders, rules),
                # Ours leave nothing to finish, and a kernel that is asked to stop can take seconds.
                shutdown_kernel="immediate" if script.is_ours else "graceful",
            )
    except Exception as error:  # whatever befell one notebook, the rest go on
        is_of_input = getattr(error, "ename", "") == InputError.__name__
        return Failure(str(getattr(error, "evalue", error)), is_of_input)


def _parameters(task: Task, folder: Path) -> dict[str, Any]:
    """Those that name its stock, whose files are written to `folder` unless they are on this computer."""
    stock = task.stock
    if isinstance(stock, Path):
        return {"stock": str(stock)}
    files = files_of(stock) if isinstance(stock, Member) else stock
    if not task.script.is_new:  # it runs in that folder
        _write(folder, files)
        return {"stock": task.key, "folder": stock.file} if isinstance(stock, Member) else {"stock": [*files]}
    if isinstance(stock, Member):  # a notebook that does not call `open_app` needs a file of its own stock
        files = stock_files(stock.load({}), task.key, files)
    _write(folder, files)
    return {"stock": [str(folder / name) for name in files]}


def _write(folder: Path, files: dict[str, bytes]) -> None:
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)


def execute(notebook: str, parameters: dict[str, Any], *, retries: int = 1, **options: Any) -> Any:
    try:
        return papermill.execute_notebook(
            nbformat.reads(notebook, 4),
            None,
            parameters,
            kernel_name=NATIVE_KERNEL_NAME,  # whichever kernel the notebook was last saved with
            language="python",
            progress_bar=False,
            execution_timeout=LONGEST_CELL,
            kernel_manager_class=OwnKernelManager,
            **options,
        )
    except RuntimeError:  # kernels that start together can pick the same port, and one then dies
        if not retries:
            raise
        return execute(notebook, parameters, retries=retries - 1, **options)


def records_in(notebook: Any) -> list[dict[str, Any]]:
    """What each of its calls of `open_app` showed, by MIME type."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [dict(output["data"]) for output in outputs if RECORD in output.get("data", {})]
