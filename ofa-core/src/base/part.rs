//! An engine that several searches can share, and that is emitted once.

use std::ops::Deref;
use std::sync::Arc;

/// A shared handle to an engine. Two handles are equal only if they point to the same engine.
#[derive(Debug)]
pub struct Part<T>(Arc<T>);

impl<T> Part<T> {
    pub fn new(engine: T) -> Self {
        Self(Arc::new(engine))
    }

    /// An identity for the engine, which all its handles share.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

impl<T> Clone for Part<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> PartialEq for Part<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Part<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
