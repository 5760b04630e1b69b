//! Commands that scroll.

use crate::action::navigation::scroll;
use crate::action::navigation::scroll::Height;
use crate::action::workspace::windows;
use crate::base::error::{Error, Result};
use crate::base::key::Code;
use crate::base::pos::Direction::{Backward, Forward};
use crate::base::pos::Pos;
use crate::command::normal::Command;
use crate::command::normal::row::Action::Command as Does;
use crate::command::normal::row::Row;
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::screen::scroll::Rows;

pub(in crate::command::normal) const ROWS: &[Row] = &[
    (
        "<C-E>",
        Does(|e, c| {
            scroll::by_lines(e, Forward, c.count());
            Ok(())
        }),
        "Scroll down by lines",
    ),
    (
        "<C-Y>",
        Does(|e, c| {
            scroll::by_lines(e, Backward, c.count());
            Ok(())
        }),
        "Scroll up by lines",
    ),
    ("<C-D>", Does(|e, c| scroll::by_half_page(e, Forward, c.explicit_count())), "Down half a window"),
    ("<C-U>", Does(|e, c| scroll::by_half_page(e, Backward, c.explicit_count())), "Up half a window"),
    ("<C-F> <PageDown> <S-Down>", Does(|e, c| scroll::by_pages(e, Forward, c.count())), "Down a page"),
    ("<C-B> <PageUp> <S-Up>", Does(|e, c| scroll::by_pages(e, Backward, c.count())), "Up a page"),
    ("zt z<CR> z+", Does(|e, c| place(e, c, Height::Top)), "Show this line at the top"),
    ("zz z.", Does(|e, c| place(e, c, Height::Middle)), "Show this line in the middle"),
    ("zb z- z^", Does(|e, c| place(e, c, Height::Bottom)), "Show this line at the bottom"),
    ("zh z<Left> zl z<Right> zH zL zs ze", Does(sideways), "Scroll sideways"),
    (
        "z1 z2 z3 z4 z5 z6 z7 z8 z9",
        Does(with_number),
        "With more digits and Enter, set the window's height; with h or l, scroll sideways",
    ),
];

fn place(editor: &mut Editor, command: &mut Command, height: Height) -> Result {
    let (rows, top) = (Rows::new(editor, editor.window()), editor.window().view.top);
    let line = match (command.last_char(), command.explicit_count()) {
        ('^', Some(line)) => rows.top_for_bottom(line.min(rows.last_line)),
        (_, Some(line)) => line,
        ('^', None) => top - 1,
        ('+', None) => rows.last_shown() + 1,
        _ => editor.cursor().line,
    };
    let line = line.clamp(1, rows.last_line);
    if command.explicit_count().is_some_and(|line| line != editor.cursor().line) {
        editor.push_jump();
    }
    editor.window_mut().cursor = editor.clamped(Pos { line, ..editor.cursor() });
    if !command.last_char().is_alphabetic() {
        let start = editor.first_non_blank(line);
        editor.set_cursor(start);
    }
    scroll::place_cursor_line(editor, height);
    Ok(())
}

fn sideways(editor: &mut Editor, command: &mut Command) -> Result {
    let (left, width, count) = (editor.window().view.left, editor.window().area.cols, command.count());
    if let side @ ('s' | 'e') = command.last_char() {
        scroll::from_view(editor, |view| view.put_cursor_at_side(side == 'e'));
        return Ok(());
    }
    let left = match command.last_char() {
        'H' => left.saturating_sub(count * (width / 2)),
        'L' => left + count * (width / 2),
        letter if letter == 'h' || command.keys[1].code == Code::Left => left.saturating_sub(count),
        _ => left + count,
    };
    scroll::set_left(editor, left);
    Ok(())
}

fn with_number(editor: &mut Editor, command: &mut Command) -> Result {
    let (mut number, mut key) = (0usize, command.keys[1]);
    loop {
        number = match (key.as_char().and_then(|c| c.to_digit(10)), key.code) {
            (Some(digit), _) => (number * 10 + digit as usize).min(crate::command::normal::MAX_COUNT),
            (_, Code::Delete) => number / 10,
            (_, Code::Char('\r')) => {
                windows::set_size(editor, editor.current, Axis::Height, number);
                return Ok(());
            }
            (_, Code::Char('h' | 'l') | Code::Left | Code::Right) => {
                (command.given_count, command.keys) = (
                    command.count().saturating_mul(number).min(crate::command::normal::MAX_COUNT),
                    [command.keys[0], key][..].into(),
                );
                return sideways(editor, command);
            }
            _ => return Err(Error::beep()),
        };
        key = command.read_key(editor)?;
    }
}
