//! The values that options take, who set them, modelines and the sandbox.

use crate::{Sandbox, fails, leaves};

#[test]
fn faulty_values_are_refused() {
    for (setting, error) in [
        ("statusline=%(", "E542"),
        ("statusline=%{x", "E540"),
        ("tabline=%z", "E539"),
        ("comments=b:", "E525"),
        ("guicursor=xxx", "E545"),
        ("guicursor=n:ver", "E548"),
        ("printoptions=a:b", "E551"),
        ("patchmode=~", "E589"),
        ("termwinsize=a", "E474"),
        ("scrolljump=999", "E49"),
    ] {
        fails(&format!("set {setting}"), error);
    }
}

#[test]
fn each_buffer_runs_its_expression_where_it_was_set() {
    let sandbox = Sandbox::default();
    sandbox.write(
        "new.vim",
        "vim9script\ndef Width(): number\n return 3\nenddef\nsetlocal indentexpr=Width()\n",
    );
    let script = "source new.vim\ncall setline(1, 'a')\nnew\nsetlocal indentexpr=5\nwincmd p\nnormal ==";
    assert_eq!(sandbox.after(script, "getline(1)"), "'   a'");
}

/// Opens a file with this modeline, and gives its fold level and whether a file was made.
fn with_modeline(settings: &str, modeline: &str) -> String {
    let sandbox = Sandbox::default();
    sandbox.write("text", format!("a\nb\n# vim: {modeline}\n"));
    sandbox
        .after(&format!("set modeline {settings}\nsilent! edit text"), "[foldlevel(1), filereadable('made')]")
}

#[test]
fn a_modeline_runs_nothing_outside_the_sandbox() {
    assert_eq!(with_modeline("", "fdm=expr fde=1"), "[0, 0]");
    assert_eq!(with_modeline("modelineexpr", "fdm=expr fde=1"), "[1, 0]");
    for code in ["writefile([],'made')", "system('>made')", "execute('w!made')", "expand('`>made`')"] {
        assert!(
            with_modeline(&format!("fdm=expr fde={code}"), "ts=4").ends_with("1]"),
            "{code} when it is trusted"
        );
        assert!(with_modeline("modelineexpr", &format!("fdm=expr fde={code}")).ends_with(" 0]"), "{code}");
    }
    assert_eq!(with_modeline("modelineexpr", "shell=./made"), "[0, 0]");
}

#[test]
fn the_sandbox_leaves_no_code_behind() {
    let indent = "let &l:indentexpr = 'writefile([], \"made\")'\ncall setline(1, 'a')\nnormal ==";
    leaves(indent, "filereadable('made')", "1");
    leaves(&format!("sandbox {indent}"), "filereadable('made')", "0");
    fails("sandbox call autocmd_add([#{event: 'BufEnter', pattern: '*', cmd: '!ls'}])", "E48");
    fails("sandbox call libcallnr('', 'abs', 1)", "E48");
}

#[test]
fn the_window_of_options_sets_them() {
    let script = "set runtimepath=vigrid://runtime\noptions\ncall search('^set tabstop')\ns/8/4/\nexecute \"normal \\<CR>\"\ncall search('^set nonumber$')\nexecute \"normal \\<CR>\"\nlet l = getline('.')\nclose";
    leaves(script, "[&tabstop, &number, l]", "[4, 1, 'set number']");
}
