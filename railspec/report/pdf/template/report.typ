// The explanatory note. All of its text comes as data, and none of that is ever evaluated.

#import "style.typ": *
#import "blocks.typ": set-block

#let data = json(bytes(sys.inputs.document))
#let opening = data.opening

#set page(
  ..page-of(data.paper),
  numbering: "1",
  footer: none,
  header: context align(right, text(size: 12pt, counter(page).display())),
  header-ascent: 8mm,
)
#show: body-type.with(data)

#show heading: set text(size: 14pt)
#show heading: set par(justify: false)
#show heading: it => block(above: 2 * gap, below: 1.3 * gap, sticky: true, {
  h(indent)
  if it.numbering != none [#(it.numbering)() ]
  it.body
})
#show heading.where(level: 1): it => {
  set align(center)
  let label = if it.numbering != none { upper((it.numbering)()) }
  let words = if it.supplement == [appendix] [#label \ #it.body] else [#label #upper(it.body)]
  block(below: 2 * gap, sticky: true, width: 100%, words)
}
#show outline: set par(justify: false, leading: 0.6em)
#show outline.entry: it => block(above: gap, below: gap, link(it.element.location(), {
  let element = it.element
  set par(hanging-indent: 10mm)
  par(h((element.level - 1) * 5mm) + {
    if element.numbering != none [#(element.numbering)() ]
    [#element.body #box(width: 1fr, it.fill)~#it.page()]
  })
}))

#if opening == none {
  for it in data.body {
    set-block(it, data.paper)
    place(context [#metadata((here().page(), here().position().y.mm())) <end>])
  }
} else {
  set document(title: opening.full-title, date: none)
  set document(author: opening.author) if opening.author != ""

  let cover = opening.title-page
  page(header: none, {
    set align(center)
    set par(justify: false)
    for line in cover.top { par(line) }
    v(3fr)
    par(text(size: 18pt, strong(upper(cover.title))))
    for line in cover.work { par(line) }
    block(above: 10mm, text(size: 16pt, strong(cover.topic)))
    par(cover.variant)
    v(2fr)
    align(right, block(width: 55%, align(left, for line in cover.people { par(line) })))
    v(3fr)
    cover.foot
  })
  for it in opening.front { set-block(it + (outlined: false), data.paper) }
  pagebreak(weak: true)
  heading(outlined: false, bookmarked: true, opening.contents)
  outline(title: none, depth: 2)
  for it in data.body { set-block(it, data.paper) }
}
