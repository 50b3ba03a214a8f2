"""The guards of a server for a room, on one that the test starts, and the proxy of docs/hosting.md."""

import base64
import json
import re
import shutil
import socket
import subprocess
import zlib
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.actions import expect_dory_advice, expect_headline, upload
from tests.examples import table
from tests.servers import serving, wait_until

APP = "voila/render/tier4.ipynb"
ASK_KERNEL = """async ([code, id]) => {
    const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
    const socket = new WebSocket(`ws://${location.host}${baseUrl}api/kernels/${id ?? kernelId}/channels`);
    const send = (msg_type, content) => socket.send(JSON.stringify({
        header: { msg_type, msg_id: msg_type, session: "test", username: "", version: "5.3" },
        channel: "shell", parent_header: {}, metadata: {}, content }));
    return new Promise((resolve) => {
        socket.onerror = () => resolve("refused");
        socket.onopen = () => (send("execute_request", { code }), send("kernel_info_request", {}));
        socket.onmessage = ({ data }) => /"kernel_info_reply"/.test(data) && resolve("answered");
    });
}"""


@pytest.fixture(scope="module")
def room(browser):
    with serving("sessf_widgets", "serve", "--no-browser", "--host", "0.0.0.0", "--max-apps", "2") as server:
        server.token = wait_until(lambda: re.search(r"token=(\S+)", server.log.read_text()))[1]
        yield server


@pytest.fixture
def admitted(page, room):
    wait_until(lambda: not room.kernels())
    page.goto(f"{room.url}{APP}?token={room.token}")
    expect_dory_advice(page, 1986, 1995)
    yield page
    page.goto("about:blank")


def test_beyond_loopback_nothing_is_served_without_the_token(admitted, browser, room):
    assert "token" not in admitted.url
    kernel = json.loads(admitted.locator("#jupyter-config-data").text_content())["kernelId"]
    with browser.new_context() as elsewhere:
        stranger = elsewhere.new_page()
        for path in (
            "",
            "fishery",
            APP,
            f"{APP}?token=wrong",
            f"api/kernels/{kernel}",
            "voila/static/voila.js",
            "voila/libraries/bqplot.js",
        ):
            assert stranger.request.get(room.url + path).status == 403, path
        stranger.goto(f"{room.url}?stock=x")
        stranger.evaluate(
            "html => document.body.innerHTML += html", '<p id="jupyter-config-data">{"baseUrl": "/"}</p>'
        )
        assert stranger.evaluate(ASK_KERNEL, ["", kernel]) == "refused" and len(room.kernels()) == 1
        stranger.get_by_label("Token").fill(room.token)
        stranger.keyboard.press("Enter")
        expect(stranger.get_by_role("heading", name="Catch advice by stock")).to_be_visible()
        assert stranger.request.get(f"{room.url}api/kernels").status == 404  # so no kernel's id can be learnt


def test_no_page_address_or_upload_runs_code_or_reads_a_file(admitted, room, tmp_path):
    page, private, trace = admitted, tmp_path / "private.csv", tmp_path / "ran"
    private.write_text(table("Year,Catch,Confidential"))
    assert (
        page.evaluate(ASK_KERNEL, [f"open({str(trace)!r}, 'w')", None]) == "answered" and not trace.exists()
    )

    stock_file = f"series = '{private}'".encode()
    page.get_by_role("button", name="Use your own data").click()
    upload(page, "stock.toml", stock_file)
    expect(page.locator(".sessf-fault")).to_contain_text("Choose both files together")
    packed = base64.urlsafe_b64encode(zlib.compress(stock_file)).decode()
    for end, message in (
        (f"{APP}#data={packed}", "which it does not hold"),
        (f"{APP}?stock={private}&folder={tmp_path}", "There is no stock"),
        (f"voila/render/stochastic-msy.ipynb?grid={private}", "row of headers"),
    ):
        page.goto(room.url + end)
        expect(page.locator(".sessf-fault").first).to_contain_text(message)
        assert "Confidential" not in page.content()


def test_past_the_limit_a_visitor_waits_politely_and_closed_pages_free_their_kernels(admitted, browser, room):
    with browser.new_context() as elsewhere:
        second, third = elsewhere.new_page(), elsewhere.new_page()
        second.goto(f"{room.url}{APP}?token={room.token}")
        expect_headline(second, "137.8 t")
        assert third.goto(room.url + APP).status == 503
        expect(third.get_by_role("heading")).to_have_text("Sorry, the room is full")
        second.goto("about:blank")
        expect_headline(third, "137.8 t")
        third.goto("about:blank")
    wait_until(lambda: len(room.kernels()) == 1)


def test_a_page_whose_scripts_are_slow_to_come_keeps_its_kernel_from_seeming_idle(page, room):
    wait_until(lambda: not room.kernels())
    held = []
    page.route("**/libraries/bqplot.js*", lambda route: held.append(route))
    page.goto(f"{room.url}{APP}?token={room.token}", wait_until="commit")
    states = []
    for _ in range(2):
        with page.expect_response("**/api/kernels/*") as pulse:
            pass
        states.append(pulse.value.json())
    assert states[0]["last_activity"] < states[1]["last_activity"]
    held[0].continue_()
    expect_dory_advice(page, 1986, 1995)
    page.goto("about:blank")


def test_a_kernel_that_has_gone_is_not_found_and_logs_no_fault(page, room):
    page.request.get(f"{room.url}?token={room.token}")
    for end in ("", "/channels"):
        assert page.request.get(f"{room.url}api/kernels/0-0-0-0-0{end}").status == 404
    assert "Traceback" not in room.log.read_text()


def test_the_apps_work_behind_nginx_under_a_prefix(page, lacking, tmp_path):
    if not (nginx := shutil.which("nginx") or shutil.which("/usr/sbin/nginx")):
        lacking("nginx is not installed.")
    block = re.search(
        r"```nginx\n(.*?)```", (Path(__file__).parents[2] / "docs" / "hosting.md").read_text(), re.S
    )[1]
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    flags, token = ("--no-browser", "--base-url", "/sessf/"), "choose-a-long-one"
    with serving("sessf_widgets", "serve", *flags, env={"SESSF_TOKEN": token}) as server:
        folders = " ".join(
            f"{name}_temp_path {name};" for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        block = block.replace("http://127.0.0.1:8866", server.url.rstrip("/"))
        (tmp_path / "nginx.conf").write_text(
            "daemon off; master_process off; pid pid; events {} "
            f"http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port}; {block} }} }}"
        )
        with subprocess.Popen([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "log"]) as proxy:
            try:
                wait_until((tmp_path / "pid").exists)
                assert page.goto(f"http://127.0.0.1:{port}/sessf/").status == 403
                page.goto(f"http://127.0.0.1:{port}/sessf/?token={token}")
                page.get_by_role("link", name="Mirror Dory East").click()
                page.get_by_role("slider", name="Reference years").last.press("ArrowRight")
                page.wait_for_url(f"http://127.0.0.1:{port}/sessf/voila/render/*reference_years=1986-1996")
            finally:
                proxy.terminate()
