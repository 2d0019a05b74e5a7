//! What a table's rows and columns can stand for.

use std::fmt;

/// What a table's rows are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Kind {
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
    /// Both sides in one cell. Only a setting names it, and it becomes the length and the width.
    Size,
    /// Whether a row is a part or stock.
    Kind,
    /// The sizes after banding, beside those to cut.
    FinishedLength,
    FinishedWidth,
    EdgeL1,
    EdgeL2,
    EdgeW1,
    EdgeW2,
    Match,
    Margin,
    Defects,
    Section,
    Material,
    Thickness,
}

impl Role {
    pub const EDGES: [Self; 4] = [Self::EdgeL1, Self::EdgeL2, Self::EdgeW1, Self::EdgeW2];
    pub const FINISHED: [Self; 2] = [Self::FinishedLength, Self::FinishedWidth];
    /// Those that no heading has by its name alone.
    pub const UNLISTED: [Self; 8] = [
        Self::Size,
        Self::Kind,
        Self::FinishedLength,
        Self::FinishedWidth,
        Self::EdgeL1,
        Self::EdgeL2,
        Self::EdgeW1,
        Self::EdgeW2,
    ];

    /// Whether a table of this kind can have it.
    pub(super) fn is_of(self, kind: Kind) -> bool {
        match self {
            Self::Margin | Self::Defects | Self::Section => kind == Kind::Sheets,
            _ if (Self::Kind..=Self::Match).contains(&self) => kind == Kind::Items,
            _ => true,
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
