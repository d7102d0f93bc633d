"""Builds a node for each rule of the grammar, as the parser reduces it.

No method changes its arguments: error recovery rewinds the parser and reduces them again.
"""

import math
import re
from operator import attrgetter
from sys import intern
from typing import Any

from attrs import evolve

from railspec.core.source import Span
from railspec.core.spelling import canonical
from railspec.syntax import ast, strings
from railspec.syntax.tokens import Token, unquoted

_DECIMAL = re.compile("[0-9]+(?:[.,][0-9]+)?")
_SIGNS = {"PLUS": "+", "MINUS": "-", "TIMES": "*", "OVER": "/", "CARET": "^"}
_END = attrgetter("span.end")
_COMPARISONS = {"≤": "<=", "≥": ">=", "≠": "!="}

_Values = dict[str, Any]
"""Part of a row: its expressions, by the attributes that they stand for."""
_Chain = tuple[Any, Any] | None
"""A list that grows without being changed: (all before, the last)."""


class Skipped(Token):
    """The UNREAD token that recovery feeds in place of the tokens it skipped."""

    words: tuple[str, ...] = ()


def _unchained(chain: _Chain) -> list[Any]:
    items = []
    while chain is not None:
        chain, item = chain
        items.append(item)
    return items[::-1]


def _decimal(text: str) -> float:
    return float("".join(text.split()).replace(",", "."))


def _sexagesimal(token: Token, unit: str, scale: float = 1) -> ast.Number:
    """Degrees or hours with their sixtieths; not a number where those reach 60."""
    whole, *parts = map(_decimal, _DECIMAL.findall(token.text))
    value = whole * scale + sum(p * scale / 60**place for place, p in enumerate(parts, 1))
    return ast.Number(
        token.span, value if max(parts) < 60 else math.nan, ast.Name(token.span, unit)
    )


def _name(token: Token) -> ast.Name:
    return ast.Name(token.span, canonical(unquoted(token)))


def _unit_label(token: Token | None) -> ast.Name | None:
    return token and ast.Name(token.span, token.text[1:-1].strip())


def _row(
    kind: str,
    start: Span,
    *more: ast.Entry,
    body: ast.Body | None = None,
    **cells: ast.Expression | None,
) -> ast.Row:
    given: list[ast.Entry] = [
        ast.Attribute(value.span, ast.Name(value.span, name.removesuffix("_")), value)
        for name, value in cells.items()
        if value is not None
    ]
    given += more
    if body:
        return ast.Row(start.to(body.span), kind, (*given, *body.entries))
    return ast.Row(start.to(max(given, key=_END).span), kind, tuple(given))


def _merged(*parts: _Values | None) -> _Values:
    return {name: value for part in parts if part for name, value in part.items()}


def _flag(word: Token | None) -> ast.Name | None:
    return word and ast.Name(word.span, "true")


class Builder:
    def start(self, declarations: _Chain) -> tuple[ast.Declaration, ...]:
        return tuple(_unchained(declarations))

    def no_items(self) -> _Chain:
        return None

    def more_items(self, chain: _Chain, item: object) -> _Chain:
        return chain if item is None else (chain, item)

    def unread(self, token: Skipped, body: ast.Body | None) -> ast.Unread:
        return ast.Unread(token.span, token.words, body)

    # ---- Declarations

    def use_standard(self, *parts: Token) -> ast.Use:
        return ast.Use(parts[0].span.to(parts[-1].span), ".".join(p.text for p in parts), True)

    def use_file(self, path: Token) -> ast.Use:
        return ast.Use(path.span, unquoted(path), False)

    def let(self, name: ast.Name, value: ast.Expression) -> ast.Let:
        return ast.Let(name.span.to(value.span), name, value)

    def formula(
        self,
        name: ast.Name,
        parameters: tuple[ast.Heading, ...],
        unit: Token | None,
        value: ast.Expression,
        body: ast.Body | None,
    ) -> ast.Formula:
        span = name.span.to(value.span)
        return ast.Formula(span, name, parameters, _unit_label(unit), value, body)

    def parameters(self, *parameters: ast.Heading | None) -> tuple[ast.Heading, ...]:
        return tuple(filter(None, parameters))

    def heading(self, name: Token, unit: Token | None) -> ast.Heading:
        return ast.Heading(name.span.to((unit or name).span), _name(name), _unit_label(unit))

    parameter = heading

    def require(
        self,
        left: ast.Expression,
        sign: Token | None,
        right: ast.Expression | None,
        tolerance: ast.Expression | None,
        reason: Token | None,
    ) -> ast.Require:
        span = left.span.to((tolerance or right or left).span)
        comparison = sign and _COMPARISONS.get(sign.text, sign.text)
        return ast.Require(span, left, comparison, right, tolerance, reason and unquoted(reason))

    def report(self, word: Token, body: ast.Body) -> ast.Block:
        """A file has one, so it needs no name but its kind."""
        return ast.Block(word.span.to(body.span), _name(word), body, _name(word))

    def named_block(
        self,
        kind: Token,
        name: ast.Name,
        title: Token | None,
        base: ast.Name | None,
        body: ast.Body,
    ) -> ast.Block:
        span = kind.span.to(body.span)
        return ast.Block(span, _name(kind), body, name, title and unquoted(title), base)

    # ---- Entries

    def body(self, open: Token, chain: _Chain, last: ast.Entry | None, close: Token) -> ast.Body:
        entries = _unchained(chain if last is None else (chain, last))
        return ast.Body(open.span.to(close.span), tuple(entries))

    def attribute(self, name: Token, value: ast.Expression, body: ast.Body | None) -> ast.Attribute:
        return ast.Attribute(name.span.to(value.span), _name(name), value, body)

    def nested_block(self, kind: Token, body: ast.Body) -> ast.Block:
        return ast.Block(kind.span.to(body.span), _name(kind), body)

    def named_nested_block(
        self, kind: Token, name: ast.Name, title: Token | None, body: ast.Body
    ) -> ast.Row:
        text = self.text(title) if title else None
        return _row(kind.text, kind.span, body=body, name=name, title=text)

    def cells(self, *cells: ast.Expression | ast.Heading | ast.Blank) -> ast.Cells:
        return ast.Cells(cells[0].span.to(cells[-1].span), cells)

    def blank(self, dash: Token) -> ast.Blank:
        return ast.Blank(dash.span)

    # ---- Rows

    def element(self, length: ast.Expression, grade: ast.Expression, *marks: ast.Entry) -> ast.Row:
        return _row("element", length.span, *marks, length=length, grade=grade)

    def curve_by_length(
        self, word: Token, radius: ast.Expression, length: ast.Expression
    ) -> ast.Row:
        return _row("curve", word.span, radius=radius, length=length)

    def curve_by_angle(self, word: Token, radius: ast.Expression, angle: ast.Expression) -> ast.Row:
        return _row("curve", word.span, radius=radius, angle=angle)

    def vertical_curve(self, word: Token, radius: ast.Expression) -> ast.Attribute:
        return ast.Attribute(
            word.span.to(radius.span), ast.Name(word.span, "vertical_radius"), radius
        )

    def station_site(self, word: Token, name: ast.Name, body: ast.Body | None) -> ast.Row:
        return _row("station", word.span, body=body, name=name)

    def ruling(self, word: Token) -> ast.Attribute:
        return ast.Attribute(word.span, _name(word), ast.Name(word.span, "true"))

    def limit(
        self, word: Token, speed: ast.Expression, start: ast.Expression, end: ast.Expression
    ) -> ast.Row:
        return _row("limit", word.span, speed=speed, from_=start, to=end)

    def group(self, first: ast.Expression, last: ast.Expression) -> ast.Row:
        return _row("group", first.span, first=first, last=last)

    def wagons(
        self,
        word: Token,
        amount: ast.Expression,
        wagon: ast.Name,
        by: ast.Name | None,
        load: ast.Expression | None,
    ) -> ast.Row:
        return _row("wagons", word.span, amount=amount, wagon=wagon, by=by, load=load)

    def station_at(
        self, word: Token, name: ast.Name, at: ast.Expression, body: ast.Body | None
    ) -> ast.Row:
        return _row("station", word.span, body=body, name=name, at=at)

    def station_beyond(
        self, word: Token, name: ast.Name, beyond: ast.Name, body: ast.Body | None
    ) -> ast.Row:
        return _row("station", word.span, body=body, name=name, beyond=beyond)

    def flow(
        self,
        wagons: ast.Expression,
        empty: Token | None,
        origin: ast.Name,
        destination: ast.Name,
        cargo: ast.Name | None,
        wagon: ast.Name | None,
    ) -> ast.Row:
        return _row(
            "flow",
            wagons.span,
            wagons=wagons,
            empty=_flag(empty),
            from_=origin,
            to=destination,
            cargo=cargo,
            in_=wagon,
        )

    def from_file(
        self,
        left: ast.Expression,
        empty: Token | None,
        name: ast.Name,
        sheet: ast.Name | None,
        body: ast.Body | None,
    ) -> ast.Entry:
        """`profile from "file"`, which starts as a flow does; or a flow that lacks its end."""
        if isinstance(left, ast.Name) and not empty and name.span.text != name.text:
            path = strings.unquoted(name.span.text)
            return ast.FromFile(left.span.to((sheet or name).span), left, path, sheet, body)
        return _row("flow", left.span, wagons=left, empty=_flag(empty), from_=name)

    def position(self, east: ast.Expression, north: ast.Expression) -> _Values:
        return {"east": east, "north": north}

    def position_north_first(self, north: ast.Expression, east: ast.Expression) -> _Values:
        return self.position(east, north)

    def position_in_degrees(self, latitude: ast.Expression, longitude: ast.Expression) -> _Values:
        return {"latitude": latitude, "longitude": longitude}

    def position_longitude_first(self, first: ast.Expression, second: ast.Expression) -> _Values:
        return self.position_in_degrees(second, first)

    def leg(self, length: ast.Expression) -> _Values:
        return {"after": length}

    def bearing(self, angle: ast.Expression) -> _Values:
        return {"bearing": angle}

    def turn(self, hand: Token, angle: ast.Expression) -> _Values:
        return {hand.text: angle}

    def bend(self, radius: ast.Expression, *parts: _Values | None) -> _Values:
        return _merged({"radius": radius}, *parts)

    def transitions(self, first: ast.Expression, second: ast.Expression | None) -> _Values:
        return {"transition": first, "exit_transition": second}

    def cant(self, height: ast.Expression) -> _Values:
        return {"cant": height}

    def point(
        self,
        word: Token,
        position: _Values,
        way: _Values | None,
        bend: _Values | None,
        *waivers: ast.Row,
    ) -> ast.Row:
        return _row("point", word.span, *waivers, **_merged(position, way, bend))

    def plan_element(
        self, word: Token, length: ast.Expression, bearing: _Values | None, *waivers: ast.Row
    ) -> ast.Row:
        return _row(word.text, word.span, *waivers, length=length, **_merged(bearing))

    def arc(
        self,
        word: Token,
        length: ast.Expression,
        hand: Token,
        radius: ast.Expression,
        cant: _Values | None,
        bearing: _Values | None,
        *waivers: ast.Row,
    ) -> ast.Row:
        values = {"length": length, "hand": _name(hand), "radius": radius}
        return _row("arc", word.span, *waivers, **_merged(values, cant, bearing))

    def chainage_break(self, word: Token, at: ast.Expression, to: ast.Expression) -> ast.Row:
        return _row("break", word.span, at=at, to=to)

    def culvert(self, word: Token, at: ast.Expression, body: ast.Body | None) -> ast.Row:
        return _row("culvert", word.span, body=body, at=at)

    def stretch(
        self, word: Token, start: ast.Expression, end: ast.Expression, body: ast.Body | None
    ) -> ast.Row:
        return _row(word.text, word.span, body=body, from_=start, to=end)

    def helper(
        self, word: Token, series: ast.Name, first: ast.Name, last: ast.Name, body: ast.Body | None
    ) -> ast.Row:
        return _row("helper", word.span, body=body, locomotive=series, from_=first, to=last)

    def waiver(
        self, word: Token, code: Token, row: ast.Expression | None, reason: Token
    ) -> ast.Row:
        return _row("waive", word.span, code=_name(code), row=row, reason=self.text(reason))

    def zone(self, word: Token, name: ast.Name, first: ast.Name, last: ast.Name) -> ast.Row:
        return _row("zone", word.span, name=name, from_=first, to=last)

    def fixed(
        self,
        word: Token,
        label: ast.Name,
        origin: ast.Name,
        departure: ast.Expression,
        destination: ast.Name,
        arrival: ast.Expression | None,
        body: ast.Body | None,
    ) -> ast.Row:
        digits = re.fullmatch(r"[0-9\s]+(?:[.,][0-9]+)?", label.span.text)
        return _row(
            "fixed",
            word.span,
            body=body,
            number=self.number(Token("NUMBER", label.span.text, label.span), None)
            if digits
            else None,
            name=None if digits else label,
            from_=origin,
            departure=departure,
            to=destination,
            arrival=arrival,
        )

    def stop(
        self, word: Token, station: ast.Name, at: ast.Expression, until: ast.Expression | None
    ) -> ast.Row:
        return _row("stop", word.span, station=station, at=at, until=until)

    def stop_for(self, word: Token, station: ast.Name, dwell: ast.Expression) -> ast.Row:
        return _row("stop", word.span, station=station, for_=dwell)

    def window(
        self,
        word: Token,
        first: ast.Name,
        last: ast.Name,
        start: ast.Expression,
        end: ast.Expression,
        body: ast.Body | None,
    ) -> ast.Row:
        return _row(
            "window", word.span, body=body, between=first, and_=last, from_=start, until=end
        )

    # ---- Expressions

    def binary(self, left: ast.Expression, sign: Token, right: ast.Expression) -> ast.Operation:
        return ast.Operation(left.span.to(right.span), _SIGNS[sign.type], (left, right))

    def raised(self, base: ast.Expression, power: Token) -> ast.Operation:
        exponent = ast.Number(power.span, 2 if power.text == "²" else 3)
        return ast.Operation(base.span.to(power.span), "^", (base, exponent))

    def unary(self, sign: Token, operand: ast.Expression) -> ast.Expression:
        span = sign.span.to(operand.span)
        if sign.type == "PLUS":
            return evolve(operand, span=span)
        if isinstance(operand, ast.Number):
            return ast.Number(span, 0.0 - operand.value, operand.unit)
        return ast.Operation(span, "negate", (operand,))

    def member(self, owner: ast.Expression, name: ast.Name) -> ast.Member:
        return ast.Member(owner.span.to(name.span), owner, name)

    def index(self, owner: ast.Expression, position: ast.Expression, close: Token) -> ast.Index:
        return ast.Index(owner.span.to(close.span), owner, position)

    def number(self, digits: Token, unit: Token | None) -> ast.Number:
        if unit is None:
            return ast.Number(digits.span, _decimal(digits.text))
        symbol = ast.Name(unit.span, intern(unit.text))
        return ast.Number(digits.span.to(unit.span), _decimal(digits.text), symbol)

    def angle(self, token: Token) -> ast.Number:
        return _sexagesimal(token, "°")

    def clock(self, token: Token) -> ast.Number:
        return _sexagesimal(token, "min", 60)

    def picket(self, token: Token) -> ast.Number:
        hundreds, metres = map(_decimal, _DECIMAL.findall(token.text))
        value = hundreds * 100 + metres if metres < 100 else math.nan
        return ast.Number(token.span, value, ast.Name(token.span, "m"))

    def text(self, token: Token) -> ast.Text:
        return ast.Text(token.span, unquoted(token))

    def name(self, token: Token) -> ast.Name:
        return _name(token)

    def items(self, *items: ast.Expression) -> tuple[ast.Expression, ...]:
        return items

    def call(self, name: Token, items: tuple[ast.Expression, ...] | None, close: Token) -> ast.Call:
        return ast.Call(name.span.to(close.span), _name(name), items or ())

    def list(self, open: Token, items: tuple[ast.Expression, ...] | None, close: Token) -> ast.List:
        return ast.List(open.span.to(close.span), items or ())

    def brackets(self, open: Token, inner: ast.Expression, close: Token) -> ast.Expression:
        return evolve(inner, span=open.span.to(close.span))
