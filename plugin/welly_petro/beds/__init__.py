"""Bed boundaries, bed readings, and the rules that classify beds."""

from welly_petro.beds import lateral_sounding, rules

__all__ = ["lateral_sounding", "rules"]
