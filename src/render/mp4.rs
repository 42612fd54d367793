//! Writes H.264 movies, by piping raw frames through the system's `ffmpeg`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

use dualvol_pictures::scene::SceneError;
use tempfile::TempDir;

const INSTALL_ADVICE: &str = if cfg!(target_os = "macos") {
    "brew install ffmpeg"
} else if cfg!(windows) {
    "winget install ffmpeg"
} else {
    "on Debian and Ubuntu: apt install ffmpeg"
};

/// What Keynote, PowerPoint and QuickTime ask for: H.264 in 4:2:0, with its index first and its colours named.
const ENCODING: &str = "-c:v h264 -pix_fmt yuv420p -crf 16 -movflags +faststart \
    -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

/// The file in the temporary folder that `ffmpeg` writes the movie to.
const MOVIE_FILE: &str = "movie.mp4";
/// The file in the temporary folder that takes its error messages.
const LOG_FILE: &str = "log";

/// Fails with advice if `ffmpeg` cannot be run, so that this is known before any frame is drawn.
pub(super) fn require_ffmpeg() -> Result<(), SceneError> {
    let Err(cause) = Command::new("ffmpeg").arg("-version").stdin(Stdio::null()).output() else {
        return Ok(());
    };
    let problem = if cause.kind() == io::ErrorKind::NotFound {
        "is not installed".to_owned()
    } else {
        format!("does not start ({cause})")
    };
    Err(SceneError(format!(
        "an .mp4 is made by ffmpeg, which {problem}. Install it ({INSTALL_ADVICE}), or name a .gif or .png, which need nothing"
    )))
}

/// A running `ffmpeg`. It works in a temporary folder, and so never sees a name that the user chose.
pub(super) struct Mp4Writer {
    ffmpeg: Child,
    folder: TempDir,
}

impl Mp4Writer {
    pub(super) fn new(size: [u32; 2], background: [u8; 3], frames_per_second: u32) -> io::Result<Self> {
        let [width, height] = size;
        let input = format!(
            "-loglevel error -f rawvideo -pix_fmt rgba -s {width}x{height} -r {frames_per_second} -i -"
        );
        // 4:2:0 allows no odd sides, so those are padded with the background.
        let [red, green, blue] = background;
        let filters = format!(
            "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2:color=0x{red:02x}{green:02x}{blue:02x},scale=out_color_matrix=bt709"
        );

        let folder = tempfile::tempdir()?;
        let ffmpeg = Command::new("ffmpeg")
            .args(input.split_whitespace())
            .args(filters.split_whitespace())
            .args(ENCODING.split_whitespace())
            .arg(MOVIE_FILE)
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(File::create(folder.path().join(LOG_FILE))?)
            .spawn()?;
        Ok(Self { ffmpeg, folder })
    }

    pub(super) fn add_frame(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        let Some(input) = &mut self.ffmpeg.stdin else { return Ok(()) };
        let sent = input.write_all(pixels.as_flattened());
        if sent.is_err() {
            // The reason why `ffmpeg` stopped reading says more than the broken pipe.
            self.wait()?;
        }
        sent
    }

    /// Waits for the movie, and copies it to `out`.
    pub(super) fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.wait()?;
        let mut movie = File::open(self.folder.path().join(MOVIE_FILE))?;
        io::copy(&mut movie, out)?;
        Ok(())
    }

    /// Closes the input and waits for `ffmpeg` to end. If it failed, the error has its log.
    fn wait(&mut self) -> io::Result<()> {
        let status = self.ffmpeg.wait()?;
        if status.success() {
            return Ok(());
        }
        let log = fs::read(self.folder.path().join(LOG_FILE)).unwrap_or_default();
        Err(io::Error::other(format!("ffmpeg failed ({status}): {}", String::from_utf8_lossy(&log).trim())))
    }
}

/// A cancelled movie leaves no process behind.
impl Drop for Mp4Writer {
    fn drop(&mut self) {
        if self.ffmpeg.kill().is_ok() {
            self.ffmpeg.wait().ok();
        }
    }
}
