//! `:sign`

use crate::action::display::signs;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, argument_required, bail, err, invalid_argument, trailing_characters};
use crate::base::id::BufferId;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::changes::anchored::Anchor;
use crate::engine::changes::anchored::signs::Choice;
use crate::engine::formats::wildcards;
use crate::state::display::overlays::SignType;

pub const COMMANDS: &[ExCommand] = &[ExCommand::new("sig[n]", sign)
    .needs_argument()
    .completes("sign")
    .doc("Define, place, list or remove signs")];

fn sign(editor: &mut Editor, args: &Args) -> Result {
    let (verb, rest) = args.text.split_word();
    let (name, attributes) = rest.split_word();
    // `007` and `7` are the same sign.
    let name = name.after(name.span(|byte| byte == b'0').min(name.len().saturating_sub(1)));
    match verb {
        b"define" | b"undefine" if name.is_empty() => bail!(156, "Missing sign name"),
        b"define" => define(editor, name, attributes),
        b"undefine" => signs::undefine(editor, name),
        b"list" => list_types(editor, name),
        b"place" | b"unplace" | b"jump" => on_placed(editor, verb, rest),
        _ => bail!(160, "Unknown sign command: {}", verb.as_bstr()),
    }
}

fn define(editor: &mut Editor, sign: &[u8], mut text: &[u8]) -> Result {
    let (mut attributes, mut priority) = (Vec::new(), None);
    while !text.is_empty() {
        let end = (0..text.len())
            .find(|&at| text[at] == b' ' && !text[..at].ends_with(b"\\"))
            .unwrap_or(text.len());
        let (name, value) = text[..end].split_once_str("=").unwrap_or_default();
        match SignType::ATTRIBUTES.into_iter().find(|known| known.as_bytes() == name) {
            Some(name) => attributes.push((name, wildcards::unescape(value))),
            None if name == b"priority" => priority = value.split_number().map(|(number, _)| number as i64),
            None => return Err(invalid_argument(text)),
        }
        text = text[end..].skip_white();
    }
    signs::define(editor, sign, attributes, priority)
}

fn list_types(editor: &mut Editor, name: &[u8]) -> Result {
    let kinds: Vec<_> =
        editor.sign_types.iter().filter(|kind| name.is_empty() || *kind.name == *name).cloned().collect();
    if kinds.is_empty() && !name.is_empty() {
        return Err(signs::unknown(name));
    }
    for kind in kinds {
        let mut attributes: Vec<String> =
            kind.attributes.iter().map(|(name, value)| format!(" {name}={}", value.as_bstr())).collect();
        let after_text = kind.attributes.iter().take_while(|(name, _)| !name.ends_with("hl")).count();
        attributes
            .splice(after_text..after_text, kind.priority.map(|priority| format!(" priority={priority}")));
        let attributes = attributes.concat();
        editor.print_line(format!("sign {}{attributes}", kind.name.as_bstr()));
    }
    Ok(())
}

fn on_placed(editor: &mut Editor, verb: &[u8], text: &[u8]) -> Result {
    let (first, after_first) = text.split_word();
    let (id, is_all) = (
        first.split_number().filter(|(_, rest)| rest.is_empty()).map(|(id, _)| id as i64),
        first == b"*" && verb == b"unplace",
    );
    let (mut choice, mut given, mut name, mut priority) =
        (Choice { id, ..Choice::default() }, None, None, None);
    let mut rest = if id.is_some() || is_all { after_first } else { text };
    while !rest.is_empty() {
        let (word, after) = rest.split_word();
        let (key, value) = word.split_once_str("=").unwrap_or((word, b""));
        let (number, no_buffer) = (value.split_number().map_or(0, |(number, _)| number), || {
            err!(158, "Invalid buffer name").about(value)
        });
        match key {
            b"line" => choice.line = Some(number),
            b"name" => {
                name = Some(value.after(value.span(|byte| byte == b'0').min(value.len().saturating_sub(1))))
            }
            b"group" if value.is_empty() && id.is_some() => bail!(474, "Invalid argument"),
            b"group" => choice.group = value.to_vec(),
            b"priority" => priority = Some(number as i64),
            b"buffer" if !after.is_empty() => return Err(trailing_characters(after)),
            b"buffer" if let Some((_, rest @ [_, ..])) = value.split_number() => {
                return Err(trailing_characters(rest));
            }
            b"buffer" => given = Some(editor.buffers.get(BufferId(number)).ok_or_else(no_buffer)?.id),
            b"file" => {
                given = Some(editor.buffer_named(rest.after("file=".len())).ok_or_else(no_buffer)?);
                break;
            }
            _ => bail!(474, "Invalid argument"),
        }
        rest = after;
    }
    let buffer = given.unwrap_or(editor.buffer().id);
    match (verb, id, name) {
        (b"place", None, None) if choice.line.is_none() => {
            list_placed(editor, given, &choice);
            Ok(())
        }
        (b"place", Some(_), Some(name)) if choice.group != b"*" && choice.line != Some(0) => {
            signs::place(editor, buffer, &choice, name, priority).map(drop)
        }
        (b"jump", Some(_), None) if choice.line.is_none() => signs::jump(editor, buffer, &choice).map(drop),
        (b"jump", None, None) if text.is_empty() => Err(argument_required()),
        (b"unplace", None, None) if !is_all && given.is_none() => signs::unplace_at_cursor(editor, choice),
        (b"unplace", _, None) if choice.line.is_none() && (is_all || id.is_some()) => {
            signs::unplace(editor, given, &choice);
            Ok(())
        }
        _ => bail!(474, "Invalid argument"),
    }
}

fn list_placed(editor: &mut Editor, only: Option<BufferId>, choice: &Choice) {
    let mut text = String::new();
    for buffer in editor
        .buffers
        .iter()
        .filter(|buffer| !buffer.signs.is_empty() && only.is_none_or(|id| id == buffer.id))
    {
        text += &format!("Signs for {}:\n", buffer.name.as_bstr());
        for Anchor { line, value: sign, .. } in buffer.signs.chosen(choice) {
            let group = if sign.group.is_empty() {
                String::new()
            } else {
                format!("  group={}", sign.group.as_bstr())
            };
            text += &format!(
                "    line={}  id={}{group}  name={}  priority={}\n",
                line,
                sign.id,
                signs::name_of(editor, sign).as_bstr(),
                sign.priority
            );
        }
    }
    editor.print_title("--- Signs ---");
    editor.print_line(text);
}
