//! The benchmark files of the literature: a few numbers for the sheet and the count, then a row of
//! numbers per item. The families order their columns differently, and the files do not say how.

use super::columns::{Columns, Role};
use super::{Draft, DraftItem, Hints, limit_rows};
use crate::io::{DecimalMark, Measure, Ratio, Refusal, refusal};

/// No published set has a demand above this, and nearly all have values above it.
const SMALL: f64 = 20.0;

struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

struct Layout<'a> {
    sheet: [&'a str; 2],
    /// The OR-Library puts the count first, and the demand before the value.
    is_or_library: bool,
    /// Whether the header gives the number of columns, as only files with demands do.
    counts_columns: bool,
    rows: &'a [Line<'a>],
}

/// `None` if the text is not all numbers, or is a table without a header.
pub(super) fn read(text: &str, hints: &Hints) -> Result<Option<Draft>, Refusal> {
    let mut lines = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        if !line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || c == '.' || c == '-') {
            return Ok(None);
        }
        limit_rows(lines.len())?;
        let words: Vec<&str> = line.split_whitespace().take(100).collect();
        lines.extend((!words.is_empty()).then_some(Line { number, words }));
    }
    let is_uniform = lines.iter().all(|line| line.words.len() == lines[0].words.len());
    let layout = Layout::find(&lines);
    // "L W m" looks like one more row of a plain table, which has to come with a sheet.
    if is_uniform && hints.has_sheet && (layout.is_none() || hints.columns.is_some()) {
        return Ok(None);
    }
    let layout = layout.ok_or_else(|| mismatch(&lines))?;
    if is_uniform && hints.has_sheet {
        return Err(refusal!(
            "line {} could be the sheet and the count, or one more item; for a plain table give \
             --columns length,width,demand, and for a benchmark leave out --sheet",
            lines[0].number
        ));
    }
    let roles = match &hints.columns {
        Some(Columns::InOrder(roles)) if roles.len() == layout.rows[0].words.len() => roles.clone(),
        Some(_) => {
            return Err(refusal!(
                "the rows have {} numbers; list them all in --columns, in order",
                layout.rows[0].words.len()
            ));
        }
        None => layout.roles()?.into_iter().map(Some).collect(),
    };
    layout.draft(&roles).map(Some)
}

fn mismatch(lines: &[Line]) -> Refusal {
    let width = lines.last().map_or(0, |line| line.words.len());
    let odd = lines.iter().skip(4).find(|line| line.words.len() != width);
    let cause = match odd {
        Some(line) => format!(
            "line {} has {} numbers, but the last line has {width}",
            line.number,
            line.words.len()
        ),
        None => {
            let rows = lines.iter().rev().take_while(|line| line.words.len() == width).count();
            format!(
                "its first lines do not give a sheet and a count that matches \
                 the {rows} rows of {width} numbers at its end"
            )
        }
    };
    refusal!(
        "this is not a benchmark file: {cause}; for a plain table give --sheet and --columns, \
         as in --columns length,width,demand"
    )
}

impl<'a> Layout<'a> {
    fn find(lines: &'a [Line<'a>]) -> Option<Self> {
        (1..lines.len().min(6)).find_map(|header_lines| {
            let (header, rows) = lines.split_at(header_lines);
            let words: Vec<&str> =
                header.iter().flat_map(|line| line.words.iter().copied()).collect();
            let is = |word: &str, count: usize| word.parse() == Ok(count);
            let (columns, count_first) = (rows[0].words.len(), header[0].words.len() == 1);
            let (sheet, is_or_library) = match *words.as_slice() {
                [count, length, width] if count_first && is(count, rows.len()) => {
                    ([length, width], true)
                }
                [length, width, count]
                    if is(count, rows.len())
                        && header.get(1).is_none_or(|line| line.words.len() == 1) =>
                {
                    ([length, width], false)
                }
                [length, width, count, size] | [length, width, count, size, "1"]
                    if is(count, rows.len()) && is(size, columns) =>
                {
                    ([length, width], false)
                }
                _ => return None,
            };
            let is_regular =
                (2..=4).contains(&columns) && rows.iter().all(|row| row.words.len() == columns);
            is_regular.then_some(Self {
                sheet,
                is_or_library,
                counts_columns: words.len() > 3,
                rows,
            })
        })
    }

    fn column(&self, index: usize) -> impl Iterator<Item = f64> + '_ {
        self.rows.iter().map(move |row| row.words[index].parse().unwrap_or(0.0))
    }

    /// The family's order, if the numbers bear it out.
    fn roles(&self) -> Result<Vec<Role>, Refusal> {
        use Role::{Demand, Length, Value, Width};
        let is_small =
            |index| self.column(index).all(|number| number <= SMALL && number.fract() == 0.0);
        let is_area = |index| {
            self.column(0).zip(self.column(1)).zip(self.column(index)).all(|((l, w), v)| l * w == v)
        };
        let total = |index| self.column(index).sum::<f64>();
        let (usual, other, is_borne_out) = match (self.rows[0].words.len(), self.is_or_library) {
            (2, _) => return Ok(vec![Length, Width]),
            (3, true) => (vec![Value], vec![Demand], is_area(2) || !is_small(2)),
            (3, false) if is_area(2) && !is_small(2) => return Ok(vec![Length, Width, Value]),
            (3, false) => (vec![Demand], vec![Value], is_small(2) || self.counts_columns),
            (_, true) => {
                (vec![Demand, Value], vec![Value, Demand], is_area(3) || total(3) > total(2))
            }
            (_, false) => (
                vec![Value, Demand],
                vec![Demand, Value],
                is_area(2) || (total(2) > total(3) && !is_small(2)),
            ),
        };
        let [usual, other] = [usual, other].map(|rest| [vec![Length, Width], rest].concat());
        if is_borne_out {
            return Ok(usual);
        }
        let [usual, other] = [usual, other].map(|roles| list(roles.into_iter().map(Some)));
        Err(refusal!(
            "the columns can be read two ways; give --columns {usual} or --columns {other}"
        ))
    }

    fn draft(&self, roles: &[Option<Role>]) -> Result<Draft, Refusal> {
        let mark = Some(DecimalMark::Point);
        let item = |row: &Line| {
            let place = format!("line {}", row.number);
            let word = |role: Role| {
                roles.iter().position(|&own| own == Some(role)).map(|index| row.words[index])
            };
            let at = |role: Role| {
                let place = &place;
                move |refusal: Refusal| refusal.at(format!("{place}, {role}"))
            };
            let number = |role: Role| {
                word(role)
                    .map(|word| Measure::parse_number(word, mark).map_err(at(role)))
                    .transpose()
            };
            let side = |role: Role| {
                number(role).map(|amount| Measure::bare(amount.unwrap_or(Ratio::ZERO)))
            };
            Ok(DraftItem {
                sides: [side(Role::Length)?, side(Role::Width)?],
                value: number(Role::Value)?,
                demand: Some(
                    word(Role::Demand)
                        .map_or(Ok(1), |word| Measure::parse_count(word, mark))
                        .map_err(at(Role::Demand))?,
                ),
                name: word(Role::Name).map(str::to_owned),
                rotation: None,
                place,
            })
        };
        if let Some(role) = roles.iter().flatten().find(|&&role| role > Role::Name) {
            return Err(refusal!("--columns: a benchmark file has no {role} column"));
        }
        let [length, width] = self
            .sheet
            .map(|word| Measure::parse(word, mark).map_err(|refusal| refusal.at("the sheet")));
        let mut note = format!(
            "note: read as a {} x {} sheet and {} items with the columns {}; --columns changes that",
            self.sheet[0],
            self.sheet[1],
            self.rows.len(),
            list(roles.iter().copied())
        );
        if !roles.contains(&Some(Role::Demand)) {
            note += ". Each row is one piece unless --demand says otherwise";
        }
        let items = self.rows.iter().map(item).collect::<Result<_, Refusal>>()?;
        Ok(Draft { sheet: Some([length?, width?]), items, notes: vec![note], ..Draft::default() })
    }
}

fn list(roles: impl Iterator<Item = Option<Role>>) -> String {
    roles
        .map(|role| role.map_or_else(|| "-".to_owned(), |role| role.to_string()))
        .collect::<Vec<_>>()
        .join(",")
}
