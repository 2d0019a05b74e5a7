//! Exact numbers. Users' decimals and fractions never pass through floats.

use std::fmt;

use num_traits::{CheckedAdd, CheckedMul, CheckedSub};

/// An exact number in the user's units: a fraction in lowest terms that is not negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ratio {
    fraction: num_rational::Ratio<u128>,
}

// Each operation gives `None` on overflow.
impl Ratio {
    /// The number is 0.
    pub(crate) const ZERO: Self = Self::whole(0);
    /// Decimals can be printed for a denominator up to this one.
    pub(crate) const FINEST: u128 = u128::MAX / 10;

    pub(crate) const fn whole(numerator: u128) -> Self {
        Self { fraction: num_rational::Ratio::new_raw(numerator, 1) }
    }

    pub(crate) fn new(numerator: u128, denominator: u128) -> Option<Self> {
        match denominator {
            0 => None,
            1 => Some(Self::whole(numerator)),
            _ => Some(Self { fraction: num_rational::Ratio::new(numerator, denominator) }),
        }
    }

    /// From ASCII digits before and after the decimal mark, times a power of ten.
    pub(crate) fn decimal(whole: &str, fraction: &str, exponent: i32) -> Option<Self> {
        let fraction = fraction.trim_end_matches('0');
        let digits: u128 = ["0", whole, fraction].concat().parse().ok()?;
        let exponent = exponent.checked_sub(i32::try_from(fraction.len()).ok()?)?;
        let power = 10_u128.checked_pow(exponent.unsigned_abs())?;
        if exponent < 0 {
            Self::new(digits, power)
        } else {
            digits.checked_mul(power).map(Self::whole)
        }
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        Some(Self { fraction: self.fraction.checked_add(&other.fraction)? })
    }

    /// `None` below 0.
    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        Some(Self { fraction: self.fraction.checked_sub(&other.fraction)? })
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        Some(Self { fraction: self.fraction.checked_mul(&other.fraction)? })
    }

    pub(crate) fn to_whole(self) -> Option<u128> {
        self.fraction.is_integer().then(|| self.numerator())
    }

    /// The number above the line.
    pub fn numerator(self) -> u128 {
        *self.fraction.numer()
    }

    /// The number below the line; at least 1.
    pub fn denominator(self) -> u128 {
        *self.fraction.denom()
    }

    /// As a float, rounded.
    pub fn approximate(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }

    /// Whether its decimals come to an end.
    pub(crate) fn is_decimal(self) -> bool {
        let mut odd = self.denominator() >> self.denominator().trailing_zeros();
        while odd.is_multiple_of(5) {
            odd /= 5;
        }
        odd == 1
    }

    /// The nearest number with so many decimals.
    pub(crate) fn rounded(self, decimals: u32) -> Option<Self> {
        let power = 10_u128.checked_pow(decimals)?;
        let twice = self.numerator().checked_mul(2 * power)? / self.denominator();
        Self::new(twice.div_ceil(2), power)
    }

    /// As text that is no less than the number, which an upper bound must be.
    #[doc(hidden)]
    pub fn as_upper_bound(self) -> String {
        let text = self.to_string();
        if self.is_decimal() {
            return text;
        }
        // The text is cut off, so add one to its last decimal and carry.
        let (front, nines) = text.split_at(text.trim_end_matches(['9', '.']).len());
        let mut front = front.to_owned();
        let raised = front.pop().map_or('1', |digit| char::from(digit as u8 + 1));
        format!("{front}{raised}{}", nines.replace('9', "0"))
    }
}

/// A fraction such as 1/3, whose expansion does not end, is printed with this many decimals.
const ENDLESS_DECIMALS: u32 = 12;

/// A decimal, exact if the expansion ends and otherwise cut off.
impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let denominator = self.denominator();
        // A very small number keeps as many digits as any other.
        let zeros = (denominator / self.numerator().max(1)).checked_ilog10().unwrap_or(0);
        let limit =
            if self.is_decimal() { u32::MAX } else { ENDLESS_DECIMALS + zeros.saturating_sub(3) };
        let mut text = (self.numerator() / denominator).to_string();
        let mut rest = self.numerator() % denominator;
        for position in 0..limit {
            let Some(tenfold) = rest.checked_mul(10).filter(|_| rest > 0) else { break };
            if position == 0 {
                text.push('.');
            }
            text.push(char::from(b'0' + (tenfold / denominator) as u8));
            rest = tenfold % denominator;
        }
        formatter.pad(&text)
    }
}

/// The solver's whole steps in one of the user's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Scale {
    steps_per_unit: u128,
}

impl Scale {
    /// A step is a whole unit.
    pub const ONE: Self = Self { steps_per_unit: 1 };

    /// The coarsest refinement in which `number` is whole.
    pub fn including(self, number: Ratio) -> Option<Self> {
        let lacking = Ratio::new(self.steps_per_unit, number.denominator())?.denominator();
        let steps_per_unit = self.steps_per_unit.checked_mul(lacking)?;
        (steps_per_unit <= Ratio::FINEST).then_some(Self { steps_per_unit })
    }

    /// `None` if `number` is not a whole number of steps, or is too many.
    pub fn steps(self, number: Ratio) -> Option<u64> {
        u64::try_from(number.times(Ratio::whole(self.steps_per_unit))?.to_whole()?).ok()
    }

    /// The steps of a number that may have been printed with its last decimals cut off, or have been
    /// through someone's floats: one that is whole to eleven decimals counts as that.
    pub fn nearly_steps(self, number: Ratio) -> Option<u64> {
        let step = self.show(1_u64).approximate();
        let nearest = (number.approximate() / step).round();
        let is_near = (nearest * step - number.approximate()).abs() < 1e-11;
        self.steps(number).or(is_near.then_some(nearest as u64))
    }

    /// So many steps in the user's units.
    pub fn show(self, steps: impl Into<u128>) -> Ratio {
        Ratio::new(steps.into(), self.steps_per_unit).unwrap_or(Ratio::ZERO)
    }
}
