//! Freeing values: cycles, which counting references cannot free, and very deep nests.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::dict::DictData;
use super::list::ListData;
use super::object::ObjectData;
use super::{Dict, Funcref, List, Object, Value};
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Function;

/// A container that had another stored in it, and so may be part of a cycle.
pub(super) enum Suspect {
    List(Weak<ListData>),
    Dict(Weak<DictData>),
    Object(Weak<ObjectData>),
    Frame(Weak<Frame>),
}

thread_local! {
    static SUSPECTS: RefCell<Vec<Suspect>> = const { RefCell::new(Vec::new()) };
    static NEXT_COLLECTION: Cell<usize> = const { Cell::new(FEWEST_SUSPECTS) };
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Vec<Value>>> = const { RefCell::new(Vec::new()) };
}

const FEWEST_SUSPECTS: usize = 20_000;
const DEEPEST_DROP: usize = 100;

pub(super) fn watch(suspect: Suspect) {
    SUSPECTS.with_borrow_mut(|suspects| suspects.push(suspect));
}

/// Notes the variables of a call that closures keep alive, as they may hold those closures.
pub fn watch_frame(frame: &Rc<Frame>) {
    watch(Suspect::Frame(Rc::downgrade(frame)));
}

/// Drops the contents of a container with bounded recursion.
pub(super) fn release(values: impl AsRef<[Value]> + IntoIterator<Item = Value>) {
    if values.as_ref().is_empty() {
        return;
    }
    let depth = DROP_DEPTH.get();
    if depth >= DEEPEST_DROP {
        // While the thread ends the list may be gone, and the values are then dropped at once.
        let _ = POSTPONED.try_with(|postponed| postponed.borrow_mut().push(values.into_iter().collect()));
        return;
    }
    DROP_DEPTH.set(depth + 1);
    drop(values);
    if depth == 0 {
        while let Ok(Some(values)) = POSTPONED.try_with(|postponed| postponed.borrow_mut().pop()) {
            drop(values);
        }
    }
    DROP_DEPTH.set(depth);
}

#[derive(Clone)]
enum Node {
    List(List),
    Dict(Dict),
    Object(Object),
    Func(Funcref),
    Function(Rc<Function>),
    Frame(Rc<Frame>),
}

impl Node {
    fn of(value: &Value) -> Option<Node> {
        match value {
            Value::List(list) | Value::Tuple(list) => Some(Node::List(list.clone())),
            Value::Object(object) => object.clone().map(Node::Object),
            Value::Dict(dict) => Some(Node::Dict(dict.clone())),
            Value::Func(func) => Some(Node::Func(func.clone())),
            _ => None,
        }
    }

    /// Its address and how many references to it there are.
    fn identity(&self) -> (usize, usize) {
        fn of<T>(node: &Rc<T>) -> (usize, usize) {
            (Rc::as_ptr(node) as usize, Rc::strong_count(node))
        }
        match self {
            Node::List(list) => of(&list.0),
            Node::Dict(dict) => of(&dict.0),
            Node::Object(object) => of(&object.0),
            Node::Func(func) => of(&func.0),
            Node::Function(function) => of(function),
            Node::Frame(frame) => of(frame),
        }
    }

    fn children(&self) -> Vec<Node> {
        match self {
            Node::List(list) => list.0.items.borrow().iter().filter_map(Node::of).collect(),
            Node::Dict(dict) => dict.0.entries.borrow().values().filter_map(|e| Node::of(&e.value)).collect(),
            Node::Object(object) => object.values().iter().filter_map(Node::of).collect(),
            Node::Func(func) => {
                let bound = func.args.iter().filter_map(Node::of).chain(func.this.clone().map(Node::Dict));
                bound
                    .chain(func.object.clone().map(Node::Object))
                    .chain(func.function.clone().map(Node::Function))
                    .collect()
            }
            Node::Function(function) => function.closure.clone().map(Node::Frame).into_iter().collect(),
            Node::Frame(frame) => {
                let links =
                    [frame.parent.clone().map(Node::Frame), frame.function.clone().map(Node::Function)];
                frame.values().iter().filter_map(Node::of).chain(links.into_iter().flatten()).collect()
            }
        }
    }

    fn empty(&self) {
        match self {
            Node::List(list) => drop(list.0.items.take()),
            Node::Dict(dict) => dict.clear(),
            Node::Object(object) => drop(object.0.slots.take()),
            Node::Frame(frame) => frame.clear(),
            Node::Func(_) | Node::Function(_) => {}
        }
    }
}

/// Collects once enough containers have come under suspicion to pay for the walk.
pub fn collect_if_due() {
    if SUSPECTS.with_borrow(Vec::len) >= NEXT_COLLECTION.get() {
        collect_cycles();
    }
}

/// Frees the containers that only other such containers refer to, and tells how many there were.
///
/// No roots need to be known: whatever has more references than the walk finds is held from outside.
pub fn collect_cycles() -> usize {
    let mut nodes = Vec::new();
    SUSPECTS.with_borrow_mut(|suspects| {
        suspects.retain(|suspect| {
            let node = match suspect {
                Suspect::List(list) => list.upgrade().map(|list| Node::List(List(list))),
                Suspect::Dict(dict) => dict.upgrade().map(|dict| Node::Dict(Dict(dict))),
                Suspect::Object(object) => object.upgrade().map(|object| Node::Object(Object(object))),
                Suspect::Frame(frame) => frame.upgrade().map(Node::Frame),
            };
            node.map(|node| nodes.push(node)).is_some()
        });
    });
    let suspects = nodes.len();
    let mut index: FxHashMap<usize, usize> = nodes.iter().map(|node| node.identity().0).zip(0..).collect();
    let mut edges: Vec<Vec<usize>> = Vec::new();
    while let Some(children) = nodes.get(edges.len()).map(Node::children) {
        let place = |child: Node| {
            *index.entry(child.identity().0).or_insert_with(|| {
                nodes.push(child);
                nodes.len() - 1
            })
        };
        edges.push(children.into_iter().map(place).collect());
    }
    // One reference to each is ours.
    let mut outside: Vec<usize> = nodes.iter().map(|node| node.identity().1 - 1).collect();
    edges.iter().flatten().for_each(|&child| outside[child] -= 1);
    let mut alive: Vec<bool> = outside.iter().map(|&count| count > 0).collect();
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&at| alive[at]).collect();
    while let Some(at) = pending.pop() {
        pending.extend(edges[at].iter().filter(|&&child| !std::mem::replace(&mut alive[child], true)));
    }
    NEXT_COLLECTION.set(suspects + nodes.len().max(FEWEST_SUSPECTS));
    let dead = nodes.iter().zip(alive).filter(|(_, alive)| !alive);
    dead.map(|(node, _)| node.empty()).count()
}
