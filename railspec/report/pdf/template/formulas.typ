// Builds mathematics from the nodes of `formulas.py`, and breaks it into lines.

#import "style.typ": serif

// As one piece of text, a number gets no space after its decimal comma.
#let word(it, style: "normal") = math.class("normal", box(text(font: serif, style: style, it)))

#let signs = (
  "+": math.class("binary", sym.plus),
  "−": math.class("binary", sym.minus),
  "·": math.class("binary", sym.dot.op),
  "/": math.class("binary", sym.slash),
  "=": math.class("relation", sym.eq),
  ";": math.class("punctuation", word(";")),
)
#let fences = ("(": sym.paren.l, ")": sym.paren.r, "|": sym.bar.v)
#let prefixes = ("−": math.class("unary", sym.minus), "∑": word("Σ"))

#let build(node) = {
  let kind = node.kind
  if kind == "number" {
    word(node.text)
  } else if kind == "symbol" {
    let base = word(node.letter, style: "italic")
    math.attach(
      if node.primes == "" { base } else { base + h(0.08em) + word(node.primes) },
      br: if node.index != "" { word(node.index) },
    )
  } else if kind == "chain" {
    build(node.parts.first())
    for (sign, part) in node.signs.zip(node.parts.slice(1)) { signs.at(sign) + build(part) }
  } else if kind == "brackets" {
    if node.name != "" { word(node.name) }
    math.lr([#fences.at(node.opening)#build(node.body)#fences.at(node.closing)])
  } else if kind == "prefix" {
    prefixes.at(node.sign) + build(node.body)
  } else if kind == "fraction" {
    math.frac(build(node.above), build(node.below))
  } else if kind == "power" {
    math.attach(math.class("normal", build(node.body)), tr: build(node.exponent))
  } else if kind == "root" {
    math.sqrt(build(node.body))
  }
}

#let shown(body) = math.equation(block: true, body)
#let width(body) = measure(shown(body)).width

#let bracketed(node) = if node.kind in ("number", "symbol", "brackets") { node } else {
  (kind: "brackets", name: "", opening: "(", closing: ")", body: node)
}

// A node in pieces that each fit the room, each with the sign that stands before it.
#let pieces(node, sign, room) = {
  let whole = build(node)
  let kind = node.kind
  if width(whole) <= room or kind in ("number", "symbol") {
    return ((sign: sign, body: whole),)
  }
  if kind == "chain" {
    return (sign, ..node.signs).zip(node.parts).map(((s, part)) => pieces(part, s, room)).join()
  }
  if kind == "fraction" {
    return pieces(bracketed(node.above), sign, room) + pieces(bracketed(node.below), "/", room)
  }
  let (before, inner, after) = if kind == "brackets" {
    (word(node.name + node.opening), node.body, word(node.closing))
  } else if kind == "prefix" {
    (prefixes.at(node.sign), node.body, none)
  } else {
    let exponent = if kind == "root" { word("1/2") } else { build(node.exponent) }
    (word("("), node.body, math.attach(word(")"), tr: exponent))
  }
  let parts = pieces(inner, sign, room - width(before + after))
  parts.first().body = before + parts.first().body
  parts.last().body = parts.last().body + after
  parts
}

// The sign at a break stands on both lines, as is the custom.
#let lines(sides, result, room) = {
  let spare = 2 * width(signs.at("=") + h(0.6em))
  let equals = signs.at("=")
  let whole = (..sides.map(build), result).join(equals)
  if width(whole) <= room { return (whole,) }
  let line = build(sides.first())
  let parts = sides.slice(1).map(side => pieces(side, "=", room - spare))
  for (n, side) in (..parts, ((sign: "=", body: result),)).enumerate() {
    for (m, (sign, body)) in side.enumerate() {
      let longer = line + signs.at(sign) + body
      // The numbers start a line of their own, under the symbols.
      let afresh = m == 0 and 0 < n and n < parts.len()
      if not afresh and width(longer) + spare / 2 <= room {
        line = longer
      } else {
        (line + signs.at(sign) + word(""),)
        line = if sign == ";" { body } else { word("") + signs.at(sign) + body }
      }
    }
  }
  (line,)
}

#let equation(it, room) = context {
  let tag = [(#it.number)]
  let side = calc.max(measure[(0.00)].width, measure(tag).width) + 2mm
  let room = room - side
  let all = lines(it.sides, word(it.value), room)
  let fitted(line) = {
    let factor = room / width(line) * 100%
    if factor >= 100% { shown(line) } else {
      scale(factor, reflow: true, box(width: width(line), shown(line)))
    }
  }
  grid(
    columns: (1fr, side),
    row-gutter: 0.6em,
    align: (center + horizon, right + horizon),
    ..all.enumerate(start: 1).map(((n, line)) => (fitted(line), if n == all.len() { tag })).join()
  )
}
