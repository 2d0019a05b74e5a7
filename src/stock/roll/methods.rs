//! The methods for a roll.

use super::{Strips, by_best_fit, joined, of_length};
use crate::common::Common;
use crate::cutter::Cutter;
use crate::draft::{Draft, Score};
use crate::material::Material;
use crate::methods::{Method, Turn};
use crate::planner::Planner;
use crate::recreate::Shorten;
use crate::tuning::{roll::*, work};
use twocut_problem::{Batch, Direction};

pub(crate) fn all<'a>(material: &'a Material, is_helper: bool) -> Vec<Box<dyn Method + 'a>> {
    let (directions, mut methods) =
        (material.sizes[0].geometry.directions, Vec::<Box<dyn Method>>::new());
    if let Some(strips) = material.strips.as_deref() {
        methods.push(Box::new(ByStrips {
            strips,
            planner: Planner::new(&strips.material, &strips.record, is_helper),
            taken: None,
        }));
    }
    for &direction in directions {
        let first = || by_best_fit(material, direction).filter(|_| !material.has_site());
        methods.push(Box::new(Anneal { direction, shorten: first().map(Shorten::new) }));
    }
    if !is_helper && !material.has_site() {
        let each =
            |directions| Lengths { directions, low: 0, doubtful: u128::MAX, work: work::FIT };
        let apart = Vec::from_iter(directions.iter().map(|own| each(own.alone())));
        methods.push(Box::new(Bisect(if material.rules.pattern_type.limits_stages() {
            apart
        } else {
            vec![each(directions)]
        })));
    }
    methods
}

struct ByStrips<'a> {
    strips: &'a Strips,
    planner: Planner<'a>,
    /// That of the last plan that was handed on.
    taken: Option<Score>,
}

impl Method for ByStrips<'_> {
    fn weight(&self, common: &Common) -> f64 {
        let is_beaten = self.strips.bound(common.material) > common.limit();
        let standing = self.strips.record.lock();
        if is_beaten || (standing.is_decided() && self.taken == Some(standing.best.score)) {
            0.0
        } else {
            BY_STRIPS
        }
    }

    fn can_prove(&self, common: &Common) -> bool {
        self.weight(common) > 0.0 && self.planner.can_prove()
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        self.planner.step(cutter, turn.end);
        if common.material.sizes[0].geometry.directions.len() == 1 {
            common.raise(self.strips.bound(common.material));
        }
        let best = &self.strips.record.lock().best;
        (self.taken.replace(best.score) != Some(best.score))
            .then(|| joined(common.material, &best.batches))
    }
}

struct Anneal {
    direction: Direction,
    shorten: Option<Shorten>,
}

impl Method for Anneal {
    fn weight(&self, common: &Common) -> f64 {
        let leads = common.record.lock().best.batches[0].pattern.first_cut() == self.direction;
        match (leads, &self.shorten) {
            (true, _) => ANNEAL,
            (false, Some(_)) => ANNEAL_BEHIND,
            (false, None) => 0.0,
        }
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let standing = common.record.lock();
        let is_behind =
            self.shorten.as_ref().is_none_or(|own| standing.best.score < own.draft.score);
        if is_behind && standing.best.batches[0].pattern.first_cut() == self.direction {
            self.shorten = Some(Shorten::new(joined(common.material, &standing.best.batches)));
        }
        drop(standing);
        let shorten = self.shorten.as_mut()?;
        shorten.step(common.material, cutter, turn.end).then(|| shorten.draft.clone())
    }
}

/// Asks the one-sheet search whether all pieces fit a length.
struct Bisect(Vec<Lengths>);

/// What is known of the lengths with some first cuts.
struct Lengths {
    directions: &'static [Direction],
    /// None below this is enough.
    low: u128,
    /// The least that the search could not decide with so much work.
    doubtful: u128,
    work: u64,
}

impl Method for Bisect {
    fn weight(&self, _: &Common) -> f64 {
        BISECT
    }

    fn can_prove(&self, _: &Common) -> bool {
        self.0.iter().all(|own| own.work <= MOST_FIT_WORK)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let (material, longest) = (common.material, common.limit());
        for own in &mut self.0 {
            let strips = material.strips.as_ref().filter(|_| own.directions == [Direction::Width]);
            own.low = own.low.max(common.bound()).max(strips.map_or(0, |own| own.bound(material)));
        }
        let own = self.0.iter_mut().min_by_key(|own| own.low)?;
        common.raise(own.low);
        if own.doubtful <= own.low {
            (own.doubtful, own.work) = (u128::MAX, own.work.saturating_mul(FIT_GROWTH));
        }
        let length = if own.doubtful > longest { longest } else { own.low.midpoint(own.doubtful) };
        let inside = Some(length).filter(|_| own.low <= longest)? as u64 - material.end_margins();
        let work = own.work.min(turn.end.saturating_sub(cutter.work()));
        match cutter.fit_all(
            material,
            &of_length(material, inside, own.directions),
            &material.demands,
            work,
        ) {
            (Some(pattern), _) => return Some(joined(material, &[Batch::new(0, pattern, 1)])),
            (None, true) => own.low = length + 1,
            (None, false) => own.doubtful = length,
        }
        None
    }
}
