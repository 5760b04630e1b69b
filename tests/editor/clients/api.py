"""Drives an editor through pynvim: api.py EDITOR embed|socket|tcp

Neovim 0.7 gives the same values, except that its screenstring() does not see floating windows, and
that only its Lua can be a decoration provider.
"""

import os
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
    buffer.api.set_lines(3, 3, True, ["", "a\r", ""])
    same(buffer[2:], ["three", "", "a\r", ""])
    buffer.api.set_lines(3, -1, True, [])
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


def undone_extmarks(vim):
    buffer, space = vim.current.buffer, vim.api.create_namespace("mine")
    buffer[:] = ["one two", "three", "four five", "six"]
    vim.command("let &undolevels = &undolevels")
    before = [[buffer.api.set_extmark(space, *at, {}), *at] for at in [(0, 5), (1, 2), (2, 6), (3, 1)]]
    for keys in ["ggdj", "gg3J", ":execute \"normal gg0wDjdd$a\\rx\"<CR>", ":%s/o.*/-/<CR>"]:
        vim.input(keys)
        after = buffer.api.get_extmarks(space, 0, -1, {})
        for key, wanted in [("u", before), ("<C-R>", after)]:
            vim.input(key)
            same(sorted(buffer.api.get_extmarks(space, 0, -1, {})), sorted(wanted))
        vim.input("u")
        same(buffer.api.get_extmarks(space, 0, -1, {}), before)


def contexts(vim):
    vim.command("let g:kept = [1] | let @a = 'x' | badd some\\ file | call setline(1, range(9)) | normal 5G9G")
    vim.command("function Twice(n)\n return 2 * a:n\nendfunction")
    context = vim.api.get_context({})
    vim.command("let g:kept[0] = 2 | let @a = 'y' | bwipeout some | delfunction Twice")
    vim.api.load_context(context)
    same(vim.eval("[g:kept, @a, buflisted('some file'), Twice(4)]"), [[1], "x", 1, 8])
    same(vim.api.get_context({"types": ["regs"]})["gvars"], [])
    refused(lambda: vim.api.get_context({"types": ["x"]}), "unexpected type: x")


def processes(vim):
    editor = vim.eval("getpid()")
    same((vim.api.get_proc(editor)["ppid"], vim.api.get_proc(2**30)), (os.getpid(), None))
    same(vim.api.get_proc_children(os.getpid()), [editor])
    refused(lambda: vim.api.get_proc(0), "Invalid pid: 0")


def suggestions(vim):
    vim.input("i<C-R>=complete(1, ['one', 'two', 'three']) ? '' : ''<CR>")
    for item, line in [(2, "three"), (-1, ""), (0, "one")]:
        vim.api.select_popupmenu_item(item, True, False, {})
        wait_for(lambda line=line: vim.current.line == line)
    vim.api.select_popupmenu_item(1, False, True, {})
    wait_for(lambda: (vim.current.line, vim.eval("pumvisible()")) == ("two", 0))
    vim.input("<Esc>")


def provided(vim):
    space = vim.api.create_namespace("provided")
    vim.current.buffer[:] = ["a", "b"]
    mark = f"nvim_buf_set_extmark(b, {space}, row, 0, #{{virt_text: [['row' .. row]], ephemeral: v:true}})"
    vim.eval(f"nvim_set_decoration_provider({space}, #{{on_line: {{_, w, b, row -> {mark}}}}})")
    same((screen(vim, 2), vim.api.buf_get_extmarks(0, space, 0, -1, {})), (["a row0", "b row1"], []))
    vim.api.set_decoration_provider(space, {})
    same(screen(vim, 2), ["a", "b"])
    vim.api.set_hl(0, "Mine", {"fg": 1})
    vim.api.set_hl(space, "Mine", {"fg": 2})
    for shown, colour in [(0, 1), (space, 2), (0, 1)]:
        vim.request("nvim__set_hl_ns", shown)
        same(vim.api.get_hl_by_name("Mine", True), {"foreground": colour})


def line_grid(vim):
    """What the events add up to is what the editor has on its screen."""
    rows = [[" "] * 16 for _ in range(12)]
    scrolls = 0
    vim.current.buffer[:] = [f"{number} 日本 line" for number in range(40)]
    vim.ui_attach(16, 12, ext_linegrid=True)
    for keys in ["", "<C-E>", "3<C-Y>", "5Gyyp", "3dd", "f本r語", "0x", "<C-D>", "Ox<Esc>"]:
        vim.input(keys)
        vim.command("redraw")
        wanted = [row.replace("日", "日 ").replace("本", "本 ").replace("語", "語 ") for row in screen(vim, 11)]
        while ["".join(cell or " " for cell in row).rstrip() for row in rows[:11]] != wanted:
            for name, (_, *arguments) in (it for it in vim.next_message()[2] if it[0].startswith("grid_")):
                if name == "grid_scroll":
                    top, bottom, _, _, by, _ = arguments
                    old, scrolls = rows[:], scrolls + 1
                    for row in range(top, bottom):
                        rows[row] = old[row + by][:] if top <= row + by < bottom else ["?"] * 16
                elif name == "grid_line":
                    row, col, cells = arguments
                    texts = [cell[0] for cell in cells for _ in range(cell[2] if cell[2:] else 1)]
                    rows[row][col : col + len(texts)] = texts
    assert scrolls >= 5, scrolls
    vim.ui_detach()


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
        for test in (undone_extmarks, contexts, processes, suggestions, provided, floats, line_grid, terminal):
            vim.command("enew!")
            test(vim)
    finally:
        vim.quit()
    print("passed")


main()
