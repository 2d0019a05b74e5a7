//! Tries the advice on columns before it is offered.

use crate::{CutList, Input, Message, Ratio, Refusal, Setting, Settings};

/// Advice is tried on so many bytes in all. What is left untried is not offered.
const MOST_BYTES: usize = 64 << 20;

/// The reading, with only those choices of columns under which the file reads, with sides that can be sides.
pub(super) fn tried(
    reading: Result<CutList, Refusal>,
    input: &Input,
    settings: &Settings,
) -> Result<CutList, Refusal> {
    let mut tries = MOST_BYTES / input.main.bytes.len().max(1);
    let mut is_sound = |choice: &String| {
        let Some(left) = tries.checked_sub(1) else { return false };
        tries = left;
        let list = settings
            .clone()
            .with(Setting::Columns, choice)
            .and_then(|own| CutList::read_once(input, &own));
        list.is_ok_and(|list| {
            let has_sizes = list
                .items
                .iter()
                .all(|item| item.sides.iter().all(|side| side.amount != Ratio::ZERO));
            !list.items.is_empty() && has_sizes && !list.has_doubtful_sides
        })
    };
    let is_on_columns = |message: &Message| message.setting() == Some(Setting::Columns);
    let mut list = reading
        .map_err(|own| if is_on_columns(&own) { own.offering_only(&mut is_sound) } else { own })?;
    let notes = std::mem::take(&mut list.notes).into_iter();
    list.notes = notes
        .map(|own| if is_on_columns(&own) { own.offering_only(&mut is_sound) } else { own })
        .collect();
    Ok(list)
}
