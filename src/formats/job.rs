//! An instance in whole numbers, and the way back to the user's units.

use super::materials::{Aspect, Grade};
use super::tape::Tape;
use super::text::shortened;
use super::{Entry, Note, Ratio, Refusal, Scale, Unit, refusal};
use crate::{Batch, Error, Instance, Options, Order, Sheet};

/// What the solver takes, in whole steps, and what it takes to show its results in the user's units.
#[derive(Clone, Debug)]
pub struct Job {
    pub(crate) order: Order,
    pub(crate) options: Options,
    pub(crate) sizes: Scale,
    pub(crate) values: Scale,
    pub(crate) costs: Scale,
    /// Whether any cost is more than a sheet's area by default.
    pub(super) has_costs: bool,
    pub(super) unit: Option<Unit>,
    pub(super) tape: Tape,
    pub(super) notes: Vec<Note>,
    /// The order's items and sheets as the file has them.
    pub(super) items: Vec<Entry>,
    pub(super) sheets: Vec<Entry>,
    /// If oversize items are skipped: those, with the demands that they had.
    pub(super) skipped: Option<Vec<(usize, Option<u64>)>>,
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

    /// The same for people. An area in another unit than its sheet's need not end.
    pub(super) fn cost_text(&self, steps: u128) -> String {
        let cost = self.cost(steps);
        cost.rounded(2)
            .filter(|_| !cost.is_decimal())
            .map_or_else(|| cost.to_string(), |own| format!("~{own}"))
    }

    /// An error of the solver, with its items named as the file has them.
    pub fn explain(&self, error: &Error) -> Refusal {
        match (error, explain(&self.items, &self.sheets, error)) {
            (Error::DoesNotFit { item }, refusal) => self.with_ways_out(*item, refusal),
            (_, refusal) => refusal,
        }
    }

    /// The items that were left out of an order because they fit no sheet, counted from 0.
    pub fn skipped(&self) -> Vec<usize> {
        self.skipped.iter().flatten().map(|skipped| skipped.0).collect()
    }

    /// An item's name, or its number if it has none.
    pub(super) fn label(&self, item: usize, limit: usize) -> String {
        self.order.items()[item].name().map_or_else(
            || format!("part {}", self.items[item].number),
            |name| shortened(name, limit),
        )
    }

    /// "720 x 560", in the user's units.
    pub(super) fn dimensions(&self, length: u64, width: u64) -> String {
        format!("{} x {}", self.reading(length), self.reading(width))
    }

    /// A size or a position for a person with a tape measure.
    pub(super) fn reading(&self, steps: impl Into<u128>) -> String {
        self.tape.reading(self.size(steps))
    }

    /// A size of sheet, in the unit that it was given in.
    pub(super) fn sheet_extent(&self, size: usize) -> String {
        let ([length, width], sheet) = (self.sheets[size].sides, self.sheet(size));
        match length.unit.filter(|_| length.unit == width.unit && length.unit != self.unit) {
            Some(unit) => {
                let sides = [length.amount, width.amount];
                let [length, width] =
                    sides.map(|side| Tape::new(Some(unit), &[sides], Scale::ONE).reading(side));
                format!("{length} x {width} {}", unit.symbol())
            }
            None => self.extent(sheet.length(), sheet.width()),
        }
    }

    /// The same with the unit.
    pub(super) fn extent(&self, length: u64, width: u64) -> String {
        self.dimensions(length, width)
            + &self.unit().map_or_else(String::new, |unit| format!(" {unit}"))
    }

    /// Whether its sheets differ, in size or in material.
    pub(super) fn is_mixed(&self) -> bool {
        let items = self.order.items();
        self.order.sheets().len() > 1
            || items.iter().any(|item| item.material() != items[0].material())
    }

    pub(super) fn sheet(&self, size: usize) -> Sheet {
        self.order.sheets()[size].sheet()
    }

    /// A batch's sheet with its name and material: "2440 x 1220 mm (Standard, MDF)".
    pub(super) fn sheet_title(&self, batch: &Batch) -> String {
        let stock = &self.order.sheets()[batch.size];
        let names = stock.name().into_iter().chain(batch.material(&self.order));
        let names: Vec<String> = names.map(|name| shortened(name, 60)).collect();
        let size = self.sheet_extent(batch.size);
        if names.is_empty() { size } else { format!("{size} ({})", names.join(", ")) }
    }

    /// The material and the thickness of a batch's sheets: those of its pieces, or else the sheet's own.
    pub(super) fn grades(&self, batch: &Batch) -> [&Grade; 2] {
        let item = batch.pattern.uses().find(|used| used.1 > 0).map(|used| &self.items[used.0]);
        Aspect::BOTH.map(|aspect| {
            let own = item.map(|item| aspect.of(item)).filter(|grade| !grade.text.is_empty());
            own.unwrap_or(aspect.of(&self.sheets[batch.size]))
        })
    }

    /// The same as text: "MDF, 18".
    pub(super) fn board(&self, batch: &Batch) -> String {
        let texts = self.grades(batch).into_iter().filter(|grade| !grade.text.is_empty());
        Vec::from_iter(texts.map(|grade| shortened(&grade.text, 100))).join(", ")
    }

    /// The percentage of the batches' whole sheets that pieces cover, by their true sizes.
    pub(super) fn used_share(&self, batches: &[Batch]) -> f64 {
        let (mut used, mut all) = (0.0, 0.0);
        for Batch { size, pattern, sheets } in batches {
            let area = |length: u64, width: u64| (length * width) as f64 * *sheets as f64;
            all += area(self.sheet(*size).length(), self.sheet(*size).width());
            for (item, pieces) in pattern.uses() {
                let item = &self.order.items()[item];
                used += area(item.length(), item.width()) * pieces as f64;
            }
        }
        100.0 * used / f64::max(all, 1.0)
    }

    /// "10", or "10, 10, 5, 0" where the edges differ. `None` without any margin.
    pub(super) fn margins(&self) -> Option<String> {
        let margins = self.options.rules.margins;
        let shown = if margins == [margins[0]; 4] { &margins[..1] } else { &margins };
        (margins != [0; 4])
            .then(|| Vec::from_iter(shown.iter().map(|&edge| self.reading(edge))).join(", "))
    }
}

pub(super) fn explain(items: &[Entry], sheets: &[Entry], error: &Error) -> Refusal {
    let message = error.to_string();
    match (error, error.item(), message.split_once(": ")) {
        (Error::ShortOfStock(shortage), ..) => {
            Refusal::new(shortage.worded(|item| items[item].describe()))
        }
        (&Error::SharedStock { sheet }, ..) => {
            let sheet = &sheets[sheet];
            refusal!("it has a limited number, so it must be of one material")
                .at(sheet.describe())
                .about(sheet)
        }
        (_, Some(item), Some((_, cause))) => {
            refusal!("{cause}").at(items[item].describe()).about(&items[item])
        }
        _ => Refusal::new(message),
    }
}
