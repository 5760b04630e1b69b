"""Buffers, windows, tab pages, their options, and which of them are current."""

from __future__ import annotations

import _vim_host as host
from _vim_text import Lines, Range, to_lines
from _vim_values import (
    TYPE_CHECKING,
    Dictionary,
    Object,
    error,
    to_bytes,
    to_int,
    to_key,
    to_number,
    to_size,
    type_name,
)

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, Self

# One object stands for each buffer, window and tab page, so that `is` and `==` work.
known: dict[tuple[str, int], Any] = {}

# The lines of each command that is running.
ranges: list[tuple[int, int]] = []


class Options(Object, name="options"):
    __slots__ = ("_subject",)

    def __init__(self, kind: str, number: int) -> None:
        self._subject = kind, number

    def _find(self, key: object) -> tuple[Any, Any, int]:
        found = host.option(*self._subject, to_key(key))
        if found is None:
            raise KeyError(key)
        return found

    def __contains__(self, key: object) -> bool:
        return host.option(*self._subject, to_bytes(key)) is not None

    def __iter__(self) -> Iterator[str]:
        yield from host.option_names(*self._subject)

    def __getitem__(self, key: object) -> Any:
        return self._find(key)[0]

    def __setitem__(self, key: object, value: object) -> None:
        kind = type(self._find(key)[1])
        new = int(bool(value)) if kind is bool else to_int(value) if kind is int else to_bytes(value)
        host.set_option(*self._subject, to_key(key), new)

    def __delitem__(self, key: object) -> None:
        defers, name = self._find(key)[2], to_key(key)
        if self._subject[0] == "g":
            raise ValueError(f"unable to unset global option {name.decode()}")
        if not defers:
            raise ValueError(f"unable to unset option {name.decode()} which does not have global value")
        host.set_option(*self._subject, name, None)


class Place(Object):
    __slots__ = ("__weakref__", "_id")
    _id: int
    _kind = ""

    def __new__(cls, *arguments: object) -> Self:
        raise TypeError(f"cannot create '{cls.__name__}' instances")

    @classmethod
    def _of(cls, number: int) -> Self:
        self: Self | None = known.get((cls._kind, number))
        if self is None:
            if len(known) % 1024 == 1023:
                for gone in [key for key in known if not host.exists(*key)]:
                    del known[gone]
            self = known[cls._kind, number] = object.__new__(cls)
            object.__setattr__(self, "_id", number)
        return self

    def _fact(self, name: str) -> int:
        return host.fact(self._kind, self._id, name)

    def _check(self) -> None:
        host.scope(self._kind, self._id)

    def __setattr__(self, name: str, value: Any) -> None:
        self._check()
        raise AttributeError(name)

    def __repr__(self) -> str:
        kind = type(self).__qualname__
        return f"<{kind} {self._label()}>" if self.valid else f"<{kind} object (deleted) at {id(self):#x}>"

    def _label(self) -> object:
        return self._fact("number") - 1

    @property
    def valid(self) -> bool:
        return host.exists(self._kind, self._id)

    @property
    def vars(self) -> Dictionary:
        return Dictionary._of(host.scope(self._kind, self._id))

    @property
    def number(self) -> int:
        return self._fact("number")


class Buffer(Place, Lines, name="buffer"):
    __slots__ = ()
    _kind, _members = "b", "append mark name number options range valid vars"

    def __setattr__(self, name: str, value: Any) -> None:
        if name != "name":
            return super().__setattr__(name, value)
        host.rename("b", self._id, to_bytes(value))

    def __getitem__(self, key: object) -> Any:
        if type(key) is int and 0 <= key < 2**31 and (line := host.line("b", self._id, key)) is not None:
            return line
        return super().__getitem__(key)

    def __iter__(self) -> Iterator[str]:
        index = 0
        while (line := host.line("b", self._id, index)) is not None:
            yield line
            index += 1

    def _label(self) -> object:
        return host.eval(f"bufname({self._id})")

    @property
    def name(self) -> str:
        return host.buffer_name("b", self._id)

    @property
    def number(self) -> int:
        host.line_count("b", self._id)
        return self._id

    @property
    def options(self) -> Options:
        return Options("b", self.number)

    def mark(self, name: object, /) -> tuple[int, ...] | None:
        self._check()
        if len(to_bytes(name)) != 1:
            raise ValueError("mark name must be a single character")
        found = host.mark("b", self._id, to_bytes(name))
        return tuple(found) if found else None

    def range(self, first: int, last: int, /) -> Range:
        lines = range(first, last)
        return Range(self.number, lines.start, lines.stop)


def fact(name: str) -> property:
    return property(lambda self: self._fact(name))


class Window(Place, name="window"):
    __slots__ = ()
    _kind, _members = "w", "buffer col cursor height number options row tabpage valid vars width"
    row, col, height, width = fact("row"), fact("col"), fact("height"), fact("width")

    def __setattr__(self, name: str, value: Any) -> None:
        self._check()
        if name == "cursor":
            if not isinstance(value, (tuple, list)):
                raise TypeError(f"argument must be 2-item sequence, not {type_name(value)}")
            if len(value) != 2:
                raise TypeError(f"argument must be sequence of length 2, not {len(value)}")
            place = range(*value)
            host.set_cursor("w", self._id, to_number(place.start), to_number(place.stop))
        elif name in ("height", "width"):
            host.resize("w", self._id, name, to_size(value))
        elif name == "buffer":
            raise TypeError("readonly attribute: buffer")
        else:
            raise AttributeError(name)

    @property
    def buffer(self) -> Buffer:
        return Buffer._of(self._fact("buffer"))

    @property
    def cursor(self) -> tuple[int, int]:
        return self._fact("line"), self._fact("byte")

    @property
    def tabpage(self) -> TabPage:
        return TabPage._of(self._fact("tabpage"))

    @property
    def options(self) -> Options:
        self._check()
        return Options("w", self._id)


class TabPage(Place, name="tabpage"):
    __slots__ = ()
    _kind, _members = "t", "number valid vars window windows"

    @property
    def window(self) -> Window:
        return Window._of(self._fact("window"))

    @property
    def windows(self) -> Windows:
        self._check()
        return Windows(self._id)


class Listing(Object):
    __slots__ = ()
    _missing = ""

    def _all(self) -> list[Any]:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self._all())

    def __iter__(self) -> Iterator[Any]:
        return (place for place in self._all() if place.valid)

    def __getitem__(self, index: Any) -> Any:
        if not hasattr(index, "__index__"):
            raise TypeError(f"sequence index must be integer, not '{type_name(index)}'")
        places = self._all()
        if not -len(places) <= index < len(places):
            raise IndexError(self._missing)
        return places[index]


class Buffers(Listing, name="bufferlist"):
    __slots__ = ()

    def _all(self) -> list[Any]:
        return [Buffer._of(number) for number in host.listed("g", 0)]

    def __iter__(self) -> Iterator[Any]:
        return self._from(self._all()[0])

    def _from(self, buffer: Buffer | None) -> Iterator[Any]:
        """The next buffer is picked before one is given, so a loop may wipe that one and make others."""
        while buffer is not None:
            number = buffer.number
            later = host.fact("b", number, "next")
            this, buffer = buffer, Buffer._of(later) if later else None
            yield this

    def __getitem__(self, key: Any) -> Any:
        number = to_number(key)
        if number <= 0:
            raise ValueError("number must be greater than zero")
        if not host.exists("b", number):
            raise KeyError(key)
        return Buffer._of(number)


class TabPages(Listing, name="tabpagelist"):
    __slots__ = ()
    _missing = "no such tab page"

    def _all(self) -> list[Any]:
        return [TabPage._of(number) for number in host.listed("g", 1)]


class Windows(Listing, name="windowlist"):
    __slots__ = ("_tab",)
    _missing = "no such window"

    def __init__(self, tab: int | None) -> None:
        """With no tab page, they are those of whichever is current."""
        self._tab = tab

    def _all(self) -> list[Any]:
        return [Window._of(number) for number in host.listed("t", self._tab or host.current("t"))]


PLACES: dict[str, tuple[type[Place], str]] = {
    "buffer": (Buffer, "Buffer"),
    "window": (Window, "Window"),
    "tabpage": (TabPage, "TabPage"),
}


class Current(Object, name="currentdata"):
    __slots__ = ()
    _members = "buffer line range tabpage window"

    @property
    def buffer(self) -> Buffer:
        return Buffer._of(host.current("b"))

    @property
    def window(self) -> Window:
        return Window._of(host.current("w"))

    @property
    def tabpage(self) -> TabPage:
        return TabPage._of(host.current("t"))

    @property
    def range(self) -> Range:
        first, last = ranges[-1]
        return Range(host.current("b"), first, last)

    @property
    def line(self) -> Any:
        return self.buffer[self.window.cursor[0] - 1]

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "line":
            line = self.window.cursor[0]
            return host.set_lines("b", host.current("b"), line - 1, line, to_lines(value, True), 1)
        if name not in PLACES:
            raise AttributeError(name)
        kind, title = PLACES[name]
        if not isinstance(value, kind):
            raise TypeError(f"expected vim.{title} object, but got {type_name(value)}")
        if isinstance(value, Window) and value.tabpage is not self.tabpage:
            raise ValueError("failed to find window in the current tab page")
        host.enter(value._kind, value._id)
        if getattr(self, name) is not value:
            raise error(f"failed to switch to {name} {value.number}")

    def __delattr__(self, name: str) -> None:
        if name != "line":
            raise AttributeError(name)
        self.__setattr__(name, None)
