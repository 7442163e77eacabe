import pytest

from welly_petro.curves import role_of
from welly_petro.curves.spelling import fold
from welly_petro.curves.tools import TOOLS

NAMES = {
    "gr": "GK gr GKngk ГК ГКнгк ГКннк ГK ГК4 GK_3 GR:2 GR* GR_EDTC",
    "sp": "PS ПС ПCст ПС-111ст ПС31.12 СП",
    "sp_index": "APS аПС",
    "ngr": "NGK НГК HГK RNGL NKTb NNB_1 ННКбз ННКтм RFEN",
    "nphi": "W WOD TNPH Водород",
    "dt": "AK АК DTP ДТП DT_1 DTCO",
    "dts": "DTS DTSM DT4S",
    "rhob": "GGK GGKP GGP_1 ГГКП RHOZ",
    "rt": "BK БК LL3 ILD AT90 GZ3 A2M05N A2.0M0.5N А4.0М0.5N N0.5M2.0A КС",
    "rxo": "MBK БМК MLL",
    "r_shallow": "PZ N11M05A A0.5M6.0N A0.4M0.1N A04M01N RS AT10",
    "conductivity": "IK ИК ІК",
    "micro_inverse": "МГЗ A0.025M0.025N",
    "micro_normal": "MPZ A0.05M",
    "caliper": "DS ДС КВ KAV",
    "bit_size": "Dnom Дн ДСн",
    "rm": "REZ Рез",
    "sigma": "TAU ІННК SIGM",
    None: "GGKB GGKS GRMAX GR_MIN DTMA DTST DT_ST SPID PHIF SW VSH Кв Kv K C1 RW UBK W1",
}


@pytest.mark.parametrize(("role", "names"), NAMES.items())
def test_roles_by_name(role, names):
    assert {name: role_of(name) for name in names.split()} == dict.fromkeys(names.split(), role)


@pytest.mark.parametrize(
    ("name", "unit", "role"),
    [
        ("IK", "Ом·м", "rt"),
        ("NEUT", "cps", "ngr"),
        ("NEUT", "%", "nphi"),
        ("NPHI", "имп/мин", None),
        ("GGK", "imp/min", None),
        ("KV", "д.ед.", None),
        ("K", "%", "potassium"),
        ("K", "mD", None),
        ("C1", "in", "caliper"),
        ("C1", "ppm", None),
    ],
)
def test_the_unit_decides(name, unit, role):
    assert role_of(name, unit) == role


def test_aliases_by_role_and_as_in_welly():
    aliases = {
        "rt": "MYRES",
        "Gamma": ["G1"],
        "Sonic": ["S1"],
        "Hole": ["CALI", "H1"],
        "PEF": ["PE"],
    }
    found = [role_of(name, "", aliases) for name in ("myres_2", "G1", "S1", "H1", "PE")]
    assert found == ["rt", "gr", "dt", "caliper", "pef"]


def test_look_alike_names_never_stand_for_two_roles():
    roles = {}
    for tool in TOOLS:
        for name in tool.mnemonics.split():
            roles.setdefault(fold(name.rstrip("?")), set()).add(tool.role)
    # NEU is told apart by its unit.
    assert [name for name, own in roles.items() if len(own) > 1] == ["NEU"]
