"""The conclusion, the PDF, the index, the notebook and the terminal. Wells are synthetic."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.text import Text
from pytest import approx

import welly_petro as wp
from tests.made_up import LAYER_RW, layer_cake, make_well
from welly_petro.cli.main import main
from welly_petro.curves.logs import Zone
from welly_petro.plots.sheet import describe
from welly_petro.report import content, pdf
from welly_petro.results import pay, saving, tables

ODD = "=<script>$x^$"


@pytest.fixture(scope="module")
def result():
    well = layer_cake()
    well.name = ODD
    return well.petro.interpret(rw=LAYER_RW, tops={ODD: 1000, "Lower": 1030})


def pages(result, scale=None):
    words = result.words()
    made = pdf.pages("W", content.sections(result, words), describe(result), words, scale)
    return list(made)


def test_the_conclusion_has_a_row_per_reservoir(result):
    table = result.conclusion()
    assert table[["Top", "Base", "Gross", "Net"]].values.tolist() == [
        [1010, 1020, 10, 10],
        [1030, 1040, 10, 10],
    ]
    assert table[["RT", "GR", "DT", "Kp", "Kg"]].iloc[0].tolist() == approx([20, 20, 270, 20, 75])
    assert table[["Zone", "Lithology", "Fluid"]].iloc[0].tolist() == [ODD, "sandstone", "gas"]
    assert {name: table.attrs["units"][name] for name in ("Net", "RT", "Kp")} == {
        "Net": "m",
        "RT": "Ω·m",
        "Kp": "%",
    }


def test_a_thin_break_joins_two_beds_and_is_not_net():
    well = layer_cake()
    well.data["GR"].df.iloc[140:146] = 120
    first = well.petro.interpret(rw=LAYER_RW).conclusion().iloc[0]
    assert (first["Gross"], first["Net"]) == approx((10, 9.4))


def test_pay_outside_the_zones_has_a_row_so_that_the_table_adds_up(result):
    # The gas sand is at 1010-1020 m and the water sand at 1030-1040 m.
    found = layer_cake().petro.interpret(rw=LAYER_RW, tops={"Lower": 1016})
    table = tables.pay_table(found, found.words())
    assert table["zone"].tolist() == ["no zone", "Lower", "all"]
    assert table[["net", "pay"]].values == approx(np.array([[6, 6], [14, 4], [20, 10]]))
    assert "no zone" in found.report() and found.summary["zone"].tolist() == ["Lower", "all"]
    assert "no zone" not in result.report() + layer_cake().petro.interpret().report()


def test_the_gaps_between_zones_that_overlap():
    zones = [Zone("b", 30, 40), Zone("a", 10, 25), Zone("inner", 12, 20), Zone("c", 40, 50)]
    gaps = [(gap.top, gap.base) for gap in pay.between(zones, "")]
    assert gaps == [(-np.inf, 10), (25, 30), (50, np.inf)]


def test_a_long_cell_of_the_pdf_is_wrapped_and_whole(result):
    text = " ".join(f"word{number}" for number in range(40))
    section = content.Section("", table=pd.DataFrame({"method": ["short", text, ""]}))
    (page,) = pdf.pages("W", [section], None, result.words(), None)
    lines = [each for each in page.texts if "word" in each.get_text()]
    assert " ".join(each.get_text() for each in lines) == text
    assert all(each.get_window_extent().x1 < page.bbox.x1 for each in lines)


def test_the_widest_conclusion_has_18_columns(samples):
    well = wp.read_las(samples / "synthetic_46.las")
    survey = [(0, 0, 0), (1200, 5, 0)]
    table = well.petro.interpret(tops=samples / "synthetic_tops.csv", deviation=survey).conclusion()
    assert len(table.columns) <= 18 and {"Cement", "Top, TVD"} <= set(table)


def test_a_table_of_beds_and_a_well_with_no_reservoir_have_conclusions(samples, tmp_path):
    beds = wp.interpret_table(samples / "bohorodchany_beds.csv", "bohorodchany")
    assert beds.conclusion()["Well"].nunique() == 55
    assert beds.conclusion()["Net"].sum() == approx(beds.summary.net.sum(), rel=0.01)
    gamma_only = layer_cake(RHOB=None, DT=None, RT=None).petro.interpret()
    assert gamma_only.conclusion().empty and gamma_only.contacts.empty
    for each in (beds, gamma_only):
        assert each.save_report(tmp_path / "r.pdf").read_bytes()[:4] == b"%PDF"


def test_contacts_in_open_hole(result):
    sw = np.r_[np.full(100, 0.2), np.full(40, 0.6), np.full(100, 1.0)]
    well = make_well(2000.05 + np.arange(240) / 10, RT=(0.05 / (0.2 * sw) ** 2, "ohm.m"))
    found = well.petro.interpret(phi=0.2, rw=0.05, hydrocarbon="oil")
    assert found.contacts[["kind", "top", "depth", "base"]].values.tolist() == [
        ["oil-water", 2010, 2012, 2014]
    ]
    assert "Contact: oil-water at 2012.0" in repr(found)
    # Tight rock parts the layer cake's gas from its water.
    assert result.contacts[["top", "depth", "base"]].iloc[0].tolist() == approx(
        [1020, np.nan, 1030], nan_ok=True
    )


def test_moving_a_cutoff_is_the_same_as_interpreting_again(samples):
    well = wp.read_las(samples / "synthetic_46.las")
    first = well.petro.interpret("bohorodchany")
    assert first.cutoffs.query("is_used").pay.tolist() == approx([first.summary.pay.iloc[-1]] * 3)
    for row in first.cutoffs.query("cutoff != 'phi_cutoff'").iloc[[0, 6, 7, 13]].itertuples():
        again = well.petro.interpret(first.recipe, **{row.cutoff: row.value}).summary.iloc[-1]
        assert (row.net, row.pay) == approx((again.net, again.pay))


def test_the_pdf_has_every_part_and_marks_its_guesses(result):
    shown = {text.get_text() for page in pages(result) for text in page.findobj(Text)}
    parts = "Pay by zone|Warnings|Conclusion|Crossplots|Parameters|Overview|Reservoirs at 1:200"
    assert {
        *parts.split("|"),
        "How the pay changes with each cut-off",
        ODD,
        "guessed",
        "set",
    } <= shown


@pytest.mark.parametrize(("unit", "metres"), [("m", 1), ("ft", 0.3048)])
@pytest.mark.parametrize("scale", [200, 500])
def test_the_reservoir_pages_are_at_a_true_scale_with_headers(unit, metres, scale):
    page = pages(layer_cake(unit).petro.interpret(), scale)[-1]
    body = page.axes[0]
    on_paper = body.get_position().height * page.get_figheight() * 0.0254
    assert np.ptp(body.get_ylim()) * metres / on_paper == approx(scale)
    assert {"GR", "RT", "KP"} <= {text.get_text() for text in page.findobj(Text)}


def test_a_report_brings_its_conclusion_with_text_as_text(result, tmp_path):
    result.save_report(tmp_path / "w.pdf")
    rows = list(openpyxl.load_workbook(tmp_path / "w_conclusion.xlsx").active.iter_rows())
    assert (rows[2][0].value, rows[2][0].data_type, rows[1][1].value) == (ODD, "s", "(m)")
    for name, options in (("w.docx", {}), ("w.pdf", {"scale": 300})):
        with pytest.raises(wp.InputError, match=r"pdf or \.html|200, 500"):
            result.save_report(tmp_path / name, **options)


def test_without_bokeh_the_pdf_works_and_the_rest_says_how_to_install(
    result, tmp_path, monkeypatch
):
    monkeypatch.setattr(saving, "find_spec", lambda name: None)
    for needs_it in (lambda: result.save(tmp_path, report="pdf,html"), layer_cake().petro.view):
        with pytest.raises(wp.InputError, match=re.escape("pip install '.[view]'")):
            needs_it()
    assert not list(tmp_path.iterdir())
    assert "w.pdf" in [path.name for path in result.save(tmp_path, "w", plot=False, report="pdf")]


def test_a_batch_gets_an_index_and_keeps_a_strangers(tmp_path):
    pytest.importorskip("bokeh")
    for name in ("a #1", "b"):
        well = layer_cake()
        well.name = f"<{name}>"
        wp.write_las(well, tmp_path / "in" / f"{name}.las")
    (out := tmp_path / "out").mkdir()
    (out / "index.html").write_text("mine")
    call = ["interpret", str(tmp_path / "in"), "--out", str(out), "--no-plot", "--report", "html"]
    assert main(call) == main(call) == 0
    index = (out / "index_WP.html").read_text("utf-8")
    assert 'href="./a%20%231.html"' in index and "&lt;b&gt;" in index and "<b>" not in index
    assert (out / "index.html").read_text() == "mine" and (out / "b_conclusion.xlsx").exists()


def test_the_terminal_gives_the_answer_first_and_the_rest_on_request(tmp_path, capsys):
    wp.write_las(layer_cake(), tmp_path / "w.las")
    call = ["interpret", str(tmp_path / "w.las"), "--out", str(tmp_path / "out"), "--no-plot"]
    assert main([*call, "--conclusion"]) == 0 and (tmp_path / "out" / "w_conclusion.xlsx").exists()
    brief = capsys.readouterr().out
    assert (
        brief.splitlines()[1].startswith("Pay")
        and "Guessed  rw=" in brief
        and "m=2 (assumed)" in brief
        and "washout" not in brief
    )
    assert main([*call, "--verbose"]) == 0 and "washout=0.05" in capsys.readouterr().out
    assert main([*call, "--report", "doc"]) == 2


def test_western_names_reach_every_line_and_oil_is_oil():
    found = layer_cake().petro.interpret(names="western", hydrocarbon="oil")
    shown = " ".join(text.get_text() for page in pages(found) for text in page.findobj(Text))
    for text in (found.report(), found._repr_html_(), shown, " ".join(found.conclusion())):
        assert "So" in text and not re.search(r"\b(K[PGWpgw]|KCL|Kcl|SG|gas)\b", text)


def test_a_notebook_gets_rounded_tables_with_units(result, samples):
    html = result._repr_html_()
    assert (
        "<th>net, m</th>" in html
        and ">0.750<" in html
        and "<script>" not in html
        and "$x" not in html
    )
    assert "<th>gas column P90, m</th>" in result.uncertainty({"rw": "10%"}, draws=20)._repr_html_()
    field = wp.field.interpret_wells([layer_cake(), layer_cake("ft")], progress=False)
    assert "<th>pay, m</th>" in field._repr_html_() and "<th>pay, ft</th>" in field._repr_html_()
    assert (
        "<th>verdict</th>" in wp.calibrate.cement(samples / "bohorodchany_beds.csv")._repr_html_()
    )


def test_the_parameters_include_those_that_a_step_of_the_recipe_sets(samples):
    result = wp.read_las(samples / "synthetic_46.las").petro.interpret("bohorodchany")
    rows = {row[0]: row[1:4] for row in tables.parameter_rows(result)}
    assert rows["porosity.flushed_zone.m"] == ("1.918", "", "given")
