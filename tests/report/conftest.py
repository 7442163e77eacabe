import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield (launched := playwright.chromium.launch(executable_path=path))
        launched.close()


@pytest.fixture
def page(browser):
    """A page that records its errors, dialogs and requests."""
    page = browser.new_page(viewport={"width": 1600, "height": 1100})
    page.errors, page.requests_made = [], []
    page.on("console", lambda line: line.type == "error" and page.errors.append(line.text))
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    page.on("dialog", lambda dialog: (page.errors.append("a script ran"), dialog.dismiss()))
    page.on("request", lambda request: page.requests_made.append(request.url))
    yield page
    page.close()
