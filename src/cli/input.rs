//! Reads files and standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use twocut_formats::{Input, MAX_FILE_BYTES, Refusal, printable, refusal};

/// A path for a message.
pub(super) fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        printable(&path.to_string_lossy())
    }
}

pub(super) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Up to one byte past the limit, so that an endless stream is refused as too large.
fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn cannot_read(path: &Path, error: &io::Error) -> Refusal {
    refusal!("cannot read {}: {error}", shown(path))
}

pub(super) fn file(path: &Path) -> Result<Vec<u8>, Refusal> {
    bytes(path).map_err(|error| cannot_read(path, &error))
}

/// An instance with its side files. Each path that is read is added to `sources`.
pub(super) fn instance(path: &Path, sources: &mut Vec<PathBuf>) -> Result<Input, Refusal> {
    let load = |name: &str| {
        let is_missing = |error: &io::Error| {
            use io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
            matches!(error.kind(), NotFound | IsADirectory | NotADirectory)
        };
        match bytes(Path::new(name)) {
            Ok(bytes) => {
                sources.push(name.into());
                Ok(Some(bytes))
            }
            Err(error) if is_missing(&error) => Ok(None),
            Err(error) => Err(cannot_read(Path::new(name), &error)),
        }
    };
    let name = path.to_str().filter(|&name| name != "-");
    if let Some(input) = name.map(|name| Input::gather(name, load)).transpose()?.flatten() {
        return Ok(input);
    }
    if let Some(stem) =
        name.and_then(|name| name.strip_suffix("_bins.csv")).filter(|_| path.exists())
    {
        return Err(refusal!("cannot find {}_items.csv, which holds the items", printable(stem)));
    }
    sources.push(path.to_owned());
    Ok(Input::new(&shown(path), file(path)?))
}
