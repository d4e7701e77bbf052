//! A machine's state in terms that any view can draw.

/// Every state of one run has the same panels in the same order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Picture {
    pub panels: Vec<Panel>,
    /// The whole state in the lecture's notation, where it has one that panels do not give.
    pub notation: Option<String>,
    /// One sentence on what the last step did, where there is more to say than its rule does.
    pub remark: Option<String>,
    /// The last lines that the program has printed so far.
    pub output: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panel {
    pub title: &'static str,
    pub role: Role,
    pub shape: Shape,
    /// Oldest first, so the top of a stack is last.
    pub items: Vec<Item>,
    /// How many items are left out, to keep the cost of a picture bounded.
    pub omitted: usize,
}

impl Panel {
    /// The most items in a panel, and the most rows in an item.
    pub const MOST: usize = 48;

    /// A panel of the newest of `count` items, each drawn by `draw` from its index.
    pub fn newest(
        title: &'static str,
        role: Role,
        shape: Shape,
        count: usize,
        draw: impl FnMut(usize) -> Item,
    ) -> Self {
        let omitted = count.saturating_sub(Self::MOST);
        Panel { title, role, shape, items: (omitted..count).map(draw).collect(), omitted }
    }
}

/// What a panel holds; a prompt's `:env`, `:store` and `:heap` choose by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Control,
    Environment,
    Store,
    Heap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Frames. Neighbouring stacks are drawn side by side.
    Stack,
    /// Separate boxes, which rows may point to.
    Boxes,
}

/// A frame, an environment, a location or an object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Item {
    /// Unique in the picture, and the same for the same thing in every picture of a run.
    pub id: String,
    pub title: String,
    pub rows: Vec<Row>,
    /// The program can no longer reach it.
    pub garbage: bool,
}

impl Item {
    pub fn new(id: impl Into<String>, title: impl Into<String>, rows: Vec<Row>) -> Self {
        Item { id: id.into(), title: title.into(), rows, garbage: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// The name that is bound, or nothing.
    pub name: String,
    pub value: String,
    /// The id of the item that the value points to.
    pub target: Option<String>,
    /// Where the row comes from, as the class that gave an object this member.
    pub origin: Option<String>,
}

impl Row {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Row { name: name.into(), value: value.into(), target: None, origin: None }
    }
}
