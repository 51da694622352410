//! A mock BlueZ with one NeuroFocus in range, on a D-Bus of its own.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use dbus::arg::{PropMap, RefArg, Variant};
use dbus::channel::Channel;
use dbus::{Message, MessageType, Path};

use crate::support::{Running, Scratch};

const ADAPTER: &str = "/org/bluez/hci0";
const DEVICE: &str = "/org/bluez/hci0/dev_02_00_00_00_00_01";
const SERVICE: &str = "/org/bluez/hci0/dev_02_00_00_00_00_01/service0001";
const DATA: &str = "/org/bluez/hci0/dev_02_00_00_00_00_01/service0001/char0002";
const COMMANDS: &str = "/org/bluez/hci0/dev_02_00_00_00_00_01/service0001/char0003";
const CHARACTERISTIC: &str = "org.bluez.GattCharacteristic1";

pub struct Bluez {
    daemon: Child,
    address: String,
    /// Each message drops the connection; closing it ends the mock.
    dropouts: Sender<()>,
    commands: Arc<Mutex<String>>,
}

struct Board {
    bus: Channel,
    is_connected: bool,
    notifying: Vec<String>,
    /// What it sends once it is started, on each connection.
    payloads: Vec<Vec<u8>>,
    info: Option<&'static str>,
    has_streamed: bool,
    commands: Arc<Mutex<String>>,
}

impl Bluez {
    /// The board answers `i` with `info`, and `b` with `payloads`.
    pub fn start(scratch: &Scratch, info: Option<&'static str>, payloads: Vec<Vec<u8>>) -> Self {
        let config = format!(
            "<busconfig><listen>unix:path={}</listen><policy context='default'><allow own='*'/>\
             <allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>",
            scratch.path("bus").display()
        );
        scratch.write("bus.conf", config);
        let mut daemon = Command::new("dbus-daemon")
            .args(["--nofork", "--print-address", "--config-file"])
            .arg(scratch.path("bus.conf"))
            .stdout(Stdio::piped())
            .spawn()
            .expect("dbus-daemon is not installed");
        let printed = BufReader::new(daemon.stdout.take().unwrap()).lines().next();
        let (dropouts, requests) = channel();
        let bluez = Self {
            daemon,
            address: printed.unwrap().unwrap(),
            dropouts,
            commands: Arc::default(),
        };
        let mut bus = Channel::open_private(&bluez.address).unwrap();
        bus.register().unwrap();
        let name = "org.freedesktop.DBus";
        let claim = Message::new_method_call(name, "/", name, "RequestName").unwrap();
        bus.send_with_reply_and_block(claim.append2("org.bluez", 0_u32), crate::support::PATIENCE)
            .unwrap();
        let board = Board {
            bus,
            is_connected: false,
            notifying: Vec::new(),
            payloads,
            info,
            has_streamed: false,
            commands: Arc::clone(&bluez.commands),
        };
        std::thread::spawn(move || board.serve(&requests));
        bluez
    }

    /// Starts biopipe with this bus in place of the system's.
    pub fn spawn(&self, scratch: &Scratch, line: &str) -> Running {
        Running::start(
            scratch
                .command(line)
                .env("DBUS_SYSTEM_BUS_ADDRESS", &self.address),
        )
    }

    pub fn drop_connection(&self) {
        self.dropouts.send(()).unwrap();
    }

    /// Every command that the board has received, and `.` for each request to disconnect.
    pub fn commands(&self) -> String {
        self.commands.lock().unwrap().clone()
    }
}

impl Drop for Bluez {
    fn drop(&mut self) {
        self.daemon.kill().ok();
        self.daemon.wait().ok();
    }
}

fn value(value: impl RefArg + 'static) -> Variant<Box<dyn RefArg>> {
    Variant(Box::new(value))
}

impl Board {
    fn serve(mut self, dropouts: &Receiver<()>) {
        while let Ok(message) = self.bus.blocking_pop_message(Duration::from_millis(10)) {
            if let Some(call) = message.filter(|m| m.msg_type() == MessageType::MethodCall) {
                let reply = self.answer(&call);
                self.bus.send(reply).ok();
            }
            match dropouts.try_recv() {
                Ok(()) => self.disconnect(),
                Err(TryRecvError::Empty) => {}
                Err(TryRecvError::Disconnected) => return,
            }
        }
    }

    fn disconnect(&mut self) {
        (self.is_connected, self.has_streamed) = (false, false);
        self.notifying.clear();
    }

    fn answer(&mut self, call: &Message) -> Message {
        let (path, reply) = (call.path().unwrap().to_string(), call.method_return());
        match &*call.member().unwrap() {
            "GetManagedObjects" => {
                let object = |path, interface| {
                    (
                        Path::from(path),
                        HashMap::from([(interface, self.properties(path))]),
                    )
                };
                return reply.append1(HashMap::from([
                    object(ADAPTER, "org.bluez.Adapter1"),
                    object(DEVICE, "org.bluez.Device1"),
                ]));
            }
            "GetAll" => return reply.append1(self.properties(&path)),
            "Get" => {
                let (_, name): (&str, &str) = call.read2().unwrap();
                return reply.append1(self.properties(&path).remove(name).expect(name));
            }
            "Introspect" => {
                let children = match path.as_str() {
                    DEVICE => r#"<node name="service0001"/>"#,
                    SERVICE => r#"<node name="char0002"/><node name="char0003"/>"#,
                    _ => "",
                };
                return reply.append1(format!("<node>{children}</node>"));
            }
            "Connect" => self.is_connected = true,
            "Disconnect" => {
                self.commands.lock().unwrap().push('.');
                self.disconnect();
            }
            "StartNotify" => self.notifying.push(path),
            "WriteValue" if path == COMMANDS => self.obey(call.read1::<Vec<u8>>().unwrap()[0]),
            _ => {}
        }
        reply
    }

    fn obey(&mut self, command: u8) {
        self.commands.lock().unwrap().push(command.into());
        match (command, self.info) {
            (b'i', Some(info)) => self.notify(COMMANDS, info.as_bytes()),
            (b'b', _) if !std::mem::replace(&mut self.has_streamed, true) => {
                self.payloads
                    .iter()
                    .for_each(|bytes| self.notify(DATA, bytes));
            }
            _ => {}
        }
    }

    fn notify(&self, path: &str, bytes: &[u8]) {
        if self.notifying.iter().any(|subscribed| subscribed == path) {
            let changed = PropMap::from([("Value".into(), value(bytes.to_vec()))]);
            let signal =
                Message::new_signal(path, "org.freedesktop.DBus.Properties", "PropertiesChanged");
            let signal = signal
                .unwrap()
                .append3(CHARACTERISTIC, changed, Vec::<String>::new());
            self.bus.send(signal).ok();
        }
    }

    fn properties(&self, path: &str) -> PropMap {
        let text = |text: &str| value(text.to_owned());
        let flags = |flags: [&str; 2]| value(flags.map(String::from).to_vec());
        let properties = match path {
            ADAPTER => vec![
                ("Address", text("02:00:00:00:00:00")),
                ("AddressType", text("public")),
                ("Name", text("mock")),
                ("Alias", text("mock")),
                ("Modalias", text("usb:v1D6Bp0246d0540")),
                ("Powered", value(true)),
                ("Discovering", value(false)),
            ],
            DEVICE => vec![
                ("Address", text("02:00:00:00:00:01")),
                ("AddressType", text("public")),
                ("Name", text("NEUROFOCUS_V4_01")),
                ("Connected", value(self.is_connected)),
                ("ServicesResolved", value(self.is_connected)),
                ("Paired", value(false)),
                ("Trusted", value(false)),
                ("Blocked", value(false)),
                ("LegacyPairing", value(false)),
            ],
            SERVICE => vec![
                ("UUID", text("0338ff7c-6251-4029-a5d5-24e4fa856c8d")),
                ("Primary", value(true)),
            ],
            DATA => vec![
                ("UUID", text("ad615f2b-cc93-4155-9e4d-f5f32cb9a2d7")),
                ("Flags", flags(["read", "notify"])),
            ],
            _ => vec![
                ("UUID", text("b5e3d1c9-8a2f-4e7b-9c6d-1a3f5e7b9c2d")),
                ("Flags", flags(["write", "notify"])),
            ],
        };
        properties
            .into_iter()
            .map(|(name, value)| (name.to_owned(), value))
            .collect()
    }
}
