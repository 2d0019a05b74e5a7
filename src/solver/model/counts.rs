//! The pieces of each item type in a part of a pattern, packed into words, and the bounds that follow from them.
//!
//! Each counted item type has a field with one spare bit. The bias fills it up so that a count above the demand
//! carries into that bit, and so one addition tests all demands. An item type that is not scarce is not counted, as
//! no sheet holds too many of it.

use smallvec::SmallVec;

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
        shapes.sort_by_key(|own| (std::cmp::Reverse(multipliers[own.0 as usize]), own.0));
        let (mut bias, mut guards) = (Words::from_slice(&[0]), Words::from_slice(&[0]));
        let (mut fields, mut wanted, mut shift) =
            (vec![Field::default(); problem.item_types.len()], Vec::new(), 0);
        for own in shapes.chunk_by(|a, b| a.0 == b.0) {
            let (at, sizes) = (own[0].0 as usize, [own[0].1, own[own.len() - 1].1]);
            let (item_type, area) = (&problem.item_types[at], sizes[0].area().min(sizes[1].area()));
            if item_type.scarce {
                let bits = u64::BITS - item_type.demand.leading_zeros();
                if shift + bits >= u64::BITS {
                    shift = 0;
                    [&mut bias, &mut guards].into_iter().for_each(|words| words.push(0));
                }
                let (word, mask) = (bias.len() - 1, (1 << bits) - 1);
                fields[at] = Field { word: word as u32, shift, mask };
                bias[word] |= (mask - item_type.demand) << shift;
                guards[word] |= 1 << (shift + bits);
                shift += bits + 1;
            }
            let (field, demand, value, multiplier) =
                (fields[at], item_type.demand, item_type.value, multipliers[at]);
            wanted.push(Wanted { field, demand, area, value, multiplier, sizes });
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

    /// Those of one piece.
    pub fn of_type(&self, item_type: u32) -> Words {
        let (Field { word, shift, mask }, mut words) =
            (self.fields[item_type as usize], Words::from_elem(0, self.words()));
        words[word as usize] = (mask & 1) << shift;
        words
    }

    /// Whether two counts together keep the demands.
    #[inline(always)]
    pub fn allows(&self, one: &[u64], other: &[u64]) -> bool {
        let limits = self.bias.iter().zip(&self.guards);
        one.iter().zip(other).zip(limits).all(|((a, b), (bias, guard))| (a + b + bias) & guard == 0)
    }

    /// Whether the pieces that `counts` leaves can be worth `value` in an area, if they may be split.
    #[inline]
    pub fn area_holds(&self, counts: &[u64], mut area: u64, mut value: i64) -> bool {
        for own in &self.wanted {
            let left = own.left(counts);
            let taken = left.saturating_mul(own.area);
            if value <= 0 || taken > area {
                return i128::from(own.value) * i128::from(area)
                    >= i128::from(value) * i128::from(own.area);
            }
            (area, value) = (area - taken, value - own.value * left as i64);
        }
        value <= 0
    }

    /// The most that a rectangle can be worth with the pieces that `counts` leaves, if it gains at most `gain`.
    /// Item types that do not fit it owe nothing. It is also no more than its area allows.
    #[inline]
    pub fn bound(&self, counts: &[u64], room: Size, gain: i64) -> i64 {
        let (mut priced, mut by_area, mut area) = (gain, 0_i64, room.area());
        for own in &self.wanted {
            let fits = room.holds(own.sizes[0]) | room.holds(own.sizes[1]);
            let left = if fits { own.left(counts) } else { 0 };
            priced = priced.saturating_add(own.multiplier.wrapping_mul(left as i64));
            let taken = left.saturating_mul(own.area);
            if taken <= area {
                (area, by_area) = (area - taken, by_area.saturating_add(own.value * left as i64));
            } else if area > 0 {
                let share = own.value as u128 * u128::from(area) / u128::from(own.area);
                (area, by_area) = (0, by_area.saturating_add(share.try_into().unwrap_or(i64::MAX)));
            }
        }
        priced.min(by_area)
    }
}

impl Wanted {
    #[inline(always)]
    fn left(&self, counts: &[u64]) -> u64 {
        self.demand - (counts[self.field.word as usize] >> self.field.shift & self.field.mask)
    }
}
