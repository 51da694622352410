//! Reading WAV files of any usual depth.

use std::io::{self, Read};

use hound::{SampleFormat, WavReader, WavSpec};

use crate::stream::{Error, Result};

/// A WAV file whose header has been read.
pub(super) struct WavInput<'a, R> {
    reader: WavReader<R>,
    name: &'a str,
}

impl<'a, R: Read> WavInput<'a, R> {
    pub fn open(input: R, name: &'a str) -> Result<Self> {
        let reader = WavReader::new(input).map_err(|error| unreadable(name, &error))?;
        let spec = reader.spec();
        if spec.sample_rate == 0 || !(8..=32).contains(&spec.bits_per_sample) {
            return Err(unreadable(name, &hound::Error::Unsupported));
        }
        Ok(Self { reader, name })
    }

    pub fn spec(&self) -> WavSpec {
        self.reader.spec()
    }

    /// Hands each frame to `take`, with a full scale of 1.
    pub fn for_each_frame(mut self, mut take: impl FnMut(&[f32]) -> Result<()>) -> Result<()> {
        let spec = self.spec();
        let scale = 0.5_f32.powi(i32::from(spec.bits_per_sample) - 1);
        let samples: Box<dyn Iterator<Item = hound::Result<f32>>> = match spec.sample_format {
            SampleFormat::Float => Box::new(self.reader.samples()),
            SampleFormat::Int => {
                let integers = self.reader.samples::<i32>();
                Box::new(integers.map(move |sample| Ok(sample? as f32 * scale)))
            }
        };
        let mut frame = Vec::new();
        let mut frames = 0_u64;
        for sample in samples {
            let seconds = || frames as f64 / f64::from(spec.sample_rate);
            match sample {
                Ok(sample) if sample.is_finite() => frame.push(sample),
                Ok(_) => {
                    let problem = format!("the sample at {:.3} s is not a number", seconds());
                    return Err(Error::data(self.name, problem));
                }
                Err(hound::Error::IoError(error)) if is_cut_short(&error) && frames > 0 => {
                    let (name, at) = (self.name, seconds());
                    log::warn!("{name}: the sound ends at {at:.3} s, before its header says");
                    break;
                }
                Err(error) => return Err(unreadable(self.name, &error)),
            }
            if frame.len() == usize::from(spec.channels) {
                take(&frame)?;
                frame.clear();
                frames += 1;
            }
        }
        Ok(())
    }
}

/// hound reports an early end as an error of its own making, with no code from the system.
fn is_cut_short(error: &io::Error) -> bool {
    error.raw_os_error().is_none()
}

fn unreadable(name: &str, error: &hound::Error) -> Error {
    let problem = match error {
        hound::Error::IoError(error) if is_cut_short(error) => {
            "the WAV file is empty or cut short".to_owned()
        }
        hound::Error::IoError(error) => error.to_string(),
        _ => format!(
            "not a WAV file of 8 to 32-bit integer or 32-bit float samples ({error}); \
             convert it, as with `sox IN -b 16 OUT.wav`"
        ),
    };
    Error::data(name, problem)
}
