"""The editor, as `:help python-vim` describes it."""

from __future__ import annotations

import _thread
import importlib.machinery as _machinery
import os
import sys as _sys

import _vim_host as _host
import _vim_values as _values
import _vim_workspace as _workspace
from _vim_host import bindeval, command, eval
from _vim_text import Range
from _vim_values import (
    VAR_DEF_SCOPE,
    VAR_FIXED,
    VAR_LOCKED,
    VAR_SCOPE,
    Dictionary,
    Function,
    List,
    Tuple,
    error,
)
from _vim_workspace import Buffer, Options, TabPage, Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

__all__ = [
    "VAR_DEF_SCOPE",
    "VAR_FIXED",
    "VAR_LOCKED",
    "VAR_SCOPE",
    "VIM_SPECIAL_PATH",
    "Buffer",
    "Dictionary",
    "Function",
    "List",
    "Options",
    "Range",
    "TabPage",
    "Tuple",
    "Window",
    "bindeval",
    "buffers",
    "chdir",
    "command",
    "current",
    "error",
    "eval",
    "fchdir",
    "find_module",
    "find_spec",
    "foreach_rtp",
    "options",
    "path_hook",
    "strwidth",
    "tabpages",
    "vars",
    "vvars",
    "windows",
]

VIM_SPECIAL_PATH = "_vim_path_"

buffers = _workspace.Buffers()
windows = _workspace.Windows(None)
tabpages = _workspace.TabPages()
current = _workspace.Current()
options = Options("g", 0)
vars = Dictionary._of(_host.scope("g", 0))
vvars = Dictionary._of(_host.scope("g", 1))

_editor_thread = _thread.get_ident()
_last_folders: list[str] = []


def strwidth(text: str | bytes, /) -> int:
    return _host.strwidth(_values.to_bytes(text))


def _folders() -> list[str]:
    """Those of 'runtimepath'. Another thread gets them as they were when they were last asked for."""
    if _thread.get_ident() == _editor_thread:
        _last_folders[:] = [os.fsdecode(folder) for folder in _host.runtime_folders().split(b"\0") if folder]
    return list(_last_folders)


def foreach_rtp(visit: Callable[[str], Any], /) -> Any:
    for folder in _folders():
        result = visit(folder)
        if result is not None:
            return result
    return None


def _get_paths() -> list[str]:
    return [os.path.join(folder, name) for folder in _folders() for name in ("python3", "pythonx")]


def find_spec(name: str, target: Any = None) -> Any:
    return _machinery.PathFinder.find_spec(name, _get_paths(), target)


def find_module(name: str, path: object = None) -> Any:
    spec = find_spec(name)
    return spec and spec.loader


def path_hook(path: str) -> Any:
    if path != VIM_SPECIAL_PATH:
        raise ImportError
    return _sys.modules[__name__]


def _telling_editor(change: Callable[..., None]) -> Callable[..., None]:
    def changed(*arguments: object, **keywords: object) -> None:
        change(*arguments, **keywords)
        if _thread.get_ident() == _editor_thread:
            _host.folder_changed()

    return changed


_getcwd, _chdir, _fchdir = os.getcwd, os.chdir, getattr(os, "fchdir", os.chdir)
chdir, fchdir = _telling_editor(_chdir), _telling_editor(_fchdir)
