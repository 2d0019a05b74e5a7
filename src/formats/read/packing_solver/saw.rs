//! The rules of the saw in PackingSolver's parameters, as twocut's settings.

use twocut_problem::PatternType;

use super::parameters::{LEAST_WASTE, Parameters, plain};
use super::reading::Reading;
use super::table::is_off;
use crate::{Refusal, Setting, quoted};

impl Reading<'_> {
    pub(super) fn add_parameters(&mut self) -> Result<(), Refusal> {
        let Some(parameters) = self.parameters else { return Ok(()) };
        let file = parameters.table.name;
        let has_its_stages = self.add_stages(parameters)?;
        let is_planned_for = parameters.is_a_knapsack()
            || parameters.takes_bins_in_order()
            || parameters.has_objective(&["variablesizedbinpacking", "vbpp", "feasibility"]);
        for (name, value) in parameters.pairs() {
            let (setting, text) = match (plain(name).as_str(), plain(value).as_str()) {
                ("numberofstages" | "cutthroughdefects", _) => continue,
                ("objective", _) if is_planned_for => continue,
                // The costs of cuts count only under an objective of their own.
                (name, _)
                    if name.starts_with("cutsfixedcost")
                        || name.starts_with("cutsvariablecost") =>
                {
                    continue;
                }
                ("cutthickness", _) => (Setting::Kerf, value),
                ("firststageorientation", "horizontal" | "h") => (Setting::FirstCut, "length"),
                ("firststageorientation", "vertical" | "v") => (Setting::FirstCut, "width"),
                ("firststageorientation", "any" | "a") => (Setting::FirstCut, "best"),
                // The cut type is that of the last stage, so it holds only for as many stages.
                ("cuttype", _) if !has_its_stages || self.hints.settings.has(Setting::CutType) => {
                    continue;
                }
                ("cuttype", "exact" | "e") => (Setting::CutType, "exact"),
                ("cuttype", "nonexact" | "n") => (Setting::CutType, "non-exact"),
                _ if is_off(value) => continue,
                ("min1cut" | "minimumdistance1cuts", _) => (Setting::MinStrip, value),
                ("max1cut" | "maximumdistance1cuts", _) => (Setting::MaxStrip, value),
                (name, _) if LEAST_WASTE.contains(&name) => (Setting::MinWaste, value),
                _ => {
                    self.cannot_honour(&format!("{} of {}", quoted(name), quoted(value)), file)?;
                    continue;
                }
            };
            self.adopt(setting, text, file)?;
        }
        Ok(())
    }

    /// Returns whether the patterns will have the file's number of stages, if it gives one.
    fn add_stages(&mut self, parameters: &Parameters) -> Result<bool, Refusal> {
        let Some(stages) = parameters.value("numberofstages") else { return Ok(true) };
        let file = parameters.table.name;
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
