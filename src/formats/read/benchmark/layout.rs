//! Where a benchmark file has its sheet, and what its columns mean.

use super::numbers::Line;
use crate::read::table::columns::Columns;
use crate::read::table::role::Role::{self, Demand, Length, Value, Width};
use crate::{Note, Refusal, Setting, refusal, warning};

/// No published knapsack has a demand above this, and nearly all have values above it.
const SMALL: f64 = 20.0;
/// A header's number of pieces may be off by one part in this many, as a published one is.
const MISCOUNT_PARTS: usize = 10;

/// What the numbers before the rows are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    /// The count of rows, and the sheet. In its rows the demand comes before the value.
    OrLibrary,
    /// The count of rows, the `stated` number of pieces, and the sheet. The demands add up to `actual`.
    WithPieces { stated: usize, actual: usize },
    /// The sheet and the count of rows.
    SheetFirst,
    /// The sheet, the count of rows and the count of columns.
    WithColumns,
}

pub(super) struct Layout<'a> {
    pub sheet: [&'a str; 2],
    pub rows: &'a [Line<'a>],
    family: Family,
}

impl<'a> Layout<'a> {
    /// The file's instances: one, or those that follow a line with their number.
    pub fn find_all(lines: &'a [Line<'a>]) -> Vec<Self> {
        let several = || {
            let (first, mut rest) = lines.split_first()?;
            let mut layouts = Vec::new();
            while let Some(count) = rest.first() {
                let (instance, after) =
                    rest.split_at_checked(count.words[0].parse::<usize>().ok()?.checked_add(2)?)?;
                layouts.push(Self::find(instance)?);
                rest = after;
            }
            first.is_count_of(&layouts).then_some(layouts)
        };
        Self::find(lines).map(|layout| vec![layout]).or_else(several).unwrap_or_default()
    }

    fn find(lines: &'a [Line<'a>]) -> Option<Self> {
        (1..lines.len().min(6))
            .find_map(|split| Self::with_header(&lines[..split], &lines[split..]))
    }

    /// The layout, if the `header` gives a sheet and counts that match the `rows`.
    fn with_header(header: &'a [Line<'a>], rows: &'a [Line<'a>]) -> Option<Self> {
        let words = Vec::from_iter(header.iter().flat_map(|line| line.words.iter().copied()));
        let columns = rows[0].words.len();
        let counts_rows = |word: &str| word.parse() == Ok(rows.len());
        let is_alone = |index: usize| header.get(index).is_none_or(|line| line.words.len() == 1);
        let with_pieces = |stated: &str| {
            let demand = |row: &Line| row.words.last()?.parse::<usize>().ok();
            let actual = rows.iter().try_fold(0, |sum, row| demand(row)?.checked_add(sum))?;
            let stated: usize = stated.parse().ok()?;
            let fits = header.len() == 3 && is_alone(0) && is_alone(1) && columns == 4;
            let is_near = stated.abs_diff(actual) <= actual / MISCOUNT_PARTS;
            (fits && is_near).then_some(Family::WithPieces { stated, actual })
        };
        let (sheet, family) = match *words {
            [count, pieces, length, width]
                if counts_rows(count) && with_pieces(pieces).is_some() =>
            {
                ([length, width], with_pieces(pieces)?)
            }
            [count, length, width] if counts_rows(count) && is_alone(0) => {
                ([length, width], Family::OrLibrary)
            }
            [length, width, count] | [length, width, count, "1"]
                if counts_rows(count) && is_alone(1) =>
            {
                ([length, width], Family::SheetFirst)
            }
            [length, width, count, size] | [length, width, count, size, "1"]
                if counts_rows(count) && size.parse() == Ok(columns) =>
            {
                ([length, width], Family::WithColumns)
            }
            _ => return None,
        };
        let is_regular =
            (2..=6).contains(&columns) && rows.iter().all(|row| row.words.len() == columns);
        is_regular.then_some(Self { sheet, rows, family })
    }

    pub fn width(&self) -> usize {
        self.rows[0].words.len()
    }

    fn column(&self, index: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row.words[index].parse().unwrap_or(0.0)).collect()
    }

    /// The roles of the columns in the family's usual order, if the numbers bear that out.
    pub fn roles(&self, notes: &mut Vec<Note>) -> Result<Vec<Option<Role>>, Refusal> {
        if let Family::WithPieces { stated, actual } = self.family {
            let warning = warning!(
                "the header counts {stated} pieces, but the rows have {actual}, and those are used"
            );
            notes.extend((stated != actual).then_some(warning));
            return Ok([Length, Width, Value, Demand].map(Some).into());
        }
        let is_or_library = self.family == Family::OrLibrary;
        let first = self.column(0);
        let counts_up = first[0] <= 1.0 && first.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let is_numbered = self.width() == 6 || (self.width() > 2 && first.len() > 2 && counts_up);
        let columns = Vec::from_iter(
            (usize::from(is_numbered)..self.width()).map(|index| self.column(index)),
        );
        let areas = Vec::from_iter(
            columns[0].iter().zip(&columns[1]).map(|(length, width)| length * width),
        );
        let after_sides = |rest: &[Option<Role>]| {
            let front = [None, Some(Length), Some(Width)];
            [&front[usize::from(!is_numbered)..], rest].concat()
        };
        let either = |usual: &[Option<Role>], other: &[Option<Role>], is_borne_out: bool| {
            let readings = [usual, other].map(|rest| Columns::in_order(after_sides(rest)));
            let refusal =
                refusal!("the columns can be read two ways").advise("give {=}", Setting::Columns);
            if is_borne_out { Ok(after_sides(usual)) } else { Err(refusal.offer(readings)) }
        };
        let are_ranges =
            |least: &[f64], most: &[f64]| least.iter().zip(most).all(|(least, most)| least <= most);
        match &columns[2..] {
            [only] => {
                let is_value = self.is_value(only, &areas, is_numbered);
                if is_value != Some(true) {
                    return either(&[Some(Demand)], &[Some(Value)], is_value.is_some());
                }
                if *only != areas && !is_or_library {
                    let warning = warning!(
                        "the third number of an item was read as its value, since no demand would be so large"
                    );
                    let warning = warning.advise("{=} reads it as a demand", Setting::Columns);
                    notes.push(warning.offer([Columns::in_order(after_sides(&[Some(Demand)]))]));
                }
                Ok(after_sides(&[Some(Value)]))
            }
            [first, second] => {
                let [demands, values] =
                    if is_or_library { [first, second] } else { [second, first] };
                let [one, other] =
                    if is_or_library { [Demand, Value] } else { [Value, Demand] }.map(Some);
                let is_plain =
                    total(values) > total(demands) && (is_or_library || !is_small(values));
                let is_range = is_numbered && is_small(second) && are_ranges(first, second);
                either(&[one, other], &[other, one], (*values == areas || is_plain) && !is_range)
            }
            // The least copies, the most, and the value. Sets made for packing leave the last two at 0.
            [least, most, values] => {
                let value = (total(values) > 0.0).then_some(Value);
                let for_packing = [Some(Demand), None, value];
                if total(most) == 0.0 {
                    return Ok(after_sides(&for_packing));
                }
                either(&[None, Some(Demand), value], &for_packing, are_ranges(least, most))
            }
            _ => Ok(after_sides(&[])),
        }
    }

    /// Whether the one number after the sides is a value, and no demand. `None` if it could be either.
    fn is_value(&self, numbers: &[f64], areas: &[f64], is_numbered: bool) -> Option<bool> {
        let is_or_library = self.family == Family::OrLibrary;
        let room: f64 = self.sheet.iter().map(|side| side.parse().unwrap_or(0.0)).product();
        let rows = numbers.len() as f64;
        let overfull =
            numbers.iter().zip(areas).filter(|&(number, area)| number * area > room).count() as f64;
        let round = numbers.iter().filter(|&number| number % 5.0 == 0.0).count() as f64;
        // Values are far above the number of pieces that fit a sheet, and unlike large orders they are not round.
        let are_values = rows >= 5.0
            && total(numbers) > 100.0 * rows
            && overfull / rows >= 0.8
            && round / rows < 0.6;
        match () {
            () if numbers == areas && (is_or_library || !is_small(numbers)) => Some(true),
            () if is_or_library && !is_numbered => (!is_small(numbers)).then_some(true),
            () if are_values => Some(true),
            () => (is_small(numbers) || self.family == Family::WithColumns).then_some(false),
        }
    }
}

fn total(numbers: &[f64]) -> f64 {
    numbers.iter().sum()
}

fn is_small(numbers: &[f64]) -> bool {
    numbers.iter().all(|&number| number <= SMALL && number.fract() == 0.0)
}
