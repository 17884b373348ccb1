"""French: nothing is left in English, a user's text is left alone, and no figure changes."""

import csv
import json
import re
import tomllib
from string import Formatter

import openpyxl
import pytest

import portance
from design.estimate.items import bill_items, french_descriptions
from outputs.language.catalogue import catalogue
from outputs.language.prose import in_english
from outputs.language.words import Words
from outputs.terminal import model_check, summary
from pipeline.calc import RULES
from pipeline.prices.cells import covered
from tests.buildings import TABLES, frame, wall
from tests.outputs.prose import ROOT, has_french, is_part_of, prose, sources, translates
from tests.workbooks import beside, formulas, needs_libreoffice, recalculated

FRENCH = {"project": {"lang": "fr"}}
ENGLISH = re.compile(r"\b(the|and|with|from|is|are|of|its|which|along|beam|slab|column|storey|should)\b", re.IGNORECASE)
# Literals that are never shown: keys, words looked for in a user's files, and pieces of TOML.
UNSEEN = {
    "design/concrete/columns.py": {"Axial"},
    "design/framing/steps.py": {"lower"},
    "design/loadpath/seats.py": {"deep footing", "ground slab"},
    "design/options/containers/packing.py": {"time limit"},
    "design/sizing/cheapest.py": {"beam depth"},
    "design/sizing/larger.py": {"beam width", "beam depth", "ground slab"},
    "design/sizing/profiles.py": {"Natural"},
    "ifc_io/bars.py": {"Box", "Tube", "Rod"},
    "ifc_io/bodies.py": {"Body", "Curve", "Point", "Faces", "Facetation", "Representations"},
    "ifc_io/fittings.py": {"counter top", "seat ", "tap ", "hole ", "porte "},
    "ifc_io/relations.py": {"Units", "Common"},
    "pipeline/prices/tables.py": {"Prix"},
    "pipeline/template.py": {"bearing = false", "bearing = true", "on_ground = false", "guid = [\0]", 'lang = "\0"'},
    "outputs/explanation.py": {"made of"},
    "outputs/text.py": {"s differ"},  # of members differ
    "outputs/workbook/assumptions.py": {"[container] box", "[soil] allowable"},
    "outputs/workbook/xlsx.py": {"Calibri", "Relationships", "Types"},
}
# The source has these only in pieces.
ASSEMBLED = """\
7 % of its floors rest on members that fail at any size that would be built. \
The commonest cause is shear in beams (3 of 7).
composite slab on hibond55, on 2 rows of props
timber beams are not designed
topping mesh, across the ribs
Enlarged raft under C01.0
Proposed pad under C01.0
use in override 1 is 'x', which is not one of: y.
riser to R1
stack from R1
none is asked for.
a.ifc is ifcXML, which is not read. Export the model as .ifc or .ifczip.
a.ifc is not IFC. Export the model as .ifc or .ifczip.
a.ifc names no schema. Export it as IFC2X3, IFC4 or IFC4X3.
There is no rule 'x'. Did you mean y? `portance calc` lists them.
a.csv, row 2 has more cells than the header. Put quotes around any text with a ',' in it.
estimate.match gives x the price of 'y', which is no code or description of a priced row of a.csv.
Preliminary designs, for an engineer to check. Wind: NV 65. \
No option includes doors, windows, railings, services or mark-ups.
Settings: the defaults.
The wind governs along both axes.
The wind governs along x, and the earthquake along y.
2 members differ from the model: see the Changes sheet.
The total includes 2 failing members.
Estimate by storey and lot
Sum in torsion
From X (m)
First corner x (m)
Second corner y (m)"""


@pytest.fixture
def missed(monkeypatch):
    """What any translator made during the test could not translate."""
    found, start = set(), Words.__init__

    def watched(self, *arguments, **options):
        start(self, *arguments, **options)
        self.missed = self.missed if self._exports else found

    monkeypatch.setattr(Words, "__init__", watched)
    return found


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder, model = tmp_path_factory.mktemp("office"), ROOT / "samples/office/office.ifc"
    line = {"code": "fence", "description": "Excavation", "lot": "Rain", "unit": "m", "quantity": 12, "price": 4.5}
    estimate = {"line": [line, line | {"code": "dado", "lot": "Finitions"}], "profit_percent": 8}
    studies = [portance.run(model, portance.Settings(project={"lang": own}, estimate=estimate)) for own in ("en", "fr")]
    return *studies, studies[1].save(folder)[0]


def translate(text, names=()):
    return Words("fr", names, exports=False)(text).replace("\u202f", " ")


def untranslated(source):
    return {text for text in prose(source) if not has_french(text) and not is_part_of(text, ASSEMBLED)}


def test_every_text_in_the_source_has_its_french():
    found = {path: untranslated(source) for path, source in sources().items()}
    assert {path: texts for path, texts in found.items() if texts} == UNSEEN
    assert all(map(translates, ASSEMBLED.splitlines())), [own for own in ASSEMBLED.splitlines() if not translates(own)]


@pytest.mark.parametrize(
    "source",
    [
        'Check("Web crippling", clause, "F ≤ R", values, force, limit, "kN")',
        'Check("Shear in", clause, "F ≤ R", values, force, limit, "kN")',  # the start of a name that is known
        'Check("Depth", clause, "F ≤ R", values, force, limit, "kN")',  # a word of one
        'check.at("haunch" if deep else "end")',
        'MemberDesign(unchecked="it has no support")',
        'InputError(f"{path} is too old. Export it again.")',
        'InputError(f"Container {number} leaks")',  # a template would keep this as a user's words
        'InputError("The model is empty.")',
        'print(f"{count} beams were skipped")',
        'Column("Camber (mm)", 12)',
    ],
)
def test_new_english_is_found(source):
    assert untranslated(source)


def test_the_text_kept_as_data_is_translated():
    def read(name):
        return tomllib.loads((ROOT / "design" / name).read_text(encoding="utf-8"))

    texts = [
        own[key].replace("{}", "7") for own in read("model/findings.toml").values() for key in ("problem", "advice")
    ]
    texts += [re.sub(r"\{\w+\}", "7", text) for own in read("site/impacts.toml")["impact"] for text in own.values()]
    texts += [text for item in bill_items().values() for text in item]
    texts += [own[0] for own in read("site/carbon.toml").values()]
    for name in ("site/programme.toml", "loads/materials.toml", "loads/uses.toml", "model/fixtures.toml"):
        texts += read(name)
    with (ROOT / "design/estimate/prices-tnd.csv").open(encoding="utf-8") as prices:
        texts += [text for row in list(csv.reader(prices))[3:] for text in row[2:]]
    assert not [text for text in texts if not translates(text)]
    french = tomllib.loads((ROOT / "outputs/language/fr/data/findings.toml").read_text(encoding="utf-8"))
    assert french.keys() == read("model/findings.toml").keys()


def test_no_text_has_two_translations():
    seen = {item.description: french_descriptions()[code] for code, item in bill_items().items()}
    for path in (ROOT / "outputs/language/fr/core").glob("*.toml"):
        entries = tomllib.loads(path.read_text(encoding="utf-8"))
        assert not [key for key, text in entries.items() if seen.setdefault(key, text) != text], path.name


def test_a_translation_has_the_gaps_of_its_key():
    for key, text in catalogue("fr", False).entries.items():
        if gaps := len(re.findall(r"\{#?\}", key)):
            fields = [name for _, name, _, _ in Formatter().parse(text) if name is not None]
            assert {int(name or i) for i, name in enumerate(fields)} == set(range(gaps)), key


@pytest.mark.parametrize(
    ("english", "french"),
    [
        ("1,234.5 kN", "1 234,5 kN"),
        ("BAEL A.5.2,3 and 43", "BAEL A.5.2,3 et 43"),
        ("EN 1993-1-8 6.2.2, table 3.4", "EN 1993-1-8 6.2.2, tableau 3.4"),
        ("B03.1, C12.10, hibond55-1.0", "B03.1, C12.10, hibond55-1.0"),
        ("b_m = 0.25, d_m = 0.45", "b_m = 0,25 ; d_m = 0,45"),
        ("Vu/(bw·d) ≤ min(0.2·fc28/γb, 5)", "Vu/(bw·d) ≤ min(0,2·fc28/γb ; 5)"),
        ("bottom, along x, lapped 50 cm", "aciers inférieurs, suivant x, recouvrement de 50 cm"),
        ("Buckling about y, wind along x", "Flambement autour de y, vent suivant x"),
        ("Wet: bending: 12.5 against 10 kN·m", "Au coulage : flexion : 12,5 pour une limite de 10 kN·m"),
        ("roof_edge × 0.2", "rive de toiture × 0,2"),
        ("Nser_kN = 1.5, weight_kN = 2, test = 3", "Nser_kN = 1,5 ; poids_kN = 2 ; essai = 3"),
        ("Deflection of an opening's frame, head", "Flèche d'un encadrement de baie, linteau"),
        ("Frame, Roof 1.5", "Ossature, Roof 1.5"),
        ("top/beam 1.5.ifc does not exist.", "top/beam 1.5.ifc n'existe pas."),
        (
            "The posts of the boxes stand free indoors, and a storey has as many as 6 (2 members). Nothing to do.",
            "Des montants de conteneurs restent isolés dans les locaux, jusqu'à 6 par niveau (2 éléments). "
            "Rien à faire.",
        ),
    ],
)
def test_figures_take_commas_and_clauses_ids_and_names_do_not(english, french):
    assert translate(english, ["Roof 1.5"]) == french


def test_unknown_text_is_kept_and_reported():
    words = Words("fr")
    assert words("Bending; something new") == "Flexion ; something new"
    assert words.missed == {"something new"}


QUAKE = {"code": "rpa99", "zone": "III", "site": "S3", "group": "2"}
SERVICES = {"counts": {"wc": 4, "light": 9}, "users": 9}
WIND = {"code": "ec1", "vb_m_s": 28, "terrain": "II"}


@pytest.mark.parametrize(
    ("option", "tables"),
    [
        (None, {"seismic": QUAKE, "wind": WIND, "slabs": {"system": "hollow_block"}}),
        (None, {"design": {"code": "ec2", "sizing": "enlarge"}, "seismic": {"code": "ec8", "agR_g": 0.2, "site": "B"}}),
        (
            None,
            {"seismic": {"code": "rpa2024", "zone": "IV", "site": "S2", "group": "2"}, "services": SERVICES},
        ),
        ("composite", {"wind": WIND, "seismic": QUAKE}),
        ("container", {"wind": WIND}),
    ],
)
def test_a_run_leaves_nothing_in_english(study_of, missed, tmp_path, option, tables):
    drawing = frame(xs=(0, 6, 12), ys=(0, 4.9), storeys=2, depth=0.3, side=0.2)
    wall(drawing, (0, 0), (0, 4.9), 0, 2.7)
    study = study_of(drawing, option, **FRENCH, **tables)
    outcome, words = study._outcome, study._words
    shown = [
        summary(outcome, None, [], words),
        model_check(outcome, False, words),
        *map(study.explain, outcome.designs),
    ]
    book = openpyxl.load_workbook(study.save(tmp_path / "out")[0], data_only=True)
    assert not [name for name in book.sheetnames if name[-1].isdecimal()]  # openpyxl numbers a name given twice
    del book["Hypothèses"]  # it names the keys of the project file
    shown += [cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)]
    assert not missed
    own = re.compile(r"\b(Beam|Slab|Column)\b|\w+\.\w+|\w+_\w+|storey ou select")
    assert not {text for text in shown if ENGLISH.search(own.sub("", text))}
    assert option or "design" in tables or outcome.count("fail")


def test_an_english_run_loads_no_catalogue(command, bay):
    before = catalogue.cache_info()
    assert command("run", bay)[0] < 2
    assert catalogue.cache_info() == before


def test_only_prose_differs_in_the_results(office):
    english, french, book = office
    saved = json.loads(book.with_name("results.json").read_text())
    assert saved == json.loads(json.dumps(french.results))
    assert in_english(french.results) == english.results
    for key in ("id", "kind", "status", "material", "storey", "size_cm", "utilisation"):
        assert [row[key] for row in saved["members"]] == [row[key] for row in english.results["members"]]
    assert "Flexion" in {row["governing"]["name"] for row in saved["members"]}
    descriptions = {line["code"]: line["description"] for line in saved["estimate"]["lines"]}
    assert (descriptions["concrete.footing"], descriptions["fence"]) == ("Béton pour semelles", "Excavation")


def test_diff_finds_no_change_between_languages(office, command, tmp_path):
    office[0].save(tmp_path / "en")
    found = json.loads(command("diff", tmp_path / "en", office[2].parent, "--json")[1])
    assert not any(found[key] for key in ("added", "removed", "changed", "lines", "cost"))


@needs_libreoffice
def test_the_workbook_recalculates_to_its_stored_values(office, tmp_path):
    book = openpyxl.load_workbook(office[2])
    assert {"Devis", "Prix", "Métré", "Nomenclature", "Descente de charges"} <= set(book.sheetnames)
    assert formulas(office[2], recalculated(book, tmp_path)) == pytest.approx(formulas(office[2]), abs=2e-3)
    total = openpyxl.load_workbook(office[2], data_only=True)["Récapitulatif"]
    assert beside(total, "Total HT") == office[0].results["estimate"]["net"]
    assert beside(total, "Rain") == beside(total, "Finitions (lignes du projet)") == 12 * 4.5


@needs_libreoffice
def test_a_comparison_recalculates_and_leaves_nothing_in_english(command, bay, missed, tmp_path):
    shown = command("compare", bay, "--lang", "fr", "--out", "out")[1]
    assert "trois variantes à périmètre égal" in shown
    path = tmp_path / "out/bay-compare.xlsx"
    assert formulas(path, recalculated(openpyxl.load_workbook(path), tmp_path)) == pytest.approx(
        formulas(path), abs=2e-3
    )
    results = json.loads((tmp_path / "out/compare.json").read_text())
    assert [option["name"] for option in results["options"]] == ["concrete", "composite", "container"]
    assert "la moins chère" in results["verdict"]
    assert not missed


@pytest.mark.parametrize("form", ["out/bay.xlsx", "prix.xlsx", "prix.csv"])
def test_a_french_price_list_gives_the_same_total(command, bay, tmp_path, form):
    known = tmp_path / "known.csv"
    known.write_text(
        "code,price (TND),includes,waste\nconcrete.beam,412.125,bars,\nconcrete.slab,380,yes,5\n"
        "site.setting_out,900,,\nrebar.column,2.125,,\nformwork.beam,30,,\n"
    )
    command("run", bay, "--lang", "fr", "--prices", known, "--out", "out")
    if form.startswith("prix"):
        command("prices", bay, "--lang", "fr", "--prices", known, "--out", form)
    again, first = (portance.run(bay, prices=tmp_path / name).results["estimate"] for name in (form, known.name))
    assert again["gross"] == first["gross"] > 900


@pytest.mark.parametrize(
    ("includes", "description", "has"),
    [
        ("", "Béton armé, y compris coffrage et ferraillage", ("rebar.", "formwork.")),
        ("", "Béton, y compris coffrage, armatures non comprises", ("formwork.",)),
        ("", "Béton y compris coffrage (aciers comptés à part)", ("formwork.",)),
        ("", "Béton y compris coffrage, non compris les armatures", ("formwork.",)),
        ("coffrage non compris", "Béton", ()),
        ("armatures ; coffrage (en sus)", "Béton", ("rebar.",)),
    ],
)
def test_what_a_french_rate_leaves_out_is_still_priced(includes, description, has):
    assert covered(includes, description) == has


def test_names_stay_as_they_are(tmp_path):
    drawing = frame()
    names = "Concrete", "=1.5+2.5", "top, span 1"
    for i, name in enumerate(names):
        wall(drawing, (1, i + 1), (5, i + 1), 3, 4, name=name)
    study = portance.run(drawing.save(tmp_path / "named.ifc"), portance.Settings(**TABLES | FRENCH))
    book = openpyxl.load_workbook(study.save(tmp_path)[0], data_only=True)
    assert {row[1:3] for row in book["Murs"].iter_rows(min_row=4, values_only=True)} == {
        (row["storey"], name) for name in names for row in study.results["members"] if row["name"] == name
    }
    assert book["Murs"].max_row == 6
    assert beside(book["Récapitulatif"], "Béton") > 0


def test_init_writes_the_same_settings_and_then_sets_the_language(command, bay, missed, tmp_path):
    def settings():
        return re.findall(r"^(?:# )?(\[.*\]|\w+ = \S+)", (tmp_path / "portance.toml").read_text("utf-8"), re.MULTILINE)

    command("init", bay)
    english = settings()
    (tmp_path / "portance.toml").unlink()
    command("init", bay, "--lang", "fr")
    assert [own for own in settings() if own not in english] == ['name = "Titre', 'lang = "fr"']
    assert len(settings()) == len(english)
    assert "Objets par rôle" in command("check", bay)[1]
    assert "Elements by role" in command("check", bay, "--lang", "en")[1]
    assert "existe déjà" in command("init", bay)[1]
    assert "moment ultime" in command("calc")[1]
    assert not missed


def test_help_and_the_other_commands(command, bay, missed, tmp_path):
    pages = [
        command(name, "--help", "--lang", "fr")
        for name in ["run", "compare", "check", "explain", "init", "prices", "diff", "calc"]
    ]
    pages += [command("--lang", "fr", "--help"), command("calc", "--lang=fr")]
    assert all(code == 0 and not ENGLISH.search(re.sub(r"\S*[._]\w\S*", "", page)) for code, page in pages)
    assert all(name in pages[-1][1] for name in RULES)
    rule = "calc", "bael.bending", "b_m=0.25", "d_m=0.45", "Mu_kNm=100"
    french, english = (
        re.findall(r" (\d+)([.,])(\d+)$", command(*rule, "--lang", lang)[1], re.M) for lang in ("fr", "en")
    )
    assert french == [(whole, ",", part) for whole, _, part in english] != []
    shown = command("diff", bay, frame(xs=(0, 5, 10)).save(tmp_path / "wide.ifc"), "--lang", "fr")[1]
    assert "Éléments ajoutés" in shown
    assert "Béton pour poutres" in shown
    assert not missed


@pytest.mark.parametrize(
    ("project", "said"),
    [
        ("[design]\nfc28_MPa = 2.5", "design.fc28_MPa vaut '2.5', mais doit valoir au moins"),
        ("[design]\nfc28_MPa = 'x'", "doit être un nombre"),
        ("[design]\nfc28_MPa = 2,5", "n'est pas du TOML valide : fin de ligne attendue (ligne 4"),
        ("[design]\ncode = 'aci'", "doit valoir 'bael' ou 'ec2'"),
        ("[design]\nsizng = 'keep'", "design.sizng n'est pas une clé connue. Vouliez-vous dire sizing ?"),
        ("[design]\ncode = 'ec2'\nfc28_MPa = 55", "supérieur à 50"),
        ("[[override]]\nname = 'Beam'", "override n° 1 désigne des objets mais ne change rien."),
        ("[[override]]\nname = 'Beam'\nuse = 'roofs'", "use du forçage 1 vaut 'roofs'"),
        ("[[override]]\nname = 'Beam'\nfooting_m = [1, 1, 1, 1]", "au plus 3"),
        ("[seismic]\ncode = 'rpa99'", "seismic demande zone"),
        ("[estimate]\nvat_percent = 0.19", "écrivez 19"),
        ("[estimate]\nprices = 'none.csv'", "none.csv n'existe pas."),
        ("[estimate]\nprices = 'list.csv'", "list.csv, ligne 2 : le prix « beam » n'est pas un nombre"),
    ],
)
def test_a_refusal_is_in_the_language_of_the_file_refused(command, bay, missed, tmp_path, project, said):
    (tmp_path / "portance.toml").write_text(f"[project]\nlang = 'fr'\n{project}\n")
    (tmp_path / "list.csv").write_text("code,price (TND)\nconcrete.beam,beam\n")
    code, shown = command("run", bay)
    assert (code, shown[:9]) == (2, "Erreur : ")
    assert said in shown
    assert not missed
