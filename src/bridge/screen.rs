//! Frames as the events of Neovim's line grid, for its GUIs.

use rustc_hash::FxHashMap;

use crate::base::error::{Result, bail};
use crate::command::api::invalid;
use crate::command::api::peers::{colour_number, describe_style, with_caller};
use crate::editor::Editor;
use crate::editor::channels::peers::Peer;
use crate::engine::script::{Dict, List, Str, Value, dict, list};
use crate::protocol::{Cell, CursorShape, Frame, GridSize, Input, Style};

pub const OPTIONS: [&str; 2] = ["rgb", "ext_linegrid"];
const GRID: i64 = 1;

/// Each with the types and names of its parameters.
const EVENTS: [(&str, &str); 12] = [
    ("default_colors_set", "Integer rgb_fg,Integer rgb_bg,Integer rgb_sp,Integer cterm_fg,Integer cterm_bg"),
    ("flush", ""),
    ("grid_cursor_goto", "Integer grid,Integer row,Integer col"),
    ("grid_line", "Integer grid,Integer row,Integer col_start,Array data"),
    ("grid_resize", "Integer grid,Integer width,Integer height"),
    ("hl_attr_define", "Integer id,Dictionary rgb_attrs,Dictionary cterm_attrs,Array info"),
    ("mode_change", "String mode,Integer mode_idx"),
    ("mode_info_set", "Boolean enabled,Array cursor_styles"),
    ("mouse_off", ""),
    ("mouse_on", ""),
    ("option_set", "String name,Object value"),
    ("set_title", "String title"),
];

/// What one peer has been sent.
#[derive(Default)]
struct Screen {
    versions: Vec<u64>,
    styles: FxHashMap<Style, usize>,
    /// The last arguments of each event that sets something, by the event and what it sets.
    sent: FxHashMap<(&'static str, &'static str), Value>,
    batch: Vec<Value>,
}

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
        let update =
            |peer: &mut Peer| Some(peer.screen.as_mut()?.downcast_mut::<Screen>()?.update(ed, frame));
        if let Some(batch) = channel.with_peer(update).flatten().filter(|batch| !batch.is_empty()) {
            // The events are flat, so they can be encoded.
            let _ = channel.notify(b"redraw", &batch);
        }
    }
}

impl Screen {
    /// Says whether the arguments are new.
    fn set(&mut self, event: &'static str, subject: &'static str, arguments: List) -> bool {
        let arguments = Value::from(arguments);
        let is_new = self.sent.insert((event, subject), arguments.clone()).is_none_or(|old| old != arguments);
        self.batch.extend(is_new.then(|| list![event, arguments].into()));
        is_new
    }

    fn update(&mut self, ed: &Editor, frame: &Frame) -> Vec<Value> {
        let settings = &frame.settings;
        self.set("option_set", "guifont", list!["guifont", settings.guifont.as_str()]);
        self.set("option_set", "guifontwide", list!["guifontwide", settings.guifontwide.as_str()]);
        self.set("option_set", "linespace", list!["linespace", i64::from(settings.linespace)]);
        self.set("option_set", "ext_linegrid", list!["ext_linegrid", Value::Bool(true)]);
        self.set("set_title", "", list![frame.title.as_str()]);
        if self.sent.insert(("mouse", ""), Value::Bool(settings.mouse)) != Some(Value::Bool(settings.mouse)) {
            self.batch.push(list![if settings.mouse { "mouse_on" } else { "mouse_off" }, list![]].into());
        }
        let (text, page) = ed.highlights.window_colours();
        let colours = list![colour_number(text), colour_number(page), colour_number(text), 0i64, 0i64];
        if self.set("default_colors_set", "", colours)
            | self.set("grid_resize", "", list![GRID, frame.size.cols, frame.size.rows])
        {
            self.versions.clear();
        }
        self.versions.resize(frame.rows.len(), u64::MAX);
        for (index, row) in frame.rows.iter().enumerate() {
            if std::mem::replace(&mut self.versions[index], row.version) != row.version {
                let cells = self.cells(&row.cells);
                self.batch.push(list!["grid_line", list![GRID, index, 0i64, cells]].into());
            }
        }
        self.cursor(ed, frame);
        self.batch.extend((!self.batch.is_empty()).then(|| list!["flush", list![]].into()));
        std::mem::take(&mut self.batch)
    }

    fn style_number(&mut self, style: Style) -> usize {
        let next = self.styles.len() + 1;
        let number = if style == Style::default() { 0 } else { *self.styles.entry(style).or_insert(next) };
        if number == next {
            let definition =
                list![number, describe_style(style, true), describe_style(style, false), list![]];
            self.batch.push(list!["hl_attr_define", definition].into());
        }
        number
    }

    fn cells(&mut self, cells: &[Cell]) -> Value {
        let text = |cell: &Cell| if cell.width == 0 { String::new() } else { cell.cluster.text() };
        cells
            .chunk_by(|a, b| a == b)
            .map(|run| list![text(&run[0]), self.style_number(run[0].style), run.len()])
            .collect()
    }

    /// The table of modes has only the current one.
    fn cursor(&mut self, ed: &Editor, frame: &Frame) {
        let (shape, share) = match frame.cursor.shape {
            CursorShape::Block => ("block", 0),
            CursorShape::Vertical(share) => ("vertical", share),
            CursorShape::Horizontal(share) => ("horizontal", share),
        };
        let mode = match ed.mode_name().as_bytes() {
            [b'i' | b't', ..] => "insert",
            [b'R', ..] => "replace",
            [b'c', ..] => "cmdline_normal",
            [b'n', b'o', ..] => "operator",
            _ if ed.visual.is_some() => "visual",
            _ => "normal",
        };
        let [wait, on, off] =
            frame.cursor.blink.map_or([0; 3], |blink| [blink.wait, blink.on, blink.off]).map(i64::from);
        let look = dict! {
            "name" => mode, "short_name" => &mode[..1], "cursor_shape" => shape, "cell_percentage" => i64::from(share),
            "blinkwait" => wait, "blinkon" => on, "blinkoff" => off, "attr_id" => 0i64, "attr_id_lm" => 0i64,
        };
        if self.set("mode_info_set", "", list![Value::Bool(true), list![look]]) {
            self.batch.push(list!["mode_change", list![mode, 0i64]].into());
        }
        self.set("grid_cursor_goto", "", list![GRID, frame.cursor.pos.row, frame.cursor.pos.col]);
    }
}
