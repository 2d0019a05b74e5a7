//! Asks what wider rules, such as a third stage or turning parts, would save on a plan.

use twocut_problem::{Form, Matches, Options, Order, Plan, PlanProgress, Stop};

use crate::hand_out::take_back;
use crate::incumbent::Incumbent;
use crate::material::Material;
use crate::result::add_to;
use crate::search::OrderSearch;
use crate::solution::Solution;
use crate::track::Task;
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
    let stop = Stop::new(wider);
    if stop.poll() || Matches::new(order.items(), &wider.rules).is_some() {
        return Saving::Possible;
    }
    // A material with several rolls has no single search to go on with.
    let Ok(materials) = Material::all(order, wider, true) else { return Saving::Possible };
    let incumbents = Vec::from_iter(materials.into_iter().map(Incumbent::new));
    for incumbent in &incumbents {
        let material = &incumbent.material;
        incumbent
            .lock()
            .offer(material, &Solution::new(material, take_back(material, plan.batches())));
    }
    let open = incumbents.iter().filter(|incumbent| is_open(incumbent));
    let effort = BRIEF_EFFORT / open.clone().count().max(1) as u64;
    let task = |incumbent| Task { position: 0, incumbent, beside: None, rival: None, effort };
    let tasks = Vec::from_iter(open.map(task));
    OrderSearch { tasks: &tasks, options: wider }.run(&|| stop.poll(), false, |_| {});

    let mut totals = PlanProgress::default();
    for incumbent in &incumbents {
        add_to(&mut totals, &incumbent.material, &incumbent.lock());
    }
    if totals.cost < plan.cost() || (plan.cost() == 0 && totals.sheets < plan.sheets()) {
        Saving::Found(totals)
    } else if incumbents.iter().any(is_open) {
        Saving::Possible
    } else {
        Saving::Nothing
    }
}

/// Whether the wider rules could give a cheaper plan. They change nothing on a bar.
fn is_open(incumbent: &Incumbent) -> bool {
    incumbent.material.form != Form::Bar && !incumbent.lock().is_decided()
}
