//! The difference between two pictures, and how it turns the first into the second.

use std::collections::HashMap;

use serde::Serialize;
use similar::DiffTag;
use similar::algorithms::{Capture, Replace, myers};

use crate::lang::{Item, Panel, Picture, Row};

/// What one step did to the picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Changes {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub panels: Vec<PanelChange>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notation: Vec<Splice<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub output: Vec<Splice<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PanelChange {
    pub panel: usize,
    /// To the list of the items' ids. An item that joins it starts out blank.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    order: Vec<Splice<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    omitted: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    items: Vec<ItemChange>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct ItemChange {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    garbage: Option<bool>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rows: Vec<Splice<Row>>,
}

/// A place in a list, how many elements go from there, and those that come instead.
/// The place counts in the list as the splices before this one left it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Splice<T>(usize, usize, Vec<T>);

impl Changes {
    pub fn between(old: &Picture, new: &Picture) -> Self {
        let panels = old.panels.iter().zip(&new.panels).enumerate();
        Changes {
            panels: panels
                .filter_map(|(at, (old, new))| PanelChange::between(at, old, new))
                .collect(),
            notation: splices(&pieces(old), &pieces(new), |piece| (*piece).to_owned()),
            output: splices(&old.output, &new.output, String::clone),
        }
    }

    pub fn apply(&self, picture: &mut Picture) {
        for change in &self.panels {
            change.apply(&mut picture.panels[change.panel]);
        }
        if !self.notation.is_empty() {
            let mut notation = pieces(picture).into_iter().map(str::to_owned).collect();
            splice(&mut notation, &self.notation);
            picture.notation = (!notation.is_empty()).then(|| notation.concat());
        }
        splice(&mut picture.output, &self.output);
    }
}

/// The notation is one long text of which a step changes a few parts, so it is kept as a list.
fn pieces(picture: &Picture) -> Vec<&str> {
    picture.notation.iter().flat_map(|text| text.split_inclusive([',', '\n'])).collect()
}

impl PanelChange {
    fn between(panel: usize, old: &Panel, new: &Panel) -> Option<Self> {
        if old == new {
            return None;
        }
        let known: HashMap<&str, &Item> = old.items.iter().map(|item| (&*item.id, item)).collect();
        let blank = Item::default();
        let items = new.items.iter().filter_map(|item| {
            ItemChange::between(known.get(&*item.id).copied().unwrap_or(&blank), item)
        });
        Some(PanelChange {
            panel,
            order: splices(&ids(old), &ids(new), |id| (*id).to_owned()),
            omitted: if_changed(&old.omitted, &new.omitted),
            items: items.collect(),
        })
    }

    fn apply(&self, panel: &mut Panel) {
        if !self.order.is_empty() {
            let mut order = ids(panel).into_iter().map(str::to_owned).collect();
            splice(&mut order, &self.order);
            let mut known: HashMap<String, Item> =
                panel.items.drain(..).map(|item| (item.id.clone(), item)).collect();
            let item = |id| known.remove(&id).unwrap_or(Item { id, ..Item::default() });
            panel.items = order.into_iter().map(item).collect();
        }
        panel.omitted = self.omitted.unwrap_or(panel.omitted);
        for change in &self.items {
            if let Some(item) = panel.items.iter_mut().find(|item| item.id == change.id) {
                change.apply(item);
            }
        }
    }
}

fn ids(panel: &Panel) -> Vec<&str> {
    panel.items.iter().map(|item| item.id.as_str()).collect()
}

impl ItemChange {
    fn between(old: &Item, new: &Item) -> Option<Self> {
        (old != new).then(|| ItemChange {
            id: new.id.clone(),
            title: if_changed(&old.title, &new.title),
            garbage: if_changed(&old.garbage, &new.garbage),
            rows: splices(&old.rows, &new.rows, Row::clone),
        })
    }

    fn apply(&self, item: &mut Item) {
        if let Some(title) = &self.title {
            item.title.clone_from(title);
        }
        item.garbage = self.garbage.unwrap_or(item.garbage);
        splice(&mut item.rows, &self.rows);
    }
}

fn if_changed<T: Clone + PartialEq>(old: &T, new: &T) -> Option<T> {
    (old != new).then(|| new.clone())
}

fn splices<T: PartialEq, Kept>(old: &[T], new: &[T], keep: fn(&T) -> Kept) -> Vec<Splice<Kept>> {
    let mut found = Replace::new(Capture::new());
    let Ok(()) = myers::diff(&mut found, old, 0..old.len(), new, 0..new.len());
    let mut splices = Vec::new();
    let mut at = 0;
    for operation in found.into_inner().into_ops() {
        let (tag, gone, come) = operation.as_tag_tuple();
        let after = at + come.len();
        if tag != DiffTag::Equal {
            splices.push(Splice(at, gone.len(), new[at..after].iter().map(keep).collect()));
        }
        at = after;
    }
    splices
}

fn splice<T: Clone>(list: &mut Vec<T>, splices: &[Splice<T>]) {
    for Splice(at, gone, come) in splices {
        list.splice(*at..at + gone, come.iter().cloned());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::{Rng, Role, Shape};

    fn words(rng: &mut Rng) -> Vec<String> {
        (0..rng.below(6)).map(|_| rng.one_of(["a,", "b", "c,", "σ\n"]).to_owned()).collect()
    }

    fn random_picture(rng: &mut Rng) -> Picture {
        let mut ids = ["p", "q", "r", "s", "t"];
        rng.shuffle(&mut ids);
        let count = rng.below(6);
        let item = |id: &&str| {
            let rows = words(rng).into_iter().map(|value| Row::new("x", value)).collect();
            Item { garbage: rng.percent(30), ..Item::new(*id, rng.one_of(["", "T"]), rows) }
        };
        let items = ids[..count].iter().map(item).collect();
        let omitted = rng.below(2);
        let panel = Panel { title: "heap", role: Role::Heap, shape: Shape::Boxes, items, omitted };
        let notation = Some(words(rng).concat()).filter(|text| !text.is_empty());
        Picture { panels: vec![panel], notation, remark: None, output: words(rng) }
    }

    #[test]
    fn changes_turn_any_picture_into_any_other() {
        let mut rng = Rng::new(7, 0);
        let mut picture = random_picture(&mut rng);
        for _ in 0..2_000 {
            let next = random_picture(&mut rng);
            Changes::between(&picture, &next).apply(&mut picture);
            assert_eq!(picture, next);
        }
    }

    #[test]
    fn a_window_that_slides_costs_only_its_ends() {
        let found = splices(&[1, 2, 3, 4], &[2, 3, 4, 5], |number| *number);
        assert_eq!(found, [Splice(0, 1, vec![]), Splice(3, 0, vec![5])]);
    }
}
