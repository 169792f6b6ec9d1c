// The handout on one line. `draw/handout/pages.py` gives the figures, tables and findings.

#import "common.typ": data, draw-figure, fonts

// Sizes are those on A4, times the zoom of a larger paper.
#let zoom = data.page.zoom
#let mm = zoom * 1mm
#let pt = zoom * 1pt

#set document(title: data.title, date: none)
#set text(font: fonts, size: 9.5 * pt, top-edge: 0.78em, bottom-edge: -0.22em)
#set par(leading: 0.48em, spacing: 2.4 * mm)
#set page(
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
#show heading: it => block(above: 6 * mm, below: 2.6 * mm, text(size: 12.5 * pt, weight: "bold", it.body))
#show regex("[0-9.]+ (km/h|min)|no\\. [0-9]+"): box
// A name that was cut short ends a sentence without a fourth dot.
#show "….": "…"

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
#set table(stroke: none, inset: (x: 2 * mm, top: 1.55 * mm, bottom: 0.9 * mm))
#show table: set text(size: 8.5 * pt)

// A table whose first row is its header, and whose first `words` columns are not figures.
#let ruled(rows, columns, words) = table(
  columns: columns,
  align: (x, y) => (if x < words { left } else { right }) + (if y == 0 { bottom } else { top }),
  heavy, ..rows.first().map(emph), light, ..rows.slice(1).flatten(), heavy,
)

// Findings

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

#v(3 * mm)
#plate(data.strip)[The line, to scale.][
  Only the dark blocks can be critical; the ratio of the two speeds decides which.
  #data.strip_note
]

#pagebreak()

= Minimum headway at each pair of speeds

#caption("Table")[Exact headway in minutes.][
  In a shaded cell the published rule, which looks only at the first, the last or the longest block,
  is too short by the minutes in brackets. The route chart on the next page gives any other pair.
]

#let speeds = data.speed_table.speeds
#table(
  columns: (auto,) + (1fr,) * speeds.len(),
  rows: (auto, auto) + (if speeds.len() > 11 { 7.7 * mm } else { 9 * mm },) * speeds.len(),
  align: center + horizon,
  inset: (x, y) => (x: if x == 0 { 1.6 * mm } else { 0pt }, y: if y < 2 { 1.15 * mm } else { 0pt }),
  stroke: (x, y) => if y > 2 { (top: 0.1 * mm + luma(150)) },
  heavy,
  table.vline(x: 1, stroke: 0.15 * mm),
  emph[Leader], table.cell(colspan: speeds.len(), emph[Follower, km/h]),
  emph[km/h], ..speeds.map(strong),
  light,
  ..for (speed, row) in speeds.zip(data.speed_table.rows) {
    (strong(speed),)
    row.map(((headway, short)) => if short == "" { headway } else {
      table.cell(fill: shade, stack(spacing: 0.3 * mm, strong(headway), text(size: 7 * pt, short)))
    })
  },
  heavy,
)

= What each block asks for

#caption("Table")[Each block's own headway in minutes.][
  The largest in a column, in bold, is the minimum headway, and its block is critical. A block with a
  figure below zero sets no limit.
  #if not data.block_table.complete [Only the blocks that ask for most are listed.]
]

#ruled(
  (
    ("No.", "Block", "km") + data.block_table.cases,
    ..data.block_table.rows.map(row => {
      row.block + row.headways.map(((own, critical)) => if critical { strong(own) } else { own })
    }),
  ),
  (auto, 1fr, auto) + (auto,) * 4,
  2,
)

// The route chart is a finished page; a footer or any scaling would spoil it.
#page(margin: 0pt, footer: none, {
  place(hide(heading[Route chart]))
  place(image("route.pdf", width: 100%, height: 100%, fit: "stretch"))
})

#let stairways(plates) = for it in plates {
  v(1fr)
  plate(it.figure, it.title, it.caption)
}

= Blocking-time stairways

A sloping line is the head of a train. A step is the time for which a block is closed to others: from
the head entering until the tail has left, and then the fixed time. At the minimum headway two
stairways touch and do not overlap.

#stairways(data.stairways.slice(0, 2))
#v(1fr)
#pagebreak()

= Slow trains ahead of fast ones

A faster follower gains on its leader all the way, so it must be held back at the start. Where the
two speeds alternate, this happens with every second train.

#stairways(data.stairways.slice(2))
#v(1fr)
#pagebreak()

= Capacity

#caption("Table")[Trains in #data.period, in one direction, by each method.][
  Scott's formula takes no account of the mix of speeds or of a train's length.
]

#ruled(data.capacity_table, (auto, 1fr) + (auto,) * 3, 2)

#v(1fr)
#plate(data.speed_plot)[Capacity against speed difference.][
  Fast and slow trains alternate on this line.
]
#v(1fr)
#plate(data.block_plot)[Capacity against block length.][
  The curves are for a line of this length in equal blocks.
]
#v(1fr)

#pagebreak()

= What splitting the critical block would gain

One more signal, in the middle of the critical block, shortens the headway until another block takes
over. Each half should still be at least 1.5 times the braking distance, which is not checked here.

#caption("Table")[Headway in minutes with the critical block halved.][
  Blocks keep their present numbers.
]
#ruled(data.split_table, (1fr, 24 * mm) + (23 * mm,) * 2 + (17 * mm,) * 2 + (27 * mm,), 2)

#v(2 * mm)
#caption("Table")[Trains in #data.period (UIC) with the critical blocks halved.][]
#ruled(data.gain_table, (1fr, 47 * mm, 23 * mm, 34 * mm, 27 * mm), 2)

= Method

// The symbols are those of the sheets, in the same face.
#let symbol(base, ..below) = box({
  emph(base)
  for it in below.pos() { h(1.2 * pt) + box(move(dy: 1.7 * pt, text(size: 7 * pt, it))) }
})
#let (Vi, Vj, BL, D, T) = (("V", "i"), ("V", "j"), ("BL", "k"), ("D", "k"), ("T", "FB")).map(it => symbol(..it))
#let over(top, bottom) = grid(inset: (y: 1.3 * mm), top, grid.hline(stroke: 0.15 * mm), bottom)

A leader of length _l_ m runs at #Vi km/h and a follower at #Vj. Block _k_ is #BL km long and ends
#D km from the first station. With a fixed time of #T min, that block alone asks for

#align(center, grid(
  columns: 7, column-gutter: 1.6 * mm, align: center + horizon,
  symbol("h", "k"), "=", over([60 (#D + _l_ / 1000)], Vi), "−", over([60 (#D − #BL)], Vj), "+", T,
))

minutes between departures. The minimum headway is the largest of these. The published rule takes
the longest block at equal speeds (Model 1), the first behind a faster leader (Model 2) and the last
behind a slower one (Model 3), and so misses a long block in between when the speeds are close.

= Assumptions

#list(spacing: 2 * mm, ..data.assumptions)

= Sources

#set text(size: 8.5 * pt)
Sangphong, Siridhara and Ratanavaraha (2017), _Engineering Journal_ 21(3), 281–293: the blocking-time
method, eq. 8, and the UIC and Scott formulas as used here.

Sangphong, Siridhara and Ratanavaraha (2018), _Songklanakarin Journal of Science and Technology_
40(2), 457–466: the nomographs, and the rule for choosing among Models 1 to 3.
