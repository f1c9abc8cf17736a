"""Workers that share a pass do each subject once, whichever of them is slow or dies."""

from contextlib import contextmanager, nullcontext

import pytest

from webapp.office.passes import Pass


class Workers:
    def __init__(self, store, subjects):
        self.it, self.subjects, self.done = Pass(store, "trial"), dict(enumerate(subjects, 1)), []
        self.it.begin()

    def step(self, meanwhile=None):
        """`meanwhile` happens after the stretch is taken, and before it is committed."""

        @contextmanager
        def preparing(_):
            meanwhile()
            yield

        return self.it.step(2, self.after, preparing if meanwhile else nullcontext, self.work)

    def after(self, number):
        return [each for each in self.subjects.items() if each[0] > number][:2]

    def work(self, subjects, last):
        self.done.append("".join(subjects) + "." * last)

    def finish(self):
        while self.step():
            pass


def test_a_second_worker_takes_the_next_stretch(store):
    workers = Workers(store, "abcde")
    assert workers.step(meanwhile=workers.step)
    workers.finish()
    assert (workers.done, workers.it.is_on) == (["cd", "ab", "e."], False)


def test_the_stretch_of_a_slow_worker_is_done_once_and_before_the_end(store):
    workers = Workers(store, "abcde")
    assert not workers.step(meanwhile=workers.finish)
    assert workers.done == ["cd", "ab", "e."]


def test_the_stretch_of_a_dead_worker_is_done_with_what_has_moved_out_of_it(store):
    workers = Workers(store, "abcd")
    with pytest.raises(ZeroDivisionError):
        workers.step(meanwhile=lambda: 1 / 0)
    workers.subjects[5] = workers.subjects.pop(1)
    workers.finish()
    assert workers.done == ["cd", "b", "a."]


@pytest.mark.parametrize("steps", [1, 2])
def test_a_pass_that_is_begun_again_under_a_worker_does_all_again(store, steps):
    workers = Workers(store, "abcde")
    for _ in range(steps):
        workers.step()
    workers.done.clear()
    assert workers.step(meanwhile=workers.it.begin)
    workers.finish()
    assert workers.done == ["ab", "cd", "e."]
