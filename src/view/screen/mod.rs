//! The live terminal screen.
//!
//! Three threads keep the screen out of the data's way: [`tee`] passes bytes on, [`feed`] parses
//! them, and the caller's thread draws.

mod bands;
mod display;
mod feed;
mod feedback;
mod job;
mod list;
mod paint;
mod panel;
mod samples;
mod tee;
mod terminal;

use std::time::{Duration, Instant};

use crossterm::event::KeyCode;

use crate::stream::{Error, Result, stop};
use display::Display;
pub use feed::{Feed, OpenSink, OpenSource};
pub use samples::LONGEST_WINDOW_S;
pub use tee::Tee;
pub use terminal::Terminal;

const FRAME: Duration = Duration::from_millis(50);
/// On a slow machine frames are spaced out, so that drawing takes at most one part in this many
/// of a core.
const IDLE_FACTOR: u32 = 5;
const SLOWEST_FRAME: Duration = Duration::from_millis(500);
/// An input that fails at once should do so before the screen is taken over.
const OPENING: Duration = Duration::from_secs(2);

#[derive(Clone, Debug)]
pub struct Settings {
    /// The channels to draw; empty for the usual ones.
    pub channels: Vec<String>,
    /// The seconds across the screen.
    pub window: Option<f64>,
    /// A fixed scale, in the unit of the data.
    pub scale: Option<f64>,
    /// Only remove the offset from traces.
    pub unfiltered: bool,
    /// The data goes on to another stage or a file, which must not wait for the viewer.
    pub passes_on: bool,
    /// The data comes at the pace of an earlier stage.
    pub is_piped: bool,
}

/// The keyboard, and the messages that would otherwise be printed across the screen.
pub trait Console {
    fn has_keys(&self) -> bool;

    /// Waits up to `patience` for a key.
    fn key(&mut self, patience: Duration) -> Option<KeyCode>;

    /// The newest message since the last call.
    fn message(&mut self) -> Option<String>;
}

/// Draws `feed` until it ends, the user quits or a stop is requested, and restores the terminal.
///
/// Returns whether the user quit. The console is opened only once there is something to show.
pub fn show<C: Console>(
    feed: &Feed,
    mut terminal: Terminal,
    settings: &Settings,
    open_console: impl FnOnce() -> C,
) -> Result<bool> {
    let started = Instant::now();
    while feed.schema().is_none() && !feed.has_ended() && started.elapsed() < OPENING {
        stop::sleep_until(Instant::now() + FRAME / 5);
        if stop::requested() {
            return Ok(false);
        }
    }
    if feed.has_ended() && feed.schema().is_none() {
        return Ok(false);
    }
    let mut console = open_console();
    let mut display = Display::new(settings, console.has_keys());
    let quit = draw_frames(feed, &mut terminal, &mut display, &mut console);
    // Without this, a short or fast stream would flash by and leave nothing to look at.
    if matches!(quit, Ok(false)) && !settings.passes_on && !stop::requested() && display.has_rows()
    {
        terminal.leave_picture().ok();
        display.hint_at_pace();
    }
    // The console prints what it held back when it is dropped, so it goes last.
    drop(terminal);
    quit
}

fn draw_frames(
    feed: &Feed,
    terminal: &mut Terminal,
    display: &mut Display<'_>,
    console: &mut impl Console,
) -> Result<bool> {
    while !stop::requested() {
        let frame_started = Instant::now();
        let has_ended = feed.has_ended();
        display.update(feed, has_ended, console.message())?;
        let mut frame = terminal.frame();
        display.draw(&mut frame);
        match terminal.show(frame) {
            Err(_) if stop::requested() => break,
            shown => shown.map_err(|error| Error::io("cannot draw on the terminal", error))?,
        }
        if has_ended && !display.waits_for_viewer() {
            break;
        }
        let mut patience = (frame_started.elapsed() * IDLE_FACTOR).clamp(FRAME, SLOWEST_FRAME);
        while let Some(key) = console.key(std::mem::take(&mut patience)) {
            if matches!(key, KeyCode::Char('q' | 'Q') | KeyCode::Esc) {
                return Ok(true);
            }
            display.press(key, feed);
        }
    }
    Ok(false)
}
