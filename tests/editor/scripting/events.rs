//! Mappings and autocommands.

use crate::Sandbox;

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
