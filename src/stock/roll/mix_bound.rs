//! A bound on the cost of a material that comes as several rolls, or as rolls and sheets.

use twocut_problem::{Form, Item, Order, Plan, Rules};

use crate::material::usable_stock;

/// So many units of stock, each with an area and a cost.
struct Offer {
    area: u128,
    cost: u128,
    count: u128,
}

/// Replaces the bounds of the plan's parts, which hold only for these shares, by bounds for any shares.
///
/// All sizes have the kerf added. The pieces' area then lies within that of the stock which is used, and the
/// cheapest way to buy so much area takes the stock by rising cost for its area.
pub(super) fn with_bounds(plan: Plan, order: &Order, items: &[usize], rules: &Rules) -> Plan {
    let cut = |side: u64| u128::from(side + rules.kerf);
    let pieces = items.iter().map(|&item| &order.items()[item]);
    let area_of = |item: &Item| {
        cut(item.length()) * cut(item.width()) * u128::from(item.demand().unwrap_or(0))
    };
    let mut needed: u128 = pieces.map(area_of).sum();
    let mut offers = Vec::new();
    for (_, stock) in usable_stock(order, rules, items) {
        let rules = rules.on(stock);
        let (length, width) = rules.inside(stock.sheet());
        let cost = stock.cost().into();
        if stock.form() == Form::Roll {
            // The kerf after a roll's last piece is not paid for, unless the margins make up for it.
            let unpaid = rules.kerf.saturating_sub(rules.margins[0] + rules.margins[1]);
            needed = needed.saturating_sub(u128::from(unpaid) * cut(width));
            offers.push(Offer { area: cut(width), cost, count: length.into() });
        } else {
            let count = stock.count().unwrap_or(u64::MAX).into();
            offers.push(Offer { area: cut(length) * cut(width), cost, count });
        }
    }
    offers.sort_by(|a, b| (a.cost * b.area).cmp(&(b.cost * a.area)));
    let mut cost_bound = 0;
    for Offer { area, cost, count } in offers {
        let taken = needed.min(area * count);
        cost_bound += taken / area * cost + taken % area * cost / area;
        needed -= taken;
    }

    let is_optimal = plan.uncut.is_empty() && plan.cost() <= cost_bound;
    let mut totals = plan.totals;
    totals.bound = totals.sheets.min(1);
    totals.cost_bound = cost_bound;
    Plan {
        totals,
        is_optimal,
        any_cut_bound: totals.bound,
        lp_bound: 0.0,
        lp_converged: false,
        lengths: plan.lengths.map(|(length, _)| (length, 0)),
        stopped_by: None,
        ..plan
    }
}
