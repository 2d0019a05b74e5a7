//! PackingSolver's pairs of files: `X_items.csv`, a cut list, and `X_bins.csv`, its sheet.

use std::path::{Path, PathBuf};

use super::{Draft, Hints, shown};
use crate::io::{Refusal, refusal};

pub(super) struct Pair {
    pub items: PathBuf,
    bins: PathBuf,
}

impl Pair {
    /// The pair that `path` names: by either file, or by their common stem if no file has that name.
    pub fn around(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        let pair = |stem: &str| {
            let [items, bins] =
                ["items", "bins"].map(|part| path.with_file_name(format!("{stem}_{part}.csv")));
            Self { items, bins }
        };
        match (name.strip_suffix("_items.csv"), name.strip_suffix("_bins.csv")) {
            (Some(stem), _) | (_, Some(stem)) => Some(pair(stem)),
            _ => Some(pair(name)).filter(|pair| !path.exists() && pair.items.exists()),
        }
    }

    pub fn add_sheet(&self, draft: &mut Draft, hints: &Hints) -> Result<(), Refusal> {
        draft.sources.push(self.bins.clone());
        if hints.has_sheet {
            return Ok(());
        }
        let bytes = super::bytes(&self.bins)
            .map_err(|refusal| refusal!("{refusal}; that file holds the sheet, or give --sheet"))?;
        let hints = Hints { decimal: hints.decimal, ..Hints::default() };
        let bins =
            super::from_bytes(&bytes, &hints).map_err(|refusal| refusal.at(shown(&self.bins)))?;
        let [bin] = bins.items.as_slice() else {
            return Err(refusal!(
                "{}: expected one sheet, not {}; choose one with --sheet",
                shown(&self.bins),
                bins.items.len()
            ));
        };
        draft.sheet = Some(bin.sides);
        // Trims, for one, are not read.
        let unused = bins
            .notes
            .iter()
            .filter_map(|note| note.split(';').next().filter(|note| note.contains("not used")));
        draft.notes.extend(unused.map(|note| format!("{note}, in {}", shown(&self.bins))));
        Ok(())
    }
}
