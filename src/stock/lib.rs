//! Whole orders: the cheapest sheets for the whole demand. `docs/searches/orders.md` explains the method.

mod any_cut;
mod best_fit;
mod books;
mod chain;
mod clock;
mod common;
mod dual_bound;
mod finish;
mod hand_out;
mod heuristics;
mod hint;
mod incumbent;
mod link;
mod lp;
mod material;
mod methods;
mod options;
mod oracle;
mod planning;
mod proof;
mod recreate;
mod repair;
mod report;
mod result;
mod roll;
mod run;
mod search;
mod sequence;
mod shortage;
mod solution;
#[doc(hidden)]
pub mod staged;
mod track;
mod tuning;

pub use hint::{Saving, try_wider_rules};
pub use options::PlanOptions;

use twocut_problem::{Error, Instance, Options, Order, Plan};

/// Cuts exactly the demand of every item from as few sheets as it can: [`plan`] for any number of
/// the instance's sheet, with the default effort.
///
/// ```
/// # mod twocut { pub use {twocut_problem::*, twocut_stock::*}; }
/// use twocut::{Instance, Item, Options, Sheet};
///
/// let items = [Item::new(50, 50).with_demand(6), Item::new(100, 25).with_demand(2)];
/// let plan = twocut::plan_order(&Instance::new(Sheet::new(100, 100), items)?, &Options::new())?;
/// assert_eq!((plan.sheets(), plan.is_optimal()), (2, true));
/// # Ok::<(), twocut::Error>(())
/// ```
///
/// # Errors
/// As for [`plan`].
pub fn plan_order(instance: &Instance, options: &Options) -> Result<Plan, Error> {
    plan(&instance.clone().into(), options, &PlanOptions::new())
}

/// Cuts exactly the demand of every item at the least cost that it can find, and bounds that cost.
/// With one size, it takes the fewest sheets. Values play no part, and no sheet mixes materials.
///
/// Of equally cheap plans it takes the one that the options [prefer](Options::with_preference). It stops when the plan is proved, or after a fixed amount of work. However the run ends,
/// by the time limit or the stop signal included, a plan that it returns is complete and its bounds are
/// valid. With limited stock it may end without one.
///
/// ```
/// # mod twocut { pub use {twocut_problem::*, twocut_stock::*}; }
/// use twocut::{Item, Options, Order, PlanOptions, Sheet, StockSheet};
///
/// let sheets = [
///     StockSheet::new(Sheet::new(2440, 1220)).with_cost(40),
///     StockSheet::new(Sheet::new(1500, 1130)).with_cost(0).with_count(1),
/// ];
/// let order = Order::new(sheets, [Item::new(720, 560).with_demand(10)])?;
/// let plan = twocut::plan(&order, &Options::new(), &PlanOptions::new())?;
/// assert_eq!((plan.sheets(), plan.cost(), plan.is_optimal()), (2, 40, true));
/// # Ok::<(), twocut::Error>(())
/// ```
///
/// # Errors
/// An item has no limit on its demand, a wanted item fits no sheet, a limited size is on offer to
/// two materials, a material has bars beside other stock, no plan was found within the stock and the limits, items cannot be
/// matched, or the saw is invalid.
pub fn plan(order: &Order, options: &Options, effort: &PlanOptions) -> Result<Plan, Error> {
    run::run(order, options, effort)
}
