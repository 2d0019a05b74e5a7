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
    fn misfit(&self, item: &Item) -> Option<Misfit> {
        let sheets = self.order.sheets().iter().filter(|stock| stock.serves(item.material()));
        let rooms =
            || sheets.clone().map(|stock| self.options.rules.on(stock).inside(stock.sheet()));
        let fits = |length, width| rooms().any(|room| length <= room.0 && width <= room.1);
        let has_turned = |stock: &StockSheet| stock.form() != Form::Bar;
        let turns = self.options.rules.may_turn(item);
        match (
            fits(item.length(), item.width()),
            fits(item.width(), item.length()) && sheets.clone().any(has_turned),
        ) {
            (upright, turned) if upright || (turned && turns) => {
                let is_large = |stock: &&StockSheet| {
                    let (length, width) = self.options.rules.on(stock).inside(stock.sheet());
                    (item.length() <= length && item.width() <= width)
                        || (turns && item.width() <= length && item.length() <= width)
                };
                let mut limits = sheets.clone().filter(is_large).map(|own| {
                    ruled_out(item, own.sheet(), own.defects(), &self.options.rules.on(own))
                });
                limits
                    .try_fold(None, |first, own| Some(first.or(Some(own?))))?
                    .map(Misfit::RuledOut)
            }
            (_, true) if item.rotation().is_none() => Some(Misfit::UnlessTurned),
            (_, true) => Some(Misfit::MayNotTurn),
            _ if rooms().next().is_none() => Some(Misfit::NoSheet),
            _ => Some(Misfit::TooLarge),
        }
    }

    /// The refusal of an order for an item that fits no sheet, with the ways out.
    pub(super) fn with_ways_out(&self, item: usize, refusal: Refusal) -> Refusal {
        let entry = &self.items[item];
        let skipping =
            |refusal: Refusal| refusal.advise("{} plans the rest", Setting::SkipOversize);
        match self.misfit(&self.order.items()[item]) {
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
        let wanted =
            self.order.items().iter().enumerate().filter(|(_, item)| item.demand() != Some(0));
        let mut misfits =
            Vec::from_iter(wanted.filter_map(|(at, item)| Some((at, self.misfit(item)?))));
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
