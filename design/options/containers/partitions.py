"""Where two boxes meet: whether the architect has a wall there, or a room runs on through."""

import numpy as np
import shapely

from design.loadpath.interiors import Interior
from design.model.plan import XY, Array, nearest_on_segments

NEAR_WALL = 0.7
_PARALLEL, _BESIDE = 0.9, 0.5


class Partitions:
    """A drawn layout is `closed`: its walls stay unless a room passes through them."""

    def __init__(self, interior: Interior, closed: bool) -> None:
        legs, self._closed = [leg for wall in interior.walls for leg in wall.legs], closed
        self._starts, self._ends, self._ways = (
            np.array([getattr(leg, key) for leg in legs]).reshape(-1, 2) for key in ("start", "end", "direction")
        )
        self._rooms, self._by_rooms = (
            shapely.STRtree([room.footprint for room in interior.rooms]),
            not interior.partitions,
        )

    def _room_at(self, points: Array) -> np.ndarray:
        found, (places, rooms) = np.full(len(points), -1), self._rooms.query(shapely.points(points), "within")
        np.maximum.at(found, places, rooms)
        return found

    def keeps(self, points: Array, way: XY) -> np.ndarray:
        """Of a box's wall that runs along `way`, at each of these points."""
        across = _BESIDE * np.array([-way[1], way[0]])
        left, right = self._room_at(points + across), self._room_at(points - across)
        if self._closed:
            return (left != right) | (left < 0)
        parallel = np.abs(self._ways @ way) > _PARALLEL
        if not parallel.any():
            return (left != right) & (np.minimum(left, right) >= 0) & self._by_rooms
        along, gaps = nearest_on_segments(points, self._starts[parallel], self._ends[parallel])
        beside = (gaps < NEAR_WALL) & (((along > 0) & (along < 1)) | (gaps < 0.2))
        return beside.any(axis=1) | ((left != right) & (np.minimum(left, right) >= 0) & self._by_rooms)
