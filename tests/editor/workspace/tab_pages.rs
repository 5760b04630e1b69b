//! Tab pages, the panel that lists them, and what windows keep to themselves.

use crate::{Sandbox, fails, leaves};

#[test]
fn tabclose_says_where_to_go() {
    for (option, wanted) in [("", "'d'"), ("left", "'b'"), ("uselast", "'a'")] {
        leaves(
            &format!("set tabclose={option}\ne a\ntabe b\ntabe c\ntabe d\n1tabnext\n3tabnext\ntabclose"),
            "bufname()",
            wanted,
        );
    }
}

#[test]
fn the_panel_lists_tab_pages_beside_the_windows() {
    let setup = "set showtabpanel=2 showtabline=0 tabpanelopt=columns:6,vert\nlet &tabpanel = \"%{g:actual_curtabpage}\\n %t\"\ne a\ntabe b\ncall setline(1, 'x')\nredraw";
    let rows = "range(1, 4)->map({_, row -> range(1, 7)->map('screenstring(row, v:val)')->join('')})";
    leaves(
        setup,
        &format!("[{rows}, &columns - winwidth(0)]"),
        "[['1    |x', ' a   |~', '2    |~', ' b   |~'], 6]",
    );
}

#[test]
fn new_windows_and_closing_tab_pages_are_announced_first() {
    let setup = "let g:seen = []\nau WinNewPre,TabClosedPre * call add(g:seen, [tabpagenr('$'), winnr('$')])";
    leaves(&format!("{setup}\ntabnew\nsplit\ntabclose"), "g:seen", "[[2, 1], [2, 2]]");
    fails("au WinNewPre * split\nsplit", "E242");
    fails("split\nau WinNewPre * close\nsplit", "E1312");
}

#[test]
fn events_are_ignored_in_one_window_or_with_exceptions() {
    let setup = "let g:seen = []\nsplit\nau WinEnter * call add(g:seen, winnr())";
    leaves(&format!("{setup}\nsetlocal eiw=WinEnter\nwincmd w\nwincmd w"), "g:seen", "[2]");
    leaves(&format!("{setup}\nset ei=all,-WinEnter\nwincmd w"), "g:seen", "[2]");
    fails("set eventignorewin=VimEnter", "E474");
}

#[test]
fn a_window_has_highlights_of_its_own() {
    let setup =
        "hi Own ctermfg=1 guifg=red term=underline\nsplit\nsetlocal winhighlight=EndOfBuffer:Own\nredraw";
    leaves(setup, "screenattr(2, 1) != screenattr(win_screenpos(2)[0] + 1, 1)", "1");
}

#[test]
fn jumps_can_be_a_stack_and_messages_few() {
    let jumps = "call setline(1, range(9))\nclearjumps\nexe \"normal 3G5G7G\\<C-O>\\<C-O>9G\"";
    leaves(&format!("set jumpoptions=stack\n{jumps}"), "getjumplist()[0]->map('v:val.lnum')", "[1, 3]");
    leaves(
        "set messagesopt=hit-enter,history:2\nechom 1\nechom 2\nechom 3",
        "execute('messages')->split()[-2:]",
        "['2', '3']",
    );
    fails("set messagesopt=history:2", "E474");
}

#[test]
fn a_popup_changes_its_buffer_and_redraws_are_told() {
    leaves(
        "let p = popup_create('a', {})\nlet done = popup_setbuf(p, bufnr())",
        "[done, winbufnr(p)]",
        "[v:true, 1]",
    );
    let listen = "let seen = []\nlet id = redraw_listener_add(#{on_start: {-> add(g:seen, 1)}, on_end: {-> add(g:seen, 2)}})";
    leaves(&format!("{listen}\nredraw!\ncall redraw_listener_remove(id)\nredraw!"), "seen", "[1, 2]");
}

#[test]
fn the_vimrc_may_be_among_the_desktops_settings() {
    let home = Sandbox::default();
    home.write(
        ".config/vim/vimrc",
        "call writefile([$MYVIMDIR, split(&rtp, ',')[0]]->map('fnamemodify(v:val, \":~\")'), 'seen')\nqall!",
    );
    home.run(&["-v", "--not-a-term"], b":qall!\r");
    assert_eq!(home.read("seen"), "~/.config/vim/\n~/.config/vim\n");
}
