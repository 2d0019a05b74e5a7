//! Patterns that have kinds in place of items.

use super::Problem;
use twocut_problem::{Direction, Fit, Lots, Pattern, PatternType, Pieces, Sides, Sizes, Supply};

/// The items of each kind that are still wanted.
struct Members {
    /// `(item, demand)`
    members: Vec<(u32, u64)>,
    /// For each kind: its first member with any demand.
    next: Vec<u32>,
}

impl Supply for Members {
    fn alike(&self, kind: usize) -> u64 {
        self.members[self.next[kind] as usize].1
    }

    fn draw(&mut self, lot: Pieces, times: u64, drawn: &mut Lots) {
        let mut wanted = lot.count();
        while wanted > 0 {
            let (item, left) = &mut self.members[self.next[lot.item()] as usize];
            let count = wanted.min(*left / times);
            (wanted, *left) = (wanted - count, *left - count * times);
            drawn.push(Pieces::new(*item as usize, count, lot.rotated()));
            self.next[lot.item()] += u32::from(*left == 0);
        }
    }
}

impl Sides for Problem<'_> {
    fn sides(&self, kind: usize) -> (u64, u64) {
        let (size, kerf) = (&self.kinds[kind].size, self.sizes.kerf);
        ((size.length - kerf).into(), (size.width - kerf).into())
    }
}

impl Problem<'_> {
    /// What a pattern of kinds is worth.
    pub(crate) fn value_of(&self, pattern: &Pattern) -> i64 {
        pattern.uses().map(|(kind, pieces)| self.kinds[kind].value * pieces as i64).sum()
    }

    pub(crate) fn demands(&self) -> Vec<u64> {
        self.kinds.iter().map(|kind| kind.demand).collect()
    }

    /// The same kinds with other demands on other `sizes`, which have [`sizes_of_kinds`](Self::sizes_of_kinds).
    /// Its items are this problem's kinds, and its caller's values count this problem's `unit`.
    pub(crate) fn of_kinds<'s>(&self, sizes: &'s Sizes, demands: &[u64]) -> Problem<'s> {
        Problem::new(sizes, |kind| ((self.kinds[kind].value / self.unit) as u64, demands[kind]))
    }

    /// A sheet of these sides with the kerf, with the kinds as items. Of the site it has only the strip limits,
    /// and those only if the type's search honours them.
    pub(crate) fn sizes_of_kinds(
        &self,
        (length, width): (u32, u32),
        directions: &'static [Direction],
        pattern_type: PatternType,
    ) -> Sizes {
        let within = self.kinds.iter().map(|kind| kind.size.within((length, width)));
        let fitting = within.zip(0..).map(|(size, item)| twocut_problem::ItemSize { item, ..size });
        let strips = match &self.sizes.site {
            _ if !pattern_type.capabilities().has_exact_strips => Sizes::ANY_STRIP,
            Some(site) => site.strips,
            None => self.sizes.strips,
        };
        let (kerf, exact, site, items) = (self.sizes.kerf, self.sizes.exact, None, Vec::new());
        Sizes { length, width, kerf, pattern_type, exact, directions, strips, site, items }
            .holding(fitting)
    }

    pub(crate) fn fit(&self) -> Fit<'_> {
        let Sizes { kerf, strips, .. } = *self.sizes;
        Fit { items: self, kerf: kerf.into(), least_strip: strips.0.saturating_sub(kerf).into() }
    }

    /// The pattern with items in place of kinds. It must be within the demands.
    pub(crate) fn hand_out(&self, pattern: &Pattern) -> Pattern {
        let next = self.kinds.iter().map(|kind| kind.members.start).collect();
        let mut members = Members { members: self.members.clone(), next };
        match self.sizes.site {
            // It has been arranged, and nothing may move.
            Some(_) => pattern.drawn_from(&mut members),
            None => pattern.tidied(self.fit()).drawn_from(&mut members),
        }
    }
}
