//! Ids, positions, keys, byte strings, character widths and errors.
