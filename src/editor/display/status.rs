//! Status lines, the tab line and the title in the user's own formats. They can run script, so they
//! are worked out before the screen is drawn.

use crate::base::chars;
use crate::base::id::WindowId;
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::engine::formats::status_format;
use crate::engine::formats::status_format::{Glyph, Item, Source};
use crate::engine::script::Value;
use crate::os::path;
use crate::screen::grid::fill_char;
use crate::screen::{buffer_label, scrolled_part};
use crate::state::input::mode::Mode;
use crate::state::options::{Opt, Setter, Words};
use crate::state::{Window, opt};

/// The window is current while its line is worked out.
struct InWindow<'a> {
    ed: &'a mut Editor,
    setter: Option<Setter>,
    failed: bool,
}

impl Source for InWindow<'_> {
    fn item(&mut self, letter: u8) -> Option<Item> {
        let ed = &*self.ed;
        let (buffer, cursor, file_type) = (ed.buffer(), ed.cursor(), ed.get(opt::FILETYPE));
        let flag = |on: bool, lower: &'static str, upper: &'static str| {
            Item::Flag(if !on {
                ""
            } else if letter.is_ascii_lowercase() {
                lower
            } else {
                upper
            })
        };
        let col =
            if ed.line().is_empty() && !matches!(ed.mode, Mode::Insert(_)) { 0 } else { cursor.col + 1 };
        Some(match letter {
            b'f' => Item::Text(path::abbreviate_home(&buffer_label(buffer))),
            b'F' if !buffer.name.is_empty() => Item::Text(path::abbreviate_home(&buffer.file.path)),
            b'F' | b't' => Item::Text(path::tail(&buffer_label(buffer)).to_vec()),
            b'm' | b'M' => match (buffer.is_modified(), ed.get(opt::MODIFIABLE)) {
                (true, false) => flag(true, "[+-]", ",+-"),
                (false, false) => flag(true, "[-]", ",-"),
                (modified, true) => flag(modified, "[+]", ",+"),
            },
            b'r' | b'R' => flag(ed.get(opt::READONLY), "[RO]", ",RO"),
            b'h' | b'H' => flag(&*ed.get(opt::BUFTYPE) == "help", "[Help]", ",HLP"),
            b'w' | b'W' => flag(ed.get(opt::PREVIEWWINDOW), "[Preview]", ",PRV"),
            b'y' if !file_type.is_empty() => Item::Text(format!("[{file_type}]").into()),
            b'Y' if !file_type.is_empty() => Item::Text(format!(",{}", file_type.to_uppercase()).into()),
            b'n' => Item::Number(buffer.id.0),
            b'b' | b'B' => Item::Number(match chars::char_at(ed.line(), cursor.col) {
                10 => 0,
                code => code as usize,
            }),
            b'o' | b'O' if buffer.is_empty => Item::Number(0),
            b'o' | b'O' => Item::Number(
                ed.text().size(LineRange::new(1, cursor.line - 1))
                    + (buffer.line_break_len() - 1) * (cursor.line - 1)
                    + col.max(1),
            ),
            b'N' => Item::Number(ed.printed_page.unwrap_or(ed.tab_index + 1)),
            b'l' => Item::Number(if buffer.is_empty { 0 } else { cursor.line }),
            b'L' => Item::Number(ed.last_line()),
            b'c' => Item::Number(col),
            b'v' => Item::Number(ed.cursor_column() + 1),
            b'V' if ed.cursor_column() + 1 != col => {
                Item::Text(format!("-{}", ed.cursor_column() + 1).into())
            }
            b'p' => Item::Number(cursor.line * 100 / ed.last_line()),
            b'P' => Item::Text(scrolled_part(ed, ed.window()).into()),
            b'S' => Item::Text(crate::screen::shown_command(ed).into()),
            b'q' if &*ed.get(opt::BUFTYPE) == "quickfix" => Item::Text(buffer_label(buffer)),
            b'k' if ed.get(opt::IMINSERT) == 1 => Item::Text(format!("<{}>", ed.language_name()).into()),
            b'a' => Item::Text(ed.argument_note(ed.window()).into()),
            _ => return None,
        })
    }

    fn evaluate(&mut self, expression: &[u8]) -> Vec<u8> {
        let value = self
            .ed
            .isolated(|ed| ed.with_text_locked(|ed| ed.evaluate_for(self.setter, expression)?.to_str()));
        self.failed |= value.is_none();
        value.unwrap_or_default().to_vec()
    }
}

impl Editor {
    /// The option's line for a window, or `None` if the option is empty. One that fails is emptied,
    /// or its error would come back with every redraw.
    pub fn formatted(
        &mut self,
        option: Opt<Words>,
        id: WindowId,
        room: usize,
        fill: char,
    ) -> Option<Vec<Glyph>> {
        self.rendered(option, id, |format, source| status_format::render(format, room.max(1), fill, source))
    }

    /// The label of a tab page in the tab panel, which may have several lines.
    fn panel_label(&mut self, tab: usize) -> Option<Vec<Vec<Glyph>>> {
        let window = self.tabs.get(tab).map(|_| self.current_window_of(tab))?;
        let room = self.tab_panel_cols().len().saturating_sub(self.has_item(opt::TABPANELOPT, "vert").into());
        self.script.globals.insert("actual_curtabpage", tab + 1);
        let (size, fill) = ([self.get(opt::LINES).max(2), room.max(1)], ' ');
        let label = self.rendered(opt::TABPANEL, window, |format, source| {
            status_format::render_rows(format, size, fill, source)
        });
        self.script.globals.remove("actual_curtabpage");
        label
    }

    fn rendered<T>(
        &mut self,
        option: Opt<Words>,
        id: WindowId,
        render: impl FnOnce(&[u8], &mut InWindow) -> T,
    ) -> Option<T> {
        let format = Some(self.get_in(self.windows.get(id)?, option)).filter(|format| !format.is_empty())?;
        let setter = self.setter_in(&self.windows[id], option.0);
        let variables = [
            ("actual_curbuf", self.window().buffer.0.to_string().into()),
            ("actual_curwin", self.current.0.to_string().into()),
            ("statusline_winid", Value::from(id.0)),
        ];
        variables.iter().for_each(|(name, value)| self.script.globals.insert(*name, value.clone()));
        // `%!` is evaluated in the current window, and the items in the one that they are for.
        let mut outer = InWindow { ed: self, setter, failed: false };
        let format = format
            .strip_prefix("%!")
            .map_or_else(|| format.as_bytes().to_vec(), |expression| outer.evaluate(expression.as_bytes()));
        let failed = outer.failed;
        let line = self.windows.get(id).is_some().then(|| {
            self.in_window(id, |ed| {
                let mut source = InWindow { ed, setter, failed };
                let line = render(&format, &mut source);
                if source.failed {
                    ed.set(option, "");
                }
                line
            })
        });
        variables.iter().for_each(|(name, _)| drop(self.script.globals.remove(name)));
        line
    }

    pub fn update_status_lines(&mut self) {
        if std::mem::replace(&mut self.custom_lines.updating, true) {
            return;
        }
        self.custom_lines.status.clear();
        self.custom_lines.rulers.clear();
        for id in self.tab().windows() {
            let cells = crate::screen::ruler_cells(self) - 1;
            if self.get(opt::RULER)
                && let Some(ruler) = self.formatted(opt::RULERFORMAT, id, cells, ' ')
            {
                self.custom_lines.rulers.push((id, plain_text(&ruler)));
            }
            let Some(window) = self.windows.get(id).filter(|window| window.has_status_line()) else {
                continue;
            };
            let fill = fill_char(
                &self.get_in(window, opt::FILLCHARS),
                if id == self.current { "stl" } else { "stlnc" },
                ' ',
            );
            let size = [self.status_limit(window), window.area.cols.max(1)];
            let rows = self.rendered(opt::STATUSLINE, id, |format, source| {
                status_format::render_rows(format, size, fill, source)
            });
            self.custom_lines.status.extend(rows.map(|rows| (id, rows)));
        }
        let has_grown = |window: &Window| {
            window.has_status_line() && window.status_rows != self.wanted_status_rows(window)
        };
        if self.tab().windows().into_iter().any(|id| has_grown(&self.windows[id])) {
            let tab = self.tab_index;
            self.change_layout(tab, |_, _| ());
        }
        let (current, columns) = (self.current, self.window_cols().len());
        let in_panel = if self.tab_panel_cols().is_empty() { 0 } else { self.tabs.len() };
        self.custom_lines.panel = (0..in_panel).map_while(|tab| self.panel_label(tab)).collect();
        self.custom_lines.tabs =
            if self.first_row() > 0 { self.formatted(opt::TABLINE, current, columns, ' ') } else { None };
        self.custom_lines.updating = false;
    }
}

pub fn plain_text(line: &[Glyph]) -> String {
    line.iter().map(|glyph| String::from_utf8_lossy(&glyph.text)).collect()
}
