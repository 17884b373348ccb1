"""A steel section, with the properties that follow from its dimensions. It bends about y, and z is along its depth."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.bars import STEEL_KG_M3
from design.model.plan import Array, edges_of

Shape = Literal["I", "channel", "tee", "angle", "box", "tube", "bar", "rod"]
_SLICES = 24


def _integrals(plan: BaseGeometry) -> Array:
    """∫dA, ∫y, ∫z, ∫y², ∫z² and ∫yz."""
    (y0, z0), (y1, z1) = (ends.T for ends in edges_of(shapely.orient_polygons(plan)))
    terms = (
        np.full(len(y0), 1 / 2),
        (y0 + y1) / 6,
        (z0 + z1) / 6,
        (y0 * y0 + y0 * y1 + y1 * y1) / 12,
        (z0 * z0 + z0 * z1 + z1 * z1) / 12,
        (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0) / 24,
    )
    return np.array(terms) @ (y0 * z1 - y1 * z0)


class Slices(NamedTuple):
    """At depths from one face: the area between that face and each, and its first moment about the face."""

    depths: Array
    areas: Array
    moments: Array

    def moment_of(self, area: Array | float) -> Array:
        """Of the part nearest the face that has this area."""
        i = np.clip(np.searchsorted(self.areas, area) - 1, 0, len(self.areas) - 2)
        top, bottom = self.depths[i], self.depths[i + 1]
        part, whole = area - self.areas[i], self.areas[i + 1] - self.areas[i]
        middle = (self.moments[i + 1] - self.moments[i]) / whole
        return self.moments[i] + part * (middle - (1 - part / whole) * (bottom - top) / 2)


def slices_of(plan: BaseGeometry, axis: int) -> Slices:
    """Cut across one coordinate, from its highest value down."""
    plan = plan if axis else shapely.transform(plan, lambda points: points[:, ::-1])
    _, z0, _, z1 = plan.bounds
    levels = np.union1d(shapely.get_coordinates(plan)[:, 1].round(4).clip(z0, z1), np.linspace(z0, z1, _SLICES))[::-1]
    levels = levels[np.append(True, -np.diff(levels) > 1e-7)]
    # Green's theorem on the part of each edge that is above each level.
    (ya, za), (yb, zb) = (ends.T for ends in edges_of(shapely.orient_polygons(plan)))
    slope = np.divide(yb - ya, zb - za, out=np.zeros(len(ya)), where=np.abs(zb - za) > 1e-12)
    low, high = (np.maximum(z, levels[:, None]) for z in (za, zb))
    first, last = ya + slope * (low - za), ya + slope * (high - za)
    moments = (first * (3 * z1 - 2 * low - high) + last * (3 * z1 - low - 2 * high)) * (high - low) / 6
    return Slices(z1 - levels, ((first + last) * (high - low) / 2).sum(axis=1), moments.sum(axis=1))


class Axis(NamedTuple):
    """Second moment, and the elastic and plastic moduli."""

    inertia: float
    elastic: float
    plastic: float


@dataclass(frozen=True)
class Profile:
    """In m. `r` is a root radius, or the outer radius of a box's corners. Open sides face +y, and a tee's stem down."""

    name: str
    shape: Shape
    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0

    @property
    def is_closed(self) -> bool:
        return self.shape in ("box", "tube", "bar", "rod")

    @cached_property
    def outline(self) -> BaseGeometry:
        """About the centre of its bounds."""
        y, z, tw, tf, r = self.b / 2, self.h / 2, self.tw, self.tf, self.r
        if self.shape in ("tube", "rod"):
            disc = shapely.Point(0, 0).buffer(z, 32)
            return disc if self.shape == "rod" else disc.difference(shapely.Point(0, 0).buffer(z - tw, 32))
        if self.is_closed:
            outer = shapely.box(r - y, r - z, y - r, z - r).buffer(r, 8)
            inner = shapely.box(tw - y, tf - z, y - tw, z - tf).buffer(-r * 2 / 3).buffer(r * 2 / 3, 8)
            return outer if self.shape == "bar" else outer.difference(inner)
        web = shapely.box(-tw / 2, -z, tw / 2, z) if self.shape in ("I", "tee") else shapely.box(-y, -z, tw - y, z)
        top, bottom = shapely.box(-y, z - tf, y, z), shapely.box(-y, -z, y, tf - z)
        sharp = shapely.union_all([web, *{"tee": [top], "angle": [bottom]}.get(self.shape, [top, bottom])])
        filled = sharp.buffer(r, join_style="mitre").buffer(-r, 8) if r else sharp
        return filled.intersection(shapely.box(-y, -z, y, z))

    @cached_property
    def _moments(self) -> tuple[float, ...]:
        """Area, centroid, then Iz, Iy and Iyz about that."""
        area, sy, sz, yy, zz, yz = _integrals(self.outline).tolist()
        y, z = sy / area, sz / area
        return area, y, z, yy - area * y * y, zz - area * z * z, yz - area * y * z

    @property
    def area(self) -> float:
        return self._moments[0]

    @property
    def kg_m(self) -> float:
        return self.area * STEEL_KG_M3

    @cached_property
    def girth(self) -> float:
        """The surface that is painted, in m² a metre."""
        return float(shapely.length(shapely.get_exterior_ring(self.outline)))

    @cached_property
    def from_top(self) -> Slices:
        return slices_of(self.outline, 1)

    @cached_property
    def from_side(self) -> Slices:
        return slices_of(self.outline, 0)

    def _axis(self, inertia: float, reach: float, slices: Slices) -> Axis:
        return Axis(inertia, inertia / reach, float(slices.moments[-1] - 2 * slices.moment_of(self.area / 2)))

    @cached_property
    def y(self) -> Axis:
        return self._axis(self._moments[4], self.h / 2 + abs(self._moments[2]), self.from_top)

    @cached_property
    def z(self) -> Axis:
        return self._axis(self._moments[3], self.b / 2 + abs(self._moments[1]), self.from_side)

    @property
    def least_inertia(self) -> float:
        *_, iz, iy, iyz = self._moments
        return (iy + iz) / 2 - math.hypot((iy - iz) / 2, iyz)

    @cached_property
    def torsion(self) -> float:
        """St Venant's constant. An I has the stiffening of its roots; other open sections are on the low side."""
        h, b, tw, tf, r = self.h, self.b, self.tw, self.tf, self.r
        if self.shape in ("tube", "rod"):
            return 2 * self.y.inertia
        if self.shape == "bar":
            return self.area**4 / (40 * (self.y.inertia + self.z.inertia))
        if self.shape == "box":
            return 2 * ((h - tf) * (b - tw)) ** 2 / ((h - tf) / tw + (b - tw) / tf)
        flanges = 2 if self.shape in ("I", "channel") else 1
        plates = flanges * (b - 0.63 * tf) * tf**3 / 3 + (h - flanges * tf) * tw**3 / 3
        if self.shape != "I":
            return plates
        inscribed = ((r + tw / 2) ** 2 + (r + tf) ** 2 - r**2) / (2 * r + tf)
        return plates + 2 * min(tw / tf, tf / tw) * (0.145 + 0.1 * r / tf) * inscribed**4

    @cached_property
    def warping(self) -> float:
        depth, flange = self.h - self.tf, self.b - self.tw / 2
        if self.shape == "channel":
            wings, web = flange * self.tf, depth * self.tw
            return wings * flange**2 * depth**2 / 12 * (3 * wings + 2 * web) / (6 * wings + web)
        return self.tf * self.b**3 * depth**2 / 24 if self.shape == "I" else 0.0

    @property
    def shear_centre_offset(self) -> float:
        """From the centroid."""
        _, y, z, *_ = self._moments
        to_web, flange = y + (self.b - self.tw) / 2, self.b - self.tw / 2
        if self.shape == "channel":
            return to_web + 3 * flange**2 * self.tf / (6 * flange * self.tf + (self.h - self.tf) * self.tw)
        if self.shape == "angle":
            return math.hypot(to_web, z + (self.h - self.tf) / 2)
        return (self.h - self.tf) / 2 - z if self.shape == "tee" else 0.0

    def shear_area(self, along_web: bool = True) -> float:
        """EN 1993-1-1 6.2.6(3)."""
        if self.is_closed:
            share = (self.h if along_web else self.b) / (self.h + self.b)
            return self.area * {"box": share, "tube": 2 / math.pi}.get(self.shape, 2 / 3)
        flanges = 2 if self.shape in ("I", "channel") else 1
        if not along_web:
            return flanges * self.b * self.tf
        roots = (self.tw + self.r * (2 if self.shape == "I" else 1)) * self.tf * (flanges - 1)
        return self.area - flanges * self.b * self.tf + roots
