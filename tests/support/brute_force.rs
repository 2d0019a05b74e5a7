//! Optima by trying every strip in every state, with no bound and no symmetry rule.

use std::collections::{HashMap, HashSet};

use twocut::{FirstCut, PatternType};

use super::cases::Case;

/// `(item, size along the strip, size across it)`.
type Shape = (usize, u64, u64);
type Counts = Vec<u64>;

pub fn optimum(case: &Case) -> u64 {
    let directions: &[bool] = match case.first_cut {
        FirstCut::Length => &[true],
        FirstCut::Width => &[false],
        _ => &[true, false],
    };
    let optimum = match case.pattern_type {
        PatternType::TwoStage => one_direction,
        _ => super::subsets::optimum,
    };
    directions.iter().map(|&along_length| optimum(case, along_length)).max().unwrap()
}

/// The room along and across the strips, and every allowed orientation of every item.
pub fn shapes(case: &Case, along_length: bool) -> ((u64, u64), Vec<Shape>) {
    let orient = |l: u64, w: u64| if along_length { (l, w) } else { (w, l) };
    let mut shapes = Vec::new();
    for (index, item) in case.instance.items().iter().enumerate() {
        let (along, across) = orient(item.length(), item.width());
        shapes.push((index, along, across));
        if item.rotation().unwrap_or(case.rotate) {
            shapes.push((index, across, along));
        }
    }
    let sheet = case.instance.sheet();
    (orient(sheet.length() - 2 * case.margin, sheet.width() - 2 * case.margin), shapes)
}

fn one_direction(case: &Case, along_length: bool) -> u64 {
    let ((length, width), shapes) = shapes(case, along_length);
    let demands: Counts =
        case.instance.items().iter().map(|i| i.demand().unwrap_or(u64::MAX)).collect();
    // `(length used, width, counts)` of every strip, grown one piece at a time.
    let mut pending = vec![(0, 0, vec![0; demands.len()])];
    let mut seen: HashSet<(u64, u64, Counts)> = HashSet::new();
    while let Some((used, strip_width, counts)) = pending.pop() {
        for &(item, along, across) in &shapes {
            let used_after = if used == 0 { along } else { used + case.kerf + along };
            let matches = !case.exact || used == 0 || across == strip_width;
            if used_after <= length && matches && counts[item] < demands[item] {
                let mut longer = (used_after, strip_width.max(across), counts.clone());
                longer.2[item] += 1;
                if seen.insert(longer.clone()) {
                    pending.push(longer);
                }
            }
        }
    }
    let strips: HashSet<(u64, Counts)> =
        seen.into_iter().map(|(_, w, counts)| (w, counts)).collect();
    let strips: Vec<_> = strips.into_iter().collect();
    best_stack(case, &strips, width, demands, &mut HashMap::new())
}

fn best_stack(
    case: &Case,
    strips: &[(u64, Counts)],
    room: u64,
    left: Counts,
    known: &mut HashMap<(u64, Counts), u64>,
) -> u64 {
    if let Some(&value) = known.get(&(room, left.clone())) {
        return value;
    }
    let mut best = 0;
    for (width, counts) in strips {
        if *width <= room && counts.iter().zip(&left).all(|(count, left)| count <= left) {
            let take =
                |(&left, &count): (&u64, &u64)| if left == u64::MAX { left } else { left - count };
            let rest = left.iter().zip(counts).map(take).collect();
            let value: u64 =
                counts.iter().zip(case.instance.items()).map(|(n, i)| n * i.value()).sum();
            let room = (room - width).saturating_sub(case.kerf);
            best = best.max(value + best_stack(case, strips, room, rest, known));
        }
    }
    known.insert((room, left), best);
    best
}

/// The best grid: every choice of column lengths and row widths, and every way to fill its cells.
pub fn one_group_optimum(case: &Case, along_length: bool) -> u64 {
    let ((length, width), shapes) = shapes(case, along_length);
    let columns = maximal_stacks(shapes.iter().map(|shape| shape.1).collect(), length, case.kerf);
    let rows = maximal_stacks(shapes.iter().map(|shape| shape.2).collect(), width, case.kerf);
    let items = case.instance.items();
    let fill = |columns: &Vec<u64>, rows: &Vec<u64>| {
        let mut reachable = HashSet::from([vec![0; items.len()]]);
        for (column, row) in
            columns.iter().flat_map(|column| rows.iter().map(move |row| (column, row)))
        {
            for counts in reachable.clone() {
                for &(item, along, across) in &shapes {
                    if along <= *column
                        && across <= *row
                        && items[item].demand().is_none_or(|most| counts[item] < most)
                    {
                        let mut more = counts.clone();
                        more[item] += 1;
                        reachable.insert(more);
                    }
                }
            }
        }
        let value = |counts: &Counts| {
            counts.iter().zip(items).map(|(count, item)| count * item.value()).sum::<u64>()
        };
        reachable.iter().map(value).max().unwrap()
    };
    columns.iter().flat_map(|columns| rows.iter().map(|rows| fill(columns, rows))).max().unwrap()
}

/// Every multiset of `sizes` that fits `room` and has no room for more.
fn maximal_stacks(sizes: std::collections::BTreeSet<u64>, room: u64, kerf: u64) -> Vec<Vec<u64>> {
    let mut stacks = Vec::new();
    for &size in sizes.iter().filter(|&&size| size <= room) {
        let rest = maximal_stacks(
            sizes.range(..=size).copied().collect(),
            (room - size).saturating_sub(kerf),
            kerf,
        );
        stacks.extend(rest.into_iter().map(|rest| [vec![size], rest].concat()));
    }
    if stacks.is_empty() { vec![Vec::new()] } else { stacks }
}
