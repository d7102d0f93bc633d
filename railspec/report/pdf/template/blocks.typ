// How each kind of block from `blocks.py` looks.

#import "style.typ": *
#import "formulas.typ": equation
#import "listings.typ": listing
#import "placeholders.typ": embedded-page, placeholder
#import "tables.typ": captioned-table

#let title(it) = {
  if it.level == 1 { pagebreak(weak: true) }
  heading(
    level: it.level,
    numbering: if it.number != "" { (..counts) => it.number },
    supplement: if it.appendix [appendix] else [],
    outlined: it.at("outlined", default: true),
    bookmarked: true,
    it.text,
  )
}

#let barred(colour, body) = block(
  width: 100%,
  inset: (left: 3mm, y: 1.5mm),
  stroke: (left: 1.5pt + colour),
  breakable: false,
  body,
)

#let code(it) = text(font: mono, size: 0.78em, it)
#let with-code(parts) = for (n, part) in parts.enumerate() {
  if calc.odd(n) { code(part) } else { part }
}

#let finding(it) = {
  let colour = (error: red, warning: amber, note: blue).at(it.severity)
  barred(colour, {
    set text(size: 12pt)
    set par(justify: false, leading: 0.6em, spacing: 0.65em)
    par[#text(fill: colour, strong(it.title)) #with-code(it.message)]
    par[#text(size: 10pt, fill: grey, it.place) #h(0.5em) #code(it.excerpt)]
    for note in it.notes { par(with-code(note)) }
    if it.hint != none { par[#strong(it.mend) #with-code(it.hint)] }
  })
}

#let phrase(it) = {
  let words = if not it.pages { it.text } else {
    context it.text.replace("{}", str(counter(page).final().first()))
  }
  if it.code { words = code(words) }
  if it.italic { words = emph(words) }
  if it.bold { strong(words) } else { words }
}

#let paragraph(it) = block(sticky: it.leads, width: 100%, inset: (left: it.depth * 7mm), par({
  h(indent)
  if it.marker != "" { it.marker + h(0.4em) }
  it.phrases.map(phrase).join()
}))

#let calculation(it, room) = block(width: 100%, {
  block(sticky: true, width: 100%, par(h(indent) + it.what))
  set par(justify: false)
  context {
    let body = block(width: room, equation(it, room))
    let tall = measure(body).height > 60mm
    block(sticky: it.symbols != () and not tall, breakable: tall, body)
  }
  if it.symbols != () {
    let lines = it.symbols.map(((symbol, rest)) => par(symbol-in-text(symbol) + rest))
    grid(columns: (auto, 1fr), column-gutter: 0.3em, it.where, lines.join())
  }
})

#let drawing(it) = image(
  bytes(it.svg),
  format: "svg",
  width: it.width * 1mm,
  height: it.height * 1mm,
  fit: "stretch",
  alt: it.caption,
)

// A drawing at its true size may be wider than the text. It then takes a third of the excess
// from the narrow right margin, and the rest from the left.
#let picture(it, room) = block(above: 5.5mm, below: 8mm, width: 100%, breakable: false, {
  let width = it.width * 1mm
  let excess = calc.max(0mm, width - room)
  let drawn = if "embedded" in it { embedded-page(it.embedded, width, alt: it.caption) } else { drawing(it) }
  set align(center)
  set par(justify: false)
  block(below: 3mm, pad(left: -excess * 2 / 3, right: -excess / 3, drawn))
  caption(it.caption)
})

#let set-block(it, upright) = {
  let own = it.at("paper", default: none)
  let paper = if own == none { upright } else { own }
  let room = room-on(paper)
  let kind = it.kind
  let body = if kind == "heading" {
    title(it)
  } else if kind == "paragraph" {
    paragraph(it)
  } else if kind == "adverse" {
    barred(red, it.text)
  } else if kind == "table" {
    captioned-table(it)
  } else if kind == "figure" {
    picture(it, room)
  } else if kind == "calculation" {
    calculation(it, room)
  } else if kind == "finding" {
    finding(it)
  } else if kind == "findings" {
    for row in it.rows { if "kind" in row { finding(row) } else { placeholder(row, room, gap) } }
  } else if kind == "listing" {
    listing(it, room)
  } else {
    panic("unknown block", kind)
  }
  if own == none { body } else {
    page(..page-of(own), if kind == "figure" { align(horizon, body) } else { body })
  }
}
