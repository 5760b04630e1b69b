//! The types of tuples.

use std::fmt;

use super::types::{Fit, Type};
use crate::base::error::{Result, bail};

#[derive(Clone, PartialEq, Debug)]
pub struct Shape {
    pub items: Vec<Type>,
    /// The type of any further items. It is unknown in `()`, which fits every tuple type.
    pub rest: Option<Type>,
}

impl Shape {
    pub fn of(items: Vec<Type>) -> Shape {
        Shape { rest: items.is_empty().then_some(Type::Unknown), items }
    }

    pub fn variadic(rest: Type) -> Shape {
        Shape { items: Vec::new(), rest: Some(rest) }
    }

    fn is_empty(&self) -> bool {
        self.rest == Some(Type::Unknown)
    }

    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.items.iter().chain(&self.rest)
    }

    pub fn at(&self, index: usize) -> Option<&Type> {
        self.items.get(index).or(self.rest.as_ref())
    }

    /// The type that covers all its items.
    pub fn member(&self) -> Type {
        self.types().fold(Type::Unknown, |all, item| all.common(item))
    }

    /// What is left without the first `count` items.
    pub fn after(&self, count: usize) -> Shape {
        let items = self.items.get(count..).unwrap_or_default().to_vec();
        if self.rest.is_some() { Shape { items, rest: self.rest.clone() } } else { Shape::of(items) }
    }

    pub fn try_map(&self, mut change: impl FnMut(&Type) -> Result<Type>) -> Result<Shape> {
        let items = self.items.iter().map(&mut change).collect::<Result<_>>()?;
        Ok(Shape { items, rest: self.rest.as_ref().map(change).transpose()? })
    }

    pub fn common(&self, other: &Shape) -> Shape {
        match (&self.rest, &other.rest) {
            _ if self.is_empty() => other.clone(),
            _ if other.is_empty() => self.clone(),
            (None, None) if self.items.len() == other.items.len() => {
                Shape::of(self.items.iter().zip(&other.items).map(|(a, b)| a.common(b)).collect())
            }
            _ => Shape::variadic(self.member().common(&other.member())),
        }
    }

    /// The shape of `a + b`.
    pub fn joined(&self, other: &Shape) -> Result<Shape> {
        Ok(match &self.rest {
            _ if self.is_empty() => other.clone(),
            _ if other.is_empty() => self.clone(),
            None => Shape { items: [&self.items[..], &other.items].concat(), rest: other.rest.clone() },
            Some(_) if self.items.is_empty() && self == other => self.clone(),
            Some(_) => bail!(1540, "Cannot use a variadic tuple in concatenation"),
        })
    }

    pub fn fit(&self, actual: &Shape) -> Fit {
        if actual.is_empty() || self.is_empty() {
            return Fit::Yes;
        }
        let (wanted, has) = (self.items.len(), actual.items.len());
        let count = match (&self.rest, &actual.rest) {
            (None, _) if has > wanted => Fit::No,
            (_, None) if has < wanted => Fit::No,
            (None, Some(_)) => Fit::Maybe,
            (Some(_), Some(_)) if has < wanted => Fit::Maybe,
            _ => Fit::Yes,
        };
        let items = (0..=wanted.max(has)).filter_map(|at| Some(self.at(at)?.fit(actual.at(at)?)));
        items.fold(count, Fit::min)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("any");
        }
        for (at, item) in self.types().enumerate() {
            f.write_str(if at > 0 { ", " } else { "" })?;
            if at < self.items.len() { item.fmt(f) } else { write!(f, "...list<{item}>") }?;
        }
        Ok(())
    }
}
