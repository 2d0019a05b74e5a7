//! What the reader of a list of parts and the reader of its stock tell each other.

use std::collections::BTreeSet;

use crate::Unit;

/// What one table shows that bears on how the other is read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    /// The columns that may be about the material.
    pub columns: Vec<ColumnValues>,
    /// The unit of the parts.
    pub unit: Option<Unit>,
    /// Whether the stock has bars.
    pub has_bars: bool,
    /// Whether the file of the parts has a table of stock too.
    pub has_stock_inside: bool,
    /// The worksheet that has the parts.
    #[cfg_attr(not(feature = "workbooks"), expect(dead_code, reason = "it is about workbooks"))]
    pub worksheet: Option<String>,
}

impl Summary {
    pub fn has_value(&self, spelling: &str) -> bool {
        self.columns.iter().any(|column| column.values.contains(spelling))
    }
}

/// The heading and the different cells of a column.
#[derive(Clone, Debug)]
pub(crate) struct ColumnValues {
    /// What its heading is about. Empty if that says nothing.
    pub topic: String,
    /// The [`spelling`](crate::grade::spelling) of each cell.
    pub values: BTreeSet<String>,
    pub are_numbers: bool,
}

impl ColumnValues {
    /// Whether two tables' columns are about the same thing: by their headings, or by most of the words in one.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        let shared = self.values.intersection(&other.values).count();
        let has_same_heading = !self.topic.is_empty() && self.topic == other.topic;
        match self.are_numbers || other.are_numbers {
            true => has_same_heading && shared > 0,
            false => has_same_heading || 2 * shared > self.values.len().min(other.values.len()),
        }
    }
}
