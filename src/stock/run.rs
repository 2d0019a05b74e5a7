//! Takes an order from start to end.
//!
//! Matches become blocks. A material with several rolls is shared between them (`roll/mix`), and every other goes
//! through the `chain` of rule sets and is finished. The plan is then stacked into `books`, if the saw cuts those.

use twocut_problem::{Error, Instant, Item, Matches, Options, Order, Plan, StockSheet, Trial};

use crate::clock::{Clock, WHOLE_PERIOD, take_share};
use crate::link::links_of;
use crate::options::PlanOptions;
use crate::planning::Planning;
use crate::report::Reporter;
use crate::result::Asked;
use crate::roll::mix;
use crate::{books, material};

/// With books, the search for the cheapest stock gets this share of the time.
const SHARE_BEFORE_BOOKS: f64 = 0.4;

pub(super) fn run(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Plan, Error> {
    let called = Instant::now();
    let matches = Matches::new(order.items(), &options.rules);
    let asked = Asked { order, options, matches: matches.as_ref() };
    let blocks = with_blocks(asked)?;
    let order = blocks.as_ref().unwrap_or(order);
    material::validate(order, options)?;
    let (mixed, plain): (Vec<_>, Vec<_>) =
        order.materials().into_iter().partition(|items| mix::is_mixed(order, options, items));
    let links = links_of(order, options, &plain)?;
    let clock = &Clock::new(options, called);

    let mut period = WHOLE_PERIOD;
    let mut settled = Plan::of_nothing();
    for (done, items) in mixed.iter().enumerate() {
        let share = 1.0 / (mixed.len() - done + plain.len()) as f64;
        let planning = Planning { options, effort, clock, period: take_share(&mut period, share) };
        settled.append(mix::plan(order, items, &planning).map_err(|error| in_parts(asked, error))?);
    }
    let share = if options.book > 1 { SHARE_BEFORE_BOOKS } else { 1.0 };
    let planning = Planning { options, effort, clock, period: take_share(&mut period, share) };
    let reporter = Reporter::new(asked, effort, &links, &settled);
    let mut plan =
        planning.plan_links(order, &links, reporter).map_err(|error| in_parts(asked, error))?;
    if options.book > 1 {
        books::stack(order, &mut plan, &Planning { period, ..planning });
    }
    plan.append(settled);

    options.trial.count(Trial::WHOLE_RUN, plan.work, true);
    plan.stopped_by = clock.stopped_by().or(plan.stopped_by).filter(|_| !plan.is_optimal);
    plan.may_be_partial = effort.partial;
    if let Some(observer) = &effort.observer {
        observer(plan.totals);
    }
    Ok(asked.present(plan))
}

/// The order with blocks for its matches, if it has any.
fn with_blocks(Asked { order, options, matches }: Asked) -> Result<Option<Order>, Error> {
    let Some(matches) = matches else { return Ok(None) };
    let holds = |stock: &StockSheet, block: &Item| {
        stock.serves(block.material()) && options.rules.on(stock).has_room_for(block, stock.sheet())
    };
    let fits_any = |block: &Item| order.sheets().iter().any(|stock| holds(stock, block));
    matches.validate(order.items(), fits_any)?;
    Ok(Some(order.with_items(matches.items.clone())))
}

/// Makes a shortage name parts in place of their blocks.
fn in_parts(asked: Asked, mut error: Error) -> Error {
    if let Error::ShortOfStock(shortage) = &mut error {
        shortage.items = asked.parts_of(std::mem::take(&mut shortage.items));
    }
    error
}
