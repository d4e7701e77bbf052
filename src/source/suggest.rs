//! Guessing which name was meant.

/// Edit distance is quadratic, and nobody mistypes a name this long.
const LONGEST_NAME: usize = 80;

/// The candidate that `name` is most likely a misspelling of, if any is close enough to mention.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    if length > LONGEST_NAME {
        return None;
    }
    let lowered = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len() <= 2 * LONGEST_NAME)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= length / 3)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_misspellings_and_wrong_case() {
        assert_eq!(nearest("cuont", ["amount", "count"]), Some("count"));
        assert_eq!(nearest("X", ["x", "y"]), Some("x"));
    }

    #[test]
    fn one_short_name_is_no_misspelling_of_another() {
        assert_eq!(nearest("x", ["y", "xs"]), None);
    }
}
