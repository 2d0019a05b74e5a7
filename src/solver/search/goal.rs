//! What a search is asked and what it answers, for every pattern type.

use twocut_problem::{Pattern, Statistics, StoppedBy};

use crate::model::{Layout, Problem, hand_out};

/// Gets the value and the bound when they have moved, and a way to ask for the best pattern.
pub(crate) type Report<'a> = dyn Fn(i64, i64, &dyn Fn() -> Option<Valued>) + Sync + 'a;

/// What to look for, in the problem's fixed point.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    /// Only patterns worth more than this matter.
    pub above: i64,
    /// A gap of this much counts as closed.
    pub slack: i64,
    /// Ends the search soon after the first pattern that matters: once it has so many, or its work has doubled.
    /// Until then the cutoff does not rise, so later patterns need not beat the first.
    pub harvest: Option<usize>,
    /// A harvest also keeps the patterns that it happens to meet, and that are less than this below `above`.
    pub near_miss: i64,
    /// The work after which to give up.
    pub work_limit: u64,
    pub stop: &'a (dyn Fn() -> bool + Sync),
    pub report: Option<&'a Report<'a>>,
    /// Makes the search a listing: the cutoff does not rise, and this gets patterns worth more than `above`. The
    /// pieces of any such pattern are then among those of one that it got.
    pub list: Option<&'a (dyn Fn(Found) + Sync)>,
}

impl<'a> Goal<'a> {
    /// The best pattern that is worth more than `above`, within so much work.
    pub fn above(above: i64, work_limit: u64, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self {
            above,
            slack: 0,
            harvest: None,
            near_miss: 0,
            work_limit,
            stop,
            report: None,
            list: None,
        }
    }
}

/// A pattern in the terms of the search that found it. Most are never asked for.
#[derive(Clone)]
pub enum Found {
    Layout(Layout),
    /// A pattern with item types in place of items.
    OfTypes(Pattern),
}

impl From<Layout> for Found {
    fn from(layout: Layout) -> Self {
        Self::Layout(layout)
    }
}

impl From<Pattern> for Found {
    fn from(pattern: Pattern) -> Self {
        Self::OfTypes(pattern)
    }
}

impl Found {
    /// The pattern with the problem's item types in place of items, as it is given out.
    pub(crate) fn to_types(&self, problem: &Problem) -> Pattern {
        problem.tidied(match self {
            Self::Layout(layout) => layout.to_types(problem),
            Self::OfTypes(pattern) => pattern.clone(),
        })
    }

    /// The pattern with the caller's items.
    pub fn to_pattern(&self, problem: &Problem) -> Pattern {
        hand_out(&self.to_types(problem), problem.members.clone())
    }
}

/// A pattern and its value.
#[derive(Clone)]
pub struct Valued {
    pub value: i64,
    pub pattern: Found,
}

/// How a search has ended.
pub struct Outcome {
    /// By rising value: the harvest, or the best after some that it replaced. All are worth more than the goal's `above`.
    pub found: Vec<Valued>,
    /// The patterns of a harvest that are worth no more than that, by rising value.
    pub near_misses: Vec<Valued>,
    /// No pattern is worth more.
    pub bound: i64,
    /// Whether the bound is within the slack of the best pattern, or of the goal's `above`.
    pub proved: bool,
    /// The limit on memory or depth, if that is what kept it from a proof.
    pub limit: Option<StoppedBy>,
    /// The work of the first thread.
    pub work: u64,
    pub statistics: Statistics,
}

impl Outcome {
    /// Its patterns with the caller's items, the best first.
    pub fn patterns(&self, problem: &Problem) -> impl Iterator<Item = Pattern> {
        self.found.iter().rev().map(|found| found.pattern.to_pattern(problem))
    }
}
