//! What the stock can give, and what is missing, when a plan needs more than there is.

use twocut_problem::{Batch, Error, Form, MAX_SIDE, Order, Shortage};

use crate::incumbent::Bounds;
use crate::material::Material;
use crate::oracle::{Aim, COARSE_BITS, Oracle, positive_values};
use crate::solution::{Partial, Solution, fill, merged, sheets_by_size};
use crate::tuning::work;

/// Whether a plan lacks pieces, or takes more than the stock has.
pub(super) fn is_short(material: &Material, solution: &Solution) -> bool {
    let is_too_long = material.form == Form::Roll && solution.score.price > MAX_SIDE.into();
    solution.score.missing > 0 || is_too_long || !beyond_stock(material, solution).is_empty()
}

/// Pairs of a size's place in the order, and the sheets that the stock lacks of it.
fn beyond_stock(material: &Material, solution: &Solution) -> Vec<(usize, u64)> {
    let sizes = material.sizes.iter().zip(sheets_by_size(material, &solution.batches));
    let beyond = sizes.filter(|(size, used)| *used > size.count);
    beyond.map(|(size, used)| (size.number, used - size.count)).collect()
}

/// The fullest sheets within the stock, with as much more area on them and on the spare ones as a short search finds.
pub(super) fn within_stock(
    material: &Material,
    solution: &Solution,
    oracle: &mut Oracle,
) -> Partial {
    let end = oracle.work() + work::PARTIAL;
    let mut batches = solution.batches.clone();
    batches.sort_by(|a, b| fill(material, b).total_cmp(&fill(material, a)));
    let stock = material.sizes.iter().map(|size| size.count).collect();
    let mut kept = Partial { stock, ..Partial::empty(material) };
    for batch in batches {
        kept.add(Batch { sheets: batch.sheets.min(kept.stock[batch.size]), ..batch });
    }

    let values =
        positive_values(material, &material.worth_by_area(), &material.demands, COARSE_BITS);
    let better_than = |above: u64, size: usize, demands: &[u64], oracle: &mut Oracle| {
        let aim = Aim { above, slack: 0, work: work::FIT };
        oracle.one(&material.sizes_for_search(size), &values, demands, aim)
    };
    for size in 0..material.sizes.len() {
        while kept.stock[size] > 0
            && !oracle.is_past(end)
            && let Some(pattern) = better_than(0, size, &kept.demands, oracle)
        {
            kept.add(Batch { size, sheets: kept.repeats(size, &pattern), pattern });
        }
    }
    // One sheet at a time is cut again, from its own pieces and those that are left out.
    for place in (0..kept.batches.len()).rev() {
        while kept.batches[place].sheets > 0 && !kept.is_complete() && !oracle.is_past(end) {
            let Batch { size, ref pattern, .. } = kept.batches[place];
            let mut demands = kept.demands.clone();
            let mut value = 0;
            for (item_type, pieces) in pattern.uses() {
                demands[item_type] += pieces;
                value += values[item_type] * pieces;
            }
            let Some(pattern) = better_than(value, size, &demands, oracle) else { break };
            kept.demands = demands;
            kept.batches[place].sheets -= 1;
            kept.stock[size] = kept.stock[size].saturating_add(1);
            kept.add(Batch { size, pattern, sheets: 1 });
        }
    }
    Partial { batches: merged(kept.batches), ..kept }
}

/// Pairs of an item and its pieces, for so many pieces of each type. The last items of a type go short first.
pub(super) fn items_of(material: &Material, types: &[u64]) -> Vec<(usize, u64)> {
    let mut items = Vec::new();
    for (members, mut pieces) in material.members.iter().zip(types.iter().copied()) {
        for member in members.iter().rev() {
            items.extend((pieces > 0).then_some((member.item, member.pieces.min(pieces))));
            pieces = pieces.saturating_sub(member.pieces);
        }
    }
    items.sort_unstable();
    items
}

/// The error for a plan that [is short](is_short). `left` has the pieces of each type that the stock does not give.
pub(super) fn refusal(order: &Order, material: &Material, bounds: &Bounds, left: &[u64]) -> Error {
    let mut planned = Partial::empty(material);
    bounds.best.batches.iter().for_each(|batch| planned.add(batch.clone()));
    if let Some(&(item, _)) = items_of(material, &planned.demands).first() {
        return Error::NoPlaceFound { item };
    }
    let found = bounds.best.sheets();
    let only_size = Some(&material.sizes[0]).filter(|_| material.sizes.len() == 1);
    let limited = material.sizes.iter().filter(|size| size.count < u64::MAX);
    Error::ShortOfStock(Box::new(Shortage {
        items: items_of(material, left),
        is_proved: match only_size {
            Some(size) => bounds.price_bound > size.count.into(),
            None => bounds.is_decided(),
        },
        sheets: only_size.map(|size| (found, size.count)),
        bound: only_size.map(|_| bounds.price_bound.min(found.into()) as u64),
        material: order.items()[material.members[0][0].item].material().map(str::to_owned),
        stock: limited.map(|size| (size.number, size.count)).collect(),
        more: beyond_stock(material, &bounds.best),
    }))
}
