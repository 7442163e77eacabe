"""The manual's code runs, and its links lead somewhere."""

import re
import runpy
import shlex
from pathlib import Path

import pytest
from matplotlib import pyplot

import welly_petro as wp
from welly_petro.cli.main import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console|toml)(?: title=\"(.+?)\")?\n(.*?)^```", re.M | re.S)


def blocks(page):
    return BLOCK.findall(page.read_text("utf-8"))


@pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")
@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_the_code_on_a_page_runs(page, tmp_path, monkeypatch, own_registry):
    """Its blocks run in order, in an empty folder; a TOML block with a title is saved there."""
    monkeypatch.chdir(tmp_path)
    samples, names = str(wp.sample_path("synthetic_46.las").parent), {"__name__": "page"}
    for language, title, code in blocks(page):
        if title:
            Path(title).write_text(code, "utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        for line in re.findall(r"^\$ welly-petro (.*)", code.replace("\\\n", ""), re.M):
            words = [word.replace("$SAMPLES", samples) for word in shlex.split(line, comments=True)]
            assert main(words) == 0, line
    pyplot.close("all")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_notebook_is_the_tutorial():
    notebook = runpy.run_path(str(ROOT / "docs" / "make.py"))["notebook"]
    page, book = ((ROOT / "docs" / f"tutorial.{end}").read_text("utf-8") for end in ("md", "ipynb"))
    assert book == notebook(page), "python docs/make.py"


@pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")
def test_every_picture_can_be_made_and_is_shown():
    made = {
        f"{name}.png" for name, _ in runpy.run_path(str(ROOT / "docs" / "make.py"))["figures"]()
    }
    shown = re.findall(r"pictures/(\w+\.png)", " ".join(page.read_text("utf-8") for page in PAGES))
    assert made == set(shown) == {path.name for path in (ROOT / "docs" / "pictures").iterdir()}
