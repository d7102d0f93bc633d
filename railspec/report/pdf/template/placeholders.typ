// What stands for the bulk of a long note: the pages of `embedded_pages.py`, and the blanks of `page_breaks.py`.

#import "style.typ": bleed

#let embedded-page(it, width, alt: none) = block(breakable: false, pad(
  -bleed,
  image(it.file, page: it.page, width: width + 2 * bleed, fit: "contain", alt: alt),
))

// Typst skips the rest of a page where a cell would show nothing, so a blank has a fill.
#let blank(height, spacing) = block(
  width: 100%,
  height: height * 1pt,
  spacing: spacing,
  breakable: false,
  fill: white,
  context [#metadata((here().page(), here().position().y.pt())) <blank>],
)

// For rows that have `spacing` between them.
#let placeholder(it, width, spacing) = if "blanks" in it {
  for height in it.blanks { blank(height, spacing) }
} else {
  embedded-page(it, width)
}
