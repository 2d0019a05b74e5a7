//! What a table's columns can stand for.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Length,
    Width,
    Demand,
    Value,
    /// The fewest pieces to cut from one sheet.
    Least,
    Name,
    /// Yes means that the item may turn.
    Rotate,
    /// Yes means that it may not, and no that it may.
    Grain,
    /// No means that the row is left out.
    Enabled,
    /// Yes means that the row is left out.
    Excluded,
    /// Both sides in one cell. Only a setting names it, and it becomes the length and the width.
    Size,
    /// The unit of the row's sides.
    Unit,
    /// It plays no part in the plan. Any number of columns may have this role.
    Label,
    /// Whether a row is a part, stock or hardware.
    Kind,
    /// How many cabinets or other sets are made. It multiplies the demand.
    Sets,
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
    /// Any number of columns may have this role, and together they are one material.
    Material,
    Thickness,
}

impl Role {
    /// A part has these two sides.
    pub const SIDES: [Self; 2] = [Self::Length, Self::Width];
    /// A part has these three sizes.
    pub const AXES: [Self; 3] = [Self::Length, Self::Width, Self::Thickness];
    /// A part has these four edges, in the order of an entry's bands.
    pub const EDGES: [Self; 4] = [Self::EdgeL1, Self::EdgeL2, Self::EdgeW1, Self::EdgeW2];
    /// These are the finished sizes, in the order of the sides.
    pub const FINISHED: [Self; 2] = [Self::FinishedLength, Self::FinishedWidth];
    /// A setting can name these roles and the edges, though no heading has them by its name alone.
    pub const UNLISTED: [Self; 7] = [
        Self::Size,
        Self::Unit,
        Self::Label,
        Self::Kind,
        Self::Sets,
        Self::FinishedLength,
        Self::FinishedWidth,
    ];

    pub fn is_a_side(self) -> bool {
        Self::SIDES.contains(&self)
    }

    /// Its place among the [`AXES`](Self::AXES).
    pub fn axis(self) -> Option<usize> {
        Self::AXES.iter().position(|&axis| axis == self)
    }

    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Material | Self::Label)
    }

    pub fn is_only_for_stock(self) -> bool {
        matches!(self, Self::Margin | Self::Defects | Self::Section)
    }

    pub fn is_only_for_parts(self) -> bool {
        self == Self::Least || (Self::Kind..=Self::Match).contains(&self)
    }
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}
