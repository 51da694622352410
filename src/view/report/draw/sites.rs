//! Where the sites of the 10-20 and 10-10 systems lie on a head seen from above.
//!
//! The nose points up (+y), the right ear is at +x, and the circle through Fpz, T7 and Oz has a
//! radius of 0.8, so that the nasion and the ears are at 1.

const RING: f64 = 0.8;

/// The letters of each row of sites, and how many tenths of the way round it lies before Cz.
const ROWS: [(&str, i8); 14] = [
    ("n", 5),
    ("fp", 4),
    ("af", 3),
    ("f", 2),
    ("fc", 1),
    ("ft", 1),
    ("c", 0),
    ("t", 0),
    ("cp", -1),
    ("tp", -1),
    ("p", -2),
    ("po", -3),
    ("o", -4),
    ("i", -5),
];

/// The site that a channel measures, as in `O1`, `RAW_TP9` or `Fp1-A1`. A channel between two
/// sites has none.
pub fn position(channel: &str) -> Option<(f64, f64)> {
    let channel = channel.to_lowercase();
    let mut sites = channel
        .split(|c: char| !c.is_alphanumeric())
        .filter_map(site);
    sites.next().filter(|_| sites.next().is_none())
}

fn site(name: &str) -> Option<(f64, f64)> {
    // The 10-10 system renamed these four.
    let name = match name {
        "t3" => "t7",
        "t4" => "t8",
        "t5" => "p7",
        "t6" => "p8",
        name => name,
    };
    let (letters, number) = name.split_at(name.find(|c: char| c == 'z' || c.is_ascii_digit())?);
    let row = f64::from(ROWS.iter().find(|row| row.0 == letters)?.1);
    let midline = row * RING / 4.0;
    let is_temporal = letters.contains('t');
    if number == "z" {
        return (!is_temporal).then_some((0.0, midline));
    }
    let number: u8 = number.parse().ok().filter(|n| (1..=10).contains(n))?;
    let side = if number % 2 == 1 { -1.0 } else { 1.0 };
    // 1 at the ring, which the sites numbered 7 and 8 lie on.
    let out = f64::from(number.div_ceil(2)) / 4.0;
    let (sin, cos) = (row * 18.0).to_radians().sin_cos();
    let on_circle = |radius: f64| Some((side * radius * cos, radius * sin));
    match letters {
        "fp" | "o" if number <= 2 => on_circle(RING),
        "o" if number >= 9 => on_circle(1.0),
        "fp" | "o" | "n" | "i" => None,
        _ if is_temporal && number < 7 => None,
        _ if out >= 1.0 => on_circle(RING * out),
        _ => Some((
            side * RING * cos * out,
            midline + (RING * sin - midline) * out * out,
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sites_lie_where_mne_puts_them() {
        // MNE's spherical 10-05 montage, in the same projection.
        for (name, x, y) in [
            ("Cz", 0.00, 0.00),
            ("Fp1", -0.25, 0.76),
            ("AF4", 0.24, 0.61),
            ("F3", -0.33, 0.42),
            ("F8", 0.65, 0.47),
            ("FC5", -0.57, 0.22),
            ("C4", 0.40, 0.00),
            ("T7", -0.80, 0.00),
            ("TP9", -0.95, -0.31),
            ("CP2", 0.19, -0.20),
            ("PO8", 0.47, -0.65),
            ("Iz", 0.00, -1.00),
        ] {
            let found = position(name).unwrap();
            assert!((found.0 - x).hypot(found.1 - y) < 0.04, "{name}: {found:?}");
        }
    }

    #[test]
    fn decoration_and_old_names_are_understood() {
        assert_eq!(position("T5"), position("p7"));
        assert_eq!(position("RAW_TP9"), position("TP9"));
        assert_eq!(position("Fp1-A1"), position("FP1"));
        for name in ["ch1", "Fp1-F7", "A1", "C11", "Fp3", "Tz", "eog_v", "z", ""] {
            assert_eq!(position(name), None, "{name}");
        }
    }
}
