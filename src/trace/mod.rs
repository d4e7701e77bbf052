//! Recording a run, and showing the record.
