"""Servers and a browser on this computer, for the browser tests and the benchmarks."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Thread
from urllib.request import Request, urlopen

import psutil
import websocket

PATIENCE = int(os.environ.get("SESSF_PATIENCE", 600))
"""Seconds. It only ends a test that hangs, so it is far above what the slowest machine needs."""
NO_CHROMIUM = "No Chromium or Chrome was found. Install one, or set SESSF_CHROMIUM to its path."
INCUBATOR = "sessf_widgets.publish.incubator"
WAYS_TO_LEAVE = ("together", "socket first", "socket last", "while connecting")
_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def chromium_path():
    names = [os.environ["SESSF_CHROMIUM"]] if "SESSF_CHROMIUM" in os.environ else _BROWSERS
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    """A browser in which any request to another host fails at once."""
    rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=chromium_path(), args=[rules])


def wait_until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still not true after {seconds} s: {condition}")
        time.sleep(0.1)
    return value


def kernels_under(pid):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            is_forked = all(INCUBATOR in one.cmdline() for one in (child, child.parent() or psutil.Process()))
            if is_forked or "ipykernel_launcher" in child.cmdline():
                found.append(child)
    return found


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path

    def kernels(self):
        return kernels_under(self.process.pid)

    def open_files(self):
        process = psutil.Process(self.process.pid)
        return process.num_handles() if sys.platform == "win32" else process.num_fds()

    def come_and_go(self, way, app="tier4"):
        """Open a page without a browser, and leave it in one of the `WAYS_TO_LEAVE`."""
        with urlopen(f"{self.url}voila/render/{app}.ipynb") as reply:
            kernel = re.search(r'"kernelId": "([\w-]+)"', reply.read().decode())[1]
        cookies = {"Cookie": "_xsrf=1", "X-XSRFToken": "1"}
        goodbye = Request(f"{self.url}voila/api/shutdown/{kernel}", b"", cookies)
        stopping = Thread(target=lambda: urlopen(goodbye).close())
        line = websocket.WebSocket()
        address = f"{self.url.replace('http', 'ws')}api/kernels/{kernel}/channels?session_id={kernel}"
        if way == "while connecting":
            stopping.start()
            with suppress(websocket.WebSocketBadStatusException):
                line.connect(address, timeout=PATIENCE)
        else:
            line.connect(address, timeout=PATIENCE)
            header = '{"msg_type": "kernel_info_request", "msg_id": "1", "version": "5.3"}'
            line.send(f'{{"header": {header}, "parent_header": {{}}, "metadata": {{}}, "content": {{}}}}')
            line.recv()
            if way == "socket first":
                line.close()
            stopping.start()
            if way == "socket last":
                stopping.join()
            elif way == "together":
                with suppress(websocket.WebSocketException, OSError):
                    while (said := line.recv()) and "shutdown_reply" not in said:
                        pass
        line.shutdown()
        stopping.join()


@contextmanager
def serving(*arguments, env=None, python=sys.executable, cwd=None):
    """Run `python -m ARGUMENTS --port N` until the block ends."""
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "log")
        with log.open("wb") as output:
            command = [python, "-m", *map(str, arguments), "--port", str(port)]
            process = subprocess.Popen(
                command, stdout=output, stderr=output, env=os.environ | (env or {}), cwd=cwd
            )

        def is_listening():
            if process.poll() is not None:
                raise RuntimeError(log.read_text(errors="replace"))
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        try:
            wait_until(is_listening)
            yield Server(f"http://127.0.0.1:{port}/", process, log)
        finally:
            process.terminate()
            process.wait(PATIENCE)
