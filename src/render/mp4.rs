//! H.264 movies, through the system's `ffmpeg`.

use std::fs::File;
use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

use dualvol_pictures::scene::{Scene, SceneError};
use tempfile::TempDir;

const INSTALLING: &str = if cfg!(target_os = "macos") {
    "brew install ffmpeg"
} else if cfg!(windows) {
    "winget install ffmpeg"
} else {
    "on Debian and Ubuntu: apt install ffmpeg"
};

/// What Keynote, PowerPoint and QuickTime ask for: H.264 in 4:2:0, with its index first and its colours named.
const ENCODING: &str = "-c:v h264 -pix_fmt yuv420p -crf 16 -movflags +faststart \
    -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

/// Says so before any frame is drawn.
pub(super) fn require_ffmpeg() -> Result<(), SceneError> {
    let answer = Command::new("ffmpeg").arg("-version").stdin(Stdio::null()).output();
    answer.map(drop).map_err(|cause| {
        let cause = if cause.kind() == io::ErrorKind::NotFound { "is not installed".to_owned() } else { format!("does not start ({cause})") };
        SceneError(format!(
            "an .mp4 is made by ffmpeg, which {cause}. Install it ({INSTALLING}), or name a .gif or .png, which need nothing"
        ))
    })
}

/// `ffmpeg` works in a folder of its own, and so never sees a name that the user chose.
pub(super) struct Mp4Writer {
    encoder: Child,
    folder: TempDir,
}

impl Mp4Writer {
    pub(super) fn new(
        (scene, [width, height]): (&Scene, [u32; 2]),
        frames_per_second: u32,
    ) -> io::Result<Self> {
        let (folder, [red, green, blue]) = (tempfile::tempdir()?, scene.style.theme.background());
        let input = format!(
            "-loglevel error -f rawvideo -pix_fmt rgba -s {width}x{height} -r {frames_per_second} -i -"
        );
        // 4:2:0 has no odd sides.
        let filters = format!(
            "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2:color=0x{red:02x}{green:02x}{blue:02x},scale=out_color_matrix=bt709"
        );
        let encoder = Command::new("ffmpeg")
            .args([&input, &filters, ENCODING, "movie.mp4"].into_iter().flat_map(str::split_whitespace))
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(File::create(folder.path().join("log"))?)
            .spawn()?;
        Ok(Self { encoder, folder })
    }

    pub(super) fn add(&mut self, pixels: &[[u8; 4]]) -> io::Result<()> {
        let sent = self.encoder.stdin.iter_mut().try_for_each(|input| input.write_all(pixels.as_flattened()));
        // Why it stopped reading says more than the broken pipe.
        sent.or_else(|broken| self.wait().and(Err(broken)))
    }

    pub(super) fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.wait()?;
        io::copy(&mut File::open(self.folder.path().join("movie.mp4"))?, out).map(drop)
    }

    fn wait(&mut self) -> io::Result<()> {
        let status = self.encoder.wait()?;
        if status.success() {
            return Ok(());
        }
        let log = std::fs::read(self.folder.path().join("log")).unwrap_or_default();
        Err(io::Error::other(format!("ffmpeg failed ({status}): {}", String::from_utf8_lossy(&log).trim())))
    }
}

/// A cancelled movie leaves no process behind.
impl Drop for Mp4Writer {
    fn drop(&mut self) {
        self.encoder.kill().and_then(|()| self.encoder.wait()).ok();
    }
}
