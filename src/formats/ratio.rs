//! Exact numbers. Users' decimals and fractions never pass through floats.

use std::fmt;

use num_traits::{CheckedAdd, CheckedMul, CheckedSub};

type Fraction = num_rational::Ratio<u128>;

/// An exact number in the user's units: a fraction in lowest terms that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ratio(Fraction);

// Each operation gives `None` on overflow.
impl Ratio {
    pub(crate) const ZERO: Self = Self::whole(0);
    /// The largest denominator whose decimals can be printed.
    pub(crate) const FINEST: u128 = u128::MAX / 10;

    pub(crate) const fn whole(numerator: u128) -> Self {
        Self(Fraction::new_raw(numerator, 1))
    }

    pub(crate) fn new(numerator: u128, denominator: u128) -> Option<Self> {
        match denominator {
            0 => None,
            1 => Some(Self::whole(numerator)),
            _ => Some(Self(Fraction::new(numerator, denominator))),
        }
    }

    /// From ASCII digits before and after the decimal mark, times a power of ten.
    pub(crate) fn decimal(whole: &str, fraction: &str, exponent: i32) -> Option<Self> {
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

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        self.0.checked_add(&other.0).map(Self)
    }

    /// `None` below 0.
    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        self.0.checked_sub(&other.0).map(Self)
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        self.0.checked_mul(&other.0).map(Self)
    }

    pub(crate) fn to_whole(self) -> Option<u128> {
        self.0.is_integer().then(|| self.numerator())
    }

    /// The number above the line.
    pub fn numerator(self) -> u128 {
        *self.0.numer()
    }

    /// The number below the line; at least 1.
    pub fn denominator(self) -> u128 {
        *self.0.denom()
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
        let mut digits = self.to_string().into_bytes();
        if !self.is_decimal() {
            // One more in the last decimal, carried.
            let raised = digits.iter().rposition(|digit| (b'0'..=b'8').contains(digit));
            digits[raised.map_or(0, |at| at + 1)..]
                .iter_mut()
                .filter(|digit| **digit == b'9')
                .for_each(|digit| *digit = b'0');
            match raised {
                Some(at) => digits[at] += 1,
                None => digits.insert(0, b'1'),
            }
        }
        digits.into_iter().map(char::from).collect()
    }
}

/// The decimals printed of a fraction such as 1/3, whose expansion does not end.
const ENDLESS_DECIMALS: usize = 12;

/// A decimal, exact if the expansion ends and otherwise cut off.
impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A very small number keeps as many digits as any other.
        let zeros =
            (self.denominator() / self.numerator().max(1)).checked_ilog10().unwrap_or(0) as usize;
        let limit =
            if self.is_decimal() { usize::MAX } else { ENDLESS_DECIMALS + zeros.saturating_sub(3) };
        let (mut text, mut rest) = (
            (self.numerator() / self.denominator()).to_string(),
            self.numerator() % self.denominator(),
        );
        for position in 0..limit {
            let Some(tenfold) = rest.checked_mul(10).filter(|_| rest > 0) else { break };
            if position == 0 {
                text.push('.');
            }
            text.push(char::from(b'0' + (tenfold / self.denominator()) as u8));
            rest = tenfold % self.denominator();
        }
        formatter.pad(&text)
    }
}

/// The solver's whole steps in one of the user's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Scale(u128);

impl Scale {
    pub const ONE: Self = Self(1);

    /// The coarsest refinement in which `number` is whole.
    pub fn including(self, number: Ratio) -> Option<Self> {
        let steps = self.0.checked_mul(Ratio::new(self.0, number.denominator())?.denominator())?;
        (steps <= Ratio::FINEST).then_some(Self(steps))
    }

    /// `None` if `number` is not a whole number of steps, or is too many.
    pub fn steps(self, number: Ratio) -> Option<u64> {
        u64::try_from(number.times(Ratio::whole(self.0))?.to_whole()?).ok()
    }

    /// The steps of a number that may have been printed with its last decimals cut off, or have been
    /// through someone's floats: one that is whole to eleven decimals counts as that.
    pub fn nearly_steps(self, number: Ratio) -> Option<u64> {
        let step = self.show(1_u64).approximate();
        let nearest = (number.approximate() / step).round();
        let is_near = (nearest * step - number.approximate()).abs() < 1e-11;
        self.steps(number).or(is_near.then_some(nearest as u64))
    }

    /// In the user's units.
    pub fn show(self, steps: impl Into<u128>) -> Ratio {
        Ratio::new(steps.into(), self.0).unwrap_or(Ratio::ZERO)
    }
}
