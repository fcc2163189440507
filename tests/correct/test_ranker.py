import numpy as np
import pytest

from lemmahunt.correct.ranker import Option, Ranker

MEASURES = 4


def random_ranker(random, cues):
    weights = (random.normal(size=shape) for shape in (MEASURES, (MEASURES, 3), 3))
    return Ranker(*weights, {cue: round(random.normal(), 1) for cue in cues})


def random_options(random):
    return [Option(random.normal(size=MEASURES).tolist(), cues) for cues in (["a"], ["b", "c"], [])]


@pytest.mark.parametrize("seed", range(5))
def test_an_average_gives_the_geometric_mean_of_the_probabilities(seed):
    random = np.random.default_rng(seed)
    rankers, options = [random_ranker(random, "ab"), random_ranker(random, "bc")], random_options(random)
    mean = np.sqrt(np.prod([ranker.probabilities(options) for ranker in rankers], axis=0))
    assert Ranker.averaged(rankers).probabilities(options) == pytest.approx(mean / mean.sum())


@pytest.mark.parametrize("seed", range(5))
def test_measures_that_are_new_to_a_ranker_change_nothing(seed):
    random = np.random.default_rng(seed)
    ranker, options = random_ranker(random, "abc"), random_options(random)
    longer = [Option([*option.measures, *random.normal(size=2)], option.cues) for option in options]
    assert ranker.widened(MEASURES + 2).probabilities(longer) == pytest.approx(ranker.probabilities(options))
