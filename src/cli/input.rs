//! What every command does with its `INPUT`.
