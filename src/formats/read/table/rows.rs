//! Tells a table's entries from its totals, remarks and repeated headers, and from rows that are not cut.

use super::cells::{self, has_word, is_among, is_size};
use super::columns::Columns;
use super::header_rows::is_rule;
use super::heading::{Heading, is_label_of_a_material};
use super::looks::names_a_board;
use super::price;
use super::reader::Table;
use super::role::Role;
use super::titles::{Subject, subject_of};
use super::vocabulary::*;
use crate::grade::spelling;
use crate::read::hints::Hints;
use crate::read::row::{Mark, Row, Source};
use crate::text::{has_digits, head, word_count};
use crate::{Measure, Refusal, Setting, quoted, refusal};

/// A text of more words than this between the rows is a remark, and says nothing of those below it.
const TITLE_WORDS: usize = 3;
/// No band is more millimetres wide than this.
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
    /// It is passed over without a note.
    Blank,
    Remark,
    /// It looks like a part, and is not cut for this cause.
    NotCut(String),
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

/// Whether a cell says that its number is not given, as "n/a" and a dash do.
fn is_not_given(cell: &str) -> bool {
    !cell.is_empty() && cells::is_absent(cell)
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
            let kind = self.kind_of(row, &survey, &mut in_summary)?;
            if matches!(kind, RowKind::Remark) && row.is_lone_cell() {
                let title = row.first();
                let is_other = matches!(subject_of(title), Subject::Stock | Subject::Hardware);
                let is_a_heading = word_count(title) <= TITLE_WORDS && self.is_of_parts();
                other_goods =
                    (is_other && is_a_heading).then(|| format!("it is under {}", quoted(title)));
                if other_goods.is_some() {
                    continue;
                }
            }
            let is_skipped = row.is_hidden && self.hints.settings.skips_hidden_rows;
            match (kind, &other_goods) {
                (RowKind::Entry, Some(cause)) => self.leave_uncut(row, cause),
                (RowKind::Entry, _) if is_skipped => self.leave_uncut(row, "it is hidden"),
                (RowKind::Entry, _) if self.is_switched_on(row)? => sorted.entries.push(row),
                (RowKind::Entry, _) => self.leave_uncut(row, "it is switched off"),
                (RowKind::Blank, _) => {}
                (RowKind::Remark, _) => sorted.remarks.push(row),
                (RowKind::NotCut(cause), _) => self.leave_uncut(row, &cause),
            }
        }
        Ok(sorted)
    }

    /// `in_summary` carries from row to row whether the list has gone on to its statistics.
    fn kind_of(
        &self,
        row: &Row,
        survey: &Survey,
        in_summary: &mut bool,
    ) -> Result<RowKind, Refusal> {
        let sides = self.side_cells(row);
        let sizes = sides.into_iter().filter(|side| is_size(side)).count();
        let has_all_sizes = sizes == if self.header.is_of_lengths() { 1 } else { 2 };
        *in_summary = !has_all_sizes && (*in_summary || has_word(SUMMARIES, row.first()));
        let is_literal = self.is_literal && sizes > 0;
        let is_total =
            |cell: &&str| is_among(TOTALS, head(cell, 40)) || (sizes < 2 && has_word(TOTALS, cell));
        // With sizes, the word must lead the row or be its name: elsewhere it is someone's note.
        let leads = |&word: &&str| {
            !has_all_sizes || word == row.first() || word == self.cell(row, Role::Name)
        };
        let total = row.filled().find(is_total).filter(|word| leads(word) && !is_literal);
        let not_cut = |cause: &str| RowKind::NotCut(cause.to_owned());
        let refuse = |refusal: Refusal| Err(refusal.at(self.place(row)).on_line(row.number));
        let lacks_a_side = sides.into_iter().any(is_not_given);
        Ok(if is_rule(row) {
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
            let may_be_a_part = sizes == 2 && row.number < survey.last_row;
            if may_be_a_part {
                not_cut(&format!("{} makes it a total", quoted(word)))
            } else {
                RowKind::Remark
            }
        } else if !*in_summary && self.is_stock_without_sizes(row) {
            return refuse(refusal!(
                "it is stock without a size; give its size, or a quantity of 0 to leave it out"
            ));
        } else if *in_summary || (sizes == 0 && self.is_remark(row)) {
            RowKind::Remark
        } else if self.hints.is_stock && sizes == 1 && lacks_a_side {
            return refuse(refusal!(
                "it has only one size; give the other, or empty its cell for a bar or a roll"
            ));
        } else if lacks_a_side || (sides == ["", ""] && !row.is_lone_cell()) {
            not_cut("it has no size")
        } else if self.is_of_parts() && is_not_given(self.cell(row, Role::Demand)) {
            not_cut("it has no quantity")
        } else {
            self.kind_of_merged(row)
        })
    }

    /// Whether a row of stock has no size, and yet a cost, a quantity or a word such as "TBD" for its size. To pass over it
    /// could make the plan dearer. Hardware, charges and rows that are out of stock or switched off need no size.
    fn is_stock_without_sizes(&self, row: &Row) -> bool {
        let sides = self.side_cells(row);
        if !self.hints.is_stock || !sides.into_iter().all(cells::is_absent) || row.is_lone_cell() {
            return false;
        }
        let number = |role| {
            let (number, _) = price::split(self.cell(row, role));
            cells::leading_number(number)
        };
        let is_offered = number(Role::Value).or(number(Role::Demand)).is_some()
            || sides.iter().any(|side| side.contains(char::is_alphabetic));
        let is_no_board = |cell: &str| {
            [CHARGES, HARDWARE, HARDWARE_KINDS].iter().any(|list| has_word(list, cell))
        };
        let is_left_out = number(Role::Demand) == Some(0.0)
            || (row.is_hidden && self.hints.settings.skips_hidden_rows)
            || self.is_switched_on(row) == Ok(false);
        is_offered && !is_left_out && !row.filled().any(is_no_board)
    }

    /// Whether it is a line of text outside a table in Markdown, whose rows start with a bar and so with an empty cell.
    fn is_prose(&self, row: &Row) -> bool {
        row.cells.len() == 1
            && self.source == Source::Text
            && self.header.role_at(0).is_none()
            && self.header.titles.first().is_some_and(String::is_empty)
    }

    /// Why a row is no part to cut from this stock, by its kind.
    fn other_goods(&self, row: &Row, survey: &Survey) -> Option<String> {
        let kind = self.cell(row, Role::Kind);
        let material = self.cell(row, Role::Material);
        let is_of = |kinds| is_among(kinds, kind);
        // Unless other rows are called parts, a "sheet" or a "board" is what the part is cut from.
        if is_of(STOCK_KINDS) || (survey.names_parts && is_of(SHEET_KINDS)) {
            return Some("it is stock".to_owned());
        }
        let Hints { settings, other_table: stock, .. } = self.hints;
        let is_asked_for = settings.material.is_some()
            || stock.is_some_and(|stock| stock.has_value(&spelling(material)));
        let has_only_bars =
            settings.has(Setting::Bar) && !settings.has(Setting::Sheet) && stock.is_none();
        let is_narrow =
            cells::magnitude(self.cell(row, Role::Width)).is_some_and(|width| width <= WIDEST_BAND);
        let is_a_band = is_narrow && has_word(BANDS, material) && !names_a_board(material);
        let lacks_bars = survey.names_sheet_goods && !self.hints.has_bars();
        let (goods, reason) = match () {
            () if is_asked_for || self.is_literal || self.hints.is_stock => return None,
            () if is_of(HARDWARE_KINDS) => (kind, ""),
            () if is_a_band || is_among(HARDWARE_KINDS, material) => (material, ""),
            () if lacks_bars && (is_of(TIMBER_KINDS) || is_of(VENEER_KINDS)) => {
                (kind, ", and no stock is given for that")
            }
            () if survey.names_timber && has_only_bars && is_of(SHEET_KINDS) => {
                (kind, ", and the stock is bars")
            }
            () if survey.names_sheet_goods && is_of(VENEER_KINDS) => (kind, ""),
            () => return None,
        };
        Some(format!("it is {}{reason}", quoted(goods)))
    }

    /// Whether the row starts with # or //, and that is no name such as "#1".
    fn is_comment(&self, row: &Row, hash_is_name: bool) -> bool {
        let first = row.first();
        let is_the_name = first == self.cell(row, Role::Name);
        let is_a_name = first.strip_prefix('#').is_some_and(|rest| {
            let is_a_number = rest.starts_with(|digit: char| digit.is_ascii_digit());
            !rest.starts_with(' ') && (hash_is_name || (is_the_name && is_a_number))
        });
        // After empty cells and in another column, "#2" is more likely someone's note.
        cells::is_comment(first) && !is_a_name && (first == row.cell(0) || is_the_name)
    }

    /// A part whose cells are merged over several rows is there once, unless a row has its own quantity.
    fn kind_of_merged(&self, row: &Row) -> RowKind {
        let is_merged = |role| self.is_marked(row, role, &Mark::Merged);
        let is_unmerged = |role| self.is_filled(row, role) && !is_merged(role);
        let tells = if self.header.has(Role::Demand) { Role::Demand } else { Role::Name };
        if !is_merged(Role::Length) || is_unmerged(Role::Width) || is_unmerged(tells) {
            RowKind::Entry
        } else if [Role::Name, Role::Material, Role::Thickness].into_iter().any(is_unmerged) {
            RowKind::NotCut("it shares its merged sizes and quantity with the row above".to_owned())
        } else {
            RowKind::Blank
        }
    }

    /// Whether a row without sizes is a heading, a caption or a blank.
    fn is_remark(&self, row: &Row) -> bool {
        let sides = self.side_cells(row);
        let demand = self.cell(row, Role::Demand);
        let first = row.first();
        // A lone cell with several numbers is more likely a row with the wrong separator.
        let numbers =
            first.split(|digit: char| !digit.is_ascii_digit()).filter(|run| !run.is_empty());
        let is_lone_text =
            row.is_lone_cell() && (numbers.count() < 2 || !first.contains([',', ';', '\t']));
        let has_a_count = has_digits(demand) || cells::is_lost(demand);
        let is_blank = row.cells.len() > 1 && sides == ["", ""] && !has_a_count;
        let names_a_material = row.filled().count() == 2 && is_label_of_a_material(first);
        // Alone in its line, ### is a rule of Markdown's and no number that was too wide.
        let is_lost =
            |cell: &str| cells::is_lost(cell) && (row.cells.len() > 1 || !cell.starts_with("###"));
        !sides.into_iter().any(is_lost) && (is_lone_text || is_blank || names_a_material)
    }

    fn is_switched_on(&self, row: &Row) -> Result<bool, Refusal> {
        self.refuse_surplus_cells(row)?;
        let decoded =
            |role, cell: &str| cells::yes_or_no(cells::decoded(cell, self.header.title(role)));
        let switch = |role| self.read(row, role, |cell| decoded(role, cell));
        Ok(switch(Role::Enabled)? != Some(false) && switch(Role::Excluded)? != Some(true))
    }

    /// Refuses a line of text with more cells than the header, unless those may be further edges.
    fn refuse_surplus_cells(&self, row: &Row) -> Result<(), Refusal> {
        let found = row.cells.len();
        let width = self.header.width;
        let ends_with_edges =
            || self.header.titles.last().is_some_and(|last| Heading::new(last).is_edge);
        if self.source != Source::Text || found <= width || ends_with_edges() {
            return Ok(());
        }
        let at_row = |refusal: Refusal| refusal.at(self.place(row)).on_line(row.number);
        let cause = format!("there are {found} cells for {width} columns");
        let quote = "quote a cell that holds the separator";
        // A surplus number is more likely from a separator inside a cell, which has moved the others.
        let has_a_number = row.cells[width..].iter().any(|cell| Measure::is_number(cell));
        if has_a_number || !is_size(self.cell(row, Role::Length)) {
            return Err(at_row(refusal!("{cause}; {quote}, or give each column a heading")));
        }
        let order = Columns::in_order((0..found).map(|index| self.header.role_at(index)));
        let advice = format!("{quote}, or list all columns with {{}}");
        Err(at_row(refusal!("{cause}")).advise(advice, Setting::Columns).offer([order]))
    }
}
