//! The command palette: every menu item and Ex command, to be found by a few letters.

use crate::action::asking::dialog;
use crate::action::desktop::menus;
use crate::base::error::Result;
use crate::base::key::{self, Key};
use crate::command::parser;
use crate::command::parser::Takes;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::protocol::{Answer, Choice, Request};
use crate::state::input::menus::{Menu, MenuMode};

enum Pick {
    Menu(Vec<String>),
    /// One that takes an argument is left on the command line.
    Command {
        name: &'static str,
        runs: bool,
    },
}

fn add_items(menu: &Menu, path: &[String], mode: MenuMode, out: &mut Vec<(Choice, Pick)>) {
    let is_hidden = |child: &Menu| {
        child.is_separator()
            || child.name.starts_with(']')
            || ["ToolBar", "PopUp"].contains(&child.name.as_str())
    };
    for child in menu
        .children
        .iter()
        .filter(|child| !is_hidden(child) && child.modes() & !child.disabled & mode.bit() != 0)
    {
        let path = [path, std::slice::from_ref(&child.name)].concat();
        add_items(child, &path, mode, out);
        if child.children.is_empty() {
            out.push((
                Choice { label: path.join(" › "), detail: String::new(), keys: child.keys_text().into() },
                Pick::Menu(path),
            ));
        }
    }
}

pub fn open(ed: &mut Editor) -> Result {
    let mut all = Vec::new();
    add_items(ed.menus.root(), &[], ed.menu_mode(), &mut all);
    all.extend(parser::commands().iter().map(|entry| {
        let pick = Pick::Command { name: &entry.name, runs: !entry.row.takes.contains(Takes::ARGUMENT) };
        (
            Choice { label: format!(":{}", entry.name), detail: entry.row.doc.into(), keys: String::new() },
            pick,
        )
    }));
    let (choices, picks): (Vec<Choice>, Vec<Pick>) = all.into_iter().unzip();
    let Answer::Button(index) = dialog::ask_window(ed, Request::Choose(choices)) else { return Ok(()) };
    match picks.get(index) {
        Some(Pick::Menu(path)) => menus::run(ed, path)?,
        Some(Pick::Command { name, runs }) => {
            let typed = format!(":{name}{}", if *runs { '\r' } else { ' ' });
            let keys: Vec<Key> =
                [Key::ctrl('\\'), Key::ctrl('N')].into_iter().chain(key::typing(typed.as_bytes())).collect();
            ed.typeahead.push_back(&keys, Source::UNMAPPED);
        }
        None => {}
    }
    Ok(())
}
