//! MP4, through ffmpeg.

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use image::RgbaImage;

/// The frame rate is estimated from this many frames, or from fewer if they reach `SAMPLE_BYTES`.
const SAMPLE_FRAMES: usize = 24;
const SAMPLE_BYTES: usize = 256 << 20;
const DEFAULT_FPS: u32 = 30;

pub struct Video {
    path: PathBuf,
    fps: Option<u32>,
    /// The frames that ffmpeg has not been sent yet, with their times. They wait here until the
    /// frame rate is known.
    pending_frames: Vec<(RgbaImage, Duration)>,
    ffmpeg: Option<Child>,
}

impl Video {
    pub fn new(path: &Path, fps: Option<u32>) -> Result<Self> {
        match Command::new("ffmpeg").arg("-version").stdin(Stdio::null()).output() {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                bail!(
                    "an .mp4 needs ffmpeg, which is not on PATH; install it, or write frame-%04d.png"
                )
            }
            result => result.context("cannot run ffmpeg")?,
        };
        Ok(Self { path: path.into(), fps, pending_frames: Vec::new(), ffmpeg: None })
    }

    /// Every picture must be of the same size.
    pub fn add(&mut self, picture: RgbaImage, time: Duration) -> Result<()> {
        let bytes = picture.len();
        self.pending_frames.push((picture, time));
        let count = self.pending_frames.len();
        let knows_rate =
            self.fps.is_some() || count >= SAMPLE_FRAMES || count * bytes >= SAMPLE_BYTES;
        if knows_rate { self.send() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<()> {
        self.send()?;
        self.wait()
    }

    fn send(&mut self) -> Result<()> {
        if self.ffmpeg.is_none() {
            self.ffmpeg = Some(self.start()?);
        }
        let mut pipe = self
            .ffmpeg
            .as_ref()
            .and_then(|ffmpeg| ffmpeg.stdin.as_ref())
            .context("ffmpeg has ended")?;
        let sent =
            self.pending_frames.drain(..).try_for_each(|(picture, _)| pipe.write_all(&picture));
        sent.or_else(|error| self.wait().and(Err(error).context("ffmpeg stopped reading")))
    }

    fn start(&mut self) -> Result<Child> {
        let times: Vec<_> = self.pending_frames.iter().map(|&(_, time)| time).collect();
        let fps = *self.fps.get_or_insert(frame_rate(&times));
        let (width, height) =
            self.pending_frames.first().context("a video needs a frame")?.0.dimensions();
        // A name with a colon, or a leading dash, would mean something else to ffmpeg.
        let mut file = OsString::from("file:");
        file.push(&self.path);
        Command::new("ffmpeg")
            .args("-hide_banner -loglevel error -y -f rawvideo -pixel_format rgba".split(' '))
            .args([
                "-video_size",
                &format!("{width}x{height}"),
                "-framerate",
                &fps.to_string(),
                "-i",
                "-",
            ])
            // Every player accepts even dimensions, BT.709 colours and 4:2:0 chroma.
            .args([
                "-vf",
                "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709",
                "-pix_fmt",
                "yuv420p",
            ])
            .args("-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1".split(' '))
            .args("-crf 17 -movflags +faststart -f mp4".split(' '))
            .arg(file)
            .stdin(Stdio::piped())
            .spawn()
            .context("cannot run ffmpeg")
    }

    fn wait(&mut self) -> Result<()> {
        let status = self.ffmpeg.take().context("ffmpeg has ended")?.wait()?;
        ensure!(status.success(), "ffmpeg could not write {:?} ({status})", self.path);
        Ok(())
    }
}

/// Estimates the frame rate from the median interval, since loading makes some frames long.
fn frame_rate(times: &[Duration]) -> u32 {
    let mut intervals: Vec<_> =
        times.windows(2).map(|pair| pair[1].saturating_sub(pair[0])).collect();
    intervals.sort_unstable();
    let median = intervals.get(intervals.len() / 2);
    median
        .map_or(DEFAULT_FPS, |median| (median.as_secs_f64().recip().round() as u32).clamp(10, 120))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_for_loading_does_not_change_the_frame_rate() {
        let rate = |times: &[u64]| {
            frame_rate(&times.iter().map(|&it| Duration::from_millis(it)).collect::<Vec<_>>())
        };
        assert_eq!(rate(&[0, 900, 920, 940, 960]), 50);
        assert_eq!(rate(&[5, 5, 5]), 120);
        assert_eq!(rate(&[5]), DEFAULT_FPS);
    }
}
