//! What is missing when an order does not fit the stock.

use std::fmt;

use super::Form;

/// A shortage lists at most this many items, and as many sizes.
const MOST_LISTED: usize = 40;

/// What is missing when an order does not fit the sheets in stock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortage {
    /// `(item, pieces)` that the best plan found leaves uncut.
    pub items: Vec<(usize, u64)>,
    /// Whether it is proved that no plan cuts everything.
    pub is_proved: bool,
    /// With one size: the sheets that the best whole plan found takes, and those in stock.
    pub sheets: Option<(u64, u64)>,
    /// With one size: no plan takes fewer sheets.
    pub bound: Option<u64>,
    /// The material that is short.
    pub material: Option<String>,
    /// `(sheet, count)` of the order's sizes for it.
    pub stock: Vec<(usize, u64)>,
    /// `(sheet, count)`: with so many more, the best plan found cuts everything.
    pub more: Vec<(usize, u64)>,
}

impl Shortage {
    /// With each item as `describe` names it, and each size of this `form` as `size` does.
    #[doc(hidden)]
    pub fn worded(
        &self,
        describe: impl Fn(usize) -> String,
        size: impl Fn(usize) -> String,
        form: Form,
    ) -> String {
        let lead = if self.is_proved {
            "the stock is too small"
        } else {
            "no plan was found within the stock"
        };
        let sheets = self.sheets.zip(self.bound).map(|((found, stock), bound)| match bound {
            _ if bound == found => format!(": {found} {form}s are needed and there are {stock}"),
            _ if self.is_proved => format!(": at least {bound} {form}s are needed and there are {stock}"),
            _ => format!(": the best so far takes {found} {form}s and there are {stock}, but a longer search may find one"),
        });
        let listed = |all: &[(usize, u64)], between: &str, name: &dyn Fn(usize) -> String| {
            let shown = all
                .iter()
                .take(MOST_LISTED)
                .map(|&(number, count)| format!("{count} {between} {}", name(number)));
            Vec::from_iter(shown).join(", ")
                + if all.len() > MOST_LISTED { ", and more" } else { "" }
        };
        format!(
            "{lead}{}; short are {}. The stock{} is {}, and {} would do",
            sheets.unwrap_or_default(),
            listed(&self.items, "of", &describe),
            self.material.as_ref().map_or(String::new(), |material| format!(" of {material}")),
            listed(&self.stock, "of", &size),
            listed(&self.more, "more of", &size),
        )
    }
}

impl fmt::Display for Shortage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(
            |item| format!("item {item}"),
            |sheet| format!("sheet {sheet}"),
            Form::Sheet,
        ))
    }
}
