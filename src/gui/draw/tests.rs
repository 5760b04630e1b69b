use std::rc::Rc;

use super::*;

fn rows(colors: &[u32]) -> Scene {
    let part = |(index, &color): (usize, &u32)| {
        let bounds = Rect::new(0, index as i32 * 10, 100, 10);
        Rc::new(Part { bounds, shapes: vec![Shape::plain(bounds, Color::hex(color))], ..Part::default() })
    };
    let parts = colors.iter().enumerate().map(part).collect();
    Scene { bounds: Rect::new(0, 0, 100, 50), background: Color::hex(0), generation: 0, parts }
}

#[test]
fn an_equal_scene_has_no_damage() {
    assert_eq!(rows(&[1, 2, 3]).damage_since(Some(&rows(&[1, 2, 3])), 0), []);
}

#[test]
fn changed_rows_that_touch_become_one_band() {
    let damage = rows(&[9, 9, 3, 4, 9]).damage_since(Some(&rows(&[1, 2, 3, 4, 5])), 0);
    assert_eq!(damage, [Rect::new(0, 0, 100, 20), Rect::new(0, 40, 100, 10)]);
}

#[test]
fn a_part_that_goes_leaves_damage() {
    assert_eq!(rows(&[1]).damage_since(Some(&rows(&[1, 2])), 0), [Rect::new(0, 10, 100, 10)]);
}

#[test]
fn new_bitmaps_damage_everything() {
    assert_eq!(rows(&[1]).damage_since(Some(&rows(&[1])), 1), [Rect::new(0, 0, 100, 50)]);
}
