//! 'lisp': a line lines up with the arguments of the form that it is in.

use crate::base::bytes::{Scan, is_white};
use crate::base::pos::{Line, Pos};
use crate::engine::line::columns;
use crate::engine::line::columns::Tabs;
use crate::engine::text::Text;

/// The columns of the brackets that count: those outside strings, comments and character names.
fn brackets(line: &[u8]) -> Vec<usize> {
    let (mut found, mut col, mut in_string) = (Vec::new(), 0, false);
    while col < line.len() && (in_string || line[col] != b';') {
        match line[col] {
            b'\\' => col += 1,
            b'"' => in_string ^= true,
            b'(' | b')' | b'[' | b']' if !in_string => found.push(col),
            _ => {}
        }
        col += 1;
    }
    found
}

pub fn indent(text: &Text, line: Line, tabs: &Tabs, special_forms: &str) -> usize {
    let (mut depth, mut sibling) = (0, None);
    for number in (1..line).rev() {
        let above = text.line(number);
        for col in brackets(above).into_iter().rev() {
            depth += if b"([".contains(&above[col]) { -1 } else { 1 };
            if depth < 0 {
                return sibling
                    .unwrap_or_else(|| first_in_form(text, Pos::new(number, col), tabs, special_forms));
            }
        }
        if depth == 0 && !matches!(above.skip_white(), [] | [b';', ..]) {
            sibling = sibling.or(Some(columns::indent(above, tabs)));
        }
    }
    0
}

fn first_in_form(text: &Text, open: Pos, tabs: &Tabs, special_forms: &str) -> usize {
    let line = text.line(open.line);
    let cell = |col| columns::width(line.upto(col), tabs);
    let head = open.col + 1 + line.after(open.col + 1).white_len();
    let word = line.after(head).upto(line.after(head).span(|byte| !is_white(byte)));
    let argument = head + word.len() + line.after(head + word.len()).white_len();
    if head == open.col + 1 && special_forms.split(',').any(|name| name.as_bytes() == word) {
        cell(open.col) + 2
    } else if matches!(word.at(0), b'(' | b'[' | b'"' | b'\'' | b'#' | b'0'..=b'9') || word.is_empty() {
        cell(head)
    } else if matches!(line.at(argument), 0 | b';') {
        cell(head) + 1
    } else {
        cell(argument)
    }
}
