//! Pictures of amounts, embedded as PNG: as shapes, a spectrogram would take megabytes.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

use super::colour;

/// The steps of the colour ramp. Palette entry 0 comes before them, and is transparent.
const LEVELS: u8 = 48;

pub struct Raster {
    png: Vec<u8>,
}

impl Raster {
    /// `share` gives the amount, from 0 to 1 or NaN for none, at a column and a row from the top.
    pub fn from_fn(width: usize, height: usize, share: impl Fn(usize, usize) -> f64) -> Self {
        const NO_FILTER: u8 = 0;
        const INDEXED_8_BIT: [u8; 5] = [8, 3, 0, 0, 0];
        let top = f64::from(LEVELS - 1);
        let mut rows = Vec::with_capacity((width + 1) * height);
        for row in 0..height {
            rows.push(NO_FILTER);
            rows.extend((0..width).map(|column| match share(column, row) {
                share if share.is_nan() => 0,
                share => 1 + (share.clamp(0.0, 1.0) * top).round() as u8,
            }));
        }
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        let packed = encoder.write_all(&rows).and_then(|()| encoder.finish());
        let ramp = (0..LEVELS).flat_map(|level| colour::ramp(f64::from(level) / top));
        let palette: Vec<u8> = [255; 3].into_iter().chain(ramp).collect();
        let size = [width, height].map(|side| (side as u32).to_be_bytes());

        let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
        let mut chunk = |kind: &[u8], data: &[u8]| {
            let mut crc = Crc::new();
            crc.update(kind);
            crc.update(data);
            let length = (data.len() as u32).to_be_bytes();
            png.extend([&length, kind, data, &crc.sum().to_be_bytes()].concat());
        };
        chunk(b"IHDR", &[size.as_flattened(), &INDEXED_8_BIT].concat());
        chunk(b"PLTE", &palette);
        chunk(b"tRNS", &[0]);
        chunk(b"IDAT", &packed.expect("writing to memory cannot fail"));
        chunk(b"IEND", &[]);
        Self { png }
    }

    /// The SVG element that stretches the picture over a rectangle.
    pub(super) fn image(
        &self,
        (x, y): (f64, f64),
        (width, height): (f64, f64),
        class: &str,
    ) -> String {
        format!(
            "<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             class=\"{class}\" preserveAspectRatio=\"none\" href=\"data:image/png;base64,{}\"/>",
            BASE64_STANDARD.encode(&self.png)
        )
    }
}
