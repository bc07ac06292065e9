//! Right-looking elimination modulo one prime below 2^64, which chooses its pivots as it goes, until
//! the rest is better treated as dense. A pivot that is not 0 modulo the prime is not 0 over Q.

use super::active::{Active, Entry};
use super::{NONE, Pattern, Pivots, inverse, is_odd};
use crate::runtime::Control;
use crate::types::{Error, word};

/// The lines in which a pivot is sought.
const SEARCH: usize = 4;

/// What an elimination is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The determinant modulo this prime.
    Residue,
    /// Pivots for determinants modulo other primes.
    Det,
    /// Pivots for adjugates modulo other primes. Dependent columns are left for the core.
    Adjugate,
}

/// An elimination that has gone as far as pays.
pub(crate) struct Elimination {
    active: Active,
    goal: Goal,
    /// The rows and the columns of the pivots, and their product.
    pivots: [Vec<u32>; 2],
    product: u64,
    /// A column that depends on those of the pivots, if the elimination stopped at one.
    dependent: Option<u32>,
    /// The entries of the factors, which a plan will have to hold.
    factors: usize,
    /// The entries for which there is memory.
    admitted: usize,
}

/// What a search finds.
enum Choice {
    Pivot(u32, u32),
    ZeroRow(u32),
    ZeroColumn(u32),
}

/// What n rows with so many entries take, with their spare room.
fn bytes(n: usize, entries: usize) -> f64 {
    40.0 * entries as f64 + 200.0 * n as f64
}

impl Elimination {
    /// Eliminates a matrix with at least one row, whose k-th entry is `residue(k)`, in `0..prime`.
    /// It keeps as close to the pivots of a `guide` as their values allow.
    pub fn new(
        control: &Control,
        (a, residue): (Pattern, &dyn Fn(usize) -> u64),
        prime: u64,
        goal: Goal,
        guide: Option<&Pivots>,
    ) -> Result<Self, Error> {
        let admitted = a.columns.len();
        control.admit(bytes(a.n(), admitted))?;
        let active = Active::new(a, residue, prime, goal == Goal::Residue);
        let mut this = Self {
            active,
            goal,
            pivots: Default::default(),
            product: 1,
            dependent: None,
            factors: 0,
            admitted,
        };
        if let Some(guide) = guide {
            this.follow(control, guide)?;
        }
        while this.core_size() > 1 && this.dependent.is_none() {
            match this.search() {
                Some(Choice::Pivot(i, j)) if this.eliminate(control, i, j)? => {}
                Some(Choice::ZeroRow(i)) => this.active.drop_row(i),
                Some(Choice::ZeroColumn(j)) if goal == Goal::Adjugate => {
                    this.active.column_queue.remove(j)
                }
                Some(Choice::ZeroColumn(j)) => this.dependent = Some(j),
                _ => break,
            }
        }
        Ok(this)
    }

    fn core_size(&self) -> usize {
        self.active.rows.len() - self.pivots[0].len()
    }

    /// Takes the pivot (i, j) if that pays, and says whether it does.
    fn eliminate(&mut self, control: &Control, i: u32, j: u32) -> Result<bool, Error> {
        // How many dense products are as dear as a sparse one.
        let (ratio, m) = (if self.goal == Goal::Residue { 40 } else { 4 }, self.core_size() as u64);
        if m == 1 || self.active.cost(i, j) > m * m / ratio {
            return Ok(false);
        }
        control.check()?;
        if self.goal != Goal::Residue {
            self.factors +=
                self.active.rows[i as usize].len() + self.active.counts[j as usize] as usize;
        }
        let entries =
            (self.active.entries + self.factors).saturating_add(self.active.cost(i, j) as usize);
        if entries > self.admitted {
            self.admitted = entries.saturating_add(entries / 8);
            control.admit(bytes(self.active.rows.len(), self.admitted))?;
        }
        self.product = word::mul(self.product, self.active.eliminate(i, j), self.active.prime);
        self.pivots[0].push(i);
        self.pivots[1].push(j);
        Ok(true)
    }

    /// Takes the guide's pivots in turn. The row and the column of one that vanishes *wait* until
    /// they meet a later one's in an entry that does not. So the waiting rows stay zero in the
    /// waiting columns, and the fill stays close to the guide's.
    fn follow(&mut self, control: &Control, guide: &Pivots) -> Result<(), Error> {
        let n = self.active.rows.len();
        let (mut waiting_rows, mut waiting_columns) = (vec![false; n], vec![false; n]);
        for (&row, &column) in guide.rows.iter().zip(&guide.columns) {
            let active = &self.active;
            let above = active
                .column(column)
                .find(|&i| waiting_rows[i as usize] && active.value(i, column) != 0);
            let left = active.rows[row as usize]
                .iter()
                .find(|x| waiting_columns[x.column as usize] && x.value != 0);
            let mut pivots = [above.map(|i| (i, column)), left.map(|x| (row, x.column))];
            if pivots == [None; 2] && active.value(row, column) != 0 {
                pivots[0] = Some((row, column));
            }
            (waiting_rows[row as usize], waiting_columns[column as usize]) = (true, true);
            for (i, j) in pivots.into_iter().flatten() {
                if !self.eliminate(control, i, j)? {
                    return Ok(());
                }
            }
            let active = &self.active;
            if self.goal != Goal::Adjugate
                && active.column_queue.holds(column)
                && active.column(column).all(|i| active.value(i, column) == 0)
            {
                self.dependent = Some(column);
                break;
            }
        }
        Ok(())
    }

    /// The cheapest pivot in a few of the shortest lines (Markowitz; Zlatev).
    fn search(&self) -> Option<Choice> {
        let (active, mut best, mut least, mut searched) = (&self.active, None, u64::MAX, 0);
        for count in 0..=self.core_size() {
            // No entry of the lines that are left costs less.
            let floor = (count.saturating_sub(1) as u64).pow(2);
            for j in active.column_queue.lines(count) {
                for i in active.column(j) {
                    if active.cost(i, j) < least && active.value(i, j) != 0 {
                        (best, least) = (Some(Choice::Pivot(i, j)), active.cost(i, j));
                    }
                }
                searched += 1;
                if best.is_none() || least <= floor || searched >= SEARCH {
                    return best.or(Some(Choice::ZeroColumn(j)));
                }
            }
            for i in active.row_queue.lines(count) {
                for &Entry { column: j, value } in &active.rows[i as usize] {
                    if active.cost(i, j) < least && value != 0 {
                        (best, least) = (Some(Choice::Pivot(i, j)), active.cost(i, j));
                    }
                }
                searched += 1;
                if best.is_none() || least <= floor || searched >= SEARCH {
                    return best.or(Some(Choice::ZeroRow(i)));
                }
            }
        }
        best
    }

    /// The pivots, and then the core. After a dependent column, that and one row are all the core.
    pub fn pivots(&self) -> Pivots {
        let (n, sparse) = (self.active.rows.len(), self.pivots[0].len());
        let [mut rows, mut columns] = self.pivots.clone().map(|mut order| {
            let places = inverse(&order, n);
            order.extend((0..n as u32).filter(|&i| places[i as usize] == NONE));
            order
        });
        if let Some(j) = self.dependent.filter(|_| sparse + 1 < n) {
            columns[sparse] = j;
            rows.truncate(sparse + 1);
            columns.truncate(sparse + 1);
        }
        Pivots { rows, columns, sparse }
    }

    /// The determinant, given a way to find that of the core: m x m residues, row by row, m >= 1.
    pub fn det(
        self,
        control: &Control,
        dense: impl FnOnce(usize, Vec<u64>) -> Result<u64, Error>,
    ) -> Result<u64, Error> {
        let (Pivots { rows, columns, sparse }, m) = (self.pivots(), self.core_size());
        let Self { active, product, dependent, .. } = self;
        if dependent.is_some() || rows[sparse..].iter().any(|&i| !active.row_queue.holds(i)) {
            return Ok(0);
        }
        control.admit(8.0 * (m as f64).powi(2) + bytes(rows.len(), active.entries))?;
        let (places, mut core) = (inverse(&columns[sparse..], rows.len()), vec![0; m * m]);
        for (&i, to) in rows[sparse..].iter().zip(core.chunks_exact_mut(m)) {
            active.rows[i as usize]
                .iter()
                .for_each(|x| to[places[x.column as usize] as usize] = x.value);
        }
        let prime = active.prime;
        drop(active);
        let det = word::mul(product, dense(m, core)?, prime);
        Ok(if is_odd(&rows) == is_odd(&columns) { det } else { (prime - det) % prime })
    }
}
