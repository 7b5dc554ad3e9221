//! Finds words that are close. This judges the searches, so it shares no code with them.

/// The longest words that may have a table with an entry for each word.
pub(crate) const MAX_TABLE_LENGTH: usize = 24;

/// Looks for two words of one code at a given distance or less.
pub(crate) struct CloseWords {
    length: usize,
    distance: usize,
    /// The words of weight at most ⌈distance / 2⌉, by ascending weight. Made when first needed.
    steps: Vec<u32>,
    /// For each word, 1 + the number of the last codeword whose ball held it. Codewords are numbered
    /// through all codes, so the table need not be cleared between them.
    owners: Vec<u32>,
    numbered: u32,
}

impl CloseWords {
    pub fn new(length: usize, distance: usize) -> Self {
        let distance = distance.min(length);
        Self { length, distance, steps: Vec::new(), owners: Vec::new(), numbered: 0 }
    }

    /// The places of two close words in a code whose words differ.
    pub fn find(&mut self, code: &[u32]) -> Option<(usize, usize)> {
        let balls_are_cheaper = code.len() > 4 * ball_size(self.length, self.distance.div_ceil(2));
        if balls_are_cheaper && self.length <= MAX_TABLE_LENGTH {
            self.by_balls(code)
        } else {
            self.by_pairs(code)
        }
    }

    fn by_pairs(&self, code: &[u32]) -> Option<(usize, usize)> {
        code.iter().enumerate().find_map(|(later, word)| {
            let is_close = |other: &u32| (word ^ other).count_ones() as usize <= self.distance;
            Some((code[..later].iter().position(is_close)?, later))
        })
    }

    /// Two words are within the distance d exactly if some word is within ⌊d/2⌋ of the first and
    /// within ⌈d/2⌉ of the second: the middle of a shortest path.
    fn by_balls(&mut self, code: &[u32]) -> Option<(usize, usize)> {
        if self.owners.is_empty() {
            let radius = self.distance.div_ceil(2) as u32;
            self.steps = (0..1u32 << self.length).filter(|s| s.count_ones() <= radius).collect();
            self.steps.sort_by_key(|step| step.count_ones());
            self.owners = vec![0; 1 << self.length];
        }
        let inner_steps = &self.steps[..ball_size(self.length, self.distance / 2)];
        let before = self.numbered;
        for (later, word) in code.iter().enumerate() {
            let mut owners = self.steps.iter().map(|step| self.owners[(word ^ step) as usize]);
            if let Some(owner) = owners.find(|&owner| owner > before) {
                return Some(((owner - before - 1) as usize, later));
            }
            self.numbered += 1;
            inner_steps.iter().for_each(|step| self.owners[(word ^ step) as usize] = self.numbered);
        }
        None
    }
}

/// The least distance between two words of a code whose words differ, if it has two.
pub(crate) fn minimum_distance(length: usize, code: &[u32]) -> Option<usize> {
    (1..=length).find(|&distance| CloseWords::new(length, distance).find(code).is_some())
}

/// The number of words within `radius` of a word.
pub(crate) fn ball_size(length: usize, radius: usize) -> usize {
    let mut sphere = 1;
    let mut ball = 1;
    for weight in 1..=radius {
        sphere = sphere * (length + 1 - weight) / weight;
        ball += sphere;
    }
    ball
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn balls_and_pairs_agree() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut clashes = 0;
        for distance in 1..=6 {
            let mut close = CloseWords::new(9, distance);
            for _ in 0..200 {
                let mut code: Vec<u32> =
                    (0..rng.usize(1..=24 / distance)).map(|_| rng.u32(..512)).collect();
                code.sort_unstable();
                code.dedup();
                let (by_balls, by_pairs) = (close.by_balls(&code), close.by_pairs(&code));
                assert_eq!(by_balls.map(|pair| pair.1), by_pairs.map(|pair| pair.1));
                if let Some((a, b)) = by_balls {
                    assert!(a < b && (code[a] ^ code[b]).count_ones() as usize <= distance);
                    clashes += 1;
                }
            }
        }
        assert!((200..1000).contains(&clashes), "{clashes}");
    }
}
