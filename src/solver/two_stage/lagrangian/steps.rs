//! What the bundle method learns from a node's evaluations, and the steps that it takes there.
//!
//! The bundle has a component for the strips of each class of the profile, and one for the open width.

use super::tables::{Class, Lagrangian};
use crate::search::{Bundle, Demand};

impl Lagrangian {
    /// Starts the bundle on a node, after its first evaluation.
    pub fn start(&self, bundle: &mut Bundle) {
        let demands = self.slots.iter().map(|slot| Demand {
            value: slot.value,
            pieces: slot.demand,
            multiplier: slot.multiplier,
            binds: slot.binds,
        });
        let fixed = self.classes.iter().map(|class| class.fixed).filter(|&count| count > 0);
        let masses = fixed.chain((self.open_width > 0).then_some(1));
        bundle.reset(demands, self.filled_value, masses);
    }

    /// Hands over an evaluation whose pattern has been traced.
    pub fn teach(&self, bundle: &mut Bundle) {
        let mut component = 0;
        for class in self.classes.iter().filter(|class| class.fixed > 0) {
            self.add_strips(bundle, class, 1);
            bundle.model.end_column(component);
            component += 1;
        }
        if self.open_width > 0 {
            for class in self.classes.iter().filter(|class| class.opened > 0) {
                self.add_strips(bundle, class, class.opened);
            }
            bundle.model.end_column(component);
        }
        bundle.learn(self.bound() - self.overrated, self.slots.iter().map(|slot| slot.multiplier));
    }

    fn add_strips(&self, bundle: &mut Bundle, class: &Class, repeat: u32) {
        for pick in &self.picks[class.strip.clone()] {
            let slot = self.sources[pick.entry as usize].slot;
            let pieces = f64::from(pick.count) * f64::from(repeat);
            bundle.model.add_pieces(slot, pieces, self.slots[slot as usize].value);
        }
    }

    /// Sets the multipliers that the bundle proposes, unless it promises less than is `worthwhile`.
    pub fn take_step(&mut self, bundle: &mut Bundle, cutoff: i64, worthwhile: f64) -> bool {
        bundle.model.forget(self.slots.iter().map(|slot| slot.shapes == 0));
        let is_worthwhile = bundle.propose(cutoff, worthwhile);
        if is_worthwhile {
            for (slot, multiplier) in self.slots.iter_mut().zip(bundle.proposed()) {
                slot.multiplier = multiplier.min(slot.value);
            }
        }
        is_worthwhile
    }

    /// Sets the best multipliers so far.
    pub fn recall_best(&mut self, bundle: &Bundle) {
        for (slot, multiplier) in self.slots.iter_mut().zip(bundle.best()) {
            slot.multiplier = if slot.shapes > 0 { multiplier.min(slot.value) } else { 0 };
        }
    }
}
