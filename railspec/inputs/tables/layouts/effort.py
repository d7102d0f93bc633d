"""Forces by speed."""

import re
from collections.abc import Sequence
from itertools import pairwise

from railspec.core.i18n import _
from railspec.inputs.tables.body import Body
from railspec.inputs.tables.cells import plain_value
from railspec.inputs.tables.clause import confirm_hint
from railspec.inputs.tables.layouts import plain
from railspec.syntax import ast

_OF_A_PART = re.compile(r"\b(одн\w+|1|на|per|one) (секці|секци|section|двиг|motor|віс|ось|axle)")
_OF_BRAKING = re.compile(r"гальм|тормо[зж]|brak|реостат|рекупер|regenerat")


def read(body: Body, data: Sequence[int]) -> list[ast.Row]:
    is_traction = not body.clause.opening.startswith("regenerat")
    for row, text in body.texts_around():
        words = text.casefold()
        if _OF_A_PART.search(words) or (is_traction and _OF_BRAKING.search(words)):
            message = _("the forces are read as the whole locomotive's, whatever this says")
            if not _OF_A_PART.search(words):
                message = _("the forces are read as those of traction, whatever this says")
            clause = body.selection.ignoring([row])
            body.doubt(row, None, message, confirm_hint(clause))
    speeds = (plain_value(body.cell(row, "speed")) or 0 for row in data)
    falls = all(a > b for a, b in pairwise(speeds))
    return plain.read(body, data[::-1] if falls else data)
