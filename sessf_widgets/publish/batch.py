"""`sessf run`: every stock's notebooks under papermill, and reports from their outputs."""

import math
import re
import sys
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Any

import nbformat
from loky import cpu_count
from tqdm import tqdm

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import able
from sessf_widgets.methods.advice.figures import Figure, gives, outcome_of
from sessf_widgets.methods.advice.working_copy import WorkingCopy, key_of
from sessf_widgets.publish import summary
from sessf_widgets.publish.execution import Failure, Script, Task, attempt, records_in
from sessf_widgets.publish.files import check_writable, csv_bytes, terminating_as_interrupt
from sessf_widgets.publish.kernels import INCUBATOR
from sessf_widgets.publish.memory import Memory, Work, digest, inputs_of
from sessf_widgets.publish.notebook import RECORD
from sessf_widgets.publish.output import Output, output_folder
from sessf_widgets.publish.section import section_of
from sessf_widgets.publish.shelf import WORKSHOP_MENU, checked, shelf
from sessf_widgets.publish.summary import Row
from sessf_widgets.simulation.cluster import on_cluster
from sessf_widgets.sources.loading import files_of
from sessf_widgets.sources.members import Member
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.views.advice.report import Chapter, chapter_of, report_of
from sessf_widgets.views.advice.sheet import AdviceSheet, sheet_from
from sessf_widgets.views.advice.sheet.binder import bound
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.advice.sheet.forms import Document
from sessf_widgets.views.advice.sheet.word import checked_template
from sessf_widgets.views.common.html import without_repeats
from sessf_widgets.views.common.pages import render, today
from sessf_widgets.words import counted, quoted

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

    Notebooks in the folder `own` replace those of the same names, or else are run for every stock. `template`
    is a Word file for the assessment report. Unless `afresh`, unchanged work from the last run is kept.
    """
    scripts = _scripts(checked(own))
    design = checked_template(file_bytes(template), template.name) if template else None
    if not scheduler:
        INCUBATOR.start()  # it imports while the stocks are read
    rows = summary.loaded(folder)
    checksums = (one for row in rows if row.stock for one in row.stock.reading.checksums.values())
    check_writable(out, {*checksums, *[folder] * bool(folder)})  # type: ignore[arg-type]
    each: Each = partial(on_cluster, scheduler) if scheduler else partial(_on_threads, jobs)
    with terminating_as_interrupt(), output_folder(out) as output:
        memory, date, inputs = Memory(out), today(), _inputs(rows)
        earlier = {row.key: None if afresh else memory.recall(row, inputs[row.key]) for row in rows}
        done = {key: work for key, work in earlier.items() if work and _is_current(work, scripts, output)}
        if done:
            _say(f"{counted(len(done), 'stock')} had not changed. To run every stock, add --afresh.")
        for name, checksum in (item for work in done.values() for item in work.files.items()):
            output.keep(name, checksum)
        changed = _assessed([row for row in rows if row.key not in done], each)
        if not scheduler:
            _compile(changed, earlier.values())
        notebooks = {row.key: _still_good(earlier[row.key], scripts, output) for row in changed}
        _execute_all(changed, notebooks, scripts, each, is_remote=bool(scheduler))
        for row in changed:
            _follow_notebooks(row)
            done[row.key] = _write_stock(output, row, notebooks[row.key], scripts, date)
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


def _scripts(own: Path | None) -> dict[str, Script]:
    """The notebooks that a batch can run: one for each method, and then the user's new ones."""
    notebooks = shelf(own)
    for notebook in (notebooks.pop("workspace"), notebooks.pop("meeting")):
        if not notebook.is_ours:
            _say(f"{notebook.path.name} is only served. To run it for each stock, give it another name.")
    return {name: Script.of(one) for name, one in notebooks.items() if one.menu != WORKSHOP_MENU}


def _names_for(row: Row, scripts: Mapping[str, Script]) -> list[str]:
    return [*row.tried, *(name for name, script in scripts.items() if script.is_new and row.stock)]


def _checksums(row: Row, scripts: Mapping[str, Script]) -> dict[str, str]:
    return {name: scripts[name].checksum for name in _names_for(row, scripts)}


def _is_current(work: Work, scripts: Mapping[str, Script], output: Output) -> bool:
    """A stock that failed is always tried again."""
    return (
        not work.row.problems
        and work.notebooks == _checksums(work.row, scripts)
        and all(output.holds(*item) for item in work.files.items())
    )


def _still_good(work: Work | None, scripts: Mapping[str, Script], output: Output) -> dict[str, Any]:
    """The executed notebooks that the last run made from the same inputs, by method."""
    if not work:
        return {}
    files = {name: f"{work.row.key}/{name}.ipynb" for name in work.notebooks if name in scripts}
    return {
        name: nbformat.read(output.path / file, 4)
        for name, file in files.items()
        if scripts[name].checksum == work.notebooks[name] and output.holds(file, work.files.get(file, ""))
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


def _execute_all(
    rows: list[Row],
    notebooks: dict[str, dict[str, Any]],
    scripts: Mapping[str, Script],
    each: Each,
    *,
    is_remote: bool,
) -> None:
    """Add to the executed notebooks, by stock and method. Each row takes its figures or its failure."""
    by_key = {row.key: row for row in rows}
    stocks = {
        row.key: files_of(row.source) if is_remote and isinstance(row.source, Path) else row.source
        for row in rows
        if row.stock
    }
    tasks = [
        Task(row.key, name, scripts[name], stocks[row.key], is_remote)
        for row in rows
        for name in _names_for(row, scripts)
        if name not in notebooks[row.key]
    ]
    # So that no slow one is left to last.
    tasks.sort(key=lambda task: not task.script.is_new and catalogue.METHODS[task.method].is_quick)
    if tasks:  # this process would otherwise sit idle, and then wait for matplotlib
        Thread(target=import_module, args=("sessf_widgets.views.common.images",)).start()
    with closing(each(attempt, tasks)) as finished:
        for task, outcome in tqdm(finished, "Notebooks", len(tasks), unit="notebook") if tasks else ():
            row = by_key[task.key]
            if not isinstance(outcome, Failure) and (fault := _fault_in(row, task, outcome)):
                outcome = Failure(fault)
            if isinstance(outcome, Failure):
                _failed(row, task, outcome)
            else:
                notebooks[task.key][task.method] = outcome
    for row in rows:  # in the catalogue's order, whichever finished first
        ran = notebooks[row.key]
        row.records |= {name: records_in(ran[name])[0][RECORD] for name in ran if not scripts[name].is_new}
        row.records, row.untried = {name: row.records[name] for name in row.tried if name in row.records}, []


def _fault_in(row: Row, task: Task, notebook: Any) -> str:
    """Why a notebook's result is not that of the stock and the method that were asked for, if it is not."""
    assert row.stock
    remedy = "Tag the cell that sets 'stock' as 'parameters', and do not set 'stock' again below it."
    contents, shown = task.script.contents, records_in(notebook)
    is_tagged = contents.parameters is not None
    if task.script.is_new:  # it may show any result, of other stocks too
        sets_stock = any(re.search(r"(?m)^stock *=\s*['\"]", source) for source in contents.code)
        return f"it names a stock of its own. {remedy}" if sets_stock and not is_tagged else ""
    if not shown:
        return "it shows no result. End a cell with open_app(...)."
    record = shown[0][RECORD]
    is_same = {*record["checksums"].values()} == {*row.stock.reading.checksums.values()}
    is_same &= not isinstance(row.source, Member)  # whose file has other stocks too
    if not (is_same or (is_tagged and record["stock"] == row.name)):
        return f"its result is for {quoted(record['stock'])}, from other files than this stock's. {remedy}"
    if record["method"] != task.method:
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


def _failed(row: Row, task: Task, failure: Failure) -> None:
    """A slow method is first run by its notebook. If it fails here too, its data are at fault.

    A new notebook is tried on every stock, so a stock does not fail for lacking the data that one needs.
    """
    name, reason = task.method, f"The {task.method} notebook failed: {failure.reason}"
    if task.script.is_new:
        row.left_out[name] = failure.reason if failure.is_of_input else reason
        row.problems += [] if failure.is_of_input else [reason]
        return
    if name in row.untried:
        with suppress(Exception):
            summary.attempt(row, catalogue.METHODS[name])
    row.records.pop(name, None)
    if name not in row.skipped:
        row.skipped[name] = reason
        row.problems.append(reason)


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
    output: Output, row: Row, notebooks: dict[str, Any], scripts: Mapping[str, Script], date: str
) -> Work:
    sheet, chapter = _documents(row, date)
    ran = {name: script for name, script in scripts.items() if name in notebooks}
    for name in ran:
        output.write(f"{row.key}/{name}.ipynb", nbformat.writes(notebooks[name]).encode())
    ours = (name for name, script in ran.items() if script.is_ours)
    views = without_repeats({name: records_in(notebooks[name])[0]["text/html"] for name in ours})
    views = {name: views.get(name) or section_of(notebooks[name], ran[name].folder) for name in ran}
    page = render("report.html.j2", row=row, views=views, scripts=scripts, date=date)
    output.write(f"{row.key}/report.html", page.encode())
    _write_document(output, f"{row.key}/advice", sheet)
    files = {name: checksum for name, checksum in output.files.items() if name.startswith(f"{row.key}/")}
    return Work(row, sheet, chapter, _checksums(row, scripts), files)


def _write_fishery(output: Output, works: list[Work], date: str, template: bytes | None) -> None:
    rows = [work.row for work in works]
    quotas = summary.quotas_of(rows)
    _write_document(output, "advice", bound({work.row.key: work.sheet for work in works}, date, quotas))
    _write_document(output, "assessment", report_of([work.chapter for work in works], quotas, date), template)
    output.write("summary.csv", csv_bytes(summary.as_csv(rows)))
    output.write("quotas.csv", csv_bytes(summary.quotas_csv(quotas)))
    output.write("fishery.html", render("fishery.html.j2", view=summary.fishery(rows), base_url="").encode())
    output.write("index.html", render("summary.html.j2", rows=rows, quotas=quotas, date=date).encode())
