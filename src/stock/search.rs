//! Runs the planners of an order's materials in turn, on one thread or several.
//!
//! A pattern type that is wider than two stages is planned beside two stages. Those take the path that
//! they take alone, so the wider plan is never dearer, and has no stacks where they do as well.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::cutter::Cutter;
use super::draft::Score;
use super::material::Material;
use super::planner::Planner;
use super::record::Record;
use super::tuning::*;
use twocut_problem::{Error, Form, MAX_SIDE, Options, Order, Stop};
use twocut_solver::Tuning;

/// An order's materials under one pattern type, each with its record.
pub(super) struct Planning {
    pub materials: Vec<Material>,
    pub records: Vec<Record>,
    /// The materials that are not searched under these rules.
    pub skips: Vec<bool>,
}

impl Planning {
    pub fn new(order: &Order, options: &Options, sites: bool) -> Result<Self, Error> {
        let materials = Material::all(order, options, sites)?;
        let records: Vec<Record> = materials.iter().map(Record::new).collect();
        for (material, record) in materials.iter().zip(&records) {
            let mut standing = record.lock();
            if material.form == Form::Roll {
                let longest = u128::from(MAX_SIDE);
                if standing.best.sheets() > 1 || standing.best.score.price > longest {
                    return Err(Error::DoesNotFitRoll);
                }
            // Two stages keep the LP's duals, which their certificate is made from.
            } else if !standing.is_decided()
                && !sites
                && !material.rules.pattern_type.capabilities().has_plan_certificate
            {
                standing.offer_duals(material.any_cut_duals());
            }
        }
        Ok(Self { skips: vec![false; materials.len()], materials, records })
    }

    fn default_effort(&self) -> u64 {
        let types: usize = self.materials.iter().map(|material| material.types.len()).sum();
        let has_sizes = self.materials.iter().any(|material| material.sizes.len() > 1);
        let least = if has_sizes { EFFORT_OF_SIZES } else { 1.0 };
        (EFFORT as f64 * (types as f64 / TYPES_PER_EFFORT).clamp(least, MOST_EFFORT)) as u64
    }

    /// Whether no plan of this material can be as cheap as the best one of `wider`.
    pub fn is_beaten(&self, wider: &Self, material: usize) -> bool {
        let score = wider.records[material].lock().best.score;
        score.overdraft == 0 && score.price < self.records[material].lock().price_bound
    }
}

/// One thread's planners for one pattern type.
struct Track<'a> {
    planning: &'a Planning,
    /// The planning that this one is only the start of.
    wider: Option<&'a Planning>,
    /// Only as many at a time as the memory allows.
    planners: Vec<Option<Planner<'a>>>,
    /// The work that each material has had.
    spent: Vec<u64>,
    /// The price and the bound of each, and the work at which it got them.
    gains: Vec<((Score, u128), u64)>,
    /// Whether a material has a plan better than best fit's, or need not.
    has_started: Vec<bool>,
    is_helper: bool,
    cutter: Cutter<'a>,
    end: u64,
}

impl<'a> Track<'a> {
    fn new(planning: &'a Planning, cutter: Cutter<'a>, is_helper: bool, end: u64) -> Self {
        let planners = Vec::from_iter(planning.materials.iter().map(|_| None));
        let (spent, has_started) = (vec![0; planners.len()], vec![is_helper; planners.len()]);
        let gains = vec![Default::default(); planners.len()];
        Self { planning, wider: None, planners, spent, gains, has_started, is_helper, cutter, end }
    }

    fn is_decided(&self, material: usize) -> bool {
        let standing = self.planning.records[material].lock();
        self.planning.skips[material]
            || standing.is_exhausted
            || (self.has_started[material] && standing.is_decided())
    }

    /// Whether more work could not change what the wider planning ends with.
    fn is_idle(&self, wider: &Planning, material: usize) -> bool {
        let standing = wider.records[material].lock();
        let (bound, is_exhausted) = (standing.price_bound, standing.is_exhausted);
        drop(standing);
        is_exhausted
            || self.planning.is_beaten(wider, material)
            || self.is_decided(material)
            || (self.has_started[material]
                && self.planning.records[material].lock().is_decided_by(bound))
    }

    /// The material that is furthest behind, unless the track is over.
    fn next_material(&self) -> Option<usize> {
        let materials = || 0..self.planners.len();
        let is_idle = self.wider.is_some_and(|wider| materials().all(|at| self.is_idle(wider, at)));
        let is_over = is_idle || self.cutter.is_past(self.end);
        materials().filter(|&at| !is_over && !self.is_decided(at)).min_by_key(|&at| self.spent[at])
    }

    /// The material that has the turn of one that is `due`. Without room for that one's planner, the others go on
    /// until one is far enough ahead to be dropped. The lead doubles, so at most half of the work is done twice.
    fn with_room(&mut self, due: usize) -> usize {
        let materials = &self.planning.materials;
        let bytes = |at: usize| materials[at].planner_bytes().0;
        while self.planners[due].is_none() {
            let live =
                Vec::from_iter((0..materials.len()).filter(|&at| self.planners[at].is_some()));
            let needed = bytes(due) + live.iter().map(|&at| bytes(at)).sum::<u64>();
            let ahead = 2 * self.spent[due] + LEAST_LEAD_WORK;
            match live.iter().find(|&&at| self.is_decided(at) || self.spent[at] >= ahead) {
                _ if needed <= self.cutter.memory() / PLANNERS_PARTS => break,
                Some(&at) => self.planners[at] = None,
                None => return live.into_iter().min_by_key(|&at| self.spent[at]).unwrap_or(due),
            }
        }
        due
    }

    fn step(&mut self, due: usize) {
        let (before, material, Planning { materials, records, .. }) =
            (self.cutter.work(), self.with_room(due), self.planning);
        let planner = self.planners[material].get_or_insert_with(|| {
            Planner::new(&materials[material], &records[material], self.is_helper)
        });
        planner.step(&mut self.cutter, self.end);
        self.has_started[material] = true;
        self.spent[material] += self.cutter.work() - before;
        let (standing, spent) = (records[material].lock(), self.spent[material]);
        let (state, gain) =
            ((standing.best.score, standing.price_bound), &mut self.gains[material]);
        drop(standing);
        if state != gain.0 {
            *gain = (state, spent);
        } else if !self.is_helper && spent > gain.1 + gain.1.max(PATIENCE) && !planner.can_prove() {
            records[material].lock().is_exhausted = true;
        }
        if let Some(wider) = self.wider {
            let own = self.planning.records[material].lock();
            let mut theirs = wider.records[material].lock();
            if own.best.score < theirs.best.score {
                theirs.best = own.best.clone();
            }
        }
    }
}

/// Gives turns to the track with the least work, but starts none after the work `pause`. Returns
/// whether the search is over.
fn take_turns(tracks: &mut [Track], pause: u64, mut report: impl FnMut()) -> bool {
    loop {
        // What two stages leave of their work goes to the wider type.
        if let [start, wider] = tracks {
            wider.end = start.end.saturating_add(start.end.saturating_sub(start.cutter.work()));
        }
        let open = tracks.iter_mut().filter_map(|track| Some((track.next_material()?, track)));
        let Some((material, track)) = open.min_by_key(|open| open.1.cutter.work()) else {
            return true;
        };
        if track.cutter.work() >= pause {
            return false;
        }
        track.step(material);
        report();
    }
}

/// Tells the helpers to end, also when the first thread unwinds.
struct Over<'a>(&'a AtomicBool);

impl Drop for Over<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

pub(super) struct Search<'a> {
    pub asked: &'a Planning,
    pub two_stages: Option<&'a Planning>,
    pub options: &'a Options,
    pub prove: bool,
    pub converge_lp: bool,
}

impl<'a> Search<'a> {
    /// Those of the thread with this number, which is 0 for the first.
    fn tracks(
        &self,
        options: &Options,
        stop: &'a (dyn Fn() -> bool + Sync),
        thread: u64,
    ) -> Vec<Track<'a>> {
        let is_endless = self.prove || thread > 0;
        let end = if is_endless { u64::MAX } else { self.asked.default_effort() };
        let track =
            |planning| Track::new(planning, Cutter::new(options, stop, thread), thread > 0, end);
        let start = self.two_stages.map(|own| Track { wider: Some(self.asked), ..track(own) });
        start.into_iter().chain([track(self.asked)]).collect()
    }

    /// Returns the work of the first thread.
    pub fn run(&self, stop: &Stop, mut report: impl FnMut()) -> u64 {
        let is_over = AtomicBool::new(false);
        let (ends_search, ends_run) = (|| is_over.load(Relaxed) || stop.poll(), || stop.poll());
        let memory = self.options.memory_limit;
        let helpers =
            (Tuning::new(self.options).thread_count() as u64 - 1).min(memory / HELPER_BYTES);
        let options = &self.options.clone().with_memory_limit(memory / (1 + helpers));
        let search = Search { options, ..*self };
        let mut tracks = search.tracks(options, &ends_search, 0);
        if !take_turns(&mut tracks, SOLO_WORK, &mut report) {
            tracks.iter_mut().for_each(|track| track.spent.fill(0));
            std::thread::scope(|scope| {
                let _over = Over(&is_over);
                for thread in 1..=helpers {
                    let (search, is_over, ends_search) = (&search, &is_over, &ends_search);
                    // Where no thread can be had, the first does the work alone.
                    let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                        let _over = Over(is_over);
                        take_turns(
                            &mut search.tracks(options, ends_search, thread),
                            u64::MAX,
                            || {},
                        )
                    });
                }
                take_turns(&mut tracks, u64::MAX, &mut report);
            });
        }
        let work = tracks.iter().map(|track| track.cutter.work()).sum();
        let planners = tracks.pop().map_or_else(Vec::new, |track| track.planners);
        self.converge(planners, &mut Cutter::new(options, &ends_run, 0));
        report();
        work
    }

    fn converge(&self, planners: Vec<Option<Planner>>, cutter: &mut Cutter) {
        for ((planner, material), record) in
            planners.into_iter().zip(&self.asked.materials).zip(&self.asked.records)
        {
            if material.has_site() || material.form == Form::Roll {
                continue;
            }
            let is_cheap = material.rules.pattern_type.has_plain_strips()
                && material.sizes.len() == 1
                && material.types.len() as f64 * material.pieces_per_sheet() <= CHEAP_LP_SIZE;
            let end = if self.converge_lp { u64::MAX } else { u64::from(is_cheap) * CHEAP_LP_WORK };
            planner.unwrap_or_else(|| Planner::new(material, record, false)).converge(cutter, end);
        }
    }
}

/// A short search on one thread, from the plans that the records have.
pub(super) fn briefly(planning: &Planning, options: &Options) {
    let stop = Stop::new(options);
    let stop = || stop.poll();
    let track = Track::new(planning, Cutter::new(options, &stop, 0), true, BRIEF_EFFORT);
    take_turns(&mut [track], u64::MAX, || {});
}
