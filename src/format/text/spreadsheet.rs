//! Keeps a spreadsheet from running text as a formula, reversibly.

use std::borrow::Cow;

/// Text that already starts with apostrophes counts too, so that [`unguard`] is an exact inverse.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let starts_formula =
        bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']);
    // A lone dash, which names standard input, is no formula.
    starts_formula && bare != "-" && !bare.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Puts an apostrophe before text that would be taken for a formula.
pub fn guard(text: &str) -> Cow<'_, str> {
    if needs_guard(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Removes the apostrophe that [`guard`] added.
pub fn unguard(text: &str) -> &str {
    let inner = text.strip_prefix('\'');
    inner.filter(|inner| needs_guard(inner)).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_numbers_are_not() {
        assert_eq!(guard("=1+1"), "'=1+1");
        assert_eq!(guard("-2+3"), "'-2+3");
        assert_eq!(guard("-2.5"), "-2.5");
        assert_eq!(guard("-"), "-");
        for text in ["=A1", "'=A1", "''@x", "'tis", " =A1", "-inf", "plain"] {
            assert_eq!(unguard(&guard(text)), text);
        }
    }
}
