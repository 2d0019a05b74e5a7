//! Hands the pieces of each item type out to the items that were merged into it.

use twocut_problem::{Lots, Pattern, Pieces, Supply};

/// One of the items of an item type.
#[derive(Clone, Copy)]
pub struct Member {
    /// What the pattern has in place of the item.
    pub item_type: u32,
    /// The item's number.
    pub item: u32,
    /// The pieces that it still wants.
    pub demand: u64,
}

/// The pattern with items in place of item types. The `members` are by rising item type, each wants at least one piece, and
/// together they want all that the pattern has. A repeated panel is split where its copies get different items.
pub fn hand_out(pattern: &Pattern, members: Vec<Member>) -> Pattern {
    pattern.drawn_from(&mut Members { members })
}

struct Members {
    members: Vec<Member>,
}

impl Members {
    /// The place of an item type's first member that still wants a piece.
    fn next_of(&self, item_type: usize) -> usize {
        self.members
            .partition_point(|member| (member.item_type as usize, member.demand) < (item_type, 1))
    }
}

impl Supply for Members {
    fn alike(&self, item_type: usize) -> u64 {
        self.members[self.next_of(item_type)].demand
    }

    fn draw(&mut self, lot: Pieces, times: u64, drawn: &mut Lots) {
        let mut wanted = lot.count();
        while wanted > 0 {
            let next = self.next_of(lot.item());
            let member = &mut self.members[next];
            let count = wanted.min(member.demand / times);
            wanted -= count;
            member.demand -= count * times;
            drawn.push(Pieces::new(member.item as usize, count, lot.rotated()));
        }
    }
}
