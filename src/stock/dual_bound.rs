//! What duals prove about a plan. With one size of sheet this is Farley's bound.
//!
//! Give each item type a dual that is not negative, and let no pattern of size k be worth more than
//! z(k). The sheets of any plan together hold the whole demand, so with N(k) sheets of each size,
//! Σ z(k)·N(k) ≥ Σ dual·demand. The cheapest mix of sheets that meets this is a bound.

use super::material::{Material, Size};
use super::solution::Partial;

/// After this many nodes, the search for the cheapest mix settles for the fractional one.
const MIX_NODES: u64 = 100_000;

#[derive(Clone, Debug)]
pub(super) struct DualBound {
    pub duals: Vec<u64>,
    /// For each size: z(k).
    pub caps: Vec<u64>,
    /// Σ dual·demand.
    need: u128,
    /// The sizes that hold any value, by rising price for it.
    offers: Vec<Offer>,
}

/// Up to `count` sheets that each hold the value `cap`.
#[derive(Clone, Copy, Debug)]
struct Offer {
    price: u128,
    cap: u128,
    count: u128,
}

/// A mix that takes offers in their order until the next holds the rest of a need.
struct Greedy {
    /// The offers that it uses up, and their price.
    used_up: usize,
    spent: u128,
    /// The need that those leave, and the offer that holds it, if there is one.
    left: u128,
    last: Option<Offer>,
}

/// The cheapest mix with fractions of sheets. Both figures are infinite if the stock is too small.
pub(super) struct Fractional {
    pub price: f64,
    /// The price that it pays for the last unit of value.
    pub rate: f64,
}

/// Σ value·demand.
pub(super) fn total_value(values: &[u64], demands: &[u64]) -> u128 {
    values.iter().zip(demands).map(|(&value, &demand)| u128::from(value) * u128::from(demand)).sum()
}

impl Greedy {
    fn new(offers: &[Offer], need: u128) -> Self {
        let mut mix = Self { used_up: 0, spent: 0, left: need, last: None };
        for &offer in offers {
            if offer.cap * offer.count >= mix.left {
                return Self { last: Some(offer), ..mix };
            }
            mix.used_up += 1;
            mix.spent = mix.spent.saturating_add(offer.price * offer.count);
            mix.left -= offer.cap * offer.count;
        }
        mix
    }

    /// Its price with a fraction of the last sheet, rounded up. `u128::MAX` if the stock is too small.
    fn price(&self) -> u128 {
        let Some(Offer { price, cap, .. }) = self.last else {
            return if self.left == 0 { self.spent } else { u128::MAX };
        };
        let whole = (self.left / cap).saturating_mul(price);
        self.spent.saturating_add(whole).saturating_add((self.left % cap * price).div_ceil(cap))
    }
}

impl DualBound {
    /// For the demand and the stock that `partial` leaves.
    pub fn new(material: &Material, partial: &Partial, duals: Vec<u64>, caps: Vec<u64>) -> Self {
        let need = total_value(&duals, &partial.demands);
        let offer = |size: usize| Offer {
            price: material.sizes[size].price.into(),
            cap: caps[size].into(),
            count: partial.stock[size].into(),
        };
        let mut offers = Vec::from_iter((0..caps.len()).map(offer).filter(|offer| offer.cap > 0));
        offers.sort_by(|a, b| (a.price * b.cap).cmp(&(b.price * a.cap)));
        Self { duals, caps, need, offers }
    }

    /// For the plans that must hold this much more, or less.
    pub fn with_more_need(self, more: i128) -> Self {
        Self { need: self.need.saturating_add_signed(more), ..self }
    }

    /// With the areas as duals, which takes no search.
    pub fn by_area(material: &Material, partial: &Partial) -> Self {
        let caps = material.sizes.iter().map(|size| size.geometry.area()).collect();
        Self::new(material, partial, material.areas.clone(), caps)
    }

    /// The same duals on only the types that no unlimited size holds, if they show that the stock is
    /// too small. Lower duals keep every cap valid, and an unlimited size then holds no value at all.
    pub fn of_a_shortage(&self, material: &Material, partial: &Partial) -> Option<Self> {
        partial.stock.iter().find(|&&count| count < u64::MAX)?;
        let Self { mut duals, mut caps, .. } = self.clone();
        for size in (0..caps.len()).filter(|&size| partial.stock[size] == u64::MAX) {
            let items = material.sizes_for_search(size).items;
            items.iter().for_each(|item| duals[item.item as usize] = 0);
            caps[size] = 0;
        }
        let bound = Self::new(material, partial, duals, caps);
        bound.fractional().price.is_infinite().then_some(bound)
    }

    pub fn fractional(&self) -> Fractional {
        let Greedy { spent, left, last, .. } = Greedy::new(&self.offers, self.need);
        let beyond_the_stock = if left == 0 { 0.0 } else { f64::INFINITY };
        let rate = last.map_or(beyond_the_stock, |last| last.price as f64 / last.cap as f64);
        Fractional { price: spent as f64 + rate * left as f64, rate }
    }

    /// A size's price, or what it can hold at `rate` if that is more.
    pub fn allowance(&self, material: &Material, size: usize, rate: f64) -> f64 {
        (self.caps[size] as f64 * rate).max(material.sizes[size].price as f64)
    }

    /// For each size: the least value of a sheet in any plan of at most `price`. `None` if that is too
    /// large to work out.
    ///
    /// At the rate of the last offer that the cheapest fractional mix takes, a sheet's allowance is its cap, or what its price buys if that
    /// is more. A plan's allowances add up to at most what `price` buys and the surplus of the cheaper
    /// stock. Less the need, that is the most by which any sheet can fall short of its allowance.
    pub fn floors(&self, material: &Material, price: u128) -> Option<Vec<u64>> {
        let Greedy { used_up, last, .. } = Greedy::new(&self.offers, self.need);
        let Some(last) = last.filter(|last| last.price > 0) else {
            return Some(vec![0; self.caps.len()]);
        };
        // To stay in integers, each of these values is times the last offer's price.
        let mut allowances = price.checked_mul(last.cap)?;
        for offer in &self.offers[..used_up] {
            let surplus =
                (offer.cap * last.price - offer.price * last.cap).checked_mul(offer.count)?;
            allowances = allowances.checked_add(surplus)?;
        }
        let shortfall = allowances.saturating_sub(self.need.checked_mul(last.price)?);
        let floor = |(size, &cap): (&Size, &u64)| {
            let allowance = (u128::from(cap) * last.price).max(u128::from(size.price) * last.cap);
            (allowance.saturating_sub(shortfall) / last.price).min(u128::from(cap) + 1) as u64
        };
        Some(material.sizes.iter().zip(&self.caps).map(floor).collect())
    }

    /// The mix of the fewest sheets, each at a price of 1.
    fn fewest(&self) -> Greedy {
        let mut offers =
            Vec::from_iter(self.offers.iter().map(|&offer| Offer { price: 1, ..offer }));
        offers.sort_by_key(|offer| std::cmp::Reverse(offer.cap));
        Greedy::new(&offers, self.need)
    }

    /// No plan has fewer sheets.
    pub fn sheets(&self) -> u64 {
        let Greedy { spent, left, last, .. } = self.fewest();
        (spent + last.map_or(0, |last| left.div_ceil(last.cap))) as u64
    }

    /// The bound on the sheets before it is rounded up.
    pub fn fractional_sheets(&self) -> f64 {
        let Greedy { spent, left, last, .. } = self.fewest();
        let Some(Offer { cap, .. }) = last else { return spent as f64 };
        (spent + left / cap) as f64 + (left % cap) as f64 / cap as f64
    }

    /// No plan has a lower price. `u128::MAX` if there is no plan.
    pub fn price(&self) -> u128 {
        let mut best = u128::MAX;
        let mut nodes = 0;
        cheapest_mix(&self.offers, self.need, 0, &mut best, &mut nodes);
        if nodes > MIX_NODES { Greedy::new(&self.offers, self.need).price() } else { best }
    }
}

/// Lowers `best` to the price of the cheapest whole mix that holds `need`, with `spent` added.
fn cheapest_mix(offers: &[Offer], need: u128, spent: u128, best: &mut u128, nodes: &mut u64) {
    if need == 0 {
        *best = spent.min(*best);
        return;
    }
    let Some((offer, dearer)) = offers.split_first() else { return };
    for sheets in (0..=offer.count.min(need.div_ceil(offer.cap))).rev() {
        let left = need.saturating_sub(sheets * offer.cap);
        let spent = spent.saturating_add(sheets.saturating_mul(offer.price));
        *nodes += 1;
        // Fewer sheets of this size leave more to dearer ones, so the bound only rises from here.
        let is_too_dear =
            left > 0 && spent.saturating_add(Greedy::new(dearer, left).price()) >= *best;
        if *nodes > MIX_NODES || is_too_dear {
            return;
        }
        cheapest_mix(dearer, left, spent, best, nodes);
    }
}
