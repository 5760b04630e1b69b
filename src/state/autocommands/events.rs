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
    BufWritePre CmdUndefined CmdlineChanged CmdlineEnter CmdlineLeave CmdlineLeavePre CmdwinEnter CmdwinLeave
    ColorScheme ColorSchemePre CompleteChanged CompleteDone CompleteDonePre CursorHold CursorHoldI
    CursorMoved CursorMovedC CursorMovedI DiffUpdated DirChanged DirChangedPre EncodingChanged ExitPre FileAppendCmd
    FileAppendPost FileAppendPre FileChangedRO FileChangedShell FileChangedShellPost FileReadCmd
    FileReadPost FileReadPre FileType FileWriteCmd FileWritePost FileWritePre FilterReadPost
    FilterReadPre FilterWritePost FilterWritePre FocusGained FocusLost FuncUndefined GUIEnter GUIFailed
    InsertChange InsertCharPre InsertEnter InsertLeave InsertLeavePre KeyInputPre MenuPopup ModeChanged OptionSet
    QuickFixCmdPost QuickFixCmdPre QuitPre RemoteReply SafeState SafeStateAgain SessionLoadPost
    SessionLoadPre SessionWritePost
    ShellCmdPost ShellFilterPost SigUSR1 SourceCmd SourcePost SourcePre SpellFileMissing StdinReadPost
    StdinReadPre SwapExists Syntax TabClosed TabClosedPre TabEnter TabLeave TabNew TermChanged
    TermClose TermEnter TermLeave TermOpen TermRequest TermResponse TermResponseAll
    TerminalOpen TerminalWinOpen TextChanged TextChangedI TextChangedP TextChangedT TextYankPost User
    VimEnter VimLeave VimLeavePre VimResized VimSuspend VimResume WinClosed WinEnter WinLeave WinNew
    WinNewPre WinResized WinScrolled
}

impl Event {
    /// Whether it happens to a window or its buffer, so that 'eventignorewin' can ignore it.
    pub fn is_in_window(self) -> bool {
        let families = ["Buf", "Cursor", "File", "Filter", "Insert", "ShellFilter", "Text", "Win"];
        families.iter().any(|family| self.name().starts_with(family))
            && !matches!(self, Event::WinNew | Event::WinNewPre)
    }

    /// Whether a value of 'eventignore' has it. A name after `-` is an exception to `all`.
    pub fn is_among(self, list: &str) -> bool {
        let names = || list.split_terminator(',');
        let is_it = |name: &str| Event::named(name.as_bytes()) == Some(self);
        names().any(|name| name == "all" || is_it(name))
            && !names().filter_map(|name| name.strip_prefix('-')).any(is_it)
    }
}
