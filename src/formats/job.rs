//! An instance in whole numbers, and the way back to the user's units.

use super::grade::Grade;
use super::materials::Aspect;
use super::read::table::heading::names_an_angle;
use super::tape::Tape;
use super::text::shortened;
use super::{Entry, Measure, NotCut, Note, Ratio, Refusal, Scale, Setting, Unit, refusal};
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
    /// Whether any cost is more than a sheet's area by default.
    pub(super) has_costs: bool,
    pub(super) ignores_rules: bool,
    pub(super) unit: Option<Unit>,
    pub(super) tape: Tape,
    pub(super) notes: Vec<Note>,
    /// The order's items and sheets as the file has them.
    pub(super) items: Vec<Entry>,
    pub(super) sheets: Vec<Entry>,
    /// For each item: its sides as they are cut, with its own width also on a bar, and when it is finished.
    pub(super) parts: Vec<[[Ratio; 2]; 2]>,
    /// For each item: whether it is cut from bars.
    pub(super) on_bars: Vec<bool>,
    pub(super) title: Option<String>,
    /// The texts of all settings in force, which its results carry.
    pub(super) settings: Vec<(Setting, String)>,
    /// If oversize items are skipped: those, with the demands that they had.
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

    /// The same for people. An area in another unit than its sheet's need not end.
    pub(super) fn cost_text(&self, steps: u128) -> String {
        let cost = self.cost(steps);
        cost.rounded(2)
            .filter(|_| !cost.is_decimal())
            .map_or_else(|| cost.to_string(), |rounded| format!("~{rounded}"))
    }

    /// An error of the solver, with its items named as the file has them.
    pub fn explain(&self, error: &Error) -> Refusal {
        match (error, explain(&self.items, &self.sheets, error)) {
            (Error::DoesNotFit { item } | Error::RuledOut { item, .. }, refusal) => {
                self.with_ways_out(*item, refusal)
            }
            (_, refusal) => refusal,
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

    /// An item's name, or its number if it has none.
    pub(super) fn label(&self, item: usize, limit: usize) -> String {
        self.order.items()[item].name().map_or_else(
            || format!("part {}", self.items[item].number),
            |name| shortened(name, limit),
        )
    }

    /// "#3 Side", or "#3" without a name.
    pub(super) fn numbered(&self, item: usize, limit: usize) -> String {
        let name = self.order.items()[item]
            .name()
            .map_or_else(String::new, |name| format!(" {}", shortened(name, limit)));
        format!("#{}{name}", self.items[item].number)
    }

    /// An item's size to cut. On a bar it is only a length.
    pub(super) fn size_of(&self, item: usize) -> String {
        self.sides_text(item, self.parts[item][0])
    }

    /// "angles 45 and 90", if the item is cut from a bar and its row has any.
    pub(super) fn angles_of(&self, item: usize) -> Option<String> {
        let details = self.items[item].details.iter();
        let angles = details.filter(|(heading, _)| self.on_bars[item] && names_an_angle(heading));
        let angles = Vec::from_iter(angles.map(|(_, angle)| shortened(angle, 20)));
        let noun = if angles.len() == 1 { "angle" } else { "angles" };
        (!angles.is_empty()).then(|| format!("{noun} {}", angles.join(" and ")))
    }

    /// Its finished size, if that is another.
    pub(super) fn finished_size_of(&self, item: usize) -> Option<String> {
        let [cut, finished] = self.parts[item];
        (cut != finished).then(|| self.sides_text(item, finished))
    }

    fn sides_text(&self, item: usize, sides: [Ratio; 2]) -> String {
        let shown = &sides[..if self.on_bars[item] { 1 } else { 2 }];
        Vec::from_iter(shown.iter().map(|&side| self.tape.reading(side))).join(" x ")
    }

    /// " mm", or nothing.
    pub(super) fn unit_suffix(&self) -> String {
        self.unit().map_or_else(String::new, |unit| format!(" {unit}"))
    }

    /// Whether its parts are real ones, and not a benchmark's bare numbers.
    #[doc(hidden)]
    pub fn is_from_a_shop(&self) -> bool {
        self.unit.is_some()
            || self.items.iter().any(|item| item.name.is_some() || item.is_from_a_table)
    }

    /// "720 x 560", in the user's units.
    pub(super) fn dimensions(&self, length: u64, width: u64) -> String {
        format!("{} x {}", self.reading(length), self.reading(width))
    }

    /// A size or a position for a person with a tape measure.
    pub(super) fn reading(&self, steps: impl Into<u128>) -> String {
        self.tape.reading(self.size(steps))
    }

    /// A size of stock, in the unit that it was given in. A bar has only a length, and a roll only a width.
    pub(super) fn sheet_extent(&self, size: usize) -> String {
        let (entry, sheet) = (&self.sheets[size], self.order.sheets()[size].sheet());
        let given = entry.given_sides().into_iter().zip([sheet.length(), sheet.width()]);
        let given = Vec::from_iter(given.filter_map(|(side, steps)| Some((side?, steps))));
        let other_unit = given[0].0.unit.filter(|&unit| {
            given.iter().all(|side| side.0.unit == Some(unit)) && Some(unit) != self.unit
        });
        let tape = Tape::new(other_unit, &[entry.sides.map(|side| side.amount)], Scale::ONE);
        let sides = given.iter().map(|&(side, steps)| {
            if other_unit.is_some() { tape.reading(side.amount) } else { self.reading(steps) }
        });
        let unit =
            other_unit.map_or_else(|| self.unit_suffix(), |unit| format!(" {}", unit.symbol()));
        Vec::from_iter(sides).join(" x ")
            + &unit
            + if entry.form == Form::Roll { " wide" } else { "" }
    }

    /// The size of a rectangle on stock of this form, with the unit.
    pub(super) fn extent(&self, form: Form, length: u64, width: u64) -> String {
        (if form == Form::Bar { self.reading(length) } else { self.dimensions(length, width) })
            + &self.unit_suffix()
    }

    /// Whether its sheets differ, in size or in material.
    pub(super) fn is_mixed(&self) -> bool {
        let items = self.order.items();
        self.order.sheets().len() > 1
            || items.iter().any(|item| item.material() != items[0].material())
    }

    /// Of a roll it is the length used.
    pub(super) fn sheet(&self, batch: &Batch) -> Sheet {
        self.order
            .setting_of(batch, &self.options.rules)
            .map_or(self.instance().sheet(), |(sheet, _)| sheet)
    }

    /// Those on a size of stock.
    pub(super) fn rules(&self, size: usize) -> Rules {
        self.options.rules.on(&self.order.sheets()[size])
    }

    pub(super) fn form(&self, batch: &Batch) -> Form {
        self.sheets[batch.size].form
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
            let of_the_pieces =
                item.map(|item| aspect.of(item)).filter(|grade| !grade.text.is_empty());
            of_the_pieces.unwrap_or(aspect.of(&self.sheets[batch.size]))
        })
    }

    /// The width of the parts on a batch's bars, if they have one.
    pub(super) fn section(&self, batch: &Batch) -> Option<Measure> {
        let item = batch.pattern.uses().find(|used| used.1 > 0 && self.on_bars[used.0])?.0;
        self.items[item].given_sides()[1]
            .map(|width| Measure { unit: width.unit.or(self.unit), ..width })
    }

    /// The grades and the section as text: "MDF, 18", or "Oak, 22, 60 wide".
    pub(super) fn board(&self, batch: &Batch) -> String {
        let texts = self.grades(batch).into_iter().filter(|grade| !grade.text.is_empty());
        let section = self.section(batch).map(|width| format!("{width} wide"));
        Vec::from_iter(texts.map(|grade| shortened(&grade.text, 100)).chain(section)).join(", ")
    }

    /// The percentage of the batches' whole sheets that pieces cover, by their true sizes.
    pub(super) fn used_share(&self, batches: &[Batch]) -> f64 {
        let (mut used, mut all) = (0.0, 0.0);
        for batch @ Batch { pattern, sheets, .. } in batches {
            let area = |length: u64, width: u64| (length * width) as f64 * *sheets as f64;
            all += area(self.sheet(batch).length(), self.sheet(batch).width());
            for (item, pieces) in pattern.uses() {
                let item = &self.order.items()[item];
                used += area(item.length(), item.width()) * pieces as f64;
            }
        }
        100.0 * used / f64::max(all, 1.0)
    }

    /// "10", or "10, 10, 5, 0" where the edges differ. `None` without any margin.
    pub(super) fn margins(&self, size: usize) -> Option<String> {
        let margins = self.rules(size).margins;
        let edges = &margins[..if self.sheets[size].form == Form::Bar { 2 } else { 4 }];
        let shown = if edges.iter().all(|&edge| edge == edges[0]) { &edges[..1] } else { edges };
        (margins != [0; 4])
            .then(|| Vec::from_iter(shown.iter().map(|&edge| self.reading(edge))).join(", "))
    }
}

pub(super) fn explain(items: &[Entry], sheets: &[Entry], error: &Error) -> Refusal {
    let at = |entry: &Entry, refusal: Refusal| refusal.at(entry.describe()).about(entry);
    let message = error.to_string();
    match *error {
        Error::ShortOfStock(ref shortage) => {
            let size = |sheet: usize| {
                format!("{} at {}", sheets[sheet].size_text(), sheets[sheet].describe())
            };
            let refusal = Refusal::new(shortage.worded(|item| items[item].describe(), size));
            match shortage.more.first() {
                Some(&(sheet, _)) => refusal.about(&sheets[sheet]),
                None => refusal,
            }
        }
        Error::DefectOutside { sheet: Some(sheet), defect } => {
            let sheet = &sheets[sheet];
            refusal!(
                "it must have a size, and lie within the {} of {}",
                sheet.form,
                sheet.size_text()
            )
            .at(format!("{}, defect {}", sheet.describe(), defect + 1))
            .about(sheet)
        }
        Error::MixedStock { item, sheet } => {
            let rule = "a material comes as sheets, as bars or as one roll";
            at(
                &sheets[sheet],
                refusal!("{rule}, and that of {} has other stock too", items[item].describe()),
            )
        }
        Error::SharedStock { sheet } => {
            let section = match sheets[sheet].form {
                Form::Bar => " and one section; a column \"Section\" gives its width",
                _ => "",
            };
            at(
                &sheets[sheet],
                refusal!("it has a limited number, so it must be of one material{section}"),
            )
        }
        _ => match (error.item(), message.split_once(": ")) {
            (Some(item), Some((_, cause))) => at(&items[item], refusal!("{cause}")),
            _ => Refusal::new(message),
        },
    }
}
