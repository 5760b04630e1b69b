//! 'cindent': the indent of a line of C, from the brackets around it and the statement before it.

use std::borrow::Cow;

use crate::base::bytes::{ByteSlice, Scan, is_name_byte};
use crate::base::pos::{Line, Pos};
use crate::engine::columns::{self, Tabs};
use crate::engine::text::Text;

/// The entries of 'cinoptions' that have an effect, each with its default in shift widths.
const AMOUNTS: &[(u8, isize)] = &[
    (b'>', 1),
    (b'e', 0),
    (b'n', 0),
    (b'f', 0),
    (b'{', 0),
    (b'}', 0),
    (b'^', 0),
    (b':', 1),
    (b'=', 1),
    (b'l', 0),
    (b'g', 1),
    (b'h', 1),
    (b'N', 0),
    (b'E', 0),
    (b'p', 1),
    (b't', 1),
    (b'i', 1),
    (b'+', 1),
    (b'/', 0),
    (b'(', 2),
    (b'u', 1),
    (b'W', 0),
    (b'm', 0),
    (b'#', 0),
    (b'j', 0),
    (b'J', 0),
];

/// How far up the start of a comment, and an open parenthesis, are looked for.
const COMMENT_LINES: usize = 70;
const PAREN_LINES: usize = 20;

/// 'cinoptions' and 'cinscopedecls', parsed.
pub struct Style {
    amounts: [isize; 128],
    scope_words: String,
}

impl Style {
    pub fn new(option: &str, shift_width: usize, scope_words: &str) -> Style {
        let mut amounts = [0; 128];
        AMOUNTS
            .iter()
            .for_each(|&(letter, widths)| amounts[usize::from(letter)] = widths * shift_width as isize);
        (amounts[usize::from(b'c')], amounts[usize::from(b'L')]) = (3, -1);
        for entry in option.split(',').filter(|entry| entry.is_ascii() && !entry.is_empty()) {
            let (number, unit) =
                entry[1..].strip_suffix('s').map_or((&entry[1..], 1), |number| (number, shift_width));
            let number = number.parse::<f64>().unwrap_or(if entry.ends_with("-s") {
                -1.0
            } else {
                f64::from(entry.ends_with('s'))
            });
            amounts[usize::from(entry.as_bytes()[0])] =
                (number * unit as f64).round().clamp(-1e6, 1e6) as isize;
        }
        Style { amounts, scope_words: scope_words.into() }
    }

    fn of(&self, letter: u8) -> isize {
        self.amounts[usize::from(letter)]
    }
}

/// A line with its comments and the insides of its strings blanked out.
fn code_of(line: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr3(b'/', b'"', b'\'', line).is_none() {
        let is_in_comment = matches!(line.skip_white(), [b'*'] | [b'*', b' ' | b'*', ..]);
        return if is_in_comment { &[][..] } else { line.trim_white_end() }.into();
    }
    let (mut code, mut col) = (line.to_vec(), 0);
    let closing =
        line.find("*/").filter(|&end| !line[..end].contains_str("/*") && !line[..end].contains(&b'"'));
    if let Some(end) =
        closing.map(|end| end + 2).or(line.skip_white().starts_with(b"* ").then_some(line.len()))
    {
        code[..end].fill(b' ');
    }
    while col < code.len() {
        let blank = match code[col..] {
            [b'/', b'/', ..] => col..code.len(),
            [b'/', b'*', ..] => col..code[col + 2..].find("*/").map_or(code.len(), |end| col + end + 4),
            [quote @ (b'"' | b'\''), ..] => {
                let mut end = col + 1;
                while end < code.len() && code[end] != quote {
                    end += 1 + usize::from(code[end] == b'\\');
                }
                let inside = col + 1..if end < code.len() { end } else { col + 1 };
                col = inside.end;
                inside
            }
            _ => col..col,
        };
        code[blank].fill(b' ');
        col += 1;
    }
    code.truncate(code.trim_white_end().len());
    code.into()
}

/// Whether a place is outside comments and strings, as far as its own line tells.
pub fn is_code(text: &Text, pos: Pos) -> bool {
    code_of(text.line(pos.line)).at(pos.col) == text.line(pos.line).at(pos.col)
}

fn first_word(code: &[u8]) -> &[u8] {
    code.skip_white().split_while(is_name_byte).0
}

fn is_case(code: &[u8]) -> bool {
    first_word(code) == b"case" && code.contains(&b':') || first_word(code) == b"default" && is_label(code)
}

fn is_label(code: &[u8]) -> bool {
    let (name, rest) = code.skip_white().split_while(is_name_byte);
    !name.is_empty() && rest.skip_white().starts_with(b":") && !rest.skip_white().starts_with(b"::")
}

/// Whether a line so far is a label, a `case` or a C++ access word.
pub fn is_any_label(line: &[u8]) -> bool {
    is_case(line) || is_label(line)
}

/// `if`, `else`, `for`, `while` or `do`, after any closing brace.
fn control_word(code: &[u8]) -> Option<&[u8]> {
    let word = first_word(code.skip_white().strip_prefix(b"}").unwrap_or(code));
    matches!(word, b"if" | b"else" | b"for" | b"while" | b"do").then_some(word)
}

struct Source<'a> {
    text: &'a Text,
    tabs: &'a Tabs,
    style: &'a Style,
}

pub fn indent(text: &Text, line: Line, tabs: &Tabs, style: &Style) -> usize {
    Source { text, tabs, style }.indent(line).max(0) as usize
}

impl Source<'_> {
    fn code(&self, line: Line) -> Cow<'_, [u8]> {
        let text = self.text.line(line);
        if text.skip_white().starts_with(b"#") && self.style.of(b'#') == 0 {
            Cow::default()
        } else {
            code_of(text)
        }
    }

    fn indent_of(&self, line: Line) -> isize {
        columns::indent(self.text.line(line), self.tabs) as isize
    }

    fn cell(&self, pos: Pos) -> isize {
        columns::width(self.text.line(pos.line).upto(pos.col), self.tabs) as isize
    }

    fn is_scope_word(&self, code: &[u8]) -> bool {
        is_label(code) && self.style.scope_words.split(',').any(|word| word.as_bytes() == first_word(code))
    }

    fn is_jump_label(&self, code: &[u8]) -> bool {
        is_label(code) && !is_case(code) && !self.is_scope_word(code) && self.style.of(b'J') == 0
    }

    /// The nearest line above that has code, and is more than a label to jump to.
    fn previous(&self, line: Line) -> Option<Line> {
        let mut line = (1..line).rev().find(|&above| {
            Some(self.code(above))
                .is_some_and(|code| !(code.is_empty() || code.ends_with(b":") && self.is_jump_label(&code)))
        })?;
        while let Some(open) = self.comment_around(line).filter(|_| !self.text.line(line).contains_str("*/"))
        {
            line = if self.code(open.line).is_empty() { return self.previous(open.line) } else { open.line };
        }
        Some(line)
    }

    /// The start of the comment that is still open where a line starts.
    fn comment_around(&self, line: Line) -> Option<Pos> {
        for number in (line.saturating_sub(COMMENT_LINES).max(1)..line).rev() {
            let text = self.text.line(number);
            let open = text.rfind("/*").filter(|&col| {
                text[..col].iter().filter(|&&byte| byte == b'"').count() % 2 == 0
                    && !text[..col].contains_str("//")
            });
            match (open, text.rfind("*/")) {
                (Some(open), close) if close.is_none_or(|close| close < open) => {
                    return Some(Pos::new(number, open));
                }
                (None, None) if !text.starts_with(b"}") && !text.starts_with(b"{") => {}
                _ => return None,
            }
        }
        None
    }

    /// The innermost brace or parenthesis that is open at a place.
    fn open_before(&self, from: Pos) -> Option<(Pos, u8)> {
        let (mut braces, mut parens) = (0, 0);
        for line in (1..=from.line).rev() {
            let code = self.code(line);
            for (col, &byte) in
                code.upto(if line == from.line { from.col } else { usize::MAX }).iter().enumerate().rev()
            {
                match byte {
                    b'{' if braces == 0 => return Some((Pos::new(line, col), byte)),
                    b'(' if braces == 0 && parens == 0 && from.line - line <= PAREN_LINES => {
                        return Some((Pos::new(line, col), byte));
                    }
                    // A closed brace in the first column ends a function, so nothing before it is open.
                    b'{' if col == 0
                        && braces == 1
                        && self.previous(line).is_some_and(|above| {
                            self.code(above).ends_with(b")") && control_word(&self.code(above)).is_none()
                        }) =>
                    {
                        return None;
                    }
                    b'{' => braces -= 1,
                    b'}' => braces += 1,
                    b'(' if parens > 0 => parens -= 1,
                    b')' => parens += 1,
                    _ => {}
                }
            }
        }
        None
    }

    /// The line where the brackets that a line closes were opened.
    fn opening_line(&self, mut line: Line) -> Line {
        loop {
            let code = self.code(line);
            let (mut depth, mut outermost) = (0, None);
            for (col, byte) in code.iter().enumerate() {
                depth += isize::from(b"({".contains(byte)) - isize::from(b")}".contains(byte));
                if depth < 0 {
                    (depth, outermost) = (0, Some(col));
                }
            }
            match outermost.and_then(|col| self.open_before(Pos::new(line, col))) {
                Some((open, _)) if open.line < line => line = open.line,
                _ => return line,
            }
        }
    }

    /// Whether a line leaves a statement unfinished, and is not just the head of an `if` or the like.
    fn is_continued(&self, line: Line) -> bool {
        let code = self.code(line);
        let is_label = code.ends_with(b":") && is_any_label(&code);
        !(matches!(code.last(), Some(b';' | b'{' | b'}' | b',')) || is_label || self.is_head(line))
    }

    fn is_head(&self, line: Line) -> bool {
        let code = self.code(line);
        (code.ends_with(b")") || code.ends_with(b"else") || code.ends_with(b"do"))
            && control_word(&self.code(self.opening_line(line))).is_some()
    }

    /// The first line of the statement that a line belongs to.
    fn statement_start(&self, line: Line) -> Line {
        let mut line = self.opening_line(line);
        while let Some(above) = self
            .previous(line)
            .filter(|&above| self.is_continued(above) && !self.code(line).skip_white().starts_with(b"{"))
        {
            line = self.opening_line(above);
        }
        line
    }

    /// The same, with the heads that govern it. With `stops_at_if`, only out to an `if` that lacks an `else`.
    fn governed_start(&self, line: Line, stops_at_if: bool) -> Line {
        let (mut line, mut elses) = (self.statement_start(line), 0);
        loop {
            let code = self.code(line);
            let is_else = control_word(&code) == Some(b"else");
            let has_if = control_word(&code) == Some(b"if") || is_else && code.contains_str("if");
            if has_if && elses == 0 && stops_at_if {
                return line;
            }
            elses = (elses - isize::from(has_if)).max(0) + isize::from(is_else);
            match self
                .previous(line)
                .filter(|&above| self.is_head(above) || elses > 0 && !self.code(above).ends_with(b"{"))
            {
                Some(above) => line = self.statement_start(above),
                None => return line,
            }
        }
    }

    fn indent(&self, line: Line) -> isize {
        let (text, code) = (self.text.line(line).skip_white(), self.code(line));
        if let Some(open) = self.comment_around(line) {
            let above = (open.line..line)
                .rev()
                .find(|&above| !self.text.line(above).skip_white().is_empty())
                .unwrap_or(open.line);
            let after = self.text.line(open.line).after(open.col + 2);
            return match text {
                [b'*', ..] => self.cell(open) + 1,
                _ if above > open.line => self.indent_of(above),
                _ if after.skip_white().is_empty() => self.cell(open) + self.style.of(b'c'),
                _ => self.cell(open.with_col(open.col + 2 + after.white_len())),
            };
        }
        let starts_statement = || self.previous(line).is_none_or(|above| !self.is_continued(above));
        if text.starts_with(b"#") && self.style.of(b'#') == 0
            || self.is_jump_label(&code) && self.style.of(b'L') < 0 && starts_statement()
        {
            return 0;
        }
        let for_comment =
            if text.starts_with(b"/*") || text.starts_with(b"//") { self.style.of(b'/') } else { 0 };
        let for_label = if self.is_jump_label(&code) { self.style.of(b'L').max(0) } else { 0 };
        for_comment - for_label
            + match self.open_before(Pos::new(line, 0)) {
                Some((open, b'(')) => self.in_parentheses(line, open),
                Some((open, _)) => self.in_block(line, code.skip_white(), open),
                None => self.at_top_level(line, code.skip_white()),
            }
    }

    fn in_parentheses(&self, line: Line, open: Pos) -> isize {
        let (closes, rest) = (
            self.code(line).skip_white().starts_with(b")"),
            self.code(open.line).after(open.col + 1).to_vec(),
        );
        let mut above = (open.line + 1..line).rev().filter(|&above| !self.code(above).is_empty());
        if closes && self.style.of(b'm') != 0 {
            return self.indent_of(open.line);
        } else if let Some(sibling) =
            above.find(|&above| self.open_before(Pos::new(above, 0)) == Some((open, b'(')))
        {
            return self.indent_of(sibling);
        }
        let enclosing = std::iter::successors(Some(open), |&inner| {
            self.open_before(inner).filter(|outer| outer.1 == b'(').map(|outer| outer.0)
        });
        let (depth, in_line) = (
            enclosing.clone().count() as isize,
            enclosing.filter(|outer| outer.line == open.line).count() as isize,
        );
        let starts_line = self.text.line(open.line).white_len() == open.col;
        match (self.style.of(b'('), rest.is_empty()) {
            (0, true) if self.style.of(b'W') != 0 => self.indent_of(open.line) + self.style.of(b'W'),
            (0, _) if closes => self.cell(open),
            (amount, _) if amount == 0 || starts_line => {
                self.cell(open.with_col(open.col + 1 + rest.white_len()))
            }
            _ if depth > in_line => self.indent_of(open.line) + in_line * self.style.of(b'u'),
            (amount, _) => self.indent_of(open.line) + amount + (in_line - 1) * self.style.of(b'u'),
        }
    }

    fn in_block(&self, line: Line, code: &[u8], open: Pos) -> isize {
        let (style, opener) = (self.style, self.code(open.line));
        let is_alone = opener.white_len() == open.col;
        let head = if is_alone { open.line } else { self.opening_line(open.line) };
        let is_in_case = is_case(&opener) && style.of(b'l') == 0;
        let base = if is_in_case {
            self.cell(open.with_col(
                opener.find_byte(b':').map_or(0, |colon| colon + 1 + opener.after(colon + 1).white_len()),
            ))
        } else {
            self.indent_of(head)
        };
        if code.starts_with(b"}") {
            return base + style.of(b'}');
        }
        let head_word =
            first_word(&self.code(if is_alone { self.previous(open.line).unwrap_or(head) } else { head }))
                .to_vec();
        let first = base
            + style.of(b'>')
            + if open.col == 0 {
                style.of(b'^')
            } else if is_alone {
                0
            } else {
                style.of(b'e')
            }
            + if head_word == b"namespace" {
                style.of(b'N')
            } else if head_word == b"extern" {
                style.of(b'E')
            } else {
                0
            };
        if is_case(code) || self.is_scope_word(code) {
            return base + style.of(if is_case(code) { b':' } else { b'g' });
        }
        let Some(above) = self.previous(line).filter(|&above| above > open.line) else { return first };
        let (previous, opens) = (self.code(above), code.starts_with(b"{"));
        let for_brace = if opens { style.of(b'{') } else { 0 };
        if self.is_head(above) {
            return self.indent_of(self.opening_line(above))
                + if opens { for_brace } else { style.of(b'>') + style.of(b'n') };
        } else if self.is_continued(above) {
            let start = self.statement_start(above);
            return if opens {
                self.indent_of(start) + for_brace
            } else if start < self.opening_line(above) {
                self.indent_of(self.opening_line(above))
            } else {
                self.indent_of(start) + style.of(b'+')
            };
        }
        let start = self.governed_start(above, first_word(code) == b"else").max(open.line + 1);
        let label = self.code(start);
        if is_case(&label) || self.is_scope_word(&label) {
            let after =
                label.find_byte(b':').map_or(0, |colon| colon + 1 + label.after(colon + 1).white_len());
            let has_statement = after < label.len() && label[after] != b'{';
            return if has_statement {
                self.cell(Pos::new(start, after))
            } else {
                self.indent_of(start) + style.of(if is_case(&label) { b'=' } else { b'h' }) + for_brace
            };
        }
        let is_declaration = previous.ends_with(b",")
            && self.previous(start).is_some_and(|before| {
                self.code(before).ends_with(b";") || before == open.line && open.col == 0
            });
        self.indent_of(start) + for_brace + if is_declaration { style.of(b'+') } else { 0 }
    }

    fn at_top_level(&self, line: Line, code: &[u8]) -> isize {
        let is_function =
            |line| Some(self.code(line)).is_some_and(|code| code.ends_with(b")") && code.contains(&b'('));
        if code.starts_with(b"{") {
            return self.style.of(b'f');
        } else if !code.is_empty()
            && !code.iter().any(|byte| b"{};:(,".contains(byte))
            && is_function(line + 1)
        {
            return self.style.of(b't');
        }
        let Some(above) = self.previous(line) else { return 0 };
        let previous = self.code(above);
        match previous.last() {
            _ if code.starts_with(b":") => self.style.of(b'i'),
            Some(b',' | b'=' | b'\\') => Some(self.indent_of(self.opening_line(above)))
                .filter(|&cells| cells > 0)
                .unwrap_or(self.style.of(b'+')),
            Some(b')') if code.ends_with(b";") && !code.contains(&b'(') => self.style.of(b'p'),
            Some(b';')
                if self.indent_of(above) > 0
                    && self.previous(above).is_some_and(is_function)
                    && code.ends_with(b";") =>
            {
                self.indent_of(above)
            }
            _ => 0,
        }
    }
}

/// Where the `//` comment of a line starts.
pub fn line_comment(line: &[u8]) -> Option<usize> {
    let end = code_of(line).len();
    line[end..].find("//").map(|col| end + col)
}
