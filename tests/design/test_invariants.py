"""Properties that hold for every building, tried on generated ones."""

import math
from itertools import accumulate

import numpy as np
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from design.codes.editions import concrete_code
from design.concrete.sections import Moments, Rules, fitting_layers, reinforce_face
from design.detailing.shapes import run_of_bars
from design.model.section import Section
from design.model.settings import Settings
from samples.drawing import rectangle
from tests.buildings import frame, members, wall

CODE = concrete_code(Settings())
lines = st.lists(st.integers(25, 70), min_size=1, max_size=3).map(lambda bays: [0, *(x / 10 for x in accumulate(bays))])


@settings(max_examples=15)
@given(lines, lines, st.floats(0, 1.8), st.floats(0, 1.5), st.booleans())
def test_force_and_moment_reach_the_ground(study_of, xs, ys, overhang, cut, void):
    drawing = frame(xs, ys, slabs=False)
    outline = [(0, -overhang), (xs[-1], -overhang), (xs[-1], ys[-1] - cut), (xs[-1] - cut, ys[-1]), (0, ys[-1])]
    floor, plan = drawing.prism("IfcSlab", "Slab", outline, 2.8, 3), shapely.Polygon(outline)
    if void:
        drawing.opening(floor, rectangle(0.5, 0.6, 1.4, 1.5), 2, 4)
        plan -= shapely.box(0.5, 0.6, 1.4, 1.5)
    wall(drawing, (0.4, 2.0), (xs[-1] - 0.4, 0.3), 3, 4, 0.1, material="Brick", bearing=False)
    results = study_of(drawing).results
    for case in results["balance"].values():
        assert (case["to_ground_kN"], case["stranded_kN"]) == approx((case["applied_kN"], 0))
    loads, places = (np.array([row[key] for row in results["reactions"]]) for key in ("Q_kN", "at"))
    assert loads.sum() == approx(2.5 * plan.area, rel=1e-3)
    assert loads @ places[:, :2] / loads.sum() == approx(plan.centroid.coords[0], abs=0.08)


@settings(max_examples=8)
@given(lines, lines, st.floats(-3.1, 3.1), st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]), st.booleans())
def test_turning_moving_schema_and_units_change_nothing(study_of, xs, ys, turn, schema, millimetres):
    plain = study_of(frame(xs, ys, 2))
    other = study_of(frame(xs, ys, 2, turn=turn, origin=(512_000, 4_100_000), schema=schema, millimetres=millimetres))
    for key in ("G_kN", "Q_kN", "concrete_m3"):
        assert sorted(other.members[key]) == approx(sorted(plain.members[key]), rel=2e-3, abs=0.02)
    assert other.members.rebar_kg.sum() == approx(plain.members.rebar_kg.sum(), rel=0.01)
    corner = 512_000 + xs[-1] * math.cos(turn), 4_100_000 + xs[-1] * math.sin(turn)
    assert min(math.dist(row["at"][:2], corner) for row in other.results["reactions"]) < 0.01


@settings(max_examples=6)
@given(lines, lines)
def test_more_load_never_takes_less_steel(study_of, xs, ys):
    light, heavy = (study_of(frame(xs, ys), loads={"roof": {"imposed_kN_m2": load}}) for load in (1.5, 6))
    for kind in ("slab", "beam", "footing"):
        masses = [sum(row["rebar_kg"] for row in members(study, kind)) for study in (light, heavy)]
        assert masses[1] >= masses[0]


@given(st.integers(15, 60), st.integers(25, 100), st.floats(0, 0.45), st.sampled_from(["minor", "harmful"]))
def test_bars_that_pass_fit_the_beam_and_balance_the_moment(width_cm, depth_cm, reduced_moment, cracking):
    b, h, rules = width_cm / 100, depth_cm / 100, Rules(CODE, 0.025, cracking)
    outline, moment = Section.rectangle(b, h, h), reduced_moment * b * (0.9 * h) ** 2 * 14_167
    assert fitting_layers(outline, rules)
    face = reinforce_face(outline, Moments(moment, moment / 1.4), rules)
    bars = face.bars
    gaps = (bars.count - 1) * max(bars.diameter / 1000, 0.0375)
    assert bars.count * bars.diameter / 1000 + gaps + 2 * (0.025 + 0.008) <= b + 1e-6
    if all(check.holds for check in face.checks):
        pull, d = bars.area * 34.783, face.section.d
        lever = d if face.compression else d - pull / (b * 14_167) / 2
        assert moment <= 1.001 * pull * lever
        assert d <= h - 0.025 - 0.006 - bars.diameter / 2000


@given(st.floats(0.3, 60), st.sampled_from([8, 16, 32]), st.sampled_from([0.0, 0.3]))
def test_lapped_bars_cover_their_length_within_the_stock(length, diameter, leg):
    lap = 40 * diameter / 1000
    rows = run_of_bars("bar", diameter, 1, length, lap, (leg, leg))
    assert max(row.length_m for row in rows) <= 12
    pieces = sum(row.count for row in rows)
    drawn = sum(row.count * sum(row.dimensions_m) for row in rows) - 2 * leg
    assert drawn == approx(length + (pieces - 1) * lap, abs=0.011 * pieces)
