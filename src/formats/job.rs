//! An instance in whole numbers, and the way back to the user's units.

use super::tape::Tape;
use super::{Entry, NotCut, Note, Ratio, Refusal, Scale, Setting, Unit, refusal};
use twocut_problem::{Batch, Error, Form, Instance, Options, Order, Rules, Sheet};

/// What the solver takes, in whole steps, and what it takes to show its results in the user's units.
#[derive(Clone, Debug)]
pub struct Job {
    pub(crate) order: Order,
    /// Whether it is a whole order, and not one sheet.
    pub(crate) is_order: bool,
    #[doc(hidden)]
    pub options: Options,
    #[doc(hidden)]
    pub sizes: Scale,
    #[doc(hidden)]
    pub values: Scale,
    #[doc(hidden)]
    pub costs: Scale,
    /// Whether the costs are prices, and not areas.
    pub(super) has_costs: bool,
    pub(super) ignores_rules: bool,
    pub(super) unit: Option<Unit>,
    pub(super) tape: Tape,
    pub(super) notes: Vec<Note>,
    /// The order's items and sheets as the file has them.
    pub(super) items: Vec<Entry>,
    pub(super) sheets: Vec<Entry>,
    /// For each item: its sides to cut, and its finished sides. An item on a bar has its real width here.
    pub(super) parts: Vec<[[Ratio; 2]; 2]>,
    /// For each item: whether it is cut from bars.
    pub(super) on_bars: Vec<bool>,
    pub(super) title: Option<String>,
    /// The texts of all settings in force, which its results carry.
    pub(super) settings: Vec<(Setting, String)>,
    /// The oversize items with the demands that they had, or `None` if such items are not skipped.
    pub(super) skipped: Option<Vec<(usize, Option<u64>)>>,
    /// The rows of the list that are no items, or are not wanted.
    pub(super) not_cut: Vec<NotCut>,
}

impl Job {
    /// The sheet and the items. Of an order with several sizes, the largest sheet.
    pub fn instance(&self) -> &Instance {
        self.order.instance()
    }

    /// All sheets and the items.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The rules of cutting, with kerf and margins in steps, and the limits of the run.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The cut list's notes, and those on its units and on items that do not fit.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether it may go without those of a file's rules that cannot be honoured.
    #[doc(hidden)]
    pub fn ignores_rules(&self) -> bool {
        self.ignores_rules
    }

    /// The symbol of the results' unit, if the input has one.
    pub fn unit(&self) -> Option<&'static str> {
        self.unit.map(Unit::symbol)
    }

    /// A size or a position in the user's unit.
    pub fn size(&self, steps: impl Into<u128>) -> Ratio {
        self.sizes.show(steps)
    }

    /// A value in the user's terms.
    pub fn value(&self, steps: impl Into<u128>) -> Ratio {
        self.values.show(steps)
    }

    /// A cost in the user's terms.
    pub fn cost(&self, steps: impl Into<u128>) -> Ratio {
        self.costs.show(steps)
    }

    /// An error of the solver, with its items named as the file has them.
    pub fn explain(&self, error: &Error) -> Refusal {
        let refusal = explain(&self.items, &self.sheets, error);
        match *error {
            Error::DoesNotFit { item } | Error::RuledOut { item, .. } => {
                self.with_ways_out(item, refusal)
            }
            _ => refusal,
        }
    }

    /// The items that were left out of an order because they fit no sheet, counted from 0.
    pub fn skipped(&self) -> Vec<usize> {
        self.skipped.iter().flatten().map(|&(item, _)| item).collect()
    }

    /// The rows of the list that are in no pattern, each with the cause.
    pub fn not_cut(&self) -> Vec<NotCut> {
        let skipped = self.skipped().into_iter();
        let skipped = skipped.map(|item| NotCut::of(&self.items[item], "it fits no stock"));
        self.not_cut.iter().cloned().chain(skipped).collect()
    }

    /// Whether its parts are real ones, and not a benchmark's bare numbers.
    #[doc(hidden)]
    pub fn is_from_a_shop(&self) -> bool {
        self.unit.is_some()
            || self.items.iter().any(|item| item.name.is_some() || item.is_from_a_table)
    }

    /// A batch's sheet. That of a roll is as long as the batch uses.
    pub(super) fn sheet(&self, batch: &Batch) -> Sheet {
        self.order
            .setting_of(batch, &self.options.rules)
            .map_or(self.instance().sheet(), |(sheet, _)| sheet)
    }

    /// The rules on a size of stock.
    pub(super) fn rules(&self, size: usize) -> Rules {
        self.options.rules.on(&self.order.sheets()[size])
    }

    /// Whether any size of stock has a margin.
    pub(super) fn has_margins(&self) -> bool {
        (0..self.sheets.len()).any(|size| self.rules(size).margins != [0; 4])
    }

    pub(super) fn form(&self, batch: &Batch) -> Form {
        self.sheets[batch.size].form
    }
}

/// An error of the solver, with the items and the sheets named as their files have them.
pub(super) fn explain(items: &[Entry], sheets: &[Entry], error: &Error) -> Refusal {
    match *error {
        Error::ShortOfStock(ref shortage) => {
            let size = |sheet: usize| {
                format!("{} at {}", sheets[sheet].size_text(), sheets[sheet].describe())
            };
            let form = shortage.more.first().map_or(Form::Sheet, |&(sheet, _)| sheets[sheet].form);
            let refusal = Refusal::new(shortage.worded(|item| items[item].describe(), size, form));
            match shortage.more.first() {
                Some(&(sheet, _)) => refusal.about(&sheets[sheet]),
                None => refusal,
            }
        }
        Error::DefectOutside { sheet: Some(sheet), defect } => {
            let sheet = &sheets[sheet];
            let room = format!("the {} of {}", sheet.form, sheet.size_text());
            let place = format!("{}, defect {}", sheet.describe(), defect + 1);
            refusal!("it must have a size, and lie within {room}").at(place).about(sheet)
        }
        Error::MixedStock { item, sheet } => {
            let rule = "a material comes as bars, or as sheets and rolls";
            let item = items[item].describe();
            refusal!("{rule}, and that of {item} has other stock too").at_entry(&sheets[sheet])
        }
        Error::SharedStock { sheet } => {
            let section = match sheets[sheet].form {
                Form::Bar => " and one section; a column \"Section\" gives its width",
                _ => "",
            };
            refusal!("it has a limited number, so it must be of one material{section}")
                .at_entry(&sheets[sheet])
        }
        _ => match (error.item(), error.to_string().split_once(": ")) {
            (Some(item), Some((_, cause))) => refusal!("{cause}").at_entry(&items[item]),
            _ => refusal!("{error}"),
        },
    }
}
