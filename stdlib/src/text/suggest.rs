//! The name that someone probably meant.

/// Longer names are not compared, which bounds the quadratic distance.
const LONGEST_NAME: usize = 64;

/// The candidate that `name` most likely misspells, if one is near enough.
///
/// Case is ignored, and swapped neighbours are one mistake. A name may have a mistake for every
/// three characters, not counting the words at its ends that are right, since `remove_file` is no
/// slip for `remove_dir`. Failing that, it may be the start of a candidate, or begin with one.
/// Ties go to the first in alphabetical order, so that a hash table's order does not show.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let wanted = folded(name)?;
    let scored = candidates.into_iter().filter_map(|candidate| {
        crate::cost::steps(2);
        let known = folded(candidate.as_ref()).filter(|_| candidate.as_ref() != name)?;
        Some((score(&wanted, &known)?, candidate))
    });
    let best = scored.min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())));
    best.map(|(_, candidate)| candidate)
}

/// The sentence that suggests the [`nearest`] candidate, for the help of a diagnostic.
pub fn did_you_mean<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<String> {
    nearest(name, candidates).map(|near| format!("did you mean `{}`?", near.as_ref()))
}

fn folded(name: &str) -> Option<Vec<char>> {
    (1..=LONGEST_NAME).contains(&name.len()).then(|| name.to_lowercase().chars().collect())
}

/// Lower is nearer.
fn score(wanted: &[char], known: &[char]) -> Option<usize> {
    let shorter = wanted.len().min(known.len());
    let longer = wanted.len().max(known.len());
    let allowed = longer / 3;
    if longer - shorter <= allowed {
        let mistakes = distance(wanted, known);
        let in_wrong_words = (longer - shared_words(wanted, known).min(longer)) / 3;
        if mistakes <= allowed.min(in_wrong_words.max(1)) {
            return Some(mistakes);
        }
    }
    let shares_start = shorter >= 3 && wanted[..shorter] == known[..shorter];
    shares_start.then_some(LONGEST_NAME + longer - shorter)
}

/// The characters of the words that both names start or end with, with their underscores.
fn shared_words(a: &[char], b: &[char]) -> usize {
    let words = |name| <[char]>::split(name, |&c| c == '_');
    let same = |(a, b): (&[char], &[char])| (a == b).then_some(a.len() + 1);
    let at_start: usize = words(a).zip(words(b)).map_while(same).sum();
    at_start + words(a).rev().zip(words(b).rev()).map_while(same).sum::<usize>()
}

/// The fewest insertions, deletions, replacements and swaps that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    crate::cost::steps(2 + a.len() * b.len() / 8);
    let mut row: Vec<usize> = (0..=b.len()).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for i in 0..a.len() {
        (two_above, above, row) = (above, row, two_above);
        row[0] = i + 1;
        for j in 0..b.len() {
            let replaced = above[j] + usize::from(a[i] != b[j]);
            row[j + 1] = replaced.min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(two_above[j - 1] + 1);
            }
        }
    }
    row[b.len()]
}
