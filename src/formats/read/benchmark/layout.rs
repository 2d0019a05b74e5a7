//! Where a benchmark file has its sheet, and what its columns mean.

use super::numbers::Line;
use crate::read::table::columns::Columns;
use crate::read::table::role::Role::{self, Demand, Length, Value, Width};
use crate::{Note, Refusal, Setting, refusal, warning};

/// No published knapsack has a demand above this, and nearly all have values above it.
const SMALL: f64 = 20.0;
/// A header's number of pieces may be off by one in so many, as a published one is.
const MISCOUNT_PARTS: usize = 10;

pub(super) struct Layout<'a> {
    pub sheet: [&'a str; 2],
    pub rows: &'a [Line<'a>],
    /// The OR-Library puts the count first, and the demand before the value.
    is_or_library: bool,
    /// Whether the header gives the number of columns.
    counts_columns: bool,
    /// If it gives the number of pieces: that, and what the last column adds up to.
    pieces: Option<[usize; 2]>,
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
            (first.words == [layouts.len().to_string()]).then_some(layouts)
        };
        Self::find(lines).map(|layout| vec![layout]).or_else(several).unwrap_or_default()
    }

    fn find(lines: &'a [Line<'a>]) -> Option<Self> {
        (1..lines.len().min(6)).find_map(|header_lines| {
            let (header, rows) = lines.split_at(header_lines);
            let words: Vec<&str> =
                header.iter().flat_map(|line| line.words.iter().copied()).collect();
            let is = |word: &str, count: usize| word.parse() == Ok(count);
            let (columns, count_first) = (rows[0].words.len(), header[0].words.len() == 1);
            let is_alone =
                |index: usize| header.get(index).is_none_or(|line| line.words.len() == 1);
            let last = |row: &Line| row.words[row.words.len() - 1].parse::<usize>().ok();
            let pieces = || rows.iter().try_fold(0, |sum, row| last(row)?.checked_add(sum));
            if let [count, total, length, width] = *words.as_slice()
                && header.len() == 3
                && count_first
                && is_alone(1)
                && is(count, rows.len())
                && rows.iter().all(|row| row.words.len() == 4)
                && let (Ok(total), Some(sum)) = (total.parse::<usize>(), pieces())
                && total.abs_diff(sum) <= sum / MISCOUNT_PARTS
            {
                return Some(Self {
                    sheet: [length, width],
                    rows,
                    is_or_library: false,
                    counts_columns: false,
                    pieces: Some([total, sum]),
                });
            }
            let (sheet, is_or_library, counts_columns) = match *words.as_slice() {
                [count, length, width] if count_first && is(count, rows.len()) => {
                    ([length, width], true, false)
                }
                [length, width, count] | [length, width, count, "1"]
                    if is(count, rows.len()) && is_alone(1) =>
                {
                    ([length, width], false, false)
                }
                [length, width, count, size] | [length, width, count, size, "1"]
                    if is(count, rows.len()) && is(size, columns) =>
                {
                    ([length, width], false, true)
                }
                _ => return None,
            };
            let is_regular =
                (2..=6).contains(&columns) && rows.iter().all(|row| row.words.len() == columns);
            is_regular.then_some(Self { sheet, rows, is_or_library, counts_columns, pieces: None })
        })
    }

    pub fn width(&self) -> usize {
        self.rows[0].words.len()
    }

    fn column(&self, index: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row.words[index].parse().unwrap_or(0.0)).collect()
    }

    /// The family's order, if the numbers bear it out.
    pub fn roles(&self) -> Result<(Vec<Option<Role>>, Vec<Note>), Refusal> {
        if let Some([total, sum]) = self.pieces {
            let warning = (total != sum).then(|| {
                warning!(
                    "the header counts {total} pieces, but the rows have {sum}, and those are used"
                )
            });
            return Ok(([Length, Width, Value, Demand].map(Some).into(), Vec::from_iter(warning)));
        }
        let first = self.column(0);
        let counts_up = first[0] <= 1.0 && first.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let is_numbered = self.width() == 6 || (self.width() > 2 && first.len() > 2 && counts_up);
        let columns: Vec<Vec<f64>> =
            (usize::from(is_numbered)..self.width()).map(|index| self.column(index)).collect();
        let full = |rest: &[Option<Role>]| {
            let sides = [None, Some(Length), Some(Width)];
            [&sides[usize::from(!is_numbered)..], rest].concat()
        };
        let areas: Vec<f64> =
            columns[0].iter().zip(&columns[1]).map(|(length, width)| length * width).collect();
        let mut notes = Vec::new();
        let (usual, other, is_borne_out) = match &columns[2..] {
            [only] => match self.is_value(only, &areas, is_numbered) {
                Some(true) if *only != areas && !self.is_or_library => {
                    let warning = warning!(
                        "the third number of an item was read as its value, since no demand would be so large"
                    );
                    let demands = Columns::in_order(full(&[Some(Demand)]));
                    notes.push(
                        warning
                            .advise("{=} reads it as a demand", Setting::Columns)
                            .offer([demands]),
                    );
                    (vec![Some(Value)], vec![], true)
                }
                Some(true) => (vec![Some(Value)], vec![], true),
                verdict => (vec![Some(Demand)], vec![Some(Value)], verdict.is_some()),
            },
            [first, second] => {
                let (demands, values) =
                    if self.is_or_library { (first, second) } else { (second, first) };
                let is_plain =
                    total(values) > total(demands) && (self.is_or_library || !is_small(values));
                let [usual, other] =
                    if self.is_or_library { [Demand, Value] } else { [Value, Demand] }.map(Some);
                let is_range = is_numbered
                    && is_small(second)
                    && first.iter().zip(second).all(|(least, most)| least <= most);
                (
                    vec![usual, other],
                    vec![other, usual],
                    (*values == areas || is_plain) && !is_range,
                )
            }
            // The least copies, the most, and the value. Sets made for packing leave the last two at 0.
            [least, most, values] => {
                let value = (total(values) > 0.0).then_some(Value);
                let is_range = least.iter().zip(most).all(|(least, most)| least <= most);
                if total(most) == 0.0 {
                    (vec![Some(Demand), None, value], vec![], true)
                } else {
                    (vec![None, Some(Demand), value], vec![Some(Demand), None, value], is_range)
                }
            }
            _ => (vec![], vec![], true),
        };
        if is_borne_out {
            return Ok((full(&usual), notes));
        }
        let readings = [usual, other].map(|rest| Columns::in_order(full(&rest)));
        Err(refusal!("the columns can be read two ways")
            .advise("give {=}", Setting::Columns)
            .offer(readings))
    }

    /// Whether the one number after the sides is a value or a demand. `None` if it could be either.
    fn is_value(&self, numbers: &[f64], areas: &[f64], is_numbered: bool) -> Option<bool> {
        let room: f64 = self.sheet.iter().map(|side| side.parse().unwrap_or(0.0)).product();
        let share = |is: &dyn Fn(f64, f64) -> bool| {
            numbers.iter().zip(areas).filter(|&(&number, &area)| is(number, area)).count() as f64
                / areas.len() as f64
        };
        // Values are far above what fits a sheet, and unlike large orders they are not round.
        let are_values = numbers.len() >= 5
            && total(numbers) > 100.0 * numbers.len() as f64
            && share(&|number, area| number * area > room) >= 0.8
            && share(&|number, _| number % 5.0 == 0.0) < 0.6;
        match () {
            () if numbers == areas && (self.is_or_library || !is_small(numbers)) => Some(true),
            () if self.is_or_library && !is_numbered => (!is_small(numbers)).then_some(true),
            () if are_values => Some(true),
            () => (is_small(numbers) || self.counts_columns).then_some(false),
        }
    }
}

fn total(numbers: &[f64]) -> f64 {
    numbers.iter().sum()
}

fn is_small(numbers: &[f64]) -> bool {
    numbers.iter().all(|&number| number <= SMALL && number.fract() == 0.0)
}
