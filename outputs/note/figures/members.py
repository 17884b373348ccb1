"""The figures that go with one member's calculation."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.container.parts import Post, Rail
from design.loadpath.beam_route import BeamRoute
from design.loadpath.panels import Panel
from design.model.members import Beam, Column, Footing, Member, Stair, Wall
from design.model.plan import XY, Array, enclosing_strip
from design.placing.bars import place_bars
from design.placing.bodies import designed_solid
from design.placing.placed import Placed
from design.study import Outcome
from outputs.note.document import Note
from outputs.note.figures.envelopes import envelope_sketch
from outputs.note.figures.plans import plan_of
from outputs.note.figures.sections import beam_section, column_section, outlined, ribbed_section, steel_section
from outputs.note.figures.sketch import BAR, CONCRETE, GREY, Pen, Sketch

_ROOM = 68.0, 55.0
_MOST_ROWS = 60


def _bars(sketch: Sketch, placed: Sequence[Placed], axes: Sequence[Sequence[float]]) -> None:
    """Seen along the normal to two axes. One bar stands for each row, since a whole mat would hide the member."""
    for number, own in enumerate(placed[:_MOST_ROWS]):
        share = 0.3 + 0.1 * (number % 5)  # rows that share a line are drawn apart
        sketch.line(own.lines[int(share * len(own.lines))] @ np.transpose(axes), BAR)


def _plan(note: Note, outcome: Outcome, member: Member, placed: Sequence[Placed]) -> Sketch:
    """With what it rests on, or what stands on a footing."""
    plan, path = plan_of(member), outcome.path
    sketch = outlined(note, plan, CONCRETE, note.say("Plan"), _ROOM)
    _bars(sketch, placed, ((1, 0, 0), (0, 1, 0)))
    near = plan.envelope.buffer(2 / sketch.scale[0], join_style="mitre")
    for name in path.received(member.id) if member.kind == "footing" else path.passed[member.id]:
        if name in path.members:
            sketch.shape(plan_of(path.members[name]).intersection(near), Pen(GREY, 0.2, dashes="1 0.7"))
    return sketch


def _seen_from_side(faces: Array, way: XY) -> BaseGeometry:
    triangles = np.asarray(shapely.polygons((faces @ np.array([(*way, 0), (0, 0, 1)]).T).round(4)))
    return shapely.union_all(triangles[shapely.area(triangles) > 1e-7], grid_size=1e-4)


def _elevation(note: Note, outcome: Outcome, member: Member, placed: Sequence[Placed]) -> list[Sketch]:
    faces = designed_solid(member, outcome.path).faces()
    dx, dy = (member.plan if isinstance(member, Footing) else enclosing_strip(member.footprint)).direction
    # A stair covers least when it is seen across its flights.
    ways = [(dx, dy), *[(-dy, dx)] * isinstance(member, Stair)]
    way, shape = min(((way, _seen_from_side(faces, way)) for way in ways), key=lambda view: view[1].area)
    if shape.is_empty:
        return []
    sketch = outlined(note, shape, CONCRETE, note.say("Elevation"), _ROOM)
    _bars(sketch, placed, ((*way, 0), (0, 0, 1)))
    return [sketch]


def _steel_sections(note: Note, outcome: Outcome, member: Member) -> list[Sketch]:
    """For a rail or a post of a box, its own section and those that are added to it."""
    if member.steel:
        return [steel_section(note, member.steel.profile, member.steel.casing)]
    if not isinstance(member, Rail | Post):
        return []
    given = outcome.settings.container
    own = [
        each.profile for each in (given.bottom_rail, given.top_rail, given.post) if each.profile.name == member.label
    ]
    profiles = {profile.name: profile for profile in (*own, *(piece.profile for piece in member.added))}
    return [steel_section(note, profile, room=(30, 30)) for profile in profiles.values()]


def _box_sides(note: Note, outcome: Outcome, name: str) -> list[Sketch]:
    assert outcome.containers
    module, sketches = outcome.containers.modules[list(outcome.containers.names).index(name)], []
    for face, title in zip(module.faces[::2], (note.say("Right side"), note.say("Left side")), strict=True):
        sketch = outlined(note, shapely.box(0, 0, face.length, module.box.inside), CONCRETE, title, _ROOM)
        for cut in face.cuts:
            sketch.shape(shapely.box(cut.start, cut.sill, cut.end, cut.head), Pen(fill="#ffffff"))
        sketches.append(sketch)
    return sketches


def _beam_sections(note: Note, outcome: Outcome, beam: Beam, placed: Sequence[Placed]) -> list[Sketch]:
    """Where it sags most, and where it hogs most."""
    places = [beam.length / 2]
    if (envelope := outcome.designs[beam.id].envelope) is not None:
        places = [float(envelope.x[m.argmax()]) for m in (envelope.sagging, envelope.hogging) if m.max() > 0] or places
    return [beam_section(note, beam, placed, along) for along in places]


def _sketches(note: Note, outcome: Outcome, member: Member) -> list[Sketch]:
    if member.kind == "container":
        return _box_sides(note, outcome, member.id)
    placed = place_bars(member.id, outcome.path, outcome.designs[member.id], outcome.settings)
    if isinstance(member, Beam):
        return _beam_sections(note, outcome, member, placed)
    if isinstance(member, Column):
        return [column_section(note, member, placed)]
    if isinstance(member, Panel):
        section = ribbed_section(note, member)
        return [_plan(note, outcome, member, placed), *([section] if section else [])]
    if isinstance(member, Wall) or member.kind in ("column", "brace"):
        return _elevation(note, outcome, member, placed)
    plan = _plan(note, outcome, member, placed)
    return [plan, *(_elevation(note, outcome, member, placed) if isinstance(member, Footing | Stair) else ())]


def add_member_figures(note: Note, outcome: Outcome, member: Member) -> None:
    if sketches := _steel_sections(note, outcome, member):
        note.figure(note.say("{member}: sizes in mm.", member=member.id), *sketches)
    elif sketches := _sketches(note, outcome, member):
        caption = note.say("{member}: sizes in cm.", member=member.id)
        if member.kind in ("slab", "stair", "footing"):
            caption += " " + note.say("Dashes show the members that it meets.")
        if outcome.designs[member.id].bars and not isinstance(member, Beam | Column):
            caption += " " + note.say("One bar of each row is drawn.")
        note.figure(caption, *sketches)
    envelope, route = outcome.designs[member.id].envelope, outcome.path.network.routes.get(member.id)
    if envelope is not None and isinstance(route, BeamRoute):
        caption = note.say(
            "{member}: ultimate envelopes, with sagging below the axis and spans in m.", member=member.id
        )
        caption += " " + note.say("They run to the axes of the supports.")
        caption += " " + note.say("Floor loads lie as their panels shed them, in triangles, trapezoids or strips.")
        if not member.steel:
            caption += " " + note.say("An end is pinned for the span's moment, and its top steel takes what holds it.")
        if member.steel and (outcome.settings.wind or outcome.settings.seismic):
            caption += " " + note.say("Wind and earthquake are not in them.")
        elif outcome.settings.seismic:
            caption += " " + note.say("The earthquake is not in them.")
        note.figure(caption, envelope_sketch(note, envelope, route))
