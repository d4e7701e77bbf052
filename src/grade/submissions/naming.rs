//! Giving each student a name that is theirs alone and can name their folder of results.

use std::collections::{HashMap, HashSet};

use super::Submission;
use super::listing::Folder;
use crate::grade::record::Identity;
use crate::grade::report::CLASS_FILES;

/// Leaves room for a number within the 255 bytes that file systems allow.
const LONGEST_NAME: usize = 200;

pub struct Unnamed {
    pub short_name: String,
    /// For when another student has the same short name.
    pub long_name: String,
    pub identity: Identity,
    pub contents: Folder,
}

/// Names are told apart without regard to case, as some file systems tell them apart.
pub fn name_all(found: Vec<Unnamed>) -> Vec<Submission> {
    let mut bearers = HashMap::<String, usize>::new();
    for one in &found {
        *bearers.entry(folder_name(&one.short_name).to_lowercase()).or_default() += 1;
    }
    let mut taken: HashSet<String> = CLASS_FILES.map(str::to_owned).into();
    let mut named = Vec::new();
    for Unnamed { short_name, long_name, identity, contents } in found {
        let mut wanted = folder_name(&short_name);
        if bearers[&wanted.to_lowercase()] > 1 {
            wanted = folder_name(&long_name);
        }
        let mut student = wanted.clone();
        let mut number = 1;
        while !taken.insert(student.to_lowercase()) {
            number += 1;
            student = format!("{wanted}-{number}");
        }
        named.push(Submission { student, identity, contents });
    }
    named.sort_by_cached_key(|submission| submission.student.to_lowercase());
    named
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn folder_name(name: &str) -> String {
    let name = name.trim_start_matches(|c: char| c == '.' || c.is_whitespace());
    let name = name[..name.floor_char_boundary(LONGEST_NAME)].trim_end();
    if name.is_empty() {
        return "unnamed".to_owned();
    }
    name.replace(|c: char| c == '/' || c == '\\' || c.is_control(), "_")
}
