//! The pieces of each item type in a part of a pattern, packed into words, and the bounds that follow from them.
//!
//! Each counted item type has a field with one spare bit, its guard. The bias fills the field up so that a count above
//! the demand carries into the guard, and so one addition tests all demands. An item type that is not scarce is not
//! counted, as no sheet holds too many of it.

use std::cmp::Reverse;

use smallvec::{SmallVec, smallvec};

use super::presolve::Problem;
use super::size::Size;

pub(crate) type Words = SmallVec<[u64; 8]>;

#[derive(Clone, Copy, Default)]
struct Field {
    word: u32,
    shift: u32,
    /// 0 for an item type that is not counted.
    mask: u64,
}

/// An item type that may be in the patterns that are sought.
struct Wanted {
    field: Field,
    demand: u64,
    /// The least of its shapes' areas, which a view's two units can make differ.
    area: u64,
    value: i64,
    multiplier: i64,
    sizes: [Size; 2],
}

impl Wanted {
    #[inline(always)]
    fn left(&self, counts: &[u64]) -> u64 {
        self.demand - (counts[self.field.word as usize] >> self.field.shift & self.field.mask)
    }
}

pub(crate) struct Counts {
    pub bias: Words,
    pub guards: Words,
    /// By item type.
    fields: Vec<Field>,
    /// By falling value for their area.
    wanted: Vec<Wanted>,
}

impl Counts {
    /// For the item types of these `(item type, size)`.
    pub fn new(problem: &Problem, mut shapes: Vec<(u32, Size)>, multipliers: &[i64]) -> Self {
        // The item types in most demand come first, where a test sees them soonest.
        shapes.sort_by_key(|&(number, _)| (Reverse(multipliers[number as usize]), number));
        let mut bias: Words = smallvec![0];
        let mut guards: Words = smallvec![0];
        let mut fields = vec![Field::default(); problem.item_types.len()];
        let mut wanted = Vec::new();
        let mut shift = 0;
        for of_type in shapes.chunk_by(|(a, _), (b, _)| a == b) {
            let (number, first) = of_type[0];
            let (_, last) = of_type[of_type.len() - 1];
            let item_type = &problem.item_types[number as usize];
            if item_type.scarce {
                let bits = u64::BITS - item_type.demand.leading_zeros();
                if shift + bits >= u64::BITS {
                    shift = 0;
                    bias.push(0);
                    guards.push(0);
                }
                let word = bias.len() - 1;
                let mask = (1 << bits) - 1;
                fields[number as usize] = Field { word: word as u32, shift, mask };
                bias[word] |= (mask - item_type.demand) << shift;
                guards[word] |= 1 << (shift + bits);
                shift += bits + 1;
            }
            wanted.push(Wanted {
                field: fields[number as usize],
                demand: item_type.demand,
                area: first.area().min(last.area()),
                value: item_type.value,
                multiplier: multipliers[number as usize],
                sizes: [first, last],
            });
        }
        let density = |a: &Wanted, b: &Wanted| a.value as u128 * u128::from(b.area);
        wanted.sort_by(|a, b| density(b, a).cmp(&density(a, b)));
        Self { bias, guards, fields, wanted }
    }

    pub fn words(&self) -> usize {
        self.bias.len()
    }

    pub fn item_types(&self) -> usize {
        self.wanted.len()
    }

    /// The counts of one piece.
    pub fn of_type(&self, item_type: u32) -> Words {
        let Field { word, shift, mask } = self.fields[item_type as usize];
        let mut words = Words::from_elem(0, self.words());
        words[word as usize] = (mask & 1) << shift;
        words
    }

    /// Whether two counts together keep the demands.
    #[inline(always)]
    pub fn allows(&self, one: &[u64], other: &[u64]) -> bool {
        let limits = self.bias.iter().zip(&self.guards);
        one.iter().zip(other).zip(limits).all(|((a, b), (bias, guard))| (a + b + bias) & guard == 0)
    }

    /// Whether the pieces that `counts` leaves can be worth `value` in an area, if they may be split (Dantzig's bound).
    #[inline]
    pub fn area_holds(&self, counts: &[u64], mut area: u64, mut value: i64) -> bool {
        for wanted in &self.wanted {
            let left = wanted.left(counts);
            let taken = left.saturating_mul(wanted.area);
            if value <= 0 || taken > area {
                return i128::from(wanted.value) * i128::from(area)
                    >= i128::from(value) * i128::from(wanted.area);
            }
            area -= taken;
            value -= wanted.value * left as i64;
        }
        value <= 0
    }

    /// The most that a rectangle can be worth with the pieces that `counts` leaves, if its reduced profit is at most
    /// `profit`. Item types that do not fit it are left out of the constant term. It is also no more than its area allows.
    #[inline]
    pub fn bound(&self, counts: &[u64], room: Size, profit: i64) -> i64 {
        let mut priced = profit;
        let mut by_area = 0_i64;
        let mut area = room.area();
        for wanted in &self.wanted {
            let fits = room.holds(wanted.sizes[0]) | room.holds(wanted.sizes[1]);
            let left = if fits { wanted.left(counts) } else { 0 };
            priced = priced.saturating_add(wanted.multiplier.wrapping_mul(left as i64));
            let taken = left.saturating_mul(wanted.area);
            if taken <= area {
                by_area = by_area.saturating_add(wanted.value * left as i64);
                area -= taken;
            } else if area > 0 {
                let share = wanted.value as u128 * u128::from(area) / u128::from(wanted.area);
                by_area = by_area.saturating_add(share.try_into().unwrap_or(i64::MAX));
                area = 0;
            }
        }
        priced.min(by_area)
    }
}
