//! Memory for growth that a script asks for. Where there is none, the script gets an error.

use crate::base::error::{Error, Result, err};

#[cold]
pub fn refused<T>(count: usize) -> Error {
    err!(342, "Out of memory!  (allocating {} bytes)", count.saturating_mul(size_of::<T>()))
}

/// Makes room for `more` items, and for some to spare if that can be had.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    let outcome = items.try_reserve(more).or_else(|_| items.try_reserve_exact(more));
    outcome.map_err(|_| refused::<T>(items.len().saturating_add(more)))
}

#[inline]
pub fn extend<T: Clone>(items: &mut Vec<T>, more: &[T]) -> Result {
    reserve(items, more.len()).map(|()| items.extend_from_slice(more))
}

pub fn joined<T: Clone>(parts: &[&[T]]) -> Result<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, parts.iter().map(|part| part.len()).sum())?;
    parts.iter().for_each(|part| all.extend_from_slice(part));
    Ok(all)
}

pub fn copied<T: Clone>(items: &[T]) -> Result<Vec<T>> {
    joined(&[items])
}

pub fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, items.len())?;
    all.extend(items);
    Ok(all)
}

pub fn repeated<T: Clone>(items: &[T], count: usize) -> Result<Vec<T>> {
    let (mut all, len) = (Vec::new(), items.len().saturating_mul(count));
    reserve(&mut all, len)?;
    all.extend_from_slice(&items[..items.len().min(len)]);
    while all.len() < len {
        all.extend_from_within(..all.len().min(len - all.len()));
    }
    Ok(all)
}
