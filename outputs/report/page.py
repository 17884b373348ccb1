"""The report: one page that holds its own data, styles and scripts. docs/report.md describes it."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from design.lateral.analysis import BlockResult
from design.placing.sketch import sketch_of
from design.study import Outcome
from outputs.language.words import Words
from outputs.report import members
from outputs.report.answer import answer, costs, findings
from outputs.report.labels import colour_choice, labels
from outputs.report.markup import Html, document, tag
from outputs.report.packing import shapes, whole
from outputs.results import Row
from outputs.text import governing, notice, printable

_SCRIPTS = ("charts.js", "tributary.js", "plan.js", "details.js", "report.js")
_SECTIONS = {"model": "3D view", "plans": "Plans", "sway": "Drift and modes", "costs": "Costs", "findings": "Findings"}
_OPTIONS = {"concrete": "Concrete option", "composite": "Composite option", "container": "Container option"}
_MODES = 3


def _header(outcome: Outcome, words: Words) -> Html:
    building = outcome.building
    facts = [building.source, outcome.settings.design.code.upper()]
    facts += [words(_OPTIONS[building.option])] if building.option else []
    links = (tag("a", words(title), href=f"#{key}") for key, title in _SECTIONS.items())
    return tag(
        "header",
        tag("div", tag("h1", building.name), tag("p", " · ".join([*facts, words(notice(outcome))]))),
        tag("nav", *links),
    )


def _model(words: Words) -> Html:
    storeys = tag("select", tag("option", words("All storeys"), value=""), id="storey", autocomplete="off")
    tools = tag(
        "div.tools",
        colour_choice("utilisation", words),
        tag("label", words("Storey"), storeys),
        tag("input", id="search", type="search", placeholder=words("Mark, name or GlobalId"), aria_label=words("Find")),
        tag("button", words("Reset the view"), id="reset"),
    )
    hint = words("Drag to turn, Shift and drag to move, click then scroll to zoom.")
    canvas = tag("canvas", id="view", tabindex=0, role="img", aria_label=words("3D view"))
    stage = tag("div.stage", canvas, tag("ul.legend", id="legend"), tag("small.hint", hint))
    return tag("section", tools, stage, tag("div.tools", id="roles"), id="model")


def _plans(words: Words) -> Html:
    key = (
        "Each floor is drawn with what holds it up. Thin lines inside a slab part the tributary areas. "
        "Arrows give the span directions, and a single head marks a cantilever."
    )
    tools = tag(
        "div.tools",
        tag("h2", words("Plans")),
        tag("label", words("Storey"), tag("select", id="plan-storey", autocomplete="off")),
        tag("button", "+", id="plan-in", aria_label=words("Zoom in")),
        tag("button", "−", id="plan-out", aria_label=words("Zoom out")),
    )
    return tag("section", tools, tag("div", id="plan"), tag("small", words(key)), id="plans")


def _sway(outcome: Outcome, results: Row, words: Words) -> Html:
    if results["lateral"] and results["lateral"]["blocks"]:
        text = words(governing(outcome))
    elif outcome.containers:
        text = words("Containers have no drift or modes here. Their racking is among each box's checks.")
    elif results["lateral"]:
        text = words("No frame could be analysed: see the findings.")
    else:
        text = words("Drift and modes are shown when the project has wind or an earthquake.")
    return tag("section", tag("h2", words("Drift and modes")), tag("p", text), id="sway")


def _block(result: BlockResult, row: Row, words: Words) -> Row:
    """A floor's twist is drawn as the movement that it gives at the floor's radius of gyration."""
    block = result.block
    boxes = np.array([plan.bounds for plan in block.plans])
    radii = np.hypot(*(boxes[:, 2:] - boxes[:, :2]).T) / np.sqrt(12)
    modes = []
    for number, mode in enumerate(row["modes"][:_MODES]):
        shape = block.modes.shapes[:, number].reshape(-1, 3) * np.column_stack([np.ones((len(radii), 2)), radii])
        modes.append(mode | {"shape": (shape / shape.flat[np.abs(shape).argmax()]).round(3).T.tolist()})
    storeys = [own | {"storey": printable(words.name(own["storey"]))} for own in row["storeys"]]
    return {"base": float(block.base), "storeys": storeys, "modes": modes}


def _found(outcome: Outcome, places: Mapping[str, int], words: Words) -> tuple[list[Row], list[str], list[tuple]]:
    """Each finding with its places, then the names and bounds of the elements in findings that are not members."""
    of_guid: dict[str, list[int]] = defaultdict(list)
    for name, member in outcome.path.members.items():
        for guid in member.guids:
            of_guid[guid].append(places[name])
    others = {guid for finding in outcome.findings for guid in finding.guids if guid not in of_guid}
    names, boxes = {guid: guid for guid in others}, dict[str, tuple]()
    for element in (own for own in outcome.path.elements if own.guid in others):
        names[element.guid] = f"{element.name or element.ifc_class} · {element.guid}"
        boxes |= {element.guid: element.solid.bounds} if element.solid else {}
    for room in (own for own in outcome.building.rooms if own.guid in others):
        x0, y0, x1, y1 = room.footprint.bounds
        names[room.guid], boxes[room.guid] = f"{room.name} · {room.guid}", (x0, y0, room.bottom, x1, y1, room.top)
    boxes = {guid: box for guid, box in boxes.items() if np.isfinite(box).all()}
    order = [*boxes, *sorted(others - set(boxes))]
    of_guid |= {guid: [place] for place, guid in enumerate(order, len(places) + 1)}
    rows = []
    for finding in outcome.findings:
        found = {places[name] for name in finding.members if name in places}
        found = found or {place for guid in finding.guids for place in of_guid[guid]}
        rows.append({"problem": words(finding.problem), "advice": words(finding.advice), "at": whole(sorted(found))})
    return rows, [printable(names[guid]) for guid in order], list(boxes.values())


def files(outcome: Outcome, results: Row, words: Words) -> dict[str, bytes]:
    path = outcome.path
    places = {name: place for place, name in enumerate(path.members)}
    designs = [outcome.designs[name] for name in places]
    found, outsiders, boxes = _found(outcome, places, words)
    blocks = (
        zip(outcome.lateral.blocks, results["lateral"]["blocks"], strict=True)
        if outcome.lateral and results["lateral"]
        else ()
    )
    data = {
        "labels": labels(words),
        "storeys": [printable(words.name(name)) for name in outcome.storeys],
        "members": members.member_columns(outcome, results["members"], words),
        "shapes": shapes(sketch_of(list(path.members.values()), [(0.0,) * 6, *boxes])),  # the ground's place is empty
        "checks": members.check_columns(designs, words),
        "bars": members.bar_columns(designs, words),
        "envelopes": members.envelope_columns(designs),
        "flows": members.flow_columns(path, places),
        "panels": members.panel_columns(path, places),
        "blocks": [_block(result, row, words) for result, row in blocks],
        "findings": found,
        "outsiders": outsiders,
    }
    desk = tag("div.desk", tag("div", _model(words), _plans(words)), tag("aside", id="details", aria_live="polite"))
    sections = answer(outcome, words), desk, _sway(outcome, results, words), costs(outcome, words)
    body = _header(outcome, words), tag("main", *sections, findings(outcome, words))
    return {"report.html": document(f"{outcome.building.name} · Portance", body, data, _SCRIPTS, words)}
