"""Drives an editor through pynvim: api.py EDITOR embed|socket|tcp

Neovim 0.7 gives the same values, except that its screenstring() does not see floating windows.
"""

import subprocess
import sys
import time
from pathlib import Path

import pynvim

PLAIN = ["-u", "NONE", "-i", "NONE", "-n", "--headless"]


def same(got, wanted):
    assert got == wanted, f"{got!r} is not {wanted!r}"


def refused(call, text):
    try:
        call()
    except pynvim.NvimError as error:
        assert text in str(error), error
    else:
        raise AssertionError(f"no error with {text}")


def lines(vim):
    buffer = vim.current.buffer
    buffer[:] = ["one", "t\0o", "three"]
    same((len(buffer), buffer[1], vim.eval("getline(2)")), (3, "t\0o", "t\no"))
    buffer.api.set_text(0, 1, 2, 2, ["X", "Y"])
    same(buffer[:], ["oX", "Yree"])
    same(buffer.api.get_text(0, 1, 1, 2, {}), ["X", "Yr"])
    same(buffer.api.get_offset(1), 3)
    refused(lambda: buffer.api.get_lines(0, 9, True), "Index out of bounds")
    refused(lambda: buffer.api.set_lines(0, 1, True, ["a\nb"]), "newlines")


def handles(vim):
    vim.command("split | tabnew")
    same([len(tab.windows) for tab in vim.tabpages], [2, 1])
    vim.current.tabpage = vim.tabpages[0]
    window = vim.windows[1]
    vim.current.window = window
    window.height = 5
    same((vim.eval("winnr()"), window.height, window.buffer), (2, 5, vim.current.buffer))
    window.api.close(True)
    same(window.valid, False)
    refused(lambda: window.cursor, "Invalid window id")


def errors(vim):
    refused(lambda: vim.request("nvim_nothing"), "Invalid method")
    refused(lambda: vim.request("nvim_eval"), "Wrong number of arguments")
    refused(lambda: vim.request("nvim_eval", 1), "Wrong type for argument 1")
    refused(lambda: vim.eval("nothing"), "E121")
    refused(lambda: vim.command("throw 'mine'"), "mine")
    calls = [["nvim_get_current_buf", []], ["nvim_get_var", ["none"]], ["nvim_eval", ["1"]]]
    same(vim.api.call_atomic(calls), [[vim.current.buffer], [1, 1, "Key not found: none"]])


def settings(vim):
    vim.vars["kept"] = {"a": [1.5, None, True]}
    same(vim.eval("g:kept"), {"a": [1.5, None, True]})
    vim.current.buffer.options["tabstop"] = 3
    same((vim.eval("&tabstop"), vim.options["tabstop"], vim.current.window.options["wrap"]), (3, 8, True))
    vim.api.set_hl(0, "Mine", {"fg": "#102030", "bold": True})
    same(vim.api.get_hl_by_name("Mine", True), {"foreground": 0x102030, "bold": True})
    same(vim.api.exec("let x = 2\necho x * 3", True), "6")
    same(vim.eval("nvim_buf_get_option(0, 'tabstop')"), 3)


def definitions(vim):
    vim.api.create_user_command("Keep", "let g:kept = <q-args>", {"nargs": "*"})
    vim.api.set_keymap("n", "<F2>", ":Keep a b<CR>", {"noremap": True})
    vim.input("<F2>")
    same((vim.vars["kept"], vim.api.get_commands({})["Keep"]["nargs"]), ("a b", "*"))
    group = vim.api.create_augroup("mine", {})
    wish = {"group": group, "pattern": "Now", "command": "let g:kept .= '!'"}
    number = vim.api.create_autocmd("User", wish)
    vim.api.exec_autocmds("User", {"pattern": "Now"})
    same([found["id"] for found in vim.api.get_autocmds({"group": "mine"})], [number])
    vim.api.del_autocmd(number)
    vim.command("silent doautocmd User Now")
    same(vim.vars["kept"], "a b!")


def keys(vim):
    vim.input("iab<Left>-<Esc>")
    same(vim.current.line, "a-b")
    vim.input("g")
    same(vim.api.get_mode(), {"mode": "n", "blocking": True})
    vim.input("<Esc>")
    same(vim.api.get_mode(), {"mode": "n", "blocking": False})


def calls_back(vim):
    same(vim.api.get_chan_info(vim.channel_id)["mode"], "rpc")
    results = []

    def ask():
        results.append(vim.eval(f"rpcrequest({vim.channel_id}, 'double', 21)"))
        vim.command(f"call rpcnotify({vim.channel_id}, 'done')")

    vim.run_loop(lambda _, args: vim.eval(f"{args[0]} * 2"), lambda *_: vim.stop_loop(), ask)
    same(results, [42])


def watching(vim):
    buffer = vim.current.buffer
    buffer[:] = ["a", "b"]
    buffer.api.attach(False, {})
    vim.input("jx")
    events = (vim.next_message() for _ in range(2))
    same([event[2][2:5] for event in events], [[], [1, 2, [""]]])
    buffer.api.detach()
    same(vim.next_message()[1], "nvim_buf_detach_event")


def extmarks(vim):
    buffer, space = vim.current.buffer, vim.api.create_namespace("mine")
    buffer[:] = ["one two", "three"]
    look = {"end_col": 7, "hl_group": "Search", "virt_text": [["note", "Search"]], "sign_text": ">"}
    mark = buffer.api.set_extmark(space, 0, 4, {**look, "virt_lines": [[["under", "Search"]]]})
    vim.input("gg0iab<CR><Esc>")
    same(buffer.api.get_extmarks(space, 0, -1, {}), [[mark, 1, 4]])
    same(screen(vim, 3), ["  ab", "> one two note", "  under"])
    vim.input("kJ")
    same(buffer.api.get_extmark_by_id(space, mark, {"details": True})[2]["end_col"], 10)
    buffer.api.clear_namespace(space, 0, -1)
    same(buffer.api.get_extmarks(space, 0, -1, {}), [])


def screen(vim, rows):
    vim.command("redraw")
    row = "join(map(range(1, 16), {_, col -> screenstring(%d, col)}), '')"
    return [vim.eval(row % (number + 1)).rstrip() for number in range(rows)]


def floats(vim):
    home, buffer = vim.current.window, vim.api.create_buf(False, True)
    place = {"relative": "editor", "row": 0, "col": 2, "width": 4, "height": 1, "border": "single"}
    window = vim.api.open_win(buffer, True, place)
    vim.input("ihi<Esc>")
    same((buffer[:], vim.current.window, len(vim.windows)), (["hi"], window, 2))
    same(screen(vim, 3), ["  ┌────┐", "~ │hi  │", "~ └────┘"])
    window.api.set_config({"width": 6})
    same(window.api.get_config()["width"], 6)
    vim.command("quit")
    same((window.valid, vim.current.window), (False, home))


def terminal(vim):
    buffer = vim.current.buffer
    vim.api.chan_send(vim.api.open_term(buffer, {}), "\x1b[31mred\x1b[m text")
    wait_for(lambda: buffer[0] == "red text")


def wait_for(find):
    deadline = time.monotonic() + 30
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def connect(editor, transport):
    if transport == "embed":
        return pynvim.attach("child", argv=[editor, "--embed", *PLAIN])
    note = "call writefile([v:servername], 'new') | call rename('new', 'address')"
    place = "127.0.0.1:0" if transport == "tcp" else str(Path("socket").absolute())
    subprocess.Popen([editor, "--listen", place, *PLAIN, "-c", note], stdin=subprocess.DEVNULL)
    wait_for(Path("address").exists)
    address = Path("address").read_text().strip()
    if transport == "tcp":
        return pynvim.attach("tcp", address="127.0.0.1", port=int(address.split(":")[1]))
    return pynvim.attach("socket", path=address)


def main():
    vim = connect(*sys.argv[1:])
    try:
        for test in (lines, handles, errors, settings, definitions, keys, calls_back, watching, extmarks):
            vim.command("silent! tabonly! | silent! only! | enew!")
            test(vim)
        for test in (floats, terminal):
            vim.command("enew!")
            test(vim)
    finally:
        vim.quit()
    print("passed")


main()
