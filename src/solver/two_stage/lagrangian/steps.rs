//! What the bundle method learns from a node's evaluations, and the steps that it takes there.
//!
//! There is a block of columns for the strips of each class of the profile, and one for the open width.

use super::evaluation::Evaluated;
use super::relaxation::Loaded;
use super::tables::{Class, Relaxation};
use crate::search::bundle::{Bundle, Demand};

impl Evaluated<'_> {
    /// Starts on a node, after its first evaluation.
    pub fn start(&self, bundle: &mut Bundle, step: f64) {
        let relaxation = &*self.0;
        let demands = relaxation.slots.iter().map(|slot| Demand {
            value: slot.value,
            pieces: slot.demand,
            multiplier: slot.multiplier,
            binds: slot.binds,
        });
        let fixed = relaxation.classes.iter().map(|class| class.fixed).filter(|&count| count > 0);
        let masses = fixed.chain((relaxation.open_width > 0).then_some(1));
        bundle.reset(demands, relaxation.filled_value, masses, step);
    }

    /// Hands over an evaluation whose pattern has been traced.
    pub fn teach(&self, bundle: &mut Bundle) {
        let (relaxation, mut block) = (&*self.0, 0);
        for class in relaxation.classes.iter().filter(|class| class.fixed > 0) {
            add_strips(bundle, relaxation, class, 1);
            bundle.end_column(block);
            block += 1;
        }
        if relaxation.open_width > 0 {
            for class in relaxation.classes.iter().filter(|class| class.stacked > 0) {
                add_strips(bundle, relaxation, class, class.stacked);
            }
            bundle.end_column(block);
        }
        bundle.learn(
            self.bound() - self.overrated(),
            relaxation.slots.iter().map(|slot| slot.multiplier),
        );
    }

    pub fn propose(&self, bundle: &mut Bundle, needed: i64, worthwhile: f64) -> bool {
        bundle.forget(self.0.slots.iter().map(|slot| slot.shapes == 0));
        bundle.propose(needed, worthwhile)
    }
}

fn add_strips(bundle: &mut Bundle, relaxation: &Relaxation, class: &Class, repeat: u32) {
    for pick in relaxation.strip_of(class) {
        let slot = relaxation.sources[pick.entry as usize].0;
        let pieces = f64::from(pick.count) * f64::from(repeat);
        bundle.add_pieces(slot, pieces, relaxation.slots[slot as usize].value);
    }
}

impl Loaded<'_> {
    /// Sets the multipliers that were proposed.
    pub fn take_step(&mut self, bundle: &Bundle) {
        for (slot, multiplier) in self.0.slots.iter_mut().zip(bundle.proposed()) {
            slot.multiplier = multiplier.min(slot.value);
        }
    }

    /// Sets the best multipliers so far.
    pub fn recall_best(&mut self, bundle: &Bundle) {
        for (slot, multiplier) in self.0.slots.iter_mut().zip(bundle.best()) {
            slot.multiplier = if slot.shapes > 0 { multiplier.min(slot.value) } else { 0 };
        }
    }
}
