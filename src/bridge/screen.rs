//! Attaching Neovim's GUIs to the screen.

use super::line_grid::Screen;
use crate::base::error::{Result, bail};
use crate::command::api::invalid;
use crate::command::api::peers::with_caller;
use crate::editor::Editor;
use crate::editor::channels::peers::Peer;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::protocol::{Frame, GridSize, Input};

pub const OPTIONS: [&str; 2] = ["rgb", "ext_linegrid"];

/// Each with the types and names of its parameters.
const EVENTS: [(&str, &str); 13] = [
    ("default_colors_set", "Integer rgb_fg,Integer rgb_bg,Integer rgb_sp,Integer cterm_fg,Integer cterm_bg"),
    ("flush", ""),
    ("grid_cursor_goto", "Integer grid,Integer row,Integer col"),
    ("grid_line", "Integer grid,Integer row,Integer col_start,Array data"),
    ("grid_resize", "Integer grid,Integer width,Integer height"),
    (
        "grid_scroll",
        "Integer grid,Integer top,Integer bot,Integer left,Integer right,Integer rows,Integer cols",
    ),
    ("hl_attr_define", "Integer id,Dictionary rgb_attrs,Dictionary cterm_attrs,Array info"),
    ("mode_change", "String mode,Integer mode_idx"),
    ("mode_info_set", "Boolean enabled,Array cursor_styles"),
    ("mouse_off", ""),
    ("mouse_on", ""),
    ("option_set", "String name,Object value"),
    ("set_title", "String title"),
];

pub fn events() -> Vec<Dict> {
    let parameters =
        |all: &str| all.split_terminator(',').map(|one| one.split(' ').collect::<Value>()).collect::<Value>();
    EVENTS
        .iter()
        .map(|(name, all)| dict! { "name" => *name, "parameters" => parameters(all), "since" => 5i64 })
        .collect()
}

pub fn check_option(name: &Str, value: &Value) -> Result {
    match name.bytes() {
        b"ext_linegrid" if !value.is_truthy() => Err(invalid("Only the line grid is sent")),
        // Clients ask for these unless told not to. What they would draw stays in the grid.
        b"ext_popupmenu" | b"ext_tabline" | b"ext_wildmenu" | b"ext_cmdline" => Ok(()),
        other if other.starts_with(b"ext_") && other != b"ext_linegrid" && value.is_truthy() => {
            Err(invalid(format!("No such UI option: {name}")))
        }
        _ => Ok(()),
    }
}

pub fn attach(ed: &mut Editor, width: i64, height: i64, options: Dict) -> Result {
    options.entries().iter().try_for_each(|(name, value)| check_option(name, value))?;
    check_option(&"ext_linegrid".into(), &options.get("ext_linegrid").unwrap_or_default())?;
    let size = checked(width, height)?;
    if with_caller(ed, |peer| peer.screen.is_some())? {
        bail!(0, "UI already attached to channel: {}", ed.channels.service.caller);
    }
    with_caller(ed, |peer| peer.screen = Some(Box::new(Screen::default())))?;
    ed.resize_screen(size);
    Ok(())
}

fn checked(width: i64, height: i64) -> Result<GridSize> {
    let size = GridSize { rows: height.clamp(2, 1000) as usize, cols: width.clamp(12, 10_000) as usize };
    (width > 0 && height > 0).then_some(size).ok_or_else(|| invalid("Expected width > 0 and height > 0"))
}

fn check_attached(ed: &Editor) -> Result {
    if !with_caller(ed, |peer| peer.screen.is_some())? {
        bail!(0, "UI not attached to channel: {}", ed.channels.service.caller);
    }
    Ok(())
}

pub fn detach(ed: &mut Editor) -> Result {
    check_attached(ed).and_then(|()| with_caller(ed, |peer| peer.screen = None))
}

pub fn resize(ed: &mut Editor, width: i64, height: i64) -> Result {
    check_attached(ed)?;
    ed.typeahead.input.push_back(Input::Resize(checked(width, height)?));
    Ok(())
}

pub fn all(ed: &Editor) -> Vec<Dict> {
    use crate::state::opt::{COLUMNS, LINES};
    let attached =
        ed.channels.peers().filter(|channel| channel.with_peer(|peer| peer.screen.is_some()) == Some(true));
    let describe = |number: i64| {
        let info = dict! { "chan" => number, "width" => ed.get(COLUMNS), "height" => ed.get(LINES) };
        OPTIONS.into_iter().for_each(|option| info.insert(option, Value::Bool(true)));
        info
    };
    attached.map(|channel| describe(channel.number)).collect()
}

/// Sends each attached peer what has changed.
pub fn show(ed: &Editor, frame: &Frame) {
    for channel in ed.channels.peers() {
        let update = |peer: &mut Peer| peer.screen.as_mut()?.downcast_mut::<Screen>()?.update(ed, frame);
        channel.with_peer(update).flatten().into_iter().for_each(|message| channel.post(&message));
    }
}
