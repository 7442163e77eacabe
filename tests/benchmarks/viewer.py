"""How long the viewer takes to show a change, in chromium, on a synthetic well."""

import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from files import synthetic_las
from playwright.sync_api import sync_playwright

import welly_petro as wp

PAY = "Bokeh.documents[0].get_model_by_name('pay').text"
DRAWN = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def _seconds(page, title, value):
    """Return the time from the Enter key until the new pay is there and a frame is drawn."""
    before, box = page.evaluate(PAY), page.get_by_label(title, exact=True)
    box.fill(value)
    start = time.perf_counter()
    box.press("Enter")
    page.wait_for_function(f"before => {PAY} != before", arg=before)
    page.evaluate(DRAWN)
    seconds = time.perf_counter() - start
    page.wait_for_timeout(1000)
    return seconds


def main():
    """Print the median times beside their target."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        well = wp.read_las(synthetic_las(Path(folder, "w.las"), 30_000, step=0.1))
        viewer = well.petro.view(folder=folder)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1600, "height": 1100})
        page.goto(viewer.url)
        page.wait_for_function("window.Bokeh && Bokeh.documents[0] && Bokeh.documents[0].is_idle")
        for title, values in (("rw, Ω·m", ("0.03", "0.05")), ("gr_shale", ("110", "130"))):
            seconds = median(_seconds(page, title, value) for value in values * 3)
            print(f"a change of {title}, 30,000 samples: {seconds:.2f} s (target 0.5)")
        viewer.stop()


if __name__ == "__main__":
    main()
