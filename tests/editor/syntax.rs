//! Syntax items, and the runtime files that are compiled in.

use crate::{Sandbox, fails, leaves};

/// The first letter of the group of each character of each line.
const LETTERS: &str = "map(range(1, line('$')), {_, l -> join(map(range(1, len(getline(l))), \
                       {_, c -> (synIDattr(synID(l, c, 1), 'name') . '.')[0]}), '')})";

#[track_caller]
fn colours(items: &str, lines: &str, letters: &str) {
    leaves(&format!("call setline(1, {lines})\n{items}"), LETTERS, letters);
}

#[test]
fn keywords_win_over_matches() {
    colours("syn match Word /\\a\\+/\nsyn keyword Key fo[r]", "['for fo f']", "['KKK.KK.W']");
}

#[test]
fn regions_span_lines_and_contain_items() {
    let items = "syn region Str matchgroup=Quote start=/\"/ skip=/\\\\\"/ end=/\"/ contains=Num\nsyn match Num /\\d/ contained";
    colours(items, "['1\"a\\\"', '2\"3']", "['.QSSS', 'NQ.']");
}

#[test]
fn keepend_offsets_and_nextgroup() {
    colours(
        "syn region Out start=/</ end=/>/ keepend contains=In\nsyn match In /a.*/ contained",
        "['<a>b']",
        "['OII.']",
    );
    colours(
        "syn match One /ab/me=e-1 nextgroup=Two skipwhite\nsyn match Two /b/ contained",
        "['ab b']",
        "['OT..']",
    );
    colours("syn region Here start=/<\\z(\\a\\)/ end=/\\z1>/", "['<a b> a> x']", "['HHHHHHHH..']");
}

#[test]
fn an_edit_changes_the_lines_below() {
    colours(
        "syn region Com start=/(/ end=/)/\ncall synID(2, 1, 1)\ncall setline(1, '(')",
        "['a', 'b']",
        "['C', 'C']",
    );
}

#[test]
fn faulty_items_are_refused() {
    fails("syn region R start=/a/", "E399");
    fails("syn keyword K a[b", "E789");
}

/// Runs with no runtime but the one that is compiled in.
fn built_in(sandbox: &Sandbox, script: &str, expression: &str) -> String {
    sandbox.after(
        &format!("set runtimepath=vigrid://runtime\nfiletype plugin indent on\nsyntax on\n{script}"),
        expression,
    )
}

#[test]
fn each_built_in_language_colours_its_comments() {
    let types = "c cpp css dockerfile gitcommit go html java javascript lua make python ruby rust scheme sh sql toml typescript vim xml yaml";
    let script = format!(
        "let r = []\nfor t in split('{types}')\nnew\nlet &ft = t\ncall setline(1, printf(&cms, 'x'))\n\
         call add(r, synIDattr(synIDtrans(synID(1, 1, 1)), 'name'))\nbwipe!\nendfor"
    );
    assert_eq!(built_in(&Sandbox::default(), &script, "uniq(r)"), "['Comment']");
}

#[test]
fn a_source_file_is_coloured_and_indented() {
    let sandbox = Sandbox::default();
    sandbox.write("a.py", "if x:\nreturn 1\n");
    assert_eq!(built_in(&sandbox, "edit a.py\nnormal =G", LETTERS), "['SS...', '....SSSSSS.N']");
}

#[test]
fn help_has_the_tables() {
    assert_eq!(
        built_in(&Sandbox::default(), "help strlen", "[&buftype, getline('.')[:5]]"),
        "['help', 'strlen']"
    );
}

#[test]
fn the_explorer_lists_and_opens() {
    let sandbox = Sandbox::default();
    sandbox.write("d/sub/x", "").write("d/a b|c", "text\n");
    let script = "runtime plugin/explorer.vim\nedit d\nlet l = getline(1, '$')\nexecute \"normal G\\<CR>\"";
    assert_eq!(built_in(&sandbox, script, "[l, getline(1)]"), "[['../', 'sub/', 'a b|c'], 'text']");
}
