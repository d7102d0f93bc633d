// A table whose type and columns `column_widths.py` has fitted to the paper.

#import "style.typ": caption, symbol-in-text
#import "placeholders.typ": placeholder

#let short = 11
#let rule = 0.4pt
#let marking = rgb("#fdf3d7")

#let widths-of(it) = it.columns.map(column => column.width * 1mm)
#let side-of(column) = if column.numeric { right } else { left }
#let cell-inset(it) = (x: it.padding * 1em, y: 0.4em)
#let cell-type(it, body) = {
  set text(size: it.size * 1pt)
  set par(justify: false, leading: 0.45em)
  body
}

#let title-of(column) = {
  column.heading
  if column.symbol != none [ #symbol-in-text(column.symbol)]
  if column.unit != "" [, #box(column.unit)]
}

// A column with no shared heading above it takes both rows.
#let head-cells(it) = {
  let titles = it.columns.map(title-of)
  let (upper, lower) = ((), ())
  for (over, count) in it.spans {
    let own = titles.slice(0, count)
    titles = titles.slice(count)
    if over == "" {
      upper += own.map(table.cell.with(rowspan: 2))
    } else {
      upper.push(table.cell(colspan: count, over))
      lower += own
    }
  }
  upper + lower + titles
}

// A row of no height. Its words stand in the margin, on each page but the table's first.
#let continued(it) = table.cell(colspan: it.columns.len(), stroke: none, inset: 0pt, context {
  if it.continued != none and here().page() > locate(label(it.continued)).page() {
    place(bottom + left, dy: -2mm, box(width: 150mm, align(left, text(weight: "regular", caption(it.continued)))))
  }
})

#let ruled(it) = {
  let head = if it.spans == () or "head" in it { 2 } else { 3 }
  let last = head + it.rows.len() - 1
  let widths = widths-of(it)
  let cells(row) = if type(row) == array { row } else {
    let body = placeholder(row, widths.sum(), 0pt)
    table.cell(colspan: widths.len(), inset: 0pt, breakable: "blanks" in row, body)
  }
  show: cell-type.with(it)
  set table.cell(breakable: false)
  show table.cell: cell => {
    set text(weight: "bold") if cell.y < head or (it.total and cell.y == last)
    cell
  }
  table(
    columns: widths,
    inset: cell-inset(it),
    stroke: rule,
    align: (x, y) => if y < head { center + horizon } else { side-of(it.columns.at(x)) },
    fill: (_, y) => if y - head in it.marked { marking },
    table.header(continued(it), ..if "head" in it { (cells(it.head),) } else { head-cells(it) }),
    ..it.rows.map(cells).flatten(),
  )
}

#let captioned-table(it) = block(above: 6mm, below: 8mm, breakable: it.count > short, {
  let start = [#metadata(none)#label(it.continued)]
  // A trial may begin at a table's last page, which has no caption.
  if it.caption == none { start } else { block(sticky: true, below: 2.5mm, start + caption(it.caption)) }
  ruled(it)
})
