//! The cheapest mix of sheets that holds a value.

/// The branches after which the cheapest mix is bounded by the fractional one.
const MAX_BRANCHES: u64 = 1_000_000;

/// `(price, value held, number)` of a size.
pub(super) type Offer = (u128, u128, u128);

/// No mix of sheets that holds `need` has a lower price.
pub(super) fn cheapest(mut offers: Vec<Offer>, need: u128) -> u128 {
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
