//! What the job in a terminal may ask of the editor, by an OSC sequence.

use crate::action::files::FileOptions;
use crate::action::naming::folders;
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::engine::script::json::{self, Flavour};
use crate::engine::script::{Dict, Value};
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::opt;

pub fn obey(ed: &mut Editor, id: BufferId, sequence: &[u8]) -> Result {
    if let Some(message) = sequence.strip_prefix(b"\x1b]51;") {
        run_command(ed, id, message)?;
    } else if let Some(url) = sequence.strip_prefix(b"\x1b]7;file://").filter(|_| ed.get(opt::AUTOSHELLDIR)) {
        let folder = path::from_url(&url[url.find_byte(b'/').unwrap_or(url.len())..]);
        let window = ed.windows_on(id).next();
        if let Some(window) = window.filter(|_| path::is_folder(&folder)) {
            ed.in_window(window, |ed| folders::change(ed, &folder, folders::Reach::Window))?;
            ed.follow_window_folder();
        }
    }
    ed.script.set_vim("termrequest", sequence);
    ed.fire_about(Event::TermRequest, id, b"").map(drop)
}

/// Anything that is printed can hold one of these, so they can do little. A bad one is ignored.
fn run_command(ed: &mut Editor, id: BufferId, message: &[u8]) -> Result {
    let Ok(Value::List(words)) = json::decode(message, Flavour::Json) else { return Ok(()) };
    let prefix =
        ed.buffers.get(id).and_then(|buffer| Some(buffer.terminal.as_ref()?.api.clone())).unwrap_or_default();
    match &words.to_vec()[..] {
        [Value::Str(verb), Value::Str(name), argument] if verb == "call" => {
            if prefix.is_empty() || !name.starts_with(prefix.as_bytes()) || ed.script.function(name).is_none()
            {
                ed.channels.note(None, "", &[b"Unpermitted function: ", name.bytes()].concat());
                return Ok(());
            }
            // The terminal is in the middle of its output, so the function may not delete it.
            ed.buffers[id].closing += 1;
            let called = (ed.hooks.call)(ed, &name.clone().into(), vec![id.0.into(), argument.clone()]);
            ed.buffers.get_mut(id).into_iter().for_each(|buffer| buffer.closing -= 1);
            called.map(drop)
        }
        [Value::Str(verb), Value::Str(name), rest @ ..] if verb == "drop" => drop_file(
            ed,
            name,
            &rest.first().and_then(|options| options.as_dict().ok().cloned()).unwrap_or_default(),
        ),
        _ => Ok(()),
    }
}

fn drop_file(ed: &mut Editor, name: &[u8], options: &Dict) -> Result {
    if let Some(window) = ed.buffer_named(name).and_then(|id| ed.windows_on(id).next()) {
        return windows::enter(ed, window);
    }
    let flag = |(key, value): (_, Value)| match &*format!("{key}") {
        "bin" | "binary" | "nobin" | "nobinary" => Some(format!("++{key} ")),
        "ff" | "fileformat" | "enc" | "encoding" | "bad" => {
            Some(format!("++{key}={} ", value.to_str().ok()?))
        }
        _ => None,
    };
    let flags: String = options.entries().into_iter().filter_map(flag).collect();
    let options = FileOptions::parse(flags.as_bytes(), false).map(|parsed| parsed.0).unwrap_or_default();
    windows::split(ed, Split::by_modifiers(ed, false, None))?;
    editing::edit_file(ed, name, &Edit { options, ..Edit::default() })
}
