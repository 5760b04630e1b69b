//! Builtin functions on values, files and the text of buffers.

use crate::{evals, fails, leaves};

#[test]
fn strings() {
    evals("printf('%5s|%-4d|%05.1f|%x|%g', 'é', 3, 2.25, 255, 1.0e8)", "'   é|3   |002.2|ff|1.0e8'");
    evals(
        "[split('a,b,,c', ','), split(' a  b '), split('abc', '\\zs')]",
        "[['a', 'b', '', 'c'], ['a', 'b'], ['a', 'b', 'c']]",
    );
    evals(
        "[strchars('éa'), strcharpart('éab', 1, 1), byteidx('éa', 1), trim('  a '), tr('abc', 'b', 'é')]",
        "[2, 'a', 2, 'a', 'aéc']",
    );
    evals(
        "[substitute('ab', '.', '\\=submatch(0) . 1', 'g'), substitute('ab', 'x*', '-', 'g')]",
        "['a1b1', '-a-b-']",
    );
    evals(
        "[match('abcb', 'b', 2), matchstrpos('abc', 'b.'), matchlist('ab', '\\(a\\)')[:2]]",
        "[3, ['bc', 1, 3], ['a', 'a', '']]",
    );
    evals("matchfuzzypos(['xaxb', 'ab', 'c'], 'ab')[:1]", "[['ab', 'xaxb'], [[0, 1], [1, 3]]]");
}

#[test]
fn containers() {
    evals(
        "[sort([10, 9, 'a']), sort([10, 9], 'n'), uniq([1, 1, 2]), flatten([1, [2, [3]]], 1)]",
        "[['a', 10, 9], [9, 10], [1, 2], [1, 2, [3]]]",
    );
    evals(
        "[filter(range(5), 'v:val % 2'), reduce([1, 2, 3], {a, b -> a + b}), slice('abc', 1, -1)]",
        "[[1, 3], 6, 'b']",
    );
    evals("extend({'one': 1, 'two': 2}, {'three': 3})", "{'one': 1, 'two': 2, 'three': 3}");
    leaves("let l = [1] | call add(l, l)", "l", "[1, [...]]");
    fails("call len(0.5)", "E701");
    fails("let l = [1, 2] | call map(l, 'add(l, 1)')", "E741");
}

#[test]
fn json() {
    evals("json_decode(json_encode([1.5, \"a\\n\", {'k': v:null}]))", "[1.5, 'a\n', {'k': v:null}]");
    evals("js_decode('{a: [1,,2]}')", "{'a': [1, v:none, 2]}");
    fails("call json_decode('[1')", "E491");
}

#[test]
fn numbers() {
    evals(
        "[float2nr(pow(2, 10)), round(-2.5), and(6, 3), str2nr('0x1f', 16), rand(srand(123456789))]",
        "[1024, -3.0, 2, 31, 4284103975]",
    );
}

#[test]
fn files() {
    leaves(
        "call mkdir('d/e', 'p') | call writefile(['a', 'b'], 'd/f')",
        "[readdir('d'), readfile('d/f', 'b'), getfsize('d/f')]",
        "[['e', 'f'], ['a', 'b', ''], 4]",
    );
    evals("[simplify('a/./b/../c//'), pathshorten('~/.vim/plugin/x.vim')]", "['a/c/', '~/.v/p/x.vim']");
}

#[test]
fn lines_and_positions() {
    let text = "call setline(1, ['if (é', '  (b)', ')'])";
    leaves(
        &format!("{text} | call append(0, 'x') | call deletebufline('', 3)"),
        "getline(1, '$')",
        "['x', 'if (é', ')']",
    );
    leaves(
        &format!("{text} | call cursor(1, 5)"),
        "[getpos('.'), col('$'), charcol('$'), line2byte(2), indent(2)]",
        "[[0, 1, 5, 0], 7, 6, 8, 2]",
    );
    leaves(
        &format!("{text} | call cursor(1, 4)"),
        "[searchpairpos('(', '', ')', 'n'), searchpos('b', 'n')]",
        "[[3, 1], [2, 4]]",
    );
}

#[test]
fn registers_and_keys() {
    leaves(
        "call setreg('a', ['x', 'yz'], 'b')",
        "[getreg('a', 1, 1), getregtype('a')[1:]]",
        "[['x', 'yz'], '2']",
    );
    leaves("call feedkeys(\":let g:r = input('?')\\<CR>yes\\<CR>\", 'xt')", "r", "'yes'");
}

#[test]
fn assertions_record_what_is_wrong() {
    leaves(
        "call assert_equal(1, 2) | call assert_fails('call F()', 'E117:')",
        "map(v:errors, 'matchstr(v:val, \"Exp.*\")')",
        "['Expected 1 but got 2']",
    );
}

#[test]
fn a_declaration_is_found() {
    crate::leaves(
        "call setline(1, ['int x;', 'x = 1;'])\n2",
        "[searchdecl('x', 1), line('.'), searchdecl('y', 1)]",
        "[0, 1, 1]",
    );
}

#[test]
fn a_library_is_called() {
    crate::evals(
        "[libcallnr('libc.so.6', 'abs', -3), libcall('libc.so.6', 'getenv', 'SHELL')]",
        "[3, '/bin/sh']",
    );
    crate::fails("call libcall('libc.so.6', 'no_such', 1)", "E364");
}

#[test]
fn a_file_that_is_no_journal_says_so() {
    crate::evals("swapinfo('missing')", "{'error': 'Cannot open file'}");
}

#[test]
fn a_dot_and_a_star_take_in_the_folder_and_its_parent() {
    crate::leaves("call mkdir('d')", "glob('d/.*', 0, 1)", "['d/.', 'd/..']");
}

#[test]
fn widths_are_those_of_vim() {
    crate::leaves("let w = [strwidth('☰ßя')]\nset ambiwidth=double", "w + [strwidth('ßя')]", "[3, 4]");
}

#[test]
fn a_negated_newline_stops_at_one_in_a_string_but_not_at_a_nul() {
    evals(
        r#"map(['^[^\n]\+', '\%#=1^[^\n]\+', '\_[^\n]\+'], {_, it -> len(matchstr("my\nword", it))})"#,
        "[2, 7, 7]",
    );
    leaves(r#"call setline(1, "my\nword")"#, r"searchpos('^[^\n]\+', 'cen')", "[1, 7]");
}
