"""The AISC strength formulas, on numbers or arrays in any consistent units."""

import numpy as np

from s2k_transform._model.labels import Floats

Number = Floats | float


def elastic_buckling_stress(young: Number, slenderness: Number) -> Number:
    """AISC 360-16 Eq. E3-4: Fe = pi^2 E / (Lc/r)^2."""
    return np.pi**2 * young / slenderness**2


def critical_stress(fy: Number, fe: Number) -> Floats:
    """AISC 360-16 Eq. E3-2 and E3-3. With RyFy in place of Fy it is Fcre of AISC 341-16 F2.3."""
    return np.where(fy / fe <= 2.25, 0.658 ** (fy / fe) * fy, 0.877 * fe)


def nominal_compression(fy: Number, fe: Number, area: Number) -> Floats:
    """AISC 360-16 Eq. E3-1: Pn = Fcr Ag."""
    return critical_stress(fy, fe) * area


def expected_yield(ry: Number, fy: Number, area: Number) -> Number:
    """AISC 341-16 F2.3: RyFy Ag, which is the strength in tension and C1, one limit of that in compression."""
    return ry * fy * area


def expected_buckling(fcre: Number, area: Number) -> Number:
    """AISC 341-16 F2.3: Fcre Ag / 0.877, which is C2, the other limit of the strength in compression."""
    return fcre * area / 0.877
