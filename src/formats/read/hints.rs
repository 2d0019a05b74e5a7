//! What a reader knows apart from the bytes.

use super::table::columns::{Columns, NO_COLUMN, Pick};
use super::table::role::Role;
use crate::summary::Summary;
use crate::{Setting, Settings};

#[derive(Clone, Copy)]
pub(crate) struct Hints<'a> {
    pub settings: &'a Settings,
    /// Whether the sheet comes from elsewhere.
    pub has_sheet: bool,
    /// Whether the file's name says JSON.
    pub is_json: bool,
    /// Whether the rows are sizes of stock, and not parts.
    pub is_stock: bool,
    /// See [`Input::of_a_form`](crate::Input::of_a_form).
    pub is_a_form: bool,
    /// See [`Input::keeping_faulty_rows`](crate::Input::keeping_faulty_rows).
    pub keeps_faulty_rows: bool,
    /// Whether a header may have only one side.
    pub may_lack_a_side: bool,
    /// Whether bars are given, or a table of stock that may have some.
    pub may_have_bars: bool,
    /// The stock table while the parts are read, and the parts while the stock table is.
    pub other_table: Option<&'a Summary>,
    /// Whether the stock is read from the file that has the parts.
    pub holds_both: bool,
}

impl<'a> Hints<'a> {
    /// For a table of parts, of which nothing else is known.
    pub fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            has_sheet: false,
            is_json: false,
            is_stock: false,
            is_a_form: false,
            keeps_faulty_rows: false,
            may_lack_a_side: false,
            may_have_bars: false,
            other_table: None,
            holds_both: false,
        }
    }

    /// Whether the stock is known to have bars.
    pub fn has_bars(&self) -> bool {
        self.settings.has(Setting::Bar) || self.other_table.is_some_and(|stock| stock.has_bars)
    }

    /// The columns that the user has picked by heading or by number.
    pub fn picks(&self) -> &'a [Pick] {
        match &self.settings.columns {
            Some(Columns::Picked(picks)) => picks,
            _ => &[],
        }
    }

    /// Whether the user has said which column has the role, or that none has.
    pub fn is_chosen(&self, role: Role) -> bool {
        self.is_in_order() || self.picks().iter().any(|pick| pick.role == role)
    }

    /// Whether the user has listed all columns in order.
    pub fn is_in_order(&self) -> bool {
        matches!(self.settings.columns, Some(Columns::InOrder(_)))
    }

    pub fn is_picked(&self, role: Role, column: &str) -> bool {
        self.picks().contains(&Pick::new(role, column))
    }

    /// Whether the user gives the role to no column.
    pub fn is_dropped(&self, role: Role) -> bool {
        self.is_picked(role, NO_COLUMN)
    }

    /// The text of the setting `columns` with some `more` picks, which replace those of their roles.
    pub fn choice(&self, more: &[Pick]) -> String {
        let stays = |pick: &&Pick| {
            let is_replaced = more.iter().any(|new| new.role == pick.role);
            !more.contains(pick) && (pick.role.may_repeat() || !is_replaced)
        };
        let picks = self.picks().iter().filter(stays).chain(more);
        Vec::from_iter(picks.map(|pick| format!("{}={}", pick.role, pick.column))).join(",")
    }

    /// The text of the setting `columns` that also gives the column at `index` this role.
    pub fn giving(&self, role: Role, index: usize) -> String {
        self.choice(&[Pick::of_index(role, index)])
    }
}
