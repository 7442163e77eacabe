"""How long the viewer takes to show a change, in chromium, on a synthetic well."""

import shutil
import tempfile
from pathlib import Path
from statistics import median

from files import synthetic_las
from playwright.sync_api import sync_playwright

import welly_petro as wp

PAY = "Bokeh.documents[0].get_model_by_name('pay').text"
# The page holds the clock: driving a browser from outside takes time that no user waits.
CLOCK = """() => {
    window.clock = {}
    addEventListener("keydown", event => clock.pressed = event.timeStamp, true)
    const drawn = () => clock.drawn = performance.now()
    Bokeh.documents[0].on_change(() => requestAnimationFrame(() => requestAnimationFrame(drawn)))
}"""
CHANGES = (
    ("rw, Ω·m", ("0.03", "0.05")),
    ("m", ("1.8", "2.1")),
    ("gr_shale", ("110", "130")),
    ("rho_matrix, g/cm³", ("2.62", "2.68")),
    ("phi_cutoff, v/v", ("0.12", "0.15")),
)


def _seconds(page, title, value):
    """Return the time from the Enter key until the last of its changes is drawn."""
    before, box = page.evaluate(PAY), page.get_by_label(title, exact=True)
    box.fill(value)
    page.wait_for_timeout(300)
    box.press("Enter")
    page.wait_for_timeout(2000)
    assert page.evaluate(PAY) != before
    return page.evaluate("clock.drawn - clock.pressed") / 1000


def main():
    """Print the median times beside their target."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        well = wp.read_las(synthetic_las(Path(folder, "w.las"), 30_000, step=0.1))
        viewer = well.petro.view(folder=folder)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1600, "height": 1100})
        page.goto(viewer.url)
        page.wait_for_function("window.Bokeh && Bokeh.documents[0] && Bokeh.documents[0].is_idle")
        page.evaluate(CLOCK)
        for title, values in CHANGES:
            seconds = [_seconds(page, title, value) for value in values * 3]
            print(
                f"a change of {title}, 30,000 samples: {median(seconds):.2f} s, "
                f"at most {max(seconds):.2f} s (target 0.5)"
            )
        viewer.stop()


if __name__ == "__main__":
    main()
