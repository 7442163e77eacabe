"""The names of logs, results and parameters, with their standard units and possible values."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Quantity:
    """What a name means. Values outside `low` to `high` are physically impossible."""

    description: str
    unit: str = ""
    low: float = -inf
    high: float = inf
    positive: bool = False

    def allows(self, number: float) -> bool:
        """Return whether the quantity can have this value."""
        return self.low <= number <= self.high and (number > 0 or not self.positive)


def _fraction(description: str) -> Quantity:
    return Quantity(description, "v/v", 0.0, 1.0)


def _positive(description: str, unit: str = "") -> Quantity:
    return Quantity(description, unit, 0.0, positive=True)


def _resistivity(description: str) -> Quantity:
    return _positive(description, "ohm.m")


def _transit_time(description: str) -> Quantity:
    return Quantity(description, "us/m", 100.0, 5000.0)


def _density(description: str, low: float) -> Quantity:
    return Quantity(description, "g/cm3", low, 8.0)


def _diameter(description: str) -> Quantity:
    return Quantity(description, "m", 0.02, 1.5)


# Gamma and neutron counts have no standard unit: models use them between reference levels.
LOGS: dict[str, Quantity] = {
    "gr": Quantity("gamma ray"),
    "sp": Quantity("spontaneous potential", "mV"),
    "ngr": Quantity("neutron-gamma or thermal-neutron counts"),
    "dt": _transit_time("compressional transit time"),
    "dts": _transit_time("shear transit time"),
    "vp": Quantity("compressional velocity", "m/s", 200.0, 10000.0),
    "rhob": _density("bulk density", 0.5),
    "nphi": Quantity("neutron porosity", "v/v", -0.15, 1.0),
    "pef": Quantity("photoelectric factor", "b/e", 0.0, 300.0, positive=True),
    "drho": Quantity("density correction", "g/cm3", -2.0, 2.0),
    "dphi": Quantity("density porosity as logged", "v/v", -1.0, 1.2),
    "sphi": Quantity("sonic porosity as logged", "v/v", -0.5, 1.5),
    "rt": _resistivity("true resistivity"),
    "rxo": _resistivity("flushed-zone resistivity"),
    "r_shallow": _resistivity("shallow resistivity"),
    "micro_normal": _resistivity("micro-normal resistivity"),
    "micro_inverse": _resistivity("micro-inverse resistivity"),
    "rm": _resistivity("mud resistivity"),
    "conductivity": Quantity("induction conductivity", "mS/m"),
    "caliper": _diameter("hole diameter"),
    "bit_size": _diameter("bit size"),
    "sigma": _positive("neutron capture cross-section", "c.u."),
    "potassium": Quantity("potassium", "%"),
    "thorium": Quantity("thorium", "ppm"),
    "tvd": Quantity("true vertical depth", "m"),
    "tvdss": Quantity("true vertical depth below sea level", "m"),
}

DERIVED: dict[str, Quantity] = {
    "depth": Quantity("measured depth", "m"),
    "gr_index": Quantity("gamma index", "v/v", -1.0, 2.0),
    "sp_index": Quantity("relative SP", "v/v", -1.0, 2.0),
    "ngr_index": Quantity("neutron-gamma index", "v/v", -1.0, 2.0),
    "vcl": _fraction("clay volume"),
    "phi": _fraction("porosity"),
    "sw": _fraction("water saturation"),
    "sg": _fraction("gas or oil saturation"),
    "cement_b": Quantity("cement criterion B", "v/v", -2.0, 2.0),
    "secondary_porosity": Quantity("porosity that the sonic log does not see", "v/v", -1.0, 1.0),
    "vpl": _fraction("weathered (pelitised) feldspar"),
    "carbonate": _fraction("carbonate content"),
    "swr": _fraction("residual water saturation"),
    "swb": _fraction("clay-bound water saturation"),
    "pore_radius": Quantity("mean pore radius", "um", 0.0),
    "pore_gradient": Quantity("pore-structure gradient G", "", 0.0),
    "qv": Quantity("exchangeable cations per pore volume", "meq/cm3", 0.0),
    "cation_conductance": Quantity("Waxman and Smits's B", "S.cm3/(m.meq)", 0.0),
    "solid_conductivity": Quantity("conductivity of all that is not pore water", "mS/m", 0.0),
    "perm": Quantity("permeability", "mD", 0.0),
    "temperature": Quantity("formation temperature", "degC", -20.0, 400.0),
    "pressure": _positive("pore pressure", "MPa"),
    "rhob_weight": Quantity("trust in the density log, from 0 to 1"),
    "casing": Quantity("1 behind casing, 0 in open hole"),
    "limy": _fraction("carbonate as a share of the grains that are not clay"),
    "dolomite_share": _fraction("dolomite as a share of the carbonate"),
    "rock_type": Quantity("the code of the lithology"),
    "reservoir_rock": Quantity("0 in coal, salt, anhydrite, casing and organic shale, else 1"),
    "phi_effective": _fraction("porosity without the clay's water"),
    "rt_sounded": _resistivity("true resistivity from lateral sounding"),
    "rt_apparent": Quantity("1 if the rt log is a lateral sonde's own reading"),
    "r_invaded": _resistivity("resistivity of the invaded zone"),
    "hydrogen_index": Quantity("hydrogen index from neutron counts", "v/v", -0.15, 1.0),
}

PARAMETERS: dict[str, Quantity] = {
    "rw": _resistivity("formation water resistivity"),
    "rmf": _resistivity("mud filtrate resistivity"),
    "rdl": _resistivity("double-layer resistivity"),
    "r_shale": _resistivity("shale resistivity"),
    "a": _positive("tortuosity factor"),
    "b": _positive("resistivity-index factor"),
    "m": Quantity("cementation exponent", "", 0.5, 8.0),
    "n": Quantity("saturation exponent", "", 0.5, 12.0),
    "omega": Quantity("adsorbed water per volume of clay", "v/v", 0.0, 1.0),
    "dt_matrix": _transit_time("matrix transit time"),
    "dt_fluid": Quantity("pore-fluid transit time", "us/m", 300.0, 5000.0),
    "dt_clay": _transit_time("clay transit time"),
    "rho_matrix": _density("matrix density", 1.0),
    "rho_fluid": Quantity("pore-fluid density", "g/cm3", 0.0, 2.0),
    "rho_clay": _density("clay density", 1.0),
    "nphi_clay": _fraction("neutron porosity of clay"),
    "w_tight": _fraction("hydrogen index of the tight reference bed"),
    "w_shale": _fraction("hydrogen index of the shale reference bed"),
    "w_clay": _fraction("hydrogen index of clay"),
    "phi_cutoff": _fraction("least porosity of a reservoir"),
    "vcl_cutoff": _fraction("most clay in a reservoir"),
    "cement_cutoff": _fraction("clay cement above which a sand is tight"),
    "vcl_shaly": _fraction("clay above which a reservoir is shaly"),
    "gr_index_cutoff": _fraction("gamma index above which rock is shale"),
    "sw_cutoff": _fraction("critical water saturation: the most in pay"),
    "sw_water": _fraction("water saturation from which a bed is water-bearing"),
    "washout": Quantity("hole enlargement that spoils pad logs", "m", 0.0, 1.0),
    "min_thickness": _positive("thinnest bed", "m"),
    "salinity": _positive("NaCl salinity", "ppm"),
    "hydrocarbon": Quantity("gas or oil"),
}

QUANTITIES: dict[str, Quantity] = LOGS | DERIVED | PARAMETERS

# The curve that each of these roles is reported as, whichever step or setting gave it.
HEADLINES = {"vcl": "KCL", "phi": "KP", "sw": "KW"}
# Roles with several estimates. Those are still made when the user gives the main one.
ESTIMATED = ("phi",)
# Arguments that take curves of another role.
ARGUMENT_ROLES = {"estimates": "phi", "sondes": "rt"}
# A bed's reading of these is weighted by another: saturation is a share of the pores.
WEIGHTS = {"sw": "phi", "sg": "phi"}
# A bed ends wherever one of these flags changes.
BED_FLAGS = ("NET", "PAY")
# And wherever one of these codes does.
BED_CODES = ("LITH",)
# The logs that beds are picked on where a well has none of the recipe's, best first.
BED_LOGS = ("gr", "sp", "ngr", "dt", "rhob", "nphi", "rt", "r_shallow", "rxo", "sigma")
MIN_THICKNESS = 0.4


def is_resistivity(role: str) -> bool:
    """Resistivities span decades, so they are averaged and cut in logarithms."""
    return role in QUANTITIES and QUANTITIES[role].unit == "ohm.m"
