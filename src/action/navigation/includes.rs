//! The files that a buffer includes, as 'include' finds them, and searching through them all.

use crate::action::files::{FileOptions, read, search};
use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::interrupt;
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, Plain};
use crate::engine::text::Text;
use crate::os::path;
use crate::state::{State, opt};

const MAX_DEPTH: usize = 50;

/// Lines of one file, up to one that includes another or to its end.
pub struct Stretch {
    /// Empty for the current buffer.
    pub file: Vec<u8>,
    pub text: Text,
    pub lines: LineRange,
}

pub enum Resolution {
    Found(Vec<u8>),
    SeenBefore,
    Missing,
}

/// One line that includes a file.
pub struct Inclusion {
    /// The name as the line has it, with any quotes or angle brackets.
    pub written: Vec<u8>,
    pub resolution: Resolution,
    /// The included files that lead to this line.
    pub through: Vec<Vec<u8>>,
}

/// Both lists are in the order in which a compiler would read.
#[derive(Default)]
pub struct Included {
    pub stretches: Vec<Stretch>,
    pub inclusions: Vec<Inclusion>,
}

/// All that some lines of the current buffer come to.
pub fn gather(editor: &mut Editor, lines: LineRange) -> Result<Included> {
    let (source, mut all) = (editor.get(opt::INCLUDE), Included::default());
    let pattern =
        (!source.is_empty()).then(|| Pattern::new(source.as_bytes(), Flags::default())).transpose()?;
    let own = Stretch { file: Vec::new(), text: editor.text().clone(), lines };
    all.add(editor, pattern.as_ref(), own, &[])?;
    Ok(all)
}

impl Included {
    fn add(
        &mut self,
        editor: &mut Editor,
        pattern: Option<&Pattern>,
        whole: Stretch,
        through: &[Vec<u8>],
    ) -> Result {
        let (mut first, mut rest) = (whole.lines.first, whole.lines);
        while let Some((pattern, line)) =
            pattern.and_then(|pattern| Some((pattern, pattern.first_candidate(&whole.text, rest)?)))
        {
            interrupt::check()?;
            rest.first = line + 1;
            let Some((name, written)) = name_in(editor, pattern, whole.text.line(line))? else { continue };
            let resolution = self.resolve(editor, &name, &whole.file)?;
            let file = if let Resolution::Found(file) = &resolution { Some(file.clone()) } else { None };
            self.inclusions.push(Inclusion { written, resolution, through: through.to_vec() });
            if let Some((file, text)) = file
                .filter(|_| through.len() < MAX_DEPTH)
                .and_then(|file| text_of(editor, &file).map(|text| (file, text)))
            {
                let lines = LineRange::new(std::mem::replace(&mut first, line + 1), line);
                self.stretches.push(Stretch { file: whole.file.clone(), text: whole.text.clone(), lines });
                let through = [through, std::slice::from_ref(&file)].concat();
                self.add(editor, Some(pattern), Stretch { lines: text.all(), file, text }, &through)?;
            }
        }
        self.stretches.push(Stretch { lines: LineRange::new(first, whole.lines.last), ..whole });
        Ok(())
    }

    fn resolve(&self, editor: &mut Editor, name: &[u8], from: &[u8]) -> Result<Resolution> {
        let beside = Some(path::join(path::head(from), name))
            .filter(|file| !from.is_empty() && editor.has_item(opt::PATH, ".") && path::exists(file));
        let file = match beside {
            Some(file) => Some(file),
            None => search::find_mentioned(editor, name)?.into_iter().next(),
        };
        let is_known = |file: &[u8]| {
            file == editor.buffer().name
                || self
                    .inclusions
                    .iter()
                    .any(|known| matches!(&known.resolution, Resolution::Found(other) if other == file))
        };
        Ok(match file {
            Some(file) if is_known(&file) => Resolution::SeenBefore,
            Some(file) => Resolution::Found(file),
            None => Resolution::Missing,
        })
    }
}

/// The file name in a line that includes one, and the same with its quotes.
fn name_in(state: &State, pattern: &Pattern, line: &[u8]) -> Result<Option<(Vec<u8>, Vec<u8>)>> {
    let Some(found) = pattern.find(line, 0, &Plain)? else { return Ok(None) };
    let is_part = |byte: u8| state.char_sets.file_name.has_file_char(byte.into());
    let name = if state.get(opt::INCLUDE).contains("\\zs") {
        found.range()
    } else {
        let start = found.range().end + line.after(found.range().end).span(|byte| !is_part(byte));
        start..start + line.after(start).span(is_part)
    };
    let quotes = usize::from(
        name.start > 0 && b"\"<".contains(&line[name.start - 1]) && b"\">".contains(&line.at(name.end)),
    );
    Ok((!name.is_empty())
        .then(|| (line[name.clone()].to_vec(), line[name.start - quotes..name.end + quotes].to_vec())))
}

/// The text of a file: as it is now, if it is loaded.
pub fn text_of(editor: &Editor, file: &[u8]) -> Option<Text> {
    match editor.buffer_named(file).map(|id| &editor.buffers[id]).filter(|buffer| buffer.loaded) {
        Some(buffer) => Some(buffer.text().clone()),
        None => read::read_file(editor, file, &FileOptions::default()).ok().map(|decoded| decoded.text),
    }
}

/// Where the name starts in a line that 'define' takes for the definition of a macro.
pub fn defined_at(state: &State, line: &[u8]) -> Result<Option<usize>> {
    let found = Pattern::cached(state.get(opt::DEFINE).as_bytes(), Flags::default())?.find(
        line,
        0,
        &state.surroundings(),
    )?;
    Ok(found
        .map(|found| found.range().end)
        .map(|end| end + line.after(end).span(|byte| !state.buffer().keyword.contains(byte.into()))))
}
