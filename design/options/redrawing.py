"""What becomes of the architect's own elements in the composite option."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from design.foundations.scheme import obstacle
from design.loadpath.path import LoadPath
from design.loads.catalogue import Catalogue
from design.model.decks import DeckSlab
from design.model.members import Column, Footing, Member, Wall
from design.model.nearby import near_each
from design.model.plan import only_areas, polygons_of
from design.model.settings import Settings
from design.model.solid import Solid
from design.options.elements import redrawn, to_redraw
from design.options.floors import Floor, is_core, still_bears
from design.options.grid import line_of
from design.options.layout import Layout, finishes_of
from design.options.steel_elements import BEAM_BOX, column_steel

_REACH, _SLIGHT_GAP = 0.25, 0.1


def _added(layout: Layout) -> BaseGeometry:
    """Over the beams that lay between its plates, and out to the axes of new beams just beyond its edge."""
    axes = shapely.MultiLineString([line_of(bar.axis) for bar in layout.bars])
    both = layout.outline.union(axes.buffer(0.002, join_style="mitre", cap_style="square"))
    closed = both.buffer(_REACH, join_style="mitre").buffer(-_REACH - 0.003, join_style="mitre")
    gaps = polygons_of(closed.buffer(0.001, join_style="mitre").difference(layout.outline), 0.02)
    beside = [gap for gap in gaps if gap.distance(axes) < 0.01 and gap.distance(layout.outline) < 0.01]
    return shapely.union_all([layout.outline, *beside]).difference(layout.floor.footprint)


def _shaft_m3(column: Column) -> float:
    return column.footprint.convex_hull.area * (column.solid.top - column.solid.bottom)


class Redrawing:
    """`elements` are the building's, by GlobalId, as they are so far."""

    def __init__(self, path: LoadPath, catalogue: Catalogue, settings: Settings) -> None:
        self._path, self._settings, self._concrete = path, settings, catalogue.materials["concrete"].matter
        self._masonry = [m for m in path.members.values() if isinstance(m, Wall) and m.material == "masonry"]
        self.elements = to_redraw(path)

    def _change(self, guid: str, **changes: object) -> None:
        self.elements[guid] = redrawn(self.elements[guid], **changes)

    def _drop(self, guids: Sequence[str], reason: str) -> None:
        for guid in guids:
            self._change(guid, role="ignored", reason=reason, matter=None)

    def _slabs(self, layout: Layout) -> None:
        """All at the level of the largest, and as deep as was drawn, so that what touched them still does."""
        floor = layout.floor
        steps = (floor.top - plate.top for plate in floor.plates)
        depth, spare = max(DeckSlab.of(self._settings).h, floor.top - floor.plates[0].bottom, *steps), _added(layout)
        for plate in floor.plates:
            matter = self._concrete._replace(finishes_kN_m3=finishes_of(plate) / depth)
            choices = plate.choices._replace(system="deck", joists=None, material=None)
            drawn = {guid: solid.footprint for guid in plate.guids if (solid := self.elements[guid].solid)}
            spare = spare.union(plate.footprint.difference(shapely.union_all(list(drawn.values()))))
            for guid, plan in drawn.items():
                more = spare.intersection(plan.buffer(2 * _REACH, join_style="mitre"))
                spare, plan = spare.difference(more), shapely.union_all([plan, *polygons_of(more)], grid_size=1e-4)
                solid = Solid.prism(only_areas(plan, 1e-3), floor.top - depth, floor.top)
                traits = plate.traits & {"roof"} | {"redesigned"}
                self._change(guid, solid=solid, matter=matter, choices=choices, traits=traits)

    def _raise(self, member: Column | Wall, top: float) -> None:
        """Up through the beams that stood on it."""
        solid = self.elements[member.guids[0]].solid
        if solid and member.solid.top >= solid.top - 0.01 and solid.top < top - 0.01:
            plan = member.footprint if isinstance(member, Wall) else member.solid.plan_at(solid.top - 0.02)
            more = Solid.prism(plan if plan.area else member.footprint, solid.top - 0.01, top)
            self._change(member.guids[0], solid=Solid.union([solid, more]))

    def _infill(self, floor: Floor) -> None:
        """Masonry that stopped under a deep beam goes up to the usual soffit of a steel one."""
        soffit = floor.top - DeckSlab.of(self._settings).h - BEAM_BOX[1]
        low = [wall for wall in self._masonry if floor.bottom - 0.05 < wall.top < soffit - _SLIGHT_GAP]
        for wall, beams in zip(low, near_each(low, floor.beams, 0.0, 0.05), strict=True):
            if sum(floor.beams[j].footprint.intersection(wall.footprint).area for j in beams) > wall.footprint.area / 2:
                self._raise(wall, soffit)

    def floor(self, layout: Layout) -> None:
        floor = layout.floor
        self._slabs(layout)
        self._drop([guid for beam in floor.beams for guid in beam.guids], "the composite frame replaces it")
        for column in (column for column in floor.columns if column.drop):
            self._drop(column.guids[1:], "the composite frame needs no drop panel")
        uprights: list[Column | Wall] = [*floor.columns, *floor.cores]
        for member in uprights:
            self._raise(member, floor.top)
        self._infill(floor)

    def _with_those_below(self, columns: Sequence[Member]) -> Iterator[Column]:
        for column in (column for column in columns if isinstance(column, Column)):
            if not self._path.network.ground.is_low(column.top):
                yield column
                below = (self._path.members.get(name) for name in self._path.passed[column.id])
                yield from self._with_those_below([member for member in below if member])

    def columns(self, layouts: Sequence[Layout]) -> None:
        """But for those of steel, and those that are the end of a concrete wall."""
        columns = list(dict.fromkeys(self._with_those_below([c for own in layouts for c in own.floor.columns])))
        cores = list(filter(is_core, self._path.members.values()))
        for column, walls in zip(columns, near_each(columns, cores, 0.02, -1.0), strict=True):
            old = self.elements[column.guids[0]]
            # An override can give a profile to a column that is drawn in concrete.
            stout = column.steel and column.choices.profile and column.solid.volume > 0.8 * _shaft_m3(column)
            in_steel = (column.steel or column.material == "steel") and not stout
            if not in_steel and not (walls and column.material == "concrete"):
                section, choices = column.section, column.choices
                steel = column_steel(
                    section.centre, section.direction, column.bottom, column.top, choices, self._settings
                )
                self._change(old.guid, steel=steel, matter=self._concrete, traits=old.traits | {"redesigned"})

    def walls(self, layouts: Sequence[Layout]) -> list[Wall]:
        """Masonry that carried only the floors becomes infill. Returns that which carries something else."""
        floors = [layout.floor for layout in layouts]
        bearing = [m for m in self._path.members.values() if isinstance(m, Wall) and m.bearing]
        relieved = {wall.id for own in layouts for wall in own.floor.walls if not is_core(wall)}
        top = min(layout.floor.top for layout in layouts) - 0.5
        relieved.update(wall.id for wall in bearing if not is_core(wall) and wall.bottom > top)
        kept = [wall for wall in bearing if wall.id not in relieved or still_bears(wall, floors, self._path)]
        needed = {wall.guids[0] for wall in kept}
        for guid in {wall.guids[0] for wall in bearing}:
            old = self.elements[guid]
            if guid in needed or old.choices.bearing:
                self._change(guid, choices=old.choices._replace(bearing=True))
            else:
                self._change(guid, bearing=None, traits=old.traits - {"bearing"})
        # With its flags gone, a wall that was known not to bear would be guessed to.
        for wall in (m for m in self._path.members.values() if isinstance(m, Wall) and m.material == "concrete"):
            if (old := self.elements[wall.guids[0]]).bearing is False and old.guid not in needed:
                self._change(old.guid, choices=old.choices._replace(bearing=False))
        return [wall for wall in kept if wall.id in relieved]

    def footings(self) -> list[Footing]:
        """Pads and strips are taken out, to be proposed again for the new loads. Returns them."""
        path = self._path
        footings = [m for m in path.members.values() if isinstance(m, Footing) and not obstacle(m, path)]
        footings = [f for f in footings if "raft" not in f.traits and any(path.received(f.id))]
        self._drop([guid for f in footings for guid in f.guids], "a footing sized for the composite frame replaces it")
        return footings
