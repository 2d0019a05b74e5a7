//! Makes a plan of a solution of the staged LP: the widest strips go to the widest places.

use super::branch::Filling;
use super::choice::Usage;
use super::tuning::WHOLE;
use super::view::View;
use crate::best_fit;
use crate::draft::{Draft, Partial};
use crate::material::Material;
use twocut_problem::{Pattern, Pieces, Strip};

/// Equal sheets, with the classes of their free places and the strips that they have.
#[derive(Clone)]
struct Sheets {
    count: u64,
    /// `(class, places)`, the widest last.
    free: Vec<(usize, u64)>,
    strips: Vec<Strip>,
}

/// Fractional uses are rounded down, and best fit cuts what that leaves.
pub(super) fn assemble(material: &Material, views: &[View], usage: &Usage) -> Draft {
    let mut partial = Partial::empty(material);
    for (number, view) in views.iter().enumerate() {
        let own = usage.iter().filter(|used| used.0.view == number);
        let own =
            own.map(|&(filling, uses)| (filling, (uses + WHOLE) as u64)).filter(|used| used.1 > 0);
        let (mut strips, sheets): (Vec<_>, Vec<_>) = own.partition(|used| used.0.class.is_some());
        let empty = |(filling, count): (&Filling, u64)| {
            let free = filling.selection.iter().rev().copied().collect();
            Sheets { count, free, strips: Vec::new() }
        };
        let mut sheets: Vec<Sheets> = sheets.into_iter().map(empty).collect();
        strips.sort_by_key(|used| used.0.class);
        for (filling, count) in strips {
            place(&mut sheets, &strip_of(material, view, filling), filling.class, count);
        }
        for Sheets { count, strips, .. } in sheets {
            partial.cut(view.size, &Pattern::new(view.direction, strips), count);
        }
    }
    best_fit::draft(material, partial)
}

fn strip_of(material: &Material, view: &View, filling: &Filling) -> Strip {
    let widest = view.classes.partition_point(|class| class.shapes.start <= filling.selection[0].0);
    let pieces = filling.selection.iter().map(|&(shape, count)| {
        Pieces::new(view.shapes[shape].kind, count, view.shapes[shape].is_turned)
    });
    Strip::new(u64::from(view.classes[widest - 1].width) - material.rules.kerf, 1, pieces)
}

fn place(sheets: &mut Vec<Sheets>, strip: &Strip, class: Option<usize>, mut left: u64) {
    while left > 0 {
        let widest =
            sheets.iter().enumerate().filter_map(|(at, own)| Some((*own.free.last()?, at)));
        let Some(((own_class, places), at)) = widest.min().filter(|own| Some(own.0.0) <= class)
        else {
            return;
        };
        let repeat = places.min(left);
        let count = sheets[at].count.min(left / repeat);
        if count < sheets[at].count {
            sheets.push(Sheets { count: sheets[at].count - count, ..sheets[at].clone() });
        }
        let own = &mut sheets[at];
        own.free.pop();
        own.free.extend((repeat < places).then_some((own_class, places - repeat)));
        own.strips.push(Strip(strip.0.times(repeat)));
        (own.count, left) = (count, left - count * repeat);
    }
}
