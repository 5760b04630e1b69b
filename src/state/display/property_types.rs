//! The types of text properties.

use super::highlight::GroupId;
use crate::base::id::BufferId;
use crate::engine::changes::anchored::properties::Includes;
use crate::engine::script::Str;

#[derive(Clone, Default)]
pub struct PropertyType {
    /// Empty once it is deleted. Its place in the list is its number.
    pub name: Str,
    pub buffer: Option<BufferId>,
    pub highlight: Option<GroupId>,
    pub priority: i64,
    /// Its colours replace those of the syntax.
    pub replaces: bool,
    /// They lie over matches and the selection too.
    pub overrides: bool,
    pub includes: Includes,
}
