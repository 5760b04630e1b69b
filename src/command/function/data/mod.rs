//! Functions on lists, dictionaries, blobs and numbers.

pub mod containers;
pub mod growing;
pub mod maths;
pub mod sorting;
pub mod visiting;
