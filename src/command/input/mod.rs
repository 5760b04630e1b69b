//! Input that is not a key.

use crate::action::windows::quit;
use crate::base::error::Result;
use crate::editor::Editor;
use crate::protocol::Input;
use crate::state::events::Event;

pub fn handle(ed: &mut Editor, input: Input) -> Result {
    match input {
        Input::Resize(size) => {
            ed.resize_screen(size);
            ed.fire(Event::VimResized)
        }
        Input::End => quit::exit(ed, 1),
        _ => Ok(()),
    }
}
