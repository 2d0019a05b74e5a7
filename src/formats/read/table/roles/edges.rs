//! Finds the columns of the four edges.

use super::{Column, Reading};
use crate::read::table::heading::Heading;
use crate::read::table::role::Role;
use crate::read::table::vocabulary::{EDGE_PLACES, EDGES, FILLERS, HEIGHTS};
use crate::text::{among, fold, head, words};

/// The name of a side, and which of its two edges: "Edge Length 1", "Kante B2" or just "L1".
/// They may be in brackets, as under a heading of two rows.
fn side_and_number(title: &str) -> Option<(String, usize)> {
    let folded = fold(head(title, 60));
    let core = |part: &str| -> String {
        words(part).into_iter().filter(|own| !among(EDGES, own) && !among(FILLERS, own)).collect()
    };
    let own = folded.split(['(', '[']).map(core).find(|own| !own.is_empty())?;
    if let Some(edge) = EDGE_PLACES.iter().position(|list| among(list, &own)) {
        return Some((["length", "width"][edge / 2].to_owned(), edge % 2));
    }
    let own = ["edging", "edge"].iter().find_map(|word| own.strip_prefix(word)).unwrap_or(&own);
    let number =
        ['1', '2'].iter().position(|&digit| own.ends_with(digit) != own.starts_with(digit))?;
    Some((own.trim_matches(['1', '2']).to_owned(), number))
}

impl Reading<'_> {
    /// Without a word for an edge, it takes all four to tell.
    pub(super) fn find_edges(&mut self) {
        let named = Vec::from_iter(
            self.open
                .iter()
                .filter_map(|&index| Some((index, side_and_number(&self.titles[index])?))),
        );
        // In Portuguese C is the length, and L the width.
        let is_portuguese = named.iter().any(|own| own.1.0 == "c");
        let side = |name: &str| match (name, Heading::new(name).meaning.map(|own| own.0)) {
            ("c", _) => Some(0),
            ("l", _) if is_portuguese => Some(1),
            (_, Some(Role::Length)) => Some(0),
            ("a" | "s" | "short", _) | (_, Some(Role::Width)) => Some(1),
            _ => among(HEIGHTS, name).then_some(0),
        };
        let edges = named.iter().filter_map(|(index, (name, number))| {
            Some((Role::EDGES[2 * side(name)? + number], *index))
        });
        let (plain, bare): (Vec<_>, Vec<_>) = edges.partition(|own| {
            self.headings[own.1].is_edge || own.0.to_string() == self.headings[own.1].name
        });
        let are_all = plain.is_empty()
            && Role::EDGES.iter().all(|role| bare.iter().any(|own| own.0 == *role));
        for (role, index) in if are_all { bare } else { plain } {
            if !self.has(role) {
                self.propose(role, 0, Column::whole(index));
            }
        }
    }
}
