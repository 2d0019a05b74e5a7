//! What a table's rows and columns can stand for.

use std::fmt;

/// What a table's rows are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats::read) enum Kind {
    Items,
    Sheets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Length,
    Width,
    Demand,
    Value,
    Name,
    /// Yes means that the item may turn.
    Rotate,
    /// Yes means that it may not.
    Grain,
    Enabled,
    /// Yes means that the row is left out.
    Excluded,
    Material,
    Thickness,
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
