"""Tables laid out as reports and other programs lay them out."""

import unicodedata
from math import inf

import pytest

from welly_petro.curves import Zone
from welly_petro.errors import InputError, PetroWarning
from welly_petro.io import read_beds, read_core, read_positions, read_toml, read_tops

PETREL = (
    "# Petrel well tops\n# Unit in depth: ft\nVERSION 2\nBEGIN HEADER\nZ\nMD\nSurface\nWell\n"
    'FLOAT,Dip angle\nEND HEADER\n-900 1000 "Top A" "W 1" -999\n-950 1100 "Top A" "W 2" -999\n'
)


@pytest.mark.parametrize(
    "text",
    [
        "Горизонт;Інтервал, м\nЇ;100-200,5\nБ;200,5 – 300\n",
        "Горизонт;Інтервал залягання, м;\n;від;до\nЇ;100;200,5\nБ;200,5;300\n",
        "Пласт;Абс. отметка;;Глубина, м;\n;кровля;подошва;кровля;подошва\n"
        "Ї;20;120,5;100;200,5\nБ;120,5;220;200,5;300\n",
        "zone,top,,base\n,TVDSS,MD,\nЇ,20,100,200.5\nБ,120,200.5,300\n",
        "zone,top,base\nЇ,100 m,200.5 m\nБ,200.5m,300m\n",
        "Formation,Top (mMDRT),Base Depth (m below KB)\nЇ,100,200.5\nБ,200.5,300\n",
        unicodedata.normalize("NFD", "Індекс;Покрівля;Підошва\nЇ;100;200,5\nБ;200,5;300\n"),
    ],
)
def test_the_same_tops(save, text):
    assert read_tops(save(text), depth_unit="m") == [Zone("Ї", 100, 200.5), Zone("Б", 200.5, 300)]


@pytest.mark.parametrize(
    "text", [PETREL, "zone,top\nTop A,1000 ft\n", "zone,MD (ft KB)\nTop A,1000"]
)
def test_feet_are_seen_wherever_they_are_stated(save, text):
    assert read_tops(save(text), well="W 1", depth_unit="m") == [Zone("Top A", 304.8, inf)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("zone,top\n,TVDSS\nA,90\nB,100\n", "No column for top among zone, top TVDSS"),
        ("zone;top\nA;950\nB;1.090\n", "Row 3.*decimal or thousands"),
        ("zone,top\nA,100 m\nB,400 ft\n", "Row 2.*not a number"),
        ("zone;interval\nA;100-200\nB;300\n", "Row 3.*is no interval"),
        (PETREL.replace(" -999\n", "\n"), "Row 11 has 4 values"),
    ],
)
def test_tops_that_would_be_misread_are_refused(save, text, message):
    with pytest.raises(InputError, match=message):
        read_tops(save(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("zone,top\nA,10\nB,20\nA,12\nB,25\n", "add a column of wells"),
        ("zone,top,base\nA,10,25\nB,20,30\n", "overlap: A and B"),
    ],
)
def test_doubtful_tops_give_a_warning(save, text, message):
    with pytest.warns(PetroWarning, match=message):
        read_tops(save(text))


@pytest.mark.parametrize(
    "text",
    [
        "Скв.;Интервал, м;Кп, %\n9;100-102,5;0,5\n",
        "well,top,thickness,Porosity (%)\n9,100,2.5,0.5\n",
        "Св.;Інтервал, м;;Кп, %;Пористість, %\n;покрівля;підошва;ГК;\n9;100;102,5;17;0,5\n",
    ],
)
def test_the_same_bed(save, text):
    frame, logs = read_beds(save(text))
    assert frame.iloc[0, :3].tolist() == ["9", 100, 102.5]
    assert list(logs.values) == ["phi"]


def test_a_per_cent_sign_in_a_header_is_a_label_and_no_guess(save):
    core = read_core(save("depth,Porosity (%)\n1,0.5\n2,0.9\n3,12\n"))
    assert (core["phi"].tolist(), core.attrs["notes"]) == (pytest.approx([0.005, 0.009, 0.12]), ())


@pytest.mark.parametrize(
    ("header", "value"), [("Кпр, 10⁻¹⁵ м²", "1"), ("Perm (m2)", "1e-15"), ("Perm (uD)", "1013.25")]
)
def test_permeability_units(save, header, value):
    core = read_core(save(f"Глубина;Кп откр., %;{header}\n100;12;{value}\n101;н/о;не опр.\n"))
    assert (core["perm"][0], core["perm"].count()) == (pytest.approx(1.01325), 1)


def test_names_match_however_their_letters_are_stored(save):
    name = unicodedata.normalize("NFD", "Їжак\xa09")
    assert read_positions(save(f"name,x,y\n{name},1,2\n"))["well"][0] == "Їжак 9"
    assert read_toml(save(unicodedata.normalize("NFD", 'zone = "Баденій"'))) == {"zone": "Баденій"}
