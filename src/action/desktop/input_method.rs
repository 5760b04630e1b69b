//! The input method, as far as 'imactivatefunc' and 'imstatusfunc' let a script run it.

use crate::action::asking::callback;
use crate::base::error::Result;
use crate::editor::Editor;
use crate::protocol::{Answer, Request};
use crate::state::opt;

/// The value of 'iminsert' that turns the input method on.
const WANTED: usize = 2;

pub fn is_on(ed: &mut Editor) -> Result<bool> {
    if ed.is_set(opt::IMSTATUSFUNC) {
        return Ok(callback::call_option(ed, opt::IMSTATUSFUNC, Vec::new())?.to_number()? != 0);
    }
    Ok(ed.front_end.request(Request::HasInputMethod) == Answer::Number(1))
}

fn turn(ed: &mut Editor, on: bool) -> Result {
    if ed.is_set(opt::IMACTIVATEFUNC) && !ed.get(opt::IMDISABLE) {
        callback::call_option(ed, opt::IMACTIVATEFUNC, vec![on.into()])?;
    }
    Ok(())
}

pub fn begin_typing(ed: &mut Editor) -> Result {
    turn(ed, ed.get(opt::IMINSERT) == WANTED)
}

/// It goes off for Normal mode, and 'iminsert' keeps whether it is to come back.
pub fn end_typing(ed: &mut Editor) -> Result {
    if ed.is_set(opt::IMSTATUSFUNC) && ed.get(opt::IMINSERT) != 1 && !ed.get(opt::IMDISABLE) {
        let was_on = is_on(ed)?;
        ed.set(opt::IMINSERT, if was_on { WANTED } else { 0 });
    }
    turn(ed, false)
}
