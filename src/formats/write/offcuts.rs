//! The offcuts that are kept, and their numbers. Equal ones share a number, as equal parts do.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::report::Report;
use crate::settings::size;
use crate::{Job, Measure, Ratio, Refusal, refusal, sheet_size};
use twocut_problem::{Batch, Copies, Form, PanelRun, Sheet};

/// By default, each side of an offcut is at least a sheet's shorter side over this, or a bar's length. That is the
/// largest that serves its material, so that offcuts of offcuts get no smaller.
const LEAST_PARTS: u64 = 10;
const NAME: &str = "Offcut ";

/// `[x, y, length, width]`
pub(super) type Rectangle = [u64; 4];

/// Its board, its area and sides, and its defects from its own corner.
type Key = (String, Reverse<(u64, u64, u64)>, Vec<Rectangle>);

pub(super) struct Kept<'a> {
    pub number: u64,
    pub count: u64,
    pub sides: (u64, u64),
    pub defects: Vec<Rectangle>,
    /// One that leaves it.
    pub batch: &'a Batch,
}

pub(super) struct Offcuts<'a> {
    report: &'a Report<'a>,
    /// By size of stock and material: the side that the least offcut is a share of.
    usual: BTreeMap<(usize, Option<&'a str>), u64>,
    /// Material by material, the largest first.
    all: BTreeMap<Key, Kept<'a>>,
}

impl Report<'_> {
    /// Sets the least offcut that is kept, for all outputs. `text` is its length and width, as in `300x100`.
    /// By default each side is at least a tenth of its sheet's shorter one, and the end of a bar a tenth of the bar.
    ///
    /// # Errors
    /// It is no size.
    pub fn with_min_offcut(self, text: &str) -> Result<Self, Refusal> {
        Ok(Self { least_offcut: Some(least_sides(self.job, text)?), ..self })
    }
}

/// In whole steps, rounded up. One size stands for both.
pub fn least_sides(job: &Job, text: &str) -> Result<[u128; 2], Refusal> {
    let steps = |side: Measure| {
        let steps = side.in_unit(job.unit)?.times(Ratio::whole(job.size(1_u64).denominator()))?;
        Some(steps.numerator().div_ceil(steps.denominator()))
    };
    let sides = sheet_size(text).or_else(|refusal| {
        size(text).map(|own| [own; 2]).or(Err(refusal.at("the least offcut")))
    })?;
    if job.unit.is_none() && sides[0].unit.is_some() {
        return Err(refusal!("the least offcut has a unit, and the list has none"));
    }
    Ok(sides.map(|side| steps(side).unwrap_or(u128::MAX)))
}

fn usual_side(job: &Job, batch: &Batch) -> u64 {
    let (form, material) = (job.form(batch), batch.material(&job.order));
    let alike = job.order.sheets().iter().filter(|own| own.form() == form && own.serves(material));
    let side =
        |own: Sheet| if form == Form::Bar { own.length() } else { own.length().min(own.width()) };
    alike.map(|own| side(own.sheet())).max().unwrap_or(0)
}

pub(super) fn name(number: u64) -> String {
    format!("{NAME}{number}")
}

/// The number of a size of stock that an earlier job has left.
pub(super) fn number_in(name: Option<&str>) -> Option<u64> {
    name?.strip_prefix(NAME)?.split(' ').next()?.parse::<u32>().ok().map(u64::from)
}

impl<'a> Offcuts<'a> {
    /// Numbers go on from the highest in the stock.
    pub fn of(report: &'a Report<'a>) -> Self {
        let job = report.job;
        let mut offcuts = Self { report, usual: BTreeMap::new(), all: BTreeMap::new() };
        for batch in &report.batches {
            let stock = (batch.size, batch.material(&job.order));
            offcuts.usual.entry(stock).or_insert_with(|| usual_side(job, batch));
            offcuts.count(batch);
        }
        let highest = job.sheets.iter().filter_map(|sheet| number_in(sheet.name.as_deref())).max();
        for (kept, number) in offcuts.all.values_mut().zip(highest.unwrap_or(0) + 1..) {
            kept.number = number;
        }
        offcuts
    }

    fn count(&mut self, batch: &'a Batch) {
        // Without defects, the copies of a panel leave the same.
        let has_defects = self.report.job.has_defects(batch);
        let copies = if has_defects { Copies::All } else { Copies::First };
        let whole = self.report.job.panels(batch);
        for panels in [whole].into_iter().chain(whole.walk(copies)) {
            let (places, each) =
                if has_defects { (panels.run.count, 1) } else { (1, panels.copies()) };
            for rectangle @ [_, _, length, width] in
                self.remnants(batch, panels).take(places as usize)
            {
                let key @ (_, _, defects) = &self.key(batch, rectangle);
                let kept = Kept {
                    number: 0,
                    count: 0,
                    sides: (length, width),
                    defects: defects.clone(),
                    batch,
                };
                let count = &mut self.all.entry(key.clone()).or_insert(kept).count;
                *count = count.saturating_add(each.saturating_mul(batch.sheets));
            }
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Kept<'a>> {
        self.all.values()
    }

    /// What each panel of a run leaves, if that is kept. A roll's remnants are not, as its material has no sheets.
    fn remnants<'p>(
        &self,
        batch: &Batch,
        panels: PanelRun<'p>,
    ) -> impl Iterator<Item = Rectangle> + use<'p> {
        let job = self.report.job;
        let (form, usual) =
            (job.form(batch), self.usual[&(batch.size, batch.material(&job.order))]);
        let [long, wide] =
            self.report.least_offcut.unwrap_or([usual.div_ceil(LEAST_PARTS).into(); 2]);
        let is_kept = move |[_, _, length, width]: &Rectangle| {
            form != Form::Roll
                && u128::from(*length) >= long
                && (form == Form::Bar || u128::from(*width) >= wide)
        };
        (0..panels.run.count).map_while(move |index| panels.remnant(index).filter(is_kept))
    }

    fn key(&self, batch: &Batch, [x, y, length, width]: Rectangle) -> Key {
        let part = |start: u64, size: u64, from: u64, extent: u64| {
            let (first, end) = (start.max(from), (start + size).min(from + extent));
            (first < end).then(|| (first - from, end - first))
        };
        let defects =
            self.report.job.order.sheets()[batch.size].defects().iter().filter_map(|own| {
                let (along, across) = (
                    part(own.x(), own.length(), x, length)?,
                    part(own.y(), own.width(), y, width)?,
                );
                Some([along.0, across.0, along.1, across.1])
            });
        let board = format!(
            "{}\n{}",
            self.report.job.board(batch),
            batch.material(&self.report.job.order).unwrap_or("")
        );
        (board, Reverse((length * width, length, width)), defects.collect())
    }

    /// The kept offcut that each panel of a run leaves, with where it lies.
    pub fn left_by<'s>(
        &'s self,
        batch: &'s Batch,
        panels: PanelRun<'s>,
    ) -> impl Iterator<Item = (Rectangle, &'s Kept<'a>)> {
        self.remnants(batch, panels)
            .filter_map(|own| Some((own, self.all.get(&self.key(batch, own))?)))
    }

    /// All that one sheet of a batch leaves.
    pub fn on<'s>(&'s self, batch: &'s Batch) -> impl Iterator<Item = (Rectangle, &'s Kept<'a>)> {
        let whole = self.report.job.panels(batch);
        [whole]
            .into_iter()
            .chain(whole.walk(Copies::All))
            .flat_map(|panels| self.left_by(batch, panels))
    }
}
