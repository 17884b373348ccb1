"""Thin rectangular plates simply supported on four sides, by Navier's double series."""

from functools import lru_cache

import numpy as np

from design.model.plan import Array

# Below this ratio of its sides, a plate is taken to span one way.
ONE_WAY_RATIO = 0.4
_ODD = np.arange(1, 80, 2.0)
_TERMS = np.arange(1, 26.0)
_PROBES = np.linspace(0.0, 1.0, 17)[1:-1]
_PROBE_SINES = np.sin(np.pi * np.outer(_PROBES, _TERMS))


@lru_cache(maxsize=4096)
def centre_moments(ratio: float, poisson: float) -> tuple[float, float]:
    """Mx and My at the centre under a uniform load, as multiples of p lx², for `ratio` = lx / ly."""
    m, n = _ODD[:, None], _ODD[None, :]
    sign = (-1.0) ** ((m + n) / 2 - 1)
    across, along = m**2, (n * ratio) ** 2
    term = 16 / np.pi**4 * sign / (m * n * (across + along) ** 2)
    return float((term * (across + poisson * along)).sum()), float((term * (along + poisson * across)).sum())


def patch_moments(lx: float, ly: float, at: Array, loads: Array, patch: float) -> tuple[Array, Array]:
    """The largest Mx and My for each column of `loads`, put on square patches centred on the points `at`.

    Poisson's ratio is zero, as in cracked concrete.
    """
    kx, ky = _TERMS * np.pi / lx, _TERMS * np.pi / ly
    in_x = np.sin(np.outer(at[:, 0], kx)) * np.sinc(kx * patch / (2 * np.pi))
    in_y = np.sin(np.outer(at[:, 1], ky)) * np.sinc(ky * patch / (2 * np.pi))
    amplitude = (in_x.T * loads.T[:, None, :]) @ in_y * (4 / (lx * ly)) / (kx[:, None] ** 2 + ky**2) ** 2
    mx = _PROBE_SINES @ (amplitude * kx[:, None] ** 2) @ _PROBE_SINES.T
    my = _PROBE_SINES @ (amplitude * ky**2) @ _PROBE_SINES.T
    return mx.max(axis=(1, 2)), my.max(axis=(1, 2))
