//! Where floating windows go, and drawing them.

use crate::base::id::WindowId;
use crate::base::pos::{Direction, Pos};
use crate::protocol::Style;
use crate::screen::grid::{Grid, combine};
use crate::screen::line::layout::Layout;
use crate::state::display::floats::Float;
use crate::state::window::Area;
use crate::state::{State, Window, opt};

/// The row and column in a window of a place in its text.
fn offset_of(state: &State, window: &Window, pos: Pos) -> (usize, usize) {
    let layout = Layout::new(state, window);
    let pos = Pos { line: pos.line.clamp(1, layout.text.line_count()), ..pos };
    let above = layout.lines_from(window.view.top, Direction::Forward).take(window.area.rows);
    let rows: usize =
        above.take_while(|line| *line < pos.line).map(|line| layout.height(line, window.area.rows)).sum();
    let (row, col) = layout.spot(pos, 0);
    (rows + row, (layout.gutter + col).saturating_sub(window.view.left))
}

pub fn lay_out(state: &mut State, id: WindowId) {
    let parent = state.float(id).and_then(|float| float.config.parent);
    let origin = parent.and_then(|(parent, pos)| {
        let window = state.windows.get(parent)?;
        let (row, col) = pos.map_or((0, 0), |pos| offset_of(state, window, pos));
        Some((window.area.row + row, window.area.col + col))
    });
    state.place_float(id, origin.unwrap_or_default());
}

pub fn draw(grid: &mut Grid, state: &State) {
    for float in state.floats_over(state.tab().id) {
        let window = &state.windows[float.window];
        let (Area { row, col, rows, cols }, [_, right, bottom, _]) = (window.area, float.config.margins());
        if row + rows + bottom > grid.rows().len() || col + cols + right > grid.cols() {
            continue;
        }
        let own = window.options.get(opt::WINCOLOR);
        let group = [&*own, "NormalFloat"].into_iter().find(|name| state.highlights.find(name).is_some());
        let base = state.highlights.style_named(group.unwrap_or("Pmenu"));
        (row..row + rows).for_each(|row| grid.fill(row, col..col + cols, ' ', Default::default()));
        crate::screen::draw_text(grid, state, window);
        grid.underlay(window.area, base);
        draw_border(grid, state, float, base);
    }
}

fn draw_border(grid: &mut Grid, state: &State, float: &Float, base: Style) {
    let (Area { row, col, rows, cols }, [top, right, bottom, left]) =
        (state.windows[float.window].area, float.config.margins());
    let rows = [row - top..row, row..row + rows, row + rows..row + rows + bottom];
    let cols = [col - left..col, col..col + cols, col + cols..col + cols + right];
    let clockwise = [(0, 0), (0, 1), (0, 2), (1, 2), (2, 2), (2, 1), (2, 0), (1, 0)];
    for ((mark, group), (down, across)) in float.config.border.iter().zip(clockwise) {
        let mark = mark.to_string().chars().next().unwrap_or(' ');
        let style = combine(base, state.highlights.style_named(&group.to_string()));
        rows[down].clone().for_each(|row| grid.fill(row, cols[across].clone(), mark, style));
    }
}
