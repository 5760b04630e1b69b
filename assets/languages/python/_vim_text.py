"""The lines of a buffer, or some of them, as a sequence."""

from __future__ import annotations

import _vim_host as host
from _vim_values import TYPE_CHECKING, Object, encoded, error, to_index

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

BAD_ARGUMENT = "bad argument type for built-in operation"


def to_line(text: object) -> bytes:
    line = encoded(text)
    if b"\n" in line[:-1]:
        raise error("string cannot contain newlines")
    return line.rstrip(b"\n")


def to_lines(value: object, single: bool) -> list[bytes]:
    """From one string if `single`, or else from a list. `None` is no line at all."""
    if value is None:
        return []
    if single and isinstance(value, (str, bytes)):
        return [to_line(value)]
    if not single and isinstance(value, list):
        return [to_line(line) for line in value]
    raise TypeError(BAD_ARGUMENT)


class Lines(Object):
    __slots__ = ()
    _id: int

    def _extent(self) -> tuple[int, int]:
        """The index in the buffer of its first line, and how many it has."""
        return 0, host.line_count("b", self._id)

    def _grown(self, lines: int) -> None:
        pass

    def _span(self, key: object) -> tuple[int, int]:
        """As in Vim, the step of a slice is ignored."""
        first, count = self._extent()
        if isinstance(key, slice):
            start, end, _ = key.indices(count)
            return first + max(start, 0), first + max(start, end, 0)
        index = to_index(key)
        if not -count <= index < count:
            raise IndexError("line number out of range")
        return first + index % count, first + index % count + 1

    def _replace(self, start: int, end: int, new: list[bytes], moves_cursor: bool = True) -> None:
        host.set_lines("b", self._id, start, end, new, int(moves_cursor))
        self._grown(len(new) - (end - start))

    def __len__(self) -> int:
        return self._extent()[1]

    def __getitem__(self, key: object) -> Any:
        start, end = self._span(key)
        lines = host.lines("b", self._id, start, end)
        lines += [""] * (end - start - len(lines))
        return lines if isinstance(key, slice) else lines[0]

    def __setitem__(self, key: object, value: object) -> None:
        self._replace(*self._span(key), to_lines(value, not isinstance(key, slice)))

    def __delitem__(self, key: object) -> None:
        self._replace(*self._span(key), [])

    def __iter__(self) -> Iterator[str]:
        index = 0
        while index < len(self):
            yield self[index]
            index += 1

    def append(self, value: object, after: int | None = None, /) -> None:
        first, count = self._extent()
        index = count if after is None else range(after).stop
        if not 0 <= index <= count:
            raise IndexError("line number out of range")
        if value is None:
            raise TypeError(BAD_ARGUMENT)
        self._replace(first + index, first + index, to_lines(value, not isinstance(value, list)), False)


class Range(Lines, name="range"):
    __slots__ = ("_count", "_first", "_id")
    _members = "append end start"

    def __init__(self, buffer: int, first: int, last: int) -> None:
        self._id, self._first, self._count = buffer, first - 1, last - first + 1

    def _extent(self) -> tuple[int, int]:
        host.line_count("b", self._id)
        return max(self._first, 0), max(self._count, 0)

    def _grown(self, lines: int) -> None:
        self._count += lines

    @property
    def start(self) -> int:
        return self._first

    @property
    def end(self) -> int:
        return self._first + self._count - 1

    def __repr__(self) -> str:
        if not host.exists("b", self._id):
            return f"<range object (for deleted buffer) at {id(self):#x}>"
        return f"<range {host.eval(f'bufname({self._id})')} ({self.start + 1}:{self.end + 1})>"
