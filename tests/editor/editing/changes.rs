//! What follows a change, and what is worked out from the text. The places of extmarks are Neovim's.

use crate::{Sandbox, fails, leaves};

const TEXT: &str = "call setline(1, ['aaa one', '  ab cd ef', '  gh ia', 'aaa last']) | let &ul = &ul";

/// After `command`, extmarks that were at some rows and columns are at others.
#[track_caller]
fn extmarks(before: &str, command: &str, after: &str) {
    let script = format!(
        "{TEXT}\nlet g:ns = nvim_create_namespace('')\n\
         let ids = map({before}, {{_, at -> nvim_buf_set_extmark(0, g:ns, at[0], at[1], {{}})}})\n{command}"
    );
    leaves(&script, "map(ids, {_, id -> nvim_buf_get_extmark_by_id(0, g:ns, id, {})})", after);
}

/// `before` has the arguments of `prop_add_list()`, and `after` the line, column and length of each part.
#[track_caller]
fn properties(before: &str, command: &str, after: &str) {
    let script = format!(
        "{TEXT}\ncall prop_type_add('p', {{}})\ncall prop_add_list(#{{type: 'p'}}, {before})\n{command}"
    );
    leaves(&script, "map(prop_list(1, #{end_lnum: -1}), {_, p -> [p.lnum, p.col, p.length]})", after);
}

#[track_caller]
fn signs(command: &str, after: &str) {
    let script = format!(
        "{TEXT}\nsign define s\nfor n in range(1, 4) | call sign_place(n, '', 's', '%', #{{lnum: n}}) | endfor\n{command}"
    );
    leaves(&script, "map(range(1, 4), {_, n -> sign_getplaced('%', #{id: n})[0].signs[0].lnum})", after);
}

#[test]
fn extmarks_follow_each_byte() {
    extmarks("[[0, 4], [1, 5], [3, 4]]", "%s/^aaa/b/", "[[0, 2], [1, 5], [3, 2]]");
    extmarks("[[1, 5]]", r"%s/b/X\rY/", "[[2, 2]]");
    extmarks("[[2, 5], [3, 1]]", "2,4join", "[[1, 14], [1, 18]]");
    extmarks("[[1, 5], [2, 1]]", "2move 0", "[[0, 5], [2, 1]]");
    extmarks("[[1, 4]]", "2normal! gUU", "[[1, 4]]");
    extmarks("[[1, 8]]", "call nvim_buf_set_text(0, 0, 3, 1, 4, ['x', 'y', 'z'])", "[[2, 5]]");
}

#[test]
fn undo_and_redo_put_extmarks_back() {
    extmarks("[[1, 5], [2, 3]]", "2,3delete | undo", "[[1, 5], [2, 3]]");
    extmarks("[[1, 5], [2, 3]]", "2move $ | undo | redo", "[[3, 5], [1, 3]]");
    extmarks("[[0, 1], [1, 5]]", "global/a/delete\nundo", "[[0, 1], [1, 5]]");
}

#[test]
fn properties_follow_as_in_vim() {
    properties("[[1, 5, 1, 8], [2, 6, 2, 8]]", "%s/^aaa/b/", "[[1, 3, 3], [2, 6, 2]]");
    properties("[[2, 3, 2, 5], [2, 6, 2, 8]]", r"%s/b/X\rY/", "[[2, 3, 2], [3, 1, 1], [3, 3, 2]]");
    properties("[[2, 9, 3, 5], [3, 6, 3, 8]]", "2join", "[[2, 9, 5], [2, 15, 2]]");
    properties("[[2, 2, 2, 5]]", "set sw=2 | 2>", "[[2, 2, 5]]");
    properties("[[2, 3, 2, 5], [3, 3, 3, 5]]", "2,3sort!", "[]");
    properties("[[2, 3, 2, 5]]", "2normal! ^xU", "[[2, 3, 2]]");
    properties("[[2, 3, 2, 5]]", "call setline(2, 'x') | undo", "[[2, 3, 2]]");
}

#[test]
fn properties_are_found_by_id_after_changes() {
    let moved = "1put ='new' | 3join | call prop_remove(#{id: 7}) | call cursor(1, 1)";
    properties("[[2, 3, 2, 5, 7], [3, 3, 3, 5, 8], [4, 1, 4, 2, 7]]", moved, "[[3, 12, 2]]");
    properties(
        "[[2, 3, 2, 5, 7], [4, 1, 4, 2, 8]]",
        "1delete | call prop_clear(prop_find(#{id: 8}).lnum)",
        "[[1, 3, 2]]",
    );
}

#[test]
fn virtual_text_takes_cells() {
    let label = |col: u8| {
        format!(
            "call setline(1, 'abc') | call prop_type_add('p', {{}}) | call prop_add(1, {col}, #{{type: 'p', text: repeat('x', 80)}})"
        )
    };
    leaves(
        &(label(4) + " | redraw"),
        "[screenstring(1, 4), screenstring(2, 3), virtcol('$')]",
        "['x', 'x', 84]",
    );
    leaves(&label(2), "[virtcol([1, 1]), virtcol([1, 2])]", "[1, 82]");
}

#[test]
fn a_sign_keeps_the_number_of_a_deleted_line() {
    signs("2,3delete", "[1, 2, 3, 2]");
    signs("2move 3", "[1, 3, 2, 4]");
    signs("$delete | call append(0, 'x')", "[2, 3, 4, 4]");
    leaves(
        "call sign_define('s', #{priority: 7}) | sign place 1 line=1 name=s",
        "sign_getplaced('%')[0].signs[0].priority",
        "7",
    );
}

#[test]
fn listeners_hear_before_their_lines_are_renumbered() {
    let listen = |unbuffered: u8| {
        format!(
            "{TEXT}\nlet heard = []\ncall listener_add({{b, s, e, a, _ -> add(g:heard, [s, e, a, line('$')])}}, '%', {unbuffered})"
        )
    };
    leaves(&(listen(0) + "\ncall setline(3, 'x') | 1delete"), "heard", "[[3, 4, 0, 4]]");
    leaves(&(listen(1) + "\ncall setline(3, 'x') | 1delete"), "heard", "[[3, 4, 0, 4], [1, 2, -1, 3]]");
}

#[test]
fn a_fold_expression_is_asked_only_near_a_change() {
    let script = "function Level()\nlet g:asked += 1\nreturn getline(v:lnum) == 'head' ? '>1' : '='\nendfunction\n\
        let asked = 0 | call setline(1, ['head'] + range(999)) | set foldexpr=Level() foldmethod=expr\n\
        call foldlevel(1) | let asked = 0 | call append(500, 'head')";
    leaves(script, "[foldclosedend(1), foldclosedend(501), asked < 1000]", "[500, 1001, 1]");
}

#[test]
fn fold_expressions_end_folds_and_see_the_level_above() {
    let levels = "map(range(1, 3), 'foldlevel(v:val)')";
    leaves("call setline(1, ['3', '<2', '=']) | set fde=getline(v:lnum) fdm=expr", levels, "[3, 3, 1]");
    leaves("call setline(1, ['=', '<2', '=']) | set fde=getline(v:lnum) fdm=expr", levels, "[0, 0, 0]");
}

#[test]
fn a_new_fold_is_open_in_one_that_was_opened() {
    let script = "call setline(1, ['a', ' b', '  c', '  c', ' b', ' b', ' b', 'a']) | set sw=1 fdm=indent\n\
        2foldopen | call setline(6, ['  x', '  x'])";
    leaves(script, "[foldclosed(3), foldclosed(6)]", "[3, -1]");
}

#[test]
fn mended_syntax_and_its_folds_are_those_made_anew() {
    let script = r#"
        syntax region Block start=/{/ end=/}/ fold contains=Block,Comment
        syntax region Comment start=/</ end=/>/
        syntax sync fromstart
        set foldmethod=syntax
        let [seed, pieces, wrong] = [srand(1), ['a', 'b', 'c', '{', '}', '{ }', '<', '>'], []]
        let Some = {count -> map(range(count), {-> g:pieces[rand(g:seed) % 8]})}
        let Seen = {-> map(range(1, line('$')), {_, n -> [foldlevel(n), synstack(n, 1)]})}
        call setline(1, Some(40))
        for round in range(100)
          for edit in range(1 + rand(seed) % 3)
            let at = 1 + rand(seed) % line('$')
            call {['append', 'setline'][rand(seed) % 2]}(at, Some(1 + rand(seed) % 2))
            call deletebufline('%', 1 + rand(seed) % line('$'))
          endfor
          let mended = Seen()
          syntax sync fromstart
          syntax keyword Unused unused
          let wrong += mended == Seen() ? [] : [round]
        endfor"#;
    leaves(script, "wrong", "[]");
}

const COMPARED: &str = "call setline(1, ['a', 'one two', 'z']) | diffthis | new\n\
    call setline(1, ['a', 'xxxxx', 'one 2 two', 'z']) | diffthis";

#[test]
fn differences_follow_changes() {
    let script = "call setline(1, range(1000)) | diffthis | new | call setline(1, range(1000)) | diffthis\n\
        call diff_filler(1) | call deletebufline('%', 500, 501) | call setline(900, 'x')";
    leaves(
        script,
        "[diff_filler(500), diff_hlID(900, 1) > 0, foldclosedend(1), foldclosed(600)]",
        "[2, 1, 493, 506]",
    );
}

#[test]
fn linematch_pairs_the_lines_that_are_alike() {
    let filler = "[diff_filler(2), diff_filler(3)]";
    leaves(&format!("{COMPARED} | wincmd p"), filler, "[0, 1]");
    leaves(&format!("set diffopt+=linematch:30\n{COMPARED} | wincmd p | redraw"), filler, "[1, 0]");
}

#[test]
fn inline_differences_are_by_character_or_word() {
    let groups = |inline: &str, groups: &str| {
        let script = format!(
            "set diffopt=internal,inline:{inline}\ncall setline(1, 'abcdef same words xyz') | diffthis | new\n\
             call setline(1, 'abcdeX same words xyz more') | diffthis"
        );
        leaves(&script, "map([1, 6, 10, 24], {_, col -> synIDattr(diff_hlID(1, col), 'name')[4:]})", groups);
    };
    groups("none", "['Change', 'Change', 'Change', 'Change']");
    groups("simple", "['Change', 'Text', 'Text', 'Text']");
    groups("char", "['Change', 'Text', 'Change', 'TextAdd']");
    groups("word", "['Text', 'Text', 'Change', 'TextAdd']");
}

#[test]
fn anchors_hold_lines_level() {
    let script = format!(
        "{COMPARED} | set diffopt+=anchor | setlocal diffanchors=3 | wincmd p | setlocal diffanchors=/one/"
    );
    leaves(&script, "[diff_filler(2), diff_filler(3)]", "[1, 0]");
    fails(&format!("{COMPARED} | set diffopt+=anchor diffanchors=9 | diffupdate"), "E16");
}

#[test]
fn a_list_of_errors_grows_in_its_window_and_follows_its_lines() {
    let script = format!(
        "{TEXT}\ncopen | wincmd p\nfor n in [2, 4] | call setqflist([#{{bufnr: 1, lnum: n, text: 'x', user_data: n}}], 'a') | endfor\n\
         1delete | call setqflist([#{{bufnr: 1, lnum: 2}}], 'a') | call append(0, ['a', 'b'])"
    );
    leaves(&script, "map(getqflist(), {_, e -> [e.lnum, get(e, 'user_data')]})", "[[3, 2], [5, 4], [4, 0]]");
    leaves(&script, "getbufline(2, 1, '$')", "['|2| x', '|4| x', '|2| ']");
}

#[test]
fn an_updated_list_keeps_its_place_and_old_lists_are_forgotten() {
    let entries = |lines: &str| format!("map({lines}, '#{{bufnr: 1, lnum: v:val}}')");
    let script = format!(
        "{TEXT}\ncall setqflist({}) | cc 2 | call setqflist({}, 'u')",
        entries("[1, 3]"),
        entries("[1, 2, 3]")
    );
    leaves(&script, "getqflist(#{idx: 0}).idx", "3");
    leaves(
        "set chistory=2 | for n in range(3) | call setqflist([]) | endfor",
        "getqflist(#{nr: '$'}).nr",
        "2",
    );
    leaves(
        "call setqflist([], ' ', #{lines: ['1:2', '9:2'], efm: '%b:%l'})",
        "map(getqflist(), 'v:val.bufnr')",
        "[1, 0]",
    );
}

#[test]
fn virtual_text_keeps_to_its_text() {
    for (kind, col, align, keys, place) in [
        ("", 3, "", "3|ixy", "[1, 5]"),
        ("start_incl: 1", 3, "", "3|cwxy", "[1, 3]"),
        ("", 0, "text_align: 'below'", r"3|i\r", "[2, 0]"),
        ("", 0, "text_align: 'below'", r"A\r", "[1, 0]"),
        ("", 0, "text_align: 'above'", r"3|i\r", "[1, 0]"),
        ("", 0, "text_align: 'above'", r"I\r", "[2, 0]"),
    ] {
        let script = format!(
            "call setline(1, 'a 10 b')\ncall prop_type_add('p', #{{{kind}}})\n\
             call prop_add(1, {col}, #{{type: 'p', text: 'L', {align}}})\nexecute \"normal! {keys}\""
        );
        leaves(&script, "map(prop_list(1, #{end_lnum: -1}), {_, p -> [p.lnum, p.col]})[0]", place);
    }
}

#[test]
fn a_block_below_filler_is_marked_to_its_end() {
    let script = "set diffopt=internal,filler,linematch:30\n\
                  call setline(1, ['zzz', 'one a', 'two a', 'yyy', 'end']) | diffthis\n\
                  vnew | call setline(1, ['one b', 'two b', 'end']) | diffthis";
    leaves(
        script,
        "map([1, 2, 3], {_, n -> [diff_filler(n), diff_hlID(n, 1) > 0]})",
        "[[1, 1], [0, 1], [1, 0]]",
    );
}

#[test]
fn a_nul_differs_from_the_end_of_a_line() {
    let script = "call setline(1, 'c') | diffthis | vnew | call setline(1, \"c\\n\") | diffthis";
    leaves(script, "synIDattr(diff_hlID(1, 2), 'name') ==# 'DiffTextAdd'", "1");
}

#[test]
fn leaving_a_folder_leaves_only_that() {
    let sandbox = Sandbox::default();
    let script = "call mkdir('top/sub', 'p') | call writefile([], 'top/f')\n\
                  set errorformat=%Din\\ %f,%Xout\\ %f,%f:%l:%m\n\
                  cgetexpr ['in top', 'in sub', 'out sub', 'f:1:x']";
    assert_eq!(sandbox.after(script, "[bufname(getqflist()[-1].bufnr)]"), "['top/f']");
}

#[test]
fn errors_are_found_from_the_cursor() {
    let list = "call setqflist(map([[1, 2], [2, 3], [2, 6], [4, 1]], {_, at -> #{bufnr: 1, lnum: at[0], col: at[1]}}))";
    for (command, place) in [
        ("cbelow", "[2, 3]"),
        ("9cbelow", "[4, 1]"),
        ("3cafter", "[2, 6]"),
        ("call cursor(4, 1) | cabove", "[2, 3]"),
        ("call cursor(4, 1) | cbefore", "[2, 6]"),
        ("call append(1, 'new') | cbelow", "[3, 3]"),
    ] {
        leaves(&format!("{TEXT}\n{list}\n{command}"), "getpos('.')[1:2]", place);
    }
}

#[test]
fn a_sorted_tags_file_is_bisected() {
    let sandbox = Sandbox::default();
    sandbox.write(
        "tags",
        "!_TAG_FILE_SORTED\t1\t//\nAb\tf\t1\naB\tf\t2\nab\tf\t3\nabc\tf\t4\nz\tf\t5\nastray\tf\t6\n",
    );
    let lines = |pattern: &str| format!("sort(map(taglist('{pattern}'), 'v:val.cmd'))");
    assert_eq!(sandbox.after("", &lines("^ab")), "['3', '4']");
    assert_eq!(sandbox.after("set ignorecase", &lines("^ab$")), "['1', '2', '3']");
    assert_eq!(sandbox.after("", &lines("^a[bs]")), "['3', '4']");
    assert_eq!(sandbox.after("set notagbsearch", &lines("^a[bs]")), "['3', '4', '6']");
    assert_eq!(sandbox.after("", &lines("^as")), "['6']");
}
