//! A bound that holds for any way of cutting, from dual feasible functions.
//!
//! A function f is dual feasible for a capacity C if sizes that add up to at most C have values that add
//! up to at most f(C). Fekete and Schepers showed that pieces which fit a sheet still do once their
//! lengths and widths are changed by two such functions. So the changed areas are duals, and the
//! sheet's changed area is their cap. The kerf is in the sizes, and the identity gives the plain area.

use super::dual_bound::DualBound;
use super::material::{Material, Size};
use super::solution::Partial;
use twocut_problem::Item;

/// Pairs of functions are tried until their number times the item types reaches this.
pub(super) const MOST_PRODUCTS: usize = 1_000_000;
/// A bound that only serves a remark gets this many products, which take some tens of microseconds.
pub(super) const FEW_PRODUCTS: usize = 20_000;
/// A function of steps has at most this many.
const MOST_STEPS: u64 = 8;
/// This many products are added side by side, so that the compiler uses vectors.
const LANES: usize = 8;

#[derive(Clone, Copy)]
enum Function {
    /// Fekete and Schepers: sizes below k count as 0, and those that leave less than k as everything.
    Threshold(u64),
    /// Fekete and Schepers: sizes count in whole (k + 1)ths of the capacity, each worth a kth.
    Steps(u64),
    /// Carlier, Clautiaux and Moukrim: a small size counts the times that k fits it, and a large one
    /// the times that it keeps k from fitting.
    Multiples(u64),
}

impl Function {
    fn of(self, size: u64, capacity: u64) -> u64 {
        match self {
            Self::Threshold(k) if size < k => 0,
            Self::Threshold(k) if size > capacity - k => capacity,
            Self::Threshold(_) => size,
            Self::Steps(k) => {
                let is_whole = ((k + 1) * size).is_multiple_of(capacity);
                (k + 1) * size / capacity * if is_whole { k } else { k + 1 }
            }
            Self::Multiples(k) => match (2 * size).cmp(&capacity) {
                std::cmp::Ordering::Less => 2 * (size / k),
                std::cmp::Ordering::Equal => capacity / k,
                std::cmp::Ordering::Greater => 2 * (capacity / k - (capacity - size) / k),
            },
        }
    }

    /// The most that fits `room`: whatever does still fits the capacity beside a size that is the rest.
    fn within(self, room: u64, capacity: u64) -> u64 {
        self.of(capacity, capacity) - self.of(capacity - room, capacity)
    }
}

/// The lengths or the widths of a material.
struct Axis {
    capacity: u64,
    /// For each item type: its size upright, and its size turned. A type that fits in one way has that way in both.
    sizes: [Vec<u64>; 2],
    /// For each size of sheet: its room along the axis.
    rooms: Vec<u64>,
}

impl Axis {
    /// `axis` is 0 for the lengths, and 1 for the widths.
    fn new(material: &Material, axis: usize) -> Self {
        let mut fits = vec![[false; 2]; material.types.len()];
        for item in (0..material.sizes.len()).flat_map(|size| material.sizes_for_search(size).items)
        {
            let [upright, turned] = &mut fits[item.item as usize];
            *upright |= item.fits_upright;
            *turned |= item.fits_turned;
        }
        let lying = |way: usize| {
            let size = |(item, fits): (&Item, &[bool; 2])| {
                let way = if fits[way] { way } else { 1 - way };
                [item.length(), item.width()][axis ^ way] + material.rules.kerf
            };
            material.types.iter().zip(&fits).map(size).collect()
        };
        let room = |size: &Size| u64::from([size.geometry.length, size.geometry.width][axis]);
        let rooms = Vec::from_iter(material.sizes.iter().map(room));
        Self { capacity: rooms.iter().copied().fold(1, u64::max), sizes: [0, 1].map(lying), rooms }
    }

    /// About `count` functions. Those with a size for k are spread over the sizes up to a half.
    fn functions(&self, count: usize) -> Vec<Function> {
        let mut small = self.sizes.concat();
        small.retain(|size| (2..=self.capacity / 2).contains(size));
        small.sort_unstable();
        small.dedup();
        let steps = (1..=MOST_STEPS.min(count as u64 / 2)).map(Function::Steps);
        let stride = small.len().div_ceil((count / 2).max(1)).max(1);
        let of_size = |k| [Function::Threshold(k), Function::Multiples(k)];
        let by_size = small.into_iter().rev().step_by(stride).flat_map(of_size);
        [Function::Threshold(0)].into_iter().chain(steps).chain(by_size).collect()
    }

    /// The changed sizes times `weight`, and the changed rooms, both as shares of the capacity.
    fn changed(&self, function: Function, weight: impl Fn(usize) -> f32) -> Changed {
        let whole = function.of(self.capacity, self.capacity) as f32;
        let in_lanes = |sizes: &Vec<u64>| {
            let mut lanes = vec![[0.0; LANES]; sizes.len().div_ceil(LANES)];
            for (item_type, &size) in sizes.iter().enumerate() {
                let share = function.of(size, self.capacity) as f32 / whole;
                lanes.as_flattened_mut()[item_type] = share * weight(item_type);
            }
            lanes
        };
        let room = |&room: &u64| function.within(room, self.capacity) as f32 / whole;
        let rooms = self.rooms.iter().map(room).collect();
        Changed { function, sizes: self.sizes.each_ref().map(in_lanes), rooms }
    }
}

/// An axis after a function has changed it.
struct Changed {
    function: Function,
    sizes: [Vec<[f32; LANES]>; 2],
    rooms: Vec<f32>,
}

/// About the sheets that the changed pieces take. It only chooses the pair.
fn estimate(lengths: &Changed, widths: &Changed) -> f32 {
    let [upright, turned] = [0, 1].map(|way| lengths.sizes[way].iter().zip(&widths.sizes[way]));
    let mut sums = [0.0; LANES];
    for ((length, width), (turned_length, turned_width)) in upright.zip(turned) {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let area = length[lane] * width[lane];
            let turned_area = turned_length[lane] * turned_width[lane];
            *sum += if area < turned_area { area } else { turned_area };
        }
    }
    let caps = lengths.rooms.iter().zip(&widths.rooms).map(|(length, width)| length * width);
    sums.iter().sum::<f32>() / caps.fold(f32::MIN_POSITIVE, f32::max)
}

/// The duals of the best pair of functions that it tries.
pub(super) fn duals(material: &Material, products: usize) -> DualBound {
    let along = Axis::new(material, 0);
    let across = Axis::new(material, 1);
    let count = (products / (material.types.len() + material.sizes.len())).isqrt();
    let weighted =
        |function| along.changed(function, |item_type| material.demands[item_type] as f32);
    let plain = |function| across.changed(function, |_| 1.0);
    let all_widths = Vec::from_iter(across.functions(count).into_iter().map(plain));
    let mut most_sheets = 0.0;
    let mut best_pair = [Function::Threshold(0); 2];
    for lengths in along.functions(count).into_iter().map(weighted) {
        for widths in &all_widths {
            let sheets = estimate(&lengths, widths);
            if sheets > most_sheets {
                most_sheets = sheets;
                best_pair = [lengths.function, widths.function];
            }
        }
    }
    let [on_lengths, on_widths] = best_pair;
    let area = |way: usize, item_type: usize| {
        on_lengths.of(along.sizes[way][item_type], along.capacity)
            * on_widths.of(across.sizes[way][item_type], across.capacity)
    };
    let duals =
        (0..material.types.len()).map(|item_type| area(0, item_type).min(area(1, item_type)));
    let cap = |(&length, &width)| {
        on_lengths.within(length, along.capacity) * on_widths.within(width, across.capacity)
    };
    let caps = along.rooms.iter().zip(&across.rooms).map(cap);
    DualBound::new(material, &Partial::empty(material), duals.collect(), caps.collect())
}

#[cfg(test)]
mod tests {
    use super::Function;

    #[test]
    fn each_function_is_dual_feasible_in_every_room() {
        for capacity in 1..40 {
            let by_size =
                (2..=capacity / 2).flat_map(|k| [Function::Threshold(k), Function::Multiples(k)]);
            for function in
                (1..9).map(Function::Steps).chain([Function::Threshold(0)]).chain(by_size)
            {
                let mut best = vec![0];
                for room in 1..=capacity {
                    let last = |size| function.of(size, capacity) + best[(room - size) as usize];
                    best.push((1..=room).map(last).max().unwrap());
                    assert!(best[room as usize] <= function.within(room, capacity));
                }
            }
        }
    }
}
