//! The forms in which names are compared.

use unicode_normalization::UnicodeNormalization;

/// The words of a name in their order, without case or punctuation. An email address stays whole.
pub fn words(text: &str) -> Vec<String> {
    // In a file's name, macOS keeps an accent apart from its letter.
    let text = text.nfc().collect::<String>().to_lowercase();
    if text.contains('@') {
        return vec![text];
    }
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_owned).collect()
}

/// What `family_given` and `Given Family` have in common.
pub fn words_in_any_order(text: &str) -> Vec<String> {
    let mut words = words(text);
    words.sort_unstable();
    words
}

/// What `D'Arco, Anna` and `annadarco` have in common. Different names can share it too, so it
/// only confirms a row that a number has found.
pub fn letters_in_any_order(text: &str) -> Vec<char> {
    let lower = text.nfc().flat_map(char::to_lowercase);
    let mut letters: Vec<char> = lower.filter(|c| c.is_alphanumeric()).collect();
    letters.sort_unstable();
    letters
}

/// A name as Moodle writes it in its download of submissions.
pub fn in_moodle_download(name: &str) -> String {
    let kept = name.nfc().filter(|&c| !c.is_ascii_control() && !"&<>\"`|':\\/".contains(c));
    kept.collect::<String>().replace('_', " ").trim().to_owned()
}

/// Moodle formats a group's name as HTML before it removes the punctuation, and its versions differ
/// in whether the worksheet undoes that. So `&` may have left `amp;` in either name.
pub fn group_in_moodle_download(name: &str) -> [String; 2] {
    let plain = name.replace("&amp;", "&");
    [in_moodle_download(&plain), in_moodle_download(&plain.replace('&', "&amp;"))]
}
