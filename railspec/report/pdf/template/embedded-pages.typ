// Sets each piece of `embedded_pages.py` on a page of its own size, or only measures the rows of a block.
// Stacked blocks look as the cells of a table or a grid do, and are set several times as fast.

#import "style.typ": *
#import "blocks.typ": drawing, finding
#import "listings.typ": code-line, code-type, line-gap, line-number, number-gap, number-width
#import "tables.typ": cell-inset, cell-type, marking, rule, ruled, side-of, widths-of

#let data = json(bytes(sys.inputs.document))
#let room = room-on(data.paper)

#let table-rows(it) = {
  let (widths, sides, inset) = (widths-of(it), it.columns.map(side-of), cell-inset(it))
  for (y, row) in it.rows.enumerate() {
    let cells = row.zip(widths, sides).map(((words, width, side)) => {
      block(width: width, inset: inset, align(side, words))
    })
    let fill = if y in it.marked { marking }
    // The note's own table draws the frame.
    let above = if y > 0 { place(line(length: 100%, stroke: rule)) }
    (block(fill: fill, outset: -rule / 2, above + stack(dir: ltr, ..cells)),)
  }
}

#let uprights(widths) = align(top + left, pad(bleed, for n in range(1, widths.len()) {
  place(dx: widths.slice(0, n).sum(), line(length: 100%, angle: 90deg, stroke: rule))
}))

#let listing-rows(it) = {
  let width = number-width(it)
  it.rows.map(row => stack(
    dir: ltr,
    spacing: number-gap,
    block(width: width, align(right, line-number(row))),
    block(width: room - width - number-gap, code-line(row)),
  ))
}

// Calls `use` with the rows and the space between them, in the type of the block.
#let with-rows(it, use) = if it.kind == "table" {
  cell-type(it, context use(table-rows(it), 0pt))
} else if it.kind == "listing" {
  code-type(context use(listing-rows(it), line-gap))
} else {
  context use(it.rows.map(finding), gap)
}

#let width-of(it) = if it.kind == "table" { widths-of(it).sum() } else if it.kind == "figure" {
  it.width * 1mm
} else { room }

#show: body-type.with(data)

#if "measured" in data {
  let it = data.measured
  let height(row) = measure(row, width: width-of(it)).height.pt()
  with-rows(it, (rows, spacing) => [#metadata((rows.map(height), spacing.to-absolute().pt())) <heights>])
} else {
  for it in data.pieces {
    page(
      width: width-of(it) + 2 * bleed,
      height: auto,
      margin: bleed,
      foreground: if it.kind == "table" and it.rows != () { uprights(widths-of(it)) },
      if it.kind == "figure" {
        drawing(it)
      } else if it.rows == () {
        ruled(it + (total: false, continued: none)) // the head of a table
      } else {
        with-rows(it, (rows, spacing) => stack(spacing: spacing, ..rows))
      },
    )
  }
}
