//! Bounds on a plan. Its sheets must hold the value of the whole demand under the duals, which is Farley's bound, and a
//! tree may raise that for a material.

mod material;
mod mix;
mod selections;
mod tree;
mod worth;

pub use material::Material;
use mix::{Offer, cheapest};
pub use tree::Claim;

use crate::budget::Budget;
use crate::fault::{Fault, Result, TOO_LARGE, ensure};
use crate::model::{SheetProblem, VALUE_LIMIT};
use crate::sheet;
use crate::text::{Lines, number, vector};
use twocut_problem::{Form, Options, Order};

/// Lower bounds on every plan.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub sheets: u128,
    pub cost: u128,
}

impl Bounds {
    /// A claim on sheets also bounds the cost, by the cheapest size, and one on the cost the sheets, by the dearest.
    pub fn raise(&mut self, material: &Material, claim: Claim) {
        let costs = material.sizes.iter().map(|size| size.price);
        let implied = match claim {
            Claim::Sheets(sheets) => {
                Self { sheets, cost: sheets.saturating_mul(costs.min().unwrap_or(0)) }
            }
            Claim::Cost(cost) => Self { sheets: cost.div_ceil(costs.fold(1, u128::max)), cost },
        };
        self.sheets = self.sheets.max(implied.sheets);
        self.cost = self.cost.max(implied.cost);
    }

    pub fn total(materials: &[Self]) -> Result<Self> {
        let mut total = Self::default();
        for bounds in materials {
            total.sheets = total.sheets.checked_add(bounds.sheets).ok_or(TOO_LARGE)?;
            total.cost = total.cost.checked_add(bounds.cost).ok_or(TOO_LARGE)?;
        }
        Ok(total)
    }
}

pub(crate) fn check(order: &Order, options: &Options, lines: &mut Lines) -> Result<Bounds> {
    let has_format = options.rules.pattern_type.capabilities().has_plan_certificate;
    ensure(has_format, "no proof covers plans of this pattern type")?;
    ensure(
        order.sheets().iter().all(|stock| stock.form() != Form::Roll),
        "no proof covers a roll",
    )?;
    sheet::refuse_matches(order.items(), options)?;
    let ["duals", ref list @ ..] = lines.next()?[..] else {
        return Err(Fault::Wrong("expected duals"));
    };
    let duals = vector(list, order.items().len())?;
    ensure(duals.iter().all(|&dual| dual < VALUE_LIMIT), "a dual is too large")?;
    let budget = &Budget::new(options);
    let mut bounds =
        dual_bounds(order, options, &duals, budget, |problem, _| sheet::check(problem, lines))?;
    let materials = order.materials();
    while lines.next_starts_with("tree")? {
        let (place, claim) = match lines.next()?[..] {
            ["tree", place, "sheets", sheets] => (place, Claim::Sheets(number(sheets)?)),
            ["tree", place, "cost", cost] => (place, Claim::Cost(number(cost)?)),
            _ => return Err(Fault::Wrong("expected tree N, then sheets N or cost N")),
        };
        let place: usize = number(place)?;
        let members = materials.get(place).ok_or(Fault::Wrong("there is no such material"))?;
        let material = Material::new(order, options, members, budget)?;
        tree::check(&material, claim, lines, budget)?;
        bounds[place].raise(&material, claim);
    }
    Bounds::total(&bounds)
}

/// Which sheet of a plan's proof comes next.
pub struct Place {
    pub material: usize,
    pub size: usize,
    /// The material's Σ dual·demand.
    pub dual_value: u128,
}

/// Returns each material's bounds. `bound_sheet` must return a value that no pattern of a sheet exceeds.
pub fn dual_bounds<E>(
    order: &Order,
    options: &Options,
    duals: &[u64],
    budget: &Budget,
    mut bound_sheet: impl FnMut(&SheetProblem, Place) -> Result<u64, E>,
) -> Result<Vec<Bounds>, E> {
    let mut bounds = Vec::new();
    for (material, members) in order.materials().into_iter().enumerate() {
        let items = Vec::from_iter(members.iter().map(|&item| order.items()[item].clone()));
        let values = Vec::from_iter(members.iter().map(|&item| duals[item]));
        let mut dual_value = 0_u128;
        for (item, &dual) in items.iter().zip(&values) {
            let demand = item.demand().unwrap_or(0);
            dual_value = dual_value.saturating_add(u128::from(demand) * u128::from(dual));
        }
        let mut offers = Vec::new();
        for (size, stock) in order.sheets().iter().enumerate() {
            if stock.serves(items[0].material()) {
                let options = options.on(stock);
                let problem = SheetProblem {
                    sheet: stock.sheet(),
                    items: &items,
                    values: values.clone(),
                    budget,
                    options,
                };
                let held = bound_sheet(&problem, Place { material, size, dual_value })?;
                offers.push(Offer { held: held.into(), ..Offer::of(stock) });
            }
        }
        let by_sheets = offers.iter().map(|&offer| Offer { price: 1, ..offer }).collect();
        bounds.push(Bounds {
            sheets: cheapest(by_sheets, dual_value),
            cost: cheapest(offers, dual_value),
        });
    }
    Ok(bounds)
}
