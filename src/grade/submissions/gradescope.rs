//! Gradescope's export of submissions: a folder for each, and a file that says whose it is.

use yaml_rust2::{Yaml, YamlLoader};

use super::listing::{Folder, Node};
use super::naming::Unnamed;
use crate::grade::record::{Identity, Platform};
use crate::source::{decode, encoding_warning};

pub const METADATA: &str = "submission_metadata.yml";

/// It holds the results of every earlier run, so it can be far larger than the submissions.
const LARGEST_METADATA: u64 = 256 << 20;

/// A submission for each member of each submission, and the entries that the metadata does not name.
pub fn take_submissions(
    mut class: Folder,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Unnamed>, Folder), String> {
    let Some(Node::File(metadata)) = class.remove(METADATA) else {
        return Ok((Vec::new(), class));
    };
    let bytes = metadata.read(LARGEST_METADATA).map_err(|cause| cause.to_string())?;
    warnings.extend(encoding_warning(METADATA, &bytes));
    // The reader would take a NUL for the end, and leave the later students without names.
    let text = decode(&bytes).map_err(|cause| cause.to_string())?.replace('\0', "");
    let documents = YamlLoader::load_from_str(&indent_closing_quotes(&text));
    let documents = documents.map_err(|cause| cause.to_string())?;
    let submissions = documents.first().and_then(Yaml::as_hash);
    let mut found = Vec::new();
    for (key, about) in submissions.ok_or("it does not map submissions to their students")? {
        let submitters = field(about, "submitters").as_vec().filter(|list| !list.is_empty());
        let (Some(entry), Some(submitters)) = (scalar(key), submitters) else { continue };
        // A student whose folder is missing still gets a row, which says so.
        let contents = class.remove(&entry).map(|node| node.into_folder(&entry));
        let contents = contents.unwrap_or_default();
        found.extend(submitters.iter().map(|person| member(person, &entry, contents.clone())));
    }
    Ok((found, class))
}

/// libyaml before 0.2.2 closes a text that ends in a line break with a quote in the first column.
/// The standard wants the quote further in than its key, and the spaces before it mean nothing.
fn indent_closing_quotes(text: &str) -> String {
    let mut indented = String::with_capacity(text.len());
    let mut depth = 0;
    for line in text.split_inclusive('\n') {
        match line.trim_end() {
            "" => {}
            "'" | "\"" => indented.push_str(&" ".repeat(std::mem::take(&mut depth) + 2)),
            _ => depth = line.len() - line.trim_start_matches([' ', '-']).len(),
        }
        indented.push_str(line);
    }
    indented
}

fn member(person: &Yaml, entry: &str, contents: Folder) -> Unnamed {
    let [name, id, email] = ["name", "sid", "email"].map(|key| scalar(field(person, key)));
    let short_name = name.as_deref().or(email.as_deref()).unwrap_or(entry).to_owned();
    let long_name = format!("{short_name}_{}", id.as_deref().unwrap_or(entry));
    let platform = Some(Platform::Gradescope);
    let identity = Identity { name, id, email, platform, ..Identity::default() };
    Unnamed { short_name, long_name, identity, contents }
}

/// The keys are Ruby symbols, which begin with a colon.
fn field<'a>(record: &'a Yaml, key: &'a str) -> &'a Yaml {
    let symbol = Yaml::String(format!(":{key}"));
    record.as_hash().and_then(|fields| fields.get(&symbol)).unwrap_or(&record[key])
}

fn scalar(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) if !text.is_empty() => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    }
}
