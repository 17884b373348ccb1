"""Charts. Curves differ in dash and marker as well as in colour."""

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import NumFmt
from openpyxl.chart.legend import Legend
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from outputs.workbook.sheet import Chart, Plot

INK = "1F3A5F"
_FILLS = INK, "D97706", "B8C4D2"  # from dark to light
_PENS = ((INK, "solid", "circle"), ("D97706", "dash", "square"), ("777777", "sysDot", "none"))


def add_chart(page: Worksheet, chart: Chart) -> None:
    bars = BarChart()
    bars.type, bars.height, bars.width, bars.gapWidth = "bar", chart.height_cm, 17, 60
    named = chart.columns > 1
    bars.add_data(
        Reference(page, 2, chart.first_row - named, 1 + chart.columns, chart.last_row), titles_from_data=named
    )
    bars.legend = Legend("b") if named else None
    bars.set_categories(Reference(page, min_col=1, min_row=chart.first_row, max_row=chart.last_row))
    for series, colour in zip(bars.series, _FILLS, strict=False):
        series.graphicalProperties.solidFill = colour
    bars.x_axis.delete, bars.x_axis.scaling.orientation = False, "maxMin"
    bars.y_axis.delete, bars.y_axis.crosses = False, "max"
    bars.y_axis.scaling.min = 0
    bars.y_axis.numFmt = NumFmt("#,##0", sourceLinked=False)
    page.add_chart(bars, chart.anchor)


def add_gantt(page: Worksheet, chart: Chart) -> None:
    """Column B is each task's start, which is not drawn. Its days are in C if it is critical, and else in D."""
    bars = BarChart()
    bars.type, bars.grouping, bars.overlap, bars.gapWidth = "bar", "stacked", 100, 30
    bars.height, bars.width, bars.legend = chart.height_cm, 24, None
    bars.add_data(Reference(page, 2, chart.first_row - 1, 4, chart.last_row), titles_from_data=True)
    bars.set_categories(Reference(page, 1, chart.first_row, 1, chart.last_row))
    bars.series[0].graphicalProperties = GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))
    bars.series[1].graphicalProperties.solidFill, bars.series[2].graphicalProperties.solidFill = _FILLS[::2]
    bars.x_axis.delete, bars.x_axis.scaling.orientation, bars.x_axis.tickLblSkip = False, "maxMin", 1
    small = ParagraphProperties(defRPr=CharacterProperties(sz=700))
    bars.x_axis.txPr = RichText(p=[Paragraph(pPr=small, endParaRPr=CharacterProperties(sz=700))])
    bars.y_axis.delete, bars.y_axis.scaling.min = False, 0
    page.add_chart(bars, chart.anchor)


def add_plot(page: Worksheet, plot: Plot) -> None:
    chart = ScatterChart()
    chart.title, chart.height, chart.width, chart.scatterStyle = plot.title, 8.2, 13, "lineMarker"
    chart.title.overlay = False  # type: ignore[union-attr]
    chart.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=1100, b=True)  # type: ignore[union-attr]
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="D9DEE5"))  # type: ignore[union-attr]
    for curve, (colour, dash, marker) in zip(plot.curves, _PENS, strict=False):
        levels, values = (
            Reference(page, own, plot.first_row, own, plot.last_row) for own in (plot.levels, curve.column)
        )
        series = Series(levels, values, title=curve.name)
        line = series.graphicalProperties.line
        line.solidFill, line.dashStyle, line.width, series.smooth = colour, dash, 19_050, False
        series.marker.symbol, series.marker.size = marker, 5
        series.marker.graphicalProperties.solidFill = series.marker.graphicalProperties.line.solidFill = colour
        chart.series.append(series)
    chart.x_axis.numFmt, chart.y_axis.numFmt = (
        NumFmt(plot.format, sourceLinked=False),
        NumFmt('0" m"', sourceLinked=False),
    )
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.scaling.min, chart.x_axis.majorGridlines = 0, None
    chart.legend.position = "b"  # type: ignore[union-attr]
    page.add_chart(chart, plot.anchor)
