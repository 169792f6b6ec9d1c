// A nomograph sheet. Without `data.figure` it only measures its head and foot, so that the
// layout knows how much of the page is left for the scales.

#import "common.typ": data, draw-figure, fonts, room-for-marks

#let accent = rgb("#a01c1c")
#let margin = data.margin * 1mm + 0.3mm // strokes and glyphs overhang their boxes a little
#let gutter = 5mm
#let widths = data.pages.map(((across, _)) => across * 1mm - 2 * margin)
#let (page-width, page-height) = data.pages.first()

#set document(title: data.title, author: "railnomo", date: none)
#set page(width: page-width * 1mm, height: page-height * 1mm, margin: 0mm)
#set text(font: fonts, size: 8pt, top-edge: 0.72em, bottom-edge: "baseline")
#set par(leading: 0.45em, spacing: 0.75em)
#show: room-for-marks

// Sizes are given outright: Typst's own subscripts would fall under 7 pt.
#let letters(words, size, ..style) = text(font: fonts, size: size, ..style, words)
#let symbol(base, subscript, size) = box({
  letters(base, size, style: "italic")
  if subscript != "" { h(if subscript.first() in "jJ" { 1.4pt } else { 0.7pt }) + box(move(dy: 1.7pt, letters(subscript, 7pt))) } else { h(0.5pt) }
})

#let formula(node, size) = {
  let (kind, ..parts) = node
  let inner(index) = formula(parts.at(index), size)
  if kind == "row" { parts.map(part => formula(part, size)).join() }
  else if kind == "text" { box(inset: (x: 0.3pt), letters(parts.at(0), size)) }
  else if kind == "sign" {
    if parts.at(0) == "" { h(0.25em) } else { h(0.25em) + box(letters(parts.at(0), size)) + h(0.25em) }
  }
  else if kind == "symbol" { symbol(..parts, size) }
  else if kind == "brackets" { math.lr($(#h(0.3pt) #inner(0) #h(0.3pt))$) }
  else if kind == "fraction" { math.display(math.frac(box(inset: (bottom: 2.5pt), $#inner(0)$), box(inset: (top: 1pt), $#inner(1)$))) }
  else if kind == "power" { inner(0) + box(move(dy: -0.4 * size, text(size: 7pt, $#formula(parts.at(1), 7pt)$))) }
}

#let sentence(runs) = for (style, content) in runs {
  if style == "bold" { strong(content) }
  else if style == "example" { text(style: "italic", fill: accent, content) }
  else if style == "formula" {
    context if content.at(0) == "symbol" { symbol(content.at(1), content.at(2), text.size) }
    else { box($#formula(content, text.size)$) }
  }
  else { content }
}
#let paragraphs(all) = for runs in all { par(sentence(runs)) }

#let badge(number) = {
  place(top + left, dy: -0.7mm, circle(radius: 1.7mm, fill: accent))
  block(width: 3.4mm, align(center, text(size: 7.5pt, weight: "bold", fill: white, str(number))))
}

#let warning = if data.warning != "" {
  block(above: 1.8mm, width: 100%, stroke: (left: 1mm), inset: (left: 2mm, y: 0.5mm), outset: (left: -0.5mm))[
    *Warning.* #data.warning
  ]
}

#let head(width) = context block(width: width, {
  let title = text(size: 15pt, weight: "bold", data.title)
  let equation = $#formula(data.equation, 9.5pt)$
  let needed = measure(equation).width
  let set-equation = box(inset: (y: 1.2mm), equation)
  if width > 240mm and data.heads.len() > 0 and needed < 0.4 * width {
    // Across a turned page, height is dear: the title and the equation share one side.
    grid(
      columns: (auto, 1fr), column-gutter: 8mm, align: top,
      { block(below: 3mm, title); set-equation },
      { set par(spacing: 0.62em); paragraphs(data.heads); warning },
    )
  } else if needed < 0.5 * width {
    grid(
      columns: (1fr, auto), column-gutter: 6mm, align: (left, right + horizon),
      { block(below: 2.8mm, title); paragraphs(data.heads) }, set-equation,
    )
    warning
  } else {
    block(below: 2.8mm, title)
    paragraphs(data.heads)
    block(above: 3mm, width: 100%, align(center, set-equation))
    warning
  }
  block(above: 2mm, line(length: 100%, stroke: 0.35mm))
})

#let bar = box(width: 100mm, height: 2mm, {
  place(bottom, line(length: 100mm, stroke: 0.25mm))
  for mark in range(11) {
    let height = if calc.rem(mark, 5) == 0 { 2mm } else { 1.1mm }
    place(bottom, dx: mark * 10mm, line(angle: 90deg, length: height, stroke: 0.2mm))
  }
})

#let steps = grid(
  columns: (5mm, 1fr), row-gutter: 1.85mm,
  ..data.steps.map(((number, runs)) => (badge(number), sentence(runs))).flatten(),
)
#let small(all) = { set text(size: 7.5pt); set par(spacing: 0.62em); paragraphs(all) }
#let bar-note = text(size: 7pt)[Print at 100%: this bar is 100 mm.]
#let source = block(text(size: 7pt)[
  *A planning aid, not a signalling design.* #if data.source != "" [Source: #data.source]
])

// The notes in two columns under `lead`, divided and broken so as to come out lowest.
#let balanced(lead, width, shares) = context {
  let sides(at) = (lead + small(data.notes.slice(0, at)), small(data.notes.slice(at)))
  let columns(share) = (share * width, (1 - share) * width - gutter)
  let height((share, at)) = calc.max(
    ..sides(at).zip(columns(share)).map(((it, width)) => measure(it, width: width).height),
  )
  let ways = shares.map(share => range(1, data.notes.len() + 1).map(at => (share, at))).join()
  let (share, at) = ways.sorted(key: height).first()
  grid(columns: columns(share), column-gutter: gutter, align: top, ..sides(at))
}

#let foot(width) = block(width: width, inset: (bottom: 0.7mm), {
  block(below: 2.6mm, line(length: 100%, stroke: 0.35mm))
  if width < 240mm {
    balanced(steps + v(0.6mm), width, (0.62, 0.68))
    block(above: 2.2mm, grid(
      columns: (100mm, 1fr), column-gutter: gutter, align: bottom,
      block(below: 1.2mm, bar) + bar-note, source,
    ))
  } else {
    let notes = 0.54 * width
    grid(
      columns: (1fr, notes), column-gutter: gutter, align: top,
      steps + v(0.3mm) + source,
      balanced([], notes, ((1 - gutter / notes) / 2,))
        + block(above: 1.8mm, grid(columns: (100mm, 1fr), column-gutter: 2mm, align: bottom, bar, bar-note)),
    )
  }
})

#if "figure" in data {
  place(draw-figure(data.figure))
  place(top + left, dx: margin, dy: margin + 0.7mm, head(widths.first()))
  place(bottom + left, dx: margin, dy: -margin, foot(widths.first()))
  pdf.attach(data.attachment, bytes(data.manifest), mime-type: "application/json",
    relationship: "data", description: "What railnomo needs to read this sheet back")
} else {
  let heights(width) = (measure(head(width)).height / 1mm + 1, measure(foot(width)).height / 1mm + 0.3)
  context [#metadata(widths.map(heights)) <heights>]
}
