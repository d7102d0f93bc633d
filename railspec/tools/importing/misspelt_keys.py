"""Finds misspelt keys. The formats allow keys of one's own, so a slip would pass for one."""

import difflib
import re

import yaml

from railspec.core.codes import Code
from railspec.core.diagnostics import Log, warning
from railspec.core.i18n import _
from railspec.tools.importing.documents import Node

# The keys that may be left out, by the key of the map that holds them.
_OPTIONAL = {
    "": (
        *("trains", "vehicles", "paths", "stops", "gradients", "curvatures", "altitude"),
        *("max reg braking force", "max reg braking power", "max deceleration"),
        *("efficiency traction", "efficiency reg brake"),
    ),
    "characteristic_sections": ("position", "speed", "resistance"),
    "vehicles": (
        *("load_limit", "rotation_mass", "mass_traction", "speed_limit", "a_braking"),
        *("base_resistance", "rolling_resistance", "air_resistance"),
        *("tractive_effort", "power_type"),
    ),
}
_SYNONYMS = {
    "resistance": ("gradient", "grade", "slope"),
    "speed": ("speed_limit", "velocity", "limit"),
    "speed_limit": ("speed", "max_speed", "top_speed"),
    "load_limit": ("load", "payload"),
    "a_braking": ("braking", "deceleration"),
    "gradients": ("grades", "slopes"),
    "curvatures": ("curves",),
}
_TTOBENCH_TRAIN = (
    "max traction force",
    "max traction power",
    "max pn braking force",
    "max acceleration",
)
"""Keys that are near to optional ones, and no slips."""
_NEAR = 0.8


def check_keys(root: Node, log: Log) -> None:
    waiting, seen = [root], set()
    while waiting:
        parent = waiting.pop()
        if id(parent.node) in seen:  # an alias
            continue
        seen.add(id(parent.node))
        if parent.is_list:
            maps = (item for item in parent.node.value if isinstance(item, yaml.MappingNode))
            waiting += (Node(root.source, item, parent.key) for item in maps)
        elif isinstance(parent.node, yaml.MappingNode):
            pairs = [(k, v) for k, v in parent.node.value if isinstance(k, yaml.ScalarNode)]
            _check_map(parent, pairs, log)
            waiting += (Node(root.source, value, key.value or "…") for key, value in pairs)


def _check_map(parent: Node, pairs: list[tuple[yaml.ScalarNode, yaml.Node]], log: Log) -> None:
    known, given = _OPTIONAL.get(parent.key, ()), {key.value for key, _value in pairs}
    absent = [name for name in known if name not in given]
    for key, value in pairs:
        place = Node(parent.source, key)
        if known and key.value.isdigit() and value.value == "":
            cause = _("a decimal comma parts this number in two")
            raise place.refuse(cause, _("write one, with a decimal point"))
        if key.value not in known and (meant := _meant(key.value, absent)):
            message = _("`{name}` is not a key of this format, and is ignored", name=key.value)
            hint = _("did you mean `{name}`?", name=meant)
            log.add(warning(Code.FOREIGN_FORMAT, place.span, message, hint))


def _meant(key: str, absent: list[str]) -> str | None:
    if key in _TTOBENCH_TRAIN:
        return None
    key = re.sub("[- ]", "_", key[:60].casefold())
    same = [name for name in absent if key in _SYNONYMS.get(name, ())]
    return next(iter(same or difflib.get_close_matches(key, absent, 1, _NEAR)), None)
