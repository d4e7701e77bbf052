//! `denota mistakes`.

use serde_json::json;

use super::{Done, Exit, terminal};
use crate::lang::{self, Language, Mistake, MistakeSet, RunOptions};
use crate::limits::Limits;

/// List the known mistakes of a language, or describe one mistake
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  denota mistakes --lang eopl\n  denota mistakes --lang pisa dynamic-scope"
)]
pub struct Args {
    /// The language: pisa, eopl, eopl3, classc, obliq or oz
    #[arg(long, value_name = "L", default_value = "pisa")]
    lang: String,
    /// Describe this mistake, with an example program
    name: Option<String>,
    /// Print a JSON array, with explanations and example programs
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Done {
        let language = lang::by_name(&self.lang)?;
        let all = language.info().mistakes;
        let chosen = self.name.as_deref().map(|name| language.info().mistake(name)).transpose()?;
        match chosen {
            _ if self.json => {
                let listed = chosen.map_or(all, |index| &all[index..=index]);
                terminal::print_json(&listed.iter().map(mistake_json).collect())?;
            }
            Some(index) => terminal::print(description(language, index))?,
            None => {
                let width = all.iter().map(|mistake| mistake.name.len()).max().unwrap_or_default();
                terminal::print_lines(
                    all.iter().map(|m| format!("{:width$}  {}", m.name, m.summary)),
                )?;
            }
        }
        Ok(Exit::Success)
    }
}

fn mistake_json(mistake: &Mistake) -> serde_json::Value {
    let Mistake { name, summary, explanation, example } = mistake;
    json!({ "name": name, "summary": summary, "explanation": explanation, "witness": example })
}

fn description(language: &dyn Language, index: usize) -> String {
    let Mistake { name, summary, explanation, example } = language.info().mistakes[index];
    let result = |mistakes| {
        let options = RunOptions {
            mistakes,
            limits: Limits::with_steps(crate::check::Search::STEPS),
            ..RunOptions::default()
        };
        language.run_text(example, &options).summary()
    };
    format!(
        "{name}: {summary}\n\n{explanation}\n\n{}\n\nright:    {}\nmistaken: {}\n",
        example.trim_end(),
        result(MistakeSet::NONE),
        result(MistakeSet::only(index))
    )
}
