//! The rules that a pattern can break.

/// The first rule that a pattern breaks. Strips, stacks and items are counted from 0, as listed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The options ask for the other first cut.
    #[error("the first cut runs the wrong way")]
    WrongFirstCut,
    /// A strip has no width.
    #[error("strip {strip} has no width")]
    #[non_exhaustive]
    ZeroWidth {
        /// The strip.
        strip: usize,
    },
    /// The instance has no such item.
    #[error("strip {strip} holds item {item}, which does not exist")]
    #[non_exhaustive]
    UnknownItem {
        /// The strip.
        strip: usize,
        /// The number given.
        item: usize,
    },
    /// A piece is turned without permission.
    #[error("strip {strip} turns item {item}, which may not turn")]
    #[non_exhaustive]
    RotationForbidden {
        /// The strip.
        strip: usize,
        /// The item.
        item: usize,
    },
    /// A piece sticks out of its strip.
    #[error("item {item} is wider than strip {strip}")]
    #[non_exhaustive]
    PieceTooWide {
        /// The strip.
        strip: usize,
        /// The item.
        item: usize,
    },
    /// A piece of an exact pattern would need trimming.
    #[error("item {item} is narrower than strip {strip}, and an exact pattern allows no trimming")]
    #[non_exhaustive]
    NeedsTrimming {
        /// The strip.
        strip: usize,
        /// The item.
        item: usize,
    },
    /// A strip's pieces or stacks and their kerfs are longer than the sheet inside its margins.
    #[error("{}", self.in_steps())]
    #[non_exhaustive]
    StripTooLong {
        /// The strip.
        strip: usize,
        /// The length of the pieces and kerfs.
        needed: u128,
        /// The length inside the margins.
        room: u64,
    },
    /// The strips and kerfs are wider than the sheet inside its margins.
    #[error("{}", self.in_steps())]
    #[non_exhaustive]
    StripsTooWide {
        /// The width of the strips and kerfs.
        needed: u128,
        /// The width inside the margins.
        room: u64,
    },
    /// A strip of a two-stage pattern has stacks.
    #[error("strip {strip} has stacks, which a two-stage pattern does not have")]
    #[non_exhaustive]
    StacksForbidden {
        /// The strip.
        strip: usize,
    },
    /// More than one strip of a T-shape is no two-stage strip.
    #[error("strip {strip} is a second one that needs a third stage, and a t-shape has only one")]
    #[non_exhaustive]
    SecondHead {
        /// The strip.
        strip: usize,
    },
    /// A stack has no length.
    #[error("stack {stack} of strip {strip} has no length")]
    #[non_exhaustive]
    ZeroLength {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
    },
    /// A piece sticks out of its stack.
    #[error("item {item} is longer than stack {stack} of strip {strip}")]
    #[non_exhaustive]
    PieceTooLong {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
        /// The item.
        item: usize,
    },
    /// A piece in a stack of an exact pattern would need trimming.
    #[error(
        "item {item} is shorter than stack {stack} of strip {strip}, and an exact pattern allows no trimming"
    )]
    #[non_exhaustive]
    PieceTooShort {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
        /// The item.
        item: usize,
    },
    /// A stack's pieces and kerfs are wider than its strip.
    #[error("{}", self.in_steps())]
    #[non_exhaustive]
    StackTooWide {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
        /// The width of the pieces and kerfs.
        needed: u128,
        /// The strip's width.
        room: u64,
    },
    /// A stack has strips, and the pattern type has no such stage.
    #[error("stack {stack} of strip {strip} has strips, which only a guillotine pattern has")]
    #[non_exhaustive]
    StripsForbidden {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
    },
    /// A stack's strips break a rule, as a pattern on that stack.
    #[error("in stack {stack} of strip {strip}: {violation}")]
    #[non_exhaustive]
    InStack {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
        /// The rule, with the numbers of the stack's own strips.
        violation: Box<Violation>,
    },
    /// A strip's tree has more than [`MAX_STAGES`](super::MAX_STAGES).
    #[error("strip {strip} has more than {} stages", super::MAX_STAGES)]
    #[non_exhaustive]
    TooDeep {
        /// The strip.
        strip: usize,
    },
    /// A strip of a pattern of groups is in none.
    #[error("strip {strip} names no group")]
    #[non_exhaustive]
    NoGroup {
        /// The strip.
        strip: usize,
    },
    /// A group has a number that the type does not allow.
    #[error(
        "strip {strip} is in group {group}, but a {most}-group pattern has only groups below {most}"
    )]
    #[non_exhaustive]
    TooManyGroups {
        /// The strip.
        strip: usize,
        /// Its group.
        group: u32,
        /// The groups that the type allows.
        most: usize,
    },
    /// Another group lies between the strips of one.
    #[error("strip {strip} does not lie next to the other strips of group {group}")]
    #[non_exhaustive]
    GroupApart {
        /// The strip.
        strip: usize,
        /// Its group.
        group: u32,
    },
    /// Two strips of a group are not crosscut at the same places.
    #[error(
        "second cut {cut} of strip {strip} differs from that of strip {other}, and a group is crosscut as one"
    )]
    #[non_exhaustive]
    CutDiffers {
        /// The strip.
        strip: usize,
        /// The group's first strip.
        other: usize,
        /// The first cut that differs, from 0, with repeats spelled out.
        cut: u64,
    },
    /// A cell of a group has several pieces.
    #[error(
        "stack {stack} of strip {strip} has several pieces, and a cell of a group holds one at most"
    )]
    #[non_exhaustive]
    CellShared {
        /// The strip.
        strip: usize,
        /// The stack.
        stack: usize,
    },
    /// A strip that holds pieces is outside the limits on its width.
    #[error("{}", self.in_steps())]
    #[non_exhaustive]
    StripOutOfLimits {
        /// The strip.
        strip: usize,
        /// Its width.
        width: u64,
        /// The limit.
        limit: super::Limit,
    },
    /// A cut frees less than the least waste.
    #[error("{}", self.in_steps())]
    #[non_exhaustive]
    WasteTooNarrow {
        /// The strip that is such waste or has it, or `None` for the rest of the sheet.
        strip: Option<usize>,
        /// What the kerf leaves of it.
        width: u64,
    },
    /// A piece overlaps a defect.
    #[error("item {item} in strip {strip} overlaps defect {defect}")]
    #[non_exhaustive]
    OnDefect {
        /// The strip.
        strip: usize,
        /// The item.
        item: usize,
        /// The defect.
        defect: usize,
    },
    /// A piece of a match does not lie end to end with the others, in their order.
    #[error(
        "item {item} does not lie end to end with the other parts of its match, in their order"
    )]
    #[non_exhaustive]
    MatchBroken {
        /// The item.
        item: usize,
    },
    /// More pieces are cut than are wanted.
    #[error("item {item} is cut {count} times, but its demand is {demand}")]
    #[non_exhaustive]
    DemandExceeded {
        /// The item.
        item: usize,
        /// The pieces in the pattern.
        count: u128,
        /// The item's demand.
        demand: u64,
    },
    /// Fewer pieces are cut than the sheet must have.
    #[error("item {item} is cut {count} times, but its least count is {least}")]
    #[non_exhaustive]
    BelowLeast {
        /// The item.
        item: usize,
        /// The pieces in the pattern.
        count: u64,
        /// The item's least count.
        least: u64,
    },
}

impl Violation {
    /// With each size as `size` shows it, and `counting` after any room that is exceeded.
    #[doc(hidden)]
    pub fn worded(&self, size: impl Fn(u128) -> String, counting: &str) -> String {
        let excess = |needed: u128, room: u64| {
            format!("{}, but there is only {}{counting}", size(needed), size(room.into()))
        };
        match *self {
            Self::StripTooLong { strip, needed, room } => {
                format!("the pieces of strip {strip} need a length of {}", excess(needed, room))
            }
            Self::StripsTooWide { needed, room } => {
                format!("the strips need a width of {}", excess(needed, room))
            }
            Self::StackTooWide { strip, stack, needed, room } => {
                let excess = excess(needed, room);
                format!("the pieces of stack {stack} of strip {strip} need a width of {excess}")
            }
            Self::StripOutOfLimits { strip, width, limit } => {
                format!(
                    "strip {strip} has a width of {}, which {limit} rules out",
                    size(width.into())
                )
            }
            Self::WasteTooNarrow { strip, width } => {
                let place = strip
                    .map_or("after the last strip".to_owned(), |strip| format!("of strip {strip}"));
                let width = size(width.into());
                format!(
                    "a cut {place} frees waste of {width}, which is less than the least waste (min-waste)"
                )
            }
            _ => self.to_string(),
        }
    }

    fn in_steps(&self) -> String {
        self.worded(|steps| steps.to_string(), "")
    }
}
