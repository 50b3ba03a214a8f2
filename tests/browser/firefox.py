"""The system's Firefox, over WebDriver BiDi. Playwright drives only the newest, or its own build."""

import json
import shutil
import subprocess
from contextlib import closing, contextmanager

import websocket

from tests.servers import PATIENCE, wait_until

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
RIGHT, ENTER = "\ue014", "\ue006"


class Tab:
    def __init__(self, socket):
        self._socket = socket
        self.ask("session.new", capabilities={})
        self.context = self.ask("browsingContext.create", type="tab")["context"]
        self.tell("browsingContext.setViewport", viewport={"width": 1280, "height": 720})

    def ask(self, method, **params):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self._socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def tell(self, method, **params):
        return self.ask(method, context=self.context, **params)

    def go(self, url):
        self.tell("browsingContext.navigate", url=url, wait="interactive")

    def value(self, script):
        """Nothing if the script fails, or if the page is being replaced."""
        try:
            found = self.ask(
                "script.evaluate", expression=script, target={"context": self.context}, awaitPromise=True
            )
        except AssertionError:
            return None
        return found.get("result", {}).get("value")

    def shows(self, selector, text=""):
        script = (
            f"[...document.querySelectorAll({selector!r})].find((one) => one.textContent.includes({text!r}))"
        )
        wait_until(lambda: self.value(f"Boolean({script}) && !document.getElementById('app-loading')"))
        return script

    def press(self, key, selector, text=""):
        self.value(f"{self.shows(selector, text)}.focus()")
        actions = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        self.tell("input.performActions", actions=[{"type": "key", "id": "keys", "actions": actions}])

    def choose(self, selector, path):
        script = self.shows(selector)
        found = self.ask(
            "script.evaluate", expression=script, target={"context": self.context}, awaitPromise=False
        )
        self.tell("input.setFiles", element={"sharedId": found["result"]["sharedId"]}, files=[str(path)])


@contextmanager
def firefox(folder):
    """It keeps its profile and its downloads in `folder`. Requests to other hosts go to a closed port."""
    settings = {
        "browser.download.dir": str(folder),
        "browser.download.folderList": 2,
        "browser.download.alwaysOpenPanel": False,
        "network.proxy.type": 1,
        **{f"network.proxy.{kind}": "127.0.0.1" for kind in ("http", "ssl")},
        **{f"network.proxy.{kind}_port": 9 for kind in ("http", "ssl")},
    }
    (folder / "user.js").write_text(
        "".join(f"user_pref({json.dumps(pair)[1:-1]});" for pair in settings.items())
    )
    command = [FIREFOX, "--headless", "--no-remote", "--profile", folder, "--remote-debugging-port", "0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            found = folder / "WebDriverBiDiServer.json"
            port = json.loads(wait_until(lambda: found.exists() and found.read_text()))["ws_port"]
            address = f"ws://127.0.0.1:{port}/session"
            with closing(
                websocket.create_connection(address, timeout=PATIENCE, suppress_origin=True)
            ) as socket:
                yield Tab(socket)
        finally:
            process.terminate()
