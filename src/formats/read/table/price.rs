//! A price in a table of stock: what it is for, and what one sheet or bar then costs.

use super::vocabulary::{OTHER_BASES, PER, RUNNING, SQUARE};
use crate::text::{among, fold, head, words};
use crate::{Entry, Measure, Ratio, Refusal, Setting, Unit, quoted, refusal};
use twocut_problem::Form;

/// A cost whose decimals do not end is rounded to this many.
const DECIMALS: u32 = 6;
/// Stock without a unit is in millimetres if a side is at least this long. No stock has that many inches or centimetres.
const LONG_IN_MM: f64 = 700.0;
/// Beside a price for a foot, stock without a unit is in inches if its longest side is in this range.
const LONG_IN_INCHES: std::ops::Range<f64> = 36.0..300.0;

/// The length or the area that a price is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Basis {
    unit: Unit,
    is_an_area: bool,
}

impl Basis {
    /// The basis in "Price per m", "Price ($/ft)" or "4,50 €/m²". `None` for the price of a whole piece.
    pub fn named_in(text: &str) -> Result<Option<Self>, Refusal> {
        let folded =
            fold(head(text, 100)).replace('/', " per ").replace('²', "2").replace('³', "3");
        let folded = folded.replace("^2", "2");
        let words = words(&folded);
        let after_per = words.iter().position(|word| among(PER, word)).map(|at| &words[at + 1..]);
        let words = after_per.unwrap_or(&words);
        let is_other = words.iter().any(|word| among(OTHER_BASES, word));
        if is_other || words.starts_with(&["board", "foot"]) {
            let advice = "give the price of a piece, a metre, a foot or a square metre";
            return Err(refusal!("{} is for a weight or a volume; {advice}", quoted(text)));
        }
        let is_square = words.iter().any(|word| among(SQUARE, word));
        Ok(words.iter().find_map(|&word| {
            let (unit, is_an_area) = match word {
                "qm" | "sqm" | "mq" => (Unit::Metre, true),
                "sqft" | "sf" => (Unit::Foot, true),
                "lf" | "lft" => (Unit::Foot, false),
                // In "Price in EUR" this is no inch.
                "in" if after_per.is_none() || words[0] != "in" => return None,
                _ if among(RUNNING, word) => (Unit::Metre, false),
                _ => (Unit::named(word.trim_end_matches('2'))?, is_square || word.ends_with('2')),
            };
            Some(Self { unit, is_an_area })
        }))
    }

    /// Whether the text names no basis, and so is about the price of a whole piece.
    pub fn is_a_piece(text: &str) -> bool {
        Self::named_in(text) == Ok(None)
    }

    /// The cost of one piece of stock. That of a roll is for the usual length of a job in `unit`.
    ///
    /// Sizes without a unit are in `unit`.
    pub fn cost(self, price: Ratio, stock: &Entry, unit: Option<Unit>) -> Result<Ratio, Refusal> {
        let in_basis = |size: Measure| {
            let size = Measure { unit: Some(size.unit.or(unit).ok_or_else(no_unit)?), ..size };
            size.in_unit(Some(self.unit)).ok_or_else(|| refusal!("it is too large"))
        };
        let [length, width] = stock.sides;
        let length = match stock.form {
            Form::Roll => {
                let usual = unit.or(width.unit).ok_or_else(no_unit)?.for_long_lengths();
                Measure { amount: Ratio::whole(1), unit: Some(usual) }
            }
            _ => length,
        };
        let mut cost = price.times(in_basis(length)?);
        if self.is_an_area {
            let width = if stock.form == Form::Bar { stock.section } else { Some(width) };
            let width =
                width.ok_or_else(|| refusal!("it is for an area, and the bar has no section"))?;
            let width = in_basis(width)?;
            cost = cost.and_then(|cost| cost.times(width));
        }
        let ending =
            |cost: Ratio| if cost.is_decimal() { Some(cost) } else { cost.rounded(DECIMALS) };
        cost.and_then(ending).ok_or_else(|| refusal!("it is too large"))
    }

    /// The unit that the longest side of the stock shows, if none is written.
    pub fn evident_unit(basis: Option<Self>, longest: f64) -> Option<Unit> {
        let is_imperial = basis.is_some_and(|basis| basis.unit >= Unit::Inch);
        let inches = (is_imperial && LONG_IN_INCHES.contains(&longest)).then_some(Unit::Inch);
        inches.or((longest >= LONG_IN_MM).then_some(Unit::Millimetre))
    }
}

pub(super) fn no_unit() -> Refusal {
    refusal!("it is for a length or an area, and the stock's sizes have no unit")
        .advise("name it with {}", Setting::Unit)
        .offer(Unit::USUAL)
}

/// A price cell's number, and what follows it of its basis. A remark in brackets is left out.
pub(super) fn split(cell: &str) -> (&str, &str) {
    let cell = cell.split_once(['(', '[']).map_or(cell, |(price, _)| price).trim();
    let per = cell.match_indices(['/', ' ']).map(|(at, _)| at).find(|&at| {
        let rest = cell[at..].trim_start();
        let word = rest.split_whitespace().next().unwrap_or("");
        let after_slash = rest.strip_prefix('/').unwrap_or("").trim_start();
        among(PER, &fold(word)) || after_slash.starts_with(char::is_alphabetic)
    });
    cell.split_at(per.unwrap_or(cell.len()))
}
