//! Hands the pieces of each kind out to the items that were merged into it.

use twocut_problem::{Lots, Pattern, Pieces, Supply};

/// One of the items of a kind.
#[derive(Clone, Copy)]
pub struct Member {
    /// What the pattern has in place of the item.
    pub kind: u32,
    /// The item's own number.
    pub item: u32,
    /// The pieces that it still wants.
    pub demand: u64,
}

/// The pattern with items in place of kinds. The `members` are by rising kind, each wants at least one piece, and
/// together they want all that the pattern has. A repeated panel is split where its copies get different items.
pub fn hand_out(pattern: &Pattern, members: Vec<Member>) -> Pattern {
    pattern.drawn_from(&mut Members(members))
}

struct Members(Vec<Member>);

impl Members {
    /// The place of a kind's first member that still wants a piece.
    fn next_of(&self, kind: usize) -> usize {
        self.0.partition_point(|member| (member.kind as usize, member.demand) < (kind, 1))
    }
}

impl Supply for Members {
    fn alike(&self, kind: usize) -> u64 {
        self.0[self.next_of(kind)].demand
    }

    fn draw(&mut self, lot: Pieces, times: u64, drawn: &mut Lots) {
        let mut wanted = lot.count();
        while wanted > 0 {
            let next = self.next_of(lot.item());
            let member = &mut self.0[next];
            let count = wanted.min(member.demand / times);
            wanted -= count;
            member.demand -= count * times;
            drawn.push(Pieces::new(member.item as usize, count, lot.rotated()));
        }
    }
}
