//! Asks whether a third stage would make a two-stage plan cheaper.

use super::draft::Draft;
use super::hand_out::take_back;
use super::result::add_to;
use super::search::{Planning, briefly};
use twocut_problem::{Matches, Options, Order, PatternType, Plan, PlanProgress, Stop};

pub enum ThirdStage {
    /// With so many sheets, at this cost.
    Saves(u64, u128),
    /// Nothing was found, and nothing is proved.
    MaySave,
    SavesNothing,
}

/// By a short search.
pub fn try_three_stages(order: &Order, options: &Options, plan: &Plan) -> ThirdStage {
    let options = options.clone().with_pattern_type(PatternType::ThreeStage);
    let has_sites =
        order.sheets().iter().any(|own| options.rules.restriction(own.defects()).is_some());
    if Stop::new(&options).poll() || Matches::new(order.items(), &options.rules).is_some() {
        return ThirdStage::MaySave;
    }
    let Ok(planning) = Planning::new(order, &options, has_sites) else {
        return ThirdStage::SavesNothing;
    };
    let materials = || planning.materials.iter().zip(&planning.records);
    for (material, record) in materials() {
        record.offer(material, &Draft::new(material, take_back(material, plan.batches())));
    }
    briefly(&planning, &options);
    let mut totals = PlanProgress::default();
    materials().for_each(|(material, record)| add_to(&mut totals, material, &record.lock()));
    let is_open = |(material, record): (&super::material::Material, &super::record::Record)| {
        material.rules.pattern_type.most_stages() > 2 && !record.lock().is_decided()
    };
    if totals.cost < plan.cost() || (plan.cost() == 0 && totals.sheets < plan.sheets()) {
        ThirdStage::Saves(totals.sheets, totals.cost)
    } else if materials().any(is_open) {
        ThirdStage::MaySave
    } else {
        ThirdStage::SavesNothing
    }
}
