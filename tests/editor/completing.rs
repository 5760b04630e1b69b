//! Completion in Insert mode and on the command line, and other ways of typing.

use crate::{Sandbox, edits, leaves};

#[test]
fn words_and_lines_are_completed() {
    edits("alpha alps\n|", "ial\x0e", "alpha alps\nalph|a");
    edits("alpha alps\n|", "ial\x10", "alpha alps\nalp|s");
    edits("alpha alps\n|", "ial\x0e\x0e\x05", "alpha alps\na|l");
    edits("one two three\n|", "ion\x18\x0e\x18\x0e", "one two three\none tw|o");
    edits("a whole line\n|", "ia w\x18\x0c", "a whole line\na whole lin|e");

    edits("Alpha\n|", ":set ic infercase\riAL\x0e", "Alpha\nALPH|A");
}

#[test]
fn files_dictionaries_and_functions_offer_words() {
    let typed = |setup: &str, keys: &str, line: &str| {
        leaves(&format!("{setup}\ncall feedkeys(\"i{keys}\", 'tx')"), "getline(1)", line)
    };
    typed("call writefile([], 'notes.txt')", r"no\<C-X>\<C-F>", "'notes.txt'");
    typed("call writefile(['A', 'Apple'], 'words')\nset dict=words", r"A\<C-X>\<C-K>", "'Apple'");
    typed("call writefile(['big large'], 'words')\nset tsr=words", r"big\<C-X>\<C-T>\<C-N>", "'large'");
    typed("call append(1, 'alpha alps')\nset cot=menu,longest", r"a\<C-N>", "'alp'");
    typed("", r"setg\<C-X>\<C-V>", "'setglobal'");
    typed("set omnifunc={start,_->start?0:['one','two']}", r"\<C-X>\<C-O>\<C-N>", "'two'");
    typed("inoremap <F2> <C-R>=complete(1, ['x', 'y']) ? '' : ''<CR>", r"\<F2>\<C-N>\<C-Y>", "'y'");
    let header = "call writefile(['#define LIMIT 9'], 'a.h')\ncall setline(1, ['', '#include \"a.h\"'])";
    typed(header, r"LI\<C-X>\<C-D>", "'LIMIT'");
}

#[test]
fn a_keymap_changes_what_is_typed() {
    let keymap = "let b:keymap_name = 'el'\nloadkeymap\n\" A comment\na\tα\nb\tβ\n";
    let script = "set rtp^=. keymap=mine\ncall feedkeys(\"iab\\<C-^>a\\<Esc>\", 'tx')";
    let sandbox = Sandbox::default();
    assert_eq!(sandbox.write("keymap/mine.vim", keymap).after(script, "getline(1)"), "'αβa'");
}

#[test]
fn a_key_code_stands_for_its_key() {
    leaves("execute \"set t_kl=\\eOD\"\ncall feedkeys(\"iab\\eODx\", 'tx')", "getline(1)", "'axb'");
}

#[test]
fn pasted_text_stays_text() {
    let script = "set autoindent t_PS=\x1b[200~ t_PE=\x1b[201~\ninoremap x y\ncall feedkeys(\"\\e[200~ x\\rdd\\e[201~\", 'tx')";
    leaves(script, "getline(1, '$')", "[' x', 'dd']");
}

#[test]
fn replace_mode_gives_back_what_it_covered() {
    edits("|\tone\t\ttwo", ":set ai bs=2\rR\tone\rx\x08\x08\x08", "\ton|e\t\ttwo");
    edits("|ab\tc", "gRxyz", "xy|z\tc");
}

#[test]
fn the_cursor_can_go_where_there_is_no_text() {
    edits("|ab", ":set ve=all\r$3lCx", "ab  |x");
    edits("|abc\na\nab", ":set ve=insert\rA\x07jx\x07jx", "abc\na  x\nab |x");
}

#[test]
fn typing_in_select_mode_replaces_lines() {
    edits("|one\ntwo", "gHx", "|xtwo");
}

#[test]
fn without_a_menu_ctrl_y_copies_and_ctrl_e_only_ends() {
    edits("alpha beta\n|", "ial\x10\x19", "alpha beta\nalpha| ");
    edits("|\nbelow", "izz\x0e\x05", "z|z\nbelow");
}

#[test]
fn a_function_key_can_complete() {
    let script = "set wildchar=<F6>\ncall feedkeys(\":setloc\\<F6>\\<C-B>\\\"\\<CR>\", 'tx')";
    leaves(script, "[@:, &wildchar, trim(execute('set wc?'))]", "['\"setlocal', -13931, 'wildchar=<F6>']");
}
