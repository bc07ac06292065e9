//! The rows or the columns of a matrix, by their numbers of entries.

use super::NONE;

/// A doubly linked list for each count, the latest arrival first.
pub(super) struct Queue {
    heads: Vec<u32>,
    /// For each line: its count, or [`NONE`] if it has left, and its two neighbours.
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    count: u32,
    previous: u32,
    next: u32,
}

impl Queue {
    pub fn new(n: usize, count: impl Fn(usize) -> usize) -> Self {
        let links = vec![Link { count: NONE, previous: NONE, next: NONE }; n];
        let mut queue = Self { heads: vec![NONE; n + 1], links };
        (0..n).rev().for_each(|line| queue.set(line as u32, count(line)));
        queue
    }

    /// Whether the line is still in the queue.
    #[inline]
    pub fn holds(&self, line: u32) -> bool {
        self.links[line as usize].count != NONE
    }

    /// The lines with this count.
    pub fn lines(&self, count: usize) -> impl Iterator<Item = u32> {
        let some = |line: u32| (line != NONE).then_some(line);
        std::iter::successors(some(self.heads[count]), move |&line| {
            some(self.links[line as usize].next)
        })
    }

    #[inline]
    pub fn set(&mut self, line: u32, count: usize) {
        self.remove(line);
        let next = std::mem::replace(&mut self.heads[count], line);
        self.links[line as usize] = Link { count: count as u32, previous: NONE, next };
        if next != NONE {
            self.links[next as usize].previous = line;
        }
    }

    #[inline]
    pub fn remove(&mut self, line: u32) {
        let Link { count, previous, next } = self.links[line as usize];
        if count == NONE {
            return;
        }
        self.links[line as usize].count = NONE;
        match previous {
            NONE => self.heads[count as usize] = next,
            _ => self.links[previous as usize].next = next,
        }
        if next != NONE {
            self.links[next as usize].previous = previous;
        }
    }
}
