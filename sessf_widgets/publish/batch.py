"""`sessf run`: every stock's notebooks under papermill, and reports from their outputs."""

import logging
import math
import sys
import tempfile
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Any, NamedTuple

import nbformat
import papermill
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME
from loky import cpu_count
from tqdm import tqdm

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import able
from sessf_widgets.methods.advice.figures import Figure, gives, outcome_of
from sessf_widgets.methods.advice.working_copy import WorkingCopy, key_of
from sessf_widgets.publish import summary
from sessf_widgets.publish.files import check_writable, csv_bytes, terminating_as_interrupt
from sessf_widgets.publish.kernels import INCUBATOR, OwnKernelManager
from sessf_widgets.publish.memory import Memory, Work, digest, inputs_of
from sessf_widgets.publish.notebook import RECORD
from sessf_widgets.publish.output import Output, output_folder
from sessf_widgets.publish.summary import Row
from sessf_widgets.simulation.cluster import on_cluster
from sessf_widgets.sources.loading import files_of
from sessf_widgets.sources.members import Member
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.stocks.grid import decode
from sessf_widgets.views.advice.report import Chapter, chapter_of, report_of
from sessf_widgets.views.advice.sheet import AdviceSheet, sheet_from
from sessf_widgets.views.advice.sheet.binder import bound
from sessf_widgets.views.advice.sheet.document import Document
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.advice.sheet.word import checked_template
from sessf_widgets.views.common.html import without_repeats
from sessf_widgets.views.common.pages import NOTEBOOKS, render, today
from sessf_widgets.words import counted, quoted

LONGEST_CELL = 600
"""Seconds, after which a notebook has failed."""


Each = Callable[[Callable[[Any], Any], Sequence[Any]], Generator[tuple[Any, Any]]]
"""It does some work on each item, here or elsewhere, and yields each item with its value."""


def run(
    folder: Path | None,
    out: Path,
    jobs: int | None,
    scheduler: str | None = None,
    own: Path | None = None,
    *,
    template: Path | None = None,
    afresh: bool = False,
) -> list[Row]:
    """Write the reports. Nothing in `out` changes until every file is ready.

    Notebooks in the folder `own` replace those of the same names. `template` is a Word file for the
    assessment report. Unless `afresh`, whatever has not changed since the last run is kept.
    """
    if own and not any(own.glob("*.ipynb")):
        raise InputError(f"{own} holds no notebook. Give the notebooks folder that sessf new made.")
    design = checked_template(file_bytes(template), template.name) if template else None
    if not scheduler:
        INCUBATOR.start()  # it imports while the stocks are read
    rows = summary.loaded(folder)
    checksums = (one for row in rows if row.stock for one in row.stock.reading.checksums.values())
    check_writable(out, {*checksums, *[folder] * bool(folder)})  # type: ignore[arg-type]
    each: Each = partial(on_cluster, scheduler) if scheduler else partial(_on_threads, jobs)
    with terminating_as_interrupt(), output_folder(out) as output:
        memory, date, inputs = Memory(out), today(), _inputs(rows)
        texts = {app.name: _notebook(app.name, own) for app in catalogue.APPS}
        earlier = {row.key: None if afresh else memory.recall(row, inputs[row.key]) for row in rows}
        done = {key: work for key, work in earlier.items() if work and _is_current(work, texts, output)}
        if done:
            _say(f"{counted(len(done), 'stock')} had not changed. To run every stock, add --afresh.")
        for name, checksum in (item for work in done.values() for item in work.files.items()):
            output.keep(name, checksum)
        changed = _assessed([row for row in rows if row.key not in done], each)
        if not scheduler:
            _compile(changed, earlier.values())
        notebooks = {row.key: _still_good(earlier[row.key], texts, output) for row in changed}
        _execute_all(changed, notebooks, texts, each, is_remote=bool(scheduler))
        for row in changed:
            _follow_notebooks(row)
            done[row.key] = _write_stock(output, row, notebooks[row.key], texts, date)
        works = [done[row.key] for row in rows]
        _write_fishery(output, works, date, design)
        for path in output.finish(done):
            _say(f"A file that you had edited is kept as {path}.")
        for row in changed:
            memory.keep(done[row.key], inputs[row.key])
        memory.forget_old()
    return [work.row for work in works]


def _say(sentence: str) -> None:
    print(sentence, file=sys.stderr)


def _inputs(rows: list[Row]) -> dict[str, str]:
    """A fingerprint of each stock. One whose settings name other stocks depends on them all."""
    own = {row.key: inputs_of(row) for row in rows}
    naming = {name for name, method in catalogue.METHODS.items() if method.names_stocks}
    return {
        row.key: digest(own) if row.stock and row.stock.agreed.keys() & naming else own[row.key]
        for row in rows
    }


def _is_current(work: Work, texts: Mapping[str, str], output: Output) -> bool:
    """A stock that failed is always tried again."""
    return (
        not work.row.problems
        and all(digest(texts[method]) == checksum for method, checksum in work.notebooks.items())
        and all(output.holds(*item) for item in work.files.items())
    )


def _still_good(work: Work | None, texts: Mapping[str, str], output: Output) -> dict[str, Any]:
    """The executed notebooks that the last run made from the same inputs, by method."""
    if not work:
        return {}
    names = {method: f"{work.row.key}/{method}.ipynb" for method in work.notebooks}
    return {
        method: nbformat.read(output.path / name, 4)
        for method, name in names.items()
        if digest(texts[method]) == work.notebooks[method] and output.holds(name, work.files[name])
    }


def _assessed(rows: list[Row], each: Each) -> list[Row]:
    assessed = {row.key: row for _, row in each(summary.assessed, rows)} if rows else {}
    return [assessed[row.key] for row in rows]


def _compile(rows: list[Row], earlier: Iterable[Work | None]) -> None:
    """Once, here, or else each notebook would. What an earlier run of this version compiled is cached."""
    methods = {name for row in rows for name in row.untried}
    for name in sorted(methods - {name for work in earlier if work for name in work.notebooks}):
        catalogue.METHODS[name].prepare()
    if methods:
        INCUBATOR.load_compiled(methods)


def _on_threads(
    jobs: int | None, work: Callable[[Any], Any], items: Sequence[Any]
) -> Generator[tuple[Any, Any]]:
    pool = ThreadPoolExecutor(jobs or min(cpu_count() + 1, 8))  # the work is in each notebook's kernel
    try:
        tasks = {pool.submit(work, item): item for item in items}
        for task in as_completed(tasks):
            yield tasks[task], task.result()
    finally:
        pool.shutdown(cancel_futures=True)


class _Task(NamedTuple):
    key: str
    method: str
    notebook: str
    stock: Path | Member | dict[str, bytes]
    """For another computer, its files by name."""


def _execute_all(
    rows: list[Row],
    notebooks: dict[str, dict[str, Any]],
    texts: Mapping[str, str],
    each: Each,
    *,
    is_remote: bool,
) -> None:
    """Add to the executed notebooks, by stock and method. Each row takes its figures or its failure."""
    by_key = {row.key: row for row in rows}
    stocks = {
        row.key: files_of(row.source) if is_remote and isinstance(row.source, Path) else row.source
        for row in rows
        if row.tried
    }
    tasks = [
        _Task(row.key, method, texts[method], stocks[row.key])
        for row in rows
        for method in row.tried
        if method not in notebooks[row.key]
    ]
    tasks.sort(
        key=lambda task: catalogue.METHODS[task.method].is_quick
    )  # so that no slow one is left to last
    if tasks:  # this process would otherwise sit idle, and then wait for matplotlib
        Thread(target=import_module, args=("sessf_widgets.views.common.images",)).start()
    with closing(each(_attempt, tasks)) as finished:
        for (key, method, _, _), notebook in (
            tqdm(finished, "Notebooks", len(tasks), unit="notebook") if tasks else ()
        ):
            row = by_key[key]
            if fault := notebook if isinstance(notebook, str) else _of_another(row, method, notebook):
                _failed(row, method, fault)
            else:
                notebooks[key][method] = notebook
    for row in rows:  # in the catalogue's order, whichever finished first
        row.records |= {method: _report_in(one)[RECORD] for method, one in notebooks[row.key].items()}
        row.records, row.untried = {name: row.records[name] for name in row.tried if name in row.records}, []


def _of_another(row: Row, method: str, notebook: Any) -> str:
    """Why a notebook's result is not that of the stock and the method that were asked for, if it is not."""
    assert row.stock
    record = _report_in(notebook)[RECORD]
    is_tagged = any("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells)
    is_same = {*record["checksums"].values()} == {*row.stock.reading.checksums.values()}
    is_same &= not isinstance(row.source, Member)  # whose file has other stocks too
    if not (is_same or (is_tagged and record["stock"] == row.name)):
        remedy = "Tag the cell that sets 'stock' as 'parameters', and do not set 'stock' again below it."
        return f"its result is for {quoted(record['stock'])}, from other files than this stock's. {remedy}"
    if record["method"] != method:
        return f"its result is from the method {quoted(record['method'])}. Give it that method's name."
    return ""


def _follow_notebooks(row: Row) -> None:
    """The advice takes any settings that a notebook changed, and must then be its notebook's figure."""
    if not row.stock:
        return
    copy = WorkingCopy(row.stock)
    for name in (method.name for method in able(row.stock)):
        for setting, value in row.records.get(name, {}).get("changed", {}).items():
            copy.put(key_of(name, setting), value)
    if copy.edits:
        row.advise(copy.stock, outcome_of)
    if not row.advice:
        return
    figure = row.records.get(row.advice.method, {}).get(gives(row.advice).field)
    if figure is not None and not math.isclose(figure, row.advice.figure.tonnes, rel_tol=1e-6):
        changed = f"The {row.advice.method} notebook changed the stock's data. See the full report."
        row.advice, row.no_advice = None, changed
    elif (overview := row.records.get("overview")) and not copy.edits:
        row.advice = row.advice.beside({name: Figure(**one) for name, one in overview["figures"].items()})


def _failed(row: Row, method: str, reason: str) -> None:
    """A slow method is first run by its notebook. If it fails here too, its data are at fault."""
    if method in row.untried:
        with suppress(Exception):
            summary.attempt(row, catalogue.METHODS[method])
    row.records.pop(method, None)
    if method not in row.skipped:
        row.skipped[method] = f"The {method} notebook failed: {reason}"
        row.problems.append(row.skipped[method])


def _notebook(method: str, own: Path | None) -> str:
    folder = own if own and (own / f"{method}.ipynb").is_file() else NOTEBOOKS
    return decode(file_bytes(folder / f"{method}.ipynb"))


def _attempt(task: _Task) -> Any:
    """The executed notebook, or why there is none."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    # Ours leave nothing to finish, and a kernel that is asked to stop can take seconds.
    is_ours = task.notebook == _notebook(task.method, None)
    ending: dict[str, Any] = {"shutdown_kernel": "immediate" if is_ours else "graceful"}
    try:
        if isinstance(task.stock, Path):
            notebook = execute(task.notebook, str(task.stock), **ending)
        else:
            with tempfile.TemporaryDirectory() as folder:
                files = files_of(task.stock) if isinstance(task.stock, Member) else task.stock
                for name, data in files.items():
                    Path(folder, name).write_bytes(data)
                ending["resources"] = {"metadata": {"path": folder}}
                if isinstance(task.stock, Member):
                    notebook = execute(task.notebook, task.key, folder=task.stock.file, **ending)
                else:
                    notebook = execute(task.notebook, list(files), **ending)
        _report_in(notebook)
    except Exception as error:  # whatever befell one notebook, the rest go on
        return str(getattr(error, "evalue", error))
    return notebook


def execute(
    notebook: str, stock: str | list[str], *, folder: str = "", retries: int = 1, **options: Any
) -> Any:
    try:
        return papermill.execute_notebook(
            nbformat.reads(notebook, 4),
            None,
            {"stock": stock, "folder": folder} if folder else {"stock": stock},
            kernel_name=NATIVE_KERNEL_NAME,  # whichever kernel the notebook was last saved with
            progress_bar=False,
            execution_timeout=LONGEST_CELL,
            kernel_manager_class=OwnKernelManager,
            **options,
        )
    except RuntimeError:  # kernels that start together can pick the same port, and one then dies
        if not retries:
            raise
        return execute(notebook, stock, folder=folder, retries=retries - 1, **options)


def _report_in(notebook: Any) -> dict[str, Any]:
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if RECORD in output.get("data", {}):
            return dict(output["data"])
    raise InputError("it shows no result. End a cell with open_app(...).")


def _documents(row: Row, date: str) -> tuple[AdviceSheet, Chapter]:
    """The other methods come from the overview's notebook, so that no slow one runs again."""
    overview = row.records.get("overview", {})
    evidence = Evidence(row.name, row.stock, row.advice, overview, row.message, "report.html")
    try:
        sheet, chapter = sheet_from(evidence, date), chapter_of(evidence, date)
        sheet.draw()
        chapter.draw()
    except Exception as error:  # whatever befell one sheet, the rest go on
        problem = f"Its advice sheet could not be made. {error}"
        if not isinstance(error, InputError):
            row.problems.append(problem)
        evidence = Evidence(row.name, None, problem=problem, report=evidence.report)
        return sheet_from(evidence, date), chapter_of(evidence, date)
    return sheet, chapter


def _write_document(output: Output, stem: str, document: Document, template: bytes | None = None) -> None:
    output.write(f"{stem}.html", document.html().encode())
    output.write(f"{stem}.docx", document.docx(template))


def _write_stock(
    output: Output, row: Row, notebooks: dict[str, Any], texts: Mapping[str, str], date: str
) -> Work:
    sheet, chapter = _documents(row, date)
    ran = [method.name for method in catalogue.APPS if method.name in notebooks]
    for method in ran:
        output.write(f"{row.key}/{method}.ipynb", nbformat.writes(notebooks[method]).encode())
    views = without_repeats({method: _report_in(notebooks[method])["text/html"] for method in ran})
    output.write(f"{row.key}/report.html", render("report.html.j2", row=row, views=views, date=date).encode())
    _write_document(output, f"{row.key}/advice", sheet)
    files = {name: checksum for name, checksum in output.files.items() if name.startswith(f"{row.key}/")}
    return Work(row, sheet, chapter, {method: digest(texts[method]) for method in ran}, files)


def _write_fishery(output: Output, works: list[Work], date: str, template: bytes | None) -> None:
    rows = [work.row for work in works]
    quotas = summary.quotas_of(rows)
    _write_document(output, "advice", bound({work.row.key: work.sheet for work in works}, date, quotas))
    _write_document(output, "assessment", report_of([work.chapter for work in works], quotas, date), template)
    output.write("summary.csv", csv_bytes(summary.as_csv(rows)))
    output.write("quotas.csv", csv_bytes(summary.quotas_csv(quotas)))
    output.write("fishery.html", render("fishery.html.j2", view=summary.fishery(rows), base_url="").encode())
    output.write("index.html", render("summary.html.j2", rows=rows, quotas=quotas, date=date).encode())
