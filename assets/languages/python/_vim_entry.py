"""What the editor's commands run, and how Python's output, imports and signals are tied to the editor."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found, unused-ignore]
import _thread
import io
import os
import sys

import _vim_host as host
import vim
from _vim_values import (
    TYPE_CHECKING,
    Dictionary,
    Object,
    encoded,
    to_item,
    to_size,
    type_name,
)
from _vim_workspace import ranges

import __main__

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from types import TracebackType
    from typing import Any

    from _vim_host import Item

OWN_FILES = ("<vim>", "<_vim_values>", "<_vim_text>", "<_vim_workspace>", "<_vim_entry>")


class Stream(Object, name="message"):
    """Shows whole lines. What other threads write waits for the editor's own."""

    _members = "close closed flush isatty readable seekable softspace writable write writelines"
    encoding, errors, closed, softspace = "utf-8", "strict", False, 0
    _show: Callable[[bytes], None]
    _waiting: list[bytes]

    def __init__(self, show: Callable[[bytes], None]) -> None:
        self.__dict__.update(_show=show, _waiting=[])

    def __setattr__(self, name: str, value: object) -> None:
        if name != "softspace":
            raise AttributeError(f"invalid attribute: {name}")
        self.__dict__[name] = to_size(value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError("can't delete OutputObject attributes")

    def _show_waiting(self, is_last: bool) -> None:
        pieces = [self._waiting.pop(0) for _ in range(len(self._waiting))]
        *lines, rest = b"".join(pieces).split(b"\n")
        if rest and is_last:
            lines.append(rest)
        elif rest:
            self._waiting.insert(0, rest)
        for line in lines:
            self._show(line.replace(b"\0", b"^@"))

    def write(self, text: object) -> None:
        if not isinstance(text, (str, bytes)):
            raise TypeError(f"argument must be str, bytes or bytearray, not {type_name(text)}")
        piece = encoded(text)
        self._waiting.append(piece)
        if b"\n" in piece and _thread.get_ident() == vim._editor_thread:
            self._show_waiting(False)

    def writelines(self, lines: Iterable[object]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        pass

    close = flush

    def isatty(self) -> bool:
        return False

    readable = seekable = isatty

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        raise io.UnsupportedOperation("fileno")


def run(code: bytes, name: str = "<string>", names: dict[str, Any] | None = None) -> None:
    exec(compile(code, name, "exec", dont_inherit=True), vars(__main__), names)  # noqa: S102, it is the job


def file(name: bytes) -> None:
    with open(os.fsdecode(name), "rb") as source:
        code = source.read()
    run(code, os.fsdecode(name))


def each(body: bytes) -> None:
    defined: dict[str, Any] = {}
    run(b"def _vim_pydo(line, linenr):\n " + body, names=defined)
    host.each(defined["_vim_pydo"], *ranges[-1])


def evaluate(expression: bytes, given: Dictionary | None) -> Item:
    code = compile(expression.lstrip(b" \t"), "<string>", "eval", dont_inherit=True)
    names = None if given is None else {key.decode(): value for key, value in given.items()}
    value = eval(code, vars(__main__), names)
    try:
        return to_item(value, {})
    except Exception as failure:  # noqa: BLE001, the user's objects may raise anything
        why = encoded(f"{type_name(failure)}: {failure}").replace(b"\0", b"^@")
        host.complain(b"E859: Failed to convert returned python object to a Vim value: " + why)
        return 0


def finish(_: bytes) -> None:
    import atexit
    import gc

    atexit._run_exitfuncs()
    for thing in gc.get_objects():
        if issubclass(type(thing), io.IOBase):
            try:
                thing.flush()
            except (OSError, ValueError):
                continue


ENTRIES: dict[str, Callable[..., Any]] = {it.__name__: it for it in (run, file, each, evaluate, finish)}


def users_part(trace: TracebackType | None) -> TracebackType | None:
    kept = []
    while trace:
        if trace.tb_frame.f_code.co_filename not in OWN_FILES:
            kept.append(trace)
        trace = trace.tb_next
    for entry, after in zip(kept, [*kept[1:], None]):
        entry.tb_next = after
    return kept[0] if kept else None


def report(failure: BaseException) -> None:
    if isinstance(failure, KeyboardInterrupt):
        raise failure
    if isinstance(failure, SystemExit):
        return host.complain(b"E880: Can't handle SystemExit of python exception in vim")
    failure.__traceback__ = users_part(failure.__traceback__)
    sys.last_type, sys.last_value, sys.last_traceback = type(failure), failure, failure.__traceback__
    sys.excepthook(type(failure), failure, failure.__traceback__)


def enter(entry: str, text: bytes, *rest: Any) -> Any:
    """A command comes with its range, and an expression with its local variables."""
    if len(rest) == 2:
        lines, rest = rest, ()
    else:
        lines = (vim.current.window.cursor[0],) * 2
    ranges.append(lines)
    try:
        return ENTRIES[entry](text, *rest)
    except BaseException as failure:  # noqa: BLE001, whatever it is, the user is told
        report(failure)
        return 0
    finally:
        ranges.pop()
        for stream in STREAMS:
            if stream._waiting:
                stream._show_waiting(True)


def on_interrupt(*_: object) -> None:
    if host.take_interrupt():
        raise KeyboardInterrupt


STREAMS = Stream(host.message), Stream(host.complain)
vars(sys).update(stdin=io.StringIO(), stdout=STREAMS[0], stderr=STREAMS[1], argv=[""])
vars(os).update(chdir=vim.chdir, fchdir=vim.fchdir)
vars(__main__).update(vim=vim, sys=sys)
sys.path_hooks.append(vim.path_hook)
sys.path.append(vim.VIM_SPECIAL_PATH)
vim._get_paths()
_signal.signal(getattr(_signal, "SIGURG", _signal.SIGINT), on_interrupt)
# Importing the module has taken SIGINT, if the editor had left that to the system.
if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
    _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
