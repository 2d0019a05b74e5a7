//! Finds the columns of the four edges.

use super::candidates::Draft;
use crate::read::table::heading::role_named;
use crate::read::table::role::Role;
use crate::read::table::vocabulary::{EDGE_PLACES, EDGES, FILLERS, HEIGHTS};
use crate::text::{among, fold, head, words};

/// A column whose heading may name an edge: "Edge Length 1", "Kante B2" or just "L1".
struct EdgeColumn {
    index: usize,
    /// The name of the side that the edge runs along.
    side: String,
    /// Which of the side's two edges it is, from 0.
    number: usize,
}

impl EdgeColumn {
    /// The side and the number may be in brackets, as under a heading of two rows.
    fn new(index: usize, title: &str) -> Option<Self> {
        let folded = fold(head(title, 60));
        let core = |part: &str| -> String {
            let words = words(part).into_iter();
            words.filter(|word| !among(EDGES, word) && !among(FILLERS, word)).collect()
        };
        let name = folded.split(['(', '[']).map(core).find(|name| !name.is_empty())?;
        if let Some(edge) = EDGE_PLACES.iter().position(|list| among(list, &name)) {
            return Some(Self { index, side: Role::SIDES[edge / 2].to_string(), number: edge % 2 });
        }
        let bare = ["edging", "edge"].iter().find_map(|word| name.strip_prefix(word));
        let name = bare.unwrap_or(&name);
        let has_digit = |&digit: &char| name.ends_with(digit) != name.starts_with(digit);
        let number = ['1', '2'].iter().position(has_digit)?;
        Some(Self { index, side: name.trim_matches(['1', '2']).to_owned(), number })
    }

    /// The edge that it names. In Portuguese C is the length, and L the width.
    fn role(&self, is_portuguese: bool) -> Option<Role> {
        let side = match (self.side.as_str(), role_named(&self.side)) {
            ("c" | "длине" | "довжині", _) => 0,
            ("l", _) if is_portuguese => 1,
            (_, Some(Role::Length)) => 0,
            (_, Some(Role::Width)) => 1,
            (name, _) if among("a|s|short|ширине|ширині", name) => 1,
            (name, _) => among(HEIGHTS, name).then_some(0)?,
        };
        Some(Role::EDGES[2 * side + self.number])
    }
}

impl Draft<'_> {
    /// Headings such as "L1", without a word for an edge, count only if all four edges have one.
    pub(super) fn find_edges(&mut self) {
        let unknown = self.header.unknown.iter();
        let named = unknown.filter_map(|&index| EdgeColumn::new(index, &self.header.titles[index]));
        let named = Vec::from_iter(named);
        let is_portuguese = named.iter().any(|edge| edge.side == "c");
        let edges = named.iter().filter_map(|edge| Some((edge.role(is_portuguese)?, edge.index)));
        let (plain, bare): (Vec<_>, Vec<_>) = edges.partition(|&(role, index)| {
            self.headings[index].is_edge || role.to_string() == self.headings[index].name
        });
        let is_among_bare = |edge: &Role| bare.iter().any(|(role, _)| role == edge);
        let are_all = plain.is_empty() && Role::EDGES.iter().all(is_among_bare);
        for (role, index) in if are_all { bare } else { plain } {
            if !self.has(role) {
                self.propose(role, index);
            }
        }
    }
}
