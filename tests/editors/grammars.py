"""The editors' highlighting rules, made from the compiler's keywords and units."""

import json

from railspec.core.units import _IDIOMS, SPELLINGS
from railspec.syntax import braces
from railspec.syntax.parser import keywords


def any_of(words):
    return "(?:" + "|".join(sorted(words, key=lambda word: (-len(word), word))) + ")"


_SIMPLE_UNITS = [spelling for spelling in (*SPELLINGS, *_IDIOMS) if "/" not in spelling]
_SIGNS = "".join(it for it in _SIMPLE_UNITS if len(it) == 1 and not it.isalpha())
_WORDS = [it for it in _SIMPLE_UNITS if len(it) > 1 or it.isalpha()]

# Both editors read these alike, but for the brackets of a group.
KEYWORD = any_of(keywords())
KIND = any_of(braces.KINDS)
FACTOR = rf"(?:{any_of(_WORDS)}|[{_SIGNS}])(?:\^?[23]|[²³])?"
SPACE = r"[ \t\u00a0\u202f\u2009]"
DECIMAL = "[0-9]+(?:[.,][0-9]+)?"
GROUP = r"[ \u00a0\u202f\u2009][0-9]{3}"
TAIL = "(?:[.,][0-9]+)?(?:e[-+]?[0-9]+)?"
STRING = r'"(?:\\.|[^"\\])*"|«(?:[^«»]|«[^«»]*»)*»|["“”„][^"“”]*["“”]'
PICKET = rf"(?:[Пп][Кк]|[Pp][Kk])[ \u00a0]?[0-9]+\+{DECIMAL}"
DEGREES = rf"""[0-9]+[°º˚][ \u00a0]?{DECIMAL}['′’ʼ](?:[ \u00a0]?{DECIMAL}(?:["″”]|''))?"""
CLOCK = "[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?"


def textmate():
    def scope(name):
        return {"name": f"{name}.railspec"}

    def rule(pattern, name):
        return {**scope(name), "match": pattern}

    def parts(pattern, *names):
        captures = {str(number): scope(name) for number, name in enumerate(names, 1)}
        return {"match": pattern, "captures": captures}

    letter = r"[\p{L}\p{M}\p{Nd}_\u00ad]"
    name = rf"{letter}++(?:['’‘]{letter}++)*+"
    end = rf"(?!['’‘]?{letter})"
    number = rf"(?:[0-9]{{1,3}}(?:{GROUP})+(?![0-9])|[0-9]+){TAIL}"
    unit = rf"{FACTOR}(?:[/·⋅]{FACTOR})*{end}"
    attribute, measure = "variable.other.property", "support.type.unit"
    # Of the rules that match at one place, the first wins.
    patterns = [
        rule("#.*", "comment.line.number-sign"),
        rule(STRING, "string.quoted"),
        parts(rf"(?:^|(?<=;))\s*({KIND})\s+({name})", "storage.type", "entity.name.type"),
        parts(rf'(?:^|(?<=;))\s*({KIND})(?=\s+["«“„])', "storage.type"),
        rule(rf"{name}(?=\s*=(?!=))", attribute),
        parts(rf"({name})\s*\[({unit})\]", attribute, measure),
        parts(rf"\)\s*\[({unit})\]", measure),
        rule(rf"(?<!\.){KEYWORD}{end}", "keyword.other"),
        rule(f"{PICKET}|{DEGREES}|{CLOCK}", "constant.numeric"),
        parts(rf"({number})(?:{SPACE}*({unit})|(?!{letter}))", "constant.numeric", measure),
        {"match": name},  # so that no rule starts within a name
    ]
    grammar = {"name": "railspec", "scopeName": "source.railspec", "patterns": patterns}
    return json.dumps(grammar, ensure_ascii=False, indent=2) + "\n"


_VIM = """\
" Made from the compiler's keywords and units by `python -m tests.generated`.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax case match
syntax iskeyword @,48-57,_,173
syntax sync maxlines=1

{rules}

{links}

let b:current_syntax = 'railspec'
"""
_VIM_COLOURS = {
    "Comment": "Comment",
    "String": "String",
    "Keyword": "Keyword",
    "Kind": "Structure",
    "Declared": "Function",
    "Attribute": "Identifier",
    "Number": "Number",
    "Unit": "Special",
}


def vim():
    def rule(group, pattern, options=""):
        very_magic = pattern.replace("(?:", "%(")
        return f"syntax match railspec{group} `\\v{very_magic}` {options}".rstrip()

    name = r"\k+(?:['’‘]\k+)*"
    end = r"(?:['’‘]?\k)@!"
    number = rf"(?:[0-9]{{1,3}}(?:{GROUP})+[0-9]@!|[0-9]+){TAIL}"
    unit = rf"{FACTOR}(?:[/·⋅]{FACTOR})*{end}"
    # Of the rules that match at one place, the last wins.
    rules = [
        rule("Name", name, "transparent contains=NONE"),
        rule("Unit", f"{SPACE}*{unit}", "contained"),
        rule("Number", rf"{number}\ze(?:\k@!|{unit})", "nextgroup=railspecUnit"),
        rule("Number", f"{PICKET}|{DEGREES}|{CLOCK}"),
        rule("Keyword", rf"\.@1<!{KEYWORD}{end}"),
        rule("Label", rf"\[(?:(?:\k|\))\s*\[)@20<={unit}\]", "contains=railspecUnit"),
        rule("Attribute", rf"{name}\ze\s*(?:\=\=@!|\[{unit}\])"),
        rule("Declared", name, "contained"),
        rule(
            "Kind",
            rf'(?:^|;@1<=)\s*{KIND}\ze\s+(?:\k|["«“„])',
            "nextgroup=railspecDeclared skipwhite",
        ),
        # Vim takes the first alternative that matches, as the compiler does.
        rule("String", STRING),
        rule("Comment", "#.*", "contains=@Spell"),
    ]
    links = [f"highlight default link railspec{own} {to}" for own, to in _VIM_COLOURS.items()]
    return _VIM.format(rules="\n".join(rules), links="\n".join(links))
