//! The two best folders of submissions, against each other.

use bookscan_model::{counted, grouped};

use super::lines::{Line, Source};
use crate::state::{Detail, FileAction, HistoryAction, InspectAction};
use crate::views::scene::Scene;

#[derive(Clone, Copy)]
pub struct Duel<'a> {
    pub leader: &'a Source<'a>,
    pub follower: &'a Source<'a>,
}

impl<'a> Duel<'a> {
    /// `None` unless there are several folders.
    pub fn new(lines: &[Line], sources: &'a [Source<'a>]) -> Option<Self> {
        let mut folders: Vec<&Source> =
            sources.iter().filter(|source| source.has_files()).collect();
        folders.sort_by_key(|folder| folder.total(lines));
        let [.., follower, leader] = folders[..] else { return None };
        Some(Self { leader, follower })
    }

    /// The leader's lead on one instance. A missing or invalid file scores 0.
    pub fn lead(self, line: &Line) -> i64 {
        let score = |source: &Source| source.score(line).unwrap_or(0).cast_signed();
        score(self.leader) - score(self.follower)
    }

    /// The instance on which the leader gains most.
    pub fn decisive<'b>(self, lines: &'b [Line]) -> Option<&'b Line<'b>> {
        lines.iter().filter(|line| self.lead(line) > 0).max_by_key(|line| self.lead(line))
    }

    /// Shows the worse of the two submissions for an instance, and what the better does differently.
    pub fn compare_on(self, line: &Line, scene: Scene) {
        let worse = if self.lead(line) >= 0 { self.follower } else { self.leader };
        let fingerprint = line.document.fingerprint().to_owned();
        match worse.column.filter(|_| worse.score(line).is_some()) {
            Some((column, _)) => {
                scene.send(HistoryAction::ShowResult(column, fingerprint));
                scene.send(InspectAction::Compare(None));
                scene.send(InspectAction::ShowDetail(Detail::Compare));
            }
            None => scene.send(FileAction::Switch(fingerprint)),
        }
    }

    pub fn sentence(self, lines: &[Line]) -> String {
        let (leader, follower) = (self.leader.title(), self.follower.title());
        let count =
            |sign: i64| lines.iter().filter(|line| self.lead(line).signum() == sign).count();
        let verdict = match lines.iter().map(|line| self.lead(line)).sum::<i64>() {
            0 => format!("{follower} and {leader} have the same total"),
            lead => format!("{leader} leads {follower} by {}", counted(lead, "point")),
        };
        let most = self.decisive(lines).map(|line| {
            format!(" It gains most on {}: {}.", line.standing.name, grouped(self.lead(line)))
        });
        format!(
            "{verdict}: {leader} is better on {}, and worse on {}.{}",
            counted(count(1), "instance"),
            count(-1),
            most.unwrap_or_default()
        )
    }
}
