"""Lyndon words by their positions."""

import itertools
import random

import numpy as np
import pytest

from sage_drinfeld.families import lyndon


def is_lyndon(word):
    return all(word < word[j:] + word[:j] for j in range(1, len(word)))


@pytest.mark.parametrize("compiled", [lyndon.kernel, None])
@pytest.mark.parametrize("q, n", [(2, 1), (7, 1), (5, 2), (2, 10), (3, 6), (4, 4), (2, 7)])
def test_words_against_brute_force(q, n, compiled, monkeypatch):
    monkeypatch.setattr(lyndon, "kernel", compiled)
    words = list(filter(is_lyndon, map(list, itertools.product(range(q), repeat=n))))
    assert lyndon.word_count(q, n) == len(words)
    assert [lyndon.word_at(q, n, i) for i in range(len(words))] == words
    assert [lyndon.position_of(q, word) for word in words] == list(range(len(words)))
    listing = lyndon.Words(q, n, 0)
    halves = [listing.take(len(words) // 2), listing.take(len(words) - len(words) // 2)]
    assert np.concatenate(halves, axis=1).T.tolist() == words


@pytest.mark.parametrize("q, n", [(2, 70), (2**32, 3), (2**32 + 1, 3), (2**127 - 1, 2)])
def test_words_far_along(q, n):
    count = lyndon.word_count(q, n)
    for position in (0, random.Random(q).randrange(count), count - 5):
        words = lyndon.Words(q, n, position).take(5).T.tolist()
        assert all(map(is_lyndon, words))
        assert [lyndon.position_of(q, word) for word in words] == list(
            range(position, position + 5)
        )
