//! Runs each contestant in a fresh process, in interleaved rounds, and keeps the best figures.

use std::collections::HashMap;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// A contest, a contestant and a corpus.
pub type Job<'a> = [&'a str; 3];

/// The least value seen for each metric of each job.
#[derive(Default)]
pub struct Results {
    best: HashMap<[String; 4], f64>,
    /// For each contest, corpus and metric.
    answers: HashMap<[String; 3], String>,
}

impl Results {
    /// Runs `command`, which does `job`, and takes in what it prints.
    pub fn run(&mut self, mut command: Command, job: Job) -> Result<()> {
        let output = command.output().context("cannot start a contestant")?;
        ensure!(output.status.success(), "{job:?} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
        String::from_utf8(output.stdout)?.lines().try_for_each(|line| self.take(job, line))
    }

    fn take(&mut self, [contest, contestant, corpus]: Job, line: &str) -> Result<()> {
        let [metric, value, answer] = Vec::from_iter(line.split(' ')).try_into().ok().context("a garbled result")?;
        let agreed = self.answers.entry([contest, corpus, metric].map(String::from)).or_insert(answer.into());
        ensure!(agreed == answer, "{contestant} disagrees with another contestant about {metric} on {corpus}");
        let best = self.best.entry([contest, contestant, corpus, metric].map(String::from)).or_insert(f64::INFINITY);
        *best = best.min(value.parse()?);
        Ok(())
    }

    /// The best value of `metric`, if the job measured it.
    pub fn get(&self, [contest, contestant, corpus]: Job, metric: &str) -> Option<f64> {
        self.best.get(&[contest, contestant, corpus, metric].map(String::from)).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_the_best_and_refuses_another_answer() {
        let (mut results, job) = (Results::default(), ["maps", "a", "words"]);
        ["hit 30 7", "hit 20 7", "hit 25 7"].into_iter().for_each(|line| results.take(job, line).unwrap());
        assert_eq!(results.get(job, "hit"), Some(20.0));
        assert!(results.take(["maps", "b", "words"], "hit 10 8").is_err());
    }
}
