//! The methods that a planner gives turns to: each with its own state, and with the rule for when it
//! is worth how much work.

use super::common::Common;
use super::cutter::Cutter;
use super::draft::{Draft, Partial};
use super::heuristics::correction::{Correction, EXPONENT};
use super::heuristics::regroup::{self, Purpose};
use super::heuristics::{dive, recombine};
use super::lp::Generation;
use super::material::Material;
use super::proof::cover::Cover;
use super::proof::listing::Listing;
use super::record::Standing;
use super::recreate::Recreate;
use super::repair::repaired;
use super::staged::{Step, Tree};
use super::tuning::*;
use twocut_problem::{Form, PatternType};

pub(super) trait Method: Send {
    /// Its share of the work; 0 while it has to wait.
    fn weight(&self, common: &Common) -> f64;
    /// Whether it could still raise the bound.
    fn can_prove(&self, _: &Common) -> bool {
        false
    }
    /// Returns a plan if it has one to offer.
    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft>;
}

#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// The turns that the method has had.
    pub number: u32,
    /// The work by which it must end.
    pub end: u64,
}

impl Turn {
    /// Twice the work of the last turn.
    fn growing_work(self, cutter: &Cutter) -> u64 {
        let work = FIRST_TURN_WORK.saturating_mul(2_u64.saturating_pow(self.number));
        work.min(self.end.saturating_sub(cutter.work()))
    }
}

/// The methods for a material's pattern type. The first has the first turn.
pub(super) fn all<'a>(material: &'a Material, is_helper: bool) -> Vec<Box<dyn Method + 'a>> {
    if material.form == Form::Roll {
        return super::roll::methods(material, is_helper);
    }
    let exponent = if is_helper { EXPONENT + HELPER_EXPONENT } else { EXPONENT };
    let correct = Correct { correction: Correction::new(material, exponent), passes: 0 };
    // The others move pieces without a look at their neighbours.
    if material.has_site() {
        return vec![Box::new(Recreate::default()), Box::new(correct)];
    }
    let list = || Box::new(List(Listing::new(material))) as Box<dyn Method>;
    match material.rules.pattern_type {
        PatternType::TwoStage => {
            let mut methods: Vec<Box<dyn Method>> = vec![
                Box::new(correct),
                Box::new(Generate),
                Box::new(Regroup(None)),
                Box::new(Dive),
                Box::new(CoverKnown),
                Box::new(Recombine(None)),
            ];
            // With one size, branch and price proves whatever a list would.
            methods.extend((material.sizes.len() > 1).then(list));
            methods.push(Box::new(BranchAndPrice::default()));
            methods
        }
        PatternType::ThreeStage | PatternType::TShape | PatternType::Guillotine => {
            let mut methods: Vec<Box<dyn Method>> = vec![Box::new(Recreate::default())];
            if material.repeats() {
                methods.push(Box::new(correct));
            }
            let size = material.types.len() as f64 * material.pieces_per_sheet();
            if size <= STACKS_LP_SIZE || material.is_bulk() {
                methods.extend(by_the_lp().into_iter().chain([list()]));
            }
            methods
        }
        PatternType::Groups(_) => {
            let heuristics: [Box<dyn Method>; 3] =
                [Box::new(correct), Box::new(Regroup(None)), Box::new(Recombine(None))];
            heuristics.into_iter().chain(by_the_lp()).chain([list()]).collect()
        }
    }
}

fn by_the_lp() -> [Box<dyn Method>; 3] {
    [Box::new(Generate), Box::new(Dive), Box::new(CoverKnown)]
}

fn only_if(holds: bool, weight: f64) -> f64 {
    if holds { weight } else { 0.0 }
}

struct Correct {
    correction: Correction,
    passes: u32,
}

impl Method for Correct {
    fn weight(&self, common: &Common) -> f64 {
        match self.passes < EARLY_PASSES {
            _ if common.material.has_site() => {
                only_if(common.has_plan, weight::CORRECTION_ON_SITES)
            }
            true => weight::EARLY_CORRECTION,
            false => weight::CORRECTION,
        }
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let material = common.material;
        let sheet_work = match material.types.len() > MANY_TYPES {
            _ if material.has_site() => SHEET_WORK_ON_SITES,
            true => SHEET_WORK_OF_MANY_TYPES,
            false => SHEET_WORK << (self.passes / PASSES_PER_DOUBLING).min(MOST_DOUBLINGS),
        };
        (self.passes, common.has_plan) = (self.passes + 1, true);
        Some(repaired(material, &self.correction.pass(material, cutter, sheet_work, turn.end)))
    }
}

struct Generate;

impl Method for Generate {
    fn can_prove(&self, common: &Common) -> bool {
        common.can_generate() && common.lp_may_raise_bound()
    }

    fn weight(&self, common: &Common) -> f64 {
        if !common.can_generate() || !common.has_plan {
            0.0
        } else if common.rounds_the_lp() {
            weight::BULK_GENERATION
        } else if common.is_settled() && (common.is_helper || !common.lp_may_raise_bound()) {
            only_if(!common.is_helper, weight::SLOW_GENERATION)
        } else if common.material.types.len() > SLOW_LP_TYPES {
            weight::SLOW_GENERATION
        } else {
            weight::GENERATION
        }
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        common.generate(cutter, turn.end);
        let master = common.generation.as_ref().filter(|_| common.rounds_the_lp())?.master();
        Some(dive::dive(common.material, cutter, master, common.limit(), true, 0))
    }
}

/// With the plan that it is working on.
struct Regroup(Option<Draft>);

impl Method for Regroup {
    fn weight(&self, common: &Common) -> f64 {
        only_if(common.has_plan, weight::REGROUPING)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let best = common.record.lock().best.clone();
        let goes_on =
            |own: &Draft| own.score <= best.score && cutter.draws.below(TURNS_PER_RESTART) > 0;
        let mut draft = self.0.take().filter(goes_on).unwrap_or(best);
        let (end, score) = (turn.end.min(cutter.work() + REGROUPING_WORK), draft.score);
        while !cutter.is_past(end) && draft.score == score {
            regroup::step(common.material, cutter, &mut draft, Purpose::Spread);
        }
        // Its sheets are no use to the LP, so it goes to the record alone.
        common.record.offer(common.material, self.0.insert(draft));
        None
    }
}

struct Dive;

impl Method for Dive {
    fn weight(&self, common: &Common) -> f64 {
        let weight =
            if common.branching_leads() { weight::DIVE_BESIDE_STAGED } else { weight::DIVE };
        only_if(common.is_settled(), weight)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let master = common.generation.as_ref()?.master();
        Some(dive::dive(
            common.material,
            cutter,
            master,
            common.limit(),
            turn.number == 0,
            turn.end,
        ))
    }
}

struct CoverKnown;

impl Method for CoverKnown {
    fn weight(&self, common: &Common) -> f64 {
        let weight = match common.material.rules.pattern_type {
            PatternType::ThreeStage | PatternType::TShape | PatternType::Guillotine => {
                weight::COVER_OF_STACKS
            }
            PatternType::TwoStage | PatternType::Groups(_) => weight::COVER,
        };
        only_if(common.is_settled() && common.has_few_pieces(), weight)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let (material, work) = (common.material, turn.growing_work(cutter).min(MOST_COVER_WORK));
        let columns = common.generation.as_ref()?.master().columns().iter();
        let mut cover = Cover::new(material, cutter, Partial::empty(material), columns);
        let best = cover.search(material, cutter, common.limit(), cutter.work() + work).best?;
        Some(Draft::new(material, best))
    }
}

/// With the plan that it is working on.
struct Recombine(Option<Draft>);

impl Method for Recombine {
    fn weight(&self, common: &Common) -> f64 {
        let is_long = || common.record.lock().best.sheets() > LONG_ORDER;
        only_if(common.is_settled() && common.has_few_pieces() && is_long(), weight::RECOMBINATION)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, _: Turn) -> Option<Draft> {
        let generation = common.generation.as_ref()?;
        let Standing { best, price_bound, .. } = common.record.lock().clone();
        let most =
            best.score.price + (best.score.price.saturating_sub(price_bound) / GAP_DIVISOR).max(1);
        let goes_on = |own: &Draft| own.score.overdraft == 0 && own.score.price <= most;
        let draft = self.0.take().filter(goes_on).unwrap_or(best);
        let is_detour = cutter.draws.below(TURNS_PER_DETOUR) == 0;
        let slack = if is_detour { most + 1 - draft.score.price } else { 1 };
        let patterns = generation.master().columns().iter().chain(&common.listed);
        let next =
            recombine::step(common.material, cutter, &draft, slack, generation.bound(), patterns);
        Some(self.0.insert(next.unwrap_or(draft)).clone())
    }
}

struct List(Listing);

impl Method for List {
    fn can_prove(&self, common: &Common) -> bool {
        self.weight(common) > 0.0 && !self.0.is_hopeless()
    }

    fn weight(&self, common: &Common) -> f64 {
        let is_ready =
            |lp: &Generation| lp.is_converged() || (lp.is_settled() && lp.gap() < LISTING_GAP);
        let weight = match (
            common.material.rules.pattern_type.capabilities().lists,
            common.has_few_pieces(),
        ) {
            (true, true) => weight::SHORT_LISTING,
            (true, false) => weight::LISTING,
            (false, few) => only_if(few, weight::LISTING_BY_FITTING),
        };
        only_if(!common.is_helper && common.generation.as_ref().is_some_and(is_ready), weight)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let (material, duals) = (common.material, common.generation.as_ref()?.bound());
        let limit = if material.sizes.len() > 1 { common.limit() } else { common.bound() };
        let work = turn.end.saturating_sub(cutter.work());
        let (draft, bound) = self.0.step(material, cutter, duals, limit, work);
        common.raise(bound);
        if let Some(listed) = self.0.take_patterns() {
            common.listed = listed;
        }
        draft
    }
}

/// Branch and price, for limits on the price that rise from the bound in growing steps.
#[derive(Default)]
struct BranchAndPrice {
    tree: Option<Tree>,
    /// The limit of the tree's last step, and how far above the bound it was set.
    limit: u128,
    step: u128,
    is_off: bool,
}

impl Method for BranchAndPrice {
    fn can_prove(&self, _: &Common) -> bool {
        !self.is_off
    }

    fn weight(&self, common: &Common) -> f64 {
        let weight =
            if common.branching_leads() { weight::STAGED } else { weight::STAGED_OF_SIZES };
        only_if(!self.is_off && !common.is_helper && common.work >= STAGED_AFTER, weight)
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        let (material, bound) = (common.material, common.bound());
        if turn.number == 0 {
            self.tree = Tree::new(material, cutter);
        }
        self.is_off = self.tree.is_none();
        let (tree, end) = (self.tree.as_mut()?, turn.end.min(cutter.work() + STAGED_TURN_WORK));
        if self.limit < bound {
            let least = u128::from(material.highest_price() / FIRST_STEP_PARTS);
            self.step = self.step.max(least);
            self.limit = bound.saturating_add(self.step);
            tree.restart(material);
        }
        self.limit = self.limit.min(common.limit());
        let (limit, mut plan) = (self.limit, None);
        while plan.is_none() && !cutter.is_past(end) {
            match tree.step(material, cutter, limit) {
                Step::Priced | Step::Split(_) | Step::Leaf(_) | Step::Restart => continue,
                Step::Plan(draft) => plan = Some(draft),
                Step::Refuted => {
                    common.raise(limit + 1);
                    self.step += self.step * u128::from(tree.has_branched());
                }
                Step::Failed => self.is_off = true,
            }
            break;
        }
        common.record.lock().offer_duals(tree.root_bound());
        plan
    }
}

impl Method for Recreate {
    fn weight(&self, common: &Common) -> f64 {
        if common.has_few_pieces() {
            weight::RECREATE_FEW_PIECES
        } else {
            weight::RUIN_AND_RECREATE
        }
    }

    fn run(&mut self, common: &mut Common, cutter: &mut Cutter, turn: Turn) -> Option<Draft> {
        common.has_plan |= turn.number >= RECREATE_TURNS_ALONE;
        // Annealing meets good sheets far more cheaply than pricing with stacks does.
        if common.has_few_pieces()
            && let Some(generation) = &mut common.generation
        {
            generation.add_promising(self.sheets(common.material, cutter));
        }
        self.step(common.material, cutter, common.record, turn.end)
    }
}
