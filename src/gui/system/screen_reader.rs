//! The window as a screen reader sees it: all that can be clicked, and the cursor's line.

use std::hash::BuildHasher;

use accesskit::{Action, Node, NodeId, Role, TextPosition, TextSelection, TreeId, TreeInfo, TreeUpdate};

use crate::gui::chrome::{Hit, Target};
use crate::gui::dialog::Dialog;
use crate::protocol::{Cluster, Frame};

const ROOT: NodeId = NodeId(1);
const DIALOG: NodeId = NodeId(2);
const LINE: NodeId = NodeId(3);

pub fn node_id(target: Target) -> NodeId {
    NodeId(rustc_hash::FxBuildHasher.hash_one(("target", target)))
}

fn role(target: Target) -> Option<Role> {
    Some(match target {
        Target::Grid => Role::MultilineTextInput,
        Target::BarMenu(_) | Target::MenuItem { .. } | Target::MenuTear { .. } => Role::MenuItem,
        Target::Tool(_) | Target::TabClose(_) | Target::TabNew | Target::Button(_) => Role::Button,
        Target::Tab(_) => Role::Tab,
        Target::Field(_) => Role::TextInput,
        Target::Check(_) => Role::CheckBox,
        Target::ListRow(_) => Role::ListItem,
        Target::Blank | Target::MenuScroll { .. } | Target::Scrollbar(_) => return None,
    })
}

/// The text in the cursor's row, and how many characters are before the cursor.
fn cursor_line(frame: &Frame) -> (Node, usize) {
    let cells = frame.rows.get(frame.cursor.pos.row).map_or(&[][..], |row| &row.cells);
    let col = frame.cursor.pos.col.min(cells.len());
    let end = cells.iter().rposition(|cell| cell.cluster != Cluster::SPACE).map_or(0, |last| last + 1);
    let characters =
        |end: usize| cells[..end].iter().filter(|cell| cell.width > 0).map(|cell| cell.cluster.text());
    // A length has to fit in a byte.
    let all: Vec<String> =
        characters(end.max(col)).map(|it| it[..it.floor_char_boundary(255)].into()).collect();
    let mut line = Node::new(Role::TextRun);
    line.set_character_lengths(all.iter().map(|it| it.len() as u8).collect::<Vec<_>>());
    line.set_value(all.concat());
    (line, characters(col).count())
}

pub fn tree(frame: &Frame, hits: &[Hit], dialog: Option<&Dialog>, focus: Option<Target>) -> TreeUpdate {
    let (mut root, mut form, mut nodes) = (Node::new(Role::Window), Node::new(Role::Dialog), Vec::new());
    root.set_label(frame.title.as_str());
    for (hit, role) in hits.iter().filter_map(|hit| Some((hit, role(hit.target)?))) {
        let (mut node, rect) = (Node::new(role), hit.rect);
        node.set_label(hit.name.as_str());
        if hit.target == Target::Grid {
            let (line, character_index) = cursor_line(frame);
            let caret = TextPosition { node: LINE, character_index };
            node.set_text_selection(TextSelection { anchor: caret, focus: caret });
            node.push_child(LINE);
            nodes.push((LINE, line));
        }
        node.set_bounds(accesskit::Rect::new(
            rect.x.into(),
            rect.y.into(),
            rect.right().into(),
            rect.bottom().into(),
        ));
        node.add_action(Action::Click);
        let in_form = matches!(
            hit.target,
            Target::Button(_) | Target::Field(_) | Target::Check(_) | Target::ListRow(_)
        );
        if in_form { &mut form } else { &mut root }.push_child(node_id(hit.target));
        nodes.push((node_id(hit.target), node));
    }
    if let Some(dialog) = dialog {
        form.set_label(dialog.title.as_str());
        form.set_description(dialog.message.as_str());
        root.push_child(DIALOG);
        nodes.push((DIALOG, form));
    }
    let focus = focus
        .map(node_id)
        .filter(|id| nodes.iter().any(|node| node.0 == *id))
        .unwrap_or(node_id(Target::Grid));
    nodes.push((ROOT, root));
    TreeUpdate { nodes, tree: Some(TreeInfo::new(ROOT)), tree_id: TreeId::ROOT, focus }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::{Cell, Row};

    #[test]
    fn the_caret_counts_characters_and_not_cells() {
        let cell = |(c, width)| Cell { width, ..Cell::new(c, Default::default()) };
        let cells = [('日', 2), (' ', 0), ('a', 1), ('b', 1), (' ', 1)].map(cell);
        let mut frame = Frame { rows: vec![Row { version: 1, cells: cells.into() }], ..Frame::default() };
        frame.cursor.pos.col = 3;
        let (line, caret) = cursor_line(&frame);
        assert_eq!((line.value(), line.character_lengths(), caret), (Some("日ab"), &[3, 1, 1][..], 2));
    }
}
