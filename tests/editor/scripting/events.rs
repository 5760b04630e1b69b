//! Mappings and autocommands.

use crate::{Sandbox, edits, leaves};

#[test]
fn a_mapping_keeps_how_its_keys_were_written() {
    let script = "nnoremap <C-I> a\nnnoremap <Tab> b\nnnoremap <M-x> c";
    leaves(
        script,
        "[maparg('<C-I>'), maparg('<Tab>'), maparg('<M-x>', 'n', 0, 1).lhs]",
        "['a', 'b', '<M-x>']",
    );
    leaves(
        "nnoremap <C-B> a\nlet m = maparg('<C-B>', 'n', 0, 1)\nnunmap <C-B>\ncall mapset(m)",
        "maparg(\"\\<C-B>\")",
        "'a'",
    );
}

#[test]
fn a_return_from_an_expression_is_typed_once() {
    edits("a|b", "i\x12=\"x\\r\"\r", "ax\n|b");
}

#[test]
fn a_block_goes_on_in_the_next_autocommand() {
    let script = "let r = []\nau User X if 0\nau User X call add(r, 1)\nau User X endif\nau User X call add(r, 2)\ndoautocmd User X";
    leaves(script, "r", "[2]");
}

#[test]
fn the_first_change_to_a_read_only_buffer_is_announced() {
    leaves(
        "let n = 0\nau FileChangedRO * let n += 1 | set noreadonly\nset readonly\nnormal ia\nnormal ib",
        "[n, getline(1)]",
        "[1, 'ba']",
    );
    leaves("set readonly\ncall setline(1, 'a')", "v:warningmsg", "'W10: Warning: Changing a readonly file'");
}

#[test]
fn modifiers_may_follow_the_visual_range() {
    edits("|b\na", "Vj:silent sort\r", "|a\nb");
}

#[test]
fn an_autocommand_may_wipe_its_buffer_or_close_its_window() {
    let events = "BufEnter BufLeave BufWinEnter BufWinLeave BufReadPre BufReadPost BufWritePre BufWritePost BufUnload BufNew WinEnter WinLeave WinNew \
TabEnter TabLeave InsertEnter InsertCharPre InsertLeave TextYankPost FileType CmdlineLeave FileChangedRO FilterReadPre FileReadPre QuickFixCmdPost";
    for harm in ["bwipeout!", "close!", "%bwipeout!", "tabclose!"] {
        let sandbox = Sandbox::default();
        let script = format!(
            "for e in split('{events}')\nfor c in ['split f', 'tabedit f', 'write! g', 'normal ia', 'normal yy', 'set ft=c', 'read f', '%!cat', 'vimgrep a f', 'enew!', 'close!']\n\
silent! %bwipeout!\nsilent! edit h | silent! split | silent! tab split\nexecute 'autocmd' e '* ++once silent! {harm}'\nsilent! execute c\nexecute 'autocmd!' e\nendfor\nendfor"
        );
        assert_eq!(
            sandbox.write("f", "a\n").after(&script, "[winnr('$') > 0, readfile('f')]"),
            "[1, ['a']]",
            "{harm}"
        );
    }
}

#[test]
fn a_command_may_have_a_negative_default_range() {
    leaves("command -range=-1 Count let g:r = <count>\nCount", "g:r", "-1");
}

#[test]
fn a_pattern_matches_by_more_than_its_last_letters() {
    let script = r"let r = []
        for glob in ['*.c', '*.cc', '*.{h,c}', '*.[ch]', '?.c', '*.\w', '*.\(c\|h\)', 'x\c.C', '*.C']
            execute 'au BufNew' glob 'call add(r, ' .. string(glob) .. ')'
        endfor
        badd x.c";
    leaves(script, "join(r)", r"'*.c *.{h,c} *.[ch] ?.c *.\w *.\(c\|h\) x\c.C'");
}
