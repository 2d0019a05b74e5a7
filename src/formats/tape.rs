//! Sizes as a tape measure has them: `22 3/8`, `720.5`, and `~69 5/32` for one that was rounded.

use super::{Ratio, Scale, Unit};

/// Inches are written exactly down to this fraction.
const FINEST_FRACTION: u128 = 64;
/// Any other size in inches is rounded to this fraction.
const ROUNDED_FRACTION: u128 = 32;
/// Sizes without a unit are taken for inches only if they need this fraction or a finer one.
const TELLING_FRACTION: u128 = 8;
/// A size of fewer last decimals than this is not rounded, since that would distort it.
const LEAST_ROUNDED_STEPS: f64 = 10.0;

/// How a job's sizes are written for people.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tape {
    Fractions,
    /// A size that does not end is rounded to this many decimals, which a saw can hold.
    Decimals(u32),
}

impl Tape {
    /// For a list of `parts` whose job has this `scale`.
    pub fn new(unit: Option<Unit>, parts: &[[Ratio; 2]], scale: Scale) -> Self {
        let are_fractions = parts.as_flattened().iter().all(|&side| is_fraction(side));
        let finest = scale.show(1_u64).denominator();
        let looks_like_inches =
            finest >= TELLING_FRACTION && FINEST_FRACTION.is_multiple_of(finest);
        match unit {
            Some(Unit::Inch) if are_fractions => Self::Fractions,
            None if are_fractions && looks_like_inches => Self::Fractions,
            Some(Unit::Millimetre) => Self::Decimals(1),
            Some(Unit::Centimetre | Unit::Inch) | None => Self::Decimals(2),
            Some(Unit::Decimetre | Unit::Foot) => Self::Decimals(3),
            Some(Unit::Metre) => Self::Decimals(4),
        }
    }

    pub fn reading(self, size: Ratio) -> String {
        let parts = match self {
            Self::Fractions if is_fraction(size) => return as_fraction(size),
            Self::Decimals(_) if size.is_decimal() => return size.to_string(),
            Self::Fractions => ROUNDED_FRACTION,
            Self::Decimals(decimals) => 10_u128.pow(decimals),
        };
        let steps = size.approximate() * parts as f64;
        let rounded = Ratio::new(steps.round() as u128, parts)
            .filter(|_| steps >= LEAST_ROUNDED_STEPS || matches!(self, Self::Fractions));
        match rounded.filter(|&rounded| rounded != Ratio::ZERO) {
            Some(rounded) => format!("~{}", self.reading(rounded)),
            None if size.is_decimal() => size.to_string(),
            None => format!("~{size}"),
        }
    }
}

pub(crate) fn is_fraction(size: Ratio) -> bool {
    FINEST_FRACTION.is_multiple_of(size.denominator())
}

pub(crate) fn as_fraction(size: Ratio) -> String {
    let denominator = size.denominator();
    match (size.numerator() / denominator, size.numerator() % denominator) {
        (whole, 0) => whole.to_string(),
        (0, rest) => format!("{rest}/{denominator}"),
        (whole, rest) => format!("{whole} {rest}/{denominator}"),
    }
}
