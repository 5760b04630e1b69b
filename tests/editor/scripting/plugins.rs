//! Text properties, listeners, popups, and what else the syntax does to the screen.

use crate::{fails, leaves};

const PLACES: &str = "map(range(1, line('$')), {_, l -> map(prop_list(l), {_, p -> [p.col, p.length]})})";

#[track_caller]
fn moves(command: &str, places: &str) {
    let setup = "call setline(1, 'one two three') | call prop_type_add('t', {}) | call prop_add(1, 5, {'type': 't', 'length': 3})";
    leaves(&format!("{setup}\n{command}"), PLACES, places);
}

#[test]
fn a_property_follows_its_text() {
    moves("normal 0ixx", "[[[7, 3]]]");
    moves("normal 0fwx", "[[[5, 2]]]");
    moves("normal Onew", "[[], [[5, 3]]]");
    moves("execute \"normal 0fwi\\<CR>\"", "[[[5, 1]], [[1, 2]]]");
    moves("normal 0wdw", "[[]]");
    fails("call prop_add(1, 1, {'type': 'none'})", "E971");
}

fn row(number: usize, width: usize) -> String {
    format!("join(map(range(1, {width}), 'screenstring({number}, v:val)'), '')")
}

#[test]
fn a_popup_covers_the_text() {
    let script = "call setline(1, ['aaaaaaaa', 'bbbbbbbb'])\n\
                  call popup_create('hi', {'line': 1, 'col': 2, 'border': [], 'borderchars': ['#']}) | redraw";
    leaves(script, &row(2, 8), "'b#hi#bbb'");
    fails("call win_execute(popup_create('x', {}), 'split')", "E994");
}

#[test]
fn a_popup_menu_takes_keys() {
    let script = "call popup_menu(['a', 'b'], {'callback': {_, n -> extend(g:, {'picked': n})}})\ncall feedkeys(\"j\\<CR>\", 'xt')";
    leaves(script, "[picked, popup_list()]", "[2, []]");
}

#[test]
fn the_syntax_conceals_and_folds() {
    let conceal = "call setline(1, ['', 'a lambda b']) | set conceallevel=2\nsyn keyword L lambda conceal cchar=L\nredraw";
    leaves(conceal, &row(2, 6), "'a L b '");
    let fold = "call setline(1, ['a', '{', 'b', '}', 'c'])\nsyn region R start=/{/ end=/}/ fold\nset foldmethod=syntax";
    leaves(fold, "map(range(1, 5), 'foldlevel(v:val)')", "[0, 1, 1, 1, 0]");
}

#[test]
fn syntax_folds_follow_a_change_of_the_syntax() {
    let script = "call setline(1, ['{', 'a', '} {', 'b', '}'])\nset foldmethod=syntax\nredraw\nsyn region R start=/{/ end=/}/ fold\nsyn sync fromstart";
    let starts = "map(range(1, 5), 'foldclosed(v:val)')";
    crate::leaves(script, starts, "[1, 1, 1, 1, 1]");
    crate::leaves(
        &format!("{script}\nredraw\nsyntax foldlevel minimum\nsyn sync fromstart"),
        starts,
        "[1, 1, 3, 3, 3]",
    );
}

#[test]
fn a_status_line_is_cut_at_its_first_item_and_keeps_a_group_of_plain_text() {
    for (format, shown) in [
        ("abcd%lefghijklmnopqrstuvw", "abcd<nopqrstuvw"),
        ("abcdefghijklmnopqrst%=uvw", "abcdefghijklmn>"),
        ("[%(abc%)][%(abc%m%)]", "[abc][]        "),
    ] {
        crate::leaves(
            &format!("set laststatus=2\nvnew\nvertical resize 15\nsetlocal statusline={format}\nredraw"),
            "join(map(range(1, 15), 'screenstring(&lines - 1, v:val)'), '')",
            &format!("'{shown}'"),
        );
    }
}

#[test]
fn the_name_of_a_folder_loses_its_slash_when_the_current_folder_changes() {
    crate::leaves(
        "call mkdir('d/sub', 'p')\nexecute 'file' getcwd() .. '/d/sub/'\ncd d",
        "bufname()",
        "'sub'",
    );
}

#[test]
fn concealed_text_makes_room_in_a_line_that_does_not_wrap() {
    let script = "call setline(1, repeat('x', 10) .. repeat('a', 79) .. 'b')\nsyntax match X /x/ conceal\nset nowrap cole=3 cocu=n\nredraw";
    crate::leaves(script, "screenstring(1, 80)", "'b'");
}

#[test]
fn the_fold_column_ends_with_the_text() {
    crate::leaves("set foldcolumn=2\nredraw", "screenstring(2, 1)", "'~'");
}

#[test]
fn a_window_that_is_entered_when_a_terminal_opens_stays_current() {
    let open = "call term_start('cat', #{hidden: 1, term_kill: 'kill'})";
    let popup =
        "autocmd TerminalOpen * ++once call popup_create(+expand('<abuf>'), #{minwidth: 20, minheight: 3})";
    leaves(&format!("{popup}\n{open}"), "win_gettype()", "'popup'");
}

#[test]
fn a_popup_has_the_options_of_a_window() {
    let open = "let popup = popup_create('abcdefghijkl', #{line: 2, col: 1, maxwidth: 6})";
    let unwrap = "call setwinvar(popup, '&wrap', 0)\ncall popup_setoptions(popup, #{zindex: 9})";
    leaves(
        &format!("{open}\n{unwrap}"),
        "[popup_getpos(popup).height, popup_getoptions(popup).wrap]",
        "[1, 0]",
    );
    let row = "range(1, 3)->map({_, col -> screenstring(2, col)})->join('')";
    for (group, column, shown) in [("PopUpX", "", "abc"), ("PopUpX", "auto", ">>a"), ("X", "auto", "abc")] {
        let column = if column.is_empty() {
            String::new()
        } else {
            format!("call setwinvar(popup, '&signcolumn', '{column}')")
        };
        let sign = format!(
            "call sign_define('S', #{{text: '>>'}})\ncall sign_place(1, '{group}', 'S', winbufnr(popup), #{{lnum: 1}})"
        );
        leaves(&format!("{open}\n{column}\n{sign}\nredraw"), row, &format!("'{shown}'"));
    }
}

#[test]
fn the_keys_of_normal_pass_a_filter() {
    let script = "let g:keys = []\nlet popup = popup_create(['a', 'b'], #{filter: {_, key -> !empty(add(g:keys, key))}})
        call win_execute(popup, 'normal! 2G')\ncall feedkeys('x', 'x')";
    leaves(script, "[line('.', popup), g:keys]", "[2, ['x']]");
}

#[test]
fn nothing_suggests_neovim() {
    let seen =
        "[exists('*nvim_input'), exists('?nvim_input'), getcompletion('nvim_', 'function'), has('vigrid')]";
    leaves(
        "call nvim_set_current_line('called')",
        &format!("{seen} + [getline(1)]"),
        "[0, 0, [], 1, 'called']",
    );
}
