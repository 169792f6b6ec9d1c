// What every template shares. Values from `data` are strings, and are only ever shown as text.

#let data = json(bytes(sys.inputs.data))

#let face(name) = (
  weight: if name == "bold" { "bold" } else { "regular" },
  style: if name == "italic" { "italic" } else { "normal" },
)

// A figure from `typeset.figure_data`: PyX's linework, then each label on its baseline.
#let draw-figure(drawing) = box(width: drawing.width * 1mm, height: drawing.height * 1mm, {
  place(image(bytes(drawing.svg), format: "svg", width: drawing.width * 1mm, height: drawing.height * 1mm, fit: "stretch"))
  set text(top-edge: "baseline", bottom-edge: "baseline", kerning: false, ligatures: false)
  for (words, x, y, size, name, colour) in drawing.labels {
    place(dx: x * 1mm, dy: y * 1mm, text(size: size * 1pt, fill: rgb(colour), ..face(name), words))
  }
})
