"""The DXF's lines and texts, written as ezdxf would write them. Its own objects take ten times as long."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ezdxf.document import Drawing
from ezdxf.tools.text import split_mtext_string

from design.model.plan import XY

STYLE, NARROWED = "PORTANCE", 0.9
_START = "  0\nSECTION\n  2\nENTITIES\n"
_BLOCK_END = re.compile(r"  0\nENDBLK\n  5\n\w+\n330\n(\w+)\n")


def _point(code: int, at: XY) -> str:
    return f" {code}\n{at[0]}\n {code + 10}\n{at[1]}\n {code + 20}\n0.0\n"


def _corners(points: Sequence[XY]) -> str:
    return "".join([f" 10\n{x}\n 20\n{y}\n" for x, y in points])


class Entities:
    """They go to model space, or to the block whose record has the handle `owner`."""

    def __init__(self, doc: Drawing) -> None:
        self._handle = doc.entitydb.next_handle
        self.owner = self.model = doc.modelspace().block_record_handle
        self._written: dict[str, list[str]] = defaultdict(list)

    def _add(self, kind: str, layer: str, tags: str) -> None:
        self._written[self.owner].append(
            f"  0\n{kind}\n  5\n{self._handle()}\n330\n{self.owner}\n100\nAcDbEntity\n  8\n{layer}\n{tags}"
        )

    def polyline(self, layer: str, points: Sequence[XY], closed: bool = False, dash_scale: float = 1.0) -> None:
        dashes = f" 48\n{dash_scale}\n" * (dash_scale != 1)
        tags = f"{dashes}100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{int(closed)}\n{_corners(points)}"
        self._add("LWPOLYLINE", layer, tags)

    def fill(self, layer: str, points: Sequence[XY], colour: int) -> None:
        plane = f"{_point(10, (0.0, 0.0))}210\n0.0\n220\n0.0\n230\n1.0\n"
        edge = f" 91\n1\n 92\n3\n 72\n0\n 73\n1\n 93\n{len(points)}\n{_corners(points)} 97\n0\n"
        tags = f" 62\n{colour}\n100\nAcDbHatch\n{plane}  2\nSOLID\n 70\n1\n 71\n0\n{edge} 75\n0\n 76\n1\n 98\n0\n"
        self._add("HATCH", layer, tags)

    def circle(self, layer: str, at: XY, radius: float) -> None:
        self._add("CIRCLE", layer, f"100\nAcDbCircle\n{_point(10, at)} 40\n{radius}\n")

    def text(self, layer: str, at: XY, height: float, line: str, upright: bool) -> None:
        form = " 50\n90.0\n" * upright + f"  7\n{STYLE}\n 41\n{NARROWED}\n"
        self._add("TEXT", layer, f"100\nAcDbText\n{_point(10, at)} 40\n{height}\n  1\n{line}\n{form}100\nAcDbText\n")

    def paragraph(
        self, layer: str, corner: XY, height: float, text: str, upright: bool, flush_right: bool, spacing: float
    ) -> None:
        *first, last = split_mtext_string(text)
        pieces = "".join(f"  3\n{piece}\n" for piece in first) + f"  1\n{last}\n"
        form = f"  7\n{STYLE}\n" + " 50\n90.0\n" * upright + " 73\n2\n" + f" 44\n{spacing}\n" * (spacing != 1)
        tags = f"100\nAcDbMText\n{_point(10, corner)} 40\n{height}\n 71\n{3 if flush_right else 1}\n{pieces}{form}"
        self._add("MTEXT", layer, tags)

    def dimension(self, block: str, style: str, start: XY, end: XY, on_line: XY, text_at: XY, upright: bool) -> None:
        """Its type, 160, is a linear one with a block of its own, whose text was placed."""
        head = f"100\nAcDbDimension\n280\n0\n  2\n{block}\n  3\n{style}\n{_point(10, on_line)}{_point(11, text_at)}"
        ends = f"100\nAcDbAlignedDimension\n{_point(13, start)}{_point(14, end)} 50\n{90.0 * upright}\n"
        self._add("DIMENSION", "DIMENSIONS", f"{head} 70\n160\n 71\n5\n  1\n<>\n{ends}100\nAcDbRotatedDimension\n")

    def set_in(self, document: str) -> str:
        """`document` is what ezdxf wrote once the last entity had taken its handle."""
        blocks, start, rest = document.partition(_START)
        in_blocks = {owner: "".join(own) for owner, own in self._written.items()}
        model = in_blocks.pop(self.model, "")
        return _BLOCK_END.sub(lambda end: in_blocks.get(end[1], "") + end[0], blocks) + start + model + rest
