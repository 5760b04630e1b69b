//! What a new line starts with: an indent, and perhaps a comment leader.

use super::indent;
use crate::base::bytes::Scan;
use crate::base::pos::{Direction, Line, LineRange};
use crate::engine::indent::c;
use crate::engine::line::columns;
use crate::engine::line::comments::Comments;
use crate::state::{State, opt};

#[derive(Default)]
pub struct LineStart {
    pub text: Vec<u8>,
    pub has_leader: bool,
    /// Typing this character next turns the leader into the end of the comment.
    pub closer: Option<u8>,
}

/// The start of a line that is opened below or above `line`.
pub fn line_start(
    state: &State,
    number: Line,
    line: &[u8],
    side: Direction,
    continues_comment: bool,
) -> LineStart {
    let tabs = state.buffer().tabs();
    let comments = continues_comment.then(|| Comments::new(&state.get(opt::COMMENTS)));
    let model = if state.get(opt::COPYINDENT) { line } else { b"" };
    let indents = state.get(opt::AUTOINDENT) || is_smart(state);
    if let Some(leader) =
        comments.as_ref().and_then(|comments| comments.continuation(line, side.is_forward(), &tabs))
    {
        let cells =
            if !indents && leader.offset > 0 { leader.offset } else { columns::indent(&leader.text, &tabs) };
        let is_as_above = !indents
            && line.starts_with(leader.text.trim_white_end())
            && !leader.text.skip_white().is_empty();
        let text = if is_as_above {
            leader.text
        } else {
            [&indent::modelled_on(state, model, cells), leader.text.skip_white()].concat()
        };
        return LineStart { text, has_leader: true, closer: leader.closer };
    }
    let trailing = trailing_comment(state, line).filter(|_| continues_comment && side.is_forward());
    if let Some((col, leader)) =
        trailing.and_then(|col| Some((col, comments.as_ref()?.continuation(&line[col..], true, &tabs)?)))
    {
        let text = [indent::white_space(state, 0, columns::width(&line[..col], &tabs)), leader.text].concat();
        return LineStart { text, has_leader: true, closer: None };
    }
    // 'smartindent' looks past the directives in the first column.
    let above = state.text().lines(LineRange::new(1, number)).rfind(|above| !above.starts_with(b"#"));
    let line = above.filter(|_| is_smart(state) && line.starts_with(b"#")).unwrap_or(line);
    let mut cells = if indents { columns::indent(line, &tabs) } else { 0 };
    if side.is_forward()
        && comments
            .is_some_and(|comments| comments.leader(line).is_some_and(|leader| comments.ends_comment(leader)))
    {
        // The end of a three-part comment stands one cell in from its start.
        cells -= cells % 2;
    } else if is_smart(state) && opens_block(state, line, side) {
        cells = indent::shifted(state, cells, Direction::Forward, 1, state.get(opt::SHIFTROUND));
    }
    LineStart { text: indent::modelled_on(state, model, cells), ..LineStart::default() }
}

/// Whether 'smartindent' is on and nothing overrules it.
pub fn is_smart(state: &State) -> bool {
    state.get(opt::SMARTINDENT)
        && !state.get(opt::CINDENT)
        && state.get(opt::INDENTEXPR).is_empty()
        && !state.get(opt::PASTE)
}

fn opens_block(state: &State, line: &[u8], side: Direction) -> bool {
    let code = line.skip_white().trim_white_end();
    let word = code.upto(code.span(|byte| state.buffer().keyword.contains(byte.into())));
    let is_statement = state.get(opt::CINWORDS).split(',').any(|listed| listed.as_bytes() == word);
    match (side, code.last()) {
        (Direction::Backward, _) => code.starts_with(b"}"),
        (_, Some(b'{')) => true,
        (_, Some(b';' | b'}') | None) => false,
        _ => is_statement,
    }
}

/// Where a `//` comment starts that follows code, if 'cindent' has the next line go on with it.
pub fn trailing_comment(state: &State, line: &[u8]) -> Option<usize> {
    let is_wanted = state.get(opt::CINDENT) && !state.has_flag(opt::FORMATOPTIONS, '/');
    is_wanted.then(|| c::line_comment(line)).flatten().filter(|&col| col > line.white_len())
}
