// One diagram on a page: a title, what it shows, the drawing and its notes.

#import "common.typ": data, draw-figure, fonts, room-for-marks

#set document(title: data.title, date: none)
#set page(width: data.page.width * 1mm, height: data.page.height * 1mm, margin: data.page.margin * 1mm)
#set text(font: fonts, size: 10.5pt, top-edge: 0.75em, bottom-edge: -0.2em)
#set par(leading: 0.5em, spacing: 0pt)
#show "….": "…"
#show: room-for-marks

#text(size: 16pt, weight: "bold", data.title)
#v(2.5mm)
#line(length: 100%, stroke: 0.4mm)
#v(3mm)
#data.finding
#v(1fr)
#block(draw-figure(data.figure))
#v(1fr)
#line(length: 100%, stroke: 0.15mm)
#v(1.8mm)
#text(size: 8.5pt, data.notes)
