//! The methods that plan one material: which of them serve it, their shares of the work, and their turns.
//!
//! No method is best on every order, so the solver's portfolio runs them in turns on one incumbent.

use twocut_problem::{Form, PatternType, Trial};
use twocut_solver::portfolio::{Claim, Portfolio};

use crate::common::Common;
use crate::heuristics::correction::Correction;
use crate::heuristics::dive;
use crate::heuristics::recombination::Recombination;
use crate::incumbent::Incumbent;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::proof::listing::Listing;
use crate::recreate::{Recreate, Shorten};
use crate::roll::bisect::Bisect;
use crate::roll::joined;
use crate::solution::{Score, Solution};
use crate::staged::BranchAndPrice;
use crate::tuning::EFFORT_OF_TWO_STAGES;

/// A turn costs this much beside its method's work.
const TURN_WORK: usize = 5000;
/// Ruin and recreate has this many turns before the LP gets any.
const RECREATE_TURNS_ALONE: u32 = 10;
/// With stacks, the LP is worth its slow pricing only while the item types times the pieces a sheet are at most this.
const STACKS_LP_SIZE: f64 = 1000.0;
/// Branch and price starts after this much work, so that easy orders never pay for it.
const BRANCHING_AFTER: u64 = 2_000_000;
/// Value correction finds most in this many passes, and then gets a smaller share.
const EARLY_PASSES: u32 = 8;
/// Above this many item types, column generation is slow to settle.
const SLOW_LP_TYPES: usize = 200;

/// A method, with the state that it keeps from turn to turn.
enum Method<'a> {
    Correction(Correction),
    Generation,
    Dive,
    Listing(Box<Listing>),
    Recombination(Recombination),
    BranchAndPrice(Box<BranchAndPrice>),
    Recreate(Box<Recreate>),
    /// Plans the order of a roll's strips. `taken` is the score of the last plan that it has handed on.
    Strips {
        planner: Box<Planner<'a>>,
        taken: Option<Score>,
    },
    Shorten(Box<Shorten>),
    Bisect(Bisect),
}

/// One thread's methods for one material.
pub(super) struct Planner<'a> {
    pub common: Common<'a>,
    portfolio: Portfolio<'a, Method<'a>>,
}

impl<'a> Planner<'a> {
    pub fn new(incumbent: &'a Incumbent, trial: &'a Trial, is_helper: bool) -> Self {
        let mut common = Common::new(incumbent, is_helper);
        let methods = match incumbent.material.form {
            Form::Roll => for_a_roll(&common, trial),
            Form::Sheet | Form::Bar => for_sheets(&common),
        };
        // The other methods must not wait for a first one that is switched off.
        common.has_plan = !trial.allows(methods[0].name());
        let named = methods.into_iter().map(|method| (method.name(), method));
        Self { common, portfolio: Portfolio::new(named, trial) }
    }

    /// Gives the method that is furthest behind one turn, which ends by the work `end`.
    pub fn step(&mut self, oracle: &mut Oracle, end: u64) {
        let Self { common, portfolio } = self;
        let start = oracle.work();
        let gap = common.incumbent.gap();
        let Some(mut turn) = portfolio.next_turn(|method| Claim::share(method.share(common)))
        else {
            return oracle.spend(TURN_WORK);
        };
        let turns = turn.history().turns;
        if let Some(solution) = turn.method().run(common, oracle, turns, end) {
            common.offer(&solution);
        }
        oracle.spend(TURN_WORK);
        common.work += oracle.work() - start;
        turn.end(oracle.work() - start, common.incumbent.gap() != gap);
    }

    /// Whether any method could still raise the bound.
    pub fn can_prove(&self) -> bool {
        let common = &self.common;
        self.portfolio.methods().any(|method| match method {
            Method::Generation => common.can_generate() && common.lp_may_raise_bound(),
            Method::Listing(listing) => method.share(common) > 0.0 && !listing.is_hopeless(),
            Method::BranchAndPrice(search) => !search.has_failed,
            Method::Strips { planner, .. } => method.share(common) > 0.0 && planner.can_prove(),
            Method::Bisect(bisect) => method.share(common) > 0.0 && bisect.can_prove(),
            Method::Correction(_)
            | Method::Dive
            | Method::Recombination(_)
            | Method::Recreate(_)
            | Method::Shorten(_) => false,
        })
    }
}

/// The share of the default effort that a material's pattern type and form get, where speed is preferred.
pub(super) fn share_of_effort(material: &Material) -> f64 {
    let is_led_by_the_lp = material.rules.pattern_type.has_plain_strips()
        && material.has_lp()
        && !material.has_constraints();
    if is_led_by_the_lp { EFFORT_OF_TWO_STAGES } else { 1.0 }
}

/// The methods for sheets and bars. The first of them has the first turn.
fn for_sheets<'a>(common: &Common) -> Vec<Method<'a>> {
    let material = common.material;
    let correction = Method::Correction(Correction::new(material, common.is_helper));
    // The other methods move pieces without a look at their neighbours.
    if material.has_constraints() {
        return vec![Method::Recreate(Box::default()), correction];
    }
    let by_the_lp = [Method::Generation, Method::Dive];
    let listing = Method::Listing(Box::default());
    let mut methods = Vec::new();
    match material.rules.pattern_type {
        PatternType::TwoStage => {
            methods.push(correction);
            methods.extend(by_the_lp);
            // With one size, branch and price proves whatever a list would.
            if material.sizes.len() > 1 {
                methods.extend([listing, Method::Recombination(Recombination::default())]);
            }
            methods.push(Method::BranchAndPrice(Box::default()));
        }
        PatternType::ThreeStage | PatternType::TShape | PatternType::Guillotine => {
            methods.push(Method::Recreate(Box::default()));
            methods.extend(material.repeats().then_some(correction));
            let size = material.types.len() as f64 * material.pieces_per_sheet();
            if size <= STACKS_LP_SIZE || material.is_bulk() {
                methods.extend(by_the_lp);
                methods.push(listing);
            }
        }
        PatternType::Groups(_) => {
            methods.push(correction);
            methods.extend(by_the_lp);
            methods.push(listing);
        }
    }
    methods
}

fn for_a_roll<'a>(common: &Common<'a>, trial: &'a Trial) -> Vec<Method<'a>> {
    let Common { material, incumbent, is_helper, .. } = *common;
    let mut methods = Vec::new();
    if let Some(strips) = &incumbent.strips {
        let planner = Box::new(Planner::new(strips, trial, is_helper));
        methods.push(Method::Strips { planner, taken: None });
    }
    for &direction in material.sizes[0].geometry.directions {
        methods.push(Method::Shorten(Box::new(Shorten::new(material, direction))));
    }
    if !is_helper {
        methods.push(Method::Bisect(Bisect::new(material)));
    }
    methods
}

impl Method<'_> {
    /// What a [`Trial`] switches it off by, and counts it under.
    fn name(&self) -> &'static str {
        match self {
            Self::Correction(_) => "order/correction",
            Self::Generation => "order/generation",
            Self::Dive => "order/dive",
            Self::Listing(_) => "order/listing",
            Self::Recombination(_) => "order/recombination",
            Self::BranchAndPrice(_) => "order/branch-and-price",
            Self::Recreate(_) => "order/recreate",
            Self::Strips { .. } => "roll/strips",
            Self::Shorten(_) => "roll/shorten",
            Self::Bisect(_) => "roll/bisect",
        }
    }

    /// The table of shares. The first row that applies counts, and with 0 the method waits.
    fn share(&self, common: &Common) -> f64 {
        let Common { material, incumbent, is_helper, has_plan, .. } = *common;
        match self {
            Self::Correction(_) if material.has_constraints() && !has_plan => 0.0,
            // Under placement constraints its sheets come from beams, which see slivers and defects coming.
            Self::Correction(_) if material.has_constraints() => 6.0,
            Self::Correction(correction) if correction.passes < EARLY_PASSES => 1.0,
            Self::Correction(_) => 0.5,

            Self::Generation if !has_plan || !common.can_generate() => 0.0,
            // In a bulk order with stacks, its rounded solution is the plan.
            Self::Generation if common.rounds_the_lp() => 60.0,
            Self::Generation if common.is_settled() && is_helper => 0.0,
            Self::Generation if common.is_settled() && !common.lp_may_raise_bound() => 0.5,
            Self::Generation if material.types.len() > SLOW_LP_TYPES => 0.5,
            // The dives and the listing wait for it.
            Self::Generation => 4.0,

            Self::Dive if !common.is_settled() => 0.0,
            // With many pieces a sheet, dives find most of the plans that branch and price still lacks.
            Self::Dive if common.branching_leads() && !common.has_few_pieces() => 9.0,
            Self::Dive if common.recombines() => 1.0,
            Self::Dive => 2.0,

            Self::Listing(_) if is_helper || !common.has_duals_for_a_list() => 0.0,
            Self::Listing(_) => {
                match (material.rules.pattern_type.capabilities().lists, common.has_few_pieces()) {
                    // Lists are short with few pieces a sheet.
                    (true, true) => 3.0,
                    (true, false) => 1.5,
                    // Where the search cannot list, each set of pieces takes a search.
                    (false, true) => 0.6,
                    (false, false) => 0.0,
                }
            }

            // On long orders of large pieces it is the only method that still finds plans after the first dives.
            Self::Recombination(_) if common.is_settled() && common.recombines() => 9.0,
            Self::Recombination(_) => 0.0,

            Self::BranchAndPrice(search) if search.has_failed || is_helper => 0.0,
            Self::BranchAndPrice(_) if common.work < BRANCHING_AFTER => 0.0,
            // With one size it closes most of what the LP leaves open. With several, plans matter more.
            Self::BranchAndPrice(_) if common.branching_leads() => 12.0,
            Self::BranchAndPrice(_) => 3.0,

            // With few pieces a sheet, the LP makes more of its sheets than it does itself.
            Self::Recreate(_) if common.has_few_pieces() => 4.0,
            Self::Recreate(_) => 10.0,

            Self::Strips { .. } if incumbent.bound_by_strips() > common.limit() => 0.0,
            Self::Strips { planner, taken } if planner.common.has_ended_with(*taken) => 0.0,
            Self::Strips { .. } => 1.0,

            Self::Shorten(shorten) if shorten.leads(incumbent) => 1.0,
            Self::Shorten(shorten) if shorten.has_plan() => 0.15,
            Self::Shorten(_) => 0.0,

            // Under placement constraints it only serves to find a first plan.
            Self::Bisect(_) if material.has_constraints() && incumbent.gap().score.missing == 0 => {
                0.0
            }
            Self::Bisect(_) => 0.15,
        }
    }

    /// One turn after so many `turns`, until the work `end` at the latest. Returns a plan if it has one to offer.
    fn run(
        &mut self,
        common: &mut Common,
        oracle: &mut Oracle,
        turns: u32,
        end: u64,
    ) -> Option<Solution> {
        let Common { material, incumbent, .. } = *common;
        match self {
            Self::Correction(correction) => {
                common.has_plan = true;
                Some(correction.pass(material, oracle, end))
            }
            Self::Generation => {
                common.generate(oracle, end);
                let master = common.generation.as_ref()?.master();
                common.rounds_the_lp().then(|| dive::rounded(material, oracle, master))
            }
            Self::Dive => {
                let master = common.generation.as_ref()?.master();
                Some(dive::dive(material, oracle, master, common.limit(), turns == 0, end))
            }
            Self::Listing(listing) => listing.step(common, oracle, end),
            Self::Recombination(recombination) => recombination.step(common, oracle),
            Self::BranchAndPrice(search) => search.step(common, oracle, end),
            Self::Recreate(recreate) => {
                common.has_plan |= turns >= RECREATE_TURNS_ALONE;
                // Annealing meets good sheets far more cheaply than pricing with stacks does.
                if common.has_few_pieces()
                    && let Some(generation) = &mut common.generation
                {
                    generation.add_promising(recreate.sheets(material, oracle));
                }
                recreate.step(incumbent, oracle, end)
            }
            Self::Strips { planner, taken } => {
                planner.step(oracle, end);
                if material.sizes[0].geometry.directions.len() == 1 {
                    common.raise(incumbent.bound_by_strips());
                }
                let best = &planner.common.incumbent.lock().best;
                let is_new = taken.replace(best.score) != Some(best.score);
                is_new.then(|| joined(material, &best.batches))
            }
            Self::Shorten(shorten) => shorten.step(incumbent, oracle, end),
            Self::Bisect(bisect) => bisect.step(common, oracle, end),
        }
    }
}
