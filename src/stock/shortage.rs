//! What the stock can give, and what is missing, when a plan needs more sheets than there are.

use super::cutter::{Aim, COARSE, Cutter, positive_whole};
use super::draft::{Draft, Partial, fill, merged, sheets_by_size};
use super::material::Material;
use super::record::Standing;
use super::tuning::work;
use twocut_problem::{Batch, Order, Shortage};

pub(super) fn is_short(material: &Material, draft: &Draft) -> bool {
    !beyond_stock(material, draft).is_empty()
}

/// `(sheet, count)`, by the order's numbers.
fn beyond_stock(material: &Material, draft: &Draft) -> Vec<(usize, u64)> {
    let sizes = material.sizes.iter().zip(sheets_by_size(material, &draft.batches));
    let beyond = sizes.filter(|(size, used)| *used > size.count);
    beyond.map(|(size, used)| (size.number, used - size.count)).collect()
}

/// The fullest sheets within the stock, with as much more area on them and on the spare ones as a short search finds.
pub(super) fn within_stock(material: &Material, draft: &Draft, cutter: &mut Cutter) -> Partial {
    let mut batches = draft.batches.clone();
    batches.sort_by(|a, b| fill(material, b).total_cmp(&fill(material, a)));
    let stock = material.sizes.iter().map(|size| size.count).collect();
    let (mut kept, end) =
        (Partial { stock, ..Partial::empty(material) }, cutter.work() + work::PARTIAL);
    for batch in batches {
        kept.add(Batch { sheets: batch.sheets.min(kept.stock[batch.size]), ..batch });
    }
    let values = positive_whole(material, &material.worth_by_area(), &material.demands, COARSE);
    let better = |cutter: &mut Cutter, size: usize, demands: &[u64], above| {
        let aim = Aim { above, slack: 0, work: work::FIT };
        cutter.one(&material.sizes[size].geometry, &values, demands, aim)
    };
    for size in 0..material.sizes.len() {
        while kept.stock[size] > 0
            && !cutter.is_past(end)
            && let Some((_, pattern)) = better(cutter, size, &kept.demands, 0)
        {
            kept.add(Batch { size, sheets: kept.repeats(size, &pattern), pattern });
        }
    }
    for at in (0..kept.batches.len()).rev() {
        while kept.batches[at].sheets > 0 && !kept.is_complete() && !cutter.is_past(end) {
            let (batch, mut demands) = (&kept.batches[at], kept.demands.clone());
            batch.pattern.uses().for_each(|(kind, pieces)| demands[kind] += pieces);
            let size = batch.size;
            let value = batch.pattern.uses().map(|(kind, pieces)| values[kind] * pieces).sum();
            let Some((_, pattern)) = better(cutter, size, &demands, value) else { break };
            (kept.demands, kept.batches[at].sheets) = (demands, batch.sheets - 1);
            kept.stock[size] = kept.stock[size].saturating_add(1);
            kept.add(Batch { size, pattern, sheets: 1 });
        }
    }
    Partial { batches: merged(kept.batches), ..kept }
}

/// `(item, pieces)` for so many pieces of each type. The last items of a type go short first.
pub(super) fn items_of(material: &Material, types: &[u64]) -> Vec<(usize, u64)> {
    let mut items = Vec::new();
    for (members, mut pieces) in material.members.iter().zip(types.iter().copied()) {
        for &(item, demand) in members.iter().rev() {
            items.extend((pieces > 0).then_some((item, demand.min(pieces))));
            pieces = pieces.saturating_sub(demand);
        }
    }
    items.sort_unstable();
    items
}

/// `left` has the pieces of each type that the stock does not give.
pub(super) fn shortage(
    order: &Order,
    material: &Material,
    standing: &Standing,
    left: &[u64],
) -> Shortage {
    let (is_proved, sheets) = match material.sizes.as_slice() {
        [size] => {
            (standing.price_bound > size.count.into(), Some((standing.best.sheets(), size.count)))
        }
        _ => (standing.is_decided(), None),
    };
    let limited = material.sizes.iter().filter(|size| size.count < u64::MAX);
    Shortage {
        items: items_of(material, left),
        is_proved,
        sheets,
        bound: sheets.map(|(found, _)| standing.price_bound.min(found.into()) as u64),
        material: order.items()[material.members[0][0].0].material().map(str::to_owned),
        stock: limited.map(|size| (size.number, size.count)).collect(),
        more: beyond_stock(material, &standing.best),
    }
}
