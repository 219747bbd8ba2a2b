"""Linear modal time history, integrated exactly for loads that are linear between their points."""

import numpy as np

from s2k_transform._model.dynamics import HistorySettings
from s2k_transform._model.labels import Floats, Unsupported


def modal_history(
    omega: Floats, ratios: Floats, loads: list[tuple[Floats, Floats]], settings: HistorySettings
) -> tuple[Floats, Floats]:
    """The output times, and each mode's amplitude at them.

    Each load is its modal forces and its function's points of time and value; outside them it is zero. A mode's
    equation becomes z' = s z + p with s = -ratio omega + i omega_d, and its amplitude is Im z / omega_d.
    """
    output = np.arange(settings.steps + 1) * settings.step_size
    marks = np.concatenate([output, *(points[:, 0].clip(0, output[-1]) for _, points in loads)])
    times = np.unique(np.round(marks / settings.step_size, 9)) * settings.step_size
    step = np.diff(times)[:, None]
    start, slope = np.zeros((2, len(step), len(omega)))
    for forces, points in loads:  # Sampled inside each step, so that a function may jump at its points.
        early, late = (
            np.interp(times[:-1] + share * step[:, 0], points[:, 0], points[:, 1], 0, 0) for share in (0.25, 0.75)
        )
        start += np.outer(1.5 * early - 0.5 * late, forces)
        slope += np.outer(2 * (late - early), forces) / step
    damped = omega * np.sqrt(1 - ratios**2)
    root = -ratios * omega + 1j * damped
    growth = np.expm1(root * step)
    gain = start * growth / root + slope * (growth - root * step) / root**2
    states = np.zeros((len(times), len(omega)), complex)
    for n in range(len(step)):
        states[n + 1] = states[n] * (1 + growth[n]) + gain[n]
    if settings.periodic:
        mismatch = -np.expm1(root * times[-1])
        if (np.abs(mismatch) < 1e-9).any():
            raise Unsupported("a periodic history in resonance with an undamped mode")
        states += states[-1] / mismatch * np.exp(root * times[:, None])
    return np.asarray(output, float), states[np.searchsorted(times, output - 1e-10 * settings.step_size)].imag / damped


def envelope(modal: Floats, amplitudes: Floats) -> Floats:
    """The largest and smallest value in time of each quantity, given as a row of its values in the modes.

    Steps are taken from the most intense down, and a quantity drops out once no weaker step can exceed its bounds.
    """
    scale = np.abs(amplitudes).max(axis=0).clip(1e-300)
    intensity = np.linalg.norm(amplitudes / scale, axis=1)
    order, reach = np.argsort(-intensity), np.linalg.norm(modal * scale, axis=1)
    high = modal @ amplitudes[order[0]]
    low = high.copy()
    for start in range(0, len(order), 512):
        steps = amplitudes[order[start : start + 512]]
        undecided = np.flatnonzero(reach * intensity[order[start]] > np.minimum(high, -low))
        for rows in np.array_split(undecided, 1 + len(undecided) // 512):
            block = steps @ modal[rows].T
            high[rows], low[rows] = np.maximum(high[rows], block.max(axis=0)), np.minimum(low[rows], block.min(axis=0))
    return np.array([high, low])
