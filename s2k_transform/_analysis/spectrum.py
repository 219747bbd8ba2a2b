"""Response-spectrum analysis."""

from collections.abc import Callable

import numpy as np

from s2k_transform._analysis.assembly import Assembly
from s2k_transform._analysis.codes import design_spectrum
from s2k_transform._analysis.lateral import eccentricities, floor_nodes, floors_of
from s2k_transform._analysis.modal import Modes
from s2k_transform._messages import Notice, note, warning
from s2k_transform._model.cases import Case, CaseLoad
from s2k_transform._model.dynamics import SpectrumSettings, spectrum_settings
from s2k_transform._model.functions import Spectrum, read_spectrum
from s2k_transform._model.labels import Floats, Unsupported


def spectrum_response(
    assembly: Assembly, case: Case, modes: Modes, modal: Floats, static: Callable[[Floats], Floats]
) -> tuple[Floats, list[Notice]]:
    """The peak of each quantity, from its value in each mode (the columns of `modal`).

    `static` gives the same quantities under a nodal load vector, for the accidental torsion.
    """
    structure = assembly.structure
    settings = spectrum_settings(structure.document, case.name)
    if settings.rigid_response:
        raise Unsupported("a spectrum case with a rigid-response frequency")
    ratios = modes.ratios(settings.damping)
    combine = _modal_rule(settings.modal_rule, modes.omega, ratios)
    peaks, notices = [np.zeros(len(modal))], []
    for load in case.loads:
        direction = structure.acceleration(load)
        spectrum = read_spectrum(structure.document, load.function)
        accelerations = load.scale * modes.participation(direction) * _ordinates(spectrum, modes.periods, ratios)
        peak = combine(modal * (accelerations / modes.omega**2))
        torques = _accidental_torques(
            assembly, settings, load, modes.mass.inertia(modes.shapes * accelerations), combine
        )
        if torques.any():
            peak = peak + np.abs(static(torques))
            text = "Accidental torsion is added as a static torque on each diaphragm, which approximates SAP2000's"
            notices.append(note(text, [case.name]))
        peaks.append(peak)
        moving = abs(assembly.ties.basis).sum(axis=1) > 0
        total = (modes.mass.along(direction) * moving).reshape(-1, 6)[:, :3].sum(axis=0) @ direction
        if total > 0 and (share := (modes.participation(direction) ** 2).sum() / total) < 0.9:
            notices.append(warning("The modes hold under 90% of the mass for", [f"{case.name} ({share:.0%})"]))
    stacked = np.array(peaks)
    if settings.direction_rule == "abs":
        scale = settings.direction_scale
        return scale * stacked.sum(axis=0) + (1 - scale) * stacked.max(axis=0), notices
    if settings.direction_rule != "srss" and len(case.loads) > 1:
        raise Unsupported(f"the directional combination {settings.direction_rule.upper()}")
    return np.sqrt((stacked**2).sum(axis=0)), notices


def _ordinates(spectrum: Spectrum, periods: Floats, ratios: Floats) -> Floats:
    """The spectrum at each mode, brought to the mode's damping by Newmark and Hall's velocity formula."""
    if len(spectrum.points):
        values = np.interp(periods, *spectrum.points.T)
    elif spectrum.vertical:
        raise Unsupported(f"the vertical {spectrum.code} spectrum formula")
    else:
        values = design_spectrum(spectrum.code, spectrum.values, periods)
    if spectrum.damping <= 0:
        return values
    own, stated = (2.31 - 0.41 * np.log(100 * np.maximum(ratio, 1e-4)) for ratio in (ratios, spectrum.damping))
    return values * own / stated


def _modal_rule(rule: str, omega: Floats, ratios: Floats) -> Callable[[Floats], Floats]:
    """A function that combines the columns of modal peaks."""
    r = omega / omega[:, None]
    if rule == "cqc":  # Der Kiureghian (1981)
        a, b = ratios[:, None], ratios
        below = (1 - r**2) ** 2 + 4 * a * b * r * (1 + r**2) + 4 * (a**2 + b**2) * r**2
        above = 8 * np.sqrt(a * b) * (a + r * b) * r**1.5
        correlation = np.divide(above, below, out=np.ones_like(r), where=below > 0)
    elif rule in ("srss", "abs", "10 percent"):
        reach = {"srss": -1.0, "abs": np.inf, "10 percent": 0.1}[rule]
        correlation = np.maximum(np.maximum(r, r.T) - 1 <= reach, np.eye(len(r)))
    else:
        raise Unsupported(f"the modal combination {rule.upper()}")

    def combine(peaks: Floats) -> Floats:
        terms = peaks if rule == "cqc" else np.abs(peaks)
        return np.sqrt(np.einsum("ni,ni->n", terms @ correlation, terms).clip(0))

    return combine


def _accidental_torques(
    assembly: Assembly, settings: SpectrumSettings, load: CaseLoad, inertia: Floats, combine: Callable[[Floats], Floats]
) -> Floats:
    torques = np.zeros(assembly.size)
    if load.axis != 2 and assembly.structure.active[5]:
        for floor in floors_of(assembly):
            arms = np.abs(eccentricities(assembly, floor, settings.eccentricity, settings.overrides))
            if arms.any():
                forces = inertia.reshape(-1, 6, inertia.shape[1])[floor_nodes(assembly, floor), :2].sum(axis=0)
                torques[6 * floor.joints[0] + 5] = arms @ combine(forces)
    return torques
