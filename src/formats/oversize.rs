//! Tells the user of items that fit no sheet, and of sheets that the margin leaves nothing of.

use super::text::shortened;
use super::{Job, Note, Refusal, Setting, counted, note, refusal, warning};
use twocut_problem::{Form, Item, Limit, StockSheet, ruled_out};

/// Warnings of one kind after this many are only counted.
const MAX_WARNINGS: usize = 10;

/// Why an item fits no sheet.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Misfit {
    TooLarge,
    /// It would fit turned, and the settings could allow that.
    UnlessTurned,
    /// It would fit turned, but its entry forbids that.
    MayNotTurn,
    /// There is no stock of its material.
    NoSheet,
    /// A saw limit or a defect rules it out wherever it would fit.
    RuledOut(Limit),
}

impl Job {
    /// Why an item fits no stock, if it does not. No piece of its material has a side below `shortest_side`.
    fn misfit(&self, item: &Item, shortest_side: u64) -> Option<Misfit> {
        let rules = self.options.rules;
        let holds = |stock: &StockSheet, length: u64, width: u64| {
            let (room_length, room_width) = rules.on(stock).inside(stock.sheet());
            length <= room_length && width <= room_width
        };
        let mut misfit = Misfit::NoSheet;
        for stock in self.order.sheets().iter().filter(|stock| stock.serves(item.material())) {
            let fits_turned =
                stock.form() != Form::Bar && holds(stock, item.width(), item.length());
            let fits =
                holds(stock, item.length(), item.width()) || (fits_turned && rules.may_turn(item));
            let limit = || ruled_out(item, shortest_side, stock, &rules);
            misfit = match (if fits { Some(limit()?) } else { None }, misfit) {
                (_, Misfit::RuledOut(earlier)) => Misfit::RuledOut(earlier),
                (Some(limit), _) => Misfit::RuledOut(limit),
                _ if fits_turned && item.rotation().is_none() => Misfit::UnlessTurned,
                _ if fits_turned => Misfit::MayNotTurn,
                (_, Misfit::NoSheet) => Misfit::TooLarge,
                (_, earlier) => earlier,
            };
        }
        Some(misfit)
    }

    /// The refusal of an order for an item that fits no sheet, with the ways out.
    pub(super) fn with_ways_out(&self, item: usize, mut refusal: Refusal) -> Refusal {
        let misfit = self.misfit(&self.order.items()[item], 0);
        if misfit == Some(Misfit::UnlessTurned) {
            let advice = "it would fit turned, which {} allows, and {skip_oversize} plans the rest";
            return refusal.advise(advice, Setting::Rotate).offer(["true"]);
        }
        if misfit == Some(Misfit::NoSheet) {
            refusal = self.no_stock(item).at(refusal.place()).about(&self.items[item]);
        }
        refusal.advise("{} plans the rest", Setting::SkipOversize).offer(["true"])
    }

    /// Warns of each wanted item that fits no sheet. With `skips`, it is wanted no more.
    pub(super) fn with_misfits(mut self, skips: bool) -> Self {
        let mut misfits = Vec::new();
        for items in self.order.materials() {
            let shortest_side = self.order.shortest_side(&items);
            let misfit = |item: usize| self.misfit(&self.order.items()[item], shortest_side);
            misfits.extend(items.iter().filter_map(|&item| Some((item, misfit(item)?))));
        }
        misfits.sort_by_key(|&(item, _)| item);
        misfits.retain(|&(_, misfit)| skips || misfit != Misfit::NoSheet);
        let mut notes = self.sheets_left_out();
        for &(item, misfit) in misfits.iter().take(MAX_WARNINGS) {
            notes.push(self.warning(item, misfit, skips).about(&self.items[item]));
        }
        if let more @ 1.. = misfits.len().saturating_sub(MAX_WARNINGS) {
            notes.push(warning!("the same goes for {}", counted(more as u64, "more item")));
        }
        self.notes.append(&mut notes);
        if skips {
            let skip = |(item, _)| (item, self.order.drop_demand(item));
            self.skipped = Some(misfits.into_iter().map(skip).collect());
        }
        self
    }

    fn warning(&self, item: usize, misfit: Misfit, skips: bool) -> Note {
        let (length, width) = self.rules(0).inside(self.order.sheets()[0].sheet());
        let form = self.sheets[0].form;
        let inside = if self.has_margins() { " inside the margin" } else { "" };
        let room = match self.order.sheets() {
            _ if misfit == Misfit::NoSheet => {
                format!("any stock, as {}", self.no_stock(item).cause())
            }
            [_] if form == Form::Bar => format!("the bar, {}{inside}", self.reading(length)),
            [_] if form == Form::Roll => format!("the roll, {} wide{inside}", self.reading(width)),
            _ if self.on_bars[item] => format!("any bar{inside}"),
            [_] => format!("the sheet, {}{inside}", self.dimensions(length, width)),
            _ => format!("any sheet{inside}"),
        };
        let subject = format!("{} is {}", self.items[item].describe(), self.size_of(item));
        let fate = if skips { ", so it is not cut" } else { "" };
        let said = format!("{subject} and does not fit {room}{fate}");
        match misfit {
            Misfit::RuledOut(limit) => warning!("{subject}, and {limit} rules it out{fate}"),
            Misfit::MayNotTurn => {
                warning!("{said}; it would fit turned, but its own entry forbids rotation")
            }
            Misfit::UnlessTurned => warning!("{said}")
                .advise("it would fit turned, which {} allows", Setting::Rotate)
                .offer(["true"]),
            Misfit::TooLarge | Misfit::NoSheet => warning!("{said}"),
        }
    }

    fn sheets_left_out(&self) -> Vec<Note> {
        let is_used_up =
            |&size: &usize| self.rules(size).validate(self.order.sheets()[size].sheet()).is_err();
        let sizes = (0..self.sheets.len()).filter(is_used_up).map(|size| self.sheet_extent(size));
        let note = |size| {
            note!("the margin leaves nothing of the sheet of {size}, so that size is left out")
        };
        sizes.take(MAX_WARNINGS).map(note).collect()
    }

    fn no_stock(&self, item: usize) -> Refusal {
        let material = shortened(self.order.items()[item].material().unwrap_or("its material"), 60);
        match self.items[item].given_sides()[1].filter(|_| self.on_bars[item]) {
            Some(width) => refusal!("it is {width} wide, and there is no bar of {material}"),
            None if self.on_bars[item] => refusal!("there is no bar of {material}"),
            None => refusal!("there is no sheet of {material}"),
        }
    }
}
