//! Follows the steps of a proof for one sheet, view by view.

use std::cmp::Reverse;

use super::budget::Budget;
use super::fault::{Fault, ensure};
use super::guillotine::{self, Pricing};
use super::model::{Knapsack, Model};
use super::node::{Child, Filling, Node};
use super::ribbon;
use super::stacks::{self, Leads};
use super::text::{Lines, number, pairs, vector};
use twocut_problem::{Direction, FirstCut, Item, Matches, Options, PatternType};

/// The views that the rules allow, with their words.
pub fn directions(options: &Options) -> impl Iterator<Item = (Direction, &'static str)> + use<> {
    let all = [
        (Direction::Length, "length", FirstCut::Width),
        (Direction::Width, "width", FirstCut::Length),
    ];
    let first_cut = options.rules.first_cut;
    all.into_iter().filter(move |view| view.2 != first_cut).map(|view| (view.0, view.1))
}

/// Returns the value that no pattern is proved to exceed.
pub(super) fn check_sheet(
    sheet: &Knapsack,
    lines: &mut Lines,
    budget: &mut Budget,
) -> Result<u64, Fault> {
    match sheet.options.rules.pattern_type {
        PatternType::TwoStage => check_views(sheet, lines, budget, check_view),
        of_stacks @ (PatternType::ThreeStage | PatternType::TShape) => {
            let is_named = lines.next()? == ["type", &of_stacks.to_string()];
            ensure(is_named, "the proof is not for this pattern type")?;
            let options = &of_one_strip(sheet.options);
            let alone = check_views(&Knapsack { options, ..*sheet }, lines, budget, check_view)?;
            let beside = check_views(sheet, lines, budget, |model, lines, budget| {
                check_leads(model, of_stacks.has_head(), lines, budget)
            })?;
            Ok(alone.max(beside))
        }
        PatternType::Guillotine => {
            ensure(
                lines.next()? == ["type", "guillotine"],
                "the proof is not for this pattern type",
            )?;
            let options = &sheet.options.clone().with_first_cut(FirstCut::Length);
            check_views(&Knapsack { options, ..*sheet }, lines, budget, check_blocks)
        }
        PatternType::Groups(_) => Err(Fault::Wrong("no proof covers this pattern type")),
    }
}

/// One strip of stacks is a two-stage pattern in the other direction.
pub fn of_one_strip(options: &Options) -> Options {
    let first_cut = match options.rules.first_cut {
        FirstCut::Length => FirstCut::Width,
        FirstCut::Width => FirstCut::Length,
        either => either,
    };
    options.clone().with_pattern_type(PatternType::TwoStage).with_first_cut(first_cut)
}

fn check_views(
    sheet: &Knapsack,
    lines: &mut Lines,
    budget: &mut Budget,
    check_view: impl Fn(&Model, &mut Lines, &mut Budget) -> Result<(), Fault>,
) -> Result<u64, Fault> {
    let ["claim", claim, "scale", scale] = lines.next()?[..] else {
        return Err(Fault::Wrong("expected claim N scale N"));
    };
    let (claim, scale) = (number(claim)?, number(scale)?);
    for (direction, word) in directions(sheet.options) {
        ensure(
            lines.next()? == ["view", word],
            "expected the next view that the first cut allows",
        )?;
        check_view(&Model::new(sheet, direction, claim, scale)?, lines, budget)?;
    }
    Ok(claim)
}

fn check_leads(
    model: &Model,
    is_t_shape: bool,
    lines: &mut Lines,
    budget: &mut Budget,
) -> Result<(), Fault> {
    let mut open = stacks::lead_widths(model);
    while !open.is_empty() {
        match lines.next()?[..] {
            ["area"] => return check_area(model),
            ["leads", most, along, across, ref rest @ ..] => {
                let (most, cell) = (number(most)?, (number(along)?, number(across)?));
                ensure(open.contains(&most), "this width is not open")?;
                let (widths, multipliers) =
                    (*open.start()..=most, vector(rest, model.kinds.len())?);
                stacks::check(model, &Leads { is_t_shape, widths, cell, multipliers }, budget)?;
                open = most + 1..=*open.end();
            }
            _ => return Err(Fault::Wrong("expected leads or area")),
        }
    }
    Ok(())
}

fn check_blocks(model: &Model, lines: &mut Lines, budget: &mut Budget) -> Result<(), Fault> {
    match lines.next()?[..] {
        ["area"] => check_area(model),
        ["blocks", along, across, quantum, mark, ref rest @ ..] => {
            let (cell, quantum) = ((number(along)?, number(across)?), number(quantum)?);
            let (mark, multipliers) = (number(mark)?, vector(rest, model.kinds.len())?);
            guillotine::check(model, &Pricing { cell, quantum, mark, multipliers }, budget)
        }
        _ => Err(Fault::Wrong("expected blocks or area")),
    }
}

fn check_area(model: &Model) -> Result<(), Fault> {
    ensure(model.falls_short_by_area(), "the area allows a better pattern")
}

fn check_view(model: &Model, lines: &mut Lines, budget: &mut Budget) -> Result<(), Fault> {
    // The nodes from the root down, each with the memory of those above it, and its own.
    let mut path = vec![(Node::root(model), 0, 0)];
    while let Some((node, above, bytes)) = path.last_mut() {
        let words = lines.next()?;
        budget.spend(
            100 + 30 * words.len()
                + 4 * (model.kinds.len() + node.shapes.len())
                + 40 * node.filled.len(),
        )?;
        let multipliers = |words| vector(words, model.kinds.len());
        let mut child = None;
        match words[..] {
            ["bound", ref rest @ ..] => node.bound(model, &multipliers(rest)?, false, budget)?,
            ["list", ref rest @ ..] => {
                node.bound(model, &multipliers(rest)?, true, budget)?;
                *bytes = node.bytes();
            }
            ["close"] => child = Some(Child::Close),
            ["open", shape] => {
                let shape = model
                    .shapes
                    .get(number::<usize>(shape)?)
                    .ok_or(Fault::Wrong("there is no such shape"))?;
                child = Some(Child::Open(shape.width));
            }
            ["fill", ref rest @ ..] => child = Some(Child::Fill(filling(model, rest)?)),
            ["dominated", ref rest @ ..] => {
                let others = rest.split(|&word| word == "/").map(|strip| filling(model, strip));
                node.dominate(model, &others.collect::<Result<Vec<_>, _>>()?)?;
            }
            ["end"] => {
                ensure(node.is_closed(), "the node may still hold a better pattern")?;
                path.pop();
                continue;
            }
            ["area"] => return check_area(model),
            ["ribbon", along, across, gaps, ref rest @ ..] => {
                let falls_short = ribbon::falls_short(
                    model,
                    (number(along)?, number(across)?),
                    number(gaps)?,
                    &multipliers(rest)?,
                    budget,
                )?;
                return ensure(falls_short, "the ribbon allows a better pattern");
            }
            _ => return Err(Fault::Wrong("this is not a step")),
        }
        if let Some(child) = child {
            let (below, above) = (node.take(model, &child)?, *above + *bytes);
            let bytes = below.bytes();
            budget.hold(above + bytes)?;
            path.push((below, above, bytes));
        }
    }
    Ok(())
}

fn filling(model: &Model, words: &[&str]) -> Result<Filling, Fault> {
    let lots = pairs(words, model.shapes.len())?;
    ensure(!lots.is_empty() && lots.iter().all(|lot| lot.1 > 0), "a strip or a lot is empty")?;
    Ok(lots.into_iter().map(|(shape, count)| (Reverse(shape), count)).collect())
}

/// A proof's bound leaves out saw limits and defects, which only take patterns away. A match adds some, as its block
/// is cut in further stages.
pub(super) fn refuse_matches(items: &[Item], options: &Options) -> Result<(), Fault> {
    ensure(Matches::new(items, &options.rules).is_none(), "no proof covers matched grain")
}
