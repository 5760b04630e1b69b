//! What the core and a front end say to each other.
