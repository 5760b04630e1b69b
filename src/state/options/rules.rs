//! What values an option takes, and how `+=` and `-=` treat it.

use crate::base::chars::CharSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Free,
    /// One of these words. A space at the start allows the empty string.
    OneOf(&'static str),
    /// Any items, with commas between.
    List,
    /// Some of these words, with commas between. One that ends in `:` takes a value.
    ListOf(&'static str),
    /// Some of these letters.
    Flags(&'static str),
    /// Some of these letters, with commas between.
    FlagList(&'static str),
    /// A list of characters and ranges, like 'iskeyword'.
    Characters,
    /// A word that can be part of a file's name.
    Name,
}

/// The options in which `~` and `$VAR` are expanded.
const FILE_NAMES: &str = "backupdir cdpath cscopeprg dictionary directory equalprg errorfile formatprg grepprg helpfile keywordprg \
    makeef makeprg packpath path runtimepath shell spellfile tags thesaurus undodir verbosefile viewdir viminfofile";

/// The options that neither a modeline nor the sandbox may set.
const SECURE: &str = "backupdir cdhome cdpath charconvert completefunc cscopeprg diffexpr directory equalprg errorfile exrc findfunc formatprg \
    fsync grepprg helpfile imactivatefunc imstatusfunc keywordprg langmap luadll makeef makeprg maxfuncdepth mkspellmem \
    modelineexpr mzschemedll mzschemegcdll omnifunc operatorfunc packpath patchexpr perldll printdevice printexpr pythondll \
    pythonhome pythonthreedll pythonthreehome pyxversion quickfixtextfunc rubydll runtimepath secure shell shellcmdflag \
    shellpipe shellquote shellredir shellxescape shellxquote spellfile spellsuggest tagfunc tcldll thesaurusfunc titleold \
    undodir verbosefile viewdir viminfo viminfofile winptydll";

/// The options that hold code, which a modeline may not set.
const EXPRESSIONS: &str = "balloonexpr diffexpr foldexpr foldtext formatexpr guitablabel guitabtooltip iconstring \
    includeexpr indentexpr patchexpr printheader rulerformat statusline tabline tabpanel titlestring";

pub(super) fn lists(names: &str, name: &str) -> bool {
    if name.is_empty() {
        return names.starts_with(' ');
    }
    let is_edge = |at: usize| names.as_bytes().get(at).is_none_or(|&byte| byte == b' ');
    !name.contains(' ')
        && memchr::memmem::find_iter(names.as_bytes(), name)
            .any(|at| is_edge(at.wrapping_sub(1)) && is_edge(at + name.len()))
}

pub fn holds_file_names(name: &str) -> bool {
    lists(FILE_NAMES, name)
}

pub fn is_secure(name: &str) -> bool {
    lists(SECURE, name) || name.starts_with("t_")
}

pub fn holds_code(name: &str) -> bool {
    lists(EXPRESSIONS, name)
}

pub fn form(name: &str) -> Form {
    use Form::*;
    match name {
        "ambiwidth" => OneOf(" single double"),
        "background" => OneOf(" light dark"),
        "bufhidden" => OneOf(" hide unload delete wipe"),
        "buftype" => OneOf(" nofile nowrite quickfix help terminal acwrite prompt popup"),
        "cryptmethod" => OneOf(" zip blowfish blowfish2 xchacha20"),
        "eadirection" => OneOf(" both ver hor"),
        "fileformat" => OneOf("unix dos mac"),
        "foldmethod" => OneOf("manual expr marker indent syntax diff"),
        "swapsync" => OneOf(" fsync sync"),
        "mousemodel" => OneOf(" extend popup popup_setpos mac"),
        "selection" => OneOf("inclusive exclusive old"),
        "showcmdloc" => OneOf(" last statusline tabline"),
        "signcolumn" => OneOf(" yes no auto number"),
        "splitkeep" => OneOf(" cursor screen topline"),
        "tagcase" => OneOf("followic ignore match followscs smart"),
        "toolbariconsize" => OneOf(" tiny small medium large huge giant"),
        "ttymouse" => OneOf(" xterm xterm2 dec netterm jsbterm pterm urxvt sgr"),
        "winaltkeys" => OneOf("yes menu no"),
        "backspace" => ListOf("indent eol start nostop 0 1 2 3"),
        "backupcopy" => ListOf("yes auto no breaksymlink breakhardlink"),
        "belloff" => ListOf(
            "all backspace cursor complete copy ctrlg error esc ex hangul insertmode lang mess showmatch operator register shell spell term wildmode",
        ),
        "breakindentopt" => ListOf("sbr min: shift: list: column:"),
        "casemap" => ListOf("internal keepascii"),
        "clipboard" => ListOf("unnamed unnamedplus autoselect autoselectplus autoselectml html exclude:"),
        "completefuzzycollect" => ListOf("keyword files whole_line"),
        "completeitemalign" => ListOf("abbr kind menu"),
        "completeopt" => ListOf(
            "menu menuone longest preview popup popuphidden noinsert noselect fuzzy nosort preinsert nearest",
        ),
        "jumpoptions" => ListOf("stack"),
        "messagesopt" => ListOf("hit-enter wait: history:"),
        "pumborder" => ListOf("single double round ascii custom: margin shadow"),
        "tabclose" => ListOf("left uselast"),
        "tabpanelopt" => ListOf("align: columns: vert"),
        "cursorlineopt" => ListOf("line screenline number both"),
        "debug" => ListOf("msg throw beep"),
        "diffopt" => ListOf(
            "filler context: iblank icase iwhite iwhiteall iwhiteeol horizontal vertical closeoff hiddenoff foldcolumn: followwrap internal indent-heuristic algorithm: inline: linematch: anchor",
        ),
        "display" => ListOf("lastline truncate uhex"),
        "fileformats" => ListOf("unix dos mac"),
        "fillchars" => ListOf(
            "stl: stlnc: vert: fold: foldopen: foldclose: foldsep: diff: eob: lastline: trunc: truncrl: tpl_vert:",
        ),
        "completepopup" | "previewpopup" => ListOf("height: width: highlight: border: align:"),
        "foldclose" => ListOf("all"),
        "foldopen" => ListOf("all block hor mark percent quickfix search tag insert undo jump"),
        "keymodel" => ListOf("startsel stopsel"),
        "lispoptions" => ListOf("expr:"),
        "listchars" => ListOf(
            "eol: tab: space: multispace: lead: leadmultispace: trail: extends: precedes: conceal: nbsp:",
        ),
        "nrformats" => ListOf("bin octal hex alpha unsigned blank"),
        "rightleftcmd" => ListOf("search"),
        "scrollopt" => ListOf("ver hor jump"),
        "selectmode" => ListOf("mouse key cmd"),
        "sessionoptions" | "viewoptions" => ListOf(
            "buffers winpos resize winsize localoptions options help blank globals slash unix sesdir curdir folds cursor tabpages terminal skiprtp",
        ),
        "spelloptions" => ListOf("camel"),
        "switchbuf" => ListOf("useopen usetab split newtab vsplit uselast"),
        "toolbar" => ListOf("text icons tooltips horiz"),
        "virtualedit" => ListOf("block insert all onemore none NONE"),
        "wildoptions" => ListOf("exacttext fuzzy tagfile pum"),
        "concealcursor" => Flags("nvic"),
        "cpoptions" => Flags("aAbBcCdDeEfFgHiIjJkKlLmMnoOpPqrRsStuvwWxXyZz$!%*-+<>#{|&/\\.;"),
        "formatoptions" => Flags("tcro/q2vlb1mMBn,aw]jp"),
        "guioptions" => Flags("!aAbcdefFghilLmMpPrRtTvk"),
        "mouse" => Flags("anvichr"),
        "shortmess" => Flags("rmfixlnwaWtToOsAIcCqFS"),
        "whichwrap" => FlagList("bshl<>[]~"),
        "isfname" | "isident" | "iskeyword" | "isprint" => Characters,
        "filetype" | "keymap" | "syntax" => Name,
        "backupdir" | "backupskip" | "cdpath" | "cinkeys" | "cinoptions" | "cinscopedecls" | "cinwords"
        | "colorcolumn" | "comments" | "complete" | "dictionary" | "directory" | "errorformat"
        | "eventignore" | "eventignorewin" | "winhighlight" | "fileencodings" | "foldmarker"
        | "grepformat" | "guicursor" | "guifont" | "guifontwide" | "helplang" | "highlight"
        | "indentkeys" | "keyprotocol" | "langmap" | "lispwords" | "matchpairs" | "mouseshape"
        | "packpath" | "path" | "printoptions" | "runtimepath" | "spellfile" | "spelllang"
        | "spellsuggest" | "suffixes" | "suffixesadd" | "tags" | "thesaurus" | "undodir"
        | "varsofttabstop" | "vartabstop" | "viminfo" | "wildignore" | "wildmode" => List,
        _ => Free,
    }
}

impl Form {
    pub fn has_commas(self) -> bool {
        matches!(self, Form::List | Form::ListOf(_) | Form::FlagList(_) | Form::Characters)
    }

    pub(super) fn allows(self, value: &str) -> bool {
        match self {
            Form::OneOf(words) => lists(words, value),
            Form::ListOf(words) => {
                // The pattern after "exclude:" and a comma that stands for a character are no separators.
                let value = value.split("exclude:").next().unwrap_or("").replace(":,", ":;");
                value
                    .split_terminator(',')
                    .all(|item| lists(words, item.find(':').map_or(item, |colon| &item[..=colon])))
            }
            Form::Characters => CharSet::parse(value).is_some(),
            Form::Name => value.chars().all(|c| c.is_ascii_alphanumeric() || ".-_".contains(c)),
            Form::Free | Form::List | Form::Flags(_) | Form::FlagList(_) => true,
        }
    }
}
