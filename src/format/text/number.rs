//! Reads and writes numbers. Most of the time spent on a text file goes here.

/// These, and up to 15 digits, are exact in an f64, so one division by them rounds correctly.
const POWERS: [f64; 8] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

const fn each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The finite number at the start of `text`, and its length. `point` is the decimal mark.
#[inline(always)]
pub fn leading_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    short_number(text, point)
        .or_else(|| medium_number(text, point))
        .or_else(|| any_number(text, point))
}

/// The first eight bytes of `text`, the first lowest, padded with zeros.
#[inline(always)]
fn word(text: &[u8]) -> u64 {
    match text.first_chunk() {
        Some(eight) => u64::from_le_bytes(*eight),
        None => text
            .iter()
            .rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// The value of each digit in its byte, and a word with the lowest bit set in every other byte.
#[inline(always)]
fn find_digits(characters: u64) -> (u64, u64) {
    let digits = characters ^ each_byte(b'0');
    let others = ((digits.wrapping_add(each_byte(0x80 - 10)) | digits) >> 7) & each_byte(1);
    (digits, others)
}

/// Reads up to seven characters after the sign, all at once in one 64-bit word.
///
/// A loop over the digits would be simpler, but the processor cannot predict how many digits a
/// noisy signal has, and pays for a wrong guess on almost every value.
#[inline(always)]
fn short_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    let sign = usize::from(*text.first()? == b'-');
    let characters = word(&text[sign..]);
    let character_at = |bit: u32| (characters >> bit) as u8;
    let (mut digits, others) = find_digits(characters);

    // Positions are in bits, eight to a character.
    let whole = others.trailing_zeros();
    if whole == 0 || whole == 64 {
        return None;
    }
    let (mut end, mut count) = (whole, whole);
    if character_at(whole) == point {
        end = (others & (others - 1)).trailing_zeros();
        count = end - 8;
        let before_point = (1 << whole) - 1;
        digits = digits & before_point | (digits >> 8) & !before_point;
    }
    if end == 64 || character_at(end).eq_ignore_ascii_case(&b'e') {
        return None;
    }
    let size =
        f64::from(join_digits(digits << (64 - count))) / POWERS[(count - whole) as usize / 8];
    Some((
        f64::from_bits(size.to_bits() | (sign as u64) << 63),
        sign + end as usize / 8,
    ))
}

/// Reads one to seven digits on each side of the point, a word for each.
#[inline(always)]
fn medium_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    let digits_at = |start: usize| {
        let characters = word(text.get(start..)?);
        let (digits, others) = find_digits(characters);
        let bits = others.trailing_zeros();
        (8..64).contains(&bits).then(|| {
            let value = f64::from(join_digits(digits << (64 - bits)));
            (value, bits as usize / 8, (characters >> bits) as u8)
        })
    };
    let sign = usize::from(*text.first()? == b'-');
    let (whole, length, _) = digits_at(sign).filter(|&(.., next)| next == point)?;
    let (fraction, decimals, next) = digits_at(sign + length + 1)?;
    let size = (whole * POWERS[decimals] + fraction) / POWERS[decimals];
    let number = f64::from_bits(size.to_bits() | (sign as u64) << 63);
    (!next.eq_ignore_ascii_case(&b'e')).then_some((number, sign + length + 1 + decimals))
}

/// The number whose eight digits are the bytes of `digits`, the lowest byte first.
#[inline(always)]
fn join_digits(digits: u64) -> u32 {
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) as u32
}

#[inline]
fn any_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    let parse = |text| {
        fast_float2::parse_partial::<f64, &[u8]>(text)
            .ok()
            .filter(|(number, _)| number.is_finite())
    };
    if point == b'.' {
        return parse(text);
    }
    let mut swapped = [0; 32];
    for (to, &from) in swapped.iter_mut().zip(text) {
        *to = match from {
            b'.' => point,
            _ if from == point => b'.',
            _ => from,
        };
    }
    parse(&swapped).filter(|&(_, length)| length < swapped.len() - 2)
}

/// Appends the shortest text that reads back as the same finite number.
#[inline(always)]
pub fn push_number(out: &mut Vec<u8>, number: f64) {
    let size = number.abs();
    let millionths = (size * 1e6 + 0.5) as i64;
    // Most samples have a few decimals. With at most 15 digits, no other text can be shorter.
    if (1e-3..1e8).contains(&size) && millionths as f64 / 1e6 == size {
        push_start(out, u64::from(b'-'), usize::from(number < 0.0));
        let whole = split_digits((millionths / 1_000_000) as u64);
        let zeros = (whole.trailing_zeros() as usize / 8).min(7);
        push_start(out, (whole | each_byte(b'0')) >> (8 * zeros), 8 - zeros);
        // Shifted to leave a place for the point, and no character at all for a whole number.
        let fraction = split_digits((millionths % 1_000_000) as u64) >> 8;
        let characters = (fraction | each_byte(b'0')) & !0xff | u64::from(b'.');
        push_start(out, characters, 8 - fraction.leading_zeros() as usize / 8);
    } else {
        push_any_number(out, number);
    }
}

fn push_any_number(out: &mut Vec<u8>, number: f64) {
    let whole = number as i64;
    if whole as f64 == number && number.abs() < 1e15 {
        out.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
    } else {
        out.extend_from_slice(zmij::Buffer::new().format_finite(number).as_bytes());
    }
}

/// Appends the first `count` of eight characters. Copying them all takes one instruction.
#[inline(always)]
fn push_start(out: &mut Vec<u8>, characters: u64, count: usize) {
    let end = out.len() + count;
    out.extend_from_slice(&characters.to_le_bytes());
    out.truncate(end);
}

/// The inverse of [`join_digits`], for a number under 10⁸.
#[inline(always)]
fn split_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    // Each product and shift divides every part at once: by 100, and then by 10.
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}
