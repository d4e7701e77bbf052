//! Keeping a run within what Gradescope allows by default. Past that, a student gets no results.

use crate::grade::assignment::Assignment;

const PLATFORM_SECONDS: f64 = 600.0;
/// Gradescope's 768 MB.
const PLATFORM_MIB: u64 = 732;
/// Denota, the interpreter's own code and the teacher's solution are in memory too.
const RESERVED_MIB: u64 = 252;
const SUBMISSION_MIB: u64 = PLATFORM_MIB - RESERVED_MIB;

pub enum Memory {
    Fits,
    /// The default limit is lowered, in this text for `assignment.toml`.
    Lowered {
        text: String,
        note: String,
    },
    /// The teacher has chosen the limit, so it stays.
    TooHigh {
        warning: String,
    },
}

pub fn fit_memory(assignment: &Assignment) -> Memory {
    let allowed = assignment.limits.memory_mib;
    if allowed <= SUBMISSION_MIB {
        return Memory::Fits;
    }
    match with_lower_default(&assignment.text) {
        Some(text) => Memory::Lowered {
            text,
            note: format!(
                "A submission gets {SUBMISSION_MIB} MiB in the bundle, to fit Gradescope's 768 MB; \
                 `memory_mib` changes that"
            ),
        },
        None => Memory::TooHigh {
            warning: format!(
                "a submission may use {allowed} MiB, and by default Gradescope stops a run at 768 \
                 MB; lower `memory_mib` to {SUBMISSION_MIB}, or raise the container's memory in \
                 the assignment's settings there to {} MiB or more",
                allowed.saturating_add(RESERVED_MIB)
            ),
        },
    }
}

/// The text with a line for the limit, unless it has the key already and so stops being TOML.
fn with_lower_default(text: &str) -> Option<String> {
    let line = format!("memory_mib = {SUBMISSION_MIB}\n");
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    match lines.iter().position(|line| line.trim_start().starts_with("[limits]")) {
        Some(heading) => lines.splice(heading + 1..heading + 1, ["\n", &line]).for_each(drop),
        None => lines.extend(["\n[limits]\n", &line]),
    }
    Some(lines.concat()).filter(|text| text.parse::<toml::Table>().is_ok())
}

pub fn time_warning(assignment: &Assignment) -> Option<String> {
    let allowed = assignment.limits.total_seconds;
    // The teacher's own solution may run first, and on half a processor.
    (2.0 * allowed >= PLATFORM_SECONDS).then(|| {
        format!(
            "a submission may take {allowed} seconds, and by default Gradescope gives a zero after \
             {PLATFORM_SECONDS}; lower `total_seconds`, or raise the autograder's timeout there"
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_default_limit_on_memory_is_lowered() {
        let lowered = |text| {
            let file: toml::Table = with_lower_default(text)?.parse().ok()?;
            file["limits"]["memory_mib"].as_integer()
        };
        for text in
            ["[[group]]\nweight = 1", "[limits] # of time\nsteps = 5\n[[group]]", "[limits]"]
        {
            assert_eq!(lowered(text), Some(480), "{text}");
        }
        assert_eq!(lowered("[limits]\nmemory_mib = 1000\n"), None);
    }
}
