//! Tells a table's entries from its totals, remarks and repeated headers, and from rows that are not cut.

use super::cells::{self, has_word, is_among, is_size};
use super::columns::Columns;
use super::header_rows::is_rule;
use super::heading::{Heading, is_label_of_a_material};
use super::looks::names_a_board;
use super::reader::Table;
use super::role::Role;
use super::titles::{Subject, subject_of};
use super::vocabulary::*;
use crate::grade::spelling;
use crate::read::row::{Mark, Row, Source};
use crate::text::head;
use crate::{Measure, Refusal, Setting, quoted, refusal};

/// A longer text between the rows is a remark, and says nothing of those below it.
const TITLE_WORDS: usize = 3;
/// No band is wider than this, in millimetres.
const WIDEST_BAND: f64 = 60.0;

/// The rows below a header.
#[derive(Default)]
pub(super) struct SortedRows<'r> {
    pub entries: Vec<&'r Row>,
    /// Rows of words, which may be headings.
    pub remarks: Vec<&'r Row>,
}

enum RowKind {
    Entry,
    /// It needs no word.
    Blank,
    Remark,
    /// It looks like a part, and is not cut for this cause.
    NotCut(String),
    /// It is stock with a word such as "n/a" for one side. To pass over it could make the plan dearer.
    HalfSizedStock,
}

/// What the rows of a table show together.
struct Survey {
    /// Whether all rows start with #, so that names such as #1 and #A are no comments.
    hash_is_name: bool,
    /// Whether the column of kinds calls any row a part.
    names_parts: bool,
    /// Whether it calls any row sheet goods.
    names_sheet_goods: bool,
    /// Whether it calls any row timber.
    names_timber: bool,
    /// The number of the last row.
    last_row: u64,
}

impl Table<'_> {
    pub(super) fn sort_rows<'r>(&mut self, rows: &'r [Row]) -> Result<SortedRows<'r>, Refusal> {
        let header = &rows[self.header.rows.clone()];
        let data = &rows[self.header.rows.end..];
        let names = |kinds| data.iter().any(|row| is_among(kinds, self.cell(row, Role::Kind)));
        let survey = Survey {
            hash_is_name: data.iter().all(|row| row.cell(0).starts_with('#')),
            names_parts: names(PART_KINDS),
            names_sheet_goods: names(SHEET_KINDS),
            names_timber: names(TIMBER_KINDS),
            last_row: data.last().map_or(0, |row| row.number),
        };
        let mut sorted = SortedRows::default();
        let mut in_summary = false;
        // The heading above the row, if that speaks of stock or of hardware.
        let mut other_goods = None;
        for row in data.iter().filter(|row| header.iter().all(|above| above.cells != row.cells)) {
            let kind = self.kind_of(row, &survey, &mut in_summary);
            if let (RowKind::Remark, &[title]) = (&kind, Vec::from_iter(row.filled()).as_slice()) {
                let is_other = matches!(subject_of(title), Subject::Stock | Subject::Hardware);
                let is_a_heading = title.split_whitespace().count() <= TITLE_WORDS;
                other_goods =
                    Some(title).filter(|_| is_other && is_a_heading && self.is_of_items());
                if other_goods.is_some() {
                    continue;
                }
            }
            match kind {
                RowKind::Entry if other_goods.is_some() => {
                    self.leave_uncut(
                        row,
                        &format!("it is under {}", quoted(other_goods.unwrap_or(""))),
                    );
                }
                RowKind::Entry if row.is_hidden && self.hints.settings.skips_hidden_rows => {
                    self.leave_uncut(row, "it is hidden");
                }
                RowKind::Entry if self.is_switched_on(row)? => sorted.entries.push(row),
                RowKind::Entry => self.leave_uncut(row, "it is switched off"),
                RowKind::Blank => {}
                RowKind::Remark => sorted.remarks.push(row),
                RowKind::NotCut(cause) => self.leave_uncut(row, &cause),
                RowKind::HalfSizedStock => {
                    let refusal = refusal!(
                        "it has only one size; give the other, or empty its cell for a bar or a roll"
                    );
                    return Err(refusal.at(self.place(row)).on_line(row.number));
                }
            }
        }
        Ok(sorted)
    }

    fn kind_of(&self, row: &Row, survey: &Survey, in_summary: &mut bool) -> RowKind {
        let sides = Role::SIDES.map(|role| self.cell(row, role));
        let sizes = sides.into_iter().filter(|side| is_size(side)).count();
        let has_all_sizes = sizes == if self.header.is_of_lengths() { 1 } else { 2 };
        let first = row.filled().next().unwrap_or("");
        *in_summary = !has_all_sizes && (*in_summary || has_word(SUMMARIES, first));
        let is_literal = self.is_literal && sizes > 0;
        let is_total =
            |cell: &&str| is_among(TOTALS, head(cell, 40)) || (sizes < 2 && has_word(TOTALS, cell));
        // With sizes, the word must lead the row or be its name: elsewhere it is someone's note.
        let leads =
            |&word: &&str| !has_all_sizes || word == first || word == self.cell(row, Role::Name);
        let total = row.filled().find(is_total).filter(leads).filter(|_| !is_literal);
        let is_not_given = |cell: &str| !cell.is_empty() && cells::is_absent(cell);
        let not_cut = |cause: &str| RowKind::NotCut(cause.to_owned());
        if is_rule(row) {
            RowKind::Blank
        } else if self.is_prose(row) {
            RowKind::Remark
        } else if let Some(cause) = self.other_goods(row, survey) {
            RowKind::NotCut(cause)
        } else if !is_literal && self.is_comment(row, survey.hash_is_name) {
            let sizes =
                row.filled().filter(|cell| is_size(cell.trim_start_matches(['#', '/', ' '])));
            if sizes.count() > 1 { not_cut("it is a comment") } else { RowKind::Remark }
        } else if let Some(word) = total {
            // Only amid the parts could a total with two sizes be one of them.
            if sizes == 2 && row.number < survey.last_row {
                not_cut(&format!("{} makes it a total", quoted(word)))
            } else {
                RowKind::Remark
            }
        } else if *in_summary || (sizes == 0 && self.is_remark(row)) {
            RowKind::Remark
        } else if !self.is_of_items() && sizes == 1 && sides.into_iter().any(is_not_given) {
            RowKind::HalfSizedStock
        } else if self.lacks_sizes(row) || sides.into_iter().any(is_not_given) {
            not_cut("it has no size")
        } else if self.is_of_items() && is_not_given(self.cell(row, Role::Demand)) {
            not_cut("it has no quantity")
        } else {
            self.kind_of_merged(row)
        }
    }

    /// Markdown's rows start with a bar, so any other line is outside the table.
    fn is_prose(&self, row: &Row) -> bool {
        row.cells.len() == 1
            && self.source == Source::Text
            && self.header.role_at(0).is_none()
            && self.header.titles.first().is_some_and(String::is_empty)
    }

    /// Whether its sides are empty. A lone cell with several numbers is more likely a row with the wrong separator.
    fn lacks_sizes(&self, row: &Row) -> bool {
        Role::SIDES.iter().all(|&side| self.cell(row, side).is_empty()) && row.filled().count() > 1
    }

    /// Why a row is no part to cut from this stock, by its kind.
    fn other_goods(&self, row: &Row, survey: &Survey) -> Option<String> {
        let kind = self.cell(row, Role::Kind);
        let material = self.cell(row, Role::Material);
        let other = self.hints.other_table;
        let is_asked_for = self.hints.settings.material.is_some()
            || other.is_some_and(|stock| stock.has_value(&spelling(material)));
        let has_bars =
            self.hints.settings.has(Setting::Bar) || other.is_some_and(|stock| stock.has_bars);
        let has_only_bars = has_bars && other.is_none() && !self.hints.settings.has(Setting::Sheet);
        let is_narrow =
            cells::magnitude(self.cell(row, Role::Width)).is_some_and(|width| width <= WIDEST_BAND);
        // Unless other rows are called parts, a "sheet" or a "board" is what the part is cut from.
        if is_among(STOCK_KINDS, kind) || (survey.names_parts && is_among(SHEET_KINDS, kind)) {
            Some("it is stock".to_owned())
        } else if is_asked_for || self.is_literal || !self.is_of_items() {
            None
        } else if let Some(goods) =
            [kind, material].into_iter().find(|cell| is_among(HARDWARE_KINDS, cell))
        {
            Some(format!("it is {}", quoted(goods)))
        } else if is_narrow && has_word(BANDS, material) && !names_a_board(material) {
            Some(format!("it is {}", quoted(material)))
        } else if survey.names_sheet_goods
            && !has_bars
            && (is_among(TIMBER_KINDS, kind) || is_among(VENEER_KINDS, kind))
        {
            Some(format!("it is {}, and no stock is given for that", quoted(kind)))
        } else if survey.names_timber && has_only_bars && is_among(SHEET_KINDS, kind) {
            Some(format!("it is {}, and the stock is bars", quoted(kind)))
        } else {
            (survey.names_sheet_goods && is_among(VENEER_KINDS, kind))
                .then(|| format!("it is {}", quoted(kind)))
        }
    }

    fn is_comment(&self, row: &Row, hash_is_name: bool) -> bool {
        let first = row.filled().next().unwrap_or("");
        let leads_name = first == self.cell(row, Role::Name) || hash_is_name;
        let is_name = first.strip_prefix('#').is_some_and(|rest| {
            let is_number = rest.starts_with(|digit: char| digit.is_ascii_digit());
            leads_name && !rest.starts_with(' ') && (hash_is_name || is_number)
        });
        // Beside empty first cells, "#2" is more likely someone's note.
        cells::is_comment(first)
            && !is_name
            && (first == row.cell(0) || first == self.cell(row, Role::Name))
    }

    /// A part whose cells are merged over several rows is there once, unless a row has its own quantity.
    fn kind_of_merged(&self, row: &Row) -> RowKind {
        let is_unmerged =
            |role| !self.cell(row, role).is_empty() && !self.is_marked(row, role, &Mark::Merged);
        let tells = if self.header.has(Role::Demand) { Role::Demand } else { Role::Name };
        if !self.is_marked(row, Role::Length, &Mark::Merged)
            || is_unmerged(Role::Width)
            || is_unmerged(tells)
        {
            RowKind::Entry
        } else if [Role::Name, Role::Material, Role::Thickness].into_iter().any(is_unmerged) {
            RowKind::NotCut("it shares its merged sizes and quantity with the row above".to_owned())
        } else {
            RowKind::Blank
        }
    }

    /// Whether a row without sizes is a heading, a caption or a blank.
    fn is_remark(&self, row: &Row) -> bool {
        let sides = Role::SIDES.map(|role| self.cell(row, role));
        let demand = self.cell(row, Role::Demand);
        let first = row.filled().next().unwrap_or("");
        // A lone cell with several numbers is more likely a row with the wrong separator.
        let runs = first.split(|digit: char| !digit.is_ascii_digit());
        let numbers = runs.filter(|run| !run.is_empty()).count();
        let is_lone_text =
            row.filled().count() == 1 && (numbers < 2 || !first.contains([',', ';', '\t']));
        let has_a_count =
            demand.contains(|digit: char| digit.is_ascii_digit()) || cells::is_lost(demand);
        let is_blank = row.cells.len() > 1 && sides == ["", ""] && !has_a_count;
        let is_lost =
            |cell: &&str| cells::is_lost(cell) && (row.cells.len() > 1 || !cell.starts_with("###"));
        !sides.iter().any(is_lost)
            && (is_lone_text
                || is_blank
                || (row.filled().count() == 2 && is_label_of_a_material(first)))
    }

    fn is_switched_on(&self, row: &Row) -> Result<bool, Refusal> {
        self.refuse_surplus_cells(row)?;
        let switch = |role| {
            self.read(row, role, |cell| {
                cells::yes_or_no(cells::decoded(cell, self.header.heading(role)))
            })
        };
        Ok(switch(Role::Enabled)? != Some(false) && switch(Role::Excluded)? != Some(true))
    }

    fn refuse_surplus_cells(&self, row: &Row) -> Result<(), Refusal> {
        let (found, width) = (row.cells.len(), self.header.width);
        let ends_with_edges =
            || self.header.titles.last().is_some_and(|last| Heading::new(last).is_edge);
        if self.source != Source::Text || found <= width || ends_with_edges() {
            return Ok(());
        }
        let cause = format!("there are {found} cells for {width} columns");
        // A surplus number is more likely from a separator inside a cell, which has moved the others.
        let has_moved = row.cells[width..].iter().any(|cell| Measure::is_number(cell))
            || !is_size(self.cell(row, Role::Length));
        let refusal = match has_moved {
            true => refusal!(
                "{cause}; quote a cell that holds the separator, or give each column a heading"
            ),
            false => refusal!("{cause}")
                .advise(
                    "quote a cell that holds the separator, or list all columns with {}",
                    Setting::Columns,
                )
                .offer([Columns::in_order((0..found).map(|index| self.header.role_at(index)))]),
        };
        Err(refusal.at(self.place(row)).on_line(row.number))
    }
}
