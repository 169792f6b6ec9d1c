// The handout on one line. `draw/handout/pages.py` gives the figures, tables and findings.

#import "handout-style.typ": *
#show: handout

#opening

#v(3 * mm)
#plate(data.strip)[The line, to scale.][#data.strip_note]

#pagebreak()

= Minimum headway at each pair of speeds

#caption("Table")[Exact headway in minutes.][
  #if data.speed_table.rows.any(row => row.any(cell => cell.last() != "")) [
    In a shaded cell the published rule, which looks only at the first, the last or the longest
    block, is too short by the minutes in brackets.
  ]
  For any other pair, use a ruler on the route chart, page 3, and add the margin that it gives.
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
  The largest in a column, in bold, is the minimum headway, and its block is critical.
  #if data.block_table.rows.any(row => row.headways.any(own => own.first().starts-with("−"))) [
    A block with a figure below zero sets no limit.
  ]
  #if not data.block_table.complete [Only the blocks that ask for most are listed.]
]

#blocks-table(data.block_table, auto)

#chart-page("Route chart", "route.pdf")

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
  The curves are for a line of this length in equal blocks. Where the real blocks are unequal, a ring
  may lie off its curve.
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
  for index in below.pos() { h(1.2 * pt) + box(move(dy: 1.7 * pt, text(size: 7 * pt, index))) }
})
#let (Vi, Vj, BL, D, T) = (("V", "i"), ("V", "j"), ("BL", "k"), ("D", "k"), ("T", "FB")).map(parts => symbol(..parts))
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
