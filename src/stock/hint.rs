//! Asks what wider rules, such as a third stage or turning parts, would save on a plan.

use twocut_problem::{Form, Matches, Options, Order, Plan, PlanProgress, Stop};

use crate::draft::Draft;
use crate::hand_out::take_back;
use crate::record::Record;
use crate::result::add_to;
use crate::search::Search;
use crate::tuning::BRIEF_EFFORT;

/// What a short search under wider rules has shown.
pub enum Saving {
    /// A cheaper plan.
    Found(PlanProgress),
    /// Nothing was found, and nothing is proved.
    Possible,
    /// No plan is cheaper.
    Nothing,
}

/// Goes on from `plan` for a short while. `wider` must allow all of its patterns.
pub fn try_wider_rules(order: &Order, wider: &Options, plan: &Plan) -> Saving {
    if Stop::new(wider).poll() || Matches::new(order.items(), &wider.rules).is_some() {
        return Saving::Possible;
    }
    let has_sites =
        order.sheets().iter().any(|stock| wider.rules.restriction(stock.defects()).is_some());
    let Ok(records) = Record::all(order, wider, has_sites) else { return Saving::Nothing };
    for record in &records {
        let material = &record.material;
        record.lock().offer(material, &Draft::new(material, take_back(material, plan.batches())));
    }
    let search = Search { asked: &records, two_stages: None, options: wider, effort: BRIEF_EFFORT };
    search.run_alone(&Stop::new(wider));
    let mut totals = PlanProgress::default();
    let mut is_open = false;
    for record in &records {
        let standing = record.lock();
        add_to(&mut totals, &record.material, &standing);
        is_open |= record.material.form != Form::Bar && !standing.is_decided();
    }
    if totals.cost < plan.cost() || (plan.cost() == 0 && totals.sheets < plan.sheets()) {
        Saving::Found(totals)
    } else if is_open {
        Saving::Possible
    } else {
        Saving::Nothing
    }
}
