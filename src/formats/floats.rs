//! Recovers the number that was meant from one that has been through binary floats, such as 563.9999999999999.

use super::Ratio;

/// A few steps of arithmetic in 64-bit floats leave at most this relative error.
const FINE_NOISE: f64 = 1e-14;
/// One step in 32-bit floats leaves at most this relative error.
const COARSE_NOISE: f64 = 2e-7;
/// A number under the fine noise is looked for with up to this many decimals.
const MOST_DECIMALS: u32 = 7;
/// A number under the coarse noise is looked for with up to this many digits after its first.
const MEASURED_DECIMALS: u32 = 4;
/// A formula divides a length into at most this many parts.
const MOST_PARTS: u128 = 24;
/// Millimetres that were converted to inches have this factor in their denominator.
const TENTHS_OF_MM_IN_HALF_AN_INCH: u128 = 127;
/// A program prints a float with at least this many digits.
const FLOAT_DIGITS: u32 = 14;

impl Ratio {
    /// Whether it is a decimal that no one would type, and that is past the limit on steps.
    fn is_too_fine(self) -> bool {
        self.denominator() > 1_000_000 && self.numerator() > 1_000_000_000 && self.is_decimal()
    }

    fn decimals(self) -> u32 {
        let divides = |&decimals: &u32| 10_u128.pow(decimals).is_multiple_of(self.denominator());
        (0..38).find(divides).unwrap_or(38)
    }

    /// Whether it has as many digits as a float that a program has printed.
    pub(super) fn is_printed_float(self) -> bool {
        self.is_too_fine()
            && self.approximate().log10() + f64::from(self.decimals()) >= (FLOAT_DIGITS - 1).into()
    }

    fn is_within(self, error: f64, other: &Self) -> bool {
        (other.approximate() - self.approximate()).abs() <= error
    }

    /// The short decimal or the simple fraction that this is but for its last digits.
    pub(super) fn without_noise(self) -> Option<Self> {
        if !self.is_too_fine() {
            return None;
        }
        let noise = FINE_NOISE * self.approximate();
        let mut decimals = (0..=MOST_DECIMALS.min(self.decimals() - 1))
            .filter_map(|decimals| self.rounded(decimals));
        let last_digit = 0.1_f64.powi(self.decimals() as i32);
        let inches = (1..=MOST_PARTS).map(|parts| parts * TENTHS_OF_MM_IN_HALF_AN_INCH);
        let denominators = (2..=MOST_PARTS).chain(inches.filter(|_| self.is_printed_float()));
        let mut fractions = denominators.filter_map(|below| {
            Self::new((self.approximate() * below as f64).round() as u128, below)
        });
        (decimals.find(|short| self.is_within(noise, short)))
            .or_else(|| fractions.find(|simple| self.is_within(noise.max(last_digit), simple)))
    }

    /// The number without its noise if a program has printed it, and else as it is.
    pub(super) fn as_meant(self) -> Self {
        self.without_noise().filter(|_| self.is_printed_float()).unwrap_or(self)
    }

    /// The size that is meant by one that is too fine. One that is no short number is rounded down, so
    /// that parts which were computed to fill a sheet still fit it.
    pub(super) fn as_measured(self) -> Option<Self> {
        if !self.is_too_fine() {
            return None;
        }
        let is_near = |short: &Self| self.is_within(COARSE_NOISE * self.approximate(), short);
        let digits = self.approximate().log10().max(0.0) as u32;
        let short = (0..=MEASURED_DECIMALS.saturating_sub(digits))
            .filter_map(|decimals| self.rounded(decimals));
        let cut_off = (0..=MOST_DECIMALS).filter_map(|decimals| {
            let power = 10_u128.pow(decimals);
            Self::new(self.numerator().checked_mul(power)? / self.denominator(), power)
        });
        self.without_noise().or_else(|| short.chain(cut_off).find(is_near))
    }
}
