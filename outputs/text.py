"""Words that several outputs share, and users' text made safe to show."""

from collections.abc import Callable, Mapping, Sequence

from design.codes.editions import seismic_code, wind_code
from design.container.parts import Part
from design.loads.cases import imposed, permanent, snow
from design.model.check import Check, MemberDesign
from design.model.findings import Finding
from design.model.members import Member
from design.model.plan import Array
from design.model.settings import Settings
from design.study import Outcome, Survey
from outputs.language.words import Verbatim, Words
from outputs.screen import printable as printable

KINDS = ("container", "slab", "beam", "column", "brace", "wall", "stair", "footing")
LINKS = ("link", "pin", "hoop")  # the shapes that go round or across the main bars
SIZE = "Size (cm), or section"
STATUS_WORDS = {"pass": "pass", "fail": "FAIL", "not_designed": "not designed"}


def material_of(member: Member, design: MemberDesign) -> str:
    """A steel beam is composite where its design counts on the slab."""
    return "composite" if "eta" in design.forces else member.material


def size_of(member: Member) -> str:
    return member.size + " cm" * bool(member.size and not member.steel and not isinstance(member, Part))


def values_put_in(check: Check) -> str:
    return ", ".join([f"{name} = {value:.4g}" for name, value in check.values.items()])


def rule_applied(check: Check, words: Words) -> Verbatim:
    values = ("; ", values_put_in(check)) if check.values else ()
    return Verbatim("".join(map(words, (check.clause, ": ", check.formula, *values))))


def load_cases(survey: Survey) -> list[tuple[str, Callable[[Array], float]]]:
    cases: list[tuple[str, Callable[[Array], float]]] = [
        ("permanent G", permanent),
        ("imposed Q", imposed),
        ("snow S", snow),
    ]
    return cases if survey.settings.snow.ground_kN_m2 else cases[:2]


def actions_in(settings: Settings) -> str:
    quake, wind = seismic_code(settings), wind_code(settings)
    if not quake and not wind:
        return "No lateral action was considered: neither wind nor earthquake."
    words = f"Earthquake: {quake.detailing.name if quake else 'not considered'}."
    return f"{words} Wind: {wind.name if wind else 'not considered'}."


def option_words(survey: Survey) -> str:
    return f", {survey.building.option} option" if survey.building.option else ""


def notice(survey: Survey) -> str:
    return f"Preliminary design, for an engineer to check. {actions_in(survey.settings)}"


def lateral_figures(outcome: Outcome) -> list[tuple[str, list[float], int]]:
    """Of the heaviest block, along x and y, each with its decimals."""
    if not outcome.lateral or not outcome.lateral.blocks or not (outcome.settings.seismic or outcome.settings.wind):
        return []
    main = outcome.lateral.blocks[0]
    rows = [("Period (s)", [main.block.period(way) for way in (0, 1)], 2)]
    for name, responses in (("Earthquake", main.quake), ("Wind", main.gale)):
        if responses:
            rows.append((f"{name}: base shear (kN)", [float(r.shears[0]) for r in responses], 0))
            rows.append(
                (f"{name}: drift over its limit", [max(c[0].ratio for c in r.storey_checks) for r in responses], 2)
            )
    return rows


def governing(outcome: Outcome) -> str:
    """Which action governs, where there are two."""
    blocks = outcome.lateral.blocks if outcome.lateral else ()
    if not blocks or not (blocks[0].quake and blocks[0].gale):
        return ""
    heaviest = f" This is the heaviest of {len(blocks)} blocks." * (len(blocks) > 1)
    x, y = (blocks[0].governs(way) for way in (0, 1))
    return f"The {x} governs along {'both axes' if x == y else f'x, and the {y} along y'}.{heaviest}"


def sizing_note(outcome: Outcome) -> str:
    count = len(outcome.changes)
    return f"{count} member{'s differ' if count > 1 else ' differs'} from the model: see the Changes sheet." * bool(
        count
    )


def caveat(outcome: Outcome) -> str:
    """What the total holds that is not sound, or leaves out."""
    failing, undesigned = outcome.count("fail"), outcome.count("not_designed")
    held = [f"{failing} failing"] * bool(failing) + [f"{undesigned} undesigned"] * bool(undesigned)
    parts = [f"The total includes {' and '.join(held)} members."] * bool(held)
    if outcome.estimate.unpriced:
        parts.append(f"It leaves out what has no price: {'; '.join(outcome.estimate.unpriced).lower()}.")
    if outcome.is_incomplete:
        parts.append("Part of the model cannot be read.")
    if outcome.strands_load:
        parts.append("Some load does not reach the ground.")
    if outcome.lateral and outcome.lateral.is_unstable:
        parts.append("Some floors have nothing to hold them sideways.")
    return " ".join(parts)


def element_labels(survey: Survey) -> dict[str, str]:
    """For each GlobalId: the members made from the element, or else its name."""
    ids: dict[str, list[str]] = {}
    for member in survey.path.members.values():
        for guid in member.guids:
            ids.setdefault(guid, []).append(member.id)
    labels = {element.guid: element.name or element.ifc_class for element in survey.path.elements}
    labels |= {room.guid: room.name for room in survey.building.rooms}
    return labels | {guid: found[0] if len(found) == 1 else f"{found[0]}…{found[-1]}" for guid, found in ids.items()}


def named_by(finding: Finding, labels: Mapping[str, str]) -> Sequence[str]:
    return finding.members or sorted({labels.get(guid, guid) for guid in finding.guids})


def listed(finding: Finding, labels: Mapping[str, str], most: int, words: Words) -> Verbatim:
    names = named_by(finding, labels)
    return Verbatim(", ".join(names[:most]) + (words(f" and {len(names) - most} more") if len(names) > most else ""))
