//! Jumping to tags, and moving in the stack of those jumps.

use super::address::go_to;
use super::choosing::ask;
use super::find;
use crate::action::display::preview;
use crate::action::files::expand;
use crate::action::navigation::marks;
use crate::action::places::quickfix;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::editor::Editor;
use crate::engine::formats::error_format::Message;
use crate::engine::formats::tags::Tag;
use crate::os::path;
use crate::state::navigation::marks::Place;
use crate::state::navigation::tags::TagJump;
use crate::state::{Context, opt};

/// When the user is asked which match is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asking {
    Never,
    IfSeveral,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Here,
    Split,
    Preview,
}

/// Which match of the last tag to go to.
#[derive(Clone, Copy)]
pub enum Pick {
    Next(Direction),
    Numbered,
    Last,
}

/// How a jump to a tag is made.
#[derive(Clone, Copy)]
pub struct Jump {
    pub asking: Asking,
    pub target: Target,
    /// The match to go to if none is asked for, from 1.
    pub number: usize,
    pub force: bool,
    /// For 'tagfunc'.
    pub flags: &'static str,
}

fn matches(editor: &mut Editor, name: &[u8], from: Place, flags: &str) -> Result<Vec<Tag>> {
    let file = editor.buffers.get(from.buffer).map(|buffer| buffer.name.clone()).unwrap_or_default();
    Some(find(editor, name, &file, flags)?)
        .filter(|tags| !tags.is_empty())
        .ok_or_else(|| err!(426, "Tag not found").about(name))
}

fn here(editor: &Editor) -> Place {
    Place { buffer: editor.buffer().id, pos: editor.cursor() }
}

pub fn last_jump(editor: &Editor) -> Result<TagJump> {
    let stack = &editor.window().tags;
    stack.jumps.get(stack.depth.saturating_sub(1)).cloned().ok_or_else(|| err!(73, "Tag stack empty"))
}

pub fn jump(editor: &mut Editor, name: &[u8], Jump { asking, target, number, force, flags }: Jump) -> Result {
    if &*editor.get(opt::BUFTYPE) == "help" && asking != Asking::Always {
        return (editor.hooks.show_help)(editor, name);
    }
    if editor.is_under(Context::TAG_FUNCTION) {
        bail!(986, "Cannot modify the tag stack within tagfunc");
    }
    let from = here(editor);
    let tags = matches(editor, name, from, flags)?;
    let asks = asking == Asking::Always || asking == Asking::IfSeveral && tags.len() > 1;
    let Some(shown) = (if asks { ask(editor, name, &tags)? } else { Some(number.clamp(1, tags.len()) - 1) })
    else {
        return Ok(());
    };
    // A match whose file is gone is passed over, unless it was asked for.
    let exists = |tag: &Tag| path::exists(&expand::variables(&tag.file));
    let shown = (shown..tags.len()).find(|&index| asks || exists(&tags[index])).unwrap_or(tags.len() - 1);
    let open =
        editor.buffer_named(&tags[shown].file).and_then(|buffer| windows::already_showing(editor, buffer));
    let go = |editor: &mut Editor| {
        let arrived = go_to(editor, &tags[shown], force);
        if editor.get(opt::TAGSTACK) && arrived.as_ref().err().is_none_or(|error| error.number() == Some(429))
        {
            editor.window_mut().tags.push(TagJump {
                name: name.into(),
                from,
                shown,
                user_data: tags[shown].field("user_data").map(Vec::from),
            });
        }
        arrived.map(|()| {
            if !asks {
                tell(editor, shown, tags.len())
            }
        })
    };
    match target {
        Target::Here => go(editor),
        Target::Split if let Some(window) = open => windows::enter(editor, window).and_then(|()| go(editor)),
        Target::Split if editor.has_item(opt::SWITCHBUF, "newtab") && editor.modifiers.tab.is_none() => {
            windows::tabs::open(editor, None).and_then(|()| go(editor))
        }
        Target::Split => {
            let is_vertical = editor.has_item(opt::SWITCHBUF, "vsplit");
            windows::split(editor, Split::by_modifiers(editor, is_vertical, None)).and_then(|()| go(editor))
        }
        Target::Preview => preview::in_preview(editor, go),
    }
}

fn tell(editor: &mut Editor, shown: usize, count: usize) {
    if count > 1 {
        editor.status(format!("tag {} of {count}", shown + 1));
    }
}

/// Goes to another match for the jump at a depth of the stack, and makes that the top.
fn revisit(
    editor: &mut Editor,
    depth: usize,
    force: bool,
    pick: impl FnOnce(usize, usize) -> Result<usize>,
) -> Result {
    let old = editor.window().tags.jumps[depth - 1].clone();
    let tags = matches(editor, &old.name, old.from, "")?;
    let shown = pick(old.shown, tags.len())?.min(tags.len() - 1);
    go_to(editor, &tags[shown], force)?;
    let stack = &mut editor.window_mut().tags;
    stack.jumps.get_mut(depth - 1).into_iter().for_each(|jump| jump.shown = shown);
    stack.depth = depth.min(stack.jumps.len());
    tell(editor, shown, tags.len());
    Ok(())
}

/// `:tag` with no name.
pub fn forward(editor: &mut Editor, count: usize, force: bool) -> Result {
    crate::action::workspace::buffers::editing::check_not_pinned(editor, force)?;
    last_jump(editor)?;
    let (from, stack) = (here(editor), &mut editor.window_mut().tags);
    let depth = stack.depth + count;
    if depth == 0 {
        bail!(555, "At bottom of tag stack");
    }
    stack.jumps.get_mut(depth - 1).ok_or_else(|| err!(556, "At top of tag stack"))?.from = from;
    revisit(editor, depth, force, |shown, _| Ok(shown))
}

pub fn other_match(editor: &mut Editor, pick: Pick, count: usize, force: bool) -> Result {
    crate::action::workspace::buffers::editing::check_not_pinned(editor, force)?;
    last_jump(editor)?;
    revisit(editor, editor.window().tags.depth.max(1), force, |shown, total| match pick {
        Pick::Next(Forward) if total == 1 => bail!(427, "There is only one matching tag"),
        Pick::Next(Forward) if shown + 1 >= total => bail!(428, "Cannot go beyond last matching tag"),
        Pick::Next(Backward) if shown < count => bail!(425, "Cannot go before first matching tag"),
        Pick::Next(direction) => Ok(direction.step(shown, count)),
        Pick::Numbered => Ok(count.saturating_sub(1)),
        Pick::Last => Ok(total),
    })
}

pub fn pop(editor: &mut Editor, count: usize) -> Result {
    editing::check_may_go_elsewhere(editor)?;
    last_jump(editor)?;
    let stack = &editor.window().tags;
    let (depth, falls_short) = (stack.depth.saturating_sub(count), count > stack.depth);
    if falls_short && stack.depth == 0 {
        bail!(555, "At bottom of tag stack")
    }
    let from = stack.jumps.get(depth).ok_or_else(|| err!(556, "At top of tag stack"))?.from;
    editor.push_jump();
    let pos =
        marks::enter(editor, Place { pos: Default::default(), ..from }).map(|_| editor.clamped(from.pos))?;
    editor.set_cursor(pos);
    editor.window_mut().tags.depth = depth;
    if falls_short {
        bail!(555, "At bottom of tag stack")
    }
    Ok(())
}

/// Puts the matches of a name in the window's location list.
pub fn list_matches(editor: &mut Editor, name: &[u8]) -> Result {
    let (tags, window) = (matches(editor, name, here(editor), "")?, editor.current);
    let stack = quickfix::stack_of(editor, window);
    quickfix::fill(editor, stack, &cat!("ltag ", name), false, |editor, draft| {
        for tag in tags {
            let (line, source) = (
                tag.address.split_number().map_or(0, |found| found.0),
                tag.address.trim_with(|c| "/?".contains(c)),
            );
            let (start, source) = source.strip_prefix(b"^").map_or(("", source), |rest| ("^", rest));
            let pattern = if line > 0 {
                Vec::new()
            } else {
                source
                    .strip_suffix(b"$")
                    .map_or(cat!(start, "\\V", source), |rest| cat!(start, "\\V", rest, "\\$"))
            };
            draft.entries.push(quickfix::entry_for(
                editor,
                Message {
                    file: tag.file,
                    line,
                    pattern,
                    text: tag.name,
                    is_valid: true,
                    ..Message::default()
                },
            )?);
        }
        Ok(())
    })
}
