//! What a reader knows apart from the bytes.

use crate::settings::Settings;
use crate::summary::Summary;

/// What a table's rows are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Items,
    Sheets,
}

#[derive(Clone, Copy)]
pub(crate) struct Hints<'a> {
    pub settings: &'a Settings,
    /// Whether the sheet comes from elsewhere.
    pub has_sheet: bool,
    /// Whether the file's name says JSON.
    pub is_json: bool,
    pub kind: Kind,
    pub is_a_form: bool,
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
    /// For a table of items, of which nothing else is known.
    pub fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            has_sheet: false,
            is_json: false,
            kind: Kind::Items,
            is_a_form: false,
            keeps_faulty_rows: false,
            may_lack_a_side: false,
            may_have_bars: false,
            other_table: None,
            holds_both: false,
        }
    }
}
