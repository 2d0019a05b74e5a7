//! Checks a pattern against the rules. It shares no code with the search, and counts kerfs
//! directly where the search enlarges the sizes, so that one mistake cannot hide in both.

use super::{CutType, Direction, FirstCut, Instance, Item, Options, Pattern, Sheet, Strip};

/// The first rule that a pattern breaks. Strips and items are counted from 0, as listed.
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
    /// A strip's pieces and kerfs are longer than the sheet inside its margins.
    #[error("the pieces of strip {strip} need a length of {needed}, but there is only {room}")]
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
    #[error("the strips need a width of {needed}, but there is only {room}")]
    #[non_exhaustive]
    StripsTooWide {
        /// The width of the strips and kerfs.
        needed: u128,
        /// The width inside the margins.
        room: u64,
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
}

/// Returns the value of `pattern` if it can be cut under `options`.
///
/// # Errors
/// The first rule broken: the direction, then each strip in order, then the strips' total width,
/// then the demands.
pub fn check(instance: &Instance, options: &Options, pattern: &Pattern) -> Result<u64, Violation> {
    check_fit(instance.sheet(), instance.items(), options, pattern)?;
    value_within_demand(instance, pattern)
}

/// Every rule but the demands.
pub(super) fn check_fit(
    sheet: Sheet,
    items: &[Item],
    options: &Options,
    pattern: &Pattern,
) -> Result<(), Violation> {
    let along_length = pattern.first_cut() == Direction::Length;
    if options.first_cut == if along_length { FirstCut::Width } else { FirstCut::Length } {
        return Err(Violation::WrongFirstCut);
    }
    let (length, width) = options.inside(sheet);
    let (room_along, room_across) = if along_length { (length, width) } else { (width, length) };

    let mut across = Span::default();
    for (index, strip) in pattern.strips().iter().enumerate() {
        let needed = measure(items, options, along_length, index, strip)?;
        if needed > u128::from(room_along) {
            return Err(Violation::StripTooLong { strip: index, needed, room: room_along });
        }
        across.add(strip.width(), strip.repeat());
    }
    let needed = across.with_kerfs(options.kerf);
    if needed > u128::from(room_across) {
        return Err(Violation::StripsTooWide { needed, room: room_across });
    }
    Ok(())
}

/// Checks each piece of a strip and returns the length that they take.
fn measure(
    items: &[Item],
    options: &Options,
    along_length: bool,
    index: usize,
    strip: &Strip,
) -> Result<u128, Violation> {
    if strip.width() == 0 {
        return Err(Violation::ZeroWidth { strip: index });
    }
    let mut along = Span::default();
    for group in strip.pieces() {
        let item = group.item();
        let sizes = items.get(item).ok_or(Violation::UnknownItem { strip: index, item })?;
        if group.count() == 0 {
            continue;
        }
        if group.rotated() && !sizes.rotation().unwrap_or(options.rotation) {
            return Err(Violation::RotationForbidden { strip: index, item });
        }
        let (size_along, size_across) = match along_length != group.rotated() {
            true => (sizes.length(), sizes.width()),
            false => (sizes.width(), sizes.length()),
        };
        if size_across > strip.width() {
            return Err(Violation::PieceTooWide { strip: index, item });
        }
        if size_across < strip.width() && options.cut_type == CutType::Exact {
            return Err(Violation::NeedsTrimming { strip: index, item });
        }
        along.add(size_along, group.count());
    }
    Ok(along.with_kerfs(options.kerf))
}

/// The pattern fits the sheet by now, so the instance's limits keep these sums small.
fn value_within_demand(instance: &Instance, pattern: &Pattern) -> Result<u64, Violation> {
    let mut counts = vec![0_u64; instance.items().len()];
    for strip in pattern.strips() {
        for group in strip.pieces() {
            counts[group.item()] += group.count() * strip.repeat();
        }
    }
    for (item, (&count, entry)) in counts.iter().zip(instance.items()).enumerate() {
        if let Some(demand) = entry.demand().filter(|&demand| count > demand) {
            return Err(Violation::DemandExceeded { item, count: count.into(), demand });
        }
    }
    Ok(counts.iter().zip(instance.items()).map(|(count, item)| count * item.value()).sum())
}

/// Parts laid end to end.
#[derive(Default)]
struct Span {
    size: u128,
    parts: u128,
}

impl Span {
    fn add(&mut self, size: u64, count: u64) {
        self.size = self.size.saturating_add(u128::from(size) * u128::from(count));
        self.parts += u128::from(count);
    }

    fn with_kerfs(&self, kerf: u64) -> u128 {
        self.size.saturating_add(self.parts.saturating_sub(1).saturating_mul(kerf.into()))
    }
}
