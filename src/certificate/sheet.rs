//! Follows the proof for one sheet: its type, its claims and its views.

use crate::fault::{Fault, Result, ensure};
use crate::model::{Model, SheetProblem};
use crate::text::{Lines, number};
use crate::{guillotine, stacks, two_stage};
use twocut_problem::{Direction, FirstCut, Item, Matches, Options, PatternType};

/// The views that the first cut allows, in the order of a proof.
pub fn directions(options: &Options) -> &'static [Direction] {
    match options.rules.first_cut {
        FirstCut::Length => &[Direction::Length],
        FirstCut::Width => &[Direction::Width],
        _ => &[Direction::Length, Direction::Width],
    }
}

/// The word that names a view in a proof.
pub fn word_of(direction: Direction) -> &'static str {
    if direction == Direction::Length { "length" } else { "width" }
}

/// A pattern of one strip of stacks is a two-stage pattern in the other direction.
pub fn of_one_strip<'a>(problem: &SheetProblem<'a>) -> SheetProblem<'a> {
    let mut two_stage = problem.clone();
    let rules = &mut two_stage.options.rules;
    rules.pattern_type = PatternType::TwoStage;
    rules.first_cut = match rules.first_cut {
        FirstCut::Length => FirstCut::Width,
        FirstCut::Width => FirstCut::Length,
        either => either,
    };
    two_stage
}

/// Returns the value that no pattern is proved to exceed.
pub(crate) fn check(problem: &SheetProblem, lines: &mut Lines) -> Result<u64> {
    let pattern_type = problem.options.rules.pattern_type;
    let mut expect_type = || {
        let is_named = lines.next()? == ["type", &pattern_type.to_string()];
        ensure(is_named, "the proof is not for this pattern type")
    };
    match pattern_type {
        PatternType::TwoStage => check_views(problem, lines, two_stage::check_view),
        PatternType::ThreeStage | PatternType::TShape => {
            expect_type()?;
            let one_strip = check_views(&of_one_strip(problem), lines, two_stage::check_view)?;
            let several_strips = check_views(problem, lines, |model, lines| {
                stacks::check_view(model, pattern_type.has_head(), lines)
            })?;
            Ok(one_strip.max(several_strips))
        }
        PatternType::Guillotine => {
            expect_type()?;
            let mut one_view = problem.clone();
            one_view.options.rules.first_cut = FirstCut::Length;
            check_views(&one_view, lines, guillotine::check_view)
        }
        PatternType::Groups(_) => Err(Fault::Wrong("no proof covers this pattern type")),
    }
}

/// Reads a claim, checks it in each view, and returns it.
fn check_views(
    problem: &SheetProblem,
    lines: &mut Lines,
    check_view: impl Fn(&Model, &mut Lines) -> Result<()>,
) -> Result<u64> {
    let ["claim", claim, "scale", scale] = lines.next()?[..] else {
        return Err(Fault::Wrong("expected claim N scale N"));
    };
    let claim = number(claim)?;
    let scale = number(scale)?;
    for &direction in directions(&problem.options) {
        let is_named = lines.next()? == ["view", word_of(direction)];
        ensure(is_named, "expected the next view that the first cut allows")?;
        check_view(&Model::new(problem, direction, claim, scale)?, lines)?;
    }
    Ok(claim)
}

/// A proof's bound leaves out saw limits and defects, which only take patterns away. A match adds some, as its block
/// is cut in further stages.
pub(crate) fn refuse_matches(items: &[Item], options: &Options) -> Result<()> {
    ensure(Matches::new(items, &options.rules).is_none(), "no proof covers matched grain")
}
