//! Bounds on a plan from duals: the sheets of any plan must hold the value of the whole demand.

use super::budget::Budget;
use super::fault::{Fault, TOO_LARGE, ensure};
use super::model::Knapsack;
use super::text::{Lines, vector};
use super::view::check_sheet;
use crate::problem::{Options, Order, PatternType};

/// The branches after which the cheapest mix is bounded by the fractional one.
const MAX_BRANCHES: u64 = 1_000_000;

/// `(price, value held, number)` of a size.
type Offer = (u128, u128, u128);

/// Returns the least sheets and the least cost.
pub(super) fn check_order(
    order: &Order,
    options: &Options,
    lines: &mut Lines,
) -> Result<(u128, u128), Fault> {
    ensure(
        options.pattern_type == PatternType::TwoStage,
        "no proof covers plans of this pattern type",
    )?;
    let ["duals", ref rest @ ..] = lines.next()?[..] else {
        return Err(Fault::Wrong("expected duals"));
    };
    let (duals, mut budget) = (vector(rest, order.items().len())?, Budget::new(options));
    ensure(duals.iter().all(|&dual| dual < 1 << 62), "a dual is too large")?;
    bounds(order, options, &duals, |sheet, _| check_sheet(sheet, lines, &mut budget))
}

/// Which sheet of a plan's proof comes next.
#[cfg_attr(not(feature = "stock"), expect(dead_code, reason = "only the prover of plans reads it"))]
pub(crate) struct Place {
    pub material: usize,
    pub size: usize,
    /// The material's Σ dual·demand.
    pub need: u128,
}

/// The least sheets and the least cost, if no pattern of a sheet is worth more than `claim` says.
pub(crate) fn bounds<E: From<Fault>>(
    order: &Order,
    options: &Options,
    duals: &[u64],
    mut claim: impl FnMut(&Knapsack, Place) -> Result<u64, E>,
) -> Result<(u128, u128), E> {
    let (mut sheets, mut cost) = (0_u128, 0_u128);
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
            let sheet = Knapsack { size: stock.sheet(), items: &items, values: &values, options };
            let held = claim(&sheet, Place { material, size, need })?;
            offers.push((
                stock.cost().into(),
                held.into(),
                stock.count().unwrap_or(u64::MAX).into(),
            ));
        }
        sheets = sheets
            .checked_add(cheapest(
                offers.iter().map(|&(_, held, count)| (1, held, count)).collect(),
                need,
            ))
            .ok_or(TOO_LARGE)?;
        cost = cost.checked_add(cheapest(offers, need)).ok_or(TOO_LARGE)?;
    }
    Ok((sheets, cost))
}

/// No mix of sheets that holds `need` has a lower price.
fn cheapest(mut offers: Vec<Offer>, need: u128) -> u128 {
    offers.retain(|offer| offer.1 > 0);
    offers.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let (mut best, mut branches) = (u128::MAX, 0);
    branch(&offers, need, 0, &mut best, &mut branches);
    if branches > MAX_BRANCHES { fractional(&offers, need) } else { best }
}

fn branch(offers: &[Offer], need: u128, spent: u128, best: &mut u128, branches: &mut u64) {
    match offers {
        _ if need == 0 => *best = spent.min(*best),
        [] => {}
        [(price, held, count), rest @ ..] => {
            for sheets in (0..=need.div_ceil(*held).min(*count)).rev() {
                let (need, spent) =
                    (need.saturating_sub(sheets * held), spent.saturating_add(sheets * price));
                *branches += 1;
                // The rest is no cheaper for what it holds, so fewer sheets cannot do better.
                if *branches > MAX_BRANCHES
                    || (need > 0 && spent.saturating_add(fractional(rest, need)) >= *best)
                {
                    break;
                }
                branch(rest, need, spent, best, branches);
            }
        }
    }
}

fn fractional(offers: &[Offer], mut need: u128) -> u128 {
    let mut spent = 0_u128;
    for &(price, held, count) in offers {
        let used = need.min(held * count);
        (need, spent) = (
            need - used,
            spent.saturating_add(used / held * price + (used % held * price).div_ceil(held)),
        );
    }
    if need == 0 { spent } else { u128::MAX }
}
