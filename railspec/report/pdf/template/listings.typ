// A source file, with its lines numbered.

#import "style.typ": *
#import "placeholders.typ": placeholder

#let tones = (keyword: blue, declaration: blue, unit: amber, comment: grey, string: green, number: red)
#let (number-gap, line-gap) = (1.2em, 0.5em)

#let code-type(body) = {
  set text(font: mono, size: 7.5pt)
  set par(justify: false, leading: line-gap)
  body
}

#let number-width(it) = measure(str(it.count)).width
#let line-number(row) = text(fill: luma(45%), str(row.number))

#let run((tone, words)) = text(
  fill: tones.at(tone, default: black),
  weight: if tone == "declaration" { "bold" } else { "regular" },
  words,
)
#let code-line(row) = row.runs.map(run).join()

#let listing(it, room) = code-type(context grid(
  columns: (number-width(it), 1fr),
  column-gutter: number-gap,
  row-gutter: line-gap,
  align: (right, left),
  ..it.rows.map(row => if "runs" in row { (line-number(row), code-line(row)) } else {
    grid.cell(colspan: 2, placeholder(row, room, line-gap))
  }).flatten(),
))
