"""Bars in place: their number and length, that they are in concrete, and that they are where a fixer puts them."""

import math
from itertools import product

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import portance
from design.placing.bars import place_bars
from design.placing.bodies import designed_solid
from design.placing.sketch import sketch_of
from samples.drawing import rectangle
from samples.parts import dog_leg_stair, infill, parapet
from tests.buildings import QUAKE, TABLES, beam, box_of_walls, column, frame, sketch, slab, wall
from tests.meshes import Bodies, lengths_of, points_along

ENLARGE = {"sizing": "enlarge"}


def rows_of(study, kind=None, role=""):
    outcome = study._outcome
    names = (name for name in outcome.designs if kind in (None, outcome.path.members[name].kind))
    placed = (row for name in names for row in place_bars(name, outcome.path, outcome.designs[name], outcome.settings))
    return [row for row in placed if row.bar.role.startswith(role)]


def body_of(study, kind, name=None):
    path = study._outcome.path
    member = next(m for m in path.members.values() if m.kind == kind and name in (None, m.name))
    return designed_solid(member, path)


def concrete_of(study):
    """Lintels and ring beams are within their masonry."""
    path = study._outcome.path
    return Bodies([designed_solid(m, path).faces() for m in path.members.values() if m.material != "steel"])


def share_inside(study, rows):
    concrete = concrete_of(study)
    outside = sum(concrete.length_outside(row.lines, 12).sum() for row in rows)
    return 1 - outside / sum(row.bar.count * row.bar.length_m for row in rows)


def standing_out(study, rows):
    """The rows with an end, a bend or some other point out of the concrete."""
    concrete = concrete_of(study)
    # Corners are drawn a hair towards the middle, since a bar may end on a face.
    corners = (row.lines + 1e-4 * (row.lines.mean(axis=1, keepdims=True) - row.lines) for row in rows)
    points = [np.hstack([own, points_along(own, 3)]).reshape(-1, 3) for own in corners]
    held = np.split(concrete.hold(np.concatenate(points)), np.cumsum([len(own) for own in points]))
    return [
        (row.mark, row.bar.role, at[~own][0]) for row, at, own in zip(rows, points, held, strict=False) if not own.all()
    ]


def framed(xs=(0, 5, 9), ys=(0, 4), storeys=1, balcony=0.0, **options):
    drawing = frame(xs, ys, storeys, slabs=False, **options)
    for top in range(3, 3 * storeys + 1, 3):
        slab(drawing, (xs[0] - 0.15, ys[0] - 0.15, xs[-1] + 0.15, ys[-1] + 0.15 + balcony), top)
    return drawing


def dressed():
    drawing = framed(storeys=2)
    slab(drawing, (-0.15, -0.15, 9.1, 4.1), 0.0, 0.12)
    infill(drawing, (0.15, 0), (4.85, 0), 0, 2.5, (("Brick", 0.2),), outer=True)
    parapet(drawing, rectangle(0, 0, 9, 4), 6, 0.8)
    return drawing


def flat():
    drawing = sketch()
    for at in product((0, 7.5, 15), (0, 7.5)):
        column(drawing, at, 0, 3, 0.3)
    drawing.storey("Level 1", 3)
    drawing.opening(slab(drawing, (-0.6, -0.6, 15.6, 8.1), 3, 0.24), rectangle(3, 3, 4.3, 4.4), 2.5, 3.1)
    return drawing


def boxed(material="Concrete", door=False):
    drawing = sketch()
    for top in (3, 6):
        first, *_ = box_of_walls(drawing, 6, 4, top - 3, top - 0.2, material=material, bearing=True)
        if door:
            drawing.opening(first, rectangle(2.5, -0.5, 3.5, 0.5), top - 3, top - 0.9)
        drawing.storey(f"Level {top}", top)
        slab(drawing, (-0.1, -0.1, 6.1, 4.1), top)
    return drawing


def staired():
    drawing = framed((0, 5), (0, 3.2))
    slab(drawing, (-0.15, -0.15, 9.4, 3.35), 0.0, 0.2)
    for y in (0, 3.2):
        column(drawing, (9.2, y), 0, 1.5)
    dog_leg_stair(drawing, (5, 0, 9.2, 3.2), 0, 3, 9, 0.3, 0.12)
    return drawing


def stepped():
    drawing = sketch()
    for top, side in ((3, 0.5), (6, 0.25)):
        for at in product((0, 5), (0, 4)):
            column(drawing, at, top - 3, top, side)
        drawing.storey(f"Level {top}", top)
        slab(drawing, (-0.4, -0.4, 5.4, 4.4), top)
    return drawing


def turned():
    """A bay with a round column, at 30° to the axes, and a wall that bends."""
    drawing, turn = sketch(), np.array([(0.866, 0.5), (-0.5, 0.866)])
    corners = [tuple(at) for at in (np.array(rectangle(0, 0, 6, 4)) @ turn).tolist()]
    for i, (x, y) in enumerate(corners):
        ring = [(x + 0.2 * math.cos(k * math.pi / 12), y + 0.2 * math.sin(k * math.pi / 12)) for k in range(24)]
        drawing.prism("IfcColumn", "Round", ring, 0, 3)
        beam(drawing, corners[i - 1], (x, y), 3)
    drawing.storey("Level 1", 3)
    drawing.prism("IfcSlab", "Slab", (np.array(rectangle(-0.2, -0.2, 6.2, 4.2)) @ turn).tolist(), 2.8, 3)
    bent = shapely.LineString([(9, 0), (13, 0), (15, 3)]).buffer(0.1, cap_style="flat", join_style="mitre")
    drawing.prism("IfcWall", "Bent", bent.exterior.coords[:-1], 0, 2.5, bearing=True)
    return drawing


BUILDINGS = {
    "frame": (dressed, {}, ("top, edge", "lintel", "mesh", "starters", "upright", "bottom, long way")),
    "balcony": (lambda: framed(balcony=1.3), {"design": {"code": "ec2"}}, ("top, along y",)),
    "shaken": (lambda: framed(storeys=2), {"seismic": QUAKE, "design": ENLARGE}, ("top, all along",)),
    "joists": (framed, {"slabs": {"system": "hollow_block"}}, ("ribs, links", "ribs, top, over", "topping")),
    "flat": (flat, {}, ("punching", "top, spacers", "column strip")),
    "walls": (boxed, {"seismic": QUAKE}, ("edge zone, ties", "pins between", "bottom, across")),
    "masonry": (lambda: boxed("Brick", door=True), {}, ("ring beam", "lintel")),
    "raft": (lambda: framed((0, 4, 8), storeys=2), {"soil": {"allowable_kN_m2": 40}}, ("top, along x",)),
    "stair": (staired, {"design": ENLARGE}, ("flight", "landing", "torsion")),
    "stepped": (stepped, {}, ("main",)),
    "turned": (turned, {}, ("ties", "level")),
    "composite": (lambda: framed(storeys=2), {"option": "composite"}, ("mesh, along", "pedestal")),
}


@pytest.mark.parametrize("name", BUILDINGS)
def test_every_row_is_placed_at_its_length_in_concrete(study_of, name):
    draw, tables, roles = BUILDINGS[name]
    study = study_of(draw(), **tables)
    rows = rows_of(study)
    assert [row.mark for row in rows] == [row["mark"] for row in study.results["bars"]]
    assert [role for role in roles if not any(role in row.bar.role for row in rows)] == []
    for row in rows:
        sides = np.linalg.norm(np.diff(row.lines, axis=1), axis=2)
        assert sides.sum(axis=1) == pytest.approx([row.bar.length_m] * row.bar.count), row.mark
        assert sides.min() > 1e-5 and len(np.unique(row.lines.round(4), axis=0)) == row.bar.count, row.mark
    assert share_inside(study, rows) > 0.995
    assert name in ("stair", "turned") or standing_out(study, rows) == []


SPANS = st.lists(st.sampled_from([2.4, 3.5, 4.6, 6.2]), min_size=1, max_size=2).map(lambda own: np.cumsum([0, *own]))


@settings(max_examples=10, phases=[Phase.generate])
@given(
    xs=SPANS,
    ys=SPANS,
    storeys=st.integers(1, 2),
    balcony=st.sampled_from([0.0, 1.2]),
    side=st.sampled_from([0.3, 0.4]),
    depth=st.sampled_from([0.3, 0.45, 0.85]),
    turn=st.sampled_from([0.0, 0.4]),
    code=st.sampled_from(["bael", "ec2"]),
    more=st.sampled_from([{}, {"slabs": {"system": "hollow_block"}}, {"seismic": QUAKE}]),
)
def test_every_bar_fits_its_member(tmp_path_factory, xs, ys, storeys, balcony, side, depth, turn, code, more):
    drawing = framed(xs.tolist(), ys.tolist(), storeys, balcony, side=side, depth=depth, turn=turn)
    model = drawing.save(tmp_path_factory.mktemp("placing") / "model.ifc")
    study = portance.run(model, portance.Settings(**TABLES, design={"code": code}, **more))
    rows, path = rows_of(study), study._outcome.path
    assert standing_out(study, rows) == []
    for name, member in path.members.items():
        if member.kind in ("beam", "footing"):
            # Long bars of beams run on into their supports.
            own = [r.lines for r in rows if r.mark.startswith(f"{name}-") and (r.bar.shape == "link" or name[0] == "F")]
            body = Bodies([designed_solid(member, path).faces()])
            assert own and all(body.hold(lines).all() for lines in own), name


def test_a_beam_has_bottom_bars_in_its_spans_and_top_bars_over_its_supports(study_of):
    study = study_of(framed(), design={"exposure": "exposed"})
    member = next(m for m in study._outcome.path.members.values() if m.name == "Beam y=0")
    (_, y), rows = member.legs[0].start, [r for r in rows_of(study, "beam") if r.mark.startswith(f"{member.id}-")]
    columns = sorted({round(m.foot[0], 3) for m in study._outcome.path.members.values() if m.kind == "column"})

    def crossing(x, role):
        lines = (line for row in rows if row.bar.role.startswith(role) for line in row.lines)
        return [line[len(line) // 2] for line in lines if line[:, 0].min() < x < line[:, 0].max()]

    for x in columns:
        assert len(over := crossing(x, "top, over")) >= 2 and all(2.9 < z < 2.97 for *_, z in over)
    for x in np.convolve(columns, (0.5, 0.5), "valid"):
        assert len(under := crossing(x, "bottom")) >= 2 and all(2.53 < z < 2.62 for *_, z in under)
    links = np.concatenate([row.lines for row in rows if row.bar.shape == "link"])
    assert np.abs(links[:, 0, :1] - columns).min() > 0.15  # none in a column
    # In a beam of 30 by 50 with 3 cm of cover, a link of 6 mm has its axis 33 mm in.
    assert np.abs(links[..., 1] - y).max() == pytest.approx(0.117, abs=0.0011)
    assert (links[..., 2].min(), links[..., 2].max()) == pytest.approx((2.533, 2.967), abs=0.0011)


def test_ties_are_closer_at_the_ends_of_a_column_in_an_earthquake(study_of):
    """In zone III, RPA 99 7.4.2.2 allows 10 cm at the ends, and 10 diameters of a bar of 14 between them."""
    study = study_of(framed((0, 3), (0, 3), side=0.5), seismic=QUAKE | {"zone": "III"})
    gaps = np.diff(rows_of(study, "column", "ties")[0].lines[:, 0, 2])
    assert max(gaps[0], gaps[-1]) <= 0.1 < gaps[len(gaps) // 2] <= 0.14


def test_a_bar_that_is_too_long_for_a_skew_edge_is_turned_back(study_of):
    drawing = sketch()
    for at in ((0, 0), (6, 0), (4.5, 4), (0, 4)):
        column(drawing, at, 0, 3)
    drawing.storey("Level 1", 3)
    drawing.prism("IfcSlab", "Slab", [(-0.4, -0.4), (6.6, -0.4), (4.8, 4.4), (-0.4, 4.4)], 2.78, 3)
    study = study_of(drawing)
    rows = rows_of(study, "slab", "bottom")
    assert standing_out(study, rows) == []
    assert all(lengths_of(row.lines) == pytest.approx(row.bar.length_m) for row in rows)


def test_bars_stop_short_of_the_free_edges_of_a_flat_slab(study_of):
    """The slab is 5.8 by 4.8, and has 2 cm of cover."""
    rows = rows_of(study_of(stepped()), "slab", "bottom")
    assert {row.bar.length_m for row in rows} == {5.76, 4.76}


def test_a_pad_has_two_layers_and_starters_that_stand_on_them(study_of):
    study = study_of(framed())
    bottom = body_of(study, "footing").bottom
    long, short = (rows_of(study, "footing", f"bottom, {way}")[0] for way in ("long", "short"))
    assert long.lines[..., 2].min() - bottom == pytest.approx(0.04 + long.bar.diameter_mm / 2000)  # buried cover
    assert short.lines[..., 2].min() - long.lines[..., 2].min() == pytest.approx(0.01, abs=0.003)
    assert abs(np.diff(long.lines[0], axis=0).sum(axis=0) @ np.diff(short.lines[0], axis=0).sum(axis=0)) < 1e-9
    assert rows_of(study, "column", "starters")[0].lines[..., 2].min() - bottom == pytest.approx(0.07, abs=0.015)


def test_a_balcony_has_its_bars_on_top_and_bent_down_at_the_tip(study_of):
    study = study_of(framed(balcony=1.3))
    tip = max(m.footprint.bounds[3] for m in study._outcome.path.members.values() if m.kind == "slab")
    for line in rows_of(study, "slab", "top, cantilever")[0].lines:
        assert line[0, 2] > 2.95 and line[0, 1] < tip - 2.5 * 1.3
        assert line[-1, 2] < 2.9 and tip - 0.06 < line[-1, 1] < tip - 0.015


def test_bars_under_a_flight_cross_into_the_landing_and_do_not_turn_round_the_inner_corner(study_of):
    """The lower flight climbs to a landing at 1.5 m, which is 20 cm thick once it is sized."""
    study = study_of(staired(), design=ENLARGE)
    row = min(rows_of(study, "stair", "bottom, along x, flight"), key=lambda own: own.lines[..., 2].max())
    assert body_of(study, "stair").layers_at(8.5, 0.5) == [pytest.approx((1.3, 1.5))]
    assert all(1.4 < top < 1.48 for top in row.lines[..., 2].max(axis=1))
    assert standing_out(study, rows_of(study, "stair", "bottom, along x, flight")) == []


def test_bars_that_leave_a_flight_with_nothing_beyond_are_turned_back(study_of):
    drawing = framed((0, 5), (0, 3.2))
    for y in (0, 3.2):
        column(drawing, (9.2, y), 0, 1.5)
    dog_leg_stair(drawing, (5, 0, 9.2, 3.2), 0, 3, 9, 0.3, 0.2)
    study = study_of(drawing)
    assert standing_out(study, rows_of(study, "stair", "bottom, along x, flight")) == []


def test_bars_leave_a_door_clear(study_of):
    study = study_of(boxed(door=True))
    assert all(rows_of(study, "wall", role) for role in ("beside an opening", "upright, over", "links, lintel"))
    assert standing_out(study, rows_of(study, "wall")) == []


def test_bottom_bars_do_not_lap_into_a_shallower_span(study_of):
    drawing = sketch()
    for x in (0, 6, 9):
        column(drawing, (x, 0), 0, 3)
    beam(drawing, (0, 0), (6, 0), 3, depth=0.6)
    beam(drawing, (6, 0), (9, 0), 3, depth=0.3)
    study = study_of(drawing)
    assert standing_out(study, rows_of(study, "beam")) == []


def test_a_ring_beam_follows_the_rakes_of_a_gable(study_of):
    drawing = sketch()
    for y in (0, 4):
        gable = [(0, 0), (8, 0), (8, 2.5), (4, 4.5), (0, 2.5)]
        drawing.side_profile("IfcWall", "Gable", gable, y - 0.1, y + 0.1, "Brick")
    for eave in (0, 8):
        drawing.side_profile("IfcSlab", "Roof", [(eave, 2.5), (4, 4.5), (4, 4.7), (eave, 2.7)], -0.1, 4.1)
    study = study_of(drawing)
    rows = rows_of(study, "wall", "top and bottom, ring") + rows_of(study, "wall", "links, ring")
    assert np.ptp(rows[0].lines[0, :, 2]) > 1.7 and share_inside(study, rows) > 0.98
    assert share_inside(study, rows_of(study, "slab")) > 0.98


def test_bodies_have_the_designed_sizes(study_of):
    drawing = frame((0, 7), (0, 5), depth=0.3, side=0.15)
    wall(drawing, (10, 0), (14, 0), 0, 3, 0.06, bearing=True)
    study = study_of(drawing, design=ENLARGE)
    path = study._outcome.path
    post, girder, panel, thin = (
        next(m for m in path.members.values() if m.kind == kind) for kind in ("column", "beam", "slab", "wall")
    )
    assert post.section.width > 0.15 and girder.pieces[0].h > 0.3 and thin.thickness > 0.06
    assert designed_solid(post, path).volume == pytest.approx(post.section.length * post.section.width * 3)
    assert designed_solid(girder, path).volume == pytest.approx(girder.gross_m3)
    assert designed_solid(panel, path).volume == pytest.approx(35 * panel.thickness)
    assert designed_solid(thin, path).volume == pytest.approx(12 * thin.thickness)
    pad = next(m for m in path.members.values() if m.kind == "footing" and m.under == (post.id,))
    assert designed_solid(pad, path).volume == pytest.approx(pad.volume_m3) and designed_solid(pad, path).top == 0


def test_a_thickened_wall_keeps_its_window_in_its_body_and_in_the_sketch(study_of):
    drawing = sketch()
    drawing.opening(wall(drawing, (0, 0), (4, 0), 0, 3, 0.06, bearing=True), rectangle(1, -1, 2, 1), 1, 2)
    path = study_of(drawing, design=ENLARGE)._outcome.path
    (thin,) = (m for m in path.members.values() if m.kind == "wall")
    drawn = sketch_of([thin])
    volumes = designed_solid(thin, path).volume, np.linalg.det(drawn.mesh_points[drawn.triangles]).sum() / 6
    assert thin.thickness > 0.06 and volumes == pytest.approx([11 * thin.thickness] * 2, rel=1e-3)


def test_the_panels_of_a_floor_fill_it_once(study_of):
    path = study_of(framed(ys=(0, 4, 8)))._outcome.path
    plans = [designed_solid(m, path).footprint for m in path.members.values() if m.kind == "slab"]
    assert len(plans) == 4
    assert [sum(plan.area for plan in plans), shapely.union_all(plans).area] == pytest.approx([9.3 * 8.3] * 2)


def test_a_steel_beam_is_its_section_with_the_web_upright(study_of):
    path = study_of(framed(), option="composite")._outcome.path
    for member in (m for m in path.members.values() if m.kind == "beam" and m.steel):
        body, profile = designed_solid(member, path), member.steel.profile
        assert (body.top, body.top - body.bottom) == pytest.approx((member.top, profile.h))
        assert body.volume == pytest.approx(profile.area * member.length, rel=0.05)
