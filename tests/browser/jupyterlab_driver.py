"""Starting JupyterLab, and the clicks that several tests need."""

import json
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
expect.set_options(timeout=120_000)


@contextmanager
def serving(home, *command, cwd=ROOT):
    # Without this, JupyterLab draws only the cells that are in view.
    settings = home / "settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    folders = {
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    process = subprocess.Popen(command, cwd=cwd, env=environment, start_new_session=True)
    try:
        for _ in range(800):
            time.sleep(0.25)
            if list(home.glob("runtime/jpserver-*-open.html")):
                break
        (info,) = home.glob("runtime/jpserver-*.json")
        yield json.loads(info.read_text())
    finally:
        with suppress(ProcessLookupError):  # a test may have shut it down
            os.killpg(process.pid, signal.SIGTERM)
        process.wait(30)


def open_chapter(page, lab, name):
    page.goto(f"{lab['url']}lab/tree/notebooks/{name}?token={lab['token']}&reset")
    expect(page.locator(".jp-Notebook h1")).to_contain_text(f"{int(name[:2])}. ")


def wait_until_idle(page):
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def save(page):
    with page.expect_response(lambda r: r.request.method == "PUT" and "api/contents" in r.url):
        page.keyboard.press("Control+s")
