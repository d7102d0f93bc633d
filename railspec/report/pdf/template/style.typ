// Faces, colours and pages. The last face of each list is built into Typst.

#let serif = ("Times New Roman", "Liberation Serif", "Libertinus Serif")
#let mono = "DejaVu Sans Mono"

#let grey = rgb("#4d565f")
#let blue = rgb("#0b5cad")
#let red = rgb("#b42c08")
#let green = rgb("#0a6e4b")
#let amber = rgb("#8f5e00")

#let page-of(paper) = (
  width: paper.width * 1mm,
  height: paper.height * 1mm,
  margin: (
    left: paper.left * 1mm,
    right: paper.right * 1mm,
    top: paper.top * 1mm,
    bottom: paper.bottom * 1mm,
  ),
)

#let room-on(paper) = (paper.width - paper.left - paper.right) * 1mm

#let indent = 12.5mm
// Between lines, for the pitch that Word calls one and a half.
#let gap = 14.6pt

#let body-type(data, body) = {
  set text(font: serif, size: 14pt, lang: data.language, hyphenate: false, ligatures: false)
  // Fixed edges give the same lines whichever face is at hand.
  set text(top-edge: 0.68em, overhang: false)
  set par(justify: true, leading: gap, spacing: gap)
  // An empty box lets the line break, and adds no character to the text.
  show regex("[^ \n]{" + str(data.longest-word + 1) + ",}"): it => it.text.clusters().join(box())
  body
}

// The margin of an embedded page, for the strokes and the tails of letters that reach beyond its edge.
#let bleed = 2mm

#let caption(words) = {
  set par(justify: false, leading: 0.6em)
  text(size: 12pt, words)
}

#let symbol-in-text(it) = box({
  emph(it.letter)
  it.primes
  if it.index != "" { sub(typographic: false, size: 0.72em, it.index) }
})
