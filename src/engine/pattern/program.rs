//! From the tree of a pattern to the steps that the backtracker runs.

use super::class::Class;
use super::tree::{Assertion, Look, Node, UNBOUNDED};
use crate::base::chars;
use crate::base::error::{Result, bail};

const MAX_STEPS: usize = 200_000;
/// Registers for the start and end of 20 groups come first, then one for each loop that needs it.
pub const GROUP_REGISTERS: usize = 40;

#[derive(Debug)]
pub enum Step {
    Bytes(Vec<u8>),
    /// One character, which is compared after folding if case is ignored.
    Char(u32),
    Composed {
        base: Option<u32>,
        marks: Vec<u32>,
    },
    AnyMarks,
    One(Box<Single>),
    /// A loop over single characters. `then` is a byte that must follow.
    Many {
        single: Box<Single>,
        min: usize,
        max: usize,
        greedy: bool,
        then: Option<u8>,
    },
    Newline,
    /// Go on at `first`, and at `second` if that fails.
    Fork {
        first: usize,
        second: usize,
    },
    /// Like `Fork` to the next step, which is skipped at once if it cannot start with this byte.
    Branch {
        starts: Box<ByteSet>,
        otherwise: usize,
    },
    Jump(usize),
    Save(usize),
    /// Leaves a loop whose body, begun where the register says, took no text.
    ExitIfEmpty {
        register: usize,
        exit: usize,
    },
    Assert(Assertion),
    /// The body follows and ends in `Accept`. It takes at most `longest` characters.
    Look {
        kind: Look,
        next: usize,
        longest: usize,
        crosses_lines: bool,
        starts: Box<ByteSet>,
    },
    BackReference(usize),
    External(usize),
    Accept,
}

/// A class, with its answers for ASCII worked out where no option decides them.
#[derive(Debug)]
pub struct Single {
    pub class: Class,
    pub ascii: Option<[bool; 128]>,
}

/// The bytes that a match can start with. The end of a line counts as `\n`.
#[derive(Clone, Debug)]
pub struct ByteSet([bool; 256]);

impl ByteSet {
    pub fn starting(node: &Node, ignore_case: bool) -> ByteSet {
        let mut set = ByteSet([false; 256]);
        if set.add(node, ignore_case) { ByteSet([true; 256]) } else { set }
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    /// Its members, if they are so few that `memchr` can look for them all at once.
    pub fn few(&self) -> Option<[u8; 3]> {
        let mut members = (0..=u8::MAX).filter(|&byte| self.has(byte));
        let first = members.next()?;
        let few = [first, members.next().unwrap_or(first), members.next().unwrap_or(first)];
        members.next().is_none().then_some(few)
    }

    /// Adds the first bytes of `node`, and tells whether it can match without taking any.
    fn add(&mut self, node: &Node, ignore_case: bool) -> bool {
        match node {
            Node::Char(c) | Node::Composed { base: Some(c), .. } => {
                match u8::try_from(if ignore_case { chars::fold(*c) } else { *c }) {
                    Ok(byte @ ..128) if ignore_case => {
                        self.0[usize::from(byte.to_ascii_lowercase())] = true;
                        self.0[usize::from(byte.to_ascii_uppercase())] = true;
                        self.0[128..].fill(true);
                    }
                    Ok(byte @ ..128) => self.0[usize::from(byte)] = true,
                    _ => self.0[128..].fill(true),
                }
                false
            }
            Node::Class(class) => {
                let class = if ignore_case { &class.clone().ignoring_case() } else { class };
                let (ascii, beyond) = (class.fixed_ascii().unwrap_or(!0), class.may_match_beyond_ascii());
                (0..256).for_each(|c| self.0[c] |= if c < 128 { ascii >> c & 1 != 0 } else { beyond });
                false
            }
            Node::Newline | Node::Assert(Assertion::LineEnd) => {
                self.0[usize::from(b'\n')] = true;
                false
            }
            Node::Sequence(nodes) => nodes.iter().all(|node| self.add(node, ignore_case)),
            Node::Choice(nodes) => nodes.iter().filter(|node| self.add(node, ignore_case)).count() > 0,
            Node::Group(_, node) | Node::Look(Look::Atomic | Look::Ahead, node) if node.length().0 > 0 => {
                self.add(node, ignore_case)
            }
            Node::Group(_, node) | Node::Look(Look::Atomic, node) => self.add(node, ignore_case),
            Node::Repeat { node, min, .. } => self.add(node, ignore_case) || *min == 0,
            Node::Look(..) | Node::Assert(_) | Node::MatchStart | Node::MatchEnd => true,
            Node::Composed { .. } | Node::AnyMarks | Node::BackReference(_) | Node::External(_) => {
                self.0.fill(true);
                false
            }
        }
    }
}

pub struct Program {
    pub steps: Vec<Step>,
    pub registers: usize,
    pub ignore_case: bool,
    pub ignore_marks: bool,
    /// Whether failing at a step and place once means failing there always.
    pub can_memoise: bool,
    /// A literal just before this step may not be joined with one after it.
    label: usize,
}

impl Program {
    pub fn new(tree: &Node, ignore_case: bool, ignore_marks: bool) -> Result<Program> {
        let can_memoise = !tree.any(&|node| matches!(node, Node::BackReference(_)));
        let mut program = Program {
            steps: Vec::new(),
            registers: GROUP_REGISTERS,
            ignore_case,
            ignore_marks,
            can_memoise,
            label: 0,
        };
        program.node(tree)?;
        program.steps.push(Step::Accept);
        program.note_what_follows_loops();
        Ok(program)
    }

    fn note_what_follows_loops(&mut self) {
        for at in 0..self.steps.len() {
            let (this, later) = self.steps.split_at_mut(at + 1);
            if let Step::Many { then, .. } = &mut this[at]
                && let Some(Step::Bytes(bytes)) = later.iter().find(|step| !matches!(step, Step::Save(_)))
            {
                *then = bytes.first().copied();
            }
        }
    }

    /// The number of the next step, as the target of a jump.
    fn here(&mut self) -> usize {
        self.label = self.steps.len();
        self.label
    }

    /// Leaves room for a step whose target is not known yet.
    fn reserve(&mut self) -> usize {
        self.steps.push(Step::Accept);
        self.steps.len() - 1
    }

    fn single(&self, node: &Node) -> Option<Box<Single>> {
        let class = match node {
            Node::Class(class) => class.clone(),
            Node::Char(c) => {
                let mut class = Class::default();
                class.add_range(*c, *c);
                class
            }
            _ => return None,
        };
        let class = if self.ignore_case { class.ignoring_case() } else { class };
        let ascii = class.fixed_ascii().map(|bits| std::array::from_fn(|c| bits >> c & 1 != 0));
        Some(Box::new(Single { class, ascii }))
    }

    fn node(&mut self, node: &Node) -> Result<()> {
        if self.steps.len() > MAX_STEPS {
            bail!(363, "Pattern uses more memory than 'maxmempattern'");
        }
        match node {
            Node::Char(c) => self.char(*c),
            Node::Composed { base: Some(c), .. } if self.ignore_marks => self.char(*c),
            Node::Composed { base, marks } => {
                self.steps.push(Step::Composed { base: *base, marks: marks.clone() })
            }
            Node::AnyMarks => self.steps.push(Step::AnyMarks),
            Node::Class(_) => self.steps.extend(self.single(node).map(Step::One)),
            Node::Newline => self.steps.push(Step::Newline),
            Node::Sequence(nodes) => nodes.iter().try_for_each(|node| self.node(node))?,
            Node::Choice(nodes) => self.choice(nodes)?,
            Node::Group(number, node) => {
                self.steps.push(Step::Save(2 * number));
                self.node(node)?;
                self.steps.push(Step::Save(2 * number + 1));
            }
            Node::Repeat { node, min, max, greedy } => self.repeat(node, *min, *max, *greedy)?,
            Node::Look(kind, node) => {
                let at = self.reserve();
                self.node(node)?;
                self.steps.push(Step::Accept);
                let starts = Box::new(ByteSet::starting(node, self.ignore_case));
                let (longest, crosses_lines) = (node.length().1, node.has_newline());
                self.steps[at] =
                    Step::Look { kind: *kind, next: self.here(), longest, crosses_lines, starts };
            }
            Node::Assert(assertion) => self.steps.push(Step::Assert(*assertion)),
            Node::BackReference(number) => self.steps.push(Step::BackReference(*number)),
            Node::External(number) => self.steps.push(Step::External(*number)),
            Node::MatchStart => self.steps.push(Step::Save(0)),
            Node::MatchEnd => self.steps.push(Step::Save(1)),
        }
        Ok(())
    }

    fn char(&mut self, c: u32) {
        let has_case = self.ignore_case && (c >= 128 || (c as u8).is_ascii_alphabetic());
        // The characters 128 to 255 also match the same byte where it is not valid UTF-8.
        let Some(letter) =
            char::from_u32(c).filter(|_| !has_case && !self.ignore_marks && !(128..256).contains(&c))
        else {
            self.steps.push(Step::Char(if self.ignore_case { chars::fold(c) } else { c }));
            return;
        };
        let mut encoded = [0; 4];
        let encoded = letter.encode_utf8(&mut encoded).as_bytes();
        let joinable = self.label < self.steps.len();
        match self.steps.last_mut() {
            Some(Step::Bytes(bytes)) if joinable => bytes.extend_from_slice(encoded),
            _ => self.steps.push(Step::Bytes(encoded.to_vec())),
        }
    }

    fn choice(&mut self, nodes: &[Node]) -> Result<()> {
        let Some((last, others)) = nodes.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for node in others {
            let at = self.reserve();
            self.node(node)?;
            exits.push(self.reserve());
            let starts = Box::new(ByteSet::starting(node, self.ignore_case));
            self.steps[at] = Step::Branch { starts, otherwise: self.here() };
        }
        self.node(last)?;
        let end = self.here();
        exits.into_iter().for_each(|at| self.steps[at] = Step::Jump(end));
        Ok(())
    }

    fn repeat(&mut self, node: &Node, min: usize, max: usize, greedy: bool) -> Result<()> {
        if let Some(single) = self.single(node) {
            self.steps.push(Step::Many { single, min, max, greedy, then: None });
            return Ok(());
        }
        if min > MAX_STEPS {
            bail!(363, "Pattern uses more memory than 'maxmempattern'");
        }
        for _ in 0..min {
            let before = self.here();
            self.node(node)?;
            if self.steps.len() == before {
                break;
            }
        }
        let mut forks = Vec::new();
        if max == UNBOUNDED {
            let top = self.here();
            forks.push(self.reserve());
            let register = (node.length().0 == 0).then_some(self.registers);
            self.registers += usize::from(register.is_some());
            self.steps.extend(register.map(Step::Save));
            self.node(node)?;
            let exit = self.steps.len() + 2;
            self.steps.extend(register.map(|register| Step::ExitIfEmpty { register, exit }));
            self.steps.push(Step::Jump(top));
        } else {
            for _ in min..max {
                forks.push(self.reserve());
                self.node(node)?;
            }
        }
        let end = self.here();
        for at in forks {
            let (first, second) = if greedy { (at + 1, end) } else { (end, at + 1) };
            self.steps[at] = Step::Fork { first, second };
        }
        Ok(())
    }
}
