//! Shortens a roll by ruin and recreate: some of its strips must fit a shorter length.

use super::budgeted::BudgetedPacking;
use super::refit::Refit;
use super::tuning::*;
use crate::cutter::Cutter;
use crate::draft::Draft;
use crate::material::Material;
use crate::record::Record;
use crate::roll;
use crate::tuning::work;
use twocut_problem::{Batch, Direction, Panel, Pattern, Pieces, Sizes};
use twocut_solver::annealing::{PackedSheet, Packing};
use twocut_solver::draws::Draws;

/// Works on the patterns of one direction.
pub(crate) struct Shorten {
    direction: Direction,
    /// Its shortest plan, unless it has to wait for one in its direction.
    draft: Option<Draft>,
    /// The strips that stay, and the others in a shorter length.
    attempt: Option<(Vec<Panel>, Refit)>,
    /// By how much the next attempt is shorter. It doubles with a success, and halves with a failure.
    step: u64,
    failures: u64,
}

impl Shorten {
    pub fn new(material: &Material, direction: Direction) -> Self {
        let draft = roll::by_best_fit(material, direction).filter(|_| !material.has_site());
        Self { direction, draft, attempt: None, step: 1, failures: 0 }
    }

    pub fn has_plan(&self) -> bool {
        self.draft.is_some()
    }

    /// Whether the best plan has its direction.
    pub fn leads(&self, record: &Record) -> bool {
        record.lock().best.batches[0].pattern.first_cut() == self.direction
    }

    /// One turn. Returns its plan if it has made that shorter.
    pub fn step(&mut self, record: &Record, cutter: &mut Cutter, end: u64) -> Option<Draft> {
        let material = &record.material;
        let standing = record.lock();
        let best = &standing.best;
        let is_behind = self.draft.as_ref().is_none_or(|draft| best.score < draft.score);
        if is_behind && best.batches[0].pattern.first_cut() == self.direction {
            let draft = Some(roll::joined(material, &best.batches));
            *self = Self { draft, attempt: None, step: 1, failures: 0, ..*self };
        }
        drop(standing);
        let end = end.min(cutter.work() + work::ANNEALING_TURN);
        self.attempt = self.attempt.take().or_else(|| self.start(material, cutter));
        if self.attempt.is_none() {
            cutter.spend(work::ANNEALING_TURN as usize);
        }
        let (mut kept, refit) =
            self.attempt.take_if(|(_, refit)| refit.run(material, cutter, end))?;
        let packing = &refit.budgeted.packing;
        if !packing.loose.is_empty() {
            self.failures += u64::from(self.step == 1);
            self.step = self.step.div_ceil(2);
            return None;
        }
        kept.splice(..0, packing.sheets[0].to_pattern(material.fit()).panels);
        let draft = roll::joined(material, &[Batch::new(0, Pattern::of(self.direction, kept), 1)]);
        cutter.spend(work::WINDOW_BATCH * draft.batches[0].pattern.panels.len());
        *self =
            Self { draft: Some(draft), attempt: None, step: 2 * self.step, failures: 0, ..*self };
        self.draft.clone()
    }

    fn start(&mut self, material: &Material, cutter: &mut Cutter) -> Option<(Vec<Panel>, Refit)> {
        let direction = self.direction;
        let fit = material.fit();
        let mut kept = self.draft.as_ref()?.batches[0].pattern.clone();
        cutter.spend(work::WINDOW_BATCH * kept.panels.len());
        let mut taken =
            Pattern::of(direction, take_window(material, &mut kept, &mut cutter.draws)?);
        let (pieces, used) =
            (taken.panels.iter().map(Panel::piece_count).sum::<u64>(), taken.length_used(fit, 0));
        cutter.spend(work::WINDOW_PIECE * pieces as usize);
        self.step = self.step.min(used / 2).max(1);
        let (length, size) = (used - self.step, &material.sizes[0]);
        let sizes = Sizes {
            length: (length + fit.kerf) as u32,
            items: Vec::new(),
            site: size.geometry.site.clone(),
            ..size.geometry
        };
        let (mut loose, empty) = (Vec::new(), PackedSheet::new(0, &sizes, direction));
        let mut sheet = empty.clone();
        loop {
            if taken.length_used(fit, 0) <= length {
                sheet.clone_from(&empty);
                sheet.load(&taken, fit);
                if sheet.is_sound() {
                    break;
                }
            }
            let longest = || {
                (0..taken.panels.len()).max_by_key(|&at| fit.extent(&taken.panels[at], direction))
            };
            let at = if direction == Direction::Length {
                longest()?
            } else {
                cutter.draws.below(taken.panels.len())
            };
            let strip = taken.take_strip(at)?;
            loose.extend(
                strip.pieces.iter().flat_map(|lot| (0..lot.count()).map(|_| lot.item() as u32)),
            );
        }
        let mut packing = Packing::new(vec![sheet]);
        packing.loose = loose;
        let budgeted = BudgetedPacking { packing, limit: 0, stock: Vec::new(), roll: Some(empty) };
        let growth = if kept.panels.is_empty() { 1 + self.failures } else { 1 };
        Some((
            kept.panels,
            Refit::new(material, budgeted, growth * pieces * ROLL_PATIENCE_PER_PIECE),
        ))
    }
}

/// Takes strips out of a pattern: across the roll some of about the same width, or any, and along it all.
fn take_window(
    material: &Material,
    pattern: &mut Pattern,
    draws: &mut Draws,
) -> Option<Vec<Panel>> {
    let is_along = pattern.first_cut() == Direction::Length;
    let (least, most) = ROLL_WINDOW_PIECES;
    let wanted = if is_along { u64::MAX } else { (least + draws.below(most - least)) as u64 };
    let (mut taken, mut pieces, reach) = (Vec::new(), 0, 1 + draws.below(pattern.panels.len()));
    let centre = draws.below(pattern.panels.len());
    while pieces < wanted && !pattern.panels.is_empty() {
        // The window may get a T-shape's head, and there can be no second.
        let is_first = taken.is_empty() && material.rules.pattern_type.has_head();
        let head = is_first.then(|| head_of(material, pattern)).flatten();
        let near =
            (centre + draws.below(reach)).saturating_sub(reach / 2).min(pattern.panels.len() - 1);
        let strip = pattern.take_strip(head.unwrap_or(near))?;
        pieces += strip.piece_count();
        if pieces > WINDOW_PIECES {
            return None;
        }
        taken.push(strip);
    }
    Some(taken)
}

/// The place of the strip that is no two-stage strip. On a site it need not come first.
fn head_of(material: &Material, pattern: &Pattern) -> Option<usize> {
    let width = |lot: &Pieces| material.fit().sides(lot, pattern.first_cut()).1;
    pattern.panels.iter().position(|strip| {
        strip.panels.iter().any(|stack| stack.piece_count() > 1)
            || (material.rules.is_exact() && strip.pieces.iter().any(|lot| width(lot) < strip.size))
    })
}
