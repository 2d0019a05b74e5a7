//! PackingSolver's files: the items, the bins with their trims, the saw's parameters, and defects.
//!
//! Its data sets have only items and bins, and leave the rest to its command line. There twocut's options decide. A set
//! with a parameters file is a whole problem, so PackingSolver's defaults for the bins and the defects hold.

mod bins;
mod builder;
mod items;
mod parameters;

use builder::Builder;
use parameters::Parameters;

use super::exact_table::ExactTable;
use super::hints::Hints;
use crate::{CutList, Input, Refusal, Setting, refusal, warning};

/// The list of a file and its side files. `in_another_format` reads a file that is not PackingSolver's own.
pub(super) fn read(
    input: &Input,
    hints: Hints,
    in_another_format: impl FnOnce() -> Result<CutList, Refusal>,
) -> Result<CutList, Refusal> {
    if input.bins.is_none() && !items::is_recognised_alone(&input.main.bytes) {
        return in_another_format();
    }
    let Ok(items) = ExactTable::read(&input.main, hints) else { return in_another_format() };
    let mut list = match items.has_only(items::HEADINGS) && !hints.settings.has(Setting::Columns) {
        true => items::read(&items)?,
        false => in_another_format()?,
    };
    if items.has("HEIGHT") {
        list.items.iter_mut().for_each(|item| item.is_from_a_table = false);
    }
    let mut builder = Builder { list, hints };
    builder.add_rules_of_items(&items)?;
    let parameters = match &input.parameters {
        Some(file) => builder.add_parameters(file)?,
        None => Parameters::default(),
    };
    match &input.bins {
        Some(Ok(file)) => builder.add_bins(file, parameters)?,
        Some(Err(name)) if !hints.has_sheet => {
            return Err(refusal!("cannot find {name}, which holds the sheet")
                .advise("give {} instead", Setting::Sheet));
        }
        Some(Err(_)) | None => {}
    }
    match &input.defects {
        Some(file) if hints.settings.ignore_defects => {
            builder.list.notes.push(warning!("the defects in {} are ignored", file.name));
        }
        Some(file) => builder.add_defects(&ExactTable::read(file, hints)?, parameters)?,
        None => {}
    }
    Ok(builder.list)
}
