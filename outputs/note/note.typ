// Sets the blocks of document.py. Every text arrives as a JSON string, and none is evaluated.
#let note = json(bytes(sys.inputs.note))
#let (ink, faint, rule, wash, alarm) = (rgb("1f3a5f"), luma(85), luma(190), rgb("e9eef5"), rgb("b3261e"))

#set document(title: note.title + " – " + note.project, date: none)
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10pt, lang: note.lang, hyphenate: false)
#set heading(numbering: "1.1")
#show heading: set text(fill: ink)
#show heading: set block(above: 1.5em, below: 0.8em)
#set table(stroke: (x: none, y: 0.3pt + rule), inset: (x: 3pt, y: 3pt))
#set page(paper: "a4", margin: (x: 18mm, top: 22mm, bottom: 20mm))

#let cell(it) = if type(it) == str { it } else if "failing" in it {
  text(fill: alarm, weight: "bold", it.failing)
} else if "strong" in it { strong(it.strong) } else {
  it.over
  if it.under != "" { linebreak(); text(fill: faint, it.under) }
}

#let facts(rows) = block(breakable: false, table(
  columns: (1fr, 3.2fr), ..rows.map(((name, value)) => (strong(name), cell(value))).flatten(),
))

#let listing(it) = {
  set text(size: 8.5pt)
  set par(leading: 0.45em)
  // A run of rows is set as one, which is several times quicker.
  let (cells, first) = (if it.runs == () { it.rows.flatten().map(cell) } else { () }, 0)
  for count in it.runs {
    cells += array.zip(..it.rows.slice(first, count: count)).map(own => own.map(cell).join("\n"))
    first += count
  }
  block(breakable: it.whole or it.rows.len() > 8, table(
    columns: it.widths.map(width => width * 1fr),
    align: it.right.map(is-right => if is-right { right } else { left }),
    // Words that follow figures stand clear of them. Arrays are much quicker here than functions.
    inset: it.right.zip((false, ..it.right)).map(((own, before)) => (
      y: 3pt, right: 2pt, left: if before and not own { 7pt } else { 3pt },
    )),
    table.header(..it.headers.map(header => table.cell(fill: wash, strong(header.replace("/", "/\u{2060}"))))),
    ..if it.whole { cells.map(own => table.cell(breakable: false, own)) } else { cells },
  ))
}

#let sketch(it) = box(width: it.width * 1mm, height: it.height * 1mm, {
  place(image(bytes(it.svg), format: "svg", width: it.width * 1mm, height: it.height * 1mm))
  for (x, y, words, size, colour, side, upright) in it.labels {
    let spot = (center, left, right).at(side) + horizon
    let label = box(width: 0pt, height: 0pt, place(spot, box(
      width: 150mm, align(spot, text(size: size * 1pt, fill: rgb(colour), words)),
    )))
    place(top + left, dx: x * 1mm, dy: y * 1mm, if upright { rotate(-90deg, label) } else { label })
  }
})

#let picture(it) = block(breakable: false, width: 100%, above: 1.2em, below: 1.2em, {
  set align(center)
  layout(room => {
    let row = grid(columns: it.sketches.len(), column-gutter: 6mm, align: horizon, ..it.sketches.map(sketch))
    let width = (it.sketches.map(own => own.width + 6).sum() - 6) * 1mm
    if width > room.width { scale(room.width / width * 100%, reflow: true, box(width: width, row)) } else { row }
  })
  text(size: 8.5pt, it.caption)
})

#page({
  v(25mm)
  text(size: 28pt, fill: ink, weight: "bold", note.title)
  line(length: 100%, stroke: 1.2pt + ink)
  text(size: 18pt, note.project)
  v(12mm)
  facts(note.facts)
  v(6mm)
  block(fill: wash, inset: 9pt, width: 100%, note.notice)
  v(1fr)
  table(
    columns: (1fr, 1.6fr, 1fr, 1.6fr), rows: (auto, 13mm), stroke: 0.5pt, inset: 5pt, align: horizon,
    ..note.signing.flatten().map(strong),
  )
})

#set page(
  header: text(size: 8pt, fill: faint, grid(columns: (1fr, auto), note.running, note.title)),
  footer: align(right, text(size: 8pt, context counter(page).display("1 / 1", both: true))),
)
#show outline.entry.where(level: 1): set text(weight: "bold")
#heading(numbering: none, outlined: false, note.contents)
#text(size: 9pt, columns(2, gutter: 8mm, outline(title: none, depth: 2)))
#pagebreak()

#for it in note.blocks {
  if it.kind == "heading" {
    if it.fresh { pagebreak(weak: true) }
    heading(level: it.level, it.text)
  } else if it.kind == "text" { block(sticky: it.leads, par(cell(it.text)))
  } else if it.kind == "facts" { set text(size: 9pt); facts(it.rows)
  } else if it.kind == "table" { listing(it)
  } else if it.kind == "figure" { picture(it)
  } else if it.kind == "plate" {
    page(paper: it.paper, flipped: it.flipped, {
      for (level, words) in it.headings { heading(level: level, words) }
      picture(it)
    })
  }
}
