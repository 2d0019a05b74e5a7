//! The sheets of a plan that are cut again piece by piece. Each may stand for many equal ones, so that
//! large demands cost no more.

use super::purchase::{Purchase, price, to_batches};
use super::tuning::WINDOW_PIECES;
use crate::cutter::Cutter;
use crate::draft::{Draft, Partial, merged};
use crate::material::Material;
use crate::tuning::work;
use twocut_problem::Batch;
use twocut_solver::annealing::{PackedSheet, Packing};

/// The most sheets of one batch that are taken in a row.
const MOST_COPIES: usize = 4;

pub(super) struct Window {
    kept: Vec<Batch>,
    /// The sheets of the plan that one sheet of the packing stands for.
    times: u64,
}

impl Window {
    /// A window that has the batch `first`, and the packing of its sheets at their price. `None` if one
    /// such sheet has too many pieces, or lies on its site in a way that the annealer does not find again.
    pub fn open(
        material: &Material,
        cutter: &mut Cutter,
        draft: &Draft,
        first: usize,
    ) -> Option<(Self, Purchase)> {
        let mut kept = draft.batches.clone();
        cutter.spend(work::WINDOW_BATCH * kept.len());
        let fits_whole = material.demands.iter().sum::<u64>() <= WINDOW_PIECES;
        let copies = 1 + cutter.draws.below(MOST_COPIES) as u64;
        let times = if fits_whole { 1 } else { (kept[first].sheets / copies).max(1) };
        let mut open = Vec::from_iter((0..kept.len()).filter(|&at| kept[at].sheets >= times));
        let (mut sheets, mut room) =
            (Vec::new(), WINDOW_PIECES.checked_sub(kept[first].pattern.piece_count())?);
        let mut at = first;
        'taking: loop {
            let Batch { size, pattern, .. } = &kept[at];
            let mut sheet =
                PackedSheet::new(*size, &material.sizes[*size].geometry, pattern.first_cut());
            sheet.load(pattern, material.fit());
            if sheet.is_sound() {
                sheets.push(sheet);
                kept[at].sheets -= times;
            } else if sheets.is_empty() {
                return None;
            } else {
                open.retain(|&own| own != at);
            }
            while !open.is_empty() {
                let place = cutter.draws.below(open.len());
                at = open[place];
                match room
                    .checked_sub(kept[at].pattern.piece_count())
                    .filter(|_| kept[at].sheets >= times)
                {
                    Some(left) => {
                        room = left;
                        continue 'taking;
                    }
                    None => _ = open.swap_remove(place),
                }
            }
            break;
        }
        cutter.spend(work::WINDOW_PIECE * (WINDOW_PIECES - room) as usize);
        kept.retain(|batch| batch.sheets > 0);
        let stock =
            Partial::of_part(material, &kept, &[]).stock.into_iter().map(|stock| stock / times);
        let packing = Packing::new(sheets);
        let purchase = Purchase {
            limit: price(material, &packing),
            packing,
            stock: stock.collect(),
            roll: None,
        };
        Some((Self { kept, times }, purchase))
    }

    pub fn is_whole(&self) -> bool {
        self.kept.is_empty()
    }

    /// The plan with the sheets of a packing that has no loose piece.
    pub fn close(self, material: &Material, packing: &Packing) -> Draft {
        Draft::new(
            material,
            merged(self.kept.into_iter().chain(to_batches(material, packing, self.times))),
        )
    }
}
