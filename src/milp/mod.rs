//! The integer programs of Yanasse and Morabito as data. Numbers in brackets, and the names of
//! rows, are that paper's equation numbers. Variables and rows count from 1, as it does, and indices have its letters.
//!
//! A model is written to a file for a MILP solver, or a pattern is checked against it. None is solved here.

mod assign;
mod evaluate;
mod export;
mod formulation;
mod grid;
mod lodi_monaci;
mod lp_format;
mod model;
mod mps_format;
mod types;
mod vianna;

#[cfg(test)]
mod tests;

pub use export::Export;
pub(crate) use export::OBJSENSE_ADVICE;
pub(crate) use formulation::Formulation;
pub(crate) use model::Extras;
pub(crate) use types::Types;

use twocut_problem::Pattern;

use evaluate::Breach;
use model::{Model, Size};

impl Formulation {
    /// The size of the model, found without building it.
    fn size(self, types: &Types, extras: Extras) -> Size {
        match self {
            Self::Vag1 | Self::Vag2 | Self::Model1 => vianna::size(types, self),
            Self::Lm1 => lodi_monaci::lm1_size(types),
            Self::Lm2 => lodi_monaci::lm2_size(types, extras),
            Self::Model2 | Self::Model3 | Self::OneGroup => grid::size(types, self),
        }
    }

    /// Builds the model, or gives its size if it would take more than `max_bytes`.
    pub fn build(self, types: &Types, extras: Extras, max_bytes: u64) -> Result<Model, Size> {
        let size = self.size(types, extras);
        if size.bytes() > max_bytes.into() {
            return Err(size);
        }
        let mut model = Model::new(self.name(), size);
        match self {
            Self::Vag1 | Self::Vag2 => vianna::nonlinear(&mut model, types, self == Self::Vag2),
            Self::Model1 => vianna::model1(&mut model, types, extras),
            Self::Lm1 => lodi_monaci::lm1(&mut model, types, extras),
            Self::Lm2 => lodi_monaci::lm2(&mut model, types, extras),
            Self::Model2 => grid::model2(&mut model, types, extras),
            Self::Model3 => grid::model3(&mut model, types, extras),
            Self::OneGroup => grid::one_group(&mut model, types, extras),
        }
        debug_assert_eq!(model.variables().len() as u128, size.variables);
        debug_assert!(model.term_count() as u128 <= size.terms);
        Ok(model)
    }

    /// Maps a valid pattern to the variables of `model`, which this formulation built from `types`
    /// and `extras`, and checks every row and bound. Returns the objective.
    pub fn evaluate(
        self,
        model: &Model,
        types: &Types,
        extras: Extras,
        pattern: &Pattern,
    ) -> Result<u64, Breach> {
        model.evaluate(&model.values(assign::assign(self, types, extras, pattern)?)?)
    }
}
