"""The report and the comparison's page, in Chromium with real clicks. No page may ask for anything or throw."""

import io
import re
import shutil

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import portance
from design.placing.sketch import sketch_of
from outputs.language.names import words_for
from outputs.report.page import files
from tests.buildings import FLOOR, QUAKE, TABLES, WIND, beam, column, frame, member, members, sketch, slab

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])


@pytest.fixture
def opened(browser, tmp_path):
    page, asked, thrown = browser.new_page(viewport={"width": 1200, "height": 800}, offline=True), [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("pageerror", lambda error: thrown.append(error.message))
    page.on("console", lambda message: message.type == "error" and thrown.append(message.text))

    def show(study, name="report.html"):
        study.save(tmp_path / "out")
        page.goto((tmp_path / "out" / name).as_uri())
        page.wait_for_selector("canvas[data-drawn]")
        return page

    yield show
    page.close()
    assert asked == [page.url]
    assert not thrown


def cells(page, table):
    return [row.locator("td").all_inner_texts() for row in page.locator(f"#{table} tbody tr").all()]


def find(page, text):
    page.fill("#search", text)
    page.press("#search", "Enter")


def pixels(locator):
    return np.asarray(Image.open(io.BytesIO(locator.screenshot())).convert("RGB"), dtype=int)[:, 200:]  # past the key


def orange(locator):
    red, green, blue = pixels(locator).T
    return int(((red > green + 40) & (green > blue + 40)).sum())


def test_it_opens_on_the_answer_and_a_click_lights_the_path_to_the_ground(opened, study_of):
    study = study_of(frame(storeys=2))
    page = opened(study)
    expect(page.locator("#cost")).to_be_in_viewport()
    expect(page.locator("#cost strong")).to_contain_text(f"{study.results['estimate']['net']:,.0f}")
    assert cells(page, "balance")[1] == ["120", "120", "0"]  # two floors of 24 m² at 2.5 kN/m²
    lots = [float(text.replace(",", "")) for text in page.locator("#costs figure").first.locator("b").all_inner_texts()]
    assert sum(lots) == pytest.approx(study.results["estimate"]["net"], abs=len(lots))

    before = pixels(page.locator("#view"))
    page.select_option("#storey", label="Level 2")
    page.click("#view")
    expect(page.locator("#details h2")).to_contain_text("Slab")
    # Four beams, eight columns and four pads are under it.
    assert page.locator("#legend li").all_inner_texts()[1:] == ["What it carries (0)", "Its path to the ground (16)"]
    assert [row[2] for row in cells(page, "passes")] == ["20.0", "20.0", "10.0", "10.0"]  # 8 and 4 m², at 45°
    assert (pixels(page.locator("#view")) != before).any()

    page.locator("#passes button").first.click()
    page.locator("#passes button").first.click()
    expect(page.locator("#details h2")).to_contain_text("Column")
    expect(page.locator("#legend")).to_contain_text("What it carries (3)")
    name = page.inner_text("#details h2").split()[0]
    scheduled = [f"{row['count']} Ø{row['diameter_mm']}" for row in study.results["bars"] if row["member"] == name]
    assert [row[1] for row in cells(page, "bars")] == scheduled != []
    assert "BAEL" in cells(page, "checks")[0][0]
    masses = [row["mass_kg"] for row in study.results["bars"] if row["member"] == name]
    assert [float(row[3]) for row in cells(page, "bars")] == pytest.approx(masses, abs=0.06)
    (row,) = (row for row in study.results["members"] if row["id"] == name)
    assert float(cells(page, "checks")[0][3]) == pytest.approx(row["utilisation"], abs=0.006)
    assert "cm²" in page.inner_text(".formula") and "_" not in page.inner_text(".formula")
    page.keyboard.press("Escape")
    expect(page.locator("#details h2")).to_have_text("Most heavily used members")


@pytest.mark.parametrize("pieces", [1, 2])
def test_the_plan_shades_a_beams_tributary_area(opened, study_of, pieces):
    """With a post in one side, that side is no longer one support, and the lines are found from points."""
    drawing = frame()
    if pieces == 2:
        drawing = sketch()
        for at in ((0, 0), (6, 0), (6, 4), (0, 4), (3, 4)):
            column(drawing, at, 0, 3)
        ends = [((0, 0), (6, 0), "Beam y=0"), ((0, 0), (0, 4), "Left"), ((6, 0), (6, 4), "Right")]
        for start, end, name in ends:
            beam(drawing, start, end, 3, name=name)
        beam(drawing, (0, 4), (3, 4), 3, name="Back")
        beam(drawing, (3, 4), (6, 4), 2.98, name="Lower")
        slab(drawing, (0, 0, 6, 4), 3)
    study = study_of(drawing)
    page = opened(study)
    page.locator(f'#plan [data-id="{member(study, "Beam y=0")["id"]}"]').click()
    area = 0.0
    for ring in page.get_attribute("#plan .tributary", "d").split("M")[1:]:
        x, y = np.array(re.findall(r"-?[\d.]+", ring), dtype=float).reshape(-1, 2).T
        area += abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    assert area == pytest.approx((6 + 2) / 2 * 2, rel=0.02)
    assert page.locator("#plan .span").count() == 3  # two ways, and the scale


def test_a_one_way_slab_has_one_arrow_and_its_beam_the_envelope_of_statics(opened, study_of):
    study = study_of(frame(xs=(0, 6), ys=(0, 2)))
    page = opened(study)
    arrow = page.locator("#plan .span").last.bounding_box()
    assert page.locator("#plan .span").count() == 2 and arrow["height"] > 2 * arrow["width"]
    find(page, members(study, name="Beam y=0")[0]["id"])
    load = FLOOR * 1 + 1.35 * 25 * (0.3 * 0.5 - 0.15 * 0.2)
    moment, shear = (
        float(own.locator(".peak").first.text_content()) for own in page.locator("#envelopes figure").all()
    )
    assert moment == pytest.approx(load * 6**2 / 8, rel=0.04)
    assert shear == pytest.approx(load * 6 / 2, rel=0.04)


def test_failing_members_are_striped_in_orange_and_findings_jump_to_their_members(opened, study_of):
    study = study_of(frame(xs=(0, 9), ys=(0, 7), depth=0.3))
    failing = {row["id"] for row in study.results["members"] if row["status"] == "fail"}
    page = opened(study)
    expect(page.locator("#failing strong")).to_have_text(f"{len(failing)} / {len(study.results['members'])}")
    assert orange(page.locator("#view")) > 500
    page.select_option("#colour", "role")
    assert orange(page.locator("#view")) == 0
    page.click("[data-status=fail]")
    assert set(page.locator("#listed button").all_inner_texts()) == failing
    page.locator("#listed button").first.click()
    assert "Fails" in cells(page, "checks")[0][3]

    page.locator("#findings li", has_text="pad is proposed").get_by_role("button").click()
    expect(page.locator("#view")).to_be_in_viewport()
    number = next(i for i, own in enumerate(study.results["findings"]) if "pad is proposed" in own["message"])
    finding = study.results["findings"][number]
    meant = finding["members"] or [row["id"] for row in members(study) if set(row["guids"]) & set(finding["guids"])]
    assert sorted(page.locator("#listed button").all_inner_texts()) == sorted(meant) != []


def test_drift_and_modes_in_french(opened, study_of):
    study = study_of(frame(storeys=3, side=0.4), seismic=QUAKE, wind=WIND, project={"lang": "fr"})
    page = opened(study)
    titles = page.locator("#sway figcaption").all_inner_texts()
    assert "séisme" in titles[0] and "vent" in titles[1] and len(titles) == 5
    assert titles[2] == f"Mode 1 · T = {study.results['lateral']['periods_s'][0]:.2f} s".replace(".", ",")
    assert re.search(r"\d,\d\d", cells(page, "listed")[0][1])


@pytest.mark.parametrize("option", [None, "composite", "container"])
def test_nothing_is_left_in_english_and_two_runs_agree(study_of, option):
    study = study_of(frame(xs=(0, 6), ys=(0, 4.9), storeys=2), option, wind=WIND, project={"lang": "fr"})
    words = words_for(study._outcome)
    assert files(study._outcome, study.results, words) == files(study._outcome, study.results, words)
    assert not words.missed


def test_names_stay_text(opened, study_of):
    name = '</script><img src=x onerror=alert(1)><!-- "=1+1" 梁 عمود'
    drawing = frame()
    drawing.storey(name, 6)
    for x in (0, 6):
        column(drawing, (x, 0), 3, 6)
    beam(drawing, (0, 0), (6, 0), 6, name=f"{name}\x07")
    page = opened(study_of(drawing))
    find(page, "onerror")
    expect(page.locator("#details h2")).to_contain_text("Beam")
    expect(page.locator("#details")).to_contain_text(name)
    assert name in page.locator("#storey option").all_inner_texts()
    expect(page.locator("#costs")).to_contain_text(name)
    assert page.locator("img").count() == 0


def test_a_resized_beam_is_drawn_at_its_new_size(study_of):
    study = study_of(frame(xs=(0, 9), ys=(0, 7), depth=0.3), design={"sizing": "enlarge"})
    row = member(study, "Beam y=0")
    width, depth = (float(side) / 100 for side in row["size_cm"].split(" × "))
    drawn = sketch_of([study._outcome.path.members[row["id"]]])
    assert depth > 0.3
    assert drawn.ring_levels.tolist() == [pytest.approx([3 - depth, 3])]
    assert np.ptp(drawn.ring_points, axis=0).min() == pytest.approx(width)


def test_the_comparison_turns_three_structures_together(opened, tmp_path):
    model = frame(xs=(0, 6), ys=(0, 4.9)).save(tmp_path / "bay.ifc")
    comparison = portance.compare(model, portance.Settings(**TABLES))
    page = opened(comparison, "compare.html")
    for option in comparison.results["options"]:
        expect(page.locator(f"#{option['name']} strong")).to_contain_text(f"{option['net']:,.0f}")
    boxes = [canvas.bounding_box() for canvas in page.locator("canvas").all()]
    assert len(boxes) == 3 and len({box["y"] for box in boxes}) == 1
    before = [page.locator(f"#view-{name}").screenshot() for name in ("concrete", "composite", "container")]
    assert len(set(before)) == 3
    page.drag_and_drop("#view-concrete", "#view-concrete", target_position={"x": 40, "y": 190})
    assert page.locator("#view-container").screenshot() != before[2]
