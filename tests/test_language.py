"""The catalogues are whole, and figures and the conclusion follow them."""

import ast
import io
import re
from pathlib import Path

import pytest
from matplotlib.text import Text

import welly_petro as wp
from tests.made_up import layer_cake
from welly_petro.field.summary import FIGURES
from welly_petro.flags import FLAG_MEANINGS
from welly_petro.language import LANGUAGES, catalogue
from welly_petro.registry import all_classifiers
from welly_petro.results.tables import cautions

PACKAGE = Path(wp.__file__).parent


def messages():
    """Return every text that is given to `words` or `later`, and those that tables hold."""
    found = {*FLAG_MEANINGS.values(), *(each.description for each in FIGURES.values())}
    for name, classifier in all_classifiers().items():
        if classifier.is_built_in:
            found |= {name.replace("_", " "), *(c.title for c in classifier.classes.values())}
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            called = ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""
            is_marked = called in ("words", "later") and len(node.args) == 1
            if is_marked and isinstance(node.args[0], ast.Constant):
                found.add(node.args[0].value)
    return found - set(LANGUAGES)


@pytest.mark.parametrize("lang", ["uk", "ru"])
def test_no_catalogue_lacks_an_entry_or_keeps_an_old_one(lang):
    assert set(catalogue(lang)) == messages()
    for key, text in catalogue(lang).items():
        assert sorted(re.findall(r"{\w+}", key)) == sorted(re.findall(r"{\w+}", text)), key


@pytest.fixture(scope="module")
def result(samples):
    well = wp.read_las(samples / "synthetic_46.las")
    return well.petro.interpret(tops=samples / "synthetic_tops.csv", lang="uk")


def texts(figure):
    figure.savefig(io.BytesIO())
    return {text.get_text() for text in figure.findobj(Text)}


def test_figures_use_the_papers_terms(result):
    assert {"Кп", "Кг", "пісковик", "Ом·м", "GK"} <= texts(result.plot())
    assert {"Кп", "песчаник"} <= texts(result.plot(lang="ru"))
    assert {"KP", "sandstone"} <= texts(result.plot(lang="en"))
    assert "пористість, ч. од." in texts(result.crossplot("pickett"))


def test_the_conclusion_is_translated_but_keys_are_not(result):
    table = result.conclusion()
    assert {"Покрівля", "Кп", "Кгл", "Кг"} <= set(table) and "газ" in set(table["Насичення"])
    assert {"top", "KP", "fluid"} <= set(result.table) and "gas" in set(result.table["fluid"])


def test_an_unknown_language_is_named(result):
    with pytest.raises(wp.InputError, match="Choose from: en, uk, ru"):
        result.plot(lang="ua")


def test_a_warning_about_a_unit_is_translated_with_its_names():
    well = layer_cake()
    well.data["RHOB"].units = "kg/m3"
    result = well.petro.interpret(lang="uk")
    shown = " ".join(note.text for note in cautions(result, result.words()))
    assert re.search("RHOB має одиницю kg/m3, але .* прочитано як g/cm3", shown)
