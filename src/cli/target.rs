//! Writes a file whole or not at all, and through streams and devices.

use std::fs;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use twocut_formats::{Refusal, refusal};

use super::input::shown;
use crate::prover::NoCertificate;

/// A place to write to that is known not to be an input.
#[derive(Debug)]
pub struct Target {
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

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        stream_of(&self.path).is_none()
            && !self.is_special()
            && is_same_file(&self.resolved, &other.resolved)
    }

    /// Whether it is a device or a pipe, which cannot be replaced.
    fn is_special(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|metadata| !metadata.is_file())
    }

    /// Writes what `prove` does. Where that has no proof, no file is written, and the inner result says why.
    pub fn write_proof<T>(
        &self,
        prove: impl FnOnce(&mut dyn Write) -> Result<T, NoCertificate>,
    ) -> Result<Result<T, NoCertificate>, Refusal> {
        match self.try_write(prove) {
            Err(NoCertificate::Output(error)) => Err(self.cannot_write(&error)),
            outcome => Ok(outcome),
        }
    }

    pub(super) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Refusal> {
        self.try_write(content).map_err(|error| self.cannot_write(&error))
    }

    fn cannot_write(&self, error: &io::Error) -> Refusal {
        refusal!("cannot write {}: {error}", shown(&self.path))
    }

    fn try_write<T, Failure: From<io::Error>>(
        &self,
        content: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let fill = |out: &mut dyn Write| {
            let mut buffered = BufWriter::new(out);
            let outcome = content(&mut buffered)?;
            buffered.flush()?;
            Ok::<_, Failure>(outcome)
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
        match (AtomicWriteFile::open(&self.resolved), fs::metadata(&self.path).ok()) {
            (Ok(mut file), old) if old.as_ref().is_none_or(|old| can_stand_in(&file, old)) => {
                let outcome = fill(&mut file)?;
                file.commit()?;
                Ok(outcome)
            }
            (Err(error), None) => Err(error.into()),
            // The file itself must stay. It is opened only once its content is complete.
            _ => {
                let mut whole = tempfile::tempfile()?;
                let outcome = fill(&mut whole)?;
                whole.rewind()?;
                io::copy(&mut whole, &mut fs::File::create(&self.resolved)?)?;
                Ok(outcome)
            }
        }
    }
}

/// Whether `new` can take the place of `old` without a loss: of the owner, or of another name for it.
#[cfg(unix)]
fn can_stand_in(new: &fs::File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    let has_its_owner = |new: fs::Metadata| (new.uid(), new.gid()) == (old.uid(), old.gid());
    old.nlink() == 1 && new.metadata().is_ok_and(has_its_owner)
}

#[cfg(not(unix))]
fn can_stand_in(_: &fs::File, _: &fs::Metadata) -> bool {
    true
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
