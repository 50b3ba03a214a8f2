"""Publish `sessf serve` at sessf/ through jupyter-server-proxy, and open it first."""

c = get_config()  # noqa: F821 - Jupyter supplies it
c.ServerProxy.servers = {
    "sessf": {
        "command": ["sessf", "serve", "--no-browser", "--port", "{port}", "--base-url", "{base_url}sessf/"],
        "absolute_url": True,
        "timeout": 60,
        "launcher_entry": {"title": "Catch advice"},
    }
}
c.ServerApp.default_url = c.LabApp.default_url = "/sessf/"
