"""Steel sections beside the finite elements of sectionproperties and the tables of structuralcodes."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre import library
from structuralcodes.geometry import profiles

from design.codes.ec3.buckling import critical_moment, reduction
from design.codes.ec4.beams import Composite
from design.codes.ec4.columns import Encased
from design.model.profiles import Profile
from design.model.rolled import catalogue, profile_named, series

DRAWN = {
    "IPE270": lambda: library.i_section(270, 135, 10.2, 6.6, 15, 10),
    "IPE600": lambda: library.i_section(600, 220, 19, 12, 24, 10),
    "HEA100": lambda: library.i_section(96, 100, 8, 5, 12, 10),
    "HEB300": lambda: library.i_section(300, 300, 19, 11, 27, 10),
    "SHS100x5": lambda: library.rectangular_hollow_section(100, 100, 5, 7.5, 10, 5),
    "channel": lambda: library.channel_section(200, 80, 11, 6, 13, 10),
    "tube": lambda: library.circular_hollow_section(168, 6, 128),
}
OTHERS = {
    "channel": Profile("", "channel", 0.2, 0.08, 0.006, 0.011, 0.013),
    "tube": Profile("", "tube", 0.168, 0.168, 0.006, 0.006),
}


@pytest.mark.parametrize("name", DRAWN)
def test_properties_follow_from_the_dimensions(name):
    ours = OTHERS.get(name) or catalogue()[name]
    theirs = Section(DRAWN[name]().create_mesh(ours.area * 1e6 / 150))
    theirs.calculate_geometric_properties()
    theirs.calculate_plastic_properties()
    theirs.calculate_warping_properties()
    elastic = theirs.get_z()
    assert (ours.area * 1e6, ours.y.inertia * 1e12, ours.z.inertia * 1e12) == approx(
        (theirs.get_area(), *theirs.get_ic()[:2]), rel=0.004
    )
    assert 1e9 * np.array([ours.y.elastic, ours.z.elastic, ours.y.plastic, ours.z.plastic]) == approx(
        (min(elastic[:2]), min(elastic[2:]), *theirs.get_s()), rel=0.004
    )
    assert (0.75 if name == "channel" else 0.95) < ours.torsion * 1e12 / theirs.get_j() < 1.04
    if not ours.is_closed:
        assert ours.warping * 1e18 == approx(theirs.get_gamma(), rel=0.07)


def test_the_catalogue_has_the_dimensions_of_structuralcodes():
    for ours in series("IPE", "HE"):
        theirs = (profiles.IPE if ours.name.startswith("IPE") else profiles.HE).parameters[ours.name]
        sizes = [1000 * size for size in (ours.h, ours.b, ours.tw, ours.tf, ours.r)]
        assert sizes == approx([theirs[key] for key in ("h", "b", "tw", "tf", "r")]), ours.name


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Poutre IPE 300", "IPE300"),
        ("he 180 b", "HEB180"),
        ("HEA-200:123456", "HEA200"),
        ("SHS 100x100x5", "SHS100x5"),
        ("IPE 300 A", None),
        ("PIPE 300", None),
        ("IPE 305", None),
    ],
)
def test_a_name_gives_its_section_or_none(text, name):
    assert getattr(profile_named(text), "name", None) == name


def test_buckling_curves_and_the_critical_moment():
    assert [reduction(1.0, curve) for curve in "abcd"] == approx([0.6656, 0.5970, 0.5399, 0.4671], abs=1e-4)
    # Timoshenko's even moment, with the tabulated Iz, It and Iw of an IPE 300.
    iz, it, iw, length = 603.8e-8, 20.12e-8, 125.9e-9, 6
    expected = np.pi / length * np.sqrt(210e6 * iz * (81e6 * it + np.pi**2 * 210e6 * iw / length**2))
    assert critical_moment(catalogue()["IPE300"], length) == approx(expected, rel=0.01)


def _fibres(profile, count=4000):
    """Depths from the top, and the steel's area at each."""
    edges = np.linspace(profile.h / 2, -profile.h / 2, count + 1)
    strips = shapely.box(-1, edges[1:], 1, edges[:-1])
    return profile.h / 2 - (edges[1:] + edges[:-1]) / 2, shapely.area(shapely.intersection(strips, profile.outline))


@settings(max_examples=12)
@given(st.sampled_from(series("IPE", "HEB")), st.floats(0.4, 3), st.floats(0, 1))
def test_a_composite_moment_is_that_of_its_fibres_wherever_the_axis_falls(profile, width, degree):
    section = Composite(profile, 275, width, 0.065, 0.055, 25 / 1.5)
    force, (depths, areas) = degree * section.full_force, _fibres(profile, 1000)
    squeezed = np.clip(((275e3 * areas.sum() - force) / 550e3 - np.cumsum(areas) + areas) / areas, 0, 1)
    block = force / (0.85 * 25e3 / 1.5 * width)
    expected = 275e3 * (areas * (1 - 2 * squeezed)) @ (depths + 0.12) - force * block / 2
    assert section.moment(force) == approx(expected, rel=0.003)


@pytest.mark.parametrize("share", [0.0, 0.55, 0.8])
def test_an_encased_section_resists_the_moment_of_its_fibres(share):
    profile, side = catalogue()["HEB200"], 0.3
    section = Encased(profile, 275, (side, side), 4e-4 * 1.131, (0.11, 0.11), 25, 400)
    depths, steel = _fibres(profile, 1000)
    cover = (np.arange(250) + 0.5) * 2e-4
    depths, steel = np.concatenate([cover, depths + 0.05, cover + 0.25]), np.pad(steel, 250)
    bars = 2e-4 * 1.131 * np.isin(np.arange(1500), (200, 1299))
    both_ways, concrete = 275e3 * steel + 400e3 / 1.15 * bars, 0.85 * 25e3 / 1.5 * (side * 2e-4 - steel - bars)
    forces = np.cumsum(2 * both_ways + concrete) - both_ways.sum()
    moments = np.cumsum((2 * both_ways + concrete) * (0.15 - depths))
    assert section.squash == approx(forces[-1], rel=0.002)
    assert section.moment(0, share * section.squash) == approx(np.interp(share * forces[-1], forces, moments), rel=0.01)
