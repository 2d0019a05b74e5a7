//! Optima of the other pattern types for about ten pieces: the least room that each subset takes, by
//! trying every way to split it. It counts kerfs directly, and has no bound and no symmetry rule.

use std::collections::BTreeSet;

use twocut::PatternType;

use super::brute_force::shapes;
use super::cases::Case;

const NEVER: u64 = u64::MAX / 4;

/// For each piece: the `(along, across)` that it may lie as.
type Ways = Vec<Vec<(u64, u64)>>;

pub fn optimum(case: &Case, along_length: bool) -> u64 {
    let ((length, width), shapes) = shapes(case, along_length);
    let items = case.instance.items();
    let pieces = (0..items.len()).flat_map(|at| (0..items[at].demand().unwrap()).map(move |_| at));
    let pieces: Vec<usize> = pieces.collect();
    let ways = |&item: &usize| shapes.iter().filter(|s| s.0 == item).map(|s| (s.1, s.2)).collect();
    let ways: Ways = pieces.iter().map(ways).collect();
    let strips_of_stacks = || strips_of_stacks(case, &ways, length, width);
    let widths = match case.pattern_type {
        PatternType::ThreeStage => side_by_side(&strips_of_stacks(), case.kerf),
        PatternType::TShape => {
            let plain = side_by_side(&plain_strips(case, &ways, length, width), case.kerf);
            beside(&strips_of_stacks(), &plain, case.kerf)
        }
        PatternType::Groups(most) => {
            let one = grids(case, &ways, length, width);
            (1..most.get()).fold(one.clone(), |fewer, _| beside(&one, &fewer, case.kerf))
        }
        PatternType::Guillotine => in_any_stages(case, &ways, length),
        other => panic!("there is no brute force for {other}"),
    };
    let value = |set| members(set).map(|piece| items[pieces[piece]].value()).sum();
    (1..widths.len()).filter(|&set| widths[set] <= width).map(value).max().unwrap_or(0)
}

fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..16).filter(move |piece| set >> piece & 1 == 1)
}

/// The subsets that are neither empty nor the whole.
fn parts(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |part| Some(part.checked_sub(1)? & set))
        .skip(1)
        .filter(|&p| p > 0)
}

/// The least size of each set in any number of parts, from its size as one.
fn side_by_side(as_one: &[u64], kerf: u64) -> Vec<u64> {
    let mut least = as_one.to_vec();
    for set in 1..least.len() {
        let split = |part| as_one[part] + kerf + least[set ^ part];
        least[set] = parts(set).map(split).fold(as_one[set], u64::min);
    }
    least
}

/// The least size of each set as one part of either sort, or as one of each.
fn beside(one: &[u64], other: &[u64], kerf: u64) -> Vec<u64> {
    let split = |set| parts(set).map(move |part| one[part] + kerf + other[set ^ part]);
    (0..one.len()).map(|set| split(set).fold(one[set].min(other[set]), u64::min)).collect()
}

/// The least width of each set within a length, by every cut between two parts of it.
fn in_any_stages(case: &Case, ways: &Ways, length: u64) -> Vec<u64> {
    // For each set: the `(length, width)` that no other of its patterns is within.
    let mut least = vec![Vec::new(); 1 << ways.len()];
    for set in 1..least.len() {
        let mut all: Vec<(u64, u64)> =
            if set.is_power_of_two() { ways[set.ilog2() as usize].clone() } else { Vec::new() };
        for part in parts(set).filter(|&part| part < set ^ part) {
            for (&(a, b), &(c, d)) in least[part]
                .iter()
                .flat_map(|one| least[set ^ part].iter().map(move |other| (one, other)))
            {
                all.extend([
                    (a + case.kerf + c, u64::max(b, d)),
                    (u64::max(a, c), b + case.kerf + d),
                ]);
            }
        }
        all.retain(|own| own.0 <= length);
        all.sort_unstable();
        all.dedup_by(|later, earlier| later.1 >= earlier.1);
        least[set] = all;
    }
    least.iter().map(|all| all.last().map_or(NEVER, |narrowest| narrowest.1)).collect()
}

/// The least width of each set as one strip of pieces.
fn plain_strips(case: &Case, ways: &Ways, length: u64, width: u64) -> Vec<u64> {
    let turned: Ways =
        ways.iter().map(|own| own.iter().map(|way| (way.1, way.0)).collect()).collect();
    let least = |set| (1..=width).find(|&strip| in_a_row(case, &turned, set, strip) <= length);
    (0..1 << ways.len()).map(|set| least(set).unwrap_or(NEVER)).collect()
}

/// The least width of each set as one grid, over all columns that leave no room for another.
fn grids(case: &Case, ways: &Ways, length: u64, width: u64) -> Vec<u64> {
    let sizes = BTreeSet::from_iter(ways.iter().flatten().map(|way| way.0));
    let (mut least, mut open) =
        (vec![NEVER; 1 << ways.len()], vec![(Vec::new(), length + case.kerf)]);
    while let Some((columns, room)) = open.pop() {
        let fitting = || sizes.iter().filter(|&size| size + case.kerf <= room);
        if columns.len() < ways.len() && fitting().next().is_some() {
            let next = fitting().filter(|&size| columns.last().is_none_or(|last| size <= last));
            open.extend(
                next.map(|&size| ([&columns[..], &[size]].concat(), room - size - case.kerf)),
            );
            continue;
        }
        let mut rows = vec![NEVER; least.len()];
        fill_row(case, ways, &columns, (0, 0), &mut rows, &mut BTreeSet::new());
        rows.iter_mut().filter(|row| **row > width).for_each(|row| *row = NEVER);
        least.iter_mut().zip(side_by_side(&rows, case.kerf)).for_each(|(a, b)| *a = b.min(*a));
    }
    least
}

/// Puts each piece, or none, in each cell of a row that has a `set` of pieces and a `width` so far.
fn fill_row(
    case: &Case,
    ways: &Ways,
    columns: &[u64],
    (set, width): (usize, u64),
    rows: &mut [u64],
    seen: &mut BTreeSet<(usize, usize, u64)>,
) {
    rows[set] = rows[set].min(width);
    let Some((&column, rest)) =
        columns.split_first().filter(|_| seen.insert((columns.len(), set, width)))
    else {
        return;
    };
    fill_row(case, ways, rest, (set, width), rows, seen);
    for piece in (0..ways.len()).filter(|piece| set >> piece & 1 == 0) {
        for &(along, across) in &ways[piece] {
            if if case.exact {
                along == column && (set == 0 || across == width)
            } else {
                along <= column
            } {
                fill_row(case, ways, rest, (set | 1 << piece, width.max(across)), rows, seen);
            }
        }
    }
}

/// The least sum of the second sizes of a set whose first sizes suit `size`.
fn in_a_row(case: &Case, ways: &Ways, set: usize, size: u64) -> u64 {
    let suits = |way: &&(u64, u64)| way.0 == size || (way.0 < size && !case.exact);
    let least = |piece: usize| ways[piece].iter().filter(suits).map(|way| way.1 + case.kerf).min();
    members(set).map(least).sum::<Option<u64>>().map_or(NEVER, |sum| sum.saturating_sub(case.kerf))
}

/// The least width of each set as one strip of stacks.
fn strips_of_stacks(case: &Case, ways: &Ways, length: u64, width: u64) -> Vec<u64> {
    let sets = 1 << ways.len();
    let by_length =
        |set| Vec::from_iter((0..=length).map(|stack| in_a_row(case, ways, set, stack)));
    let stacks: Vec<Vec<u64>> = (0..sets).map(by_length).collect();
    let mut least = vec![NEVER; sets];
    for strip in (1..=width).rev() {
        let shortest = |widths: &Vec<u64>| {
            widths.iter().position(|&own| own <= strip).map_or(NEVER, |at| at as u64)
        };
        let lengths = side_by_side(&Vec::from_iter(stacks.iter().map(shortest)), case.kerf);
        (1..sets).filter(|&set| lengths[set] <= length).for_each(|set| least[set] = strip);
    }
    least
}
