use super::*;

fn names(value: &str) -> Vec<String> {
    FontSpec::parse_list(value).iter().map(FontSpec::to_string).collect()
}

#[test]
fn three_forms_name_the_same_font() {
    assert_eq!(names("Fira Code Bold 14"), ["Fira Code Bold 14"]);
    assert_eq!(names("Fira_Code:h14:b:cANSI"), ["Fira Code Bold 14"]);
    assert_eq!(names("-misc-Fira Code-bold-r-normal--*-140-*-*-m-*-iso10646-1"), ["Fira Code Bold 14"]);
}

#[test]
fn a_list_drops_entries_that_are_malformed() {
    assert_eq!(names("A 9, B:x, C 1e9, D\\,E 10.5"), ["A 9", "D\\,E 10.5"]);
}

#[test]
fn text_shows_on_a_machine_with_no_fonts() {
    let mut fonts = Typesetter::new(Library::with(Default::default()));
    assert_eq!(fonts.library.find("Nowhere 12"), None);
    fonts.choose(&Settings::default(), "Nowhere 12,dejavu sans mono 11", 1.0);
    assert_eq!((fonts.cell.width, fonts.cell.height), (9, 18));
    assert_eq!(fonts.cell_glyphs(Cluster::of('a'), 1, Attrs::BOLD).len(), 1);
    assert!(fonts.label("File", Type::Body).width > 15);
}

#[test]
fn box_lines_reach_the_edges_of_any_cell() {
    for (width, height) in [(7, 13), (9, 18), (12, 41)] {
        let cell = CellMetrics { width, height, baseline: 10, stroke: 1 };
        let Some(Bitmap { pixels: Pixels::Mask(mask), .. }) = boxes::draw('┼', cell) else {
            panic!("not drawn")
        };
        let lit = mask.iter().filter(|alpha| **alpha == 255).count();
        assert_eq!(lit as i32, width + height - 1);
    }
}

#[test]
fn every_built_in_icon_draws_something() {
    for number in 0..31 {
        let Some(Bitmap { pixels: Pixels::Mask(mask), .. }) = Picture::BuiltIn(number).draw(24) else {
            panic!("{number}")
        };
        assert!(mask.iter().any(|alpha| *alpha > 200), "{number}");
    }
}

#[test]
fn xpm_icons_are_read_and_broken_ones_refused() {
    let image =
        icons::read_xpm("static char *x[] = {\"2 1 2 1\", \"a c #ff0000\", \"  c None\", \"a \"};").unwrap();
    assert_eq!(image.into_raw(), [255, 0, 0, 255, 0, 0, 0, 0]);
    assert!(icons::read_xpm("\"99999 99999 1 1\"").is_none());
}
