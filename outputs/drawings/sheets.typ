// Each page is an SVG of lines, with texts placed by their first baseline.
#let data = json(bytes(sys.inputs.data))
#let colours = data.colours.pairs().map(((name, code)) => (name, rgb(code))).to-dict()
#set document(title: data.title, date: none)
#set page(width: 841mm, height: 594mm, margin: 0pt)
#set text(font: "DejaVu Sans Mono", top-edge: "baseline", bottom-edge: "baseline", ligatures: false, overhang: false)
#set par(linebreaks: "simple")
#show heading: none

#for sheet in data.pages {
  page({
    place(heading(sheet.title))
    place(image(bytes(sheet.lines), format: "svg", width: 100%, height: 100%))
    for (x, y, words, size, pitch, upright, layer) in sheet.texts {
      let body = text(size: size * 1mm, fill: colours.at(layer), words)
      if "\n" in words { body = par(leading: pitch * 1mm, body) }
      if upright { body = rotate(-90deg, origin: top + left, body) }
      place(top + left, dx: x * 1mm, dy: y * 1mm, body)
    }
  })
}
