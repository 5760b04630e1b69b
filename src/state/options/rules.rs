//! What values an option takes, and how `+=` and `-=` treat it.

use crate::base::chars::CharSet;
use crate::base::error::{Result, bail};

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
const SECURE: &str = "backupdir cdhome cdpath charconvert completefunc cscopeprg diffexpr directory equalprg errorfile exrc formatprg \
    fsync grepprg helpfile imactivatefunc imstatusfunc keywordprg langmap luadll makeef makeprg maxfuncdepth mkspellmem \
    modelineexpr mzschemedll mzschemegcdll omnifunc operatorfunc packpath patchexpr perldll printdevice printexpr pythondll \
    pythonhome pythonthreedll pythonthreehome pyxversion quickfixtextfunc rubydll runtimepath secure shell shellcmdflag \
    shellpipe shellquote shellredir shellxescape shellxquote spellfile spellsuggest tagfunc tcldll thesaurusfunc titleold \
    undodir verbosefile viewdir viminfo viminfofile winptydll";

/// The options that hold code, which a modeline may not set.
const EXPRESSIONS: &str = "balloonexpr foldexpr foldtext formatexpr guitablabel guitabtooltip iconstring includeexpr indentexpr \
    printheader rulerformat statusline tabline titlestring";

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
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
        "ambiwidth" => OneOf("single double"),
        "background" => OneOf("light dark"),
        "bufhidden" => OneOf(" hide unload delete wipe"),
        "buftype" => OneOf(" nofile nowrite quickfix help terminal acwrite prompt popup"),
        "cryptmethod" => OneOf(" zip blowfish blowfish2 xchacha20"),
        "eadirection" => OneOf("both ver hor"),
        "fileformat" => OneOf("unix dos mac"),
        "foldmethod" => OneOf("manual expr marker indent syntax diff"),
        "mousemodel" => OneOf(" extend popup popup_setpos mac"),
        "selection" => OneOf("inclusive exclusive old"),
        "showcmdloc" => OneOf("last statusline tabline"),
        "signcolumn" => OneOf("yes no auto number"),
        "splitkeep" => OneOf("cursor screen topline"),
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
        "completeopt" => ListOf("menu menuone longest preview popup popuphidden noinsert noselect"),
        "cursorlineopt" => ListOf("line screenline number both"),
        "debug" => ListOf("msg throw beep"),
        "diffopt" => ListOf(
            "filler context: iblank icase iwhite iwhiteall iwhiteeol horizontal vertical closeoff hiddenoff foldcolumn: followwrap internal indent-heuristic algorithm:",
        ),
        "display" => ListOf("lastline truncate uhex"),
        "fileformats" => ListOf("unix dos mac"),
        "fillchars" => ListOf("stl: stlnc: vert: fold: foldopen: foldclose: foldsep: diff: eob: lastline:"),
        "foldclose" => ListOf("all"),
        "foldopen" => ListOf("all block hor mark percent quickfix search tag insert undo jump"),
        "keymodel" => ListOf("startsel stopsel"),
        "lispoptions" => ListOf("expr:"),
        "listchars" => ListOf(
            "eol: tab: space: multispace: lead: leadmultispace: trail: extends: precedes: conceal: nbsp:",
        ),
        "nrformats" => ListOf("bin octal hex alpha unsigned"),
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
        "wildoptions" => ListOf("fuzzy tagfile pum"),
        "concealcursor" => Flags("nvic"),
        "cpoptions" => Flags("aAbBcCdDeEfFgHiIjJkKlLmMnoOpPqrRsStuvwWxXyZ$!%*-+<>#{|&/\\.;"),
        "formatoptions" => Flags("tcro/q2vlb1mMBn,aw]jp"),
        "guioptions" => Flags("!aAbcdefFghilLmMpPrRtTvk"),
        "mouse" => Flags("anvichr"),
        "shortmess" => Flags("rmfixlnwaWtToOsAIcCqFS"),
        "whichwrap" => FlagList("bshl<>[]~"),
        "isfname" | "isident" | "iskeyword" | "isprint" => Characters,
        "filetype" | "keymap" | "syntax" => Name,
        "backupdir" | "backupskip" | "cdpath" | "cinkeys" | "cinoptions" | "cinscopedecls" | "cinwords"
        | "colorcolumn" | "comments" | "complete" | "completepopup" | "dictionary" | "directory"
        | "errorformat" | "eventignore" | "fileencodings" | "foldmarker" | "grepformat" | "guicursor"
        | "guifont" | "guifontwide" | "helplang" | "highlight" | "indentkeys" | "keyprotocol" | "langmap"
        | "lispwords" | "matchpairs" | "mouseshape" | "packpath" | "path" | "previewpopup"
        | "printoptions" | "runtimepath" | "spellfile" | "spelllang" | "spellsuggest" | "suffixes"
        | "suffixesadd" | "tags" | "thesaurus" | "undodir" | "varsofttabstop" | "vartabstop" | "viminfo"
        | "wildignore" | "wildmode" => List,
        _ => Free,
    }
}

impl Form {
    pub fn has_commas(self) -> bool {
        matches!(self, Form::List | Form::ListOf(_) | Form::FlagList(_) | Form::Characters)
    }

    fn allows(self, value: &str) -> bool {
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

/// The checks that go beyond an option's [`Form`].
fn is_well_formed(name: &str, value: &str) -> bool {
    let mut items = value.split_terminator(',');
    let length = |item: &str| {
        item.split_once(':')
            .map_or(0, |(_, text)| if text.starts_with('\\') { 1 } else { text.chars().count() })
    };
    match name {
        "backupcopy" => items.filter(|item| lists("yes auto no", item)).count() == 1,
        "colorcolumn" | "vartabstop" | "varsofttabstop" if value.ends_with(',') => false,
        "dictionary" | "thesaurus" => !value.contains(['|', ';', '&', '<', '>', '\r', '\n']),
        "spellfile" => items.all(|item| item.ends_with(".add")),
        "spelllang" => value.chars().all(|c| c.is_ascii_alphanumeric() || ".-_,@".contains(c)),
        "spellsuggest" => items.all(|item| {
            lists("best double fast", item)
                || item.starts_with("expr:")
                || item.starts_with("file:")
                || item.strip_prefix("timeout:").unwrap_or(item).parse::<i32>().is_ok()
        }),
        "breakindentopt" => {
            items.all(|item| item.split_once(':').is_none_or(|(_, number)| number.parse::<i32>().is_ok()))
        }
        "fillchars" | "listchars"
            if value.contains(char::is_control)
                || value.chars().any(|c| crate::base::chars::width(c.into()) > 1) =>
        {
            false
        }
        "colorcolumn" => items.all(|item| item.parse::<i32>().is_ok()),
        "cursorlineopt" => !value.is_empty(),
        "fillchars" => value.replace(":,", ":;").split_terminator(',').all(|item| length(item) == 1),
        "listchars" => {
            value.replace(":,", ":;").split_terminator(',').all(|item| match item.split(':').next() {
                Some("tab") => (2..=3).contains(&length(item)) || item.contains('\\'),
                Some("multispace" | "leadmultispace") => length(item) > 0,
                _ => length(item) == 1,
            })
        }
        "matchpairs" => value
            .chars()
            .collect::<Vec<_>>()
            .chunks(4)
            .all(|pair| matches!(pair, [_, ':', _] | [_, ':', _, ','])),
        "vartabstop" | "varsofttabstop" => {
            value == "0"
                || items.all(|item| item.parse::<u16>().is_ok_and(|width| (1..10_000).contains(&width)))
        }
        "wildmode" => {
            items.clone().count() <= 4
                && items
                    .flat_map(|item| item.split(':'))
                    .all(|word| lists(" full longest list lastused", word))
        }
        "eventignore" => {
            items.all(|item| item == "all" || crate::state::events::Event::named(item.as_bytes()).is_some())
        }
        "helplang" => items.all(|item| item.len() == 2),
        "backupext" | "patchmode" => !value.contains(['/', '\\', '*', '?', '[', '|', '<', '>']),
        "fileencoding" => !value.contains(','),
        _ => true,
    }
}

pub fn check_text(name: &str, value: &str) -> Result {
    let form = form(name);
    if let Form::Flags(flags) | Form::FlagList(flags) = form
        && let Some(flag) = value.chars().find(|c| !flags.contains(*c) && !(*c == ',' && form.has_commas()))
    {
        bail!(539, "Illegal character <{flag}>");
    }
    match name {
        "commentstring" if !value.is_empty() && !value.contains("%s") => {
            bail!(537, "'commentstring' must be empty or contain %s")
        }
        "comments" if !value.replace("\\,", "").split_terminator(',').all(|item| item.contains(':')) => {
            bail!(524, "Missing colon")
        }
        "complete"
            if let Some(item) =
                value.split(',').find(|item| item.len() > 1 && !item.starts_with(['k', 's'])) =>
        {
            bail!(535, "Illegal character after <{}>", item.chars().next().unwrap_or(' '))
        }
        "complete"
            if let Some(c) = value
                .split(',')
                .filter_map(|item| item.chars().next())
                .find(|c| !".wbuUksidt]".contains(*c)) =>
        {
            bail!(539, "Illegal character <{c}>")
        }
        "viminfo"
            if let Some(item) =
                value.split(',').find(|item| item.len() == 1 && "\"'/:<@sf".contains(item)) =>
        {
            bail!(526, "Missing number after <{item}>")
        }
        "foldmarker" if !value.contains(',') => bail!(536, "Comma required"),
        "showbreak" if value.chars().any(|c| crate::base::chars::width(c.into()) != 1) => {
            bail!(595, "'showbreak' contains unprintable or wide character")
        }
        "term" | "ttytype" if value.is_empty() => bail!(529, "Cannot set 'term' to empty string"),
        "viminfo" if !value.is_empty() && !value.contains('\'') => bail!(528, "Must specify a ' value"),
        _ if !form.allows(value) || !is_well_formed(name, value) => bail!(474, "Invalid argument"),
        _ => Ok(()),
    }
}

pub fn check_number(name: &str, value: i64) -> Result {
    const POSITIVE: &str = "cmdheight cmdwinheight numberwidth tabstop winheight winwidth";
    const NOT_NEGATIVE: &str = "conceallevel foldcolumn foldlevel helpheight history report scrolloff shiftwidth sidescroll \
        sidescrolloff textwidth timeoutlen titlelen updatecount updatetime winminheight winminwidth";
    let most = match name {
        "conceallevel" => 3,
        "foldcolumn" => 12,
        "history" => 10_000,
        "iminsert" | "imsearch" | "regexpengine" => 2,
        "numberwidth" => 20,
        "tabstop" | "shiftwidth" | "softtabstop" => 9999,
        _ => i64::MAX,
    };
    match name {
        "lines" if value < 2 => bail!(593, "Need at least 2 lines"),
        "columns" if value < 12 => bail!(594, "Need at least 12 columns"),
        _ if value < 1 && lists(POSITIVE, name) || value < 0 && lists(NOT_NEGATIVE, name) => {
            bail!(487, "Argument must be positive")
        }
        _ if value > most || value < 0 && name == "regexpengine" => bail!(474, "Invalid argument"),
        _ => Ok(()),
    }
}
