//! Sessions, views and stored settings.

use crate::{Sandbox, fails};

const PICTURE: &str = "map(range(1, tabpagenr('$')), {_, tab -> map(gettabinfo(tab)[0].windows, \
    {_, id -> [bufname(winbufnr(id)), winheight(id), winwidth(id), getcurpos(id)[1]]})})";
const LAYOUT: &str = "[[['a b', 4, 40, 3], ['c|d', 16, 40, 1], ['c|d', 21, 39, 1]], [['a b', 22, 80, 2]]]";

fn with_files() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("a b", "1\n2\n3\n4\n5\n6\n").write("c|d", "x\n");
    sandbox
}

#[test]
fn a_session_restores_tab_pages_windows_and_cursors() {
    let sandbox = with_files();
    let script = "edit c\\|d\nvsplit\nsplit a\\ b\n3\ntabedit a\\ b\n2\ntabfirst\nresize 4\nmksession";
    assert_eq!(sandbox.after(script, PICTURE), LAYOUT);
    assert_eq!(sandbox.after("source Session.vim", PICTURE), LAYOUT);
}

#[test]
fn a_kept_session_of_format_1_is_read() {
    let sandbox = with_files();
    sandbox.write("Session.vim", include_bytes!("../../samples/session-1.vim"));
    assert_eq!(sandbox.after("source Session.vim", PICTURE), LAYOUT);
}

#[test]
fn a_view_restores_nested_folds() {
    let sandbox = with_files();
    sandbox.after("edit a\\ b\n2,3fold\n1,5fold\n1foldopen\n6\nmkview", "0");
    let state = "[foldclosed(1), foldclosed(3), foldlevel(3), line('.')]";
    assert_eq!(sandbox.after("edit a\\ b\nloadview", state), "[-1, 2, 2, 6]");
    fails("mkview", "E32");
}

#[test]
fn settings_are_stored_and_not_overwritten() {
    let sandbox = Sandbox::default();
    sandbox.after("set tabstop=3 showbreak=a\\ \\|\nnnoremap <F2> a<Bar>b\nmkvimrc kept", "0");
    assert_eq!(
        sandbox.after("source kept", "[&tabstop, &showbreak, maparg('<F2>', 'n')[0]]"),
        "[3, 'a |', 'a']"
    );
    fails("mkvimrc kept\nmkvimrc kept", "E189");
}

#[test]
fn a_view_leaves_the_form_of_the_file_alone() {
    let script = "call setline(1, 'a')\nwrite text\nmkview view\ncall writefile([\"a\\r\"], 'text')\nedit!\nsource view";
    assert_eq!(Sandbox::default().after(script, "[&modified, &fileformat]"), "[0, 'dos']");
}
