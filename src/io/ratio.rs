//! Exact numbers. Users' decimals and fractions never pass through floats.

use std::fmt;

/// A fraction in lowest terms that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    numerator: u128,
    denominator: u128,
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Each operation gives `None` on overflow.
impl Ratio {
    pub const ZERO: Self = Self::whole(0);

    pub const fn whole(numerator: u128) -> Self {
        Self { numerator, denominator: 1 }
    }

    pub fn new(numerator: u128, denominator: u128) -> Option<Self> {
        let divisor = if denominator == 1 { 1 } else { gcd(numerator, denominator) };
        (denominator > 0)
            .then(|| Self { numerator: numerator / divisor, denominator: denominator / divisor })
    }

    /// From ASCII digits before and after the decimal mark, times a power of ten.
    pub fn decimal(whole: &str, fraction: &str, exponent: i32) -> Option<Self> {
        let fraction = fraction.trim_end_matches('0');
        let push = |number: u128, digit: char| {
            number.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
        };
        let digits = whole.chars().chain(fraction.chars()).try_fold(0, push)?;
        let exponent = exponent.checked_sub(i32::try_from(fraction.len()).ok()?)?;
        let power = 10_u128.checked_pow(exponent.unsigned_abs())?;
        if exponent < 0 {
            Self::new(digits, power)
        } else {
            Self::new(digits.checked_mul(power)?, 1)
        }
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        let (own, others) = (
            self.numerator.checked_mul(other.denominator)?,
            other.numerator.checked_mul(self.denominator)?,
        );
        Self::new(own.checked_add(others)?, self.denominator.checked_mul(other.denominator)?)
    }

    pub fn times(self, other: Self) -> Option<Self> {
        Self::new(
            self.numerator.checked_mul(other.numerator)?,
            self.denominator.checked_mul(other.denominator)?,
        )
    }

    pub fn to_whole(self) -> Option<u128> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub fn denominator(self) -> u128 {
        self.denominator
    }

    /// For plausibility checks only.
    pub fn approximate(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

/// The decimals printed of a fraction such as 1/3, whose expansion does not end.
const ENDLESS_DECIMALS: usize = 12;

/// A decimal, exact if the expansion ends and otherwise cut off.
impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut odd = self.denominator >> self.denominator.trailing_zeros();
        while odd.is_multiple_of(5) {
            odd /= 5;
        }
        let limit = if odd == 1 { usize::MAX } else { ENDLESS_DECIMALS };
        let (mut text, mut rest) =
            ((self.numerator / self.denominator).to_string(), self.numerator % self.denominator);
        for position in 0..limit {
            let Some(tenfold) = rest.checked_mul(10).filter(|_| rest > 0) else { break };
            if position == 0 {
                text.push('.');
            }
            text.push(char::from(b'0' + (tenfold / self.denominator) as u8));
            rest = tenfold % self.denominator;
        }
        formatter.pad(&text)
    }
}

/// The solver's whole steps in one of the user's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scale(u128);

impl Scale {
    pub const ONE: Self = Self(1);

    /// The coarsest refinement in which `number` is whole.
    pub fn including(self, number: Ratio) -> Option<Self> {
        (self.0 / gcd(self.0, number.denominator)).checked_mul(number.denominator).map(Self)
    }

    /// `None` if `number` is not a whole number of steps, or is too many.
    pub fn steps(self, number: Ratio) -> Option<u64> {
        u64::try_from(number.times(Ratio::whole(self.0))?.to_whole()?).ok()
    }

    /// In the user's units.
    pub fn show(self, steps: impl Into<u128>) -> Ratio {
        Ratio::new(steps.into(), self.0).unwrap_or(Ratio::ZERO)
    }
}
