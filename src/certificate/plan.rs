//! Bounds on a plan: its sheets must hold the value of the whole demand under the duals, and a tree may
//! raise that bound for a material.

use super::budget::Budget;
use super::fault::{Fault, TOO_LARGE, ensure};
use super::mix::cheapest;
use super::model::Knapsack;
use super::staged::{Material, check_tree};
use super::text::{Lines, number, vector};
use super::view::{check_sheet, refuse_matches};
use twocut_problem::{Form, Options, Order};

/// Returns the least sheets and the least cost.
pub(super) fn check_order(
    order: &Order,
    options: &Options,
    lines: &mut Lines,
) -> Result<(u128, u128), Fault> {
    ensure(
        options.rules.pattern_type.capabilities().has_plan_certificate,
        "no proof covers plans of this pattern type",
    )?;
    ensure(
        order.sheets().iter().all(|stock| stock.form() != Form::Roll),
        "no proof covers a roll",
    )?;
    refuse_matches(order.items(), options)?;
    let ["duals", ref rest @ ..] = lines.next()?[..] else {
        return Err(Fault::Wrong("expected duals"));
    };
    let (duals, mut budget) = (vector(rest, order.items().len())?, Budget::new(options));
    ensure(duals.iter().all(|&dual| dual < 1 << 62), "a dual is too large")?;
    let mut least =
        bounds(order, options, &duals, |sheet, _| check_sheet(sheet, lines, &mut budget))?;
    let materials = order.materials();
    while lines.has_next("tree")? {
        let ["tree", material, measure @ ("sheets" | "cost"), claim] = lines.next()?[..] else {
            return Err(Fault::Wrong("expected tree N, then sheets N or cost N"));
        };
        let (number, claim, is_cost) =
            (number::<usize>(material)?, number(claim)?, measure == "cost");
        let members = materials.get(number).ok_or(Fault::Wrong("there is no such material"))?;
        let material = Material::new(order, options, members, &mut budget)?;
        let prices = if is_cost { material.costs.clone() } else { vec![1; material.costs.len()] };
        check_tree(&material, &prices, claim, lines, &mut budget)?;
        least[number].raise(&material, is_cost, claim);
    }
    total(&least)
}

/// What no plan of a material stays below.
#[derive(Clone, Copy)]
pub struct Least {
    pub sheets: u128,
    pub cost: u128,
}

impl Least {
    /// By a tree's claim. A cost asks for as many sheets as the dearest size needs to reach it.
    pub fn raise(&mut self, material: &Material, is_cost: bool, claim: u128) {
        let costs = || material.costs.iter().map(|&cost| u128::from(cost));
        let (sheets, cost) = match is_cost {
            true => (claim.div_ceil(costs().fold(1, u128::max)), claim),
            false => (claim, claim.saturating_mul(costs().min().unwrap_or(0))),
        };
        (self.sheets, self.cost) = (self.sheets.max(sheets), self.cost.max(cost));
    }
}

/// The least sheets and the least cost of all materials.
pub fn total(least: &[Least]) -> Result<(u128, u128), Fault> {
    let add = |(sheets, cost): (u128, u128), material: &Least| {
        sheets.checked_add(material.sheets).zip(cost.checked_add(material.cost))
    };
    least.iter().try_fold((0, 0), add).ok_or(TOO_LARGE)
}

/// Which sheet of a plan's proof comes next.
pub struct Place {
    pub material: usize,
    pub size: usize,
    /// The material's Σ dual·demand.
    pub need: u128,
}

/// For each material, if no pattern of a sheet is worth more than `claim` says.
pub fn bounds<E: From<Fault>>(
    order: &Order,
    options: &Options,
    duals: &[u64],
    mut claim: impl FnMut(&Knapsack, Place) -> Result<u64, E>,
) -> Result<Vec<Least>, E> {
    let mut least = Vec::new();
    for (material, members) in order.materials().into_iter().enumerate() {
        let (items, values): (Vec<_>, Vec<_>) =
            members.iter().map(|&item| (order.items()[item].clone(), duals[item])).unzip();
        let worth = items
            .iter()
            .zip(&values)
            .map(|(item, &dual)| u128::from(item.demand().unwrap_or(0)) * u128::from(dual));
        let need = worth.fold(0, u128::saturating_add);
        let mut offers = Vec::new();
        for (size, stock) in
            order.sheets().iter().enumerate().filter(|(_, stock)| stock.serves(items[0].material()))
        {
            let options = &options.on(stock);
            let sheet = Knapsack { size: stock.sheet(), items: &items, values: &values, options };
            let held = claim(&sheet, Place { material, size, need })?;
            offers.push((
                stock.cost().into(),
                held.into(),
                stock.count().unwrap_or(u64::MAX).into(),
            ));
        }
        let sheets =
            cheapest(offers.iter().map(|&(_, held, count)| (1, held, count)).collect(), need);
        least.push(Least { sheets, cost: cheapest(offers, need) });
    }
    Ok(least)
}
