//! Places along a long line whose cells are known, so that measuring it need not start at its start.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::pos::{ByteCol, CellCol};

/// The bytes from one landmark to the next.
pub const SPACING: usize = 4096;
/// Windows of different widths measure a line differently, and each way has its own trail.
const MAX_TRAILS: usize = 8;

/// The start of a cluster: its cell were the line not wrapped, and its row and cell as it is shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Landmark {
    pub col: ByteCol,
    pub cell: CellCol,
    pub row: usize,
    pub x: usize,
}

/// A way of measuring a line.
pub trait Measure {
    /// Differs between any two ways that give different results.
    fn key(&self) -> u64;
    /// The first cluster at or after `col`, going on from a landmark or else from the start.
    fn advance(&self, from: Option<Landmark>, col: ByteCol) -> Landmark;
}

#[derive(Clone, Debug)]
struct Trail {
    line: usize,
    key: u64,
    marks: Vec<Landmark>,
}

/// Those of the lines of one block.
#[derive(Debug, Default)]
pub struct Landmarks(Mutex<Vec<Trail>>);

impl Landmarks {
    fn trails(&self) -> MutexGuard<'_, Vec<Trail>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The last one of a line of `length` bytes that is before what is sought.
    pub fn find(
        &self,
        line: usize,
        length: usize,
        measure: &dyn Measure,
        is_before: &dyn Fn(&Landmark) -> bool,
    ) -> Option<Landmark> {
        let (mut trails, key) = (self.trails(), measure.key());
        let known = trails.iter().position(|trail| (trail.line, trail.key) == (line, key));
        let mut trail = known.map_or(Trail { line, key, marks: Vec::new() }, |at| trails.remove(at));
        while trail.marks.last().is_none_or(is_before) {
            let last = trail.marks.last().copied();
            let next = measure.advance(last, last.map_or(0, |last| last.col) + SPACING);
            if next.col >= length {
                break;
            }
            trail.marks.push(next);
        }
        let found = trail.marks[..trail.marks.partition_point(is_before)].last().copied();
        trails.insert(0, trail);
        trails.truncate(MAX_TRAILS);
        found
    }

    /// Forgets what a change at `col` may have moved. That starts before it, since where a word goes
    /// depends on its length.
    pub fn line_edited(&mut self, line: usize, col: ByteCol) {
        let trails = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        for trail in trails.iter_mut().filter(|trail| trail.line == line) {
            trail.marks.truncate(trail.marks.partition_point(|mark| mark.col + SPACING <= col));
        }
    }
}

impl Clone for Landmarks {
    fn clone(&self) -> Landmarks {
        Landmarks(self.trails().clone().into())
    }
}
