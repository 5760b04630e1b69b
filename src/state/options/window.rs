//! The options that each window has a value for.

use super::table::*;

options! {
    ARABIC: bool = Window("arabic", "arab", false);
    BREAKINDENT: bool = Window("breakindent", "bri", false);
    BREAKINDENTOPT: Words = Window("breakindentopt", "briopt", "");
    COLORCOLUMN: Words = Window("colorcolumn", "cc", "");
    CONCEALCURSOR: Words = Window("concealcursor", "cocu", "");
    CONCEALLEVEL: usize = Window("conceallevel", "cole", 0);
    CURSORBIND: bool = Window("cursorbind", "crb", false);
    CURSORCOLUMN: bool = Window("cursorcolumn", "cuc", false);
    CURSORLINE: bool = Window("cursorline", "cul", false);
    CURSORLINEOPT: Words = Window("cursorlineopt", "culopt", "both");
    DIFF: bool = Window("diff", "", false);
    EVENTIGNOREWIN: Words = Window("eventignorewin", "eiw", "");
    FILLCHARS: Words = GlobalOrWindow("fillchars", "fcs", "vert:|,fold:-,eob:~,lastline:@");
    FOLDCOLUMN: usize = Window("foldcolumn", "fdc", 0);
    FOLDENABLE: bool = Window("foldenable", "fen", true);
    FOLDEXPR: Words = Window("foldexpr", "fde", "0");
    FOLDIGNORE: Words = Window("foldignore", "fdi", "#");
    FOLDLEVEL: usize = Window("foldlevel", "fdl", 0);
    FOLDMARKER: Words = Window("foldmarker", "fmr", "{{{,}}}");
    FOLDMETHOD: Words = Window("foldmethod", "fdm", "manual");
    FOLDMINLINES: usize = Window("foldminlines", "fml", 1);
    FOLDNESTMAX: usize = Window("foldnestmax", "fdn", 20);
    FOLDTEXT: Words = Window("foldtext", "fdt", "foldtext()");
    LHISTORY: usize = Window("lhistory", "lhi", 10);
    LINEBREAK: bool = Window("linebreak", "lbr", false);
    LIST: bool = Window("list", "", false);
    LISTCHARS: Words = GlobalOrWindow("listchars", "lcs", "eol:$");
    NUMBER: bool = Window("number", "nu", false);
    NUMBERWIDTH: usize = Window("numberwidth", "nuw", 4);
    PREVIEWWINDOW: bool = Window("previewwindow", "pvw", false);
    RELATIVENUMBER: bool = Window("relativenumber", "rnu", false);
    RIGHTLEFT: bool = Window("rightleft", "rl", false);
    RIGHTLEFTCMD: Words = Window("rightleftcmd", "rlc", "search");
    SCROLL: usize = Window("scroll", "scr", 11);
    SCROLLBIND: bool = Window("scrollbind", "scb", false);
    SCROLLOFF: usize = GlobalOrWindow("scrolloff", "so", 0);
    SHOWBREAK: Words = GlobalOrWindow("showbreak", "sbr", "");
    SIDESCROLLOFF: usize = GlobalOrWindow("sidescrolloff", "siso", 0);
    SIGNCOLUMN: Words = Window("signcolumn", "scl", "auto");
    SMOOTHSCROLL: bool = Window("smoothscroll", "sms", false);
    SPELL: bool = Window("spell", "", false);
    STATUSLINE: Words = GlobalOrWindow("statusline", "stl", "");
    TERMWINKEY: Words = Window("termwinkey", "twk", "");
    TERMWINSIZE: Words = Window("termwinsize", "tws", "");
    VIRTUALEDIT: Words = GlobalOrWindow("virtualedit", "ve", "");
    WINCOLOR: Words = Window("wincolor", "wcr", "");
    WINFIXBUF: bool = Window("winfixbuf", "wfb", false);
    WINFIXHEIGHT: bool = Window("winfixheight", "wfh", false);
    WINFIXWIDTH: bool = Window("winfixwidth", "wfw", false);
    WINHIGHLIGHT: Words = Window("winhighlight", "whl", "");
    WRAP: bool = Window("wrap", "", true);
}
