"""The editor's lists, tuples, dictionaries and functions as Python sees them, and the way back."""

from __future__ import annotations

import _vim_host as host

# Importing `typing` would take longer than all the rest of the start.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any, NoReturn, Self

    from _vim_host import Handle, Item

    # By id: the objects that have been converted, each with what it became.
    Seen = dict[int, tuple[object, Handle]]

VAR_LOCKED = VAR_SCOPE = 1
VAR_FIXED = VAR_DEF_SCOPE = 2
LARGEST = 2**63 - 1


class error(Exception):
    __module__ = "vim"


def fail(message: str, is_interrupt: bool) -> NoReturn:
    raise KeyboardInterrupt if is_interrupt else error(message)


def type_name(value: object) -> str:
    return type(value).__name__


def only_argument(*arguments: Any) -> Any:
    if len(arguments) != 1:
        raise TypeError(f"function takes exactly 1 argument ({len(arguments)} given)")
    return arguments[0]


def encoded(text: object) -> bytes:
    if isinstance(text, str):
        return text.encode("utf-8", "surrogateescape")
    if isinstance(text, bytes):
        return bytes(text)
    raise TypeError(f"expected bytes() or str() instance, but got {type_name(text)}")


def to_bytes(text: object) -> bytes:
    result = encoded(text)
    if b"\0" in result:
        raise ValueError("embedded null byte")
    return result


def to_key(text: object) -> bytes:
    key = to_bytes(text)
    if not key:
        raise ValueError("empty keys are not allowed")
    return key


def is_number(value: object) -> bool:
    return hasattr(value, "__index__") or hasattr(value, "__int__") or hasattr(value, "__float__")


def to_number(value: Any) -> int:
    if not is_number(value):
        raise TypeError(
            f"expected int() or something supporting coercing to int(), but got {type_name(value)}"
        )
    number = int(value)
    if not -LARGEST - 1 <= number <= LARGEST:
        raise OverflowError("Python int too large to convert to C long")
    return number


def to_int(value: object) -> int:
    number = to_number(value)
    if not -(2**31) <= number < 2**31:
        raise OverflowError(f"value is too {'large' if number > 0 else 'small'} to fit into C int type")
    return number


def to_size(value: object) -> int:
    number = to_int(value)
    if number < 0:
        raise ValueError("number must be greater or equal to zero")
    return number


def to_index(key: object) -> int:
    if not isinstance(key, int):
        raise TypeError(f"index must be int or slice, not {type_name(key)}")
    return int(key)


def entries(mapping: Any) -> Iterator[tuple[Any, Any]]:
    """Anything with `keys()` and indexing is a mapping, even if it cannot be iterated."""
    keys = mapping.keys()
    return ((key, mapping[key]) for key in keys)


class Object:
    """What the objects of the module share: Vim's name for the type, and its list of members."""

    __slots__ = ()
    _members = ""

    def __init_subclass__(cls, name: str = "") -> None:
        if name:
            # Python's own messages take the name from `__name__`.
            cls.__module__, cls.__name__, cls.__qualname__ = "vim", f"vim.{name}", name

    def __dir__(self) -> list[str]:
        return ["__dir__", *self._members.split()]

    @property
    def __members__(self) -> list[str]:
        return [name for name in self._members.split() if not callable(getattr(type(self), name, None))]


class Shared(Object):
    """A value that belongs to the editor."""

    __slots__ = ("_handle",)
    _handle: Handle

    @classmethod
    def _of(cls, handle: Handle) -> Self:
        self = object.__new__(cls)
        object.__setattr__(self, "_handle", handle)
        return self


class Container(Shared):
    __slots__ = ()
    _kind = ""

    @classmethod
    def _new(cls, arguments: tuple[object, ...], keywords: object) -> Self:
        if keywords:
            raise TypeError(f"{cls._kind} constructor does not accept keyword arguments")
        if len(arguments) > 1:
            raise TypeError(f"function takes at most 1 argument ({len(arguments)} given)")
        return cls._of(host.make(cls._kind))

    @property
    def locked(self) -> int:
        return host.lock(self._handle)

    def _check_open(self) -> None:
        if self.locked:
            raise error(f"{self._kind} is locked")

    def __setattr__(self, name: str, value: object) -> None:
        if name == "locked" and self.locked == VAR_FIXED:
            raise TypeError(f"cannot modify fixed {self._kind}")
        if name == "locked":
            host.lock(self._handle, int(bool(value)))
        elif type(self).__module__ != "vim":
            object.__setattr__(self, name, value)
        else:
            raise AttributeError(f"cannot set attribute {name}")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"cannot delete vim.{self._kind.title()} attributes")

    def __len__(self) -> int:
        return host.length(self._handle)


class Sequence(Container):
    __slots__ = ()

    def __new__(cls, *arguments: Any, **keywords: object) -> Self:
        self = cls._new(arguments, keywords)
        for items in arguments:
            host.splice(self._handle, 0, 0, to_items(items, {}))
        return self

    def __getitem__(self, key: object) -> Any:
        if isinstance(key, slice):
            items = host.items(self._handle)[key]
            return tuple(items) if self._kind == "tuple" else items
        return host.item(self._handle, self._index(key, len(self)))[0]

    def _index(self, key: object, limit: int) -> int:
        index = to_index(key)
        if index < -len(self) and self._kind == "list":
            raise error(f"internal error: failed to get Vim list item {index}")
        index += len(self) if index < 0 else 0
        if not 0 <= index < limit:
            raise IndexError(f"{self._kind} index out of range")
        return index

    def __iter__(self) -> Iterator[Any]:
        index = 0
        while found := host.item(self._handle, index):
            yield found[0]
            index += 1


class Tuple(Sequence, name="tuple"):
    __slots__ = ()
    _kind, _members = "tuple", "locked"


class List(Sequence, name="list"):
    __slots__ = ()
    _kind, _members = "list", "extend locked"

    def extend(self, items: Iterable[object]) -> Self:
        self._check_open()
        new = to_items(items, {})
        host.splice(self._handle, len(self), len(self), new)
        return self

    __iadd__ = extend

    def __setitem__(self, key: object, value: Any) -> None:
        self._check_open()
        if not isinstance(key, slice):
            index = self._index(key, len(self) + 1)
            return host.splice(self._handle, index, index + 1, [to_item(value, {})])
        places = range(*key.indices(len(self)))
        if places.step == 1:
            return host.splice(
                self._handle, places.start, max(places.start, places.stop), to_items(value, {})
            )
        new: list[Item] = []
        for item in value:
            if len(new) == len(places):
                raise ValueError(
                    f"attempt to assign sequence of size greater than {len(new)} to extended slice"
                )
            new.append(to_item(item, {}))
        if len(new) < len(places):
            raise ValueError(
                f"attempt to assign sequence of size {len(new)} to extended slice of size {len(places)}"
            )
        for index, item in zip(places, new):
            host.splice(self._handle, index, index + 1, [item])

    def __delitem__(self, key: object) -> None:
        self._check_open()
        if isinstance(key, slice):
            places = range(*key.indices(len(self)))
        else:
            index = self._index(key, len(self))
            places = range(index, index + 1)
        if places.step == 1:
            return host.splice(self._handle, places.start, max(places.start, places.stop), [])
        for index in sorted(places, reverse=True):
            host.splice(self._handle, index, index + 1, [])


class Dictionary(Container, name="dictionary"):
    __slots__ = ()
    _kind, _members = "dictionary", "get has_key items keys locked pop popitem scope update values"

    def __new__(cls, *arguments: object, **keywords: object) -> Self:
        self = cls._new(arguments, None)
        Dictionary.update(self, *arguments, **keywords)
        return self

    @property
    def scope(self) -> int:
        return host.scope_kind(self._handle)

    def __getitem__(self, key: object) -> Any:
        for value in host.item(self._handle, to_key(key)):
            return value
        raise KeyError(key)

    def __setitem__(self, key: object, value: object) -> None:
        self._check_open()
        host.store(self._handle, to_key(key), to_item(value, {}))

    def __delitem__(self, key: object) -> None:
        self._check_open()
        Dictionary.pop(self, key)

    def __contains__(self, key: object) -> bool:
        return bool(host.item(self._handle, to_key(key)))

    has_key = __contains__

    def __iter__(self) -> Iterator[bytes]:
        return self._walk(host.keys(self._handle))

    def _walk(self, keys: list[bytes]) -> Iterator[bytes]:
        for key in keys:
            if len(self) != len(keys):
                break
            yield key
        if len(self) != len(keys):
            raise RuntimeError("hashtab changed during iteration")

    def keys(self) -> list[bytes]:
        return host.keys(self._handle)

    def values(self) -> list[Any]:
        return host.items(self._handle)

    def items(self) -> list[tuple[bytes, Any]]:
        return list(zip(host.keys(self._handle), host.items(self._handle)))

    def get(self, key: object, default: object = None, /) -> Any:
        return [*host.item(self._handle, to_key(key)), default][0]

    def pop(self, key: object, /, *default: object) -> Any:
        for value in host.item(self._handle, to_key(key)):
            host.store(self._handle, to_key(key))
            return value
        if default:
            return default[0]
        raise KeyError(key)

    def popitem(self) -> tuple[bytes, Any]:
        for key in host.keys(self._handle):
            return key, Dictionary.pop(self, key)
        raise KeyError

    def update(self, /, *arguments: Any, **keywords: object) -> None:
        self._check_open()
        if len(arguments) > 1:
            raise TypeError(f"function takes at most 1 argument ({len(arguments)} given)")
        for source in (keywords, *arguments):
            pairs = entries(source) if hasattr(source, "keys") else source
            for pair in map(tuple, pairs):
                if len(pair) != 2:
                    raise ValueError(
                        f"expected sequence element of size 2, but got sequence of size {len(pair)}"
                    )
                host.store(self._handle, to_key(pair[0]), to_item(pair[1], {}))


class Function(Shared, name="function"):
    __slots__ = ()
    _members = "args auto_rebind self softspace"

    def __new__(cls, /, *arguments: object, **keywords: Any) -> Self:
        this = to_dictionary(keywords["self"]) if "self" in keywords else None
        args = keywords.get("args", ())
        if not hasattr(args, "__getitem__") and not hasattr(args, "__next__") or isinstance(args, dict):
            raise TypeError(f"unable to convert {type_name(args)} to a Vim list")
        name = only_argument(*arguments)
        if not isinstance(name, (str, bytes)):
            raise TypeError(f"argument 1 must be str, bytes or bytearray, not {type_name(name)}")
        # Inside Vim, `<SNR>` is the code of a key.
        name = to_bytes(name).replace(b"\x80\xfdR", b"<SNR>")
        handle = host.function(name, to_items(args, {}), this, int(bool(keywords.get("auto_rebind"))))
        if handle is None:
            kind = "unnamed function" if name[:1].isdigit() else "function"
            raise ValueError(f"{kind} {name.decode(errors='replace')} does not exist")
        return cls._of(handle)

    def __call__(self, /, *arguments: object, **keywords: object) -> Any:
        args = to_items(arguments, {})
        return host.call(self._handle, args, to_dictionary(keywords["self"]) if "self" in keywords else None)

    def __repr__(self) -> str:
        _, args, this, rebinds = host.function_parts(self._handle)
        bound = {"args": args, "self": this}
        parts = [f", {name}={host.written(it._handle)}" for name, it in bound.items() if it is not None]
        ending = ", auto_rebind=True" if this is not None and rebinds else ""
        return f"<vim.Function '{self.name}'{''.join(parts)}{ending}>"

    @property
    def name(self) -> str:
        return host.function_parts(self._handle)[0].decode(errors="surrogateescape")

    @property
    def args(self) -> Any:
        return host.function_parts(self._handle)[1]

    @property
    def auto_rebind(self) -> bool:
        return host.function_parts(self._handle)[3]

    @property
    def self(self) -> Any:
        return host.function_parts(self._handle)[2]


# By the result of `type()`.
WRAPPERS: dict[int, type[Shared]] = {2: Function, 3: List, 4: Dictionary, 17: Tuple}


def wrap(kind: int, handle: Handle) -> Shared:
    return WRAPPERS[kind]._of(handle)


def to_item(value: Any, seen: Seen) -> Item:
    """What the editor takes for a value. A container that holds itself does so there too."""
    if value is None:
        return None
    if isinstance(value, (str, bytes)):
        return to_bytes(value)
    if isinstance(value, Shared):
        return value._handle
    if isinstance(value, float):
        return float(value)
    if id(value) in seen:
        return seen[id(value)][1]
    if isinstance(value, type):
        raise TypeError("unable to convert type to a Vim structure")
    if is_number(value) and not hasattr(value, "__len__"):
        return to_number(value)
    if hasattr(value, "keys") and hasattr(value, "__getitem__"):
        handle = host.make("dictionary")
        seen[id(value)] = value, handle
        for key, item in entries(value):
            host.store(handle, to_key(key), to_item(item, seen))
        return handle
    if hasattr(value, "__getitem__") or hasattr(value, "__next__"):
        handle = host.make("tuple" if isinstance(value, tuple) else "list")
        seen[id(value)] = value, handle
        host.splice(handle, 0, 0, to_items(value, seen))
        return handle
    raise TypeError(f"unable to convert {type_name(value)} to a Vim structure")


def to_items(values: Iterable[object], seen: Seen) -> list[Item]:
    return [to_item(value, seen) for value in values]


def to_dictionary(value: object) -> Item:
    if not hasattr(value, "keys"):
        raise TypeError(f"unable to convert {type_name(value)} to a Vim dictionary")
    return to_item(value, {})
