//! Items that fit no sheet, and sheets that the margin leaves nothing of.

use super::text::shortened;
use super::{Job, Note, Refusal, Setting, counted, note, refusal, warning};
use twocut_problem::{Form, Item, Limit, StockSheet, ruled_out};

/// More warnings of one kind than this are only counted.
const MAX_WARNINGS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Misfit {
    TooLarge,
    UnlessTurned,
    MayNotTurn,
    NoSheet,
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
    pub(super) fn with_ways_out(&self, item: usize, refusal: Refusal) -> Refusal {
        let entry = &self.items[item];
        let skipping =
            |refusal: Refusal| refusal.advise("{} plans the rest", Setting::SkipOversize);
        match self.misfit(&self.order.items()[item], 0) {
            Some(Misfit::NoSheet) => skipping(self.no_stock(item).at(refusal.place()).about(entry)),
            Some(Misfit::UnlessTurned) => refusal.advise(
                "it would fit turned, which {} allows, and {skip_oversize} plans the rest",
                Setting::Rotate,
            ),
            _ => skipping(refusal),
        }
        .offer(["true"])
    }

    /// Warns of each wanted item that fits no sheet. With `skips`, it is wanted no more.
    pub(super) fn with_misfits(mut self, skips: bool) -> Self {
        let mut misfits = Vec::new();
        for items in self.order.materials() {
            let shortest_side = self.order.shortest_side(&items);
            let misfit =
                |&at: &usize| Some((at, self.misfit(&self.order.items()[at], shortest_side)?));
            misfits.extend(items.iter().filter_map(misfit));
        }
        misfits.sort_by_key(|&(at, _)| at);
        misfits.retain(|misfit| skips || misfit.1 != Misfit::NoSheet);
        let mut notes = self.sheets_left_out();
        notes.extend(
            misfits.iter().take(MAX_WARNINGS).map(|&(at, misfit)| self.warning(at, misfit, skips)),
        );
        if let more @ 1.. = misfits.len().saturating_sub(MAX_WARNINGS) {
            notes.push(warning!("the same goes for {}", counted(more as u64, "more item")));
        }
        self.notes.append(&mut notes);
        if skips {
            let skip = |(at, _)| (at, self.order.drop_demand(at));
            self.skipped = Some(misfits.into_iter().map(skip).collect());
        }
        self
    }

    fn warning(&self, at: usize, misfit: Misfit, skips: bool) -> Note {
        let place = self.items[at].describe();
        let ((length, width), form) =
            (self.rules(0).inside(self.order.sheets()[0].sheet()), self.sheets[0].form);
        let inside = if (0..self.sheets.len()).any(|size| self.margins(size).is_some()) {
            " inside the margin"
        } else {
            ""
        };
        let room = match self.order.sheets() {
            _ if misfit == Misfit::NoSheet => {
                format!("any stock, as {}", self.no_stock(at).cause())
            }
            [_] if form == Form::Bar => format!("the bar, {}{inside}", self.reading(length)),
            [_] if form == Form::Roll => format!("the roll, {} wide{inside}", self.reading(width)),
            _ if self.on_bars[at] => format!("any bar{inside}"),
            [_] => format!("the sheet, {}{inside}", self.dimensions(length, width)),
            _ => format!("any sheet{inside}"),
        };
        let (size, fate) = (self.size_of(at), if skips { ", so it is not cut" } else { "" });
        let said = format!("{place} is {size} and does not fit {room}{fate}");
        match misfit {
            Misfit::RuledOut(limit) => {
                warning!("{place} is {size}, and {limit} rules it out{fate}")
            }
            Misfit::MayNotTurn => {
                warning!("{said}; it would fit turned, but its own entry forbids rotation")
            }
            Misfit::UnlessTurned => warning!("{said}")
                .advise("it would fit turned, which {} allows", Setting::Rotate)
                .offer(["true"]),
            Misfit::TooLarge | Misfit::NoSheet => warning!("{said}"),
        }
        .about(&self.items[at])
    }

    fn sheets_left_out(&self) -> Vec<Note> {
        let sizes = 0..self.sheets.len();
        let left_out = sizes
            .filter(|&size| self.rules(size).validate(self.order.sheets()[size].sheet()).is_err())
            .map(|size| {
                let size = self.sheet_extent(size);
                note!("the margin leaves nothing of the sheet of {size}, so that size is left out")
            });
        left_out.take(MAX_WARNINGS).collect()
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
