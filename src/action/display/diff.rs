//! Diff mode: turning it on and off, moving differences between buffers, and keeping windows in step.

use std::process::{Command, Stdio};

use crate::action::asking::callback;
use crate::action::files::read;
use crate::action::options;
use crate::action::options::Reach;
use crate::action::workspace::buffers;
use crate::base::bytes::{ByteSlice, Scan, item_value};
use crate::base::error::{OrBeep, Result, bail, err};
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::{Direction, Line, LineRange, Pos};
use crate::editor::Editor;
use crate::engine::changes::change::LineShift;
use crate::engine::diff::Block;
use crate::engine::text::Text;
use crate::os::path;
use crate::state::opt;

const MAX_BUFFERS: usize = 8;
/// The options that diff mode sets in a window, and gives back when it ends.
const TAKEN_OVER: [&str; 7] =
    ["scrollbind", "cursorbind", "wrap", "foldcolumn", "foldmethod", "foldlevel", "foldenable"];

pub fn start(editor: &mut Editor) -> Result {
    editor.update_diffs();
    if editor.compared().filter(|&id| id != editor.buffer().id).count() >= MAX_BUFFERS {
        bail!(96, "Cannot diff more than {MAX_BUFFERS} buffers");
    }
    if !editor.get(opt::DIFF) && &*editor.get(opt::FOLDMETHOD) != "diff" {
        let rows = TAKEN_OVER.iter().filter_map(|name| options::find(name.as_bytes()));
        editor.window_mut().before_diff =
            rows.map(|row| (row.id, options::setting(editor, row, Reach::Local))).collect();
    }
    let column =
        item_value(&editor.get(opt::DIFFOPT), "foldcolumn").and_then(|it| it.parse().ok()).unwrap_or(2usize);
    for option in [opt::DIFF, opt::SCROLLBIND, opt::CURSORBIND, opt::FOLDENABLE] {
        options::set_local(editor, option, true)?;
    }
    if !editor.has_item(opt::DIFFOPT, "followwrap") {
        options::set_local(editor, opt::WRAP, false)?;
    }
    if !editor.has_item(opt::SCROLLOPT, "hor") {
        let kinds = editor.get(opt::SCROLLOPT);
        editor.set(
            opt::SCROLLOPT,
            format!("{}{}hor", &*kinds, if kinds.is_empty() { "" } else { "," }).as_str(),
        );
    }
    options::set_local(editor, opt::FOLDCOLUMN, column)?;
    options::set_local(editor, opt::FOLDMETHOD, "diff")?;
    options::set_local(editor, opt::FOLDLEVEL, 0usize)
}

/// Puts the cursor of a new window beside that of the window that it is compared with.
pub fn line_up_with(editor: &mut Editor, other: WindowId) {
    editor.update_folds();
    let Some(window) = editor.windows.get(other) else { return };
    if let Some((its, own)) = editor.diff_side(window).zip(editor.diff_side(editor.window())) {
        let line = its.beside(window.cursor.line, own.index);
        editor.window_mut().cursor = editor.clamped(Pos { line, ..editor.cursor() });
    }
    let (current, share) = (editor.current, editor.window().resting.share);
    if editor.window().area.rows < editor.last_line() {
        editor.scroll(current, |view| view.rest_cursor_at(share));
    }
    let window = editor.window_mut();
    (window.view.filler, window.settled) = (0, None);
}

/// The text of the current buffer with a patch applied, by 'patchexpr' or else the `patch` program.
pub fn patched(editor: &mut Editor, patch: &[u8]) -> Result<Text> {
    let text = if editor.buffer().is_empty { Text::default() } else { editor.text().clone() };
    editor.script.set_vim("fname_diff", patch);
    let output = editor.through_files(&[("fname_in", &text)], |editor, files| {
        if editor.is_set(opt::PATCHEXPR) {
            return callback::evaluate_option(editor, opt::PATCHEXPR).map(drop);
        }
        editor.check_not_restricted()?;
        let mut program = Command::new("patch");
        program.arg("-o").arg(&files[1]).arg(&files[0]).arg(path::to_path(patch));
        // A failure shows in the output, and hunks that are rejected leave the others applied.
        let _ = program.stdin(Stdio::null()).output();
        Ok(())
    })?;
    let output = output.filter(|output| !output.is_empty());
    let decoded = output.and_then(|output| read::decode(editor, &mut &output[..], &Default::default()).ok());
    Ok(decoded.ok_or_else(|| err!(816, "Cannot read patch output"))?.text)
}

/// `]c` and `[c`
pub fn jump(editor: &mut Editor, direction: Direction, count: usize) -> Result {
    editor.update_diffs();
    let (side, line) = (editor.diff_side(editor.window()).or_beep()?, editor.cursor().line);
    let start = |block: Block| block[side.index].start.min(editor.last_line());
    let mut previous = line;
    let is_further = |&start: &Line| start != std::mem::replace(&mut previous, start);
    let target = if direction.is_forward() {
        side.from(line).map(start).filter(|&start| start > line).filter(is_further).take(count).last()
    } else {
        side.back_from(line).map(start).filter(|&start| start < line).filter(is_further).take(count).last()
    };
    let target = target.or_beep()?;
    editor.push_jump();
    editor.set_cursor(Pos::new(target, 0));
    Ok(())
}

/// The index of the buffer that `:diffget` or `:diffput` means.
fn partner(editor: &Editor, own: usize, name: &[u8], puts: bool) -> Result<usize> {
    let all = editor.compared().collect::<Vec<_>>();
    if !name.is_empty() {
        let numbered = name.split_number().filter(|found| found.1.is_empty()).map(|found| BufferId(found.0));
        let id = numbered.map_or_else(|| buffers::matching(editor, name, false), Ok)?;
        editor.buffers.get(id).ok_or_else(|| err!(102, "Can't find buffer \"{}\"", name.as_bstr()))?;
        return all
            .iter()
            .position(|&other| other == id)
            .ok_or_else(|| err!(103, "Buffer \"{}\" is not in diff mode", name.as_bstr()));
    }
    let fits =
        |&index: &usize| index != own && (!puts || editor.buffers[all[index]].options.get(opt::MODIFIABLE));
    match (0..all.len()).filter(fits).collect::<Vec<_>>()[..] {
        [only] => Ok(only),
        [] if all.len() > 1 => bail!(793, "No other buffer in diff mode is modifiable"),
        [] => bail!(100, "No other buffer in diff mode"),
        _ => bail!(101, "More than two buffers in diff mode, don't know which one to use"),
    }
}

/// Makes one buffer like the other in some lines of the current one, or in the difference at the cursor.
pub fn copy(editor: &mut Editor, lines: Option<LineRange>, name: &[u8], puts: bool) -> Result {
    editor.update_diffs();
    let side =
        editor.diff_side(editor.window()).ok_or_else(|| err!(99, "Current buffer is not in diff mode"))?;
    let (own, other, line) = (side.index, partner(editor, side.index, name, puts)?, editor.cursor().line);
    let is_last = line == editor.last_line() && side.line_group(line).is_none() && side.filler(line) == 0;
    let touched = lines.unwrap_or(LineRange::new(line, line + usize::from(is_last)));
    let mut blocks: Vec<_> = side
        .from(touched.first)
        .take_while(|block| block[own].start <= touched.last)
        .filter(|block| {
            block[own].end + usize::from(lines.is_none() || block[own].is_empty()) > touched.first
        })
        .collect();
    // Of blocks that touch, the cursor is in or nearest below only one.
    if lines.is_none()
        && let Some(own_block) = blocks.iter().rposition(|block| block[own].start <= line)
    {
        blocks = vec![blocks.swap_remove(own_block)];
    }
    let (from, to) = if puts { (own, other) } else { (other, own) };
    let [source, target] = [from, to].map(|index| side.comparison.subject.buffers[index].0);
    for block in blocks.into_iter().rev() {
        // A range can cut a difference, which is then copied only in part.
        let skipped = lines.map_or(0, |lines| lines.first.saturating_sub(block[own].start));
        let most = lines
            .filter(|lines| lines.last + 1 < block[own].end)
            .map_or(usize::MAX, |lines| lines.last + 1 - block[own].start);
        let part = |index: usize| {
            LineRange::new(
                block[index].start + skipped.min(block[index].len()),
                block[index].start + most.min(block[index].len()) - 1,
            )
        };
        let text = if editor.buffers[source].is_empty {
            Default::default()
        } else {
            editor.buffers[source].text().slice(part(from))
        };
        let shift = LineShift { at: part(to).first, removed: part(to).count(), added: text.line_count() };
        editor.replace_lines_in(target, shift.at, shift.removed, text)?;
        if !puts {
            let line = editor.cursor().line;
            let inside = if shift.added < shift.removed { shift.at } else { line };
            editor.window_mut().cursor.line = shift.moved(line).unwrap_or(inside);
        }
    }
    let levels = editor.get(opt::UNDOLEVELS);
    editor.buffers.get_mut(target).filter(|_| puts).into_iter().for_each(|buffer| buffer.undo.close(levels));
    editor.clamp_cursor();
    Ok(())
}
