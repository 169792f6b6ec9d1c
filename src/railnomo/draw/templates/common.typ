// What every template shares. Values from `data` are strings, and are only ever shown as text.

#let data = json(bytes(sys.inputs.data))

// The families that this data needs, in order. Every template sets `text(font: fonts)`.
#let fonts = json(bytes(sys.inputs.fonts))

#let face(name) = (
  weight: if name == "bold" { "bold" } else { "regular" },
  style: if name == "italic" { "italic" } else { "normal" },
)

// `tall` is the data's letters of scripts whose marks reach far above and below a Latin line.
#let has-tall = sys.inputs.tall != ""

// `#show: room-for-marks` opens closely set lines where they hold such letters, and nowhere else.
#let room-for-marks(body) = if has-tall {
  show regex("[" + sys.inputs.tall + "]+"): set text(top-edge: 1.02em, bottom-edge: -0.25em)
  body
} else { body }

// A figure from `typeset.figure_data`: its linework, then each label on its baseline.
#let draw-figure(drawing) = box(width: drawing.width * 1mm, height: drawing.height * 1mm, {
  place(image(bytes(drawing.svg), format: "svg", width: drawing.width * 1mm, height: drawing.height * 1mm, fit: "stretch"))
  // Shaped as `fonts.text_extent` measures it. Without kerning, Typst panics on Arabic.
  set text(font: fonts, top-edge: "baseline", bottom-edge: "baseline", cjk-latin-spacing: none)
  // `room-for-marks` would lower a label's baseline, so a strut taller than any mark holds it.
  let (lift, strut) = if has-tall { (20mm, box(height: 20mm)) } else { (0mm, none) }
  for (words, x, y, size, name, colour) in drawing.labels {
    place(dx: x * 1mm, dy: y * 1mm - lift, strut + text(size: size * 1pt, fill: rgb(colour), ..face(name), words))
  }
})
