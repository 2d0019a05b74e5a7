//! How a job's parts, stock and sizes are called, in every output.

use crate::grade::Grade;
use crate::materials::Aspect;
use crate::read::table::heading::names_an_angle;
use crate::tape::Tape;
use crate::text::shortened;
use crate::{Job, Measure, Ratio, Scale};
use twocut_problem::{Batch, Form};

impl Job {
    /// The same for people. An area in another unit than its sheet's need not end.
    pub(crate) fn cost_text(&self, steps: u128) -> String {
        let cost = self.cost(steps);
        cost.rounded(2)
            .filter(|_| !cost.is_decimal())
            .map_or_else(|| cost.to_string(), |rounded| format!("~{rounded}"))
    }

    /// An item's name, or its number if it has none.
    pub(crate) fn label(&self, item: usize, limit: usize) -> String {
        self.order.items()[item].name().map_or_else(
            || format!("part {}", self.items[item].number),
            |name| shortened(name, limit),
        )
    }

    /// "#3 Side", or "#3" without a name.
    pub(crate) fn numbered(&self, item: usize, limit: usize) -> String {
        let name = self.order.items()[item]
            .name()
            .map_or_else(String::new, |name| format!(" {}", shortened(name, limit)));
        format!("#{}{name}", self.items[item].number)
    }

    /// An item's size to cut. On a bar it is only a length.
    pub(crate) fn size_of(&self, item: usize) -> String {
        self.sides_text(item, self.parts[item][0])
    }

    /// "angles 45 and 90", if the item is cut from a bar and its row has any.
    pub(crate) fn angles_of(&self, item: usize) -> Option<String> {
        let details = self.items[item].details.iter();
        let angles = details.filter(|(heading, _)| self.on_bars[item] && names_an_angle(heading));
        let angles = Vec::from_iter(angles.map(|(_, angle)| shortened(angle, 20)));
        let noun = if angles.len() == 1 { "angle" } else { "angles" };
        (!angles.is_empty()).then(|| format!("{noun} {}", angles.join(" and ")))
    }

    /// Its finished size, if that is another.
    pub(crate) fn finished_size_of(&self, item: usize) -> Option<String> {
        let [cut, finished] = self.parts[item];
        (cut != finished).then(|| self.sides_text(item, finished))
    }

    fn sides_text(&self, item: usize, sides: [Ratio; 2]) -> String {
        let shown = &sides[..if self.on_bars[item] { 1 } else { 2 }];
        Vec::from_iter(shown.iter().map(|&side| self.tape.reading(side))).join(" x ")
    }

    /// " mm", or nothing.
    pub(crate) fn unit_suffix(&self) -> String {
        self.unit().map_or_else(String::new, |unit| format!(" {unit}"))
    }

    /// "720 x 560", in the user's units.
    pub(crate) fn dimensions(&self, length: u64, width: u64) -> String {
        format!("{} x {}", self.reading(length), self.reading(width))
    }

    /// A size or a position for a person with a tape measure.
    pub(crate) fn reading(&self, steps: impl Into<u128>) -> String {
        self.tape.reading(self.size(steps))
    }

    /// A size of stock, in the unit that it was given in. A bar has only a length, and a roll only a width.
    pub(crate) fn sheet_extent(&self, size: usize) -> String {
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
    pub(crate) fn extent(&self, form: Form, length: u64, width: u64) -> String {
        (if form == Form::Bar { self.reading(length) } else { self.dimensions(length, width) })
            + &self.unit_suffix()
    }

    /// Whether its sheets differ, in size or in material.
    pub(crate) fn is_mixed(&self) -> bool {
        let items = self.order.items();
        self.order.sheets().len() > 1
            || items.iter().any(|item| item.material() != items[0].material())
    }

    /// A batch's sheet with its name and material: "2440 x 1220 mm (Standard, MDF)".
    pub(crate) fn sheet_title(&self, batch: &Batch) -> String {
        let stock = &self.order.sheets()[batch.size];
        let names = stock.name().into_iter().chain(batch.material(&self.order));
        let names: Vec<String> = names.map(|name| shortened(name, 60)).collect();
        let size = self.sheet_extent(batch.size);
        if names.is_empty() { size } else { format!("{size} ({})", names.join(", ")) }
    }

    /// The material and the thickness of a batch's sheets: those of its pieces, or else the sheet's own.
    pub(crate) fn grades(&self, batch: &Batch) -> [&Grade; 2] {
        let item = batch.pattern.uses().find(|used| used.1 > 0).map(|used| &self.items[used.0]);
        Aspect::BOTH.map(|aspect| {
            let of_the_pieces =
                item.map(|item| aspect.of(item)).filter(|grade| !grade.text.is_empty());
            of_the_pieces.unwrap_or(aspect.of(&self.sheets[batch.size]))
        })
    }

    /// The width of the parts on a batch's bars, if they have one.
    pub(crate) fn section(&self, batch: &Batch) -> Option<Measure> {
        let item = batch.pattern.uses().find(|used| used.1 > 0 && self.on_bars[used.0])?.0;
        self.items[item].given_sides()[1]
            .map(|width| Measure { unit: width.unit.or(self.unit), ..width })
    }

    /// The grades and the section as text: "MDF, 18", or "Oak, 22, 60 wide".
    pub(crate) fn board(&self, batch: &Batch) -> String {
        let texts = self.grades(batch).into_iter().filter(|grade| !grade.text.is_empty());
        let section = self.section(batch).map(|width| format!("{width} wide"));
        Vec::from_iter(texts.map(|grade| shortened(&grade.text, 100)).chain(section)).join(", ")
    }

    /// The percentage of the batches' whole sheets that pieces cover, by their true sizes.
    pub(crate) fn used_share(&self, batches: &[Batch]) -> f64 {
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
    pub(crate) fn margins(&self, size: usize) -> Option<String> {
        let margins = self.rules(size).margins;
        let edges = &margins[..if self.sheets[size].form == Form::Bar { 2 } else { 4 }];
        let shown = if edges.iter().all(|&edge| edge == edges[0]) { &edges[..1] } else { edges };
        (margins != [0; 4])
            .then(|| Vec::from_iter(shown.iter().map(|&edge| self.reading(edge))).join(", "))
    }
}
