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

#[test]
fn a_split_evens_out_only_windows_that_are_larger_than_its_halves() {
    let heights = "map(range(1, winnr('$')), 'winheight(v:val)')";
    leaves("vnew\nbotright split\nnew", heights, "[10, 10, 5, 5]");
    leaves("set noequalalways\nsplit\nresize 4\nwincmd J", heights, "[17, 4]");
    leaves("copen\nsplit", "map(range(1, 3), 'getwinvar(v:val, \"&buftype\")')", "['', '', 'quickfix']");
}

#[test]
fn a_blank_buffer_is_used_again() {
    leaves("bwipe\nbdelete", "[bufnr(), bufnr('$')]", "[1, 1]");
}

#[test]
fn more_arguments_than_tab_pages_share_the_last() {
    leaves("set tabpagemax=2\nargs a b c\ntab all", "[tabpagenr('$'), tabpagewinnr(2, '$')]", "[2, 2]");
}

#[test]
fn an_autocommand_can_change_what_a_filter_gives() {
    let script = "call setline(1, ['a', 'b'])\nautocmd FilterReadPost * '[,']s/$/!/\nsilent 1!tr a x";
    leaves(script, "getline(1, '$')", "['x!', 'b']");
}

#[test]
fn undo_brings_text_properties_back() {
    let script = "call setline(1, ['one', 'two'])\ncall prop_type_add('t', {})\n\
                  call prop_add(1, 2, #{type: 't', length: 2})\nlet &ul = &ul\n1delete\nundo";
    leaves(script, "prop_list(1)->map('[v:val.col, v:val.length]')", "[[2, 2]]");
}

#[test]
fn a_newline_in_a_def_reaches_normal_mode() {
    let script = "call setline(1, ['a', 'end'])\ndef F()\nexecute \"normal d/end\\n\"\nenddef\ncall F()";
    leaves(script, "getline(1, '$')", "['end']");
}

#[test]
fn the_options_of_vi_are_accepted() {
    leaves("set nobeautify flash w300=8", "exists('+flash')", "0");
    fails("set beautify?", "E519");
}
