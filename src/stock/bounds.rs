//! What duals prove about a plan.
//!
//! Give each type a dual that is not negative, and let no pattern of size k be worth more than
//! z(k). The sheets of any plan together hold the whole demand, so with N(k) sheets of each size,
//! Σ z(k)·N(k) ≥ Σ dual·demand. The cheapest mix of sheets that meets this is a bound.

use super::material::{Material, Size};

/// The nodes after which the search for the cheapest mix settles for the fractional one.
const MIX_NODES: u64 = 100_000;

#[derive(Clone, Debug)]
pub(super) struct DualBound {
    pub duals: Vec<u64>,
    /// z(k).
    pub caps: Vec<u64>,
    /// Σ dual·demand.
    need: u128,
    /// `(price, cap, count)` of the sizes that hold any value, by rising price for it.
    offers: Vec<(u128, u128, u128)>,
}

impl DualBound {
    pub fn new(
        material: &Material,
        demands: &[u64],
        stock: &[u64],
        duals: Vec<u64>,
        caps: Vec<u64>,
    ) -> Self {
        let need = duals
            .iter()
            .zip(demands)
            .map(|(&dual, &demand)| u128::from(dual) * u128::from(demand))
            .sum();
        let offers = material.sizes.iter().zip(&caps).zip(stock);
        let offers = offers.map(|((size, &cap), &count)| {
            (u128::from(size.price), u128::from(cap), u128::from(count))
        });
        let mut offers: Vec<_> = offers.filter(|offer| offer.1 > 0).collect();
        offers.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
        Self { duals, caps, need, offers }
    }

    /// For the plans that must hold this much more, or less.
    pub fn with_more_need(self, more: i128) -> Self {
        Self { need: self.need.saturating_add_signed(more), ..self }
    }

    /// With the areas as duals, which takes no search.
    pub fn by_area(material: &Material, demands: &[u64], stock: &[u64]) -> Self {
        let caps = material.sizes.iter().map(|size| size.geometry.area()).collect();
        Self::new(material, demands, stock, material.areas.clone(), caps)
    }

    /// The same duals on only the types that no unlimited size holds, if they show that the stock is
    /// too small. Lower duals keep every cap valid, and an unlimited size then holds no value at all.
    pub fn of_a_shortage(
        &self,
        material: &Material,
        demands: &[u64],
        stock: &[u64],
    ) -> Option<Self> {
        stock.iter().find(|&&count| count < u64::MAX)?;
        let (mut duals, mut caps) = (self.duals.clone(), self.caps.clone());
        for (number, size) in
            material.sizes.iter().enumerate().filter(|(number, _)| stock[*number] == u64::MAX)
        {
            size.geometry.items.iter().for_each(|item| duals[item.item as usize] = 0);
            caps[number] = 0;
        }
        Some(Self::new(material, demands, stock, duals, caps))
            .filter(|bound| bound.fractional().0.is_infinite())
    }

    /// The least price of a fractional mix, and the price that it pays for the last unit of value.
    /// Both are infinite if the stock is too small.
    pub fn fractional(&self) -> (f64, f64) {
        let (mut left, mut total) = (self.need, 0.0);
        for &(price, cap, count) in &self.offers {
            let rate = price as f64 / cap as f64;
            if cap * count >= left {
                return (total + rate * left as f64, rate);
            }
            (left, total) = (left - cap * count, total + (price * count) as f64);
        }
        if left == 0 { (0.0, 0.0) } else { (f64::INFINITY, f64::INFINITY) }
    }

    /// A size's price, or what it can hold at `rate` if that is more.
    pub fn allowance(&self, material: &Material, size: usize, rate: f64) -> f64 {
        (self.caps[size] as f64 * rate).max(material.sizes[size].price as f64)
    }

    /// For each size: the least value of a sheet in any plan of at most `price`. `None` if that is too
    /// large to work out.
    ///
    /// At a rate of p for a value of z, a sheet's allowance is its cap, or what its price buys if that
    /// is more. A plan's allowances add up to at most what `price` buys and the surplus of the cheaper
    /// stock. Less the need, that is the most by which any sheet can fall short of its allowance.
    pub fn floors(&self, material: &Material, price: u128) -> Option<Vec<u64>> {
        let mut held = 0_u128;
        let last = self.offers.iter().position(|&(_, cap, count)| {
            held = held.saturating_add(cap * count);
            held >= self.need
        });
        let Some((last, (p, z, _))) =
            last.map(|at| (at, self.offers[at])).filter(|own| own.1.0 > 0)
        else {
            return Some(vec![0; self.caps.len()]);
        };
        // All of these are times p.
        let mut allowances = price.checked_mul(z)?;
        for &(own_price, cap, count) in &self.offers[..last] {
            allowances = allowances.checked_add((cap * p - own_price * z).checked_mul(count)?)?;
        }
        let shortfall = allowances.saturating_sub(self.need.checked_mul(p)?);
        let floor = |(size, &cap): (&Size, &u64)| {
            let allowance = (u128::from(cap) * p).max(u128::from(size.price) * z);
            (allowance.saturating_sub(shortfall) / p).min(u128::from(cap) + 1) as u64
        };
        Some(material.sizes.iter().zip(&self.caps).map(floor).collect())
    }

    /// The fewest sheets, whole and fractional.
    pub fn sheets(&self) -> (u64, f64) {
        let (mut offers, mut left, mut sheets) = (self.offers.clone(), self.need, 0);
        offers.sort_by_key(|offer| std::cmp::Reverse(offer.1));
        for (_, cap, count) in offers {
            if cap * count >= left {
                return (
                    (sheets + left.div_ceil(cap)) as u64,
                    (sheets + left / cap) as f64 + (left % cap) as f64 / cap as f64,
                );
            }
            (left, sheets) = (left - cap * count, sheets + count);
        }
        (sheets as u64, sheets as f64)
    }

    /// No plan has a lower price. `u128::MAX` if there is no plan.
    pub fn price(&self) -> u128 {
        let (mut best, mut nodes) = (u128::MAX, 0);
        cheapest_mix(&self.offers, self.need, 0, &mut best, &mut nodes);
        if nodes > MIX_NODES { least_price(&self.offers, self.need) } else { best }
    }
}

/// The price of the fractional mix, rounded up.
fn least_price(offers: &[(u128, u128, u128)], mut need: u128) -> u128 {
    let mut total = 0_u128;
    for &(price, cap, count) in offers {
        if cap * count >= need {
            return total
                .saturating_add((need / cap).saturating_mul(price))
                .saturating_add((need % cap * price).div_ceil(cap));
        }
        (need, total) = (need - cap * count, total.saturating_add(price * count));
    }
    if need == 0 { total } else { u128::MAX }
}

fn cheapest_mix(
    offers: &[(u128, u128, u128)],
    need: u128,
    spent: u128,
    best: &mut u128,
    nodes: &mut u64,
) {
    let Some((&(price, cap, count), dearer)) = offers.split_first().filter(|_| need > 0) else {
        *best = if need == 0 { spent.min(*best) } else { *best };
        return;
    };
    for sheets in (0..=count.min(need.div_ceil(cap))).rev() {
        let (left, spent) =
            (need.saturating_sub(sheets * cap), spent.saturating_add(sheets.saturating_mul(price)));
        *nodes += 1;
        // Fewer sheets of this size leave more to dearer ones, so the bound only rises from here.
        if *nodes > MIX_NODES
            || (left > 0 && spent.saturating_add(least_price(dearer, left)) >= *best)
        {
            return;
        }
        cheapest_mix(dearer, left, spent, best, nodes);
    }
}
