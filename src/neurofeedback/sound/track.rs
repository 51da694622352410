//! The sound on the stream's own clock: second N belongs to `t` = N.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use hound::{SampleFormat, WavSpec, WavWriter};

use super::analysis::Analyser;
use super::synth::FADE_SECONDS;
use super::{Frame, RATE, SoundReport, Synth, frames_in};
use crate::stream::{Error, Result};

const SPEC: WavSpec = WavSpec {
    channels: 2,
    sample_rate: RATE,
    bits_per_sample: 24,
    sample_format: SampleFormat::Int,
};
const FULL_SCALE: f32 = 8_388_607.0;
/// A WAV file's length is a 32-bit count of bytes, which this just fits in.
const LONGEST_SECONDS: f64 = 14_900.0;
/// The header is brought up to date at least this often, which bounds what a kill can lose.
const HEADER_EVERY_FRAMES: u64 = RATE as u64;

/// Renders feedback levels, measures the result, and may write it to a WAV file.
pub struct Track {
    synth: Synth,
    file: Option<WavFile>,
    analyser: Analyser,
    frames: u64,
    /// When the last level runs out, so that a gap in the stream is silent.
    expiry: f64,
    full: bool,
}

impl Track {
    /// A track that is only measured.
    pub fn new(synth: Synth) -> Self {
        Self {
            synth,
            file: None,
            analyser: Analyser::new(SPEC),
            frames: 0,
            expiry: 0.0,
            full: false,
        }
    }

    /// A track that is written to `file`, which is open at `path`.
    pub fn with_file(synth: Synth, file: File, path: &Path) -> Result<Self> {
        let writer = WavWriter::new(BufWriter::with_capacity(1 << 16, file), SPEC);
        let mut track = Self::new(synth);
        track.file = Some(WavFile {
            writer: writer.map_err(|error| unwritable(path, &error))?,
            path: path.to_owned(),
        });
        track.flush()?;
        Ok(track)
    }

    /// Renders the sound up to `t`, then sets the level for at most `hold_seconds`.
    pub fn set(&mut self, t: f64, level: Option<f64>, hold_seconds: f64) -> Result<()> {
        if t > LONGEST_SECONDS {
            if let (false, Some(file)) = (self.full, &self.file) {
                let path = file.path.display();
                log::warn!(
                    "{path}: a WAV file cannot reach t = {t:.0} s; the sound in it ends here"
                );
            }
            self.full = true;
            return Ok(());
        }
        if t > self.expiry {
            self.render_to(self.expiry)?;
            self.synth.set(None);
        }
        self.render_to(t)?;
        self.synth.set(level);
        self.expiry = t + hold_seconds;
        Ok(())
    }

    /// Makes the file complete and playable as it stands.
    pub fn flush(&mut self) -> Result<()> {
        self.file.as_mut().map_or(Ok(()), WavFile::flush)
    }

    /// Fades out, completes the file and gives the measurements.
    pub fn finish(mut self) -> Result<SoundReport> {
        self.synth.set(None);
        self.render_to(self.frames as f64 / f64::from(RATE) + FADE_SECONDS)?;
        self.flush()?;
        Ok(self.analyser.report())
    }

    fn render_to(&mut self, t: f64) -> Result<()> {
        let end = frames_in(t);
        while self.frames < end {
            let frame = self.synth.next_frame();
            self.analyser.push(&frame);
            self.frames += 1;
            if let Some(file) = &mut self.file {
                file.write(frame)?;
                if self.frames % HEADER_EVERY_FRAMES == 0 {
                    file.flush()?;
                }
            }
        }
        Ok(())
    }
}

struct WavFile {
    writer: WavWriter<BufWriter<File>>,
    path: PathBuf,
}

impl WavFile {
    fn write(&mut self, frame: Frame) -> Result<()> {
        for sample in frame {
            let sample = (sample.clamp(-1.0, 1.0) * FULL_SCALE) as i32;
            let written = self.writer.write_sample(sample);
            written.map_err(|error| unwritable(&self.path, &error))?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let flushed = self.writer.flush();
        flushed.map_err(|error| unwritable(&self.path, &error))
    }
}

fn unwritable(path: &Path, error: &hound::Error) -> Error {
    Error::data(path.display(), format!("cannot write the sound: {error}"))
}
