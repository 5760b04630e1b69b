//! The commands that store settings, views and sessions.

use crate::action::files::expand;
use crate::action::files::picking;
use crate::action::session::{self, Kind};
use crate::base::error::{Result, bail, err};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::os::path;
use crate::protocol::BrowseFor;
use crate::state::autocommands::events::Event;
use crate::state::opt;

const fn storing(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().completes("file")
}

pub const COMMANDS: &[ExCommand] = &[
    storing("mk[exrc]", |ed, args| store(ed, args, Kind::Settings, ".exrc"))
        .doc("Store options and mappings"),
    storing("mkv[imrc]", |ed, args| store(ed, args, Kind::Settings, ".vimrc"))
        .doc("Store options and mappings"),
    storing("mks[ession]", |ed, args| store(ed, args, Kind::Session, "Session.vim")).doc("Store the session"),
    storing("mkvie[w]", store_view).doc("Store the view of this window"),
    ExCommand::new("lo[adview]", load_view).argument().argument().doc("Restore the stored view of this file"),
];

fn store(ed: &mut Editor, args: &Args, kind: Kind, default: &str) -> Result {
    let name = picking::file_argument(ed, args.text, BrowseFor::Save, default.as_bytes())?;
    let force = picking::may_overwrite(ed, &name, args.bang);
    session::write(ed, kind, &name, force)?;
    if kind == Kind::Session { ed.fire(Event::SessionWritePost) } else { Ok(()) }
}

/// The file in 'viewdir' that holds a view of the current file.
fn view_file(ed: &Editor, number: &[u8]) -> Result<Vec<u8>> {
    if ed.buffer().file.path.is_empty() {
        bail!(32, "No file name");
    }
    let flat = path::abbreviate_home(&ed.buffer().file.path).into_iter().flat_map(|byte| match byte {
        b'=' => b"==".to_vec(),
        _ if path::is_separator(byte) => b"=+".to_vec(),
        _ => vec![byte],
    });
    let name = [&flat.collect::<Vec<u8>>()[..], b"=", number, if number.is_empty() { b"" } else { b".vim" }]
        .concat();
    Ok(path::join(&expand::home(ed.get(opt::VIEWDIR).as_bytes()), &name))
}

fn store_view(ed: &mut Editor, args: &Args) -> Result {
    if ed.modifiers.browse || !matches!(args.text, [] | [b'0'..=b'9']) {
        return store(ed, args, Kind::View { edits: true }, "");
    }
    let name = view_file(ed, args.text)?;
    let folder = path::head(&name);
    std::fs::create_dir_all(path::to_path(folder))
        .map_err(|_| err!(739, "Cannot create directory").about(folder))?;
    session::write(ed, Kind::View { edits: false }, &name, true)
}

fn load_view(ed: &mut Editor, args: &Args) -> Result {
    let name = view_file(ed, args.text)?;
    if path::exists(&name) { (ed.hooks.source)(ed, &name) } else { Ok(()) }
}
