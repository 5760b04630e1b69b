//! Script values and their syntax.
