//! Finding and loading the dictionaries and word lists that 'spelllang' and 'spellfile' name.

use std::rc::Rc;

use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::engine::spelling::{Language, Speller};
use crate::os::{environment, path};
use crate::state::events::Event;
use crate::state::{State, opt};

const SYSTEM_FOLDERS: [&str; 6] = [
    "/usr/local/share/hunspell",
    "/usr/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/opt/homebrew/share/hunspell",
    "/Library/Spelling",
];

fn spell_folders(state: &State) -> Vec<Vec<u8>> {
    state.get(opt::RUNTIMEPATH).split(',').map(|folder| path::join(folder.as_bytes(), b"spell")).collect()
}

/// The dictionaries of a language such as `en`, without their endings. The first of a name wins.
fn installed(state: &State, language: &str) -> Vec<Vec<u8>> {
    let listed = environment::get(b"DICPATH").unwrap_or_default();
    let own = [".local/share/hunspell", "Library/Spelling"]
        .map(|folder| path::join(&path::home(), folder.as_bytes()));
    let folders = spell_folders(state).into_iter().chain(listed.split_str(":").map(Vec::from)).chain(own);
    let mut found: Vec<Vec<u8>> = Vec::new();
    for folder in folders.chain(SYSTEM_FOLDERS.map(Vec::from)) {
        let entries = path::to_path(&folder).read_dir().into_iter().flatten().flatten();
        let mut stems: Vec<_> = entries
            .filter_map(|entry| Some(path::to_bytes(&entry.path()).strip_suffix(b".aff")?.to_vec()))
            .collect();
        stems.retain(|stem| {
            let name = path::tail(stem);
            name.split(|byte| b"_-".contains(byte)).next() == Some(language.as_bytes())
                && found.iter().all(|known| path::tail(known) != name)
        });
        stems.sort();
        found.extend(stems);
    }
    found
}

impl Editor {
    /// What checks the current buffer. It is loaded on first use.
    pub fn speller(&mut self) -> Result<Rc<Speller>> {
        self.load_speller()?;
        self.loaded_speller(self.buffer()).cloned().ok_or_else(|| err!(756, "Spell checking is not possible"))
    }

    pub fn load_speller(&mut self) -> Result {
        let key = self.buffer().spelling_key();
        if self.spelling.spellers.contains_key(&key) {
            return Ok(());
        }
        // Autocommands and redraws must not start on it again, nor a failure repeat for ever.
        self.spelling.spellers.insert(key.clone(), Rc::default());
        let (mut speller, mut lists) = (Speller::default(), Vec::new());
        for name in key.0.split_terminator(',').filter(|&name| name != "cjk") {
            let language = self.add_language(&mut speller, name)?;
            lists.extend(spell_folders(self).iter().map(|folder| cat!(folder, "/", language, ".utf-8.add")));
        }
        lists.extend(key.1.split_terminator(',').map(|name| path::full(name.as_bytes())));
        for name in lists {
            if !speller.files.contains(&name)
                && let Ok(contents) = std::fs::read(path::to_path(&name))
            {
                speller.words.read(&contents);
                speller.files.push(name);
            }
        }
        speller.words.0.extend(self.spelling.passing_words.0.clone());
        self.spelling.spellers.insert(key, Rc::new(speller));
        Ok(())
    }

    /// Adds one item of 'spelllang', such as `en_us`, and gives its language alone.
    fn add_language<'a>(&mut self, speller: &mut Speller, name: &'a str) -> Result<&'a str> {
        let (language, region) = name.split_once('_').unwrap_or((name, ""));
        if installed(self, language).is_empty() {
            self.fire_for(Event::SpellFileMissing, language.as_bytes())?;
        }
        let stems = installed(self, language);
        let is_meant = |stem: &Vec<u8>| path::tail(stem).eq_ignore_ascii_case(name.as_bytes());
        let has_region = !region.is_empty() && stems.iter().any(is_meant);
        if stems.is_empty() {
            self.warn(format!("Warning: Cannot find a Hunspell dictionary for \"{language}\""));
        } else if !region.is_empty() && !has_region {
            self.warn(format!("Warning: region {region} not supported"));
        }
        for stem in stems {
            let list =
                if has_region && !is_meant(&stem) { &mut speller.neighbours } else { &mut speller.languages };
            let language = self.language(&stem)?;
            if !list.iter().any(|known| Rc::ptr_eq(known, &language)) {
                list.push(language);
            }
            speller.files.push(cat!(stem, ".dic"));
        }
        Ok(language)
    }

    fn language(&mut self, stem: &[u8]) -> Result<Rc<Language>> {
        // Most regions are links to one dictionary.
        let real = path::to_path(&cat!(stem, ".dic"))
            .canonicalize()
            .map_or(stem.into(), |real| path::to_bytes(&real));
        if let Some(known) = self.spelling.languages.get(&real) {
            return Ok(known.clone());
        }
        let read = |ending| {
            let name = cat!(stem, ending);
            std::fs::read(path::to_path(&name)).map_err(|_| err!(484, "Can't open file {}", name.as_bstr()))
        };
        let parsed = Language::parse(&read(".aff")?, &read(".dic")?);
        let language = Rc::new(
            parsed.map_err(|why| err!(759, "Format error in spell file: {}.dic: {why}", stem.as_bstr()))?,
        );
        self.spelling.languages.insert(real, language.clone());
        Ok(language)
    }
}
