"""Properties of irregular buildings: skewed, set back, holed, on split levels and with gaps."""

import math
import random

import pytest
from pytest import approx

from tests.buildings import members
from tests.design.test_placing import rows_of, share_inside
from tests.generated import drawn, plan_from

ENLARGE = {"sizing": "enlarge"}


def seeds(first, count=5):
    return pytest.mark.parametrize("seed", range(first, first + count))


def as_designed(study, turn=0.0, origin=(0, 0)):
    """Each member with its place in the building's own axes."""
    cos, sin = math.cos(turn), math.sin(turn)
    for row in members(study):
        x, y = row["at"][0] - origin[0], row["at"][1] - origin[1]
        yield (x * cos + y * sin, y * cos - x * sin, row["at"][2]), row


def paired(first, second):
    first, second = list(first), list(second)
    assert sorted(row["kind"] for _, row in first) == sorted(row["kind"] for _, row in second)
    for at, row in first:
        alike = (own for own in second if own[1]["kind"] == row["kind"])
        yield row, min(alike, key=lambda own: math.dist(own[0], at))[1]


@seeds(0, 10)
def test_load_is_conserved(study_of, seed):
    plan = plan_from(seed)
    study = study_of(drawn(plan))
    for case, row in study.results["balance"].items():
        assert (row["to_ground_kN"], row["stranded_kN"]) == approx((row["applied_kN"], 0))
        assert sum(own[f"{case}_kN"] for own in study.results["reactions"]) == approx(row["applied_kN"], abs=0.1)
    if not plan.stair:
        assert study.results["balance"]["Q"]["applied_kN"] == approx(2.5 * plan.floor_area, rel=0.01)
    for name in study.graph.nodes - {"ground"}:
        passed = sum(edge["Q_kN"] for *_, edge in study.graph.out_edges(name, data=True))
        assert passed == approx(study.graph.nodes[name]["Q_kN"], abs=0.02)


@seeds(11)
def test_moving_turning_reordering_and_other_units_change_nothing(study_of, seed):
    plan, chance = plan_from(seed), random.Random(seed)
    place = {"turn": chance.uniform(-3.1, 3.1), "origin": (chance.uniform(-9e5, 9e5), chance.uniform(0, 5e6))}
    schema = chance.choice(["IFC2X3", "IFC4", "IFC4X3"])
    plain, other = study_of(drawn(plan)), study_of(drawn(plan, seed, schema=schema, millimetres=True, **place))
    for row, twin in paired(as_designed(plain), as_designed(other, **place)):
        assert twin["status"] == row["status"], row["id"]
        for key in ("G_kN", "Q_kN", "concrete_m3"):
            assert twin[key] == approx(row[key], rel=0.01, abs=0.1), (row["id"], key)
    assert other.members.rebar_kg.sum() == approx(plain.members.rebar_kg.sum(), rel=0.02)
    assert other.results["estimate"]["net"] == approx(plain.results["estimate"]["net"], rel=0.005)


def required_areas(study):
    """What each check asks for: steel as an area, or the moment or force that sets one."""
    checks = study.checks
    asked = checks[checks["name"].isin(["Bending", "Links", "Axial force"])]
    return asked.groupby(["member", "name"])["demand"].max().to_dict()


@seeds(20)
def test_a_heavier_load_never_lowers_a_required_area(study_of, seed):
    def under(imposed):
        floor = {"finishes_kN_m2": 2.0, "imposed_kN_m2": imposed}
        return study_of(drawn(plan_from(seed)), loads={"degression": False, "floor": floor, "roof": floor})

    light, heavy = under(1.5), under(4.0)
    before, after = required_areas(light), required_areas(heavy)
    # A footing is proposed afresh for each load, and a larger one is also deeper.
    proposed = {row["id"] for row in members(light) if row["proposed"]}
    kept = [key for key in before.keys() & after.keys() if key[0] not in proposed]
    assert len(kept) > 3
    assert not (lower := [(key, before[key], after[key]) for key in kept if after[key] < 0.999 * before[key]]), lower


@seeds(9)
def test_enlarging_ends_with_nothing_failing_and_the_bars_in_their_concrete(study_of, seed):
    code = random.Random(seed).choice(["bael", "ec2"])
    study = study_of(drawn(plan_from(seed)), design=ENLARGE | {"code": code})
    assert [(row["id"], row["reason"]) for row in members(study) if row["status"] == "fail"] == []
    assert all(row["added_m3"] > 0 for row in study.results["changes"])
    assert share_inside(study, rows_of(study)) > 0.99
