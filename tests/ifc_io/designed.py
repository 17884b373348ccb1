"""A designed IFC as IfcOpenShell sees it."""

import re
from collections import Counter
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.placement import get_local_placement, get_mappeditem_transformation
from ifcopenshell.util.unit import calculate_unit_scale

from tests.meshes import Bodies


def errors_in(path: Path, rules: bool = False) -> Counter:
    """Counted by kind, whichever entity they name."""
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=rules)
    return Counter((own.get("attribute"), re.sub(r"\d+|'.*", "", str(own["message"]))[:60]) for own in log.statements)


def faces_of(element):
    """In metres, in the model's coordinates."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def volume_of(element):
    faces = faces_of(element)
    return np.linalg.det(faces - faces[0, 0]).sum() / 6


def has_body(element):
    shapes = element.Representation.Representations if element.Representation else ()
    return any(own.RepresentationIdentifier == "Body" for own in shapes)


def concrete_of(model):
    """With the masonry, which holds its lintels and ring beams."""
    bodies = (own for own in model.by_type("IfcElement") if not own.is_a("IfcReinforcingBar") and has_body(own))
    amounts = ((own, get_pset(own, "Portance_Quantities") or {}) for own in bodies)
    return Bodies([faces_of(own) for own, known in amounts if known.keys() & {"ConcreteVolume", "MasonryArea"}])


def bars_in(row):
    (shape,) = row.Representation.Representations
    return shape.Items


def axes_of(row, items, unit):
    """Of some of a row's bars, in metres."""
    place, found = get_local_placement(row.ObjectPlacement), []
    for item in items:
        (disk,) = item.MappingSource.MappedRepresentation.Items
        points = np.array([(*point.Coordinates, 1.0) for point in disk.Directrix.Points])
        found.append((points @ (place @ get_mappeditem_transformation(item)).T)[:, :3] * unit)
    return found


def share_outside(model, rows=None, each=3):
    """Of the steel's weight, from the first, the last and some other bars of each row."""
    concrete, unit, outside, whole = concrete_of(model), calculate_unit_scale(model), 0.0, 0.0
    for row in rows or model.by_type("IfcReinforcingBar"):
        items = bars_in(row)
        picked = [items[i] for i in np.unique(np.linspace(0, len(items) - 1, each).astype(int))]
        weight = len(items) * row.NominalDiameter**2
        outside += weight * np.mean([concrete.length_outside(axis[None], 12) for axis in axes_of(row, picked, unit)])
        whole += weight * row.BarLength * unit
    return outside / whole
