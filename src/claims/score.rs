//! Counts claims as right, wrong or blank.

use std::fmt;

/// Of several claims on one question, the greatest counts: an answer goes before a blank, and hedging is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Blank,
    Right,
    Wrong,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub right: usize,
    pub wrong: usize,
    pub blank: usize,
}

impl Score {
    pub fn add(&mut self, verdict: Verdict) {
        match verdict {
            Verdict::Right => self.right += 1,
            Verdict::Wrong => self.wrong += 1,
            Verdict::Blank => self.blank += 1,
        }
    }

    pub fn total(self) -> usize {
        self.right + self.wrong + self.blank
    }
}

impl FromIterator<Verdict> for Score {
    fn from_iter<Verdicts: IntoIterator<Item = Verdict>>(verdicts: Verdicts) -> Score {
        let mut score = Score::default();
        for verdict in verdicts {
            score.add(verdict);
        }
        score
    }
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} right, {} wrong, {} blank", self.right, self.wrong, self.blank)
    }
}
