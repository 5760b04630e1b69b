//! Completion in Insert mode and on the command line, and other ways of typing.

use crate::{Sandbox, leaves};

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
fn pasted_text_stays_text() {
    let script = "set autoindent t_PS=\x1b[200~ t_PE=\x1b[201~\ninoremap x y\ncall feedkeys(\"\\e[200~ x\\rdd\\e[201~\", 'tx')";
    leaves(script, "getline(1, '$')", "[' x', 'dd']");
}
