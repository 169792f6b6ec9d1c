// The field book's page on how to work a sheet. Its small nomograph is true, and can be tried.

#let lesson(mm, pt) = {
  let accent = rgb("#a01c1c")
  let (rule, fine) = (0.25 * mm, 0.15 * mm)
  let dashed = (paint: accent, thickness: 0.25 * mm, dash: (1.8 * mm, 1 * mm))
  let dotted = (thickness: 0.3 * mm, dash: (0mm, 0.8 * mm), cap: "round")

  // Places are in mm from a drawing's top left corner.
  let at((x, y)) = (x * mm, y * mm)
  let path(stroke, ..points) = place(curve(
    stroke: stroke, curve.move(at(points.at(0))), ..points.pos().slice(1).map(point => curve.line(at(point))),
  ))
  let put((x, y), side, body) = place(
    dx: (x - (if side == left { 0 } else if side == right { 40 } else { 20 })) * mm, dy: (y - 5) * mm,
    box(width: 40 * mm, height: 10 * mm, align(side + horizon, body)),
  )
  let ring((x, y)) = place(dx: (x - 0.7) * mm, dy: (y - 0.7) * mm, circle(radius: 0.7 * mm, stroke: 0.25 * mm + accent))
  let badge(number) = box(circle(radius: 2 * mm, fill: accent, inset: 0mm, align(
    center + horizon, text(white, 8 * pt, weight: "bold", top-edge: "cap-height", bottom-edge: "baseline", str(number)),
  )))
  let tenths(first, last, step) = range(first, last + 1, step: step).map(count => count / 10)

  // Running time = 60 × lead ÷ speed, on three logarithmic scales.
  let (top, tall, west, east) = (13, 84, 10, 168)
  let (lead-mm, speed-mm) = (tall / calc.ln(10), tall / calc.ln(3))
  let share = lead-mm / (lead-mm + speed-mm)
  let lead(km) = (west, top + tall - lead-mm * calc.ln(km / 2))
  let speed(kmh) = (east, top + speed-mm * calc.ln(kmh / 50))
  let time(minutes) = (west + share * (east - west), top + tall - share * speed-mm * calc.ln(minutes / 0.8))
  let graduated(locate, title, side, ticks, numbered) = {
    let sign = if side == left { 1 } else { -1 }
    path(rule, locate(ticks.first()), locate(ticks.last()))
    for value in ticks {
      let (x, y) = locate(value)
      path(fine, (x, y), (x + sign * (if value in numbered { 2.4 } else { 1.3 }), y))
      if value in numbered { put((x + sign * 3, y), side, text(8 * pt, str(value))) }
    }
    put((locate(ticks.first()).first(), 5.5), center, text(8.5 * pt, title))
  }
  let nomograph = box(width: 180 * mm, height: (top + tall + 2) * mm, {
    graduated(lead, [Lead \ #badge(2) km], right, tenths(20, 50, 2) + tenths(55, 100, 5) + range(11, 21), (..range(2, 11), 15, 20))
    graduated(time, [Running time \ #badge(2) min], right, tenths(8, 20, 1) + tenths(22, 50, 2) + tenths(55, 100, 5) + range(11, 25), (1.5, ..range(1, 11), 15, 20))
    graduated(speed, [Speed \ #badge(2) km/h], left, range(50, 151, step: 2), range(50, 151, step: 10))
    // The line breaks for the numeral that it reads, and for its step's number.
    let along(x) = {
      let (first, last) = (lead(9).last(), speed(90).last())
      (x, first + (last - first) * (x - west) / (east - west))
    }
    let (read, middle) = (time(6).first(), (time(6).first() + east) / 2)
    for stretch in ((west, read - 5.5), (read - 2.4, middle - 2.5), (middle + 2.5, east)) {
      path(dashed, ..stretch.map(along))
    }
    for point in (lead(9), time(6), speed(90)) { ring(point) }
    put(along(middle), center, badge(2))
  })

  let worked(body) = text(accent, emph(body))
  let blank(unit, stroke: fine) = rect(width: 100%, height: 5 * mm, stroke: stroke, inset: 1 * mm, align(right + horizon, text(8 * pt, unit)))
  let worksheet = table(
    columns: (6 * mm, 1fr, 44 * mm, 28 * mm), stroke: none, align: horizon, inset: (x: 0.8 * mm, y: 0.7 * mm),
    fill: (x, y) => if y == 4 and x < 3 { luma(233) },
    table.hline(stroke: 0.35 * mm),
    [], emph[Steps], worked[Example (dashed line)], emph[Your case],
    badge(1), [*Lead* = Block + Train length in m ÷ 1000.], worked[8.6 + 400 ÷ 1000 = 9], blank[km],
    badge(2), [Join *Lead* and *Speed*. Read *Running time*.], worked[9 and 90 give 6], blank[min],
    badge(3), [*Headway* = Running time + Fixed time.], worked[6 + 1.5 = 7.5], blank[min],
    [], [*To be safe, add 5% and round up to 0.1 min.*], worked[7.5 becomes 7.9], blank(stroke: 0.5 * mm)[min],
    table.hline(stroke: 0.35 * mm),
  )

  let upright(x, ticked: true) = {
    path(rule, (x, 1), (x, 21))
    if ticked { for y in range(1, 22, step: 2) { path(fine, (x, y), (x + (if x < 20 { -1.2 } else { 1.2 }), y)) } }
  }
  let ruled(..points) = { path(dashed, ..points); points.pos().map(ring).join() }
  let node(across, down) = (12 + 4 * across, 3 + 3.5 * down + 0.35 * (across - 4) * (across - 4) - 0.9)
  let kinds = (
    ([A bare line], [has only a letter. Mark where the ruler crosses it, and lay the next step through that mark.], {
      (2, 11, 29, 38).map(upright).join()
      upright(20, ticked: false)
      ruled((2, 16), (11, 11.5), (20, 7), (29, 10), (38, 13))
    }),
    ([A ladder], [joins two scales. Follow the rungs across from your mark, keeping your place between them.], {
      (12, 28).map(upright).join()
      for rung in range(6) { path(fine, (12, 1 + 4 * rung), (28, 1 + 0.8 * rung * rung)) }
      ruled((12, 15), (28, 11))
    }),
    ([A curve], [is used like a straight scale. Find your value on it, and lay the ruler through that point.], {
      (2, 38).map(upright).join()
      let bow(share) = (12 + 16 * share, 19 - 17 * share * share)
      path(rule, ..range(21).map(count => bow(count / 20)))
      for share in tenths(0, 10, 1) {
        let ((x, y), lean) = (bow(share), calc.atan2(16, 34 * share))
        path(fine, (x, y), (x + 1.2 * calc.sin(lean), y + 1.2 * calc.cos(lean)))
      }
      let (x, y) = bow(0.6)
      ruled((2, y - 0.25 * (x - 2)), (x, y), (38, y + 0.25 * (38 - x)))
    }),
    ([A grid], [takes two values. Lay the ruler through the point where their solid and dotted lines meet.], {
      (2, 38).map(upright).join()
      for down in range(4) { path(fine, ..range(5).map(across => node(across, down))) }
      for across in range(5) { path(dotted, node(across, 0), node(across, 3)) }
      ruled((2, 6.5), node(2, 2), (38, 14.5))
    }),
    ([Contours], [need no ruler. Go up from one value, across from the other, and read between the lines.], {
      path(rule, (4, 1), (36, 1), (36, 21), (4, 21), (4, 1))
      for start in range(8, 29, step: 5) { path(fine, ..range(11).map(step => (start + 0.07 * step * step, 21 - 2 * step))) }
      ruled((23, 21), (23, 9), (4, 9))
    }),
  )

  [
    *The ruler multiplies and divides; you add.* Start at the worksheet under the scales, and do its
    numbered steps in order. The example is drawn in dashed lines, with its figures beside each step.
    This small sheet is for practice.

    #align(center, nomograph)
    #worksheet
    #v(1 * mm)

    / A sum\:: work it out on paper, and write the total in its box under _Your case_.
    / A ruler line\:: lay a clear ruler through the two values that the step names, and read the third
      scale at its edge. Each scale’s title has the numbers of its steps. Count the ticks, since their
      spacing changes. If a value is below the start of its scale, the step says what to use.
    / The answer: is the last step’s figure. It is on a scale only if that scale’s title is framed.
    / The safety rule,: in the grey row, allows for the error of hand and eye. Each sheet has its own.
      Apply it, and use the figure in the heavy box. By a model, that is on the safe side 19 times in 20.
      Outside the usual cases, which the foot of the sheet lists, the margin may be larger.
    / Backwards\:: to find an input from a target, undo the safety margin, then take the steps in reverse. Undo each sum, and lay each ruler
      through the two points that you know. The foot of the sheet says for which inputs this works.

    #v(1 * mm)
    #line(length: 100%, stroke: fine)
    #grid(
      columns: (1fr,) * kinds.len(), column-gutter: 4 * mm, row-gutter: 1.5 * mm,
      ..kinds.map(((_, _, drawing)) => scale(82%, reflow: true, box(width: 40 * mm, height: 22 * mm, drawing))),
      ..kinds.map(((name, words, _)) => text(8.5 * pt)[#strong(name) #words]),
    )
  ]
}
