//! The file picker that is drawn where the desktop has none to offer.

use std::path::{Path, PathBuf};

use super::{Dialog, Field, List, Outcome, Purpose};
use crate::protocol::{Answer, Browse, BrowseFor, Choice};

/// The entries of a folder: its parent, then folders, then files, with hidden ones last.
fn listing(folder: &Path, purpose: BrowseFor) -> Vec<Choice> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<(bool, String)> = entries
        .filter_map(|entry| Some((!entry.path().is_dir(), entry.file_name().into_string().ok()?)))
        .collect();
    names.retain(|(is_file, _)| !is_file || purpose != BrowseFor::Folder);
    names.sort_by_cached_key(|(is_file, name)| (name.starts_with('.'), *is_file, name.to_lowercase()));
    let choice =
        |(is_file, name)| Choice { label: if is_file { name } else { name + "/" }, ..Choice::default() };
    folder.parent().map(|_| (false, "..".to_owned())).into_iter().chain(names).map(choice).collect()
}

impl Dialog {
    pub fn file_picker(browse: Browse) -> Dialog {
        let verb = match browse.purpose {
            BrowseFor::Open => "Open",
            BrowseFor::Save => "Save",
            BrowseFor::Folder => "Select",
        };
        let (folder, name, title) = (browse.folder.clone(), browse.name.clone(), browse.title.clone());
        let mut dialog =
            Dialog::new(Purpose::Files(browse), &title, vec![Field::new("Name", "")], &[verb, "Cancel"]);
        dialog.enter(folder);
        dialog.fields[0] = Field::new("Name", &name);
        dialog
    }

    fn enter(&mut self, folder: PathBuf) {
        let Purpose::Files(browse) = &mut self.purpose else { return };
        browse.folder = folder.canonicalize().unwrap_or(folder);
        self.message = browse.folder.display().to_string();
        self.list = Some(List::new(listing(&browse.folder, browse.purpose)));
        self.fields[0] = Field::new("Name", "");
    }

    fn selected_name(&self) -> Option<&str> {
        let list = self.list.as_ref()?;
        Some(&list.choices[list.chosen()?].label)
    }

    pub(super) fn name_selected_file(&mut self) {
        self.fields[0] = Field::new("Name", self.selected_name().unwrap_or(""));
    }

    /// A click enters a folder, and a second click on a file takes it.
    pub(super) fn click_file(&mut self, again: bool) -> Outcome {
        let named = self.selected_name() == Some(&self.fields[0].text);
        self.name_selected_file();
        if again && named || self.fields[0].text.ends_with('/') { self.accept_file() } else { Outcome::Stay }
    }

    pub(super) fn accept_file(&mut self) -> Outcome {
        let Purpose::Files(browse) = &self.purpose else { return Outcome::Stay };
        let typed = &self.fields[0].text;
        let mut path = match (typed.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => browse.folder.join(typed),
        };
        // A part of a name stands for its best match, unless a new name is being given.
        if let Some(name) =
            self.selected_name().filter(|_| browse.purpose != BrowseFor::Save && !path.exists())
        {
            path = browse.folder.join(name);
        }
        if path.is_dir() && !(browse.purpose == BrowseFor::Folder && typed.is_empty()) {
            self.enter(path);
            return Outcome::Stay;
        }
        Outcome::Close(Answer::Path(path))
    }
}
