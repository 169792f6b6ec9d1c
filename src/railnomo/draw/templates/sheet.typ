// A nomograph sheet. Without `data.figure` it only measures its head and foot, so that the
// layout knows how much of the page is left for the scales.

#import "common.typ": data, draw-figure, fonts, room-for-marks

#let margin = data.margin * 1mm
#let (page-width, page-height) = data.page
#let width = page-width * 1mm - 2 * margin

#set document(title: data.title, author: "railnomo", date: none)
#set page(width: page-width * 1mm, height: page-height * 1mm, margin: 0mm)
#set text(font: fonts, size: 8pt, top-edge: 0.72em, bottom-edge: "baseline")
#set par(leading: 0.45em, spacing: 0.75em)
#show: room-for-marks
// Typst sets mathematics a little heavier, which makes digits bolder than the letters beside them.
#show math.equation: set text(weight: "regular")

// Sizes are given outright: Typst's own subscripts would fall under 7 pt.
#let letters(words, size, ..style) = text(font: fonts, size: size, ..style, words)
#let symbol(base, subscript, size) = box({
  letters(base, size, style: "italic")
  // In the small print, a subscript with a tail would reach the line below.
  let drop = if size < 8pt and subscript.contains(regex("[gpqyQ]")) { 0.8pt } else { 1.7pt }
  if subscript != "" { h(if subscript.first() in "jJ" { 1.4pt } else { 0.7pt }) + box(move(dy: drop, letters(subscript, 7pt))) } else { h(0.5pt) }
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
  else if kind == "fraction" {
    let raised = if parts.at(2) { 0.4 * size } else { 0pt } // room under the bar for an exponent
    math.display(math.frac(box(inset: (bottom: 2.5pt), $#inner(0)$), box(inset: (top: 1.9pt + raised), $#inner(1)$)))
  }
  else if kind == "power" {
    let rise = if parts.at(2) { 0.85 } else { 0.4 } * size
    inner(0) + box(move(dy: -rise, text(size: 7pt, $#formula(parts.at(1), 7pt)$)))
  }
}

// A formula too wide or too deep to be set whole runs on from line to line, piece by piece.
#let whole((_, tree, _), size) = if tree != none { $#formula(tree, size)$ }
#let fits(node, size) = node.at(1) != none and measure(whole(node, size)).width < 0.95 * width
#let running((_, _, pieces), size) = for piece in pieces {
  box(inset: (top: if piece.first() == "power" { 0.4 * size } else { 0pt }), formula(piece, size))
}

#let sentence(runs) = for (style, content) in runs {
  if style == "bold" { strong(content) }
  else if style == "whole" { box(content) }
  else if style == "formula" {
    context if content.at(0) == "symbol" { symbol(content.at(1), content.at(2), text.size) }
    else if not fits(content, text.size) { running(content, text.size) }
    else {
      // An exponent stands higher than the lines of the notes are apart.
      let above = if "\"power\"" in json.encode(content) { 2.5pt } else { 0pt }
      box(inset: (top: above), whole(content, text.size))
    }
  }
  else { content }
}
#let paragraphs(all) = for runs in all { par(sentence(runs)) }

#let warning = if data.warning != "" {
  block(above: 1.7mm, width: 100%, stroke: (left: 1mm), inset: (left: 2mm, y: 0.4mm), outset: (left: -0.5mm))[
    *Warning.* #data.warning
  ]
}

#let head = context block(width: width, inset: (top: 0.7mm, bottom: 0.2mm), {
  set par(spacing: 0.62em)
  let title = block(below: 2.3mm, text(size: 15pt, weight: "bold", data.title))
  let equation = box(inset: (y: 1.04mm), if fits(data.equation, 9.5pt) { whole(data.equation, 9.5pt) } else {
    par(leading: 0.9em, running(data.equation, 8.5pt))
  })
  if fits(data.equation, 9.5pt) and measure(equation).width < 0.45 * width {
    grid(
      columns: (1fr, auto), column-gutter: 5mm, align: (left, right + horizon),
      { title; paragraphs(data.heads) }, equation,
    )
  } else {
    title
    paragraphs(data.heads)
    block(above: 2.2mm, below: 1.5mm, width: 100%, align(center, equation))
  }
  warning
  block(above: 1.6mm, line(length: 100%, stroke: 0.35mm))
})

#let bar = box(width: 100mm, height: 1.8mm, {
  place(bottom, line(length: 100mm, stroke: 0.25mm))
  for mark in range(11) {
    let height = if calc.rem(mark, 5) == 0 { 1.8mm } else { 1mm }
    place(bottom, dx: mark * 10mm, line(angle: 90deg, length: height, stroke: 0.2mm))
  }
})

#let foot = block(width: width, inset: (top: 0.7mm, bottom: 0.6mm), {
  set text(size: 7pt)
  set par(leading: 0.48em)
  block(below: 1.3mm, line(length: 100%, stroke: 0.15mm))
  data.notes.map(sentence).join(h(0.7em, weak: true) + [ ])
  block(above: 1.6mm, grid(
    columns: (100mm, 1fr), column-gutter: 4mm, align: bottom,
    block(below: 1.1mm, bar) + [Print at 100%: this bar is 100 mm. #h(1fr) #strong(data.caveat)],
    if data.source != "" [Source: #data.source],
  ))
})

#if "figure" in data {
  place(draw-figure(data.figure))
  place(top + left, dx: margin, dy: margin, head)
  place(bottom + left, dx: margin, dy: -margin, foot)
  pdf.attach(data.attachment, bytes(data.manifest), mime-type: "application/json",
    relationship: "data", description: "What railnomo needs to read this sheet back")
} else {
  context [#metadata((head, foot).map(part => measure(part).height / 1mm)) <heights>]
}
