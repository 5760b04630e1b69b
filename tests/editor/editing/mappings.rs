//! Keys and their modifiers, on the way to the table of mappings.

use crate::leaves;

/// With each of `mapped` adding its place in that list, typing `keys` adds `hits`.
#[track_caller]
fn fires(mapped: &[&str], keys: &str, hits: &str) {
    let define = |(index, key)| format!("nnoremap {key} <Cmd>let g:hits .= {index}<CR>\n");
    let script: String = mapped.iter().enumerate().map(define).collect();
    leaves(
        &format!("let g:hits = ''\n{script}call feedkeys(\"{keys}\", 'tx')"),
        "g:hits",
        &format!("'{hits}'"),
    );
}

#[test]
fn keys_that_a_plain_terminal_sends_alike_have_mappings_of_their_own() {
    for (one, other, keys) in [
        ("<C-S-G>", "<C-G>", r"\<*C-S-G>\<*C-G>"),
        ("<C-I>", "<Tab>", r"\<*C-I>\<Tab>"),
        ("<C-M>", "<CR>", r"\<*C-M>\<CR>"),
        ("<M-i>", "é", r"\<*M-i>é"),
    ] {
        fires(&[one, other], keys, "01");
        fires(&[other, one], keys, "10");
    }
}

#[test]
fn the_plain_form_is_tried_when_no_mapping_has_the_full_one() {
    fires(&["<Tab>"], r"\<*C-I>", "0");
    fires(&["<C-^>"], r"\<*C-6>", "0");
    fires(&["<C-^>", "<C-6>"], r"\<*C-6>\<C-^>", "10");
    fires(&["<C-I>"], r"\<Tab>", "0");
    fires(&["<M-i>"], r"\<M-i>", "0");
}

#[test]
fn a_macro_finds_the_mapping_that_was_typed() {
    fires(&["<C-I>", "<Tab>"], r"qa\<*C-I>\<Tab>q@a", "0101");
    leaves(r#"call feedkeys("qa\<*C-E>q", 'tx')"#, "strtrans(@a)", "'^E'");
}
