"""Section properties from dimensions, for files written by scripts, which leave them to SAP2000."""

from math import nan, pi


def shape_properties(shape: str, depth: float, width: float, flange: float, web: float) -> tuple[float, ...]:
    """A, As2, As3, J, I22 and I33 of a doubly symmetric shape without fillets; NaN for any other shape."""
    if not depth > 0:
        return (nan,) * 6
    if shape in ("circle", "pipe"):
        bore = depth - 2 * web if shape == "pipe" else 0.0
        area, inertia = pi * (depth**2 - bore**2) / 4, pi * (depth**4 - bore**4) / 64
        shear = area * (0.5 if shape == "pipe" else 0.9)
        return area, shear, shear, 2 * inertia, inertia, inertia
    if not width > 0:
        return (nan,) * 6
    area, i22, i33 = depth * width, depth * width**3 / 12, width * depth**3 / 12
    if shape == "rectangular":
        short, long = sorted((depth, width))
        torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        return area, 5 * area / 6, 5 * area / 6, torsion, i22, i33
    clear = depth - 2 * flange
    if shape == "box/tube" and flange > 0 and web > 0:
        inner, across, along = width - 2 * web, width - web, depth - flange
        torsion = 2 * (across * along) ** 2 / (across / flange + along / web)
        i22, i33 = i22 - clear * inner**3 / 12, i33 - inner * clear**3 / 12
        return area - clear * inner, 2 * depth * web, 2 * width * flange, torsion, i22, i33
    if shape == "i/wide flange":
        torsion = (2 * (width - 0.63 * flange) * flange**3 + (clear - 0.63 * web) * web**3) / 3
        i22, i33 = (2 * flange * width**3 + clear * web**3) / 12, i33 - (width - web) * clear**3 / 12
        return 2 * width * flange + clear * web, depth * web, 5 * width * flange / 3, torsion, i22, i33
    return (nan,) * 6
