// What the handouts share: their type, tables and figures, and the top of the first page.

#import "common.typ": data, draw-figure, fonts

// Sizes are those on A4, times the zoom of a larger paper.
#let zoom = data.page.zoom
#let mm = zoom * 1mm
#let pt = zoom * 1pt

#let handout(body) = {
  set document(title: data.title, date: none)
  set text(font: fonts, size: 9.5 * pt, top-edge: 0.78em, bottom-edge: -0.22em)
  set par(leading: 0.48em, spacing: 2.4 * mm)
  set page(
    width: data.page.width * 1mm,
    height: data.page.height * 1mm,
    margin: (x: data.page.side * mm, top: data.page.top * mm, bottom: data.page.bottom * mm),
    footer-descent: 4 * mm,
    footer: context {
      set text(size: 8 * pt)
      block(below: 2.2 * mm, line(length: 100%, stroke: 0.15 * mm))
      [#data.running_title #h(1fr) Headway and capacity #h(4 * mm) *#counter(page).display()*]
    },
  )
  show heading: it => block(above: 6 * mm, below: 2.6 * mm, text(size: 12.5 * pt, weight: "bold", it.body))
  show regex("[0-9.]+ (km/h|min)|no\\. [0-9]+"): box
  // A name that was cut short ends a sentence without a fourth dot.
  show "….": "…"
  set table(stroke: none, inset: (x: 2 * mm, top: 1.55 * mm, bottom: 0.9 * mm))
  show table: set text(size: 8.5 * pt)
  body
}

#let caption(kind, title, body) = {
  let count = counter(kind)
  count.step()
  block(above: if kind == "Table" { 3.2 * mm } else { 2.2 * mm }, below: 2.2 * mm, text(size: 8.5 * pt)[
    *#kind #context count.display(). #title* #body
  ])
}
#let plate(drawing, title, body) = block(breakable: false, above: 3 * mm, below: 3 * mm, {
  block(scale(zoom * 100%, reflow: true, draw-figure(drawing)))
  caption("Figure", title, body)
})

#let heavy = table.hline(stroke: 0.35 * mm)
#let light = table.hline(stroke: 0.15 * mm)
#let shade = luma(222)

// A table whose first row is its header, and whose first `words` columns are not figures.
#let ruled(rows, columns, words) = table(
  columns: columns,
  align: (x, y) => (if x < words { left } else { right }) + (if y == 0 { bottom } else { top }),
  heavy, ..rows.first().map(emph), light, ..rows.slice(1).flatten(), heavy,
)

// Each block's own headway in several cases.
#let blocks-table(blocks, case-width) = ruled(
  (
    ("No.", "Block", "km") + blocks.cases,
    ..blocks.rows.map(row => {
      row.block + row.headways.map(((own, critical)) => if critical { strong(own) } else { own })
    }),
  ),
  (auto, 1fr, auto) + (case-width,) * blocks.cases.len(),
  2,
)

// A chart is a finished page; a footer or any scaling would spoil it.
#let chart-page(title, file) = page(margin: 0pt, footer: none, {
  place(hide(heading(title)))
  place(image(file, width: 100%, height: 100%, fit: "stretch"))
})

#let stairways(plates) = for drawn in plates {
  v(1fr)
  plate(drawn.figure, drawn.title, drawn.caption)
}

#let opening = [
  // The gaps leave room for Thai tone marks, which stand high above the capitals.
  #block(below: 5 * mm, text(size: 10.5 * pt)[Headway and capacity])
  #block(above: 0pt, below: 3.4 * mm, text(size: data.title_pt * pt, weight: "bold", data.title))
  #data.subtitle

  #block(above: 4 * mm, grid(
    columns: (1fr,) * 3,
    inset: (x, y) => (y: 2.6 * mm, left: if x > 0 { 4 * mm } else { 0pt }),
    grid.hline(stroke: 0.5 * mm),
    grid.vline(x: 1, stroke: 0.15 * mm),
    grid.vline(x: 2, stroke: 0.15 * mm),
    ..data.headlines.map(((what, figure, case)) => stack(
      spacing: 1.9 * mm,
      emph(what),
      text(size: 19 * pt, weight: "bold", figure),
      text(size: 8.5 * pt, case),
    )),
    grid.hline(stroke: 0.15 * mm),
  ))

  = Findings

  #enum(spacing: 2.2 * mm, ..data.findings.map(((claim, detail)) => [*#claim* #detail]))
]
