"""The table of mnemonics: which logging tool each name stands for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tool:
    """A kind of measurement. Only curves of one tool can be runs of one log.

    Attributes:
        role: The log that it gives.
        name: What a message calls it.
        mnemonics: Its names, best first. One that ends in `?` is too common a word to
            count without a fitting unit.
        guesses: The units that it may be in when unlabelled, if not the role's usual ones.
        apparent: Whether it reads only an apparent resistivity.
        reach: `medium` for a resistivity that gives way to any deep one.
        vague: Whether the name says so little that the curve's description decides.
    """

    role: str
    name: str
    mnemonics: str
    guesses: tuple[str, ...] = ()
    apparent: bool = False
    reach: str = ""
    vague: bool = False


_CONDUCTIVITY = ("mS/m",)

# Within a role, the better tool comes first.
TOOLS = (
    Tool(
        "gr",
        "gamma",
        "GR GK ГК GRC ECGR GRGC GAMMA GAMMARAY GAMMA_RAY GAM GAMN GRD? GRR GRS GRAX GRAFM EHGR "
        "GRMA HGR GRCFM GRDE GSGR IDGR GR_CAL GRTO? NGT? SGR HSGR ГКС GAMM GRARC GR_ARC "
        "GR_EDTC ECGR_EDTC GRCO DGRC GRAM GKUT",
    ),
    Tool("gr", "gamma of the neutron tool", "GKNGK GKNNK GK_NGK GK_NNK ГКНГК ГКННК ГК_НГК ГК_ННК"),
    Tool("gr", "uranium-free gamma", "CGR HCGR"),
    Tool("sp", "SP", "SP PS ПС СП PSST SPC SPR IDSP SPONT"),
    Tool("sp", "baselined SP", "SPBL"),
    Tool("sp_index", "relative SP", "APS АПС ASP ALPS ALPHAPS ALFAPS A_PS А_ПС ΑПС ΑSP"),
    Tool("ngr", "neutron-gamma", "NGK НГК NGR RNGL NGL"),
    Tool(
        "ngr",
        "far neutron counts",
        "NKTB NNKB NNKTB NNB NKT NNK NNKT BZ RFEN NKTD ННКБЗ ННКТБ ННКБ НКТБ ННБ ННК ННКТ НКТ БЗ "
        "NKTBZ NNKBZ NNKTBZ ННКТБЗ JB CFTC FCNL FTC NEUT NEUTRON NEU?",
    ),
    Tool(
        "ngr",
        "near neutron counts",
        "NKTM NKTS NNKM NNKTM NNM MZ RNEN ННКМЗ ННКТМ ННКМ НКТМ ННМ МЗ NKTMZ NNKMZ NNKTMZ ННКТМЗ "
        "JM CNTC NCNL NTC",
    ),
    Tool(
        "dt",
        "sonic",
        "DT DTC DTCO DTP AK ДТ ДТП ДТР АК AC DT4P DT24 DTCOMP ACTC SONIC SON? ΔT "
        "DELTAT DELT DT35 DTMN DTCR BATC",
    ),
    Tool("dt", "long-spaced sonic", "DTLN DTLF DTL"),
    Tool("dts", "shear sonic", "DTS DTSM DTSH DT4S DTSHEAR DTSD DTRS ACS ДТS"),
    Tool("vp", "velocity", "VP VELP PVEL VEL?"),
    Tool(
        "rhob",
        "density",
        "RHOB RHOZ DEN DENS ZDEN ZDNC RHOM HROM RHO8 ROBB SBD2 BDCFM DENB DLDN DENSITY RHO? "
        "RHOL SBDC BDCM RHOC DENC BDEN ALCDLC GGKP GGP GGK_P GGK-P PLOT? PLOTN ГГКП ГГП ГГК_П "
        "ГГК-П ПЛОТНОСТЬ "
        "ГУСТИНА",
    ),
    # Unlabelled, a GGK of 2400 is as likely a count rate.
    Tool("rhob", "density", "GGK ГГК", ("g/cm3",)),
    Tool("pef", "photoelectric factor", "PEF PEFZ PE PEF8 PEFL PDPE PEB SNP2 PEFA ALPELC"),
    Tool("drho", "density correction", "DRHO HDRA ZCOR DCOR DENCORR DRH DRHB DRHL SCO2 CORR?"),
    Tool(
        "dphi",
        "density porosity",
        "DPHI PHID DPOR DPHZ DPLS DPSS DPDL DPRL DPRS DPRD DPHS DPHL DPHD PORD PORZ DPO "
        "DPHI_LS DPHI_LIM DPHI_SS DPHI_SAN DPHI_DOL",
    ),
    Tool("sphi", "sonic porosity", "SPHI SPOR PHIS SPLS SPSS SPHI_LS SPHI_SS PORA"),
    Tool(
        "nphi",
        "neutron porosity",
        "NPHI TNPH NPOR NPHI_LS NPHI_LIM NPHL NPLS NPRL CNC CNCF CNL CNLS CNPOR NCNPL TNPL HNPO "
        "TNP HTNP APLC BPHI PHIN NPHIC TNPH_LS NPOR_LS SNP NEU CN? "
        "WOD VODOROD ВОДОРОД ВОДЕНЬ W WNK WNNK WNGK",
    ),
    Tool(
        "nphi",
        "sandstone neutron porosity",
        "NPHI_SS NPHISS NPHI_SAN NPHS NPSS NPRS CNSS NPOR_SS NPOR_SAN TNPH_SS TNPH_SAN",
    ),
    Tool("nphi", "dolomite neutron porosity", "NPHI_DOL NPHD NPDL NPRD CNDL NPOR_DOL TNPH_DOL"),
    Tool("rt", "true resistivity", "RT ATRT AORT AFRT AHORT AHTRT RT_HRLT RTRUE RP? РП? УЭСП ПЕОП"),
    Tool(
        "rt", "deep resistivity", "RDEP RDEEP RESD RD RES_DEEP RES_DEP RESDEEP DEEP_RES DRES RACEHM"
    ),
    Tool("rt", "deep laterolog", "LLD RLLD HLLD DDLL RLA5 LLDC"),
    Tool("rt", "deep induction", "ILD RILD IDPH HDRS IDID 6FF40 RIK"),
    Tool(
        "rt",
        "array induction",
        "AT90 AF90 AO90 AHT90 AHF90 AHO90 RT90 M2R9 M2RX M1R9 M4R9 RF90 RO90 RTAO",
    ),
    Tool("rt", "propagation resistivity", "P40H P34H A40H A34H P40L A40L RPCEHM RACELM RPCELM"),
    Tool("rt", "laterolog", "BK БК LL3 LL7 LL RLL IDL3 RLA4", vague=True),
    Tool("rt", "induction", "IL?", vague=True),
    Tool(
        "rt", "medium array induction", "AT60 AF60 AO60 AHT60 AHF60 RT60 M2R6 M1R6", reach="medium"
    ),
    Tool(
        "rt",
        "medium resistivity",
        "ILM RILM IMPH HMRS IDIM RMED RESM RLA3 AT30 AF30 AO30 AHT30 AHF30 RT30 M2R3 P28H P22H",
        reach="medium",
    ),
    Tool("rt", "resistivity", "RES RESISTIVITY", reach="medium", vague=True),
    Tool("rt", "4 m lateral", "GZ4 ГЗ4", apparent=True),
    Tool("rt", "2 m lateral", "GZ3 ГЗ3 GZ ГЗ KS КС", apparent=True, vague=True),
    Tool("rt", "8 m lateral", "GZ5 ГЗ5 LAT?", apparent=True),
    Tool("rt", "inverted lateral", "GZ6 ГЗ6 GZR GZK OGZ ОГЗ GZ3B GZ3K ГЗ3Б", apparent=True),
    Tool("rt", "long normal", "LN? LN64 N64 R64 RLN", apparent=True),
    Tool("conductivity", "deep induction", "CILD IDIDC CIDP CT90 AFCO AHTCO", _CONDUCTIVITY),
    Tool("conductivity", "induction", "IK ИК ІК IKA ИКА COND", _CONDUCTIVITY),
    Tool("conductivity", "medium induction", "CILM", _CONDUCTIVITY, reach="medium"),
    Tool("rxo", "flushed-zone resistivity", "RXO RX0 RXOZ RXO8 ATRX AORX AFRX RXO_HRLT"),
    Tool("rxo", "microlaterolog", "MSFL MCFL MLL RMLL MBK BMK МБК БМК RMIC"),
    Tool("r_shallow", "shallow laterolog", "LLS RLLS HLLS DSLL RLA2 RLA1"),
    Tool(
        "r_shallow", "shallow focused", "SFLU SFL SFLA SGRD LL8 RLL8 DFL? RLL3 RSHAL RSHA RESS RS"
    ),
    Tool(
        "r_shallow",
        "shallow array induction",
        "AT10 AF10 AHT10 RT10 M2R1 AO10 AHF10 AT20 AF20 AO20 AHT20 AHF20 RT20 M2R2 P16H",
    ),
    Tool("r_shallow", "normal", "PZ ПЗ SN SN16 ASN N16 R16 RSN"),
    Tool("r_shallow", "1 m lateral", "GZ2 ГЗ2"),
    Tool("r_shallow", "0.4 m lateral", "GZ1 ГЗ1"),
    Tool("micro_normal", "micro-normal", "MPZ МПЗ MNOR HMNO BMNO MNRL SMNO MEL20"),
    Tool("micro_inverse", "micro-inverse", "MGZ МГЗ MINV HMIN BMIN SMIN MEL15"),
    Tool("rm", "mud resistivity", "REZ РЕЗ REZIST MRES RMUD RM?", vague=True),
    Tool(
        "caliper",
        "caliper",
        "CALI CAL CALIPER HCAL CALS DS ДС KAV КАВ DC? CALX CALY CLDC DLCL ACCL CALD "
        "CALR MCAL LCAL KAVER KAVERN ДСКВ DСКВ",
    ),
    # Unlabelled, a KV of 0.3 or 30 is as likely a water saturation.
    Tool("caliper", "caliper", "KV КВ", ("mm",)),
    # Some contractors mean by these the hole's excess over the bit.
    Tool("caliper", "density caliper", "DCAL DCAV"),
    Tool("caliper", "multi-arm caliper", "HDAR HD? C1? C2? C13? C24?"),
    Tool("bit_size", "bit size", "BS BIT BITSIZE BIT_SIZE DN DNOM DSN ДН ДСН ДНОМ"),
    Tool("sigma", "capture cross-section", "SIGM SIGMA SIGF SGFC SIG? СИГМА Σ"),
    Tool("sigma", "neutron lifetime", "TAU ТАУ Τ INNK ИННК ІННК", ("us", "ms")),
    Tool("sigma", "neutron decay rate", "LAMBDA LAM? ЛЯМБДА Λ", ("1/ms", "1/s")),
    Tool("potassium", "potassium", "POTA HFK POTASSIUM GSK KALIY КАЛИЙ КАЛІЙ POT? K?"),
    Tool("thorium", "thorium", "THOR HTHO THORIUM GSTH ТОРИЙ ТОРІЙ TH?"),
    Tool("tvd", "true vertical depth", "TVD TVDRKB TVDKB TVDRT"),
    Tool("tvdss", "depth below sea level", "TVDSS SSTVD TVDMSL"),
)

# Names that show a file to be former-Soviet, where RS and RES are the mud's resistivity.
SOVIET_NAMES = "GK PS BK IK PZ GZ NGK NKT DS MBK MPZ MGZ KS AK GZ1 GZ2 GZ3 GZ4 GZ5"

# Words that key a welly alias dict.
ROLE_WORDS = {
    "SHEAR": "dts",
    "NEUTRON": "nphi",
    "NEUTRONPOROSITY": "nphi",
    "BULKDENSITY": "rhob",
    "DEEPRESISTIVITY": "rt",
}
