//! Checks one sheet that is given as pieces with coordinates, and no cuts.

use super::band::{Band, Interval, Located};
use super::checker::check_fit;
use super::cut_finder::CutFinder;
use super::{
    Direction, Form, Item, MAX_STAGES, Matches, Pattern, PatternType, Rules, Sheet, StockSheet,
    Violation,
};

/// How pieces with coordinates can be cut.
pub struct Cutting {
    /// The cuts, without the gaps between their panels. So it says nothing of defects or of the least waste.
    pub pattern: Pattern,
    /// The fewest stages that part the pieces, whatever the pattern type and the saw limits.
    pub stages: usize,
    /// Of a roll it is the length used, with both margins.
    pub sheet: Sheet,
}

/// Why they cannot be cut. A piece is named by its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misplacement {
    /// A piece is not within the sheet's margins.
    Outside {
        line: u64,
    },
    OnDefect {
        line: u64,
        defect: usize,
    },
    /// Two pieces overlap, or else are less than a kerf apart.
    TooClose {
        lines: [u64; 2],
        is_overlap: bool,
    },
    /// No guillotine cuts part these pieces.
    Interlocked {
        lines: Vec<u64>,
    },
    /// [`MAX_STAGES`] do not part all pieces.
    TooDeep,
    /// Guillotine cuts exist, in so many stages, and break a rule.
    Forbidden {
        stages: usize,
        by: Forbidden,
    },
}

/// What rules out the cuts of a sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Forbidden {
    PatternType,
    /// The strip limits or the least waste.
    SawLimits,
    Rule(Violation),
}

/// Checks every rule but the demands. The `rules` are those on this stock, and each piece has its item's size.
///
/// # Errors
/// The first rule broken.
pub fn check_coordinates(
    stock: &StockSheet,
    items: &[Item],
    matches: Option<&Matches>,
    rules: &Rules,
    pieces: &[Located],
) -> Result<Cutting, Misplacement> {
    let (x, y) = rules.origin();
    let (length, width) = rules.inside(stock.sheet());
    let room = [Interval::new(x, length), Interval::new(y, width)];
    check_places(pieces, room, stock)?;
    let stages = fewest_stages(pieces, room, rules)?;
    let Some(matches) = matches else { return cut(stock, items, rules, pieces, room, stages) };
    let blocks = matches.located_blocks(pieces, rules.kerf).map_err(|item| {
        Misplacement::Forbidden { stages, by: Forbidden::Rule(Violation::MatchBroken { item }) }
    })?;
    let cutting =
        check_coordinates(&stock.clone().with_defects([]), &matches.items, None, rules, &blocks)?;
    Ok(Cutting { pattern: matches.expanded(&cutting.pattern), ..cutting })
}

fn check_places(
    pieces: &[Located],
    room: [Interval; 2],
    stock: &StockSheet,
) -> Result<(), Misplacement> {
    for &Located { line, x, y, .. } in pieces {
        let is_within =
            |side: Interval, room: Interval| room.start <= side.start && side.end <= room.end;
        if !is_within(x, room[0]) || !is_within(y, room[1]) {
            return Err(Misplacement::Outside { line });
        }
        let defect = stock.defects().iter().position(|defect| {
            x.is_near(Interval::new(defect.x(), defect.length()), 0)
                && y.is_near(Interval::new(defect.y(), defect.width()), 0)
        });
        if let Some(defect) = defect {
            return Err(Misplacement::OnDefect { line, defect });
        }
    }
    Ok(())
}

/// With a first cut that the rules allow.
fn fewest_stages(
    pieces: &[Located],
    room: [Interval; 2],
    rules: &Rules,
) -> Result<usize, Misplacement> {
    let any_cuts =
        Rules { pattern_type: PatternType::Guillotine, kerf: rules.kerf, ..Rules::default() };
    let finder = CutFinder { rules: &any_cuts, most_stages: MAX_STAGES };
    let mut fewest = MAX_STAGES;
    for &direction in rules.directions() {
        let pattern = finder.pattern(pieces, room, direction);
        fewest = fewest.min(pattern.map_err(|stuck| cause_of(stuck, rules.kerf))?.stages());
    }
    Ok(fewest)
}

/// Why no cut parts these pieces.
fn cause_of(mut stuck: Vec<Located>, kerf: u64) -> Misplacement {
    let can_be_cut = |direction| Band::all_of(&stuck, direction, kerf).len() > 1;
    if can_be_cut(Direction::Length) || can_be_cut(Direction::Width) {
        return Misplacement::TooDeep;
    }
    stuck.sort_by_key(|piece| piece.x.start);
    for (index, one) in stuck.iter().enumerate() {
        let mut later = stuck[index + 1..].iter().take_while(|other| one.x.is_near(other.x, kerf));
        if let Some(other) = later.find(|other| one.y.is_near(other.y, kerf)) {
            let lines = [one.line.min(other.line), one.line.max(other.line)];
            let is_overlap = one.x.is_near(other.x, 0) && one.y.is_near(other.y, 0);
            return Misplacement::TooClose { lines, is_overlap };
        }
    }
    stuck.sort_by_key(|piece| piece.line);
    Misplacement::Interlocked { lines: stuck.iter().map(|piece| piece.line).collect() }
}

/// Finds cuts under all the rules, and hands them to the checker of patterns.
fn cut(
    stock: &StockSheet,
    items: &[Item],
    rules: &Rules,
    pieces: &[Located],
    room: [Interval; 2],
    stages: usize,
) -> Result<Cutting, Misplacement> {
    let finder = CutFinder { rules, most_stages: rules.pattern_type.most_stages() };
    let tried = |&direction: &Direction| {
        let Ok(pattern) = finder.pattern(pieces, room, direction) else {
            let is_by_saw = rules.restriction(&[]).is_some() && stages <= finder.most_stages;
            return Err(if is_by_saw { Forbidden::SawLimits } else { Forbidden::PatternType });
        };
        check_fit(stock.sheet(), &[], items, rules, &pattern).map_err(Forbidden::Rule)?;
        Ok(pattern)
    };
    // A rule that is broken says more than the stages of the other direction.
    let results = rules.directions().iter().map(tried);
    let best =
        results.min_by_key(|result| (result.is_err(), !matches!(result, Err(Forbidden::Rule(_)))));
    let pattern = best.unwrap_or(Err(Forbidden::PatternType));
    let pattern = pattern.map_err(|by| Misplacement::Forbidden { stages, by })?;

    let end = pieces.iter().map(|piece| piece.x.end).max().unwrap_or(room[0].start);
    let slack =
        if finder.is_clear(end, pieces, Direction::Width) { 0 } else { rules.least_slack() };
    let sheet = match stock.form() {
        Form::Roll => Sheet::new(end + slack + rules.margins[1], stock.sheet().width()),
        Form::Sheet | Form::Bar => stock.sheet(),
    };
    // A bar is its own strip.
    let stages = if stock.form() == Form::Bar { stages.min(1) } else { stages };
    Ok(Cutting { pattern, stages, sheet })
}
