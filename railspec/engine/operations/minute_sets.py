"""Sets of minutes as the bits of an integer, so that one operation takes a whole day."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from railspec.model.timetable import DAY

Mask = NDArray[np.bool_]
Tally = tuple[int, ...]
"""A count for each minute of the day: item k has the minutes counted more than k times."""

WHOLE_DAY = (1 << DAY) - 1


def span(first: int, last: int) -> int:
    """From `first` to `last`, round midnight if need be."""
    length, first = last - first + 1, first % DAY
    if length <= 0 or length >= DAY:
        return WHOLE_DAY * (length > 0)
    bits = ((1 << length) - 1) << first
    return bits if first + length <= DAY else bits & WHOLE_DAY | bits >> DAY


def unrolled(minutes: int, start: int, length: int) -> int:
    """The repeating day from `start` on, with bit 0 for that minute."""
    start %= DAY
    bits, known = minutes >> start, DAY - start
    while known < length:
        bits |= minutes << known
        known += DAY
    return bits & ((1 << length) - 1)


def leading_to(minutes: int, longest: int) -> int:
    """Those from which one of these is at most `longest` minutes ahead."""
    for step in _doubling_steps(longest):
        minutes |= minutes >> step
    return minutes


@cache
def _doubling_steps(total: int) -> tuple[int, ...]:
    return (*_doubling_steps(total // 2), total - total // 2) if total else ()


def waiting_from(minutes: int, room: int) -> int:
    """Those that a train reaches by waiting from one of these, while there is room."""
    minutes &= room
    return (room + minutes ^ room) & room | minutes  # the carry runs to the end of the room


def waiting_for(minutes: int, room: int) -> int:
    """Those from which a train can wait for one of these."""
    minutes, step = minutes & room, 1
    before = (1 << minutes.bit_length()) - 1
    if room & before == before:
        return before
    while (more := minutes >> step & room | minutes) != minutes:
        minutes = more
        room &= room >> step
        step *= 2
    return minutes


def lowest(minutes: int) -> int:
    return (minutes & -minutes).bit_length() - 1


def highest(minutes: int) -> int:
    return minutes.bit_length() - 1


def counted(tally: Tally, minutes: int) -> Tally:
    levels = []
    for level in tally:
        levels.append(level | minutes)
        minutes &= level
    return (*levels, minutes) if minutes else tuple(levels)


def discounted(tally: Tally, minutes: int) -> Tally:
    levels = []
    for level in reversed(tally):
        both = level & minutes
        if both != level:
            levels.append(level ^ both)
        minutes ^= both
    return tuple(levels[::-1])


def as_mask(minutes: int) -> Mask:
    data = np.frombuffer(minutes.to_bytes(DAY // 8, "little"), dtype=np.uint8)
    return np.unpackbits(data, bitorder="little").astype(bool)
