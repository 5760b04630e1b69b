//! The commands that jump to tags and back.

use super::Addresses::Number;
use super::{Args, ExCommand};
use crate::action::buffers::editing;
use crate::action::files::expand;
use crate::action::navigation::{marks, tags};
use crate::action::quickfix;
use crate::action::windows::{self, Split};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::command::cmdline;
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
enum Pick {
    Next(Direction),
    Numbered,
    Last,
}

const fn row(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).range(Number).zero().bang()
}

pub const COMMANDS: &[ExCommand] = &[
    row("ta[g]", |e, a| tag(e, a, Asking::Never, Target::Here))
        .completes("tag")
        .doc("Jump to a tag, or forward in the tag stack"),
    row("tj[ump]", |e, a| tag(e, a, Asking::IfSeveral, Target::Here))
        .completes("tag")
        .doc("Jump to a tag, asking if there are several"),
    row("ts[elect]", |e, a| tag(e, a, Asking::Always, Target::Here))
        .completes("tag")
        .doc("List the matches of a tag, and jump to one"),
    row("sta[g]", |e, a| tag(e, a, Asking::Never, Target::Split))
        .completes("tag")
        .doc("Split and jump to a tag"),
    row("stj[ump]", |e, a| tag(e, a, Asking::IfSeveral, Target::Split))
        .completes("tag")
        .doc("Split and do :tjump"),
    row("sts[elect]", |e, a| tag(e, a, Asking::Always, Target::Split))
        .completes("tag")
        .doc("Split and do :tselect"),
    row("pt[ag]", |e, a| tag(e, a, Asking::Never, Target::Preview))
        .completes("tag")
        .doc("Show a tag in the preview window"),
    row("ptj[ump]", |e, a| tag(e, a, Asking::IfSeveral, Target::Preview))
        .completes("tag")
        .doc("Do :tjump in the preview window"),
    row("pts[elect]", |e, a| tag(e, a, Asking::Always, Target::Preview))
        .completes("tag")
        .doc("Do :tselect in the preview window"),
    row("tn[ext]", |e, a| other_match(e, a, Pick::Next(Forward))).doc("Jump to the next match of the tag"),
    row("tp[revious]", |e, a| other_match(e, a, Pick::Next(Backward)))
        .doc("Jump to the previous match of the tag"),
    row("tN[ext]", |e, a| other_match(e, a, Pick::Next(Backward)))
        .doc("Jump to the previous match of the tag"),
    row("tr[ewind]", |e, a| other_match(e, a, Pick::Numbered)).doc("Jump to the first match of the tag"),
    row("tf[irst]", |e, a| other_match(e, a, Pick::Numbered)).doc("Jump to the first match of the tag"),
    row("tl[ast]", |e, a| other_match(e, a, Pick::Last)).doc("Jump to the last match of the tag"),
    row("ptn[ext]", |e, a| windows::in_preview(e, |e| other_match(e, a, Pick::Next(Forward))))
        .doc("Do :tnext in the preview window"),
    row("ptp[revious]", |e, a| windows::in_preview(e, |e| other_match(e, a, Pick::Next(Backward))))
        .doc("Do :tprevious in the preview window"),
    row("ptN[ext]", |e, a| windows::in_preview(e, |e| other_match(e, a, Pick::Next(Backward))))
        .doc("Do :tprevious in the preview window"),
    row("ptr[ewind]", |e, a| windows::in_preview(e, |e| other_match(e, a, Pick::Numbered)))
        .doc("Do :tfirst in the preview window"),
    row("ptf[irst]", |e, a| windows::in_preview(e, |e| other_match(e, a, Pick::Numbered)))
        .doc("Do :tfirst in the preview window"),
    row("ptl[ast]", |e, a| windows::in_preview(e, |e| other_match(e, a, Pick::Last)))
        .doc("Do :tlast in the preview window"),
    row("po[p]", pop).count().doc("Go back in the tag stack"),
    row("pp[op]", |e, a| windows::in_preview(e, |e| pop(e, a))).count().doc("Do :pop in the preview window"),
    row("lt[ag]", to_location_list)
        .completes("tag")
        .doc("Jump to a tag, and put its matches in the location list"),
    ExCommand::new("tags", list_stack).doc("List the tag stack"),
];

fn matches(editor: &mut Editor, name: &[u8], from: Place, flags: &str) -> Result<Vec<Tag>> {
    let file = editor.buffers.get(from.buffer).map(|buffer| buffer.name.clone()).unwrap_or_default();
    Some(tags::find(editor, name, &file, flags)?)
        .filter(|tags| !tags.is_empty())
        .ok_or_else(|| err!(426, "Tag not found").about(name))
}

fn here(editor: &Editor) -> Place {
    Place { buffer: editor.buffer().id, pos: editor.cursor() }
}

fn last_jump(editor: &Editor) -> Result<TagJump> {
    let stack = &editor.window().tags;
    stack.jumps.get(stack.depth.saturating_sub(1)).cloned().ok_or_else(|| err!(73, "Tag stack empty"))
}

fn tag(editor: &mut Editor, args: &Args, asking: Asking, target: Target) -> Result {
    match args.text {
        [] if target == Target::Preview
            && let Some(window) = windows::preview(editor) =>
        {
            let name = editor.in_window(window, |editor| last_jump(editor))?.name;
            jump(editor, &name, args, (asking, target), "")
        }
        [] if asking == Asking::Never => forward(editor, args),
        [] => jump(editor, &last_jump(editor)?.name, args, (asking, target), ""),
        name => jump(editor, name, args, (asking, target), ""),
    }
}

/// `flags` are for 'tagfunc'.
pub fn jump(
    editor: &mut Editor,
    name: &[u8],
    args: &Args,
    (asking, target): (Asking, Target),
    flags: &str,
) -> Result {
    if &*editor.get(opt::BUFTYPE) == "help" && asking != Asking::Always {
        return super::help::show(editor, name);
    }
    if editor.is_under(Context::TAG_FUNCTION) {
        bail!(986, "Cannot modify the tag stack within tagfunc");
    }
    let from = here(editor);
    let tags = matches(editor, name, from, flags)?;
    let asks = asking == Asking::Always || asking == Asking::IfSeveral && tags.len() > 1;
    let Some(shown) =
        (if asks { ask(editor, name, &tags)? } else { Some(args.range.last.clamp(1, tags.len()) - 1) })
    else {
        return Ok(());
    };
    // A match whose file is gone is passed over, unless it was asked for.
    let exists = |tag: &Tag| path::exists(&expand::variables(&tag.file));
    let shown = (shown..tags.len()).find(|&index| asks || exists(&tags[index])).unwrap_or(tags.len() - 1);
    let open =
        editor.buffer_named(&tags[shown].file).and_then(|buffer| windows::already_showing(editor, buffer));
    let go = |editor: &mut Editor| {
        let arrived = tags::go_to(editor, &tags[shown], args.bang);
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
        Target::Split => {
            windows::split(editor, Split::by_modifiers(editor, false, None)).and_then(|()| go(editor))
        }
        Target::Preview => windows::in_preview(editor, go),
    }
}

fn tell(editor: &mut Editor, shown: usize, count: usize) {
    if count > 1 {
        editor.status(format!("tag {} of {count}", shown + 1));
    }
}

fn ask(editor: &mut Editor, name: &[u8], tags: &[Tag]) -> Result<Option<usize>> {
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
    cmdline::read_choice(editor, tags.len(), "Type number and <Enter> (q or empty cancels): ")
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
    tags::go_to(editor, &tags[shown], force)?;
    let stack = &mut editor.window_mut().tags;
    stack.jumps.get_mut(depth - 1).into_iter().for_each(|jump| jump.shown = shown);
    stack.depth = depth.min(stack.jumps.len());
    tell(editor, shown, tags.len());
    Ok(())
}

fn forward(editor: &mut Editor, args: &Args) -> Result {
    last_jump(editor)?;
    let (from, stack) = (here(editor), &mut editor.window_mut().tags);
    let depth = stack.depth + args.range.last;
    if depth == 0 {
        bail!(555, "At bottom of tag stack");
    }
    stack.jumps.get_mut(depth - 1).ok_or_else(|| err!(556, "At top of tag stack"))?.from = from;
    revisit(editor, depth, args.bang, |shown, _| Ok(shown))
}

fn other_match(editor: &mut Editor, args: &Args, pick: Pick) -> Result {
    last_jump(editor)?;
    revisit(editor, editor.window().tags.depth.max(1), args.bang, |shown, count| match pick {
        Pick::Next(Forward) if count == 1 => bail!(427, "There is only one matching tag"),
        Pick::Next(Forward) if shown + 1 >= count => bail!(428, "Cannot go beyond last matching tag"),
        Pick::Next(Backward) if shown < args.range.last => bail!(425, "Cannot go before first matching tag"),
        Pick::Next(direction) => Ok(direction.step(shown, args.range.last)),
        Pick::Numbered => Ok(args.range.last.saturating_sub(1)),
        Pick::Last => Ok(count),
    })
}

fn pop(editor: &mut Editor, args: &Args) -> Result {
    editing::check_may_go_elsewhere(editor)?;
    last_jump(editor)?;
    let stack = &editor.window().tags;
    let (depth, falls_short) = (stack.depth.saturating_sub(args.range.last), args.range.last > stack.depth);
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

fn to_location_list(editor: &mut Editor, args: &Args) -> Result {
    let name = if args.text.is_empty() { last_jump(editor)?.name } else { args.text.to_vec() };
    let (tags, window) = (matches(editor, &name, here(editor), "")?, editor.current);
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
    })?;
    jump(editor, &name, args, (Asking::Never, Target::Here), "")
}

fn list_stack(editor: &mut Editor, _: &Args) -> Result {
    let stack = editor.window().tags.clone();
    editor.print_title("  # TO tag         FROM line  in file/text");
    for (index, TagJump { name, from, shown, .. }) in stack.jumps.iter().enumerate() {
        let (pointer, place) =
            (if index == stack.depth { '>' } else { ' ' }, super::keys::marks::describe(editor, *from));
        editor.print_line(format!(
            "{pointer}{:2} {:2} {:15} {:5}  {place}",
            index + 1,
            shown + 1,
            name.to_str_lossy(),
            from.pos.line
        ));
    }
    if stack.depth == stack.jumps.len() {
        editor.print_line(">");
    }
    Ok(())
}
