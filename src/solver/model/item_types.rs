//! What a problem says of its item types, and of patterns that have them in place of items.

use std::cmp::Reverse;

use twocut_problem::{Direction, Fit, Pattern, PatternType, Sides, Sizes, StripLimits};

use super::geometry::{ItemType, Shape};
use super::presolve::Problem;
use super::size::Size;

impl Sides for Problem<'_> {
    fn sides(&self, item_type: usize) -> (u64, u64) {
        let size = &self.item_types[item_type].size;
        ((size.length - self.sizes.kerf).into(), (size.width - self.sizes.kerf).into())
    }
}

impl Problem<'_> {
    #[inline]
    pub(crate) fn type_of(&self, shape: &Shape) -> &ItemType {
        &self.item_types[shape.item_type as usize]
    }

    /// The demand for a shape's item type, as far as a knapsack can use it.
    pub(crate) fn most_pieces(&self, shape: &Shape) -> u32 {
        self.type_of(shape).demand.try_into().unwrap_or(u32::MAX)
    }

    /// Σ λ·b, for multipliers by item type.
    pub(crate) fn constant_term(&self, multipliers: &[i64]) -> i128 {
        let priced = self.item_types.iter().zip(multipliers);
        priced.map(|(item_type, &each)| i128::from(each) * i128::from(item_type.demand)).sum()
    }

    /// What a pattern of item types is worth.
    pub(crate) fn value_of(&self, pattern: &Pattern) -> i64 {
        pattern
            .uses()
            .map(|(item_type, pieces)| self.item_types[item_type].value * pieces as i64)
            .sum()
    }

    pub(crate) fn demands(&self) -> Vec<u64> {
        self.item_types.iter().map(|item_type| item_type.demand).collect()
    }

    /// What some `(item type, pieces)` are worth without those beyond the demands. An item type may come more than once.
    pub(crate) fn value_within_demands(&self, uses: impl Iterator<Item = (usize, u64)>) -> i64 {
        let mut left = self.demands();
        let wanted = uses.map(|(item_type, pieces)| {
            let wanted = pieces.min(left[item_type]);
            left[item_type] -= wanted;
            self.item_types[item_type].value * wanted as i64
        });
        wanted.sum()
    }

    /// The demands that a pattern of item types leaves.
    pub(crate) fn demands_beside(&self, pattern: &Pattern) -> Vec<u64> {
        let mut left = self.demands();
        pattern.uses().for_each(|(item_type, pieces)| left[item_type] -= pieces);
        left
    }

    /// The room that a pattern's strips leave, along them and across them.
    pub(crate) fn room_beside(&self, pattern: &Pattern) -> Size {
        let (length, width) = pattern.first_cut().orient(self.sizes.length, self.sizes.width);
        Size::new(length, width - pattern.extent(self.sizes.kerf.into()) as u32)
    }

    /// The same item types with other demands on other `sizes`, which have [`sizes_of_types`](Self::sizes_of_types).
    /// Its items are this problem's item types, and its caller's values count this problem's `unit`.
    pub(crate) fn of_types<'s>(&self, sizes: &'s Sizes, demands: &[u64]) -> Problem<'s> {
        Problem::new(sizes, |item_type| {
            ((self.item_types[item_type].value / self.unit) as u64, demands[item_type])
        })
    }

    /// A sheet of these sides with the kerf, with the item types as items. Of the placement constraints it has only
    /// the strip limits, and those only if the type's search honours them.
    pub(crate) fn sizes_of_types(
        &self,
        (length, width): (u32, u32),
        directions: &'static [Direction],
        pattern_type: PatternType,
    ) -> Sizes {
        let within = self.item_types.iter().map(|item_type| item_type.size.within((length, width)));
        let fitting = within.zip(0..).map(|(size, item)| twocut_problem::ItemSize { item, ..size });
        let strips = match &self.sizes.constraints {
            _ if !pattern_type.capabilities().has_exact_strips => StripLimits::NONE,
            Some(constraints) => constraints.strips,
            None => self.sizes.strips,
        };
        let items = Vec::new();
        Sizes {
            length,
            width,
            pattern_type,
            directions,
            strips,
            constraints: None,
            items,
            ..*self.sizes
        }
        .holding(fitting)
    }

    pub(crate) fn fit(&self) -> Fit<'_> {
        let least_strip = self.sizes.strips.least.saturating_sub(self.sizes.kerf).into();
        Fit { items: self, kerf: self.sizes.kerf.into(), least_strip }
    }

    /// The pattern in the form in which it is given out.
    pub(crate) fn tidied(&self, mut pattern: Pattern) -> Pattern {
        let fit = self.fit();
        if self.sizes.constraints.is_some() {
            // It has been arranged, and nothing may move.
            return pattern;
        } else if !self.sizes.pattern_type.has_plain_strips() {
            return pattern.tidied(fit);
        }
        let direction = pattern.first_cut();
        for strip in &mut pattern.panels {
            let sides = strip.pieces.iter().map(|lot| fit.sides(lot, direction));
            strip.size = sides.map(|(_, width)| width).fold(fit.least_strip, u64::max);
        }
        pattern.panels.sort_by_key(|strip| Reverse(strip.size));
        pattern.panels.dedup_by(|later, earlier| {
            let is_same = later.pieces == earlier.pieces;
            earlier.repeat += if is_same { later.repeat } else { 0 };
            is_same
        });
        pattern
    }
}
