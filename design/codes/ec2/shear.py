"""Shear (6.2), torsion (6.3), punching (6.4) and end supports (6.5.4, 9.2.1.4)."""

import math

from design.codes.ec2.materials import Grades
from design.codes.interface import Punch, PunchingLinks, Torsion
from design.model.check import Check


def unreinforced_stress(d: float, ratio: float, grades: Grades) -> float:
    """vRd,c, for a tension steel ratio."""
    size = min(1 + math.sqrt(0.2 / d), 2.0)
    by_steel = 0.18 / grades.gamma_c * size * math.cbrt(100 * min(ratio, 0.02) * grades.fck)
    return max(by_steel, 0.035 * math.sqrt(size**3 * grades.fck))


def slab_shear(d: float, vu: float, steel: float, grades: Grades) -> Check:
    ratio = steel * 1e-4 / d
    limit, values = unreinforced_stress(d, ratio, grades), {"VEd_kN_m": vu, "d_m": d, "rho": ratio}
    return Check("Shear stress", "EN 1992 6.2.2", "VEd/d ≤ vRd,c", values, vu / 1000 / d, limit, "MPa")


def strut_resistance(bw: float, d: float, cot: float, grades: Grades) -> float:
    return bw * 0.9 * d * grades.cracked_strength / (cot + 1 / cot) * 1000


def flattest_strut(bw: float, d: float, vu: float, most: float, grades: Grades) -> float:
    """The largest cot θ, up to `most`, at which the strut holds."""
    spare = strut_resistance(bw, d, 1.0, grades) / max(vu, 1e-9)
    return min(spare + math.sqrt(spare * spare - 1), most) if spare > 1 else 1.0


def web_shear(bw: float, d: float, vu: float, grades: Grades) -> Check:
    values, limit = {"bw_m": bw, "d_m": d, "cot_theta": 1.0}, strut_resistance(bw, d, 1.0, grades)
    return Check("Shear strut", "EN 1992 6.2.3", "VEd ≤ bw·z·ν·fcd/(cot θ + tan θ)", values, vu, limit, "kN")


def link_area(bw: float, d: float, vu: float, cot: float, links: Grades) -> float:
    """Vertical links in cm² per metre, the minimum of 9.2.2(5) included."""
    return max(vu / 1000 / (0.9 * d * links.fyd * cot), 0.08 * math.sqrt(links.fck) / links.fyk * bw) * 1e4


def links(bw: float, d: float, vu: float, provided: float, cot: float, grades: Grades) -> Check:
    values = {"VEd_kN": vu, "bw_m": bw, "d_m": d, "cot_theta": cot, "fywk_MPa": grades.fyk}
    formula, needed = "Asw/s ≥ max(VEd/(z·fywd·cot θ), 0.08·bw·√fck/fywk)", link_area(bw, d, vu, cot, grades)
    return Check("Links", "EN 1992 6.2.3", formula, values, needed, provided, "cm²/m", detailing=True)


def end_node(bw: float, bearing: float, vu: float, grades: Grades) -> Check:
    limit = 0.85 * (1 - grades.fck / 250) * grades.fcd * bw * bearing * 1000
    return Check("End strut", "EN 1992 6.5.4", "VEd ≤ 0.85·ν'·fcd·a·bw", {"a_m": bearing, "bw_m": bw}, vu, limit, "kN")


def torsion(
    b: float, h: float, d: float, vu: float, tu: float, most_cot: float, bars: Grades, links: Grades
) -> Torsion:
    """Shear and torsion share one strut angle, which is the one that shear alone was given."""
    wall, cot = b * h / (2 * (b + h)), flattest_strut(b, d, vu, most_cot, bars)
    inside, girth = (b - wall) * (h - wall), 2 * (b + h - 2 * wall)
    resisted = 2 * bars.cracked_strength * inside * wall / (cot + 1 / cot) * 1000
    values = {"TEd_kNm": tu, "TRd_max_kNm": resisted, "VEd_kN": vu, "cot_theta": cot}
    use = tu / resisted + vu / strut_resistance(b, d, cot, bars)
    check = Check("Torsion with shear", "EN 1992 6.3.2", "TEd/TRd,max + VEd/VRd,max ≤ 1", values, use, 1.0, "")
    flow = tu / (2 * inside) * 10
    return Torsion(check, flow / (links.fyd * cot), flow * girth * cot / bars.fyd)


def punching(punch: Punch, d: float, ratio: float, grades: Grades) -> tuple[Check, Check]:
    """At 2d and at the face. On soil the worst perimeter is nearer, and stronger in proportion (6.4.4(2))."""

    def at(distance: float) -> Check:
        perimeter = max((punch.face + 2 * math.pi * distance) * punch.share(distance), 1e-3)
        stress = punch.load(distance) / 1000 / (perimeter * d)
        values = {"beta_VEd_kN": punch.load(distance), "u_m": perimeter, "a_m": distance, "d_m": d, "rho": ratio}
        limit = unreinforced_stress(d, ratio, grades) * 2 * d / distance
        return Check("Punching", "EN 1992 6.4.4", "β·VEd/(u·d) ≤ vRd,c·2d/a", values, stress, limit, "MPa")

    outer = max((at(share * d) for share in ((0.5, 1.0, 1.5, 2.0) if punch.on_soil else (2.0,))), key=lambda c: c.ratio)
    face = max(punch.face * punch.share(d / 2), 1e-3)
    stress, values = punch.load(0.0) / 1000 / (face * d), {"u0_m": face, "d_m": d}
    limit = 0.4 * grades.cracked_strength
    return outer, Check(
        "Punching at the face", "EN 1992 6.4.5", "β·VEd/(u0·d) ≤ 0.4·ν·fcd", values, stress, limit, "MPa"
    )


def punching_links(punch: Punch, d: float, ratio: float, grades: Grades, links: Grades) -> PunchingLinks:
    """Out to 1.5 d inside the perimeter that needs none. They raise the resistance by half at most (6.4.5)."""
    alone, at_face = punching(punch, d, ratio, grades)
    check = alone._replace(
        name="Punching with links", clause="EN 1992 6.4.5", formula="β·VEd/(u1·d) ≤ 1.5·vRd,c", limit=1.5 * alone.limit
    )
    perimeter, stress = alone.values["u_m"], min(250 + 250 * d, links.fyd)
    area = (
        max((alone.demand - 0.75 * alone.limit) / (1.5 * stress), 0.08 * math.sqrt(links.fck) / links.fyk / 1.5)
        * perimeter
        * 1e4
    )
    reaches = (2 * d + step * d / 4 for step in range(1, 40))
    outer = next(
        (r for r in reaches if (punch.face + 2 * math.pi * r) * punch.share(r) >= perimeter * alone.ratio), 12 * d
    )
    return PunchingLinks((check, at_face), max(outer - 1.5 * d, 1.25 * d), area)
