//! Equality of values and order of strings.

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::{Dict, List, Value};
use crate::base::chars;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Case {
    Match,
    Ignore,
}

impl Case {
    pub fn ignored_if(ignore: bool) -> Case {
        if ignore { Case::Ignore } else { Case::Match }
    }
}

pub fn compare_text(mut left: &[u8], mut right: &[u8], case: Case) -> Ordering {
    while case == Case::Ignore && !left.is_empty() && !right.is_empty() {
        let ((a, a_len), (b, b_len)) = (chars::decode(left), chars::decode(right));
        // Past a byte that is not a character, case cannot be told.
        if a >= 0x80 && a_len == 1 || b >= 0x80 && b_len == 1 {
            break;
        }
        let order = chars::fold(a).cmp(&chars::fold(b));
        if order.is_ne() {
            return order;
        }
        (left, right) = (&left[a_len..], &right[b_len..]);
    }
    left.cmp(right)
}

impl Value {
    /// Whether both have the same type and contents, as items of lists are compared.
    pub fn equals(&self, other: &Value, case: Case) -> bool {
        Comparison { case, limit: Cell::new(1000) }.values(self, other, 0)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.equals(other, Case::Match)
    }
}

struct Comparison {
    case: Case,
    /// Values that still agree at this depth refer to themselves and count as equal. It shrinks each
    /// time, so that a structure with many cycles does not take for ever.
    limit: Cell<usize>,
}

impl Comparison {
    fn values(&self, left: &Value, right: &Value, depth: usize) -> bool {
        if depth >= self.limit.get() {
            self.limit.set(self.limit.get().saturating_sub(1));
            return true;
        }
        match (left, right) {
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Float(a), Value::Float(b)) => a == b,
            (Value::Str(a), Value::Str(b)) => compare_text(a, b, self.case).is_eq(),
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Null, Value::Null) | (Value::None, Value::None) => true,
            (Value::Blob(a), Value::Blob(b)) => *a.bytes() == *b.bytes(),
            (Value::Object(Some(a)), Value::Object(Some(b))) => {
                a.id() == b.id() || a.class() == b.class() && self.items(&a.values(), &b.values(), depth)
            }
            (Value::Object(None), Value::Object(None)) => true,
            (Value::Class(a), Value::Class(b)) => a == b,
            (Value::Alias(a), Value::Alias(b)) => a == b,
            (Value::List(a), Value::List(b)) | (Value::Tuple(a), Value::Tuple(b)) => self.lists(a, b, depth),
            (Value::Dict(a), Value::Dict(b)) => self.dicts(a, b, depth),
            (Value::Func(a), Value::Func(b)) => {
                let same_dict = match (&a.this, &b.this) {
                    (Some(a), Some(b)) => self.dicts(a, b, depth),
                    (a, b) => a.is_none() && b.is_none(),
                };
                a.name == b.name && same_dict && self.items(&a.args, &b.args, depth)
            }
            (Value::Job(a), Value::Job(b)) | (Value::Channel(a), Value::Channel(b)) => match (a, b) {
                (Some(a), Some(b)) => Rc::ptr_eq(a, b),
                _ => a.is_none() && b.is_none(),
            },
            _ => false,
        }
    }

    fn lists(&self, left: &List, right: &List, depth: usize) -> bool {
        let agree = |at| left.get(at).zip(right.get(at)).is_some_and(|(a, b)| self.values(&a, &b, depth + 1));
        match (left.numbers(), right.numbers()) {
            _ if left.is(right) => true,
            (None, None) => self.items(&left.items(), &right.items(), depth),
            (Some(a), Some(b)) => (a.first, a.stride, a.count) == (b.first, b.stride, b.count),
            _ => left.len() == right.len() && (0..left.len()).all(agree),
        }
    }

    fn items(&self, left: &[Value], right: &[Value], depth: usize) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(a, b)| self.values(a, b, depth + 1))
    }

    fn dicts(&self, left: &Dict, right: &Dict, depth: usize) -> bool {
        let (a, b) = (left.0.entries.borrow(), right.0.entries.borrow());
        left.is(right)
            || a.len() == b.len()
                && a.iter()
                    .all(|(key, a)| b.get(key).is_some_and(|b| self.values(&a.value, &b.value, depth + 1)))
    }
}
