import io
import re
from pathlib import Path

import ezdxf
import pytest
import shapely
from pypdf import PdfReader

import portance
from outputs.drawings import dxf, pdf
from outputs.drawings.book import sheets_of
from outputs.drawings.details import _flight_lines
from outputs.drawings.groups import alike
from outputs.drawings.sheet import HEIGHT, SMALL, WIDTH, Dimension, Line, Text, text_width
from outputs.drawings.view import View
from outputs.language.names import words_for
from outputs.language.words import Words
from tests.buildings import TABLES, column, frame, members

SAMPLES = Path(__file__).parents[2] / "samples"
ODD = '#panic("x") <b>&amp; $a$ %%c \\P {b} ^J \\U+00D8 Этаж'


def sheets(study, words=None):
    return sheets_of(study._outcome, words or words_for(study._outcome))


def written(module, study):
    (content,) = module.files(study._outcome, study.results, words_for(study._outcome)).values()
    return content


def document(study):
    return ezdxf.read(io.StringIO(written(dxf, study).decode()))


def texts(sheet):
    for figure, shift in sheet.figures:
        for item in figure.items:
            if isinstance(text := item.text if isinstance(item, Dimension) else item, Text):
                yield text, shift


def lines_on(pages, title):
    return [line for page in pages if page.title.startswith(title) for text, _ in texts(page) for line in text.lines]


def printed_boxes(sheet):
    """Of each line of text."""
    for text, (dx, dy) in texts(sheet):
        for i, line in enumerate(text.lines):
            x, y, down = text.at[0] + dx, text.at[1] + dy, i * text.pitch * text.size
            x += (text.width - text_width(line, text.size)) * text.flush_right
            at = (x + down, y) if text.upright else (x, y - down)
            if line:
                yield shapely.box(*text._replace(at=at, lines=(line,)).bounds), line


@pytest.fixture(scope="module")
def bays(tmp_path_factory):
    model = frame(xs=(0, 5, 11), ys=(0, 4), storeys=2).save(tmp_path_factory.mktemp("bays") / "bays.ifc")
    return portance.run(model, portance.Settings(**TABLES))


@pytest.fixture(
    scope="module",
    params=[("office/office.ifc", None), ("office/office.ifc", "composite"), ("containers/containers.ifc", None)],
    ids=["concrete", "composite", "containers"],
)
def sample(request):
    return portance.run(SAMPLES / request.param[0], option=request.param[1])


def test_no_text_overlaps_another_or_leaves_its_sheet(sample):
    for sheet in sheets(sample):
        boxes, lines = zip(*printed_boxes(sheet), strict=True)
        pairs = shapely.STRtree(boxes).query(boxes, predicate="intersects").T
        assert [(lines[a], lines[b]) for a, b in pairs if a < b and (boxes[a] & boxes[b]).area > 1e-6] == []
        assert shapely.box(20, 10, WIDTH - 10, HEIGHT - 10).contains(boxes).all()
        assert min(text.size for text, _ in texts(sheet)) >= 1.8


def test_labels_of_one_point_move_apart_and_keep_a_leader():
    view = View(Words(), 50)
    for number in range(60):
        view.label([f"B{number}"], (0, 0), [(0, 0)])
    boxes = [shapely.box(*item.bounds) for item in view.items if isinstance(item, Text)]
    assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
    assert (len(boxes), sum(item.layer == "LEADERS" for item in view.items)) == (60, 59)


def test_every_member_is_marked_on_one_plan(sample):
    pages = sheets(sample)
    lines = [line for title in ("Foundation", "Formwork", "Framing", "Plan above") for line in lines_on(pages, title)]
    marks = [line.split(" ")[0].rstrip("*") for line in lines]
    assert {marks.count(row["id"]) for row in sample.results["members"]} == {1}


def test_the_schedule_holds_every_bar_of_the_results(sample):
    scheduled = {}
    for table, _ in (pair for page in sheets(sample) if page.title == "Bar schedule" for pair in page.figures[:-1]):
        columns = [item.lines for item in table.items if isinstance(item, Text) and len(item.lines) > 1]
        headings = [item.lines[0] for item in table.items if isinstance(item, Text) and len(item.lines) == 1]
        twins = {names[0]: names for names in (re.findall(r"[A-Z]\d[\w.]*", heading) for heading in headings)}
        for mark, bar, _, _, cut, count, *_ in zip(*columns, strict=True) if len(columns) == 9 else ():
            first, _, number = mark.rpartition("-")
            scheduled |= {f"{name}-{number}": (int(bar[2:]), int(cut), int(count)) for name in twins.get(first, ())}
    bars = sample.results["bars"]
    assert scheduled == {bar["mark"]: (bar["diameter_mm"], round(100 * bar["length_m"]), bar["count"]) for bar in bars}


def test_every_row_of_bars_is_called_out_on_its_detail(sample):
    counts = {}
    for bar in sample.results["bars"]:
        counts.setdefault(bar["member"], []).append(bar["count"])
    drawn = set()
    for page in (page for page in sheets(sample) if page.title.endswith(("details", "sections", "Column schedule"))):
        for figure, _ in page.figures[:-1]:
            own = [item for item in figure.items if isinstance(item, Text)]
            names = re.findall(r"[A-Z]\d[\w.]*", " ".join(own[-1].lines))
            called = dict(re.findall(r"^\((\d+)\) (\d+) ", "\n".join("\n".join(t.lines) for t in own), re.MULTILINE))
            for name in names:
                assert called == {str(i): str(count) for i, count in enumerate(counts.get(name, ()), 1)}, name
            drawn.update(names)
    assert drawn >= set(counts)


def test_the_dxf_is_sound_and_its_dimensions_measure_what_they_say(bays):
    doc = document(bays)
    audit = doc.audit()
    assert not audit.errors and not audit.fixes
    assert {entity.dxf.layer for entity in doc.modelspace()} <= {layer.dxf.name for layer in doc.layers} - {"0"}
    assert all(line.strip() for text in doc.modelspace().query("MTEXT") for line in text.plain_text(split=True))
    assert len(doc.layouts) - 1 == len(sheets(bays))
    sizes = set()
    for dimension in doc.modelspace().query("DIMENSION"):
        (shown,) = dimension.get_geometry_block().query("TEXT")
        measured = dimension.get_measurement() * doc.dimstyles.get(dimension.dxf.dimstyle).dxf.dimlfac
        assert measured == pytest.approx(float(shown.dxf.text), abs=0.06)
        sizes.add(round(measured))
    assert sizes >= {500, 600, 400, 30, 50}  # the bays, and a beam's section


def test_each_entity_is_written_as_ezdxf_writes_it(bays):
    def entities(text):
        return sorted(re.findall(r"(?ms)^  0\n((?:LWPOLYLINE|HATCH|CIRCLE|M?TEXT|DIMENSION)\n  5\n.*?)(?=^  0$)", text))

    ours, theirs = written(dxf, bays).decode(), io.StringIO()
    ezdxf.read(io.StringIO(ours)).write(theirs)
    assert len({entity.split()[0] for entity in entities(ours)}) == 6
    assert entities(ours) == entities(theirs.getvalue())
    handles = [int(own, 16) for own in re.findall(r"(?m)^  0\n\w+\n  5\n(\w+)$", ours)]
    assert len(set(handles)) == len(handles) and max(handles) < int(re.search(r"HANDSEED\n  5\n(\w+)", ours)[1], 16)


def test_a_bar_that_starts_in_a_span_is_set_out_from_the_support_before_it(bays):
    """The middle column is at x = 5, and the first one's face at 0.15."""
    name = members(bays, name="Beam y=0")[0]["id"]
    (group,) = (group for group in alike(bays._outcome) if name in group.names)
    starts = {own.mark.rpartition("-")[2]: own.lines[:, :, 0].min() for own in group.placed if own.bar.shape != "link"}
    expected = {number: round(100 * (x - 0.15)) for number, x in starts.items() if 0.3 < x < 4.8}
    figures = (figure for page in sheets(bays) if page.title.startswith("Beam") for figure, _ in page.figures[:-1])
    (figure,) = (figure for figure in figures if name in figure.items[-1].lines[0])
    lines = "\n".join(item.lines[0] for item in figure.items if isinstance(item, Text))
    given = {number: int(cm) for number, cm in re.findall(r"\((\d+)\) .* a=(\d+)", lines)}
    assert expected and expected.items() <= given.items()


def test_a_joist_floors_section_has_blocks_between_its_ribs(study_of):
    for xs, ys in (((0, 6), (0, 4)), ((0, 4), (0, 6))):
        (page,) = (
            page
            for page in sheets(study_of(frame(xs=xs, ys=ys), slabs={"system": "hollow_block"}))
            if page.title == "Slab details"
        )
        lines = (item for item in page.figures[0][0].items if isinstance(item, Line))
        blocks = [shapely.Polygon(line.points) for line in lines if line.layer == "MASONRY"]
        assert len(blocks) >= 2
        assert blocks[0].bounds[3] - blocks[0].bounds[1] == pytest.approx(160 / 20, abs=0.01)  # 16+4, at 1:20


@pytest.mark.parametrize(
    ("well", "lines"), [(shapely.box(2, 3, 8, 3.2), [1.5, 4.7]), (shapely.Polygon(), [1.55, 4.65])]
)
def test_a_stair_is_cut_along_each_flight_and_not_along_its_well(well, lines):
    assert _flight_lines(shapely.box(0, 0, 8, 6.2) - well) == pytest.approx(lines)


def test_the_plans_are_full_size_in_model_space(bays):
    outlines = [
        shapely.Polygon(line.get_points("xy"))
        for line in document(bays).modelspace().query("LWPOLYLINE[layer=='COLUMNS']")
    ]
    assert outlines and {round(outline.area) for outline in outlines} == {30 * 30}


def test_the_pdf_has_the_same_sheets_at_a1_with_text_where_it_was_placed(bays):
    pages, expected = PdfReader(io.BytesIO(written(pdf, bays))).pages, sheets(bays)
    assert len(pages) == len(expected)
    assert [float(side) * 25.4 / 72 for side in pages[0].mediabox.upper_right] == pytest.approx([841, 594], abs=0.01)
    assert all(sheet.title in page.extract_text() for sheet, page in zip(expected, pages, strict=True))
    fonts = [font.get_object()["/DescendantFonts"][0].get_object() for font in pages[0]["/Resources"]["/Font"].values()]
    (font,) = fonts
    capital, advance = font["/FontDescriptor"]["/CapHeight"], font["/W"][2]
    assert text_width("0") >= SMALL * advance / capital * 0.995


def test_two_runs_give_the_same_bytes(bays):
    assert written(dxf, bays) == written(dxf, bays)
    assert written(pdf, bays) == written(pdf, bays)


def test_alike_members_are_drawn_once_but_a_mirror_image_is_not_alike(bays, study_of):
    def grouped(study, kind):
        return [group.names for group in alike(study._outcome) if group.member.kind == kind]

    # The frame is symmetrical about y = 2, so each floor's two long beams are the same.
    for storey in ("Level 1", "Level 2"):
        long = {row["id"] for row in members(bays, "beam") if row["storey"] == storey and "y=" in row["name"]}
        assert len(long) == 2 and any(long <= set(names) for names in grouped(bays, "beam"))
    # The two end panels of three have their continuous edge on opposite sides.
    assert [len(names) for names in grouped(study_of(frame(xs=(0, 4, 8, 12))), "slab")] == [1, 1, 1]


def test_a_failing_member_says_so_on_its_plan_its_detail_and_the_schedule(study_of):
    study = study_of(frame(xs=(0, 9), depth=0.3))
    pages, failing = sheets(study), [row["id"] for row in study.results["members"] if row["status"] == "fail"]
    assert failing and all(any(re.match(rf"{name}\*? \(!\)", n) for n in lines_on(pages, "Fo")) for name in failing)
    assert all("FAILS: do not build" in " ".join(lines_on(pages, title)) for title in ("Beam", "Bar schedule"))


def test_a_name_stays_text(study_of):
    drawing = frame(xs=(0, 5, 10))
    drawing.storey(ODD, 6)
    for x in (0, 10):
        column(drawing, (x, 0), 3, 6)
    study = study_of(drawing, project={"name": f"{ODD}\x07"})
    printed = "".join(page.extract_text() for page in PdfReader(io.BytesIO(written(pdf, study))).pages)
    assert ODD in printed
    doc = document(study)
    assert not doc.audit().errors
    for kind in ("TEXT", "MTEXT"):
        shown = ("".join(entity.plain_text().replace("\u200b", "").split()) for entity in doc.modelspace().query(kind))
        assert any("".join(ODD.split()) in text for text in shown), kind


def test_french_leaves_nothing_in_english(sample):
    words = words_for(sample._outcome)
    words.language = "fr"
    pages = sheets(sample, words)
    assert not words.missed
    assert pages[0].title == "Plan de fondations"
    assert any(re.fullmatch(r"[-+]\d+,\d\d", line) for line in lines_on(pages, "Plan de fondations"))
