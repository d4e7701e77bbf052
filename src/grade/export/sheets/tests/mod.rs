mod canvas;
mod moodle;
mod teams;

use crate::grade::record::{Identity, Platform, Record, Status};

/// A submission out of 10 points from a plain folder.
fn plain(name: &str, score: f64) -> Record {
    let blank = Record::new(name, Identity::default(), 10.0);
    Record { score: Some(score), status: Status::Graded, ..blank }
}

fn downloaded(platform: Platform, name: &str, id: Option<&str>, score: f64) -> Record {
    let (id, platform) = (id.map(Into::into), Some(platform));
    let identity = Identity { name: Some(name.into()), id, platform, ..Identity::default() };
    Record { identity, ..plain(name, score) }
}
