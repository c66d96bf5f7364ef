"""Whatever a release got right, on a seeded set of texts and matrices, is still right.

Each version answers in a process of its own. With TODAY=commit in the environment, that commit
takes the place of the working tree: TODAY=dbb4eea shows that these tests can fail.
"""

import os
import pickle
import subprocess
import sys
from collections import defaultdict
from functools import partial
from pathlib import Path

import pytest

from tests.saved import questions
from tests.saved.calls import send
from tests.saved.releases import RELEASES, ROOT, unpacked

WRONG, WARNED, RIGHT = range(3)


def run(package, calls, folder, **environment):
    """The value, the error and the warnings of each call."""
    send(calls, folder / "calls")
    subprocess.run(
        [sys.executable, Path(__file__).with_name("calls.py"), "calls", "results"],
        cwd=folder,
        env=os.environ | environment | {"PYTHONPATH": str(package)},
        check=True,
        timeout=1200,
    )
    source, outcomes = pickle.loads((folder / "results").read_bytes())
    assert Path(source).is_relative_to(package)
    return outcomes


def grade(question, outcome):
    value, error, warnings = outcome
    return WRONG if error or not question.is_right(value) else WARNED if warnings else RIGHT


def losses(question, earlier, today):
    """What is worse today. A warning is a loss only where every release did without one."""
    grades, now = [grade(question, outcome) for outcome in earlier], grade(question, today)
    if now == WRONG < max(grades) or now == WARNED < min(grades):
        value, error, warnings = today
        yield " ".join(f"{question.call} now gives {error or warnings or value}".split())


def answers(tmp_path_factory):
    """For each question: the outcomes under the releases, and today's."""
    folder, today = tmp_path_factory.mktemp("calls"), os.environ.get("TODAY")
    packages = [unpacked(commit, tmp_path_factory.mktemp(commit)) for commit in RELEASES]
    packages.append(unpacked(today, tmp_path_factory.mktemp("today")) if today else ROOT)

    asked = [*questions.reading(4000), *questions.matrices(20), *questions.components()]
    exports = list(questions.exports())
    for package in packages[:-1]:
        written = run(package, [("write", export, {}) for export in exports], folder)
        for (M, name), (data, _, _) in zip(exports, written, strict=True):
            is_right = partial(questions.equal, M, tol=1e-15)
            asked.append(questions.ask("written files", is_right, "read", data, name))

    found = []
    for batch, types in ((asked, "flint"), (list(questions.without_flint()), "python")):
        calls = [question.call for question in batch]
        outcomes = [run(package, calls, folder, SYMPY_GROUND_TYPES=types) for package in packages]
        found += [(q, earlier, now) for q, *earlier, now in zip(batch, *outcomes, strict=True)]
    return found


def test_what_a_release_got_right_is_still_right(tmp_path_factory, subtests):
    by_topic = defaultdict(list)
    for answer in answers(tmp_path_factory):
        by_topic[answer[0].topic].append(answer)
    for topic, chosen in by_topic.items():
        with subtests.test(topic):
            held = sum(any(grade(q, outcome) for outcome in earlier) for q, earlier, _ in chosen)
            print(f"{topic}: a release got {held} of {len(chosen)} right")
            assert held > len(chosen) / 2, "so few questions count that the test would prove little"
            lost = [loss for answer in chosen for loss in losses(*answer)]
            if lost:
                pytest.fail("\n".join([f"{len(lost)} of {held} are lost:", *lost[:10]]), False)


def test_a_loss_is_told_from_a_gain():
    question = questions.ask("rank", lambda r: r == 2, "rank")
    right, warned, wrong, refused = (2, None, []), (2, None, ["?"]), (1, None, []), (2, "no", [])
    for today in (wrong, refused):
        assert list(losses(question, [warned, wrong], today))
        assert not list(losses(question, [wrong, refused], today))
    assert list(losses(question, [right, right], warned))
    assert not list(losses(question, [right, warned], warned))
