//! Environments, locations and objects, one to a line.

use std::fmt::{self, Formatter};

use super::style::{Screen, TextStyle, columns, plain};
use super::{Changed, row_text};
use crate::lang::Item;

/// A longer title pushes its own rows along, and not those of its neighbours.
const WIDEST_TITLE: usize = 24;

/// An item that the last step made or changed has a star, for screens without colour.
pub fn write(out: &mut Formatter, screen: Screen, panel: Changed) -> fmt::Result {
    let items = &panel.now.items;
    if items.is_empty() {
        return Ok(());
    }
    writeln!(out, "{}", screen.paint(TextStyle::Strong, panel.now.title))?;
    if panel.now.omitted > 0 {
        writeln!(
            out,
            "  {}",
            screen.paint(TextStyle::Faint, &format!("… {} more", panel.now.omitted))
        )?;
    }
    let titles = items.iter().map(|item| columns(&item.title));
    let margin = titles.max().unwrap_or(0).min(WIDEST_TITLE);
    items.iter().try_for_each(|item| write_item(out, screen, panel, item, margin))
}

fn write_item(
    out: &mut Formatter,
    screen: Screen,
    panel: Changed,
    item: &Item,
    margin: usize,
) -> fmt::Result {
    let same = panel.former(item).is_some_and(|old| old.rows == item.rows);
    let title = plain(&item.title);
    let padding = margin.saturating_sub(columns(&title));
    let star = if same { " ".to_owned() } else { screen.paint(TextStyle::Fresh, "*") };
    let text_style = if item.garbage { TextStyle::Faint } else { TextStyle::Code };
    let mut line = format!("{star} {}{:padding$} ", screen.paint(text_style, &title), "");
    let mut used = columns(&title) + padding + 3;
    let rows = item.rows.iter().enumerate().map(|(index, row)| {
        let comma = if index + 1 < item.rows.len() { "," } else { "" };
        (panel.row_style(item, row), row_text(row) + comma)
    });
    let fate = item.garbage.then(|| (TextStyle::Faint, "(unreachable)".to_owned()));
    for (index, (text_style, text)) in rows.chain(fate).enumerate() {
        if index > 0 && used + 1 + columns(&text) > screen.width {
            writeln!(out, "{line}")?;
            used = margin + 3;
            line = " ".repeat(used);
        }
        used += 1 + columns(&text);
        line.extend([" ", &screen.paint(text_style, &text)]);
    }
    writeln!(out, "{}", line.trim_end())
}
