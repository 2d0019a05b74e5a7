//! The models by name: the pattern types that they describe, their sizes, and how they are built and evaluated.

use twocut_problem::{Pattern, PatternType};

use super::evaluate::Breach;
use super::model::{Model, Size};
use super::{Extras, Types, assign, grid, lodi_monaci, vianna};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Formulation {
    Vag1,
    Vag2,
    Model1,
    Lm1,
    Lm2,
    Model2,
    Model3,
    OneGroup,
}

impl Formulation {
    /// The optimum of each of these models is the two-stage optimum.
    pub const TWO_STAGE: [Self; 7] =
        [Self::Vag1, Self::Vag2, Self::Model1, Self::Lm1, Self::Lm2, Self::Model2, Self::Model3];

    /// The models whose optimum is that of this type.
    pub fn all_for(pattern_type: PatternType) -> &'static [Self] {
        match pattern_type {
            PatternType::TwoStage => &Self::TWO_STAGE,
            PatternType::Groups(most) if most.get() == 1 => &[Self::OneGroup],
            PatternType::ThreeStage
            | PatternType::TShape
            | PatternType::Groups(_)
            | PatternType::Guillotine => &[],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Vag1 => "vag1",
            Self::Vag2 => "vag2",
            Self::Model1 => "model1",
            Self::Lm1 => "lm1",
            Self::Lm2 => "lm2",
            Self::Model2 => "model2",
            Self::Model3 => "model3",
            Self::OneGroup => "one-group",
        }
    }

    /// The size of the model, found without building it.
    pub(super) fn size(self, types: &Types, extras: Extras) -> Size {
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
