//! The `[limits]` table of an assignment.

use std::time::Duration;

use serde::Deserialize;

/// What one submission may use.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Quota {
    #[serde(deserialize_with = "seconds")]
    pub load_seconds: f64,
    #[serde(deserialize_with = "seconds")]
    pub case_seconds: f64,
    #[serde(deserialize_with = "seconds")]
    pub total_seconds: f64,
    #[serde(deserialize_with = "positive")]
    pub memory_mib: u64,
    #[serde(deserialize_with = "positive")]
    pub output_kib: usize,
    /// For one program that Denota runs itself.
    #[serde(deserialize_with = "positive")]
    pub steps: u64,
}

impl Default for Quota {
    fn default() -> Self {
        Quota {
            load_seconds: 10.0,
            case_seconds: 2.0,
            total_seconds: 60.0,
            memory_mib: 2048,
            output_kib: 1024,
            steps: 1_000_000,
        }
    }
}

impl Quota {
    pub fn load_time(&self) -> Duration {
        Duration::from_secs_f64(self.load_seconds)
    }

    pub fn case_time(&self) -> Duration {
        Duration::from_secs_f64(self.case_seconds)
    }

    pub fn total_time(&self) -> Duration {
        Duration::from_secs_f64(self.total_seconds)
    }
}

fn seconds<'de, D: serde::Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    let seconds = f64::deserialize(from)?;
    let sensible = (0.01..=86_400.0).contains(&seconds).then_some(seconds);
    sensible.ok_or_else(|| serde::de::Error::custom("a time is from 0.01 to 86400 seconds"))
}

fn positive<'de, D: serde::Deserializer<'de>, T: TryFrom<u64>>(from: D) -> Result<T, D::Error> {
    let limit = Some(u64::deserialize(from)?).filter(|&limit| limit > 0);
    let limit = limit.and_then(|limit| T::try_from(limit).ok());
    limit.ok_or_else(|| serde::de::Error::custom("a limit is a whole number above 0"))
}
