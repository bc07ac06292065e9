//! `--max-memory`, which is a limit on the whole process.

use leverrier::Error;

/// The program, its stacks and its buffers.
const OWN: u64 = 10 << 20;

#[derive(Clone, Copy)]
pub struct MaxMemory(u64);

impl MaxMemory {
    /// Reads `200M`, `1.5G`, `4GiB` or a number of bytes. A K is 1024.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim().to_ascii_uppercase();
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let is_unit = |letter| ["", "B", "IB"].iter().any(|end| unit == format!("{letter}{end}"));
        match (number.trim().parse::<f64>(), ["", "K", "M", "G", "T"].into_iter().position(is_unit))
        {
            (Ok(number), Some(power)) if number > 0.0 => {
                Ok(Self((number * 1024f64.powi(power as i32)) as u64))
            }
            _ => Err("a size is a positive number and K, M, G or T, such as 200M".into()),
        }
    }

    /// What is left for a matrix and its job.
    pub fn for_job(self) -> u64 {
        self.0.saturating_sub(OWN)
    }

    /// Puts a job's refusal in terms of the process, so that its figure can be given to the flag.
    pub fn explain(this: Option<Self>, mut error: Error) -> Error {
        if let Error::Memory { needed, limit, .. } = &mut error {
            // `ulimit` may leave less than the flag allows.
            let binding = this.filter(|this| this.for_job() <= limit.saturating_add(1));
            (*needed, *limit) = (needed.saturating_add(OWN), binding.map_or(*limit, |this| this.0));
        }
        error
    }
}
