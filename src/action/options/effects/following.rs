//! What follows once an option has its new value.

use crate::action::naming::folders;
use crate::action::workspace::windows;
use crate::base::chars::{self, CharSet};
use crate::base::error::Result;
use crate::editor::tables::Args;
use crate::editor::{Editor, Trigger};
use crate::engine::layout::Axis;
use crate::protocol::{GridSize, Request};
use crate::state::autocommands::events::Event;
use crate::state::buffer::CharSets;
use crate::state::display::floats::Role;
use crate::state::input::mappings;
use crate::state::opt;
use crate::state::options::{Opt, Scope, Words};

pub fn arrange_windows(ed: &mut Editor) -> Result {
    ed.arrange_windows();
    Ok(())
}

/// A `maxheight` that is more than all windows have room for becomes what they have.
pub fn fit_status_lines(ed: &mut Editor) -> Result {
    let (option, most) = (ed.get(opt::STATUSLINEOPT), ed.most_status_rows());
    let is_excess = |item: &str| {
        item.strip_prefix("maxheight:")
            .and_then(|rows| rows.parse::<usize>().ok())
            .is_some_and(|rows| rows > most)
    };
    if option.split(',').any(is_excess) {
        let items: Vec<String> = option
            .split(',')
            .map(|item| if is_excess(item) { format!("maxheight:{most}") } else { item.into() })
            .collect();
        ed.set(opt::STATUSLINEOPT, items.join(",").as_str());
    }
    arrange_windows(ed)
}

/// The popups that the editor has opened get their looks from the options when they are opened again.
pub fn restyle_popups(ed: &mut Editor) -> Result {
    ed.popup_for(Role::Info).into_iter().for_each(|window| ed.close_popup(window, None));
    Ok(())
}

pub fn place_panel(ed: &mut Editor) -> Result {
    ed.arrange_windows();
    if ed.get(opt::EQUALALWAYS) {
        windows::equalize(ed, Axis::Width);
    }
    Ok(())
}

pub fn clear_screen(ed: &mut Editor) -> Result {
    ed.screen.is_cleared = true;
    Ok(())
}

pub fn resize_screen(ed: &mut Editor) -> Result {
    ed.arrange_windows();
    let size = GridSize { rows: ed.get(opt::LINES), cols: ed.get(opt::COLUMNS) };
    ed.front_end.request(Request::Resize(size));
    Ok(())
}

fn grow(ed: &mut Editor, axis: Axis, wanted: usize) -> Result {
    if windows::text_size(ed.window(), axis) < wanted && ed.tab().windows().len() > 1 {
        windows::set_size(ed, ed.current, axis, wanted);
    }
    Ok(())
}

pub fn grow_height(ed: &mut Editor) -> Result {
    grow(ed, Axis::Height, ed.get(opt::WINHEIGHT))
}

pub fn grow_width(ed: &mut Editor) -> Result {
    grow(ed, Axis::Width, ed.get(opt::WINWIDTH))
}

pub fn equalize(ed: &mut Editor) -> Result {
    if ed.get(opt::EQUALALWAYS) {
        Axis::BOTH.into_iter().for_each(|axis| windows::equalize(ed, axis));
    }
    Ok(())
}

pub fn update_folds(ed: &mut Editor) -> Result {
    ed.update_folds();
    Ok(())
}

pub fn make_folds_anew(ed: &mut Editor) -> Result {
    ed.window_mut().folds_made_from = None;
    update_folds(ed)
}

pub fn follow_indent(ed: &mut Editor) -> Result {
    if &*ed.get(opt::FOLDMETHOD) == "indent" {
        ed.window_mut().folds_made_from = None;
    }
    Ok(())
}

pub fn follow_tab_width(ed: &mut Editor) -> Result {
    ed.forget_wanted_col();
    follow_indent(ed)
}

pub fn forget_wanted_column(ed: &mut Editor) -> Result {
    ed.forget_wanted_col();
    Ok(())
}

pub fn return_to_text(ed: &mut Editor) -> Result {
    if !ed.virtual_edit() {
        ed.clamp_cursor();
    }
    Ok(())
}

pub fn limit_messages(ed: &mut Editor) -> Result {
    ed.limit_message_history();
    Ok(())
}

pub fn limit_error_lists(ed: &mut Editor) -> Result {
    ed.limit_error_lists();
    Ok(())
}

pub fn oppose_langnoremap(ed: &mut Editor) -> Result {
    let remaps = ed.get(opt::LANGREMAP);
    ed.set(opt::LANGNOREMAP, !remaps);
    Ok(())
}

pub fn oppose_langremap(ed: &mut Editor) -> Result {
    let remaps = !ed.get(opt::LANGNOREMAP);
    ed.set(opt::LANGREMAP, remaps);
    Ok(())
}

pub fn load_speller(ed: &mut Editor) -> Result {
    if ed.get(opt::SPELL) { ed.load_speller() } else { Ok(()) }
}

pub fn load_speller_anew(ed: &mut Editor) -> Result {
    if ed.get(opt::SPELL) {
        ed.spelling.spellers.clear();
    }
    load_speller(ed)
}

/// The script of the first language may set 'spellcapcheck'.
pub fn follow_language(ed: &mut Editor) -> Result {
    load_speller_anew(ed)?;
    let languages = ed.get(opt::SPELLLANG);
    let first =
        languages.trim_start_matches("cjk,").split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next();
    let Some(name) = first.filter(|name| !name.is_empty()) else { return Ok(()) };
    crate::action::files::runtime::source_all(ed, &format!("spell/{name}.vim"))
}

pub fn read_undo_file(ed: &mut Editor) -> Result {
    if ed.buffer().is_modified() { Ok(()) } else { crate::action::files::undo_history::read_automatic(ed) }
}

pub fn follow_key(ed: &mut Editor) -> Result {
    crate::action::files::secrets::key_was_set(ed);
    Ok(())
}

fn copy_terminal_name(ed: &mut Editor, from: Opt<Words>, to: Opt<Words>) -> Result {
    let name = ed.get(from);
    ed.set(to, name);
    if ed.listens_to(Event::TermChanged) {
        ed.in_each_buffer(|ed| ed.fire(Event::TermChanged))
    } else {
        Ok(())
    }
}

pub fn follow_term(ed: &mut Editor) -> Result {
    copy_terminal_name(ed, opt::TERM, opt::TTYTYPE)
}

pub fn follow_ttytype(ed: &mut Editor) -> Result {
    copy_terminal_name(ed, opt::TTYTYPE, opt::TERM)
}

pub fn parse_langmap(ed: &mut Editor) -> Result {
    ed.langmap = mappings::parse_langmap(&ed.get(opt::LANGMAP))?;
    Ok(())
}

pub fn highlight_again(ed: &mut Editor) -> Result {
    ed.search.patterns.unhighlighted = false;
    Ok(())
}

pub fn parse_keyword(ed: &mut Editor) -> Result {
    ed.buffer_mut().keyword = CharSet::parse(&ed.get(opt::ISKEYWORD)).unwrap_or_default();
    Ok(())
}

pub fn parse_char_sets(ed: &mut Editor) -> Result {
    ed.char_sets = CharSets::new(ed.options.table(Scope::Global));
    Ok(())
}

pub fn set_width_rules(ed: &mut Editor) -> Result {
    chars::set_width_rules(|rules| {
        rules.ambiguous_is_wide = &*ed.get(opt::AMBIWIDTH) == "double";
        rules.emoji_are_narrow = !ed.get(opt::EMOJI);
        rules.hex_controls = ed.has_item(opt::DISPLAY, "uhex");
    });
    Ok(())
}

pub fn count_as_modified(ed: &mut Editor) -> Result {
    if !ed.buffer().is_empty {
        ed.set(opt::MODIFIED, true);
    }
    Ok(())
}

/// The setter of 'modified' is kept only as a sign that somebody wants the buffer to count as changed.
pub fn drop_wish_for_modified(ed: &mut Editor) -> Result {
    if !ed.get(opt::MODIFIED) {
        ed.buffer_mut().options.forget_setter(opt::MODIFIED.0);
    }
    Ok(())
}

/// A finished terminal whose text can be changed is a buffer like any other.
pub fn end_terminal(ed: &mut Editor) -> Result {
    if ed.get(opt::MODIFIABLE) && ed.buffer_mut().terminal.take().is_some() {
        ed.set(opt::BUFTYPE, "");
    }
    Ok(())
}

pub fn format_blank_buffer(ed: &mut Editor) -> Result {
    let formats = ed.get(opt::FILEFORMATS);
    if let Some(first) = formats.split_terminator(',').next()
        && ed.buffer().is_empty
        && ed.buffer().name.is_empty()
    {
        ed.set(opt::FILEFORMAT, first);
    }
    Ok(())
}

pub fn follow_buffer_folder(ed: &mut Editor) -> Result {
    folders::follow_buffer(ed);
    Ok(())
}

pub fn end_read_only_mode(ed: &mut Editor) -> Result {
    ed.workspace.read_only &= ed.get(opt::READONLY);
    Ok(())
}

pub fn announce_listing(ed: &mut Editor) -> Result {
    ed.fire(if ed.get(opt::BUFLISTED) { Event::BufAdd } else { Event::BufDelete })
}

pub fn announce_encoding(ed: &mut Editor) -> Result {
    ed.fire(Event::EncodingChanged)
}

pub fn announce_new_file_type(ed: &mut Editor) -> Result {
    announce_type(ed, Event::FileType, &ed.get(opt::FILETYPE), true)
}

pub fn announce_same_file_type(ed: &mut Editor) -> Result {
    announce_type(ed, Event::FileType, &ed.get(opt::FILETYPE), false)
}

pub fn announce_new_syntax(ed: &mut Editor) -> Result {
    announce_type(ed, Event::Syntax, &ed.get(opt::SYNTAX), true)
}

pub fn announce_same_syntax(ed: &mut Editor) -> Result {
    announce_type(ed, Event::Syntax, &ed.get(opt::SYNTAX), false)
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
pub fn follow_background(ed: &mut Editor) -> Result {
    let wanted = ed.get(opt::BACKGROUND);
    ed.highlights.set_background(&*wanted == "dark");
    let Some(scheme) = ed.script.globals.get("colors_name").filter(|_| !ed.option_notes.loading_colours)
    else {
        return Ok(());
    };
    let name = scheme.to_str()?;
    ed.silently(|ed| ed.call_command("colorscheme", Args::text(&name)))?;
    if ed.get(opt::BACKGROUND) != wanted {
        ed.script.globals.remove("colors_name");
        ed.highlights.reset(&*wanted == "dark");
        ed.set(opt::BACKGROUND, wanted);
    }
    Ok(())
}
