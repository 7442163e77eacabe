import lasio
import numpy as np
import pytest
from welly import Well

from welly_petro.curves import find_logs
from welly_petro.errors import InputError
from welly_petro.io import read_core, read_las, read_tops, write_las

REWRITTEN = {"VERS", "WRAP", "DLM", "STRT", "STOP", "STEP", "NULL"}


def items(well):
    return [tuple(row) for row in well.header.to_numpy() if row[1] not in REWRITTEN]


def test_every_file_reads_and_survives_a_round_trip(real_wells, tmp_path):
    paths = sorted(real_wells.rglob("*.las"))
    assert paths
    for path in paths:
        if path.name == "header_only.las":
            with pytest.raises(InputError, match="holds no data"):
                read_las(path)
            continue
        well = read_las(path)
        write_las(well, out := tmp_path / path.name)
        back = read_las(out)
        # What LAS 2.0 requires is added, empty.
        assert [i for i in items(back) if i[3] != "" or i in items(well)] == items(well), path.name
        assert all(back.data[name].df.equals(curve.df) for name, curve in well.data.items())
        if path.stat().st_size < 200_000:
            assert len(lasio.read(out).curves) == len(well.data) + 1
            assert len(Well.from_las(str(out)).data) == len(well.data)


@pytest.mark.parametrize(
    "name", ["volve_F4.las", "format/1001178549.las", "format/6038187_v1.2.las"]
)
def test_sound_files_agree_with_lasio(real_wells, name):
    ours = read_las(real_wells / name)
    for curve in lasio.read(real_wells / name).curves[1:]:
        np.testing.assert_array_equal(ours.data[curve.mnemonic].values, curve.data)


def test_two_runs_with_blank_and_wrong_units(real_wells):
    logs = find_logs(read_las(real_wells / "west_siberia_1.las"))
    assert set(logs.sources) == {"gr", "sp", "ngr", "dt", "rhob", "rt", "caliper"}
    assert {len(names) for names in logs.sources.values()} == {2}
    assert 0.17 < np.nanmin(logs.values["caliper"]) < np.nanmax(logs.values["caliper"]) < 0.31


def test_seven_sp_curves_make_one_log_of_the_whole_well(real_wells):
    logs = find_logs(read_las(real_wells / "pribrezhnaya_2r.las"))
    assert not np.isnan(logs.values["sp"]).any()


def test_one_well_in_three_files(real_wells):
    logs = find_logs(read_las(sorted(real_wells.glob("w200_*.las"))))
    expected = {"rhob": "GGK", "rt": "BK", "rm": "RS", "ngr": "NKTb", "nphi": "TNPH", "gr": "GR"}
    assert {role: logs.sources[role][0] for role in expected} == expected


def test_junk_and_answers_are_not_inputs(real_wells):
    assert find_logs(read_las(real_wells / "texas_6-17.las")).header == {}
    logs = find_logs(read_las(real_wells / "volve_19A.las"))
    assert set(logs.values) == {"gr", "dt", "rhob", "nphi", "rt", "caliper", "bit_size"}
    assert np.nanmax(logs.values["nphi"]) <= 1


def test_real_tables(real_wells):
    core = read_core(real_wells / "volve_19A_core.csv")
    assert core["phi"].count() == 593
    assert core["phi"].max() < 0.5
    zones = read_tops(real_wells / "poseidon1_tops.csv")
    assert len(zones) == 14
    assert all(0 < zone.top <= zone.base for zone in zones)
