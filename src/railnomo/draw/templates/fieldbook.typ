// The field book: pages that say which chart to use and how, then each finished sheet at its true size.

#import "common.typ": data, fonts
#import "fieldbook-lesson.typ": lesson

#let (width, height) = data.page
#let zoom = calc.min(width / 210, height / 297)
#let (mm, pt) = (zoom * 1mm, zoom * 1pt)

#let book = if data.railway { "Railway headway and capacity: field book" } else { "Field book" }
#set document(title: book, author: "railnomo", date: none)
#set page(width: width * 1mm, height: height * 1mm, margin: 15 * mm)
#set text(font: fonts, size: 9.5 * pt, top-edge: 0.75em, bottom-edge: -0.2em)
#set par(leading: 0.35em, spacing: 2.2 * mm)
#show heading: title => text(size: 22 * pt, weight: "bold", title.body)
#set terms(separator: [ ], hanging-indent: 0mm, spacing: 2.2 * mm)

#block(below: 3 * mm, text(size: 10.5 * pt, book))
= Which chart to use
#v(2 * mm)

#let anchor(sheet) = label(sheet.file)
#table(
  columns: (60 * mm, 1fr, auto), stroke: none, inset: (x: 1.5 * mm, y: 1.15 * mm), align: (left, left, right),
  table.hline(stroke: 0.35 * mm),
  table.header(emph[Chart], emph[Use when], emph[Page]),
  ..for (question, sheets) in data.groups {
    (table.cell(colspan: 3, fill: luma(228), text(size: 10.5 * pt, weight: "bold", question)),)
    for sheet in sheets {
      if "command" in sheet {
        let make = [#sheet.applies It is drawn for your line, by \ #text(8.5 * pt, emph(sheet.command))]
        (strong(sheet.title), make, [–])
        continue
      }
      let number = context strong(str(locate(anchor(sheet)).page()))
      let warning = if sheet.warns [ *Heed its warning.*]
      (link(anchor(sheet), strong(sheet.title)), sheet.applies + warning, link(anchor(sheet), number))
    }
  },
  table.hline(stroke: 0.35 * mm),
)

#v(2 * mm)
#if data.groups.any(((_, sheets)) => sheets.any(sheet => sheet.warns)) [
  *Warnings matter.* A chart that looks at one block can give a headway that is too short. Only a
  chart that is drawn for your own line counts every block.
]

*Print at 100%,* and check the 100 mm bar on each sheet.
#if data.railway [These charts are a planning aid, not a signalling design.]

#pagebreak()
= How to work a sheet
#v(2 * mm)
#lesson(mm, pt)

#for (question, sheets) in data.groups {
  for (index, sheet) in sheets.filter(sheet => "file" in sheet).enumerate() {
    let (across, down) = sheet.size
    page(width: across * 1mm, height: down * 1mm, margin: 0mm, {
      // The headings are only for the bookmarks.
      if index == 0 { place(hide(heading(question))) }
      place(hide[#heading(level: 2, sheet.title) #anchor(sheet)])
      place(image(sheet.file, width: 100%, height: 100%, fit: "stretch"))
      // A sheet fills its margins, so the page's number stands just outside them.
      place(bottom + right, dx: -10.5mm, dy: -6mm, context text(size: 8pt, counter(page).display()))
    })
  }
}
