"""Prints this Python's version, its program and the places where its library may be, each after a NUL."""

import sys

# The current folder may hold anybody's files.
sys.path = [folder for folder in sys.path if folder]


def main() -> None:
    import os
    import sysconfig

    major, minor = sys.version_info[:2]
    if (major, minor) < (3, 8):
        sys.exit("Error: Python 3.8 or later is needed")
    version, setting = f"{major}.{minor}", sysconfig.get_config_var
    stem = f"libpython{version}{getattr(sys, 'abiflags', '')}"
    names = [stem + ".so.1.0", stem + ".so", stem + ".dylib", f"python{major}{minor}.dll"]
    folders = [setting("LIBDIR"), os.path.join(sys.base_prefix, "lib"), sys.base_prefix]
    files = [os.path.join(folder, name) for folder in folders if folder for name in names]
    if setting("PYTHONFRAMEWORK"):
        files.append(os.path.join(sys.base_prefix, setting("PYTHONFRAMEWORK")))
    fields = ["", version, sys.executable, *filter(os.path.isfile, files), names[0]]
    sys.stdout.flush()
    sys.stdout.buffer.write(b"\0".join(map(os.fsencode, fields)))


main()
