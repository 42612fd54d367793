//! A file of unsaved work, and the lock file beside it that says which window owns it.
//!
//! The operating system releases a lock when its process ends, however it ends. A file whose lock is free has
//! therefore been left behind, and one whose lock is held belongs to another window.

use std::fs::{self, File, TryLockError};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use dualvol_pictures::scene::{Scene, SceneError, file};

const LOCK_EXTENSION: &str = "lock";

/// A handle to one autosave file. Clones refer to the same file.
///
/// Changing the file takes two steps, so that the window's thread need not wait for the disk: a `request_…`
/// method notes the change, and [`sync`](Self::sync) makes the latest one.
#[derive(Clone)]
pub(super) struct AutosaveFile {
    shared: Arc<SharedState>,
}

struct SharedState {
    path: PathBuf,
    pending_change: Mutex<Option<FileChange>>,
    /// The open lock file, or `None` while nothing is on disk. Its mutex is held throughout a write, so that
    /// writes land in order.
    lock_file: Mutex<Option<File>>,
}

enum FileChange {
    Write(Box<Scene>),
    Remove,
}

impl AutosaveFile {
    /// Chooses a name that no other window can have. Nothing is written yet.
    pub(super) fn new(folder: &Path) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let name = format!("{time}-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        Self::at(folder.join(name).with_extension(file::EXTENSION), None)
    }

    fn at(path: PathBuf, lock_file: Option<File>) -> Self {
        let state = SharedState { path, pending_change: Mutex::default(), lock_file: Mutex::new(lock_file) };
        Self { shared: Arc::new(state) }
    }

    /// Takes over every autosave file in the folder that no running window owns.
    pub(super) fn claim_abandoned(folder: &Path) -> Vec<Self> {
        let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
        entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|extension| extension == file::EXTENSION))
            .filter_map(Self::claim)
            .collect()
    }

    fn claim(path: PathBuf) -> Option<Self> {
        let Ok(Some(lock_file)) = acquire_lock_file(&path) else { return None };
        // The file's owner may have removed it since the folder was listed.
        if !path.is_file() {
            return None;
        }
        Some(Self::at(path, Some(lock_file)))
    }

    pub(super) fn path(&self) -> &Path {
        &self.shared.path
    }

    /// Makes the next [`sync`](Self::sync) write this scene. It never waits for a write that is under way.
    pub(super) fn request_write(&self, scene: Scene) {
        *lock(&self.shared.pending_change) = Some(FileChange::Write(Box::new(scene)));
    }

    /// Makes the next [`sync`](Self::sync) remove the file. It never waits for a write that is under way.
    pub(super) fn request_removal(&self) {
        *lock(&self.shared.pending_change) = Some(FileChange::Remove);
    }

    /// Makes the change that was requested last, unless it has been made already.
    pub(super) fn sync(&self) -> Result<(), SceneError> {
        let mut lock_file = lock(&self.shared.lock_file);
        let change = lock(&self.shared.pending_change).take();
        match change {
            Some(FileChange::Write(scene)) => self.write(&scene, &mut lock_file)?,
            Some(FileChange::Remove) => self.remove(&mut lock_file),
            None => {}
        }
        Ok(())
    }

    fn write(&self, scene: &Scene, lock_file: &mut Option<File>) -> Result<(), SceneError> {
        let path = self.path();
        if lock_file.is_none() {
            let folder = path.parent().unwrap_or(path);
            let name_folder = |cause: io::Error| SceneError(format!("{}: {cause}", folder.display()));
            make_private_folder(folder).map_err(name_folder)?;
            *lock_file = acquire_lock_file(path).map_err(name_folder)?;
        }
        file::write(scene, path)
    }

    fn remove(&self, lock_file: &mut Option<File>) {
        if lock_file.is_some() {
            fs::remove_file(self.path()).ok();
            fs::remove_file(self.path().with_extension(LOCK_EXTENSION)).ok();
            *lock_file = None;
        }
    }
}

/// Locks a mutex even if a thread panicked while it held it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Opens and locks the lock file beside `path`. Returns `None` if another window holds the lock.
fn acquire_lock_file(path: &Path) -> io::Result<Option<File>> {
    let lock_path = path.with_extension(LOCK_EXTENSION);
    let lock_file = File::options().create(true).append(true).read(true).open(lock_path)?;
    match lock_file.try_lock() {
        Err(TryLockError::WouldBlock) => Ok(None),
        // On a file system with no locks, keeping the work matters more than telling windows apart.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(lock_file)),
    }
}

/// Creates a folder, and its parents, that on Unix only the user can read.
fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    builder.mode(0o700);
    builder.recursive(true).create(folder)
}
