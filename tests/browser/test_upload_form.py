"""Chapter 8's form, with real files and a running kernel in JupyterLab."""

import pytest
from playwright.sync_api import expect
from test_jupyterlab import PATIENCE_SECONDS, lab  # noqa: F401

from book._tools.notebooks import BOOK, ROOT

pytestmark = pytest.mark.browser

RUN_THE_FORM_ALONE = """() => {
    const notebook = jupyterapp.shell.currentWidget.content;
    notebook.activeCellIndex = notebook.widgets.findIndex(
        (cell) => cell.model.sharedModel.getSource().includes("import UploadForm"));
    jupyterapp.commands.execute("notebook:run-cell");
    notebook.scrollToItem(notebook.activeCellIndex, "start");
}"""


def test_an_uploaded_network_is_compared(lab, page, problems, tmp_path):  # noqa: F811
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.set_viewport_size({"width": 1280, "height": 1600})
    page.goto(lab.replace("index.ipynb", "08-your-own-network.ipynb"))
    page.get_by_text("| Idle").wait_for()
    page.evaluate(RUN_THE_FORM_ALONE)
    form = page.locator(".widget-vbox:has(.widget-upload)")

    def upload(button, path):
        with page.expect_file_chooser() as chooser:
            form.get_by_role("button", name=button).click()
        chooser.value.set_files(path)

    def shows(text):
        expect(form).to_contain_text(text, timeout=PATIENCE_SECONDS * 1000)

    broken = tmp_path / "<b>$1 $2.csv"
    broken.write_text("source,target\na,b\nc\nd,e\n")
    upload("Network", broken)
    shows("Error: <b>$1 $2.csv, line 3")

    upload("Network", ROOT / "tests/files/awkward/contacts.dat")
    shows("source='column 2', target='column 3'")
    for box, column in (("Source", "column 2"), ("Target", "column 3")):
        form.get_by_label(box).fill(column)
        form.get_by_label(box).press("Enter")
    shows("Read 4 nodes and 4 edges")
    form.get_by_role("button", name="Clear both").click()
    shows("Press Network")

    upload("Network", BOOK / "samples/edges.csv")
    shows("3,031 edges")
    upload("Node table", BOOK / "samples/nodes.csv")
    shows("Read 400 nodes")
    form.get_by_label("Classes").select_option(label="column: site")
    form.get_by_label("Start").select_option(label="column: opinion")
    form.get_by_role("button", name="Compare").click()
    shows("the simulation shows polarisation")
    form.locator("img").evaluate("(picture) => picture.decode()")

    form.get_by_label("Weights").fill("meetings")
    form.get_by_role("button", name="Compare").click()
    shows("the simulation shows consensus")
    assert problems == []
