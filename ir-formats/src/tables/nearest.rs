//! Guessing which word a misspelt one was meant to be.

/// No one mistypes a word that is longer, and comparing two costs the product of their lengths.
const LONGEST: usize = 40;

/// The candidate that `word` most likely stands for, if any is likely. The first wins a tie.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST {
        return None;
    }
    let lower = word.to_lowercase();
    let distance = |candidate: &str| {
        // One slip in three letters is plausible, but `y` is no misspelling of `x`.
        let slips = word.len().max(candidate.len()) / 3;
        let close = candidate != word && candidate.len().abs_diff(word.len()) <= slips;
        close
            .then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))
            .filter(|&distance| distance <= slips)
    };
    let ranked = candidates.into_iter().filter_map(|it| Some((distance(it)?, it)));
    ranked.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}
