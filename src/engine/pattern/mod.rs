//! Vim's patterns.
