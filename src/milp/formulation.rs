//! The models by name, and the pattern types that they describe.

use twocut_problem::PatternType;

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
}
