//! The options that each window has a value for.

use super::checks::*;
use super::form::Form::*;
use super::table::*;

options! {
    window_effects:
    ARABIC: bool = Window("arabic", "arab", false);
    BREAKINDENT: bool = Window("breakindent", "bri", false).vim_only();
    BREAKINDENTOPT: Words = Window("breakindentopt", "briopt", "")
        .takes(ListOf("shift: min: sbr list: column:")).only(numbers_after_colons);
    COLORCOLUMN: Words = Window("colorcolumn", "cc", "").takes(List).only(columns);
    CONCEALCURSOR: Words = Window("concealcursor", "cocu", "").takes(Flags("nvic"));
    CONCEALLEVEL: usize = Window("conceallevel", "cole", 0).takes(Between(0, 3));
    CURSORBIND: bool = Window("cursorbind", "crb", false);
    CURSORCOLUMN: bool = Window("cursorcolumn", "cuc", false);
    CURSORLINE: bool = Window("cursorline", "cul", false);
    CURSORLINEOPT: Words = Window("cursorlineopt", "culopt", "both")
        .takes(ListOf("line screenline number both")).only(not_empty);
    DIFF: bool = Window("diff", "", false);
    EVENTIGNOREWIN: Words = Window("eventignorewin", "eiw", "").completes("event").takes(List).only(window_events);
    FILLCHARS: Words = GlobalOrWindow("fillchars", "fcs", "vert:|,fold:-,eob:~,lastline:@").completes("words,stl stlnc vert fold foldopen foldclose foldsep foldinner diff eob lastline tpl_vert trunc truncrl")
        .takes(ListOf("stl: stlnc: vert: fold: foldopen: foldclose: foldsep: foldinner: diff: eob: lastline: trunc: truncrl: tpl_vert:")).check(fill_characters);
    FOLDCOLUMN: usize = Window("foldcolumn", "fdc", 0).takes(Between(0, 12));
    FOLDENABLE: bool = Window("foldenable", "fen", true) => then(update_folds);
    FOLDEXPR: Words = Window("foldexpr", "fde", "0").expression() => then(make_folds_anew);
    FOLDIGNORE: Words = Window("foldignore", "fdi", "#") => then(make_folds_anew);
    FOLDLEVEL: usize = Window("foldlevel", "fdl", 0)
        => vet_number(|_, level| Ok(level.max(0))).then(update_folds);
    FOLDMARKER: Words = Window("foldmarker", "fmr", "{{{,}}}").takes(List).check(two_markers)
        => then(make_folds_anew);
    FOLDMETHOD: Words = Window("foldmethod", "fdm", "manual")
        .takes(OneOf("manual expr marker indent syntax diff")) => then(make_folds_anew);
    FOLDMINLINES: usize = Window("foldminlines", "fml", 1) => then(update_folds);
    FOLDNESTMAX: usize = Window("foldnestmax", "fdn", 20) => then(make_folds_anew);
    FOLDTEXT: Words = Window("foldtext", "fdt", "foldtext()").expression();
    LHISTORY: usize = Window("lhistory", "lhi", 10) => vet_number(list_count).then(limit_error_lists);
    LINEBREAK: bool = Window("linebreak", "lbr", false) => then(forget_wanted_column);
    LIST: bool = Window("list", "", false) => then(forget_wanted_column);
    LISTCHARS: Words = GlobalOrWindow("listchars", "lcs", "eol:$").completes("words,eol extends nbsp precedes space tab leadtab trail lead conceal multispace leadmultispace")
        .takes(ListOf("eol: tab: leadtab: space: multispace: lead: leadmultispace: trail: extends: precedes: conceal: nbsp:")).check(list_characters);
    NUMBER: bool = Window("number", "nu", false);
    NUMBERWIDTH: usize = Window("numberwidth", "nuw", 4).takes(Between(1, 20)).vi("8");
    PREVIEWWINDOW: bool = Window("previewwindow", "pvw", false) => vet_flag(only_preview);
    RELATIVENUMBER: bool = Window("relativenumber", "rnu", false);
    RIGHTLEFT: bool = Window("rightleft", "rl", false);
    RIGHTLEFTCMD: Words = Window("rightleftcmd", "rlc", "search").takes(ListOf("search"));
    SCROLL: usize = Window("scroll", "scr", 11) => vet_number(scroll_size);
    SCROLLBIND: bool = Window("scrollbind", "scb", false);
    SCROLLOFF: usize = GlobalOrWindow("scrolloff", "so", 0).takes(AtLeast(0)).vim_only();
    SHOWBREAK: Words = GlobalOrWindow("showbreak", "sbr", "").check(single_cells);
    SIDESCROLLOFF: usize = GlobalOrWindow("sidescrolloff", "siso", 0).takes(AtLeast(0));
    SIGNCOLUMN: Words = Window("signcolumn", "scl", "auto").takes(OneOf(" yes no auto number")) => then(clear_screen);
    SMOOTHSCROLL: bool = Window("smoothscroll", "sms", false);
    SPELL: bool = Window("spell", "", false) => then(load_speller);
    STATUSLINE: Words = GlobalOrWindow("statusline", "stl", "").check(status_format).expression()
        => then(arrange_windows);
    STATUSLINEOPT: Words = GlobalOrWindow("statuslineopt", "stlo", "")
        .takes(ListOf("fixedheight maxheight:")).only(status_height) => then(fit_status_lines);
    TERMWINKEY: Words = Window("termwinkey", "twk", "");
    TERMWINSIZE: Words = Window("termwinsize", "tws", "").only(rows_by_columns);
    VIRTUALEDIT: Words = GlobalOrWindow("virtualedit", "ve", "")
        .takes(ListOf("block insert all onemore none NONE")).vim_only() => then(return_to_text);
    WINCOLOR: Words = Window("wincolor", "wcr", "").completes("highlight");
    WINFIXBUF: bool = Window("winfixbuf", "wfb", false);
    WINFIXHEIGHT: bool = Window("winfixheight", "wfh", false);
    WINFIXWIDTH: bool = Window("winfixwidth", "wfw", false);
    WINHIGHLIGHT: Words = Window("winhighlight", "whl", "").completes("highlight").takes(List).only(group_pairs);
    WRAP: bool = Window("wrap", "", true);
}
