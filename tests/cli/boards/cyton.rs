//! The Cyton's version 3 firmware, behind its dongle.

use std::f64::consts::TAU;

use super::Firmware;

const CHANNEL_LETTERS: &[u8] = b"12345678QWERTYUI";
const GAINS: [f64; 7] = [1.0, 2.0, 4.0, 6.0, 8.0, 12.0, 24.0];

type Damage = Box<dyn FnMut(u32, &mut Vec<u8>) + Send>;

pub struct Cyton {
    pub has_daisy: bool,
    /// The dongle is plugged in, but the board is switched off.
    pub is_off: bool,
    /// The USB driver hands packets over only this often.
    pub lump_s: f64,
    /// When packet 0 was due, while the board is streaming.
    pub started: Option<f64>,
    /// Gets each packet's index and bytes, to change or remove them.
    pub damage: Damage,
    uses_daisy: bool,
    sent: u32,
    command: Vec<u8>,
    gains: [f64; 16],
    has_current: [bool; 16],
    test_signal: bool,
}

impl Cyton {
    pub fn new() -> Self {
        Self {
            has_daisy: false,
            is_off: false,
            lump_s: 1e-6,
            started: None,
            damage: Box::new(|_, _| {}),
            uses_daisy: false,
            sent: 0,
            command: Vec::new(),
            gains: [24.0; 16],
            has_current: [false; 16],
            test_signal: false,
        }
    }

    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// The voltage on a channel, counted from 0, during a packet. Its electrode has as many
    /// times 5 kΩ as its number.
    pub fn microvolts(channel: usize, packet: u32) -> f64 {
        let sign = if channel.is_multiple_of(2) { 1.0 } else { -1.0 };
        sign * (1000.0 * channel as f64 + f64::from(packet))
    }

    fn count(&self, channel: usize) -> i32 {
        let seconds = f64::from(self.sent) / 250.0;
        let mut microvolts = Self::microvolts(channel, self.sent);
        if self.test_signal {
            microvolts = if self.sent % 256 < 128 {
                1875.0
            } else {
                -1875.0
            };
        } else if self.has_current[channel] {
            let ohms = 5000.0 * (channel + 1) as f64 + 2200.0;
            microvolts += 6e-3 * ohms * (TAU * 31.25 * seconds).sin();
            microvolts += 200.0 * (TAU * 60.0 * seconds).sin();
        }
        (microvolts * self.gains[channel] / 4.5e6 * 8_388_607.0).round() as i32
    }

    fn packet(&self) -> Vec<u8> {
        let is_daisy_turn = self.uses_daisy && self.sent.is_multiple_of(2);
        let first = if is_daisy_turn { 8 } else { 0 };
        let mut packet = vec![0xA0, self.sent as u8];
        for channel in first..first + 8 {
            packet.extend(&self.count(channel).to_be_bytes()[1..]);
        }
        let is_fresh = self.sent % 10 == 3;
        let acceleration: [i16; 3] = if is_fresh { [800, -4000, 8000] } else { [0; 3] };
        packet.extend(acceleration.iter().flat_map(|axis| axis.to_be_bytes()));
        packet.push(0xC0);
        packet
    }

    fn restore_defaults(&mut self) {
        (self.gains, self.has_current, self.test_signal) = ([24.0; 16], [false; 16], false);
    }

    fn obey(&mut self, command: &[u8], now: f64) -> Option<String> {
        let channel = |letter| {
            CHANNEL_LETTERS
                .iter()
                .position(|own| own == letter)
                .unwrap()
        };
        Some(match command {
            b"b" => {
                (self.started, self.sent) = (Some(now), 0);
                return None;
            }
            b"s" => return self.started.take().and(None),
            b"v" => {
                (self.started, self.uses_daisy) = (None, self.has_daisy);
                self.restore_defaults();
                let daisy = if self.has_daisy {
                    "On Daisy ADS1299 Device ID: 0x3E\n"
                } else {
                    ""
                };
                format!(
                    "OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n{daisy}\
                     LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n"
                )
            }
            b"d" => {
                self.restore_defaults();
                "updating channel settings to default".into()
            }
            b"c" if std::mem::take(&mut self.uses_daisy) => "daisy removed".into(),
            b"C" if self.has_daisy => {
                self.uses_daisy = true;
                "daisy attached16".into()
            }
            b"C" => "no daisy to attach!8".into(),
            b"-" => {
                self.test_signal = true;
                "Success: Configured internal test signal.".into()
            }
            [b'x', letter, _, gain, _, _, _, _, b'X'] => {
                self.gains[channel(letter)] = GAINS[usize::from(gain - b'0')];
                format!("Success: Channel set for {}", channel(letter) + 1)
            }
            [b'z', letter, _, negative, b'Z'] => {
                self.has_current[channel(letter)] = *negative == b'1';
                format!("Success: Lead off set for {}", channel(letter) + 1)
            }
            [b'x' | b'z', ..] => "Failure: too few chars".into(),
            _ => return None,
        })
    }
}

impl Firmware for Cyton {
    fn receive(&mut self, byte: u8, now: f64, out: &mut Vec<u8>) {
        if self.is_off {
            return out.extend(b"Failure: Communications timeout - Device failed to poll Host$$$");
        }
        self.command.push(byte);
        let length = match self.command[0] {
            b'x' => 9,
            b'z' => 5,
            _ => 1,
        };
        if self.command.len() == length {
            let command = std::mem::take(&mut self.command);
            if let Some(reply) = self.obey(&command, now).filter(|_| self.started.is_none()) {
                out.extend(format!("{reply}$$$").bytes());
            }
        }
    }

    fn transmit(&mut self, now: f64, out: &mut Vec<u8>) {
        let Some(started) = self.started else { return };
        let until = ((now - started) / self.lump_s).floor() * self.lump_s;
        while f64::from(self.sent) < until * 250.0 {
            let mut packet = self.packet();
            (self.damage)(self.sent, &mut packet);
            out.extend(packet);
            self.sent += 1;
        }
    }
}
