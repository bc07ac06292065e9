"""What a suite works with: the choice of cases, the peers' times, and the usual comparison."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass

from harness import build
from harness.matrices import Matrix
from harness.sides import Peer
from harness.sides.ours import OurTiming, Task
from harness.table import Row, comparison
from harness.timing import THOROUGH, Effort, Timing, TooSlow, digests


@dataclass(frozen=True)
class Bench:
    only: re.Pattern[str]
    cached: bool

    def wants(self, case: str) -> bool:
        return self.only.search(case) is not None

    def time(self, peer: Peer, job: str, matrix: Matrix, effort: Effort = THOROUGH) -> Timing:
        """A peer's timing, from an earlier run if the cache is on."""
        if not self.cached:
            return peer.time(job, matrix, effort)
        key = repr((peer.name, peer.version(), job, effort, digests({"": matrix.entries})))
        path = build.BUILT / "cache" / hashlib.sha256(key.encode()).hexdigest()
        if not path.exists():
            try:
                record = asdict(peer.time(job, matrix, effort))
            except TooSlow:
                record = {}
            path.parent.mkdir(exist_ok=True)
            path.write_text(json.dumps(record))
        if record := json.loads(path.read_text()):
            return Timing(**record)
        raise TooSlow

    def confirmed(self, task: Task, ours: Timing, peer: Peer, effort: Effort = THOROUGH) -> float:
        """A peer's time for a task, if its answer is ours."""
        theirs = self.time(peer, task.job, task.matrix, effort)
        ours.confirm(theirs, f"{task.name}, against {peer.name}")
        return theirs.seconds

    def compare(self, task: Task, ours: OurTiming, peer: Peer, target: float) -> Row:
        """The row that says whether we are `target` times as fast as a peer."""
        return comparison(task.name, ours, peer.name, self.confirmed(task, ours, peer), target)
