//! Where results go: standard output, or a file that is replaced only by a whole result.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, shown};
use crate::{disk, interrupt};

/// As much as a pipe holds.
const BUFFER: usize = 1 << 16;

pub struct Output {
    name: String,
    writer: BufWriter<Target>,
    is_terminal: bool,
}

pub enum Target {
    /// Standard output, a device or a named pipe.
    Stream(Box<dyn Write + Send>),
    File(Replacement),
}

impl Output {
    /// Fails at once if the file cannot be written, not after a long job.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let is_standard = |path: &Path| path == Path::new("-") || path == Path::new("/dev/stdout");
        let (name, target) = match path.filter(|&path| !is_standard(path)) {
            None => ("standard output".into(), Ok(Target::Stream(Box::new(io::stdout())))),
            Some(path) => (shown(path), Target::open(path)),
        };
        let target = target.map_err(|error| cannot_write(&name, &error))?;
        let is_terminal = matches!(target, Target::Stream(_)) && io::stdout().is_terminal();
        Ok(Self { name, writer: BufWriter::with_capacity(BUFFER, target), is_terminal })
    }

    /// Whether the results may appear on a terminal.
    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn write_with(
        &mut self,
        write: impl FnOnce(&mut BufWriter<Target>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        write(&mut self.writer).map_err(|error| cannot_write(&self.name, &error))
    }

    /// Sends on the results so far, if someone may be waiting for them.
    pub fn flush(&mut self) -> Result<(), Failure> {
        self.write_with(|writer| match writer.get_ref() {
            Target::Stream(_) => writer.flush(),
            Target::File(_) => Ok(()),
        })
    }

    /// Declares the results whole. Without this, a file stays as it was.
    pub fn finish(mut self) -> Result<(), Failure> {
        self.write_with(Write::flush)?;
        match self.writer.get_mut() {
            Target::Stream(_) => Ok(()),
            Target::File(replacement) => replacement.commit(&self.name),
        }
    }
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::at(&format!("cannot write {name}"), error),
    }
}

impl Target {
    fn open(path: &Path) -> io::Result<Self> {
        // Renaming onto an open descriptor would take a redirected file away from the shell.
        let is_descriptor = path.starts_with("/dev/stderr") || path.starts_with("/dev/fd");
        match File::options().append(true).open(path) {
            Ok(file) if is_descriptor || !file.metadata()?.is_file() => {
                Ok(Self::Stream(Box::new(file)))
            }
            Ok(_) => Replacement::new(path.canonicalize()?).map(Self::File),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Replacement::new(link_target(path)).map(Self::File)
            }
            Err(error) => Err(error),
        }
    }
}

/// Where a chain of symbolic links ends, though no file is there yet.
fn link_target(path: &Path) -> PathBuf {
    // Systems follow fewer links than this.
    const MAX_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_path_buf()), follow);
    chain.take(MAX_LINKS).last().unwrap_or_else(|| path.into())
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::File(replacement) => replacement.draft()?.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            Self::File(_) => Ok(()),
        }
    }
}

/// A draft beside the file, which takes the file's name when it is whole.
///
/// The draft is made at the first write, so that a job killed before it leaves nothing behind.
pub struct Replacement {
    path: PathBuf,
    draft: Option<(File, PathBuf)>,
}

impl Replacement {
    fn new(path: PathBuf) -> io::Result<Self> {
        let mut replacement = Self { path, draft: None };
        replacement.draft()?;
        replacement.discard();
        Ok(replacement)
    }

    fn draft(&mut self) -> io::Result<&mut (File, PathBuf)> {
        match &mut self.draft {
            Some(draft) => Ok(draft),
            none => {
                let draft = none.insert(create_beside(&self.path)?);
                if let Ok(old) = fs::metadata(&self.path) {
                    // Some file systems have no permissions.
                    _ = draft.0.set_permissions(old.permissions());
                }
                Ok(draft)
            }
        }
    }

    /// Once the draft is whole and on disk, no failure removes it.
    fn commit(&mut self, name: &str) -> Result<(), Failure> {
        let on_disk = self.draft().and_then(|(file, _)| disk::sync(file));
        on_disk.map_err(|error| cannot_write(name, &error))?;
        // An interrupt comes wholly before this or after it.
        let mut drafts = interrupt::drafts();
        let (_, draft) = self.draft.take().expect("it was just synced");
        drafts.retain(|other| *other != draft);
        let renamed = fs::rename(&draft, &self.path);
        drop(drafts);
        let synced = disk::sync_name(&self.path);
        renamed.map_err(|error| {
            let cause = format!("{error}; the whole result is kept in {}", shown(&draft));
            Failure::at(&format!("cannot replace {name}"), cause)
        })?;
        let unsynced = format!("{name} is written, but its folder may not be on disk");
        synced.map_err(|error| Failure::at(&unsynced, error))
    }

    fn discard(&mut self) {
        if let Some((_, path)) = self.draft.take() {
            _ = fs::remove_file(&path);
            interrupt::drafts().retain(|draft| *draft != path);
        }
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        self.discard();
    }
}

fn create_beside(path: &Path) -> io::Result<(File, PathBuf)> {
    let (mut drafts, mut attempt) = (interrupt::drafts(), 0);
    loop {
        let draft = path.with_file_name(format!(".leverrier-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            file => return file.map(|file| (file, draft.clone())).inspect(|_| drafts.push(draft)),
        }
    }
}
