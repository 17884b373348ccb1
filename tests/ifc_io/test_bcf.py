import numpy as np
import pytest
from bcf import bcfxml

import portance
from ifc_io.bcf import files
from outputs.language.words import Words
from tests.buildings import TABLES, frame, slab

NAME = "<b>=1+1 & 'башня'"


@pytest.fixture
def study(tmp_path):
    """A turned frame far from the origin, with a slab in mid-air whose centre is 21 m along its own x."""
    drawing = frame(turn=np.pi / 6, origin=(500_000, 4_000_000), millimetres=True)
    floating = slab(drawing, (20, -1, 22, 1), 3)
    drawing.room(f"{NAME}\x07", [(0, 0), (6, 0), (6, 4), (0, 4)], 0, 2.8)
    model = drawing.save(tmp_path / "model.ifc")
    return portance.run(model, portance.Settings(**TABLES)), model, floating.GlobalId


def topics_of(study, model):
    path = model.with_name("findings.bcf")
    path.write_bytes(files(study._outcome, study.results, Words(), model)["findings.bcf"])
    with bcfxml.load(path) as read:
        topics = read.topics.values()
        return {own.topic.labels[0]: (own.topic, list(own.viewpoints.values())) for own in topics}


def test_each_finding_is_a_topic_that_selects_its_elements(study):
    study, model, floating = study
    topics = topics_of(study, model)
    assert set(topics) == {finding["code"] for finding in study.results["findings"]}
    assert topics["unsupported"][0].topic_type == "Error"
    (view,) = topics["unsupported"][1]
    assert view.get_selected_guids() == [floating]


def test_the_camera_looks_at_the_elements(study):
    (view,) = topics_of(*study[:2])["unsupported"][1]
    camera = view.visualization_info.perspective_camera
    eye, way = (np.array([own.x, own.y, own.z]) for own in (camera.camera_view_point, camera.camera_direction))
    towards = np.array([500_000 + 21 * np.cos(np.pi / 6), 4_000_000 + 21 / 2, 2.9]) - eye
    assert towards / np.linalg.norm(towards) == pytest.approx(way, abs=1e-3)


def test_a_name_stays_text(study):
    assert NAME in topics_of(*study[:2])["room_unknown"][0].description


def test_two_runs_give_the_same_bytes(study):
    study, model, _ = study
    again = portance.run(model, portance.Settings(**TABLES))
    assert files(study._outcome, study.results, Words(), model) == files(again._outcome, again.results, Words(), model)
