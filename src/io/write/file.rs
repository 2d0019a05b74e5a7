//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::io::read::shown;
use crate::io::{Refusal, refusal};

/// A place to write to that is known not to be an input.
#[derive(Debug)]
pub(crate) struct Target {
    path: PathBuf,
    /// With links resolved, so that the file is replaced and a link to it stays.
    resolved: PathBuf,
}

fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(fs::canonicalize(folder)?.join(path.file_name().ok_or(error)?))
    })
}

impl Target {
    /// Checked before the work starts, so that no long run ends with nowhere to go.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Self, Refusal> {
        let name = shown(path);
        if path == Path::new("-") {
            return Err(refusal!("this output needs a file name, not -"));
        }
        let resolved = resolve(path).map_err(|error| refusal!("cannot write {name}: {error}"))?;
        if resolved.is_dir() {
            return Err(refusal!("cannot write {name}: it is a folder"));
        }
        // Standard input may be redirected from the same file.
        let inputs = inputs
            .iter()
            .map(|input| if input == Path::new("-") { Path::new("/dev/stdin") } else { input });
        if resolved.is_file()
            && inputs.filter_map(|input| resolve(input).ok()).any(|input| input == resolved)
        {
            return Err(refusal!("{name} is the input, and will not be overwritten"));
        }
        Ok(Self { path: path.to_owned(), resolved })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.resolved == other.resolved
    }

    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Refusal> {
        self.try_write(content)
            .map_err(|error| refusal!("cannot write {}: {error}", shown(&self.path)))
    }

    fn try_write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let fill = |file: &fs::File| {
            let mut buffered = BufWriter::new(file);
            content(&mut buffered).and_then(|()| buffered.flush())
        };
        let existing = fs::metadata(&self.path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe cannot be replaced.
            return fill(&fs::OpenOptions::new().write(true).open(&self.path)?);
        }
        let folder = self.resolved.parent().unwrap_or(Path::new("."));
        // Made like any new file, since a temporary one would be private to its owner.
        let temporary = tempfile::Builder::new()
            .prefix(".twocut")
            .make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        fill(temporary.as_file())?;
        temporary.as_file().sync_all()?;
        temporary.persist(&self.resolved).map(drop).map_err(|failure| failure.error)
    }
}
