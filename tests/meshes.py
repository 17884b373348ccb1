"""Whether bars lie within bodies that are given as triangles."""

import numpy as np
import shapely


def lengths_of(lines):
    return np.linalg.norm(np.diff(lines, axis=1), axis=2).sum(axis=1)


def points_along(lines, count):
    """Evenly along each bar, indexed [bar, point, xyz]."""
    reached = np.pad(np.linalg.norm(np.diff(lines, axis=1), axis=2).cumsum(axis=1), ((0, 0), (1, 0)))
    places = (np.arange(len(lines))[:, None] * 2 + reached / reached[:, -1:]).ravel()
    wanted = np.arange(len(lines))[:, None] * 2 + (np.arange(count) + 0.5) / count
    return np.stack([np.interp(wanted, places, own.ravel()) for own in np.moveaxis(lines, 2, 0)], axis=-1)


class Bodies:
    """Closed bodies, which may overlap. A point is in one if more faces over it look up than down."""

    def __init__(self, faces):
        faces = np.concatenate(faces)
        normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
        seen = np.abs(normals[:, 2]) > 1e-9
        self._corners, self._normals = faces[seen, 0], normals[seen]
        self._tree = shapely.STRtree(shapely.polygons(faces[seen, :, :2]))

    def hold(self, points):
        # The nudge keeps a point off the edge between two triangles.
        flat = points.reshape(-1, 3) + np.array([1.3e-5, 2.9e-5, 1e-5])
        point, face = self._tree.query(shapely.points(flat[:, :2]), predicate="within")
        up = np.sign(self._normals[face, 2])
        over = ((self._corners[face] - flat[point]) * self._normals[face]).sum(axis=1) * up > 0
        return (np.bincount(point, up * over, len(flat)) > 0).reshape(points.shape[:-1])

    def length_outside(self, lines, count=40):
        """Of each bar."""
        return lengths_of(lines) * (~self.hold(points_along(lines, count))).mean(axis=1)
