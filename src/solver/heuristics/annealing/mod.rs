//! Ruin and recreate (Schrimpf and others) on cut trees of a limited depth.
//!
//! A round takes a few panels out of a packing, and puts each loose piece where it adds the least waste. Simulated
//! annealing then accepts the round or undoes it. The caller chooses the objective: `most_value` raises the value of
//! one sheet, and `recreate` in the crate `stock` lowers the price of an order.

mod editing;
mod most_value;
mod packing;
mod patterns;
mod places;
mod sheet;

pub(crate) use most_value::Annealing;
pub use packing::Packing;
pub use sheet::{PackedSheet, Piece};

use crate::search::Draws;

/// A temperature that falls geometrically during a run.
pub struct Cooling {
    pub hot: f32,
    pub cold: f32,
}

impl Cooling {
    /// The temperature at `progress`, which goes from 0 to 1.
    pub fn temperature(&self, progress: f32) -> f32 {
        self.hot * (self.cold / self.hot).powf(progress)
    }
}

/// Draws the greatest loss with which a round is still accepted, by the Metropolis rule.
pub fn allowance(temperature: f32, draws: &mut Draws) -> f32 {
    -temperature * (1.0 - draws.share() as f32).ln()
}
