//! `a.b` in legacy script, where only the value of `a` tells a member from joining strings. It is
//! parsed as a member, so if it joins, the arithmetic around it has to be grouped anew: `n + a.b` is
//! `(n + a) . b`, and `a.b * n` is `a . (b * n)`.

use std::rc::Rc;

use super::eval::{apply, dotted_chain, eval};
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::ast::{Binary, Dialect, Expr};
use crate::engine::script::frame::Frame;
use crate::engine::script::{Value, operators};

/// A value, and what is still to be joined to it.
pub struct Dotted {
    pub head: Value,
    pub tail: Option<Value>,
}

impl Dotted {
    #[inline]
    pub fn joined(self) -> Result<Value> {
        match self.tail {
            None => Ok(self.head),
            Some(tail) => operators::binary(Binary::Concat, self.head, &tail, Dialect::Legacy),
        }
    }
}

pub fn operation(ed: &mut Editor, frame: &Rc<Frame>, expr: &Expr) -> Result<Dotted> {
    Ok(match expr {
        Expr::Chain(base, path) => dotted_chain(ed, frame, base, path)?,
        Expr::Unary(operator, operand) => {
            let Dotted { head, tail } = operation(ed, frame, operand)?;
            Dotted { head: operators::unary(*operator, &head, Dialect::Legacy)?, tail }
        }
        Expr::Binary(operator, sides) if *operator != Binary::Concat => {
            let (left, right) = (operation(ed, frame, &sides[0])?, operation(ed, frame, &sides[1])?);
            let with = |left, right| apply(*operator, left, right, Dialect::Legacy);
            match (operator, left) {
                (Binary::ShiftLeft | Binary::ShiftRight, left) => {
                    Dotted { head: with(left.joined()?, right.joined()?)?, tail: None }
                }
                (
                    Binary::Multiply | Binary::Divide | Binary::Remainder,
                    Dotted { head, tail: Some(factor) },
                ) => Dotted {
                    head,
                    tail: Some(Dotted { head: with(factor, right.head)?, tail: right.tail }.joined()?),
                },
                (_, left) => Dotted { head: with(left.joined()?, right.head)?, tail: right.tail },
            }
        }
        _ => Dotted { head: eval(ed, frame, expr)?, tail: None },
    })
}
