//! A perfect matching of rows and columns. Without one, each term of the determinant has a factor 0.

use super::{NONE, Pattern};
use crate::runtime::Control;
use crate::types::Error;

/// For each column, a row of its own with an entry there; `None` if there are no such rows.
///
/// Pothen and Fan's algorithm: rounds of disjoint depth-first searches for augmenting paths, which
/// look for a free column before they descend, and scan rows in alternating directions.
pub(crate) fn perfect(control: &Control, a: Pattern) -> Result<Option<Vec<u32>>, Error> {
    let n = a.n();
    let (mut owners, mut free): (_, Vec<usize>) = (vec![NONE; n], Vec::new());
    for (i, owner) in owners.iter_mut().enumerate() {
        if a.row(i).contains(&(i as u32)) {
            *owner = i as u32;
        } else {
            free.push(i);
        }
    }
    // A column that is taken stays taken, so the look ahead passes over each row once in all.
    let (mut ahead, mut visited, mut path) = (a.starts.to_vec(), vec![0; n], Vec::new());
    let mut round = 0;
    while !free.is_empty() {
        control.check()?;
        round += 1;
        let before = free.len();
        free.retain(|&root| {
            // Each step has a row, the column by which it was reached, and its next entry.
            path.clear();
            path.push((root, NONE, 0));
            while let Some(&mut (i, _, ref mut next)) = path.last_mut() {
                while ahead[i] < a.starts[i + 1] && owners[a.columns[ahead[i]] as usize] != NONE {
                    ahead[i] += 1;
                }
                if ahead[i] < a.starts[i + 1] {
                    let mut column = a.columns[ahead[i]];
                    for &(i, reached_by, _) in path.iter().rev() {
                        (owners[column as usize], column) = (i as u32, reached_by);
                    }
                    return false;
                }
                let row = a.row(i);
                if *next == row.len() {
                    path.pop();
                    continue;
                }
                let j = row[if round % 2 == 1 { *next } else { row.len() - 1 - *next }];
                *next += 1;
                if std::mem::replace(&mut visited[j as usize], round) != round {
                    path.push((owners[j as usize] as usize, j, 0));
                }
            }
            true
        });
        // A row from which no path starts never gains one, and a round's first search is complete.
        if free.len() == before {
            return Ok(None);
        }
    }
    Ok(Some(owners))
}
