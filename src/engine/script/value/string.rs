//! Script strings: immutable bytes that are cheap to clone.

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use bstr::ByteSlice;

use super::room;
use crate::base::error::Result;

const INLINE: usize = 16;
/// With less memory left than this, nothing could go on anyway.
const SURELY_FITS: usize = 4096;

/// The length of a short string. It is a whole word, and its spare values are the tags of `Value`. With
/// a byte for a tag, values would be copied in overlapping pieces, on each of which the processor stalls.
#[derive(Clone, Copy)]
#[repr(u64)]
#[rustfmt::skip]
enum Len { L0, L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12, L13, L14, L15, L16 }

const LENS: [Len; INLINE + 1] = {
    use Len::*;
    [L0, L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12, L13, L14, L15, L16]
};

/// A string value. Short ones are kept in place, longer ones are shared.
#[derive(Clone)]
pub struct Str(Repr);

#[derive(Clone)]
enum Repr {
    Inline(Len, [u8; INLINE]),
    Shared(Rc<Vec<u8>>),
    Null,
}

impl Str {
    /// `null_string`, which is empty and also equals `null`.
    pub const NULL: Str = Str(Repr::Null);
    pub const EMPTY: Str = Str(Repr::Inline(Len::L0, [0; INLINE]));

    pub fn is_null(&self) -> bool {
        matches!(self.0, Repr::Null)
    }

    #[inline]
    pub fn concat(left: &[u8], right: &[u8]) -> Str {
        let len = left.len() + right.len();
        if len > INLINE {
            return [left, right].concat().into();
        }
        let mut bytes = [0; INLINE];
        bytes[..left.len()].copy_from_slice(left);
        bytes[left.len()..len].copy_from_slice(right);
        Str(Repr::Inline(LENS[len], bytes))
    }

    /// Appends in place when nothing else shares the bytes, so that `..=` in a loop is linear.
    pub fn append(&mut self, tail: &[u8]) {
        match &mut self.0 {
            Repr::Shared(bytes) => Rc::make_mut(bytes).extend_from_slice(tail),
            Repr::Inline(len, bytes) if *len as usize + tail.len() <= INLINE => {
                bytes[*len as usize..][..tail.len()].copy_from_slice(tail);
                *len = LENS[*len as usize + tail.len()];
            }
            Repr::Null => *self = Str::concat(self, tail),
            _ => {
                // More is likely to follow.
                let mut bytes = Vec::with_capacity(2 * self.len() + tail.len());
                bytes.extend_from_slice(self);
                bytes.extend_from_slice(tail);
                *self = bytes.into();
            }
        }
    }

    /// Like `append`, for growth that a script asks for. If that is refused, the text stays as it was.
    #[inline]
    pub fn grow(&mut self, tail: &[u8]) -> Result {
        if let Repr::Shared(bytes) = &mut self.0
            && let Some(own) = Rc::get_mut(bytes)
        {
            return room::extend(own, tail);
        }
        if self.len() + tail.len() > SURELY_FITS {
            *self = room::joined(&[self, tail])?.into();
        } else {
            self.append(tail);
        }
        Ok(())
    }

    pub fn bytes(&self) -> &[u8] {
        self
    }
}

impl Default for Str {
    fn default() -> Str {
        Str::EMPTY
    }
}

impl Deref for Str {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match &self.0 {
            Repr::Inline(len, bytes) => &bytes[..*len as usize],
            Repr::Shared(bytes) => bytes,
            Repr::Null => &[],
        }
    }
}

impl AsRef<[u8]> for Str {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Borrow<[u8]> for Str {
    fn borrow(&self) -> &[u8] {
        self
    }
}

impl<T: AsRef<[u8]> + ?Sized> PartialEq<T> for Str {
    fn eq(&self, other: &T) -> bool {
        self.bytes() == other.as_ref()
    }
}

impl Eq for Str {}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Str) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    fn cmp(&self, other: &Str) -> std::cmp::Ordering {
        self.bytes().cmp(other.bytes())
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes().hash(state);
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self.as_bstr(), f)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self.as_bstr(), f)
    }
}

impl From<&[u8]> for Str {
    fn from(bytes: &[u8]) -> Str {
        Str::concat(bytes, &[])
    }
}

impl From<Vec<u8>> for Str {
    fn from(bytes: Vec<u8>) -> Str {
        if bytes.len() <= INLINE { Str::concat(&bytes, &[]) } else { Str(Repr::Shared(Rc::new(bytes))) }
    }
}

impl From<String> for Str {
    fn from(text: String) -> Str {
        text.into_bytes().into()
    }
}

impl<const N: usize> From<&[u8; N]> for Str {
    fn from(bytes: &[u8; N]) -> Str {
        bytes.as_slice().into()
    }
}

macro_rules! from_borrowed {
    ($($source:ty),*) => {$(
        impl From<$source> for Str {
            fn from(text: $source) -> Str {
                Str::concat(text.as_ref(), &[])
            }
        }
    )*};
}
from_borrowed!(&str, &String, &Vec<u8>, Cow<'_, [u8]>);

impl From<&Str> for Str {
    fn from(text: &Str) -> Str {
        text.clone()
    }
}

impl From<i64> for Str {
    fn from(number: i64) -> Str {
        let mut digits = [0; 20];
        let (mut at, mut rest) = (digits.len(), number.unsigned_abs());
        loop {
            at -= 1;
            digits[at] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                return Str::concat(if number < 0 { b"-" } else { b"" }, &digits[at..]);
            }
        }
    }
}
