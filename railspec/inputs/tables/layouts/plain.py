"""A record in each row, and an attribute in each column."""

from collections.abc import Sequence

from railspec.inputs.tables.body import Body
from railspec.syntax import ast


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    return [body.row(row, (body.attribute(row, name) for name in body.columns)) for row in data]
