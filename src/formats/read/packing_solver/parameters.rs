//! PackingSolver's parameters: the objective, and the rules of the saw as twocut's settings.

use twocut_problem::PatternType;

use super::builder::Builder;
use crate::input::File;
use crate::read::exact_table::{ExactTable, is_off};
use crate::{Refusal, Setting, quoted, refusal};

/// What the parameters say about the bins and the defects, which are read after them.
#[derive(Clone, Copy, Default)]
pub(super) struct Parameters {
    /// Whether there is a file of parameters.
    pub are_given: bool,
    /// Whether all bins are to be filled with the most profit.
    pub is_a_knapsack: bool,
    /// Whether the bins must be used in their order, whatever they cost.
    pub takes_bins_in_order: bool,
    pub cuts_through_defects: bool,
    /// Whether there is a least waste. One of 1 is no limit on whole sizes.
    pub limits_waste: bool,
}

/// In lower case and without joints, since it has `max1Cut` beside `max1cut` and `BinPacking` beside `bin-packing`.
fn plain(word: &str) -> String {
    word.to_ascii_lowercase().replace(['-', '_', ' '], "")
}

impl Builder<'_> {
    pub(super) fn add_parameters(&mut self, file: &File) -> Result<Parameters, Refusal> {
        let table = ExactTable::read(file, self.hints)?;
        if table.cells("NAME").any(str::is_empty) || !(table.rows.is_empty() || table.has("VALUE"))
        {
            return Err(refusal!("expected the columns NAME and VALUE").at(&file.name));
        }
        let pairs = || table.cells("NAME").zip(table.cells("VALUE"));
        let has_its_stages =
            match pairs().filter(|(name, _)| plain(name) == "numberofstages").last() {
                Some((_, stages)) => self.add_stages(stages, &file.name)?,
                None => true,
            };
        // The cut type is that of the last stage, so it holds only for as many stages.
        let skips_cut_type = !has_its_stages || self.hints.settings.has(Setting::CutType);
        let mut parameters = Parameters { are_given: true, ..Parameters::default() };
        for (name, value) in pairs() {
            let mut adopt = |setting, text| self.adopt(setting, text, &file.name);
            match (plain(name).as_str(), plain(value).as_str()) {
                ("numberofstages", _) => {}
                ("objective", "knapsack" | "kp" | "default") => parameters.is_a_knapsack = true,
                ("objective", "binpacking" | "bpp" | "binpackingwithleftovers" | "bppl") => {
                    parameters.takes_bins_in_order = true;
                }
                ("objective", "variablesizedbinpacking" | "vbpp" | "feasibility") => {}
                ("cutthroughdefects", word) => {
                    parameters.cuts_through_defects = !is_off(value) && word != "false"
                }
                // The costs of cuts count only under an objective of their own.
                (name, _)
                    if name.starts_with("cutsfixedcost")
                        || name.starts_with("cutsvariablecost") => {}
                ("cutthickness", _) => adopt(Setting::Kerf, value)?,
                ("firststageorientation", "horizontal" | "h") => {
                    adopt(Setting::FirstCut, "length")?
                }
                ("firststageorientation", "vertical" | "v") => adopt(Setting::FirstCut, "width")?,
                ("firststageorientation", "any" | "a") => adopt(Setting::FirstCut, "best")?,
                ("cuttype", _) if skips_cut_type => {}
                ("cuttype", "exact" | "e") => adopt(Setting::CutType, "exact")?,
                ("cuttype", "nonexact" | "n") => adopt(Setting::CutType, "non-exact")?,
                _ if is_off(value) => {}
                ("min1cut" | "minimumdistance1cuts", _) => adopt(Setting::MinStrip, value)?,
                ("max1cut" | "maximumdistance1cuts", _) => adopt(Setting::MaxStrip, value)?,
                ("minwaste" | "minimumwastelength", _) => {
                    parameters.limits_waste |= value != "1";
                    adopt(Setting::MinWaste, value)?;
                }
                _ => self
                    .cannot_honour(&format!("{} of {}", quoted(name), quoted(value)), &file.name)?,
            }
        }
        Ok(parameters)
    }

    /// Returns whether the patterns will have the file's number of stages.
    fn add_stages(&mut self, stages: &str, file: &str) -> Result<bool, Refusal> {
        let stated = match stages.to_lowercase().as_str() {
            "2" => Some(PatternType::TwoStage),
            "3" => Some(PatternType::ThreeStage),
            "unlimited" | "u" | "-1" => Some(PatternType::Guillotine),
            _ => None,
        };
        if let Some(asked) = self.hints.settings.pattern_type {
            return Ok(stated.is_some_and(|stated| stated.most_stages() == asked.most_stages()));
        }
        if stated.is_none() {
            self.cannot_honour(&format!("\"number_of_stages\" of {}", quoted(stages)), file)?;
        }
        let nearest = if stages == "1" { PatternType::TwoStage } else { PatternType::ThreeStage };
        let pattern_type = stated.unwrap_or(nearest);
        if !pattern_type.is_default() {
            self.adopt(Setting::PatternType, &pattern_type.to_string(), file)?;
        }
        Ok(stated.is_some())
    }
}
