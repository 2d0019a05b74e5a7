//! Three-stage plans by ruin and recreate, which is Schrimpf and others' idea, towards a goal: a sheet is
//! taken away, and rounds are accepted by annealing until its pieces have found room on the others.

mod packing;
mod polish;
mod tuning;
mod window;

use packing::Packing;
pub(super) use polish::polish;
use tuning::*;
use window::Window;

use super::cutter::Cutter;
use super::draft::{Draft, free_area};
use super::group::Group;
use super::record::Record;
use crate::draws::Draws;
use crate::problem::Batch;
use crate::solver::stacks::PackedSheet as Sheet;

const TURN_WORK: u64 = 2_000_000;
/// The work of turning a sheet into a pattern.
const PATTERN_WORK: usize = 1500;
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
    packing: Packing,
    /// What the window's sheets cost, and the most free area that one of them had.
    price: u128,
    emptiest: u64,
    /// For each type: its area, and more while its pieces stay out.
    weights: Vec<f32>,
    base: Vec<f32>,
    temperature: f32,
    /// The least loose area so far, with its packing.
    closest: (u64, Packing),
    /// The work left.
    patience: u64,
}

impl Recreate {
    /// Those of the attempt that is under way.
    pub fn sheets(&self, group: &Group, cutter: &mut Cutter) -> Vec<Batch> {
        let Some(attempt) = &self.attempt else { return Vec::new() };
        let sheets = attempt.packing.to_batches(group, 1);
        cutter.spend(PATTERN_WORK * sheets.len());
        sheets
    }

    /// One turn. Returns a plan if an attempt has ended with one.
    pub fn step(
        &mut self,
        group: &Group,
        cutter: &mut Cutter,
        record: &Record,
        end: u64,
    ) -> Option<Draft> {
        let standing = record.lock();
        if self.draft.as_ref().is_none_or(|own| standing.best.score < own.score) {
            *self = Self { draft: Some(standing.best.clone()), ..Self::default() };
        }
        drop(standing);
        let (draft, end) = (self.draft.as_mut()?, end.min(cutter.work() + TURN_WORK));
        let Some(mut attempt) =
            self.attempt.take().or_else(|| Attempt::new(group, cutter, draft, self.attempts))
        else {
            cutter.spend(TURN_WORK as usize);
            return None;
        };
        while !attempt.is_over() {
            if cutter.is_past(end) {
                self.attempt = Some(attempt);
                return None;
            }
            let work = attempt.anneal(group, &mut cutter.draws);
            cutter.spend(work);
        }
        self.attempts = if attempt.packing.loose.is_empty() { 0 } else { self.attempts + 1 };
        *draft = attempt.end(group, cutter).filter(|next| next.score <= draft.score)?;
        Some(draft.clone())
    }
}

fn loose_area(group: &Group, packing: &Packing) -> u64 {
    packing.loose.iter().map(|&kind| group.areas[kind as usize]).fold(0, u64::saturating_add)
}

fn most_free(packing: &Packing) -> u64 {
    packing.used().map(|sheet| sheet.free_area).max().unwrap_or(0)
}

/// What a round may lose and still be accepted.
fn allowance(temperature: f32, draws: &mut Draws) -> f32 {
    -temperature * (1.0 - draws.share() as f32).ln()
}

impl Attempt {
    fn new(group: &Group, cutter: &mut Cutter, draft: &Draft, failures: u64) -> Option<Self> {
        // The batch with the most waste on one sheet, or in all.
        let by_sheet = cutter.draws.below(2) == 0;
        let waste = |at: &usize| {
            let batch = &draft.batches[*at];
            free_area(group, batch) * if by_sheet { 1.0 } else { batch.sheets as f64 }
        };
        let first = (0..draft.batches.len()).max_by(|a, b| waste(a).total_cmp(&waste(b)))?;
        let (window, mut packing) = Window::open(group, cutter, draft, first)?;
        let (price, emptiest) = (packing.limit, most_free(&packing));
        let pieces: usize = packing.sheets.iter().map(Sheet::piece_count).sum();
        let room = packing
            .used()
            .map(|sheet| (group.sizes[sheet.size].geometry.area() - sheet.free_area) as f32);
        let temperature = TEMPERATURE * room.sum::<f32>() / pieces as f32;
        take_sheets_away(group, &mut cutter.draws, &mut packing)?;
        let sheet = group.largest_area() as f32;
        let base: Vec<f32> = group
            .areas
            .iter()
            .map(|&area| sheet * (area as f32 / sheet).powf(WEIGHT_EXPONENT))
            .collect();
        let is_only_choice = window.is_whole() && group.sizes.len() == 1;
        let per_piece = if is_only_choice {
            (1 + failures) * pieces as u64 * PATIENCE_PER_PAIR
        } else {
            PATIENCE_PER_PIECE
        };
        let patience = pieces as u64 * per_piece;
        if is_only_choice && failures > 0 {
            // Annealing seldom turns a full sheet, so a fresh start may.
            packing.loosen(cutter.draws.below(packing.sheets.len()));
        }
        let closest = (loose_area(group, &packing), packing.clone());
        Some(Self {
            window,
            packing,
            price,
            emptiest,
            weights: base.clone(),
            base,
            temperature,
            closest,
            patience,
        })
    }

    fn is_over(&self) -> bool {
        self.packing.loose.is_empty() || self.patience == 0
    }

    /// A few rounds, and their work. A round is judged by the weight that stays out, less the squares
    /// of the sheets' free areas, so that free space gathers.
    fn anneal(&mut self, group: &Group, draws: &mut Draws) -> usize {
        let Self { packing, weights, base, closest, .. } = self;
        let factor = GATHERING / group.largest_area() as f32;
        let gathered = |sheet: &Sheet| {
            if sheet.is_empty() { 0.0 } else { factor * (sheet.free_area as f32).powi(2) }
        };
        for _ in 0..ROUNDS_PER_POLL {
            let before: f32 = packing.loose.iter().map(|&kind| weights[kind as usize]).sum();
            let most = before + allowance(self.temperature, draws);
            packing.ruin(draws);
            match packing.recreate(group, draws, weights, 0.0, most + GIVE_UP * self.temperature) {
                Some(_) if packing.loose.is_empty() => break,
                Some(after) if after - packing.rise(gathered) <= most => {
                    if loose_area(group, packing) < closest.0 {
                        closest.0 = loose_area(group, packing);
                        closest.1.sheets.clone_from(&packing.sheets);
                        closest.1.loose.clone_from(&packing.loose);
                    }
                }
                _ => packing.undo(),
            }
            packing.loose.iter().for_each(|&kind| {
                weights[kind as usize] +=
                    GAIN_BY_AREA * base[kind as usize] + GAIN_BY_TEMPERATURE * self.temperature
            });
        }
        weights
            .iter_mut()
            .zip(base.iter())
            .for_each(|(weight, base)| *weight = base + GAIN_KEPT * (*weight - base));
        let work = packing.take_work() + weights.len() / 2;
        self.patience = self.patience.saturating_sub(work as u64);
        work
    }

    /// The cheaper plan; or else, at the old price, one whose emptiest sheet is emptier.
    fn end(self, group: &Group, cutter: &mut Cutter) -> Option<Draft> {
        if self.packing.loose.is_empty() {
            return Some(self.window.close(group, &self.packing));
        }
        let mut packing = self.closest.1;
        packing.limit = self.price;
        for _ in 0..LAST_ROUNDS {
            let before: f32 = packing.loose.iter().map(|&kind| self.base[kind as usize]).sum();
            packing.ruin(&mut cutter.draws);
            if packing.recreate(group, &mut cutter.draws, &self.base, 0.0, before).is_none() {
                packing.undo();
            }
            cutter.spend(packing.take_work());
            if packing.loose.is_empty() {
                return (most_free(&packing) > self.emptiest)
                    .then(|| self.window.close(group, &packing));
            }
        }
        None
    }
}

/// Sets the goal: no sheet beyond the stock, or if there is none, a lower price.
fn take_sheets_away(group: &Group, draws: &mut Draws, packing: &mut Packing) -> Option<()> {
    let mut order = Vec::from_iter(0..packing.sheets.len());
    order.sort_by_key(|&at| std::cmp::Reverse(packing.sheets[at].free_area));
    if let Some(&at) = order.iter().find(|&&at| packing.spare(packing.sheets[at].size) < 0) {
        packing.limit = u128::MAX;
        packing.loosen(at);
        return Some(());
    }
    packing.limit = packing.limit.checked_sub(1)?;
    let mut count = 1;
    if group.sizes.len() > 1 {
        count += draws.below(MOST_SHEETS_TAKEN);
        let other = draws.below(order.len());
        order.swap(draws.below(count.min(packing.sheets.len())), other);
    }
    for (taken, at) in order.into_iter().enumerate() {
        if taken < count || packing.price(group) > packing.limit {
            packing.loosen(at);
        }
    }
    Some(())
}
