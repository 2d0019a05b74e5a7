//! PackingSolver's parameters: the objective, and the rules of the saw.

use super::table::{Table, is_off};
use crate::input::File;
use crate::read::hints::Hints;
use crate::{Refusal, refusal};

/// The names of the least waste, as [`plain`] spells them.
pub(super) const LEAST_WASTE: [&str; 2] = ["minwaste", "minimumwastelength"];

pub(super) struct Parameters<'a> {
    pub table: Table<'a>,
}

/// In lower case and without joints, since it has `max1Cut` beside `max1cut` and `BinPacking` beside `bin-packing`.
pub(super) fn plain(word: &str) -> String {
    word.to_ascii_lowercase().replace(['-', '_', ' '], "")
}

impl<'a> Parameters<'a> {
    pub fn read(file: &'a File, hints: Hints) -> Result<Self, Refusal> {
        let table = Table::read(file, hints)?;
        if table.cells("NAME").any(str::is_empty) || !(table.rows.is_empty() || table.has("VALUE"))
        {
            return Err(refusal!("expected the columns NAME and VALUE").at(&file.name));
        }
        Ok(Self { table })
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.table.cells("NAME").zip(self.table.cells("VALUE"))
    }

    /// The last value under this plain name.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.pairs().filter(|(written, _)| plain(written) == name).map(|(_, value)| value).last()
    }

    pub fn has_objective(&self, objectives: &[&str]) -> bool {
        self.value("objective")
            .is_some_and(|objective| objectives.contains(&plain(objective).as_str()))
    }

    /// Whether all bins are to be filled with the most profit.
    pub fn is_a_knapsack(&self) -> bool {
        self.has_objective(&["knapsack", "kp", "default"])
    }

    /// Whether the bins must be used in their order, whatever they cost.
    pub fn takes_bins_in_order(&self) -> bool {
        self.has_objective(&["binpacking", "bpp", "binpackingwithleftovers", "bppl"])
    }

    pub fn cuts_through_defects(&self) -> bool {
        self.value("cutthroughdefects")
            .is_some_and(|value| !is_off(value) && plain(value) != "false")
    }

    /// A least waste of 1 is no limit on whole sizes.
    pub fn limits_waste(&self) -> bool {
        LEAST_WASTE
            .iter()
            .filter_map(|name| self.value(name))
            .any(|value| !is_off(value) && value != "1")
    }
}
