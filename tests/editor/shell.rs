//! Shell commands: their terminal, and the mode that has none.

use crate::{Sandbox, leaves, until};

#[test]
fn a_command_that_is_read_from_gets_the_whole_line() {
    for read in ["r! ", "r !", "read ++ff=unix !", "0r!"] {
        leaves(&format!("{read}echo xyz | tr a-z A-Z"), "join(getline(1, '$'), '')", "'XYZ'");
    }
    leaves("call setline(1, 'a')\nsilent w !cat | tr a b >out", "readfile('out')", "['b']");
}

#[test]
fn restricted_mode_starts_nothing() {
    let commands = [
        "!touch ran",
        "r !touch ran",
        "w !touch ran",
        "%!touch ran",
        "shell",
        "suspend",
        "make",
        "grep a b",
        "terminal touch ran",
        "edit `touch ran`",
        "diffpatch x",
        "set equalprg=cat | normal! ==",
        "let $A = 1",
        "call system('touch ran')",
        "call systemlist('touch ran')",
        "call glob('`touch ran`')",
        "call job_start('touch ran')",
        "call term_start('touch ran')",
        "call jobstart('touch ran')",
        "call libcall('a', 'b', 'c')",
        "call delete('a')",
        "call rename('a', 'b')",
        "call mkdir('ran')",
        "call setenv('A', 'b')",
        "call ch_open('unix:none')",
        "call ch_logfile('ran')",
        "call remote_expr('a', '1')",
        "call remote_send('a', '1')",
        "call luaeval('1')",
        "call rubyeval('1')",
    ];
    let languages = ["lua x = 1", "luado x = 1", "luafile x", "ruby 1", "mzscheme 1"];
    let sandbox = Sandbox::default();
    let attempt = |command: &&str| {
        format!("try\n{command}\ncatch\ncall add(errors, matchstr(v:exception, 'E\\d*'))\nendtry\n")
    };
    let attempts: String = commands.iter().chain(&languages).map(attempt).collect();
    sandbox.write("try.vim", format!("let errors = []\n{attempts}call writefile(errors, 'errors')\nqall!\n"));
    sandbox.types(&["-Z", "-S", "try.vim"], "");
    assert_eq!(sandbox.read("errors"), "E145\n".repeat(commands.len()) + &"E981\n".repeat(languages.len()));
    let mut with_no_shell = sandbox.command(crate::EDITOR);
    with_no_shell.env("SHELL", "/usr/sbin/nologin").args([
        "-es",
        "-u",
        "NONE",
        "-c",
        "set shell=sh",
        "-c",
        "!touch ran",
    ]);
    with_no_shell.output().unwrap();
    assert!(!sandbox.path("ran").exists());
}

/// Runs `steps` on a shell in a terminal window, in which the editor has been started. Each is keys
/// to type, and a pattern to wait for on the screen or else a condition.
fn in_terminal(sandbox: &Sandbox, steps: &[(&str, &str)], expression: &str) -> String {
    let mut script =
        "let $PS1 = 'ready> '\nlet g:shell = term_start('sh -i', #{term_rows: 12, term_cols: 60})
        let Screen = {-> range(1, 20)->map({_, row -> term_getline(g:shell, row)})->join(\"\\n\")}\n"
            .to_owned();
    let start = ("\" .. v:progpath .. \" -v -u NONE -i NONE -N -n text\\r", "/\\~");
    for (keys, wanted) in [("", "/ready>"), start].iter().chain(steps) {
        let condition =
            wanted.strip_prefix('/').map_or(wanted.to_string(), |pattern| format!("Screen() =~ '{pattern}'"));
        let late = "localtime() > deadline && execute('throw Screen()') == ''";
        let wait = until(&format!("{condition} || {late}"));
        script +=
            &format!("call term_sendkeys(shell, \"{keys}\")\nlet deadline = localtime() + 20\n{wait}\n");
    }
    sandbox.after(&script, expression)
}

/// `system()` is lent the terminal only once it has reached for it.
const ASKING: &str = "[ $1 ] && stty sane </dev/tty
    stty -echo </dev/tty; printf 'Password: ' >/dev/tty; read word </dev/tty; stty echo </dev/tty
    echo $word >>heard; [ -t 0 ] || cat; echo done";

#[test]
fn every_command_can_ask_for_a_password() {
    for command in [
        ":w !sh ask",
        ":r !sh ask",
        ":%!sh ask",
        r":set makeprg=sh\\ ask\r:make",
        ":echo system('sh ask later')",
    ] {
        let sandbox = Sandbox::default();
        sandbox.write("ask", ASKING).write("text", "line\n");
        let steps = [
            (&*format!("{command}\\r"), "/Password:"),
            (r"secret\r", "filereadable('heard')"),
            (r"\r\r:qall!\r", "/ready> *\\n*$"),
        ];
        assert_eq!(in_terminal(&sandbox, &steps, "readfile('heard')"), "['secret']", "{command}");
    }
}

#[test]
fn an_escape_sequence_may_take_as_long_as_ttimeoutlen() {
    let sandbox = Sandbox::default();
    sandbox.write("text", "one\ntwo\n");
    let steps = [
        (r":set notimeout ttimeout ttimeoutlen=50000 ruler\r", "/1,1"),
        (r"\e", "execute('sleep 300m') == ''"),
        ("[B", "/2,1"),
        (r":set ttimeoutlen=1\ri", "/INSERT"),
        (r"\e", "Screen() !~ 'INSERT'"),
    ];
    assert_eq!(in_terminal(&sandbox, &steps, "'done'"), "'done'");
}

#[test]
fn the_screen_has_the_right_size_after_a_stop() {
    let steps = [
        (r"\<C-Z>", "/Stopped"),
        ("", "term_setsize(shell, 15, 50) == 0"),
        (r"fg\r", "Screen() !~ 'Stopped'"),
        (r":echo 'size' &lines &columns\r", "/size 15 50"),
    ];
    assert_eq!(in_terminal(&Sandbox::default(), &steps, "[term_getline(shell, 14)[0]]"), "['~']");
}
