// The handout on a service. `draw/handout/service/pages.py` gives the figures, tables and findings.

#import "handout-style.typ": *
#show: handout

#opening

#v(2 * mm)
#plate(data.blocks)[The line, to scale.][
  The longest bar is the minimum headway of #data.pair.
]

#pagebreak()

= The trains and their runs

#caption("Table")[The trains.][Acceleration is on the level. #data.train_note]
#ruled(data.train_table, (1fr, 20 * mm, auto) + (16 * mm,) * 2 + (24 * mm, 17 * mm), 3)

#v(2 * mm)
#plate(data.speeds)[Speed against distance.][
  Each train runs unhindered, and keeps to a limit until its tail has left it. #data.speeds_note
]

#let times = data.time_table
#v(3 * mm)
#caption("Table")[Times in minutes and seconds.][
  When each train leaves or passes, or in the last row arrives. Stops are in bold. #if not times.complete [Only some of the stations are listed.]
]
#ruled(
  (
    ("Station", "km") + times.trains,
    ..times.rows.map(row => {
      row.place + row.times.map(((time, stops)) => if stops { strong(time) } else { time })
    }),
  ),
  (1fr, auto) + (if times.trains.len() > 4 { 20 * mm } else { 28 * mm },) * times.trains.len(),
  1,
)

#pagebreak()

= Minimum headway of each pair

#caption("Table")[Headway in minutes, and the critical block.][
  In brackets is the headway at constant top speeds with a fixed time of #data.steady_fixed. A cell is
  shaded where that figure is too short.
]

#let trains = data.pair_table.trains
#table(
  columns: (25 * mm,) + (1fr,) * trains.len(),
  rows: (auto, auto) + (if trains.len() > 4 { 8 * mm } else { 10 * mm },) * trains.len(),
  align: (x, y) => horizon + if x == 0 { left } else { center },
  inset: (x, y) => (x: if x == 0 { 2 * mm } else { 0pt }, y: if y < 2 { 1.15 * mm } else { 0pt }),
  stroke: (x, y) => if y > 2 { (top: 0.1 * mm + luma(150)) },
  heavy,
  table.vline(x: 1, stroke: 0.15 * mm),
  [], table.cell(colspan: trains.len(), emph[Follower]),
  emph[Leader], ..trains,
  light,
  ..for (train, row) in trains.zip(data.pair_table.rows) {
    (train,)
    row.map(((headway, block, steady, short)) => table.cell(
      fill: if short { shade },
      stack(spacing: 0.6 * mm, strong(headway), text(size: 7 * pt)[#block #h(1 * mm) #steady]),
    ))
  },
  heavy,
)

#let cases = data.block_table.cases.len()
#v(if trains.len() > 4 { 0pt } else { 4 * mm })
#caption("Table")[The critical block's time in its parts, in seconds.][
  A follower that has lost time on the way has a gain below zero.
]
#let parts = data.parts_table
#ruled(parts.slice(0, -1) + (parts.last().map(strong),), (auto, 1fr) + (auto,) * cases, 2)

#v(if trains.len() > 4 { 0pt } else { 4 * mm })
#caption("Table")[Each block's own headway in minutes.][
  The largest in a column, in bold, is the minimum headway.
  #if not data.block_table.complete [Only the blocks that ask for most are listed.]
]
#blocks-table(data.block_table, auto)

#if data.has_chart { chart-page("Headway chart", "chart.pdf") } else { pagebreak() }

= Blocking-time stairways

A curve is the front of a train. A step is the time for which a block is closed to others: from setting
its signal until the tail has left the overlap and the block is released. At the minimum headway two
stairways touch and do not overlap.

#stairways(data.stairways)
#v(if data.stairways.len() > 1 { 1fr } else { 20fr })
#pagebreak()

= Capacity

#caption("Table")[Trains in #data.period, in one direction.][
  The period over the mean headway, times an efficiency of #data.efficiency (UIC).
]
#ruled(data.capacity_table, (1fr,) + (30 * mm,) * 4, 1)

#v(6 * mm)
#plate(data.cycle.figure)[The cycle, pushed together.][#data.cycle.caption]

#pagebreak()

= The best post for one more signal

#caption("Table")[What one signal would save, in minutes.][
  Each row has its own best post.
]
#ruled(data.signal_table, (1fr, 25 * mm) + (17 * mm,) * 4 + (22 * mm,), 1)

#if data.signal != none {
  v(3 * mm)
  plate(data.signal.figure)[The saving at each post.][#data.signal.caption]
}

= Method

Each train is run alone over the line's limits and gradients. A block is closed from when a train needs
its entry signal, less the setup and sighting times, until its tail has passed the exit signal and the
overlap, plus the release time. The minimum headway is the least at which no block is closed for two
trains at once.

= Assumptions

#list(spacing: 2 * mm, ..data.assumptions)

= Source

#set text(size: 8.5 * pt)
Sangphong, Siridhara and Ratanavaraha (2017), _Engineering Journal_ 21(3), 281–293: blocking times at
constant speed, and the UIC formula as used here.
