//! Writing spell files, and keeping the user's word lists.

use crate::action::files::{self, FileOptions, read};
use crate::base::bytes::{ByteSlice, cat};
use crate::base::error::{Result, bail, err};
use crate::editor::Editor;
use crate::engine::spelling::make::{self, Input, MOST_REGIONS, Maker, Note};
use crate::engine::spelling::{Flaw, Sounds};
use crate::os::file::save;
use crate::os::{file, path};
use crate::state::opt;

/// What is said about a word.
#[derive(Clone, Copy)]
pub enum Ruling {
    /// With no flaw, it is a good word.
    Has(Option<Flaw>),
    TakenBack,
}

/// The list that a ruling goes to.
#[derive(Clone, Copy)]
pub enum Keeping {
    /// The entry of 'spellfile' with this number.
    InFile(usize),
    UntilExit,
}

/// The arguments of `:mkspell`.
pub struct Order<'a> {
    pub names: &'a [Vec<u8>],
    pub is_ascii: bool,
    pub force: bool,
    /// It tells of its progress.
    pub is_verbose: bool,
}

fn cannot_open(name: &[u8]) -> crate::base::error::Error {
    err!(484, "Can't open file {}", name.as_bstr())
}

fn write_file(name: &[u8], bytes: &[u8]) -> Result {
    let saved = save::save(&path::to_path(name), &Default::default(), &mut |out| out.write_all(bytes));
    saved.map(drop).map_err(|_| cannot_open(name))
}

impl Order<'_> {
    /// The file to write, and those to read.
    fn files(&self) -> Result<(Vec<u8>, &[Vec<u8>])> {
        let [first, rest @ ..] = self.names else { bail!(474, "Invalid argument") };
        let output = match first {
            _ if rest.is_empty() && first.ends_with(b".add") => cat!(first, ".spl"),
            _ if !rest.is_empty() && first.ends_with(b".spl") => first.clone(),
            _ => cat!(first, if self.is_ascii { ".ascii.spl" } else { ".utf-8.spl" }),
        };
        match () {
            _ if path::tail(&output).contains(&b'_') && !rest.is_empty() => {
                bail!(751, "Output file name must not have region name")
            }
            _ if rest.len() > MOST_REGIONS => bail!(754, "Only up to {MOST_REGIONS} regions supported"),
            _ if !self.force && path::exists(&output) => bail!(13, "File exists (add ! to override)"),
            _ if path::is_folder(&output) => bail!(17, "\"{}\" is a directory", output.as_bstr()),
            _ => Ok((output, if rest.is_empty() { self.names } else { rest })),
        }
    }

    fn tell(&self, editor: &mut Editor, note: Note) -> Result {
        match note {
            Note::Progress(_) if !self.is_verbose && editor.get(opt::VERBOSE) <= 2 => {}
            Note::Progress(text) | Note::Warning(text) => editor.message(text),
            Note::Error(error) => editor.report(error)?,
        }
        Ok(())
    }
}

/// From several inputs, each is a region, which its name ends in.
fn regions_of(inputs: &[Vec<u8>]) -> Result<Vec<u8>> {
    let region = |name: &Vec<u8>| match path::tail(name) {
        [_, _, .., b'_', first, second] => Ok([*first, *second].map(|letter| letter.to_ascii_lowercase())),
        _ => Err(err!(755, "Invalid region in {}", name.as_bstr())),
    };
    Ok(inputs.iter().filter(|_| inputs.len() > 1).map(region).collect::<Result<Vec<_>>>()?.concat())
}

fn read_input(maker: &mut Maker, name: &[u8]) -> Result {
    let read = |ending: &str| {
        let name = cat!(name, ending);
        std::fs::read(path::to_path(&name))
            .map(|bytes| (name.to_str_lossy().into_owned(), bytes))
            .map_err(|_| cannot_open(&name))
    };
    if path::exists(&cat!(name, ".aff")) {
        let (affixes, entries) = (read(".aff")?, read(".dic")?);
        maker.read_dictionary(
            Input { name: &affixes.0, bytes: &affixes.1 },
            Input { name: &entries.0, bytes: &entries.1 },
        )
    } else {
        read("").and_then(|(name, bytes)| maker.read_word_list(Input { name: &name, bytes: &bytes }))
    }
}

/// `:mkspell`
pub fn make(editor: &mut Editor, order: &Order) -> Result {
    let (output, inputs) = order.files()?;
    let is_ascii = order.is_ascii || path::tail(&output).contains_str(".ascii.");
    let mut maker = Maker::new(&regions_of(inputs)?, is_ascii);
    maker.reports_all_duplicates = editor.get(opt::VERBOSE) > 0;
    for (index, name) in inputs.iter().enumerate() {
        maker.regions = if inputs.len() > 1 { 1 << index } else { u8::MAX };
        let outcome = read_input(&mut maker, name);
        std::mem::take(&mut maker.notes).into_iter().try_for_each(|note| order.tell(editor, note))?;
        outcome?;
    }
    let now = editor.script.now().duration_since(std::time::UNIX_EPOCH).unwrap_or_default().as_secs();
    let mut progress = |text: String| order.tell(editor, Note::Progress(text));
    progress("Compressing word tree...".into())?;
    let language = maker.finish(now as usize)?;
    progress(format!("Writing spell file {}...", output.as_bstr()))?;
    write_file(&output, &language.write(!is_ascii && !path::tail(&output).contains_str(".add.")))?;
    progress("Done!".into())?;
    progress(format!("Estimated runtime memory use: {} bytes", language.size()))?;
    if let Some(sounds) = Some(&language).filter(|it| it.sounds_stamp > 0).and_then(Sounds::write) {
        let name = cat!(&output[..output.len() - 4], ".sug");
        progress(format!("Writing suggestion file {}...", name.as_bstr()))?;
        write_file(&name, &sounds)?;
    }
    if let Ok(real) = path::to_path(&output).canonicalize() {
        editor.spelling.files.remove(&path::to_bytes(&real));
    }
    editor.spelling.spellers.clear();
    Ok(())
}

/// With none in 'spellfile', it is set to one in the first folder of 'runtimepath' that can be written.
fn list_name(editor: &mut Editor, keeping: Keeping) -> Result<Vec<u8>> {
    let Keeping::InFile(number) = keeping else {
        let name = editor.spelling.passing_list.clone().map_or_else(files::temporary_name, Ok)?;
        return Ok(editor.spelling.passing_list.insert(name).clone());
    };
    editor.check_not_sandboxed()?;
    if !editor.is_set(opt::SPELLFILE) {
        let (folders, languages) = (editor.get(opt::RUNTIMEPATH), editor.get(opt::SPELLLANG));
        let is_usable = |folder: &&str| {
            let folder = path::to_path(folder.as_bytes());
            if folder.exists() {
                file::is_writable(&folder)
            } else {
                folder.starts_with(path::to_path(&path::home()))
            }
        };
        let language = languages.split([',', '_', '.']).next().filter(|name| !name.is_empty());
        let (folder, language) = folders
            .split(',')
            .find(is_usable)
            .zip(language)
            .ok_or_else(|| err!(764, "Option 'spellfile' is not set"))?;
        editor.set(opt::SPELLFILE, format!("{folder}/spell/{language}.utf-8.add").as_str());
    }
    let name = editor.get(opt::SPELLFILE).split(',').nth(number.saturating_sub(1)).map(Vec::from);
    name.ok_or_else(|| err!(765, "'spellfile' does not have {number} entries"))
}

/// As in Vim, a line that no longer holds stays in the file, with a `#` for its first letter.
pub fn rule(editor: &mut Editor, word: &[u8], ruling: Ruling, keeping: Keeping) -> Result {
    if !make::is_valid_word(word) {
        bail!(1280, "Illegal character in word");
    }
    let name = list_name(editor, keeping)?;
    let (target, shown) =
        (path::to_path(&name), editor.buffer_named(&name).filter(|&id| editor.buffers[id].loaded));
    if shown.is_some_and(|id| editor.buffers[id].is_modified()) {
        bail!(139, "File is loaded in another buffer");
    }
    let old =
        if target.exists() { std::fs::read(&target).map_err(|_| cannot_open(&name))? } else { Vec::new() };
    let is_outdated = |line: &[u8]| {
        matches!(ruling, Ruling::TakenBack | Ruling::Has(Some(Flaw::Bad)))
            && line.split_str("/").next() == Some(word)
    };
    let kept = |line: &[u8]| {
        if is_outdated(line) { cat!("#", &line[bstr::decode_utf8(line).1..], "\n") } else { cat!(line, "\n") }
    };
    let mut new: Vec<u8> = old.lines().flat_map(kept).collect();
    let verb = match ruling {
        Ruling::TakenBack if !old.lines().any(is_outdated) => return Ok(()),
        Ruling::TakenBack => "removed from",
        Ruling::Has(flaw) => {
            new.extend(cat!(
                word,
                flaw.map_or("", |flaw| if flaw == Flaw::Rare { "/?" } else { "/!" }),
                "\n"
            ));
            "added to"
        }
    };
    target.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|_| cannot_open(&name))?;
    write_file(&name, &new)?;
    editor.message(cat!("Word '", word, "' ", verb, " ", path::abbreviate_home(&name)));
    editor.spelling.spellers.clear();
    if matches!(keeping, Keeping::InFile(_)) {
        make(editor, &Order { names: &[name], is_ascii: false, force: true, is_verbose: false })?;
    }
    shown
        .map_or(Ok(()), |id| editor.in_buffer(id, |editor| read::load(editor, &FileOptions::default(), true)))
}
