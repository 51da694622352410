//! Band rows: a bar for each channel and band.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::paint::{
    self, BOLD, FAINT, PLAIN, SIGNAL, put, put_right, take_left, take_top, width_of,
};
use super::panel::{Control, Pager, Panel, step};
use crate::stream::{Block, Result, Schema};
use crate::view::band_rows::BandRows;
use crate::view::numbers::{plain, quantile, round_up, short};

/// Room for a number such as `1170` or `0.250`, and a space on each side.
const NUMBER_WIDTH: u16 = 7;
/// The scale shrinks only once the bars would fit this many times over, so that it seldom moves.
const SLACK: f64 = 5.0;

struct Latest {
    powers: Vec<f64>,
    quality: String,
}

pub struct Bands {
    rows: BandRows,
    latest: Vec<Latest>,
    pager: Pager,
    /// The power that fills a bar.
    full: f64,
    is_automatic: bool,
}

impl Bands {
    pub fn new(schema: &Schema, channels: &[String], scale: Option<f64>) -> Result<Self> {
        Ok(Self {
            rows: BandRows::new(schema, channels)?,
            latest: Vec::new(),
            pager: Pager::default(),
            full: scale.unwrap_or(0.0),
            is_automatic: scale.is_none(),
        })
    }

    fn rescale(&mut self) {
        let any_ok = self.latest.iter().any(|row| row.quality == "ok");
        let trusted = self
            .latest
            .iter()
            .filter(|row| row.quality == "ok" || !any_ok);
        let needed = round_up(quantile(trusted.flat_map(|row| row.powers.clone()), 1.0));
        if needed > self.full || needed * SLACK < self.full {
            self.full = needed;
        }
    }
}

impl Panel for Bands {
    fn push(&mut self, block: &Block) -> Result<()> {
        self.rows.read(block, |row| {
            let latest = Latest {
                powers: row.powers.to_vec(),
                quality: row.quality.to_owned(),
            };
            match self.latest.get_mut(row.channel) {
                Some(known) => *known = latest,
                None => self.latest.push(latest),
            }
        })
    }

    fn control(&mut self, control: Control) {
        match control {
            Control::Larger | Control::Smaller => {
                self.full = step(self.full, control == Control::Smaller);
                self.is_automatic = false;
            }
            Control::AutoScale => self.is_automatic = true,
            Control::Next => self.pager.control(Control::NextPage),
            Control::Previous => self.pager.control(Control::PreviousPage),
            _ => self.pager.control(control),
        }
    }

    fn draw(&mut self, buffer: &mut Buffer, mut area: Rect) {
        if self.is_automatic {
            self.rescale();
        }
        let names = &self.rows.channels;
        let name_width = names
            .iter()
            .map(|name| width_of(name))
            .max()
            .unwrap_or(0)
            .min(20)
            + 1;
        let gutter = name_width + width_of("artefact");
        let band_width = area.width.saturating_sub(gutter) / self.rows.bands.len().max(1) as u16;
        let number_width = if band_width > NUMBER_WIDTH + 2 {
            NUMBER_WIDTH
        } else {
            1
        };

        let mut header = take_top(&mut area, 1);
        take_left(&mut header, gutter);
        for band in &self.rows.bands {
            let mut column = take_left(&mut header, band_width);
            take_left(
                &mut column,
                number_width.min(band_width.saturating_sub(width_of(band))),
            );
            put(buffer, column, band, BOLD);
        }
        let page = self.pager.page(self.latest.len(), area.height.into());
        let row_height = if 2 * self.latest.len() <= area.height.into() {
            2
        } else {
            1
        };
        for (name, latest) in names[page.clone()].iter().zip(&self.latest[page]) {
            let mut row = take_top(&mut area, row_height);
            put(buffer, take_left(&mut row, name_width), name, BOLD);
            let style = paint::quality_style(&latest.quality);
            put(
                buffer,
                take_left(&mut row, gutter - name_width),
                &latest.quality,
                style,
            );
            let (number_style, bar_style) = if latest.quality == "ok" {
                (PLAIN, SIGNAL)
            } else {
                (FAINT, FAINT)
            };
            for &power in &latest.powers {
                let mut cell = take_left(&mut row, band_width);
                let number = take_left(&mut cell, number_width);
                if number_width == NUMBER_WIDTH {
                    put_right(buffer, number, &(short(power) + " "), number_style);
                }
                // By amplitude, or beta and gamma would never show beside alpha.
                paint::bar(buffer, cell, (power / self.full).sqrt(), bar_style);
            }
        }
    }

    fn summary(&self) -> String {
        let (channels, unit) = (self.pager.describe(), self.rows.unit());
        format!("{channels} · full bar {} {unit}", plain(self.full))
    }

    fn keys(&self) -> &'static [(&'static str, &'static str)] {
        &[("+-", "scale"), ("n b", "page"), ("a", "auto scale")]
    }
}
