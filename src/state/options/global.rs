//! The options that have one value for the whole editor.

use super::checks::*;
use super::form::Form::*;
use super::table::*;

options! {
    global_effects:
    ALEPH: usize = Global("aleph", "al", 224);
    ALLOWREVINS: bool = Global("allowrevins", "ari", false);
    ALTKEYMAP: bool = Global("altkeymap", "akm", false);
    AMBIWIDTH: Words = Global("ambiwidth", "ambw", "single").takes(OneOf(" single double"))
        => then(set_width_rules);
    ANTIALIAS: bool = Global("antialias", "anti", false);
    ARABICSHAPE: bool = Global("arabicshape", "arshape", true);
    AUTOCHDIR: bool = Global("autochdir", "acd", false) => then(follow_buffer_folder);
    AUTOCOMPLETEDELAY: usize = Global("autocompletedelay", "acl", 0);
    AUTOCOMPLETETIMEOUT: usize = Global("autocompletetimeout", "act", 80);
    AUTOSHELLDIR: bool = Global("autoshelldir", "asd", false);
    AUTOWRITE: bool = Global("autowrite", "aw", false);
    AUTOWRITEALL: bool = Global("autowriteall", "awa", false);
    BACKGROUND: Words = Global("background", "bg", "light").takes(OneOf(" light dark"))
        => on_change(follow_background);
    BACKSPACE: Words = Global("backspace", "bs", "indent,eol,start")
        .takes(ListOf("indent eol start nostop 0 1 2 3")).shorthand(backspace_level).vi("");
    BACKUP: bool = Global("backup", "bk", false).vim_only();
    BACKUPDIR: Words = Global("backupdir", "bdir", ".,~/tmp,~/").takes(List).file_names().secure();
    BACKUPEXT: Words = Global("backupext", "bex", "~").only(part_of_a_name) => vet_text(unlike_patch_mode);
    BACKUPSKIP: Words = Global("backupskip", "bsk", "/tmp/*").takes(List);
    BALLOONDELAY: usize = Global("balloondelay", "bdlay", 600);
    BALLOONEVAL: bool = Global("ballooneval", "beval", false);
    BALLOONEVALTERM: bool = Global("balloonevalterm", "bevalterm", false);
    BELLOFF: Words = Global("belloff", "bo", "")
        .takes(ListOf("all backspace cursor complete copy ctrlg error esc ex hangul insertmode lang mess showmatch operator register shell spell term wildmode"));
    BIOSKEY: bool = Global("bioskey", "biosk", false);
    BREAKAT: Words = Global("breakat", "brk", " \t!@*-+;:,./?");
    BROWSEDIR: Words = Global("browsedir", "bsdir", "last").only(place_to_browse);
    CASEMAP: Words = Global("casemap", "cmp", "internal,keepascii").takes(ListOf("internal keepascii"));
    CDHOME: bool = Global("cdhome", "cdh", false).secure();
    CDPATH: Words = Global("cdpath", "cd", ",,").takes(Folders).file_names().secure();
    CEDIT: Words = Global("cedit", "", "\x06").only(special_key).vi("");
    CHARCONVERT: Words = Global("charconvert", "ccv", "").secure();
    CHISTORY: usize = Global("chistory", "chi", 10) => vet_number(list_count).then(limit_error_lists);
    CLIPBOARD: Words = Global("clipboard", "cb", "autoselect,exclude:cons\\|linux")
        .takes(ListOf("unnamed unnamedplus autoselect autoselectplus autoselectml html exclude:"));
    CLIPMETHOD: Words = Global("clipmethod", "cpm", "wayland,x11").completes("words,wayland x11").takes(List)
        => vet_text(known_clipboard_methods).then(clipboard::choose_method);
    CMDHEIGHT: usize = Global("cmdheight", "ch", 1).takes(AtLeast(1))
        => vet_number(within_screen).then(arrange_windows);
    CMDWINHEIGHT: usize = Global("cmdwinheight", "cwh", 7).takes(AtLeast(1));
    COLUMNS: usize = Global("columns", "co", 80).of_the_screen()
        => vet_number(screen_columns).then(resize_screen);
    COMPATIBLE: bool = Global("compatible", "cp", false) => on_change(follow_compatible);
    COMPLETEFUZZYCOLLECT: Words = Global("completefuzzycollect", "cfc", "")
        .takes(ListOf("keyword files whole_line"));
    COMPLETEITEMALIGN: Words = Global("completeitemalign", "cia", "abbr,kind,menu")
        .takes(ListOf("abbr kind menu")).only(each_menu_column);
    COMPLETEPOPUP: Words = Global("completepopup", "cpp", "")
        .takes(ListOf("height: width: highlight: border: borderhighlight: close: resize: shadow: align:")).only(popup_items)
        => then(restyle_popups);
    COMPLETETIMEOUT: usize = Global("completetimeout", "cto", 0);
    CONFIRM: bool = Global("confirm", "cf", false);
    CONSKEY: bool = Global("conskey", "consk", false);
    CPOPTIONS: Words = Global("cpoptions", "cpo", "aABceFsz")
        .takes(Flags("aAbBcCdDeEfFgHiIjJkKlLmMnoOpPqrRsStuvwWxXyZz$!%*-+<>#{|&/\\.;")).vi("aAbBcCdDeEfFgHiIjJkKlLmMnoOpPqrRsStuvwWxXyZz$!%*-+<>;");
    CSCOPEPATHCOMP: usize = Global("cscopepathcomp", "cspc", 0);
    CSCOPEPRG: Words = Global("cscopeprg", "csprg", "cscope").file_names().secure();
    CSCOPEQUICKFIX: Words = Global("cscopequickfix", "csqf", "").only(cscope_kinds);
    CSCOPERELATIVE: bool = Global("cscoperelative", "csre", false);
    CSCOPETAG: bool = Global("cscopetag", "cst", false);
    CSCOPETAGORDER: usize = Global("cscopetagorder", "csto", 0);
    CSCOPEVERBOSE: bool = Global("cscopeverbose", "csverb", false);
    DEBUG: Words = Global("debug", "", "").takes(ListOf("msg throw beep"));
    DELCOMBINE: bool = Global("delcombine", "deco", false).vim_only();
    DIFFEXPR: Words = Global("diffexpr", "dex", "").expression().secure();
    DIFFOPT: Words = Global("diffopt", "dip", "internal,filler,closeoff,indent-heuristic,inline:char")
        .takes(ListOf("filler anchor context: iblank icase iwhite iwhiteall iwhiteeol horizontal vertical closeoff hiddenoff foldcolumn: followwrap internal indent-heuristic algorithm: inline: linematch:"));
    DIGRAPH: bool = Global("digraph", "dg", false).vim_only();
    DIRECTORY: Words = Global("directory", "dir", ".,~/tmp,/var/tmp,/tmp").takes(List).file_names().secure();
    DISPLAY: Words = Global("display", "dy", "").takes(ListOf("lastline truncate uhex"))
        => then(set_width_rules);
    EADIRECTION: Words = Global("eadirection", "ead", "both").takes(OneOf(" both ver hor"));
    EDCOMPATIBLE: bool = Global("edcompatible", "ed", false);
    EMOJI: bool = Global("emoji", "emo", true) => then(set_width_rules);
    ENCODING: Words = Global("encoding", "enc", "utf-8").completes("encoding").of_the_screen()
        => vet_text(encoding_name).on_change(announce_encoding);
    EQUALALWAYS: bool = Global("equalalways", "ea", true) => on_change(equalize);
    ERRORBELLS: bool = Global("errorbells", "eb", false);
    ERRORFILE: Words = Global("errorfile", "ef", "errors.err").file_names().secure();
    ESCKEYS: bool = Global("esckeys", "ek", true).vi("0");
    EVENTIGNORE: Words = Global("eventignore", "ei", "").completes("event").takes(List).only(events);
    EXRC: bool = Global("exrc", "ex", false).secure();
    FILEENCODINGS: Words = Global("fileencodings", "fencs", "ucs-bom,utf-8,default,latin1").completes("encoding").takes(List);
    FILEFORMATS: Words = Global("fileformats", "ffs", "unix,dos").takes(ListOf("unix dos mac")).vi("")
        => then(follow_file_formats);
    FILEIGNORECASE: bool = Global("fileignorecase", "fic", false);
    FKMAP: bool = Global("fkmap", "fk", false);
    FOLDCLOSE: Words = Global("foldclose", "fcl", "").takes(ListOf("all"));
    FOLDLEVELSTART: i64 = Global("foldlevelstart", "fdls", -1);
    FOLDOPEN: Words = Global("foldopen", "fdo", "block,hor,mark,percent,quickfix,search,tag,undo")
        .takes(ListOf("all block hor mark percent quickfix search tag insert undo jump"));
    GDEFAULT: bool = Global("gdefault", "gd", false).vim_only();
    GUICURSOR: Words = Global("guicursor", "gcr", "n-v-c:block-Cursor/lCursor,ve:ver35-Cursor,o:hor50-Cursor,i-ci:ver25-Cursor/lCursor,r-cr:hor20-Cursor/lCursor,sm:block-Cursor-blinkwait175-blinkoff150-blinkon175")
        .takes(List).check(shapes);
    GUIFONT: Words = Global("guifont", "gfn", "").takes(List) => vet_text(usable_font);
    GUIFONTSET: Words = Global("guifontset", "gfs", "");
    GUIFONTWIDE: Words = Global("guifontwide", "gfw", "").takes(List) => vet_text(usable_wide_font);
    GUIHEADROOM: usize = Global("guiheadroom", "ghr", 50);
    GUILIGATURES: Words = Global("guiligatures", "gli", "");
    GUIOPTIONS: Words = Global("guioptions", "go", "aegimrLtT").takes(Flags("!aAbcdefFghilLmMpPrRtTvk"))
        => then(arrange_windows);
    GUIPTY: bool = Global("guipty", "", true);
    GUITABLABEL: Words = Global("guitablabel", "gtl", "").expression();
    GUITABTOOLTIP: Words = Global("guitabtooltip", "gtt", "").expression();
    HELPFILE: Words = Global("helpfile", "hf", "").file_names().secure();
    HELPHEIGHT: usize = Global("helpheight", "hh", 20).takes(AtLeast(0));
    HELPLANG: Words = Global("helplang", "hlg", "").takes(List).only(two_letter_codes);
    HIDDEN: bool = Global("hidden", "hid", false).vim_only();
    HIGHLIGHT: Words = Global("highlight", "hl", "8:SpecialKey,~:EndOfBuffer,@:NonText,d:Directory,e:ErrorMsg,i:IncSearch,l:Search,y:CurSearch,m:MoreMsg,M:ModeMsg,n:LineNr,a:LineNrAbove,b:LineNrBelow,N:CursorLineNr,G:CursorLineSign,O:CursorLineFold,r:Question,s:StatusLine,S:StatusLineNC,c:VertSplit,t:Title,v:Visual,V:VisualNOS,w:WarningMsg,W:WildMenu,f:Folded,F:FoldColumn,A:DiffAdd,C:DiffChange,D:DiffDelete,T:DiffText,E:DiffTextAdd,>:SignColumn,-:Conceal,B:SpellBad,P:SpellCap,R:SpellRare,L:SpellLocal,+:Pmenu,=:PmenuSel,k:PmenuMatch,<:PmenuMatchSel,[:PmenuKind,]:PmenuKindSel,{:PmenuExtra,}:PmenuExtraSel,x:PmenuSbar,X:PmenuThumb,j:PmenuBorder,H:PmenuShadow,*:TabLine,#:TabLineSel,_:TabLineFill,!:CursorColumn,.:CursorLine,o:ColorColumn,q:QuickFixLine,z:StatusLineTerm,Z:StatusLineTermNC,g:MsgArea,h:ComplMatchIns,%:TabPanel,^:TabPanelSel,&:TabPanelFill,I:PreInsert")
        .takes(List).only(highlight_occasions);
    HISTORY: usize = Global("history", "hi", 200).takes(Between(0, 10_000)).vi("0");
    HKMAP: bool = Global("hkmap", "hk", false).off_in_paste();
    HKMAPP: bool = Global("hkmapp", "hkp", false);
    HLSEARCH: bool = Global("hlsearch", "hls", false).vim_only() => then(highlight_again);
    ICON: bool = Global("icon", "", false);
    ICONSTRING: Words = Global("iconstring", "", "").expression();
    IGNORECASE: bool = Global("ignorecase", "ic", false);
    IMACTIVATEFUNC: Words = Global("imactivatefunc", "imaf", "").function().secure();
    IMACTIVATEKEY: Words = Global("imactivatekey", "imak", "");
    IMCMDLINE: bool = Global("imcmdline", "imc", false);
    IMDISABLE: bool = Global("imdisable", "imd", false);
    IMSTATUSFUNC: Words = Global("imstatusfunc", "imsf", "").function().secure();
    IMSTYLE: usize = Global("imstyle", "imst", 1);
    INCSEARCH: bool = Global("incsearch", "is", false).vim_only();
    INSERTMODE: bool = Global("insertmode", "im", false).vim_only();
    ISFNAME: Words = Global("isfname", "isf", "@,48-57,/,.,-,_,+,,,#,$,%,~,=").takes(Characters)
        => then(parse_char_sets);
    ISIDENT: Words = Global("isident", "isi", "@,48-57,_,192-255").takes(Characters) => then(parse_char_sets);
    ISPRINT: Words = Global("isprint", "isp", "@,161-255").takes(Characters) => then(parse_char_sets);
    JOINSPACES: bool = Global("joinspaces", "js", true).vim_only();
    JUMPOPTIONS: Words = Global("jumpoptions", "jop", "").takes(ListOf("stack"));
    KEYMODEL: Words = Global("keymodel", "km", "").takes(ListOf("startsel stopsel"));
    KEYPROTOCOL: Words = Global("keyprotocol", "kpc", "kitty:kitty,foot:kitty,ghostty:kitty,wezterm:kitty,xterm:mok2")
        .takes(List).only(key_protocols);
    LANGMAP: Words = Global("langmap", "lmap", "").takes(List).secure() => then(parse_langmap);
    LANGMENU: Words = Global("langmenu", "lm", "").only(part_of_a_name);
    LANGNOREMAP: bool = Global("langnoremap", "lnr", false) => then(oppose_langremap);
    LANGREMAP: bool = Global("langremap", "lrm", true) => then(oppose_langnoremap);
    LASTSTATUS: usize = Global("laststatus", "ls", 1) => then(arrange_windows);
    LAZYREDRAW: bool = Global("lazyredraw", "lz", false);
    LINES: usize = Global("lines", "", 24).of_the_screen() => vet_number(screen_lines).then(resize_screen);
    LINESPACE: usize = Global("linespace", "lsp", 0);
    LOADPLUGINS: bool = Global("loadplugins", "lpl", true);
    LUADLL: Words = Global("luadll", "", "").secure();
    MACATSUI: bool = Global("macatsui", "", false);
    MAGIC: bool = Global("magic", "", true);
    MAKEEF: Words = Global("makeef", "mef", "").file_names().secure();
    MATCHTIME: usize = Global("matchtime", "mat", 5);
    MAXCOMBINE: usize = Global("maxcombine", "mco", 2) => vet_number(|_, count| Ok(count.clamp(0, 6)));
    MAXFUNCDEPTH: usize = Global("maxfuncdepth", "mfd", 100).secure();
    MAXMAPDEPTH: usize = Global("maxmapdepth", "mmd", 1000);
    MAXMEM: usize = Global("maxmem", "mm", 12341884);
    MAXMEMPATTERN: usize = Global("maxmempattern", "mmp", 1000);
    MAXMEMTOT: usize = Global("maxmemtot", "mmt", 12341884);
    MAXSEARCHCOUNT: usize = Global("maxsearchcount", "msc", 99).takes(Between(1, 9999));
    MENUITEMS: usize = Global("menuitems", "mis", 25);
    MESSAGESOPT: Words = Global("messagesopt", "mopt", "hit-enter,history:500")
        .takes(ListOf("hit-enter wait: history:")).only(message_limits) => then(limit_messages);
    MKSPELLMEM: Words = Global("mkspellmem", "msm", "460000,2000,500").only(three_sizes).secure();
    MODELINEEXPR: bool = Global("modelineexpr", "mle", false).secure();
    MODELINES: usize = Global("modelines", "mls", 5);
    MORE: bool = Global("more", "", true).vi("0");
    MOUSE: Words = Global("mouse", "", "").takes(Flags("anvichr"));
    MOUSEFOCUS: bool = Global("mousefocus", "mousef", false);
    MOUSEHIDE: bool = Global("mousehide", "mh", true);
    MOUSEMODEL: Words = Global("mousemodel", "mousem", "extend")
        .takes(OneOf(" extend popup popup_setpos mac"));
    MOUSEMOVEEVENT: bool = Global("mousemoveevent", "mousemev", false);
    MOUSESHAPE: Words = Global("mouseshape", "mouses", "i-r:beam,s:updown,sd:udsizing,vs:leftright,vd:lrsizing,m:no,ml:up-arrow,v:rightup-arrow")
        .takes(List).check(shapes);
    MOUSETIME: usize = Global("mousetime", "mouset", 500);
    MZQUANTUM: usize = Global("mzquantum", "mzq", 100);
    MZSCHEMEDLL: Words = Global("mzschemedll", "", "").secure();
    MZSCHEMEGCDLL: Words = Global("mzschemegcdll", "", "").secure();
    OPENDEVICE: bool = Global("opendevice", "odev", false);
    OPERATORFUNC: Words = Global("operatorfunc", "opfunc", "").function().secure();
    OSCTIMEOUTLEN: usize = Global("osctimeoutlen", "ost", 1000).takes(AtLeast(0));
    PACKPATH: Words = Global("packpath", "pp", "").takes(Folders).file_names().secure();
    PARAGRAPHS: Words = Global("paragraphs", "para", "IPLPPPQPP TPHPLIPpLpItpplpipbp");
    PASTE: bool = Global("paste", "", false) => on_change(follow_paste);
    PASTETOGGLE: Words = Global("pastetoggle", "pt", "");
    PATCHEXPR: Words = Global("patchexpr", "pex", "").expression().secure();
    PATCHMODE: Words = Global("patchmode", "pm", "").only(part_of_a_name)
        => vet_text(unlike_backup_extension);
    PERLDLL: Words = Global("perldll", "", "").secure();
    PREVIEWHEIGHT: usize = Global("previewheight", "pvh", 12);
    PREVIEWPOPUP: Words = Global("previewpopup", "pvp", "")
        .takes(ListOf("height: width: highlight: border: borderhighlight: close: resize: shadow: align:")).only(popup_items)
        => then(restyle_popups);
    PRINTDEVICE: Words = Global("printdevice", "pdev", "").secure();
    PRINTENCODING: Words = Global("printencoding", "penc", "").completes("encoding");
    PRINTEXPR: Words = Global("printexpr", "pexpr", "system('lpr' . (&printdevice == '' ? '' : ' -P' . &printdevice) . ' ' . v:fname_in) . delete(v:fname_in) + v:shell_error")
        .secure();
    PRINTFONT: Words = Global("printfont", "pfn", "courier");
    PRINTHEADER: Words = Global("printheader", "pheader", "%<%f%h%m%=Page %N").expression();
    PRINTMBCHARSET: Words = Global("printmbcharset", "pmbcs", "");
    PRINTMBFONT: Words = Global("printmbfont", "pmbfn", "");
    PRINTOPTIONS: Words = Global("printoptions", "popt", "").completes("words,top bottom left right header syntax number wrap duplex portrait paper collate jobsplit formfeed").takes(List).check(print_options);
    PROMPT: bool = Global("prompt", "", true);
    PUMBORDER: Words = Global("pumborder", "pb", "")
        .takes(ListOf("single double round ascii custom: margin shadow")).only(one_border);
    PUMHEIGHT: usize = Global("pumheight", "ph", 0);
    PUMMAXWIDTH: usize = Global("pummaxwidth", "pmw", 0);
    PUMWIDTH: usize = Global("pumwidth", "pw", 15);
    PYTHONDLL: Words = Global("pythondll", "", "").secure();
    PYTHONHOME: Words = Global("pythonhome", "", "").secure();
    PYTHONTHREEDLL: Words = Global("pythonthreedll", "", "").secure();
    PYTHONTHREEHOME: Words = Global("pythonthreehome", "", "").secure();
    PYXVERSION: usize = Global("pyxversion", "pyx", 3).takes(Numbers(&[0, 2, 3])).secure();
    QUICKFIXTEXTFUNC: Words = Global("quickfixtextfunc", "qftf", "").function().secure();
    REDRAWTIME: usize = Global("redrawtime", "rdt", 2000);
    REGEXPENGINE: usize = Global("regexpengine", "re", 0).takes(Within(0, 2));
    REMAP: bool = Global("remap", "", true);
    RENDEROPTIONS: Words = Global("renderoptions", "rop", "");
    REPORT: usize = Global("report", "", 2).takes(AtLeast(0));
    RESTORESCREEN: bool = Global("restorescreen", "rs", false);
    REVINS: bool = Global("revins", "ri", false).off_in_paste();
    RUBYDLL: Words = Global("rubydll", "", "").secure();
    RULER: bool = Global("ruler", "ru", true).off_in_paste().vi("0");
    RULERFORMAT: Words = Global("rulerformat", "ruf", "").check(status_format).expression();
    RUNTIMEPATH: Words = Global("runtimepath", "rtp", "").takes(Folders).file_names().secure();
    SCROLLFOCUS: bool = Global("scrollfocus", "scf", false);
    SCROLLJUMP: i64 = Global("scrolljump", "sj", 1).vim_only() => vet_number(scroll_jump);
    SCROLLOPT: Words = Global("scrollopt", "sbo", "ver,jump").takes(ListOf("ver hor jump"));
    SECTIONS: Words = Global("sections", "sect", "SHNHH HUnhsh");
    SECURE: bool = Global("secure", "", false).secure();
    SELECTION: Words = Global("selection", "sel", "inclusive").takes(OneOf("inclusive exclusive old"));
    SELECTMODE: Words = Global("selectmode", "slm", "").takes(ListOf("mouse key cmd"));
    SESSIONOPTIONS: Words = Global("sessionoptions", "ssop", "blank,buffers,curdir,folds,help,options,tabpages,winsize,terminal")
        .takes(ListOf("buffers winpos resize winsize localoptions options help blank globals slash unix sesdir curdir folds cursor tabpages terminal skiprtp"));
    SHELL: Words = Global("shell", "sh", "sh").file_names().secure();
    SHELLCMDFLAG: Words = Global("shellcmdflag", "shcf", "-c").secure();
    SHELLPIPE: Words = Global("shellpipe", "sp", "2>&1| tee").secure();
    SHELLQUOTE: Words = Global("shellquote", "shq", "").secure();
    SHELLREDIR: Words = Global("shellredir", "srr", ">%s 2>&1").secure();
    SHELLSLASH: bool = Global("shellslash", "ssl", false);
    SHELLTEMP: bool = Global("shelltemp", "stmp", true).vi("0");
    SHELLTYPE: usize = Global("shelltype", "st", 0);
    SHELLXESCAPE: Words = Global("shellxescape", "sxe", "").secure();
    SHELLXQUOTE: Words = Global("shellxquote", "sxq", "").secure();
    SHIFTROUND: bool = Global("shiftround", "sr", false).vim_only();
    SHORTMESS: Words = Global("shortmess", "shm", "filnxtToOS")
        .takes(Flags("rmfixlnwaWtToOsAIcCqFS")).vi("S");
    SHOWCMD: bool = Global("showcmd", "sc", true).vi("0");
    SHOWCMDLOC: Words = Global("showcmdloc", "sloc", "last").takes(OneOf(" last statusline tabline"));
    SHOWFULLTAG: bool = Global("showfulltag", "sft", false);
    SHOWMATCH: bool = Global("showmatch", "sm", false).off_in_paste();
    SHOWMODE: bool = Global("showmode", "smd", true).vi("0");
    SHOWTABLINE: usize = Global("showtabline", "stal", 1) => then(arrange_windows);
    SHOWTABPANEL: usize = Global("showtabpanel", "stpl", 0) => then(place_panel);
    SIDESCROLL: usize = Global("sidescroll", "ss", 0).takes(AtLeast(0));
    SMARTCASE: bool = Global("smartcase", "scs", false).vim_only();
    SMARTTAB: bool = Global("smarttab", "sta", false).off_in_paste().vim_only();
    SPELLSUGGEST: Words = Global("spellsuggest", "sps", "best").completes("words,best fast double expr: file: timeout:").takes(List).only(ways_to_suggest).secure();
    SPLITBELOW: bool = Global("splitbelow", "sb", false);
    SPLITKEEP: Words = Global("splitkeep", "spk", "cursor").takes(OneOf(" cursor screen topline"));
    SPLITRIGHT: bool = Global("splitright", "spr", false);
    STARTOFLINE: bool = Global("startofline", "sol", true).vim_only();
    SUFFIXES: Words = Global("suffixes", "su", ".bak,~,.o,.h,.info,.swp,.obj").takes(List);
    SWAPSYNC: Words = Global("swapsync", "sws", "fsync").takes(OneOf(" fsync sync"));
    SWITCHBUF: Words = Global("switchbuf", "swb", "")
        .takes(ListOf("useopen usetab split newtab vsplit uselast"));
    TABCLOSE: Words = Global("tabclose", "tcl", "").takes(ListOf("left uselast"));
    TABLINE: Words = Global("tabline", "tal", "").check(status_format).expression();
    TABPAGEMAX: usize = Global("tabpagemax", "tpm", 10);
    TABPANEL: Words = Global("tabpanel", "tpl", "").expression();
    TABPANELOPT: Words = Global("tabpanelopt", "tplo", "")
        .takes(ListOf("align: columns: vert")).only(panel_place) => then(place_panel);
    TAGBSEARCH: bool = Global("tagbsearch", "tbs", true);
    TAGLENGTH: usize = Global("taglength", "tl", 0);
    TAGRELATIVE: bool = Global("tagrelative", "tr", true).vi("0");
    TAGSTACK: bool = Global("tagstack", "tgst", true);
    TCLDLL: Words = Global("tcldll", "", "").secure();
    TERM: Words = Global("term", "", "").check(terminal_name).of_the_screen()
        => vet_text(same_terminal_in_gui).then(follow_term);
    TERMBIDI: bool = Global("termbidi", "tbidi", false);
    TERMENCODING: Words = Global("termencoding", "tenc", "").completes("encoding") => vet_text(encoding_name);
    TERMGUICOLORS: bool = Global("termguicolors", "tgc", false);
    TERMRESIZE: Words = Global("termresize", "trz", "").takes(OneOf(" sigwinch inband"));
    TERMSYNC: bool = Global("termsync", "tsy", false);
    TERMWINTYPE: Words = Global("termwintype", "twt", "");
    TERSE: bool = Global("terse", "", false) => then(follow_terse);
    TEXTAUTO: bool = Global("textauto", "ta", true).vi("0") => then(follow_text_auto);
    TILDEOP: bool = Global("tildeop", "top", false).vim_only();
    TIMEOUT: bool = Global("timeout", "to", true);
    TIMEOUTLEN: usize = Global("timeoutlen", "tm", 1000).takes(AtLeast(0));
    TITLE: bool = Global("title", "", false);
    TITLELEN: usize = Global("titlelen", "", 85).takes(AtLeast(0));
    TITLEOLD: Words = Global("titleold", "", "Thanks for flying Vim").secure();
    TITLESTRING: Words = Global("titlestring", "", "").expression();
    TOOLBAR: Words = Global("toolbar", "tb", "icons,tooltips").takes(ListOf("text icons tooltips horiz"));
    TOOLBARICONSIZE: Words = Global("toolbariconsize", "tbis", "small")
        .takes(OneOf(" tiny small medium large huge giant"));
    TTIMEOUT: bool = Global("ttimeout", "", false);
    TTIMEOUTLEN: i64 = Global("ttimeoutlen", "ttm", -1);
    TTYBUILTIN: bool = Global("ttybuiltin", "tbi", true);
    TTYFAST: bool = Global("ttyfast", "tf", true);
    TTYMOUSE: Words = Global("ttymouse", "ttym", "")
        .takes(OneOf(" xterm xterm2 dec netterm jsbterm pterm urxvt sgr"));
    TTYSCROLL: usize = Global("ttyscroll", "tsl", 999);
    TTYTYPE: Words = Global("ttytype", "tty", "").check(terminal_name).of_the_screen()
        => vet_text(same_terminal_in_gui).then(follow_ttytype);
    UNDODIR: Words = Global("undodir", "udir", ".").takes(List).file_names().secure();
    UNDORELOAD: usize = Global("undoreload", "ur", 10000);
    UPDATECOUNT: usize = Global("updatecount", "uc", 200).takes(AtLeast(0));
    UPDATETIME: usize = Global("updatetime", "ut", 4000).takes(AtLeast(0));
    VERBOSE: usize = Global("verbose", "vbs", 0);
    VERBOSEFILE: Words = Global("verbosefile", "vfile", "").file_names().secure() => vet_text(no_folder);
    VIEWDIR: Words = Global("viewdir", "vdir", "~/.vim/view").file_names().secure();
    VIEWOPTIONS: Words = Global("viewoptions", "vop", "folds,options,cursor,curdir")
        .takes(ListOf("buffers winpos resize winsize localoptions options help blank globals slash unix sesdir curdir folds cursor tabpages terminal skiprtp"));
    VIMINFO: Words = Global("viminfo", "vi", "'100,<50,s10,h")
        .takes(List).check(history_items).secure().vi("");
    VIMINFOFILE: Words = Global("viminfofile", "vif", "").file_names().secure();
    VISUALBELL: bool = Global("visualbell", "vb", false);
    WARN: bool = Global("warn", "", true);
    WEIRDINVERT: bool = Global("weirdinvert", "wiv", false);
    WHICHWRAP: Words = Global("whichwrap", "ww", "b,s")
        .takes(FlagList("bshl<>[]~")).shorthand(wrap_bits).vi("");
    WILDCHAR: i64 = Global("wildchar", "wc", 9).takes(Key).vi("5") => vet_number(key_for_completing);
    WILDCHARM: i64 = Global("wildcharm", "wcm", 0).takes(Key) => vet_number(key_for_completing);
    WILDIGNORE: Words = Global("wildignore", "wig", "").takes(List);
    WILDIGNORECASE: bool = Global("wildignorecase", "wic", false);
    WILDMENU: bool = Global("wildmenu", "wmnu", true).vi("0");
    WILDMODE: Words = Global("wildmode", "wim", "full").completes("words,full longest list lastused noselect").takes(List).only(wild_modes);
    WILDOPTIONS: Words = Global("wildoptions", "wop", "").takes(ListOf("fuzzy tagfile pum exacttext"));
    WINALTKEYS: Words = Global("winaltkeys", "wak", "menu").takes(OneOf("yes menu no"));
    WINDOW: usize = Global("window", "wi", 23) => vet_number(within_screen);
    WINHEIGHT: usize = Global("winheight", "wh", 1).takes(AtLeast(1))
        => vet_number(wanted_height).then(grow_height);
    WINMINHEIGHT: usize = Global("winminheight", "wmh", 1).takes(AtLeast(0))
        => vet_number(least_height).then(arrange_windows);
    WINMINWIDTH: usize = Global("winminwidth", "wmw", 1).takes(AtLeast(0))
        => vet_number(least_width).then(arrange_windows);
    WINPTYDLL: Words = Global("winptydll", "", "").secure();
    WINWIDTH: usize = Global("winwidth", "wiw", 20).takes(AtLeast(1))
        => vet_number(wanted_width).then(grow_width);
    WRAPSCAN: bool = Global("wrapscan", "ws", true);
    WRITE: bool = Global("write", "", true);
    WRITEANY: bool = Global("writeany", "wa", false);
    WRITEBACKUP: bool = Global("writebackup", "wb", true);
    WRITEDELAY: usize = Global("writedelay", "wd", 0);
    XTERMCODES: bool = Global("xtermcodes", "", true);
}
