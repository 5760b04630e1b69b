//! What else changes when an option does.

use super::{Reach, default_of, find, setting};
use crate::action::folders;
use crate::action::options::keymap;
use crate::action::windows;
use crate::base::chars::{self, CharSet};
use crate::base::error;
use crate::base::error::{Result, bail};
use crate::editor::{Editor, Trigger};
use crate::engine::file_format::canonical_name;
use crate::engine::layout::Axis;
use crate::os::path;
use crate::protocol::{Answer, GridSize, Request};
use crate::state::buffer::CharSets;
use crate::state::events::Event;
use crate::state::input::mappings;
use crate::state::opt;
use crate::state::options::{Opt, OptionRow, Scope, Setting, rules};

/// The options that 'paste' turns off, and those that 'binary' does.
const PASTE: &str = "autoindent expandtab hkmap revins ruler showmatch smarttab softtabstop textwidth varsofttabstop wrapmargin";
const BINARY: &str = "expandtab modeline textwidth wrapmargin";

/// The options that 'compatible' puts back to their defaults, and that 'nocompatible' leaves alone.
const VIM_ONLY: &str = "backup breakindent cindent copyindent delcombine digraph expandtab gdefault hidden hlsearch incsearch \
    indentexpr insertmode joinspaces preserveindent scrolljump scrolloff shiftround smartcase smartindent smarttab softtabstop \
    startofline textwidth tildeop virtualedit";
/// The options that 'compatible' gives another value.
const VI_VALUES: [(&str, &str); 20] = [
    ("backspace", ""),
    ("ruler", "0"),
    ("showcmd", "0"),
    ("wildmenu", "0"),
    ("backupcopy", "yes"),
    ("cedit", ""),
    ("esckeys", "0"),
    ("numberwidth", "8"),
    ("shelltemp", "0"),
    ("tagrelative", "0"),
    ("wildchar", "5"),
    ("cpoptions", "aAbBcCdDeEfFgHiIjJkKlLmMnoOpPqrRsStuvwWxXyZz$!%*-+<>;"),
    ("fileformats", ""),
    ("formatoptions", "vt"),
    ("history", "0"),
    ("more", "0"),
    ("shortmess", "S"),
    ("showmode", "0"),
    ("viminfo", ""),
    ("whichwrap", ""),
];

/// The checks that need the editor. Gives the value as it is to be stored.
pub fn prepare(ed: &mut Editor, row: &OptionRow, new: Setting) -> Result<Setting> {
    let size = |option: Opt<usize>| ed.state.get(option) as i64;
    match (row.name, &new) {
        ("guifont", Setting::Text(name)) if ed.has_gui => {
            let request =
                if &**name == "*" { Request::PickFont } else { Request::CheckFont(name.to_string()) };
            match ed.front_end.request(request) {
                Answer::Text(picked) if &**name == "*" => return Ok(Setting::Text(picked.into())),
                _ if &**name == "*" => return Ok(Setting::Text(ed.get(opt::GUIFONT))),
                Answer::Text(_) => {}
                _ => bail!(596, "Invalid font(s)"),
            }
        }
        ("guifontwide", Setting::Text(name))
            if ed.has_gui && ed.front_end.request(Request::CheckFont(name.to_string())) == Answer::None =>
        {
            bail!(534, "Invalid wide font")
        }

        ("fileencoding" | "encoding" | "termencoding", Setting::Text(name)) => {
            return Ok(Setting::Text(canonical_name(name).into()));
        }
        ("term" | "ttytype", _) if ed.has_gui && new != setting(ed, row, Reach::Both) => {
            bail!(530, "Cannot change 'term' in the GUI")
        }
        ("winheight", Setting::Number(rows)) if *rows < size(opt::WINMINHEIGHT) => {
            bail!(591, "'winheight' cannot be smaller than 'winminheight'")
        }
        ("winminheight", Setting::Number(rows)) if *rows > size(opt::WINHEIGHT) => {
            bail!(591, "'winheight' cannot be smaller than 'winminheight'")
        }
        ("winwidth", Setting::Number(cols)) if *cols < size(opt::WINMINWIDTH) => {
            bail!(592, "'winwidth' cannot be smaller than 'winminwidth'")
        }
        ("winminwidth", Setting::Number(cols)) if *cols > size(opt::WINWIDTH) => {
            bail!(592, "'winwidth' cannot be smaller than 'winminwidth'")
        }
        ("winminheight" | "winminwidth", Setting::Number(least)) => {
            let (axis, room) = if row.name == "winminheight" {
                (Axis::Height, size(opt::LINES))
            } else {
                (Axis::Width, size(opt::COLUMNS) + 1)
            };
            if ed.tab().layout.count_along(axis) as i64 * (least + 1) > room {
                bail!(36, "Not enough room");
            }
        }
        ("chistory" | "lhistory", Setting::Number(..=0)) => {
            bail!(1542, "Cannot have a negative or zero number of quickfix/location lists")
        }
        ("chistory" | "lhistory", Setting::Number(101..)) => {
            bail!(1543, "Cannot have more than a hundred quickfix/location lists")
        }
        ("scroll", Setting::Number(0)) => {
            return Ok(Setting::Number((ed.window().area.rows as i64 / 2).max(1)));
        }
        ("scroll", Setting::Number(rows)) if *rows < 0 || *rows > ed.window().area.rows as i64 => {
            bail!(49, "Invalid scroll size")
        }
        (name, Setting::Text(code))
            if (rules::holds_code(name) || name.ends_with("func"))
                && ed.script.origin().script > 0
                && let Some(rest) = code.strip_prefix("s:").or(code.strip_prefix("<SID>")) =>
        {
            return Ok(Setting::Text(format!("<SNR>{}_{rest}", ed.script.origin().script).into()));
        }
        // To accept a key and then write plain text would betray whoever set it.
        ("key", Setting::Text(key)) if !key.is_empty() => bail!(519, "Option not supported"),
        ("undolevels", _) => ed.close_undo_step(),
        (name, Setting::Text(code))
            if name.ends_with("func")
                && ["function(", "funcref("].iter().any(|start| code.starts_with(start)) =>
        {
            drop(ed.evaluate(code.as_bytes())?)
        }
        ("verbosefile", Setting::Text(name)) if path::is_folder(name.as_bytes()) => {
            ed.report(error::err!(484, "Can't open file {name}"))?;
            bail!(474, "Invalid argument")
        }
        ("backupext" | "patchmode", Setting::Text(text))
            if text.trim_start_matches('.')
                == ed
                    .get(if row.name == "backupext" { opt::PATCHMODE } else { opt::BACKUPEXT })
                    .trim_start_matches('.') =>
        {
            bail!(589, "'backupext' and 'patchmode' are equal")
        }
        ("scrolljump", Setting::Number(rows)) if !(-100..size(opt::LINES)).contains(rows) => {
            bail!(49, "Invalid scroll size")
        }
        ("window", Setting::Number(rows)) => {
            return Ok(Setting::Number((*rows).min(size(opt::LINES) - 1).max(1)));
        }
        ("lines", Setting::Number(rows)) => return Ok(Setting::Number((*rows).min(1000))),
        ("columns", Setting::Number(cols)) => return Ok(Setting::Number((*cols).min(10_000))),
        ("cmdheight", Setting::Number(rows)) => {
            return Ok(Setting::Number((*rows).min(size(opt::LINES) - 1).max(1)));
        }
        ("modifiable", Setting::Flag(true)) if ed.buffer().has_running_job() => {
            bail!(946, "Cannot make a terminal with running job modifiable")
        }
        ("previewwindow", Setting::Flag(true)) => {
            let others = ed.tab().windows().into_iter().filter(|&id| id != ed.current);
            let previews = others.filter(|&id| ed.windows[id].options.get(opt::PREVIEWWINDOW)).count();
            if previews > 0 {
                bail!(590, "A preview window already exists");
            }
        }
        _ => {}
    }
    Ok(new)
}

/// `old` is the value that was in force.
pub fn apply(ed: &mut Editor, row: &OptionRow, old: &Setting) -> Result {
    let changed = *old != setting(ed, row, Reach::Both);
    match row.name {
        "lines" | "columns" => {
            ed.arrange_windows();
            let size = GridSize { rows: ed.get(opt::LINES), cols: ed.get(opt::COLUMNS) };
            ed.front_end.request(Request::Resize(size));
        }
        "cmdheight" | "laststatus" | "showtabline" | "showtabpanel" | "tabpanelopt" | "guioptions"
        | "winminheight" | "winminwidth" => ed.arrange_windows(),
        "winheight" | "winwidth" => {
            let (axis, wanted) = if row.name == "winheight" {
                (Axis::Height, opt::WINHEIGHT)
            } else {
                (Axis::Width, opt::WINWIDTH)
            };
            if windows::text_size(ed.window(), axis) < ed.get(wanted) && ed.tab().windows().len() > 1 {
                windows::set_size(ed, ed.current, axis, ed.get(wanted));
            }
        }
        "foldmethod" | "foldexpr" | "foldmarker" | "foldignore" | "foldnestmax" => {
            ed.window_mut().folds_made_from = None;
            ed.update_folds();
        }
        "shiftwidth" | "tabstop" if &*ed.get(opt::FOLDMETHOD) == "indent" => {
            ed.window_mut().folds_made_from = None
        }
        "foldlevel" | "foldenable" | "foldminlines" => ed.update_folds(),
        "messagesopt" => ed.limit_message_history(),
        "chistory" | "lhistory" => ed.limit_error_lists(),
        "langremap" => {
            let remaps = ed.get(opt::LANGREMAP);
            ed.set(opt::LANGNOREMAP, !remaps)
        }
        "langnoremap" => {
            let remaps = !ed.get(opt::LANGNOREMAP);
            ed.set(opt::LANGREMAP, remaps)
        }
        "spell" | "spelllang" | "spellfile" if ed.get(opt::SPELL) => {
            if row.name != "spell" {
                ed.spelling.spellers.clear();
            }
            ed.load_speller()?
        }
        "tabstop" | "vartabstop" | "list" | "linebreak" => ed.forget_wanted_col(),
        "virtualedit" if !ed.virtual_edit() => ed.clamp_cursor(),
        "term" | "ttytype" => {
            let (from, to) =
                if row.name == "term" { (opt::TERM, opt::TTYTYPE) } else { (opt::TTYTYPE, opt::TERM) };
            let name = ed.get(from);
            ed.set(to, name);
            if ed.listens_to(Event::TermChanged) {
                ed.run_line(b"doautoall <nomodeline> TermChanged")?
            }
        }
        "langmap" => ed.langmap = mappings::parse_langmap(&ed.get(opt::LANGMAP))?,
        "hlsearch" => ed.search.patterns.unhighlighted = false,
        "equalalways" if changed && ed.get(opt::EQUALALWAYS) => {
            Axis::BOTH.into_iter().for_each(|axis| windows::equalize(ed, axis))
        }
        "iskeyword" => ed.buffer_mut().keyword = CharSet::parse(&ed.get(opt::ISKEYWORD)).unwrap_or_default(),
        "isfname" | "isident" | "isprint" => ed.char_sets = CharSets::new(ed.options.table(Scope::Global)),
        "ambiwidth" => {
            chars::set_width_rules(|rules| rules.ambiguous_is_wide = &*ed.get(opt::AMBIWIDTH) == "double")
        }
        "display" => chars::set_width_rules(|rules| rules.hex_controls = ed.has_item(opt::DISPLAY, "uhex")),
        "fileencoding" | "fileformat" | "bomb" if changed && !ed.buffer().is_empty => {
            ed.set(opt::MODIFIED, true)
        }
        // Its setter is kept only as a sign that somebody wants the buffer to count as changed.
        "modified" if !ed.get(opt::MODIFIED) => ed.buffer_mut().options.forget_setter(opt::MODIFIED.0),
        "buflisted" if changed => {
            ed.fire(if ed.get(opt::BUFLISTED) { Event::BufAdd } else { Event::BufDelete })?
        }
        "filetype" => announce_type(ed, Event::FileType, &ed.get(opt::FILETYPE), changed)?,
        "syntax" => announce_type(ed, Event::Syntax, &ed.get(opt::SYNTAX), changed)?,
        "encoding" if changed => ed.fire(Event::EncodingChanged)?,
        "background" if changed => follow_background(ed)?,
        // A finished terminal whose text can be changed is a buffer like any other.
        "modifiable" if ed.get(opt::MODIFIABLE) && ed.buffer_mut().terminal.take().is_some() => {
            ed.set(opt::BUFTYPE, "")
        }
        "fileformats" if ed.buffer().is_empty && ed.buffer().name.is_empty() => {
            let formats = ed.get(opt::FILEFORMATS);
            formats.split_terminator(',').take(1).for_each(|first| ed.set(opt::FILEFORMAT, first));
        }
        "autochdir" => folders::follow_buffer(ed),
        "keymap" => keymap::load(ed)?,
        "readonly" if !ed.get(opt::READONLY) => ed.workspace.read_only = false,
        "paste" if changed => set_aside(ed, "paste", PASTE, ed.get(opt::PASTE)),
        "binary" if changed => set_aside(ed, "binary", BINARY, ed.get(opt::BINARY)),
        "compatible" if changed => follow_compatible(ed),
        _ => {}
    }
    Ok(())
}

fn announce_type(ed: &mut Editor, event: Event, name: &str, changed: bool) -> Result {
    // Setting it again from its own autocommand would never end.
    let is_echo = !changed && ed.autocommands.running.iter().any(|occasion| occasion.event == event);
    let file = ed.buffer().name.clone();
    let trigger = Trigger {
        file: &file,
        word: Some(name.as_bytes()),
        forced: !is_echo,
        ..Trigger::new(event, ed.window().buffer)
    };
    ed.trigger(trigger)?;
    ed.autocommands.did_filetype |= event == Event::FileType && !ed.autocommands.running.is_empty();
    Ok(())
}

/// A colour scheme is loaded again for the new background, and dropped if it insists on the old.
fn follow_background(ed: &mut Editor) -> Result {
    let wanted = ed.get(opt::BACKGROUND);
    ed.highlights.set_background(&*wanted == "dark");
    let Some(scheme) = ed.script.globals.get("colors_name").filter(|_| !ed.option_notes.loading_colours)
    else {
        return Ok(());
    };
    ed.run_line(&[b"silent! colorscheme ", scheme.to_str()?.bytes()].concat())?;
    if ed.get(opt::BACKGROUND) != wanted {
        ed.script.globals.remove("colors_name");
        ed.highlights.reset(&*wanted == "dark");
        ed.set(opt::BACKGROUND, wanted);
    }
    Ok(())
}

fn put(ed: &mut Editor, row: &OptionRow, value: Setting) {
    if row.id.scope == Scope::Buffer {
        *ed.buffer_mut().options.setting_mut(row.id) = value.clone();
    }
    *ed.options.table_mut(row.id.scope).setting_mut(row.id) = value;
}

fn parsed(row: &OptionRow, text: &str) -> Setting {
    match (row.default)() {
        Setting::Flag(_) => Setting::Flag(false),
        Setting::Number(_) => Setting::Number(text.parse().unwrap_or(0)),
        _ => Setting::Text(text.into()),
    }
}

/// Turns options off for as long as `owner` is on.
fn set_aside(ed: &mut Editor, owner: &'static str, names: &str, on: bool) {
    for row in names.split(' ').filter_map(|name| find(name.as_bytes())) {
        if on {
            let old = setting(ed, row, Reach::Both);
            ed.option_notes.set_aside.insert((owner, row.name), old);
            put(ed, row, parsed(row, ""));
        } else if let Some(old) = ed.option_notes.set_aside.remove(&(owner, row.name)) {
            put(ed, row, old);
        }
    }
}

pub fn vi_default(ed: &Editor, row: &OptionRow) -> Setting {
    VI_VALUES
        .iter()
        .find(|known| known.0 == row.name)
        .map_or_else(|| default_of(ed, row), |known| parsed(row, known.1))
}

fn follow_compatible(ed: &mut Editor) {
    for row in VIM_ONLY
        .split(' ')
        .filter_map(|name| find(name.as_bytes()))
        .filter(|_| ed.state.get(opt::COMPATIBLE))
        .collect::<Vec<_>>()
    {
        put(ed, row, default_of(ed, row));
    }
    for row in VI_VALUES.iter().filter_map(|known| find(known.0.as_bytes())) {
        put(ed, row, if ed.get(opt::COMPATIBLE) { vi_default(ed, row) } else { default_of(ed, row) });
    }
}
