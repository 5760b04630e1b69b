//! Buffers, windows, tab pages, options, autocommands, highlighting and menus.

mod navigating;
mod sessions;
mod tab_pages;

use crate::{fails, leaves};

#[test]
fn splits_share_the_screen() {
    let sizes = "map(range(1, winnr('$')), '[winheight(v:val), winwidth(v:val)]')";
    leaves("split\nvsplit", sizes, "[[11, 40], [11, 39], [10, 80]]");
    leaves("split\nsplit\nresize 3", sizes, "[[3, 80], [11, 80], [6, 80]]");
    leaves("vsplit\nsplit\nwincmd L\nclose", sizes, "[[22, 39], [22, 40]]");
    fails("for n in range(30) | split | endfor", "E36");
    fails("close", "E444");
}

#[test]
fn tab_pages_move() {
    leaves(
        "edit a\ntabedit b\ntabedit c\ntabmove 0",
        "map([1, 2, 3], 'bufname(tabpagebuflist(v:val)[0])')",
        "['c', 'a', 'b']",
    );
}

#[test]
fn events_come_in_order() {
    let log = "let g:log = []\nfor e in split('BufLeave BufEnter BufNewFile WinEnter WinLeave BufUnload')\n\
        execute 'autocmd' e '*.c call add(g:log, \"' .. e .. ' \" .. expand(\"<afile>\"))'\nendfor";
    leaves(
        &format!("edit a.c\n{log}\nsplit b.c\nclose"),
        "join(g:log, ',')",
        "'WinLeave a.c,WinEnter a.c,BufLeave a.c,BufNewFile b.c,BufEnter b.c,BufLeave b.c,WinLeave b.c,BufUnload b.c,WinEnter a.c,BufEnter a.c'",
    );
}

#[test]
fn a_status_line_is_padded_and_cut() {
    let row = "join(map(range(1, 80), 'screenstring(23, v:val)'), '')";
    leaves(
        "set laststatus=2 statusline=%5l%(\\ [%M]%)%=%.5{'abcdefgh'}\nredraw",
        &format!("substitute({row}, '  \\+', '_', 'g')"),
        "'_0_<efgh'",
    );
}

#[test]
fn a_split_evens_out_only_windows_that_are_larger_than_its_halves() {
    let heights = "map(range(1, winnr('$')), 'winheight(v:val)')";
    leaves("vnew\nbotright split\nnew", heights, "[10, 10, 5, 5]");
    leaves("set noequalalways\nsplit\nresize 4\nwincmd J", heights, "[17, 4]");
    leaves("copen\nsplit", "map(range(1, 3), 'getwinvar(v:val, \"&buftype\")')", "['', '', 'quickfix']");
}

#[test]
fn more_arguments_than_tab_pages_share_the_last() {
    leaves("set tabpagemax=2\nargs a b c\ntab all", "[tabpagenr('$'), tabpagewinnr(2, '$')]", "[2, 2]");
}

#[test]
fn undo_brings_text_properties_back() {
    let script = "call setline(1, ['one', 'two'])\ncall prop_type_add('t', {})\n\
                  call prop_add(1, 2, #{type: 't', length: 2})\nlet &ul = &ul\n1delete\nundo";
    leaves(script, "prop_list(1)->map('[v:val.col, v:val.length]')", "[[2, 2]]");
}
