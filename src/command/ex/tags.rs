//! The commands that jump to tags and back.

use super::Addresses::Number;
use super::{Args, ExCommand};
use crate::action::display::preview;
use crate::action::edit::describe;
use crate::action::places::tags::jumping::{self, Asking, Jump, Pick, Target, last_jump};
use crate::action::workspace::windows;
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::pos::Direction::{Backward, Forward};
use crate::editor::Editor;
use crate::state::navigation::tags::TagJump;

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
    row("ptn[ext]", |e, a| preview::in_preview(e, |e| other_match(e, a, Pick::Next(Forward))))
        .doc("Do :tnext in the preview window"),
    row("ptp[revious]", |e, a| preview::in_preview(e, |e| other_match(e, a, Pick::Next(Backward))))
        .doc("Do :tprevious in the preview window"),
    row("ptN[ext]", |e, a| preview::in_preview(e, |e| other_match(e, a, Pick::Next(Backward))))
        .doc("Do :tprevious in the preview window"),
    row("ptr[ewind]", |e, a| preview::in_preview(e, |e| other_match(e, a, Pick::Numbered)))
        .doc("Do :tfirst in the preview window"),
    row("ptf[irst]", |e, a| preview::in_preview(e, |e| other_match(e, a, Pick::Numbered)))
        .doc("Do :tfirst in the preview window"),
    row("ptl[ast]", |e, a| preview::in_preview(e, |e| other_match(e, a, Pick::Last)))
        .doc("Do :tlast in the preview window"),
    row("po[p]", pop).count().doc("Go back in the tag stack"),
    row("pp[op]", |e, a| preview::in_preview(e, |e| pop(e, a))).count().doc("Do :pop in the preview window"),
    row("lt[ag]", to_location_list)
        .completes("tag")
        .doc("Jump to a tag, and put its matches in the location list"),
    ExCommand::new("tags", list_stack).doc("List the tag stack"),
];

fn tag(editor: &mut Editor, args: &Args, asking: Asking, target: Target) -> Result {
    match args.text {
        [] if target == Target::Preview
            && let Some(window) = windows::preview(editor) =>
        {
            let name = editor.in_window(window, |editor| last_jump(editor))?.name;
            jump(editor, &name, args, (asking, target))
        }
        [] if asking == Asking::Never => jumping::forward(editor, args.range.last, args.bang),
        [] => jump(editor, &last_jump(editor)?.name, args, (asking, target)),
        name => jump(editor, name, args, (asking, target)),
    }
}

fn jump(editor: &mut Editor, name: &[u8], args: &Args, (asking, target): (Asking, Target)) -> Result {
    jumping::jump(editor, name, Jump { asking, target, number: args.range.last, force: args.bang, flags: "" })
}

fn other_match(editor: &mut Editor, args: &Args, pick: Pick) -> Result {
    jumping::other_match(editor, pick, args.range.last, args.bang)
}

fn pop(editor: &mut Editor, args: &Args) -> Result {
    jumping::pop(editor, args.range.last)
}

fn to_location_list(editor: &mut Editor, args: &Args) -> Result {
    let name = if args.text.is_empty() { last_jump(editor)?.name } else { args.text.to_vec() };
    jumping::list_matches(editor, &name)?;
    jump(editor, &name, args, (Asking::Never, Target::Here))
}

fn list_stack(editor: &mut Editor, _: &Args) -> Result {
    let stack = editor.window().tags.clone();
    editor.print_title("  # TO tag         FROM line  in file/text");
    for (index, TagJump { name, from, shown, .. }) in stack.jumps.iter().enumerate() {
        let (pointer, place) = (if index == stack.depth { '>' } else { ' ' }, describe::place(editor, *from));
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
