//! Plans by ruin and recreate, towards a goal: a sheet is taken away, and rounds are
//! accepted by annealing until its pieces have found room on the others.

mod polish;
mod purchase;
mod refit;
mod shorten;
mod tuning;
mod window;

pub(super) use polish::polish;
use purchase::{Purchase, price, spare, to_batches, used};
use refit::Refit;
pub(super) use shorten::Shorten;
use tuning::*;
use window::Window;

use super::cutter::Cutter;
use super::draft::{Draft, free_area};
use super::material::Material;
use super::record::Record;
use crate::tuning::work;
use twocut_problem::Batch;
use twocut_solver::annealing::{PackedSheet, Packing};
use twocut_solver::draws::Draws;

/// The rounds in which the loose pieces of a failed attempt must find a sheet.
const LAST_ROUNDS: usize = 200;
/// With several sizes up to so many sheets are taken away, so that other sizes can take their place.
const MOST_SHEETS_TAKEN: usize = 3;

#[derive(Default)]
pub(super) struct Recreate {
    /// The plan that it is working on, whose waste it gathers from one window to the next.
    draft: Option<Draft>,
    attempt: Option<Attempt>,
    /// The attempts since that plan got cheaper.
    attempts: u64,
}

/// A try to make one window cheaper.
struct Attempt {
    window: Window,
    refit: Refit,
    /// What the window's sheets cost, and the most free area that one of them had.
    price: u128,
    emptiest: u64,
}

impl Recreate {
    /// Those of the attempt that is under way.
    pub fn sheets(&self, material: &Material, cutter: &mut Cutter) -> Vec<Batch> {
        let Some(attempt) = &self.attempt else { return Vec::new() };
        let sheets = to_batches(material, &attempt.refit.purchase.packing, 1);
        cutter.spend(work::ANNEALED_PATTERN * sheets.len());
        sheets
    }

    /// One turn. Returns a plan if an attempt has ended with one.
    pub fn step(&mut self, record: &Record, cutter: &mut Cutter, end: u64) -> Option<Draft> {
        let material = &record.material;
        let standing = record.lock();
        if self.draft.as_ref().is_none_or(|draft| standing.best.score < draft.score) {
            *self = Self { draft: Some(standing.best.clone()), ..Self::default() };
        }
        drop(standing);
        let draft = self.draft.as_mut()?;
        let end = end.min(cutter.work() + work::ANNEALING_TURN);
        self.attempt =
            self.attempt.take().or_else(|| Attempt::new(material, cutter, draft, self.attempts));
        if self.attempt.is_none() {
            cutter.spend(work::ANNEALING_TURN as usize);
        }
        let attempt = self.attempt.take_if(|attempt| attempt.refit.run(material, cutter, end))?;
        self.attempts =
            if attempt.refit.purchase.packing.loose.is_empty() { 0 } else { self.attempts + 1 };
        *draft = attempt.end(material, cutter).filter(|next| next.score <= draft.score)?;
        Some(draft.clone())
    }
}

fn most_free(packing: &Packing) -> u64 {
    used(packing).map(|sheet| sheet.free_area).max().unwrap_or(0)
}

impl Attempt {
    fn new(material: &Material, cutter: &mut Cutter, draft: &Draft, failures: u64) -> Option<Self> {
        // The batch with the most waste on one sheet, or in all.
        let by_sheet = cutter.draws.below(2) == 0;
        let waste = |at: &usize| {
            let batch = &draft.batches[*at];
            free_area(material, batch) * if by_sheet { 1.0 } else { batch.sheets as f64 }
        };
        let first = (0..draft.batches.len()).max_by(|a, b| waste(a).total_cmp(&waste(b)))?;
        let (window, mut purchase) = Window::open(material, cutter, draft, first)?;
        let packing = &purchase.packing;
        let (price, emptiest) = (purchase.limit, most_free(packing));
        let pieces: usize = packing.sheets.iter().map(PackedSheet::piece_count).sum();
        take_sheets_away(material, &mut cutter.draws, &mut purchase)?;
        let packing = &mut purchase.packing;
        let is_only_choice = window.is_whole() && material.sizes.len() == 1;
        let per_piece = if is_only_choice {
            (1 + failures) * pieces as u64 * PATIENCE_PER_PAIR
        } else {
            PATIENCE_PER_PIECE
        };
        let patience = pieces as u64 * per_piece;
        if is_only_choice && failures > 0 {
            // Annealing seldom turns a full sheet, so a fresh start may.
            let at = cutter.draws.below(packing.sheets.len());
            packing.sheets[at].empty(&mut packing.loose);
        }
        Some(Self { window, refit: Refit::new(material, purchase, patience), price, emptiest })
    }

    /// The cheaper plan; or else, at the old price, one whose emptiest sheet is emptier.
    fn end(self, material: &Material, cutter: &mut Cutter) -> Option<Draft> {
        if self.refit.purchase.packing.loose.is_empty() {
            return Some(self.window.close(material, &self.refit.purchase.packing));
        }
        let mut purchase =
            Purchase { packing: self.refit.closest.1, limit: self.price, ..self.refit.purchase };
        for _ in 0..LAST_ROUNDS {
            let before: f32 =
                purchase.packing.loose.iter().map(|&kind| self.refit.base[kind as usize]).sum();
            if purchase.round(material, &mut cutter.draws, &self.refit.base, 0.0, before).is_none()
            {
                purchase.packing.undo();
            }
            let packing = &mut purchase.packing;
            cutter.spend(std::mem::take(&mut packing.work));
            if packing.loose.is_empty() {
                return (most_free(packing) > self.emptiest)
                    .then(|| self.window.close(material, packing));
            }
        }
        None
    }
}

/// Sets the goal: no sheet beyond the stock, or if there is none, a lower price.
fn take_sheets_away(material: &Material, draws: &mut Draws, purchase: &mut Purchase) -> Option<()> {
    let Purchase { packing, limit, stock, .. } = purchase;
    let mut order = Vec::from_iter(0..packing.sheets.len());
    order.sort_by_key(|&at| std::cmp::Reverse(packing.sheets[at].free_area));
    if let Some(&at) = order.iter().find(|&&at| spare(stock, packing, packing.sheets[at].size) < 0)
    {
        *limit = u128::MAX;
        packing.sheets[at].empty(&mut packing.loose);
        return Some(());
    }
    *limit = limit.checked_sub(1)?;
    let mut count = 1;
    if material.sizes.len() > 1 {
        count += draws.below(MOST_SHEETS_TAKEN);
        let other = draws.below(order.len());
        order.swap(draws.below(count.min(packing.sheets.len())), other);
    }
    for (taken, at) in order.into_iter().enumerate() {
        if taken < count || price(material, packing) > *limit {
            packing.sheets[at].empty(&mut packing.loose);
        }
    }
    Some(())
}
