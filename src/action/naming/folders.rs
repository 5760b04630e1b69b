//! The current folder, which a window or a tab page may have for itself.

use crate::base::error::{Result, err};
use crate::editor::{Editor, Trigger};
use crate::engine::script::dict;
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::opt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Global,
    Tab,
    Window,
}

/// The narrowest one that has a folder of its own.
pub fn reach_in_force(ed: &Editor) -> Reach {
    match (&ed.window().folder, &ed.tab().folder) {
        (Some(_), _) => Reach::Window,
        (_, Some(_)) => Reach::Tab,
        _ => Reach::Global,
    }
}

fn announce(ed: &mut Editor, event: Event, reach: Reach, folder: &[u8]) -> Result {
    let word = ["global", "tabpage", "window"][reach as usize].as_bytes();
    ed.trigger(Trigger { file: folder, word: Some(word), ..Trigger::new(event, ed.window().buffer) })
        .map(drop)
}

pub fn change(ed: &mut Editor, name: &[u8], reach: Reach) -> Result {
    let name = match name {
        b"" => path::home(),
        b"-" => ed.workspace.previous_folder.clone().ok_or_else(|| err!(186, "No previous directory"))?,
        _ => name.to_vec(),
    };
    let search = ed.get(opt::CDPATH);
    let others = search.split(',').filter(|_| !path::is_absolute(&name) && !name.starts_with(b"."));
    let mut places =
        [name.clone()].into_iter().chain(others.map(|folder| path::join(folder.as_bytes(), &name)));
    let missing = || err!(344, "Can't find directory \"{}\" in cdpath", String::from_utf8_lossy(&name));
    let (old, new) =
        (path::current_folder(), places.find(|place| path::is_folder(place)).ok_or_else(missing)?);
    let moves = !path::same_file(&old, &new);
    if moves {
        let outer = ed.script.swap_vim("event", dict! { "directory" => new.clone() });
        let announced = announce(ed, Event::DirChangedPre, reach, &new);
        ed.script.set_vim("event", outer);
        announced?;
    }
    std::env::set_current_dir(path::to_path(&new)).map_err(|_| err!(472, "Command failed"))?;
    let new = path::current_folder();
    ed.window_mut().folder = (reach == Reach::Window).then(|| new.clone());
    if reach != Reach::Window {
        ed.tab_mut().folder = (reach == Reach::Tab).then(|| new.clone());
    }
    let workspace = &mut ed.workspace;
    workspace.global_folder =
        workspace.global_folder.take().or(Some(old.clone())).filter(|_| reach != Reach::Global);
    (workspace.previous_folder, workspace.followed_buffer) = (Some(old), false);
    ed.shorten_names();
    if moves { announce(ed, Event::DirChanged, reach, &new) } else { Ok(()) }
}

/// For 'autochdir'.
pub fn follow_buffer(ed: &mut Editor) {
    let folder = path::head(&ed.buffer().file.path).to_vec();
    if !ed.get(opt::AUTOCHDIR) || !path::is_folder(&folder) {
        return;
    }
    ed.workspace.followed_buffer = true;
    if path::same_file(&folder, b".") {
        return;
    }
    let announce = |ed: &mut Editor, event| {
        ed.isolated(|ed| {
            ed.trigger(Trigger {
                file: &folder,
                word: Some(b"auto"),
                ..Trigger::new(event, ed.window().buffer)
            })
        })
    };
    let outer = ed.script.swap_vim("event", dict! { "directory" => &folder });
    announce(ed, Event::DirChangedPre);
    ed.script.set_vim("event", outer);
    if std::env::set_current_dir(path::to_path(&folder)).is_ok() {
        ed.shorten_names();
        announce(ed, Event::DirChanged);
    }
}
