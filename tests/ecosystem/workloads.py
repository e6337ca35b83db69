"""Games that go wrong on a worker, in a module that workers can import."""

import os
import threading


class Raising:
    actions = (2, 2)

    def expected_utility(self, player, product):
        raise ZeroDivisionError("a bug in the user's game")


class TwoPartError(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


class RaisingWhatCannotTravel(Raising):
    def expected_utility(self, player, product):
        raise TwoPartError("this", "that")


class Unpicklable(Raising):
    def __init__(self):
        self.lock = threading.Lock()


class Fatal(Raising):
    """Ends the worker that runs it, as running out of memory would."""

    def __init__(self):
        self.parent = os.getpid()

    def expected_utility(self, player, product):
        assert os.getpid() != self.parent
        os._exit(1)
