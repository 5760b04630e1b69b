//! What commands do, written once for every way in.
