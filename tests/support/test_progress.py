"""Progress bars."""

import io
import sys

import pytest
from helpers import random_module

from sage_drinfeld.evaluation import costs as evaluation_costs
from sage_drinfeld.support import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream, shown", [(Terminal, True), (io.StringIO, False)])
def test_progress_shows_only_on_a_terminal(stream, shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "DELAY", -1)
    monkeypatch.setattr(evaluation_costs, "stride", lambda *_: 10)
    random_module(5, 200, 3).frobenius_charpoly()
    assert ("giant steps" in sys.stderr.getvalue()) == shown
