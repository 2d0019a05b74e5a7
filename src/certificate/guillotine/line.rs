//! An index of the listed blocks that have one side in common, to find those that fit and have enough profit.

/// A store's sets of one size, by falling profit.
#[derive(Clone, Copy)]
pub(super) struct Bucket {
    pub number: u32,
    /// The profit of its first set.
    pub best: i32,
}

pub(super) struct Member {
    /// The side that is not the common one.
    pub side: u64,
    pub bucket: Bucket,
    /// The best profit in this bucket and the earlier ones.
    best_so_far: i32,
}

/// The buckets of one length, which make a column, or of one width, which make a row.
pub(super) struct Line {
    /// The common side.
    pub side: u64,
    /// By rising side.
    pub members: Vec<Member>,
}

impl Line {
    pub fn new(side: u64) -> Self {
        Self { side, members: Vec::new() }
    }

    pub fn push(&mut self, side: u64, bucket: Bucket) {
        self.members.push(Member { side, bucket, best_so_far: self.best().max(bucket.best) });
    }

    fn best(&self) -> i32 {
        self.members.last().map_or(0, |last| last.best_so_far)
    }

    /// Its buckets up to a side that have a block of at least this profit.
    pub fn reaching(&self, side: u64, floor: i32) -> impl Iterator<Item = Bucket> {
        let members = if self.best() < floor { &[][..] } else { &self.members };
        let fitting = &members[..members.partition_point(|member| member.side <= side)];
        let near = fitting.iter().rev().take_while(move |member| member.best_so_far >= floor);
        near.map(|member| member.bucket).filter(move |bucket| bucket.best >= floor)
    }
}

/// Those of these rising lines whose common side is at most `side`.
pub(super) fn up_to(lines: &[Line], side: u64) -> &[Line] {
    &lines[..lines.partition_point(|line| line.side <= side)]
}
