//! Asks what wider rules, such as a third stage or turning parts, would save on a plan.

use twocut_problem::{Form, Matches, Options, Order, Plan, PlanProgress, Stop};

use crate::draft::Draft;
use crate::hand_out::take_back;
use crate::material::Material;
use crate::record::Record;
use crate::result::add_to;
use crate::search::Search;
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
    let records = Vec::from_iter(materials.into_iter().map(Record::new));
    for record in &records {
        let material = &record.material;
        record.lock().offer(material, &Draft::new(material, take_back(material, plan.batches())));
    }
    let open = records.iter().filter(|record| is_open(record));
    let effort = BRIEF_EFFORT / open.clone().count().max(1) as u64;
    let task = |record| Task { position: 0, record, beside: None, rival: None, effort };
    let tasks = Vec::from_iter(open.map(task));
    Search { tasks: &tasks, options: wider }.run(&|| stop.poll(), false, |_| {});

    let mut totals = PlanProgress::default();
    for record in &records {
        add_to(&mut totals, &record.material, &record.lock());
    }
    if totals.cost < plan.cost() || (plan.cost() == 0 && totals.sheets < plan.sheets()) {
        Saving::Found(totals)
    } else if records.iter().any(is_open) {
        Saving::Possible
    } else {
        Saving::Nothing
    }
}

/// Whether the wider rules could give a cheaper plan. They change nothing on a bar.
fn is_open(record: &Record) -> bool {
    record.material.form != Form::Bar && !record.lock().is_decided()
}
