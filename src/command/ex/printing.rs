//! `:hardcopy`: lays lines out on pages, and hands them to 'printexpr' or a file.

use super::{Addresses, Args, ExCommand};
use crate::action::asking::callback;
use crate::action::files;
use crate::action::files::expand;
use crate::base::bytes::{ByteSlice, Scan, item_value, plural};
use crate::base::error::{Result, bail, err};
use crate::base::pos::{Line, LineRange};
use crate::base::{chars, interrupt};
use crate::editor::Editor;
use crate::editor::display::status::plain_text;
use crate::engine::formats::postscript::{Ink, Row, Sheet};
use crate::os::file::save;
use crate::os::path;
use crate::protocol::{Attrs, Rgb};
use crate::state::display::highlight::GroupId;
use crate::state::{State, opt};

pub const COMMANDS: &[ExCommand] = &[ExCommand::new("ha[rdcopy]", hardcopy)
    .range(Addresses::WholeFile)
    .bang()
    .completes("file")
    .doc("Print, or after > write PostScript to a file")];

const NUMBER_CELLS: usize = 8;
const GREY: Ink = Ink { colour: [110; 3], bold: false, italic: true };

fn plain(text: &str, ink: Ink) -> Row {
    text.chars().map(|c| (c.into(), ink)).collect()
}

/// Paper is white, so a light colour is darkened.
fn ink_of(state: &State, group: GroupId) -> Ink {
    let style = state.highlights.style(group);
    let rgb @ Rgb(red, green, blue) = style.fg.unwrap_or(Rgb::BLACK);
    Ink {
        colour: [red, green, blue].map(|part| if rgb.is_dark() { part } else { part / 2 }),
        bold: style.attrs.contains(Attrs::BOLD),
        italic: style.attrs.contains(Attrs::ITALIC),
    }
}

fn cells(state: &State, line: Line, from: usize, text: &[u8], in_colour: bool) -> Row {
    let (spans, tabs, mut row) = (state.surroundings().syntax_spans(line), state.buffer().tabs(), Row::new());
    for (col, cluster) in chars::clusters(text) {
        let span = spans.get(spans.partition_point(|span| span.end <= from + col)).filter(|_| in_colour);
        let ink = span.map(|span| ink_of(state, GroupId(span.shown as u16))).unwrap_or_default();
        match chars::unprintable_form(cluster) {
            _ if cluster == b"\t" => row.extend(plain(&" ".repeat(tabs.cells(cluster, row.len())), ink)),
            Some(shown) => row.extend(plain(&shown, ink)),
            None => row.push((chars::decode(cluster).0, ink)),
        }
    }
    row
}

/// The pages without their headers.
fn paginate(state: &State, lines: LineRange, cols: usize, rows: usize) -> Result<Vec<Vec<Row>>> {
    let options = state.get(opt::PRINTOPTIONS);
    let is = |name, value| item_value(&options, name) == Some(value);
    let (gutter, mut pages) = (if is("number", "y") { NUMBER_CELLS } else { 0 }, Vec::<Vec<Row>>::new());
    for line in lines {
        interrupt::check()?;
        let (mut number, mut from) = (format!("{line:6}  "), 0);
        for part in state.text().line(line).split(|&byte| byte == b'\x0c' && is("formfeed", "y")) {
            let all = cells(state, line, from, part, !is("syntax", "n"));
            let mut pieces: Vec<&[_]> = all.chunks(cols.saturating_sub(gutter).max(1)).collect();
            pieces.resize(if is("wrap", "n") { 1 } else { pieces.len().max(1) }, &[]);
            for (index, piece) in pieces.into_iter().enumerate() {
                let row = [&plain(&format!("{:gutter$.gutter$}", std::mem::take(&mut number)), GREY), piece]
                    .concat();
                match pages.last_mut().filter(|page| page.len() < rows && (from == 0 || index > 0)) {
                    Some(page) => page.push(row),
                    None => pages.push(vec![row]),
                }
            }
            from += part.len() + 1;
        }
    }
    Ok(pages)
}

fn hardcopy(editor: &mut Editor, args: &Args) -> Result {
    let options = editor.get(opt::PRINTOPTIONS);
    let sheet = Sheet::new(&options, &editor.get(opt::PRINTFONT));
    let header_rows =
        item_value(&options, "header").and_then(|rows| rows.parse().ok()).unwrap_or(2).min(sheet.rows() / 2);
    let mut pages = paginate(editor, args.range, sheet.cols(), sheet.rows() - header_rows)?;
    for (page, number) in pages.iter_mut().zip(1..).filter(|_| header_rows > 0) {
        editor.printed_page = Some(number);
        let header = editor.formatted(opt::PRINTHEADER, editor.current, sheet.cols(), ' ');
        editor.printed_page = None;
        let mut top = vec![Row::new(); header_rows];
        top[0] = plain(&plain_text(&header.unwrap_or_default()), Ink { bold: true, ..Ink::default() });
        page.splice(..0, top);
    }
    let document = sheet.document(&editor.buffer().name, &pages);
    let target =
        args.text.strip_prefix(b">").map(|name| expand::one_name(editor, name.skip_white())).transpose()?;
    let name = target.clone().map_or_else(files::temporary_name, Ok)?;
    let saved =
        save::save(&path::to_path(&name), &Default::default(), &mut |out| out.write_all(document.as_bytes()));
    saved.map_err(|_| err!(324, "Can't open PostScript output file"))?;
    if target.is_none() {
        editor.script.set_vim("fname_in", &name);
        editor.script.set_vim("cmdarg", args.text);
        if !callback::evaluate_option(editor, opt::PRINTEXPR)?.to_number().is_ok_and(|status| status == 0) {
            bail!(365, "Failed to print PostScript file");
        }
    }
    match pages.iter().flatten().flatten().filter(|cell| cell.0 > 0xff).count() {
        0 if target.is_some() => {
            editor.status(format!("\"{}\" {} page{}", name.as_bstr(), pages.len(), plural(pages.len())))
        }
        0 => editor.status("Print job sent."),
        lost => editor.warn(format!("{lost} character{} outside Latin-1 printed as ?", plural(lost))),
    }
    Ok(())
}
