//! A bound that holds for any way of cutting, from dual feasible functions.
//!
//! A function f is dual feasible for a capacity C if sizes that add up to at most C have values that add
//! up to at most f(C). Fekete and Schepers showed that pieces which fit a sheet still do once their
//! lengths and widths are changed by two such functions. So the changed areas are duals, and the
//! sheet's changed area is their cap. The kerf is in the sizes, and the identity gives the plain area.

use super::bounds::DualBound;
use super::draft::Partial;
use super::material::Material;

/// Pairs of functions are tried until their number times the types reaches this.
pub(super) const MOST_PRODUCTS: usize = 1_000_000;
/// A bound that only serves a remark gets this many, which take some tens of microseconds.
pub(super) const FEW_PRODUCTS: usize = 20_000;
const MOST_STEPS: u64 = 8;
/// The products that are added side by side, so that the compiler uses vectors.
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
    /// For each type: its size as it lies in each of its two ways, which may be the same.
    sizes: [Vec<u64>; 2],
    /// For each size of sheet.
    rooms: Vec<u64>,
}

impl Axis {
    fn both(material: &Material) -> [Self; 2] {
        let mut fits = vec![[false; 2]; material.types.len()];
        for item in material.sizes.iter().flat_map(|size| &size.geometry.items) {
            let own = &mut fits[item.item as usize];
            *own = [own[0] || item.fits_upright, own[1] || item.fits_turned];
        }
        [0, 1].map(|axis| {
            let lying = |way: usize| {
                let size = |(item, fits): (&twocut_problem::Item, &[bool; 2])| {
                    let way = if fits[way] { way } else { 1 - way };
                    [item.length(), item.width()][axis ^ way] + material.rules.kerf
                };
                material.types.iter().zip(&fits).map(size).collect()
            };
            let rooms =
                material.sizes.iter().map(|size| [size.geometry.length, size.geometry.width][axis]);
            let rooms: Vec<u64> = rooms.map(u64::from).collect();
            Self {
                capacity: rooms.iter().copied().fold(1, u64::max),
                sizes: [0, 1].map(lying),
                rooms,
            }
        })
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
        let of = |sizes: &Vec<u64>| {
            let mut lanes = vec![[0.0; LANES]; sizes.len().div_ceil(LANES)];
            for (kind, (cell, &size)) in lanes.as_flattened_mut().iter_mut().zip(sizes).enumerate()
            {
                *cell = function.of(size, self.capacity) as f32 / whole * weight(kind);
            }
            lanes
        };
        let room = |&room: &u64| function.within(room, self.capacity) as f32 / whole;
        let (sizes, rooms) = (self.sizes.each_ref().map(of), self.rooms.iter().map(room).collect());
        Changed { function, sizes, rooms }
    }
}

struct Changed {
    function: Function,
    sizes: [Vec<[f32; LANES]>; 2],
    rooms: Vec<f32>,
}

/// About the sheets that the changed pieces take. It only chooses the pair.
fn estimate(lengths: &Changed, widths: &Changed) -> f32 {
    let [upright, turned] = [0, 1].map(|way| lengths.sizes[way].iter().zip(&widths.sizes[way]));
    let mut sums = [0.0; LANES];
    for (upright, turned) in upright.zip(turned) {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let areas = (upright.0[lane] * upright.1[lane], turned.0[lane] * turned.1[lane]);
            *sum += if areas.0 < areas.1 { areas.0 } else { areas.1 };
        }
    }
    let caps = lengths.rooms.iter().zip(&widths.rooms).map(|(length, width)| length * width);
    sums.iter().sum::<f32>() / caps.fold(f32::MIN_POSITIVE, f32::max)
}

/// The duals of the best pair of functions that it tries.
pub(super) fn duals(material: &Material, products: usize) -> DualBound {
    let [along, across] = Axis::both(material);
    let count = (products / (material.types.len() + material.sizes.len())).isqrt();
    let weighted = |function| along.changed(function, |kind| material.demands[kind] as f32);
    let lengths = Vec::from_iter(along.functions(count).into_iter().map(weighted));
    let plain = |function| across.changed(function, |_| 1.0);
    let widths = Vec::from_iter(across.functions(count).into_iter().map(plain));
    let (mut best, mut f, mut g) = (0.0, lengths[0].function, widths[0].function);
    for (lengths, widths) in
        lengths.iter().flat_map(|own| widths.iter().map(move |other| (own, other)))
    {
        let sheets = estimate(lengths, widths);
        if sheets > best {
            (best, f, g) = (sheets, lengths.function, widths.function);
        }
    }
    let area = |way: usize, kind: usize| {
        f.of(along.sizes[way][kind], along.capacity)
            * g.of(across.sizes[way][kind], across.capacity)
    };
    let duals = (0..material.types.len()).map(|kind| area(0, kind).min(area(1, kind)));
    let cap =
        |(&length, &width)| f.within(length, along.capacity) * g.within(width, across.capacity);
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
