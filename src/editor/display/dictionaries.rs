//! Finding and loading the dictionaries and word lists that 'spelllang' and 'spellfile' name.

use std::rc::Rc;

use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Error, Result, bail, err};
use crate::editor::Editor;
use crate::engine::spelling::make::{Input, Maker};
use crate::engine::spelling::{Fault, Hunspell, Language, Sounds, Source, Speller, Words};
use crate::os::file::Stamp;
use crate::os::{environment, path};
use crate::state::autocommands::events::Event;
use crate::state::{State, opt};

const SYSTEM_FOLDERS: [&str; 6] = [
    "/usr/local/share/hunspell",
    "/usr/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/opt/homebrew/share/hunspell",
    "/Library/Spelling",
];

const ALL_REGIONS: u8 = u8::MAX;

fn spell_folders(state: &State) -> Vec<Vec<u8>> {
    state.get(opt::RUNTIMEPATH).split(',').map(|folder| path::join(folder.as_bytes(), b"spell")).collect()
}

/// The Hunspell dictionaries of a language such as `en`, without their endings. The first of a name wins.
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

/// The names that Vim's files for a language may have, those for UTF-8 first.
fn names_for(state: &State, language: &str, ending: &str) -> Vec<Vec<u8>> {
    let folders = spell_folders(state);
    let names = |encoding| folders.iter().map(move |folder| cat!(folder, "/", language, encoding, ending));
    names(".utf-8").chain(names(".ascii")).collect()
}

fn spell_file(state: &State, language: &str) -> Option<Vec<u8>> {
    names_for(state, language, ".spl").into_iter().find(|name| path::exists(name))
}

/// An item of 'spelllang' without its region, and that. In a file's name it stands before the ending.
fn split_region(item: &str) -> (String, &str) {
    let stem_len = if item.ends_with(".spl") { item.find('_').map_or(0, |at| at + 3) } else { item.len() };
    match item.get(..stem_len).and_then(|stem| stem.rsplit_once('_')) {
        Some((language, region))
            if region.len() == 2 && !item[stem_len..].starts_with(char::is_alphabetic) =>
        {
            ([language, &item[stem_len..]].concat(), region)
        }
        _ => (item.into(), ""),
    }
}

fn read(name: &[u8]) -> Result<Vec<u8>> {
    let file = Some(path::to_path(name)).filter(|file| file.is_file());
    file.and_then(|file| std::fs::read(file).ok())
        .ok_or_else(|| err!(484, "Can't open file {}", name.as_bstr()))
}

fn spell_file_error(fault: Fault) -> Error {
    match fault {
        Fault::Foreign => err!(757, "This does not look like a spell file"),
        Fault::Old => err!(771, "Old spell file, needs to be updated"),
        Fault::New => err!(772, "Spell file is for newer version of Vim"),
        Fault::Cut => err!(758, "Truncated spell file"),
        Fault::UnknownSection => err!(770, "Unsupported section in spell file"),
        Fault::RepeatedLetter => err!(783, "Duplicate char in MAP entry"),
        Fault::Malformed | Fault::Mismatched => err!(759, "Format error in spell file"),
    }
}

fn sounds_error(fault: Fault) -> Error {
    match fault {
        Fault::Foreign => err!(778, "This does not look like a .sug file"),
        Fault::Old => err!(779, "Old .sug file, needs to be updated"),
        Fault::New => err!(780, ".sug file is for newer version of Vim"),
        Fault::Mismatched => err!(781, ".sug file doesn't match .spl file"),
        _ => err!(782, "Error while reading .sug file"),
    }
}

impl Editor {
    /// What checks the current buffer. It is loaded on first use.
    pub fn speller(&mut self) -> Result<Rc<Speller>> {
        self.load_speller()?;
        let speller = self.loaded_speller(self.buffer()).filter(|_| self.is_set(opt::SPELLLANG));
        speller.cloned().ok_or_else(|| err!(756, "Spell checking is not possible"))
    }

    /// The same, for the commands that need 'spell' to be on.
    pub fn active_speller(&mut self) -> Result<Rc<Speller>> {
        if self.get(opt::SPELL) { self.speller() } else { bail!(756, "Spell checking is not possible") }
    }

    pub fn load_speller(&mut self) -> Result {
        let key = self.buffer().spelling_key();
        if self.spelling.spellers.contains_key(&key) {
            return Ok(());
        }
        // Autocommands and redraws must not start on it again, nor a failure repeat for ever.
        self.spelling.spellers.insert(key.clone(), Rc::default());
        let items: Vec<_> =
            key.0.split(',').filter(|item| !matches!(*item, "" | "cjk")).map(split_region).collect();
        let (mut speller, mut outcome) = (Speller::default(), Ok(()));
        for (language, region) in &items {
            outcome = outcome.and(self.add_language(&mut speller, language, region));
        }
        // The regions in a list of the user's count only if all languages are for the same one.
        let mut regions =
            items.iter().filter(|item| !item.0.ends_with(".spl") || !item.1.is_empty()).map(|item| item.1);
        let region = regions.next().filter(|first| regions.all(|other| other == *first)).unwrap_or_default();
        let own = key.1.split_terminator(',').map(Vec::from);
        for name in self.spelling.passing_list.clone().into_iter().chain(own) {
            outcome = outcome.and(self.add_list(&mut speller, &name, region));
        }
        self.spelling.spellers.insert(key, Rc::new(speller));
        outcome
    }

    /// Reads the `.sug` files, which only suggestions need.
    pub fn load_sounds(&mut self, speller: &Speller) -> Result {
        for source in speller.sources() {
            if let Words::Vim(language) = &source.words
                && language.sounds_stamp > 0
                && language.sounds.get().is_none()
            {
                let name = cat!(source.file.strip_suffix(b".spl").unwrap_or(&source.file), ".sug");
                let sounds = read(&name).ok().map(|bytes| Sounds::read(&bytes, language)).transpose();
                let fault = sounds.as_ref().err().copied();
                language.sounds.get_or_init(|| sounds.ok().flatten());
                fault.map_or(Ok(()), |fault| self.report(sounds_error(fault).about(&name)))?;
            }
        }
        Ok(())
    }

    /// Vim's file comes before a Hunspell dictionary.
    fn add_language(&mut self, speller: &mut Speller, language: &str, region: &str) -> Result {
        if language.ends_with(".spl") {
            return self.add_spell_file(speller, language.as_bytes(), region);
        }
        if spell_file(self, language).is_none() && installed(self, language).is_empty() {
            let buffer = self.buffer().id;
            self.buffers[buffer].closing += 1;
            let outcome = self.fire_for(Event::SpellFileMissing, language.as_bytes());
            let deleted = || err!(797, "SpellFileMissing autocommand deleted buffer");
            let closing = &mut self.buffers.get_mut(buffer).ok_or_else(deleted)?.closing;
            *closing = closing.saturating_sub(1);
            outcome?;
        }
        match spell_file(self, language) {
            Some(name) => self.add_spell_file(speller, &name, region)?,
            None => self.add_hunspell(speller, language, region)?,
        }
        names_for(self, language, ".add").iter().try_for_each(|name| self.add_list(speller, name, region))
    }

    fn cached(&mut self, name: &[u8], load: impl FnOnce() -> Result<Words>) -> Result<Words> {
        // Most regions of a Hunspell dictionary are links to one file.
        let target = path::to_path(name);
        let (key, stamp) = (
            target.canonicalize().map_or_else(|_| name.into(), |real| path::to_bytes(&real)),
            Stamp::of(&target),
        );
        if let Some((_, words)) = self.spelling.files.get(&key).filter(|known| known.0 == stamp) {
            return Ok(words.clone());
        }
        load().inspect(|words| drop(self.spelling.files.insert(key, (stamp, words.clone()))))
    }

    fn add_spell_file(&mut self, speller: &mut Speller, name: &[u8], region: &str) -> Result {
        let words = self.cached(name, || {
            Ok(Words::Vim(Language::read(&read(name)?).map_err(spell_file_error)?.into()))
        })?;
        let regions = regions_in(&words, region).or_else(|| name.ends_with(b".add.spl").then_some(0));
        if regions.is_none() {
            self.warn(format!("Warning: region {region} not supported"));
        }
        speller.add(Source { file: name.into(), words, regions: regions.unwrap_or(ALL_REGIONS) });
        Ok(())
    }

    /// A word list counts as it is, unless its `.spl` file is as new.
    fn add_list(&mut self, speller: &mut Speller, name: &[u8], region: &str) -> Result {
        let made = cat!(name, ".spl");
        let [list_time, made_time] =
            [name, &made].map(|name| Stamp::of(&path::to_path(name)).map(|it| it.modified));
        if speller.sources().iter().any(|known| path::full(&known.file) == path::full(&made)) {
            return Ok(());
        }
        let words = match list_time {
            None if made_time.is_none() => return Ok(()),
            Some(_) if made_time < list_time => self.cached(name, || {
                let mut maker = Maker::new(b"", false);
                maker.read_word_list(Input { name: "", bytes: &read(name)? })?;
                Ok(Words::Vim(maker.finish(0)?.into()))
            })?,
            _ => self.cached(&made, || {
                Ok(Words::Vim(Language::read(&read(&made)?).map_err(spell_file_error)?.into()))
            })?,
        };
        let has_regions = matches!(&words, Words::Vim(language) if !language.regions.is_empty());
        let regions = regions_in(&words, region).unwrap_or(if has_regions { 0 } else { ALL_REGIONS });
        speller.add(Source { file: made, words, regions });
        Ok(())
    }

    fn add_hunspell(&mut self, speller: &mut Speller, language: &str, region: &str) -> Result {
        let (stems, wanted) = (installed(self, language), cat!(language, "_", region));
        let is_meant = |stem: &Vec<u8>| path::tail(stem).eq_ignore_ascii_case(&wanted);
        let has_region = stems.iter().any(is_meant);
        if stems.is_empty() {
            self.warn(format!(
                "Warning: Cannot find word list \"{language}.utf-8.spl\" or \"{language}.ascii.spl\""
            ));
        } else if !region.is_empty() && !has_region {
            self.warn(format!("Warning: region {region} not supported"));
        }
        for stem in stems {
            let file = cat!(stem, ".dic");
            let words = self.cached(&file, || {
                let parsed = Hunspell::parse(&read(&cat!(stem, ".aff"))?, &read(&file)?);
                let failure = |why| err!(759, "Format error in spell file: {}: {why}", file.as_bstr());
                Ok(Words::Hunspell(parsed.map_err(failure)?.into()))
            })?;
            speller.add(Source { file, words, regions: u8::from(!has_region || is_meant(&stem)) });
        }
        Ok(())
    }
}

/// `None` if the file does not know the region.
fn regions_in(words: &Words, region: &str) -> Option<u8> {
    match words {
        Words::Vim(language) if !region.is_empty() => language.region_bit(region.as_bytes()),
        _ => Some(ALL_REGIONS),
    }
}
