//! Joins one study's instances, configurations and seeds to another's. The new ones go at the end, so
//! the stored runs keep their files' names.

use bookscan_model::{free_name, grouped};

use crate::manifest::{InstanceEntry, Key, MOST_RUNS, Manifest};
use crate::stored::VERSION;

/// Why two studies cannot be one.
#[derive(Debug, thiserror::Error)]
pub enum Contradiction {
    #[error("the content of {0} differs")]
    Instance(String),
    #[error("for {name}, {difference}")]
    Configuration { name: String, difference: String },
    #[error("together they have over {} runs", grouped(MOST_RUNS))]
    TooLarge,
}

/// Where the instances and configurations of one manifest stand in another.
pub struct Places {
    instances: Vec<usize>,
    configurations: Vec<usize>,
}

impl Places {
    pub fn of(&self, key: Key) -> Key {
        Key {
            instance: self.instances[key.instance],
            configuration: self.configurations[key.configuration],
            ..key
        }
    }
}

impl Manifest {
    /// One that anything can be added to.
    pub(crate) fn empty() -> Self {
        Self {
            version: VERSION,
            instances: Vec::new(),
            configurations: Vec::new(),
            seeds: 0,
            commands: Vec::new(),
        }
    }

    /// Adds what `other` has and this lacks.
    pub(crate) fn absorb(&mut self, other: &Self) -> Result<Places, Contradiction> {
        let instances = self.absorb_instances(&other.instances)?;
        let mut configurations = Vec::new();
        for new in &other.configurations {
            let place = self.configurations.iter().position(|own| own.name == new.name);
            configurations.push(place.unwrap_or(self.configurations.len()));
            match place.map(|place| &mut self.configurations[place]) {
                None => self.configurations.push(new.clone()),
                Some(own) => match own.difference(new) {
                    Some(difference) => {
                        return Err(Contradiction::Configuration {
                            name: new.name.clone(),
                            difference,
                        });
                    }
                    None => own.seeds.extend(&new.seeds),
                },
            }
        }
        let seeds = self.configurations.iter().map(|one| one.seeds.len());
        if self.instances.len() as u128 * seeds.clone().sum::<usize>() as u128 > MOST_RUNS {
            return Err(Contradiction::TooLarge);
        }
        (self.version, self.seeds) = (VERSION, seeds.max().unwrap_or(0) as u64);
        let fresh: Vec<_> =
            other.commands.iter().filter(|one| !self.commands.contains(one)).cloned().collect();
        self.commands.extend(fresh);
        Ok(Places { instances, configurations })
    }

    /// An instance is known by its content, and failing that by its name.
    fn absorb_instances(&mut self, new: &[InstanceEntry]) -> Result<Vec<usize>, Contradiction> {
        type Likeness = fn(&InstanceEntry, &InstanceEntry) -> bool;
        const LIKENESSES: [Likeness; 3] = [
            |a, b| a.fingerprint == b.fingerprint && a.name == b.name,
            |a, b| a.fingerprint == b.fingerprint && a.fingerprint.is_some(),
            |a, b| a.name == b.name,
        ];
        let (mut places, mut is_taken) = (vec![None; new.len()], vec![false; self.instances.len()]);
        for is_alike in LIKENESSES {
            for (entry, place) in new.iter().zip(&mut places).filter(|(_, place)| place.is_none()) {
                *place = (0..is_taken.len())
                    .find(|&own| !is_taken[own] && is_alike(&self.instances[own], entry));
                place.iter().for_each(|&own| is_taken[own] = true);
            }
        }
        new.iter().zip(places).map(|(entry, place)| self.absorb_instance(entry, place)).collect()
    }

    fn absorb_instance(
        &mut self,
        entry: &InstanceEntry,
        place: Option<usize>,
    ) -> Result<usize, Contradiction> {
        let Some(place) = place else {
            let name =
                free_name(&entry.name, |name| self.instances.iter().any(|own| own.name == name));
            self.instances.push(InstanceEntry { name, ..entry.clone() });
            return Ok(self.instances.len() - 1);
        };
        let own = &mut self.instances[place];
        match (&own.fingerprint, &entry.fingerprint) {
            (Some(known), Some(now)) if known != now => {
                return Err(Contradiction::Instance(own.name.clone()));
            }
            (_, Some(_)) => *own = InstanceEntry { name: own.name.clone(), ..entry.clone() },
            (_, None) => {}
        }
        Ok(place)
    }
}
