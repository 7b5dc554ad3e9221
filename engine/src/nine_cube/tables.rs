//! What the units of one process share, built on first use. It changes no outcome.

use super::classes::Classes;
use super::partners::Partners;
use super::root::{Root, RootKey};
use crate::{Backend, UnitError};
use qcolor_common::code::Code;
use qcolor_common::work::nine_cube::{Overlap, PackUnit};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The roots kept for the rest of a stopped unit. Each takes up to 40 MB, and 20 ms to build.
const ROOTS_KEPT: usize = 4;

#[derive(Default)]
pub(crate) struct Tables(Mutex<Option<ForBestCode>>);

struct ForBestCode {
    best: Code,
    partners: Arc<Partners>,
    classes: [Option<Arc<Classes>>; 2],
    roots: Vec<Arc<Root>>,
}

impl Tables {
    fn lock(&self) -> MutexGuard<'_, Option<ForBestCode>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Other threads wait while one builds these, which takes about a second.
    pub(super) fn classes(
        &self,
        best: &Code,
        overlap: Overlap,
        backend: Backend,
    ) -> Result<Arc<Classes>, UnitError> {
        let mut guard = self.lock();
        let tables = match &mut *guard {
            Some(tables) if tables.best == *best => tables,
            slot => slot.insert(ForBestCode {
                best: best.clone(),
                partners: Arc::new(Partners::new(best)?),
                classes: [None, None],
                roots: Vec::new(),
            }),
        };
        Ok(Arc::clone(match &mut tables.classes[overlap as usize] {
            Some(classes) => classes,
            slot => {
                let partners = Arc::clone(&tables.partners);
                slot.insert(Arc::new(Classes::new(partners, overlap, backend)?))
            }
        }))
    }

    pub(super) fn root(&self, unit: &PackUnit, backend: Backend) -> Result<Arc<Root>, UnitError> {
        let key = RootKey::of(unit);
        if let Some(tables) = self.lock().as_ref().filter(|tables| tables.best == unit.best)
            && let Some(root) = tables.roots.iter().find(|root| root.key == key)
        {
            return Ok(Arc::clone(root));
        }
        let classes = self.classes(&unit.best, unit.overlap, backend)?;
        let root = Arc::new(Root::new(&classes, key, backend)?);
        if let Some(tables) = self.lock().as_mut().filter(|tables| tables.best == unit.best) {
            tables.roots.truncate(ROOTS_KEPT - 1);
            tables.roots.insert(0, Arc::clone(&root));
        }
        Ok(root)
    }
}
