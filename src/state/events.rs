//! The events that autocommands can be attached to.

macro_rules! events {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Event { $($name),* }

        pub static EVENTS: &[(Event, &str)] = &[$((Event::$name, stringify!($name))),*];
    };
}

events! {
    BufAdd BufDelete BufEnter BufFilePost BufFilePre BufHidden BufLeave BufNew BufNewFile BufReadCmd
    BufReadPost BufReadPre BufUnload BufWinEnter BufWinLeave BufWipeout BufWriteCmd BufWritePost
    BufWritePre CmdUndefined CmdlineChanged CmdlineEnter CmdlineLeave CmdwinEnter CmdwinLeave
    ColorScheme ColorSchemePre CompleteChanged CompleteDone CompleteDonePre CursorHold CursorHoldI
    CursorMoved CursorMovedI DiffUpdated DirChanged DirChangedPre EncodingChanged ExitPre FileAppendCmd
    FileAppendPost FileAppendPre FileChangedRO FileChangedShell FileChangedShellPost FileReadCmd
    FileReadPost FileReadPre FileType FileWriteCmd FileWritePost FileWritePre FilterReadPost
    FilterReadPre FilterWritePost FilterWritePre FocusGained FocusLost FuncUndefined GUIEnter GUIFailed
    InsertChange InsertCharPre InsertEnter InsertLeave InsertLeavePre MenuPopup ModeChanged OptionSet
    QuickFixCmdPost QuickFixCmdPre QuitPre RemoteReply SafeState SafeStateAgain SessionLoadPost
    ShellCmdPost ShellFilterPost SigUSR1 SourceCmd SourcePost SourcePre SpellFileMissing StdinReadPost
    StdinReadPre SwapExists Syntax TabClosed TabEnter TabLeave TabNew TermChanged
    TermClose TermEnter TermLeave TermOpen TermRequest TermResponse
    TerminalOpen TerminalWinOpen TextChanged TextChangedI TextChangedP TextChangedT TextYankPost User
    VimEnter VimLeave VimLeavePre VimResized VimSuspend VimResume WinClosed WinEnter WinLeave WinNew
    WinResized WinScrolled
}
