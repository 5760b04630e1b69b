//! The window as a screen reader sees it: all that can be clicked, and the cursor's line.

use std::hash::BuildHasher;

use accesskit::{Action, Node, NodeId, Role, TreeId, TreeInfo, TreeUpdate};

use crate::gui::chrome::{Hit, Target};
use crate::gui::dialog::Dialog;
use crate::protocol::Frame;

const ROOT: NodeId = NodeId(1);
const DIALOG: NodeId = NodeId(2);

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

fn cursor_line(frame: &Frame) -> String {
    let cells = frame.rows.get(frame.cursor.pos.row).into_iter().flat_map(|row| row.cells.iter());
    cells
        .filter(|cell| cell.width > 0)
        .map(|cell| cell.cluster.text())
        .collect::<String>()
        .trim_end()
        .to_owned()
}

pub fn tree(frame: &Frame, hits: &[Hit], dialog: Option<&Dialog>, focus: Option<Target>) -> TreeUpdate {
    let (mut root, mut form, mut nodes) = (Node::new(Role::Window), Node::new(Role::Dialog), Vec::new());
    root.set_label(frame.title.as_str());
    for (hit, role) in hits.iter().filter_map(|hit| Some((hit, role(hit.target)?))) {
        let (mut node, rect) = (Node::new(role), hit.rect);
        node.set_label(if hit.target == Target::Grid { cursor_line(frame) } else { hit.name.clone() });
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
