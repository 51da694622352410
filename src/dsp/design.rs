//! Butterworth and notch filters as cascades of second-order sections.
//!
//! The responses are those of SciPy's `butter` and `iirnotch`.

use std::f64::consts::PI;

/// One second-order section, scaled so that `a0` is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Section {
    pub b: [f64; 3],
    /// `a1` and `a2`.
    pub a: [f64; 2],
}

#[derive(Clone, Copy)]
enum Pass {
    Low,
    High,
}

/// A chain of filters for one sample rate. With nothing added, it passes samples unchanged.
///
/// Every frequency must lie strictly between zero and half the rate. Callers check the ones that
/// users give.
#[derive(Clone, Debug)]
pub struct Design {
    pub(super) rate: f64,
    pub(super) sections: Vec<Section>,
    /// Whether a constant input comes out unchanged. If not, it comes out as zero.
    pub(super) passes_offset: bool,
}

impl Design {
    /// An empty chain for `rate` samples a second.
    pub fn new(rate: f64) -> Self {
        Self {
            rate,
            sections: Vec::new(),
            passes_offset: true,
        }
    }

    /// Adds a Butterworth low-pass that is 3 dB down at `hz`.
    pub fn lowpass(self, order: usize, hz: f64) -> Self {
        self.butterworth(Pass::Low, order, hz)
    }

    /// Adds a Butterworth high-pass that is 3 dB down at `hz`.
    pub fn highpass(mut self, order: usize, hz: f64) -> Self {
        self.passes_offset = false;
        self.butterworth(Pass::High, order, hz)
    }

    /// Adds a notch at `hz` that is `width_hz` wide between its 3 dB points.
    pub fn notch(mut self, hz: f64, width_hz: f64) -> Self {
        let gain = 1.0 / (1.0 + (PI * width_hz / self.rate).tan());
        let middle = -2.0 * gain * (2.0 * PI * hz / self.rate).cos();
        self.sections.push(Section {
            b: [gain, middle, gain],
            a: [middle, 2.0 * gain - 1.0],
        });
        self
    }

    fn butterworth(mut self, pass: Pass, order: usize, hz: f64) -> Self {
        debug_assert!(hz > 0.0 && hz < self.rate / 2.0, "cutoff out of range");
        // The bilinear transform, warped so that the cutoff lands where it was asked for.
        let k = (PI * hz / self.rate).tan();
        if order % 2 == 1 {
            let b = match pass {
                Pass::Low => [k, k, 0.0],
                Pass::High => [1.0, -1.0, 0.0],
            };
            self.sections.push(Section {
                b: b.map(|b| b / (1.0 + k)),
                a: [(k - 1.0) / (1.0 + k), 0.0],
            });
        }
        // The most damped pair of poles goes first, so that no section's output overshoots.
        for pair in (0..order / 2).rev() {
            let damping = 2.0 * (PI * (2 * pair + 1) as f64 / (2 * order) as f64).sin();
            let a0 = 1.0 + damping * k + k * k;
            let b = match pass {
                Pass::Low => [k * k, 2.0 * k * k, k * k],
                Pass::High => [1.0, -2.0, 1.0],
            };
            self.sections.push(Section {
                b: b.map(|b| b / a0),
                a: [2.0 * (k * k - 1.0) / a0, (1.0 - damping * k + k * k) / a0],
            });
        }
        self
    }
}
