"""The foundations of a whole building: those modelled, those proposed, and those that must become one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from design.concrete.context import Context
from design.foundations.actions import Site
from design.foundations.combining import combined, overlaps, rafts, touching, with_borrowed
from design.foundations.footings import design_footing
from design.foundations.growth import grown
from design.foundations.proposals import first_site, needs_footing
from design.foundations.sway import tipping
from design.framing.ids import numbered, reading_order
from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.revisions import founded
from design.model.check import Lean, MemberDesign
from design.model.cores import shared_out
from design.model.findings import FindingLog
from design.model.members import Footing, Member
from design.model.nearby import near_each
from design.model.plan import clusters, only_areas

_MOST_MERGES, _MOST_ROUNDS = 5, 12


class Foundations(NamedTuple):
    """`causes` has, for each modelled footing that changed, those it replaces and the design that failed."""

    path: LoadPath
    designs: dict[str, MemberDesign]
    causes: dict[str, tuple[list[Member], MemberDesign]]


def obstacle(footing: Footing, path: LoadPath) -> str:
    if "pile" in footing.traits:
        return "piles are not designed: it carries the loads shown"
    if footing.material != "concrete":
        return f"{footing.material} footings are not designed"
    return (
        ""
        if GROUND in path.passed[footing.id]
        else "pile caps, and footings that are not on the ground, are not designed"
    )


def _first_sites(leans_from: Callable[[str], Sequence[Lean]], unit_weight: float, context: Context) -> list[Site]:
    path, level = context.path, context.path.network.ground.level
    grounded = [path.members[name] for name in path.received(GROUND)]
    sunk = [m for m in grounded if isinstance(m, Panel) and m.top < level - 0.5]
    modelled = [m for m in grounded if isinstance(m, Footing) and not obstacle(m, path)]
    bare = [m for m in grounded if needs_footing(m, path)]
    members = sorted([*modelled, *bare], key=lambda m: (m.kind != "footing", m.kind != "column", reading_order(m)))
    sites = []
    for member, near in zip(members, near_each(members, sunk, 0.3, 3.0), strict=True):
        cover_level = min([level, *(sunk[j].top for j in near if sunk[j].top > member.bottom - 0.5)])
        if isinstance(member, Footing):
            standing = context.received(member.id)
            leans = tuple(
                n for name in standing if name for n in leans_from(name) if n.target == member.id and n.needed
            )
            sites.append(
                Site(member, standing, leans, (member.id,), cover_level, feet=context.sway.feet_on(member.id, standing))
            )
        else:
            own = [lean for lean in leans_from(member.id) if lean.target == GROUND and member.kind == "column"]
            site = first_site(member, own, unit_weight, cover_level, context)
            sites.append(site._replace(feet=context.sway.feet_on(GROUND, [member.id])))
    return sites


class _Scheme:
    def __init__(self, sites: list[Site], enlarge: bool, context: Context) -> None:
        self.sites, self._enlarge, self._context = list(sites), enlarge, context
        self.designs: dict[Footing, MemberDesign] = {}
        self.as_drawn: dict[str, MemberDesign] = {}
        self._borrowed: dict[Footing, float] = {}

    def _is_free(self, site: Site) -> bool:
        return self._enlarge if site.footing.guids else not site.footing.choices.footing_m

    def _has_changed(self, site: Site) -> bool:
        return site.footing is not self._context.path.members.get(site.footing.id)

    def _settle(self, site: Site, grow: bool, first: MemberDesign | None = None) -> Site:
        """Designs it, unless that was done under the same load. One drawn that cannot be saved is left so."""
        borrowed = round(float(site.borrowed.total.sum()), 3) if site.borrowed else 0.0
        if self._borrowed.get(site.footing) != borrowed:
            first = first or design_footing(site, self._context)
            found, design = grown(site, first, self._context) if grow else (site, first)
            if design.status == "fail" and not self._has_changed(site):
                found, design = site, first
            site, self.designs[found.footing], self._borrowed[found.footing] = found, design, borrowed
        return site

    def verdicts(self) -> list[MemberDesign]:
        """Each site's design, a strip's with the check that it shares with those it meets."""
        sites, designs = self.sites, [self.designs[site.footing] for site in self.sites]
        strips = {i for i, design in enumerate(designs) if design.method.startswith("strip") and sites[i].standing}
        if any(sites[i].feet for i in strips):
            links = ((i, j) for i, j in overlaps(sites) if {i, j} & strips and sites[i].standing and sites[j].standing)
            for group in (group for group in clusters(len(sites), links) if strips.intersection(group)):
                checks = tipping([sites[i] for i in group], self._context)
                for i in strips.intersection(group):
                    designs[i] = replace(designs[i], checks=(*designs[i].checks, *checks))
        return designs

    def _merge(self, first: bool) -> bool:
        sites, free = self.sites, [self._is_free(site) for site in self.sites]
        failing = [
            bool(site.feet) and design.status == "fail" for site, design in zip(sites, self.verdicts(), strict=True)
        ]
        groups = rafts(sites, free, failing, self._context) if first or any(failing) else []
        if not groups:
            # Footings that were drawn touching, and that pass, are left as they are.
            groups = [
                (g, None) for g in touching(sites, free, self._context) if any(self._has_changed(sites[i]) for i in g)
            ]
        gone = {i for group, _ in groups for i in group}
        self.sites = [site for i, site in enumerate(sites) if i not in gone]
        self.sites += [combined([sites[i] for i in group], self._context, raft) for group, raft in groups]
        return bool(groups)

    def solve(self) -> None:
        def first_size(site: Site) -> tuple[Footing | None, MemberDesign, MemberDesign]:
            as_drawn = design_footing(site, self._context)
            footing = self._settle(site, self._is_free(site), as_drawn).footing
            return None if footing is site.footing else footing, self.designs[footing], as_drawn

        first = shared_out(first_size, tuple(self.sites))
        for i, (larger, design, as_drawn) in enumerate(first):
            self.as_drawn |= dict.fromkeys(self.sites[i].replaced, as_drawn)
            self.sites[i] = site = self.sites[i]._replace(footing=larger or self.sites[i].footing)
            self.designs[site.footing], self._borrowed[site.footing] = design, 0.0
        for number in range(_MOST_ROUNDS):
            last, before = number == _MOST_ROUNDS - 1, [site.footing for site in self.sites]
            if number < _MOST_MERGES and self._merge(not number):
                self.sites = [site if site.footing in self.designs else self._settle(site, True) for site in self.sites]
                continue
            free = [self._is_free(site) for site in self.sites]
            shared = with_borrowed(self.sites, free, self._context)
            self.sites = [self._settle(site, grow and not last) for site, grow in zip(shared, free, strict=True)]
            if before == [site.footing for site in self.sites]:
                break


def _counted_once(footings: Sequence[Footing], path: LoadPath) -> list[Footing]:
    """Footings as drawn keep their space, and the others take what is left in turn."""
    drawn = [footing is path.members.get(footing.id) for footing in footings]
    result = []
    for i, (footing, near) in enumerate(zip(footings, near_each(footings, footings, 0.0, 0.0), strict=True)):
        volume, taken = footing.volume_m3, shapely.union_all([])
        for other in (footings[j] for j in near if not drawn[i] and (drawn[j] or j < i)):
            shared = only_areas(footing.footprint.intersection(other.footprint)).difference(taken)
            volume -= shared.area * max(min(footing.top, other.top) - max(footing.bottom, other.bottom), 0.0)
            taken = taken.union(shared)
        result.append(
            replace(footing, volume_m3=volume, weight_kN=volume * footing.unit_weight)
            if volume != footing.volume_m3
            else footing
        )
    return result


def design_foundations(
    leans_from: Callable[[str], Sequence[Lean]], unit_weight: float, enlarge: bool, context: Context, log: FindingLog
) -> Foundations:
    """Proposed footings are always sized. Modelled ones grow only with `enlarge`."""
    path, scheme = context.path, _Scheme(_first_sites(leans_from, unit_weight, context), enlarge, context)
    scheme.solve()
    sites, designs = scheme.sites, scheme.verdicts()
    footings = [
        replace(f, id=str(i)) if not f.guids else f
        for i, f in enumerate(_counted_once([s.footing for s in sites], path))
    ]
    taken = sum(member.kind == "footing" for member in path.members.values())
    ordered = sorted((f for f in footings if not f.guids), key=reading_order)
    for old, new in zip(ordered, numbered(ordered, (), taken + 1), strict=True):
        footings[int(old.id)] = new
    changed = [
        (footing, site)
        for footing, site in zip(footings, sites, strict=True)
        if footing is not path.members.get(footing.id)
    ]
    causes = {}
    for footing, site in changed:
        guids = [guid for name in footing.under for guid in path.members[name].guids]
        if footing.under:
            kind = footing.name.partition(" ")[2].partition(" under")[0]
            log.add("missing_foundation", guids, kind, footing.id)
        if site.replaced:
            failed = max((scheme.as_drawn[name] for name in site.replaced), key=lambda d: d.utilisation or 0.0)
            causes[footing.id] = [path.members[name] for name in site.replaced], failed
    result = founded(path, [(footing, site.replaced) for footing, site in changed])
    return Foundations(result, {footing.id: design for footing, design in zip(footings, designs, strict=True)}, causes)
