//! Makes a search take at least so many pieces of some items, though it only knows how many it may take.
//!
//! The pieces that a pattern must have become items of their own, with a bonus on their value. The bonus is so large
//! that a pattern which lacks one of them stays below the search's cutoff. So no pruning rule has to know of them.

use twocut_problem::{ItemSize, Lots, MAX_VALUE, Pattern, Pieces, Sizes, Supply};

use crate::model::Problem;

/// The patterns that have from `least` to `most` pieces of each item.
#[derive(Clone)]
pub(crate) struct CountRange {
    pub least: Vec<u64>,
    pub most: Vec<u64>,
}

impl CountRange {
    pub fn contains(&self, counts: &[u64]) -> bool {
        (0..counts.len()).all(|item| (self.least[item]..=self.most[item]).contains(&counts[item]))
    }

    /// Whether the counts or the area alone show that it has no pattern.
    pub fn is_plainly_empty(&self, sizes: &Sizes) -> bool {
        let mut area = 0_u128;
        let mut fitting_items = 0;
        for size in &sizes.items {
            let least = self.least[size.item as usize];
            area += u128::from(least) * u128::from(size.area());
            fitting_items += usize::from(least > 0);
        }
        area > sizes.area().into()
            || fitting_items < self.least.iter().filter(|&&least| least > 0).count()
            || self.least.iter().zip(&self.most).any(|(least, most)| least > most)
    }
}

/// A sheet that has each item twice: as it is, and after all of those as pieces that are forced.
pub(crate) struct Forcing {
    doubled: Sizes,
    items: usize,
}

/// The problem of one range of counts.
pub(crate) struct Forced<'a> {
    pub problem: Problem<'a>,
    /// Patterns above this, in the problem's fixed point, are in the range and are worth enough.
    pub cutoff: i64,
    /// What a pattern of the range gets on top of its value.
    bonuses: u64,
}

impl Forcing {
    pub fn new(sizes: &Sizes, items: usize) -> Self {
        let twice = |&size: &ItemSize| [size, ItemSize { item: size.item + items as u32, ..size }];
        let doubled =
            Sizes { items: sizes.items.iter().flat_map(twice).collect(), ..sizes.clone() };
        Self { doubled, items }
    }

    /// Seeks the patterns of a range that are worth at least `least_value`, where none at all is worth more than
    /// `top`. It is `None` if the bonuses would overflow.
    pub fn force(
        &self,
        range: &CountRange,
        values: &[u64],
        least_value: u64,
        top: u64,
    ) -> Option<Forced<'_>> {
        // Without one forced piece, a pattern has at most top + bonuses - bonus, which is the cutoff or less.
        let bonus = (top + 1).saturating_sub(least_value).max(1);
        let pieces = range.least.iter().try_fold(0_u64, |sum, &least| sum.checked_add(least))?;
        let bonuses = pieces
            .checked_mul(bonus)
            .filter(|&bonuses| bonuses <= MAX_VALUE.saturating_sub(top))?;
        let problem = Problem::new(&self.doubled, |item| match item.checked_sub(self.items) {
            Some(item) => (values[item] + bonus, range.least[item]),
            None => (values[item], range.most[item] - range.least[item]),
        });
        let cutoff = problem.to_fixed_point((bonuses + least_value).saturating_sub(1));
        Some(Forced { problem, cutoff, bonuses })
    }

    /// A pattern of a forced problem, with the items that there were at first.
    pub fn restored(&self, pattern: &Pattern) -> Pattern {
        pattern.drawn_from(&mut Undoubled { items: self.items })
    }
}

impl<'a> Forced<'a> {
    /// A problem in which no piece is forced.
    pub fn nothing(problem: Problem<'a>) -> Self {
        Self { problem, cutoff: 0, bonuses: 0 }
    }

    /// A value or a bound of the search without the bonuses, or `None` if no pattern of the range has so little.
    pub fn to_caller(&self, value: i64) -> Option<u64> {
        self.problem.to_caller(value).checked_sub(self.bonuses)
    }
}

/// Gives each forced piece its item back.
struct Undoubled {
    items: usize,
}

impl Supply for Undoubled {
    fn alike(&self, _: usize) -> u64 {
        u64::MAX
    }

    fn draw(&mut self, lot: Pieces, _: u64, drawn: &mut Lots) {
        drawn.push(Pieces::new(lot.item() % self.items, lot.count(), lot.rotated()));
    }
}
