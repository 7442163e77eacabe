"""The HTML report and the viewer, in chromium. The well is synthetic."""

import socket
from urllib.parse import urlsplit

import numpy as np
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import layer_cake, make_well

pytest.importorskip("bokeh")

NAME, ZONE, CURVE = "<script>alert(1)</script>", "$$x^$$ <b>", "<img src=x onerror=alert(2)>@x"
TOPS = {ZONE: 1000, "Lower": 1030}


def hostile_well():
    well = layer_cake(
        NPHI=(np.repeat([0.35, 0.165, 0.01, 0.22, 0.35], 100), "v/v"), **{CURVE: (7, "")}
    )
    well.name = NAME
    return well


def model(page, name, expression):
    return page.evaluate(f"Bokeh.documents[0].get_model_by_name('{name}').{expression}")


def opened(page, address):
    page.goto(address)
    page.wait_for_function("window.Bokeh && Bokeh.documents[0] && Bokeh.documents[0].is_idle")


def middle_of(page, canvas):
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_report_works_offline_zooms_pans_and_shows_values(page, tmp_path):
    result = hostile_well().petro.interpret(tops=TOPS, tracks=["default", [CURVE]])
    opened(page, result.save_report(tmp_path / "r.html").as_uri())
    assert page.locator("h1").inner_text().startswith(NAME)
    assert page.get_by_role("cell", name=ZONE).count() and page.get_by_text(CURVE).count()
    x, y = middle_of(page, page.locator(".bk-events").nth(2))
    page.mouse.move(x, y - 130)
    page.get_by_text("20", exact=True).and_(page.locator("b")).first.wait_for()
    page.mouse.wheel(0, -400)
    page.wait_for_function("Bokeh.documents[0].get_model_by_name('depths').span < 45")
    before = model(page, "depths", "start")
    page.mouse.down(), page.mouse.move(x, y - 230, steps=4), page.mouse.up()
    assert model(page, "depths", "start") > before
    page.mouse.move(*middle_of(page, page.locator(".bk-events").nth(8)))
    page.wait_for_timeout(200)
    assert page.errors == []
    assert {urlsplit(url).scheme for url in page.requests_made} <= {"file", "data"}


def test_a_zone_is_named_wherever_its_part_in_view_has_room(page, tmp_path):
    result = layer_cake().petro.interpret(tops={"Upper": 1000, "Thin": 1029.9, "Lower": 1030})
    opened(page, result.save_report(tmp_path / "r.html").as_uri())
    model(page, "depths", "setv({start: 1035, end: 1022})")
    places = """Bokeh.index.find_one([...Bokeh.documents[0].all_models].find(
        each => each.type == 'GlyphRenderer' && each.glyph.type == 'Text')).glyph.y"""
    page.wait_for_function(f"{places}.join() == '1022,NaN,1030'", timeout=10_000)
    assert page.errors == []


@pytest.fixture
def viewer(tmp_path):
    started = hostile_well().petro.view(folder=tmp_path / "out", tops=TOPS)
    yield started
    started.stop()


def enter(page, title, text):
    box = page.get_by_label(title, exact=True)
    box.fill(text), box.press("Enter")


def test_the_viewer_follows_a_change_and_saves_what_it_shows(page, viewer, tmp_path):
    opened(page, viewer.url)
    assert page.get_by_role("heading", name=NAME).count() == 1
    enter(page, "rw, Ω·m", "0,1")
    # Sw = √(0.1 / 20) / 0.2 = 0.35.
    page.wait_for_function("/0\\.6[345]\\d/.test(Bokeh.documents[0].get_model_by_name('pay').text)")
    assert "Rw 0.1 " in model(page, "pickett", "title.text")
    page.get_by_label("zone").select_option(ZONE)
    enter(page, "sw_cutoff, v/v", "0.3")
    page.wait_for_function(
        "!/0\\.6[345]\\d/.test(Bokeh.documents[0].get_model_by_name('pay').text)"
    )
    enter(page, "m", "-1")
    page.get_by_text("impossible").wait_for()
    page.get_by_role("button", name="Save the recipe").click()
    page.get_by_text("Saved").wait_for()
    (saved,) = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert saved.parent == tmp_path / "out"
    again = hostile_well().petro.interpret(saved)
    assert again.recipe.zones == {ZONE: {"sw_cutoff": 0.3}} and again.summary.pay.iloc[-1] == 0
    for name, values in viewer.result.values.items():
        np.testing.assert_array_equal(again.values[name], values)
    assert page.errors == []
    assert {urlsplit(url).hostname for url in page.requests_made} <= {"127.0.0.1", None}


def test_selecting_on_a_crossplot_marks_the_depths(page, viewer):
    opened(page, viewer.url)
    canvas = page.locator(".bk-events").nth(-2)
    canvas.scroll_into_view_if_needed()
    left, top = (canvas.bounding_box()[axis] for axis in "xy")
    place = """([rt, phi]) => {
        const frame = Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name('pickett')).frame;
        return [frame.x_scale.compute(rt), frame.y_scale.compute(phi)]}"""
    (x0, y0), (x1, y1) = (page.evaluate(place, corner) for corner in ([15, 0.215], [22, 0.185]))
    page.mouse.move(left + x0 - 6, top + y0), page.mouse.down()
    page.mouse.move(left + x1, top + y1, steps=5), page.mouse.up()
    page.wait_for_function("Bokeh.documents[0].get_model_by_name('points').selected.indices.length")
    rows = page.evaluate("[...Bokeh.documents[0].get_model_by_name('points').selected.indices]")
    assert viewer.result.logs.depth[[min(rows), max(rows)]] == approx([1010.05, 1019.95])
    assert page.errors == []


def test_the_server_is_on_loopback_and_stops(tmp_path):
    viewer = layer_cake().petro.view(folder=tmp_path)
    address = urlsplit(viewer.url)
    bound = [each.getsockname()[0] for each in viewer._server._http._sockets.values()]
    assert bound == ["127.0.0.1"] and viewer.url in viewer._repr_html_()
    with pytest.raises(wp.InputError, match="Cannot listen"):
        layer_cake().petro.view(port=address.port)
    viewer.stop()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((address.hostname, address.port))


def test_a_change_can_be_undone_and_leaves_the_well_alone(tmp_path):
    well = layer_cake()
    viewer = wp.Viewer(well, well.petro.interpret(attach=False), tmp_path)
    guessed = viewer.result.parameters["rw"]
    assert viewer.change("rw", 0.2).parameters["rw"] == 0.2
    assert viewer.change("rw", None).parameters["rw"] == guessed and "KP" not in well.data


def test_each_change_gives_what_a_fresh_run_gives(samples, tmp_path):
    well, tops = wp.read_las(samples / "mixed_section.las"), {"A": 2000, "B": 2070}
    viewer = wp.Viewer(well, well.petro.interpret(tops=tops, attach=False), tmp_path)
    changes = [("rw", 0.03), ("gr_shale", 90, "B"), ("rho_matrix", 2.7), ("rw", None), ("m", 1.8)]
    for change in changes:
        shown = viewer.change(*change)
        fresh = well.petro.interpret(shown.view.recipe, attach=False)
        assert shown.table.equals(fresh.table) and shown.values.keys() == fresh.values.keys()
        for name, values in fresh.values.items():
            np.testing.assert_array_equal(shown.values[name], values)


def test_zooming_the_viewer_brings_every_sample_and_thinning_keeps_spikes(page, tmp_path):
    gamma = np.random.default_rng(0).normal(60, 5, 8000)
    gamma[1234] = 400
    viewer = make_well(np.arange(8000) / 10, GR=(gamma, "API")).petro.view(folder=tmp_path)
    opened(page, viewer.url)
    held = "[...Bokeh.documents[0].all_models].find(m => m.data && m.data.v0).data"
    assert (
        page.evaluate(f"Math.max(...{held}.v0)") == 400
        and page.evaluate(f"{held}.v0.length") < 4000
    )
    page.mouse.move(*middle_of(page, page.locator(".bk-events").nth(1)))
    for _ in range(7):
        page.mouse.wheel(0, -250), page.wait_for_timeout(80)
    page.wait_for_function(f"{held}.depth.filter(z => z > 394.95 && z < 404.95).length == 100")
    viewer.stop()
