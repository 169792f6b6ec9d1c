// A finished sheet with a figure laid over it. It keeps the sheet's attachment.

#import "common.typ": data, draw-figure, fonts

#set document(title: data.title, author: "railnomo", date: none)
#set page(width: data.figure.width * 1mm, height: data.figure.height * 1mm, margin: 0mm)
#set text(font: fonts)

#place(image("sheet.pdf", width: 100%, height: 100%, fit: "stretch"))
#place(draw-figure(data.figure))
#pdf.attach(data.attachment, bytes(data.manifest), mime-type: "application/json", relationship: "data")
