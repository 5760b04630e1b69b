//! Operators and their precedence.

use super::{Parser, is_name_byte};
use crate::base::error::{Result, bail, err};
use crate::engine::script::ast::{Binary, Comparison, Expectation, Expr, Role, Subscript, Unary};
use crate::engine::script::value::{Case, Value};

/// How many operators may depend on one another.
const LONGEST_CHAIN: usize = 5000;

#[derive(Clone, Copy)]
enum Operator {
    Conditional,
    Fallback,
    Or,
    And,
    Compare(Comparison, Option<Case>),
    Binary(Binary),
}

impl Operator {
    fn precedence(self) -> u8 {
        match self {
            Operator::Conditional | Operator::Fallback => 0,
            Operator::Or => 1,
            Operator::And => 2,
            Operator::Compare(..) => 3,
            Operator::Binary(Binary::ShiftLeft | Binary::ShiftRight) => 4,
            Operator::Binary(Binary::Add | Binary::Subtract | Binary::Concat) => 5,
            Operator::Binary(_) => 6,
        }
    }
}

impl Parser<'_> {
    /// An expression that is not part of another. If it breaks off, the error quotes all of it.
    pub(super) fn whole_expression(&mut self) -> Result<Expr> {
        let start = self.mark();
        self.height = 0;
        self.expression().map_err(|error| {
            if error.number() == Some(15) && self.rest().is_empty() {
                err!(15, "Invalid expression: \"{}\"", self.since(&start))
            } else {
                error
            }
        })
    }

    pub(super) fn expression(&mut self) -> Result<Expr> {
        self.operation(0, false)
    }

    /// The operator that is next, and its length.
    fn operator(&self) -> Option<(Operator, usize)> {
        let vim9 = self.vim9();
        let binary = |operator, len| Some((Operator::Binary(operator), len));
        let (comparison, len) = match self.rest() {
            [b'?', b'?', ..] => return Some((Operator::Fallback, 2)),
            [b'?', ..] => return Some((Operator::Conditional, 1)),
            [b'|', b'|', ..] => return Some((Operator::Or, 2)),
            [b'&', b'&', ..] => return Some((Operator::And, 2)),
            [b'<', b'<', ..] => return binary(Binary::ShiftLeft, 2),
            [b'>', b'>', ..] => return binary(Binary::ShiftRight, 2),
            [b'+' | b'-' | b'*' | b'/' | b'%' | b'.', b'=', ..] | [b'.', b'.', b'=', ..] => return None,
            [b'+', b'+', ..] | [b'-', b'-', ..] if vim9 => return None,
            [b'+', ..] => return binary(Binary::Add, 1),
            [b'-', ..] => return binary(Binary::Subtract, 1),
            [b'*', ..] => return binary(Binary::Multiply, 1),
            [b'/', ..] => return binary(Binary::Divide, 1),
            [b'%', ..] => return binary(Binary::Remainder, 1),
            [b'.', b'.', ..] => return binary(Binary::Concat, 2),
            [b'.', ..] if !vim9 && self.reader.version < 2 => return binary(Binary::Concat, 1),
            [b'=', b'=', ..] => (Comparison::Equal, 2),
            [b'!', b'=', ..] => (Comparison::NotEqual, 2),
            [b'=', b'~', ..] => (Comparison::Matches, 2),
            [b'!', b'~', ..] => (Comparison::NotMatches, 2),
            [b'>', b'=', ..] => (Comparison::GreaterOrEqual, 2),
            [b'<', b'=', ..] => (Comparison::LessOrEqual, 2),
            [b'>', ..] => (Comparison::Greater, 1),
            [b'<', ..] => (Comparison::Less, 1),
            _ if self.sees("isnot") && !is_name_byte(self.peek(5)) => (Comparison::IsNot, 5),
            _ if self.sees("is") && !is_name_byte(self.peek(2)) => (Comparison::Is, 2),
            _ => return None,
        };
        Some(match self.peek(len) {
            b'#' => (Operator::Compare(comparison, Some(Case::Match)), len + 1),
            b'?' => (Operator::Compare(comparison, Some(Case::Ignore)), len + 1),
            _ => (Operator::Compare(comparison, vim9.then_some(Case::Match)), len),
        })
    }

    /// Operands joined by operators of at least this precedence. After a `.` that joins strings,
    /// `1.2` is not a Float.
    fn operation(&mut self, lowest: u8, after_dot: bool) -> Result<Expr> {
        let beside = std::mem::take(&mut self.height);
        let mut left = self.nested(|parser| parser.signed(after_dot))?;
        let mut compared = false;
        while self.height < LONGEST_CHAIN {
            let before = self.mark();
            self.skip_gap();
            let found = self.operator().filter(|(operator, _)| {
                operator.precedence() >= lowest && !(compared && matches!(operator, Operator::Compare(..)))
            });
            let Some((operator, len)) = found else {
                self.reset(before);
                self.height = self.height.max(beside);
                return Ok(left);
            };
            if self.vim9()
                && matches!(operator, Operator::Compare(Comparison::Is | Comparison::IsNot, _))
                && len % 3 == 0
            {
                return Err(self.invalid_expression());
            }
            self.need_blanks_around(len)?;
            self.bump(len);
            self.seek_operand()?;
            compared = operator.precedence() <= 3;
            left = self.apply(operator, left)?;
            self.height += 1;
        }
        Err(self.too_recursive())
    }

    /// Goes to the operand that must follow, which in Vim9 script may be on a later line.
    pub(super) fn seek_operand(&mut self) -> Result {
        self.skip_gap();
        if self.in_def() && self.rest().is_empty() {
            // Vim has read on to the end of the function by now.
            while self.reader.advance() {}
            self.reader.place.line += 1;
            bail!(1097, "Line incomplete");
        }
        Ok(())
    }

    fn apply(&mut self, operator: Operator, left: Expr) -> Result<Expr> {
        let right = match operator.precedence() {
            0 => self.nested(Self::expression)?,
            level => self.operation(level + 1, matches!(operator, Operator::Binary(Binary::Concat)))?,
        };
        Ok(match operator {
            Operator::Conditional => {
                let before = self.mark();
                self.skip_gap();
                if !self.sees(":") {
                    self.reset(before);
                    bail!(109, "Missing ':' after '?'");
                }
                self.need_blanks_around(1)?;
                self.bump(1);
                self.seek_operand()?;
                Expr::Conditional(Box::new([left, right, self.nested(Self::expression)?]))
            }
            Operator::Fallback => Expr::Fallback(Box::new([left, right])),
            Operator::Or => Expr::Or(Box::new([left, right])),
            Operator::And => Expr::And(Box::new([left, right])),
            Operator::Compare(comparison, case) => Expr::Compare(comparison, case, Box::new([left, right])),
            Operator::Binary(binary) => Expr::Binary(binary, Box::new([left, right])),
        })
    }

    /// An operand with its type cast, the `!`, `-` and `+` before it, and its subscripts.
    fn signed(&mut self, after_dot: bool) -> Result<Expr> {
        let line = self.line();
        if line > self.anchor {
            self.anchor = line;
            return Ok(Expr::Line(line, Box::new(self.signed(after_dot)?)));
        }
        if self.vim9() && self.peek(0) == b'<' && self.peek(1).is_ascii_alphabetic() && self.name_len() == 0 {
            return self.cast();
        }
        let (start, mut signs) = (self.mark(), Vec::new());
        while let sign @ (b'!' | b'-' | b'+') = self.peek(0) {
            self.bump(1);
            self.skip_blanks();
            let doubled = sign != b'!' && matches!(self.peek(0), b'-' | b'+');
            if self.vim9() && doubled || signs.len() >= super::MAX_NESTING {
                self.reset(start);
                return Err(self.invalid_expression());
            }
            signs.push(match sign {
                b'!' => Unary::Not,
                b'-' => Unary::Minus,
                _ => Unary::Plus,
            });
        }
        let is_literal = self.peek(0).is_ascii_digit();
        let mut expr = self.operand(after_dot)?;
        // A sign belongs to a number, so that `-1->abs()` is 1.
        while let (true, Expr::Const(value), Some(sign @ (Unary::Minus | Unary::Plus))) =
            (is_literal, &mut expr, signs.last())
        {
            match value {
                Value::Number(number) if *sign == Unary::Minus => *number = number.wrapping_neg(),
                Value::Float(float) if *sign == Unary::Minus => *float = -*float,
                _ => {}
            }
            signs.pop();
        }
        let expr = self.subscripted(expr)?;
        Ok(signs.into_iter().rfold(expr, |expr, sign| Expr::Unary(sign, Box::new(expr))))
    }

    fn cast(&mut self) -> Result<Expr> {
        self.bump(1);
        let ty = self.type_name()?;
        let spaced = self.skip_blanks();
        match (self.sees(">"), spaced) {
            (true, false) => self.bump(1),
            (true, true) => bail!(1068, "No white space allowed before '>': {}", self.here()),
            (false, _) => bail!(1104, "Missing >"),
        }
        self.seek_operand()?;
        let expr = self.nested(|parser| parser.signed(false))?;
        Ok(Expr::Check(Box::new(expr), Box::new(Expectation { ty, role: Role::Value })))
    }

    pub(super) fn subscripted(&mut self, base: Expr) -> Result<Expr> {
        let mut subscripts = Vec::new();
        // What is plainly not a dictionary has no members, and what is not a function is not called.
        let is_literal = matches!(base, Expr::Const(_) | Expr::Option(_) | Expr::Env(_) | Expr::Register(_));
        loop {
            let plain = is_literal && subscripts.is_empty();
            subscripts.push(match self.peek(0) {
                b'[' => self.index()?,
                b'(' if !plain => Subscript::Call(self.arguments(b"")?),
                b'.' if (self.vim9() || !plain) && self.sees_member() => self.member(),
                b'<' if self.sees_type_arguments(&base, &subscripts) => {
                    Subscript::Types(self.type_arguments()?)
                }
                b'.' if self.vim9() && matches!(self.peek(1), b' ' | b'\t') && !plain => {
                    bail!(1202, "No white space allowed after '.': {}", self.here())
                }
                b'.' if self.in_def() && self.peek(1) != b'.' => bail!(1127, "Missing name after dot"),
                _ => match self.later_subscript()? {
                    Some(subscript) => subscript,
                    None if subscripts.is_empty() => return Ok(base),
                    None => return Ok(Expr::Chain(Box::new(base), subscripts)),
                },
            });
        }
    }

    /// Whether the `.` that is next may select from a dictionary. In `a.s:b` it can only join.
    pub(super) fn sees_member(&self) -> bool {
        let len = self.rest()[1..].iter().take_while(|&&c| is_name_byte(c)).count();
        let joins = match self.peek(len + 1) {
            b':' => len == 1 && b"abglstvw".contains(&self.peek(1)) && is_name_byte(self.peek(3)),
            b'#' | b'{' => true,
            _ => false,
        };
        len > 0 && (self.vim9() || !joins)
    }

    pub(super) fn member(&mut self) -> Subscript {
        self.bump(1);
        Subscript::Member(self.take_while(is_name_byte))
    }

    /// A method call, which may follow blanks, or a `.member` that starts a line.
    fn later_subscript(&mut self) -> Result<Option<Subscript>> {
        let before = self.mark();
        self.skip_gap();
        if self.eat("->") {
            return self.method().map(|call| Some(Subscript::Method(call)));
        }
        if self.reader.place.line != before.line && self.sees(".") && self.sees_member() {
            return Ok(Some(self.member()));
        }
        self.reset(before);
        Ok(None)
    }

    pub(super) fn index(&mut self) -> Result<Subscript> {
        self.bump(1);
        self.seek_operand()?;
        let first = if self.sees(":") { None } else { Some(self.expression()?) };
        self.skip_gap();
        let subscript = match first {
            Some(index) if !self.sees(":") => Subscript::Index(index),
            first => {
                if first.is_some() && !self.follows_blank() || !self.blank_at(1) && self.peek(1) != b']' {
                    self.need_blanks_around(1)?;
                }
                self.bump(1);
                self.seek_operand()?;
                Subscript::Slice(first, if self.sees("]") { None } else { Some(self.expression()?) })
            }
        };
        self.seek_operand()?;
        if !self.eat("]") {
            bail!(111, "Missing ']'");
        }
        Ok(subscript)
    }
}
