//! Drives the bundle method for a relaxation that has one multiplier for each kind and is traced as a whole.

use crate::model::Kind;
use crate::search::bundle::{Bundle, Demand};

impl Bundle {
    /// Starts anew at these multipliers. Only the kinds that `may_bind` get any others.
    pub(crate) fn start_by_kinds(
        &mut self,
        kinds: &[Kind],
        multipliers: &[i64],
        may_bind: impl Fn(usize) -> bool,
        step: f64,
    ) {
        let demand = |(at, (kind, &multiplier)): (usize, (&Kind, &i64))| Demand {
            value: kind.value,
            pieces: kind.demand,
            multiplier,
            binds: kind.scarce && may_bind(at),
        };
        self.reset(kinds.iter().zip(multipliers).enumerate().map(demand), 0, [1].into_iter(), step);
    }

    /// Takes `(kind, pieces)` of a relaxed pattern.
    pub(crate) fn add_by_kinds(&mut self, kinds: &[Kind], uses: impl Iterator<Item = (u32, f64)>) {
        uses.for_each(|(kind, pieces)| self.add_pieces(kind, pieces, kinds[kind as usize].value));
        self.end_column(0);
    }

    /// Takes the bound at some multipliers, and `(kind, pieces)` of the relaxed pattern that has it.
    pub(crate) fn learn_by_kinds(
        &mut self,
        kinds: &[Kind],
        uses: impl Iterator<Item = (u32, f64)>,
        bound: i64,
        multipliers: &[i64],
    ) {
        self.add_by_kinds(kinds, uses);
        self.learn(bound, multipliers.iter().copied());
    }

    /// Writes the next multipliers, if they promise to close this share of the gap to `needed`.
    pub(crate) fn propose_by_kinds(
        &mut self,
        kinds: &[Kind],
        needed: i64,
        worthwhile: f64,
        next: &mut [i64],
    ) -> bool {
        let goes_on = self.propose(needed, worthwhile);
        let proposed = next.iter_mut().zip(self.proposed()).zip(kinds).filter(|_| goes_on);
        proposed.for_each(|((own, new), kind)| *own = new.clamp(0, kind.value));
        goes_on
    }
}
