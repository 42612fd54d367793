//! A file of unsaved work, and the lock beside it that says whose it is.
//!
//! The system releases a lock when its process ends, however it ends. A file whose lock is free has therefore
//! been left behind, and one whose lock is held belongs to another window.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use dualvol_pictures::scene::{Scene, SceneError, file};

/// A clone is the same slot.
#[derive(Clone)]
pub(super) struct Slot(Arc<Shared>);

struct Shared {
    path: PathBuf,
    /// What the file is yet to become: a scene, or nothing at all.
    change: Mutex<Option<Option<Scene>>>,
    /// Held throughout a write, so that writes land in order. `None` while there are no files.
    lock: Mutex<Option<File>>,
}

fn guard<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `None` if another window holds it.
fn take_lock(path: &Path) -> io::Result<Option<File>> {
    let lock = File::options().create(true).append(true).read(true).open(path.with_extension("lock"))?;
    // On a file system with no locks, keeping the work matters more than telling windows apart.
    Ok((!matches!(lock.try_lock(), Err(TryLockError::WouldBlock))).then_some(lock))
}

impl Slot {
    /// With a name that no other window can have. Nothing is written yet.
    pub(super) fn new(folder: &Path) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let name = format!("{time}-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        Self::at(folder.join(name).with_extension(file::EXTENSION), None)
    }

    fn at(path: PathBuf, lock: Option<File>) -> Self {
        Self(Arc::new(Shared { path, change: Mutex::default(), lock: Mutex::new(lock) }))
    }

    /// Takes over every file that no running window owns.
    pub(super) fn left_behind(folder: &Path) -> Vec<Self> {
        let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let claim = |path: PathBuf| {
            let lock = take_lock(&path).ok()??;
            // Its owner may have removed it since the folder was listed.
            path.is_file().then(|| Self::at(path, Some(lock)))
        };
        paths
            .filter(|path| path.extension().is_some_and(|found| found == file::EXTENSION))
            .filter_map(claim)
            .collect()
    }

    pub(super) fn path(&self) -> &Path {
        &self.0.path
    }

    /// Says what the next [`sync`](Self::sync) must leave on disk. It never waits for a write.
    pub(super) fn want(&self, scene: Option<Scene>) {
        *guard(&self.0.change) = Some(scene);
    }

    pub(super) fn sync(&self) -> Result<(), SceneError> {
        let (mut lock, path) = (guard(&self.0.lock), self.path());
        let change = guard(&self.0.change).take();
        match change {
            Some(Some(scene)) => {
                if lock.is_none() {
                    let folder = path.parent().unwrap_or(path);
                    let made = make_private_folder(folder).and_then(|()| take_lock(path));
                    *lock = made.map_err(|cause| SceneError(format!("{}: {cause}", folder.display())))?;
                }
                file::write(&scene, path)
            }
            Some(None) if lock.is_some() => {
                fs::remove_file(path).ok();
                fs::remove_file(path.with_extension("lock")).ok();
                *lock = None;
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

fn make_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}
