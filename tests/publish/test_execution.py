import asyncio
import shutil
import sys

import psutil
import pytest
import zmq.asyncio
from jupyter_client.provisioning.local_provisioner import LocalProvisioner
from jupyter_client.session import Session

from sessf_widgets.publish import kernels
from sessf_widgets.publish.execution import Script, Task, attempt
from sessf_widgets.publish.section import section_of
from sessf_widgets.publish.shelf import shelf
from sessf_widgets.sources.loading import files_of, stocks_in
from sessf_widgets.stocks.files import BUNDLED
from tests.own_notebooks import write_notebook
from tests.servers import INCUBATOR, PATIENCE

GEMFISH = BUNDLED / "gemfish-west.toml"
linux = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks its kernels.")


def script_of(folder, code):
    write_notebook(folder / "mine.ipynb", "", code, parameters="stock = None")
    (folder / "units.py").write_text('WEIGHT = "tonnes"')
    return Script.of(shelf(folder)["mine"])


def printed(script, stock=GEMFISH, is_remote=False):
    return attempt(Task("key", "mine", script, stock, is_remote)).cells[-1].outputs[0].text.split()


@linux
@pytest.mark.parametrize("fault", ["a changed library", "a failing incubator"])
def test_where_no_kernel_can_be_forked_an_ordinary_one_runs_and_imports(fault, tmp_path, monkeypatch):
    if fault == "a changed library":
        monkeypatch.delattr(LocalProvisioner, "pgid")
    else:
        (tmp_path / "sitecustomize.py").write_text(
            f"import os, sys\nif {INCUBATOR!r} in sys.orig_argv: os._exit(1)"
        )
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
        monkeypatch.setattr(kernels, "INCUBATOR", kernels.Incubator())
    script = script_of(tmp_path, "import os, units; print(os.getppid(), units.WEIGHT)")
    assert printed(script) == [str(psutil.Process().pid), "tonnes"]


def test_a_reply_whose_signal_was_used_up_by_a_send_is_still_read():
    async def exchange(context):
        with context.socket(zmq.PAIR) as ours, context.socket(zmq.PAIR) as theirs:
            ours.bind("inproc://shell")
            theirs.connect("inproc://shell")
            waiting = asyncio.create_task(kernels.ShellChannel(ours, session := Session()).get_msg())
            await asyncio.sleep(0.01)
            session.send(theirs, "execute_reply")
            zmq.Socket.shadow(ours.underlying).get(zmq.EVENTS)  # as any use of the socket does
            return await asyncio.wait_for(waiting, PATIENCE)

    with zmq.asyncio.Context() as context:
        assert asyncio.run(exchange(context))["msg_type"] == "execute_reply"


def test_another_computer_is_sent_the_stock_and_the_notebooks_modules(tmp_path):
    code = "import sessf_widgets, units; print(sessf_widgets.load_stock(stock).name, units.WEIGHT)"
    script = script_of(tmp_path / "here", code)
    shutil.rmtree(tmp_path / "here")
    assert printed(script, files_of(GEMFISH), is_remote=True) == ["Gemfish", "West", "tonnes"]


def test_a_stock_from_a_table_of_several_can_be_loaded_like_any_other(tmp_path):
    (table := tmp_path / "all.csv").write_text("Stock,Year,Catch\nA,2000,1\nA,2001,2\nB,2000,30\nB,2001,40")
    script = script_of(
        tmp_path, "import sessf_widgets; print(*sessf_widgets.load_stock(stock)['catch'].values)"
    )
    assert printed(script, list(stocks_in(table).values())[1]) == ["30.0", "40.0"]


def test_text_that_a_notebook_prints_stays_text_in_its_section(tmp_path):
    code = "from IPython.display import Markdown; print('<b>'); Markdown('<script> $\\\\text{<i>}$ *Ling*')"
    executed = attempt(Task("key", "mine", script_of(tmp_path, code), GEMFISH, False))
    html = section_of(executed, tmp_path)
    assert "&lt;b&gt;" in html and "&lt;script&gt;" in html and "<i>" not in html
