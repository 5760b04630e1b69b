//! Positions as functions take them.

use crate::base::pos::Pos;
use crate::screen::scroll::Rows;
use crate::state::State;
use crate::state::navigation::marks::Place;

/// The place that `.`, `$`, `v`, `w0`, `w$` or `'x` means. A mark that is not set is in line 0.
pub fn named(state: &State, name: &[u8]) -> Option<Place> {
    let pos = match name {
        b"." => state.cursor(),
        b"v" => state.visual.map_or(state.cursor(), |visual| visual.start),
        b"$" => Pos::new(state.last_line(), 0),
        b"w0" => Pos::new(state.window().view.top, 0),
        b"w$" => Pos::new(Rows::new(state, state.window()).last_shown(), 0),
        [b'\'', mark] => match state.mark(char::from(*mark)) {
            Some(place) => return Some(place),
            None => Pos::default(),
        },
        _ => return None,
    };
    Some(Place { buffer: state.buffer().id, pos })
}
