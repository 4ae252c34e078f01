//! MP4, WebM and GIF, through ffmpeg. Frames reach it in an IVF stream, which gives each its own time.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::os::process::Detached;

/// The extensions that [`Container::of`] knows, for messages.
pub const VIDEO_EXTENSIONS: &str = ".mp4, .webm or .gif";

/// Times are in these parts of a second, unless the frame rate is fixed.
const TICKS: u32 = 1000;
/// Every player accepts even dimensions, BT.709 colours and 4:2:0 chroma.
const FOR_PLAYERS: &str = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709 -pix_fmt yuv420p \
                           -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1";
/// A palette for the whole clip would keep every frame in memory until the end.
const WITH_PALETTES: &str =
    "-vf split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Container {
    Mp4,
    WebM,
    Gif,
}

impl Container {
    pub fn of(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    pub fn named(extension: &str) -> Option<Self> {
        [Self::Mp4, Self::WebM, Self::Gif]
            .into_iter()
            .find(|it| it.extension().eq_ignore_ascii_case(extension))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Mp4 => "mp4",
            Self::WebM => "webm",
            Self::Gif => "gif",
        }
    }

    /// The encoders that will do, the best first, with their options for quality and then for haste.
    fn encoders(self) -> &'static [[&'static str; 3]] {
        match self {
            Self::Mp4 => {
                &[["libx264", "-crf 17", "-preset superfast"], ["libopenh264", "-b:v 12M", ""]]
            }
            Self::WebM => &[
                ["libvpx-vp9", "-crf 28 -b:v 0 -row-mt 1", "-deadline realtime -cpu-used 8"],
                ["libvpx", "-crf 10 -b:v 12M", "-deadline realtime -cpu-used 8"],
            ],
            Self::Gif => &[["gif", "", ""]],
        }
    }

    fn options(self) -> [&'static str; 2] {
        match self {
            Self::Mp4 => [FOR_PLAYERS, "-movflags +faststart -f mp4"],
            Self::WebM => [FOR_PLAYERS, "-f webm"],
            Self::Gif => [WITH_PALETTES, "-f gif"],
        }
    }

    /// Browsers slow a GIF down whose frames are shorter than a fiftieth of a second.
    fn shortest_frame(self) -> Duration {
        Duration::from_millis(if self == Self::Gif { 20 } else { 4 })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Timing {
    /// Every frame is kept, and lasts as long as the others.
    FramesPerSecond(u32),
    /// Each frame has its own time.
    Recorded,
    /// As `Recorded`, and encoding must keep up with a running program.
    Live,
}

pub struct Video {
    path: PathBuf,
    container: Container,
    timing: Timing,
    arguments: Vec<OsString>,
    /// ffmpeg and the size of the frames, from the first frame on.
    ffmpeg: Option<(Detached, [u32; 2])>,
    count: u64,
    /// The times of the first frame, and of the last one that was kept.
    times: [Duration; 2],
}

impl Video {
    /// Fails if ffmpeg or the encoder is missing.
    pub fn new(path: &Path, timing: Timing) -> Result<Self, String> {
        let container = Container::of(path)
            .ok_or(format!("cannot record {path:?}: the name must end in {VIDEO_EXTENSIONS}"))?;
        let listing = start_ffmpeg(&["-encoders".into()])?.finish();
        let is_listed = |it: &&[&str; 3]| {
            listing.lines().any(|line| line.split_whitespace().nth(1) == Some(it[0]))
        };
        let Some([encoder, quality, haste]) = container.encoders().iter().find(is_listed) else {
            let names = Vec::from_iter(container.encoders().iter().map(|it| it[0])).join(" or ");
            return Err(format!(
                "{path:?} needs the encoder {names}, which this ffmpeg lacks; try another of {VIDEO_EXTENSIONS}"
            ));
        };
        // The option changed its name in 5.1.
        let version = listing.split_whitespace().nth(2).unwrap_or_default().trim_start_matches('n');
        let keeps_times = if ["3.", "4.", "5.0"].iter().any(|it| version.starts_with(it)) {
            "-vsync"
        } else {
            "-fps_mode"
        };
        let input = "-nostdin -loglevel error -y -f ivf -c:v rawvideo -probesize 32 -i pipe:0";
        let haste = if timing == Timing::Live { haste } else { "" };
        let [filters, format] = container.options();
        let words = [
            input,
            keeps_times,
            "passthrough -enc_time_base",
            &format!("1:{}", timing.ticks()),
            "-c:v",
            encoder,
            quality,
            haste,
            filters,
            format,
        ]
        .join(" ");
        // A name with a colon, or a leading dash, would mean something else to ffmpeg.
        let file = OsString::from_iter(["file:".as_ref(), path.as_os_str()]);
        let arguments = words.split_whitespace().map(OsString::from).chain([file]).collect();
        Ok(Self {
            path: path.into(),
            container,
            timing,
            arguments,
            ffmpeg: None,
            count: 0,
            times: Default::default(),
        })
    }

    /// `rows` are RGBA, from the top down. A frame of another size than the first is cropped or padded, and
    /// one that follows another too soon is dropped.
    pub fn add<'a>(
        &mut self,
        rows: impl Iterator<Item = &'a [u8]>,
        size: [u32; 2],
        time: Duration,
    ) -> Result<(), String> {
        let is_fixed = matches!(self.timing, Timing::FramesPerSecond(_));
        if self.count == 0 {
            self.times = [time; 2];
        } else if !is_fixed && time < self.times[1] + self.container.shortest_frame() {
            return Ok(());
        }
        let (mut ffmpeg, size) = self
            .ffmpeg
            .take()
            .map_or_else(|| start_ffmpeg(&self.arguments).map(|it| (it, size)), Ok)?;
        let mut bytes =
            if self.count == 0 { stream_header(size, self.timing.ticks()) } else { Vec::new() };
        let [row_bytes, height] = [4 * size[0] as usize, size[1] as usize];
        let tick = if is_fixed { self.count } else { (time - self.times[0]).as_millis() as u64 };
        bytes.extend(
            ((row_bytes * height) as u32).to_le_bytes().into_iter().chain(tick.to_le_bytes()),
        );
        for row in rows.chain(std::iter::repeat(&[][..])).take(height) {
            let end = bytes.len() + row_bytes;
            bytes.extend_from_slice(row);
            bytes.resize(end, 0);
        }
        if ffmpeg.write(&bytes).is_err() {
            return Err(self.failure(&ffmpeg.finish()));
        }
        (self.ffmpeg, self.count, self.times[1]) = (Some((ffmpeg, size)), self.count + 1, time);
        Ok(())
    }

    /// Returns when the file is complete.
    pub fn finish(mut self) -> Result<(), String> {
        let said =
            self.ffmpeg.take().ok_or(format!("there was no frame for {:?}", self.path))?.0.finish();
        let is_written = said.is_empty() && self.path.metadata().is_ok_and(|it| it.len() > 0);
        is_written.then_some(()).ok_or_else(|| self.failure(&said))
    }

    fn failure(&self, said: &str) -> String {
        format!(
            "ffmpeg could not write {:?}: {}",
            self.path,
            said.lines().next().unwrap_or("it has ended")
        )
    }
}

impl Timing {
    fn ticks(self) -> u32 {
        if let Self::FramesPerSecond(rate) = self { rate } else { TICKS }
    }
}

fn start_ffmpeg(arguments: &[OsString]) -> Result<Detached, String> {
    Detached::start("ffmpeg", arguments).map_err(|error| match error.kind() {
        ErrorKind::NotFound => "a video needs ffmpeg, which is not on PATH; install it".into(),
        _ => format!("cannot run ffmpeg: {error}"),
    })
}

fn stream_header(size: [u32; 2], ticks: u32) -> Vec<u8> {
    const LENGTH: u16 = 32;
    let [width, height] = size.map(|side| (side as u16).to_le_bytes());
    let fields: [&[u8]; 8] = [
        b"DKIF\0\0",
        &LENGTH.to_le_bytes(),
        b"RGBA",
        &width,
        &height,
        &ticks.to_le_bytes(),
        &1u32.to_le_bytes(),
        &[0; 8],
    ];
    fields.concat()
}
