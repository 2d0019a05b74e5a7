//! Writes a file whole or not at all, and through streams and devices.

use std::fs;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use super::input::shown;
use twocut_formats::{Refusal, refusal};

/// A place to write to that is known not to be an input.
#[derive(Debug)]
pub(super) struct Target {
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
        let is_stream = stream_of(path).is_some();
        let is_locked = |metadata: fs::Metadata| {
            metadata.is_file()
                && (metadata.permissions().readonly()
                    || fs::OpenOptions::new().write(true).open(path).is_err())
        };
        if !is_stream && fs::metadata(path).is_ok_and(is_locked) {
            return Err(refusal!("cannot write {name}: it is read-only"));
        }
        // Standard input may be redirected from the same file.
        let inputs = inputs
            .iter()
            .map(|input| if input == Path::new("-") { Path::new("/dev/stdin") } else { input });
        if resolved.is_file() && inputs.into_iter().any(|input| is_same_file(input, &resolved)) {
            return Err(refusal!("{name} is the input, and will not be overwritten"));
        }
        Ok(Self { path: path.to_owned(), resolved })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        stream_of(&self.path).is_none()
            && !self.is_special()
            && is_same_file(&self.resolved, &other.resolved)
    }

    /// Whether it is a device or a pipe, which cannot be replaced.
    fn is_special(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file())
    }

    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Refusal> {
        self.try_write(content)
            .map_err(|error| refusal!("cannot write {}: {error}", shown(&self.path)))
    }

    fn try_write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let fill = |out: &mut dyn Write| {
            let mut buffered = BufWriter::new(out);
            content(&mut buffered).and_then(|()| buffered.flush())
        };
        if let Some(mut stream) = stream_of(&self.path) {
            return fill(&mut stream);
        }
        if self.is_special()
            || self.path.starts_with("/dev/fd")
            || self.path.starts_with("/proc/self/fd")
        {
            return fill(&mut fs::OpenOptions::new().append(true).open(&self.path)?);
        }
        let folder = self.resolved.parent().unwrap_or(Path::new("."));
        // Made like any new file, since a temporary one would be private to its owner.
        let temporary = tempfile::Builder::new()
            .prefix(".twocut")
            .make_in(folder, |path| fs::File::create_new(path));
        let existing = fs::metadata(&self.path).ok();
        let mut temporary = match temporary {
            Ok(temporary)
                if existing.as_ref().is_none_or(|old| can_stand_in(temporary.as_file(), old)) =>
            {
                temporary
            }
            Err(error) if existing.is_none() => return Err(error),
            // The file itself must stay. It is opened only once its content is complete.
            _ => {
                let mut whole = tempfile::tempfile()?;
                fill(&mut whole)?;
                whole.rewind()?;
                return io::copy(&mut whole, &mut fs::File::create(&self.resolved)?).map(drop);
            }
        };
        fill(temporary.as_file_mut())?;
        temporary.as_file().sync_all()?;
        temporary.persist(&self.resolved).map(drop).map_err(|failure| failure.error)
    }
}

/// Gives `new` the owner and the permissions of `old`. False if it cannot take that file's place
/// without a loss: of the owner, or of another name for it.
fn can_stand_in(new: &fs::File, old: &fs::Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 || fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
    }
    new.set_permissions(old.permissions()).is_ok()
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(one), Ok(other)) = (fs::metadata(one), fs::metadata(other)) {
        use std::os::unix::fs::MetadataExt;
        return (one.dev(), one.ino()) == (other.dev(), other.ino());
    }
    resolve(one).is_ok_and(|one| resolve(other).is_ok_and(|other| one == other))
}

/// Standard output or error, if the path leads to where that goes. Opening the path anew would
/// lose the stream's position, and replacing it would lose what it holds.
fn stream_of(path: &Path) -> Option<Box<dyn Write>> {
    let leads_to = |stream: &str| cfg!(unix) && is_same_file(path, Path::new(stream));
    if leads_to("/dev/stdout") {
        return Some(Box::new(io::stdout()));
    }
    leads_to("/dev/stderr").then(|| Box::new(io::stderr()) as Box<dyn Write>)
}
