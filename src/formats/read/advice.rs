//! Tries the advice on columns before it is offered.

use crate::{CutList, Input, Ratio, Refusal, Setting, Settings};

/// Advice is tried on so many bytes in all. What is left untried is not offered.
const MOST_BYTES: usize = 64 << 20;

/// What `read` gives. A refusal keeps only those choices of columns under which the files read, with sides that can
/// be sides.
pub(super) fn tried(
    input: &Input,
    settings: &Settings,
    read: impl Fn(&Settings) -> Result<CutList, Refusal>,
) -> Result<CutList, Refusal> {
    let refusal = match read(settings) {
        Ok(list) => return Ok(list),
        Err(refusal) => refusal,
    };
    // A refusal at a column has its answers, which hold whatever else is wrong with the file.
    let is_on_columns =
        |setting: &Setting| matches!(setting, Setting::Columns | Setting::StockColumns);
    let Some(setting) =
        refusal.setting().filter(is_on_columns).filter(|_| refusal.column().is_none())
    else {
        return Err(refusal);
    };
    let mut tries = MOST_BYTES / input.main.bytes.len().max(1);
    Err(refusal.offering_only(|choice| {
        let Some(left) = tries.checked_sub(1) else { return false };
        tries = left;
        let list = settings.clone().with(setting, choice).and_then(|settings| read(&settings));
        list.is_ok_and(|list| {
            let mut sides = list.items.iter().chain(&list.sheets).flat_map(|entry| entry.sides);
            !list.items.is_empty()
                && sides.all(|side| side.amount != Ratio::ZERO)
                && !list.has_doubtful_sides
        })
    }))
}
