"""The laboratory and a figure's controls, with a running kernel in JupyterLab."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from book._tools.notebooks import BOOK, read

pytestmark = pytest.mark.browser

PATIENCE_SECONDS = 180
FIGURE_THAT_PLAYS = """
def draw_bar(t=4, colour="red"):
    figure, axes = dl.plots.figure(height=1)
    axes.barh(0, t, color=colour)
    return figure

dl.explore(draw_bar, alt="A bar.", t=range(5), colour=["red", "blue"])
"""


@pytest.fixture
def lab(browser, tmp_path):
    """The address of the landing page with one more figure, in a copy of the book."""
    shutil.copytree(BOOK, tmp_path / "book")
    landing_page = read(BOOK / "index.ipynb")
    landing_page.cells.append(new_code_cell(FIGURE_THAT_PLAYS))
    nbformat.write(landing_page, tmp_path / "book" / "index.ipynb")
    folders = ["JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"]
    token = secrets.token_hex()
    server = subprocess.Popen(
        [
            *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
            *("--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
            # Each of these would otherwise call another host.
            "--LabApp.news_url=None",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
        ],
        cwd=tmp_path,
        env=os.environ | dict.fromkeys(folders, str(tmp_path)) | {"JUPYTER_TOKEN": token},
    )
    try:
        record = tmp_path / f"jpserver-{server.pid}.json"
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (record.exists() and record.stat().st_size):
            assert server.poll() is None and time.monotonic() < deadline, "no JupyterLab"
            time.sleep(0.2)
        port = json.loads(record.read_text())["port"]
        yield f"http://127.0.0.1:{port}/lab/tree/book/index.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait()


def test_the_laboratory_plays_and_controls_redraw_their_figures(lab, page, problems):
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.set_viewport_size({"width": 1280, "height": 4000})
    page.goto(lab)
    page.locator(".jp-OutputArea img").first.wait_for()
    page.get_by_text("| Idle").wait_for()
    page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")
    page.locator(".jp-WindowedPanel-outer").first.evaluate("(panel) => panel.scrollTo(0, 0)")

    laboratory = page.locator(".laboratory")
    laboratory.get_by_role("button", name="Pause").click()
    epsilon, clock = laboratory.locator("[name=epsilon]"), laboratory.locator(".lab-clock")
    epsilon.press("ArrowUp")  # JupyterLab has its own use for this key.
    expect(epsilon).to_have_value("0.305")
    expect(clock).to_have_text("t = 0.0")
    laboratory.get_by_role("button", name="Play").click()
    expect(clock).not_to_have_text("t = 0.0", timeout=PATIENCE_SECONDS * 1000)
    laboratory.get_by_role("button", name="Pause").click()
    assert "epsilon" not in page.url

    figure = page.locator(".widget-vbox:has(.widget-slider)").first
    picture, slider = figure.locator("img"), figure.get_by_role("slider").first
    opening = picture.get_attribute("src")
    at_start = float(slider.get_attribute("aria-valuenow")) == 0
    slider.press("ArrowRight" if at_start else "ArrowLeft")
    expect(picture).not_to_have_attribute("src", opening, timeout=PATIENCE_SECONDS * 1000)
    assert picture.get_attribute("alt")

    figure = page.locator(".widget-vbox:has(.widget-play)")
    picture, readout = figure.locator("img"), figure.locator(".widget-readout")
    last_frame = picture.get_attribute("src")
    figure.locator(".widget-play button").first.click()
    expect(picture).not_to_have_attribute("src", last_frame, timeout=PATIENCE_SECONDS * 1000)
    expect(picture).to_have_attribute("src", last_frame, timeout=PATIENCE_SECONDS * 1000)
    expect(readout).to_have_text("4")
    figure.get_by_role("button", name="blue").click()
    expect(picture).not_to_have_attribute("src", last_frame, timeout=PATIENCE_SECONDS * 1000)
    assert problems == []
