//! Checks a pattern against the rules. It shares no code with the search, and counts kerfs
//! directly where the search enlarges the sizes, so that one mistake cannot hide in both.

use super::group_checker::check_groups;
use super::position_checker::check_positions;
use super::{
    CutType, Defect, Direction, Instance, Item, MAX_STAGES, Matches, Options, Pattern, PatternType,
    Pieces, Rules, Sheet, Stack, Strip, Violation,
};

/// Returns the value of `pattern` if it can be cut under `options`.
///
/// # Errors
/// The first rule broken: the direction, then each strip in order, then the strips' total width,
/// then the groups, then the saw limits and defects, then the matches, then the demands and the least counts.
pub fn check(instance: &Instance, options: &Options, pattern: &Pattern) -> Result<u64, Violation> {
    let matches = Matches::new(instance.items(), &options.rules);
    check_cutting(
        instance.sheet(),
        instance.defects(),
        instance.items(),
        matches.as_ref(),
        &options.rules,
        pattern,
    )?;
    value_within_demand(instance, pattern)
}

/// Every rule but the demands.
pub(super) fn check_cutting(
    sheet: Sheet,
    defects: &[Defect],
    items: &[Item],
    matches: Option<&Matches>,
    rules: &Rules,
    pattern: &Pattern,
) -> Result<(), Violation> {
    // A block is cut up in further stages, and is one piece for the pattern type.
    let any_stages =
        Rules { pattern_type: PatternType::Guillotine, cut_type: CutType::NonExact, ..*rules };
    check_fit(sheet, defects, items, if matches.is_some() { &any_stages } else { rules }, pattern)?;
    if rules.restriction(defects).is_some() {
        check_positions(sheet, defects, items, rules, pattern)?;
    }
    let Some(matches) = matches else { return Ok(()) };
    let blocks = matches.collapsed(pattern).map_err(|item| Violation::MatchBroken { item })?;
    check_fit(sheet, defects, &matches.items, rules, &blocks)
}

/// The rules that do not depend on where things lie.
pub(super) fn check_fit(
    sheet: Sheet,
    defects: &[Defect],
    items: &[Item],
    rules: &Rules,
    pattern: &Pattern,
) -> Result<(), Violation> {
    // The methods of `Rules` and the checker of positions read the others.
    let Rules {
        pattern_type,
        first_cut: _,
        cut_type: _,
        rotation: _,
        kerf: _,
        margins: _,
        min_strip: _,
        max_strip: _,
        min_waste: _,
    } = *rules;
    let has_stacks = |strip: &Strip| !strip.stacks().is_empty();
    // Two stages have stacks only to leave gaps for defects.
    if pattern_type.has_plain_strips()
        && defects.is_empty()
        && let Some(strip) = pattern.strips().iter().position(has_stacks)
    {
        return Err(Violation::StacksForbidden { strip });
    }
    if !rules.directions().contains(&pattern.first_cut()) {
        return Err(Violation::WrongFirstCut);
    }
    if let Some(strip) = pattern.panels.iter().position(|strip| strip.depth > MAX_STAGES) {
        return Err(Violation::TooDeep { strip });
    }
    let (length, width) = rules.inside(sheet);
    let along_length = pattern.first_cut() == Direction::Length;
    let room = if along_length { (length, width) } else { (width, length) };
    check_strips(items, rules, along_length, pattern.strips(), room)?;
    pattern_type.groups().map_or(Ok(()), |most| check_groups(items, pattern, most))
}

/// The strips of the sheet, or of a stack.
fn check_strips(
    items: &[Item],
    rules: &Rules,
    along_length: bool,
    strips: &[Strip],
    (room_along, room_across): (u64, u64),
) -> Result<(), Violation> {
    let mut across = Span::default();
    let mut has_head = false;
    for (index, strip) in strips.iter().enumerate() {
        let needed =
            StripCheck { items, rules, along_length, index, strip }.length(&mut has_head)?;
        if needed > u128::from(room_along) {
            return Err(Violation::StripTooLong { strip: index, needed, room: room_along });
        }
        across.add(strip.width(), strip.repeat());
    }
    let needed = across.with_kerfs(rules.kerf);
    if needed > u128::from(room_across) {
        return Err(Violation::StripsTooWide { needed, room: room_across });
    }
    Ok(())
}

/// One strip of a pattern, with the rules that it is under.
struct StripCheck<'a> {
    items: &'a [Item],
    rules: &'a Rules,
    along_length: bool,
    index: usize,
    strip: &'a Strip,
}

impl StripCheck<'_> {
    /// Checks what is in the strip, and returns the length that it takes. `has_head` is whether an
    /// earlier strip of a T-shape was no two-stage strip.
    fn length(&self, has_head: &mut bool) -> Result<u128, Violation> {
        if self.strip.width() == 0 {
            return Err(Violation::ZeroWidth { strip: self.index });
        }
        let has_stacks = !self.strip.stacks().is_empty();
        match self.rules.pattern_type {
            PatternType::TwoStage if has_stacks => {
                let length = self.length_of_stacks()?;
                let is_cut_again = |stack: &Stack| {
                    let mut sides = stack.pieces().iter().filter_map(|lot| self.sides(lot).ok()?);
                    sides.any(|(length, _)| length < stack.length())
                };
                if self.stack_of_several().is_some() || self.strip.stacks().iter().any(is_cut_again)
                {
                    return Err(Violation::StacksForbidden { strip: self.index });
                }
                self.length_of_pieces(self.rules.is_exact()).map(|_| length)
            }
            PatternType::TwoStage => self.length_of_pieces(self.rules.is_exact()),
            PatternType::ThreeStage | PatternType::Guillotine => self.length_of_any(),
            PatternType::TShape => {
                let length = self.length_of_any()?;
                let is_head = self.stack_of_several().is_some()
                    || self.length_of_pieces(self.rules.is_exact()).is_err();
                if is_head
                    && self.strip.repeat() > 0
                    && (std::mem::replace(has_head, true) || self.strip.repeat() > 1)
                {
                    return Err(Violation::SecondHead { strip: self.index });
                }
                Ok(length)
            }
            PatternType::Groups(_) => {
                if let Some(stack) = self.stack_of_several() {
                    return Err(Violation::CellShared { strip: self.index, stack });
                }
                let length = self.length_of_any()?;
                self.length_of_pieces(self.rules.is_exact()).map(|_| length)
            }
        }
    }

    fn stack_of_several(&self) -> Option<usize> {
        let pieces =
            |stack: &Stack| stack.pieces().iter().map(Pieces::count).fold(0, u64::saturating_add);
        self.strip.stacks().iter().position(|stack| pieces(stack) > 1)
    }

    fn length_of_any(&self) -> Result<u128, Violation> {
        if self.strip.stacks().is_empty() {
            self.length_of_pieces(false)
        } else {
            self.length_of_stacks()
        }
    }

    /// The size along the strip and across it, unless there is no such piece in the lot.
    fn sides(&self, lot: &Pieces) -> Result<Option<(u64, u64)>, Violation> {
        let strip = self.index;
        let item = lot.item();
        let sizes = self.items.get(item).ok_or(Violation::UnknownItem { strip, item })?;
        if lot.count() == 0 {
            return Ok(None);
        }
        if lot.rotated() && !sizes.rotation().unwrap_or(self.rules.rotation) {
            return Err(Violation::RotationForbidden { strip, item });
        }
        Ok(Some(match self.along_length != lot.rotated() {
            true => (sizes.length(), sizes.width()),
            false => (sizes.width(), sizes.length()),
        }))
    }

    fn length_of_pieces(&self, must_fill: bool) -> Result<u128, Violation> {
        let mut along = Span::default();
        for lot in self.strip.pieces() {
            let Some((length, width)) = self.sides(lot)? else { continue };
            let strip = self.index;
            let item = lot.item();
            if width > self.strip.width() {
                return Err(Violation::PieceTooWide { strip, item });
            }
            if width < self.strip.width() && must_fill {
                return Err(Violation::NeedsTrimming { strip, item });
            }
            along.add(length, lot.count());
        }
        Ok(along.with_kerfs(self.rules.kerf))
    }

    fn length_of_stacks(&self) -> Result<u128, Violation> {
        let mut along = Span::default();
        for (index, stack) in self.strip.stacks().iter().enumerate() {
            self.check_stack(index, stack)?;
            along.add(stack.length(), stack.repeat());
        }
        Ok(along.with_kerfs(self.rules.kerf))
    }

    fn check_stack(&self, stack: usize, listed: &Stack) -> Result<(), Violation> {
        let strip = self.index;
        let room = self.strip.width();
        let mut across = Span::default();
        if listed.length() == 0 {
            return Err(Violation::ZeroLength { strip, stack });
        }
        if !listed.strips().is_empty() {
            if self.rules.pattern_type.limits_stages() {
                return Err(Violation::StripsForbidden { strip, stack });
            }
            return check_strips(
                self.items,
                self.rules,
                self.along_length,
                listed.strips(),
                (listed.length(), room),
            )
            .map_err(|violation| Violation::InStack {
                strip,
                stack,
                violation: violation.into(),
            });
        }
        for lot in listed.pieces() {
            let Some((length, width)) = self.sides(lot)? else { continue };
            if length > listed.length() {
                return Err(Violation::PieceTooLong { strip, stack, item: lot.item() });
            }
            if length < listed.length() && self.rules.is_exact() {
                return Err(Violation::PieceTooShort { strip, stack, item: lot.item() });
            }
            across.add(width, lot.count());
        }
        match across.with_kerfs(self.rules.kerf) {
            needed if needed > room.into() => {
                Err(Violation::StackTooWide { strip, stack, needed, room })
            }
            _ => Ok(()),
        }
    }
}

/// The pattern fits the sheet by now, so the instance's limits keep these sums small.
pub fn value_within_demand(instance: &Instance, pattern: &Pattern) -> Result<u64, Violation> {
    let mut counts = vec![0_u64; instance.items().len()];
    for strip in pattern.strips() {
        for lot in strip.pieces() {
            counts[lot.item()] += lot.count() * strip.repeat();
        }
    }
    for (item, (&count, entry)) in counts.iter().zip(instance.items()).enumerate() {
        if let Some(demand) = entry.demand().filter(|&demand| count > demand) {
            return Err(Violation::DemandExceeded { item, count: count.into(), demand });
        }
        if count < entry.least() {
            return Err(Violation::BelowLeast { item, count, least: entry.least() });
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
