//! The bytes to read: one file, and the files that belong to it.

use super::{Refusal, printable, refusal};

/// A file may have this many bytes. That is ample for the most items, and small enough to refuse a wrong file quickly.
pub const MAX_FILE_BYTES: usize = 32 << 20;

#[derive(Clone, Debug)]
pub(super) struct File {
    /// Its name, made safe for messages.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl File {
    fn new(name: &str, bytes: Vec<u8>) -> Self {
        Self { name: printable(name), bytes }
    }

    /// Runs a reader on it. A refusal names the file.
    pub fn read<T>(&self, read: impl FnOnce(&[u8]) -> Result<T, Refusal>) -> Result<T, Refusal> {
        if self.bytes.len() > MAX_FILE_BYTES {
            return Err(refusal!("the file is over the limit of 32 MiB").in_file(&self.name));
        }
        read(&self.bytes).map_err(|refusal| refusal.in_file(&self.name))
    }
}

/// A file in any format that twocut reads. The format is told from the content.
#[derive(Clone, Debug)]
pub struct Input {
    pub(super) main: File,
    /// PackingSolver's bins. If that file is missing, its name is kept for the message.
    pub(super) bins: Option<Result<File, String>>,
    pub(super) parameters: Option<File>,
    pub(super) defects: Option<File>,
    /// A table of stock.
    pub(super) sheets: Option<File>,
    pub(super) is_a_form: bool,
    pub(super) keeps_faulty_rows: bool,
    pub(super) keeps_doubts: bool,
}

impl Input {
    /// One file. Its name is for messages, and may be empty.
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            main: File::new(name, bytes.into()),
            bins: None,
            parameters: None,
            defects: None,
            sheets: None,
            is_a_form: false,
            keeps_faulty_rows: false,
            keeps_doubts: false,
        }
    }

    /// Takes the text tables for those of a form: a line of headings, and then a line for each row, empty
    /// ones included. Its rows are then "part 1" and "sheet 1", in messages and in results.
    #[must_use]
    #[doc(hidden)]
    pub fn of_a_form(self) -> Self {
        Self { is_a_form: true, ..self }
    }

    /// A table's rows with a bad cell are not refused, but set aside for a form to show. The
    /// list then lacks them, so look at [`CutList::faulty_rows`](super::CutList::faulty_rows).
    #[must_use]
    #[doc(hidden)]
    pub fn keeping_faulty_rows(self) -> Self {
        Self { keeps_faulty_rows: true, ..self }
    }

    /// A list with doubts is not refused, so that a form can show them beside its columns and rows. They are in
    /// [`CutList::doubts`](super::CutList::doubts), and such a list makes no job.
    #[must_use]
    pub fn keeping_doubts(self) -> Self {
        Self { keeps_doubts: true, ..self }
    }

    /// The file of this name, with PackingSolver's side files if it has any: `X_items.csv`,
    /// `X_bins.csv` or just `X` names the whole set, as do `items.csv`, `bins.csv` or their folder.
    /// `load` gives the bytes of a name, or `None` if there is no such file; so does this.
    ///
    /// # Errors
    /// Those of `load`.
    pub fn gather<E>(
        name: &str,
        mut load: impl FnMut(&str) -> Result<Option<Vec<u8>>, E>,
    ) -> Result<Option<Self>, E> {
        let mut file = |name: String| Ok(load(&name)?.map(|bytes| File::new(&name, bytes)));
        let stem = ["items.csv", "bins.csv"].iter().find_map(|part| name.strip_suffix(part));
        let stem = stem.filter(|stem| stem.is_empty() || stem.ends_with(['_', '/', '\\']));
        let alone = |file: File| Self::new(&file.name, file.bytes);
        let stems = match stem {
            Some(stem) => vec![stem.to_owned()],
            None => match file(name.to_owned())? {
                Some(named) => return Ok(Some(alone(named))),
                None => vec![format!("{name}_"), format!("{name}/")],
            },
        };
        for stem in stems {
            let Some(main) = file(format!("{stem}items.csv"))? else { continue };
            let bins = file(format!("{stem}bins.csv"))?;
            // Any cut list may be called items.csv.
            if bins.is_none() && !stem.ends_with('_') {
                return Ok(Some(alone(main)));
            }
            return Ok(Some(Self {
                bins: Some(bins.ok_or_else(|| printable(&format!("{stem}bins.csv")))),
                parameters: file(format!("{stem}parameters.csv"))?,
                defects: file(format!("{stem}defects.csv"))?,
                ..alone(main)
            }));
        }
        // Any cut list may be called bins.csv too.
        let may_be_alone = stem.is_some_and(|stem| !stem.ends_with('_'));
        Ok(if may_be_alone { file(name.to_owned())?.map(alone) } else { None })
    }

    /// Adds a table of sheets, which replaces the file's own. It is read like a cut list: length,
    /// width, and optionally quantity, cost, material, thickness and name.
    #[must_use]
    pub fn with_sheets(self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { sheets: Some(File::new(name, bytes.into())), ..self }
    }
}
