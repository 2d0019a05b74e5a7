//! Sections and tables, before any format has marked them up.

use std::fmt;

/// A heading with the lines below it. Without lines it is a sentence by itself.
#[derive(serde::Serialize)]
pub(super) struct Section {
    pub heading: String,
    pub lines: Vec<String>,
}

impl Section {
    /// A list under a title, unless it is empty.
    pub fn listing(title: &str, lines: Vec<String>) -> Option<Self> {
        (!lines.is_empty()).then(|| Self { heading: format!("{title}:"), lines })
    }
}

/// As plain text, with the lines indented.
impl fmt::Display for Section {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}", self.heading)?;
        self.lines.iter().try_for_each(|line| writeln!(formatter, "  {line}"))
    }
}

/// Lines of cells, of which the first has the headings.
pub(super) type Table = Vec<Vec<String>>;

/// A table with the first `fixed` columns, and each other column that a row fills.
pub(super) fn table(headings: &[impl ToString], fixed: usize, rows: Vec<Vec<String>>) -> Table {
    let is_used =
        |&column: &usize| column < fixed || rows.iter().any(|row| !row[column].is_empty());
    let used = Vec::from_iter((0..headings.len()).filter(is_used));
    let mut lines = vec![Vec::from_iter(used.iter().map(|&column| headings[column].to_string()))];
    lines.extend(rows.iter().map(|row| used.iter().map(|&column| row[column].clone()).collect()));
    lines
}
