//! The numbers of `range()`, which take no memory.

use super::Value;
use crate::base::error::{Result, bail};

#[derive(Clone, Copy)]
pub struct Numbers {
    pub first: i64,
    pub stride: i64,
    pub count: usize,
}

impl Numbers {
    /// From the arguments of `range()`.
    pub fn new(args: &[Value]) -> Result<Numbers> {
        let numbers = args.iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
        let (first, last, stride) = match numbers[..] {
            [count] => (0, count.saturating_sub(1), 1),
            [first, last, ref stride @ ..] => (first, last, stride.first().copied().unwrap_or(1)),
            [] => (0, -1, 1),
        };
        let count = match (stride, (i128::from(last) - i128::from(first)) * i128::from(stride.signum())) {
            (0, _) => bail!(726, "Stride is zero"),
            (_, ..-1) => bail!(727, "Start past end"),
            (_, -1) => 0,
            (_, distance) => distance / i128::from(stride).abs() + 1,
        };
        Ok(Numbers { first, stride, count: count.min(isize::MAX as i128) as usize })
    }

    fn at(self, index: usize) -> i64 {
        self.first.wrapping_add(self.stride.wrapping_mul(index as i64))
    }

    pub fn get(self, index: usize) -> Option<Value> {
        (index < self.count).then(|| Value::Number(self.at(index)))
    }

    pub fn part(self, range: std::ops::Range<usize>) -> Numbers {
        Numbers { first: self.at(range.start), count: range.len(), ..self }
    }

    pub fn values(self) -> impl ExactSizeIterator<Item = Value> {
        (0..self.count).map(move |index| Value::Number(self.at(index)))
    }
}
