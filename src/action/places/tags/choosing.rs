//! Listing the matches of a tag, for the user to choose one.

use crate::action::asking::dialog;
use crate::action::places::tags;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::formats::tags::Tag;

pub fn ask(editor: &mut Editor, name: &[u8], tags: &[Tag]) -> Result<Option<usize>> {
    let width = tags.iter().map(|tag| tag.name.len() + 2).max().unwrap_or(0).max(18);
    editor.print_title(&format!("  # pri kind {:width$}file", "tag"));
    for (tag, number) in tags.iter().zip(1..) {
        let (rank, kind) = (
            tags::rank(tag, name, &editor.buffer().name),
            tag.field("kind").unwrap_or_default().to_str_lossy(),
        );
        editor.print_line(format!(
            "{number:3} {rank} {kind:5}{:width$}{}",
            tag.name.to_str_lossy(),
            tag.file.as_bstr()
        ));
        let fields = tag
            .fields
            .iter()
            .filter(|field| !matches!(&field.0[..], b"kind" | b"file"))
            .map(|(key, value)| format!("{}:{} ", key.as_bstr(), value.as_bstr()));
        let address = tag.address.trim_with(|c| "/?^$".contains(c)).skip_white().to_str_lossy().into_owned();
        [fields.collect::<String>(), address]
            .iter()
            .filter(|line| !line.is_empty())
            .for_each(|line| editor.print_line(format!("{:15}{line}", "")));
    }
    dialog::read_choice(editor, tags.len(), "Type number and <Enter> (q or empty cancels): ")
}
