"""Each rule of the `standard` recipe, on synthetic logs. They say nothing of real rock."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import lsq_linear

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro import Flag
from welly_petro.models import rock
from welly_petro.models.rock.lithology import CODES
from welly_petro.models.rock.simplex import solve_volumes

UNITS = {"GR": "API", "RHOB": "g/cm3", "NPHI": "v/v", "DT": "us/m", "RT": "ohm.m", "PEF": "b/e"}
UNITS |= {"NGK": "", "CALI": "m", "DRHO": "g/cm3", "PS": "mV"}
NOISE = {"GR": 2, "RHOB": 0.008, "NPHI": 0.004, "DT": 1.5, "PEF": 0.05, "NGK": 0.02, "PS": 0.5}
# What the logs read in each rock, from the charts. Water is 0.05 ohm.m.
ROCKS = {
    "shale": {"GR": 120, "RHOB": 2.48, "NPHI": 0.34, "DT": 310, "RT": 2.0, "PEF": 3.3},
    "sandstone": {"GR": 30, "RHOB": 2.32, "NPHI": 0.165, "DT": 269.6, "RT": 1.25, "PEF": 1.8},
    "limestone": {"GR": 10, "RHOB": 2.539, "NPHI": 0.10, "DT": 202.4, "RT": 5.0, "PEF": 5.0},
    "dolomite": {"GR": 12, "RHOB": 2.683, "NPHI": 0.13, "DT": 190.7, "RT": 5.0, "PEF": 3.1},
    "anhydrite": {"GR": 8, "RHOB": 2.97, "NPHI": 0.0, "DT": 165, "RT": 900, "PEF": 5.1},
    "salt": {"GR": 5, "RHOB": 2.05, "NPHI": -0.01, "DT": 221, "RT": 900, "PEF": 4.6},
    "coal": {"GR": 25, "RHOB": 1.45, "NPHI": 0.55, "DT": 420, "RT": 60, "PEF": 0.5},
}
SHALE, SAND = ROCKS["shale"], ROCKS["sandstone"]


def section(*beds, logs="GR RHOB NPHI DT RT", top=2000.0):
    """Return a noisy well of (thickness, readings) beds, and each bed's middle samples."""
    rng, counts = np.random.default_rng(1), [round(5 * thickness) for thickness, _ in beds]
    curves = {}
    for name in logs.split():
        values = np.repeat([readings.get(name, np.nan) for _, readings in beds], counts)
        noise = rng.normal(0, 1, values.size)
        noisy = values * (1 + 0.02 * noise) if name == "RT" else values + NOISE.get(name, 0) * noise
        curves[name] = (noisy, UNITS[name])
    ends = np.cumsum(counts)
    middles = [slice(e - 3 * n // 4, e - n // 4) for e, n in zip(ends, counts, strict=True)]
    return make_well(top + np.arange(ends[-1]) / 5, **curves), middles


def read(beds, name, logs="GR RHOB NPHI DT RT", **settings):
    """Return the median of a result in each bed."""
    well, middles = section(*beds, logs=logs)
    result = well.petro.interpret(**settings)
    values = result.values[name] if name in result.values else result.view.curve(name)
    return [float(np.median(values[rows])) for rows in middles]


def in_shale(readings, thickness=20):
    return (40, SHALE), (thickness, readings), (40, SHALE), (20, SAND), (20, SHALE)


def codes(result):
    return {note.code for note in result.notes}


@pytest.mark.parametrize("logs", ["GR RHOB NPHI DT RT PEF", "GR RHOB NPHI RT"])
@pytest.mark.parametrize("name", ROCKS)
def test_each_rock_is_named_and_only_reservoir_rock_is_net(name, logs):
    well, middles = section(*in_shale(ROCKS[name], 4 if name == "coal" else 60), logs=logs)
    result = well.petro.interpret()
    beds = result.table
    middle = result.logs.depth[middles[1]].mean()
    assert beds[(beds.top <= middle) & (beds.base > middle)].lithology.item() == name
    is_net = name in ("sandstone", "limestone", "dolomite")
    assert result.values["NET"][middles[1]].mean() == approx(float(is_net), abs=0.02)
    assert result.summary.pay.iloc[-1] < 0.5


@pytest.mark.parametrize(
    ("name", "phi"), [("sandstone", 0.2), ("limestone", 0.1), ("dolomite", 0.1)]
)
def test_porosity_takes_its_matrix_from_the_lithology(name, phi):
    assert read(in_shale(ROCKS[name], 60), "KP")[1] == approx(phi, abs=0.012)


def test_lithology_from_gamma_and_sonic_or_from_counts_alone():
    fast = ROCKS["limestone"] | {"DT": 175}
    assert read(in_shale(fast, 60), "LITH", "GR DT")[:4] == [2, 3, 2, 1]
    beds = (
        (30, SHALE | {"NGK": 1}),
        (150, {"GR": 10, "NGK": 4, "RT": 300}),
        (9, {"GR": 9, "NGK": 5}),
    )
    assert read(beds, "LITH", "GR NGK RT")[:2] == [CODES["shale"], CODES["limestone"]]


def test_gamma_alone_cannot_tell_sand_from_carbonate():
    table = section(*in_shale(SAND), logs="GR")[0].petro.interpret().table
    assert set(table.lithology) == {"shale", "undetermined"}


def test_a_clean_quartz_sand_with_oil_is_no_limestone():
    assert read(in_shale(SAND | {"GR": 15, "NPHI": 0.12, "RHOB": 2.27}), "LITH")[1] == 1


def test_dense_slow_rock_is_no_carbonate():
    assert rock.grains(np.arange(50), 0.2, 50, 2.7, dt=250, gr_api=1)[0] == approx(0)


def test_a_lone_hard_bed_in_sand_is_cemented_and_no_pay():
    hard = {"GR": 25, "RHOB": 2.62, "NPHI": 0.02, "DT": 190, "RT": 300}
    beds = (30, SHALE), (30, SAND), (3, hard), (30, SAND)
    assert (read(beds, "LITH")[2], read(beds, "PAY")[2]) == (CODES["limestone"], 0)


def test_a_seams_shoulders_are_no_pay():
    shoulder = [(0.2, SAND | {"RHOB": rhob, "RT": 12}) for rhob in (2.22, 2.12, 2.02)]
    beds = (30, SHALE), (30, SAND), *shoulder, (2, ROCKS["coal"]), (30, SAND)
    well, middles = section(*beds)
    values = well.petro.interpret().values
    assert np.all(values["NET"][middles[1]] == 1) and not np.any(values["PAY"])


def test_a_light_streak_in_hot_shale_is_no_reservoir():
    streak = SHALE | {"RHOB": 2.28, "NPHI": 0.27, "RT": 15, "GR": 160}
    assert read(in_shale(streak, 1.2), "NET", "GR RHOB NPHI RT")[1] == 0


def test_feldspar_is_no_clay_and_low_gamma_mud_is():
    assert read(in_shale(SAND | {"GR": 110}), "KCL")[1] < 0.15
    assert read(in_shale({"GR": 40, "RHOB": 2.0, "NPHI": 0.58, "DT": 520, "RT": 1}), "KCL")[1] > 0.8


def test_a_hot_shale_does_not_set_the_shale_level():
    well, _ = section(*in_shale(SHALE | {"GR": 400}, 8))
    assert well.petro.interpret().parameters["gr_shale"] == approx(120, abs=5)


def test_gamma_levels_follow_the_well():
    pairs = [
        [(20, {"GR": clean}), (30, {"GR": shale})] * 30 for clean, shale in ((20, 70), (20, 85))
    ]
    well, middles = section(*pairs[0], *pairs[1], logs="GR")
    level = well.petro.interpret().view.argument("gr_shale")
    assert (level[middles[1]].mean(), level[middles[-1]].mean()) == approx((70, 85), abs=4)


def flagged(beds, flag, logs="GR RHOB NPHI DT RT", **settings):
    return [bool(int(qc) & flag) for qc in read(beds, "QC", logs, **settings)]


def test_casing_is_flagged_named_and_never_net():
    beds = (20, SAND | {"DT": 187, "RT": 0.15}), *in_shale(SAND)
    assert flagged(beds, Flag.CASING)[:2] == [True, False]
    assert (read(beds, "LITH")[0], read(beds, "NET")[0]) == (CODES["casing"], 0)
    assert flagged(beds, Flag.CASING, casing_shoe=2060)[:3] == [True, True, False]


@pytest.mark.parametrize("witness", [{"DRHO": 0.2}, {"CALI": 0.4}, {}], ids=str)
def test_a_bad_density_gives_way_without_a_step(witness):
    good = {name: {"DRHO": 0.0, "CALI": 0.216}[name] for name in witness}
    beds = (
        (30, SHALE | good),
        (40, SAND | good),
        (6, SAND | {"RHOB": 1.9} | witness),
        (40, SAND | good),
    )
    logs = " ".join(["GR RHOB NPHI DT RT", *witness])
    assert read(beds, "KP", logs)[1:] == approx([0.2] * 3, abs=0.01)
    assert flagged(beds, Flag.BAD_DENSITY, logs)[1:] == [False, True, False]


def test_a_cave_that_only_the_neutron_belies():
    beds = (30, SHALE), (40, SAND), (1.2, SAND | {"RHOB": 1.8}), (40, SAND)
    assert read(beds, "KP", "GR RHOB NPHI RT")[2] == approx(0.2, abs=0.02)


def test_porosity_has_no_step_where_the_density_ends():
    slow = SAND | {"DT": 300}
    beds = (30, SHALE), (90, slow), (60, {name: slow[name] for name in ("GR", "DT", "RT")})
    _, with_density, without = read(beds, "KP")
    assert without == approx(with_density, abs=0.01)


def test_flat_stretches_spikes_and_barite_are_removed():
    well, middles = section(*in_shale(SAND | {"PEF": 9}), logs="GR RHOB NPHI DT RT PEF")
    well.data["NPHI"].df.iloc[20:120] = 0.1
    well.data["DT"].df.iloc[150] = 600
    result = well.petro.interpret()
    qc, at = result.values["QC"].astype(int), middles[1].start
    assert qc[70] & Flag.DEAD_LOG and qc[150] & Flag.SPIKE and qc[at] & Flag.BARITE
    removed = [
        result.view.lookup(role)[row] for role, row in (("nphi", 70), ("dt", 150), ("pef", at))
    ]
    assert np.isnan(removed).all()
    assert result.values["LITH"][at] == CODES["sandstone"]


def test_a_neutron_that_reads_like_gas_in_thick_shale_is_dead():
    beds = (150, SHALE | {"NPHI": 0.02, "RHOB": 2.2, "RT": 1, "GR": 130}), *in_shale(SAND, 200)
    assert flagged(beds, Flag.DEAD_LOG)[0]


@pytest.mark.parametrize(("hole", "is_shut"), [(0.216, True), (0.127, False)])
def test_a_caliper_far_under_the_hole_below_is_shut_but_a_slim_hole_is_not(hole, is_shut):
    light = SAND | {"CALI": 0.115, "RHOB": 1.85, "NPHI": 0.45, "RT": 200}
    beds = (10, light), *((metres, each | {"CALI": hole}) for metres, each in in_shale(SAND))
    logs = "GR RHOB NPHI RT CALI"
    assert flagged(beds, Flag.DEAD_LOG, logs)[:2] == [is_shut, False]
    assert np.isnan(read(beds, "KP", logs)[0]) == is_shut


@pytest.mark.parametrize(("sonic", "is_doubtful"), [("", True), ("DT", False)])
def test_pay_in_bad_hole_is_doubtful_unless_a_sonic_bears_it_out(sonic, is_doubtful):
    beds = [(metres, each | {"DRHO": 0.0}) for metres, each in in_shale(SAND)]
    beds.insert(1, (5, SAND | {"DRHO": 0.2, "RT": 30}))
    result = section(*beds, logs=f"GR RHOB NPHI RT DRHO {sonic}")[0].petro.interpret(rw=0.05)
    whole = result.summary.iloc[-1]
    assert (whole.pay, whole.doubtful) == approx((5, 5 * is_doubtful), abs=0.5)
    assert ("porosity_in_bad_hole" in codes(result)) == is_doubtful


def test_a_sonic_that_wavers_at_the_end_of_its_scale_does_not_make_shale_clean():
    well, middles = section(*in_shale(SAND), logs="GR DT RT")
    sonic = well.data["DT"].df
    sonic.iloc[40:160, 0] = 149 + 0.25 * np.random.default_rng(0).integers(0, 3, 120)
    values = well.petro.interpret().values
    assert (values["QC"][middles[0]].astype(int) & Flag.DEAD_LOG).all()
    assert np.median(values["KCL"][middles[0]]) > 0.8
    tight = in_shale(ROCKS["dolomite"] | {"DT": 150})
    assert not flagged(tight, Flag.DEAD_LOG)[1]


@pytest.mark.parametrize(("gamma", "is_doubtful"), [(60, True), (30, False)])
def test_shaly_pay_by_the_neutron_alone_is_doubtful(gamma, is_doubtful):
    well, _ = section(*in_shale(SAND | {"GR": gamma, "NPHI": 0.25, "RT": 30}), logs="GR NPHI RT")
    whole = well.petro.interpret(rw=0.05).summary.iloc[-1]
    assert (whole.pay, whole.doubtful) == approx((20, 20 * is_doubtful), abs=0.5)


def test_a_scrap_of_resistivity_from_the_casing_shoe_is_no_pay():
    beds = (2, SAND | {"RT": 200}), (0.6, SAND | {"RT": np.nan}), (20, SAND), (30, SHALE)
    assert np.isnan(read(beds, "PAY")[0])


def test_sonic_porosity_is_sound_in_soft_sand_and_never_impossible():
    # Raymer, Hunt and Gardner's curve gives 0.37 at 400 µs/m, where Wyllie's line gives 0.50.
    assert read(in_shale(SAND | {"DT": 400}), "KP", "GR DT")[1] == approx(0.37, abs=0.03)
    assert rock.total(phi_density=[0.7, -0.1]) == approx([0.45, 0])


def test_gas_parts_the_logs_but_not_the_porosity_and_is_named():
    gas = SAND | {"RHOB": 2.25, "NPHI": 0.075, "RT": 40}
    oil = SAND | {"RT": 40}
    assert read(in_shale(gas), "KP")[1] == approx(0.2, abs=0.015)
    for readings, fluid in ((gas, "gas"), (oil, "oil")):
        assert section(*in_shale(readings))[0].petro.interpret().hydrocarbon == fluid
    blind = section(*in_shale(oil), logs="GR DT RT")[0].petro.interpret()
    assert "hydrocarbon" not in blind.view.guesses and "gas is assumed" in blind.report()


def test_effective_porosity_and_bulk_water():
    beds = in_shale(SAND | {"RT": 20})
    assert read(beds, "KP_EFF")[:2] == approx([0, 0.2], abs=0.012)
    assert read(beds, "BVW", rw=0.05)[1] == approx(0.2 * 0.25, abs=0.003)


def sands(count, rt):
    return [(25, SAND | {"RT": rt}), (25, SHALE | {"RT": 1.6 * min(rt, 5)})] * count


def test_rw_follows_the_water_down_the_well():
    rw = read([*sands(24, 5.0), *sands(24, 1.25)], "RW")
    assert (rw[4], rw[-6]) == approx((0.2, 0.05), rel=0.15)


@pytest.mark.parametrize("below", [sands(4, 1.25), []], ids=["on water", "to the well's end"])
def test_a_thick_column_does_not_raise_rw(below):
    beds = [*sands(4, 1.25), (450, SAND | {"RT": 60}), *below]
    assert read(beds, "RW")[8] < 0.13
    assert read(beds, "PAY")[8] == 1


def test_rw_is_one_number_in_a_zone_where_that_fits():
    well, _ = section(*sands(16, 1.25))
    rw = well.petro.interpret(tops={"A": 2000, "B": 2400}).values["RW"]
    assert np.ptp(rw[:1900]) == 0 and rw[0] == approx(0.05, rel=0.1)


def test_dense_shale_does_not_drag_rw_down():
    beds = [(25, SAND), (25, SHALE | {"RHOB": 2.66})] * 4
    assert read(beds, "RW")[0] == approx(0.05, rel=0.1)


def test_with_no_water_leg_the_pay_is_doubtful_until_rw_is_set():
    well, _ = section((40, SHALE), (40, SAND | {"RT": 60}), (40, SHALE))
    result = well.petro.interpret()
    whole = result.summary.iloc[-1]
    assert "no_water_leg" in codes(result) and whole.doubtful == whole.pay == approx(40, abs=1)
    assert well.petro.interpret(rw=0.05).summary.doubtful.iloc[-1] == 0


def test_scattered_rwa_and_disagreeing_logs_are_said():
    beds = [(2, SAND | {"RT": rt}) for rt in np.random.default_rng(0).lognormal(3, 1.5, 90)]
    assert "rwa_scatters" in codes(section((20, SHALE), *beds)[0].petro.interpret())
    apart = section(*in_shale(SAND | {"RHOB": 2.5, "DT": 370}), logs="GR RHOB DT RT")[0]
    assert "porosity_logs_disagree" in codes(apart.petro.interpret())
    sound = codes(section(*in_shale(SAND))[0].petro.interpret())
    assert not sound & {"rwa_scatters", "porosity_logs_disagree", "no_water_leg"}


def test_a_fields_recipe_on_other_rock_warns(samples):
    well, _ = section(*in_shale(ROCKS["limestone"], 200))
    assert "outside_the_field" in codes(well.petro.interpret("bohorodchany"))
    own = wp.read_las(samples / "synthetic_46.las").petro.interpret("bohorodchany")
    assert not codes(own) & {"outside_the_field", "foreign_cement_line"}


def test_what_the_user_sets_wins():
    beds = in_shale(ROCKS["limestone"], 60)
    assert read(beds, "KP", "GR RHOB RT", rho_matrix=2.87)[1] == approx(0.331 / 1.87, abs=0.005)
    assert read(beds, "RW", rw=0.3) == approx([0.3] * 5)
    assert read(beds, "KCL", "GR", gr_clean=20, gr_shale=220)[0] == approx(0.5, abs=0.01)
    assert read(beds, "NET", phi_cutoff=0.15)[1] == 0


def test_the_saved_recipe_repeats_a_run_whose_guesses_vary_with_depth(tmp_path):
    well, _ = section(*sands(12, 5.0), *sands(12, 1.25))
    first = well.petro.interpret()
    wp.save_recipe(first.recipe, tmp_path / "r.toml")
    again = well.petro.interpret(tmp_path / "r.toml")
    assert np.ptp(first.values["RW"]) > 0.02 and not again.view.guesses
    for name, values in first.values.items():
        np.testing.assert_array_equal(again.values[name], values, name)


def test_the_solver_agrees_with_bounded_least_squares():
    rng = np.random.default_rng(0)
    responses, weights = rng.normal(0, 1, (7, 5)), rng.uniform(0.5, 3, (7, 200))
    readings = rng.normal(0, 1, (7, 200))
    found = solve_volumes(responses, readings, weights, np.ones((5, 200), bool))
    assert found.min() >= 0 and found.sum(axis=0) == approx(1)
    for volumes, reading, weight in zip(found.T, readings.T, weights.T, strict=True):
        rows = np.vstack([responses * weight[:, None], np.full(5, 1e5)])
        reference = lsq_linear(rows, np.r_[reading * weight, 1e5], (0, np.inf), method="bvls").x
        assert volumes == approx(reference, abs=1e-4)


def test_the_solver_finds_known_volumes_and_a_users_own_mineral():
    # 0.7 quartz, 0.1 pyrite and 0.2 water.
    rhob = 0.7 * 2.65 + 0.1 * 5 + 0.2
    pef = (0.7 * 2.65 * 1.81 + 0.1 * 5 * 17 + 0.2 * 0.4) / rhob
    logs = rhob, 0.7 * -0.04 + 0.1 * -0.02 + 0.2, 0.7 * 182 + 0.1 * 128 + 0.2 * 620, pef
    own = "pyrite: rhob=5 nphi=-0.02 dt=128 pef=17"
    found = rock.solve_minerals(*logs, minerals="quartz, calcite, pyrite", end_points=own)
    assert [found[n] for n in ("V_QUARTZ", "V_PYRITE", "KP_MIN")] == approx(
        [0.7, 0.1, 0.2], abs=1e-4
    )
    assert (found["RHO_MA"], found["RHOB_MODEL"]) == approx((2.355 / 0.8, rhob), abs=1e-3)
    assert found["MISFIT"] < 0.01 < 2 < rock.solve_minerals(*logs, minerals="quartz")["MISFIT"]


def test_minerals_are_chosen_in_a_recipe_and_mistakes_are_named():
    result = layer_cake().petro.interpret(minerals="quartz, clay", end_points="clay: rhob=2.6")
    assert {n for n in result.values if n[:2] == "V_"} == {"V_QUARTZ", "V_CLAY", "V_WATER"}
    for wrong, words in (
        ({"minerals": "quarz"}, "quartz"),
        ({"end_points": "x: rhob=3"}, "all four"),
    ):
        with pytest.raises(wp.InputError, match=words):
            layer_cake().petro.interpret(**wrong)


def test_the_sample_wells_porosity_is_recovered(samples):
    from welly_petro.sample_wells import forward_model

    result = wp.read_las(samples / "synthetic_46.las").petro.interpret()
    truth = forward_model.on_samples(forward_model.section(46), result.logs.depth)
    net = result.values["NET"] == 1
    assert np.mean(abs(result.values["KP"] - truth.phi.to_numpy())[net]) < 0.03
    assert np.mean(truth.rock.to_numpy()[net] == "shale") < 0.05


def test_the_mixed_sample_is_recovered_and_can_be_made_again(samples, tmp_path):
    from welly_petro.sample_wells import mixed_section

    mixed_section.main(tmp_path)
    assert (tmp_path / "mixed_section.las").read_bytes() == (
        samples / "mixed_section.las"
    ).read_bytes()
    result = wp.read_las(samples / "mixed_section.las").petro.interpret()
    thickness, solids, shale, phi, sw = map(np.array, zip(*mixed_section.BEDS, strict=True))
    middles = (10 * (np.cumsum(thickness) - thickness / 2)).astype(int)
    names = {"quartz": "sandstone", "calcite": "limestone"}
    rocks = np.where(shale > 0.5, "shale", [names.get(solid, solid) for solid in solids])
    assert result.values["LITH"][middles].tolist() == [CODES[name] for name in rocks]
    clean = shale < 0.15
    beds = np.split(result.values["KP"], 10 * np.cumsum(thickness)[:-1])
    assert np.array([np.median(bed) for bed in beds])[clean] == approx(phi[clean], abs=0.03)
    assert result.summary.pay.iloc[-1] == approx(thickness[sw < 0.5].sum(), abs=3.5)
    assert result.hydrocarbon == "oil"
    # The laterolog takes a tenth of its reading from the invaded zone, whose water is 5 × Rw.
    assert result.parameters["rw"] == approx(0.05 * 5**0.1, rel=0.2)
