//! Gives each label one spelling throughout a stream.

use std::collections::HashMap;

use crate::stream::Text;

/// More distinct labels than this are free text, and are left as they are.
const MAX_LABELS: usize = 1024;

/// Maps `Eyes Closed` and `eyes_closed` to whichever came first, so that they are one class.
#[derive(Default)]
pub struct Spellings {
    first: HashMap<String, Text>,
    /// The last label seen, and what it became.
    last: Option<(Text, Text)>,
}

impl Spellings {
    pub fn unify(&mut self, labels: &mut [Option<Text>]) {
        for label in labels.iter_mut().flatten() {
            let (_, unified) = match &self.last {
                Some(last) if last.0 == *label => last,
                _ => {
                    let unified = self.look_up(label);
                    self.last.insert((label.clone(), unified))
                }
            };
            if label != unified {
                *label = unified.clone();
            }
        }
    }

    fn look_up(&mut self, label: &Text) -> Text {
        let key = label.as_str().to_lowercase().replace(' ', "_");
        if self.first.len() < MAX_LABELS {
            return self
                .first
                .entry(key)
                .or_insert_with(|| label.clone())
                .clone();
        }
        self.first.get(&key).unwrap_or(label).clone()
    }
}
