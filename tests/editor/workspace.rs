//! Buffers, windows, tab pages, options, autocommands, highlighting and menus.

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
fn deleting_a_buffer_closes_its_windows() {
    leaves(
        "edit a\nsplit b\ntabedit b\nbdelete b",
        "[bufname(), winnr('$'), tabpagenr('$'), buflisted('b')]",
        "['a', 1, 1, 0]",
    );
    fails("edit a\ncall setline(1, 'x')\nbwipeout", "E89");
}

#[test]
fn the_argument_list_is_walked() {
    leaves(
        "args a b c\nnext\nargdelete a\nargadd d",
        "[argv(), argidx(), bufname()]",
        "[['b', 'd', 'c'], 0, 'b']",
    );
    fails("args a b\nlast\nnext", "E165");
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
fn options_are_added_to_and_checked() {
    leaves(
        "set path=a,b path+=c path-=a path^=z fo=tc fo+=tq ts=4 ts+=2",
        "[&path, &fo, &ts]",
        "['z,b,c', 'ctq', 6]",
    );
    leaves("setlocal ts=3\nnew", "&ts", "8");
    fails("set ts=0", "E487");
    fails("set selection=odd", "E474");
    fails("set fo=z", "E539");
    fails("set nothing", "E518");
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
fn an_autocommand_may_wipe_out_what_is_being_entered() {
    leaves(
        "edit a\nautocmd BufLeave a bwipeout b\nsilent! edit b",
        "[bufname(), bufexists('b')]",
        "['a', 0]",
    );
}

#[test]
fn highlight_groups_link_and_clear() {
    let script = "highlight One guifg=SeaGreen gui=bold\nhighlight default link Two One";
    leaves(
        script,
        "map(['fg#', 'bold'], 'synIDattr(synIDtrans(hlID(\"Two\")), v:val, \"gui\")')",
        "['#2e8b57', '1']",
    );
    fails("highlight One guifg=nothing", "E254");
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
fn menus_are_defined_run_and_removed() {
    let script = "nmenu 20.20 &Test.B :let g:x = 'b'<CR>\nnmenu 20.10 Test.A\\ &z<Tab>k :let g:x = 'a'<CR>\nemenu Test.A z";
    leaves(
        script,
        "[g:x, menu_info('Test').submenus, menu_info('Test.A z').accel]",
        "['a', ['A z', 'B'], 'k']",
    );
    fails("nmenu Test.A a\nnunmenu Test.A\nemenu Test.A", "E334");
    fails("imenu Test.A a\nemenu Test.A", "E335");
}
