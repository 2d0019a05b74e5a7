//! The offcuts that are kept, and their numbers. Equal ones share a number, as equal parts do.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use twocut_problem::{Batch, Copies, Defect, Form, Placement};

use super::choices::LeastOffcut;
use super::report::{NumberedBatch, Report};
use crate::{Entry, Job};

/// An offcut's name is this and its number.
const NAME: &str = "Offcut ";

/// A rectangle on a sheet, in steps from the untrimmed corner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rectangle {
    pub x: u64,
    pub y: u64,
    pub length: u64,
    pub width: u64,
}

impl From<&Defect> for Rectangle {
    fn from(defect: &Defect) -> Self {
        Self { x: defect.x(), y: defect.y(), length: defect.length(), width: defect.width() }
    }
}

impl From<&Placement> for Rectangle {
    fn from(&Placement { x, y, length, width, .. }: &Placement) -> Self {
        Self { x, y, length, width }
    }
}

impl Rectangle {
    /// The part of it that lies in `outer`, from the corner of that.
    pub fn within(self, outer: Self) -> Option<Self> {
        let x = self.x.max(outer.x);
        let y = self.y.max(outer.y);
        let length = (self.x + self.length).min(outer.x + outer.length).saturating_sub(x);
        let width = (self.y + self.width).min(outer.y + outer.width).saturating_sub(y);
        (length > 0 && width > 0).then(|| Self { x: x - outer.x, y: y - outer.y, length, width })
    }
}

/// What equal offcuts have in common. They are numbered in its order: by material, and then the largest first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Identity<'a> {
    board: String,
    material: Option<&'a str>,
    area: Reverse<u64>,
    length: Reverse<u64>,
    defects: Vec<Rectangle>,
}

/// Equal offcuts that are kept.
pub(super) struct Kept<'a> {
    pub number: u64,
    pub count: u64,
    pub length: u64,
    pub width: u64,
    /// From the offcut's corner.
    pub defects: Vec<Rectangle>,
    /// The first batch that leaves one.
    pub source: NumberedBatch<'a>,
}

impl Kept<'_> {
    pub fn name(&self) -> String {
        format!("{NAME}{}", self.number)
    }

    /// "2780 x 300 mm".
    pub fn size(&self, job: &Job) -> String {
        job.with_unit(job.extent(job.form(self.source.batch), self.length, self.width))
    }
}

/// The number of a size of stock that an earlier job has left.
pub(super) fn number_of(stock: &Entry) -> Option<u64> {
    let digits = stock.name.as_deref()?.strip_prefix(NAME)?.split(' ').next()?;
    digits.parse::<u32>().ok().map(u64::from)
}

/// Names a run of panels in every copy of its parents: the number of its first panel, at each stage down to it.
pub(super) type RunPath = Vec<u64>;

/// What the cuts in a panel leave over, if it is large enough to keep.
struct Remnant {
    path: RunPath,
    place: Rectangle,
    /// How many on the sheet it stands for.
    copies: u64,
}

pub(super) struct Offcuts<'a> {
    job: &'a Job,
    /// The least offcut, by size of stock and material.
    least: BTreeMap<(usize, Option<&'a str>), LeastOffcut>,
    kept: BTreeMap<Identity<'a>, Kept<'a>>,
}

impl<'a> Offcuts<'a> {
    /// Numbers go on from the highest in the stock.
    pub fn of(report: &'a Report) -> Self {
        let job = report.job;
        let mut offcuts = Self { job, least: BTreeMap::new(), kept: BTreeMap::new() };
        for source @ NumberedBatch { batch, .. } in report.numbered_batches() {
            let least = || report.least_offcut.unwrap_or_else(|| LeastOffcut::usual(job, batch));
            offcuts.least.entry((batch.size, batch.material(&job.order))).or_insert_with(least);
            for Remnant { place, copies, .. } in offcuts.remnants(batch, offcuts.distinct(batch)) {
                let identity = offcuts.identity(batch, place);
                let Rectangle { length, width, .. } = place;
                let defects = identity.defects.clone();
                let new = Kept { number: 0, count: 0, length, width, defects, source };
                let kept = offcuts.kept.entry(identity).or_insert(new);
                kept.count = kept.count.saturating_add(copies.saturating_mul(batch.sheets));
            }
        }
        let highest = job.sheets.iter().filter_map(number_of).max().unwrap_or(0);
        for (kept, number) in offcuts.kept.values_mut().zip(highest + 1..) {
            kept.number = number;
        }
        offcuts
    }

    pub fn all(&self) -> impl Iterator<Item = &Kept<'a>> {
        self.kept.values()
    }

    /// Each offcut that one sheet of a batch leaves, with where it lies.
    pub fn on(&self, batch: &'a Batch) -> impl Iterator<Item = (Rectangle, &Kept<'a>)> {
        let remnants = self.remnants(batch, Copies::All);
        remnants.map(|Remnant { place, .. }| (place, &self.kept[&self.identity(batch, place)]))
    }

    /// For each run of panels on a batch's sheet that leaves an offcut: "Offcut 7 (2780 x 300)".
    pub fn by_run(&self, batch: &'a Batch) -> BTreeMap<RunPath, String> {
        let mut identities = BTreeMap::<RunPath, BTreeSet<Identity>>::new();
        for Remnant { path, place, .. } in self.remnants(batch, self.distinct(batch)) {
            identities.entry(path).or_default().insert(self.identity(batch, place));
        }
        let text = |identities: BTreeSet<Identity>| {
            let kept = Vec::from_iter(identities.iter().map(|identity| &self.kept[identity]));
            let names = Vec::from_iter(kept.iter().map(|kept| kept.name())).join(" or ");
            let cause = if kept.len() > 1 { ", by its defects" } else { "" };
            format!("{names} ({}){cause}", kept[0].size(self.job))
        };
        identities.into_iter().map(|(path, identities)| (path, text(identities))).collect()
    }

    /// The copies of a panel that may leave different offcuts. Only defects tell them apart.
    fn distinct(&self, batch: &Batch) -> Copies {
        let defects = self.job.order.sheets()[batch.size].defects();
        if defects.is_empty() { Copies::First } else { Copies::All }
    }

    /// The remnants on one sheet of a batch.
    fn remnants(
        &self,
        batch: &'a Batch,
        copies: Copies,
    ) -> impl Iterator<Item = Remnant> + use<'a> {
        let form = self.job.form(batch);
        let least = self.least[&(batch.size, batch.material(&self.job.order))];
        let is_kept = move |place: &Rectangle| {
            let is_wide = form == Form::Bar || u128::from(place.width) >= least.width;
            is_wide && u128::from(place.length) >= least.length
        };
        let whole = self.job.panels(batch);
        let mut path = RunPath::new();
        [whole].into_iter().chain(whole.walk(copies)).flat_map(move |panels| {
            if panels.stage > 0 {
                path.truncate(panels.stage - 1);
                path.push(panels.run.first);
            }
            let path = path.clone();
            let visits_all = matches!(copies, Copies::All);
            let visited = if visits_all { panels.run.count } else { 1 };
            let copies = if visits_all { 1 } else { panels.copies() };
            (0..visited).map_while(move |index| {
                let [x, y, length, width] = panels.remnant(index)?;
                let place = Rectangle { x, y, length, width };
                is_kept(&place).then(|| Remnant { path: path.clone(), place, copies })
            })
        })
    }

    fn identity(&self, batch: &Batch, place: Rectangle) -> Identity<'a> {
        let defects = self.job.order.sheets()[batch.size].defects().iter().map(Rectangle::from);
        Identity {
            board: self.job.board(batch),
            material: batch.material(&self.job.order),
            area: Reverse(place.length * place.width),
            length: Reverse(place.length),
            defects: defects.filter_map(|defect| defect.within(place)).collect(),
        }
    }
}
