//! The serial ports of this computer, and what is probably on each. No port is opened.

use std::path::Path;

use serialport::{SerialPortInfo, SerialPortType};

use crate::stream::{Error, Result};

/// USB vendor, product (`None` for any) and the device that usually has them. The ids name a USB
/// chip, not a board, so this is only a guess. The first match counts.
const LIKELY: [(u16, Option<u16>, &str); 11] = [
    (0x0403, Some(0x6015), "cyton"), // the FTDI FT231X in the OpenBCI dongle
    (0x0483, None, "eog"),           // STMicroelectronics: ST-LINK and STM32
    (0x303a, None, "neurofocus"),    // Espressif
    (0x2341, None, "lines"),         // Arduino
    (0x2a03, None, "lines"),         // Arduino
    (0x239a, None, "lines"),         // Adafruit
    (0x2e8a, None, "lines"),         // Raspberry Pi Pico
    (0x16c0, Some(0x0483), "lines"), // Teensy
    (0x1a86, None, "lines"),         // WCH CH340
    (0x10c4, Some(0xea60), "lines"), // Silicon Labs CP210x
    (0x0403, None, "lines"),         // other FTDI bridges
];

#[derive(Debug, Default, PartialEq)]
pub struct Port {
    pub path: String,
    /// Vendor and product, such as `0403:6015`.
    pub usb_id: Option<String>,
    pub manufacturer: Option<String>,
    pub product: Option<String>,
    pub serial_number: Option<String>,
    /// The `acquire` subcommand to try.
    pub likely_device: Option<&'static str>,
}

/// The ports, with USB ones first.
pub fn ports() -> Result<Vec<Port>> {
    // Containers may lack this folder, and then the serialport crate panics.
    if cfg!(target_os = "linux") && Path::new("/sys/class/tty").read_dir().is_err() {
        return Ok(Vec::new());
    }
    let found = serialport::available_ports()
        .map_err(|error| Error::io("cannot list the serial ports", error.into()))?;
    let mut ports: Vec<Port> = found.into_iter().map(identify).collect();
    ports.sort_by_key(|port| (port.usb_id.is_none(), port.path.len(), port.path.clone()));
    Ok(ports)
}

fn identify(info: SerialPortInfo) -> Port {
    let path = info.port_name;
    let SerialPortType::UsbPort(usb) = info.port_type else {
        return Port {
            path,
            ..Port::default()
        };
    };
    let likely = LIKELY.iter().find(|(vendor, product, _)| {
        *vendor == usb.vid && product.is_none_or(|product| product == usb.pid)
    });
    Port {
        path,
        usb_id: Some(format!("{:04x}:{:04x}", usb.vid, usb.pid)),
        manufacturer: usb.manufacturer,
        product: usb.product,
        serial_number: usb.serial_number,
        likely_device: likely.map(|&(_, _, device)| device),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn usb(vid: u16, pid: u16) -> Port {
        identify(SerialPortInfo {
            port_name: "/dev/ttyUSB0".into(),
            port_type: SerialPortType::UsbPort(serialport::UsbPortInfo {
                vid,
                pid,
                serial_number: None,
                manufacturer: None,
                product: None,
            }),
        })
    }

    #[test]
    fn the_usb_id_suggests_a_device() {
        assert_eq!(usb(0x0403, 0x6015).usb_id.as_deref(), Some("0403:6015"));
        assert_eq!(usb(0x0403, 0x6015).likely_device, Some("cyton"));
        assert_eq!(usb(0x0403, 0x6001).likely_device, Some("lines"));
        assert_eq!(usb(0x0483, 0x374b).likely_device, Some("eog"));
        assert_eq!(usb(0x1234, 0x6015).likely_device, None);
    }
}
