//! An audit runs the course's dialog to learn which open points it depends on.

use std::io::{Read, Write};

use super::Interpreter;
use crate::dialog::Flow;
use crate::dialog::open_point::{FAIR_DEPTH, OpenPoint, OpenPoints};
use crate::eval::language::Language;

impl<R: Read, W: Write> Interpreter<R, W> {
    /// `respelt` has the doubles that the input spells in more than one way. The output is of no
    /// use, because the limits are those of a plain interpreter.
    pub(crate) fn audit(self, respelt: &[f64]) -> OpenPoints {
        let mut audited = self.max_recursion(FAIR_DEPTH);
        let audit = audited.machine.runtime.heap.audit.insert(Box::default());
        for &double in respelt {
            audit.respell(double);
        }
        let mut points = OpenPoints::new();
        // What follows a limit may be nothing like the real run.
        while !points.contains(&OpenPoint::Limit) {
            let flow = audited.course_turn();
            let heap = &audited.machine.runtime.heap;
            heap.touch(OpenPoint::Limit, || flow.is_err());
            if let Some(audit) = &heap.audit {
                points.append(&mut audit.points());
            }
            if matches!(flow, Ok(Flow::Finish)) {
                break;
            }
        }
        if audited.language != Language::Project2 {
            points.remove(&OpenPoint::NoValueInBody);
        }
        points
    }
}
