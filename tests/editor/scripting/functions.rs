//! Builtin functions on values, files and the text of buffers.

use crate::leaves;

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
