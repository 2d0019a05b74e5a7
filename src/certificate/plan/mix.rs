//! The cheapest mix of sheets that holds a value: a covering knapsack, by branch and bound.

use twocut_problem::StockSheet;

/// After this many branches, the bound is that of the fractional mix.
const MAX_BRANCHES: u64 = 1_000_000;

/// One size of sheet.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub price: u128,
    /// The most value on one sheet.
    pub held: u128,
    pub count: u128,
}

impl Offer {
    /// The size at its cost. It holds nothing yet.
    pub fn of(stock: &StockSheet) -> Self {
        Self {
            price: stock.cost().into(),
            held: 0,
            count: stock.count().unwrap_or(u64::MAX).into(),
        }
    }
}

/// No mix of sheets that holds `wanted` has a lower price.
pub(super) fn cheapest(mut offers: Vec<Offer>, wanted: u128) -> u128 {
    offers.retain(|offer| offer.held > 0);
    offers.sort_by(|one, other| (one.price * other.held).cmp(&(other.price * one.held)));
    let mut best = u128::MAX;
    let mut branches = 0;
    branch(&offers, wanted, 0, &mut best, &mut branches);
    if branches > MAX_BRANCHES { fractional(&offers, wanted) } else { best }
}

fn branch(offers: &[Offer], wanted: u128, spent: u128, best: &mut u128, branches: &mut u64) {
    if wanted == 0 {
        *best = spent.min(*best);
        return;
    }
    let [offer, rest @ ..] = offers else { return };
    for sheets in (0..=wanted.div_ceil(offer.held).min(offer.count)).rev() {
        let wanted = wanted.saturating_sub(sheets * offer.held);
        let spent = spent.saturating_add(sheets * offer.price);
        *branches += 1;
        // The rest is no cheaper for what it holds, so fewer sheets cannot do better.
        let is_pruned = wanted > 0 && spent.saturating_add(fractional(rest, wanted)) >= *best;
        if is_pruned || *branches > MAX_BRANCHES {
            break;
        }
        branch(rest, wanted, spent, best, branches);
    }
}

/// The least price if a part of a sheet may be bought, rounded up.
fn fractional(offers: &[Offer], mut wanted: u128) -> u128 {
    let mut spent = 0_u128;
    for &Offer { price, held, count } in offers {
        let used = wanted.min(held * count);
        wanted -= used;
        spent = spent.saturating_add(used / held * price + (used % held * price).div_ceil(held));
    }
    if wanted == 0 { spent } else { u128::MAX }
}
